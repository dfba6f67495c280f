// ============================================================================================
// apply and call/cc
// ============================================================================================
// `apply` and `call/cc` are the two procedures that Scheme cannot write for itself, since they build and take
// apart the stack. The body of each is one instruction, so they start with a frame of their arguments.

// @@(primitive (%apply procedure list)
// Puts the elements of a list in the place of its own frame, and calls a procedure with them.
//   Takes:      a frame of the procedure and the list, with the list also in ACC
//   Gives:      the procedure's frame, and COUNT
//   Overwrites: ACC, RIGHT, HELD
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
    push_next_element apply.element
(apply.call)
    copy HELD, RIGHT
    goto invoke
// )@@

// @@(primitive (%call/cc receiver)
// A *continuation* is all that is left to do after some call returns: in other words, the stack. call/cc
// makes a procedure of it. Calling that procedure, at any later time, brings that stack back.
//
// call/cc *moves* the stack to the heap, in front of what is there already, and goes on with an empty one.
// Here f has called g, and g calls (call/cc receiver):
//
//     before                                 after
//     SP ->  [ receiver , o , into g ]       SP ->  [ k , o , UNDERFLOW ]     the frame of `receiver`
//            [ g's cell , o , 0      ]
//            [ g's cell , o , into f ]       SAVED -> [ _        , o , into g ]   in the heap, and
//            [ f's cell , o , UNDERFLOW ]             [ g's cell , o , 0      ]   held by k as well
//                                                     [ g's cell , o , into f ]
//     SAVED -> older frames                           [ f's cell , o , ...    ] -> older frames
//
// When `receiver` returns, `underflow` copies g's frame back, and only that one:
//
//     SP ->  [ g's cell , o , 0 ]            SAVED -> [ g's cell , o , into f ]
//            [ g's cell , o , UNDERFLOW ]             [ f's cell , o , ...    ] -> older frames
//
// Frames in the heap never change, so k can be called any number of times. Continuations share their older
// frames, and capturing one costs only the cells that are new since the last.
//   Takes:      a frame of the receiver, which is also in ACC
//   Gives:      a call of it, with the continuation
//   Overwrites: the stack, SAVED, RIGHT, HELD, COUNT, TAG, LEFT, FROM, TO, TEMP, RETURN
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

// The body of a continuation: throws the stack away, and returns into the one that was captured.
//   Takes:      a frame of the value to return and the captured stack, which is also in ACC
//   Gives:      the value in ACC
//   Overwrites: the stack, SAVED, RETURN
(resume)
    copy ACC, SAVED
    number RIB_WORDS
    step.local
    run restart_stack
    D=1
    goto return + WITH_OPERAND

// Runs when the last frame on the stack has returned: brings back the next one from SAVED.
// A frame's cells were allocated together, and the collector keeps their order, so they are adjacent.
//   Takes:      the result in ACC; SAVED
//   Gives:      the same result, and the frame on the stack
//   Overwrites: SAVED, RIGHT, HELD, TEMP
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
