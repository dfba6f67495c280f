; A Ribbit virtual machine for i386 Linux. It needs nothing but the kernel.
;
;     nasm -f bin -o rvm rvm.asm && chmod +x rvm && ./rvm
;
; Everything that it touches is a *rib*: three words in a row. A pair is a rib, the stack is a list of ribs, and a
; program is a graph of instruction ribs, which an interpreter walks. Whatever can be written in Scheme is.
;
; How to read it:
;
;   - The chapters are in the order in which they lie in memory. data.asm gives the vocabulary for all the others.
;   - Each routine says which registers it takes, gives and overwrites. The flags are always overwritten.
;   - A comment with two at-signs is an annotation for the compiler. It joins the chapters into one source, drops the
;     primitives and features that the program does not use, and puts the program in.

bits 32

; @@(feature (not ##rib)
; nasm looks for a file in the folder that it was started in, and the chapters are in this one.
%substr FOLDER __FILE__ 1, -8   ; all but "rvm.asm"
%macro include 1
%strcat CHAPTER FOLDER, %1
%include CHAPTER
%endmacro
; )@@

include "settings.asm"
include "data.asm"
include "executable.asm"
include "decode-packed.asm"
include "decode.asm"
include "boot.asm"

include "compact-interpreter.asm"
include "fast-interpreter.asm"
include "calls.asm"
include "faults.asm"

include "primitives.asm"
include "system.asm"
include "checked.asm"
include "lists.asm"
include "arrays.asm"
include "sequences.asm"
include "hashes.asm"

include "flonums.asm"
include "limbs.asm"
include "multiply.asm"
include "divide.asm"
include "bignums.asm"
include "arithmetic.asm"
include "tables.asm"

include "streams.asm"
include "buffers.asm"
include "files.asm"
include "collector.asm"
include "nursery.asm"
include "memory.asm"
