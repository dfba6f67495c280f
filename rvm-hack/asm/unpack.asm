// ============================================================================================
// Packed procedures
// ============================================================================================
// @@(feature hack/packed
// An instruction rib takes 48 bits, and the whole library does not fit in the ROM at that price. So where a
// program is too large, the compiler keeps the busiest procedures as ribs, and *packs* the others into about
// 13 bits an instruction. A *unit* is one packed procedure, with the helpers that only it calls, or else
// a seldom run part of a busy one.
//
// The first call of a unit unpacks it into the heap, where it runs like any other code. The *cache* remembers
// where, so that the next call is quick:
//
//     in ROM    [ call_packed , unit 7 , next ]       unit_starts + 7  ->  0110 1000 1101 ...
//     in WORK   the cache's word for unit 7   ->   [ local , 0 , o ] -> [ if_null , o , o ] -> ...
//
// The collector needs WORK for itself, so each collection empties the cache. A unit that is running stays
// alive, since PC or the stack leads to it. Any other is garbage, and costs no memory until its next call.
//
// A unit is named by the complement of its word's address in the cache. That is a negative integer, which
// the collector leaves alone. A packed procedure is the rib [unit, count of parameters, PROCEDURE].

.const TOKEN_WORDS = 4
.const ESCAPE = 0x6000
.const CACHE_END = WORK + WORK_WORDS
.const CACHE_WORDS = (UNIT_COUNT + 7) / 8 * 8
.const UNITS = 0x10000 - CACHE_END
.assert CACHE_WORDS <= WORK_WORDS - SCRATCH_WORDS, "the cache would overlap the words that arithmetic uses"

// No instruction is half done while a unit is unpacked, so these registers are free to borrow.
.const UNIT = HOOK
.const BITS = BIT               // what is left of the word at FROM, with the next bit on top
.const BITS_LEFT = MULTIPLE
.const CODE = NEGATE
.const PLACE = TO               // an address in a table of codes
.const TABLE = SLOT
.const TOKEN = TAG
.const LINK = CELL              // the address of the word that is to hold the next instruction
.const WAITING = PROBE          // the same for the last operand that waits, or zero
.const FOLLOWERS = DISTANCE
.const AFTER_WORD = AFTER_SLOTS

// A subroutine that forgets every unit. An empty word of the cache is zero.
//   Overwrites: AFTER_SLOTS
(empty_cache)
    save AFTER_SLOTS
    blank_words CACHE_END - CACHE_WORDS, CACHE_WORDS
    goto_stored AFTER_SLOTS

// Goes on at jump_packed if the integer in ACC, from field 0 of a procedure, names a unit.
.macro if_unit_then_run
    load ACC
    D=!D
    branch_against CACHE_END, JGE, %other
    @UNIT_COUNT
    D=D+A
    branch JLT, %other
    copy ACC, UNIT
    field1_of RIGHT
    D=M
    branch JGE, %counted        // a list: its first instruction does the checking
    untag
    @COUNT
    D=D-M
    branch JNE, wrong_count
(%counted)
    D=0
    step.local
    goto jump_packed.again
(%other)
.end

// The same as `call`, for a packed procedure.
//   Takes:      its unit, as the operand; COUNT, with the filler counted
//   Gives:      the frame
//   Overwrites: TEMP, and what jump_packed does
handler_with_operand call_packed
    save UNIT
    field2_of PC
    D=M
    save TEMP
    load COUNT
    return_field
    store_from TEMP
    goto jump_packed.again

// Runs a unit, whose frame is ready. This is also how a tail call of one ends.
//   Takes:      the unit, as the operand
//   Overwrites: every register that holds no value, but for COUNT
handler_with_operand jump_packed
    save UNIT
(jump_packed.again)
    @UNIT
    A=!M
    D=M
    branch JNE, enter

// ---- Unpacking ----
//
// A unit is a row of codes. The first is the count of its *tokens*, and each token may have an operand after
// it. A token stands for an instruction, which becomes the `next` of the one before, and is four words in
// the table `tokens`:
//
//     @handler     The collector would take a handler's address from HEAP up for a rib. So the new rib gets
//     0;JMP        the token's address, which is lower, and running it jumps on to the handler.
//     #table       The table of codes for the operand, or NO_OPERAND. LAST is added if nothing comes `next`.
//     #followers   A table of the tokens that often come after this one, or zero. Their codes are shorter there.
//                  For any other token it has the entry zero, and then comes the code from `tokens`.
//
// A token whose first word is zero makes no rib. Its operand is the `next` of the instruction before.
//
// Most branches need no code for their operand either: it is LATER, and waits. When a row of instructions has come
// to its last, the following one goes to the operand that has waited least. Until then, each waiting operand
// holds the address of the one before it, so they need no stack of their own.

.const NO_OPERAND = 0
.const LATER = 1
.const LAST = 0x8000
.const LOW_BYTE = 0x8000

// D = the third word of TOKEN.
.macro load_table
    @TOKEN
    A=M+1
    A=A+1
    D=M
.end

