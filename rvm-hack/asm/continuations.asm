// ============================================================================================
// apply and call/cc
// ============================================================================================
// Both are procedures whose body is one instruction, so they start with a frame of their arguments.

// @@(primitive (%apply procedure list)
(apply)
    copy ACC, RIGHT
    number RIB_WORDS
    cell_at_offset
    save HELD
    @COUNT
    M=0
    @SP
    M=M+1
    load RIGHT
    branch_against NIL, JEQ, apply.call      // the first cell stays, as the filler

    @SP
    M=M+1
(apply.element)
    need_stack apply.element
    @COUNT
    M=M+1
    spread_one apply.element
(apply.call)
    copy HELD, RIGHT
    goto invoke
// )@@

// @@(primitive (%call/cc receiver)
// call/cc *moves* the stack to the heap, in front of what is there already, and goes on with an empty
// one. Frames come back one at a time, as they are returned to. So continuations share their older
// frames, and capturing one costs only the cells that are new since the last.
//
//     SAVED -> [ _ , o , return ] -> [ top , o , 0 ] -> ... -> [ first , o , return ] -> ...
//                                    '------------ the frame to return to -----------'
(call_with_continuation)
    number STACK_BASE + 1
    @SP
    D=D-M
    save LEFT
    @NEED
    M=D+1
    M=M+1                       // and two for the procedure that holds it
    need_ribs call_with_continuation

    copy NEXT_RIB, HELD
    triple
    @TO
    M=D-1
    field0_of SP
    D=A-1
    save FROM
(capture.cell)
    copy_next_word
    @FROM
    M=M+1
    @NEXT_RIB
    MD=M+1
    @TO
    AM=M+1
    M=D
    copy_next_word
    @LEFT
    MD=M-1
    branch JGT, capture.cell

    // The deepest cell was to return into SAVED. Its copy goes there directly.
    field1_of SAVED
    D=A-1
    save FROM
    @TO
    M=M-1
    M=M-1
    copy_next_word
    copy_next_word
    copy HELD, SAVED

    copy ACC, RIGHT
    set TEMP, NIL
    new_pair SAVED, TEMP
    save ACC
    set TEMP, CONTINUATION_CODE
    high_number PROCEDURE
    save TAG
    new_rib TEMP, ACC, TAG
    save ACC

    run restart_stack
    @COUNT
    M=1
    goto invoke

// The body of a continuation. Its frame is the value to return, then the stack that it captured.
(resume)
    copy ACC, SAVED
    number RIB_WORDS
    step.local
    run restart_stack
    D=1
    goto return + WITH_OPERAND

// Runs when the last frame on the stack has returned: brings back the next one from SAVED.
// A frame's cells were allocated together, and the collector keeps their order, so they are adjacent.
(underflow)
    field2_of SAVED
    D=M
    save PC
    field1_of SAVED
    D=M
    save SAVED
    @HELD
    M=D-1
(underflow.find_first)
    @HELD
    M=M+1
    field2_of HELD
    D=M
    branch JEQ, underflow.find_first

    set_last_return
    copy HELD, RIGHT
(underflow.cell)
    need_stack underflow.cell
    field0_of RIGHT
    D=M
    save TEMP
    push TEMP
    load RIGHT
    @SAVED
    D=D-M
    branch JEQ, underflow.done
    @RIGHT
    M=M-1
    goto underflow.cell
(underflow.done)
    copy HELD, SAVED
    goto enter.again
// )@@
