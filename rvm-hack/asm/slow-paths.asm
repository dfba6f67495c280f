// ============================================================================================
// Slow paths
// ============================================================================================
// The ROM is small, and assembly is hard to write. So a handler does only the common case, such as adding two
// small integers. For anything else (a bignum, an overflow, a wrong type) it turns itself into a call of a
// Scheme procedure, with the same operands, and the program goes on with that result:
//
//     add      ACC = 16000, RIGHT = 1000: too large
//              --> (%+/slow 16000 1000), which returns a bignum to the instruction after `add`
//
// That is also how every error is reported. Such a procedure is a *hook*, and the compiler defines a `hook.`
// constant for each. Where the library has none, the constant is GIVE_UP, below.

// Keeps the procedure in D, and the count of its arguments.
.macro keep_hook count
    save HOOK
    set COUNT, count
.end

// The deepest frame always returns into SAVED. See continuations.asm.
.macro set_last_return
    number UNDERFLOW
    point_at STACK_BASE * RIB_WORDS + 2
    M=D
.end

.const NEWLINE = 10
.macro send character
    set TTY, character
.end

// Each of these calls a hook, which returns to the next instruction. The arguments are ACC for one, ACC and
// RIGHT for two, and for three the top cell, ACC and RIGHT.
//   Takes:      the hook in D
//   Gives:      its result in ACC
//   Overwrites: all that a call may
(call_with_three)
    keep_hook 3
    goto call_hook

(call_with_two)
    keep_hook 2
    goto call_hook

(call_with_one)
    keep_hook 1
(call_hook)
    load_next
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

// The same for a branch. It keeps ACC and itself on the stack, and picks a side when the answer comes back.
//   Takes:      the hook in D; its arguments in ACC and RIGHT
//   Gives:      ACC as it was
//   Overwrites: all else that a call may
(test_with_two)
    keep_hook 2
(test_hook)
    push ACC
    push PC
.if CLASSIC
    push OPERAND
.endif
    number RESUME_TEST
    goto call_hook.returning_to

(resume_test)
    copy ACC, RIGHT
.if CLASSIC
    pop
    save OPERAND
.endif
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
.if CLASSIC
    branch_against HEAP, JLT, enter.again
.endif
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

// Reports a wrong number of arguments.
//   Takes:      the procedure in RIGHT; COUNT
(wrong_count)
    if_only_asking              // @@(feature %parameter-count)@@
    copy RIGHT, ACC
    load COUNT
    tag_integer
    save RIGHT
    slow_path hook.wrong_argument_count, call_with_two

// Reports a call of what is no procedure. Only a global can be unbound, so then the instruction is a
// call_global, and its operand has the name.
//   Takes:      the value in RIGHT
(not_a_procedure)
    load RIGHT
    save ACC
    branch_against UNBOUND, JEQ, unbound_callee
    slow_path hook.not_a_procedure, replace_callee

(unbound_callee)
    operand
    save ACC
    slow_path hook.unbound_variable, replace_callee

// Ribbit programs write a primitive as (rib NUMBER 0 1). The library knows which procedure each number means.
//   Takes:      the number in D
(numbered_primitive)
    save ACC
    if_unit_then_run            // @@(feature hack/packed)@@
    number hook.numbered_primitive

// Asks a hook which procedure to call instead, and then calls that one.
//   Takes:      the hook in D, and its argument in ACC; the call's frame; COUNT
//   Overwrites: all that a call may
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

// Ctrl-C. The classic board has no flag for it, so its `interrupt` is in classic/keyboard.asm.
.if CLASSIC
(break)
.else
(interrupt)
    @BREAK
    M=0
.endif
    number hook.interrupted

// Calls a hook with no arguments, on an empty stack.
//   Takes:      the hook in D
//   Overwrites: the stack, and every value register
(start_over)
    save HOOK
    run abandon_stack
    @COUNT
    M=0
    copy HOOK, RIGHT
    goto invoke

// A subroutine that leaves one frame of one filler, which halts the machine when it returns.
//   Overwrites: the stack, SAVED, ACC, RIGHT, HELD, RETURN
(abandon_stack)
    save RETURN
    set SAVED, LAST_FRAME
    number NIL
    save ACC
    save RIGHT
    save HELD
    goto restart_stack.cell

// A subroutine that leaves one frame of one cell, which returns into SAVED.
//   Takes:      the cell's value in ACC
//   Overwrites: the stack, RETURN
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

// Jumps to `unchanged` if a symbol still has its value from boot, and else to `routine` with its value in D.
.macro guard symbol, original, unchanged, routine
    point_at symbol * RIB_WORDS
    D=M
    branch_against original, JEQ, unchanged
    @original
    D=D+A
    goto routine
.end

// These call the new definition, as call_with_one and the others call a hook.
(test_with_one)
    keep_hook 1
    goto test_hook

(redefined_with_one)
    keep_hook 1
    goto redefined

(redefined_with_two)
    keep_hook 2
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
