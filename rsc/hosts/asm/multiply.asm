%ifdef BIGNUMS ; @@(feature (and bignum native-bignums)
; ======================================================================================================
; Multiplying large numbers
; ======================================================================================================
; Long multiplication adds up one row for each limb of b, so twice the limbs take four times as long. Karatsuba's method
; takes three times as long. It cuts each number in two, at the same place B, and needs only three products of halves:
;
;     a = a1 B + a0         a b = high B^2 + middle B + low         low    = a0 b0
;     b = b1 B + b0                                                 high   = a1 b1
;                                                                   middle = (a0 + a1) (b0 + b1) - low - high
;
; `rsc -m` leaves it out, to be smaller, and likewise the next chapter's division by halves.

KARATSUBA_LIMBS equ 24          ; for fewer, the sums cost more than the fourth product would

; Writes a * b, in as many limbs as the two have together. Takes in eax the address of spare memory, with five limbs
; for each of the longer number's. Overwrites every register but ebp.
multiply_limbs:
    cmp ecx, edx
    jae .ordered
    exchange_magnitudes
.ordered:
; @@(feature (not minify)
    cmp edx, KARATSUBA_LIMBS
    jae multiply_by_halves
; )@@

; The same, by long multiplication.
multiply_by_rows:
    push ebp
    push edx                    ; the rows that are left
    push ebx                    ; the limb of b for this row
    lea esi, [esi + ecx * LIMB]
    lea edi, [edi + ecx * LIMB]
    neg ecx
    push ecx
    mov ebx, [ebx]
    combine_multiple mov
    jmp .carry
.row:
    stop_if_interrupted
    add edi, LIMB
    pop ecx
    pop ebx
    add ebx, LIMB
    push ebx
    push ecx
    mov ebx, [ebx]
    combine_multiple add
.carry:
    mov [edi], ebp
    dec dword [esp + 8]
    jnz .row
    add esp, 12
    pop ebp
    ret

; @@(feature (not minify)
; Calls multiply_limbs with kept variables. The last is the spare memory.
%macro multiply_kept 6
    mov eax, kept(%6)
    call_on_limbs multiply_limbs, %1, %2, %3, %4, %5
%endmacro

; Writes the sum of a number's two halves, with its carry.
%macro add_halves 4
    call_on_limbs add_limbs, %1, %2, .half, %3, %4
    mov dword [edi], 0
    setc [edi]
%endmacro

; The same, by Karatsuba's method. b has no more limbs than a.
multiply_by_halves:
    open_frame
    keep .product, edi
    keep .spare, eax
    keep .a0, esi
    keep .b0, ebx
    keep .b_count, edx
    lea eax, [ecx + 1]
    shr eax, 1
    keep .half, eax
    sub ecx, eax
    keep .a1_count, ecx
    keep_address .a1, esi, eax
    keep_address .upper, kept(.product), eax    ; the product from B up
    add ecx, edx
    keep .upper_count, ecx
    sub edx, eax
    ja .cut_both

    ; b is too short to cut, so the product is a1 b B + a0 b.
    lea edi, [ecx * LIMB]
    add edi, kept(.spare)
    push edi
    multiply_kept .product, .a0, .half, .b0, .b_count, .spare
    pop eax
    call_on_limbs multiply_limbs, .spare, .a1, .a1_count, .b0, .b_count
    call_on_limbs add_limbs, .upper, .spare, .upper_count, .upper, .b_count
    leave
    ret

.cut_both:
    keep .b1_count, edx
    keep_address .b1, ebx, eax
    keep_address .high, kept(.upper), eax
    sub ecx, eax
    keep .high_count, ecx
    lea ecx, [eax + eax]
    keep .low_count, ecx

    ; The spare memory holds a0 + a1, b0 + b1 and the middle.
    inc eax
    keep .sum_count, eax
    keep_address .b_sum, kept(.spare), eax
    keep_address .middle, kept(.b_sum), eax
    add eax, eax
    keep_address .still_spare, kept(.middle), eax
    cmp eax, kept(.upper_count)
    jbe .fits
    mov eax, kept(.upper_count) ; the limbs that are left out end as 0
.fits:
    keep .middle_count, eax

    multiply_kept .product, .a0, .half, .b0, .half, .spare
    multiply_kept .high, .a1, .a1_count, .b1, .b1_count, .spare
    add_halves .spare, .a0, .a1, .a1_count
    add_halves .b_sum, .b0, .b1, .b1_count
    multiply_kept .middle, .spare, .sum_count, .b_sum, .sum_count, .still_spare
    call_on_limbs subtract_limbs, .middle, .middle, .middle_count, .product, .low_count
    call_on_limbs subtract_limbs, .middle, .middle, .middle_count, .high, .high_count
    call_on_limbs add_limbs, .upper, .upper, .upper_count, .middle, .middle_count
    leave
    ret
; )@@
%endif ; )@@
