; ======================================================================================================
; Settings
; ======================================================================================================
; The compiler turns the `%if 0` below into `%if 1`, and keeps the lines that the program needs. As the source
; stands they are all off. The VM then prints a greeting, and can run any output of `rsc -t rvm`.

; @@(feature (and) (use prim-no-arity bound-primitives %not-a-procedure %wrong-argument-count))@@
; @@(feature bound-primitives (use known-procedures))@@
; @@(feature (and) (use %unbound-variable %out-of-memory))@@
; @@(feature eval (use %interrupted))@@
; @@(feature (or arrays (not unchecked)) (use x86/nursery))@@
%if 0 ; @@(replace 0 1)@@
%define SPECIALISED
%define COMPACT ; @@(feature minify)@@
%define UNCHECKED_TRANSFERS ; @@(feature (and minify unchecked))@@
%define BUFFERED ; @@(feature (not unchecked))@@
%define NURSERY ; @@(feature x86/nursery)@@
%define ARRAYS ; @@(feature arrays)@@
%define BIGNUMS ; @@(feature (and bignum native-bignums))@@
%define COUNTED_CALLS ; @@(feature arity-check)@@
%define REST_PARAMETERS ; @@(feature rest-param)@@
%define UNCOUNTED_PRIMITIVES ; @@(feature (or prim-no-arity (not arity-check)))@@
%define BOUND_PRIMITIVES ; @@(feature bound-primitives)@@
%define PACKED ; @@(feature encoding/packed)@@
%define OPTIMAL ; @@(feature encoding/optimal)@@
%define COLLECT_ALWAYS ; @@(feature debug-gc)@@
%define APPENDED_INPUT ; @@(feature appended-input/bytes)@@
%define SKIP ; @@(feature encoding/skip)@@
%define LZSS ; @@(feature compression/lzss/2b)@@
%define FLONUMS ; @@(feature flonum-ribs)@@

; The numbers of the symbols that hold the library's procedures for faults.
; @@(feature %not-a-procedure
%define NOT_A_PROCEDURE 0 ; @@(replace 0 %not-a-procedure)@@
; )@@
; @@(feature (and %wrong-argument-count arity-check)
%define WRONG_ARGUMENT_COUNT 0 ; @@(replace 0 %wrong-argument-count)@@
; )@@
; @@(feature %unbound-variable
%define UNBOUND_VARIABLE 0 ; @@(replace 0 %unbound-variable)@@
; )@@
; @@(feature %out-of-memory
%define OUT_OF_MEMORY 0 ; @@(replace 0 %out-of-memory)@@
; )@@
; @@(feature %interrupted
%define INTERRUPTED 0 ; @@(replace 0 %interrupted)@@
; )@@
; @@(feature (and known-procedures (not encoding/packed))
%define KNOWN_PROCEDURES_END 0 ; @@(replace 0 known-procedures-end)@@
; )@@
%endif

%ifndef BUFFERED ; @@(feature (and unchecked (not minify))
%define LINE_BUFFER
%endif ; )@@

%define UNSPECIFIED FALSE
; @@(feature %unspecified
%define UNSPECIFIED symbol_value(0) ; @@(replace 0 %unspecified)@@
; )@@
%define SLOW_PATHS 0 ; @@(replace 0 (list->host slow-paths "" "," ""))@@

MINIMUM_SPACE equ 1 << 20       ; bytes allocated between two collections, at least
%define HEAP_MEBIBYTES 1024
; @@(feature heap-limit
%define HEAP_MEBIBYTES 1024 ; @@(replace 1024 heap-limit)@@
; )@@
; Live data takes its own room, as much again before the next collection, and then a copy.
%if HEAP_MEBIBYTES < 1024
MOST_LIVE equ (HEAP_MEBIBYTES << 20) / 3
%else
MOST_LIVE equ (1024 << 20) / 3  ; with more, the room that the collector asks for could pass 32 bits
%endif
