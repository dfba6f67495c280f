%ifdef ARRAYS
; @@(feature arrays
; ======================================================================================================
; Arrays
; ======================================================================================================
; A list takes a rib for each element, and a walk to reach one. So the full libraries keep the elements of strings and
; vectors in arrays. An array is the one object that is not a rib, though it starts like one:
;
;         0                 4                  8       12
;     | BYTES or VALUES | fixnum(n) words  | ARRAY | n words of elements ...
;
; The three markers are even but are not addresses, so no value is equal to one. That lets the collector tell an array
; from a rib, and `pair?` is false of it with no further test. An array of bytes holds fixnums from 0 to 255, untagged.
; The library keeps the number of elements, and has checked every argument here.

ARRAY_KIND equ FIELD0
ARRAY_WORDS equ FIELD1
ELEMENTS equ RIB

ARRAY equ -2
BYTES equ -4
VALUES equ -6

; Loads the first register from the array in the second, at the fixnum index in the third, which it may overwrite.
%macro load_element 3
    cmp dword [%2 + ARRAY_KIND], BYTES
    je %%byte
    mov %1, [%2 + ELEMENTS + %3 * 2 - 2]
    jmp %%done
%%byte:
    shr %3, 1
    movzx %1, byte [%2 + ELEMENTS + %3]
    tag_integer %1
%%done:
%endmacro

; Stores ecx in the array in the register, at the fixnum index in edx. Overwrites ecx and edx.
%macro store_element 1
    cmp dword [%1 + ARRAY_KIND], BYTES
    je %%byte
    store_value %1, ELEMENTS + edx * 2 - 2, ecx
    jmp %%done
%%byte:
    shr edx, 1
    shr ecx, 1
    mov [%1 + ELEMENTS + edx], cl
%%done:
%endmacro

; Turns the fixnum in the first register into the size in bytes of that many elements of the array in the second.
%macro size_of_elements 2
    shr %1, 1
    cmp dword [%2 + ARRAY_KIND], BYTES
    je %%done
    shl %1, 2
%%done:
%endmacro

; Loads the first register with the address that the pair (array . index) in the second stands for.
; Leaves the array in the second.
%macro locate_element 2
    mov %1, [%2 + CDR]
    mov %2, [%2 + CAR]
    size_of_elements %1, %2
    lea %1, [%2 + ELEMENTS + %1]
%endmacro

; Takes the number of elements, a fixnum, in edx, and in ecx #f for values or anything else for bytes. Gives an array
; in ebx, which the caller must fill. Overwrites ecx. It may collect, so eax must hold a value.
allocate_array:
    mov ebx, edx
    shr ebx, 1
    cmp ecx, FALSE
    je .in_words
    add ebx, 3
    shr ebx, 2
.in_words:
    push ebx
    lea ebx, [ELEMENTS + 4 * ebx]
    call make_room

    cmp ecx, FALSE
    load_small ebx, VALUES
    je .of_kind
    load_small ebx, BYTES
.of_kind:
    pop ecx
    tag_integer ecx
    new_rib ebx, ebx, ecx, ARRAY
    lea edi, [edi + 2 * ecx - 2]
    ret

; Takes an array in ebx, the address of one of its elements in ecx, a fixnum count in edx and a value in eax.
; Stores the value in that many elements. Overwrites eax and ecx.
fill_elements:
    push edi
    mov edi, ecx
    mov ecx, edx
    shr ecx, 1
    cmp dword [ebx + ARRAY_KIND], BYTES
    je .bytes
    rep stosd                   ; leaves no count for the next
.bytes:
    shr eax, 1
    rep stosb
    pop edi
    ret

; Takes an array in ebx, the address of one of its elements in ecx and a fixnum count in edx. Remembers those elements
; for the collector, if they are values in an old array. Overwrites no register.
remember_elements:
    cmp ebx, [nursery_start]
    jae .done
    cmp dword [ebx + ARRAY_KIND], BYTES
    je .done
    cmp edx, fixnum(0)
    je .done
    mov [edi + AREA_START], ecx
    push ecx
    lea ecx, [ecx + edx * 2 - 2]
    mov [edi + AREA_END], ecx
    pop ecx
    jmp remember_area
.done:
    ret
; )@@

