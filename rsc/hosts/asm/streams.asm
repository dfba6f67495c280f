; ======================================================================================================
; Reading and writing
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
