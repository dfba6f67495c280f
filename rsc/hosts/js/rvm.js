// A Ribbit virtual machine in JavaScript, for Node or a web page.
//
// As it stands, `node rvm.js` prints a greeting. The compiler puts another program in its place, and follows
// the annotations in these comments to leave out whatever that program does not need.
//
// @@(feature (and) (use arity-check prim-no-arity bound-primitives))@@
// @@(feature bound-primitives (use known-procedures))@@
// @@(feature minify (use symbols-by-definition))@@
// @@(feature (not js/web) (use js/node))@@
// @@(feature arity-check (use %not-a-procedure %wrong-argument-count %out-of-memory))@@
// @@(feature (and arity-check (or eval js/web)) (use %interrupted))@@
// @@(feature (and) (use %unbound-variable))@@
// @@(feature (not (and minify unchecked)) (use buffered))@@
// @@(feature (and checked js/node) (use js/blocks))@@
// @@(feature (and checked (not minify)) (use js/jit))@@
// @@(feature (or host2scm list2scm function2scm foreign) (use js/conversions))@@
// @@(feature (or scm2host scm2list scm2function scm2bool scm2symbol) (use js/conversions))@@
// @@(feature (and bignum (or float2scm js/conversions)) (use flonum))@@
// @@(feature (or float2scm scm2float js/conversions) (use flonum-ribs))@@

// @@(location import)@@

// ---- Data -----------------------------------------------------------------------------------------------
//
// A value is an integer or a rib: an array of three fields, of which the last is its type.
// The stack is a list, and an instruction is [operation, operand, next instruction].

const PAIR = 0;
const PROCEDURE = 1;
const SYMBOL = 2;
const STRING = 3;
const VECTOR = 4;
const SINGLETON = 5;

const CALL = 0;
const SET = 1;
const GET = 2;
const CONST = 3;
const IF = 4;
const HALT = 5;
const CALL_KNOWN = 6;

const FALSE = [0, 0, SINGLETON];
const TRUE = [0, 0, SINGLETON];
const NIL = [0, 0, SINGLETON];
const UNBOUND = [0, 0, SINGLETON];

let stack = 0;
let pc = 0;

const push = (value) => {
  stack = [value, stack, PAIR];
};

const pop = () => {
  const value = stack[0];
  stack = stack[1];
  return value;
};

const isRib = (value) => typeof value === "object";
const bool2scm = (condition) => (condition ? TRUE : FALSE);
const listOfRibs = (items) => items.reduceRight((rest, item) => [item, rest, PAIR], NIL);

// Follows one field so many times.
const follow = (rib, field, count) => {
  while (count--) rib = rib[field];
  return rib;
};

// @@(feature (or tagged %not-a-procedure)
const isTagged = (value, tag) => isRib(value) && value[2] === tag;
// )@@

// @@(feature arrays (use tagged)
// A string or a vector holds either a list or [elements, 0, ARRAY_TAG], whose elements are a Uint8Array or an Array.
const ARRAY_TAG = 255;

// )@@
// @@(feature (or js/conversions scm2str files ##apply)
const carsOf = (list) => {
  if (list[2] === ARRAY_TAG) return Array.from(list[0]); // @@(feature arrays)@@
  const items = [];
  for (; list !== NIL; list = list[1]) items.push(list[0]);
  return items;
};
// )@@

const stringOfCodes = (codes) => [listOfRibs(codes), codes.length, STRING];
// @@(feature (or str2scm %command-line %environment-variables)
const stringOfBytes = (text) => stringOfCodes([...new TextEncoder().encode(text)]);
// )@@

// ---- The program's bytes --------------------------------------------------------------------------------

const HALF_BASE = 46; // @@(replace 46 encoding/half-ribn-base)@@

let bytes = [];
let position = 0;

// @@(feature (not compression/lzss/2b)
// @@(replace ":;89luPlvS;PlvS0PlvS)PlvS)PlvS0PlvRGPlvCPlvS6PlvS3PlvS3PlvS,PlvR=y" (encode 92)
bytes = [...":;89luPlvS;PlvS0PlvS)PlvS)PlvS0PlvRGPlvCPlvS6PlvS3PlvS3PlvS,PlvR=y"].map((character) => character.charCodeAt());
// )@@
// )@@

const nextCode = () => {
  let code = bytes[position++];
  code = code < 35 ? 57 : code - 35; // @@(feature (not compression/lzss/2b))@@
  return code;
};

// Each digit but the last has HALF_BASE added to it.
const nextInteger = (seed) => {
  const code = nextCode();
  return code < HALF_BASE ? seed * HALF_BASE + code : nextInteger(seed * HALF_BASE + code - HALF_BASE);
};

// @@(feature (or compression/lzss/tag compression/lzss/2b)
const repeat = (plain, distance, length) => {
  while (length--) plain.push(plain[plain.length - distance]);
};
// )@@

// @@(feature compression/lzss/tag
const TAG = 0; // @@(replace 0 compression/lzss/tag-as-byte)@@
const expanded = [];
while (position < bytes.length) {
  const byte = bytes[position++];
  const distance = byte === TAG && nextInteger(0);
  if (distance) repeat(expanded, distance, nextInteger(0));
  else expanded.push(byte);
}
bytes = expanded;
position = 0;
// )@@

// @@(feature compression/lzss/2b
const SIZE_BASE = 7; // @@(replace 7 compression/lzss/2b/size-base)@@
const compressed = []; // @@(replace "[]" (encode-as-bytes 256 "[" "," "]"))@@
for (let index = 0; index < compressed.length; index++) {
  const excess = compressed[index] - 2 * HALF_BASE;
  if (excess < 0) {
    bytes.push(compressed[index]);
  } else {
    const match = excess * 256 + compressed[++index];
    repeat(bytes, (match / SIZE_BASE) | 0, (match % SIZE_BASE) + 3);
  }
}
// )@@

// ---- Decoding -------------------------------------------------------------------------------------------

const COMMA = 44;
const SEMICOLON = 59;
const PRIMITIVE_COUNT = 21; // @@(replace 21 primitive-count)@@
const KNOWN_PROCEDURES_END = 0; // @@(replace 0 known-procedures-end)@@

// The table lists the symbols from the last to the first, and spells each name backwards.
const symbols = [];
// @@(feature checked
// Adding at the front takes time in proportion to the length. So a large table is filled backwards, and then turned.
symbols.unshift = symbols.push;
// )@@
const addSymbol = (name) => symbols.unshift([UNBOUND, stringOfCodes(name), SYMBOL]);
for (let count = nextInteger(0); count--; ) addSymbol([]);
for (let byte, name = []; byte !== SEMICOLON; ) {
  byte = bytes[position++];
  if (byte === COMMA || byte === SEMICOLON) addSymbol(name.splice(0));
  else name.unshift(byte);
}
symbols.reverse(); // @@(feature checked)@@

[[0, listOfRibs(symbols), PROCEDURE], FALSE, TRUE, NIL].map((value, number) => (symbols[number][0] = value));
// @@(feature bound-primitives
for (let number = 1; number < PRIMITIVE_COUNT; number++) symbols[3 + number][0] = [number, 0, PROCEDURE];
// )@@

// Each code is in one of 25 ranges. Ranges 0-19 are jump, call, set, get and const, four each: an integer or a
// symbol, which is the offset in the range or, in an odd range, goes on in the next codes.
const JUMP_RANGES_END = 4;
const PROCEDURE_RANGES = 20;
const SKIP_RANGES = 22;
const IF_RANGE = 24;
// @@(replace "20, 1, 2, 30, 1, 2, 1, 2, 10, 1, 2, 11, 1, 2, 4, 1, 0, 0, 1" (list->host encoding/range-sizes "" ", " "")
const rangeSizes = [20, 1, 2, 30, 1, 2, 1, 2, 10, 1, 2, 11, 1, 2, 4, 1, 0, 0, 1];
// )@@

// Instructions come last first. Each goes at the front of the chain on top of the stack.
while (!pc) {
  let offset = nextCode();
  let range = 0;
  while (offset >= rangeSizes[range]) offset -= rangeSizes[range++];
  // @@(feature (or encoding/original encoding/skip (not encoding/optimal))
  // The fixed encodings have the ranges in another order.
  range = [2, 1, 3, 6, 5, 7, 9, 11, 12, 13, 15, 16, 17, 19, 20, 21, 22, 23, 24][range];
  // )@@
  let operand = range % 2 ? nextInteger(offset) : offset;
  let operation = (range >> 2) - 1;
  if (range < JUMP_RANGES_END) {
    push(0);
    operation = CALL;
  }
  if (range < PROCEDURE_RANGES) {
    // @@(feature known-procedures
    if (operation === CALL && range & 2 && operand < KNOWN_PROCEDURES_END && operand >= 3 + PRIMITIVE_COUNT) {
      operation = CALL_KNOWN;
    }
    // )@@
    if (range & 2) operand = symbols[operand];
  } else if (range < SKIP_RANGES) {
    operation = CONST;
    operand = [[operand, 0, pop()], NIL, PROCEDURE];
  } else if (range < IF_RANGE) {
    push(follow(stack[0], 2, operand));
    continue;
  } else {
    operation = IF;
    operand = pop();
  }
  if (stack) stack[0] = [operation, operand, stack[0]];
  else pc = operand[0][2];
}

