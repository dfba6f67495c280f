// @@(feature hack/flonum
// ============================================================================================
// Arithmetic on flonums
// ============================================================================================
// Between unpacking and packing the operands are normal, and hardly a special case is left. For every operation:
//   Takes:      flonums in ACC and RIGHT, or for a root just ACC
//   Gives:      a new flonum in ACC. A comparison branches instead, and leaves ACC as it was
//   Overwrites: the start of WORK; HOOK, LEFT, FROM, TO, RETURN, TEMP, NEGATE, MULTIPLE, BIT; and for a root RIGHT
// )@@

// @@(feature (or %fl< %fl=)
// ---- Comparing ----

// A NaN is neither less than anything nor equal to it, so it goes straight to `next`.
(flonum.less)
    run flonum.order
    branch JLT, then
    goto next

(flonum.equal)
    run flonum.order
    branch JEQ, then
    goto next

// A subroutine for both. The signs decide if they differ, except that -0.0 equals 0.0.
//   Gives:      in D, a number that is below, at or above zero, as ACC is below, at or above RIGHT
(flonum.order)
    save AFTER_ORDER
    set HOOK, next
    run flonum.unpack_both
    load X.EXPONENT
    @Y.EXPONENT
    D=D+M
    @2 * FAR
    D=D+A
    branch JEQ, flonum.order.done
    load Y.SIGN
    @X.SIGN
    D=D-M
    branch JNE, flonum.order.done

    run flonum.compare
    save TEMP
    load X.SIGN
    branch JEQ, flonum.order.positive
    @TEMP
    M=-M
(flonum.order.positive)
    load TEMP
(flonum.order.done)
    goto_stored AFTER_ORDER
// )@@

// @@(feature (or %fl+ %fl-)
// ---- Adding and subtracting ----
//
// The smaller number is shifted right until the points line up. In binary, with four bits after the point:
//
//       1.1010 * 2^3          1.1010    * 2^3
//     + 1.0110 * 2^1   -->  + 0.0101 10 * 2^3
//                           = 1.1111 10 * 2^3    a tie, which rounds to the even 10.0000 * 2^3
//
// If the signs differ, the smaller is negated first. Either way, the result has the sign of the larger.

(flonum.subtract)
    run flonum.operands
    number HEAD_SIGN
    @Y.SIGN
    M=D-M
    goto flonum.add.unpacked

(flonum.add)
    run flonum.operands
(flonum.add.unpacked)
    load X.SIGN
    @Y.SIGN
    D=D-M
    save NEGATE
    run flonum.compare
    branch JLT, flonum.add.ordered
    branch JGT, flonum.add.exchange
    load NEGATE
    branch JEQ, flonum.add.ordered

// They cancel. That gives 0.0, unless they are infinities.
    load X.EXPONENT
    branch_against FAR, JEQ, flonum.give_nan
    @X.SIGN
    M=0
    @FAR
    D=-A
    save X.EXPONENT
    goto flonum.give_x

(flonum.add.exchange)
    copy RIGHT, FROM
    run flonum.unpack_another
(flonum.add.ordered)
    copy Y.SIGN, X.SIGN
    run flonum.align
    load NEGATE
    branch JEQ, flonum.add.digits

// To negate is to flip the bits and add one. A sticky part takes the place of that one: it too was to be
// subtracted, so the result is a little short, and stays sticky. Only a guard digit of zero passes the one on.
    run flonum.complement
    load X.STICKY
    branch JEQ, flonum.add.negate_guard
    D=1
(flonum.add.negate_guard)
    @X.5
    D=D+M
    branch JEQ, flonum.add.with_carry
    @DIGIT_BASE
    D=A-D
    save X.5
    D=-1
(flonum.add.with_carry)
    D=D+1
(flonum.add.digits)
    save TEMP
    number flonum.give_x
    goto flonum.add_y
// )@@

// @@(feature (or %fl* %fl/ %flsqrt)
// ---- Multiplying ----

// A subroutine that begins a product. The signs multiply, and the exponents add.
//   Gives:      the result's sign in X.SIGN and its exponent in Y.EXPONENT; zero in Z
(flonum.begin_product)
    save RETURN
    load Y.SIGN
    @X.SIGN
    D=D-M
    @HEAD_SIGN
    D=D&A
    save X.SIGN
    load X.EXPONENT
    @Y.EXPONENT
    MD=D+M
    branch JNE, flonum.clear_z

// The exponents cancel. If they were FAR and -FAR, this is infinity times zero.
    load X.EXPONENT
    @FAR / 2
    D=D+A
    @FAR
    D=D&A
    branch JNE, flonum.give_nan
(flonum.clear_z)
    clear_words Z.0, Z_DIGITS
    goto_stored RETURN
// )@@

// @@(feature %fl*
// As in multiply.asm, each bit of Y adds a multiple of X. But 53 doublings would be slow, and thirteen are enough:
// the same multiple serves the same bit of all five digits of Y, if it is added at the right place in Z.
//
//     Z.0  Z.1  Z.2  Z.3  Z.4  Z.5  Z.6  Z.7  Z.8
//     X.0  X.1  X.2  X.3  X.4                         if Y.0 has the bit
//          X.0  X.1  X.2  X.3  X.4                    if Y.1 has it
//                       ...
//                         X.0  X.1  X.2  X.3  X.4     if Y.4 has it
//
// So the fewer bits Y has, the quicker it is. An X that ends in zeros, such as 2.0, changes places with Y.
(flonum.multiply)
    run flonum.operands
    load X.4
    branch JNE, flonum.multiply.start
    copy RIGHT, FROM
    run flonum.unpack_another
