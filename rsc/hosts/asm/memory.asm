; ======================================================================================================
; Memory
; ======================================================================================================
; First comes what is in the executable: the program and the fixed ribs. The memory after that starts as zeros.

%ifndef PACKED ; @@(feature (not encoding/packed)
%ifdef OPTIMAL ; @@(feature encoding/optimal
range_sizes:
    dw 0 ; @@(replace 0 (list->host encoding/optimal/start "" "," ""))@@
%endif ; )@@

%ifndef OPTIMAL ; @@(feature (not encoding/optimal)
%ifdef SKIP
range_sizes: dw 20, 1, 2, 20, 1, 2, 1, 2, 10, 1, 2, 11, 1, 2, 4, 1, 9, 1, 1
%else
range_sizes: dw 20, 1, 2, 30, 1, 2, 1, 2, 10, 1, 2, 11, 1, 2, 4, 1, 0, 0, 1
%endif
range_kinds:
    db KIND_JUMP + IS_SYMBOL, KIND_JUMP + IS_LONG, KIND_JUMP + IS_SYMBOL + IS_LONG
    db KIND_CALL + IS_SYMBOL, KIND_CALL + IS_LONG, KIND_CALL + IS_SYMBOL + IS_LONG
    db KIND_SET + IS_LONG, KIND_SET + IS_SYMBOL + IS_LONG
    db KIND_GET, KIND_GET + IS_LONG, KIND_GET + IS_SYMBOL + IS_LONG
    db KIND_CONST, KIND_CONST + IS_LONG, KIND_CONST + IS_SYMBOL + IS_LONG
    db KIND_PROCEDURE, KIND_PROCEDURE + IS_LONG, KIND_SKIP, KIND_SKIP + IS_LONG, KIND_IF
%endif ; )@@
%endif ; )@@

%define GREETING "(;'u?>vRB?>vRK?>vC?>vS;?>vS0?>vS)?>vS)?>vS0?>vRG?>vC?>vS,?>vS/?>vS;?>vC?>vS4?>vS6?>vS9?>vS-?>vC?>vS6?>vS3?>vS3?>vS,?>vR=!(:lkm!':lkv6y" ; @@(feature (not ##rib))@@
program:
    db GREETING ; @@(replace GREETING (encode-as-bytes "auto" "" "," ""))@@
program_end:

%ifdef APPENDED_INPUT ; @@(feature appended-input/bytes
input_position: dd input
input:
    db 0 ; @@(replace 0 (list->host appended-input/bytes "" "," ""))@@
input_end:
%endif ; )@@

%ifdef LZSS ; @@(feature compression/lzss/2b
%define PROGRAM_SIZE RIBN_SIZE
%endif ; )@@
%ifndef PROGRAM_SIZE
%define PROGRAM_SIZE (program_end - program)
%endif

; Room past space_limit. The fast interpreter checks only at calls and returns, so the whole program may run
; between two checks. And a primitive may make a list of the environment, which can have two million bytes.
%define TEXT_BYTES 0
%define TEXT_BYTES (2 << 20) ; @@(feature x86/strings)@@
%define NURSERY_ROOM 0
%ifdef NURSERY ; @@(feature x86/nursery
%define NURSERY_ROOM (SURVIVOR_ROOM + 3 * NURSERY_SIZE)         ; `apply` may spread and gather all of it too
%endif ; )@@
MARGIN equ 2 * MINIMUM_SPACE + NURSERY_ROOM + (2 * PROGRAM_SIZE + TEXT_BYTES) * RIB

    align 4, db 0               ; an odd address would be an integer

heap_start: dd 0
heap_end: dd 0
space_start: dd 0
space_limit: dd 0
static_end: dd 0
process_stack: dd 0 ; @@(feature (or arrays %command-line %environment-variables))@@
was_interrupted: dd 0 ; @@(feature %interrupted)@@

; From here up to static_end, every word is a value.
roots:
saved_instruction: dd 0
saved_stack: dd 0
LAST_CONTINUATION: dd fixnum(0), fixnum(0), HALT
HALT: dd OP_HALT, fixnum(0), JUMP
FALSE: dd fixnum(0), fixnum(0), SPECIAL
TRUE: dd fixnum(0), fixnum(0), SPECIAL
NIL: dd fixnum(0), fixnum(0), SPECIAL
UNBOUND: dd fixnum(0), fixnum(0), SPECIAL
    dd $, fixnum(0), SPECIAL ; the unspecified value, in a cell of its own @@(feature encoding/packed)@@
file_end:

    absolute file_end
%ifdef PACKED ; @@(feature encoding/packed
symbols equ FALSE
table_room:
%endif ; )@@
%ifndef PACKED ; @@(feature (not encoding/packed)
    resb 4096                   ; a store near running code would slow the processor down
symbols:
%endif ; )@@
    resb (4 * PROGRAM_SIZE + 256) * RIB
expanded_ribn: resb PROGRAM_SIZE ; @@(feature compression/lzss/2b)@@

%ifdef LINE_BUFFER ; @@(feature (and unchecked (not minify))
BUFFER_SIZE equ 4096
buffered_descriptor: resd 1
buffered_count: resd 1
unreported_failure: resd 1
output_buffer: resb BUFFER_SIZE
%endif ; )@@

%ifdef NURSERY ; @@(feature x86/nursery
    alignb 4
nursery_start: resd 1
old_end: resd 1
old_limit: resd 1
remembered: resd 1
area_end: resd 1
room_wanted: resd 1
%endif ; )@@

%ifdef ARRAYS ; @@(feature %identity-hash
hash_slots: resd 1
hash_capacity: resd 1
hash_count: resd 1
hashes_made: resd 1
%endif ; )@@

%ifdef BIGNUMS ; @@(feature (and bignum native-bignums)
left_integer: resb INTEGER_SIZE
right_integer: resb INTEGER_SIZE
integer_result: resd 1
%endif ; )@@

%ifdef BUFFERED ; @@(feature (not unchecked)
    alignb 4
unreported_failure: resd 1      ; how many there are
output_waits: resd 1
output_owners: resd BUFFER_COUNT
output_counts: resd BUFFER_COUNT
output_failures: resd BUFFER_COUNT
output_by_lines: resb BUFFER_COUNT
input_owners: resd BUFFER_COUNT
input_positions: resd BUFFER_COUNT      ; counted from input_bytes, as the ends are
input_ends: resd BUFFER_COUNT
output_bytes: resb BUFFER_COUNT * BUFFER_SIZE
input_bytes: resb BUFFER_COUNT * BUFFER_SIZE
%endif ; )@@
memory_end:
