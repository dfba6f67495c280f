.board flat
.var SP
.var buffer, SIZE
.var last
.const SIZE = 10
@SP
@buffer
@last
@KEYBOARD
.assert last < SCREEN, "the variables reach the screen"
.align 3
(ALIGNED) @ALIGNED
.align 1

//> 2048 0000000000000000 @0
//> 2049 0000000000000001 @1
//> 2050 0000000000001011 @11
//> 2051 0000011111111111 @2047
//> 2052 0000100000000100 @2052
