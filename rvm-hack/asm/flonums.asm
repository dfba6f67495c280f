// ============================================================================================
// Flonums
// ============================================================================================
// A *flonum* is a floating-point number: a sign, a significand from 1 up to 2, and a power of two to multiply it by.
// Ours are IEEE 754 binary64, the `double` of C. Its 64 bits are cut into five integers, which take three ribs:
//
//       sign  exponent + 1023   the 52 bits of the significand that follow its leading 1
//     |  1  |       11        |     13     |     13     |     13     |     13     |
//      \________ head _______/      d1           d2           d3           d4
//
//     [ head , o , FLONUM ]
//              '-> [ d1 , d2 , o ]
//                              '-> [ d3 , d4 , 0 ]
//
// So the significand is 1.d1 d2 d3 d4, written in base 8192, and the arithmetic is what you learnt at school.
// For example, 6.5 is 1.625 * 2^2: its head is 1025, d1 is 0.625 * 8192 = 5120, and the other digits are zero.
//
// The lowest and the highest exponent field have meanings of their own:
//
//     field    with all digits zero    with any other digits
//         0    0.0 or -0.0             a *subnormal*, 0.d1 d2 d3 d4 * 2^-1022
//      2047    infinity                NaN, "not a number", which is the answer to 0/0 and the like
//
// Every operation has three steps. It unpacks its operands, works out enough of the exact result, and packs the
// flonum that is nearest to that. flonum-digits.asm has the tools, flonum-rounding.asm the first and the last step,
// and flonum-arithmetic.asm the middle one.
//
// A handler's address must be below HEAP, where space is scarce. So only these jumps are here, and those three
// chapters follow the program's ribs. None of the primitives checks its operands: the library has done that.

// @@(primitive (%fl+ left right) (use hack/flonum-result)
(flonum_add)
    goto flonum.add
// )@@

// @@(primitive (%fl- left right) (use hack/flonum-result)
(flonum_subtract)
    goto flonum.subtract
// )@@

// @@(primitive (%fl* left right) (use hack/flonum-result)
(flonum_multiply)
    goto flonum.multiply
// )@@

// @@(primitive (%fl/ left right) (use hack/flonum-result)
(flonum_divide)
    goto flonum.divide
// )@@

// @@(primitive (%flsqrt flonum) (use hack/flonum-result)
(flonum_sqrt)
    goto flonum.sqrt
// )@@

// These two are branches.
// @@(primitive (%fl< left right) (use hack/flonum)
(if_flonum_less)
    goto flonum.less
// )@@

// @@(primitive (%fl= left right) (use hack/flonum)
(if_flonum_equal)
    goto flonum.equal
// )@@
