// The Ribbit virtual machine, for the Hack computer's flat board.
//
// Everything that the VM touches is a rib: three words in a row. Data is ribs, the stack is a list of
// ribs, and a program is a graph of instruction ribs. The chapters below are in reading order.
//
// The compiler copies this source, drops what the annotations in its comments mark as unused, and puts
// the program's ribs at the end.

.board flat

.include "memory.asm"
.include "macros.asm"
.include "boot.asm"
.include "steps.asm"
.include "branches.asm"
.include "calls.asm"
.include "closures.asm"
.include "slow-paths.asm"

.include "continuations.asm"
.include "ribs.asm"
.include "sequences.asm"
.include "arithmetic.asm"
.include "multiply.asm"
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
