.include "included/outer.asm"
@FROM_INNER

//>    0 0000000000000001 @1
//>    1 0000000000000010 @2
