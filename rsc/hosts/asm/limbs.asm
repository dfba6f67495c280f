%ifdef BIGNUMS ; @@(feature (and bignum native-bignums)
; ======================================================================================================
; Rows of limbs
; ======================================================================================================
; A large natural number is written in base 2^32, and each of its digits, a *limb*, is one word. The lowest comes
; first. The methods are those that children learn for base 10, and the processor's carry flag is their carry.
;
; These chapters know nothing of ribs. A number is an address and a count of limbs, which is at least 1. A routine takes
; one in esi and ecx, called a, and another in ebx and edx, called b. It writes its result at edi.

LIMB equ 4

%macro exchange_magnitudes 0
    xchg esi, ebx
    xchg ecx, edx
%endmacro

; Sets the flags as `cmp` would for unsigned words. If one number has more limbs, its highest is not 0. Overwrites eax.
compare_limbs:
    cmp ecx, edx
    jne .done
.limb:
    mov eax, [esi + ecx * LIMB - LIMB]
    cmp eax, [ebx + ecx * LIMB - LIMB]
    jne .found
    dec ecx
    jnz .limb
.found:
    mov ecx, edx
.done:
    ret

; The loops here point past the ends of their numbers, and count up to 0. `inc` leaves the carry flag as it is.
%macro combine_limbs 1
    lea esi, [esi + edx * LIMB]
    lea ebx, [ebx + edx * LIMB]
    lea edi, [edi + edx * LIMB]
    neg edx
    add ecx, edx
    clc
%%both:
    mov eax, [esi + edx * LIMB]
    %1 eax, [ebx + edx * LIMB]
    mov [edi + edx * LIMB], eax
    inc edx
    jnz %%both

    jecxz %%done
    lea esi, [esi + ecx * LIMB]
    lea edi, [edi + ecx * LIMB]
    not ecx
    inc ecx
%%rest:
    mov eax, [esi + ecx * LIMB]
    %1 eax, 0
    mov [edi + ecx * LIMB], eax
    inc ecx
    jnz %%rest
%%done:
    ret
%endmacro

; These write a + b or a - b, in as many limbs as a has, perhaps over either. b has no more limbs than a.
; They leave edi past the result, and the carry or the borrow in the carry flag. They overwrite all but ebp.
add_limbs:
    combine_limbs adc
subtract_limbs:
    combine_limbs sbb

; The inner loop of both multiplication and division. It multiplies a number by the limb in ebx, and does a `mov`, an
; `add` or a `sub` of that to another number. Takes their ends in esi and edi, and minus their count in ecx.
; Gives the limb that is carried out in ebp. Overwrites eax, ecx and edx.
%macro combine_multiple 1
    xor ebp, ebp
%%limb:
    mov eax, [esi + ecx * LIMB]
    mul ebx
%ifidn %1, add
    add eax, [edi + ecx * LIMB]
    adc edx, 0
%endif
%ifidn %1, sub
    sub [edi + ecx * LIMB], eax
    adc edx, 0
    sub [edi + ecx * LIMB], ebp
%else
    add eax, ebp
    mov [edi + ecx * LIMB], eax
%endif
    adc edx, 0
    mov ebp, edx
    inc ecx
    jnz %%limb
%endmacro

; The recursive methods need more variables than there are registers. `keep .name, register` pushes one, and
; kept(.name) is then its place. `leave` drops them all.
%macro open_frame 0
    push ebp
    mov ebp, esp
%assign frame_size 0
%endmacro

%macro keep 2
    push %2
%assign frame_size frame_size + 4
%1 equ -frame_size
%endmacro

%define kept(name) dword [ebp + name]

; Keeps the address that is so many limbs past another. Overwrites edi.
%macro keep_address 3
    imul edi, %3, LIMB
    add edi, %2
    keep %1, edi
%endmacro

; Calls a routine with kept variables: the place for the result, then a and its count, then b and its count.
%macro call_on_limbs 6
    mov edi, kept(%2)
    mov esi, kept(%3)
    mov ecx, kept(%4)
    mov ebx, kept(%5)
    mov edx, kept(%6)
    call %1
%endmacro

; An operation on huge numbers can take minutes, so it looks out for Ctrl-C.
%macro stop_if_interrupted 0
%ifdef INTERRUPTED ; @@(feature %interrupted
    cmp byte [was_interrupted], 0
    je %%go_on
    mov edi, [integer_result]
    jmp interrupted
%%go_on:
%endif ; )@@
%endmacro
%endif ; )@@