// ---- Input and output -----------------------------------------------------------------------------------
//
// Each place to run in supplies these. A primitive that gives false has dealt with `pc` itself.

let readByte, writeByte, exit;
let isMemoryFull; // @@(feature %out-of-memory)@@

const STANDARD_INPUT = 0;
const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const END_OF_FILE = -1;
const MEBIBYTE = 1048576;
let heapLimit = 1024; // @@(feature %out-of-memory)@@
// @@(feature (and %out-of-memory heap-limit)
heapLimit = 1024; // @@(replace 1024 heap-limit)@@
// )@@

// @@(feature (or js/web %interrupted)
// Keys and signals are heard only in the event loop. So the VM pauses when it has to wait, and now and then.
let paused = false;
let awaitsInput = false;
let wantsPause, resumeLater;
let takeInterrupt; // @@(feature %interrupted)@@
// )@@

// @@(feature js/web
// `terminal` belongs to the page, and resumes the VM by itself.
wantsPause = () => terminal.wantsPause();
resumeLater = () => {};
takeInterrupt = () => terminal.takeInterrupt(); // @@(feature %interrupted)@@
readByte = () => terminal.read();
writeByte = (file, byte) => terminal.write(byte) ?? true;
exit = (status) => {
  terminal.exit(status);
  stack = BOTTOM;
  paused = true;
  return false;
};
// @@(feature %out-of-memory
// A page cannot ask for a collection, so after an error the heap only counts once it has shrunk.
let heapAtLastError = 0;
isMemoryFull = (wanted) => {
  const used = performance.memory?.usedJSHeapSize ?? 0;
  if (used < heapAtLastError) heapAtLastError = 0;
  if (used + wanted < heapAtLastError + heapLimit * MEBIBYTE) return false;
  if (!wanted) heapAtLastError = used;
  return true;
};
// )@@
// )@@

// @@(feature js/node
const fs = require("fs");

// @@(feature (or buffered %interrupted)
const NAP_MILLISECONDS = 5;
const takeNap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, NAP_MILLISECONDS);
const isPassingError = (error) => error.code === "EAGAIN" || error.code === "EINTR";
// )@@

// The result of a system call, or what `onFailure` gives. A terminal or a pipe may be busy for a while.
const attempt = (action, onFailure) => {
  for (;;) {
    try {
      return action();
    } catch (error) {
      // @@(feature (not buffered)
      if (error.code !== "EAGAIN") return;
      // )@@
      // @@(feature buffered
      if (!isPassingError(error)) return onFailure?.(error);
      takeNap();
      // )@@
    }
  }
};

// @@(feature buffered
// As with SIGPIPE, which Node ignores, there is no message when the reader of a pipe has left.
const giveUpOutput = (error) => {
  pendingOutput = []; // @@(feature js/blocks)@@
  if (error.code !== "EPIPE") attempt(() => fs.writeSync(STANDARD_ERROR, "error: cannot write the output\n"));
  process.exit(1);
};

const NEWLINE = 10;
const BUFFER_SIZE = 4096;
let pendingOutput = [];
const flush = () => {
  pendingByFile.forEach((_, file) => flushPendingFile(file)); // @@(feature js/blocks)@@
  while (pendingOutput.length) {
    const written = attempt(() => fs.writeSync(STANDARD_OUTPUT, Buffer.from(pendingOutput)), giveUpOutput);
    pendingOutput = pendingOutput.slice(written);
  }
};
// )@@

// @@(feature (not js/blocks)
readByte = (file) => {
  const buffer = Buffer.from([0]);
  flush(); // @@(feature buffered)@@
  return attempt(() => fs.readSync(file, buffer)) ? buffer[0] : END_OF_FILE;
};

writeByte = (file, byte) => {
  // @@(feature buffered
  if (file === STANDARD_OUTPUT) {
    if (pendingOutput.push(byte) > BUFFER_SIZE || byte === NEWLINE) flush();
    return true;
  }
  flush();
  // )@@
  return attempt(() => fs.writeSync(file, Buffer.from([byte]))) ?? (file === STANDARD_OUTPUT && process.exit(1));
};
// )@@
// @@(feature js/blocks (use buffered)

// Files and streams are read and written a block at a time.
const INPUT_BLOCK_SIZE = 65536;
const unreadByFile = [];
const pendingByFile = new Map();
const isTerminalByFile = [];

// Loading `tty` slows the start, so it waits until there is a device to ask about.
const isTerminalFile = (file) =>
  (isTerminalByFile[file] ??= attempt(() => fs.fstatSync(file).isCharacterDevice() && require("tty").isatty(file)));

// The number of bytes that were read, or undefined if the VM must pause until there are some.
const readInputBlock = (file, buffer) => {
  flush();
  // @@(feature %interrupted
  // Once Node has opened it, a terminal or a pipe says that it is busy instead of blocking.
  if (file === STANDARD_INPUT) process.stdin.pause();
  try {
    return fs.readSync(file, buffer);
  } catch (error) {
    if (isPassingError(error)) return undefined;
  }
  // )@@
  return attempt(() => fs.readSync(file, buffer)) ?? 0;
};

readByte = (file) => {
  const unread = (unreadByFile[file] ??= { buffer: Buffer.allocUnsafe(INPUT_BLOCK_SIZE), taken: 0, filled: 0 });
  if (unread.taken === unread.filled) {
    const count = readInputBlock(file, unread.buffer);
    if (!count) return count === 0 ? END_OF_FILE : undefined;
    unread.taken = 0;
    unread.filled = count;
  }
  return unread.buffer[unread.taken++];
};

// What cannot be written stays, until a primitive that can report the failure comes to it.
const flushPendingFile = (file) => {
  const pending = pendingByFile.get(file) ?? [];
  while (pending.length) {
    const written = attempt(() => fs.writeSync(file, Buffer.from(pending)));
    if (!written) return false;
    pending.splice(0, written);
  }
  pendingByFile.delete(file);
  return true;
};

// Writes what the file has pending, or else drops it and gives false.
const settlePendingFile = (file) => flushPendingFile(file) || !pendingByFile.delete(file);

writeByte = (file, byte) => {
  const isDue = file === STANDARD_ERROR || (byte === NEWLINE && isTerminalFile(file));
  if (file === STANDARD_OUTPUT) {
    if (pendingOutput.push(byte) >= BUFFER_SIZE || isDue) flush();
    return true;
  }
  if (file === STANDARD_ERROR) flush();
  if (!pendingByFile.has(file)) pendingByFile.set(file, []);
  return (pendingByFile.get(file).push(byte) < BUFFER_SIZE && !isDue) || settlePendingFile(file);
};

process.on("exit", () => {
  flush();
  if (pendingByFile.size) giveUpOutput({});
});
// )@@

exit = (status) => {
  flush(); // @@(feature buffered)@@
  process.exit(status);
};

// @@(feature %interrupted
let hasInterrupt = false;
const noteInterrupt = () => (hasInterrupt = true);
process.on("SIGINT", noteInterrupt);
takeInterrupt = () => {
  const hadInterrupt = hasInterrupt;
  hasInterrupt = false;
  // @@(feature js/blocks
  // A terminal drops the text that it holds. The rest of the line that has been read must go with it.
  if (hadInterrupt && isTerminalFile(STANDARD_INPUT)) unreadByFile[STANDARD_INPUT] = undefined;
  // )@@
  return hadInterrupt;
};
wantsPause = () => true;
// A signal that came during the nap is heard before the input that came after it.
resumeLater = (action) => (awaitsInput ? setTimeout(setImmediate, NAP_MILLISECONDS, action) : setImmediate(action));
// )@@

// @@(feature %out-of-memory
// Stops well short of Node's own limit, where the process would end. Garbage does not count.
isMemoryFull = (wanted) => {
  const v8 = require("v8");
  const share = () => {
    const heap = v8.getHeapStatistics();
    const limit = Math.min(heapLimit * MEBIBYTE, heap.heap_size_limit / 2);
    return [(heap.used_heap_size + (heap.external_memory ?? 0)) / limit, wanted / limit];
  };
  const [used, more] = share();
  if (used + more < 1) return false;
  v8.setFlagsFromString("--expose-gc");
  // Byte arrays are freed in the background. The second collection waits for those that the first has found.
  require("vm").runInNewContext("gc(); gc()");
  const [live] = share();
  return live > 0.75 || live + more >= 1;
};
// )@@
// )@@

// @@(feature input
// Pushes the next byte, or `atEnd`.
const pushInput = (file, atEnd) => {
  if (file === STANDARD_INPUT && position < bytes.length) return push(nextCode()); // @@(feature appended-input)@@
  const byte = readByte(file);
  // @@(feature (or js/web %interrupted)
  if (byte === undefined) {
    stack = stackBeforeCall;
    paused = awaitsInput = true;
    return false;
  }
  // )@@
  return push(byte === END_OF_FILE ? atEnd : byte);
};
// )@@

