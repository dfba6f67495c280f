// The Ribbit virtual machine, for the Hack computer's flat board.
//
// You have built the Hack CPU, and written a translator for a stack machine. This is another small virtual
// machine, but it is an interpreter: the Scheme program stays a data structure, and this code walks it.
//
// Everything that it touches is a *rib*: three words in a row. A pair is a rib, the stack is a list of
// ribs, and a program is a graph of instruction ribs. Here is the code for (car x):
//
//     [ local , 0 , o ] --> [ car , 0 , o ] --> ...
//       |       |   '-- field 2: the next instruction
//       |       '------ field 1: the operand, here the place of x on the stack
//       '-------------- field 0: the address of the Hack code that does the work, its *handler*
//
// Each handler does its work and then jumps to the handler of the next rib. There is no central loop.
// Whatever can be written in Scheme is: the reader, eval, bignums and even the console are in rsc/lib.
//
// How to read it:
//
//   - The chapters below are in reading order. The first two give the vocabulary for all the others.
//   - The instructions are the book's. The directives that start with a dot are our assembler's, and
//     docs/assembly.md has them. A word such as `load` or `goto` is a macro from macros.asm.
//   - A *register* is a named word of RAM. Each routine says which ones it takes, gives and overwrites.
//     The CPU's own A and D are always overwritten, and so is PC by going on to the next instruction.
//   - A comment with two at-signs is an annotation for the compiler. It copies this source, drops the
//     primitives and features that the program does not use, and puts the program's ribs at the end.
//   - classic/vm.asm builds these same chapters for the course's own computer. At a first reading, pass over
//     what stands under `.if CLASSIC`.

.board flat
.const CLASSIC = 0

.include "memory.asm"
.include "macros.asm"
.include "dispatch.asm"
.include "boot.asm"
.include "steps.asm"
.include "branches.asm"
.include "calls.asm"
.include "closures.asm"
.include "unpack.asm"
.include "slow-paths.asm"

.include "continuations.asm"
.include "ribs.asm"
.include "sequences.asm"
.include "arithmetic.asm"
.include "multiply.asm"
.include "bits.asm"
.include "flonums.asm"
.include "words.asm"

// The program's own primitives and features.
// @@(primitives (gen "(primitive." index ")\n" body "\n    goto next")
// )@@
// @@(location routines)@@

.include "room.asm"
.include "mark.asm"
.include "compact.asm"
.include "constants.asm"

// @@(replace "// PROGRAM" (program)
// PROGRAM
// )@@

// These are reached only by jumps, so they need not lie below HEAP. See flonums.asm.
.include "flonum-digits.asm"
.include "flonum-rounding.asm"
.include "flonum-arithmetic.asm"
