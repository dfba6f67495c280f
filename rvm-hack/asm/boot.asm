// ============================================================================================
// Boot
// ============================================================================================
// The program's instructions and constants are ready to run in ROM. Only symbols can change, so only
// they are built in RAM, from SYMBOL_COUNT pairs of words at symbol_images: a value and a name.
// RAM powers up full of noise, so nothing here or later reads a word that has not been written.

// Blanks the four words below the address in A, and leaves A at the lowest.
.macro blank_four_words
    A=A-1
    M=0
    A=A-1
    M=0
    A=A-1
    M=0
    A=A-1
    M=0
.end

(boot)
    number SCREEN_WORDS
(boot.blank)
    @SCREEN
    A=D+A
    blank_four_words
    blank_four_words
    branch_against 8, JGT, boot.blank

    @BREAK
    M=0
    @EXIT_STATUS
    M=0
    @COLLECTIONS
    M=0
    @DIVISOR
    M=0

    set FROM, symbol_images - 1
    high_number HEAP * RIB_WORDS - 1
    save TO
    set LEFT, SYMBOL_COUNT
(boot.symbol)
    @LEFT
    MD=M-1
    branch JLT, boot.heap
    copy_next_word
    copy_next_word
    high_number SYMBOL
    @TO
    AM=M+1
    M=D
    goto boot.symbol

(boot.heap)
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
    @~(STACK_BASE * RIB_WORDS + 1) & PAYLOAD
    A=!A
    M=D

    run abandon_stack
    number MAIN
    goto enter