// @@(feature files
// Calls one of Node's file functions, and gives #f if it fails or there is none.
const fileCall = (name, ...values) => {
  let result;
  // @@(feature js/blocks
  flush();
  if (name === "closeSync") {
    unreadByFile[values[0]] = isTerminalByFile[values[0]] = undefined;
    if (!settlePendingFile(values[0])) {
      attempt(() => fs.closeSync(...values));
      return FALSE;
    }
  }
  // )@@
  result = attempt(() => fs[name](...values) ?? TRUE); // @@(feature js/node)@@
  return result ?? FALSE;
};
const fileName = (string) => globalThis.Buffer?.from(carsOf(string[0]));
// )@@

// ---- Primitives -----------------------------------------------------------------------------------------
//
// The arguments come off the stack, so the last is first.

const prim1 = (action) => () => push(action(pop()));
const prim2 = (action) => () => push(action(pop(), pop()));
const prim3 = (action) => () => push(action(pop(), pop(), pop()));

// @@(feature checked
// The same, for an action that compiled code may call by itself, with no stack.
const directPrimitive = (action) => Object.assign([prim1, prim2, prim3][action.length - 1](action), { action });

// What a primitive gives if its result does not fit in the heap.
const NO_ROOM = [];

// )@@
// @@(feature (or arrays native-bignums) (use checked)
// A primitive that goes through many bytes counts as many calls, so that the next poll is not put off.
const BYTES_FOR_A_CALL = 64;
const chargeForBytes = (count) => {
  callsUntilPoll = Math.max(callsUntilPoll - ((count / BYTES_FOR_A_CALL) | 0), 1); // @@(feature %out-of-memory)@@
  return count;
};

// )@@
// A checked primitive does only the common case. When it gives undefined, the library's slow path takes over.
// @@(feature fixnums (use checked)
const FIXNUM_LIMIT = 536870912;
const fixnum = (number) => (number >= -FIXNUM_LIMIT && number < FIXNUM_LIMIT ? number | 0 : undefined);

// @@(feature (and bignum native-bignums) (use tagged)
// A bignum is [a BigInt, its sign, BIGINT_TAG]. One that holds a list of digits is left to the library.
const BIGINT_TAG = 10;
const LEAST_FIXNUM_BIGINT = BigInt(-FIXNUM_LIMIT);
const MOST_FIXNUM_BIGINT = BigInt(FIXNUM_LIMIT - 1);
const SHORT_BIGINT_BITS = 1024;
const SHORT_BIGINT_LIMIT = 1n << BigInt(SHORT_BIGINT_BITS);

const nativeBigint = (value) => {
  if (Number.isInteger(value) || typeof value === "bigint") return BigInt(value);
  return isTagged(value, BIGINT_TAG) && typeof value[0] === "bigint" ? value[0] : undefined;
};

const integerOfBigint = (value) => {
  const sign = value > MOST_FIXNUM_BIGINT ? 1 : value < LEAST_FIXNUM_BIGINT ? -1 : 0;
  if (!sign) return Number(value);
  // A BigInt does not tell its size, but it is quick to ask whether it fits in so many bits.
  if (sign < 0 || value > SHORT_BIGINT_LIMIT) {
    let bits = SHORT_BIGINT_BITS;
    while (BigInt.asIntN(bits, value) !== value) bits *= 8;
    chargeForBytes(bits / 8);
  }
  return [value, sign, BIGINT_TAG];
};

const onBigints = (action, first, second) => {
  const [x, y] = [nativeBigint(first), nativeBigint(second)];
  if (x === undefined || y === undefined) return undefined;
  try {
    const result = action(x, y);
    return typeof result === "bigint" ? integerOfBigint(result) : result;
  } catch {
    return NO_ROOM;
  }
};
// )@@

// The action gives a number, a Scheme boolean or undefined. JavaScript's operators suit every kind of number.
const onExactIntegers = (action, x, y) => {
  let result = typeof x === "number" && typeof y === "number" ? action(x, y) : undefined;
  if (typeof result === "number") result = fixnum(result);
  result ??= onBigints(action, x, y); // @@(feature (and bignum native-bignums))@@
  return result;
};
const integerPrimitive = (action) => directPrimitive((y, x) => onExactIntegers(action, x, y));
const numberPrimitive = (action) =>
  directPrimitive((y, x) => {
    // @@(feature (and flonum flonum-ribs) (use tagged)
    if (isTagged(x, FLONUM_TAG) && isTagged(y, FLONUM_TAG)) {
      const result = action(scm2float(x), scm2float(y));
      return isRib(result) ? result : float2scm(result);
    }
    // )@@
    return onExactIntegers(action, x, y);
  });
// )@@

// @@(feature arrays
const BYTES_FOR_A_VALUE = 8;
const BYTES_FOR_A_RIB = 72;
// V8 keeps an Array that starts any longer than the first as a hash table, and has none beyond the second.
const LONGEST_NEW_ARRAY = 33554432;
const LONGEST_ARRAY = 134000000;
// A short copy is quicker by hand than through a view.
const SHORT_COPY = 128;

// A small object is left for the next poll to find.
const hasRoomForBytes = (count) => {
  chargeForBytes(count);
  if (count > MEBIBYTE && isMemoryFull(count)) return false; // @@(feature %out-of-memory)@@
  return true;
};

const filledElements = (size, fill) =>
  size > LONGEST_NEW_ARRAY
    ? filledElements(size >> 1, fill).concat(filledElements(size - (size >> 1), fill))
    : new Array(size).fill(fill);

const makeSchemeArray = (holdsBytes, fill, size) => {
  if (holdsBytes !== FALSE) return hasRoomForBytes(size) ? [new Uint8Array(size).fill(fill), 0, ARRAY_TAG] : NO_ROOM;
  const fits = size < LONGEST_ARRAY && hasRoomForBytes(size * BYTES_FOR_A_VALUE);
  return fits ? [filledElements(size, fill), 0, ARRAY_TAG] : NO_ROOM;
};

// The elements of a string or a vector, if they are in an array and the index is one of theirs.
const elementsAround = (sequence, tag, index) =>
  isTagged(sequence, tag) && sequence[0][2] === ARRAY_TAG && !isRib(index) && index >= 0 && index < sequence[1]
    ? sequence[0][0]
    : undefined;
// )@@

// @@(feature (or %array-hash %identity-hash)
// Multiplying by 2^32 over the golden ratio mixes the low bits into the high ones. The top 29 make a fixnum.
const mixHashBits = (mixed, code) => Math.imul((mixed >>> 15) ^ mixed ^ code, 0x9e3779b1);
// @@(feature %identity-hash
let identityHashCount = 0;
const nextIdentityHash = () => mixHashBits(mixHashBits(0, ++identityHashCount), 0) >>> 3;
// )@@

// )@@
// @@(feature store (use tagged checked %unspecified)
const UNSPECIFIED = 0; // @@(replace 0 %unspecified)@@
const store = (holder, index, value) => {
  if (!holder) return undefined;
  holder[index] = value;
  return symbols[UNSPECIFIED][0];
};
// )@@

// @@(feature flonum-ribs
// A flonum is [sign and exponent, [high half of the fraction, low half, 0], FLONUM_TAG], of 12, 26 and 26 bits.
const FLONUM_TAG = 31;
const HALF_FRACTION_MASK = 0x3ffffff;
const binary64 = new DataView(new ArrayBuffer(8));

const scm2float = (flonum) => {
  const fraction = flonum[1];
  binary64.setInt32(0, (flonum[0] << 20) | (fraction[0] >> 6));
  binary64.setInt32(4, (fraction[0] << 26) | fraction[1]);
  return binary64.getFloat64(0);
};

const float2scm = (number) => {
  binary64.setFloat64(0, number);
  const high = binary64.getInt32(0);
  const low = binary64.getInt32(4);
  return [high >>> 20, [((high << 6) | (low >>> 26)) & HALF_FRACTION_MASK, low & HALF_FRACTION_MASK, PAIR], FLONUM_TAG];
};

const onFlonum = (action) => prim1((x) => float2scm(action(scm2float(x))));
const onFlonums = (action) => prim2((y, x) => float2scm(action(scm2float(x), scm2float(y))));
// )@@

// ---- Conversions, for a program's own primitives --------------------------------------------------------

// A string holds the bytes of UTF-8, or under R7RS code points.
// @@(feature scm2str
const scm2str = (string) => {
  if (typeof string === "string") return string; // @@(feature js/conversions)@@
  const codes = carsOf(string[0]);
  let text = new TextDecoder().decode(new Uint8Array(codes));
  text = codes.map((code) => String.fromCodePoint(code)).join(""); // @@(feature unicode)@@
  return text;
};
// )@@
// @@(feature str2scm
const str2scm = (text) => {
  let string = stringOfBytes(text);
  string = stringOfCodes([...text].map((character) => character.codePointAt())); // @@(feature unicode)@@
  return string;
};
// )@@

// Until a program asks for one of the conversions below, these two take each element as it is.
let list2scm = listOfRibs;
let scm2list = carsOf; // @@(feature scm2str)@@

