; ======================================================================================================
; Reading and writing
; ======================================================================================================
; The routines take descriptors and bytes as fixnums. Those that can fail set the sign flag when they do.
; Only a failure of standard output ends the program here. The smallest programs check none of this.
;
; How output is gathered depends on how much room there is. The full libraries have the next chapter's buffers.
; The small ones have one buffer for a line, or with `-m` none at all, and they read a byte at a time.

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
; Writes edx bytes at ecx to the descriptor in ebx, and jumps to the label. If that fails, it goes on instead.
%macro write_block 1
%%more:
    test edx, edx
    jz %1
    transfer SYS_WRITE
    add ecx, eax
    sub edx, eax
    test eax, eax
    jg %%more
    cmp ebx, STDOUT
    je cannot_write
%endmacro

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

; Ends the process.
cannot_write:
    mov ecx, .message
    load_small edx, .message_end - .message
    jmp fail
.message:
    db `error: cannot write the output\n`
.message_end:
%endif ; )@@

; @@(feature x86/read
; Takes a descriptor in eax. Gives its next byte in eax, or -1 at the end. Overwrites ebx, ecx and edx.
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
%ifdef BUFFERED ; @@(feature (not unchecked)
    jmp read_from_buffer
.directly:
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

%ifdef UNCHECKED_TRANSFERS ; @@(feature (and minify unchecked x86/write)
; Takes a byte in eax and a descriptor in edx, and writes the byte. Overwrites eax, ebx, ecx and edx.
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
    ret
%endif ; )@@

%ifdef LINE_BUFFER ; @@(feature (and unchecked (not minify))
; One buffer serves every descriptor. It is emptied at the end of each line, and before anything else
; that could show that it exists.

; Takes a byte in eax and a descriptor in edx, and writes the byte. Overwrites eax, ecx and edx.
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

; Takes a descriptor in edx. Sets the sign flag, once, if a write to it has failed. Overwrites ecx.
report_failure:
    not edx
    cmp edx, [unreported_failure]
    not edx
    jne .fine
    and dword [unreported_failure], 0
    or cl, -1
    ret
.fine:
    xor ecx, ecx
    ret

; Writes what the buffer holds. Overwrites no register.
write_buffer:
    pushad
    mov ebx, [buffered_descriptor]
    mov ecx, output_buffer
    xor edx, edx
    xchg edx, [buffered_count]
    write_block .done
    not ebx                     ; so that 0 can mean none
    mov [unreported_failure], ebx
.done:
    popad
    ret
%endif ; )@@
