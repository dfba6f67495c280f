%ifndef PACKED ; @@(feature (not encoding/packed)
; ======================================================================================================
; Decoding the RIBN
; ======================================================================================================
; The RIBN is the program as one string of codes: the symbols' names, and then the instructions, the last first.
; The decoder builds them as static ribs, which never move. Unfinished code waits on the processor's stack.
; It leaves the first instruction in esi, and the end of the static ribs in edi.

%define HALF_BASE 46 ; @@(replace 46 encoding/half-ribn-base)@@
    mov esi, program

%ifdef LZSS ; @@(feature compression/lzss/2b
%define RIBN_SIZE 0 ; @@(replace 0 compression/lzss/2b/ribn-size)@@
%define FIRST_MATCH 0 ; @@(replace 0 compression/lzss/2b/ribn-base)@@
%define LENGTHS 0 ; @@(replace 0 compression/lzss/2b/size-base)@@
SHORTEST_MATCH equ 3
    mov edi, expanded_ribn
expand:
    xor eax, eax
    lodsb
    sub al, FIRST_MATCH
    jae .match
    add al, FIRST_MATCH
    stosb
    jmp .next
.match:
    mov ah, al
    lodsb
    cdq
    load_small ecx, LENGTHS
    div ecx
    lea ecx, [edx + SHORTEST_MATCH]
    push esi
    mov esi, edi
    sub esi, eax
    rep movsb
    pop esi
.next:
    cmp edi, expanded_ribn + RIBN_SIZE
    jb expand
    mov esi, expanded_ribn
%endif ; )@@

    ; Symbol n is the rib at symbols + n * RIB. They come highest first, so count them before making any.
    xor eax, eax
    call read_integer
    push eax
    push esi
    lea edi, [eax + 1]
count_names:
    lodsb
    cmp al, ','
    jne .other
    inc edi
.other:
    cmp al, ';'
    jne count_names
    pop esi
    imul edi, RIB
    add edi, symbols
    mov ebx, edi
    mov ebp, NIL

read_symbols:
    mov edx, NIL
    load_small ecx, fixnum(0)
    xor eax, eax
    dec dword [esp]
    jns .make                   ; one that has no name
.character:
    xor eax, eax
    lodsb
    cmp al, ','
    je .make
    cmp al, ';'
    je .make
    tag_integer eax
    new_rib edx, eax, edx, PAIR
    add ecx, 2
    jmp .character
.make:
    new_rib edx, edx, ecx, STRING
    sub ebx, RIB
    mov dword [ebx + FIELD0], UNBOUND
    mov [ebx + FIELD1], edx
    mov dword [ebx + TAG], SYMBOL
    push_value ebx
    cmp al, ';'
    jne read_symbols

    new_rib symbol_value(0), fixnum(0), ebp, PROCEDURE
    mov dword symbol_value(1), FALSE
    mov dword symbol_value(2), TRUE
    mov dword symbol_value(3), NIL
%ifdef BOUND_PRIMITIVES ; @@(feature bound-primitives
    add ebx, 3 * RIB
    load_small eax, fixnum(1)
bind_primitives:
    add ebx, RIB
    new_rib [ebx + FIELD0], eax, fixnum(0), PROCEDURE
    add eax, 2
    cmp eax, fixnum(PRIMITIVE_COUNT)
    jb bind_primitives
%endif ; )@@

; Each range of codes has a kind: four times one of these, plus two for a symbol, plus one if it is long.
KIND_JUMP equ 0 * 4
KIND_CALL equ 1 * 4
KIND_SET equ 2 * 4
KIND_GET equ 3 * 4
KIND_CONST equ 4 * 4
KIND_PROCEDURE equ 5 * 4
KIND_SKIP equ 5 * 4 + 2
KIND_IF equ 6 * 4
IS_LONG equ 1
IS_SYMBOL equ 2

    mov dword [esp], 0          ; no chain is below the first
decode_instruction:
    call read_code
    or ebx, -1
.range:
    inc ebx
    movzx edx, word [range_sizes + 2 * ebx]
    sub eax, edx
    jae .range
    add eax, edx
%ifndef OPTIMAL ; @@(feature (not encoding/optimal)
    mov bl, [range_kinds + ebx]
%endif ; )@@
    test bl, IS_LONG
    jz .short
    call read_integer
.short:
    lea edx, [eax + eax + 1]
    cmp bl, KIND_IF
    jae .if
    cmp bl, KIND_SKIP
    jae .skip
    cmp bl, KIND_PROCEDURE
    jae .procedure

    mov ecx, ebx
    shr ecx, 2
    jnz .has_next
    push JUMP
    inc ecx
.has_next:
    lea ecx, [ecx + ecx - 1]
    test bl, IS_SYMBOL
    jz .integer
    imul edx, eax, RIB
    add edx, symbols
    cmp ecx, OP_CALL
    jne .link
%ifdef BOUND_PRIMITIVES ; @@(feature bound-primitives
    lea ebx, [eax - 1]
    cmp ebx, 3
    jb .link
    cmp eax, 3 + PRIMITIVE_COUNT
    jae .not_primitive
%ifdef UNCOUNTED_PRIMITIVES
    mov edx, [edx + FIELD0]
    mov edx, [edx + FIELD0]
%ifdef COMPACT
    mov cl, OP_PRIMITIVE
%else
    lea ecx, [edx + OP_FIRST_PRIMITIVE - 1]
%endif
%endif
    jmp .link
.not_primitive:
%endif ; )@@
%ifdef KNOWN_PROCEDURES_END ; @@(feature known-procedures
    cmp eax, KNOWN_PROCEDURES_END
    jae .link
    mov cl, OP_KNOWN
%endif ; )@@
.link:
    pop eax
    new_rib eax, ecx, edx, eax
    push eax
    jmp decode_instruction

.integer:
%ifndef COMPACT ; @@(feature (not minify)
    cmp ecx, OP_GET
    jne .link
    cmp eax, NEAR_CELLS
    jae .link
    lea ecx, [edx + OP_FIRST_CELL - 1]
%endif ; )@@
    jmp .link

.if:
    pop edx
    load_small ecx, OP_IF
    jmp .link

.skip:
    push dword [esp]
.follow:
    dec eax
    js decode_instruction
    pop edx
    push dword [edx + NEXT]
    jmp .follow

.procedure:
    pop eax
    cmp dword [esp], 0
    je .done
    new_rib edx, edx, fixnum(0), eax
    new_rib edx, edx, NIL, PROCEDURE
    load_small ecx, OP_CONST
    jmp .link

; Takes the place in the RIBN in esi, and moves it on. Gives the next code in eax.
read_code:
    xor eax, eax
    lodsb
%ifndef OPTIMAL ; @@(feature (not encoding/optimal)
    sub al, '#'
    jae .plain
    mov al, '\' - '#'           ; is written as !
.plain:
%endif ; )@@
    ret

; Takes the leading digit in eax, and the others from esi. Gives the integer in eax. Overwrites edx.
read_integer:
    imul edx, eax, HALF_BASE
    call read_code
    sub eax, HALF_BASE
    lea eax, [eax + edx]
    jae read_integer
    add eax, HALF_BASE
    ret

decode_instruction.done:
    xchg eax, esi
%endif ; )@@
