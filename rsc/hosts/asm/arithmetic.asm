; ======================================================================================================
; Checked arithmetic
; ======================================================================================================
; Each primitive first tries its operands as two fixnums. The tag needs little work: if x and y are 2a + 1 and 2b + 1,
; their sum is x + y - 1, and they compare as a and b do. Then it tries a flonum with a flonum or a fixnum, and then
; two integers of any size. Any other mixture, a fraction or a mistake goes to the library.

; The argument is a line that does the primitive's work for two flonums.
%macro takes_two_fixnums 0-1+
    takes 2
    mov ebx, eax
    and ebx, edx
    test bl, 1
%ifdef FLONUMS ; @@(feature flonum-ribs
%if %0
    jnz .fixnums
    call unpack_2_numbers
    jne .slow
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

; The argument is a line that does the primitive's work for two integers of any size.
%macro try_bignums 1+
%ifdef BIGNUMS ; @@(feature (and bignum native-bignums)
    call describe_integers
    jne %%refused
    %1
%%refused:
%endif ; )@@
%endmacro

%macro give_from 1
    call %1
    give
%endmacro

%macro divide_if_allowed 1
    cmp edx, fixnum(0)
    je %%by_zero
    give_from %1
%%by_zero:
%endmacro

%macro give_if_integers 1
    call compare_integers
    give_if %1
%endmacro

%macro compare_numbers 2+
    takes_two_fixnums compare_flonums %2
    cmp eax, edx
    give_if %1
    slow_path 2, try_bignums give_if_integers %1
%endmacro

; @@(primitive (%+ x y) (use %+/slow)
    takes_two_fixnums flonum_sum addsd
    lea ebx, [eax + edx - 1]
    give_if_in_range
    slow_path 2, try_bignums give_from add_integers
; )@@

; @@(primitive (%- x y) (use %-/slow)
    takes_two_fixnums flonum_sum subsd
    lea ebx, [eax + 1]
    sub ebx, edx
    give_if_in_range
    slow_path 2, try_bignums give_from subtract_integers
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
    slow_path 2, try_bignums give_from multiply_integers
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
    slow_path 2, try_bignums divide_if_allowed quotient_of_integers
; )@@

; @@(primitive (%remainder x y) (use %remainder/slow)
    takes_two_fixnums
    cmp edx, fixnum(0)
    je .slow
    divide
    lea eax, [edx + 1]
    give
    slow_path 2, try_bignums divide_if_allowed remainder_of_integers
; )@@

; @@(primitive (%modulo x y) (use %modulo/slow)
    takes_two_fixnums
    cmp edx, fixnum(0)
    je .slow
    divide
    lea eax, [edx + 1]
    test edx, edx
    jz .done
    xor edx, ecx
    jns .done
    add eax, ecx                ; the remainder had the other sign than the divisor
.done:
    give
    slow_path 2, try_bignums divide_if_allowed modulo_of_integers
; )@@

    compare_numbers e, cmpeqsd, xmm0, xmm1 ; @@(primitive (%= x y) (use %=/slow))@@
    compare_numbers l, cmpltsd, xmm0, xmm1 ; @@(primitive (%< x y) (use %</slow))@@
    compare_numbers g, cmpltsd, xmm1, xmm0 ; @@(primitive (%> x y) (use %>/slow))@@
    compare_numbers le, cmplesd, xmm0, xmm1 ; @@(primitive (%<= x y) (use %<=/slow))@@
    compare_numbers ge, cmplesd, xmm1, xmm0 ; @@(primitive (%>= x y) (use %>=/slow))@@

; Bits. The tag comes through `and` and `or` as it is, and `xor` clears it.

%macro combine_bits 1
    %1 eax, edx
    or al, 1
    give
%endmacro

; @@(primitive (%fixnum-and x y)
    takes 2
    combine_bits and
; )@@

; @@(primitive (%fixnum-ior x y)
    takes 2
    combine_bits or
; )@@

; @@(primitive (%fixnum-xor x y)
    takes 2
    combine_bits xor
; )@@

; @@(primitive (%arithmetic-shift n count) (use %arithmetic-shift/slow)
    takes_two_fixnums
    mov ecx, edx
    sar ecx, 1
    js .right
    cmp ecx, 31
    ja .slow
    lea ebx, [eax - 1]
    sal ebx, cl
    push ebx
    sar ebx, cl
    inc ebx
    cmp ebx, eax
    pop ebx
    jne .slow                   ; bits fell out
    inc ebx
    give_if_in_range
.right:
    neg ecx
    cmp ecx, 31
    jbe .shift
    mov cl, 31
.shift:
    sar eax, cl
    or al, 1
    give
    slow_path 2
; )@@
