0,JMP
0,JMP
D=D-1, JGT
D=M;
D=M[5]
M[sum]=D+M
0;JMP[END]
(END)
@END
(END)
//> warning: `0,JMP` is not the book's spelling
//>  --> course-spellings.asm:1:1
//>   |
//> 1 | 0,JMP
//>   | ^^^^^ here and on 1 more line
//>   |
//>   = help: write `0;JMP`
//> warning: `D=D-1,JGT` is not the book's spelling
//>  --> course-spellings.asm:3:1
//>   |
//> 3 | D=D-1, JGT
//>   | ^^^^^^^^^^
//>   |
//>   = help: write `D=D-1;JGT`
//> warning: `D=M;` is not the book's spelling
//>  --> course-spellings.asm:4:1
//>   |
//> 4 | D=M;
//>   | ^^^^
//>   |
//>   = help: write `D=M`
//> warning: `D=M[5]` is not the book's spelling
//>  --> course-spellings.asm:5:1
//>   |
//> 5 | D=M[5]
//>   | ^^^^^^
//>   |
//>   = help: write `@5` and then `D=M`
//> warning: `M[sum]=D+M` is not the book's spelling
//>  --> course-spellings.asm:6:1
//>   |
//> 6 | M[sum]=D+M
//>   | ^^^^^^^^^^
//>   |
//>   = help: write `@sum` and then `M=D+M`
//> warning: `0;JMP[END]` is not the book's spelling
//>  --> course-spellings.asm:7:1
//>   |
//> 7 | 0;JMP[END]
//>   | ^^^^^^^^^^
//>   |
//>   = help: write `@END` and then `0;JMP`
//> warning: `END` is defined twice, and every use means its last place
//>   --> course-spellings.asm:10:2
//>    |
//> 10 | (END)
//>    |  ^^^
//>    |
//>   ::: course-spellings.asm:8:2
//>    |
//>  8 | (END)
//>    |  --- this one is ignored
//>    |
//>    = help: give one of the two another name
//>    0 1110101010000111 0;JMP
//>    1 1110101010000111 0;JMP
//>    2 1110001110010001 D=D-1;JGT
//>    3 1111110000010000 D=M
//>    4 0000000000000101 @5
//>    5 1111110000010000 D=M
//>    6 0000000000010000 @16
//>    7 1111000010001000 M=D+M
//>    8 0000000000001011 @11
//>    9 1110101010000111 0;JMP
//>   10 0000000000001011 @11
