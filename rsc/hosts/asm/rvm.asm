; A Ribbit virtual machine for i386 Linux. It needs nothing but the kernel.
;
;     nasm -f bin -o rvm rvm.asm && chmod +x rvm && ./rvm
;
; Chapters: 1 settings, 2 data, 3 the executable, 4 decoding, 5 a compact interpreter, 6 a fast interpreter,
; 7 calls, 8 faults, 9 primitives, 10 input and output, 11 the collector, 12 memory.

bits 32

; ======================================================================================================
; 1. Settings
; ======================================================================================================
; As the file stands they are all off. It prints a greeting, and can run any output of `rsc -t rvm`.

; @@(feature (and) (use prim-no-arity bound-primitives %not-a-procedure %wrong-argument-count))@@
; @@(feature bound-primitives (use known-procedures))@@
; @@(feature (and) (use %unbound-variable %out-of-memory))@@
; @@(feature eval (use %interrupted))@@
%if 0 ; @@(replace 0 1)@@
%define SPECIALISED
%define COMPACT ; @@(feature minify)@@
%define UNCHECKED_TRANSFERS ; @@(feature (and minify unchecked))@@
%define COUNTED_CALLS ; @@(feature arity-check)@@
%define REST_PARAMETERS ; @@(feature rest-param)@@
%define UNCOUNTED_PRIMITIVES ; @@(feature (or prim-no-arity (not arity-check)))@@
%define BOUND_PRIMITIVES ; @@(feature bound-primitives)@@
%define PACKED ; @@(feature encoding/packed)@@
%define OPTIMAL ; @@(feature encoding/optimal)@@
%define COLLECT_ALWAYS ; @@(feature debug-gc)@@
%define APPENDED_INPUT ; @@(feature appended-input/bytes)@@
%define SKIP ; @@(feature encoding/skip)@@
%define LZSS ; @@(feature compression/lzss/2b)@@
%define QUICK_FLONUMS ; @@(feature (and flonum-ribs (not minify)))@@

; The numbers of the symbols that hold the library's procedures for faults.
; @@(feature %not-a-procedure
%define NOT_A_PROCEDURE 0 ; @@(replace 0 %not-a-procedure)@@
; )@@
; @@(feature (and %wrong-argument-count arity-check)
%define WRONG_ARGUMENT_COUNT 0 ; @@(replace 0 %wrong-argument-count)@@
; )@@
; @@(feature %unbound-variable
%define UNBOUND_VARIABLE 0 ; @@(replace 0 %unbound-variable)@@
; )@@
; @@(feature %out-of-memory
%define OUT_OF_MEMORY 0 ; @@(replace 0 %out-of-memory)@@
; )@@
; @@(feature %interrupted
%define INTERRUPTED 0 ; @@(replace 0 %interrupted)@@
; )@@
; @@(feature (and known-procedures (not encoding/packed))
%define KNOWN_PROCEDURES_END 0 ; @@(replace 0 known-procedures-end)@@
; )@@
%endif

%define UNSPECIFIED FALSE
; @@(feature %unspecified
%define UNSPECIFIED symbol_value(0) ; @@(replace 0 %unspecified)@@
; )@@
%define SLOW_PATHS 0 ; @@(replace 0 (list->host slow-paths "" "," ""))@@

MINIMUM_SPACE equ 1 << 20       ; bytes allocated between two collections, at least
%define HEAP_MEBIBYTES 1024
; @@(feature heap-limit
%define HEAP_MEBIBYTES 1024 ; @@(replace 1024 heap-limit)@@
; )@@
; Live data takes its own room, as much again before the next collection, and then a copy.
%if HEAP_MEBIBYTES < 1024
MOST_LIVE equ (HEAP_MEBIBYTES << 20) / 3
%else
MOST_LIVE equ (1024 << 20) / 3  ; with more, the room that the collector asks for could pass 32 bits
%endif

; ======================================================================================================
; 2. Data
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

SYS_EXIT equ 1
SYS_READ equ 3
SYS_WRITE equ 4
SYS_OPEN equ 5
SYS_CLOSE equ 6
SYS_UNLINK equ 10
SYS_ACCESS equ 33
SYS_BRK equ 45
SYS_SIGACTION equ 67
SYS_GETTIMEOFDAY equ 78
SYS_POLL equ 168
STDIN equ 0
STDOUT equ 1
STDERR equ 2

; Loads a number below 128 in three bytes.
%macro load_small 2
    push %2
    pop %1
%endmacro

; The arguments go in ebx, ecx and edx. The result, negative for an error, comes in eax.
%macro system_call 1
    load_small eax, %1
    int 0x80
%endmacro

; ======================================================================================================
; 3. The executable
; ======================================================================================================
; One segment holds everything. With UNPACKED_AT defined, the output is instead a bare image for the
; decompressor of `rsc -m`. It starts with a word that is not loaded: the end of the memory that it needs.

%ifdef UNPACKED_AT
    org UNPACKED_AT - 4
    dd memory_end
%else
    org 0x10000
    db 0x7f, "ELF", 1, 1, 1     ; 32 bits, little-endian, version 1
    times 9 db 0
    dw 2, 3                     ; an executable for i386
    dd 1, start, segment_header - $$, 0, 0
    dw segment_header - $$, 32, 1, 0, 0, 0
segment_header:
    dd 1, 0, $$, $$             ; loadable; its offset and addresses
    dd file_end - $$, memory_end - $$
    dd 7, 4096                  ; readable, writable and executable; its alignment
%endif

start:
    mov [process_stack], esp ; @@(feature (or %command-line %environment-variables))@@
%ifdef INTERRUPTED ; @@(feature %interrupted
    call catch_interrupts
%endif ; )@@

; ======================================================================================================
; 4. Decoding
; ======================================================================================================
; Each decoder builds the symbols and the program as static ribs, which never move. It leaves the first
; instruction in esi and the end of those ribs in edi. Unfinished code waits on the processor's stack.

%ifdef PACKED ; @@(feature encoding/packed
; The packed encoding, made for the decompressor's models: src/host/x86/packed/token.rs describes it.
; A token is two bytes, what to do and a number.
CELLS equ 0 ; @@(replace 0 encoding/packed/cells)@@
    mov esi, program
    mov ebp, table_room
    mov edi, table_room + CELLS * RIB
decode_token:
    xor eax, eax
.widen:
    movzx ecx, byte [esi]
    inc esi
    add cl, 128
    jnc .character
    shl eax, 8
    lodsb
    imul edx, eax, RIB

    ; The two low bits say what the number stands for, and the third starts a new chain of instructions.
    push eax
    tag_integer eax
    shr ecx, 1
    jnc .not_a_cell
    lea eax, [edx + symbols]
.not_a_cell:
    pop ebx
    shr ecx, 1
    jnc .not_popped
    pop eax
.not_popped:
    shr ecx, 1
    jnc .not_a_jump
    push JUMP
.not_a_jump:
    sub ecx, 8
    jb .instruction
    jz .push
    loop .not_wide

    xchg eax, ebx
    jmp .widen
.not_wide:
    loop .not_shared

    mov eax, edi
    sub eax, edx
.push:
    push eax
    jmp decode_token
.not_shared:
    loop .not_procedure

    pop edx
    new_rib eax, eax, fixnum(0), edx
    new_rib eax, eax, fixnum(0), PROCEDURE
    jmp .push
.not_procedure:
    loop .not_rib

    pop edx
    pop ebx
    new_rib eax, edx, ebx, eax
    jmp .push
.not_rib:
    loop .done

    ; Copy a rib to the next cell. With the number 1, the cell takes its place on the stack.
    pop eax
    xchg eax, esi
    xchg edi, ebp
    dec ebx
    jnz .copy
    push edi
.copy:
    times 3 movsd
    xchg edi, ebp
    xchg eax, esi
    jmp decode_token

.character:
    lea eax, [ecx + ecx + 1 - 2 * 128]
    pop edx
    mov ebx, [edx + FIELD0]
    new_rib eax, eax, ebx, PAIR
    mov [edx + FIELD0], eax
    add dword [edx + FIELD1], 2
    push edx
    jmp decode_token

.instruction:
    lea ecx, [ecx + ecx + fixnum(8)]
    pop edx
    new_rib eax, ecx, eax, edx
    jmp .push

.done:
    xchg eax, esi
%endif ; )@@

