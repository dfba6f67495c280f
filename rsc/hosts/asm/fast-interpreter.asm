%ifndef COMPACT ; @@(feature (not minify)
; ======================================================================================================
; A fast interpreter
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
    store_value ebx, FIELD0, eax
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

; Takes the primitive's number in eax, and its arguments on the stack.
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
primitive_%[next_primitive]_holding_2:
    spill_lower
primitive_%[next_primitive]_holding_1:
    push_value eax
primitive_%[next_primitive]_holding_0:
%elif %1 == 1
primitive_%[next_primitive]_holding_0:
    pop_value eax
    jmp primitive_%[next_primitive]_holding_1
primitive_%[next_primitive]_holding_2:
    spill_lower
primitive_%[next_primitive]_holding_1:
%else
primitive_%[next_primitive]_holding_0:
    pop_value eax
primitive_%[next_primitive]_holding_1:
    mov edx, eax
    pop_value eax
primitive_%[next_primitive]_holding_2:
%if %1 == 3
    mov ecx, edx
    mov edx, eax
    pop_value eax
%endif
%endif
    begin_primitive
%endmacro

%macro give 0
    mov esi, [esi + NEXT]
    cmp esi, JUMP
    je return_value
    dispatch 1
%endmacro

%define leave_primitive
%define run_next_instruction dispatch 0
%endif ; )@@
