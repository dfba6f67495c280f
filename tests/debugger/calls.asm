// What a translator makes of a call of Main.double with 21, with macros to keep it short.
.macro push_d
    @SP
    AM=M+1
    A=A-1
    M=D
.end
.macro push_word word
    @word
    D=M
    push_d
.end
.macro push_constant value
    @value
    D=A
    push_d
.end
.macro call callee, count, after
    push_constant after
    push_word LCL
    push_word ARG
    push_word THIS
    push_word THAT
    @SP
    D=M
    @count + 5
    D=D-A
    @ARG
    M=D
    @SP
    D=M
    @LCL
    M=D
    @callee
    0;JMP
.end
    @256
    D=A
    @SP
    M=D
    call Sys.init, 0, Bootstrap$ret.0
(Bootstrap$ret.0)
// function Sys.init 0
(Sys.init)
    push_constant 21
    call Main.double, 1, Sys.init$ret.1
(Sys.init$ret.1)
(Sys.init$END)
    @Sys.init$END
    0;JMP
// function Main.double 1
(Main.double)
    @SP
    AM=M+1
    A=A-1
    M=0
(Main.double$BODY)
    @ARG
    A=M
    D=M
    push_d
    push_constant 0
(Main.double$STOP)
    @Main.double$STOP
    0;JMP
