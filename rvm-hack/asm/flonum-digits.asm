// @@(feature hack/flonum
// ============================================================================================
// Significands
// ============================================================================================
// While a flonum is worked on, it lies unpacked in WORK, which is free between collections. There are two places
// for one, X and Y, and a longer row of digits, Z, in which a product or a quotient grows:
//
//     X    sign   exponent   X.0 . X.1  X.2  X.3  X.4  X.5   sticky
//     Y    sign   exponent   Y.0 . Y.1  Y.2  Y.3  Y.4  Y.5
//     Z                      Z.0 . Z.1  Z.2  Z.3  Z.4  Z.5   Z.6  Z.7  Z.8
//
// Digit 0 is the whole part, and a number is *normal* when that is 1. Digit 5, the *guard digit*, is one more than
// a flonum keeps. Of all that falls off beyond it, rounding needs to know only whether it was zero: that is *sticky*.
//
// A digit has 13 bits, so a sum of two fits in a word, and its bit 13 is the carry that the ALU does not give.
// The ALU cannot shift right either. But it can double, and moving each digit to the next word is a shift by 13.
// So a shift right by one bit is twelve doublings and a move.
//
// A *subroutine* here is called with `run`, and overwrites RETURN. The other routines end by jumping to wherever
// RETURN points already. So a loop can set RETURN to its own start, once, and then just branch to them.

.const DIGIT_BITS = 13
.const DIGIT_BASE = 1 << DIGIT_BITS

.const X.SIGN = WORK            // 0 or HEAD_SIGN
.const X.EXPONENT = WORK + 1    // a signed word, with no bias
.const X.0 = WORK + 2
.const X.1 = X.0 + 1
.const X.2 = X.0 + 2
.const X.3 = X.0 + 3
.const X.4 = X.0 + 4
.const X.5 = X.0 + 5
.const X.STICKY = X.0 + 6

.const Y.SIGN = X.STICKY + 1
.const Y.EXPONENT = Y.SIGN + 1
.const Y.0 = Y.SIGN + 2
.const Y.5 = Y.0 + 5

.const Z.0 = Y.5 + 1
.const Z_DIGITS = 9

// Return addresses, for routines that call those which use RETURN.
.const AFTER_SHIFT = Z.0 + Z_DIGITS
.const AFTER_OPERANDS = AFTER_SHIFT + 1
.const AFTER_ORDER = AFTER_SHIFT + 2

// The digits of Y and Z that a loop has come to, and the address of its bit in `flonum.bits`.
.const Y.PLACE = AFTER_SHIFT + 3
.const Z.PLACE = AFTER_SHIFT + 4
.const BIT_PLACE = AFTER_SHIFT + 5

// Jumps to the address in a register when D meets the condition.
.macro branch_stored condition, register
    @register
    A=M
    D;condition
.end

// D = the "or" of some words in a row, which is zero only if they all are.
.macro any_of first, count
    .if count == 1
        load first
    .else
        any_of first, count - 1
        A=A+1
        D=D|M
    .endif
.end

.macro clear_words first, count
    .if count == 1
        @first
    .else
        clear_words first, count - 1
        A=A+1
    .endif
    M=0
.end

.macro copy_several source, destination, count
    .if count > 0
        copy source, destination
        copy_several source + 1, destination + 1, count - 1
    .endif
.end

// ---- Shifting ----

// Doubles a digit. D is the carry, both in and out.
.macro double_digit digit
    @digit
    D=D+M
    MD=D+M
    @DIGIT_BASE
    D=D&A
    branch JEQ, %done
    @digit
    M=M-D
    D=1
(%done)
.end

// Shifts X left by a bit, and lowers its exponent to match. The second entry takes a zero in D, and is a little
// quicker for an X whose guard digit is zero.
(flonum.left)
    D=0
    double_digit X.5
(flonum.left_unguarded)
    double_digit X.4
    double_digit X.3
    double_digit X.2
    double_digit X.1
    @X.0
    D=D+M
    M=D+M
    @X.EXPONENT
    M=M-1
    goto_stored RETURN

