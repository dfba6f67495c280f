// ============================================================================================
// Macros
// ============================================================================================
// All of them overwrite A, and all but `save`, `goto` and `branch` overwrite D.

.macro load register
    @register
    D=M
.end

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

.macro set register, value
    number value
    save register
.end

.macro goto label
    @label
    0;JMP
.end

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

// Runs a subroutine, which finds the way back in D.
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

// M = a field of the rib in a register.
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

// Stores a register at the address in D, and leaves that address in A. The CPU has nowhere to keep both,
// so D carries their sum.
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

// Doubling drops the tag bit, so a pair's tag is the one that doubles to zero.
.macro unless_pair register, label
    tag_of register, label
    D=D+M
    branch JNE, label
.end

// For any tag but a pair's.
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

// Each of these collects if it must, and then starts again at `retry`, since ribs may have moved.
.macro need_one_rib retry
    load NEXT_RIB
    @HEAP_LIMIT
    D=D-M
    branch JLT, %enough
    number retry
    goto collect_for_one
(%enough)
.end

// Takes: NEED.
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
// It is a list, [value, cell below, return], whose cells lie side by side and are linked ahead of use.
// So a push writes one word, and cell k is found by adding. `return` is zero except in a frame's first
// cell, where it is the caller's next instruction.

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
.macro natural otherwise
    branch JGE, otherwise
    @SIGN
    D=D+A
    branch JGE, otherwise
    @SIGN
    D=D+A
.end

// ---- Dispatch ----
//
// An instruction is the rib [handler, operand, next]. Its handler starts with the rib's address in D.

// Runs the instruction in D.
.macro dispatch
    save PC
    D=D+M
    AD=D+M
    A=M
    0;JMP
.end

.macro dispatch_next
    field2_of PC
    D=M
    dispatch
.end

// Opens a handler that uses its rib's address. A fused instruction has lost that address by its last
// step, and enters WITHOUT_ADDRESS words earlier.
.const WITHOUT_ADDRESS = 4
.macro handler name
    load PC
    D=D+M
    D=D+M
(name)
.end

// Opens a handler that starts with its operand in D. A fused instruction with a fixed operand of its own
// enters WITH_OPERAND words later.
.const WITH_OPERAND = 2
.macro handler_with_operand name
    handler name
    operand_at_start
.end

// D = the operand, at the start of a handler or anywhere in it.
.macro operand_at_start
    A=D+1
    D=M
.end

.macro operand
    field1_of PC
    D=M
.end

// Hands the instruction over to a library procedure. See slow-paths.asm.
.macro slow_path procedure, routine
    number procedure
    goto routine
.end

// ---- Blocks of words ----

// Steps FROM and TO on, and copies one word between them.
.macro copy_next_word
    @FROM
    AM=M+1
    D=M
    @TO
    AM=M+1
    M=D
.end
