// ============================================================================================
// Words: peek, poke and halt
// ============================================================================================
// The Hack computer has no instructions for input or output: the screen and the keyboard are words of memory.
// So `peek` and `poke` are all that Scheme needs, and the console, the line editor and the disk are written in
// Scheme on top of them. The other primitives here only make those faster.

// @@(primitive (%halt))@@

// @@(primitive (%peek address) (use %peek/slow)
// The common case: an address, and a word there, that both fit in an integer.
(peek)
    load ACC
    unless_natural peek.slow
    A=D
    D=M
    @SIGN
    D=D+A
    branch JLT, peek.slow
    give_biased
(peek.slow)
    slow_path hook.peek, call_with_one
// )@@

// @@(primitive (%poke address value) (use %poke/slow)
// The same for writing. It gives the value.
//   Overwrites: TEMP
(poke)
    load RIGHT
    branch JGE, poke.slow
    widen
    save TEMP
    load ACC
    unless_natural poke.slow
    store_from TEMP
    load RIGHT
    goto give
(poke.slow)
    slow_path hook.poke, call_with_two
// )@@

// An address or a word that needs all sixteen bits is a bignum. The library puts it in a latch as its
// hundreds and units, which is how a bignum has it, and takes it out a byte at a time.
// @@(primitive (%set-latch! latch hundreds units)
// Stores 100 * hundreds + units at the address of a latch.
//   Overwrites: TEMP
(set_latch)
    load RIGHT
    widen
    save TEMP

    // A hundred is 4 + 32 + 64. The first doubling drops the tag.
    load ACC
    AD=D+M
    D=D+A
    @TEMP
    M=D+M
    A=D
    AD=D+A
    AD=D+A
    D=D+A
    @TEMP
    M=D+M
    M=D+M
    M=D+M

    pop
    untag
    store_from TEMP
    goto give_unspecified
// )@@

// @@(primitive (%read-latch)
// LATCH_VALUE = the word at LATCH_ADDRESS.
(read_latch)
    @LATCH_ADDRESS
    A=M
    D=M
    save LATCH_VALUE
    goto give_unspecified
// )@@

// @@(primitive (%write-latch)
// The word at LATCH_ADDRESS = LATCH_VALUE.
(write_latch)
    load LATCH_ADDRESS
    store_from LATCH_VALUE
    goto give_unspecified
// )@@

// The rest are the library's own, and check nothing. An address is an integer's fifteen bits, unsigned.

.macro address_in register
    load register
    untag
.end

// D = the word at the address in a register. On the classic board, ROM is not simply there to be read.
.macro word_at register
.if CLASSIC
    read_word register
.else
    address_in register
    A=D
    D=M
.endif
.end

// A word that holds a value, read or written as it is.
// @@(primitive (%value-at address)
(value_at)
    word_at ACC
    goto give
// )@@

// @@(primitive (%set-value-at! address value)
(set_value_at)
    address_in ACC
    goto store_right
// )@@

// D = D * 256.
.macro to_high_byte
    A=D
    AD=D+A
    AD=D+A
    AD=D+A
    AD=D+A
    AD=D+A
    AD=D+A
    AD=D+A
    D=D+A
.end

// @@(primitive (%peek-byte address high?)
// With no right shift, the high byte has to leave by the left, a bit at a time.
//   Overwrites: TEMP, LEFT
(peek_byte)
    word_at ACC
    save TEMP
    load RIGHT
    branch_against FALSE, JNE, peek_byte.high
    load TEMP
(peek_byte.low)
    @BYTE
    D=D&A
    goto give_integer

(peek_byte.high)
    set LEFT, 8
(peek_byte.rotate)
    @TEMP
    D=M
    M=D+M
    branch JGE, peek_byte.rotated
    @TEMP
    M=M+1
(peek_byte.rotated)
    @LEFT
    MD=M-1
    branch JGT, peek_byte.rotate
    load TEMP
    goto peek_byte.low
// )@@

// @@(primitive (%poke-byte! address high? byte)
// Changes one half of a word, as writing a character on the screen does.
//   Overwrites: TEMP, TO
(poke_byte)
    pop
    untag
    save TO
    load ACC
    branch_against FALSE, JEQ, poke_byte.low
    load RIGHT
    to_high_byte
    save TEMP
    number BYTE
    goto poke_byte.merge
(poke_byte.low)
    load RIGHT
    @BYTE
    D=D&A
    save TEMP
    high_number ~BYTE
(poke_byte.merge)
    @TO
    A=M
    D=D&M
    @TEMP
    D=D|M
    @TO
    A=M
    M=D
    goto give_unspecified
// )@@

// @@(primitive (%copy-words! from to count)
// For scrolling. Copies upwards, two words a turn.
//   Overwrites: FROM, TO, LEFT
(copy_words)
    pop
    untag
    @FROM
    M=D-1
    address_in ACC
    @TO
    M=D-1
    address_in RIGHT
    @LEFT
    M=D+1
    @1
    D=D&A
    branch JEQ, copy_words.count
    goto copy_words.one
(copy_words.two)
    copy_next_word
(copy_words.one)
    copy_next_word
(copy_words.count)
    @LEFT
    M=M-1
    MD=M-1
    branch JGT, copy_words.two
    goto give_unspecified
// )@@

// @@(primitive (%fill-words! address count value)
// For blanking a row.
//   Overwrites: TO, LEFT, TEMP
(fill_words)
    pop
    untag
    @TO
    M=D-1
    address_in ACC
    save LEFT
    load RIGHT
    widen
    save TEMP
(fill_words.word)
    keep_keys
    @LEFT
    MD=M-1
    branch JLT, give_unspecified
    load TEMP
    @TO
    AM=M+1
    M=D
    goto fill_words.word
// )@@

// @@(primitive (%text=? text codes)
// Names and messages in ROM are packed two ASCII characters to a word, low byte first, with the top bit
// set in the last word. This branch compares one with a list of codes, which is most of the work of
// finding a symbol.
.macro next_code
    field1_of RIGHT
    D=M
    save RIGHT
    branch_against NIL, JEQ, if_text.last
.end

// Steps FROM on, and subtracts the word there from D.
.macro less_next_word
.if CLASSIC
    save LEFT
    @FROM
    M=M+1
    read_word FROM
    @LEFT
    D=M-D
.else
    @FROM
    AM=M+1
    D=D-M
.endif
.end

//   Takes:      the text's address in ACC, and the list in RIGHT
//   Overwrites: RIGHT, FROM, TEMP, LEFT
(if_text)
    address_in ACC
    @FROM
    M=D-1
    load RIGHT
    branch_against NIL, JEQ, next
(if_text.word)
    field0_of RIGHT
    D=M
    save TEMP                   // its tag bit stands where the last word's flag does
    next_code
    field0_of RIGHT
    D=M
    untag
    branch JEQ, next
    to_high_byte
    branch JLE, next            // not ASCII
    @TEMP
    M=D+M
    next_code
    address_in TEMP
    less_next_word
    branch JEQ, if_text.word
    goto next
(if_text.last)
    load TEMP
.if CLASSIC
    less_next_word
.else
    @FROM
    A=M+1
    D=D-M
.endif
    branch JEQ, then
    goto next
// )@@

// Holds back the reserve for eval's code, or with #f only that for an error. See room.asm.
// @@(primitive (%hold-reserve! hold?))@@
