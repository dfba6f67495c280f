// The same virtual machine, for the course's own computer: the classic board.
//
// Read ../vm.asm and its chapters first. Nearly all of them serve here as they are. The chapters in this folder
// deal with the three things that the course's computer lacks:
//
//     it cannot read its ROM       so instructions are code, not ribs         dispatch.asm, inline.asm
//                                  and constants are code too                 data.asm
//     it has no characters         so the VM draws them, from its own font    screen.asm
//     it has no Ctrl-C or queue    so the VM keeps an eye on the keyboard     keyboard.asm
//
// All of it keeps to what the course's CPU emulator accepts. There are no words of data. M is never used above
// the keyboard's address. No instruction both writes A and jumps, since that emulator would jump to the new A,
// where the hardware jumps to the old one.

.board classic
.const CLASSIC = 1

// These two do nothing, but tell our emulator that the ROM has a console. See assembler/src/console.rs.
    @0x6353
    @0x6D68

.include "classic/memory.asm"
.include "memory.asm"
.include "macros.asm"
.include "boot.asm"
.include "classic/dispatch.asm"
.include "classic/keyboard.asm"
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
.include "bits.asm"
.include "flonums.asm"
.include "classic/data.asm"
.include "words.asm"
.include "classic/screen.asm"
.include "classic/inline.asm"

// The program's own primitives and features.
// @@(primitives (gen "(primitive." index ")\n" body "\n    goto next")
// )@@
// @@(location routines)@@

.include "room.asm"
.include "mark.asm"
.include "compact.asm"

.var END_OF_VARIABLES           // the ribs start here
(own_ribs)
.include "constants.asm"
(own_ribs_end)
    goto load_ribs.characters

.include "flonum-digits.asm"
.include "flonum-rounding.asm"
.include "flonum-arithmetic.asm"

// @@(replace "// PROGRAM" (program)
// PROGRAM
// )@@