; @@(primitive (%array? x) (use arrays)
    takes 1
    test al, 1
    jnz .known
    cmp dword [eax + TAG], ARRAY
.known:
    give_if e
; )@@

; @@(primitive (%make-array size fill bytes?) (use arrays)
    takes 3
    xchg eax, edx
    call allocate_array
    lea ecx, [ebx + ELEMENTS]
    call fill_elements
    xchg eax, ebx
    give
; )@@

; @@(primitive (%list->array list size bytes?) (use arrays)
    takes 3
    call allocate_array
    push esi
    mov esi, edx
    push fixnum(0)
    jmp .test
.element:
    mov ecx, [eax + CAR]
    mov eax, [eax + CDR]
    add dword [esp], 2
    store_element ebx
.test:
    mov edx, [esp]
    cmp edx, esi
    jb .element
    pop edx
    pop esi
    xchg eax, ebx
    give
; )@@

; @@(primitive (%array->list array size) (use arrays)
    takes 2
    lea ebx, [edx - 1]
    imul ebx, RIB / 2
    jno .sized
    mov ebx, MOST_LIVE + 1
.sized:
    mov ecx, NIL
    call make_room
    jmp .test
.element:
    mov ebx, edx
    load_element ebx, eax, ebx
    new_rib ecx, ebx, ecx, PAIR
.test:
    sub edx, 2
    jns .element
    xchg eax, ecx
    give
; )@@

; @@(primitive (%array-ref array i) (use arrays)
    takes 2
    load_element eax, eax, edx
    give
; )@@

; @@(primitive (%array-set! array i x) (use arrays)
    takes 3
    store_element eax
    mov eax, FALSE
    give
; )@@

; @@(primitive (%array-fill! to count x) (use arrays)
    takes 3
    mov ebx, eax
    mov eax, ecx
    locate_element ecx, ebx
    unless_old_to_young ebx, eax, .fill
    call remember_elements
.fill:
    call fill_elements
    mov eax, FALSE
    give
; )@@

; @@(primitive (%array-copy! to from count) (use arrays)
    takes 3
    push esi
    locate_element esi, edx
    mov edx, ecx
    mov ebx, eax
    locate_element ecx, ebx
    call remember_elements
    push edi
    mov edi, ecx
    mov ecx, edx
    size_of_elements ecx, ebx

    ; If the copy starts inside its source, it must go from the end down. The processor's own way to do that is slow.
    mov eax, edi
    sub eax, esi
    cmp eax, ecx
    jb .test
    rep movsb
    jmp .done
.word:
    mov eax, [esi + ecx]
    mov [edi + ecx], eax
.test:
    sub ecx, 4
    jae .word
    add ecx, 4
    jz .done
.byte:
    mov al, [esi + ecx - 1]
    mov [edi + ecx - 1], al
    loop .byte
.done:
    pop edi
    pop esi
    mov eax, FALSE
    give
; )@@

; @@(primitive (%array-mismatch a b count) (use arrays)
    ; Bytes too are compared a word at a time. So a difference may be found just past the last, and then does not count.
    takes 3
    push esi
    push ecx
    size_of_elements ecx, eax
    load_small ebx, -4
.word:
    add ebx, 4
    cmp ebx, ecx
    jae .in_bytes
    mov esi, [eax + ELEMENTS + ebx]
    xor esi, [edx + ELEMENTS + ebx]
    jz .word
    bsf esi, esi
    shr esi, 3
    add ebx, esi
.in_bytes:
    cmp dword [eax + ARRAY_KIND], BYTES
    je .in_elements
    shr ebx, 2
.in_elements:
    tag_integer ebx
    pop eax
    pop esi
    cmp ebx, eax
    jae .done
    xchg eax, ebx
.done:
    give
; )@@
%endif
