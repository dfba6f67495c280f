; ======================================================================================================
; Files, and the end of the process
; ======================================================================================================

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
