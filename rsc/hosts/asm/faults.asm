; ======================================================================================================
; Faults
; ======================================================================================================
; Each pushes its arguments and calls a procedure of the library, which does not return.

%macro call_library 1
    mov ebx, symbol_value(%1)
    jmp call_known
%endmacro

%ifdef UNBOUND_VARIABLE ; @@(feature %unbound-variable
; Takes the instruction that names the variable in esi.
unbound_variable:
    mov eax, [esi + OPERAND]
    push_value eax
    call_library UNBOUND_VARIABLE
%endif ; )@@

%ifdef NOT_A_PROCEDURE ; @@(feature %not-a-procedure
; Takes the value that was called in ebx.
not_a_procedure:
    push_value ebx
    call_library NOT_A_PROCEDURE
%endif ; )@@

%ifdef WRONG_ARGUMENT_COUNT ; @@(feature (and %wrong-argument-count arity-check)
; Takes ebx, ecx and edx as call_closure has them.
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
    mov esp, [process_stack] ; a primitive may be deep in its subroutines @@(feature arrays)@@
%endmacro

%ifdef INTERRUPTED ; @@(feature %interrupted
SIGINT equ 2

; Has the kernel call note_interrupt at each Ctrl-C. Overwrites eax, ebx, ecx and edx.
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

; Takes only edi, so any routine may jump here.
interrupted:
    mov byte [was_interrupted], 0
%ifdef BUFFERED ; @@(feature (not unchecked)
    ; A terminal drops what is left of the line that was typed, so do the same with the part that was read ahead.
    load_small ebx, STDIN
    call is_terminal
    jnz .kept
    call drop_input
.kept:
%endif ; )@@
    empty_the_stack
    call_library INTERRUPTED
%endif ; )@@
