// ============================================================================================
// Instructions in line
// ============================================================================================
// Since an instruction is code here, a short handler can stand in its place, with its operand built in. That takes
// about four times the ROM of a jump to the handler, and a third of the time. So the compiler does it for as many
// procedures as there is room for, starting with the program's own.
//
// Such code does not keep PC. It does only the common case, and jumps to `slow` for any other. There the compiler
// has put the instruction once more, in the ordinary way, so an error or a bignum needs nothing new:
//
//     (code.7)    inline.add_small 1, slow.7          (slow.7)    come_back_to after.7
//     (code.8)    ...                                             number 1
//                                                                 goto add_small
//                                                     (after.7)   goto code.8
//
// A step that has no macro here is pasted in as it is, and any other instruction is run by its handler.

// Sets PC, so that a handler goes on at a label, which must be the start of a slot.
.macro come_back_to label
    set PC, label / 2 - 1
.end

// ---- Variables ----

// D = the stack cell at an offset.
.macro cell offset
.if offset > RIB_WORDS
    number offset
    cell_at_offset
.else
    @SP
.if offset
    AD=M+1
.else
    AD=M
.endif
    D=D+A
    A=D+A
    D=M
.endif
.end

.macro inline.local offset
    cell offset
    save ACC
.end

.macro inline.right_local offset
    cell offset
    save RIGHT
.end

.macro inline.variable symbol
    point_at symbol * RIB_WORDS
    D=M
    save ACC
.end

.macro inline.global symbol, slow
    inline.variable symbol
    branch_against UNBOUND, JEQ, slow
.end

.macro inline.car slow
    unless_pair ACC, slow
    step.field0
.end

.macro inline.cdr slow
    unless_pair ACC, slow
    step.field1
.end

// ---- Branches ----

.macro inline.if_pair then
    tag_of ACC, %no
    D=D+M
    branch JEQ, then
(%no)
.end

.macro inline.if_tagged then
    tag_of ACC, %no
    @RIGHT
    D=D-M
    branch JEQ, then
(%no)
.end

.macro inline.compare condition, then, slow
    difference slow
    branch condition, then
.end

// The rest take ACC in D.
.macro inline.if then
    branch_against FALSE, JNE, then
.end

.macro inline.if_false then
    branch_against FALSE, JEQ, then
.end

.macro inline.if_null then
    branch_against NIL, JEQ, then
.end

.macro inline.if_fixnum then
    branch JLT, then
.end

.macro inline.if_eq then
    @RIGHT
    D=D-M
    branch JEQ, then
.end

.macro inline.if_equal then, slow
    @RIGHT
    D=D&M
    branch JGE, slow
    load ACC
    inline.if_eq then
.end

// These compare with a constant that is not negative.
.macro inline.if_exactly constant, then, slow
    branch JGE, slow
    @PAYLOAD - constant
    D=D+A
    @then
    D+1;JEQ
.end

// Jumps if ACC is from zero up to the limit. If not, D is negative unless ACC is.
.macro if_from_zero_to limit, label, slow
    branch JGE, slow
    branch_against limit, JGE, label        // the subtraction has borrowed the tag
    @SIGN + limit
    D=D+A
.end

.macro inline.if_below limit, then, slow
    if_from_zero_to limit, then, slow
    branch JGE, then
.end

.macro inline.unless_below limit, then, slow
    if_from_zero_to limit, %below, slow
    branch JLT, then
(%below)
.end

// ---- Arithmetic ----

.macro inline.add slow
    sum D+M, slow
.end

.macro inline.subtract slow
    sum D-M, slow
.end

// The rest are for integers from zero up, which start with the bits 10. Each tries first, and undoes what it has
// done if the result is no such integer.

// Pops the top cell, and adds it. The two tags cancel.
//   Takes:      ACC in D
.macro inline.pop_and_add slow
    branch JGE, slow
    pop_quickly
    branch JGE, %push_back
    @ACC
    MD=D+M
    D=D+M
    D=D|M                       // negative unless the sum starts with 00
    branch JGE, %tag
    field0_of SP
    A=A-1
    A=A-1
    A=A-1
    D=M
    @ACC
    M=M-D
(%push_back)
    @SP
    M=M-1
    goto slow
(%tag)
    high_number INTEGER
    @ACC
    M=D|M
.end

.macro pop_quickly
    @SP
    MD=M+1
    AD=D-1
    D=D+A
    A=D+A
    D=M
.end

// D = the complement of twice M, whose top bit is therefore set if M's second is clear.
.macro second_bit_clear
    D=!M
    D=D-M
.end

.macro change_by step, computation
    number step
    @ACC
    MD=computation
.end

.macro inline.add_small step, slow
.if step == 1
    @ACC
    M=M+1
.else
    change_by step, D+M
.endif
    second_bit_clear
    D=D&M
    branch JLT, %done
    change_by step, M-D
    goto slow
(%done)
.end

.macro inline.subtract_small step, slow
.if step == 1 || step == 2
    @ACC
    second_bit_clear
    M=M-1
.if step == 2
    M=M-1
.endif
    D=D&M
.else
    change_by step, M-D
    branch JGE, %undo
    @SIGN + step
    D=D+A
.endif
    branch JLT, %done
(%undo)
    change_by step, D+M
    goto slow
(%done)
.end

// ---- Calls ----

// Pushes the last argument, and makes a frame that returns to a label.
.macro push_and_make_frame count, label
    push ACC
    D=A
    @label / 2 + count * RIB_WORDS - 1
    D=D+A
    @label / 2
    A=D-A
    M=D-A
.end

// `entry` is where to jump to, and `body` is the same instruction by its number.
.macro inline.call count, entry, body
    push_and_make_frame count, %back
    stack_low_or_break
    branch JGE, entry
    number body
    goto enter
.align 2
(%back)
.end

// A call that comes only a few pushes after another has returned. STACK_SLACK has room for those.
.macro inline.call_again count, entry
    push_and_make_frame count, %back
    goto entry
.align 2
(%back)
.end

.macro inline.return count
.if count == 1
    @SP
    MD=M+1
.else
    number count
    @SP
    MD=D+M
.endif
    pop_return
    dispatch
.end

.macro inline.loop count, slow
    if_time_to_look slow
.if count > 0
    number count
    step.drop
.endif
.end