// Unpacks a unit, and runs it. Its word in unit_starts is an address, plus LOW_BYTE if the first eight bits there
// are still those of the unit before.
//   Takes:      UNIT
(unpack)
    load UNIT
    @(unit_starts - UNITS) & PAYLOAD
    A=D+A
    D=M
    save TEMP
    untag
    @FROM
    M=D-1
    @BITS_LEFT
    M=0
    load TEMP
    branch JGE, unpack.start
    set PLACE, plain_bits_end - 8
    run decode                  // to pass over them
(unpack.start)
    set TABLE, table.sizes
    run read_word
    save LEFT
    @RESERVE
    D=D-M                       // code may borrow the reserve, since the next collection gives it back
    save NEED
    need_ribs unpack
    @WAITING
    M=0
    @FOLLOWERS
    M=0
    @UNIT
    D=!M
    save LINK                   // so the first instruction goes into the cache

(unpack.token)
    @LEFT
    MD=M-1
    branch JLT, jump_packed.again
    copy FOLLOWERS, TABLE
    branch JEQ, unpack.any_token
    run read_word
    branch JNE, unpack.token_read
(unpack.any_token)
    set STRIDE, TOKEN_WORDS
    set PLACE, tokens
    run decode
(unpack.token_read)
    save TOKEN
    @TOKEN_WORDS - 1
    A=D+A
    D=M
    save FOLLOWERS
    load_table
    untag
    save TABLE
    branch JEQ, unpack.operand
    branch_against LATER, JEQ, unpack.later
    run read_word
(unpack.operand)
    save TEMP
    @TOKEN
    A=M
    D=M
    branch JEQ, unpack.end_row

(unpack.instruction)
    load LINK
    store_from NEXT_RIB
    begin_rib TOKEN, TEMP
    D=A+1
    save LINK
    number NIL
    @LINK
    A=M
    M=D
    load_table
    branch JGE, unpack.token
    load WAITING
    branch JEQ, unpack.token
    copy NEXT_RIB, TEMP         // the VM never reads it, but it helps a debugger to tell one `return` from another

(unpack.end_row)
    load LINK
    store_from TEMP
    copy WAITING, LINK
    A=D
    D=M
    save WAITING
    goto unpack.token

(unpack.later)
    copy WAITING, TEMP
    field1_of NEXT_RIB
    D=A
    save WAITING
    goto unpack.instruction

// A subroutine that reads a code, and gives the word that it stands for.
//
// A rare word is not worth a place in a table. So a table may also hold ESCAPE + n, which no value looks like.
// Then the pair of words at escapes + n tells how many plain bits follow, and what to add to them.
//
// An instruction of the same unit has no number yet, so table.distances tells how far it is from the next rib.
//   Takes:      the address of the table in TABLE
//   Gives:      the word in D
//   Overwrites: AFTER_WORD, STRIDE, PLACE, TEMP, and what `decode` does
(read_word)
    save AFTER_WORD
    @STRIDE
    M=1
    copy TABLE, PLACE
    run decode
    A=D
    D=M
    save TEMP
    branch JLT, read_word.known
    branch_against ESCAPE, JLT, read_word.known

    @escapes
    AD=D+A
    @TEMP
    M=D+1
    A=D
    D=M
    save PLACE
    run decode
    @TEMP
    A=M
    D=D+M
    save TEMP

(read_word.known)
    load TABLE
    branch_against table.distances, JNE, read_word.done
    load NEXT_RIB
    @TEMP
    M=D+M
(read_word.done)
    load TEMP
    goto_stored AFTER_WORD

// ---- Huffman codes ----
//
// What is common has a short code, and no code is the start of another. A table lists its entries by the length
// of their codes, each group after its count, and that is enough to tell every code:
//
//     table     1 , a ,    1 , b ,    2 , c , d
//     codes         0          10         110 111
//
// The codes of one length count up from where the shorter ones end. So after each bit, CODE is the number of an
// entry in this group, or else it is too large, and what is left over goes on to the next group.

// A subroutine that reads one code. Counts and CODE are in words, for entries of STRIDE words each.
//   Takes:      the table in PLACE; STRIDE; FROM, BITS and BITS_LEFT, which it moves on
//   Gives:      the entry's address in D
//   Overwrites: PLACE, CODE, RETURN
(decode)
    save RETURN
    @CODE
    M=0
(decode.bit)
    @BITS_LEFT
    MD=M-1
    branch JGE, decode.shift
    set BITS_LEFT, 15
    @FROM
    AM=M+1
    D=M
    save BITS
(decode.shift)
    load CODE
    M=D+M
    load BITS
    M=D+M
    branch JGE, decode.group
    load STRIDE
    @CODE
    M=D+M

(decode.group)
    @PLACE
    AM=M+1
    A=A-1
    D=M
    @PLACE
    M=D+M
    @CODE
    MD=M-D
    branch JGE, decode.bit
    @PLACE
    D=D+M
    goto_stored RETURN

// A table whose only group is of every code of 15 bits. A later start gives fewer bits, so n plain bits are read
// as a code of the table at plain_bits_end - n. The entries are never read: their address, from plain_bits_end up,
// is the result.
    #0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x8000
(plain_bits_end)
// )@@
