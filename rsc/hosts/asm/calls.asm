; ======================================================================================================
; Calls
; ======================================================================================================
; The caller pushes the arguments, first to last, and then their count. The callee gets a new list of cells, so that
; a closure can keep its variables after the caller has gone on. The cell below the parameters is the continuation:
;
;     ebp -> first parameter -> ... -> last parameter -> continuation -> procedure -> captured stack
;                                                         |        |
;                                          the caller's stack      the instruction to return to
;
; These routines run on into each other, and end by running the callee's first instruction. None returns.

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

; Calls the closure in ebx, with one value on the stack for each parameter.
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
