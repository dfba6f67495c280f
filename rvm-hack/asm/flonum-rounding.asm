// @@(feature hack/flonum
// ============================================================================================
// Unpacking, rounding and packing flonums
// ============================================================================================
// The arithmetic is short because it sees only normal numbers. Unpacking makes them so:
//
//     a subnormal    is shifted left, to an exponent below any that a head can hold
//     zero           becomes 1 * 2^-FAR, far smaller than any flonum
//     infinity       becomes 1 * 2^FAR, far larger than any
//     NaN            ends the operation at once
//
// Then most of the standard's rules need no code. 1/0 comes to 2^FAR, which overflows to infinity when it is
// packed. -5 * 0 comes to -5 * 2^-FAR, which rounds to -0.0. Only where FAR cancels out, as in 0/0, is there a test.

.const FLONUM = INTEGER + 31
.const FLONUM_RIBS = 3
.const HEAD_SIGN = 2048
.const HEAD_EXPONENT = HEAD_SIGN - 1
.const EXPONENT_BIAS = 1023
.const LEAST_EXPONENT = 1 - EXPONENT_BIAS
.const FAR = 4096
// )@@

// @@(feature hack/flonum-result
// A subroutine that begins an operation whose result is a flonum. It makes room first, as a collection overwrites WORK.
//   Takes:      flonums in ACC and RIGHT
//   Gives:      them in X and Y, and room for the result
//   Overwrites: HOOK, AFTER_OPERANDS, and all that `flonum.unpack` does
(flonum.operands)
    save RETURN
    set NEED, FLONUM_RIBS
(flonum.operands.retry)
    need_ribs flonum.operands.retry
    set HOOK, flonum.give_nan
    load RETURN
// )@@

// @@(feature hack/flonum
// The same with no room, for the comparisons.
//   Takes:      also where to go for a NaN, in HOOK
(flonum.unpack_both)
    save AFTER_OPERANDS
    copy RIGHT, FROM
    run flonum.unpack
    copy ACC, FROM
    load AFTER_OPERANDS

// A subroutine that moves X to Y, and then unpacks another flonum.
(flonum.unpack_another)
    save AFTER_SHIFT
    copy_several X.SIGN, Y.SIGN, X.5 - X.SIGN
    @Y.5
    M=0
    load AFTER_SHIFT

.macro unpack_digit
    number PAYLOAD
    @FROM
    AM=M+1
    D=D&M
    @TO
    AM=M+1
    M=D
.end

// A subroutine that unpacks a flonum.
//   Takes:      the flonum in FROM, and where to go for a NaN in HOOK
//   Gives:      X, which is normal
//   Overwrites: FROM, TO, RETURN, AFTER_SHIFT
(flonum.unpack)
    save AFTER_SHIFT
    clear_words X.5, 2
    set TO, X.0
    A=D
    M=1
    field0_of FROM
    D=M
    save X.EXPONENT
    @HEAD_SIGN
    D=D&A
    save X.SIGN

    field1_of FROM
    D=M
(flonum.unpack.rib)
    triple
    @FROM
    M=D-1
    unpack_digit
    unpack_digit
    @FROM
    A=M+1
    D=M
    branch JGE, flonum.unpack.rib

    number HEAD_EXPONENT
    @X.EXPONENT
    M=D&M
    number EXPONENT_BIAS
    @X.EXPONENT
    MD=M-D
    @EXPONENT_BIAS
    D=D+A
    branch JEQ, flonum.unpack.extreme
    @HEAD_EXPONENT
    D=D-A
    branch_stored JNE, AFTER_SHIFT

// The exponent is -1023 or 1024. Without its last bit, and doubled twice, that is -FAR or FAR.
(flonum.unpack.extreme)
    any_of X.1, 4
    branch JNE, flonum.unpack.subnormal_or_nan
    @1
    D=!A
    @X.EXPONENT
    MD=D&M
    MD=D+M
    M=D+M
    goto_stored AFTER_SHIFT

(flonum.unpack.subnormal_or_nan)
    @X.0
    M=0
    @X.EXPONENT
    MD=M+1
    branch JLT, flonum.normalize.start
    goto_stored HOOK
// )@@

// @@(feature hack/flonum-result
// Ends an operation whose result is in Z.
//   Takes:      the digits in Z, the sign in X.SIGN, and the exponent in Y.EXPONENT
(flonum.give_z)
    copy Y.EXPONENT, X.EXPONENT
    copy_several Z.0, X.0, 6
    any_of Z.0 + 6, Z_DIGITS - 6
    save X.STICKY

// Ends an operation, with the flonum that is nearest to X. One that is too small to be normal is shifted right first,
// so it loses digits gradually, down to zero.
//   Takes:      X, which is not zero
//   Gives:      the flonum in ACC
(flonum.give_x)
    run flonum.normalize
    number -LEAST_EXPONENT
    @Y.EXPONENT
    M=-D
    run flonum.align

// To round is to add a half in the last place, and drop the guard digit. An exact tie must go to the even neighbour.
// So if the last digit is even and nothing is sticky, a little less than a half is added, and a tie does not carry.
    set RETURN, flonum.rounded
    set TO, X.5 + 1
    load X.4
    @1
    D=D&A
    @X.STICKY
    D=D|M
    branch JEQ, flonum.round
    D=1
(flonum.round)
    @DIGIT_BASE / 2 - 1
    D=D+A
    goto flonum.carry

// The whole part is now 0 for a subnormal, 2 if 1.111... was rounded up, and else 1. Adding it to the exponent
// gives the right field in all three cases.
(flonum.rounded)
    load X.0
    @X.EXPONENT
    D=D+M
    branch_against EXPONENT_BIAS + 2, JLT, flonum.pack
    clear_words X.1, 4
(flonum.give_extreme)
    D=0

.macro put_field
    @TO
    AM=M+1
    M=D
.end

.macro put_integer register
    high_number INTEGER
    @register
    D=D|M
    put_field
.end

.macro put_link
    @NEXT_RIB
    MD=M+1
    put_field
.end

// Makes the three ribs.
//   Takes:      the sign and digits of X, and in D the exponent field less HEAD_EXPONENT
(flonum.pack)
    @HEAD_EXPONENT
    D=D+A
    @X.SIGN
    M=D+M
    copy NEXT_RIB, ACC
    triple
    @TO
    M=D-1

    put_integer X.SIGN
    put_link
    high_number FLONUM
    put_field
    put_integer X.1
    put_integer X.2
    put_link
    put_integer X.3
    put_integer X.4
    high_number INTEGER
    put_field
    @NEXT_RIB
    M=M+1
    goto next

// Ends an operation that has no answer. Any digit but zero makes a NaN, and the standard's "quiet" one has this bit.
(flonum.give_nan)
    set X.1, DIGIT_BASE / 2
    goto flonum.give_extreme
// )@@