%ifndef PACKED ; @@(feature (not encoding/packed)
; The RIBN: symbols, and then instructions, the last first.
%define HALF_BASE 46 ; @@(replace 46 encoding/half-ribn-base)@@
    mov esi, program

%ifdef LZSS ; @@(feature compression/lzss/2b
%define RIBN_SIZE 0 ; @@(replace 0 compression/lzss/2b/ribn-size)@@
%define FIRST_MATCH 0 ; @@(replace 0 compression/lzss/2b/ribn-base)@@
%define LENGTHS 0 ; @@(replace 0 compression/lzss/2b/size-base)@@
SHORTEST_MATCH equ 3
    mov edi, expanded_ribn
expand:
    xor eax, eax
    lodsb
    sub al, FIRST_MATCH
    jae .match
    add al, FIRST_MATCH
    stosb
    jmp .next
.match:
    mov ah, al
    lodsb
    cdq
    load_small ecx, LENGTHS
    div ecx
    lea ecx, [edx + SHORTEST_MATCH]
    push esi
    mov esi, edi
    sub esi, eax
    rep movsb
    pop esi
.next:
    cmp edi, expanded_ribn + RIBN_SIZE
    jb expand
    mov esi, expanded_ribn
%endif ; )@@

    ; Symbol n is the rib at symbols + n * RIB. They come highest first, so count them before making any.
    xor eax, eax
    call read_integer
    push eax
    push esi
    lea edi, [eax + 1]
count_names:
    lodsb
    cmp al, ','
    jne .other
    inc edi
.other:
    cmp al, ';'
    jne count_names
    pop esi
    imul edi, RIB
    add edi, symbols
    mov ebx, edi
    mov ebp, NIL

read_symbols:
    mov edx, NIL
    load_small ecx, fixnum(0)
    xor eax, eax
    dec dword [esp]
    jns .make                   ; one that has no name
.character:
    xor eax, eax
    lodsb
    cmp al, ','
    je .make
    cmp al, ';'
    je .make
    tag_integer eax
    new_rib edx, eax, edx, PAIR
    add ecx, 2
    jmp .character
.make:
    new_rib edx, edx, ecx, STRING
    sub ebx, RIB
    mov dword [ebx + FIELD0], UNBOUND
    mov [ebx + FIELD1], edx
    mov dword [ebx + TAG], SYMBOL
    push_value ebx
    cmp al, ';'
    jne read_symbols

    new_rib symbol_value(0), fixnum(0), ebp, PROCEDURE
    mov dword symbol_value(1), FALSE
    mov dword symbol_value(2), TRUE
    mov dword symbol_value(3), NIL
%ifdef BOUND_PRIMITIVES ; @@(feature bound-primitives
    add ebx, 3 * RIB
    load_small eax, fixnum(1)
bind_primitives:
    add ebx, RIB
    new_rib [ebx + FIELD0], eax, fixnum(0), PROCEDURE
    add eax, 2
    cmp eax, fixnum(PRIMITIVE_COUNT)
    jb bind_primitives
%endif ; )@@

; Each range of codes has a kind: four times one of these, plus two for a symbol, plus one if it is long.
KIND_JUMP equ 0 * 4
KIND_CALL equ 1 * 4
KIND_SET equ 2 * 4
KIND_GET equ 3 * 4
KIND_CONST equ 4 * 4
KIND_PROCEDURE equ 5 * 4
KIND_SKIP equ 5 * 4 + 2
KIND_IF equ 6 * 4
IS_LONG equ 1
IS_SYMBOL equ 2

    mov dword [esp], 0          ; no chain is below the first
decode_instruction:
    call read_code
    or ebx, -1
.range:
    inc ebx
    movzx edx, word [range_sizes + 2 * ebx]
    sub eax, edx
    jae .range
    add eax, edx
%ifndef OPTIMAL ; @@(feature (not encoding/optimal)
    mov bl, [range_kinds + ebx]
%endif ; )@@
    test bl, IS_LONG
    jz .short
    call read_integer
.short:
    lea edx, [eax + eax + 1]
    cmp bl, KIND_IF
    jae .if
    cmp bl, KIND_SKIP
    jae .skip
    cmp bl, KIND_PROCEDURE
    jae .procedure

    mov ecx, ebx
    shr ecx, 2
    jnz .has_next
    push JUMP
    inc ecx
.has_next:
    lea ecx, [ecx + ecx - 1]
    test bl, IS_SYMBOL
    jz .integer
    imul edx, eax, RIB
    add edx, symbols
    cmp ecx, OP_CALL
    jne .link
%ifdef BOUND_PRIMITIVES ; @@(feature bound-primitives
    lea ebx, [eax - 1]
    cmp ebx, 3
    jb .link
    cmp eax, 3 + PRIMITIVE_COUNT
    jae .not_primitive
%ifdef UNCOUNTED_PRIMITIVES
    mov edx, [edx + FIELD0]
    mov edx, [edx + FIELD0]
%ifdef COMPACT
    mov cl, OP_PRIMITIVE
%else
    lea ecx, [edx + OP_FIRST_PRIMITIVE - 1]
%endif
%endif
    jmp .link
.not_primitive:
%endif ; )@@
%ifdef KNOWN_PROCEDURES_END ; @@(feature known-procedures
    cmp eax, KNOWN_PROCEDURES_END
    jae .link
    mov cl, OP_KNOWN
%endif ; )@@
.link:
    pop eax
    new_rib eax, ecx, edx, eax
    push eax
    jmp decode_instruction

.integer:
%ifndef COMPACT ; @@(feature (not minify)
    cmp ecx, OP_GET
    jne .link
    cmp eax, NEAR_CELLS
    jae .link
    lea ecx, [edx + OP_FIRST_CELL - 1]
%endif ; )@@
    jmp .link

.if:
    pop edx
    load_small ecx, OP_IF
    jmp .link

.skip:
    push dword [esp]
.follow:
    dec eax
    js decode_instruction
    pop edx
    push dword [edx + NEXT]
    jmp .follow

.procedure:
    pop eax
    cmp dword [esp], 0
    je .done
    new_rib edx, edx, fixnum(0), eax
    new_rib edx, edx, NIL, PROCEDURE
    load_small ecx, OP_CONST
    jmp .link

; Gives the next code in eax.
read_code:
    xor eax, eax
    lodsb
%ifndef OPTIMAL ; @@(feature (not encoding/optimal)
    sub al, '#'
    jae .plain
    mov al, '\' - '#'           ; is written as !
.plain:
%endif ; )@@
    ret

; Reads the digits that follow the leading one in eax, and gives the integer there.
read_integer:
    imul edx, eax, HALF_BASE
    call read_code
    sub eax, HALF_BASE
    lea eax, [eax + edx]
    jae read_integer
    add eax, HALF_BASE
    ret

decode_instruction.done:
    xchg eax, esi
%endif ; )@@

    ; The heap starts empty, at the end of the process's memory.
    mov [static_end], edi
    xor ebx, ebx
    system_call SYS_BRK
    mov [heap_start], eax
    xchg eax, edi
    mov [space_start], edi
    mov ebp, LAST_CONTINUATION
    call collect

; Both interpreters give the primitives the same three things:
;
;     takes N       starts a primitive, and moves its N arguments to eax, edx and ecx
;     give          ends it, with the result in eax
;     leave_primitive   prepares for a jump to some other part of the interpreter

%assign primitives_so_far 0

