// ============================================================================================
// Macros
// ============================================================================================
// Nearly every Hack instruction needs an `@` before it, and most of those pairs mean one of a few things:
// fetch a word, store a word, jump. These macros name them, so that the chapters after this one read as
// steps. Each is pasted in where it is used: the CPU has no stack, so a real call would cost more.
//
// All of them overwrite A, and all but `save`, `goto` and `branch` overwrite D. A label that starts with %
// belongs to one use of its macro.

// D = a register.
.macro load register
    @register
    D=M
.end

// A register = D.
.macro save register
    @register
    M=D
.end

.macro copy source, destination
    load source
    save destination
.end

// D = a word below 0x8000.
.macro number value
    @value
    D=A
.end

// D = a word from 0x8000 up, which an A-instruction cannot hold.
.macro high_number value
    @~(value) & PAYLOAD
    D=!A
.end

// A = a fixed address in the heap.
.macro point_at address
.if CLASSIC
    @(address) & PAYLOAD
.else
    @~(address) & PAYLOAD
    A=!A
.endif
.end

// D = the same.
.macro heap_address address
.if CLASSIC
    number (address) & PAYLOAD
.else
    high_number address
.endif
.end

// A register = a word below 0x8000.
.macro set register, value
    number value
    save register
.end

.macro goto label
    @label
    0;JMP
.end

// Jumps to the address in a register. This is how a subroutine returns.
.macro goto_stored register
    @register
    A=M
    0;JMP
.end

// Jumps when D, compared with zero, meets the condition.
.macro branch condition, label
    @label
    D;condition
.end

// Jumps on D - value, which stays in D.
.macro branch_against value, condition, label
    @value
    D=D-A
    branch condition, label
.end

// Runs a subroutine, which finds the way back in D and saves it in a register of its own.
.macro run subroutine
    number %back
    goto subroutine
(%back)
.end

// ---- Ribs ----

// D = the address of the rib in D.
.macro triple
    A=D
    D=D+A
    D=D+A
.end

// D = field 0 of the rib in D.
.macro first_field
    A=D
    D=D+A
    A=D+A
    D=M
.end

// M = a field of the rib in a register. Each computes A = 3 * number + field, in three additions.
.macro field0_of register
    @register
    D=M
    D=D+M
    A=D+M
.end

.macro field1_of register
    @register
    D=M+1
    D=D+M
    A=D+M
.end

.macro field2_of register
    @register
    D=M+1
    A=D+M
    A=D+A
.end

// Stores a register at the address in D, and leaves that address in A.
//
// Storing needs the address in A and the value in D, but fetching the value needs A too, and there is no
// third CPU register. So D carries their sum, and each is got back by subtracting the other:
//
//     D = address + value      A = D - value = address      M = D - A = value
.macro store_from register
    @register
    D=D+M
    A=D-M
    M=D-A
.end

// D = field 2 of the value in a register. Jumps away if the value is an integer, which has none.
.macro tag_of register, integer
    @register
    D=M+1
    branch JLE, integer
    @register
    A=D+M
    A=D+A
    D=M
.end

// Jumps away unless a register holds a pair. Doubling drops the top bit, so a pair's tag doubles to zero.
.macro unless_pair register, label
    tag_of register, label
    D=D+M
    branch JNE, label
.end

// The same for any other tag.
.macro unless_tagged register, tag, label
    tag_of register, label
    @-(tag) & PAYLOAD
    D=D+A
    branch JNE, label
.end

// Fills the first two fields of the next free rib, and leaves the address of the second in A.
.macro begin_rib first, second
    load NEXT_RIB
    M=M+1
    triple
    store_from first
    D=A+1
    store_from second
.end

// Each of these allocates a rib from registers and gives it in D. The caller has made room.
.macro new_rib first, second, third
    begin_rib first, second
    D=A+1
    store_from third
    @NEXT_RIB
    D=M-1
.end

