// ============================================================================================
// The screen
// ============================================================================================
// The screen is 256 rows of 32 words, and the lowest bit of a word is its leftmost pixel. A character's *cell* is
// 8 pixels wide and 11 high, which gives 23 rows of 64. So a cell is one byte of eleven words, and just as on the
// flat board, a word is two cells wide. The library names a cell as it does there: by the word that it would have
// on a screen of characters, from 0 up, and by whether it is the high half.
//
// A glyph is 5 pixels by 9. Three of its rows fit in a word of the font, with the first row on top:
//
//     . # # # .
//     # . . . #    ->    01110 10001 10001
//     # . . . #
//
// A glyph is three such words and the end of their row. That gives zero, and so the two blank rows of the cell.
// The font has the codes from 32 to 126, and then a block, which stands for all the others. 0 is a space.

.const ROW_WORDS = 32
.const CELL_HEIGHT = 11
.const TEXT_ROW_WORDS = CELL_HEIGHT * ROW_WORDS
.const FIRST_CELL = SCREEN + 2 * ROW_WORDS
.const SPACE = 32
.const BLOCK = 127
.const GLYPH_ROW = 0xF800       // the top five bits

// D = D * 2^count.
.macro shift_left count
    A=D
    double count
.end

.macro double count
.if count > 0
    AD=D+A
    double count - 1
.endif
.end

// @@(primitive (%shows-glyph? word high? code) (use %put-glyph!)
// Whether a cell has just the pixels of this code.
(shows_glyph)
    D=-1
    goto glyph
// )@@

// @@(primitive (%put-glyph! word high? code)
// Draws a cell, and gives #t.
//   Overwrites: NEGATE, FROM, TO, LEFT, TAG, HOOK, RETURN, MULTIPLE, BIT, TEMP
.const COMPARES = NEGATE
.const OTHER_HALF = TAG
.const FIRST_PIXEL = HOOK
.const ROWS = RETURN            // what is left of a word of the font, with a 1 after it
.const PIXELS = MULTIPLE        // what is left of a row
(put_glyph)
    D=0
(glyph)
    save COMPARES
    pop
    untag
    save TO
    @PAYLOAD - (ROW_WORDS - 1)
    D=D&A                       // the words in the rows above, of which each counts eleven times
    shift_left 1
    @TO
    M=D+M
    shift_left 2
    @FIRST_CELL - ROW_WORDS
    D=D+A
    @TO
    M=D+M

    set FIRST_PIXEL, 0x0200
    set OTHER_HALF, BYTE
    load ACC
    branch_against FALSE, JNE, glyph.find
    set FIRST_PIXEL, 0x0002
    @OTHER_HALF
    M=!M

(glyph.find)
    address_in RIGHT
    branch JEQ, glyph.found
    branch_against SPACE, JLT, glyph.block
    branch_against BLOCK - SPACE, JGE, glyph.block
    @BLOCK - SPACE
    D=D+A
    goto glyph.found
(glyph.block)
    number BLOCK - SPACE
(glyph.found)
    shift_left 2
    @SIGN + font / 2 - 1
    D=D+A
    save FROM
    set LEFT, CELL_HEIGHT

(glyph.word)
    @FROM
    M=M+1
    read_word FROM
    A=D
    D=D+A
    @ROWS
    M=D+1
(glyph.row)
    glance
    load ROWS
    @~GLYPH_ROW & PAYLOAD
    A=!A
    D=D&A
    save PIXELS
    load ROWS
    shift_left 5
    save ROWS
    @TEMP
    M=0
    load FIRST_PIXEL
(glyph.pixel)
    save BIT
    load PIXELS
    M=D+M
    branch JEQ, glyph.store
    branch JGT, glyph.blank
    load BIT
    @TEMP
    M=D|M
(glyph.blank)
    load BIT
    D=D+M
    goto glyph.pixel

(glyph.store)
    number ROW_WORDS
    @TO
    AM=D+M
    D=M
    @OTHER_HALF
    D=D&M
    @TEMP
    M=D|M
    load COMPARES
    branch JEQ, glyph.draw
    load TEMP
    @TO
    A=M
    D=D-M
    branch JNE, give_false
(glyph.draw)
    load TO
    store_from TEMP

    @LEFT
    MD=M-1
    branch JEQ, give_true
    load ROWS
    D=D+M
    branch JNE, glyph.row
    goto glyph.word
// )@@

// @@(feature (or %put-glyph! %pixel)
(give_true)
    number TRUE
    goto give
(give_false)
    number FALSE
    goto give
// )@@

// @@(primitive (%scroll!)
// Moves every pixel up by one row of text. The last such row stays as it was.
//   Overwrites: FROM, TO
.macro copy_some_words count
.if count > 0
    copy_next_word
    copy_some_words count - 1
.endif
.end

(scroll)
    set TO, SCREEN - 1
    set FROM, SCREEN + TEXT_ROW_WORDS - 1
(scroll.more)
    glance
    copy_some_words 8
    load FROM
    branch_against SCREEN + SCREEN_WORDS - 1, JLT, scroll.more
    goto give_unspecified
// )@@

// @@(primitive (%pixel x y change)
// Gives whether a pixel is black, and #f off the screen. A change of #t then makes it black, and one of #f white.
//   Overwrites: FROM, TO, LEFT, BIT, TEMP
.macro coordinate limit, register
    @PAYLOAD
    D=D-A
    D=D-1                       // less INTEGER, which leaves only an integer's payload positive
    branch JLT, give_false
    save register
    branch_against limit, JGE, give_false
.end

(pixel)
    pop
    coordinate 16 * ROW_WORDS, FROM
    load ACC
    coordinate SCREEN_WORDS / ROW_WORDS, TO

    @BIT
    M=1
    load FROM
    @15
    D=D&A
    save LEFT
    goto pixel.count
(pixel.double)
    load BIT
    M=D+M
(pixel.count)
    @LEFT
    MD=M-1
    branch JGE, pixel.double

    // The address is SCREEN + 32 * y + x / 16. So the five high bits of x leave by the left, and enter y by the right.
    number SCREEN / ROW_WORDS
    @TO
    M=D+M
    load FROM
    shift_left 7
    save FROM
    set LEFT, 5
(pixel.bit)
    load TO
    M=D+M
    load FROM
    M=D+M
    branch JGE, pixel.moved
    @TO
    M=M+1
(pixel.moved)
    @LEFT
    MD=M-1
    branch JGT, pixel.bit

    load BIT
    @TO
    A=M
    D=D&M
    save TEMP
    load RIGHT
    branch JLT, pixel.done
    branch_against FALSE, JEQ, pixel.change
    load BIT
(pixel.change)
    @TEMP
    D=D-M                       // the new pixel, less the old
    @TO
    A=M
    M=D+M
(pixel.done)
    load TEMP
    branch JEQ, give_false
    goto give_true
// )@@
