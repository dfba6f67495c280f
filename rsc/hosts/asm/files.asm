; ======================================================================================================
; Files, and the end of the process
; ======================================================================================================
; The kernel wants a name as bytes that end in a 0, and gives the command line in that form.

; @@(feature x86/open (use x86/path)
EISDIR equ 21
OPEN_TO_READ equ 0o100000       ; O_RDONLY | O_LARGEFILE
OPEN_TO_WRITE equ 0o101101      ; O_WRONLY | O_CREAT | O_TRUNC | O_LARGEFILE

; Takes a file's name in eax and flags in ecx, and opens it. Gives a descriptor or #f in eax. Overwrites ebx and edx.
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
; Takes a string in eax, and copies it for the kernel to the free part of the heap. Gives its address in ebx.
; Overwrites eax and edx.
spell_path:
    flush_output
    push edi
    mov edx, [eax + FIELD0]
%ifdef ARRAYS ; @@(feature arrays
PATH_MAX equ 4096               ; the kernel refuses a name of this length, so there is no need to copy more
    cmp dword [edx + TAG], ARRAY
    jne .test
    push dword [eax + FIELD1]
    load_small ebx, fixnum(0)
.element:
    cmp ebx, [esp]
    je .copied
    mov eax, ebx
    load_element eax, edx, eax
    sar eax, 1
    stosb
    add ebx, 2
    cmp ebx, fixnum(PATH_MAX)
    jb .element
.copied:
    pop eax
    mov edx, NIL
%endif ; )@@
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
; Takes a descriptor in eax, and closes it. Sets the sign flag if that or a write failed. Overwrites eax, ebx, ecx and edx.
close_file:
    sar eax, 1
    flush_output
    xchg eax, ebx
%ifdef BUFFERED ; @@(feature (not unchecked)
    call release_buffers
%endif ; )@@
    system_call SYS_CLOSE
%ifndef UNCHECKED_TRANSFERS ; @@(feature (not (and minify unchecked))
    mov edx, ebx
    call report_failure
    js .done
%endif ; )@@
    test eax, eax
.done:
    ret
; )@@

; @@(feature x86/strings
; Takes in ebx the start of some addresses of C strings, which a 0 ends. Gives a list of the strings in eax.
; Overwrites ebx, ecx and edx.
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
%ifdef BUFFERED ; @@(feature (not unchecked)
    push ebx
    load_small ebx, STDIN
    call drop_input
    pop ebx
%endif ; )@@
%ifndef UNCHECKED_TRANSFERS ; @@(feature (not (and minify unchecked))
    flush_output
    test ebx, ebx
    jnz .written
    cmp [unreported_failure], ebx
    jne cannot_write            ; a file's lost output turns success into failure
.written:
%endif ; )@@
    system_call SYS_EXIT