%ifdef COMPACT ; @@(feature minify
; ======================================================================================================
; 5. A compact interpreter, for `rsc -m`
; ======================================================================================================
; Macros are used in place of subroutines even here: repeated bytes compress better than addresses.

run:
    cmp edi, [space_limit]
    jb .room
    call collect
.room:
    mov ecx, [esi + OPERATION]
    mov eax, [esi + OPERAND]
    cmp cl, OP_CONST
    je push_and_go_on
    cmp cl, OP_PRIMITIVE
    je run_primitive
    cmp cl, OP_IF
    jne .not_if
    pop_value edx
    cmp edx, FALSE
    je go_on
    xchg eax, esi
    jmp run
.not_if:
    xor ebx, ebx
    cmp cl, OP_HALT
    je exit

    ; The others name a variable, which is field 0 of a symbol or of a cell of the stack.
    mov ebx, eax
    test al, 1
    jz .found
    mov ebx, ebp
    list_tail ebx, eax
.found:
    cmp cl, OP_SET
    jne .not_set
    pop_value eax
    mov [ebx + FIELD0], eax
    jmp go_on
.not_set:
    mov ebx, [ebx + FIELD0]
%ifdef UNBOUND_VARIABLE ; @@(feature %unbound-variable
    cmp ebx, UNBOUND
    jne .bound
    test al, 1
    jz unbound_variable
.bound:
%endif ; )@@
    cmp cl, OP_KNOWN
    je call_known
    cmp cl, OP_GET
    jne call_value
    xchg eax, ebx
push_and_go_on:
    push_value eax
go_on:
    mov esi, [esi + NEXT]
    jmp run

; Takes the primitive's number in eax.
run_primitive:
    call [primitive_table + eax * 2 - 2]
    cmp dword [esi + NEXT], JUMP
    jne push_and_go_on
    find_continuation
    mov esi, ebp
    mov ebp, [ebp + FIELD0]
    jmp push_and_go_on

%macro takes 1
primitive_%[primitives_so_far]:
%assign primitives_so_far primitives_so_far + 1
%if %1 >= 3
    pop_value ecx
%endif
%if %1 >= 2
    pop_value edx
%endif
%if %1 >= 1
    pop_value eax
%endif
%endmacro

%define give ret
%define leave_primitive pop ebx
%define run_next_instruction jmp run

; Output is not buffered.
%define flush_output
%define flush_descriptor test eax,
%endif ; )@@

%ifndef COMPACT ; @@(feature (not minify)
; ======================================================================================================
; 6. A fast interpreter
; ======================================================================================================
; Most values are pushed only to be popped by the next primitive or test, so the top of the stack stays
; in registers, and becomes a rib only when it must. The number of values so held is not stored anywhere:
; each has its own version of the instructions and its own table of them.
;
;     holding 0:  ebp              holding 1:  eax, ebp              holding 2:  edx, eax, ebp

; Runs the instruction in esi while holding so many values.
%macro dispatch 1
    mov ecx, [esi + OPERATION]
    mov ebx, [esi + OPERAND]
    jmp [operations_holding_%1 + ecx * 2 - 2]
%endmacro

%macro go_on_holding 1
    mov esi, [esi + NEXT]
    dispatch %1
%endmacro

; Goes from holding two values to holding one.
%macro spill_lower 0
    push_value eax
    mov eax, edx
%endmacro

; Loads the register from the variable in ebx, where the number of cells to skip is already corrected for
; what is held. The first few cells have code of their own, which saves the steps of a loop.
%macro load_variable 2
    test bl, 1
    jz %%global
    mov ecx, ebp
%assign cell 0
%rep 4
    cmp ebx, fixnum(cell + %2)
    je %%found
    mov ecx, [ecx + CDR]
%assign cell cell + 1
%endrep
    sub ebx, 2 * (cell + %2)
    list_tail ecx, ebx
%%found:
    mov %1, [ecx + CAR]
    jmp %%done
%%global:
    mov %1, [ebx + FIELD0]
%ifdef UNBOUND_VARIABLE
    cmp %1, UNBOUND
    je unbound_variable
%endif
%%done:
%endmacro

run:
    dispatch 0

const_holding_0:
    mov eax, ebx
    go_on_holding 1
const_holding_2:
    spill_lower
const_holding_1:
    mov edx, ebx
    go_on_holding 2

get_holding_0:
    load_variable eax, 0
    go_on_holding 1
get_holding_2:
    spill_lower
get_holding_1:
    mov edx, eax
    cmp ebx, fixnum(0)
    je .done
    load_variable edx, 1
.done:
    go_on_holding 2

; Loads the register from the cell that is so far down the list in ebp.
%macro load_cell 2
    mov %1, ebp
    times %2 mov %1, [%1 + CDR]
    mov %1, [%1 + CAR]
%endmacro

%assign cell 0
%rep NEAR_CELLS
cell_%[cell]_holding_0:
    load_cell eax, cell
    go_on_holding 1
cell_%[cell]_holding_2:
    spill_lower
cell_%[cell]_holding_1:
%if cell == 0
    mov edx, eax
%else
    load_cell edx, (cell - 1)
%endif
    go_on_holding 2
%assign cell cell + 1
%endrep

set_holding_2:
    spill_lower
set_holding_1:
    push_value eax
set_holding_0:
    test bl, 1
    jz .found
    mov ecx, ebx
    mov ebx, ebp
    list_tail ebx, ecx
.found:
    pop_value eax
    mov [ebx + FIELD0], eax
go_on:
    go_on_holding 0

if_holding_0:
    pop_value eax
    jmp if_holding_1
if_holding_2:
    spill_lower
if_holding_1:
    cmp eax, FALSE
    jne .true
    go_on_holding 0
.true:
    mov esi, ebx
    dispatch 0

halt_holding_0:
halt_holding_1:
halt_holding_2:
    xor ebx, ebx
    jmp exit

; The last argument of a known procedure goes from its register straight into the new frame.
known_holding_0:
    mov ebx, [ebx + FIELD0]
    jmp call_known
known_holding_2:
    spill_lower
known_holding_1:
    mov ebx, [ebx + FIELD0]
    mov ecx, [ebx + FIELD0]
    mov edx, [ecx + FIELD0]
    shr edx, 2
    jnz enter_holding_1
    push_value eax
    jmp call_known

call_holding_2:
    spill_lower
call_holding_1:
%ifdef COUNTED_CALLS ; @@(feature arity-check
    ; What is held is the count, unless the callee is a primitive.
    cmp ebx, fixnum(0)
    je .spill
    load_variable ebx, 1
    unless_tagged ebx, PROCEDURE, .spill
    mov ecx, [ebx + FIELD0]
    test cl, 1
    jnz .spill
    mov edx, eax
    jmp call_closure
.spill:
    mov ebx, [esi + OPERAND]
%endif ; )@@
    push_value eax
call_holding_0:
    load_variable ebx, 0
    jmp call_value

run_primitive:
    jmp [primitives_holding_0 + eax * 2 - 2]

; Passes eax to the running procedure's continuation.
return_value:
    find_continuation
    mov esi, [ebp + NEXT]
    mov ebp, [ebp + FIELD0]
    cmp edi, [space_limit]
    jae .full
    dispatch 1
.full:
    push_value eax
    call collect
    dispatch 0

%macro takes 1
%if %1 == 0
primitive_%[primitives_so_far]_holding_2:
    spill_lower
primitive_%[primitives_so_far]_holding_1:
    push_value eax
primitive_%[primitives_so_far]_holding_0:
%elif %1 == 1
primitive_%[primitives_so_far]_holding_0:
    pop_value eax
    jmp primitive_%[primitives_so_far]_holding_1
primitive_%[primitives_so_far]_holding_2:
    spill_lower
primitive_%[primitives_so_far]_holding_1:
%else
primitive_%[primitives_so_far]_holding_0:
    pop_value eax
primitive_%[primitives_so_far]_holding_1:
    mov edx, eax
    pop_value eax
primitive_%[primitives_so_far]_holding_2:
%if %1 == 3
    mov ecx, edx
    mov edx, eax
    pop_value eax
%endif
%endif
%assign primitives_so_far primitives_so_far + 1
%endmacro

%macro give 0
    mov esi, [esi + NEXT]
    cmp esi, JUMP
    je return_value
    dispatch 1
%endmacro

%define leave_primitive
%define run_next_instruction dispatch 0

%define flush_output call write_buffer
%macro flush_descriptor 1
    flush_output
    mov edx, %1
    call report_failure
%endmacro
%endif ; )@@

; ======================================================================================================
; 7. Calls
; ======================================================================================================

; Calls the value in ebx for the instruction in esi. The arguments and their count are on the stack.
call_value:
%ifdef NOT_A_PROCEDURE ; @@(feature %not-a-procedure
    unless_tagged ebx, PROCEDURE, not_a_procedure
%endif ; )@@
    mov eax, [ebx + FIELD0]
%ifndef UNCOUNTED_PRIMITIVES ; @@(feature (and arity-check (not prim-no-arity))
%ifdef COUNTED_CALLS
    pop_value edx
%endif
%endif ; )@@
    test al, 1
    jnz run_primitive
