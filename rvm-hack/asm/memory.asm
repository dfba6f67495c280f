// ============================================================================================
// Memory
// ============================================================================================
// The course's computer keeps its ROM apart, where a program cannot read it. This VM runs on the *flat board*:
// the same CPU, with ROM and RAM in one address space. So ribs in ROM are read just as ribs in RAM are, and
// a program needs no loading.
//
//   0x0000  registers, symbol buckets, work area
//   0x0400  screen, devices, keyboard
//   0x0800  ROM: this VM, then the program's instructions and constants, as ribs
//   0x8000  the heap, where data grows upwards and the stack grows downwards:
//
//     | symbols | allocated ribs ->      free      | reserve |    room    <- stack |
//     ^         ^                 ^                ^         ^            ^        ^
//     HEAP      FIRST_DYNAMIC     NEXT_RIB         HEAP_LIMIT STACK_FLOOR SP       STACK_BASE
//
// A Scheme value is one word, whose top bit says what it is:
//
//   1sxx xxxx xxxx xxxx   an integer of 15 bits, with its sign in s
//   0xxx xxxx xxxx xxxx   a rib, by its *number*: its address divided by three
//
// The CPU can jump on the top bit, so telling the two apart takes one instruction. Dividing by three lets
// fifteen bits reach all of memory. The CPU cannot divide, so nothing here ever turns an address into a
// number: ribs are numbered by counting, and a number becomes an address by two additions.
//
// The list (1 2), if its pairs are the ribs 12000 and 12001, is the value 12000:
//
//   address  36000    36001   36002      36003    36004   36005
//          [ 0x8001 , 12001 , PAIR ]   [ 0x8002 , NIL   , PAIR ]
//
// A *bare number* is a plain count or address, with no tag. The collector follows only ribs from
// FIRST_DYNAMIC up, so a small bare number is safe wherever a value is: it passes for a rib in ROM.

.const RIB_WORDS = 3

.const INTEGER = 0x8000         // the tag bit
.const PAYLOAD = 0x7FFF         // the other fifteen
.const SIGN = 0x4000            // also the number of integers on each side of zero
.const BYTE = 0x00FF

// Field 2 of a data rib tells its type.
.const PAIR = INTEGER + 0
.const PROCEDURE = INTEGER + 1
.const SYMBOL = INTEGER + 2
.const STRING = INTEGER + 3
.const VECTOR = INTEGER + 4
.const SINGLETON = INTEGER + 5

// classic/memory.asm has its own values for these.
.if !CLASSIC
.const HEAP = (0x8000 + RIB_WORDS - 1) / RIB_WORDS
.const STACK_BASE = 0x10000 / RIB_WORDS - 1
.const LARGEST_TAG = 10000      // see mark.asm
.const WORK_WORDS = 900

.const SCREEN_WORDS = 25 * 40
.const TTY = KEYBOARD
.const EXIT_STATUS = 0x07E8
.const BREAK = 0x07E9           // -1 after Ctrl-C

// Ribbit's registers.
.var SP                         // the top rib of the stack
.var PC                         // the instruction rib that is running
.var NEXT_RIB                   // where the next allocation goes
.endif

// The collector's words.
.var HEAP_LIMIT                 // the first rib that may not be allocated
.var STACK_FLOOR                // the lowest rib that is laid out as a stack cell
.var STACK_LIMIT                // the stack grows when a check finds SP below this
.var RESERVE                    // ribs held back, so that running out of memory can be reported
.var PROGRAM_RESERVE            // what is held back while eval's code runs
.var SPENT_RESERVE              // what was held back when memory last ran out
.var NEED                       // ribs that the waiting instruction needs
.var RETRY                      // where it starts again once it has them
.var COLLECTIONS                // how many there have been, for the debugger
.var VISIT                      // what is done to each root
.var AFTER_ROOTS                // three return addresses, as these routines call one another
.var AFTER_SLOTS
.var AFTER_TRACE
.var SLOT                       // the address of the word being visited
.var SLOTS_LEFT                 // how many more there are to visit
.var STRIDE                     // and how many words apart they are
.var CELL                       // an address in the rib being visited
.var WORK_TOP                   // the last used word of WORK
.var OVERFLOWED                 // whether the marker has had to forget a rib
.var FIRST_MOVED                // the lowest dead rib: none below it moves
.var DESTINATION                // the number that the next live rib will get
.var PROBE                      // a second place to look or write, beside CELL
.var DISTANCE                   // ribs counted since the last with a known number

// Registers that hold values. The collector starts its search from them, so they never hold anything else.
.var ACC                        // the result of the last instruction, and the first operand of the next
.var RIGHT                      // the second operand, or the procedure to call
.var HELD                       // a third value, for routines that may collect
.var SAVED                      // the part of the stack that call/cc has moved to the heap
.const VALUE_REGISTERS = 4

// Registers that hold bare numbers and addresses.
.var COUNT                      // how many arguments a call has
.var HOOK                       // the library procedure that takes over when a fast path fails
.var TAG                        // field 2 for a rib that is being made
.var LEFT                       // a loop's turns to go
.var FROM                       // where a loop reads
.var TO                         // and where it writes
.var RETURN                     // where a subroutine returns to
.var TEMP
.var NEGATE                     // whether a product or quotient is negative
.var MULTIPLE                   // a factor or the divisor, doubled at each turn
.var BIT                        // the bit of the other factor that goes with it
.var DIVIDEND                   // the last division, and its results
.var DIVISOR
.var QUOTIENT
.var REMAINDER
.var LATCH_ADDRESS              // for peek and poke of words that are not 15-bit integers
.var LATCH_VALUE

// Lists of the symbols made while the program runs, by the hash of their names.
.const BUCKET_COUNT = 64
.var BUCKETS, BUCKET_COUNT

// The rest of low RAM: the collector's stack and table. Between collections, arithmetic has its first words, and
// unpack.asm the others.
.const SCRATCH_WORDS = 44
.var WORK, WORK_WORDS
