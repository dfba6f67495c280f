%ifdef COMPACT ; @@(feature minify
; ======================================================================================================
; A compact interpreter, for `rsc -m`
; ======================================================================================================
; One loop looks at each instruction's operation, and every value goes through the stack. Read this one first.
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
    store_value ebx, FIELD0, eax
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

; Takes the primitive's number in eax, and its arguments on the stack.
run_primitive:
    call [primitive_table + eax * 2 - 2]
    cmp dword [esi + NEXT], JUMP
    jne push_and_go_on
    find_continuation
    mov esi, ebp
    mov ebp, [ebp + FIELD0]
    jmp push_and_go_on

%macro takes 1
primitive_%[next_primitive]:
%if %1 >= 3
    pop_value ecx
%endif
%if %1 >= 2
    pop_value edx
%endif
%if %1 >= 1
    pop_value eax
%endif
    begin_primitive
%endmacro

%define give ret
%define leave_primitive pop ebx
%define run_next_instruction jmp run
%endif ; )@@
