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
# @@(feature checked (use py/blocks))@@
# @@(feature (and checked (not minify)) (use py/jit))@@

from __future__ import annotations

import gc
import math  # @@(feature flonum-ribs)@@
import os
import select
import signal
import struct  # @@(feature flonum-ribs)@@
import sys
import time  # @@(feature (or %clock %sleep))@@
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
# @@(feature (or arrays native-bignums)
# A string or a vector holds either a list or [elements, 0, ARRAY_TAG], whose elements are a bytearray or a list.
ARRAY_TAG = 255
# A bignum is [an int, its sign, BIGNUM_TAG]. One that holds a list of digits is left to the library.
BIGNUM_TAG = 10
# )@@

CALL = 0
SET = 1
GET = 2
CONST = 3
IF = 4
HALT = 5
CALL_KNOWN = 6
RUN_COMPILED = 7  # @@(feature py/jit)@@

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


# @@(feature (or list2scm str2scm)
# A program may ask for the next two. They are there in any case, since the decoder needs them.
# )@@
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
    # @@(feature arrays
    if rest[2] == ARRAY_TAG:
        return list(rest[0])
    # )@@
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
# @@(feature py/blocks

# Files and streams are read and written a block at a time. What is unread has its next byte last.
INPUT_BLOCK_SIZE = 65536
STANDARD_ERROR = 2
unread_by_file: dict[int, bytearray] = {}
pending_by_file: dict[int, bytearray] = {}
is_terminal_by_file: dict[int, bool] = {}
# )@@


def write_some(file: int, data: bytes | bytearray) -> int:
    """Waits for a terminal or a pipe that is busy. Python itself goes on after a signal."""
    while True:
        try:
            return os.write(file, data)
        except BlockingIOError:
            select.select([], [file], [])


# @@(feature py/blocks
def is_terminal_file(file: int) -> bool:
    if file not in is_terminal_by_file:
        is_terminal_by_file[file] = os.isatty(file)
    return is_terminal_by_file[file]


def flush_pending_file(file: int) -> None:
    """What cannot be written stays, until a primitive that can report the failure comes to it."""
    try:
        while pending_by_file[file]:
            del pending_by_file[file][: write_some(file, pending_by_file[file])]
        del pending_by_file[file]
    except OSError:
        pass


def settle_pending_file(file: int) -> Rib:
    """Writes what is pending, or else drops the file's part of it and gives #f."""
    flush()
    return FALSE if pending_by_file.pop(file, None) else TRUE


# )@@
def flush() -> None:
    # @@(feature py/blocks
    for file in list(pending_by_file):
        flush_pending_file(file)
    # )@@
    try:
        while pending_output:
            del pending_output[: write_some(STANDARD_OUTPUT, pending_output)]
    except OSError as error:
        sys.exit(f"error: cannot write the output: {error.strerror}")


def put_byte(code: int) -> int:
    pending_output.append(code & 255)
    # @@(feature py/blocks
    if code == NEWLINE and len(pending_output) <= BUFFER_SIZE and not is_terminal_file(STANDARD_OUTPUT):
        return code
    # )@@
    if code == NEWLINE or len(pending_output) > BUFFER_SIZE:
        flush()
    return code


def finish(status: int) -> None:
    flush()
    # @@(feature py/blocks
    if pending_by_file:
        sys.exit("error: cannot write the output")
    # )@@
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
            return os.read(file, INPUT_BLOCK_SIZE)  # @@(feature py/blocks)@@
            return os.read(file, 1)  # @@(feature (not py/blocks))@@
        except BlockingIOError:
            select.select([file], [], [])


def read_byte(file: int, at_end: Value) -> Value:
    global is_reading  # @@(feature %interrupted)@@
    # @@(feature appended-input
    if file == STANDARD_INPUT and unread:
        return next_code()
    # )@@
    # @@(feature py/blocks
    if unread_by_file.get(file):
        return unread_by_file[file].pop()
    # )@@
    data = attempt(read_some, file)
    is_reading = False  # @@(feature %interrupted)@@
    unread_by_file[file] = bytearray(b"" if data is FALSE else data[:0:-1])  # @@(feature py/blocks)@@
    return at_end if data is FALSE or not data else data[0]
    # )@@


# @@(feature ##write-char-fd (use files)
def write_byte(file: int, code: int) -> Value:
    # @@(feature py/blocks
    if file not in (STANDARD_OUTPUT, STANDARD_ERROR):
        pending = pending_by_file.setdefault(file, bytearray())
        pending.append(code & 255)
        is_due = len(pending) >= BUFFER_SIZE or (code == NEWLINE and is_terminal_file(file))
        return settle_pending_file(file) if is_due else TRUE
    # )@@
    return put_byte(code) if file == STANDARD_OUTPUT else attempt(write_some, file, bytes([code & 255]))
    # )@@


# @@(feature (or ##get-fd-input-file ##get-fd-output-file) (use files scm2str)
def open_file(name: Rib, flags: int) -> Value:
    if os.path.isdir(scm2str(name)):
        return FALSE
    return attempt(os.open, scm2str(name), flags | getattr(os, "O_BINARY", 0), 0o666)
    # )@@


# @@(feature (and py/blocks (or ##close-input-fd ##close-output-fd))
def close_buffered_file(file: int) -> Value:
    unread_by_file.pop(file, None)
    is_terminal_by_file.pop(file, None)
    was_written, was_closed = settle_pending_file(file), attempt(os.close, file)
    return was_closed if was_written is TRUE else FALSE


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


# @@(feature (or %out-of-memory arrays native-bignums)
# What arrays and bignums took when they were last counted, and all that have been made since.
bytes_beside_ribs = 0

# )@@
# @@(feature (or arrays native-bignums) (use checked)
# What a primitive gives if its result does not fit in the heap.
NO_ROOM: Rib = []
BYTES_FOR_A_CALL = 256
BYTES_BETWEEN_COLLECTIONS = 16777216


def charge_for_bytes(count: int) -> int:
    """A primitive that goes through many bytes counts as many calls, so that the next poll is not put off."""
    # @@(feature %out-of-memory
    global calls_until_poll
    calls_until_poll = max(calls_until_poll - count // BYTES_FOR_A_CALL, 1)
    # )@@
    return count


def has_room_for_bytes(count: int) -> bool:
    """A small object is left for the next poll to find."""
    charge_for_bytes(count)
    # @@(feature %out-of-memory
    if count > MEBIBYTE and is_memory_full(count):
        return False
    # )@@
    return True


def claim_bytes(count: int) -> bool:
    global bytes_beside_ribs
    fits = has_room_for_bytes(count)
    # Python looks for cycles after so many objects, however large they are.
    if bytes_beside_ribs % BYTES_BETWEEN_COLLECTIONS + count >= BYTES_BETWEEN_COLLECTIONS:
        gc.collect(0)
    bytes_beside_ribs += count if fits else 0
    return fits


# )@@
# A checked primitive does only the common case. When it gives None, the library's slow path takes over.
# @@(feature fixnums (use checked)
FIXNUM_LIMIT = 536870912


def on_numbers(action: Callable[[Value, Value], Value], takes_flonums: bool = True) -> Primitive:
    """The action gives a number, a Scheme boolean or None. Python's operators suit every kind of number."""

    def on_ribs(x: Value, y: Value) -> Value:
        # @@(feature (and flonum flonum-ribs)
        if takes_flonums and is_tagged(x, FLONUM) and is_tagged(y, FLONUM):
            result = action(scm2float(x), scm2float(y))
            return float2scm(result) if type(result) is float else result
        # )@@
        # @@(feature (and bignum native-bignums)
        x = x[0] if is_tagged(x, BIGNUM_TAG) else x
        y = y[0] if is_tagged(y, BIGNUM_TAG) else y
        # )@@
        return action(x, y) if type(x) is type(y) is int else None

    def beyond_fixnums(number: int) -> Value:
        result = None
        # @@(feature (and bignum native-bignums)
        result = [number, 1 if number > 0 else -1, BIGNUM_TAG] if claim_bytes(number.bit_length() // 8) else NO_ROOM
        # )@@
        return result

    def primitive() -> None:
        global stack
        y, (x, below, _), _ = stack
        result = action(x, y) if type(x) is type(y) is int else on_ribs(x, y)
        if type(result) is int and not -FIXNUM_LIMIT <= result < FIXNUM_LIMIT:
            result = beyond_fixnums(result)
        stack = [result, below, PAIR]

    return primitive
    # )@@


# @@(feature arrays
BYTES_FOR_A_VALUE = 8
BYTES_FOR_A_RIB = 110


def filled_elements(size: int, fill: Value, holds_bytes: bool) -> Value:
    return bytearray([fill & 255]) * size if holds_bytes else [fill] * size


def make_scheme_array(holds_bytes: Rib, fill: Value, size: int) -> Rib:
    if not claim_bytes(size * BYTES_FOR_A_VALUE if holds_bytes is FALSE else size):
        return NO_ROOM
    return [filled_elements(size, fill, holds_bytes is not FALSE), 0, ARRAY_TAG]


def set_array_element(value: Value, index: int, array: Rib) -> Value:
    array[0][index] = value & 255 if type(array[0]) is bytearray else value
    return value


def can_index(sequence: Value, tag: int, index: Value) -> bool:
    """Whether it is a string or a vector whose elements are in an array, and the index is one of theirs."""
    return is_tagged(sequence, tag) and sequence[0][2] == ARRAY_TAG and type(index) is int and 0 <= index < sequence[1]


# @@(feature %list->array
def scheme_array_of_list(holds_bytes: Rib, size: int, rest: Rib) -> Rib:
    array = make_scheme_array(holds_bytes, 0, size)
    for index in range(0 if array is NO_ROOM else size):
        set_array_element(rest[0], index, array)
        rest = rest[1]
    return array
    # )@@


# @@(feature %array-copy!
def copy_array_elements(count: int, source: Rib, target: Rib) -> int:
    target[0][0][target[1] : target[1] + count] = source[0][0][source[1] : source[1] + count]
    return charge_for_bytes(count)
    # )@@


# @@(feature %array-fill!
def fill_array_elements(value: Value, count: int, target: Rib) -> int:
    elements = target[0][0]
    elements[target[1] : target[1] + count] = filled_elements(count, value, type(elements) is bytearray)
    return charge_for_bytes(count)
    # )@@


# @@(feature %array-mismatch
def find_array_mismatch(count: int, y: Rib, x: Rib) -> int:
    """Python compares whole slices quickly, so the step doubles while they are equal, and halves when they are not."""
    index, step = 0, 16
    while step and index < count:
        end = min(index + step, count)
        index, step = (end, step * 2) if x[0][index:end] == y[0][index:end] else (index, (end - index) // 2)
    return charge_for_bytes(index)
    # )@@
    # )@@


# @@(feature (or %array-hash %identity-hash)
# The largest prime among the fixnums. The remainder by it depends on all the bits of Python's own hash.
HASH_MODULUS = 536870909

# )@@
# @@(feature store (use checked %unspecified)
UNSPECIFIED = 0  # @@(replace 0 %unspecified)@@


def store(pair: Value, field: int, value: Value) -> Value:
    if not is_tagged(pair, PAIR):
        return None
    pair[field] = value
    return symbols[UNSPECIFIED][0]


# @@(feature (or %vector-set! %string-code-set!)
def store_element(sequence: Value, tag: int, index: Value, value: Value) -> Value:
    if not can_index(sequence, tag, index):
        return None
    set_array_element(value, index, sequence[0])
    return symbols[UNSPECIFIED][0]
    # )@@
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


# @@(feature %sleep
def sleep_for(milliseconds: int) -> int:
    time.sleep(milliseconds / 1000)
    # @@(feature %interrupted
    global calls_until_poll
    calls_until_poll = 1
    # )@@
    return milliseconds
    # )@@


# @@(feature %forget-translation!
def forget_translation(code: Rib) -> Value:
    if len(code) > COMPILED_FIELD:  # @@(feature py/jit
        code[COMPILED_FIELD], code[CALLS_FIELD] = None, 0  # )@@
    return code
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
    # @@(primitive (##close-input-fd file) (use files)
    prim1(close_buffered_file),  # @@(feature py/blocks)@@
    prim1(lambda x: attempt(os.close, x)),  # @@(feature (not py/blocks))@@
    # )@@
    # @@(primitive (##close-output-fd file) (use files)
    prim1(close_buffered_file),  # @@(feature py/blocks)@@
    prim1(lambda x: attempt(os.close, x)),  # @@(feature (not py/blocks))@@
    # )@@
    # @@(primitive (%file-exists? name) (use files scm2str)
    prim1(lambda x: TRUE if os.path.exists(scm2str(x)) else FALSE),
    # )@@
    prim1(lambda x: attempt(os.unlink, scm2str(x))),  # @@(primitive (%delete-file name) (use files scm2str))@@
    # @@(primitive (%flush-fd file) (use files)
    prim1(settle_pending_file),  # @@(feature py/blocks)@@
    prim1(lambda _: attempt(flush)),  # @@(feature (not py/blocks))@@
    # )@@
    lambda: push([*divmod(time.time_ns() // 1_000_000, 86_400_000), PAIR]),  # @@(primitive (%clock))@@
    prim1(sleep_for),  # @@(primitive (%sleep milliseconds))@@
    prim1(forget_translation),  # @@(primitive (%forget-translation! code))@@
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
    on_numbers(lambda x, y: x + y),  # @@(primitive (%+ x y) (use fixnums %+/slow))@@
    on_numbers(lambda x, y: x - y),  # @@(primitive (%- x y) (use fixnums %-/slow))@@
    on_numbers(lambda x, y: x * y),  # @@(primitive (%* x y) (use fixnums %*/slow))@@
    # @@(primitive (%quotient x y) (use fixnums quotient %quotient/slow)
    on_numbers(lambda x, y: quotient(x, y) if y else None, takes_flonums=False),
    # )@@
    # @@(primitive (%remainder x y) (use fixnums %remainder/slow)
    on_numbers(lambda x, y: (x % abs(y) if x >= 0 else x % -abs(y)) if y else None, takes_flonums=False),
    # )@@
    on_numbers(lambda x, y: TRUE if x == y else FALSE),  # @@(primitive (%= x y) (use fixnums %=/slow))@@
    on_numbers(lambda x, y: TRUE if x < y else FALSE),  # @@(primitive (%< x y) (use fixnums %</slow))@@
    on_numbers(lambda x, y: TRUE if x > y else FALSE),  # @@(primitive (%> x y) (use fixnums %>/slow))@@
    on_numbers(lambda x, y: TRUE if x <= y else FALSE),  # @@(primitive (%<= x y) (use fixnums %<=/slow))@@
    on_numbers(lambda x, y: TRUE if x >= y else FALSE),  # @@(primitive (%>= x y) (use fixnums %>=/slow))@@
    prim2(lambda y, x: x & y),  # @@(primitive (%fixnum-and x y))@@
    prim2(lambda y, x: x | y),  # @@(primitive (%fixnum-ior x y))@@
    prim2(lambda y, x: x ^ y),  # @@(primitive (%fixnum-xor x y))@@
    prim1(lambda x: hash((id(x),)) % HASH_MODULUS),  # @@(primitive (%identity-hash x))@@
    prim1(lambda x: x[0].bit_length()),  # @@(primitive (%bignum-bits n))@@
    # @@(primitive (%vector-ref vector index) (use arrays %vector-ref/slow)
    prim2(lambda y, x: x[0][0][y] if can_index(x, VECTOR, y) else None),
    # )@@
    # @@(primitive (%string-code string index) (use arrays %string-code/slow)
    prim2(lambda y, x: x[0][0][y] if can_index(x, STRING, y) else None),
    # )@@
    # @@(primitive (%vector-set! vector index value) (use arrays store %vector-set!/slow)
    prim3(lambda z, y, x: store_element(x, VECTOR, y, z)),
    # )@@
    # @@(primitive (%string-code-set! string index code) (use arrays store %string-code-set!/slow)
    prim3(lambda z, y, x: store_element(x, STRING, y, z)),
    # )@@
    prim3(make_scheme_array),  # @@(primitive (%make-array size fill bytes?) (use arrays))@@
    prim3(scheme_array_of_list),  # @@(primitive (%list->array list size bytes?) (use arrays))@@
    # @@(primitive (%array->list array size) (use arrays)
    prim2(lambda y, x: list2scm(x[0]) if has_room_for_bytes(y * BYTES_FOR_A_RIB) else NO_ROOM),
    # )@@
    prim1(lambda x: bool2scm(is_tagged(x, ARRAY_TAG))),  # @@(primitive (%array? x) (use arrays))@@
    prim2(lambda y, x: x[0][y]),  # @@(primitive (%array-ref array index) (use arrays))@@
    prim3(set_array_element),  # @@(primitive (%array-set! array index value) (use arrays))@@
    prim3(copy_array_elements),  # @@(primitive (%array-copy! to from count) (use arrays))@@
    prim3(fill_array_elements),  # @@(primitive (%array-fill! to count value) (use arrays))@@
    prim3(find_array_mismatch),  # @@(primitive (%array-mismatch a b count) (use arrays))@@
    prim2(lambda _, x: hash(tuple(x[0])) % HASH_MODULUS),  # @@(primitive (%array-hash array size) (use arrays))@@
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
# @@(feature (or py/blocks py/jit)
# The program's own primitives are numbered after these.
built_in_arities: list[int] = []  # @@(replace "[]" (list->host built-in-arities "[" ", " "]"))@@
# )@@

# @@(feature (or %out-of-memory %interrupted)
CALLS_BETWEEN_POLLS = 20000
calls_until_poll = CALLS_BETWEEN_POLLS

# A rib takes two of Python's blocks of memory, of about 110 bytes together.
BYTES_FOR_A_BLOCK = 55
MEBIBYTE = 1048576
heap_limit = 1024
# @@(feature heap-limit
heap_limit = 1024  # @@(replace 1024 heap-limit)@@
# )@@


def is_memory_full(wanted: int) -> bool:
    """Garbage does not count."""
    global bytes_beside_ribs

    def used() -> int:
        return sys.getallocatedblocks() * BYTES_FOR_A_BLOCK + bytes_beside_ribs

    limit = heap_limit * MEBIBYTE
    if used() + wanted < limit:
        return False
    gc.collect()
    # @@(feature (or arrays native-bignums)
    tags = ([ARRAY_TAG], [BIGNUM_TAG])
    holders = (rib for rib in gc.get_objects() if type(rib) is list and len(rib) == 3 and rib[2:] in tags)
    bytes_beside_ribs = sum(sys.getsizeof(rib[0]) for rib in holders)
    # )@@
    return used() > limit * 0.75 or used() + wanted >= limit


def abandon(number: int) -> Value:
    global stack, is_interrupted
    stack = BOTTOM
    # @@(feature (and py/blocks %interrupted)
    # A terminal drops the text that it holds. The rest of the line that has been read must go with it.
    if is_interrupted and is_terminal_file(STANDARD_INPUT):
        unread_by_file.pop(STANDARD_INPUT, None)
    # )@@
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
    if is_memory_full(0):
        return abandon(0)  # @@(replace 0 %out-of-memory)@@
    # )@@
    return entry
    # )@@


def enter(procedure: Rib, count: int, after: Value) -> Value:
    """Moves `count` arguments into a new frame. A jump takes over the current frame's return."""
    global stack
    global calls_until_poll  # @@(feature (or %out-of-memory %interrupted))@@
    parameters, _, entry = procedure[0]  # @@(feature (not py/jit))@@
    # @@(feature py/jit
    code = procedure[0]
    parameters, entry = code[0], code[2]
    # )@@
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
    # @@(feature (and py/jit %out-of-memory prim-no-arity bound-primitives (not flat-closure))
    if (len(code) > COMPILED_FIELD and code[COMPILED_FIELD]) or compile_once_hot(code):
        entry = [RUN_COMPILED, procedure, 0]
    # )@@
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
    # @@(feature py/blocks
    if code >= len(built_in_arities):
        flush()
    # )@@
    primitives[code]()
    # @@(feature (and %out-of-memory (or arrays native-bignums))
    if stack[0] is NO_ROOM:
        return abandon(0)  # @@(replace 0 %out-of-memory)@@
    # )@@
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


# @@(feature py/jit (use checked)
# ---- Compiling ---------------------------------------------------------------------------------------------
#
# A procedure that is called often is translated to a Python function. The slots of its frame become the variables
# s0, s1 and so on, and its calls become Python's, so it makes no ribs for them.
#
# Whatever needs the real stack is left to the interpreter: call/cc, a fault, a poll, a program's own primitive,
# a procedure that is not compiled yet, or recursion too deep for Python. For that the function *suspends*.
# It builds the frame that the interpreter would have had, and returns SUSPENDED, so that its caller does the same.

calls_before_compiling = 200
# @@(feature jit-threshold
calls_before_compiling = 200  # @@(replace 200 jit-threshold)@@
# )@@
MOST_NESTED_CALLS = 800
MOST_INSTRUCTIONS = 2000

# A procedure's code grows two more fields: its function or None, and the number of times that it has been called.
COMPILED_FIELD = 3
CALLS_FIELD = 4

SUSPENDED: Rib = []

# The last frame that was built. The next function to suspend fills in where it returns to.
open_frame: Rib = []

# The number of calls that compiled code may make before the next poll. It is a list so that they can share it.
compiled_calls_left = [0]


def suspend_frame(site: list[Value], procedure: Value, frame: Value, *slots: Value) -> Rib:
    """A site is the instruction to go on at, the number of slots in use there, and how many of those are in cells."""
    global open_frame
    instruction, depth, cells = site
    frame = frame or [0, procedure, 0]
    cell = slots[cells - 1] if cells else frame
    for value in slots[cells:depth]:
        cell = [value, cell, PAIR]
    open_frame[0], open_frame[2], open_frame = cell, instruction, frame
    return SUSPENDED


def leave_call_to_interpreter(callee: Value, *values: Value) -> Rib:
    return suspend_frame([[CALL, [callee, 0, SYMBOL], 0], len(values), 0], 0, None, *values)


def call_from_compiled(callee: Value, room: int, *values: Value) -> Value:
    code = callee[0] if type(callee) is list and callee[2] == PROCEDURE else None
    if type(code) is list and len(code) > COMPILED_FIELD and code[COMPILED_FIELD]:
        if code[0] == 2 * len(values):
            return code[COMPILED_FIELD](callee, room - 1, *values)
        required = code[0] >> 1
        if code[0] & 1 and len(values) >= required:
            return code[COMPILED_FIELD](callee, room - 1, *values[:required], list2scm(list(values[required:])))
    return leave_call_to_interpreter(callee, *values, len(values))


def call_primitive_from_compiled(number: int, room: int, *values: Value) -> Value:
    """A built-in primitive touches only its arguments, so it can run on a stack that holds nothing else."""
    global stack
    stack = BOTTOM
    for value in values:
        stack = [value, stack, PAIR]
    # @@(feature ##apply
    if primitives[number] is apply:
        return call_from_compiled(values[0], room - 1, *scm2list(values[1]))
    # )@@
    primitives[number]()
    if calls_until_poll == 1:
        compiled_calls_left[0] = 0
    # @@(feature (or arrays native-bignums)
    # The interpreter tries again, once the suspended functions have let go of their garbage.
    if stack[0] is NO_ROOM:
        return leave_call_to_interpreter([number, 0, PROCEDURE], *values)
    # )@@
    if stack[0] is None and slow_paths[number]:
        return call_from_compiled(symbols[slow_paths[number]][0], room - 1, *values)
    return stack[0]


def in_line_primitives() -> dict[str, tuple[str, str]]:
    """For each: the code of its value, after any statement, and the condition for that to be right, if it has one."""

    def has_tag(tag: object) -> str:
        return "type({0}) is list and {0}[2] == " + str(tag)

    def truth_of(condition: str, guard: str = "") -> tuple[str, str]:
        return f"TRUE if {condition} else FALSE", guard

    def computing(formula: str, guard: str = "") -> tuple[str, str]:
        return "result", f"{are_integers}{guard} and -536870912 <= (result := {formula}) < 536870912"

    def indexing(tag: int) -> str:
        return has_tag(tag) + " and {0}[0][2] == ARRAY_TAG and type({1}) is int and 0 <= {1} < {0}[1]"

    are_integers = "type({0}) is type({1}) is int"
    are_natural = " and {0} >= 0 < {1}"
    return {
        "##rib": ("[{0}, {1}, {2}]", ""),
        "##id": ("{0}", ""),
        "##arg2": ("{1}", ""),
        "##rib?": truth_of("type({0}) is list"),
        "##field0": ("{0}[0]", ""),
        "##field1": ("{0}[1]", ""),
        "##field2": ("{0}[2]", ""),
        "##field0-set!": ("{0}[0] = {1}; {1}", ""),
        "##field1-set!": ("{0}[1] = {1}; {1}", ""),
        "##field2-set!": ("{0}[2] = {1}; {1}", ""),
        "##eqv?": truth_of("{0} is {1} or type({0}) is int and {0} == {1}"),
        "%cons": ("[{0}, {1}, 0]", ""),
        "%null?": truth_of("{0} is NIL"),
        "%not": truth_of("{0} is FALSE"),
        "%fixnum?": truth_of("type({0}) is int"),
        "%pair?": truth_of(has_tag(PAIR)),
        "%tagged?": truth_of(has_tag("{1}")),
        "%car": ("{0}[0]", has_tag(PAIR)),
        "%cdr": ("{0}[1]", has_tag(PAIR)),
        "%set-car!": ("{0}[0] = {1}; unspecified[0]", has_tag(PAIR)),
        "%set-cdr!": ("{0}[1] = {1}; unspecified[0]", has_tag(PAIR)),
        "%+": computing("{0} + {1}"),
        "%-": computing("{0} - {1}"),
        "%*": computing("{0} * {1}"),
        "%quotient": computing("{0} // {1}", are_natural),
        "%remainder": computing("{0} % {1}", are_natural),
        "%=": truth_of("{0} == {1}", are_integers),
        "%<": truth_of("{0} < {1}", are_integers),
        "%>": truth_of("{0} > {1}", are_integers),
        "%<=": truth_of("{0} <= {1}", are_integers),
        "%>=": truth_of("{0} >= {1}", are_integers),
        "%array?": truth_of(has_tag("ARRAY_TAG")),
        "%array-ref": ("{0}[0][{1}]", ""),
        "%vector-ref": ("{0}[0][0][{1}]", indexing(VECTOR)),
        "%string-code": ("{0}[0][0][{1}]", indexing(STRING)),
        "%vector-set!": ("{0}[0][0][{1}] = {2}; unspecified[0]", indexing(VECTOR)),
    }


IN_LINE_PRIMITIVES = in_line_primitives()
built_in_names = [""]  # @@(replace "\"\"" (list->host built-in-primitives "\"" "\", \"" "\""))@@


def find_join_points(entry: Rib) -> set[int]:
    """The `id` of each instruction that can be reached in more than one way."""
    reached, joins, unvisited = {id(entry)}, set(), [entry]
    while unvisited:
        operation, operand, after = unvisited.pop()
        for following in [operand, after] if operation == IF and operand is not after else [after] if after else []:
            if id(following) not in reached:
                reached.add(id(following))
                unvisited.append(following)
            else:
                # A call is translated with the count before it, so the ways that meet there stay apart until after it.
                joins |= {id(following), id(following[2] if following[0] == CALL else following)}
    if len(reached) > MOST_INSTRUCTIONS:
        raise RecursionError
    return joins


def translate_procedure(code: Rib) -> Value:
    """In all of this, `depth` slots are in use, and the lowest `cells` of them have been captured by a closure.

    The variable of such a slot holds its cell of the stack, so that an assignment is seen on both sides.
    """
    joins = find_join_points(code[2])
    parameter_count = (code[0] + 1) >> 1
    sites: list[list[Value]] = []
    blocks: list[str] = []
    block_numbers: dict[tuple[int, int, int], int] = {}
    depths = [parameter_count]
    scope: dict[str, Value] = {"FALSE": FALSE, "TRUE": TRUE, "NIL": NIL, "UNBOUND": UNBOUND, "SUSPENDED": SUSPENDED}
    scope["ARRAY_TAG"] = ARRAY_TAG  # @@(feature arrays)@@
    scope["unspecified"] = symbols[UNSPECIFIED]  # @@(feature store)@@

    def constant(value: Value) -> str:
        if type(value) is int:
            return str(value)
        scope[f"k{id(value)}"] = value
        return f"k{id(value)}"

    def indented(lines: str) -> str:
        return ("\n" + lines).replace("\n", "\n ")

    def slots_from(start: int, end: int, cells: int = 0) -> list[str]:
        return [f"s{index}[0]" if index < cells else f"s{index}" for index in range(start, end)]

    def place(operand: Value, depth: int, cells: int) -> str:
        if type(operand) is list:
            return constant(operand) + "[0]"
        if operand < depth:
            return slots_from(depth - 1 - operand, depth - operand, cells)[0]
        return f"procedure{'[1]' * (operand - depth - 1)}[0]"

    def leave(instruction: Rib, depth: int, cells: int) -> str:
        sites.append([instruction, depth, min(cells, depth)])
        return f"site = {len(sites) - 1}; break"

    def go_to(instruction: Rib, depth: int, cells: int) -> str:
        """The code after a join is written once, as a numbered block, below all the code that leads to it."""
        cells = min(cells, depth)
        depths.append(depth)
        if id(instruction) not in joins:
            return code_from(instruction, depth, cells)
        key = (id(instruction), depth, cells)
        if key not in block_numbers:
            blocks.append(code_from(instruction, depth, cells))
            block_numbers[key] = len(blocks) - 1
        return f"block = {block_numbers[key]}"

    def give(quickly: str, condition: str, slowly: str, after: Value, depth: int, cells: int) -> str:
        """The value goes on top of `depth` slots, or is returned. It comes `quickly` if the condition holds."""
        *effects, value = quickly.split("; ")
        quickly = "; ".join([*effects, f"s{depth} = {value}" if after else f"return {value}"])
        if slowly and after:
            slowly = f"if (s{depth} := {slowly}) is SUSPENDED: {leave(after, depth, cells)}"
            lines = f"if {condition}: {quickly}\nel{slowly}" if condition else slowly
        elif slowly:
            lines = f"if {condition}: {quickly}\nreturn {slowly}" if condition else f"return {slowly}"
        else:
            lines = quickly
        return lines + "\n" + go_to(after, depth + 1, min(cells, depth)) if after else lines

    def closure(template: Rib, after: Value, depth: int, cells: int) -> str:
        links = ["frame", *slots_from(0, depth)]
        lines = "frame = frame or [0, procedure, 0]\n"
        lines += "".join(f"s{index} = [s{index}, {links[index]}, {PAIR}]\n" for index in range(cells, depth))
        return lines + give(f"[{constant(template[0])}, {links[depth]}, {PROCEDURE}]", "", "", after, depth, depth)

    def procedure_call(likely: Value, count: int, after: Value, depth: int, cells: int) -> str:
        """Calls `callee`, and does so directly if it is the procedure that it is likely to be."""
        values = slots_from(depth - count, depth, cells)
        value = f"{constant(call_from_compiled)}({', '.join(['callee', 'room', *values])})"
        target = likely[0] if is_tagged(likely, PROCEDURE) and type(likely[0]) is list else [-2]
        required = target[0] >> 1
        if target[0] == 2 * count or (target[0] & 1 and required <= count):
            rest = "".join(f"[{item}, " for item in values[required:]) + "NIL" + ", 0]" * (count - required)
            passed = ", ".join(["callee", "room", *values[:required], rest][: 2 + required + (target[0] & 1)])
            entry = f"{constant(with_call_count(target))}[{COMPILED_FIELD}]"
            is_likely = f"callee is {constant(likely)} and callee[0] is {constant(target)}"
            value = f"{entry}({passed}) if {is_likely} and {entry} else {value}"
        loop = ""
        if not after and code[0] == 2 * count:
            moves = "".join(f"s{count - 1 - index} = {item}; " for index, item in enumerate(values))
            loop = f"if callee is procedure: {moves}frame = None; continue\n"
        return loop + give("", "", value, after, depth - count, cells)

    def primitive_called(instruction: Rib) -> int:
        """Its number, or -1 for any other instruction. Only a symbol that is never set holds a primitive."""
        operation, operand, _ = instruction
        callee = operand[0] if operation == CALL and type(operand) is list else None
        return callee[0] if callee and is_tagged(callee, PROCEDURE) and type(callee[0]) is int else -1

    def name_called(instruction: Rib) -> str:
        number = primitive_called(instruction)
        return built_in_names[number] if 0 <= number < len(built_in_names) else ""

    def primitive_call(instruction: Rib, depth: int, cells: int) -> str:
        name, number, after = name_called(instruction), primitive_called(instruction), instruction[2]
        if name == "##arg1" and after:
            return go_to(after, depth - 1, cells)
        if name in ("", "##arg1", "##close"):
            return leave(instruction, depth, cells)
        below = depth - built_in_arities[number]
        values = slots_from(below, depth, cells)
        quickly, condition = (part.format(*values) for part in IN_LINE_PRIMITIVES.get(name, ("", "")))
        slowly = f"{constant(call_primitive_from_compiled)}({', '.join([str(number), 'room', *values])})"
        return give(quickly, condition, slowly if condition or not quickly else "", after, below, cells)

    def code_from(instruction: Rib, depth: int, cells: int) -> str:
        operation, operand, after = instruction

        def fetch_into(target: str, source: Value, above: int) -> str:
            if type(source) is int:
                return f"{target} = {place(source, depth + above, cells)}\n"
            return f"if ({target} := {place(source, 0, 0)}) is UNBOUND: {leave(instruction, depth, cells)}\n"

        if operation == CONST and name_called(after) == "##close":
            return closure(operand, after[2], depth, cells)
        if operation == CONST and after[0] == CALL and primitive_called(after) < 0:
            likely = after[1][0] if type(after[1]) is list else None
            return fetch_into("callee", after[1], 1) + procedure_call(likely, operand, after[2], depth, cells)
        if operation == CONST:
            return give(constant(operand), "", "", after, depth, cells)
        if operation == GET:
            return fetch_into(f"s{depth}", operand, 0) + go_to(after, depth + 1, cells)
        if operation == SET:
            return f"{place(operand, depth, cells)} = {place(0, depth, cells)}\n" + go_to(after, depth - 1, cells)
        if operation == IF and operand is after:
            return go_to(after, depth - 1, cells)
        if operation == IF:
            consequent, alternative = go_to(operand, depth - 1, cells), go_to(after, depth - 1, cells)
            # Python limits how deep blocks nest, so there is an `else` only if the code could run on into it.
            alternative = "else:" + indented(alternative) if "block =" in consequent else alternative
            return f"if {place(0, depth, cells)} is not FALSE:{indented(consequent)}\n{alternative}"
        if operation == CALL_KNOWN and operand[0] is not UNBOUND:
            known = operand[0]
            return f"callee = {constant(known)}\n" + procedure_call(known, known[0][0] >> 1, after, depth, cells)
        return primitive_call(instruction, depth, cells)

    left = constant(compiled_calls_left) + "[0]"
    body = f"{left} -= 1\nif room < 0 or {left} < 0: {leave(code[2], parameter_count, 0)}\n"
    body += go_to(code[2], parameter_count, 0)
    body += "".join(f"\nif block == {number}:{indented(block)}" for number, block in list(enumerate(blocks))[::-1])
    slots = slots_from(0, max(depths))
    suspension = ", ".join([constant(sites) + "[site]", "procedure", "frame", *slots])
    start = " = ".join(["frame", *slots[parameter_count:], "None"])
    body = f"{start}\nroom -= 1\nwhile True:{indented(body)}\nreturn {constant(suspend_frame)}({suspension})"
    exec(f"def compiled({', '.join(['procedure', 'room', *slots[:parameter_count][::-1]])}):{indented(body)}", scope)
    return scope["compiled"]


def with_call_count(code: Rib) -> Rib:
    if len(code) == COMPILED_FIELD:
        code += [None, 0]
    return code


def compile_once_hot(code: Rib) -> Value:
    """A procedure stays as it is if it is too long or too deeply nested for Python."""
    with_call_count(code)[CALLS_FIELD] += 1
    if code[CALLS_FIELD] == calls_before_compiling:
        try:
            code[COMPILED_FIELD] = translate_procedure(code)
        except (RecursionError, MemoryError, SyntaxError):
            pass
    return code[COMPILED_FIELD]


def run_compiled_procedure(procedure: Rib) -> Value:
    """Its frame is on the stack. The first function to suspend, or else that frame, says where to go on."""
    global stack, open_frame, calls_until_poll
    values = []
    frame = stack
    while not frame[2]:
        values.append(frame[0])
        frame = frame[1]
    resumption = open_frame = [0, 0, 0]
    compiled_calls_left[0] = allowed = calls_until_poll
    result = procedure[0][COMPILED_FIELD](procedure, MOST_NESTED_CALLS, *values)
    calls_until_poll = max(calls_until_poll - (allowed - compiled_calls_left[0]), 1)
    open_frame[0], open_frame[2], open_frame = frame[0], frame[2], []
    stack = resumption[0] if result is SUSPENDED else [result, frame[0], PAIR]
    return resumption[2]


# )@@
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
        # @@(feature py/jit
        elif operation == RUN_COMPILED:
            pc = run_compiled_procedure(operand)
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
    sys.setrecursionlimit(4 * MOST_NESTED_CALLS)  # @@(feature py/jit)@@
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
