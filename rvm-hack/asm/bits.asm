// ============================================================================================
// Bits
// ============================================================================================
// Scheme treats an integer as two's complement with no end: to the left of its bits, the sign goes on for ever.
// Fifteen bits are therefore enough to combine two small integers, and the result is small too.
//
// The ALU has "and", "or" and "not". It has no "exclusive or", but a sum is nearly that. Where both operands
// have a 1, the sum has counted it twice:
//
//     a or b  = a + b - (a and b)
//     a xor b = a + b - (a and b) - (a and b)

// D = ACC and RIGHT. Its tag bit is set only if both are integers, so one jump checks the two.
.macro common_bits condition, label
    load ACC
    @RIGHT
    D=D&M
    branch condition, label
.end

// @@(primitive (%bitwise-and left right) (use %bitwise-and/slow)
(bitwise_and)
    common_bits JLT, give
    slow_path hook.bitwise_and, call_with_two
// )@@

// @@(primitive (%bitwise-ior left right) (use %bitwise-ior/slow)
(bitwise_ior)
    common_bits JLT, give_sum_less
    slow_path hook.bitwise_ior, call_with_two
// )@@

// @@(primitive (%bitwise-xor left right) (use %bitwise-xor/slow)
(bitwise_xor)
    common_bits JLT, bitwise_xor.double
    slow_path hook.bitwise_xor, call_with_two
(bitwise_xor.double)
    A=D
    D=D+A
// )@@

// @@(feature (or %bitwise-ior %bitwise-xor)
// Gives the integer ACC + RIGHT - D.
(give_sum_less)
    @ACC
    D=M-D
    @RIGHT
    D=D+M
    goto give_integer
// )@@

// @@(primitive (%bitwise-not integer) (use %bitwise-not/slow)
(bitwise_not)
    @ACC
    D=!M
    branch JGE, give_integer
    slow_path hook.bitwise_not, call_with_one
// )@@

// @@(primitive (%arithmetic-shift integer count) (use %arithmetic-shift/slow)
// A shift to the left is a doubling for each place. There is no way to the right, so the bits that are to stay
// leave FROM by the left, one at a time, and enter TO by the right. TO starts as all copies of the sign.
//   Overwrites: FROM, TO, LEFT
.const WORD_BITS = 16
(arithmetic_shift)
    common_bits JGE, arithmetic_shift.slow
    load ACC
    widen
    save TO
    load RIGHT
    widen
    save LEFT
    branch JLT, arithmetic_shift.right

(arithmetic_shift.left)
    @LEFT
    MD=M-1
    branch JLT, arithmetic_shift.done
    load TO
    MD=D+M
    @SIGN
    D=D+A
    branch JGE, arithmetic_shift.left
(arithmetic_shift.slow)
    slow_path hook.arithmetic_shift, call_with_two

(arithmetic_shift.right)
    number WORD_BITS
    @LEFT
    M=D+M
    load TO
    M=0
    save FROM
    branch JGE, arithmetic_shift.bit
    @TO
    M=-1
(arithmetic_shift.bit)
    @LEFT
    MD=M-1
    branch JLT, arithmetic_shift.done
    load TO
    M=D+M
    load FROM
    M=D+M
    branch JGE, arithmetic_shift.bit
    @TO
    M=M+1
    goto arithmetic_shift.bit

(arithmetic_shift.done)
    load TO
    goto give_integer
// )@@
