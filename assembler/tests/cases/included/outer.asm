@1
.include "inner.asm"
