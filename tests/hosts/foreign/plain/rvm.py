"""The least that a host file can be: no table of primitives, no counts, and the original encoding.

It shares nothing with the built-in hosts, and is strict where Ribbit's formats leave things open.
"""

import sys
from collections.abc import Callable
from typing import Any

Value = Any

text = "none"  # @@(replace "none" (encode 92))@@
characters = iter(text)


def code() -> int:
    character = next(characters)
    return 57 if character == "!" else ord(character) - 35


def integer(seed: int) -> int:
    digit = code()
    return seed * 46 + digit if digit < 46 else integer(seed * 46 + digit - 46)


def chain(items: list[Value]) -> Value:
    result: Value = nil
    for item in reversed(items):
        result = [item, result, 0]
    return result


false, true, nil = [0, 0, 5], [0, 0, 5], [0, 0, 5]
nameless = integer(0)
names = "".join(iter(characters.__next__, ";"))[::-1].split(",") + [""] * nameless
symbols: list[Value] = [[0, [chain([ord(letter) for letter in name]), len(name), 3], 2] for name in names]
symbols[0][0], symbols[1][0], symbols[2][0], symbols[3][0] = [0, chain(symbols), 1], false, true, nil


def decode() -> Value:
    chains: list[Value] = []
    while True:
        offset = code()
        if offset == 91:
            branch = chains.pop()
            chains[-1] = [4, branch, chains[-1]]
            continue
        kind = 0
        while offset >= (short := [20, 30, 0, 10, 11, 4][kind]) + 3:
            kind, offset = kind + 1, offset - short - 3
        operand: Value = symbols[offset] if offset < short and kind < 3 else offset
        if offset >= short:
            operand = integer(0) if offset == short else symbols[integer(offset - short - 1)]
        if kind == 0:
            chains.append(0)
        if kind == 5:
            assert operand % 2 == 0, "a rest parameter"
            body = chains.pop()
            if not chains:
                return body
            kind, operand = 4, [[operand, 0, body], nil, 1]
        chains[-1] = [max(kind - 1, 0), operand, chains[-1]]


def number(value: Value) -> int:
    assert type(value) is int and -(2**31) <= value < 2**31, "not a fixnum"
    return value


def setter(field: int) -> Callable[[Value, Value], str]:
    def store(rib: Value, value: Value) -> str:
        rib[field] = value
        return "no value to rely on"

    return store


def putchar(byte: int) -> int:
    sys.stdout.buffer.write(bytes([byte]))
    return byte


primitives: list[tuple[int, Callable[..., Value]]] = [
    (3, lambda *fields: list(fields)),
    (1, lambda x: x),
    (1, lambda _: None),
    (2, lambda _, y: y),
    (1, lambda procedure: [procedure[0], stack, 1]),
    (1, lambda x: true if type(x) is list else false),
    *[(1, lambda rib, field=field: rib[field]) for field in range(3)],
    *[(2, setter(field)) for field in range(3)],
    (2, lambda x, y: true if x is y or (type(x) is int and x == y) else false),
    (2, lambda x, y: true if number(x) < number(y) else false),
    (2, lambda x, y: number(number(x) + number(y))),
    (2, lambda x, y: number(number(x) - number(y))),
    (2, lambda x, y: number(number(x) * number(y))),
    (2, lambda x, y: int(number(x) / number(y))),
    (0, lambda: (sys.stdin.buffer.read(1) or [-1])[0]),
    (1, putchar),
    (1, sys.exit),
]
stack: Value = [0, 0, [5, 0, 0]]
pc = decode()


def take(count: int) -> list[Value]:
    global stack
    values = []
    for _ in range(count):
        assert stack[2] == 0, "popped a continuation"
        values.append(stack[0])
        stack = stack[1]
    return values[::-1]


def cell(operand: Value) -> Value:
    if type(operand) is list:
        return operand
    found = stack
    for _ in range(operand):
        found = found[1]
    return found


def continuation() -> Value:
    found = stack
    while found[2] == 0:
        found = found[1]
    return found


while pc[0] != 5:
    operation, operand, pc = pc
    if operation == 0:
        callee = cell(operand)[0]
        if type(callee[0]) is list:
            arguments = take(callee[0][0] // 2)
            frame = [stack, callee, pc] if pc else [continuation()[0], callee, continuation()[2]]
            stack, pc = frame, callee[0][2]
            for argument in reversed(arguments):
                stack = [argument, stack, 0]
        else:
            arity, action = primitives[callee[0]]
            result = action(*take(arity))
            if not pc:
                stack, _, pc = continuation()
            if result is not None:
                stack = [result, stack, 0]
    elif operation == 1:
        variable = cell(operand)
        variable[0] = take(1)[0]
    elif operation == 4:
        pc = pc if take(1)[0] is false else operand
    else:
        stack = [cell(operand)[0] if operation == 2 else operand, stack, 0]
