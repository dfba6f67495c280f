// ============================================================================================
// Primitives on ribs and pairs
// ============================================================================================
// A *primitive* is a Scheme procedure that is an instruction. These are the ones that make ribs and change
// them, and every type in the library is built on them: a character, a port or a bignum is just a rib with its
// own tag in field 2.
//
// All primitives, here and in the chapters that follow, pass values in the same way. One operand is in ACC.
// Two are in ACC and RIGHT. With more, the last two are there, and the primitive pops the others. The result
// is in ACC. The annotation above each gives its name in Scheme, and its operands in order. So each says only
// what else it overwrites, if anything.

// These are instructions from the chapters above.
// @@(primitive (##id value))@@
// @@(primitive (##arg1 first second))@@
// @@(primitive (##arg2 first second))@@
// @@(primitive (##rib? value))@@
// @@(primitive (##field0 rib))@@
// @@(primitive (##field1 rib))@@
// @@(primitive (##field0-set! rib value))@@
// @@(primitive (##eqv? left right))@@
// @@(primitive (%cons car cdr))@@
// @@(primitive (%car pair) (use %car/slow))@@
// @@(primitive (%cdr pair) (use %cdr/slow))@@
// @@(primitive (%pair? value))@@
// @@(primitive (%null? value))@@
// @@(primitive (%not value))@@
// @@(primitive (%fixnum? value))@@
// @@(primitive (%tagged? value tag))@@

// This one is no instruction at all: the compiler puts the keyword's rib in ROM, for boot to give the symbol.
// @@(primitive (%keyword-at-boot! symbol handler syntax))@@

// Jumps away if RIGHT is an integer that the collector could not tell from a mark. See mark.asm.
.macro check_tag
    load RIGHT
    branch JGE, %fine
    untag
    branch_against LARGEST_TAG, JGT, bad_tag
(%fine)
.end

// @@(primitive (##rib first second third) (use %bad-tag)
// Makes a rib.
//   Overwrites: TEMP
(rib)
    check_tag
    need_one_rib rib
    pop
    save TEMP
    new_rib TEMP, ACC, RIGHT
    goto give

(bad_tag)
    copy RIGHT, ACC
    slow_path hook.bad_tag, call_with_one

// The same, when field 2 is a constant: the operand.
//   Overwrites: TAG
handler_with_operand tagged_rib
    save TAG
(tagged_rib.retry)
    need_one_rib tagged_rib.retry
    new_rib ACC, RIGHT, TAG
    goto give
// )@@

// @@(primitive (##field2 rib)
(field2)
    field2_of ACC
    D=M
    goto give
// )@@

// @@(primitive (##field1-set! rib value)
(set_field1)
    field1_of ACC
    D=A
    goto store_right
// )@@

// @@(primitive (##field2-set! rib value) (use ##rib)
(set_field2)
    check_tag
    field2_of ACC
    D=A
    goto store_right
// )@@

// A write to ROM would be lost in silence, so the library reports it.
.macro unless_changeable_pair label
    unless_pair ACC, label
    load ACC
    branch_against HEAP, JLT, label
.end

// @@(primitive (%set-car! pair value) (use %set-car!/slow)
// A pair in ROM, or what is no pair, is an error for the library to report.
(set_car)
    unless_changeable_pair set_car.slow
    goto set_field0
(set_car.slow)
    slow_path hook.set_car, call_with_two
// )@@

// @@(primitive (%set-cdr! pair value) (use %set-cdr!/slow)
(set_cdr)
    unless_changeable_pair set_cdr.slow
    field1_of ACC
    D=A
    goto store_right
(set_cdr.slow)
    slow_path hook.set_cdr, call_with_two
// )@@

// Takes the tag off an integer, which makes it a bare number or a rib.
// @@(primitive (%untag integer)
(untag_integer)
    load ACC
    untag
    goto give
// )@@
