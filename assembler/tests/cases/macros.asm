.macro branch computation, jump, target
    @target
    computation;jump
.end

.macro absolute
    branch D, JGE, %done
    D=-D
(%done)
.end

// An argument is one operand, whatever is in it.
.macro triple name, n
(name) #n * 3
.end

.macro twice statement
    statement
    statement
.end

.macro count_down n
    .if n > 0
        #n
        count_down n - 1
    .else
        #'.'
    .endif
.end

absolute
absolute
triple NINE, 1 + 2
branch D-1, JEQ, NINE
twice M=M+1
count_down 2

//>    0 0000000000000011 @3
//>    1 1110001100000011 D;JGE
//>    2 1110001111010000 D=-D
//>    3 0000000000000110 @6
//>    4 1110001100000011 D;JGE
//>    5 1110001111010000 D=-D
//>    6 0000000000001001 #9
//>    7 0000000000000110 @6
//>    8 1110001110000010 D-1;JEQ
//>    9 1111110111001000 M=M+1
//>   10 1111110111001000 M=M+1
//>   11 0000000000000010 #2
//>   12 0000000000000001 #1
//>   13 0000000000101110 #46
