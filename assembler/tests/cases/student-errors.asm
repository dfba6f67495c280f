@-1
@32768
@0x8000
@i D=M
(SCREEN)
d=m
D;jgt
0;JMP;
=M
MM=1
D=5
D=D*M
D=A+M
JMP
END:
push constant 7
()
(a(b)
(OPEN
@
D=M[1][2]
D=D–1
# a comment from another language
/* never closed

//> error: `@` cannot load -1: its range is 0 to 32767
//>  --> student-errors.asm:1:2
//>   |
//> 1 | @-1
//>   |  ^^
//>   |
//>   = help: write `A=-1`, or `D=-1`
//>
//> error: `@` cannot load 32768: its range is 0 to 32767
//>  --> student-errors.asm:2:2
//>   |
//> 2 | @32768
//>   |  ^^^^^
//>   |
//>   = help: write `@32767` and then `A=!A`
//>
//> warning: the course's assembler would make `0x8000` a new variable
//>  --> student-errors.asm:3:2
//>   |
//> 3 | @0x8000
//>   |  ^^^^^^
//>   |
//>   = help: here it is worked out; `--course` gives the course's bits
//>           if the file is not meant for its tools, start with `.board classic`
//>
//> error: `@` cannot load 32768: its range is 0 to 32767
//>  --> student-errors.asm:3:2
//>   |
//> 3 | @0x8000
//>   |  ^^^^^^
//>   |
//>   = help: write `@32767` and then `A=!A`
//>
//> error: expected an operator, or the end of the expression
//>  --> student-errors.asm:4:4
//>   |
//> 4 | @i D=M
//>   |    ^
//>
//> error: `SCREEN` is a predefined name
//>  --> student-errors.asm:5:2
//>   |
//> 5 | (SCREEN)
//>   |  ^^^^^^
//>   |
//>   = help: choose another name
//>
//> error: the destination `d` must be in upper case
//>  --> student-errors.asm:6:1
//>   |
//> 6 | d=m
//>   | ^
//>   |
//>   = help: write `D=M`
//>
//> error: the jump `jgt` must be in upper case
//>  --> student-errors.asm:7:3
//>   |
//> 7 | D;jgt
//>   |   ^^^
//>   |
//>   = help: write `D;JGT`
//>
//> error: `JMP;` is not a jump
//>  --> student-errors.asm:8:3
//>   |
//> 8 | 0;JMP;
//>   |   ^^^^
//>   |
//>   = help: the jumps are JGT, JEQ, JGE, JLT, JNE, JLE and JMP
//>
//> error: the destination is missing
//>  --> student-errors.asm:9:1
//>   |
//> 9 | =M
//>   | ^^
//>   |
//>   = help: a destination is one or more of A, D and M
//>
//> error: `MM` is not a destination
//>   --> student-errors.asm:10:1
//>    |
//> 10 | MM=1
//>    | ^^
//>    |
//>    = help: a destination is one or more of A, D and M
//>
//> error: `5` is not a computation
//>   --> student-errors.asm:11:3
//>    |
//> 11 | D=5
//>    |   ^
//>    |
//>    = help: the ALU makes only 0, 1 and -1: load other numbers with `@5`, and use A
//>
//> error: `D*M` is not a computation
//>   --> student-errors.asm:12:3
//>    |
//> 12 | D=D*M
//>    |   ^^^
//>    |
//>    = help: there are 0, 1, -1, x, !x, -x, x+1, x-1, and D with A or M joined by +, -, & or |
//>
//> error: `A+M` is not a computation
//>   --> student-errors.asm:13:3
//>    |
//> 13 | D=A+M
//>    |   ^^^
//>    |
//>    = help: there are 0, 1, -1, x, !x, -x, x+1, x-1, and D with A or M joined by +, -, & or |
//>
//> error: `JMP` is not a computation
//>   --> student-errors.asm:14:1
//>    |
//> 14 | JMP
//>    | ^^^
//>    |
//>    = help: a jump follows a computation: `0;JMP`
//>
//> error: `END:` is not an instruction or a macro
//>   --> student-errors.asm:15:1
//>    |
//> 15 | END:
//>    | ^^^^
//>    |
//>    = help: a label is written `(END)`
//>
//> error: `push` is not an instruction or a macro
//>   --> student-errors.asm:16:1
//>    |
//> 16 | push constant 7
//>    | ^^^^
//>    |
//>    = help: this looks like the course's VM language, which must be translated to assembly first
//>
//> error: a label is one name in parentheses
//>   --> student-errors.asm:17:1
//>    |
//> 17 | ()
//>    | ^^
//>    |
//>    = help: a name is made of letters, digits, `_`, `.`, `$` and `:`, and does not start with a digit
//>
//> error: a label is one name in parentheses
//>   --> student-errors.asm:18:1
//>    |
//> 18 | (a(b)
//>    | ^^^^^
//>    |
//>    = help: a name is made of letters, digits, `_`, `.`, `$` and `:`, and does not start with a digit
//>
//> error: this label has no `)`
//>   --> student-errors.asm:19:1
//>    |
//> 19 | (OPEN
//>    | ^
//>
//> error: expected a number or a name after this
//>   --> student-errors.asm:20:1
//>    |
//> 20 | @
//>    | ^
//>
//> error: `M[2]` is not a computation
//>   --> student-errors.asm:21:3
//>    |
//> 21 | D=M[1][2]
//>    |   ^^^^^^^
//>    |
//>    = help: there are 0, 1, -1, x, !x, -x, x+1, x-1, and D with A or M joined by +, -, & or |
//>
//> error: this is a typographic dash: type a plain `-`
//>   --> student-errors.asm:22:4
//>    |
//> 22 | D=D–1
//>    |    ^
//>
//> error: expected an operator, or the end of the expression
//>   --> student-errors.asm:23:5
//>    |
//> 23 | # a comment from another language
//>    |     ^^^^^^^
//>    |
//>    = help: `#` is followed by data words; a comment starts with `//`
//>
//> error: this comment has no `*/`
//>   --> student-errors.asm:24:1
//>    |
//> 24 | /* never closed
//>    | ^^
