// ============================================================================================
// The keyboard
// ============================================================================================
// The keyboard word holds the key that is down, and nothing keeps a key that comes while the program is busy.
// Nor can anything stop a loop. So a program that has `eval` *looks* at the word every few thousand instructions,
// whatever it is doing. It keeps each new key in KEYS until the program asks for one, and Esc breaks.
//
//     KEYS    [   |   | ( | + |   | 1 |   |   ]       both counts only go up, and their low bits
//                       ^               ^             tell the place
//                       KEYS_OUT        KEYS_IN
//
// A program without `eval` looks only when it asks for a key, and Esc is a key like any other.

.const WATCHES = 1              // @@(feature eval)@@
.const WATCHES = 0              // @@(feature (not eval))@@

.const ESCAPE_KEY = 140
.const CALLS_IN_A_LOOK = 16
.const TURNS_IN_A_LOOK = 64
.const LOOKS_IN_A_TAP = 5
// Esc comes after the keys that were typed before it, unless no one has taken them by this many looks.
.const PATIENCE = 200

// D is negative if the stack is short of room or it is time to look. Every call counts, so no loop can miss either.
.macro stack_low_or_break
    load SP
    @STACK_LIMIT
    D=D-M
.if WATCHES
    @BREAK
    M=M-1
    D=D|M
.endif
.end

// Jumps if it is time to look.
.macro if_time_to_look label
.if WATCHES
    @BREAK
    MD=M-1
    branch JLT, label
.endif
.end

.macro branch_if_break
    if_time_to_look check_stack
.end

// For a long loop in the VM itself: looks once in so many turns.
.macro glance
.if WATCHES
    @TURNS
    MD=M-1
    branch JGT, %later
    run look
(%later)
.endif
.end

// D = how many keys wait.
.macro waiting_keys
    load KEYS_IN
    @KEYS_OUT
    D=D-M
.end

// Steps one of the two counts on, and gives its place in D.
.macro next_key_place count
    @count
    MD=M+1
    @KEY_COUNT - 1
    D=D&A
    @KEYS
    D=D+A
.end

// @@(feature (or eval %take-key)
// A subroutine that keeps the key that is down, if it is a new one.
//
// With no room left, a key from a finger is lost, since Esc may yet come. But an emulator that queues its keys
// loses none while no one looks. It gives itself away by letting go of each key at once.
//   Overwrites: only the keyboard's own words
(look)
    save AFTER_LOOK
    set TURNS, TURNS_IN_A_LOOK
    load ESCAPE
    branch JNE, look.impatient
    waiting_keys
    @KEY_COUNT
    D=D-A
    @LAST_KEY
    D=D|M
    branch JNE, look.read
    load LOOKS_LEFT
    branch JGT, look.done

(look.read)
    load KBD
    @LAST_KEY
    D=D-M
    branch JEQ, look.same
    @LAST_KEY
    MD=D+M
    branch JEQ, look.done
.if WATCHES
    branch_against ESCAPE_KEY, JEQ, look.escape
.endif
    set LOOKS_LEFT, LOOKS_IN_A_TAP
    waiting_keys
    branch_against KEY_COUNT, JEQ, look.done
    next_key_place KEYS_IN
    store_from LAST_KEY
(look.done)
    goto_stored AFTER_LOOK

// This stops counting at zero, which lets an emulator see that a machine is idle.
(look.same)
    load LAST_KEY
    branch JEQ, look.done
    @LOOKS_LEFT
    MD=M-1
    branch JGE, look.done
    @LOOKS_LEFT
    M=0
    goto look.done

(look.escape)
    number PATIENCE
(look.impatient)
    @BREAK
    M=0
    @look.done
    D=D-1;JEQ
    save ESCAPE
    goto look.done
// )@@

// Looks, and then either breaks or goes on with the instruction in PC.
(interrupt)
.if WATCHES
    run look
    set BREAK, CALLS_IN_A_LOOK
    @ESCAPE
    D=M-1
    branch JLT, enter.again
    branch JEQ, interrupt.now
    waiting_keys
    branch JNE, enter.again
(interrupt.now)
    @ESCAPE
    M=0
    copy KEYS_IN, KEYS_OUT
    goto break
.endif

// @@(primitive (%take-key)
// Gives the code of the key that has waited longest, or 0.
(take_key)
    waiting_keys
    branch JNE, take_key.waiting
.if WATCHES
    load ESCAPE
    branch JNE, interrupt.now
    set BREAK, CALLS_IN_A_LOOK
.endif
    run look
    waiting_keys
    branch JEQ, give_integer
(take_key.waiting)
    next_key_place KEYS_OUT
    A=D
    D=M
    goto give_integer
// )@@
