; @@(feature flonum-ribs
; ======================================================================================================
; Flonums
; ======================================================================================================
; A flonum is [sign and exponent, [high half of the fraction, low half, 0], FLONUM]. Arithmetic is SSE2's,
; which rounds once, to binary64. The x87 would round to its own longer format first.
FLONUM equ fixnum(31)
HALF_FRACTION_BITS equ 26

; Starts a primitive, with its arguments in xmm0 and xmm1.
%macro takes_flonums 1
    takes %1
    call unpack_%1_flonums
%endmacro

%macro give_flonum 0
    call pack_flonum
    give
%endmacro

%macro flonum_arithmetic 1
    %1 xmm0, xmm1
    give_flonum
%endmacro

; An exact 0 is not quite 0.0: it leaves the sign of -0.0 as it is. The library sees to that.
%macro flonum_sum 1
    cmp eax, fixnum(0)
    je .slow
    cmp edx, fixnum(0)
    je .slow
    flonum_arithmetic %1
%endmacro

; The comparison leaves all ones or all zeros, and zeros for a NaN.
%macro compare_flonums 3
    %1 %2, %3
    movd eax, %2
    test eax, eax
    give_if nz
%endmacro

; The functions are the x87's, whose 11 more bits absorb the error of a few steps. Its sine, cosine and
; tangent are far off near multiples of pi, so those are left to the library, and so are powers.
%macro to_x87 1
    movsd [edi], %1             ; the free part of the heap
    fld qword [edi]
%endmacro

%macro give_from_x87 0
    fstp qword [edi]
    movsd xmm0, [edi]
    give_flonum
%endmacro

; Pushes the root of (1 - x)(1 + x) on the x87's stack, for the x in xmm0.
%macro other_leg 0
    fld1
    to_x87 xmm0
    fsubp
    fld1
    to_x87 xmm0
    faddp
    fmulp
    fsqrt
%endmacro

; Puts the bits of the flonum in the second register into the first. Overwrites ebx and xmm2.
%macro unpack_flonum 2
    mov ebx, [%2 + FIELD1]
    movd %1, [%2 + FIELD0]
    psrlq %1, 1
%assign half FIELD0
%rep 2
    psllq %1, HALF_FRACTION_BITS
    movd xmm2, [ebx + half]
    psrlq xmm2, 1
    por %1, xmm2
%assign half FIELD1
%endrep
%endmacro

; Takes flonums in eax and edx, or only in eax, and gives them in xmm0 and xmm1. Overwrites ebx and xmm2.
unpack_2_flonums:
    unpack_flonum xmm1, edx
unpack_1_flonums:
    unpack_flonum xmm0, eax
    ret

; The same for any two values, of which either may also be a fixnum. Clears the zero flag if one is neither.
unpack_2_numbers:
    xchg eax, edx
    call .one
    xchg eax, edx
    jne .done
    movapd xmm1, xmm0
.one:
    test al, 1
    jnz .fixnum
    cmp dword [eax + TAG], FLONUM
    je unpack_1_flonums         ; which leaves the flags as they are
    ret
.fixnum:
    mov ebx, eax
    sar ebx, 1
    cvtsi2sd xmm0, ebx
    xor ebx, ebx
.done:
    ret

; Moves the low bits of xmm0 to the register, as a fixnum.
%macro shift_out 1
    movd %1, xmm0
    and %1, (1 << HALF_FRACTION_BITS) - 1
    tag_integer %1
    psrlq xmm0, HALF_FRACTION_BITS
%endmacro

; Takes a number in xmm0, and gives a new flonum in eax. Overwrites edx and xmm0.
pack_flonum:
    shift_out edx
    shift_out eax
    new_rib edx, eax, edx, PAIR
    shift_out eax
    new_rib eax, eax, edx, FLONUM
    ret
; )@@

; @@(primitive (%fl+ x y) (use flonum-ribs)
    takes_flonums 2
    flonum_arithmetic addsd
; )@@

; @@(primitive (%fl- x y) (use flonum-ribs)
    takes_flonums 2
    flonum_arithmetic subsd
; )@@

; @@(primitive (%fl* x y) (use flonum-ribs)
    takes_flonums 2
    flonum_arithmetic mulsd
; )@@

; @@(primitive (%fl/ x y) (use flonum-ribs)
    takes_flonums 2
    flonum_arithmetic divsd
; )@@

; @@(primitive (%fl< x y) (use flonum-ribs)
    takes_flonums 2
    compare_flonums cmpltsd, xmm0, xmm1
; )@@

; @@(primitive (%fl= x y) (use flonum-ribs)
    takes_flonums 2
    compare_flonums cmpeqsd, xmm0, xmm1
; )@@

; @@(primitive (%fixnum->flonum n) (use flonum-ribs)
    takes 1
    sar eax, 1
    cvtsi2sd xmm0, eax
    give_flonum
; )@@

; @@(primitive (%flonum->fixnum x) (use flonum-ribs)
    takes_flonums 1
    cvttsd2si eax, xmm0
    tag_integer eax
    give
; )@@

; @@(primitive (%fltruncate x) (use flonum-ribs)
X87_TO_NEAREST equ 0x037f
X87_TOWARDS_ZERO equ 0x0f7f
    takes_flonums 1
    to_x87 xmm0
    mov dword [edi], X87_TOWARDS_ZERO << 16 | X87_TO_NEAREST
    fldcw [edi + 2]
    frndint
    fldcw [edi]
    give_from_x87
; )@@

; @@(primitive (%flsqrt x) (use flonum-ribs)
    takes_flonums 1
    sqrtsd xmm0, xmm0
    give_flonum
; )@@

; @@(primitive (%flexp x) (use flonum-ribs)
EXP_LIMIT equ 1024              ; beyond it the result is 0 or infinite, and fprem might not finish
    takes_flonums 1
    mov eax, EXP_LIMIT
    cvtsi2sd xmm1, eax
    minsd xmm1, xmm0            ; a NaN on the right is kept
    neg eax
    cvtsi2sd xmm0, eax
    maxsd xmm0, xmm1
    to_x87 xmm0

    ; This is 2 to the power of x log2(e). f2xm1 takes the fraction of that, and fscale the whole part.
    fldl2e
    fmulp
    fld1
    fld st1
    fprem
    f2xm1
    faddp
    fscale
    fstp st1
    give_from_x87
; )@@

; @@(primitive (%fllog x) (use flonum-ribs)
    takes_flonums 1
    fldln2
    to_x87 xmm0
    fyl2x
    give_from_x87
; )@@

; @@(primitive (%flasin x) (use flonum-ribs)
    takes_flonums 1
    to_x87 xmm0
    other_leg
    fpatan
    give_from_x87
; )@@

; @@(primitive (%flacos x) (use flonum-ribs)
    takes_flonums 1
    other_leg
    to_x87 xmm0
    fpatan
    give_from_x87
; )@@

; @@(primitive (%flatan2 y x) (use flonum-ribs)
    takes_flonums 2
    to_x87 xmm0
    to_x87 xmm1
    fpatan
    give_from_x87
; )@@
