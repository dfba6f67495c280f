// A typewriter, in assembly for the flat board. Esc ends it.
//
// Each key goes to the screen and to the TTY. A screen word holds two characters, the left one in its
// low byte, so every second character is doubled eight times on its way there.

.board flat

.const TTY = KEYBOARD
.const ROW_WORDS = 40
.const SCREEN_END = SCREEN + 25 * ROW_WORDS
.const CTRL_D = 4
.const ENTER = 128
.const ESCAPE = 140

.var word           // Where the next character goes,
.var in_high_half   // and in which half.
.var row_end
.var key

.macro set variable, value
    @value
    D=A
    @variable
    M=D
.end

// Jumps if `variable - value` passes the test.
.macro compare variable, value, jump, target
    @variable
    D=M
    @value
    D=D-A
    @target
    D;jump
.end

.macro double_key
    D=M
    MD=D+M
.end

(TOP)
    set row_end, SCREEN

(NEXT_ROW)
    compare row_end, SCREEN_END, JEQ, TOP
    @in_high_half
    M=0
    @row_end
    D=M
    @word
    M=D
    @ROW_WORDS
    D=D+A
    @row_end
    M=D

(WAIT_FOR_RELEASE)
    compare KEYBOARD, 0, JNE, WAIT_FOR_RELEASE

(WAIT_FOR_KEY)
    @KEYBOARD
    D=M
    @WAIT_FOR_KEY
    D;JEQ
    @key
    M=D

    compare key, ESCAPE, JEQ, END
    compare key, CTRL_D, JEQ, END
    compare key, ENTER, JEQ, NEW_LINE
    compare key, ENTER, JGT, WAIT_FOR_RELEASE

    @key
    D=M
    @TTY
    M=D
    compare in_high_half, 0, JNE, HIGH_HALF

    @key
    D=M
    @word
    A=M
    M=D
    @in_high_half
    M=1
    @WAIT_FOR_RELEASE
    0;JMP

(HIGH_HALF)
    @key
    double_key
    double_key
    double_key
    double_key
    double_key
    double_key
    double_key
    double_key
    @word
    A=M
    M=D|M

    @in_high_half
    M=0
    @word
    MD=M+1
    @row_end
    D=D-M
    @WAIT_FOR_RELEASE
    D;JLT
    @NEXT_ROW
    0;JMP

(NEW_LINE)
    set TTY, '\n'
    @NEXT_ROW
    0;JMP

(END)
    @END
    0;JMP
