%ifdef BUFFERED ; @@(feature (not unchecked)
; ======================================================================================================
; Buffers
; ======================================================================================================
; A system call costs as much as a hundred instructions of the VM, so the full libraries read and write in blocks.
; There are 256 buffers for each direction, and the low byte of a descriptor picks one. Two descriptors may pick the
; same, so each buffer notes its owner.
;
; Only a file that can seek writes to the buffer that it picks. All other output shares buffer 0, which is emptied when
; its owner changes. So what goes to terminals and pipes, standard error included, arrives in the order it was written.

BUFFER_COUNT equ 256
BUFFER_SIZE equ 4096

SYS_LSEEK equ 19
SYS_IOCTL equ 54
SEEK_CUR equ 1
TCGETS equ 0x5401
TERMIOS_SIZE equ 64

; Takes a descriptor in ebx, and sets the zero flag if it is a terminal. Overwrites eax, ecx and edx.
is_terminal:
    sub esp, TERMIOS_SIZE
    mov edx, esp
    mov ecx, TCGETS
    system_call SYS_IOCTL
    add esp, TERMIOS_SIZE
    test eax, eax
    ret

; @@(feature x86/read
; The rest of read_byte. Takes the descriptor in eax, untagged.
read_from_buffer:
    movzx ebx, al
    mov ecx, [input_positions + 4 * ebx]
    cmp ecx, [input_ends + 4 * ebx]
    je .fill
    cmp eax, [input_owners + 4 * ebx]
    jne read_byte.directly
.take:
    inc dword [input_positions + 4 * ebx]
    movzx eax, byte [input_bytes + ecx]
    tag_integer eax
    ret

.fill:
    flush_output                ; a prompt must show before the wait for its answer
    mov [input_owners + 4 * ebx], eax
    imul ecx, ebx, BUFFER_SIZE
    push ecx
    add ecx, input_bytes
    mov edx, BUFFER_SIZE
    xchg eax, ebx
    transfer SYS_READ
    pop ecx
    test eax, eax
    jle .end
    movzx ebx, bl
    add eax, ecx
    mov [input_positions + 4 * ebx], ecx
    mov [input_ends + 4 * ebx], eax
    jmp .take
.end:
    load_small eax, fixnum(-1)
    ret
; )@@

; Takes a descriptor in ebx, and forgets what was read ahead from it. If it is a file, it goes back to the first
; of those bytes, for whoever reads it next. Overwrites eax, ecx and edx.
drop_input:
    movzx edx, bl
    cmp ebx, [input_owners + 4 * edx]
    jne .done
    mov eax, [input_ends + 4 * edx]
    mov ecx, [input_positions + 4 * edx]
    mov [input_positions + 4 * edx], eax
    sub ecx, eax
    jz .done
    load_small edx, SEEK_CUR
    system_call SYS_LSEEK
.done:
    ret

; Takes a byte in eax and a descriptor in edx, and writes the byte. Sets the sign flag if a write has failed.
; Overwrites eax, ebx, ecx and edx.
write_byte:
    sar eax, 1
    sar edx, 1
    xor ebx, ebx
    cmp edx, [output_owners]
    je .store
    mov bl, dl
    cmp edx, [output_owners + 4 * ebx]
    je .store
    call claim_buffer
.store:
    mov byte [output_waits], 1
    imul ecx, ebx, BUFFER_SIZE
    add ecx, [output_counts + 4 * ebx]
    mov [output_bytes + ecx], al
    inc dword [output_counts + 4 * ebx]
    inc ecx
    test ecx, BUFFER_SIZE - 1
    jz .empty
    cmp al, `\n`
    jne report_failure
    cmp byte [output_by_lines + ebx], 0
    je report_failure
.empty:
    call empty_buffer

; Takes a descriptor in edx. Sets the sign flag, once, if a write to it has failed. Overwrites ecx.
report_failure:
    movzx ecx, dl
    not edx
    cmp edx, [output_failures + 4 * ecx]
    not edx
    jne .done
    and dword [output_failures + 4 * ecx], 0
    dec dword [unreported_failure]
    or cl, -1
    ret
.done:
    xor ecx, ecx
    ret

; Takes a descriptor in edx, and gives in ebx the number of an empty buffer that it now owns. Overwrites ecx.
claim_buffer:
    push eax
    push edx
    mov ebx, edx
    call is_terminal
    setz cl
    cmp ebx, STDERR
    sete ch
    jbe .shared
    push ecx
    xor ecx, ecx
    load_small edx, SEEK_CUR
    system_call SYS_LSEEK
    pop ecx
    movzx ebx, bl
    test eax, eax
    jns .chosen
.shared:
    xor ebx, ebx
.chosen:
    pop edx
    pop eax
    call empty_buffer
    mov [output_owners + 4 * ebx], edx
    or cl, ch
    mov [output_by_lines + ebx], cl
    ret

; Takes a buffer's number in ebx, and writes what it holds. Overwrites no register.
empty_buffer:
    pushad
    imul ecx, ebx, BUFFER_SIZE
    add ecx, output_bytes
    xor edx, edx
    xchg edx, [output_counts + 4 * ebx]
    mov ebx, [output_owners + 4 * ebx]
    write_block .done

    ; Any other failure is noted as the descriptor's complement, so that 0 can mean none.
    movzx ecx, bl
    not ebx
    xchg ebx, [output_failures + 4 * ecx]
    cmp ebx, [output_failures + 4 * ecx]
    je .done
    inc dword [unreported_failure]
.done:
    popad
    ret

; Writes what all the buffers hold. Overwrites no register.
write_buffer:
    cmp byte [output_waits], 0
    je .done
    push ebx
    xor ebx, ebx
.buffer:
    cmp dword [output_counts + 4 * ebx], 0
    je .next
    call empty_buffer
.next:
    inc bl
    jnz .buffer
    mov [output_waits], bl
    pop ebx
.done:
    ret

; @@(feature x86/close
; Takes a descriptor in ebx that is about to be closed, and lets go of its buffers. Overwrites eax, ecx and edx.
release_buffers:
    movzx ecx, bl
    cmp ebx, [output_owners + 4 * ecx]
    je .release
    xor ecx, ecx
    cmp ebx, [output_owners]
    jne drop_input
.release:
    and dword [output_owners + 4 * ecx], 0
    jmp drop_input
; )@@
%endif ; )@@