%ifdef COUNTED_CALLS ; @@(feature arity-check
%ifdef UNCOUNTED_PRIMITIVES
    pop_value edx
%endif

; Calls the closure in ebx with the count, a fixnum, in edx.
call_closure:
    mov ecx, [ebx + FIELD0]
    lea edx, [edx + edx - 1]
    sub edx, [ecx + FIELD0]     ; 4 for each extra argument, less 2 for a rest parameter
%ifdef REST_PARAMETERS ; @@(feature rest-param
    test dl, HAS_REST
    jz .fixed
%ifdef WRONG_ARGUMENT_COUNT ; @@(feature %wrong-argument-count
    cmp edx, -HAS_REST
    jl wrong_argument_count
%endif ; )@@
    mov eax, NIL
    jmp .more
.gather:
    pop_value ecx
    new_rib eax, ecx, eax, PAIR
.more:
    sub edx, 4
    cmp edx, -HAS_REST
    jge .gather
    push_value eax
    xor edx, edx
.fixed:
%endif ; )@@
%ifdef WRONG_ARGUMENT_COUNT ; @@(feature %wrong-argument-count
    test edx, edx
    jnz wrong_argument_count
%endif ; )@@
%endif ; )@@

; Calls the closure in ebx, with one value on the stack for each parameter. The new frame is
;
;     first parameter -> ... -> last parameter -> continuation -> procedure -> captured stack
call_known:
    mov ecx, [ebx + FIELD0]
    mov edx, [ecx + FIELD0]
    inc edx
    shr edx, 2
    mov [edi + FIELD1], ebx
    mov ebx, edi
    jmp next_parameter

%ifndef COMPACT ; @@(feature (not minify)
; The same with the last argument in eax, the code rib in ecx and the number of parameters in edx.
enter_holding_1:
    mov [edi + FIELD1], ebx
    mov ebx, edi
    dec edx
    add edi, RIB
    jmp store_parameter
%endif ; )@@

pop_parameter:
    pop_value eax
store_parameter:
    mov [edi + CAR], eax
    lea eax, [edi - RIB]
    mov [edi + CDR], eax
    mov dword [edi + TAG], PAIR
next_parameter:
    add edi, RIB
    dec edx
    jns pop_parameter

    ; A jump returns to where the running procedure would have.
    mov esi, [esi + NEXT]
    cmp esi, JUMP
    jne .link
    find_continuation
    mov esi, [ebp + NEXT]
    mov ebp, [ebp + FIELD0]
.link:
    mov [ebx + FIELD0], ebp
    mov [ebx + NEXT], esi
    lea ebp, [edi - RIB]
    mov esi, [ecx + NEXT]
%ifndef COMPACT ; @@(feature (not minify)
    cmp edi, [space_limit]
    jb .room
    call collect
.room:
%endif ; )@@
    run_next_instruction

; ======================================================================================================
; 8. Faults
; ======================================================================================================
; Each pushes its arguments and calls a procedure of the library, which does not return.

%macro call_library 1
    mov ebx, symbol_value(%1)
    jmp call_known
%endmacro

%ifdef UNBOUND_VARIABLE ; @@(feature %unbound-variable
unbound_variable:
    mov eax, [esi + OPERAND]
    push_value eax
    call_library UNBOUND_VARIABLE
%endif ; )@@

%ifdef NOT_A_PROCEDURE ; @@(feature %not-a-procedure
not_a_procedure:
    push_value ebx
    call_library NOT_A_PROCEDURE
%endif ; )@@

%ifdef WRONG_ARGUMENT_COUNT ; @@(feature (and %wrong-argument-count arity-check)
wrong_argument_count:
    push_value ebx
    add edx, [ecx + FIELD0]
    inc edx
    shr edx, 1
    push_value edx
    call_library WRONG_ARGUMENT_COUNT
%endif ; )@@

; Lets go of the running program, as a jump from the last continuation would.
%macro empty_the_stack 0
    mov ebp, LAST_CONTINUATION
    mov esi, HALT
%endmacro

%ifdef INTERRUPTED ; @@(feature %interrupted
SIGINT equ 2

catch_interrupts:
    xor edx, edx
    times 3 push edx            ; no restorer, flags or mask
    push note_interrupt
    mov ecx, esp
    load_small ebx, SIGINT
    system_call SYS_SIGACTION
    add esp, 16
    ret

; The interpreter looks at nothing but the heap's limit, so the collector passes the news on.
note_interrupt:
    and dword [space_limit], 0
    mov byte [was_interrupted], 1
    ret

interrupted:
    mov byte [was_interrupted], 0
    empty_the_stack
    call_library INTERRUPTED
%endif ; )@@

; ======================================================================================================
; 9. Primitives
; ======================================================================================================

%macro give_if 1
    mov eax, TRUE
    j%+1 %%done
    mov eax, FALSE
%%done:
    give
%endmacro

%macro give_unspecified 0
    mov eax, UNSPECIFIED
    give
%endmacro

; A checked primitive does the common case. In any other it jumps to its .slow, with the arguments as
; they came, and there the library's procedure of the same name, with /slow, takes its place.
%macro slow_path 1
.slow:
    leave_primitive
    push_value eax
%if %1 >= 2
    push_value edx
%endif
%if %1 >= 3
    push_value ecx
%endif
%assign this_primitive primitives_so_far - 1
%ifdef SPECIALISED
    call_library slow_path_%[this_primitive]
%endif
%endmacro

%macro name_slow_paths 1-*
%assign this_primitive 0
%rep %0
%assign slow_path_%[this_primitive] %1
%assign this_primitive this_primitive + 1
%rotate 1
%endrep
%endmacro
name_slow_paths SLOW_PATHS

; The argument is a line that does the primitive's work for two flonums. Only the fast interpreter has it.
%macro takes_two_fixnums 0-1+
    takes 2
    mov ebx, eax
    and ebx, edx
    test bl, 1
%ifdef QUICK_FLONUMS ; @@(feature (and flonum-ribs (not minify))
%if %0
    jnz .fixnums
    unless_tagged eax, FLONUM, .slow
    unless_tagged edx, FLONUM, .slow
    call unpack_2_flonums
    %1
.fixnums:
%endif
%endif ; )@@
    jz .slow
%endmacro

; The library's fixnums have one bit less than the machine's. Gives ebx if it is one of them.
%macro give_if_in_range 0
    mov ecx, ebx
    add ecx, ecx
    jo .slow
    mov eax, ebx
    give
%endmacro

%macro compare_numbers 2+
    takes_two_fixnums compare_flonums %2
    cmp eax, edx
    give_if %1
    slow_path 2
%endmacro

; Divides the fixnum in eax by that in edx. Leaves the quotient in eax, and twice the remainder in edx.
%macro divide 0
    dec eax
    lea ecx, [edx - 1]
    cdq
    idiv ecx
%endmacro

; Leaves in ebx the pair that holds element edx of eax, which must have the tag.
%macro find_element 1
    unless_tagged eax, %1, .slow
    test dl, 1
    jz .slow
    cmp edx, [eax + FIELD1]
    jae .slow
    mov ebx, [eax + FIELD0]
    list_tail ebx, edx
%endmacro

; @@(feature flonum-ribs
; A flonum is [sign and exponent, [high half of the fraction, low half, 0], FLONUM]. Arithmetic is SSE2's,
; which rounds once, to binary64. The x87 would round to its own longer format first.
FLONUM equ fixnum(31)
HALF_FRACTION_BITS equ 26

; Starts a primitive, with its arguments in xmm0 and xmm1.
%macro takes_flonums 1
    takes %1
    call unpack_%1_flonums
%endmacro

%macro give_flonum 0
    call pack_flonum
    give
%endmacro

%macro flonum_arithmetic 1
    %1 xmm0, xmm1
    give_flonum
%endmacro

; The comparison leaves all ones or all zeros, and zeros for a NaN.
%macro compare_flonums 3
    %1 %2, %3
    movd eax, %2
    test eax, eax
    give_if nz
%endmacro

; The functions are the x87's, whose 11 more bits absorb the error of a few steps. Its sine, cosine and
; tangent are far off near multiples of pi, so those are left to the library, and so are powers.
%macro to_x87 1
    movsd [edi], %1             ; the free part of the heap
    fld qword [edi]
%endmacro

%macro give_from_x87 0
    fstp qword [edi]
    movsd xmm0, [edi]
    give_flonum
%endmacro

; Pushes the root of (1 - x)(1 + x) on the x87's stack, for the x in xmm0.
%macro other_leg 0
    fld1
    to_x87 xmm0
    fsubp
    fld1
    to_x87 xmm0
    faddp
    fmulp
    fsqrt
%endmacro
; )@@

