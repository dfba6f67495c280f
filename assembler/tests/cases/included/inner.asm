.const FROM_INNER = 2
