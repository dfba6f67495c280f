// ============================================================================================
// Slow paths
// ============================================================================================
// A handler does the common case. For anything else (a bignum, an overflow, a wrong type) it turns into
// a call of a library procedure with the same operands, and the program goes on with that result.
// The compiler defines a `hook.` constant for each such procedure.
//
// Each routine here takes the procedure in D.

.macro remember_call count
    save HOOK
    set COUNT, count
.end

// The deepest frame always returns into SAVED. See continuations.asm.
.macro set_last_return
    number UNDERFLOW
    @~(STACK_BASE * RIB_WORDS + 2) & PAYLOAD
    A=!A
    M=D
.end

.const NEWLINE = 10
.macro send character
    set TTY, character
.end

// The operands are the top cell, ACC and RIGHT.
(call_with_three)
    remember_call 3
    goto call_hook

// The operands are ACC and RIGHT.
(call_with_two)
    remember_call 2
    goto call_hook

// The operand is ACC.
(call_with_one)
    remember_call 1
(call_hook)
    field2_of PC
    D=M
(call_hook.returning_to)
    save PC
    load COUNT
    branch_against 1, JEQ, call_hook.last
    push ACC
    copy RIGHT, ACC
(call_hook.last)
    push ACC
    make_frame PC
    copy HOOK, RIGHT
    goto invoke

// A branch keeps ACC and itself on the stack, and picks a side when the answer comes back.
(test_with_two)
    remember_call 2
(test_hook)
    push ACC
    push PC
    number RESUME_TEST
    goto call_hook.returning_to

(resume_test)
    copy ACC, RIGHT
    pop
    save PC
    pop
    save ACC
    load RIGHT
    branch_against FALSE, JEQ, next
    // @@(feature eval
    // A redefined test may give any true value. Where that value is wanted, `then` is a `truth`.
    operand
    save PC
    field0_of PC
    D=M
    branch_against truth, JNE, enter.again
    load RIGHT
    goto give
(truth)
    number TRUE
    goto give
    // )@@
    goto then   // @@(feature (not eval))@@

// ---- Calls that cannot go ahead ----
// @@(feature ##rib (use %not-a-procedure %wrong-argument-count %unbound-variable %numbered-primitive))@@

(wrong_count)
    copy RIGHT, ACC
    load COUNT
    tag_integer
    save RIGHT
    slow_path hook.wrong_argument_count, call_with_two

// Only a global can be unbound, so then the instruction is a call_global, and its operand has the name.
(not_a_procedure)
    load RIGHT
    save ACC
    branch_against UNBOUND, JEQ, unbound_callee
    slow_path hook.not_a_procedure, replace_callee

(unbound_callee)
    operand
    save ACC
    slow_path hook.unbound_variable, replace_callee

(numbered_primitive)
    save ACC
    number hook.numbered_primitive

// Asks the library which procedure to call instead, and then calls that one.
(replace_callee)
    save HOOK
    push COUNT
    set COUNT, 1
    number RESUME_CALL
    goto call_hook.returning_to

(resume_call)
    copy ACC, RIGHT
    pop
    save COUNT
    D=0
    step.local
    goto invoke

// ---- Leaving the computation ----
// @@(feature ##rib (use %interrupted %out-of-memory))@@

(interrupt)
    @BREAK
    M=0
    number hook.interrupted

// Calls the procedure in D with no arguments, on an empty stack.
(start_over)
    save HOOK
    run abandon_stack
    @COUNT
    M=0
    copy HOOK, RIGHT
    goto invoke

// Leaves one frame of one filler, which halts the machine when it returns.
(abandon_stack)
    save RETURN
    set SAVED, LAST_FRAME
    number NIL
    save ACC
    save RIGHT
    save HELD
    goto restart_stack.cell

// Leaves one frame, of ACC, which returns into SAVED.
(restart_stack)
    save RETURN
(restart_stack.cell)
    @SP
    MD=M+1
    branch_against STACK_BASE + 1, JGT, restart_stack.empty
    field0_of SP
    A=A-1
    M=0
    goto restart_stack.cell
(restart_stack.empty)
    set SP, STACK_BASE + 1
    push ACC
    set_last_return
    goto_stored RETURN

// What a hook does when the library has no procedure for it.
(give_up)
    send 'e'
    send 'r'
    send 'r'
    send 'o'
    send 'r'
    send NEWLINE
    @EXIT_STATUS
    M=1
(halt)
    goto halt

// @@(feature eval
// ---- Built-in names that the user may redefine ----
//
// eval compiles (car x) to the car instruction, behind this guard. Once the symbol has another value,
// the instruction calls that instead, so a new definition also reaches code that was compiled before it.

.macro guard symbol, original, unchanged, routine
    @~(symbol * RIB_WORDS) & PAYLOAD
    A=!A
    D=M
    branch_against original, JEQ, unchanged
    @original
    D=D+A
    goto routine
.end

(test_with_one)
    remember_call 1
    goto test_hook

(redefined_with_one)
    remember_call 1
    goto redefined

(redefined_with_two)
    remember_call 2
(redefined)
    field2_of PC
    D=M
    save HELD
    field0_of HELD
    D=M
    branch_against return, JNE, call_hook

    // A return comes next, so this is a tail call: give up the frame first.
    field1_of HELD
    D=M
    step.drop
    field0_of SP
    A=A-1
    D=M
    goto call_hook.returning_to
// )@@