// Shifts X right by a whole digit, and raises its exponent to match.
(flonum.right)
    load X.5
    @X.STICKY
    M=D|M
    copy X.4, X.5
    copy X.3, X.4
    copy X.2, X.3
    copy X.1, X.2
    load X.0
    M=0
    save X.1
    number DIGIT_BITS
    @X.EXPONENT
    M=D+M
    goto_stored RETURN

// A subroutine that shifts X, which must not be zero, until it is normal.
//   Overwrites: AFTER_SHIFT
(flonum.normalize)
    save AFTER_SHIFT
(flonum.normalize.start)
    set RETURN, flonum.normalize.check
(flonum.normalize.check)
    load X.0
    branch JEQ, flonum.left
    D=D-1
    branch JGT, flonum.right
    goto_stored AFTER_SHIFT

// ---- Comparing ----

.macro compare_word offset
    load X.0 + offset
    @Y.0 + offset
    D=D-M
    branch JNE, flonum.compare.done
.end

// A subroutine that compares the magnitudes of X and Y, as words in a dictionary: the first difference decides.
// The second entry leaves the exponents out.
//   Gives:      in D, a number that is below, at or above zero, as X is below, at or above Y
(flonum.compare)
    save RETURN
    compare_word -1
(flonum.compare_digits)
    compare_word 0
    compare_word 1
    compare_word 2
    compare_word 3
    compare_word 4
    load X.5
    @Y.5
    D=D-M
(flonum.compare.done)
    goto_stored RETURN
// )@@

// @@(feature hack/flonum-result (use hack/flonum)
// ---- Lining up ----

.const ALL_STICKY = 6 * DIGIT_BITS      // a longer shift does no more than this one

// A subroutine that shifts the normal X right until its exponent is at least Y's. To shift by 16 bits, it moves
// a digit, which leaves 3. Ten doublings make that 13 again, and it moves another.
//   Overwrites: AFTER_SHIFT
(flonum.align)
    save AFTER_SHIFT
    set RETURN, flonum.align.check
(flonum.align.check)
    load Y.EXPONENT
    @X.EXPONENT
    D=D-M
    branch_stored JLE, AFTER_SHIFT
    branch_against DIGIT_BITS, JLT, flonum.left
    branch_against ALL_STICKY - DIGIT_BITS, JLE, flonum.right
    @X.EXPONENT
    M=D+M
    goto flonum.right

// ---- Adding ----

// Steps FROM and TO back, and adds the one digit to the other. D is the carry, both in and out.
.macro add_digit
    @FROM
    AM=M-1
    D=D+M
    @TO
    AM=M-1
    MD=D+M
    @DIGIT_BASE
    D=D&A
    branch JEQ, %done
    @TO
    A=M
    M=M-D
    D=1
(%done)
.end

// A subroutine that adds the digits of Y to those of X. It leaves the guard digits out.
//   Takes:      a carry into digit 4, in TEMP
//   Overwrites: FROM, TO
(flonum.add_y)
    save RETURN
    set FROM, Y.5
    set TO, X.5
    load TEMP

// Adds the five digits before FROM to the five before TO.
//   Takes:      a carry in D
//   Overwrites: FROM, TO
(flonum.add_digits)
    add_digit
    add_digit
    add_digit
    add_digit
    @FROM
    A=M-1
    D=D+M

// Adds D to the digit before TO, and carries as far as it has to.
//   Overwrites: TO
(flonum.carry)
    @TO
    AM=M-1
    MD=D+M
    @DIGIT_BASE
    D=D-A
    branch_stored JLT, RETURN
    @TO
    A=M
    M=D
    D=1
    goto flonum.carry

// A subroutine that flips every bit of the digits 0 to 4 of X. As in the ALU, that gives -X - 1,
// where the 1 is in digit 4.
(flonum.complement)
    save RETURN
    @DIGIT_BASE - 1
    D=A
    @X.0
    M=!M
    @X.1
    M=D-M
    @X.2
    M=D-M
    @X.3
    M=D-M
    @X.4
    M=D-M
    goto_stored RETURN
// )@@
