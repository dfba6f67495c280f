.include "include-errors.asm"
.include "included/inner.asm"
.include "included/inner.asm"

//> error: `include-errors.asm` includes itself
//>  --> include-errors.asm:1:10
//>   |
//> 1 | .include "include-errors.asm"
//>   |          ^^^^^^^^^^^^^^^^^^^^
//>
//> error: `FROM_INNER` is defined each time that this line is assembled
//>  --> included/inner.asm:1:8
//>   |
//> 1 | .const FROM_INNER = 2
//>   |        ^^^^^^^^^^
//>   |
//>   = help: a label that starts with `%` is local to one call of its macro
