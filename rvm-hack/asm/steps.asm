// ============================================================================================
// Steps: the instructions that move values
// ============================================================================================
// Ribbit's `get` and `const` push, and its primitives pop. Here a value waits in ACC, a second one in
// RIGHT, and the stack is touched only for what must outlive a call.
//
// Going from one instruction to the next costs eleven Hack instructions, and an instruction costs three
// words of ROM. So each step is a macro, and the compiler asks for *fused* handlers: the steps that its
// program often runs in a row, then a jump to the last one's handler. `push, local, car` is
//
//         step.push
//         operand
//         step.local
//         goto car
//
// A step that has an operand takes it in D. An offset is three times a cell's distance from the top.

.macro step.push
    push ACC
.end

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

// The usual ways for a handler to end: with its result in D, or with none.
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

// A global variable that may have no value yet.
handler_with_operand global
    save HELD
    D=D+M
    A=D+M
    D=M
    save ACC
    branch_against UNBOUND, JNE, next
    copy HELD, ACC
    slow_path hook.unbound_variable, call_with_one
