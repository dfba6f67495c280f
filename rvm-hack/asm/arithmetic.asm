// ============================================================================================
// Adding and subtracting
// ============================================================================================
// The checked operations take their slow path on anything but two integers with a result that fits.
// Ribbit's own ##+ and ##- check nothing, and wrap at fifteen bits.

// These are branches.
// @@(primitive (##< left right))@@
// @@(primitive (%= left right) (use %=/slow))@@
// @@(primitive (%< left right) (use %</slow))@@
// @@(primitive (%> left right) (use %>/slow))@@
// @@(primitive (%<= left right) (use %<=/slow))@@
// @@(primitive (%>= left right) (use %>=/slow))@@

// Gives the integer whose biased value is in D. See `bias`.
.macro give_biased
    @SIGN
    D=D-A
    tag_integer
    save ACC
    dispatch_next
.end

.macro checked computation, hook
    load RIGHT
    branch JGE, %slow
    widen
    save TEMP
    load ACC
    branch JGE, %slow
    bias
    @TEMP
    D=computation
    branch JLT, %slow
    give_biased
(%slow)
    slow_path hook, call_with_two
.end

// Counting is so common that it has a short way. The operand is a bare number up to SMALL_STEP, which is
// too little to make a rib look like an integer. If the result looks like an integer that is not negative
// and well below the largest, it is right. If not, the step is undone, and done again the long way.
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
    checked D+M, hook.add
// )@@

// @@(primitive (%- left right) (use %-/slow)
handler_with_operand subtract_small
    small_step M-D, D+M, subtract
    checked D-M, hook.subtract
// )@@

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
