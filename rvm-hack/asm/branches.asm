// ============================================================================================
// Branches
// ============================================================================================
// A branch is [handler, then, else]. Tests exist only in this form, so no boolean is made just to be
// tested. All of them leave ACC as it was, which often saves loading it again.

.macro dispatch_then
    field1_of PC
    D=M
    dispatch
.end

(if)
    load ACC
    branch_against FALSE, JEQ, next
(then)
    dispatch_then

(if_false)
    load ACC
    branch_against FALSE, JEQ, then
    goto next

(if_null)
    load ACC
    branch_against NIL, JEQ, then
    dispatch_next

(if_pair)
    unless_pair ACC, next
    dispatch_then

(if_fixnum)
    load ACC
    branch JLT, then
    goto next

(if_eq)
    load ACC
    @RIGHT
    D=D-M
    branch JEQ, then
    dispatch_next

// Takes: the tag in RIGHT.
(if_tagged)
    tag_of ACC, next
    @RIGHT
    D=D-M
    branch JEQ, then
    dispatch_next

// ---- Comparing numbers ----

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

.macro comparison condition, hook
    load RIGHT
    branch JGE, %slow
    bias
    save TEMP
    load ACC
    branch JGE, %slow
    bias
    @TEMP
    D=D-M
    branch condition, then
    dispatch_next
(%slow)
    slow_path hook, test_with_two
.end

// When RIGHT is known to be an integer that is not negative, the words can be compared as they are. Only a
// negative ACC looks larger than it is.
.macro against_natural condition, if_below, if_above, general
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
    against_natural JLT, then, next, if_less
(if_greater_natural)
    against_natural JLE, next, then, if_greater
(if_at_most_natural)
    against_natural JLE, then, next, if_at_most
(if_at_least_natural)
    against_natural JLT, next, then, if_at_least

(if_less)
    comparison JLT, hook.less
(if_greater)
    comparison JGT, hook.greater
(if_at_most)
    comparison JLE, hook.at_most
(if_at_least)
    comparison JGE, hook.at_least