// @@(feature js/conversions (use scm2str str2scm tagged)
const FOREIGN_TAG = 7;
const BIGNUM_TAG = 10;
const RATNUM_TAG = 32;
const BIGNUM_BASE = 10000;
const LEAST_BIGNUM = 536870912;

// Ribs are arrays too. These tell the two apart, so that a value which is converted twice comes to no harm.
const madeForHost = new WeakSet();
const keptAsRibs = new WeakSet([FALSE, TRUE, NIL]);
const isProperList = (value) => {
  for (let slow = value, steps = 0; isTagged(value, PAIR); steps++) {
    value = value[1];
    if (steps % 2) slow = slow[1];
    if (value === slow) return false;
  }
  return value === NIL;
};
const isSchemeValue = (array) =>
  keptAsRibs.has(array) ||
  isProperList(array) ||
  ([STRING, VECTOR].includes(array[2]) && array[0]?.[2] === ARRAY_TAG && isRib(array[0][0])) || // @@(feature arrays)@@
  (array[2] === BIGNUM_TAG && typeof array[0] === "bigint") || // @@(feature native-bignums)@@
  (array[2] === SYMBOL && array[1]?.[2] === STRING && isSchemeValue(array[1])) || // @@(feature arrays)@@
  ([STRING, VECTOR, BIGNUM_TAG].includes(array[2]) && isProperList(array[0])) ||
  (array[2] === FLONUM_TAG && array[1]?.[2] === PAIR) ||
  (array[2] === SYMBOL && isProperList(array[1]?.[0]));
const keepAsRib = (rib) => keptAsRibs.add(rib) && rib;

const foreign = (value) => keepAsRib([0, value, FOREIGN_TAG]);
list2scm = (items) => listOfRibs(items.map((item) => host2scm(item)));
const function2scm = (action) => keepAsRib([action, 0, PROCEDURE]);

const number2scm = (number) => {
  if (!Number.isInteger(number)) return float2scm(number); // @@(feature (and bignum flonum))@@
  // @@(feature bignum
  if (Number.isInteger(number) && (number < -LEAST_BIGNUM || number >= LEAST_BIGNUM)) {
    const digits = [];
    for (let rest = BigInt(Math.abs(number)); rest; rest /= BigInt(BIGNUM_BASE)) {
      digits.push(Number(rest % BigInt(BIGNUM_BASE)));
    }
    return [listOfRibs(digits), Math.sign(number), BIGNUM_TAG];
  }
  // )@@
  return number;
};

const host2scm = (value) => {
  if (value === undefined || value === null) return NIL;
  if (typeof value === "number") return number2scm(value);
  if (typeof value === "boolean") return bool2scm(value);
  if (typeof value === "string") return str2scm(value);
  if (typeof value === "function") return function2scm(value);
  if (!Array.isArray(value)) return foreign(value);
  return isSchemeValue(value) ? value : list2scm(value);
};

const scm2bool = (value) => (value === NIL ? [] : value !== FALSE);
const scm2symbol = (symbol) => scm2str(symbol[1]);

const scm2bigint = (integer) => {
  if (!isRib(integer)) return BigInt(integer);
  if (!isRib(integer[0])) return integer[0]; // @@(feature native-bignums)@@
  const digits = carsOf(integer[0]);
  return BigInt(integer[1]) * digits.reduceRight((high, digit) => high * BigInt(BIGNUM_BASE) + BigInt(digit), 0n);
};

// Either part may be too large for a number. So the division is done in decimal, to more places than can matter.
const RATIO_PLACES = 1100;
const ratio2number = (numerator, denominator) => {
  const scaled = numerator * 10n ** BigInt(RATIO_PLACES);
  return Number(scaled / denominator + (scaled % denominator ? ".1e-" : "e-") + RATIO_PLACES);
};

// Takes a list or a vector.
scm2list = (sequence) => {
  if (madeForHost.has(sequence)) return sequence;
  const items = carsOf(sequence[2] === VECTOR ? sequence[0] : sequence).map((item) => scm2host(item));
  return madeForHost.add(items) && items;
};

// What JavaScript has nothing like, such as a character or a dotted pair, stays a rib.
const scm2host = (value) => {
  if (!isRib(value)) return value;
  if (value === TRUE || value === FALSE) return scm2bool(value);
  if (value[2] === VECTOR || isProperList(value)) return scm2list(value);
  if (value[2] === STRING) return scm2str(value);
  if (value[2] === SYMBOL) return scm2symbol(value);
  if (value[2] === PROCEDURE) return scm2function(value);
  if (value[2] === FOREIGN_TAG) return value[1];
  if (value[2] === BIGNUM_TAG) return Number(scm2bigint(value));
  if (value[2] === FLONUM_TAG) return scm2float(value);
  if (value[2] === RATNUM_TAG) return ratio2number(scm2bigint(value[0]), scm2bigint(value[1]));
  return keepAsRib(value);
};

// A continuation may leave a procedure that JavaScript has called. This is then thrown, to leave JavaScript too.
const ESCAPE_SIGNAL = new Error("a continuation has left this call");
let runsUnderWay = 0;

const runThroughEscapes = () => {
  for (;;) {
    runsUnderWay++;
    try {
      return run();
    } catch (error) {
      if (error !== ESCAPE_SIGNAL) throw error;
    } finally {
      runsUnderWay--;
    }
  }
};

// @@(feature (or js/web %interrupted)
// Whether one of the frames in the stack returns to this instruction.
const returnsTo = (instruction) => {
  let cell = stack;
  while (cell && cell[2] !== instruction) cell = cell[2] ? cell[0] : cell[1];
  return Boolean(cell);
};
// )@@

const scm2function =
  (procedure) =>
  (...values) => {
    const outer = [stack, pc];
    const ownHalt = [HALT, 0, 0];
    const wasPaused = paused; // @@(feature (or js/web %interrupted))@@
    paused = false; // @@(feature (or js/web %interrupted))@@
    stack = [0, 0, ownHalt];
    pc = [CALL, 0, 0];
    for (const value of values) push(host2scm(value));
    push(values.length); // @@(feature arity-check)@@
    try {
      call(procedure);
      runThroughEscapes();
      // @@(feature (or js/web %interrupted)
      // JavaScript is waiting for the result, so there can be no pause.
      while (paused && returnsTo(ownHalt)) {
        if (awaitsInput) takeNap(); // @@(feature js/node)@@
        if (awaitsInput) throw new Error("a call from JavaScript cannot wait for input"); // @@(feature js/web)@@
        paused = awaitsInput = false;
        runThroughEscapes();
      }
      // )@@
    } catch (error) {
      [stack, pc] = outer;
      throw error;
    }
    flush(); // @@(feature (and js/node buffered))@@
    if (pc !== ownHalt && runsUnderWay) throw ESCAPE_SIGNAL;
    const result = pc === ownHalt ? scm2host(pop()) : undefined;
    [stack, pc] = outer;
    paused = wasPaused; // @@(feature (or js/web %interrupted))@@
    return result;
  };
// )@@

// @@(location decl)@@

