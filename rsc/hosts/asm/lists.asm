; ======================================================================================================
; Whole lists
; ======================================================================================================
; The library's `length`, `reverse` and `append` are built on these two, and so are its checks that a list is proper.

; @@(primitive (%list-length x)
    ; Gives #f unless x is a proper list. ebx follows at half the speed, so on a circular list eax catches up with it.
    takes 1
    mov ebx, eax
    load_small ecx, fixnum(0)
.pair:
    unless_tagged eax, PAIR, .end
    mov eax, [eax + CDR]
    add ecx, 2
    test cl, 2
    jnz .pair
    mov ebx, [ebx + CDR]
    cmp eax, ebx
    jne .pair
.end:
    cmp eax, NIL
    xchg eax, ecx
    je .proper
    mov eax, FALSE
.proper:
    give
; )@@

%ifdef NURSERY
; @@(primitive (%push-all tail list) (use x86/nursery)
    ; Puts each element in turn at the front of the tail. A circular list asks for more room than there is.
    takes 2
    mov ecx, edx
    xor ebx, ebx
.measure:
    unless_tagged ecx, PAIR, .measured
    mov ecx, [ecx + CDR]
    add ebx, RIB
    cmp ebx, MOST_LIVE
    jbe .measure
.measured:
    call make_room
.element:
    unless_tagged edx, PAIR, .done
    mov ecx, [edx + CAR]
    mov edx, [edx + CDR]
    new_rib eax, ecx, eax, PAIR
    jmp .element
.done:
    give
; )@@
%endif
