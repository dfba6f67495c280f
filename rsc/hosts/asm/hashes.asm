%ifdef ARRAYS
; @@(feature (or %array-hash %identity-hash)
; ======================================================================================================
; Hashes
; ======================================================================================================
; Multiplying by a large odd number carries each bit of a word into all those above it. Turning the bytes round and
; multiplying again then reaches the low ones too.

GOLDEN_RATIO equ 0x9e3779b1     ; of 2^32

%macro scramble 1
    imul %1, GOLDEN_RATIO
    bswap %1
    imul %1, GOLDEN_RATIO
%endmacro

; Makes a fixnum from 0 to 2^29 - 1 of the register's bits.
%macro finish_hash 1
    scramble %1
    shr %1, 2
    or %1, 1
%endmacro
; )@@

; @@(primitive (%array-hash array size) (use arrays)
    takes 2
    mov ecx, edx
    jmp .test
.element:
    mov ebx, edx
    load_element ebx, eax, ebx
    rol ecx, 5
    xor ecx, ebx
    imul ecx, GOLDEN_RATIO
.test:
    sub edx, 2
    jns .element
    finish_hash ecx
    xchg eax, ecx
    give
; )@@

; @@(feature %identity-hash
; A rib's address cannot be its hash, because the collector moves it, and a rib has no room to keep one. So the hashes
; that were handed out are in a table, by address. A search starts at a slot that the address picks, and goes down:
;
;     hash_slots -> | address, hash | 0, 0 | address, hash | address, hash | 0, 0 | ...
;
; The table lies in the heap, but no value points at it, so the collector neither copies it nor keeps its ribs alive.
; After each collection, the ribs that survived go into a new table under their new addresses.

SLOT_RIB equ 0
SLOT_HASH equ 4
HASH_SLOT equ 8

; A new table is a third full, and gives way to a larger one at two thirds.
SLOTS_PER_HASH equ 3
SPARE_SLOTS equ 32
%define slots_for(count) [count * SLOTS_PER_HASH + SPARE_SLOTS]

; Takes a rib in ecx. Gives in ebx its slot, or else the free one where it belongs, and then sets the zero flag.
; Overwrites eax and edx.
find_hash_slot:
    mov eax, ecx
    scramble eax
    mul dword [hash_capacity]
    inc edx
    mov ebx, [hash_slots]
.next:
    dec edx
    jns .look
    add edx, [hash_capacity]
.look:
    mov eax, [ebx + edx * HASH_SLOT + SLOT_RIB]
    cmp eax, ecx
    je .found
    test eax, eax
    jnz .next
.found:
    lea ebx, [ebx + edx * HASH_SLOT]
    test eax, eax
    ret

; Takes a number of slots in ecx, and moves the hashes to a new table of that size at edi, where there must be room.
; Overwrites eax, ebx, ecx and edx.
move_hashes:
    push esi
    mov esi, edi
    xchg esi, [hash_slots]
    push dword [hash_capacity]
    mov [hash_capacity], ecx
    add ecx, ecx
    xor eax, eax
    rep stosd
    jmp .test
.slot:
    mov ecx, [esi + SLOT_RIB]
    jecxz .free
    call find_hash_slot
    mov eax, [esi + SLOT_HASH]
    mov [ebx + SLOT_RIB], ecx
    mov [ebx + SLOT_HASH], eax
.free:
    add esi, HASH_SLOT
.test:
    dec dword [esp]
    jns .slot
    pop eax
    pop esi
    ret

; The collector's last step. Takes the old space's start in ebp and its size in edx. Overwrites eax, ebx, ecx, edx and esi.
sweep_hashes:
    mov esi, [hash_slots]
    mov ecx, [hash_capacity]
    jecxz .no_table
.slot:
    mov eax, [esi + SLOT_RIB]
    mov ebx, eax
    sub ebx, ebp
    cmp ebx, edx
    jae .next                   ; a free slot, or a static rib
    cmp dword [eax + TAG], MOVED
    mov eax, [eax + FIELD0]
    je .store
    xor eax, eax
    dec dword [hash_count]
.store:
    mov [esi + SLOT_RIB], eax
.next:
    add esi, HASH_SLOT
    dec ecx
    jnz .slot

    ; The new space is sure to have room only for as much as the old one held.
    mov ecx, [hash_count]
    lea ecx, slots_for(ecx)
    cmp ecx, [hash_capacity]
    jb move_hashes
    mov ecx, [hash_capacity]
    jmp move_hashes
.no_table:
    ret
; )@@

; @@(primitive (%identity-hash object) (use arrays)
    takes 1
    imul ebx, [hash_count], SLOTS_PER_HASH
    shr ebx, 1
    cmp ebx, [hash_capacity]
    jb .search
    mov ebx, [hash_count]
    lea ebx, slots_for(ebx)
    push ebx
    imul ebx, HASH_SLOT
    mov ecx, eax
    mov edx, eax
    call make_room
    and dword [nursery_start], 0
    pop ecx
    push eax
    call move_hashes
    pop eax
.search:
    xchg eax, ecx
    call find_hash_slot
    jnz .known
    inc dword [hash_count]
    inc dword [hashes_made]
    mov eax, [hashes_made]
    finish_hash eax
    mov [ebx + SLOT_RIB], ecx
    mov [ebx + SLOT_HASH], eax
.known:
    mov eax, [ebx + SLOT_HASH]
    give
; )@@
%endif
