; ======================================================================================================
; Files, the clock and the command line
; ======================================================================================================
; A file is known to Scheme by its descriptor, as a fixnum. The work is in streams.asm, buffers.asm and files.asm.

; flush_output writes all that waits in buffers, and overwrites no register. flush_descriptor does the same, and then
; sets the sign flag if a write to the descriptor in the register has failed.
%ifdef UNCHECKED_TRANSFERS ; @@(feature (and minify unchecked)
%define flush_output
%define flush_descriptor test eax,
%endif ; )@@

%ifndef UNCHECKED_TRANSFERS ; @@(feature (not (and minify unchecked))
%define flush_output call write_buffer
%macro flush_descriptor 1
    flush_output
    mov edx, %1
    call report_failure
%endmacro
%endif ; )@@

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

; @@(primitive (%sleep milliseconds)
    ; Waits for no descriptors, with a time limit. A signal cuts it short.
    takes 1
    pushad
    mov edx, eax
    sar edx, 1
    xor ecx, ecx
    system_call SYS_POLL
    popad
    give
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
