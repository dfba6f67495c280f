.board round
.const 5
.var big, 20000
.assert 1 > 2, "one is not enough"
.align 0
.org 5
.if LATER
.else
.else
.endif
.endif
(LATER)
.if 1

//> error: there is no board `round`: the boards are `classic` and `flat`
//>  --> directive-errors.asm:1:8
//>   |
//> 1 | .board round
//>   |        ^^^^^
//>
//> error: expected `.const NAME = value`
//>  --> directive-errors.asm:2:1
//>   |
//> 2 | .const 5
//>   | ^^^^^^^^
//>
//> error: no room for this variable: it needs 20000 of RAM's words, and 16368 are free
//>  --> directive-errors.asm:3:6
//>   |
//> 3 | .var big, 20000
//>   |      ^^^
//>
//> error: assertion failed: one is not enough
//>  --> directive-errors.asm:4:9
//>   |
//> 4 | .assert 1 > 2, "one is not enough"
//>   |         ^^^^^
//>
//> error: cannot align to 0: the range is 1 to 32768
//>  --> directive-errors.asm:5:8
//>   |
//> 5 | .align 0
//>   |        ^
//>
//> error: there is no directive `.org`
//>  --> directive-errors.asm:6:1
//>   |
//> 6 | .org 5
//>   | ^^^^
//>   |
//>   = help: there are .board, .const, .var, .include, .macro, .end, .if, .else, .endif, .assert and .align
//>
//> error: `LATER` has no value yet
//>  --> directive-errors.asm:7:5
//>   |
//> 7 | .if LATER
//>   |     ^^^^^
//>   |
//>   = help: `.if` and `.align` can use only what is defined above them
//>
//> error: a second `.else`
//>  --> directive-errors.asm:9:1
//>   |
//> 9 | .else
//>   | ^^^^^
//>   |
//>  ::: directive-errors.asm:7:1
//>   |
//> 7 | .if LATER
//>   | --- for this `.if`
//>
//> error: `.endif` without `.if`
//>   --> directive-errors.asm:11:1
//>    |
//> 11 | .endif
//>    | ^^^^^^
//>
//> error: this `.if` has no `.endif`
//>   --> directive-errors.asm:13:1
//>    |
//> 13 | .if 1
//>    | ^^^
