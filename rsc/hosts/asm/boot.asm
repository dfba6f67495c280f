; ======================================================================================================
; Starting the program
; ======================================================================================================
; The decoder runs on into this code, and this into an interpreter. There are two of those, a compact one and a fast
; one, and a program has one of them. Both give the primitives the same three things:
;
;     takes N           starts a primitive, and moves its N arguments to eax, edx and ecx
;     give              ends it, with the result in eax
;     leave_primitive   prepares for a jump to some other part of the interpreter

    ; The heap starts empty, at the end of the process's memory.
    mov [static_end], edi
    xor ebx, ebx
    system_call SYS_BRK
    mov [heap_start], eax
    xchg eax, edi
    mov [space_start], edi
    mov ebp, LAST_CONTINUATION
    call collect