const primitives = [
  // @@(primitives (gen body)
  prim3((z, y, x) => [x, y, z]), // @@(primitive (##rib a b c))@@
  prim1((x) => x), // @@(primitive (##id x))@@
  pop, // @@(primitive (##arg1 x y))@@
  prim2((y) => y), // @@(primitive (##arg2 x y))@@
  prim1((x) => [x[0], stack, PROCEDURE]), // @@(primitive (##close procedure))@@
  prim1((x) => bool2scm(isRib(x))), // @@(primitive (##rib? x))@@
  prim1((x) => x[0]), // @@(primitive (##field0 x))@@
  prim1((x) => x[1]), // @@(primitive (##field1 x))@@
  prim1((x) => x[2]), // @@(primitive (##field2 x))@@
  prim2((y, x) => (x[0] = y)), // @@(primitive (##field0-set! x y))@@
  prim2((y, x) => (x[1] = y)), // @@(primitive (##field1-set! x y))@@
  prim2((y, x) => (x[2] = y)), // @@(primitive (##field2-set! x y))@@
  prim2((y, x) => bool2scm(x === y)), // @@(primitive (##eqv? x y))@@
  prim2((y, x) => bool2scm(x < y)), // @@(primitive (##< x y))@@
  prim2((y, x) => x + y), // @@(primitive (##+ x y))@@
  prim2((y, x) => x - y), // @@(primitive (##- x y))@@
  prim2((y, x) => x * y), // @@(primitive (##* x y))@@
  prim2((y, x) => Math.trunc(x / y)), // @@(primitive (##quotient x y))@@
  () => pushInput(STANDARD_INPUT, END_OF_FILE), // @@(primitive (##getchar) (use input))@@
  prim1((x) => writeByte(STANDARD_OUTPUT, x) && x), // @@(primitive (##putchar code))@@
  () => exit(pop()), // @@(primitive (##exit status))@@

  // @@(primitive (##apply procedure list)
  () => {
    const values = carsOf(pop());
    const procedure = pop();
    values.map(push);
    push(values.length);
    call(procedure);
    return false;
  },
  // )@@

  () => push(STANDARD_INPUT), // @@(primitive (##stdin-fd))@@
  () => push(STANDARD_OUTPUT), // @@(primitive (##stdout-fd))@@
  () => push(STANDARD_ERROR), // @@(primitive (##stderr-fd))@@
  prim1((x) => fileCall("openSync", fileName(x), "r")), // @@(primitive (##get-fd-input-file name) (use files))@@
  prim1((x) => fileCall("openSync", fileName(x), "w")), // @@(primitive (##get-fd-output-file name) (use files))@@
  () => pushInput(pop(), NIL), // @@(primitive (##read-char-fd file) (use input))@@
  prim2((y, x) => bool2scm(writeByte(y, x))), // @@(primitive (##write-char-fd code file))@@
  prim1((x) => fileCall("closeSync", x)), // @@(primitive (##close-input-fd file) (use files))@@
  prim1((x) => fileCall("closeSync", x)), // @@(primitive (##close-output-fd file) (use files))@@
  prim1((x) => fileCall("accessSync", fileName(x))), // @@(primitive (%file-exists? name) (use files))@@
  prim1((x) => fileCall("unlinkSync", fileName(x))), // @@(primitive (%delete-file name) (use files))@@

  // @@(primitive (%flush-fd file)
  prim1((x) => {
    flush(); // @@(feature (and js/node buffered))@@
    if (!settlePendingFile(x)) return FALSE; // @@(feature js/blocks)@@
    return x;
  }),
  // )@@

  // @@(primitive (%clock)
  () => {
    const DAY = 86400000;
    const now = Date.now();
    push([Math.floor(now / DAY), now % DAY, PAIR]);
  },
  // )@@

  // @@(primitive (%sleep milliseconds)
  prim1((milliseconds) => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds); // @@(feature js/node)@@
    callsUntilPoll = 1; // @@(feature %interrupted)@@
    return milliseconds;
  }),
  // )@@

  // @@(primitive (%forget-translation! code)
  prim1((code) => {
    code.compiled = undefined;
    return (code.calls = 0);
  }),
  // )@@

  // @@(primitive (%command-line)
  () => push(listOfRibs((globalThis.process?.argv ?? []).slice(1).map(stringOfBytes))),
  // )@@
  // @@(primitive (%environment-variables)
  () => push(listOfRibs(Object.entries(globalThis.process?.env ?? {}).map((entry) => stringOfBytes(entry.join("="))))),
  // )@@

  prim2((y, x) => [x, y, PAIR]), // @@(primitive (%cons x y))@@
  prim1((x) => bool2scm(x === NIL)), // @@(primitive (%null? x))@@
  prim1((x) => bool2scm(x === FALSE)), // @@(primitive (%not x))@@
  prim1((x) => bool2scm(!isRib(x))), // @@(primitive (%fixnum? x))@@
  prim1((x) => bool2scm(isTagged(x, PAIR))), // @@(primitive (%pair? x) (use tagged))@@
  prim2((y, x) => bool2scm(isTagged(x, y))), // @@(primitive (%tagged? x tag) (use tagged))@@
  prim1((x) => (isTagged(x, PAIR) ? x[0] : undefined)), // @@(primitive (%car x) (use tagged checked %car/slow))@@
  prim1((x) => (isTagged(x, PAIR) ? x[1] : undefined)), // @@(primitive (%cdr x) (use tagged checked %cdr/slow))@@
  // @@(primitive (%set-car! x y) (use store %set-car!/slow)
  prim2((y, x) => store(isTagged(x, PAIR) && x, 0, y)),
  // )@@
  // @@(primitive (%set-cdr! x y) (use store %set-cdr!/slow)
  prim2((y, x) => store(isTagged(x, PAIR) && x, 1, y)),
  // )@@
  numberPrimitive((x, y) => x + y), // @@(primitive (%+ x y) (use fixnums %+/slow))@@
  numberPrimitive((x, y) => x - y), // @@(primitive (%- x y) (use fixnums %-/slow))@@
  numberPrimitive((x, y) => x * y), // @@(primitive (%* x y) (use fixnums %*/slow))@@
  integerPrimitive((x, y) => (y ? x / y : undefined)), // @@(primitive (%quotient x y) (use fixnums %quotient/slow))@@
  integerPrimitive((x, y) => (y ? x % y : undefined)), // @@(primitive (%remainder x y) (use fixnums %remainder/slow))@@
  numberPrimitive((x, y) => bool2scm(x === y)), // @@(primitive (%= x y) (use fixnums %=/slow))@@
  numberPrimitive((x, y) => bool2scm(x < y)), // @@(primitive (%< x y) (use fixnums %</slow))@@
  numberPrimitive((x, y) => bool2scm(x > y)), // @@(primitive (%> x y) (use fixnums %>/slow))@@
  numberPrimitive((x, y) => bool2scm(x <= y)), // @@(primitive (%<= x y) (use fixnums %<=/slow))@@
  numberPrimitive((x, y) => bool2scm(x >= y)), // @@(primitive (%>= x y) (use fixnums %>=/slow))@@
  prim2((y, x) => x & y), // @@(primitive (%fixnum-and x y))@@
  prim2((y, x) => x | y), // @@(primitive (%fixnum-ior x y))@@
  prim2((y, x) => x ^ y), // @@(primitive (%fixnum-xor x y))@@
  directPrimitive((x) => (x.identityHash ??= nextIdentityHash())), // @@(primitive (%identity-hash x) (use checked))@@
  // @@(primitive (%bignum-bits n)
  prim1((x) => {
    const digits = (x[1] < 0 ? -x[0] : x[0]).toString(16);
    return 4 * digits.length + 28 - Math.clz32(Number.parseInt(digits[0], 16));
  }),
  // )@@

  // @@(primitive (%vector-ref vector index) (use arrays %vector-ref/slow)
  prim2((y, x) => elementsAround(x, VECTOR, y)?.[y]),
  // )@@
  // @@(primitive (%string-code string index) (use arrays %string-code/slow)
  prim2((y, x) => elementsAround(x, STRING, y)?.[y]),
  // )@@
  // @@(primitive (%vector-set! vector index value) (use arrays store %vector-set!/slow)
  prim3((z, y, x) => store(elementsAround(x, VECTOR, y), y, z)),
  // )@@
  // @@(primitive (%string-code-set! string index code) (use arrays store %string-code-set!/slow)
  prim3((z, y, x) => store(elementsAround(x, STRING, y), y, z)),
  // )@@
  directPrimitive(makeSchemeArray), // @@(primitive (%make-array size fill bytes?) (use arrays))@@
  prim1((x) => bool2scm(isTagged(x, ARRAY_TAG))), // @@(primitive (%array? x) (use arrays))@@
  prim2((y, x) => x[0][y]), // @@(primitive (%array-ref array index) (use arrays))@@
  prim3((z, y, x) => (x[0][y] = z)), // @@(primitive (%array-set! array index value) (use arrays))@@
  // @@(primitive (%list->array list size bytes?) (use arrays)
  directPrimitive((holdsBytes, size, list) => {
    const array = makeSchemeArray(holdsBytes, 0, size);
    for (let index = 0; array !== NO_ROOM && index < size; index++, list = list[1]) array[0][index] = list[0];
    return array;
  }),
  // )@@
  // @@(primitive (%array->list array size) (use arrays)
  directPrimitive((size, array) => (hasRoomForBytes(size * BYTES_FOR_A_RIB) ? listOfRibs(array[0]) : NO_ROOM)),
  // )@@
  // @@(primitive (%array-copy! to from count) (use arrays)
  directPrimitive((count, from, to) => {
    const [target, at, source, start] = [to[0][0], to[1], from[0][0], from[1]];
    if (count > SHORT_COPY && !Array.isArray(source)) target.set(source.subarray(start, start + count), at);
    else if (at <= start) for (let index = 0; index < count; index++) target[at + index] = source[start + index];
    else for (let index = count; index--; ) target[at + index] = source[start + index];
    return chargeForBytes(count);
  }),
  // )@@
  // @@(primitive (%array-fill! to count value) (use arrays)
  directPrimitive((value, count, to) => {
    to[0][0].fill(value, to[1], to[1] + count);
    return chargeForBytes(count);
  }),
  // )@@
  // @@(primitive (%array-mismatch a b count) (use arrays)
  directPrimitive((count, y, x) => {
    let index = 0;
    while (index < count && x[0][index] === y[0][index]) index++;
    return chargeForBytes(index);
  }),
  // )@@
  // @@(primitive (%array-hash array size) (use arrays)
  directPrimitive((size, array) => {
    let mixed = chargeForBytes(size);
    for (let index = 0; index < size; index++) mixed = mixHashBits(mixed, array[0][index]);
    return mixHashBits(mixed, 0) >>> 3;
  }),
  // )@@

  onFlonums((x, y) => x + y), // @@(primitive (%fl+ x y) (use flonum-ribs))@@
  onFlonums((x, y) => x - y), // @@(primitive (%fl- x y) (use flonum-ribs))@@
  onFlonums((x, y) => x * y), // @@(primitive (%fl* x y) (use flonum-ribs))@@
  onFlonums((x, y) => x / y), // @@(primitive (%fl/ x y) (use flonum-ribs))@@
  prim2((y, x) => bool2scm(scm2float(x) < scm2float(y))), // @@(primitive (%fl< x y) (use flonum-ribs))@@
  prim2((y, x) => bool2scm(scm2float(x) === scm2float(y))), // @@(primitive (%fl= x y) (use flonum-ribs))@@
  prim1((x) => float2scm(x | 0)), // @@(primitive (%fixnum->flonum n) (use flonum-ribs))@@
  prim1((x) => scm2float(x) | 0), // @@(primitive (%flonum->fixnum x) (use flonum-ribs))@@
  onFlonum(Math.trunc), // @@(primitive (%fltruncate x) (use flonum-ribs))@@
  onFlonum(Math.sqrt), // @@(primitive (%flsqrt x) (use flonum-ribs))@@
  onFlonum(Math.exp), // @@(primitive (%flexp x) (use flonum-ribs))@@
  onFlonum(Math.log), // @@(primitive (%fllog x) (use flonum-ribs))@@
  onFlonum(Math.sin), // @@(primitive (%flsin x) (use flonum-ribs))@@
  onFlonum(Math.cos), // @@(primitive (%flcos x) (use flonum-ribs))@@
  onFlonum(Math.tan), // @@(primitive (%fltan x) (use flonum-ribs))@@
  onFlonum(Math.asin), // @@(primitive (%flasin x) (use flonum-ribs))@@
  onFlonum(Math.acos), // @@(primitive (%flacos x) (use flonum-ribs))@@
  onFlonums(Math.atan2), // @@(primitive (%flatan2 y x) (use flonum-ribs))@@
  // @@(primitive (%flexpt x y) (use flonum-ribs)
  // JavaScript alone has NaN for these powers of 1 and -1.
  onFlonums((x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y)),
  // )@@
  // )@@
];