.macro new_pair first, second
    begin_rib first, second
    D=A
    @PAYLOAD
    D=D-A                       // the address of field 2, plus INTEGER
    A=D+A
    A=A+1
    M=D-A
    @NEXT_RIB
    D=M-1
.end

// Each of these makes sure of room for new ribs. If it has to collect, the instruction starts again at
// `retry`, since every rib may have moved. So an instruction asks for room before it changes anything.
.macro need_one_rib retry
    load NEXT_RIB
    @HEAP_LIMIT
    D=D-M
    branch JLT, %enough
    number retry
    goto collect_for_one
(%enough)
.end

// For as many ribs as NEED says.
.macro need_ribs retry
    load HEAP_LIMIT
    @NEXT_RIB
    D=D-M
    @NEED
    D=D-M
    branch JGE, %enough
    number retry
    goto collect
(%enough)
.end

// ---- The stack ----
//
// Ribbit's stack is a list of ribs, and so is this one. But its cells lie side by side, and are linked
// ahead of use. So a push writes one word, and the cell k places down is found by adding, as in an array:
//
//               SP            SP + 1        SP + 2
//     ... --> [ c , o , 0 ] [ b , o , 0 ] [ a , o , return ] ...
//                   '--------^    '--------^    '-------------^
//
// Field 2 is zero except in a frame's first cell, where it is the caller's next instruction.

.macro push register
    @SP
    MD=M-1
    D=D+M
    D=D+M
    store_from register
.end

// Gives the value in D.
.macro pop
    @SP
    M=M+1
    D=M-1
    first_field
.end

// Makes sure of room for a few pushes. If the stack has to grow, the instruction starts again at `retry`.
.macro need_stack retry
    load SP
    @STACK_LIMIT
    D=D-M
    branch JGE, %enough
    number retry
    goto grow_stack
(%enough)
.end

// ---- Integers ----
//
// An integer has fifteen bits and the CPU has sixteen, so there are three ways to hold one:
//
//     value     as a Scheme value     widened     biased
//     -16384    0xC000                0xC000      0x0000
//         -1    0xFFFF                0xFFFF      0x3FFF
//          0    0x8000                0x0000      0x4000
//      16383    0xBFFF                0x3FFF      0x7FFF

// D = an integer's value plus SIGN, from 0 to 32767. Values in this form compare by subtraction, and
// arithmetic on them has overflowed exactly when the result is negative.
.macro bias
    @SIGN
    D=D+A
    @PAYLOAD
    D=D&A
.end

// D = an integer's value, as a signed word.
.macro widen
    bias
    @SIGN
    D=D-A
.end

// D = an integer's fifteen bits.
.macro untag
    @PAYLOAD
    D=D&A
.end

// D = the integer with the low fifteen bits of D.
.macro tag_integer
    @PAYLOAD
    A=!A
    D=D|A
.end

// D = the value of the integer in D. Jumps away if it is negative, or no integer.
.macro unless_natural otherwise
    branch JGE, otherwise
    @SIGN
    D=D+A
    branch JGE, otherwise
    @SIGN
    D=D+A
.end

// ---- Slow paths ----

// Hands the instruction over to a library procedure. See slow-paths.asm.
.macro slow_path procedure, routine
    number procedure
    goto routine
.end

// For a loop that may be long. The classic board loses a key that goes down and up while no one looks.
.macro keep_keys
.if CLASSIC
    glance
.endif
.end

// ---- Blocks of words ----

// Blanks the four words below the address in A, and leaves A at the lowest.
.macro blank_four_words
    A=A-1
    M=0
    A=A-1
    M=0
    A=A-1
    M=0
    A=A-1
    M=0
.end

// Blanks a multiple of eight words, from the last down.
.macro blank_words first, count
    number count
(%more)
    @first
    A=D+A
    blank_four_words
    blank_four_words
    branch_against 8, JGT, %more
.end

// Steps FROM and TO on, and copies one word between them.
.macro copy_next_word
    @FROM
    AM=M+1
    D=M
    @TO
    AM=M+1
    M=D
.end
