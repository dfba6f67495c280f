.const SIZE = 4
(go-on) @go-on
@my-name
@SIZ+1
@SIZE-ofset
(go-on)
//> warning: `go-on` is not a name that the book allows
//>  --> loose-name-errors.asm:2:2
//>   |
//> 2 | (go-on) @go-on
//>   |  ^^^^^ here and on 1 more line
//>   |
//>   = help: write `go_on`
//>           a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//>
//> warning: `my-name` is a new variable, with a name that the book does not allow
//>  --> loose-name-errors.asm:3:2
//>   |
//> 3 | @my-name
//>   |  ^^^^^^^
//>   |
//>   = help: write `my_name`
//>           a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//>
//> error: `SIZ` is not defined
//>  --> loose-name-errors.asm:4:2
//>   |
//> 4 | @SIZ+1
//>   |  ^^^
//>   |
//>   = help: define a label `(SIZ)`, a variable `.var SIZ` or a constant `.const SIZ = ...`
//>
//> error: `ofset` is not defined
//>  --> loose-name-errors.asm:5:7
//>   |
//> 5 | @SIZE-ofset
//>   |       ^^^^^
//>   |
//>   = help: define a label `(ofset)`, a variable `.var ofset` or a constant `.const ofset = ...`
//>
//> error: `go-on` is defined twice
//>  --> loose-name-errors.asm:6:2
//>   |
//> 6 | (go-on)
//>   |  ^^^^^
//>   |
//>  ::: loose-name-errors.asm:2:2
//>   |
//> 2 | (go-on) @go-on
//>   |  ----- first defined here
//>   |
//>   = help: give one of the two another name