// ---- Calls ----------------------------------------------------------------------------------------------
//
//   stack -> temporaries | parameters, the first on top | frame | procedure | captured stack
//
// A frame is [the caller's stack, the procedure, the instruction to return to]. Only it has a third field.

const BOTTOM = [0, 0, [HALT, 0, 0]];

const currentFrame = () => {
  let cell = stack;
  while (!cell[2]) cell = cell[1];
  return cell;
};

// Faults and slow paths are procedures of the library, which are found by their symbols' numbers.
// @@(feature (or %not-a-procedure %wrong-argument-count %unbound-variable %out-of-memory %interrupted)
const fault = (number, ...values) => {
  values.map(push);
  enter(symbols[number][0], values.length);
};
// )@@
// @@(feature checked
const slowPaths = []; // @@(replace "[]" (list->host slow-paths "[" ", " "]"))@@
// )@@
// @@(feature (or js/blocks js/jit)
// The program's own primitives are numbered after these.
const builtInArities = []; // @@(replace "[]" (list->host built-in-arities "[" ", " "]"))@@
// )@@

// @@(feature (or %out-of-memory %interrupted js/web)
const CALLS_BETWEEN_POLLS = 200000;
let callsUntilPoll = CALLS_BETWEEN_POLLS;

// @@(feature (or %out-of-memory %interrupted)
const abandon = (number) => {
  stack = BOTTOM;
  pc = BOTTOM[2];
  fault(number);
};
// )@@
// @@(feature %out-of-memory
const runOutOfMemory = () => abandon(0); // @@(replace 0 %out-of-memory)@@
// )@@

const poll = () => {
  callsUntilPoll = CALLS_BETWEEN_POLLS;
  if (isMemoryFull(0)) runOutOfMemory(); // @@(feature %out-of-memory)@@
  paused = wantsPause(); // @@(feature (or js/web %interrupted))@@
};
// )@@

// Moves `count` arguments into a new frame. A jump takes over the current frame's return.
const enter = (procedure, count) => {
  const code = procedure[0];
  const required = code[0] >> 1;
  // @@(feature %wrong-argument-count
  if (code[0] & 1 ? count < required : count !== required) {
    return fault(0, procedure, count); // @@(replace 0 %wrong-argument-count)@@
  }
  // )@@
  const frame = [0, procedure, 0];
  frame[1] = procedure[1]; // @@(feature flat-closure)@@
  let top = frame;
  // @@(feature rest-param
  if (code[0] & 1) {
    let rest = NIL;
    for (; count > required; count--) rest = [pop(), rest, PAIR];
    top = [rest, top, PAIR];
  }
  // )@@
  for (count = required; count--; ) top = [pop(), top, PAIR];
  const caller = pc[2] ? [stack, 0, pc[2]] : currentFrame();
  frame[0] = caller[0];
  frame[2] = caller[2];
  stack = top;
  pc = code[2];
  // @@(feature (and js/jit %out-of-memory prim-no-arity bound-primitives (not flat-closure))
  if (code.compiled ?? compileOnceHot(code)) pc = [RUN_COMPILED, procedure, 0];
  // )@@
  if (!--callsUntilPoll) poll(); // @@(feature (or %out-of-memory %interrupted js/web))@@
};

let stackBeforeCall; // @@(feature (or js/web %interrupted))@@

const call = (procedure) => {
  // @@(feature %not-a-procedure
  if (!isTagged(procedure, PROCEDURE)) return fault(0, procedure); // @@(replace 0 %not-a-procedure)@@
  // )@@
  const code = procedure[0];
  if (isRib(code)) {
    let count = code[0] >> 1;
    count = pop(); // @@(feature arity-check)@@
    return enter(procedure, count);
  }

  // @@(feature js/conversions
  if (typeof code === "function") {
    flush(); // @@(feature js/blocks)@@
    let count = code.length;
    count = pop(); // @@(feature arity-check)@@
    push(host2scm(code(...Array.from({ length: count }, pop).reverse().map(scm2host))));
    return goOnAfterCall();
  }
  // )@@

  stackBeforeCall = stack; // @@(feature (or js/web %interrupted))@@
  pop(); // @@(feature (and arity-check (not prim-no-arity)))@@
  const values = stack; // @@(feature checked)@@
  if (code >= builtInArities.length) flush(); // @@(feature js/blocks)@@
  if (primitives[code]() === false) return;
  if (stack[0] === NO_ROOM) return runOutOfMemory(); // @@(feature (and checked %out-of-memory))@@
  // @@(feature checked
  if (stack[0] === undefined && slowPaths[code]) {
    const slowPath = symbols[slowPaths[code]][0];
    stack = values;
    return enter(slowPath, slowPath[0][0] >> 1);
  }
  // )@@
  goOnAfterCall();
};

// The result is on the stack. A jump returns it.
const goOnAfterCall = () => {
  if (pc[2]) {
    pc = pc[2];
  } else {
    const frame = currentFrame();
    stack = [stack[0], frame[0], PAIR];
    pc = frame[2];
  }
};

// @@(feature js/jit (use checked tagged)
// ---- Compiling ------------------------------------------------------------------------------------------
//
// A procedure that is called often is translated to a JavaScript function. The slots of its frame become the
// variables s0, s1 and so on, and its calls become JavaScript's, so it makes no ribs for them. In outline:
//
//   (define (double n) (+ n n))      function compiled(procedure, room, s0) { s1 = s0; s2 = s0; return s1 + s2; }
//
// Whatever needs the real stack is left to the interpreter: call/cc, a fault, a poll, a program's own primitive,
// a procedure that is not compiled yet, or recursion too deep for JavaScript. For that the function *suspends*.
// It builds the frame that the interpreter would have had, and returns SUSPENDED, so that its caller does the same.

