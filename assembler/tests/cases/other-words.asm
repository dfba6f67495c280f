D=ALU[0000001];JMP
M=ALU[1111110]
#0x8000

//> warning: the course's assembler refuses `ALU[...]`
//>  --> other-words.asm:1:1
//>   |
//> 1 | D=ALU[0000001];JMP
//>   | ^^^^^^^^^^^^^^^^^^ here and on 1 more line
//>   |
//>   = help: if the file is not meant for it, start with `.board classic`
//> warning: the course's assembler refuses data words
//>  --> other-words.asm:3:1
//>   |
//> 3 | #0x8000
//>   | ^
//>   |
//>   = help: if the file is not meant for it, start with `.board classic`
//>    0 1110000001010111 D=ALU[0000001];JMP
//>    1 1111111110001000 M=ALU[1111110]
//>    2 1000000000000000 #32768
