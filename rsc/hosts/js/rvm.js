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

// @@(feature (or js/conversions scm2str files ##apply)
const carsOf = (list) => {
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
const addSymbol = (name) => symbols.unshift([UNBOUND, stringOfCodes(name), SYMBOL]);
for (let count = nextInteger(0); count--; ) addSymbol([]);
for (let byte, name = []; byte !== SEMICOLON; ) {
  byte = bytes[position++];
  if (byte === COMMA || byte === SEMICOLON) addSymbol(name.splice(0));
  else name.unshift(byte);
}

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
isMemoryFull = () => {
  const used = performance.memory?.usedJSHeapSize ?? 0;
  if (used < heapAtLastError) heapAtLastError = 0;
  if (used < heapAtLastError + heapLimit * MEBIBYTE) return false;
  heapAtLastError = used;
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
  if (error.code !== "EPIPE") attempt(() => fs.writeSync(STANDARD_ERROR, "error: cannot write the output\n"));
  process.exit(1);
};

const NEWLINE = 10;
const BUFFER_SIZE = 4096;
let pendingOutput = [];
const flush = () => {
  while (pendingOutput.length) {
    const written = attempt(() => fs.writeSync(STANDARD_OUTPUT, Buffer.from(pendingOutput)), giveUpOutput);
    pendingOutput = pendingOutput.slice(written);
  }
};
// )@@

readByte = (file) => {
  const buffer = Buffer.from([0]);
  flush(); // @@(feature buffered)@@
  // @@(feature %interrupted
  // Once Node has opened it, a terminal or a pipe says that it is busy instead of blocking.
  if (file === STANDARD_INPUT) process.stdin.pause();
  try {
    return fs.readSync(file, buffer) ? buffer[0] : END_OF_FILE;
  } catch (error) {
    if (isPassingError(error)) return undefined;
  }
  // )@@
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
  return hadInterrupt;
};
wantsPause = () => true;
// A signal that came during the nap is heard before the input that came after it.
resumeLater = (action) => (awaitsInput ? setTimeout(setImmediate, NAP_MILLISECONDS, action) : setImmediate(action));
// )@@

// @@(feature %out-of-memory
// Stops well short of Node's own limit, where the process would end. Garbage does not count.
isMemoryFull = () => {
  const v8 = require("v8");
  const limit = Math.min(heapLimit * MEBIBYTE, v8.getHeapStatistics().heap_size_limit / 2);
  if (v8.getHeapStatistics().used_heap_size < limit) return false;
  v8.setFlagsFromString("--expose-gc");
  require("vm").runInNewContext("gc")();
  return v8.getHeapStatistics().used_heap_size > limit * 0.75;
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

// A checked primitive does only the common case. When it gives undefined, the library's slow path takes over.
// @@(feature fixnums (use checked)
const FIXNUM_LIMIT = 536870912;
const fixnum = (number) => (number >= -FIXNUM_LIMIT && number < FIXNUM_LIMIT ? number | 0 : undefined);
const onFixnums = (action) => prim2((y, x) => (isRib(x) || isRib(y) ? undefined : action(x, y)));
// )@@

// @@(feature cells (use tagged checked)
// The cell of an element of a string or a vector. A fourth field keeps all the cells, to save walking the list.
const cellOf = (sequence, tag, index) => {
  if (!isTagged(sequence, tag) || isRib(index)) return undefined;
  if (!sequence[3]) {
    sequence[3] = [];
    for (let cell = sequence[0]; cell !== NIL; cell = cell[1]) sequence[3].push(cell);
  }
  return sequence[3][index];
};
// )@@

// @@(feature store (use tagged checked %unspecified)
const UNSPECIFIED = 0; // @@(replace 0 %unspecified)@@
const store = (rib, field, value) => {
  if (!isTagged(rib, PAIR)) return undefined;
  rib[field] = value;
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
  prim2((y, x) => store(x, 0, y)), // @@(primitive (%set-car! x y) (use store %set-car!/slow))@@
  prim2((y, x) => store(x, 1, y)), // @@(primitive (%set-cdr! x y) (use store %set-cdr!/slow))@@
  onFixnums((x, y) => fixnum(x + y)), // @@(primitive (%+ x y) (use fixnums %+/slow))@@
  onFixnums((x, y) => fixnum(x - y)), // @@(primitive (%- x y) (use fixnums %-/slow))@@
  onFixnums((x, y) => fixnum(x * y)), // @@(primitive (%* x y) (use fixnums %*/slow))@@
  onFixnums((x, y) => fixnum(x / y)), // @@(primitive (%quotient x y) (use fixnums %quotient/slow))@@
  onFixnums((x, y) => fixnum(x % y)), // @@(primitive (%remainder x y) (use fixnums %remainder/slow))@@
  onFixnums((x, y) => bool2scm(x === y)), // @@(primitive (%= x y) (use fixnums %=/slow))@@
  onFixnums((x, y) => bool2scm(x < y)), // @@(primitive (%< x y) (use fixnums %</slow))@@
  onFixnums((x, y) => bool2scm(x > y)), // @@(primitive (%> x y) (use fixnums %>/slow))@@
  onFixnums((x, y) => bool2scm(x <= y)), // @@(primitive (%<= x y) (use fixnums %<=/slow))@@
  onFixnums((x, y) => bool2scm(x >= y)), // @@(primitive (%>= x y) (use fixnums %>=/slow))@@
  // @@(primitive (%vector-ref vector index) (use cells %vector-ref/slow)
  prim2((y, x) => cellOf(x, VECTOR, y)?.[0]),
  // )@@
  // @@(primitive (%string-code string index) (use cells %string-code/slow)
  prim2((y, x) => cellOf(x, STRING, y)?.[0]),
  // )@@
  // @@(primitive (%vector-set! vector index value) (use cells store %vector-set!/slow)
  prim3((z, y, x) => store(cellOf(x, VECTOR, y), 0, z)),
  // )@@
  // @@(primitive (%string-code-set! string index code) (use cells store %string-code-set!/slow)
  prim3((z, y, x) => store(cellOf(x, STRING, y), 0, z)),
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

const poll = () => {
  callsUntilPoll = CALLS_BETWEEN_POLLS;
  // @@(feature %out-of-memory
  if (isMemoryFull()) abandon(0); // @@(replace 0 %out-of-memory)@@
  // )@@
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
    let count = code.length;
    count = pop(); // @@(feature arity-check)@@
    push(host2scm(code(...Array.from({ length: count }, pop).reverse().map(scm2host))));
    return goOnAfterCall();
  }
  // )@@

  stackBeforeCall = stack; // @@(feature (or js/web %interrupted))@@
  pop(); // @@(feature (and arity-check (not prim-no-arity)))@@
  const values = stack; // @@(feature checked)@@
  if (primitives[code]() === false) return;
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