const RUN_COMPILED = 7;
let compileOnceHot, runCompiledProcedure;
{
  let callsBeforeCompiling = 40;
  // @@(feature jit-threshold
  callsBeforeCompiling = 40; // @@(replace 40 jit-threshold)@@
  // )@@
  const MOST_INSTRUCTIONS = 5000;

  // Compiled code may use this many words of JavaScript's stack, which is about a third of it.
  const STACK_WORDS = 40000;
  const WORDS_FOR_A_CALL = 24;

  // -- What compiled code calls

  const SUSPENDED = [];

  // The last frame that was built. The next function to suspend fills in where it returns to.
  let openFrame;

  // A site is the instruction to go on at, the number of slots in use there, and how many of those are in cells.
  const suspend = ([instruction, depth, cells], procedure, frame, slots) => {
    frame ??= [0, procedure, 0];
    let cell = cells ? slots[cells - 1] : frame;
    for (let index = cells; index < depth; index++) cell = [slots[index], cell, PAIR];
    openFrame[0] = cell;
    openFrame[2] = instruction;
    openFrame = frame;
    return SUSPENDED;
  };

  const leaveCall = (callee, values) =>
    suspend([[CALL, [callee, 0, SYMBOL], 0], values.length, 0], 0, undefined, values);

  const compiledFor = (callee, parameters) =>
    isTagged(callee, PROCEDURE) && callee[0][0] === parameters ? callee[0].compiled : undefined;

  const callAny = (callee, room, values) => {
    const code = isTagged(callee, PROCEDURE) && callee[0];
    const required = code[0] >> 1;
    if (!code.compiled || (code[0] & 1 ? values.length < required : values.length !== required)) {
      return leaveCall(callee, [...values, values.length]);
    }
    if (code[0] & 1) values.push(listOfRibs(values.splice(required)));
    return code.compiled(callee, room - WORDS_FOR_A_CALL, ...values);
  };

  // A built-in primitive touches only its arguments, so it can run on a stack that holds nothing else.
  const callPrimitive = (number, room, ...values) => {
    stack = BOTTOM;
    for (let index = 0; index < values.length; index++) push(values[index]);
    // If there is no room, the interpreter tries again once the suspended functions have let go of their garbage.
    if (primitives[number]() === false || stack[0] === NO_ROOM) return leaveCall([number, 0, PROCEDURE], values);
    if (stack[0] !== undefined || !slowPaths[number]) return stack[0];
    return callAny(symbols[slowPaths[number]][0], room - WORDS_FOR_A_CALL, values);
  };

  // The last call before a poll is the interpreter's.
  const mayCall = () => callsUntilPoll > 1 && callsUntilPoll-- > 0;

  const isResult = (value) => value !== undefined && value !== NO_ROOM;

  const helpers = { FALSE, TRUE, NIL, UNBOUND, SUSPENDED, readByte, writeByte };
  Object.assign(helpers, { suspend, compiledFor, callAny, callPrimitive, mayCall, isResult });
  Object.assign(helpers, { carsOf }); // @@(feature ##apply)@@
  helpers.unspecified = symbols[UNSPECIFIED]; // @@(feature store)@@

  // -- Primitives in line. Each gives the code of its value, and of the condition for that to be right, if it has one.

  const builtInNames = [""]; // @@(replace "\"\"" (list->host built-in-primitives "\"" "\", \"" "\""))@@
  const hasTag = (x, tag) => `typeof ${x} === "object" && ${x}[2] === ${tag}`;
  const areNumbers = (x, y) => `typeof ${x} === "number" && typeof ${y} === "number"`;
  const truthOf = (condition) => `${condition} ? TRUE : FALSE`;
  const comparing = (operator) => (x, y) => [truthOf(`${x} ${operator} ${y}`), areNumbers(x, y)];
  const computing = (operator) => (x, y) => [
    "result | 0",
    `${areNumbers(x, y)} && (result = ${x} ${operator} ${y}) >= ${-FIXNUM_LIMIT} && result < ${FIXNUM_LIMIT}`,
  ];
  const storing = (place, value) => `(${place} = ${value}, unspecified[0])`;
  const canIndex = (x, tag, y) =>
    `${hasTag(x, tag)} && ${x}[0][2] === ${ARRAY_TAG} && typeof ${y} === "number" && ${y} >= 0 && ${y} < ${x}[1]`;
  const reading = (file, atEnd) => [`result < 0 ? ${atEnd} : result`, `(result = readByte(${file})) !== undefined`];

  const inLine = {
    "##rib": (x, y, z) => [`[${x}, ${y}, ${z}]`],
    "##id": (x) => [x],
    "##arg2": (x, y) => [y],
    "##rib?": (x) => [truthOf(`typeof ${x} === "object"`)],
    "##field0": (x) => [`${x}[0]`],
    "##field1": (x) => [`${x}[1]`],
    "##field2": (x) => [`${x}[2]`],
    "##field0-set!": (x, y) => [`${x}[0] = ${y}`],
    "##field1-set!": (x, y) => [`${x}[1] = ${y}`],
    "##field2-set!": (x, y) => [`${x}[2] = ${y}`],
    "##eqv?": (x, y) => [truthOf(`${x} === ${y}`)],
    "##+": (x, y) => [`${x} + ${y}`],
    "##-": (x, y) => [`${x} - ${y}`],
    "##getchar": () => reading(STANDARD_INPUT, END_OF_FILE), // @@(feature (not appended-input))@@
    "##read-char-fd": (x) => reading(x, "NIL"), // @@(feature (not appended-input))@@
    "##putchar": (x) => [`writeByte(${STANDARD_OUTPUT}, ${x}) && ${x}`],
    "##write-char-fd": (x, y) => [truthOf(`writeByte(${y}, ${x})`)],
    "%cons": (x, y) => [`[${x}, ${y}, ${PAIR}]`],
    "%null?": (x) => [truthOf(`${x} === NIL`)],
    "%not": (x) => [truthOf(`${x} === FALSE`)],
    "%fixnum?": (x) => [truthOf(`typeof ${x} !== "object"`)],
    "%pair?": (x) => [truthOf(hasTag(x, PAIR))],
    "%tagged?": (x, y) => [truthOf(hasTag(x, y))],
    "%car": (x) => [`${x}[0]`, hasTag(x, PAIR)],
    "%cdr": (x) => [`${x}[1]`, hasTag(x, PAIR)],
    "%set-car!": (x, y) => [storing(`${x}[0]`, y), hasTag(x, PAIR)],
    "%set-cdr!": (x, y) => [storing(`${x}[1]`, y), hasTag(x, PAIR)],
    "%+": computing("+"),
    "%-": computing("-"),
    "%*": computing("*"),
    "%quotient": computing("/"),
    "%remainder": computing("%"),
    "%=": comparing("==="),
    "%<": comparing("<"),
    "%>": comparing(">"),
    "%<=": comparing("<="),
    "%>=": comparing(">="),
    "%fixnum-and": (x, y) => [`${x} & ${y}`],
    "%fixnum-ior": (x, y) => [`${x} | ${y}`],
    "%fixnum-xor": (x, y) => [`${x} ^ ${y}`],
    "%array?": (x) => [truthOf(hasTag(x, ARRAY_TAG))],
    "%array-ref": (x, y) => [`${x}[0][${y}]`],
    "%array-set!": (x, y, z) => [`${x}[0][${y}] = ${z}`],
    "%vector-ref": (x, y) => [`${x}[0][0][${y}]`, canIndex(x, VECTOR, y)],
    "%string-code": (x, y) => [`${x}[0][0][${y}]`, canIndex(x, STRING, y)],
    "%vector-set!": (x, y, z) => [storing(`${x}[0][0][${y}]`, z), canIndex(x, VECTOR, y)],
    "%string-code-set!": (x, y, z) => [storing(`${x}[0][0][${y}]`, z), canIndex(x, STRING, y)],
  };

  // -- Translating

  // The number of the primitive that an instruction calls, if it does. Only a symbol that is never set holds one.
  const primitiveOf = ([operation, operand]) =>
    operation === CALL && isRib(operand) && isTagged(operand[0], PROCEDURE) && Number.isInteger(operand[0][0])
      ? operand[0][0]
      : undefined;

  // Numbers the instructions that can be reached in more than one way.
  const findJoins = (entry) => {
    const reached = new Set([entry]);
    const joins = new Map();
    const addJoin = (instruction) => joins.set(instruction, joins.get(instruction) ?? joins.size);
    for (const [operation, operand, next] of reached) {
      for (const following of operation === IF && operand !== next ? [operand, next] : next ? [next] : []) {
        if (reached.has(following)) addJoin(following);
        reached.add(following);
      }
    }
    // A call is translated with the count before it, so the ways that meet at a call stay apart until after it.
    for (const [[operation, , next]] of joins) if (operation === CALL && next) addJoin(next);
    if (reached.size > MOST_INSTRUCTIONS) throw new RangeError("the procedure is too long");
    return joins;
  };

  // In all that follows, `depth` slots are in use, and the lowest `cells` of them have been captured by a closure.
  // The variable of such a slot holds its cell of the stack, so that an assignment is seen on both sides.
  const translate = (code) => {
    const joins = findJoins(code[2]);
    const parameterCount = (code[0] + 1) >> 1;
    const constants = new Map(Object.entries(helpers).map(([key, value]) => [value, key]));
    const sites = [];
    const blocks = [];
    const blockNumbers = new Map();
    let slotCount = parameterCount;

    const constant = (value) => {
      if (Number.isInteger(value)) return value;
      if (!constants.has(value)) constants.set(value, `k${constants.size}`);
      return constants.get(value);
    };
    const numbersFrom = (start, end) => Array.from({ length: end - start }, (_, index) => start + index);
    const slotsFrom = (start, end, cells = 0) => numbersFrom(start, end).map((n) => (n < cells ? `s${n}[0]` : `s${n}`));

    const place = (operand, depth, cells) => {
      if (isRib(operand)) return `${constant(operand)}[0]`;
      if (operand < depth) return slotsFrom(depth - 1 - operand, depth - operand, cells)[0];
      return `procedure${"[1]".repeat(operand - depth - 1)}[0]`;
    };

    const leave = (instruction, depth, cells) =>
      `{ site = ${sites.push([instruction, depth, Math.min(cells, depth)]) - 1}; break body; }`;

    // The code after a join is written once, as a block, which is reached by breaking out of the code before it.
    const goTo = (instruction, depth, cells) => {
      cells = Math.min(cells, depth);
      slotCount = Math.max(slotCount, depth);
      if (!joins.has(instruction)) return from(instruction, depth, cells);
      const key = `${joins.get(instruction)} ${depth} ${cells}`;
      if (!blockNumbers.has(key)) blockNumbers.set(key, blocks.push(from(instruction, depth, cells)) - 1);
      return `break b${blockNumbers.get(key)};`;
    };

    // The value goes on top of `depth` slots, or is returned if no instruction follows.
    const give = (value, next, depth, cells) =>
      next ? `s${depth} = ${value};\n${goTo(next, depth + 1, Math.min(cells, depth))}` : `return ${value};`;

    const giveUnlessSuspended = (value, next, depth, cells) =>
      next
        ? `if ((result = ${value}) === SUSPENDED) ${leave(next, depth, cells)}\n${give("result", next, depth, cells)}`
        : give(value, next, depth, cells);

    const closure = (template, next, depth, cells) => {
      const cellAt = (index) => (index < 0 ? `(frame ??= [0, procedure, 0])` : `s${index}`);
      const captures = numbersFrom(cells, depth).map((n) => `s${n} = [s${n}, ${cellAt(n - 1)}, ${PAIR}];\n`);
      const value = `[${constant(template[0])}, ${cellAt(depth - 1)}, ${PROCEDURE}]`;
      return captures.join("") + give(value, next, depth, depth);
    };

    // Calls `callee`. Its arguments are packed for the procedure that it is likely to be, if that takes any number.
    const procedureCall = (likely, count, next, depth, cells) => {
      const values = slotsFrom(depth - count, depth, cells);
      const hasRest = isTagged(likely, PROCEDURE) && likely[0][0] & 1 && likely[0][0] >> 1 <= count;
      const parameters = hasRest ? likely[0][0] : 2 * count;
      const rest = values.slice(parameters >> 1).reduceRight((list, value) => `[${value}, ${list}, ${PAIR}]`, "NIL");
      const passed = hasRest ? [...values.slice(0, parameters >> 1), rest] : values;
      const quickly = `result(${["callee", "room", ...passed]})`;
      const value = `(result = compiledFor(callee, ${parameters})) ? ${quickly} : callAny(callee, room, [${values}])`;
      const moves = passed.map((value, index) => `s${parameterCount - 1 - index} = ${value}; `).join("");
      const loop = `if (callee === procedure) { ${moves}frame = undefined; continue body; }\n`;
      return (!next && parameters === code[0] ? loop : "") + giveUnlessSuspended(value, next, depth - count, cells);
    };

    const primitiveCall = (instruction, depth, cells) => {
      const number = primitiveOf(instruction);
      const primitiveName = builtInNames[number];
      const next = instruction[2];
      if (primitiveName === "##arg1" && next) return goTo(next, depth - 1, cells);
      if ([undefined, "##arg1", "##close", "##exit"].includes(primitiveName)) return leave(instruction, depth, cells);
      const below = depth - builtInArities[number];
      const values = slotsFrom(below, depth, cells);
      const [value, condition] = inLine[primitiveName]?.(...values) ?? [];
      if (value && !condition) return give(value, next, below, cells);
      let slowly = `callPrimitive(${[number, "room", ...values]})`;
      const { action } = primitives[number];
      if (action) slowly = `isResult(result = ${constant(action)}(${[...values].reverse()})) ? result : ${slowly}`;
      if (primitiveName === "##apply") slowly = `callAny(${values[0]}, room, carsOf(${values[1]}))`;
      return giveUnlessSuspended(value ? `${condition} ? ${value} : ${slowly}` : slowly, next, below, cells);
    };

    const from = (instruction, depth, cells) => {
      const [operation, operand, next] = instruction;
      const fetchInto = (target, source, at) =>
        isRib(source)
          ? `if ((${target} = ${place(source)}) === UNBOUND) ${leave(instruction, depth, cells)}\n`
          : `${target} = ${place(source, at, cells)};\n`;

      if (operation === CONST && next[0] === CALL) {
        const number = primitiveOf(next);
        if (builtInNames[number] === "##close") return closure(operand, next[2], depth, cells);
        if (number === undefined) {
          return fetchInto("callee", next[1], depth + 1) + procedureCall(next[1][0], operand, next[2], depth, cells);
        }
      }
      switch (operation) {
        case CONST:
          return give(constant(operand), next, depth, cells);
        case GET:
          if (symbols.slice(1, 4).includes(operand)) return give(constant(operand[0]), next, depth, cells);
          return fetchInto(`s${depth}`, operand, depth) + goTo(next, depth + 1, cells);
        case SET:
          return `${place(operand, depth, cells)} = ${place(0, depth, cells)};\n${goTo(next, depth - 1, cells)}`;
        case IF:
          if (operand === next) return goTo(next, depth - 1, cells);
          return `if (${place(0, depth, cells)} !== FALSE) { ${goTo(operand, depth - 1, cells)} }
            ${goTo(next, depth - 1, cells)}`;
        case CALL_KNOWN:
          if (operand[0] === UNBOUND) return leave(instruction, depth, cells);
          return `callee = ${constant(operand[0])};\n${procedureCall(0, operand[0][0][0] >> 1, next, depth, cells)}`;
        default:
          return primitiveCall(instruction, depth, cells);
      }
    };

    const entry = `if (room < 0 || !mayCall()) ${leave(code[2], parameterCount, 0)}
      ${goTo(code[2], parameterCount, 0)}`;
    const source = `return function compiled(${["procedure", "room", ...slotsFrom(0, parameterCount).reverse()]}) {
      let ${["site", "frame", "callee", "result", ...slotsFrom(parameterCount, slotCount)]};
      room -= ${2 * slotCount + WORDS_FOR_A_CALL};
      body: for (;;) { ${blocks.reduceRight((inner, block, number) => `b${number}: { ${inner} }\n${block}`, entry)} }
      return suspend(${constant(sites)}[site], procedure, frame, [${slotsFrom(0, slotCount)}]);
    }`;
    return Function(...constants.values(), source)(...constants.keys());
  };

  // -- The interpreter's side

  // A procedure stays as it is if it is too long, or if a page's policy forbids making code.
  compileOnceHot = (code) => {
    code.calls = (code.calls ?? 0) + 1;
    if (code.calls !== callsBeforeCompiling) return undefined;
    try {
      return (code.compiled = translate(code));
    } catch (error) {
      if (!["RangeError", "EvalError"].includes(error.name)) throw error;
    }
  };

  // The procedure's frame is on the stack. The first function to suspend, or else that frame, says where to go on.
  runCompiledProcedure = (procedure) => {
    const values = [];
    while (!stack[2]) values.push(pop());
    const frame = stack;
    const resumption = (openFrame = [0, 0, 0]);
    stackBeforeCall = 0; // @@(feature (or js/web %interrupted))@@
    const result = procedure[0].compiled(procedure, STACK_WORDS, ...values);
    openFrame[0] = frame[0];
    openFrame[2] = frame[2];
    openFrame = undefined;
    stack = result === SUSPENDED ? resumption[0] : [result, frame[0], PAIR];
    pc = resumption[2];
  };
}

