.board flat
.const SELF = OTHER + 1
.const OTHER = SELF
.const UNUSED = nowhere
(COUNT) @CUONT
@SP
#65536, -32769
#1 / 0
#1 << 64
#0x7FFFFFFFFFFFFFFF + 1
#(1 + 2
#1 +
#'ab'
@SELF

//> error: this constant is defined in terms of itself
//>  --> expression-errors.asm:2:15
//>   |
//> 2 | .const SELF = OTHER + 1
//>   |               ^^^^^
//>
//> error: `nowhere` is not defined
//>  --> expression-errors.asm:4:17
//>   |
//> 4 | .const UNUSED = nowhere
//>   |                 ^^^^^^^
//>   |
//>   = help: define a label `(nowhere)`, a variable `.var nowhere` or a constant `.const nowhere = ...`
//>
//> error: `CUONT` is not defined
//>  --> expression-errors.asm:5:10
//>   |
//> 5 | (COUNT) @CUONT
//>   |          ^^^^^
//>   |
//>   = help: did you mean `COUNT`?
//>
//> error: `SP` is not defined
//>  --> expression-errors.asm:6:2
//>   |
//> 6 | @SP
//>   |  ^^
//>   |
//>   = help: define a label `(SP)`, a variable `.var SP` or a constant `.const SP = ...`
//>
//> error: 65536 does not fit in a word
//>  --> expression-errors.asm:7:2
//>   |
//> 7 | #65536, -32769
//>   |  ^^^^^
//>   |
//>   = help: the range is -32768 to 65535
//>
//> error: -32769 does not fit in a word
//>  --> expression-errors.asm:7:9
//>   |
//> 7 | #65536, -32769
//>   |         ^^^^^^
//>   |
//>   = help: the range is -32768 to 65535
//>
//> error: division by zero
//>  --> expression-errors.asm:8:4
//>   |
//> 8 | #1 / 0
//>   |    ^
//>
//> error: a shift must be by 0 to 62 bits
//>  --> expression-errors.asm:9:4
//>   |
//> 9 | #1 << 64
//>   |    ^^
//>
//> error: the result does not fit in 64 bits
//>   --> expression-errors.asm:10:21
//>    |
//> 10 | #0x7FFFFFFFFFFFFFFF + 1
//>    |                     ^
//>
//> error: this `(` has no `)`
//>   --> expression-errors.asm:11:2
//>    |
//> 11 | #(1 + 2
//>    |  ^
//>    |
//>    = help: `#` is followed by data words; a comment starts with `//`
//>
//> error: expected a number or a name after this
//>   --> expression-errors.asm:12:4
//>    |
//> 12 | #1 +
//>    |    ^
//>    |
//>    = help: `#` is followed by data words; a comment starts with `//`
//>
//> error: single quotes hold exactly one character
//>   --> expression-errors.asm:13:2
//>    |
//> 13 | #'ab'
//>    |  ^^^^
