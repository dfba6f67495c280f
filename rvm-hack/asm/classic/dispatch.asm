// ============================================================================================
// Dispatch, where an instruction is code
// ============================================================================================
// A program on this board cannot read its ROM, so an instruction there cannot be a rib. It is a jump to its
// handler instead, and its `next` is simply what follows. This is called *threaded code*:
//
//     slot 900    @3                 local 1. Two words make a *slot*, and an instruction's number is its slot's
//                 D=A
//     slot 901    @local.long
//                 0;JMP
//     slot 902    @car               car
//                 0;JMP
//
// So every handler gets its operand in D, and goes on with the slot after PC. Where `next` cannot follow, the
// instruction `jump` does.
//
// `eval` still makes instruction ribs, in the heap, and they have the same handlers. Doubling tells the two kinds
// apart at no cost: it turns a slot's number into its address, and a rib's number into a negative word.

// Runs the instruction in D.
.macro dispatch
    save PC
    AD=D+M
    D;JGE
    goto run_rib
.end

// Runs the instruction in PC, from its start.
.macro dispatch_again
    load PC
    AD=D+M
    D;JGE
    goto run_rib
.end

// D = the instruction that follows the running one.
.macro load_next
    load PC
    D=D+M
    branch JLT, %rib
    @PC
    D=M+1
    goto %done
(%rib)
    field2_of PC
    D=M
(%done)
.end

// Runs that instruction. Nearly every handler ends so.
.macro dispatch_next
    @PC
    MD=M+1
    AD=D+M
    D;JGE
    goto next_rib
.end

// The rest of dispatch_next for a rib, which has added one to PC for nothing.
//   Takes:      twice PC, in D
(next_rib)
    @PC
    A=D+M
    A=A-1
    D=M
    save PC
    D=D+M

// Jumps to a rib's handler, with its operand in D. As in `store_from`, D carries the sum of the two.
//   Takes:      twice PC, in D
(run_rib)
    @PC
    A=D+M
    D=M
    A=A+1
    D=D+M
    A=D-M
    D=D-A
    0;JMP

// Goes on with the instruction that is its operand.
(jump)
    dispatch

// ---- Operands ----
// An instruction with an operand fills two slots, as above, and enters its handler by way of `skip_slot`. The ROM
// is small, so the compiler has two ways to make do with one. An instruction that comes often is written out just
// once, and each use is a jump to there. And a small operand can be counted out on a *ramp*:
//
//     @local.number - 3                  D=D+1
//     D=0;JMP    ---------------->       D=D+1
//                                        D=D+1
//                                        D=D+1
//                         (local.number) goto local
//
// The ramp of a branch or a jump counts the slots to its target.
//
// A handler that needs its operand later than at its start is entered by way of `save OPERAND`.

.macro count_out steps, label
    @label - steps
    D=0;JMP
.end

.macro ramp length
.if length > 0
    D=D+1
    ramp length - 1
.endif
.end

.macro ramp.number length, label, entry
    ramp length
(label)
    goto entry
.end

.macro ramp.ahead length, label, entry
    ramp length
(label)
    @PC
    D=D+M
    goto entry
.end

.macro ramp.behind length, label, entry
    ramp length
(label)
    @PC
    D=M-D
    goto entry
.end

.macro skip_slot
    @PC
    M=M+1
.end

.macro operand
    load OPERAND
.end

.macro operand_at_start
.end

// A fused handler has overwritten D by the time that it jumps to its last step, so it enters a little earlier.
.const WITHOUT_ADDRESS = 2
.const WITH_OPERAND = 0
.macro handler name
    operand
(name)
.end

.macro handler_with_operand name
    handler name
.end

// @@(primitive (%parameter-count closure)
// A closure's count of parameters is the operand of its first instruction, which cannot be read. So this runs it, with
// a COUNT of -1, and takes over at wrong_count. There D is the count plus one, or negative if there is a rest parameter.
//   Overwrites: HELD, COUNT, TEMP
.macro if_only_asking
    save TEMP
    load COUNT
    branch JLT, parameter_count.known
.end

(parameter_count)
    copy PC, HELD
    @COUNT
    M=-1
    field0_of ACC
    D=M
    goto jump
(parameter_count.known)
    copy HELD, PC
    @TEMP
    D=M-1
    goto give_integer
// )@@
