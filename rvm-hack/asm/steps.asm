// ============================================================================================
// Steps: the instructions that move values
// ============================================================================================
// The course's VM pushes every value, and every operation pops. So does Ribbit. That is simple, but on this
// CPU a push costs nine instructions. Here the last result waits in the register ACC, a second operand waits
// in RIGHT, and the stack is touched only for what must outlive a call. (cons x 1) is three instructions:
//
//     local x               ACC = x
//     right_constant 1      RIGHT = 1
//     cons                  ACC = a new pair of ACC and RIGHT
//
// Going from one instruction to the next costs eleven Hack instructions, and each instruction is three words
// of ROM. So every step is a macro, and the compiler asks for *fused* handlers: the steps that its program
// often runs in a row, pasted together, then a jump to the last one's handler. `push, local, car` is
//
//         step.push
//         operand
//         step.local
//         goto car
//
// A step takes its operand in D, and overwrites only what it gives. An *offset* is three times a cell's
// distance from the top of the stack.
//
//     step              operand     gives
//     push                          a new top cell, which holds ACC
//     local             offset      ACC = that cell
//     right_local       offset      RIGHT = that cell
//     constant          a value     ACC = the value
//     right_constant    a value     RIGHT = the value
//     right_result                  RIGHT = ACC
//     right_pop                     RIGHT = ACC, and ACC = the top cell, which is popped
//     store             offset      that cell = ACC
//     drop              a count     that many cells fewer
//     arguments         a count     COUNT = the count, for the call that follows
//     field0, field1                ACC = that field of ACC, with no check
//     right_field0                  RIGHT = field 0 of RIGHT
//     variable          a symbol    ACC = its value
//     right_variable    a symbol    RIGHT = its value
//     set_global        a symbol    its value = ACC
//     car, cdr                      ACC = that part of ACC, which is checked to be a pair

.macro step.push
    push ACC
.end

// D = the value in the cell at the offset in D.
.macro cell_at_offset
    @SP
    D=D+M
    D=D+M
    A=D+M
    D=M
.end

.macro step.local
    cell_at_offset
    save ACC
.end

.macro step.right_local
    cell_at_offset
    save RIGHT
.end

.macro step.constant
    save ACC
.end

.macro step.right_constant
    save RIGHT
.end

// The result so far is the second operand.
.macro step.right_result
    copy ACC, RIGHT
.end

// The same, when the first operand has been waiting on the stack.
.macro step.right_pop
    copy ACC, RIGHT
    pop
    save ACC
.end

.macro step.store
    @SP
    D=D+M
    D=D+M
    D=D+M
    store_from ACC
.end

// Takes a count of cells.
.macro step.drop
    @SP
    M=D+M
.end

.macro step.arguments
    save COUNT
.end

.macro step.field0
    field0_of ACC
    D=M
    save ACC
.end

.macro step.field1
    field1_of ACC
    D=M
    save ACC
.end

.macro step.right_field0
    field0_of RIGHT
    D=M
    save RIGHT
.end

// A global variable is field 0 of the symbol in the operand. These are for one that must have a value.
.macro step.variable
    first_field
    save ACC
.end

.macro step.right_variable
    first_field
    save RIGHT
.end

.macro step.set_global
    triple
    store_from ACC
.end

.macro step.car
    unless_pair ACC, car.slow
    step.field0
.end

.macro step.cdr
    unless_pair ACC, cdr.slow
    step.field1
.end

// ---- Each step as an instruction of its own ----

(push)
    step.push
    dispatch_next

handler_with_operand local
    step.local
    dispatch_next

handler_with_operand right_local
    step.right_local
    dispatch_next

handler_with_operand right_constant
    step.right_constant
    dispatch_next

(right_result)
    step.right_result
    goto next

(right_pop)
    step.right_pop
    dispatch_next

handler_with_operand store
    step.store
    dispatch_next

handler_with_operand drop
    step.drop
    goto next

handler_with_operand arguments
    step.arguments
    goto next

(field0)
    step.field0
    dispatch_next

(field1)
    step.field1
    dispatch_next

(right_field0)
    step.right_field0
    goto next

handler_with_operand variable
    step.variable
    dispatch_next

handler_with_operand right_variable
    step.right_variable
    dispatch_next

handler_with_operand set_global
    step.set_global
    dispatch_next

(car)
    step.car
    dispatch_next

(cdr)
    step.cdr
    dispatch_next

// The library raises the error. These never return, so they are safe in the middle of a fused handler.
(car.slow)
    slow_path hook.car, call_with_one
(cdr.slow)
    slow_path hook.cdr, call_with_one

// The usual ways for a handler to end: at `give` with its result in D, or at `next` with it in ACC.
handler_with_operand constant
(give)
    step.constant
(next)
    dispatch_next

(give_integer)
    tag_integer
    goto give

(give_unspecified)
    number UNSPECIFIED
    goto give

// Reads a global variable that may have no value yet.
//   Takes:      its symbol, as the operand
//   Gives:      its value in ACC
//   Overwrites: HELD
handler_with_operand global
    save HELD
    D=D+M
    A=D+M
    D=M
    save ACC
    branch_against UNBOUND, JNE, next
    copy HELD, ACC
    slow_path hook.unbound_variable, call_with_one
