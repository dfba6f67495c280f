// ============================================================================================
// Multiplying and dividing
// ============================================================================================
// The CPU can neither multiply nor divide, but it can double a number by adding it to itself. These are the
// methods of the course's Math class, as loops. To multiply 5 by 11, whose bits are 1011:
//
//     bit of 11     1     2     4     8
//     multiple      5    10    20    40        5 + 10 + 40 = 55
//
// To divide 57 by 5, double 5 in the same way, and take the multiples out, largest first: 40 goes, 20 does not,
// 10 and 5 do. That spells 1011, and 2 is left.
//
// Both work on magnitudes and put the sign back at the end. They stop as soon as the bits run out, so small
// numbers are quick.

// @@(primitive (##* left right) (use %*))@@
// @@(primitive (##quotient left right) (use %quotient))@@

// Saves the magnitude of the integer in a register, and flips NEGATE if it is negative.
.macro magnitude register, destination
    load register
    branch JGE, give_up_arithmetic
    @SIGN
    D=D+A
    branch JLT, %natural
    @NEGATE
    M=!M
    D=-D
(%natural)
    @SIGN
    D=D+A
    save destination
.end

// @@(feature (or %* %quotient %remainder)
// Ends a primitive, or takes its slow path if the result does not fit.
//   Takes:      a magnitude in D, its sign in NEGATE, and the slow path in HOOK
//   Gives:      the integer in ACC
//   Overwrites: TEMP
(give_signed)
    save TEMP
    load NEGATE
    branch JEQ, give_signed.check
    @TEMP
    M=-M
(give_signed.check)
    load TEMP
    @SIGN
    D=D+A
    branch JLT, give_up_arithmetic
    give_biased

(give_up_arithmetic)
    load HOOK
    goto call_with_two
// )@@

// @@(primitive (%* left right) (use %*/slow)
// For each bit of the smaller number, adds the matching multiple of the larger.
//   Overwrites: HOOK, NEGATE, MULTIPLE, LEFT, BIT, TO, TEMP
(multiply)
    set HOOK, hook.multiply
    @NEGATE
    M=0
    magnitude ACC, MULTIPLE
    magnitude RIGHT, LEFT
    @MULTIPLE
    D=D-M
    branch JLE, multiply.start
    @MULTIPLE
    M=D+M
    @LEFT
    M=M-D
(multiply.start)
    @TO
    M=0
    @BIT
    MD=1
(multiply.bit)
    @LEFT
    D=D&M
    branch JEQ, multiply.clear
    @LEFT
    M=M-D
    load MULTIPLE
    @TO
    MD=D+M
    branch JLT, give_up_arithmetic
(multiply.clear)
    load LEFT
    branch JEQ, multiply.done
    @MULTIPLE
    D=M
    MD=D+M
    branch JLT, give_up_arithmetic
    @BIT
    D=M
    MD=D+M
    goto multiply.bit
(multiply.done)
    load TO
    goto give_signed
// )@@

// @@(feature (or %quotient %remainder)
// A subroutine for long division. It doubles the divisor into WORK until it passes the dividend, then takes the
// multiples back out. The last results are kept, since programs so often want both.
//   Takes:      the dividend in ACC, the divisor in RIGHT, and the slow path in HOOK
//   Gives:      the magnitudes QUOTIENT and REMAINDER, and the quotient's sign in NEGATE
//   Overwrites: DIVIDEND, DIVISOR, MULTIPLE, LEFT, FROM, WORK, RETURN
(divide)
    save RETURN
    @NEGATE
    M=0
    magnitude ACC, LEFT
    magnitude RIGHT, MULTIPLE
    branch JEQ, give_up_arithmetic

    @DIVISOR
    D=D-M
    branch JNE, divide.afresh
    load LEFT
    @DIVIDEND
    D=D-M
    @RETURN
    A=M
    D;JEQ

(divide.afresh)
    load LEFT
    save DIVIDEND
    save REMAINDER
    @QUOTIENT
    M=0
    set FROM, WORK
    A=D
    M=0                         // marks the end of the multiples
    copy MULTIPLE, DIVISOR
(divide.double)
    @REMAINDER
    D=M-D
    branch JLT, divide.bit
    @MULTIPLE
    D=M
    M=D+M
    @FROM
    AM=M+1
    M=D
    D=D+M
    goto divide.double

(divide.bit)
    @FROM
    M=M-1
    A=M+1
    D=M
    @RETURN
    A=M
    D;JEQ
    @REMAINDER
    D=M-D
    branch JLT, divide.zero
    save REMAINDER
    @QUOTIENT
    D=M+1
    M=D+M
    goto divide.bit
(divide.zero)
    @QUOTIENT
    D=M
    M=D+M
    goto divide.bit
// )@@

// @@(primitive (%quotient left right) (use %quotient/slow)
//   Overwrites: HOOK, TEMP, and all that `divide` does
(quotient)
    set HOOK, hook.quotient
    run divide
    load QUOTIENT
    goto give_signed
// )@@

// @@(primitive (%remainder left right) (use %remainder/slow)
// The remainder has the sign of the dividend.
//   Overwrites: HOOK, TEMP, and all that `divide` does
(remainder)
    set HOOK, hook.remainder
    run divide
    load ACC
    @SIGN
    D=D&A
    save NEGATE
    load REMAINDER
    goto give_signed
// )@@
