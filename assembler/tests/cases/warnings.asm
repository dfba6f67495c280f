@Screen
@R16
(LOOP)
@loop
0;JMP
@R14
0;JMP

//> warning: `Screen` becomes a new variable
//>  --> warnings.asm:1:2
//>   |
//> 1 | @Screen
//>   |  ^^^^^^
//>   |
//>   = help: names are case-sensitive: the predefined one is `SCREEN`
//> warning: `R16` becomes a new variable
//>  --> warnings.asm:2:2
//>   |
//> 2 | @R16
//>   |  ^^^
//>   |
//>   = help: only R0 to R15 are predefined
//> warning: a jump to `loop`, which is a variable and not a label
//>  --> warnings.asm:4:2
//>   |
//> 4 | @loop
//>   |  ^^^^
//>   |
//>   = help: did you mean `LOOP`?
//> warning: a jump to `R14`, which is a variable and not a label
//>  --> warnings.asm:6:2
//>   |
//> 6 | @R14
//>   |  ^^^
//>   |
//>   = help: define a label `(R14)`, or put `A=M` before the jump to go where the variable points
//>    0 0000000000010000 @16
//>    1 0000000000010001 @17
//>    2 0000000000010010 @18
//>    3 1110101010000111 0;JMP
//>    4 0000000000001110 @14
//>    5 1110101010000111 0;JMP
