D=M+D
D=A&D
D=M|D
M=1+M
DM=0
ADM=0
MA=0
	A M = M - 1 ; J M P
( LOOP )  @ LOOP  // it's a label, then a statement
D=/* inside */A /* over
two lines */ D=-1
(MY LOOP)
@MY LOOP

//> warning: spaces are ignored, so this is `MYLOOP`
//>   --> as-students-write.asm:12:2
//>    |
//> 12 | (MY LOOP)
//>    |  ^^^^^^^
//> warning: spaces are ignored, so this is `MYLOOP`
//>   --> as-students-write.asm:13:2
//>    |
//> 13 | @MY LOOP
//>    |  ^^^^^^^
//>    0 1111000010010000 D=D+M
//>    1 1110000000010000 D=D&A
//>    2 1111010101010000 D=D|M
//>    3 1111110111001000 M=M+1
//>    4 1110101010011000 MD=0
//>    5 1110101010111000 AMD=0
//>    6 1110101010101000 AM=0
//>    7 1111110010101111 AM=M-1;JMP
//>    8 0000000000001000 @8
//>    9 1110110000010000 D=A
//>   10 1110111010010000 D=-1
//>   11 0000000000001011 @11
