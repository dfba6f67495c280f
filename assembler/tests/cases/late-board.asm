@1
.board flat

//> error: `.board` must come before every word and definition
//>  --> late-board.asm:2:1
//>   |
//> 2 | .board flat
//>   | ^^^^^^^^^^^
