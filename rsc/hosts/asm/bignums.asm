%ifdef BIGNUMS ; @@(feature (and bignum native-bignums) (use arrays)
; ======================================================================================================
; Bignums
; ======================================================================================================
; An integer that is not a fixnum is [magnitude, 1 or -1, BIGNUM]. The magnitude is an array of bytes, which this chapter
; reads as digits in base 2^32, called *limbs*. The lowest comes first, and the highest is not 0. Here is -(2^32 + 5):
;
;     [ o , -1 , BIGNUM ]
;       '-> | BYTES | 2 words | ARRAY | 5 | 1 |
;
; In a literal the magnitude starts as a list. The primitives leave that to the library, which converts it.
;
; An operation first describes its two operands, so that a fixnum looks like a bignum of one limb. It works out the
; result's limbs in the free part of the heap, with the routines of the last three chapters, and only then learns
; whether they make a fixnum or need a header and a rib. This chapter sees to signs and memory.

BIGNUM equ fixnum(10)

; The description of an operand. There are two: left_integer and right_integer.
INTEGER_LIMBS equ 0             ; their address
INTEGER_COUNT equ 4             ; at least 1
INTEGER_SIGN equ 8              ; -1 if it is negative, and else 0
INTEGER_OWN_LIMB equ 12         ; a fixnum's magnitude
INTEGER_SIZE equ 16

; A product or a quotient takes at most this many limbs, working space included, for each limb of its operands.
LIMBS_TO_WORK_IN equ 6

; Fills in the description from the value in the register, or jumps to .refuse. Overwrites ebx and ecx.
%macro describe_integer 2
    test %2, 1
    jz %%rib
    mov ebx, %2
    sar ebx, 1
    mov ecx, ebx
    sar ecx, 31
    xor ebx, ecx
    sub ebx, ecx
    mov [%1 + INTEGER_OWN_LIMB], ebx
    mov ebx, %1 + INTEGER_OWN_LIMB
    mov dword [%1 + INTEGER_COUNT], 1
    jmp %%done
%%rib:
    cmp dword [%2 + TAG], BIGNUM
    jne .refuse
    mov ebx, [%2 + FIELD0]
    test bl, 1
    jnz .refuse
    cmp dword [ebx + ARRAY_KIND], BYTES
    jne .refuse
    mov ecx, [ebx + ARRAY_WORDS]
    shr ecx, 1
    mov [%1 + INTEGER_COUNT], ecx
    add ebx, ELEMENTS
    mov ecx, [%2 + FIELD1]
    sar ecx, 31
%%done:
    mov [%1 + INTEGER_LIMBS], ebx
    mov [%1 + INTEGER_SIGN], ecx
%endmacro

; Takes two values in eax and edx. If both are integers, describes them and sets the zero flag. Overwrites ebx and ecx.
describe_integers:
    describe_integer left_integer, eax
    describe_integer right_integer, edx
    xor ecx, ecx
.refuse:
    ret

; Starts an operation, with room for so many limbs for each one of its operands. Then edi is where the result's limbs
; go, and esi and ebp are free. The result's headers come out of the heap's margin.
%macro begin_integer 1
    mov ebx, [left_integer + INTEGER_COUNT]
    add ebx, [right_integer + INTEGER_COUNT]
    imul ebx, %1 * LIMB
    mov ecx, [space_limit]
    sub ecx, edi
    jb %%collect
    cmp ebx, ecx
    jb %%room
%%collect:
    mov ecx, eax
    call make_room
    call describe_integers      ; they have moved
%%room:
    push esi
    push ebp
    mov [integer_result], edi
    add edi, ELEMENTS
%endmacro

; Ends an operation. Takes the number of the result's limbs in ecx, and its sign in edx. Gives the integer in eax.
end_integer:
    pop ebp
    pop esi
    mov edi, [integer_result]
.trim:
    mov eax, [edi + ELEMENTS + ecx * LIMB - LIMB]
    dec ecx
    jz .one_limb
    test eax, eax
    jz .trim
.bignum:
    lea ebx, [ecx + ecx + fixnum(1)]
    new_rib eax, BYTES, ebx, ARRAY
    lea edi, [edi + ecx * LIMB + LIMB]
    lea edx, [fixnum(1) + 4 * edx]
    new_rib eax, eax, edx, BIGNUM
    ret

.one_limb:
    mov ebx, 1 << 29
    sub ebx, edx                ; there is one more negative fixnum
    cmp eax, ebx
    jae .bignum
    xor eax, edx
    sub eax, edx
    tag_integer eax
    ret

; Loads the operands' limbs as the routines on limbs take them: the left in esi and ecx, and the right in ebx and edx.
%macro load_magnitudes 0
    mov esi, [left_integer + INTEGER_LIMBS]
    mov ecx, [left_integer + INTEGER_COUNT]
    mov ebx, [right_integer + INTEGER_LIMBS]
    mov edx, [right_integer + INTEGER_COUNT]
%endmacro

%macro sign_of_product 1
    mov %1, [left_integer + INTEGER_SIGN]
    xor %1, [right_integer + INTEGER_SIGN]
%endmacro

; Takes two described integers, and sets the flags as `cmp` would for signed words. Overwrites eax, ebx, ecx and edx.
compare_integers:
    mov eax, [left_integer + INTEGER_SIGN]
    cmp eax, [right_integer + INTEGER_SIGN]
    jne .done
    push esi
    load_magnitudes
    test eax, eax
    jz .positive
    exchange_magnitudes
.positive:
    call compare_limbs
    pop esi
    seta al
    setb ah
    cmp al, ah
.done:
    ret

; The routines below take two integers in eax and edx, already described, and give the result in eax.
; They overwrite ebx, ecx and edx, and may collect.

subtract_integers:
    begin_integer 1
    not dword [right_integer + INTEGER_SIGN]
    jmp add_integers.begun

add_integers:
    begin_integer 1
.begun:
    ; The larger magnitude goes first, and gives the result its sign.
    load_magnitudes
    mov ebp, [left_integer + INTEGER_SIGN]
    call compare_limbs
    jae .ordered
    exchange_magnitudes
    mov ebp, [right_integer + INTEGER_SIGN]
.ordered:
    push ecx
    sign_of_product eax
    jz .same_sign
    call subtract_limbs
    jmp .done
.same_sign:
    call add_limbs
.done:
    setc al
    movzx eax, al
    mov [edi], eax
    pop ecx
    add ecx, eax
    mov edx, ebp
    jmp end_integer

; Moves the limbs in the two registers past their low zeros, and puts a zero in the product for each. This makes it
; quick to shift, which is to multiply by a power of two.
%macro skip_low_zeros 2
    jmp %%test
%%zero:
    stosd
    add %1, LIMB
    dec %2
%%test:
    mov eax, [%1]
    test eax, eax
    jnz %%done
    cmp %2, 1
    jne %%zero
%%done:
%endmacro

multiply_integers:
    begin_integer LIMBS_TO_WORK_IN
    load_magnitudes
    lea ebp, [ecx + edx]
    skip_low_zeros esi, ecx
    skip_low_zeros ebx, edx
    lea eax, [edi + ebp * LIMB]
    call multiply_limbs
    mov ecx, ebp
    sign_of_product edx
    jmp end_integer

; For the rest, the right one is not 0. The division needs room for its quotient and for a copy of the dividend, which
; turns into the remainder. The one that is wanted goes first.

quotient_of_integers:
    mov ecx, [left_integer + INTEGER_COUNT]
    cmp ecx, [right_integer + INTEGER_COUNT]
    jae .divide
    load_small eax, fixnum(0)
    ret
.divide:
    begin_integer LIMBS_TO_WORK_IN
    mov ebp, [left_integer + INTEGER_COUNT]
    lea esi, [edi + ebp * LIMB]
    call divide_magnitudes
    sub ebp, [right_integer + INTEGER_COUNT]
    lea ecx, [ebp + 1]
    sign_of_product edx
    jmp end_integer

remainder_of_integers:
    mov ecx, [left_integer + INTEGER_COUNT]
    cmp ecx, [right_integer + INTEGER_COUNT]
    jae .divide
    ret
.divide:
    begin_integer LIMBS_TO_WORK_IN
    mov ebp, [left_integer + INTEGER_COUNT]
    mov esi, edi
    lea edi, [esi + ebp * LIMB + LIMB]
    call divide_magnitudes
    mov ecx, [right_integer + INTEGER_COUNT]
    mov edx, [left_integer + INTEGER_SIGN]
    jmp end_integer

; @@(feature %modulo
modulo_of_integers:
    push_value edx
    call remainder_of_integers
    pop_value edx
    cmp eax, fixnum(0)
    je .done
    call describe_integers
    sign_of_product ecx
    jnz add_integers
.done:
    ret
; )@@

; Takes the number of the dividend's limbs in ebp, the place for the quotient in edi, and that for the remainder in
; esi. Overwrites every register but ebp.
divide_magnitudes:
    ; With a zero on top, the dividend's upper limbs are below the divisor, as divide_limbs needs.
    mov ebx, [left_integer + INTEGER_LIMBS]
    mov ecx, ebp
    xor eax, eax
.copy:
    mov [esi + ecx * LIMB], eax
    mov eax, [ebx + ecx * LIMB - LIMB]
    dec ecx
    jnz .copy
    mov [esi], eax

    mov ebx, [right_integer + INTEGER_LIMBS]
    mov edx, [right_integer + INTEGER_COUNT]
    lea ecx, [ebp + 1]
    sub ecx, edx

    ; Where the divisor's low limbs are 0, the dividend's are already those of the remainder.
    jmp .test
.zero:
    add ebx, LIMB
    add esi, LIMB
    dec edx
.test:
    cmp dword [ebx], 0
    je .zero

    mov eax, [integer_result]
    lea eax, [eax + ELEMENTS + 2 * ebp * LIMB + LIMB]
    jmp divide_limbs
%endif ; )@@

; @@(primitive (%bignum-bits n)
    takes 1
    mov eax, [eax + FIELD0]
    mov ecx, [eax + FIELD1]
    shr ecx, 1
    bsr eax, [eax + RIB + ecx * 4 - 4]
    shl ecx, 5
    lea eax, [eax + ecx - 31]
    tag_integer eax
    give
; )@@
