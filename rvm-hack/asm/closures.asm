// ============================================================================================
// Closures and rest parameters
// ============================================================================================
// A procedure may use the variables around it, and may outlive the call that made them:
//
//     (define (adder a b) (lambda (x) (+ a b x)))
//
// The frame of `adder` is gone by the time that the result is called. So the result is a *closure*: it holds
// copies of the variables that it uses, and pushes them on top of its arguments when it is called.
//
//     [ o , (a b) , PROCEDURE ]                          SP ->  [ b , o , 0 ]
//       '-> [ enter_closure , 1 , body ]                        [ a , o , 0 ]
//                             '-- count of parameters           [ x , o , return ]
//
// So every variable is a stack cell, and a returning frame leaves no garbage. A variable that is both
// assigned and captured lives in a *box*, a pair whose car is the value, and the copies share the box.

// A subroutine that pops cells into a list, whose first element is the deepest. The caller has made room.
//   Takes:      how many, in LEFT
//   Gives:      the list in ACC
//   Overwrites: LEFT, TEMP, RETURN
(gather)
    save RETURN
    set ACC, NIL
(gather.cell)
    @LEFT
    MD=M-1
    @RETURN
    A=M
    D;JLT
    pop
    save TEMP
    new_pair TEMP, ACC
    save ACC
    goto gather.cell

// Pushes the first element of the list in RIGHT and moves on, then jumps to `more` unless that was the
// last. Gives: the element in ACC.
.macro push_next_element more
    field0_of RIGHT
    D=M
    save ACC
    push ACC
    field1_of RIGHT
    D=M
    save RIGHT
    branch_against NIL, JNE, more
.end

// Makes a closure of the top cells, and pops them.
//   Takes:      its first instruction, as the operand; how many cells, in COUNT
//   Gives:      the closure in ACC
//   Overwrites: RIGHT, LEFT, TAG, TEMP, RETURN
handler_with_operand close
    save RIGHT
    load COUNT
    save LEFT
    @NEED
    M=D+1
(close.retry)
    need_ribs close.retry
    run gather
    high_number PROCEDURE
    save TAG
    new_rib RIGHT, ACC, TAG
    goto give

// Starts a procedure such as (lambda (a . rest) ...): puts a list in the place of the further arguments.
//   Takes:      the count of required parameters, as the operand; the procedure in RIGHT; COUNT
//   Gives:      the whole frame, with its top cell in ACC
//   Overwrites: RIGHT, LEFT, TEMP, RETURN
handler_with_operand enter_rest
    @COUNT
    D=M-D
    branch JLT, wrong_count
    save LEFT
    save NEED
(enter_rest.retry)
    need_ribs enter_rest.retry

    load COUNT
    branch JNE, enter_rest.gather
    @SP
    M=M+1                       // the empty list takes the filler's place
(enter_rest.gather)
    run gather
    push ACC
    goto push_captured

// Starts a closure: checks the count of arguments, and pushes what it has captured.
//   Takes:      the count of parameters, as the operand; the procedure in RIGHT; COUNT
//   Gives:      the whole frame, with its top cell in ACC
//   Overwrites: RIGHT
handler_with_operand enter_closure
    @COUNT
    D=D-M
    branch JNE, wrong_count
(push_captured)
    field1_of RIGHT
    D=M
    save RIGHT
    branch_against NIL, JEQ, next
(push_captured.more)
    need_stack push_captured.more
    push_next_element push_captured.more
    dispatch_next

// Makes a pair. A box is one whose cdr is the empty list.
//   Takes:      the car in ACC, and for `cons` the cdr in RIGHT
//   Gives:      the pair in ACC
//   Overwrites: RIGHT, for a box
(box)
    set RIGHT, NIL
(cons)
    need_one_rib cons
    new_pair ACC, RIGHT
    save ACC
    dispatch_next

// Assigns a boxed variable. It is also Ribbit's field0-set!.
//   Takes:      the box in ACC, and the value in RIGHT
//   Gives:      the unspecified value in ACC
//   Overwrites: nothing else
(set_field0)
    field0_of ACC
    D=A

// The end of every primitive that changes a word: stores RIGHT at the address in D.
(store_right)
    store_from RIGHT
    goto give_unspecified