(flonum.multiply.start)
    run flonum.begin_product
    set RETURN, flonum.multiply.digit
    set Y.PLACE, Y.0 - 1
    @Y.5
    M=-1                        // has every bit, and so stops the search
    @BIT
    M=1

(flonum.multiply.digit)
    @Y.PLACE
    AM=M+1
    D=M
    @BIT
    D=D&M
    branch JEQ, flonum.multiply.digit
    load Y.PLACE
    branch_against Y.5, JEQ, flonum.multiply.next_bit
    @Z.0 + Z_DIGITS + 1
    D=D+A
    save TO
    set FROM, X.5
    D=0
    goto flonum.add_digits

(flonum.multiply.next_bit)
    set Y.PLACE, Y.0            // Y.0 is 1, and has no more bits
    load BIT
    MD=D+M
    @DIGIT_BASE
    D=D&A
    branch JEQ, flonum.left_unguarded
    goto flonum.give_z
// )@@

// @@(feature %flsqrt
// ---- Square roots ----
//
// The root of X * 2^(2n) is the root of X, times 2^n. That root is found a bit at a time, much as a quotient is.
// If Z is the root so far, then setting the bit b adds (2Z + b) * b to its square. So this is a long division
// in which the divisor is 2Z + b, and grows as the quotient does.

(flonum.sqrt)
    copy ACC, RIGHT
    run flonum.operands
    load X.SIGN
    branch JEQ, flonum.sqrt.halve
    load X.EXPONENT
    @FAR
    D=D+A
    branch JNE, flonum.give_nan

// Finds n. It starts from -FAR, and takes each bit that does not make 2n too large.
(flonum.sqrt.halve)
    set BIT_PLACE, flonum.bits - 1
    @FAR
    D=-A
(flonum.sqrt.take)
    save Y.EXPONENT
(flonum.sqrt.bit)
    @BIT_PLACE
    AM=M+1
    D=M
    branch JEQ, flonum.sqrt.halved
    @Y.EXPONENT
    D=D+M
    A=D
    D=D+A
    @X.EXPONENT
    D=D-M
    branch JGT, flonum.sqrt.bit
    @BIT_PLACE
    A=M
    D=M
    @Y.EXPONENT
    D=D+M
    goto flonum.sqrt.take

// An odd exponent leaves a factor of two, which goes into the digits.
(flonum.sqrt.halved)
    clear_words Y.0, 5
    @NEGATE
    M=-1
    set RETURN, flonum.sqrt.even
(flonum.sqrt.even)
    load X.EXPONENT
    @1
    D=D&A
    branch JNE, flonum.left
    set RETURN, flonum.long_division
    goto flonum.clear_z
// )@@

// @@(feature (or %fl/ %flsqrt)
// ---- Dividing ----
//
// Long division in binary: if the divisor Y goes into the remainder X, it is taken out, and the quotient Z gets a 1.
// Then the remainder is doubled for the next bit. The first bit may be 0, and rounding needs one more than it keeps.
.const QUOTIENT_BITS = 53 + 2

(flonum.divide)
    run flonum.operands
    @Y.EXPONENT
    M=-M
    @NEGATE
    M=0
    run flonum.begin_product

// Divides X by Y, or takes the root of X.
//   Takes:      in NEGATE, -1 for a root and else 0; zero in Z, and for a root in Y too
(flonum.long_division)
    set LEFT, QUOTIENT_BITS
    set Y.PLACE, Y.0
    set Z.PLACE, Z.0
    set BIT_PLACE, flonum.bits + DIGIT_BITS - 1

(flonum.divide.bit)
    @BIT_PLACE
    A=M
    D=M
    save BIT
    @NEGATE
    D=D&M
    save MULTIPLE               // the b of a root's divisor
    @Y.PLACE
    A=M
    M=D+M
    set RETURN, flonum.divide.compared
    goto flonum.compare_digits
(flonum.divide.compared)
    branch JLT, flonum.divide.next_bit

// X - Y is the complement of (the complement of X) + Y, which is how the ALU subtracts too. Y.5 is left out. Only a
// root's last two bits reach it, and as a root is never a tie, the first of them settles the rounding.
    run flonum.complement
    @TEMP
    M=0
    run flonum.add_y
    run flonum.complement
    load BIT
    @Z.PLACE
    A=M
    M=D+M
    @MULTIPLE
    M=-M

// For a root, Y goes back to 2Z: the b is taken away if the bit was 0, and doubled if it was 1.
(flonum.divide.next_bit)
    load MULTIPLE
    @Y.PLACE
    A=M
    MD=M-D
    branch_against DIGIT_BASE, JLT, flonum.divide.shift
    @Y.PLACE
    A=M
    M=D
    A=A-1
    M=M+1

(flonum.divide.shift)
    set RETURN, flonum.divide.bit
    @LEFT
    MD=M-1
    branch JEQ, flonum.divide.done
    @BIT_PLACE
    AM=M+1
    D=M
    branch JNE, flonum.left
    set BIT_PLACE, flonum.bits
    @Y.PLACE
    M=M+1
    @Z.PLACE
    M=M+1
    goto flonum.left

// Any remainder is sticky.
(flonum.divide.done)
    any_of X.0, 5
    save Z.0 + 6
    goto flonum.give_z

// The bits of a digit, highest first. The ALU could not halve its way down them.
// The classic board has them in RAM: see classic/data.asm.
.if !CLASSIC
(flonum.bits)
    #4096, 2048, 1024, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1, 0
.endif
// )@@