; @@(primitives (gen body)
    ; @@(primitive (##rib a b c)
    takes 3
    new_rib eax, eax, edx, ecx
    give
    ; )@@

    ; @@(primitive (##id x)
    takes 1
    give
    ; )@@

    ; @@(primitive (##arg1 x y)
    ; Only y is taken: the cell below it may be a variable, which a copy could not stand for.
    takes 1
    cmp dword [esi + NEXT], JUMP
    je .return
    leave_primitive
    jmp go_on
.return:
    mov eax, [ebp + CAR]
    give
    ; )@@

    ; @@(primitive (##arg2 x y)
    takes 2
    xchg eax, edx
    give
    ; )@@

    ; @@(primitive (##close procedure)
    takes 1
    mov eax, [eax + FIELD0]
    new_rib eax, eax, ebp, PROCEDURE
    give
    ; )@@

    ; @@(primitive (##rib? x)
    takes 1
    test al, 1
    give_if z
    ; )@@

    ; @@(primitive (##field0 rib)
    takes 1
    mov eax, [eax + FIELD0]
    give
    ; )@@

    ; @@(primitive (##field1 rib)
    takes 1
    mov eax, [eax + FIELD1]
    give
    ; )@@

    ; @@(primitive (##field2 rib)
    takes 1
    mov eax, [eax + FIELD2]
    give
    ; )@@

    ; @@(primitive (##field0-set! rib x)
    takes 2
    xchg eax, edx
    mov [edx + FIELD0], eax
    give
    ; )@@

    ; @@(primitive (##field1-set! rib x)
    takes 2
    xchg eax, edx
    mov [edx + FIELD1], eax
    give
    ; )@@

    ; @@(primitive (##field2-set! rib x)
    takes 2
    xchg eax, edx
    mov [edx + FIELD2], eax
    give
    ; )@@

    ; @@(primitive (##eqv? x y)
    takes 2
    cmp eax, edx
    give_if e
    ; )@@

    ; @@(primitive (##< x y)
    takes 2
    cmp eax, edx
    give_if l
    ; )@@

    ; @@(primitive (##+ x y)
    takes 2
    add eax, edx
    dec eax
    give
    ; )@@

    ; @@(primitive (##- x y)
    takes 2
    sub eax, edx
    inc eax
    give
    ; )@@

    ; @@(primitive (##* x y)
    takes 2
    dec eax
    sar edx, 1
    imul edx
    inc eax
    give
    ; )@@

    ; @@(primitive (##quotient x y)
    takes 2
    divide
    tag_integer eax
    give
    ; )@@

    ; @@(primitive (##getchar) (use x86/read)
    takes 0
    load_small eax, fixnum(STDIN)
    call read_byte
    give
    ; )@@

    ; @@(primitive (##putchar code) (use x86/write)
    takes 1
    push eax
    load_small edx, fixnum(STDOUT)
    call write_byte
    pop eax
    give
    ; )@@

    ; @@(primitive (##exit status)
    takes 1
    sar eax, 1
    xchg eax, ebx
    jmp exit
    ; )@@

    ; @@(primitive (##apply procedure arguments)
    takes 2
    leave_primitive
    xchg eax, ebx
    load_small ecx, fixnum(0)
.spread:
    cmp edx, NIL
    je .spread_out
    mov eax, [edx + CAR]
    mov edx, [edx + CDR]
    push_value eax
    add ecx, 2
    jmp .spread
.spread_out:
%ifdef COUNTED_CALLS ; @@(feature arity-check
    push_value ecx
%endif ; )@@
    jmp call_value
    ; )@@

    ; @@(primitive (##stdin-fd)
    takes 0
    load_small eax, fixnum(STDIN)
    give
    ; )@@

    ; @@(primitive (##stdout-fd)
    takes 0
    load_small eax, fixnum(STDOUT)
    give
    ; )@@

    ; @@(primitive (##stderr-fd)
    takes 0
    load_small eax, fixnum(STDERR)
    give
    ; )@@

    ; @@(primitive (##get-fd-input-file name) (use x86/open)
    takes 1
    mov ecx, OPEN_TO_READ
    call open_file
    give
    ; )@@

    ; @@(primitive (##get-fd-output-file name) (use x86/open)
    takes 1
    mov ecx, OPEN_TO_WRITE
    call open_file
    give
    ; )@@

    ; @@(primitive (##read-char-fd fd) (use x86/read)
    takes 1
    call read_byte
    test eax, eax
    jns .byte
    mov eax, NIL
.byte:
    give
    ; )@@

    ; @@(primitive (##write-char-fd code fd) (use x86/write)
    takes 2
    call write_byte
    give_if ns
    ; )@@

    ; @@(primitive (##close-input-fd fd) (use x86/close)
    takes 1
    call close_file
    give_if ns
    ; )@@

    ; @@(primitive (##close-output-fd fd) (use x86/close)
    takes 1
    call close_file
    give_if ns
    ; )@@

    ; @@(primitive (%flush-fd fd) (use x86/write)
    takes 1
    sar eax, 1
    flush_descriptor eax
    give_if ns
    ; )@@

    ; @@(primitive (%file-exists? name) (use x86/path)
    takes 1
    call spell_path
    xor ecx, ecx
    system_call SYS_ACCESS
    test eax, eax
    give_if ns
    ; )@@

    ; @@(primitive (%delete-file name) (use x86/path)
    takes 1
    call spell_path
    system_call SYS_UNLINK
    test eax, eax
    give_if ns
    ; )@@

    ; @@(primitive (%clock)
    ; Gives (days since 1970 . millisecond of that day).
    takes 0
    times 2 push eax
    mov ebx, esp
    xor ecx, ecx
    system_call SYS_GETTIMEOFDAY
    pop eax
    xor edx, edx
    mov ecx, 24 * 60 * 60
    div ecx
    lea ebx, [eax + eax + 1]
    imul ecx, edx, 1000
    pop eax
    cdq
    push 1000
    div dword [esp]
    pop edx
    add eax, ecx
    tag_integer eax
    new_rib eax, ebx, eax, PAIR
    give
    ; )@@

    ; @@(primitive (%command-line) (use x86/strings)
    takes 0
    mov ebx, [process_stack]
    add ebx, 4
    call list_strings
    give
    ; )@@

    ; @@(primitive (%environment-variables) (use x86/strings)
    takes 0
    mov ebx, [process_stack]
    mov eax, [ebx]
    lea ebx, [ebx + 4 * eax + 8]
    call list_strings
    give
    ; )@@

    ; @@(primitive (%cons a b)
    takes 2
    new_rib eax, eax, edx, PAIR
    give
    ; )@@

    ; @@(primitive (%pair? x)
    takes 1
    test al, 1
    jnz .known
    cmp dword [eax + TAG], PAIR
.known:
    give_if e
    ; )@@

    ; @@(primitive (%tagged? x tag)
    takes 2
    test al, 1
    jnz .known
    cmp [eax + TAG], edx
.known:
    give_if e
    ; )@@

    ; @@(primitive (%null? x)
    takes 1
    cmp eax, NIL
    give_if e
    ; )@@

    ; @@(primitive (%not x)
    takes 1
    cmp eax, FALSE
    give_if e
    ; )@@

    ; @@(primitive (%fixnum? x)
    takes 1
    test al, 1
    give_if nz
    ; )@@

    ; @@(primitive (%car pair) (use %car/slow)
    takes 1
    unless_tagged eax, PAIR, .slow
    mov eax, [eax + CAR]
    give
    slow_path 1
    ; )@@

    ; @@(primitive (%cdr pair) (use %cdr/slow)
    takes 1
    unless_tagged eax, PAIR, .slow
    mov eax, [eax + CDR]
    give
    slow_path 1
    ; )@@

    ; @@(primitive (%set-car! pair x) (use %set-car!/slow %unspecified)
    takes 2
    unless_tagged eax, PAIR, .slow
    mov [eax + CAR], edx
    give_unspecified
    slow_path 2
    ; )@@

    ; @@(primitive (%set-cdr! pair x) (use %set-cdr!/slow %unspecified)
    takes 2
    unless_tagged eax, PAIR, .slow
    mov [eax + CDR], edx
    give_unspecified
    slow_path 2
    ; )@@

    ; @@(primitive (%+ x y) (use %+/slow)
    takes_two_fixnums flonum_arithmetic addsd
    lea ebx, [eax + edx - 1]
    give_if_in_range
    slow_path 2
    ; )@@

    ; @@(primitive (%- x y) (use %-/slow)
    takes_two_fixnums flonum_arithmetic subsd
    lea ebx, [eax + 1]
    sub ebx, edx
    give_if_in_range
    slow_path 2
    ; )@@

    ; @@(primitive (%* x y) (use %*/slow)
    takes_two_fixnums flonum_arithmetic mulsd
    lea ebx, [eax - 1]
    mov ecx, edx
    sar ecx, 1
    imul ebx, ecx
    jo .slow
    inc ebx
    give_if_in_range
    slow_path 2
    ; )@@

    ; @@(primitive (%quotient x y) (use %quotient/slow)
    takes_two_fixnums
    cmp edx, fixnum(0)
    je .slow
    cmp edx, fixnum(-1)
    jne .fits
    cmp eax, fixnum(-(1 << 29))
    je .slow
.fits:
    divide
    tag_integer eax
    give
    slow_path 2
    ; )@@

    ; @@(primitive (%remainder x y) (use %remainder/slow)
    takes_two_fixnums
    cmp edx, fixnum(0)
    je .slow
    divide
    lea eax, [edx + 1]
    give
    slow_path 2
    ; )@@

    compare_numbers e, cmpeqsd, xmm0, xmm1 ; @@(primitive (%= x y) (use %=/slow))@@
    compare_numbers l, cmpltsd, xmm0, xmm1 ; @@(primitive (%< x y) (use %</slow))@@
    compare_numbers g, cmpltsd, xmm1, xmm0 ; @@(primitive (%> x y) (use %>/slow))@@
    compare_numbers le, cmplesd, xmm0, xmm1 ; @@(primitive (%<= x y) (use %<=/slow))@@
    compare_numbers ge, cmplesd, xmm1, xmm0 ; @@(primitive (%>= x y) (use %>=/slow))@@

    ; @@(primitive (%vector-ref vector i) (use %vector-ref/slow)
    takes 2
    find_element VECTOR
    mov eax, [ebx + CAR]
    give
    slow_path 2
    ; )@@

    ; @@(primitive (%vector-set! vector i x) (use %vector-set!/slow %unspecified)
    takes 3
    find_element VECTOR
    mov [ebx + CAR], ecx
    give_unspecified
    slow_path 3
    ; )@@

    ; @@(primitive (%string-code string i) (use %string-code/slow)
    takes 2
    find_element STRING
    mov eax, [ebx + CAR]
    give
    slow_path 2
    ; )@@

    ; @@(primitive (%string-code-set! string i code) (use %string-code-set!/slow %unspecified)
    takes 3
    find_element STRING
    mov [ebx + CAR], ecx
    give_unspecified
    slow_path 3
    ; )@@

    ; @@(primitive (%fl+ x y) (use flonum-ribs)
    takes_flonums 2
    flonum_arithmetic addsd
    ; )@@

    ; @@(primitive (%fl- x y) (use flonum-ribs)
    takes_flonums 2
    flonum_arithmetic subsd
    ; )@@

    ; @@(primitive (%fl* x y) (use flonum-ribs)
    takes_flonums 2
    flonum_arithmetic mulsd
    ; )@@

    ; @@(primitive (%fl/ x y) (use flonum-ribs)
    takes_flonums 2
    flonum_arithmetic divsd
    ; )@@

    ; @@(primitive (%fl< x y) (use flonum-ribs)
    takes_flonums 2
    compare_flonums cmpltsd, xmm0, xmm1
    ; )@@

    ; @@(primitive (%fl= x y) (use flonum-ribs)
    takes_flonums 2
    compare_flonums cmpeqsd, xmm0, xmm1
    ; )@@

    ; @@(primitive (%fixnum->flonum n) (use flonum-ribs)
    takes 1
    sar eax, 1
    cvtsi2sd xmm0, eax
    give_flonum
    ; )@@

    ; @@(primitive (%flonum->fixnum x) (use flonum-ribs)
    takes_flonums 1
    cvttsd2si eax, xmm0
    tag_integer eax
    give
    ; )@@

    ; @@(primitive (%fltruncate x) (use flonum-ribs)
X87_TO_NEAREST equ 0x037f
X87_TOWARDS_ZERO equ 0x0f7f
    takes_flonums 1
    to_x87 xmm0
    mov dword [edi], X87_TOWARDS_ZERO << 16 | X87_TO_NEAREST
    fldcw [edi + 2]
    frndint
    fldcw [edi]
    give_from_x87
    ; )@@

    ; @@(primitive (%flsqrt x) (use flonum-ribs)
    takes_flonums 1
    sqrtsd xmm0, xmm0
    give_flonum
    ; )@@

    ; @@(primitive (%flexp x) (use flonum-ribs)
EXP_LIMIT equ 1024              ; beyond it the result is 0 or infinite, and fprem might not finish
    takes_flonums 1
    mov eax, EXP_LIMIT
    cvtsi2sd xmm1, eax
    minsd xmm1, xmm0            ; a NaN on the right is kept
    neg eax
    cvtsi2sd xmm0, eax
    maxsd xmm0, xmm1
    to_x87 xmm0

    ; This is 2 to the power of x log2(e). f2xm1 takes the fraction of that, and fscale the whole part.
    fldl2e
    fmulp
    fld1
    fld st1
    fprem
    f2xm1
    faddp
    fscale
    fstp st1
    give_from_x87
    ; )@@

    ; @@(primitive (%fllog x) (use flonum-ribs)
    takes_flonums 1
    fldln2
    to_x87 xmm0
    fyl2x
    give_from_x87
    ; )@@

    ; @@(primitive (%flasin x) (use flonum-ribs)
    takes_flonums 1
    to_x87 xmm0
    other_leg
    fpatan
    give_from_x87
    ; )@@

    ; @@(primitive (%flacos x) (use flonum-ribs)
    takes_flonums 1
    other_leg
    to_x87 xmm0
    fpatan
    give_from_x87
    ; )@@

    ; @@(primitive (%flatan2 y x) (use flonum-ribs)
    takes_flonums 2
    to_x87 xmm0
    to_x87 xmm1
    fpatan
    give_from_x87
    ; )@@
; )@@

PRIMITIVE_COUNT equ primitives_so_far

; The addresses of the labels primitive_N, each with the argument after it.
%macro list_primitives 0-1
%assign this_primitive 0
%rep primitives_so_far
    dd primitive_%[this_primitive]%1
%assign this_primitive this_primitive + 1
%endrep
%endmacro

%ifdef COMPACT ; @@(feature minify
primitive_table:
    list_primitives
%endif ; )@@

%ifndef COMPACT ; @@(feature (not minify)
%macro tables_for 1
operations%1:
    dd call%1, set%1, get%1, const%1, if%1, halt%1, known%1
%assign cell 0
%rep NEAR_CELLS
    dd cell_%[cell]%1
%assign cell cell + 1
%endrep
primitives%1:
    list_primitives %1
%endmacro

    align 4
    tables_for _holding_0
    tables_for _holding_1
    tables_for _holding_2
%endif ; )@@

; @@(feature flonum-ribs
; Puts the bits of the flonum in the second register into the first. Overwrites ebx and xmm2.
%macro unpack_flonum 2
    mov ebx, [%2 + FIELD1]
    movd %1, [%2 + FIELD0]
    psrlq %1, 1
%assign half FIELD0
%rep 2
    psllq %1, HALF_FRACTION_BITS
    movd xmm2, [ebx + half]
    psrlq xmm2, 1
    por %1, xmm2
%assign half FIELD1
%endrep
%endmacro

; Takes flonums in eax and edx, or only in eax, and gives them in xmm0 and xmm1.
unpack_2_flonums:
    unpack_flonum xmm1, edx
unpack_1_flonums:
    unpack_flonum xmm0, eax
    ret

; Moves the low bits of xmm0 to the register, as a fixnum.
%macro shift_out 1
    movd %1, xmm0
    and %1, (1 << HALF_FRACTION_BITS) - 1
    tag_integer %1
    psrlq xmm0, HALF_FRACTION_BITS
%endmacro

; Gives in eax a new flonum of the number in xmm0.
pack_flonum:
    shift_out edx
    shift_out eax
    new_rib edx, eax, edx, PAIR
    shift_out eax
    new_rib eax, eax, edx, FLONUM
    ret
; )@@

; Routines that a program's own primitives need.
; @@(location prims)@@

; ======================================================================================================
; 10. Input and output
; ======================================================================================================
; The routines take descriptors and bytes as fixnums. Those that can fail set the sign flag when they do.
; Only a failure of standard output ends the program here. The smallest programs check none of this.

; Reads or writes, as the argument says, up to edx bytes at ecx, on the descriptor in ebx.
%macro transfer 1
%ifdef UNCHECKED_TRANSFERS
    system_call %1
%else
    load_small eax, %1
    call transfer_when_ready
%endif
%endmacro

%ifndef UNCHECKED_TRANSFERS ; @@(feature (not (and minify unchecked))
EINTR equ 4
EAGAIN equ 11
POLLIN equ 1
POLLOUT equ 4

; Makes the system call in eax, and again if a signal cut it short or the descriptor was busy.
; Gives its result in eax, and overwrites no other register. Ctrl-C gives up a read, but not a write.
transfer_when_ready:
%ifdef INTERRUPTED ; @@(feature %interrupted
    cmp al, SYS_READ
    jne .try
    cmp byte [was_interrupted], 0
    jne interrupted
.try:
%endif ; )@@
    push eax
    int 0x80
    cmp eax, -EINTR
    je .again
    cmp eax, -EAGAIN
    je .wait
    add esp, 4
    ret

.wait:
    mov eax, [esp]
    pushad
    and al, POLLIN | POLLOUT    ; leaves the first of SYS_READ, and the second of SYS_WRITE
    push eax
    push ebx
    mov ebx, esp
    load_small ecx, 1           ; one descriptor,
    or edx, -1                  ; for as long as it takes
    mov al, SYS_POLL
    int 0x80
    add esp, 8
    popad
.again:
    pop eax
    jmp transfer_when_ready

cannot_write:
    mov ecx, .message
    load_small edx, .message_end - .message
    jmp fail
.message:
    db `error: cannot write the output\n`
.message_end:
%endif ; )@@

; @@(feature x86/read
; Gives the next byte of the descriptor in eax, or -1 at the end, as a fixnum in eax.
read_byte:
    sar eax, 1
%ifdef APPENDED_INPUT ; @@(feature appended-input/bytes
    mov edx, [input_position]
    jnz .from_kernel
    cmp edx, input_end
    je .from_kernel
    inc dword [input_position]
    movzx ecx, byte [edx]
    jmp .byte
.from_kernel:
%endif ; )@@
    flush_output                ; a prompt must show before the wait for its answer
    xchg eax, ebx
    push 0
    mov ecx, esp
    load_small edx, 1
    transfer SYS_READ
    pop ecx
    dec eax
    jz .byte
    or ecx, -1
.byte:
    lea eax, [ecx + ecx + 1]
    ret
; )@@

%ifdef COMPACT ; @@(feature (and minify x86/write)
; Writes the byte in eax to the descriptor in edx.
write_byte:
    sar eax, 1
    sar edx, 1
    mov ebx, edx
    push eax
    mov ecx, esp
    load_small edx, 1
    transfer SYS_WRITE
    pop ecx
    dec eax
%ifndef UNCHECKED_TRANSFERS ; @@(feature (not unchecked)
    jns .done
    cmp ebx, STDOUT
    je cannot_write
    test eax, eax
.done:
%endif ; )@@
    ret
%endif ; )@@

%ifndef COMPACT ; @@(feature (not minify)
; One buffer serves every descriptor. It is emptied at the end of each line, and before anything else
; that could show that it exists.

; Writes the byte in eax to the descriptor in edx.
write_byte:
    sar eax, 1
    sar edx, 1
    cmp edx, [buffered_descriptor]
    je .store
    flush_output
    mov [buffered_descriptor], edx
.store:
    mov ecx, [buffered_count]
    mov [output_buffer + ecx], al
    inc ecx
    mov [buffered_count], ecx
    cmp al, `\n`
    je .flush
    cmp ecx, BUFFER_SIZE
    jb report_failure
.flush:
    flush_output

; Sets the sign flag, once, if a write to the descriptor in edx has failed.
report_failure:
    not edx
    cmp edx, [failed_descriptor]
    not edx
    jne .fine
    and dword [failed_descriptor], 0
    or cl, -1
    ret
.fine:
    xor ecx, ecx
    ret

; Overwrites no register.
write_buffer:
    pushad
    mov ebx, [buffered_descriptor]
    mov ecx, output_buffer
    xor edx, edx
    xchg edx, [buffered_count]
.more:
    test edx, edx
    jz .done
    transfer SYS_WRITE
    add ecx, eax
    sub edx, eax
    test eax, eax
    jg .more
    cmp ebx, STDOUT
    je cannot_write
    not ebx                     ; so that 0 can mean none
    mov [failed_descriptor], ebx
.done:
    popad
    ret
%endif ; )@@

; @@(feature x86/open (use x86/path)
EISDIR equ 21
OPEN_TO_READ equ 0o100000       ; O_RDONLY | O_LARGEFILE
OPEN_TO_WRITE equ 0o101101      ; O_WRONLY | O_CREAT | O_TRUNC | O_LARGEFILE

; Opens the file that the string in eax names, with the flags in ecx. Gives a descriptor or #f in eax.
open_file:
    call spell_path
    mov edx, 0o666
    system_call SYS_OPEN

    ; A folder opens too, but cannot give even no bytes.
    xchg eax, ebx
    xor edx, edx
    system_call SYS_READ
    cmp eax, -EISDIR
    jne .no_folder
    system_call SYS_CLOSE
    or ebx, -1
.no_folder:
    lea eax, [ebx + ebx + 1]
    test eax, eax
    jns .open
    mov eax, FALSE
.open:
    ret
; )@@

; @@(feature x86/path
; Copies the string in eax, for the kernel, to the free part of the heap, and gives its address in ebx.
spell_path:
    flush_output
    push edi
    mov edx, [eax + FIELD0]
    jmp .test
.copy:
    mov eax, [edx + CAR]
    mov edx, [edx + CDR]
    sar eax, 1
    stosb
.test:
    cmp edx, NIL
    jne .copy
    mov byte [edi], 0
    pop edi
    mov ebx, edi
    ret
; )@@

; @@(feature x86/close
; Closes the descriptor in eax.
close_file:
    sar eax, 1
    flush_output
    xchg eax, ebx
    system_call SYS_CLOSE
%ifndef COMPACT ; @@(feature (not minify)
    mov edx, ebx
    call report_failure
    js .done
%endif ; )@@
    test eax, eax
.done:
    ret
; )@@

; @@(feature x86/strings
; Gives in eax a list of the C strings whose addresses, ended by a 0, start at ebx.
list_strings:
    push 0
.gather:
    mov ecx, [ebx]
    add ebx, 4
    jecxz .gathered
    push ecx
    jmp .gather
.gathered:
    mov eax, NIL
.string:
    pop ebx
    test ebx, ebx
    jz .done
    or ecx, -1
.measure:
    inc ecx
    cmp byte [ebx + ecx], 0
    jne .measure
    push eax
    push ecx
    mov eax, NIL
    jecxz .spelt
.character:
    movzx edx, byte [ebx + ecx - 1]
    tag_integer edx
    new_rib eax, edx, eax, PAIR
    loop .character
.spelt:
    pop ecx
    tag_integer ecx
    new_rib edx, eax, ecx, STRING
    pop eax
    new_rib eax, edx, eax, PAIR
    jmp .string
.done:
    ret
; )@@

; Ends the process with status 1, after the message of edx bytes at ecx.
fail:
    flush_output
    load_small ebx, STDERR
    transfer SYS_WRITE
    dec ebx

; Ends the process with the status in ebx.
exit:
%ifndef COMPACT ; @@(feature (not minify)
    flush_output
    test ebx, ebx
    jnz .written
    cmp [failed_descriptor], ebx
    jne cannot_write            ; a file's lost output turns success into failure
.written:
%endif ; )@@
    system_call SYS_EXIT

; ======================================================================================================
; 11. The collector
; ======================================================================================================
; Cheney's: live ribs are copied to a new space, which is then its own queue of ribs to look into.
; The new space is at the heap's start if there is room, and else right after the old one. Its size
; follows that of the live data, and the kernel's `brk` makes the heap grow and shrink with it.
;
;     heap_start      space_start           edi          space_limit                   brk
;     | old space     | live | newer ribs   | free       | MARGIN                      |

MOVED equ 0                     ; as a tag, which no value can be; field 0 is then the new address

; Has the heap reach to ebx, and compares the end that it got with that. Pages that go back to the kernel
; are slow to get again, so a heap that is only a little too large stays as it is.
MOST_SPARE equ 32 << 20
%macro set_heap_end 0
    mov eax, [heap_end]
    sub eax, ebx
    cmp eax, MOST_SPARE
    jb %%near
    system_call SYS_BRK
    mov [heap_end], eax
%%near:
    cmp [heap_end], ebx
%endmacro

; The roots are esi, ebp and the static ribs.
collect:
    mov [saved_instruction], esi
    mov [saved_stack], ebp
    mov ebp, [space_start]
    mov edx, edi
    sub edx, ebp

    mov eax, [heap_start]
    lea ebx, [eax + edx]
    xchg eax, edi
    cmp ebx, ebp
    jbe .placed
    xchg eax, edi
    lea ebx, [edi + edx]
    set_heap_end
    jb out_of_memory
.placed:
    mov [space_start], edi

    ; The old space starts at ebp and has edx bytes.
    mov esi, roots
.scan:
    mov eax, [esi]
    mov ebx, eax
    sub ebx, ebp
    cmp ebx, edx
    jae .scanned
    test al, 1
    jnz .scanned
    mov ecx, [eax + TAG]
    test ecx, ecx
    jz .moved
    mov [edi + FIELD2], ecx
    mov ecx, [eax + FIELD1]
    mov [edi + FIELD1], ecx
    mov ecx, [eax + FIELD0]
    mov [edi + FIELD0], ecx
    mov [eax + FIELD0], edi
    mov dword [eax + TAG], MOVED
    add edi, RIB
.moved:
    mov eax, [eax + FIELD0]
    mov [esi], eax
.scanned:
    add esi, 4
    cmp esi, [static_end]
    jne .same_area
    mov esi, [space_start]
.same_area:
    cmp esi, edi
    jne .scan

    mov esi, [saved_instruction]
    mov ebp, [saved_stack]

    ; The space gets twice the live data. `apply` may spread all of that, and gather it into a rest list.
    mov edx, edi
    sub edx, [space_start]
    lea eax, [edi + edx + MINIMUM_SPACE]
    mov [space_limit], eax
    cmp edx, MOST_LIVE
    ja .too_much
    lea ebx, [eax + 4 * edx + MARGIN]
    set_heap_end
    jb .too_much
%ifdef COLLECT_ALWAYS ; @@(feature debug-gc
    mov [space_limit], edi
%endif ; )@@
%ifdef INTERRUPTED ; @@(feature %interrupted
    cmp byte [was_interrupted], 0
    jne interrupted
%endif ; )@@
    ret

.too_much:
%ifdef OUT_OF_MEMORY ; @@(feature %out-of-memory
    ; The handler gets a little room. By the next collection, the old stack is garbage.
    lea eax, [edi + MINIMUM_SPACE]
    mov [space_limit], eax
    lea ebx, [eax + MARGIN]
    set_heap_end
    jb out_of_memory
    pop eax
    empty_the_stack
    call_library OUT_OF_MEMORY
%endif ; )@@

out_of_memory:
    mov ecx, .message
    load_small edx, .message_end - .message
    jmp fail
.message:
    db `error: out of memory\n`
.message_end:

; ======================================================================================================
; 12. Memory
; ======================================================================================================

%ifndef PACKED ; @@(feature (not encoding/packed)
%ifdef OPTIMAL ; @@(feature encoding/optimal
range_sizes:
    dw 0 ; @@(replace 0 (list->host encoding/optimal/start "" "," ""))@@
%endif ; )@@

%ifndef OPTIMAL ; @@(feature (not encoding/optimal)
%ifdef SKIP
range_sizes: dw 20, 1, 2, 20, 1, 2, 1, 2, 10, 1, 2, 11, 1, 2, 4, 1, 9, 1, 1
%else
range_sizes: dw 20, 1, 2, 30, 1, 2, 1, 2, 10, 1, 2, 11, 1, 2, 4, 1, 0, 0, 1
%endif
range_kinds:
    db KIND_JUMP + IS_SYMBOL, KIND_JUMP + IS_LONG, KIND_JUMP + IS_SYMBOL + IS_LONG
    db KIND_CALL + IS_SYMBOL, KIND_CALL + IS_LONG, KIND_CALL + IS_SYMBOL + IS_LONG
    db KIND_SET + IS_LONG, KIND_SET + IS_SYMBOL + IS_LONG
    db KIND_GET, KIND_GET + IS_LONG, KIND_GET + IS_SYMBOL + IS_LONG
    db KIND_CONST, KIND_CONST + IS_LONG, KIND_CONST + IS_SYMBOL + IS_LONG
    db KIND_PROCEDURE, KIND_PROCEDURE + IS_LONG, KIND_SKIP, KIND_SKIP + IS_LONG, KIND_IF
%endif ; )@@
%endif ; )@@

%define GREETING "(;'u?>vRB?>vRK?>vC?>vS;?>vS0?>vS)?>vS)?>vS0?>vRG?>vC?>vS,?>vS/?>vS;?>vC?>vS4?>vS6?>vS9?>vS-?>vC?>vS6?>vS3?>vS3?>vS,?>vR=!(:lkm!':lkv6y" ; @@(feature (not ##rib))@@
program:
    db GREETING ; @@(replace GREETING (encode-as-bytes "auto" "" "," ""))@@
program_end:

%ifdef APPENDED_INPUT ; @@(feature appended-input/bytes
input_position: dd input
input:
    db 0 ; @@(replace 0 (list->host appended-input/bytes "" "," ""))@@
input_end:
%endif ; )@@

%ifdef LZSS ; @@(feature compression/lzss/2b
%define PROGRAM_SIZE RIBN_SIZE
%endif ; )@@
%ifndef PROGRAM_SIZE
%define PROGRAM_SIZE (program_end - program)
%endif

; Room past space_limit. The fast interpreter checks only at calls and returns, so the whole program may run
; between two checks. And a primitive may make a list of the environment, which can have two million bytes.
%define TEXT_BYTES 0
%define TEXT_BYTES (2 << 20) ; @@(feature x86/strings)@@
MARGIN equ 2 * MINIMUM_SPACE + (2 * PROGRAM_SIZE + TEXT_BYTES) * RIB

    align 4, db 0               ; an odd address would be an integer

heap_start: dd 0
heap_end: dd 0
space_start: dd 0
space_limit: dd 0
static_end: dd 0
process_stack: dd 0 ; @@(feature (or %command-line %environment-variables))@@
was_interrupted: dd 0 ; @@(feature %interrupted)@@

; From here up to static_end, every word is a value.
roots:
saved_instruction: dd 0
saved_stack: dd 0
LAST_CONTINUATION: dd fixnum(0), fixnum(0), HALT
HALT: dd OP_HALT, fixnum(0), JUMP
FALSE: dd fixnum(0), fixnum(0), SPECIAL
TRUE: dd fixnum(0), fixnum(0), SPECIAL
NIL: dd fixnum(0), fixnum(0), SPECIAL
UNBOUND: dd fixnum(0), fixnum(0), SPECIAL
    dd $, fixnum(0), SPECIAL ; the unspecified value, in a cell of its own @@(feature encoding/packed)@@
file_end:

    absolute file_end
%ifdef PACKED ; @@(feature encoding/packed
symbols equ FALSE
table_room:
%endif ; )@@
%ifndef PACKED ; @@(feature (not encoding/packed)
    resb 4096                   ; a store near running code would slow the processor down
symbols:
%endif ; )@@
    resb (4 * PROGRAM_SIZE + 256) * RIB
expanded_ribn: resb PROGRAM_SIZE ; @@(feature compression/lzss/2b)@@

%ifndef COMPACT ; @@(feature (not minify)
BUFFER_SIZE equ 4096
buffered_descriptor: resd 1
buffered_count: resd 1
failed_descriptor: resd 1
output_buffer: resb BUFFER_SIZE
%endif ; )@@
memory_end:
