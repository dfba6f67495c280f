"""A Ribbit virtual machine in Python.

As it stands, `python3 rvm.py` prints a greeting. The compiler puts another program in its place, and follows
the annotations in the comments to leave out whatever that program does not need.
"""

# @@(feature (and) (use arity-check prim-no-arity bound-primitives %unbound-variable))@@
# @@(feature bound-primitives (use known-procedures))@@
# @@(feature arity-check (use %not-a-procedure %wrong-argument-count %out-of-memory))@@
# @@(feature (and arity-check eval) (use %interrupted))@@
# @@(feature (and bignum float2scm) (use flonum))@@
# @@(feature (or float2scm scm2float) (use flonum-ribs))@@

from __future__ import annotations

import gc
import math  # @@(feature flonum-ribs)@@
import os
import select
import signal
import struct  # @@(feature flonum-ribs)@@
import sys
import time  # @@(feature %clock)@@
from collections.abc import Callable
from typing import Any

# @@(location import)@@

# ---- Data --------------------------------------------------------------------------------------------------
#
# A value is an integer or a rib: a list of three fields, of which the last is its type.
# The stack is a list of pairs, and an instruction is [operation, operand, next instruction].

Value = Any
Rib = list[Value]

PAIR = 0
PROCEDURE = 1
SYMBOL = 2
STRING = 3
VECTOR = 4
SINGLETON = 5

CALL = 0
SET = 1
GET = 2
CONST = 3
IF = 4
HALT = 5
CALL_KNOWN = 6

FALSE: Rib = [0, 0, SINGLETON]
TRUE: Rib = [0, 0, SINGLETON]
NIL: Rib = [0, 0, SINGLETON]
UNBOUND: Rib = [0, 0, SINGLETON]
BOTTOM: Rib = [0, 0, [HALT, 0, 0]]

stack: Rib = BOTTOM


def push(value: Value) -> None:
    global stack
    stack = [value, stack, PAIR]


def pop() -> Value:
    global stack
    value, stack, _ = stack
    return value


def is_tagged(value: Value, tag: int) -> bool:
    return type(value) is list and value[2] == tag


def bool2scm(condition: object) -> Rib:
    return TRUE if condition else FALSE


def list2scm(items: list[Value]) -> Rib:
    result = NIL
    for item in reversed(items):
        result = [item, result, PAIR]
    return result


def str2scm(text: str | bytes) -> Rib:
    """Scheme's strings hold the bytes of UTF-8."""
    codes = os.fsencode(text)
    return [list2scm(list(codes)), len(codes), STRING]


# @@(feature (or scm2list scm2str ##apply)
def scm2list(rest: Rib) -> list[Value]:
    items = []
    while rest is not NIL:
        items.append(rest[0])
        rest = rest[1]
    return items
    # )@@


# @@(feature scm2str
def scm2str(string: Rib) -> str:
    return os.fsdecode(bytes(code & 255 for code in scm2list(string[0])))
    # )@@


# ---- The program's bytes -----------------------------------------------------------------------------------

HALF_BASE = 46  # @@(replace 46 encoding/half-ribn-base)@@

# The bytes that are still to be read, the next one last.
unread: list[int] = []
# @@(feature (not compression/lzss/2b)
# @@(replace ":;89luPlvS;PlvS0PlvS)PlvS)PlvS0PlvRGPlvCPlvS6PlvS3PlvS3PlvS,PlvR=y" (encode 92)
ribn = ":;89luPlvS;PlvS0PlvS)PlvS)PlvS0PlvRGPlvCPlvS6PlvS3PlvS3PlvS,PlvR=y"
# )@@
unread = [ord(character) for character in reversed(ribn)]
# )@@


def next_code() -> int:
    code = unread.pop()
    code = 57 if code < 35 else code - 35  # @@(feature (not compression/lzss/2b))@@
    return code


def next_integer(seed: int) -> int:
    """Each digit but the last has HALF_BASE added to it."""
    code = next_code()
    return seed * HALF_BASE + code if code < HALF_BASE else next_integer(seed * HALF_BASE + code - HALF_BASE)


# @@(feature compression/lzss/tag
def expand_tagged(tag: int) -> list[int]:
    plain: list[int] = []
    while unread:
        byte = unread.pop()
        if byte == tag and (distance := next_integer(0)):
            for _ in range(next_integer(0)):
                plain.append(plain[-distance])
        else:
            plain.append(byte)
    return plain


unread = expand_tagged(0)[::-1]  # @@(replace 0 compression/lzss/tag-as-byte)@@
# )@@


# @@(feature compression/lzss/2b
def expand_two_byte(compressed: list[int], size_base: int) -> list[int]:
    plain: list[int] = []
    source = iter(compressed)
    for byte in source:
        if byte < 2 * HALF_BASE:
            plain.append(byte)
        else:
            distance, length = divmod((byte - 2 * HALF_BASE) * 256 + next(source), size_base)
            for _ in range(length + 3):
                plain.append(plain[-distance])
    return plain


SIZE_BASE = 7  # @@(replace 7 compression/lzss/2b/size-base)@@
unread += expand_two_byte([], SIZE_BASE)[::-1]  # @@(replace "[]" (encode-as-bytes 256 "[" "," "]"))@@
# )@@

# ---- Decoding ----------------------------------------------------------------------------------------------

PRIMITIVE_COUNT = 21  # @@(replace 21 primitive-count)@@
KNOWN_PROCEDURES_END = 0  # @@(replace 0 known-procedures-end)@@

# Each code is in one of 25 ranges. Ranges 0-19 are jump, call, set, get and const, four each: an integer or a
# symbol, which is the offset in the range or, in an odd range, goes on in the next codes.
JUMP_RANGES_END = 4
PROCEDURE_RANGES = 20
SKIP_RANGES = 22
IF_RANGE = 24
# @@(replace "20, 1, 2, 30, 1, 2, 1, 2, 10, 1, 2, 11, 1, 2, 4, 1, 0, 0, 1" (list->host encoding/range-sizes "" ", " "")
range_sizes = [20, 1, 2, 30, 1, 2, 1, 2, 10, 1, 2, 11, 1, 2, 4, 1, 0, 0, 1]
# )@@

range_order = list(range(len(range_sizes)))
# @@(feature (or encoding/original encoding/skip (not encoding/optimal))
# The fixed encodings have the ranges in another order.
range_order = [2, 1, 3, 6, 5, 7, 9, 11, 12, 13, 15, 16, 17, 19, 20, 21, 22, 23, 24]
# )@@


def decode_symbols() -> list[Rib]:
    """The table lists the symbols from the last to the first, and spells each name backwards."""
    nameless = next_integer(0)
    letters = bytes(iter(unread.pop, ord(";")))
    table: list[Rib] = [[UNBOUND, str2scm(name), SYMBOL] for name in letters[::-1].split(b",") + [b""] * nameless]
    values = [[0, list2scm(table), PROCEDURE], FALSE, TRUE, NIL]
    values += [[number, 0, PROCEDURE] for number in range(1, PRIMITIVE_COUNT)]  # @@(feature bound-primitives)@@
    for number, value in enumerate(values):
        table[number][0] = value
    return table


def decode_program() -> Value:
    """Instructions come last first. Each goes at the front of the last chain."""
    meanings = [(range_order[place], offset) for place, size in enumerate(range_sizes) for offset in range(size)]
    chains: list[Value] = []
    while True:
        kind, offset = meanings[next_code()]
        operand: Value = next_integer(offset) if kind % 2 else offset
        operation = max(kind // 4 - 1, CALL)
        if kind < JUMP_RANGES_END:
            chains.append(0)
        if kind < PROCEDURE_RANGES:
            # @@(feature known-procedures
            if operation == CALL and kind & 2 and 3 + PRIMITIVE_COUNT <= operand < KNOWN_PROCEDURES_END:
                operation = CALL_KNOWN
            # )@@
            if kind & 2:
                operand = symbols[operand]
        elif kind < SKIP_RANGES:
            if len(chains) == 1:
                return chains[0]
            operation, operand = CONST, [[operand, 0, chains.pop()], NIL, PROCEDURE]
        elif kind < IF_RANGE:
            chains.append(chains[-1])
            for _ in range(operand):
                chains[-1] = chains[-1][2]
            continue
        else:
            operation, operand = IF, chains.pop()
        chains[-1] = [operation, operand, chains[-1]]


symbols = decode_symbols()

# ---- Input and output --------------------------------------------------------------------------------------

STANDARD_INPUT = 0
STANDARD_OUTPUT = 1
NEWLINE = 10
BUFFER_SIZE = 4096

pending_output = bytearray()


def write_some(file: int, data: bytes | bytearray) -> int:
    """Waits for a terminal or a pipe that is busy. Python itself goes on after a signal."""
    while True:
        try:
            return os.write(file, data)
        except BlockingIOError:
            select.select([], [file], [])


def flush() -> None:
    try:
        while pending_output:
            del pending_output[: write_some(STANDARD_OUTPUT, pending_output)]
    except OSError as error:
        sys.exit(f"error: cannot write the output: {error.strerror}")


def put_byte(code: int) -> int:
    pending_output.append(code & 255)
    if code == NEWLINE or len(pending_output) > BUFFER_SIZE:
        flush()
    return code


def finish(status: int) -> None:
    flush()
    if sys.stdout:
        sys.stdout.flush()
    # Taking a large heap apart would only waste time.
    os._exit(status & 255)


# @@(feature (or input files)
def attempt(action: Callable[..., Value], *values: Value) -> Value:
    """The result of a system call: #t if it has none, and #f if it fails."""
    flush()
    try:
        result = action(*values)
    except (OSError, ValueError):
        return FALSE
    return TRUE if result is None else result
    # )@@


# @@(feature %interrupted
is_interrupted = False
is_reading = False


def note_interrupt(*_: object) -> None:
    """Ctrl-C ends a wait for input at once. Anywhere else it is left for `poll`, so that no output is lost."""
    global is_interrupted, is_reading
    is_interrupted = True
    if is_reading:
        is_reading = False
        raise KeyboardInterrupt
    # )@@


# @@(feature input
def read_some(file: int) -> bytes:
    # @@(feature %interrupted
    global is_reading
    is_reading = True
    if is_interrupted:
        note_interrupt()
    # )@@
    while True:
        try:
            return os.read(file, 1)
        except BlockingIOError:
            select.select([file], [], [])


def read_byte(file: int, at_end: Value) -> Value:
    global is_reading  # @@(feature %interrupted)@@
    # @@(feature appended-input
    if file == STANDARD_INPUT and unread:
        return next_code()
    # )@@
    data = attempt(read_some, file)
    is_reading = False  # @@(feature %interrupted)@@
    return at_end if data is FALSE or not data else data[0]
    # )@@


# @@(feature ##write-char-fd (use files)
def write_byte(file: int, code: int) -> Value:
    return put_byte(code) if file == STANDARD_OUTPUT else attempt(write_some, file, bytes([code & 255]))
    # )@@


# @@(feature (or ##get-fd-input-file ##get-fd-output-file) (use files scm2str)
def open_file(name: Rib, flags: int) -> Value:
    if os.path.isdir(scm2str(name)):
        return FALSE
    return attempt(os.open, scm2str(name), flags | getattr(os, "O_BINARY", 0), 0o666)
    # )@@


# ---- Primitives --------------------------------------------------------------------------------------------
#
# The arguments come off the stack, so the last is first.

Primitive = Callable[[], Value]


def prim1(action: Callable[[Value], Value]) -> Primitive:
    def primitive() -> None:
        global stack
        stack = [action(stack[0]), stack[1], PAIR]

    return primitive


def prim2(action: Callable[[Value, Value], Value]) -> Primitive:
    def primitive() -> None:
        global stack
        below = stack[1]
        stack = [action(stack[0], below[0]), below[1], PAIR]

    return primitive


def prim3(action: Callable[[Value, Value, Value], Value]) -> Primitive:
    return lambda: push(action(pop(), pop(), pop()))


def drop() -> None:
    global stack
    stack = stack[1]


# @@(feature set-field
def set_field(rib: Rib, field: int, value: Value) -> Value:
    rib[field] = value
    return value
    # )@@


# @@(feature quotient
def quotient(x: int, y: int) -> int:
    """Python's own division rounds down."""
    return -(-x // y) if (x < 0) != (y < 0) else x // y
    # )@@


# @@(feature ##apply
def apply() -> Value:
    """Spreads the arguments, and gives the procedure to call."""
    values, procedure = scm2list(pop()), pop()
    for value in [*values, len(values)]:
        push(value)
    return procedure
    # )@@


# A checked primitive does only the common case. When it gives None, the library's slow path takes over.
# @@(feature fixnums (use checked)
FIXNUM_LIMIT = 536870912


def on_fixnums(action: Callable[[int, int], Value]) -> Primitive:
    def primitive() -> None:
        global stack
        y, (x, below, _), _ = stack
        result = action(x, y) if type(x) is type(y) is int else None
        if type(result) is int and not -FIXNUM_LIMIT <= result < FIXNUM_LIMIT:
            result = None
        stack = [result, below, PAIR]

    return primitive
    # )@@


# @@(feature cells (use checked)
def cell_of(sequence: Value, tag: int, index: Value) -> Value:
    """The cell of an element of a string or a vector. A fourth field keeps them all, to save walking the list."""
    if not (is_tagged(sequence, tag) and type(index) is int and 0 <= index < sequence[1]):
        return None
    if len(sequence) == 3:
        cells = [sequence[0]]
        while cells[-1] is not NIL:
            cells.append(cells[-1][1])
        sequence.append(cells)
    return sequence[3][index]
    # )@@


# @@(feature store (use checked %unspecified)
UNSPECIFIED = 0  # @@(replace 0 %unspecified)@@


def store(pair: Value, field: int, value: Value) -> Value:
    if not is_tagged(pair, PAIR):
        return None
    pair[field] = value
    return symbols[UNSPECIFIED][0]
    # )@@


# @@(feature flonum-ribs
# A flonum is [sign and exponent, [high half of the fraction, low half, 0], FLONUM], of 12, 26 and 26 bits.
FLONUM = 31
HALF_FRACTION_MASK = 0x3FFFFFF
binary64 = struct.Struct(">d")


def scm2float(flonum: Rib) -> float:
    head, (high, low, _), _ = flonum
    return float(binary64.unpack((head << 52 | high << 26 | low).to_bytes(8, "big"))[0])


def float2scm(number: float) -> Rib:
    bits = int.from_bytes(binary64.pack(number), "big")
    return [bits >> 52, [bits >> 26 & HALF_FRACTION_MASK, bits & HALF_FRACTION_MASK, PAIR], FLONUM]


def on_flonums(action: Callable[[float, float], float]) -> Primitive:
    return prim2(lambda y, x: float2scm(action(scm2float(x), scm2float(y))))


def on_flonum(action: Callable[[float], float]) -> Primitive:
    """Python raises an exception where IEEE 754 has a NaN or an infinity."""

    def result(x: Rib) -> Rib:
        try:
            return float2scm(action(scm2float(x)))
        except ValueError:
            return float2scm(math.nan)
        except OverflowError:
            return float2scm(math.inf)

    return prim1(result)
    # )@@


# @@(feature %fl/
def flonum_divide(x: float, y: float) -> float:
    return x / y if y else x * math.copysign(math.inf, y)
    # )@@


# @@(feature %flexpt
def flonum_power(x: float, y: float) -> float:
    try:
        return math.pow(x, y)
    except (ValueError, OverflowError):
        if x < 0 and y % 1:
            return math.nan
        return math.copysign(math.inf, x) if y % 2 == 1 else math.inf
    # )@@


# @@(location decl)@@

primitives: list[Primitive] = [
    # @@(primitives (gen body)
    prim3(lambda z, y, x: [x, y, z]),  # @@(primitive (##rib a b c))@@
    lambda: None,  # @@(primitive (##id x))@@
    drop,  # @@(primitive (##arg1 x y))@@
    prim2(lambda y, _: y),  # @@(primitive (##arg2 x y))@@
    prim1(lambda x: [x[0], stack[1], PROCEDURE]),  # @@(primitive (##close procedure))@@
    prim1(lambda x: bool2scm(type(x) is list)),  # @@(primitive (##rib? x))@@
    prim1(lambda x: x[0]),  # @@(primitive (##field0 x))@@
    prim1(lambda x: x[1]),  # @@(primitive (##field1 x))@@
    prim1(lambda x: x[2]),  # @@(primitive (##field2 x))@@
    prim2(lambda y, x: set_field(x, 0, y)),  # @@(primitive (##field0-set! x y) (use set-field))@@
    prim2(lambda y, x: set_field(x, 1, y)),  # @@(primitive (##field1-set! x y) (use set-field))@@
    prim2(lambda y, x: set_field(x, 2, y)),  # @@(primitive (##field2-set! x y) (use set-field))@@
    prim2(lambda y, x: TRUE if x is y or (type(x) is int and x == y) else FALSE),  # @@(primitive (##eqv? x y))@@
    prim2(lambda y, x: TRUE if x < y else FALSE),  # @@(primitive (##< x y))@@
    prim2(lambda y, x: x + y),  # @@(primitive (##+ x y))@@
    prim2(lambda y, x: x - y),  # @@(primitive (##- x y))@@
    prim2(lambda y, x: x * y),  # @@(primitive (##* x y))@@
    prim2(lambda y, x: quotient(x, y)),  # @@(primitive (##quotient x y) (use quotient))@@
    lambda: push(read_byte(STANDARD_INPUT, -1)),  # @@(primitive (##getchar) (use input))@@
    prim1(put_byte),  # @@(primitive (##putchar code))@@
    prim1(finish),  # @@(primitive (##exit status))@@
    apply,  # @@(primitive (##apply procedure list))@@
    lambda: push(STANDARD_INPUT),  # @@(primitive (##stdin-fd))@@
    lambda: push(STANDARD_OUTPUT),  # @@(primitive (##stdout-fd))@@
    lambda: push(2),  # @@(primitive (##stderr-fd))@@
    prim1(lambda x: open_file(x, os.O_RDONLY)),  # @@(primitive (##get-fd-input-file name))@@
    prim1(lambda x: open_file(x, os.O_WRONLY | os.O_CREAT | os.O_TRUNC)),  # @@(primitive (##get-fd-output-file name))@@
    prim1(lambda x: read_byte(x, NIL)),  # @@(primitive (##read-char-fd file) (use input))@@
    prim2(write_byte),  # @@(primitive (##write-char-fd code file))@@
    prim1(lambda x: attempt(os.close, x)),  # @@(primitive (##close-input-fd file) (use files))@@
    prim1(lambda x: attempt(os.close, x)),  # @@(primitive (##close-output-fd file) (use files))@@
    # @@(primitive (%file-exists? name) (use files scm2str)
    prim1(lambda x: TRUE if os.path.exists(scm2str(x)) else FALSE),
    # )@@
    prim1(lambda x: attempt(os.unlink, scm2str(x))),  # @@(primitive (%delete-file name) (use files scm2str))@@
    prim1(lambda _: attempt(flush)),  # @@(primitive (%flush-fd file) (use files))@@
    lambda: push([*divmod(time.time_ns() // 1_000_000, 86_400_000), PAIR]),  # @@(primitive (%clock))@@
    lambda: push(list2scm([str2scm(word) for word in sys.argv])),  # @@(primitive (%command-line))@@
    # @@(primitive (%environment-variables)
    lambda: push(list2scm([str2scm("=".join(entry)) for entry in os.environ.items()])),
    # )@@
    prim2(lambda y, x: [x, y, PAIR]),  # @@(primitive (%cons x y))@@
    prim1(lambda x: TRUE if x is NIL else FALSE),  # @@(primitive (%null? x))@@
    prim1(lambda x: TRUE if x is FALSE else FALSE),  # @@(primitive (%not x))@@
    prim1(lambda x: TRUE if type(x) is int else FALSE),  # @@(primitive (%fixnum? x))@@
    prim1(lambda x: TRUE if type(x) is list and x[2] == PAIR else FALSE),  # @@(primitive (%pair? x))@@
    prim2(lambda y, x: TRUE if type(x) is list and x[2] == y else FALSE),  # @@(primitive (%tagged? x tag))@@
    # @@(primitive (%car x) (use checked %car/slow)
    prim1(lambda x: x[0] if type(x) is list and x[2] == PAIR else None),
    # )@@
    # @@(primitive (%cdr x) (use checked %cdr/slow)
    prim1(lambda x: x[1] if type(x) is list and x[2] == PAIR else None),
    # )@@
    prim2(lambda y, x: store(x, 0, y)),  # @@(primitive (%set-car! x y) (use store %set-car!/slow))@@
    prim2(lambda y, x: store(x, 1, y)),  # @@(primitive (%set-cdr! x y) (use store %set-cdr!/slow))@@
    on_fixnums(int.__add__),  # @@(primitive (%+ x y) (use fixnums %+/slow))@@
    on_fixnums(int.__sub__),  # @@(primitive (%- x y) (use fixnums %-/slow))@@
    on_fixnums(int.__mul__),  # @@(primitive (%* x y) (use fixnums %*/slow))@@
    # @@(primitive (%quotient x y) (use fixnums quotient %quotient/slow)
    on_fixnums(lambda x, y: quotient(x, y) if y else None),
    # )@@
    # @@(primitive (%remainder x y) (use fixnums quotient %remainder/slow)
    on_fixnums(lambda x, y: x - y * quotient(x, y) if y else None),
    # )@@
    on_fixnums(lambda x, y: TRUE if x == y else FALSE),  # @@(primitive (%= x y) (use fixnums %=/slow))@@
    on_fixnums(lambda x, y: TRUE if x < y else FALSE),  # @@(primitive (%< x y) (use fixnums %</slow))@@
    on_fixnums(lambda x, y: TRUE if x > y else FALSE),  # @@(primitive (%> x y) (use fixnums %>/slow))@@
    on_fixnums(lambda x, y: TRUE if x <= y else FALSE),  # @@(primitive (%<= x y) (use fixnums %<=/slow))@@
    on_fixnums(lambda x, y: TRUE if x >= y else FALSE),  # @@(primitive (%>= x y) (use fixnums %>=/slow))@@
    # @@(primitive (%vector-ref vector index) (use cells %vector-ref/slow)
    prim2(lambda y, x: (cell := cell_of(x, VECTOR, y)) and cell[0]),
    # )@@
    # @@(primitive (%string-code string index) (use cells %string-code/slow)
    prim2(lambda y, x: (cell := cell_of(x, STRING, y)) and cell[0]),
    # )@@
    # @@(primitive (%vector-set! vector index value) (use cells store %vector-set!/slow)
    prim3(lambda z, y, x: store(cell_of(x, VECTOR, y), 0, z)),
    # )@@
    # @@(primitive (%string-code-set! string index code) (use cells store %string-code-set!/slow)
    prim3(lambda z, y, x: store(cell_of(x, STRING, y), 0, z)),
    # )@@
    on_flonums(float.__add__),  # @@(primitive (%fl+ x y) (use flonum-ribs))@@
    on_flonums(float.__sub__),  # @@(primitive (%fl- x y) (use flonum-ribs))@@
    on_flonums(float.__mul__),  # @@(primitive (%fl* x y) (use flonum-ribs))@@
    on_flonums(flonum_divide),  # @@(primitive (%fl/ x y) (use flonum-ribs))@@
    prim2(lambda y, x: bool2scm(scm2float(x) < scm2float(y))),  # @@(primitive (%fl< x y) (use flonum-ribs))@@
    prim2(lambda y, x: bool2scm(scm2float(x) == scm2float(y))),  # @@(primitive (%fl= x y) (use flonum-ribs))@@
    prim1(float2scm),  # @@(primitive (%fixnum->flonum n) (use flonum-ribs))@@
    prim1(lambda x: int(scm2float(x))),  # @@(primitive (%flonum->fixnum x) (use flonum-ribs))@@
    on_flonum(lambda x: math.modf(x)[1]),  # @@(primitive (%fltruncate x) (use flonum-ribs))@@
    on_flonum(math.sqrt),  # @@(primitive (%flsqrt x) (use flonum-ribs))@@
    on_flonum(math.exp),  # @@(primitive (%flexp x) (use flonum-ribs))@@
    on_flonum(lambda x: math.log(x) if x else -math.inf),  # @@(primitive (%fllog x) (use flonum-ribs))@@
    on_flonum(math.sin),  # @@(primitive (%flsin x) (use flonum-ribs))@@
    on_flonum(math.cos),  # @@(primitive (%flcos x) (use flonum-ribs))@@
    on_flonum(math.tan),  # @@(primitive (%fltan x) (use flonum-ribs))@@
    on_flonum(math.asin),  # @@(primitive (%flasin x) (use flonum-ribs))@@
    on_flonum(math.acos),  # @@(primitive (%flacos x) (use flonum-ribs))@@
    on_flonums(math.atan2),  # @@(primitive (%flatan2 y x) (use flonum-ribs))@@
    on_flonums(flonum_power),  # @@(primitive (%flexpt x y) (use flonum-ribs))@@
    # )@@
]

# ---- Calls -------------------------------------------------------------------------------------------------
#
#   stack -> temporaries | parameters, the first on top | frame | procedure | captured stack
#
# A frame is [the caller's stack, the procedure, the instruction to return to]. Only it has a third field.
# Each function here takes `after`, the instruction that follows the call or 0 for a jump, and gives the next to run.


def current_frame() -> Rib:
    cell = stack
    while not cell[2]:
        cell = cell[1]
    return cell


# Faults and slow paths are procedures of the library, which are found by their symbols' numbers.
def fault(number: int, after: Value, *values: Value) -> Value:
    for value in values:
        push(value)
    return enter(symbols[number][0], len(values), after)


# @@(feature checked
slow_paths: list[int] = []  # @@(replace "[]" (list->host slow-paths "[" ", " "]"))@@
# )@@

# @@(feature (or %out-of-memory %interrupted)
CALLS_BETWEEN_POLLS = 20000
calls_until_poll = CALLS_BETWEEN_POLLS

# A rib takes two of Python's blocks of memory, of about 110 bytes together.
BLOCKS_IN_A_MEBIBYTE = 19000
heap_limit = 1024
# @@(feature heap-limit
heap_limit = 1024  # @@(replace 1024 heap-limit)@@
# )@@


def abandon(number: int) -> Value:
    global stack, is_interrupted
    stack = BOTTOM
    is_interrupted = False
    return fault(number, 0)


def poll(entry: Value) -> Value:
    global calls_until_poll
    calls_until_poll = CALLS_BETWEEN_POLLS
    # @@(feature %interrupted
    if is_interrupted:
        return abandon(0)  # @@(replace 0 %interrupted)@@
    # )@@
    # @@(feature %out-of-memory
    if sys.getallocatedblocks() > heap_limit * BLOCKS_IN_A_MEBIBYTE:
        gc.collect()
        if sys.getallocatedblocks() > heap_limit * BLOCKS_IN_A_MEBIBYTE * 0.75:
            return abandon(0)  # @@(replace 0 %out-of-memory)@@
    # )@@
    return entry
    # )@@


def enter(procedure: Rib, count: int, after: Value) -> Value:
    """Moves `count` arguments into a new frame. A jump takes over the current frame's return."""
    global stack
    global calls_until_poll  # @@(feature (or %out-of-memory %interrupted))@@
    parameters, _, entry = procedure[0]
    required = parameters >> 1
    # @@(feature %wrong-argument-count
    if count != required and (count < required or not parameters & 1):
        return fault(0, after, procedure, count)  # @@(replace 0 %wrong-argument-count)@@
    # )@@
    frame: Rib = [0, procedure, after]
    frame[1] = procedure[1]  # @@(feature flat-closure)@@
    top = frame
    # @@(feature rest-param
    if parameters & 1:
        top = [list2scm([pop() for _ in range(count - required)][::-1]), top, PAIR]
    # )@@
    below = stack
    while required:
        top = [below[0], top, PAIR]
        below = below[1]
        required -= 1
    if after:
        frame[0] = below
    else:
        frame[0], _, frame[2] = current_frame()
    stack = top
    # @@(feature (or %out-of-memory %interrupted)
    calls_until_poll -= 1
    if not calls_until_poll:
        return poll(entry)
    # )@@
    return entry


def call(procedure: Value, after: Value) -> Value:
    global stack
    # @@(feature %not-a-procedure
    if type(procedure) is not list or procedure[2] != PROCEDURE:
        return fault(0, after, procedure)  # @@(replace 0 %not-a-procedure)@@
    # )@@
    code = procedure[0]
    if type(code) is list:
        count = code[0] >> 1
        count = pop()  # @@(feature arity-check)@@
        return enter(procedure, count, after)

    drop()  # @@(feature (and arity-check (not prim-no-arity)))@@
    values = stack  # @@(feature checked)@@
    # @@(feature ##apply
    if primitives[code] is apply:
        return call(apply(), after)
    # )@@
    primitives[code]()
    # @@(feature checked
    if stack[0] is None and slow_paths[code]:
        slow_path = symbols[slow_paths[code]][0]
        stack = values
        return enter(slow_path, slow_path[0][0] >> 1, after)
    # )@@
    if after:
        return after
    frame = current_frame()
    stack = [stack[0], frame[0], PAIR]
    return frame[2]


# ---- The interpreter ---------------------------------------------------------------------------------------


def run(pc: Value) -> None:
    global stack
    while True:
        operation, operand, pc = pc
        if operation == CONST:
            stack = [operand, stack, PAIR]
        elif operation == IF:
            if stack[0] is not FALSE:
                pc = operand
            stack = stack[1]
        # @@(feature known-procedures
        elif operation == CALL_KNOWN:
            pc = enter(operand[0], operand[0][0][0] >> 1, pc)
        # )@@
        elif operation == HALT:
            return
        else:
            # The variable is the first field of a symbol, or of a cell of the stack.
            variable = operand
            if type(operand) is int:
                variable = stack
                while operand:
                    variable = variable[1]
                    operand -= 1
            # @@(feature %unbound-variable
            elif variable[0] is UNBOUND and operation != SET:
                pc = fault(0, pc, variable)  # @@(replace 0 %unbound-variable)@@
                continue
            # )@@
            if operation == GET:
                stack = [variable[0], stack, PAIR]
            elif operation == CALL:
                pc = call(variable[0], pc)
            else:
                variable[0] = pop()


def run_to_end(pc: Value) -> None:
    # @@(feature %interrupted
    while True:
        try:
            return run(pc)
        except KeyboardInterrupt:
            pc = abandon(0)  # @@(replace 0 %interrupted)@@
    # )@@
    run(pc)  # @@(feature (not %interrupted))@@


def main() -> None:
    # Most ribs are freed by their reference counts. Looking for cycles as often as usual would double the time.
    gc.set_threshold(100_000, 20, 20)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGINT, note_interrupt)  # @@(feature %interrupted)@@
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        run_to_end(decode_program())
    except MemoryError:
        sys.exit("error: out of memory")
    finally:
        flush()
    finish(0)


main()
