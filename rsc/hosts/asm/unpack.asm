; An i386 Linux executable that unpacks a program and runs it. It is the other half of
; ../src/packers/x86_mixer.rs, which explains the model and fills in the settings and the digits.
;
;     | this file |   | the image, then its zeroed memory | weights | slots | the program's heap ->
;                     ^ UNPACKED_AT                       ^ IMAGE_END

bits 32

; SETTINGS

weights equ (IMAGE_END + 7) & -8        ; each less FIRST_WEIGHT, so that they can start at 0
%if IS_LARGE
; A weight is the sum of three. The bits so far pick the first one's row, and the two bytes before them the others'.
ROW_BITS equ 7
TABLE equ 256 << ROW_BITS
slots equ weights + 3 * TABLE
%else
slots equ weights + 256 * 4
%endif

; A slot is [key, count of ones, count of zeros]. A search goes up from its start, and never wraps.
SLOT equ 8
ONES equ 4
ZEROS equ 5
memory_end equ slots + ((1 << TABLE_BITS) + SLOT_COUNT) * SLOT

    org 0x10000
    db 0x7f, "ELF", 1, 1, 1     ; 32 bits, little-endian, version 1
    times 9 db 0
    dw 2, 3                     ; an executable for i386
    dd 1, start, segment_header - $$, 0, 0
    dw 52, 32
segment_header:                 ; its first two words also end the header: one segment, and no sections
    dd 1, 0, $$, $$
    dd file_end - $$, memory_end - $$
    dd 7, 4096                  ; readable, writable and executable; its alignment

contexts:
    db CONTEXTS
CONTEXT_COUNT equ $ - contexts

; esi points at the coder's state, which is the last four digits that are left. edi points at the byte being
; made, which holds a 1 and then its bits so far.
start:
%if IS_LARGE
SYS_MADVISE equ 219
MADV_HUGEPAGE equ 14
    ; The slots are megabytes, and are used in no order, so ask for large pages.
    mov eax, SYS_MADVISE
    mov ebx, slots & -4096
    mov ecx, memory_end - slots
    push MADV_HUGEPAGE
    pop edx
    int 0x80
%endif
    mov esi, file_end - 4
    mov edi, UNPACKED_AT
next_byte:
    inc byte [edi]

; Sums in ebp the evidence for a zero. Each context pushes its slot, its weight's number and its opinion.
next_bit:
    xor ebp, ebp
    lea ecx, [ebp + CONTEXT_COUNT]
ask_context:
    mov dl, [contexts - 1 + ecx]
    mov eax, ecx
    mov ebx, edi
.take:
    imul eax, HASH_FACTOR
    xor al, [ebx]
.skip:
    dec ebx
    shr dl, 1
    jc .take
    jnz .skip
    add eax, eax
    inc eax

    imul ebx, eax, HASH_FACTOR
    shr ebx, 32 - TABLE_BITS
    lea ebx, [slots - SLOT + ebx * SLOT]
.search:
    add ebx, SLOT
    cmp [ebx], eax
    je .found
    cmp dword [ebx], 0
    jne .search
    mov [ebx], eax
.found:
    push ebx

    movzx eax, byte [ebx + ONES]
    movzx ebx, byte [ebx + ZEROS]
    movzx edx, byte [edi - 1]
    and dl, WEIGHT_SET_MASK
    push eax
    mul bl
    cmp eax, 1
    pop eax
    adc edx, ecx
    add edx, ecx
    push edx

    sub eax, ebx
    lea ebx, [eax + 2 * ebx + DOUBT]
    shl eax, OPINION_BITS
    cdq
    idiv ebx
    pop edx
    push edx
    push eax

%if IS_LARGE
    push ecx
    mov ecx, FIRST_WEIGHT
%assign back 0
%rep 3
    movzx ebx, byte [edi - back]
    shl ebx, ROW_BITS
    add ecx, [weights + back * TABLE + ebx + 4 * edx]
%assign back back + 1
%endrep
    imul ecx
    pop ecx
    sub ebp, eax
    dec ecx
    jnz ask_context
%else
    mov edx, [weights + 4 * edx]
    add edx, FIRST_WEIGHT
    imul edx
    sub ebp, eax
    loop ask_context
%endif

    ; The share of a one, out of 65536.
    xchg eax, ebp
    cdq
    xor eax, edx
    shr eax, 16
    mov cl, ah
    not al
    mov ah, 1
    shl eax, 6
    shr eax, cl
    or al, 1
    xor ax, dx

    ; The state takes another digit by moving over it.
    inc esi
.refill:
    dec esi
    cmp byte [esi + 3], 0
    je .refill

    ; Decode the bit into edx, as -1 or 0, and leave the error of the prediction in ebp.
    movzx ebx, word [esi]
    cmp ebx, eax
    sbb edx, edx
    movzx ebp, dx
    sub ebp, eax
    jns .one
    sub ebx, eax
    neg ax
.one:
    movzx ecx, word [esi + 2]
    imul eax, ecx
    add eax, ebx
    mov [esi], eax

    push CONTEXT_COUNT
    pop ecx
teach_context:
    pop eax
    imul eax, ebp
    sar eax, LEARNING_SHIFT
    pop ebx
%if IS_LARGE
    adc eax, 0
    push ecx
%assign back 0
%rep 3
    movzx ecx, byte [edi - back]
    shl ecx, ROW_BITS
    add [weights + back * TABLE + ecx + 4 * ebx], eax
%assign back back + 1
%endrep
    pop ecx
%else
    adc [weights + 4 * ebx], eax
%endif
    pop ebx
    inc byte [ebx + edx + ZEROS]
    sub ebx, edx
    cmp byte [ebx + ONES], MOST_KEPT
    jbe .kept
    mov byte [ebx + ONES], MOST_KEPT
.kept:
    loop teach_context

    ; The byte is whole when its leading 1 falls out.
    neg edx
    rcl byte [edi], 1
    jnc next_bit
    inc edi
    cmp edi, UNPACKED_AT + IMAGE_SIZE
    jne next_byte
    jmp UNPACKED_AT

; DIGITS
file_end:
