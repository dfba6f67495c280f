; ======================================================================================================
; Ribbit's primitives
; ======================================================================================================
; A primitive is a procedure that the VM carries out itself. These are the ones that every Ribbit VM has, and none of
; them checks its arguments. The compiler keeps those that the program calls, and numbers them in the order of the source.

%assign next_primitive 0
%assign primitives_so_far 0

; The last step of `takes`.
%macro begin_primitive 0
%assign this_primitive next_primitive
%assign next_primitive next_primitive + 1
%assign primitives_so_far primitives_so_far + 1
%ifdef PAST_OUR_PRIMITIVES ; @@(feature (not unchecked)
    flush_output                ; a program's own primitive may print with a system call
%endif ; )@@
%endmacro

; Gives #t if the flags meet the condition, and #f if not.
%macro give_if 1
    mov eax, TRUE
    j%+1 %%done
    mov eax, FALSE
%%done:
    give
%endmacro

; Divides the fixnum in eax by that in edx. Leaves the quotient in eax, and twice the remainder in edx.
%macro divide 0
    dec eax
    lea ecx, [edx - 1]
    cdq
    idiv ecx
%endmacro

; @@(primitive (##rib a b c)
    takes 3
    new_rib eax, eax, edx, ecx
    give
; )@@

%assign next_primitive 1        ; even if the program has a ##rib of its own

; @@(primitive (##id x)
    takes 1
    give
; )@@

; @@(primitive (##arg1 x y)
    ; Only y is taken: the cell below it may be a variable, which a copy could not stand for.
    takes 1
    cmp dword [esi + NEXT], JUMP
    je .return
    leave_primitive
    jmp go_on
.return:
    mov eax, [ebp + CAR]
    give
; )@@

; @@(primitive (##arg2 x y)
    takes 2
    xchg eax, edx
    give
; )@@

; @@(primitive (##close procedure)
    takes 1
    mov eax, [eax + FIELD0]
    new_rib eax, eax, ebp, PROCEDURE
    give
; )@@

; @@(primitive (##rib? x)
    takes 1
    test al, 1
    give_if z
; )@@

; @@(primitive (##field0 rib)
    takes 1
    mov eax, [eax + FIELD0]
    give
; )@@

; @@(primitive (##field1 rib)
    takes 1
    mov eax, [eax + FIELD1]
    give
; )@@

; @@(primitive (##field2 rib)
    takes 1
    mov eax, [eax + FIELD2]
    give
; )@@

; @@(primitive (##field0-set! rib x)
    takes 2
    xchg eax, edx
    store_value edx, FIELD0, eax
    give
; )@@

; @@(primitive (##field1-set! rib x)
    takes 2
    xchg eax, edx
    store_value edx, FIELD1, eax
    give
; )@@

; @@(primitive (##field2-set! rib x)
    takes 2
    xchg eax, edx
    store_value edx, FIELD2, eax
    give
; )@@

; @@(primitive (##eqv? x y)
    takes 2
    cmp eax, edx
    give_if e
; )@@

; @@(primitive (##< x y)
    takes 2
    cmp eax, edx
    give_if l
; )@@

; @@(primitive (##+ x y)
    takes 2
    add eax, edx
    dec eax
    give
; )@@

; @@(primitive (##- x y)
    takes 2
    sub eax, edx
    inc eax
    give
; )@@

; @@(primitive (##* x y)
    takes 2
    dec eax
    sar edx, 1
    imul edx
    inc eax
    give
; )@@

; @@(primitive (##quotient x y)
    takes 2
    divide
    tag_integer eax
    give
; )@@

; @@(primitive (##getchar) (use x86/read)
    takes 0
    load_small eax, fixnum(STDIN)
    call read_byte
    give
; )@@

; @@(primitive (##putchar code) (use x86/write)
    takes 1
    push eax
    load_small edx, fixnum(STDOUT)
    call write_byte
    pop eax
    give
; )@@

; @@(primitive (##exit status)
    takes 1
    sar eax, 1
    xchg eax, ebx
    jmp exit
; )@@

; @@(primitive (##apply procedure arguments)
    takes 2
    leave_primitive
    xchg eax, ebx
    load_small ecx, fixnum(0)
.spread:
    cmp edx, NIL
    je .spread_out
    mov eax, [edx + CAR]
    mov edx, [edx + CDR]
    push_value eax
    add ecx, 2
    jmp .spread
.spread_out:
%ifdef COUNTED_CALLS ; @@(feature arity-check
    push_value ecx
%endif ; )@@
    jmp call_value
; )@@