// )@@
// ---- The interpreter ------------------------------------------------------------------------------------

// The rib whose first field is the variable: a symbol, or a cell of the stack.
const variable = (operand) => (isRib(operand) ? operand : follow(stack, 1, operand));

// Runs until a halt or a pause.
const run = () => {
  for (;;) {
    if (paused) return; // @@(feature (or js/web %interrupted))@@
    const operand = pc[1];
    // @@(feature %unbound-variable
    if ((pc[0] === GET || pc[0] === CALL) && isRib(operand) && operand[0] === UNBOUND) {
      fault(0, operand); // @@(replace 0 %unbound-variable)@@
      continue;
    }
    // )@@
    switch (pc[0]) {
      case CALL:
        call(variable(operand)[0]);
        continue;
      // @@(feature known-procedures
      case CALL_KNOWN:
        enter(operand[0], operand[0][0][0] >> 1);
        continue;
      // )@@
      // @@(feature js/jit
      case RUN_COMPILED:
        runCompiledProcedure(operand);
        continue;
      // )@@
      case SET:
        variable(operand)[0] = pop();
        break;
      case GET:
        push(variable(operand)[0]);
        break;
      case CONST:
        push(operand);
        break;
      case IF:
        pc = pop() === FALSE ? pc[2] : operand;
        continue;
      case HALT:
        return;
    }
    pc = pc[2];
  }
};

// Node then stays for as long as the program's own timers and listeners do.
const runToEnd = () => {
  paused = awaitsInput = false; // @@(feature (or js/web %interrupted))@@
  // @@(feature %interrupted
  if (takeInterrupt()) abandon(0); // @@(replace 0 %interrupted)@@
  // )@@
  run(); // @@(feature (not js/conversions))@@
  runThroughEscapes(); // @@(feature js/conversions)@@
  if (paused) return resumeLater(runToEnd); // @@(feature (or js/web %interrupted))@@
  flush(); // @@(feature (and js/node buffered))@@
  process.off("SIGINT", noteInterrupt); // @@(feature (and js/node %interrupted))@@
  globalThis.terminal?.exit(0); // @@(feature js/web)@@
  // @@(location end)@@
};

stack = BOTTOM;
// @@(location start)@@
globalThis.terminal?.start(runToEnd); // @@(feature js/web)@@
runToEnd(); // @@(feature js/node)@@
