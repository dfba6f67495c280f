@first
@My-File.0
@second
@My-File.0
(go-on) @go-on
(f&ret.0) @f&ret.0
(GO!) @GO!
(1st) @1st
(it's) @it's // that's a name too
(%x) @%x
(42) @42
D=M[2nd]
//> warning: `My-File.0` is a new variable, with a name that the book does not allow
//>  --> loose-names.asm:2:2
//>   |
//> 2 | @My-File.0
//>   |  ^^^^^^^^^ here and on 1 more line
//>   |
//>   = help: write `My_File.0`
//>           a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: `go-on` is not a name that the book allows
//>  --> loose-names.asm:5:2
//>   |
//> 5 | (go-on) @go-on
//>   |  ^^^^^
//>   |
//>   = help: write `go_on`
//>           a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: `f&ret.0` is not a name that the book allows
//>  --> loose-names.asm:6:2
//>   |
//> 6 | (f&ret.0) @f&ret.0
//>   |  ^^^^^^^
//>   |
//>   = help: write `f_ret.0`
//>           a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: `GO!` is not a name that the book allows
//>  --> loose-names.asm:7:2
//>   |
//> 7 | (GO!) @GO!
//>   |  ^^^
//>   |
//>   = help: write `GO_`
//>           a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: `1st` is not a name that the book allows
//>  --> loose-names.asm:8:2
//>   |
//> 8 | (1st) @1st
//>   |  ^^^
//>   |
//>   = help: write `_1st`
//>           a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: `it's` is not a name that the book allows
//>  --> loose-names.asm:9:2
//>   |
//> 9 | (it's) @it's // that's a name too
//>   |  ^^^^
//>   |
//>   = help: write `it_s`
//>           a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: `%x` is not a name that the book allows
//>   --> loose-names.asm:10:2
//>    |
//> 10 | (%x) @%x
//>    |  ^^
//>    |
//>    = help: write `_x`
//>            a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: nothing can use this label, since `@42` is a number
//>   --> loose-names.asm:11:2
//>    |
//> 11 | (42) @42
//>    |  ^^
//>    |
//>    = help: write `_42`
//>            a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: `D=M[2nd]` is not the book's spelling
//>   --> loose-names.asm:12:1
//>    |
//> 12 | D=M[2nd]
//>    | ^^^^^^^^
//>    |
//>    = help: write `@2nd` and then `D=M`
//> warning: `2nd` is a new variable, with a name that the book does not allow
//>   --> loose-names.asm:12:5
//>    |
//> 12 | D=M[2nd]
//>    |     ^^^
//>    |
//>    = help: write `_2nd`
//>            a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//>    0 0000000000010000 @16
//>    1 0000000000010001 @17
//>    2 0000000000010010 @18
//>    3 0000000000010001 @17
//>    4 0000000000000100 @4
//>    5 0000000000000101 @5
//>    6 0000000000000110 @6
//>    7 0000000000000111 @7
//>    8 0000000000001000 @8
//>    9 0000000000001001 @9
//>   10 0000000000101010 @42
//>   11 0000000000010011 @19
//>   12 1111110000010000 D=M
