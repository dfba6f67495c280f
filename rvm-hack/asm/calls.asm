// ============================================================================================
// Calls
// ============================================================================================
// A call in the course's VM saves five words. Here it saves one: the instruction to return to.
//
// The caller pushes the arguments, first to last, and they become the callee's frame where they lie.
// A call with none pushes one filler. The first cell also holds the instruction to return to:
//
//        SP ->  [ temporary , o , 0 ]
//               [ captured  , o , 0 ]           see closures.asm
//               [ second    , o , 0 ]
//               [ first     , o , return ]
//               [ ...the caller's frame...
//
// The compiler knows how deep the frame is at every instruction, so there is no frame pointer.
//
// A *tail call* is the last thing that a procedure does, so the caller's frame is not needed again. The new
// arguments slide down over it, and `return` stays. This is why a loop in Scheme can be a call:
//
//        before `slide`                    after
//        SP ->  [ y , o , 0 ]
//               [ x , o , 0 ]
//               [ b , o , 0 ]              SP ->  [ y , o , 0 ]
//               [ a , o , return ]                [ x , o , return ]
//
// A procedure's body starts with the top cell's value in ACC.

// D = the address of `return` in a frame of D cells.
.macro return_field
    @SP
    D=D+M
    A=D-1
    A=D+A
    D=D+A
.end

// D = `return` of the frame that has just been popped, which is cleared. Takes: SP in D, and its address in A.
.macro pop_return
    D=D+M
    A=D+M
    A=A-1
    D=M
    M=0
.end

// Makes a frame of the COUNT arguments on the stack, which returns to the instruction in a register.
.macro make_frame continuation
    load COUNT
    branch JNE, %counted
    D=1
(%counted)
    return_field
    store_from continuation
.end

// ---- When the compiler knows the procedure, and has checked the count ----

// Makes a frame that returns to the next instruction, and runs the body.
//   Takes:      the body's first instruction, as the operand; COUNT, with the filler counted
//   Gives:      the frame
//   Overwrites: TEMP
handler call
.if CLASSIC
    save TEMP
    @PC
    M=M+1                       // only code in ROM has this instruction
    load COUNT
    return_field
    store_from PC
    load TEMP
    goto enter
.else
    @TEMP
    M=D+1
    load COUNT
    return_field
    @TEMP
    A=M+1
    D=D+M
    A=D-M
    M=D-A

    stack_low_or_break
    branch JLT, call.attend
    @TEMP
    A=M
    D=M
    dispatch

(call.attend)
    operand
    goto enter
.endif

// Pops the frame, and runs the instruction that its first cell holds.
//   Takes:      the number of cells in the frame, as the operand; the result in ACC
//   Gives:      the same result
//   Overwrites: nothing else
handler_with_operand return
    @SP
    MD=D+M
    pop_return
    dispatch

// Moves the arguments of a tail call down. `next` is the callee's body, or a tail_call.
// With no arguments it copies one dead cell, which does no harm.
//   Takes:      how many cells to move by, as the operand; how many to move, in COUNT
//   Gives:      the callee's frame
//   Overwrites: TEMP, LEFT, FROM, TO
handler_with_operand slide
    save TEMP
    load COUNT
    save LEFT
    @SP
    AD=D+M
    D=D+A
    D=D+A
    save FROM
    @TEMP
    D=D+M
    D=D+M
    D=D+M
    save TO
(slide.cell)
    number RIB_WORDS
    @FROM
    AM=M-D
    D=M
    @TO
    M=M-1
    M=M-1
    AM=M-1
    M=D
    @LEFT
    MD=M-1
    branch JGT, slide.cell
    load TEMP
    goto loop + WITH_OPERAND

// A tail call whose arguments are in place already.
//   Takes:      the number of cells above them, as the operand
//   Gives:      the callee's frame
//   Overwrites: nothing else
handler_with_operand loop
    step.drop
    branch_if_break
    dispatch_next

// ---- When it does not ----
//
// A procedure is [first instruction, count of parameters, PROCEDURE]. One that captures variables or has
// a rest parameter has a list in field 1 instead, and its first instruction checks the count.
// One with an integer in field 0 is a numbered primitive.

// If the variable is unbound, `operand` has to give its symbol once more.
.macro keep_operand
.if CLASSIC
    save OPERAND
.endif
.end

// Each of these calls the value of a global variable.
//   Takes:      its symbol, as the operand; COUNT
//   Gives:      the procedure in RIGHT, and goes on as below
handler_with_operand tail_call_global
    keep_operand
    step.right_variable
    goto invoke

handler_with_operand call_global
    keep_operand
    step.right_variable

// Makes a frame that returns to the next instruction, and goes on at `invoke`.
//   Takes:      the procedure in RIGHT; COUNT
//   Overwrites: TEMP
(call_value)
    load_next
    save TEMP
    make_frame TEMP

// Checks that RIGHT is a procedure of COUNT parameters, and runs it.
//   Takes:      its frame; RIGHT; COUNT
//   Overwrites: FROM
(tail_call)
(invoke)
    @RIGHT
    D=M+1
    branch JLE, not_a_procedure
    @RIGHT
    A=D+M
    D=D+A
    @FROM
    M=D-1
    A=D
    D=M
    @-PROCEDURE & PAYLOAD
    D=D+A
    branch JNE, not_a_procedure

    @FROM
    A=M
    D=M-1
    @COUNT
    D=D-M
    branch_against PAYLOAD, JNE, invoke.unusual
(invoke.code)
    @FROM
    A=M-1
    D=M
    branch JLT, numbered_primitive

// Runs an instruction, once the stack has room and no break is waiting.
//   Takes:      the instruction in D, or at enter.again in PC
//   Overwrites: nothing else
(enter)
    save PC
(enter.again)
    stack_low_or_break
    branch JLT, enter.attend
    dispatch_again

(enter.attend)
    load BREAK
    branch JLT, interrupt
    number enter.again
    goto grow_stack

(invoke.unusual)
    @FROM
    A=M
    D=M
    branch JGE, invoke.code
    field0_of RIGHT
    D=M
    branch JLT, numbered_primitive
    goto wrong_count

// A call checks the stack for CHECK_INTERVAL pushes. A deeper frame has one of these every so many cells.
(check_stack)
    load_next
    goto enter
