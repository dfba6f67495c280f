%ifdef BIGNUMS ; @@(feature (and bignum native-bignums)
; ======================================================================================================
; Dividing large numbers
; ======================================================================================================
; Long division guesses each limb of the quotient from the leading limbs alone, and subtracts that multiple of the
; divisor. The guess is never too low. If it was too high, what is left is negative, and the divisor is added back.
; This is Knuth's Algorithm D.
;
;     dividend   | a0 | a1 | a2 | a3 | a4 |          a2 to a4 give the quotient's limb 2, and leave a remainder in
;     divisor              | b0 | b1 |               a2 and a3. Then the divisor moves down a limb.
;
; For long numbers the same idea works with half of the quotient in place of a limb. The guess is then a smaller division,
; and the multiple is a product that Karatsuba's method can speed up.

DIVIDE_BY_HALVES_LIMBS equ 48

; Divides the number at esi by b, whose highest limb is not 0. Writes the quotient at edi, in ecx limbs, and leaves the
; remainder in the dividend's low limbs. The dividend has ecx + edx limbs, and its upper edx are below b. Takes in eax
; the address of spare memory, with six limbs for each of b's. Overwrites every register but ebp.
divide_limbs:
    cmp edx, 1
    jne divide_by_several

    ; The processor divides two limbs by one.
    mov ebx, [ebx]
    mov edx, [esi + ecx * LIMB]
.limb:
    mov eax, [esi + ecx * LIMB - LIMB]
    div ebx
    mov [edi + ecx * LIMB - LIMB], eax
    dec ecx
    jnz .limb
    mov [esi], edx
    ret

divide_by_several:
; @@(feature (not minify)
    cmp edx, DIVIDE_BY_HALVES_LIMBS
    jb divide_by_rows
    cmp ecx, DIVIDE_BY_HALVES_LIMBS
    jae divide_by_halves
; )@@

; The same, by long division. A guess is good only if the divisor's highest bit is set. So it is made from the leading
; limbs of both numbers as they would be, were they shifted that far.
divide_by_rows:
    open_frame
    keep .quotient, edi
    keep .left, ecx
    keep .b, ebx
    keep .b_count, edx
    add ecx, edx
    lea edi, [esi + ecx * LIMB]
    lea ebx, [ebx + edx * LIMB]
    keep .b_end, ebx

    xor esi, esi
    cmp edx, 2
    je .has_two
    mov esi, [ebx - 3 * LIMB]
.has_two:
    mov edx, [ebx - LIMB]
    mov eax, [ebx - 2 * LIMB]
    bsr ecx, edx
    xor ecx, 31
    shld edx, eax, cl
    shld eax, esi, cl
    keep .shift, ecx
    keep .b_first, edx
    keep .b_second, eax

    ; edi points at the highest limb of what is left. If b has two limbs, the last round reads a word from below the
    ; dividend. Its bits land below all of b's, and so cannot change the guess.
.round:
    stop_if_interrupted
    sub edi, LIMB
    mov ecx, kept(.shift)
    mov edx, [edi]
    mov eax, [edi - LIMB]
    mov ebx, [edi - 2 * LIMB]
    mov esi, [edi - 3 * LIMB]
    shld edx, eax, cl
    shld eax, ebx, cl
    shld ebx, esi, cl

    ; Guess from two limbs and one, in ecx, with the remainder of that in esi.
    cmp edx, kept(.b_first)
    jb .divide
    xor ecx, ecx                ; 2^32, which is more than a limb
    mov esi, eax
    jmp .too_high
.divide:
    div kept(.b_first)
    mov ecx, eax
    mov esi, edx

    ; One more limb of each shows nearly every guess that is too high.
.check:
    mov eax, kept(.b_second)
    mul ecx
    cmp ebx, eax
    mov eax, esi
    sbb eax, edx
    jae .guessed
.too_high:
    dec ecx
    add esi, kept(.b_first)
    jnc .check

.guessed:
    mov ebx, ecx
    mov esi, kept(.b_end)
    mov ecx, kept(.b_count)
    neg ecx
    push ebp
    combine_multiple sub
    sub [edi], ebp
    pop ebp
    jnc .exact

    push ebx
    mov ecx, kept(.b_count)
    mov edx, ecx
    imul eax, ecx, LIMB
    sub edi, eax
    mov esi, edi
    mov ebx, kept(.b)
    call add_limbs
    pop ebx
    dec ebx

.exact:
    mov eax, kept(.quotient)
    dec kept(.left)
    mov ecx, kept(.left)
    mov [eax + ecx * LIMB], ebx
    jnz .round
    leave
    ret

; @@(feature (not minify)
; The same, by recursion.
divide_by_halves:
    push eax
    lea eax, [ecx + 1]
    cmp eax, edx
    pop eax
    jb divide_by_guessing

    ; The upper half of the quotient comes first, and its remainder heads the dividend for the lower half.
    pushad
    shr ecx, 1
    lea edi, [edi + ecx * LIMB]
    lea esi, [esi + ecx * LIMB]
    adc ecx, 0
    call divide_limbs
    popad
    shr ecx, 1
    jmp divide_limbs

; The same, where b has at least two more limbs than the quotient. Its top limbs, one more than the quotient has, are
; enough for a guess. They come off the dividend in that division, and the guess times the other limbs comes off afterwards.
divide_by_guessing:
    open_frame
    keep .quotient, edi
    keep .count, ecx
    keep .a, esi
    keep .b, ebx
    keep .b_count, edx
    keep .spare, eax
    dec edx
    keep .product_count, edx
    keep_address .a_head, esi, edx
    sub edx, ecx
    keep .low_count, edx
    keep_address .a_top, esi, edx
    keep_address .b_top, ebx, edx
    keep_address .still_spare, eax, kept(.product_count)
    inc ecx
    keep .top_count, ecx
    keep .overflow, 0           ; the limb above the remainder, which is negative if that is

    call_on_limbs compare_limbs, .quotient, .a_head, .top_count, .b_top, .top_count
    je .largest
    mov eax, kept(.spare)
    call_on_limbs divide_limbs, .quotient, .a_top, .count, .b_top, .top_count
    jmp .guessed

    ; That guess would not fit, so take the largest that does. It is one less, which leaves b's top limbs over.
.largest:
    mov ecx, kept(.count)
    or eax, -1
    rep stosd
    call_on_limbs add_limbs, .a_top, .b_top, .top_count, .a_top, .count
    adc kept(.overflow), 0

.guessed:
    multiply_kept .spare, .quotient, .count, .b, .low_count, .still_spare
    call_on_limbs subtract_limbs, .a, .a, .b_count, .spare, .product_count
    sbb kept(.overflow), 0
    jns .exact

.too_high:
    mov edi, kept(.quotient)
.borrow:
    sub dword [edi], 1
    lea edi, [edi + LIMB]
    jc .borrow
    call_on_limbs add_limbs, .a, .a, .b_count, .b, .b_count
    jnc .too_high
.exact:
    leave
    ret
; )@@
%endif ; )@@
