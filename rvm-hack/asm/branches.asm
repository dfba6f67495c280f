// ============================================================================================
// Branches
// ============================================================================================
// A branch is an instruction with two successors. It runs its operand if its test holds, and else its next:
//
//     [ if_pair , o , o ] --> the code for "no"
//                 '---------> the code for "yes"
//
// So a branch's handler ends by jumping to `then` or to `next`. Tests exist only in this form, so no boolean
// is made just to be tested. Where a program wants one, the two sides are the constants #t and #f.
//
// Every branch takes its value in ACC, and a second one in RIGHT. It gives nothing and leaves ACC as it was,
// which often saves loading it again. Only the comparisons of numbers overwrite anything: TEMP.

.macro dispatch_then
    operand
    dispatch
.end

// Anything but #f.
(if)
    load ACC
    branch_against FALSE, JEQ, next
(then)
    dispatch_then

// #f.
(if_false)
    load ACC
    branch_against FALSE, JEQ, then
    goto next

// The empty list.
(if_null)
    load ACC
    branch_against NIL, JEQ, then
    dispatch_next

// A pair.
(if_pair)
    unless_pair ACC, next
    dispatch_then

// An integer of fifteen bits.
(if_fixnum)
    load ACC
    branch JLT, then
    goto next

// The same word as RIGHT.
(if_eq)
    load ACC
    @RIGHT
    D=D-M
    branch JEQ, then
    dispatch_next

// A rib whose field 2 is RIGHT.
(if_tagged)
    tag_of ACC, next
    @RIGHT
    D=D-M
    branch JEQ, then
    dispatch_next

// ---- Comparing numbers ----

// Both are integers if the top bit survives an "and" of the two. Anything else is for the library.
(if_equal)
    load ACC
    @RIGHT
    D=D&M
    branch JGE, if_equal.slow
    load ACC
    @RIGHT
    D=D-M
    branch JEQ, then
    dispatch_next
(if_equal.slow)
    slow_path hook.equal, test_with_two

// D = ACC - RIGHT, from their biased forms, which cannot overflow. Jumps away unless both are integers.
.macro difference otherwise
    load RIGHT
    branch JGE, otherwise
    bias
    save TEMP
    load ACC
    branch JGE, otherwise
    bias
    @TEMP
    D=D-M
.end

.macro comparison condition, hook
    difference %slow
    branch condition, then
    dispatch_next
(%slow)
    slow_path hook, test_with_two
.end

// When RIGHT is known to be an integer that is not negative, the words can be compared as they are. Only a
// negative ACC looks larger than it is.
.macro compare_with_natural condition, if_below, if_above, general
    load ACC
    branch JGE, general
    @RIGHT
    D=D-M
    branch condition, if_below
    load ACC
    @SIGN
    D=D+A
    branch JLT, if_above
    goto if_below
.end

(if_less_natural)
    compare_with_natural JLT, then, next, if_less
(if_greater_natural)
    compare_with_natural JLE, next, then, if_greater
(if_at_most_natural)
    compare_with_natural JLE, then, next, if_at_most
(if_at_least_natural)
    compare_with_natural JLT, next, then, if_at_least

(if_less)
    comparison JLT, hook.less
(if_greater)
    comparison JGT, hook.greater
(if_at_most)
    comparison JLE, hook.at_most
(if_at_least)
    comparison JGE, hook.at_least
