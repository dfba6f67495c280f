@n-1
@n
@SCREEN + 1
@0x4000
@1_000
@+5
// A label of the same text wins, and so does a name where there is no value to load.
(n+1) @n+1
@m-1
@n-SCREEN
// The course's assembler has no reading of these.
@(n)
#7
//> warning: the course's assembler would make `n-1` a new variable
//>  --> two-readings.asm:1:2
//>   |
//> 1 | @n-1
//>   |  ^^^
//>   |
//>   = help: here it is worked out; `--course` gives the course's bits
//>           if the file is not meant for its tools, start with `.board classic`
//> warning: the course's assembler would make `SCREEN+1` a new variable
//>  --> two-readings.asm:3:2
//>   |
//> 3 | @SCREEN + 1
//>   |  ^^^^^^^^^^
//>   |
//>   = help: here it is worked out; `--course` gives the course's bits
//>           if the file is not meant for its tools, start with `.board classic`
//> warning: the course's assembler would make `0x4000` a new variable
//>  --> two-readings.asm:4:2
//>   |
//> 4 | @0x4000
//>   |  ^^^^^^
//>   |
//>   = help: here it is worked out; `--course` gives the course's bits
//>           if the file is not meant for its tools, start with `.board classic`
//> warning: the course's assembler would make `1_000` a new variable
//>  --> two-readings.asm:5:2
//>   |
//> 5 | @1_000
//>   |  ^^^^^
//>   |
//>   = help: here it is worked out; `--course` gives the course's bits
//>           if the file is not meant for its tools, start with `.board classic`
//> warning: `n+1` is not a name that the book allows
//>  --> two-readings.asm:8:2
//>   |
//> 8 | (n+1) @n+1
//>   |  ^^^
//>   |
//>   = help: write `n_1`
//>           a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: `m-1` is a new variable, with a name that the book does not allow
//>  --> two-readings.asm:9:2
//>   |
//> 9 | @m-1
//>   |  ^^^
//>   |
//>   = help: write `m_1`
//>           a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: `n-SCREEN` is a new variable, with a name that the book does not allow
//>   --> two-readings.asm:10:2
//>    |
//> 10 | @n-SCREEN
//>    |  ^^^^^^^^
//>    |
//>    = help: write `n_SCREEN`
//>            a name has letters, digits, `_`, `.`, `$` and `:`, and no digit first
//> warning: the course's assembler refuses expressions
//>   --> two-readings.asm:12:2
//>    |
//> 12 | @(n)
//>    |  ^^^
//>    |
//>    = help: if the file is not meant for it, start with `.board classic`
//> warning: the course's assembler refuses data words
//>   --> two-readings.asm:13:1
//>    |
//> 13 | #7
//>    | ^
//>    |
//>    = help: if the file is not meant for it, start with `.board classic`
//>    0 0000000000001111 @15
//>    1 0000000000010000 @16
//>    2 0100000000000001 @16385
//>    3 0100000000000000 @16384
//>    4 0000001111101000 @1000
//>    5 0000000000000101 @5
//>    6 0000000000000110 @6
//>    7 0000000000010001 @17
//>    8 0000000000010010 @18
//>    9 0000000000010000 @16
//>   10 0000000000000111 #7
