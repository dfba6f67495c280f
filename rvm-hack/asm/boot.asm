// ============================================================================================
// Boot
// ============================================================================================
// Reset starts the CPU here. The program's instructions and constants are ready to run in ROM, so there is
// little to do: blank the screen, build the symbols, make an empty stack, and run the instruction MAIN.
//
// A global variable is field 0 of its symbol, so symbols must be in RAM. The compiler leaves two words for
// each at symbol_images, and boot adds the third:
//
//     in ROM   value, name          in RAM   [ value , name , SYMBOL ]

// Sets up every register that is read later.
//   Takes:      nothing
//   Gives:      an empty heap and stack, and runs MAIN
//   Overwrites: the screen
(boot)
    blank_words SCREEN, SCREEN_WORDS

    @BREAK
    M=0
    @EXIT_STATUS
    M=0
    @COLLECTIONS
    M=0
    @DIVISOR
    M=0

.if CLASSIC
    goto load_ribs              // see classic/data.asm
.else
    set FROM, symbol_images - 1
    high_number HEAP * RIB_WORDS - 1
    save TO
    set LEFT, SYMBOL_COUNT
    branch JEQ, boot.heap
(boot.symbol)
    copy_next_word
    copy_next_word
    high_number SYMBOL
    @TO
    AM=M+1
    M=D
    @LEFT
    MD=M-1
    branch JGT, boot.symbol
.endif

(boot.heap)
    run empty_cache             // @@(feature hack/packed)@@
    set NEXT_RIB, FIRST_DYNAMIC
    set RESERVE, ERROR_RESERVE
    set PROGRAM_RESERVE, FULL_RESERVE

    // @@(feature hack/symbol-table
    set TO, BUCKETS + BUCKET_COUNT
(boot.bucket)
    number NIL
    @TO
    AM=M-1
    M=D
    D=A
    branch_against BUCKETS, JGT, boot.bucket
    // )@@

    set SP, STACK_BASE + 1
    save STACK_FLOOR
    set RETRY, boot.stack
    goto add_stack_cells
(boot.stack)
    number NIL
    point_at STACK_BASE * RIB_WORDS + 1
    M=D

    run abandon_stack
    number MAIN
    goto enter
