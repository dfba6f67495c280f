; ======================================================================================================
; Strings and vectors
; ======================================================================================================
; A string or a vector is [contents, length, STRING or VECTOR]. Its contents are a list of the elements, as on every
; Ribbit VM, or else an array. Where there are arrays, these primitives leave a list to the library,
; which makes an array of it.

; Jumps to .slow unless eax has the tag and edx is one of its indices. Leaves its contents in ebx.
%macro find_contents 1
    unless_tagged eax, %1, .slow
    test dl, 1
    jz .slow
    cmp edx, [eax + FIELD1]
    jae .slow
    mov ebx, [eax + FIELD0]
%endmacro

; Leaves in ebx the pair that holds element edx of eax, which must have the tag.
%macro find_element 1
    find_contents %1
    list_tail ebx, edx
%endmacro

%ifndef ARRAYS ; @@(feature (not arrays)
%macro get_element 1
    find_element %1
    mov eax, [ebx + CAR]
%endmacro

%macro set_element 1
    find_element %1
    store_value ebx, CAR, ecx
%endmacro
%endif ; )@@

%ifdef ARRAYS ; @@(feature arrays
; A vector must have values. A string has bytes, or values if it may hold Unicode.
%macro find_array 1
    find_contents %1
%if %1 == VECTOR
    cmp dword [ebx + ARRAY_KIND], VALUES
%else
    cmp dword [ebx + TAG], ARRAY
%endif
    jne .slow
%endmacro

%macro get_element 1
    find_array %1
%if %1 == VECTOR
    mov eax, [ebx + ELEMENTS + edx * 2 - 2]
%else
    load_element eax, ebx, edx
%endif
%endmacro

%macro set_element 1
    find_array %1
%if %1 == VECTOR
    store_value ebx, ELEMENTS + edx * 2 - 2, ecx
%else
    store_element ebx
%endif
%endmacro
%endif ; )@@

; @@(primitive (%vector-ref vector i) (use %vector-ref/slow)
    takes 2
    get_element VECTOR
    give
    slow_path 2
; )@@

; @@(primitive (%vector-set! vector i x) (use %vector-set!/slow %unspecified)
    takes 3
    set_element VECTOR
    give_unspecified
    slow_path 3
; )@@

; @@(primitive (%string-code string i) (use %string-code/slow)
    takes 2
    get_element STRING
    give
    slow_path 2
; )@@

; @@(primitive (%string-code-set! string i code) (use %string-code-set!/slow %unspecified)
    takes 3
    set_element STRING
    give_unspecified
    slow_path 3
; )@@

%ifdef ARRAYS
; @@(primitive (%decimal-string n bytes?) (use arrays)
    ; n is a fixnum, and not negative. Its digits come out lowest first, and wait on the processor's stack.
    takes 2
    mov ecx, edx
    shr eax, 1
    mov ebx, esp
.digit:
    xor edx, edx
    push 10
    div dword [esp]
    lea edx, [edx + edx + fixnum('0')]
    mov [esp], edx
    test eax, eax
    jnz .digit
    sub ebx, esp
    shr ebx, 1
    lea edx, [ebx + 1]

    mov eax, edx
    call allocate_array
    new_rib eax, ebx, edx, STRING
    load_small edx, fixnum(0)
.store:
    pop ecx
    push edx
    store_element ebx
    pop edx
    add edx, 2
    cmp edx, [eax + FIELD1]
    jb .store
    give
; )@@
%endif
