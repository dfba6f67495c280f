// ============================================================================================
// Adding and subtracting
// ============================================================================================
// The ALU adds sixteen bits and says nothing of overflow. Scheme's integers never overflow: they become
// bignums. So `+` has to check that both operands are small integers, and that the result is one too.
//
// The trick is the biased form from macros.asm. It runs from 0 to 32767, so a sum that leaves the range has its
// top bit set, and one jump finds that. The library does the rest, on the slow path.
// Ribbit's own ##+ and ##- check nothing, and wrap at fifteen bits.

// These are branches.
// @@(primitive (##< left right))@@
// @@(primitive (%= left right) (use %=/slow))@@
// @@(primitive (%< left right) (use %</slow))@@
// @@(primitive (%> left right) (use %>/slow))@@
// @@(primitive (%<= left right) (use %<=/slow))@@
// @@(primitive (%>= left right) (use %>=/slow))@@

// ACC = the integer whose biased value is in D. See `bias`.
.macro save_biased
    @SIGN - 1
    D=A-D                       // the complement of D - SIGN, so clearing its top bit sets the result's
    untag
    @ACC
    M=!D
.end

.macro give_biased
    save_biased
    dispatch_next
.end

// Adds or subtracts, with every check.
//   Takes:      ACC and RIGHT
//   Gives:      the result in ACC
//   Overwrites: TEMP
.macro sum computation, otherwise
    load RIGHT
    branch JGE, otherwise
    widen
    save TEMP
    load ACC
    branch JGE, otherwise
    bias
    @TEMP
    D=computation
    branch JLT, otherwise
    save_biased
.end

.macro checked_sum computation, hook
    sum computation, %slow
    dispatch_next
(%slow)
    slow_path hook, call_with_two
.end

// Counting is so common that it has a short way. The operand is a bare number up to SMALL_STEP, which is
// too little to make a rib look like an integer. If the result looks like an integer that is not negative
// and well below the largest, it is right. If not, the step is undone, and done again the long way.
//   Takes:      ACC, and the step in D
//   Gives:      the result in ACC
//   Overwrites: RIGHT
.const SMALL_STEP = 512
.macro small_step computation, undoing, general
    save RIGHT
    @ACC
    MD=computation
    branch JGE, %undo
    @SIGN + SMALL_STEP
    D=D+A
    branch JGE, %undo
    dispatch_next
(%undo)
    load RIGHT
    @ACC
    M=undoing
    tag_integer
    save RIGHT
(general)
.end

// @@(primitive (%+ left right) (use %+/slow)
handler_with_operand add_small
    small_step D+M, M-D, add
    checked_sum D+M, hook.add
// )@@

// @@(primitive (%- left right) (use %-/slow)
handler_with_operand subtract_small
    small_step M-D, D+M, subtract
    checked_sum D-M, hook.subtract
// )@@

// Computes on the words as they are, and then sets the top bit again.
//   Takes:      ACC and RIGHT
//   Gives:      the result in ACC
//   Overwrites: nothing else
.macro wrapping computation
    load ACC
    @RIGHT
    D=computation
    goto give_integer
.end

// @@(primitive (##+ left right)
(wrapping_add)
    wrapping D+M
// )@@

// @@(primitive (##- left right)
(wrapping_subtract)
    wrapping D-M
// )@@

// @@(primitive (%bit-and left right)
(bit_and)
    wrapping D&M
// )@@
