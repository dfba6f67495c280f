// A drawing pad, in assembly for the classic board. The arrows move the pen, and Esc ends it.
//
// The pen is a square of 16 by 16 pixels, which is one word wide. The screen is 32 words wide and has
// 8,192 words. This file uses only the course's own language.

    @4112       // The middle of the screen: 128 rows down, 16 words across.
    D=A
    @pen
    M=D

(DRAW)
    @pen
    D=M
    @SCREEN
    D=D+A
    @address
    M=D
    @16
    D=A
    @rows_left
    M=D
(DRAW_ROW)
    @address
    A=M
    M=-1
    @32
    D=A
    @address
    M=D+M
    @rows_left
    MD=M-1
    @DRAW_ROW
    D;JGT

(WAIT_FOR_RELEASE)
    @KBD
    D=M
    @WAIT_FOR_RELEASE
    D;JNE
(WAIT_FOR_KEY)
    @KBD
    D=M
    @WAIT_FOR_KEY
    D;JEQ

    @130        // Left, Up, Right and Down are 130 to 133, and Esc is 140.
    D=D-A
    @LEFT
    D;JEQ
    @UP
    D=D-1;JEQ
    @RIGHT
    D=D-1;JEQ
    @DOWN
    D=D-1;JEQ
    @7
    D=D-A
    @WAIT_FOR_RELEASE
    D;JNE
(END)
    @END
    0;JMP

(LEFT)
    D=-1
    @ACROSS
    0;JMP
(RIGHT)
    D=1
(ACROSS)        // The column is the pen's low five bits, so it wraps around by itself.
    @pen
    D=D+M
    @31
    D=D&A
    @column
    M=D
    @7680       // The bits of the row.
    D=A
    @pen
    D=D&M
    @column
    D=D|M
    @pen
    M=D
    @DRAW
    0;JMP

(UP)
    @512
    D=-A
    @UP_OR_DOWN
    0;JMP
(DOWN)
    @512
    D=A
(UP_OR_DOWN)
    @pen
    D=D+M
    @8191
    D=D&A
    @pen
    M=D
    @DRAW
    0;JMP
