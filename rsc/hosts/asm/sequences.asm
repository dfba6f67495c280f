; ======================================================================================================
; Strings and vectors
; ======================================================================================================
; A string or a vector is [list of its elements, length, STRING or VECTOR].

; Leaves in ebx the pair that holds element edx of eax, which must have the tag.
%macro find_element 1
    unless_tagged eax, %1, .slow
    test dl, 1
    jz .slow
    cmp edx, [eax + FIELD1]
    jae .slow
    mov ebx, [eax + FIELD0]
    list_tail ebx, edx
%endmacro

; @@(primitive (%vector-ref vector i) (use %vector-ref/slow)
    takes 2
    find_element VECTOR
    mov eax, [ebx + CAR]
    give
    slow_path 2
; )@@

; @@(primitive (%vector-set! vector i x) (use %vector-set!/slow %unspecified)
    takes 3
    find_element VECTOR
    mov [ebx + CAR], ecx
    give_unspecified
    slow_path 3
; )@@

; @@(primitive (%string-code string i) (use %string-code/slow)
    takes 2
    find_element STRING
    mov eax, [ebx + CAR]
    give
    slow_path 2
; )@@

; @@(primitive (%string-code-set! string i code) (use %string-code-set!/slow %unspecified)
    takes 3
    find_element STRING
    mov [ebx + CAR], ecx
    give_unspecified
    slow_path 3
; )@@
