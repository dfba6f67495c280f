; ======================================================================================================
; Checked primitives
; ======================================================================================================
; With Ribbit's primitives alone, a safe `car` takes several instructions. The library has such definitions, and each
; primitive here takes the place of the one with its name.

%macro give_unspecified 0
    mov eax, UNSPECIFIED
    give
%endmacro

; A checked primitive does the common case. In any other it jumps to its .slow, with the arguments as
; they came, and there the library's procedure of the same name, with /slow, takes its place.
; A second argument is a line that has another try first.
%macro slow_path 1-2+
.slow:
    %2
    leave_primitive
    push_value eax
%if %1 >= 2
    push_value edx
%endif
%if %1 >= 3
    push_value ecx
%endif
%ifdef SPECIALISED
    call_library slow_path_%[this_primitive]
%endif
%endmacro

%macro name_slow_paths 1-*
%assign this_primitive 0
%rep %0
%assign slow_path_%[this_primitive] %1
%assign this_primitive this_primitive + 1
%rotate 1
%endrep
%endmacro
name_slow_paths SLOW_PATHS

; @@(primitive (%cons a b)
    takes 2
    new_rib eax, eax, edx, PAIR
    give
; )@@

; @@(primitive (%pair? x)
    takes 1
    test al, 1
    jnz .known
    cmp dword [eax + TAG], PAIR
.known:
    give_if e
; )@@

; @@(primitive (%tagged? x tag)
    takes 2
    test al, 1
    jnz .known
    cmp [eax + TAG], edx
.known:
    give_if e
; )@@

; @@(primitive (%null? x)
    takes 1
    cmp eax, NIL
    give_if e
; )@@

; @@(primitive (%not x)
    takes 1
    cmp eax, FALSE
    give_if e
; )@@

; @@(primitive (%fixnum? x)
    takes 1
    test al, 1
    give_if nz
; )@@

; @@(primitive (%car pair) (use %car/slow)
    takes 1
    unless_tagged eax, PAIR, .slow
    mov eax, [eax + CAR]
    give
    slow_path 1
; )@@

; @@(primitive (%cdr pair) (use %cdr/slow)
    takes 1
    unless_tagged eax, PAIR, .slow
    mov eax, [eax + CDR]
    give
    slow_path 1
; )@@

; @@(primitive (%set-car! pair x) (use %set-car!/slow %unspecified)
    takes 2
    unless_tagged eax, PAIR, .slow
    store_value eax, CAR, edx
    give_unspecified
    slow_path 2
; )@@

; @@(primitive (%set-cdr! pair x) (use %set-cdr!/slow %unspecified)
    takes 2
    unless_tagged eax, PAIR, .slow
    store_value eax, CDR, edx
    give_unspecified
    slow_path 2
; )@@
