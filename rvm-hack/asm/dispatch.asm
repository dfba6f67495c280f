// ============================================================================================
// Dispatch
// ============================================================================================
// An instruction is the rib [handler, operand, next]. To *dispatch* is to put its number in PC, and jump to
// the address in its field 0. The handler starts with the rib's address in D.

// Runs the instruction in D.
.macro dispatch
    save PC
    D=D+M
    AD=D+M
    A=M
    0;JMP
.end

// Runs the instruction in PC, from its start.
.macro dispatch_again
    load PC
    D=D+M
    AD=D+M
    A=M
    0;JMP
.end

// D = the instruction that follows the running one.
.macro load_next
    field2_of PC
    D=M
.end

// Runs that instruction. Nearly every handler ends so.
.macro dispatch_next
    load_next
    dispatch
.end

// Opens a handler that uses its rib's address. A fused handler (see steps.asm) has lost that address by the
// time that it jumps here, so it enters WITHOUT_ADDRESS words earlier, where the address is worked out again.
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

// Leaves a loop if Ctrl-C was pressed.
.macro branch_if_break
    load BREAK
    branch JLT, interrupt
.end

// D is negative if the stack is short of room or Ctrl-C was pressed. Every call looks, so no loop can miss either.
.macro stack_low_or_break
    load SP
    @STACK_LIMIT
    D=D-M
    @BREAK
    D=D|M
.end
