%ifdef PACKED ; @@(feature encoding/packed
; ======================================================================================================
; Decoding the packed encoding, for `rsc -m`
; ======================================================================================================
; This takes the place of the next chapter, and leaves the same things behind. The encoding is made for the
; decompressor's models, and ../src/packers/packed/token.rs describes it. A token is two bytes: what to do, and a number.

CELLS equ 0 ; @@(replace 0 encoding/packed/cells)@@
    mov esi, program
    mov ebp, table_room
    mov edi, table_room + CELLS * RIB
decode_token:
    xor eax, eax
.widen:
    movzx ecx, byte [esi]
    inc esi
    add cl, 128
    jnc .character
    shl eax, 8
    lodsb
    imul edx, eax, RIB

    ; The two low bits say what the number stands for, and the third starts a new chain of instructions.
    push eax
    tag_integer eax
    shr ecx, 1
    jnc .not_a_cell
    lea eax, [edx + symbols]
.not_a_cell:
    pop ebx
    shr ecx, 1
    jnc .not_popped
    pop eax
.not_popped:
    shr ecx, 1
    jnc .not_a_jump
    push JUMP
.not_a_jump:
    sub ecx, 8
    jb .instruction
    jz .push
    loop .not_wide

    xchg eax, ebx
    jmp .widen
.not_wide:
    loop .not_shared

    mov eax, edi
    sub eax, edx
.push:
    push eax
    jmp decode_token
.not_shared:
    loop .not_procedure

    pop edx
    new_rib eax, eax, fixnum(0), edx
    new_rib eax, eax, fixnum(0), PROCEDURE
    jmp .push
.not_procedure:
    loop .not_rib

    pop edx
    pop ebx
    new_rib eax, edx, ebx, eax
    jmp .push
.not_rib:
    loop .done

    ; Copy a rib to the next cell. With the number 1, the cell takes its place on the stack.
    pop eax
    xchg eax, esi
    xchg edi, ebp
    dec ebx
    jnz .copy
    push edi
.copy:
    times 3 movsd
    xchg edi, ebp
    xchg eax, esi
    jmp decode_token

.character:
    lea eax, [ecx + ecx + 1 - 2 * 128]
    pop edx
    mov ebx, [edx + FIELD0]
    new_rib eax, eax, ebx, PAIR
    mov [edx + FIELD0], eax
    add dword [edx + FIELD1], 2
    push edx
    jmp decode_token

.instruction:
    lea ecx, [ecx + ecx + fixnum(8)]
    pop edx
    new_rib eax, ecx, eax, edx
    jmp .push

.done:
    xchg eax, esi
%endif ; )@@
