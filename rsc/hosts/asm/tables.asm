; ======================================================================================================
; The program's own primitives, and the tables
; ======================================================================================================
; The compiler puts the text of each `define-primitive` here. Then every primitive has its label, and the
; interpreter's tables can list them.

OUR_PRIMITIVE_COUNT equ primitives_so_far ; @@(feature x86/nursery)@@
%define PAST_OUR_PRIMITIVES ; @@(feature (not unchecked))@@
; @@(primitives (gen "%assign next_primitive " index "\n" body)
; )@@

PRIMITIVE_COUNT equ primitives_so_far

; The addresses of the labels primitive_N, each with the argument after it.
%macro list_primitives 0-1
%assign this_primitive 0
%rep primitives_so_far
    dd primitive_%[this_primitive]%1
%assign this_primitive this_primitive + 1
%endrep
%endmacro

%ifdef COMPACT ; @@(feature minify
primitive_table:
    list_primitives
%endif ; )@@

%ifndef COMPACT ; @@(feature (not minify)
%macro tables_for 1
operations%1:
    dd call%1, set%1, get%1, const%1, if%1, halt%1, known%1
%assign cell 0
%rep NEAR_CELLS
    dd cell_%[cell]%1
%assign cell cell + 1
%endrep
primitives%1:
    list_primitives %1
%endmacro

    align 4
    tables_for _holding_0
    tables_for _holding_1
    tables_for _holding_2
%endif ; )@@

; Routines that a program's own primitives need.
; @@(location prims)@@
