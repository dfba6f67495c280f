// ============================================================================================
// Closures and rest parameters
// ============================================================================================
// A closure holds copies of the variables that it uses, and pushes them when it is called:
//
//     [ o , (a b) , PROCEDURE ]
//       '-> [ enter_closure , count of parameters , body ]
//
// So every variable is a stack cell, and a returning frame leaves no garbage. A variable that is both
// assigned and captured lives in a box, a pair whose car is the value, and the copies share the box.

// Pops LEFT cells into a list, deepest first. The caller has made room.
// Gives: the list in ACC. Overwrites: TEMP.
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
.macro spread_one more
    field0_of RIGHT
    D=M
    save ACC
    push ACC
    field1_of RIGHT
    D=M
    save RIGHT
    branch_against NIL, JNE, more
.end

// Makes a closure of the top COUNT cells. The operand is its first instruction.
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

// The operand is the count of required parameters. Takes: the procedure in RIGHT, and COUNT.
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
    spread_one push_captured.more
    dispatch_next

(box)
    set RIGHT, NIL
(cons)
    need_one_rib cons
    new_pair ACC, RIGHT
    save ACC
    dispatch_next

// Takes: the box in ACC, and the value in RIGHT. Also Ribbit's field0-set!.
(set_field0)
    field0_of ACC
    D=A
// Stores RIGHT at the address in D.
(store_right)
    store_from RIGHT
    goto give_unspecified
