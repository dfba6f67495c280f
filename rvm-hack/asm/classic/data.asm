// ============================================================================================
// Data, where the ROM cannot be read
// ============================================================================================
// The only way to get a word out of this ROM is to run it. `@word`, `D=A` and a jump back would be four words for
// each. But a row of additions needs only one jump, at its end, and can be entered anywhere:
//
//     enter here for 7  ->   @7 - 5      D=D+A
//     enter here for 5  ->   @5 - 9      D=D+A          D starts at zero, and each slot adds
//     enter here for 9  ->   @9 - 0      D=D+A          the difference between its word and the next
//                            @read.done  0;JMP
//
// So a word takes a little over two. It has fifteen bits, since that is all that `@` can load, and the sum is
// taken modulo 32768. The slot that ends a row gives zero.

.macro datum word, following
    @((word) - (following)) & PAYLOAD
    D=D+A
.end

// D = the word at the address in a register. The addresses from SIGN up stand for the slots of the ROM, from 0 up.
.macro read_word register
    set AFTER_READ, %back
    load register
    goto read
(%back)
.end

// Takes the address in D, and ignores its top bit.
(read)
    save READ
    D=D+M
    branch JGE, read.ram
    untag
    A=D
    D=0;JMP

(read.ram)
    load READ
    untag
    A=D
    D=M
    goto_stored AFTER_READ

// A row of texts ends here. The flag of a text's last word is kept in bit 7, which ASCII leaves free.
.const LAST_WORD = 0x80
(read.text)
    untag
    save READ
    @LAST_WORD
    D=D&A
    branch JEQ, read.flagged
    number INTEGER - LAST_WORD
(read.flagged)
    @READ
    D=D+M
    goto_stored AFTER_READ

// Any other row ends here.
(read.done)
    untag
    goto_stored AFTER_READ

// ---- Boot ----
// Texts and the font stay in ROM. But ribs are read at every turn, so boot builds them all in RAM: the VM's own, the
// characters, the program's constants, and its symbols.

// Code that builds one of the VM's own ribs. constants.asm is a row of these, each of the same length.
.const WORDS_FOR_A_RIB = 12
.macro own_rib name, first, second, third
(%start)
.const name = OWN_RIBS + (%start - own_ribs) / WORDS_FOR_A_RIB
    own_field name * RIB_WORDS, first
    own_field name * RIB_WORDS + 1, second
    own_field name * RIB_WORDS + 2, third
.end

.macro own_field address, word
.if word >= INTEGER
    high_number word
.else
    number word
.endif
    point_at address
    M=D
.end

.const RIBS = OWN_RIBS + (own_ribs_end - own_ribs) / WORDS_FOR_A_RIB
.const CHARACTER = INTEGER + 6

.macro append
    @TO
    AM=M+1
    M=D
.end

// The others come from rib_images. Ribs with the same field 2 form a *run*, which has that word only once:
//
//     header , field 2 ,   field 0 , field 1 ,   field 0 , field 1 , ...
//
// The header is the count of ribs, plus a flag for each field that is an integer. A header of zero is the end.
// With one more flag, field 1 is left out too, and is that of the rib before. Most procedures come so.
.const FIELD0_IS_INTEGER = 0x4000
.const FIELD1_IS_INTEGER = 0x2000
.const FIELD2_IS_INTEGER = 0x1000
.const FIELD1_REPEATS = 0x0800
.const SLOTS_IN_A_ROW = 32      // with the one that ends it

// Gives the next word of the images in D, as an integer if the header has the flag.
.macro next_image_word flag
    set BIT, flag
    run image_word
.end

(image_word)
    save RETURN
    @FROM
    MD=M+1
    @SIGN + rib_images / 2 - 1
    D=D-A
    @SLOTS_IN_A_ROW - 1
    D=D&A
    branch JNE, image_word.read
    @FROM
    M=M+1
(image_word.read)
    read_word FROM
    save TEMP
    load BIT
    @MULTIPLE
    D=D&M
    branch JEQ, image_word.done
    high_number INTEGER
(image_word.done)
    @TEMP
    D=D|M
    goto_stored RETURN

// Builds the ribs, and goes on at boot.heap.
//   Overwrites: FROM, TO, LEFT, TAG, HOOK, BIT, MULTIPLE, TEMP, RETURN
(load_ribs)
    blank_words TIMER, 16       // and the keyboard's words after it

    // @@(feature hack/flonum-result
    // The table of flonum-arithmetic.asm, from its end.
.var flonum.bits, 14
    set TO, flonum.bits + DIGIT_BITS
    A=D
    M=0
    D=1
(load_ribs.bit)
    @TO
    AM=M-1
    M=D
    D=D+M
    branch_against DIGIT_BASE, JEQ, own_ribs
    @DIGIT_BASE
    D=D+A
    goto load_ribs.bit
    // )@@
    goto own_ribs

(load_ribs.characters)
    heap_address RIBS * RIB_WORDS - 1
    save TO
    @LEFT
    M=-1
(load_ribs.character)
    @LEFT
    MD=M+1
    branch_against CHARACTER_COUNT, JEQ, load_ribs.images
    load LEFT
    tag_integer
    append
    high_number INTEGER
    append
    high_number CHARACTER
    append
    goto load_ribs.character

(load_ribs.images)
    set FROM, SIGN + rib_images / 2 - 2
(load_ribs.run)
    next_image_word 0
    branch JEQ, boot.heap
    save MULTIPLE
    @FIELD1_REPEATS - 1
    D=D&A
    save LEFT
    next_image_word FIELD2_IS_INTEGER
    save TAG
(load_ribs.rib)
    next_image_word FIELD0_IS_INTEGER
    append
    load MULTIPLE
    @FIELD1_REPEATS
    D=D&A
    branch JNE, load_ribs.field1
    next_image_word FIELD1_IS_INTEGER
    save HOOK
(load_ribs.field1)
    load HOOK
    append
    load TAG
    append
    @LEFT
    MD=M-1
    branch JGT, load_ribs.rib
    goto load_ribs.run
