; ======================================================================================================
; Checked arithmetic
; ======================================================================================================
; Each primitive first tries its operands as two fixnums. The tag needs little work: if x and y are 2a + 1 and 2b + 1,
; their sum is x + y - 1, and they compare as a and b do.

; The argument is a line that does the primitive's work for two flonums. Only the fast interpreter has it.
%macro takes_two_fixnums 0-1+
    takes 2
    mov ebx, eax
    and ebx, edx
    test bl, 1
%ifdef QUICK_FLONUMS ; @@(feature (and flonum-ribs (not minify))
%if %0
    jnz .fixnums
    unless_tagged eax, FLONUM, .slow
    unless_tagged edx, FLONUM, .slow
    call unpack_2_flonums
    %1
.fixnums:
%endif
%endif ; )@@
    jz .slow
%endmacro

; The library's fixnums have one bit less than the machine's. Gives ebx if it is one of them.
%macro give_if_in_range 0
    mov ecx, ebx
    add ecx, ecx
    jo .slow
    mov eax, ebx
    give
%endmacro

%macro compare_numbers 2+
    takes_two_fixnums compare_flonums %2
    cmp eax, edx
    give_if %1
    slow_path 2
%endmacro

; @@(primitive (%+ x y) (use %+/slow)
    takes_two_fixnums flonum_arithmetic addsd
    lea ebx, [eax + edx - 1]
    give_if_in_range
    slow_path 2
; )@@

; @@(primitive (%- x y) (use %-/slow)
    takes_two_fixnums flonum_arithmetic subsd
    lea ebx, [eax + 1]
    sub ebx, edx
    give_if_in_range
    slow_path 2
; )@@

; @@(primitive (%* x y) (use %*/slow)
    takes_two_fixnums flonum_arithmetic mulsd
    lea ebx, [eax - 1]
    mov ecx, edx
    sar ecx, 1
    imul ebx, ecx
    jo .slow
    inc ebx
    give_if_in_range
    slow_path 2
; )@@

; @@(primitive (%quotient x y) (use %quotient/slow)
    takes_two_fixnums
    cmp edx, fixnum(0)
    je .slow
    cmp edx, fixnum(-1)
    jne .fits
    cmp eax, fixnum(-(1 << 29))
    je .slow
.fits:
    divide
    tag_integer eax
    give
    slow_path 2
; )@@

; @@(primitive (%remainder x y) (use %remainder/slow)
    takes_two_fixnums
    cmp edx, fixnum(0)
    je .slow
    divide
    lea eax, [edx + 1]
    give
    slow_path 2
; )@@

    compare_numbers e, cmpeqsd, xmm0, xmm1 ; @@(primitive (%= x y) (use %=/slow))@@
    compare_numbers l, cmpltsd, xmm0, xmm1 ; @@(primitive (%< x y) (use %</slow))@@
    compare_numbers g, cmpltsd, xmm1, xmm0 ; @@(primitive (%> x y) (use %>/slow))@@
    compare_numbers le, cmplesd, xmm0, xmm1 ; @@(primitive (%<= x y) (use %<=/slow))@@
    compare_numbers ge, cmplesd, xmm1, xmm0 ; @@(primitive (%>= x y) (use %>=/slow))@@
