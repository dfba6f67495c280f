; ======================================================================================================
; Data
; ======================================================================================================
; A value is one word. An odd word is an integer, and an even word is the address of a rib:
;
;         0           4           8
;     | field 0   | field 1   | field 2   |
;     | car       | cdr       | PAIR      |    a pair, or a cell of the stack
;     | code      | its stack | PROCEDURE |    code is a primitive's number, or [nparams, 0, instruction]
;     | operation | operand   | next      |    an instruction; a call with next = 0 is a jump
;     | stack     | procedure | return to |    a continuation, which lies in the stack
;
; Three registers hold the machine. eax, ebx, ecx and edx are free for any routine to overwrite.
;
;     esi  the instruction being run        ebp  the stack, a list        edi  where the next rib goes

%define fixnum(n) ((n) * 2 + 1)
%define symbol_value(number) [symbols + (number) * RIB]

RIB equ 12
FIELD0 equ 0
FIELD1 equ 4
FIELD2 equ 8
CAR equ FIELD0
CDR equ FIELD1
TAG equ FIELD2
OPERATION equ FIELD0
OPERAND equ FIELD1
NEXT equ FIELD2

PAIR equ fixnum(0)
PROCEDURE equ fixnum(1)
SYMBOL equ fixnum(2)
STRING equ fixnum(3)
VECTOR equ fixnum(4)
SPECIAL equ fixnum(5)

OP_CALL equ fixnum(0)
OP_SET equ fixnum(1)
OP_GET equ fixnum(2)
OP_CONST equ fixnum(3)
OP_IF equ fixnum(4)
OP_HALT equ fixnum(5)
; The decoder turns a call into one of these when it knows the callee. Neither has a count of arguments.
OP_KNOWN equ fixnum(6)
OP_PRIMITIVE equ fixnum(7)      ; the operand is its number
; The fast interpreter has an operation for a get of each of the nearest cells, and then for each primitive.
NEAR_CELLS equ 10
OP_FIRST_CELL equ fixnum(7)
OP_FIRST_PRIMITIVE equ fixnum(7 + NEAR_CELLS)

JUMP equ fixnum(0)              ; as the next of a call
HAS_REST equ 2                  ; a bit of nparams, which is fixnum(2 * required + rest)

; Makes a rib of three fields and leaves its address in the first argument. The collector runs only
; between instructions, and leaves room for whatever can be allocated until it next looks.
%macro new_rib 4
    mov dword [edi + FIELD0], %2
    mov dword [edi + FIELD1], %3
    mov dword [edi + FIELD2], %4
    mov %1, edi
    add edi, RIB
%endmacro

%macro push_value 1
    new_rib ebp, %1, ebp, PAIR
%endmacro

%macro pop_value 1
    mov %1, [ebp + CAR]
    mov ebp, [ebp + CDR]
%endmacro

; Stores the last argument in an object that may be older than it, which the collector must then hear of: see nursery.asm.
; The first is the object's register, and the second the offset in it.
%macro store_value 3
    mov [%1 + %2], %3
%ifdef NURSERY ; @@(feature x86/nursery
    unless_old_to_young %1, %3, %%done
    push %1
    lea %1, [%1 + %2]
    mov [edi + AREA_START], %1
    pop %1
    call remember_word
%%done:
%endif ; )@@
%endmacro

%ifdef NURSERY ; @@(feature x86/nursery
%macro unless_old_to_young 3
    cmp %1, [nursery_start]
    jae %3
    cmp %2, [nursery_start]
    jb %3
    test %2, 1
    jnz %3
%endmacro

; An area is some words in a row, all values, that the collector is to look through. It is never empty.
AREA_START equ 0
AREA_END equ 4
AREA_NEXT equ 8
AREA equ 12
%endif ; )@@

%macro tag_integer 1
    lea %1, [%1 + %1 + 1]
%endmacro

; Jumps to the label unless the register holds a rib with the tag.
%macro unless_tagged 3
    test %1, 1
    jnz %3
    cmp dword [%1 + TAG], %2
    jne %3
%endmacro

; Moves the first register along a list by as many cells as the fixnum in the second says.
%macro list_tail 2
    jmp %%test
%%step:
    mov %1, [%1 + CDR]
%%test:
    sub %2, 2
    jns %%step
%endmacro

; Moves ebp down to the running procedure's continuation.
%macro find_continuation 0
    jmp %%test
%%step:
    mov ebp, [ebp + CDR]
%%test:
    cmp dword [ebp + TAG], PAIR
    je %%step
%endmacro
