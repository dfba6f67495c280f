// ============================================================================================
// The classic board's memory
// ============================================================================================
// All ribs are in RAM here, the constants too, and there are 16,384 words for them:
//
//   0x0000  SP, PC and NEXT_RIB; R3 to R13, which are the program's to poke; the exit status and the TTY
//   0x0010  registers, keys that wait, symbol buckets, work area
//           | constants | symbols | allocated ribs ->      free      | reserve |    room    <- stack |
//           ^           ^                                                                           ^
//           OWN_RIBS    HEAP                                                                        STACK_BASE
//   0x4000  the screen, and at 0x6000 the keyboard
//
// The other chapters count on one thing: whatever must not be collected has a number below HEAP. That goes for
// counts, for the addresses of handlers, and for all of the program's code. So the ribs need high numbers, and
// yet low addresses. They get both because the ALU drops its carry: 3 * 21846 is 65538, which is address 2.
//
//        0 .. 16383    an instruction in ROM, by half its address, or a bare number
//    21846 .. 27305    the rib at three times that address, modulo 65536

.const LOWEST_RIB = 0x10000 / RIB_WORDS + 1
.const STACK_BASE = (0x10000 + SCREEN) / RIB_WORDS - 1
.const OWN_RIBS = LOWEST_RIB + END_OF_VARIABLES / RIB_WORDS
.const LARGEST_TAG = 5000       // see mark.asm
.const WORK_WORDS = 440

.const SCREEN_WORDS = 32 * 256

.const PC = R1
.const NEXT_RIB = R2

// To the board these are plain RAM. Our emulator watches them, so that a program's output can be piped.
.const EXIT_STATUS = R14
.const TTY = R15

.var OPERAND                    // the running instruction's operand
.var TIMER                      // stands for the flat board's device, and never changes
.var READ                       // the word that is being read from the ROM
.var AFTER_READ                 // where a read of the ROM returns to

// See keyboard.asm.
.var BREAK                      // counts calls down, and is negative when it is time to look at the keyboard
.var TURNS                      // the same for the turns of a long loop in the VM
.var AFTER_LOOK
.var LAST_KEY                   // what the last look saw
.var LOOKS_LEFT                 // until that key counts as one that a finger holds
.var ESCAPE                     // zero, or once Esc has gone down, one more than the looks left until it breaks
.var KEYS_IN                    // how many keys have been kept,
.var KEYS_OUT                   // and how many of those have been taken
.const KEY_COUNT = 64
.var KEYS, KEY_COUNT
