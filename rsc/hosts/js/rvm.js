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
// @@(feature (and arity-check js/web) (use %interrupted))@@
// @@(feature (and) (use %unbound-variable))@@
// @@(feature (not (and minify unchecked)) (use buffered))@@

// @@(location start)@@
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
const list2scm = (items) => items.reduceRight((rest, item) => [item, rest, PAIR], NIL);

// Follows one field so many times.
const follow = (rib, field, count) => {
  while (count--) rib = rib[field];
  return rib;
};

// @@(feature (or tagged %not-a-procedure)
const isTagged = (value, tag) => isRib(value) && value[2] === tag;
// )@@

// @@(feature (or scm2list scm2str ##apply)
const scm2list = (list) => {
  const items = [];
  for (; list !== NIL; list = list[1]) items.push(list[0]);
  return items;
};
// )@@

// Scheme's strings hold the bytes of UTF-8.
// @@(feature scm2str
// eslint-disable-next-line no-unused-vars -- it is for a program's own primitives
const scm2str = (string) => new TextDecoder().decode(new Uint8Array(scm2list(string[0])));
// )@@
// @@(feature str2scm
const str2scm = (text) => {
  const codes = [...new TextEncoder().encode(text)];
  return [list2scm(codes), codes.length, STRING];
};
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
const addSymbol = (name) => symbols.unshift([UNBOUND, [list2scm(name), name.length, STRING], SYMBOL]);
for (let count = nextInteger(0); count--; ) addSymbol([]);
for (let byte, name = []; byte !== SEMICOLON; ) {
  byte = bytes[position++];
  if (byte === COMMA || byte === SEMICOLON) addSymbol(name.splice(0));
  else name.unshift(byte);
}

[[0, list2scm(symbols), PROCEDURE], FALSE, TRUE, NIL].map((value, number) => (symbols[number][0] = value));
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
const END_OF_FILE = -1;
const MEBIBYTE = 1048576;
let heapLimit = 1024; // @@(feature %out-of-memory)@@
// @@(feature (and %out-of-memory heap-limit)
heapLimit = 1024; // @@(replace 1024 heap-limit)@@
// )@@

// @@(feature js/web
// `terminal` belongs to the page. The VM pauses when it has to wait, and now and then to let the page be drawn.
let paused = false;
readByte = () => terminal.read();
writeByte = (file, byte) => terminal.write(byte) ?? true;
exit = (status) => {
  terminal.exit(status);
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

// The result of a system call, or undefined if it fails. A terminal or a pipe may be busy for a while.
const attempt = (action) => {
  for (;;) {
    try {
      return action();
    } catch (error) {
      if (error.code !== "EAGAIN") return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5); // @@(feature (not minify))@@
    }
  }
};

// @@(feature buffered
const NEWLINE = 10;
const BUFFER_SIZE = 4096;
let pendingOutput = [];
const flush = () => {
  while (pendingOutput.length) {
    const written = attempt(() => fs.writeSync(STANDARD_OUTPUT, Buffer.from(pendingOutput)));
    pendingOutput = pendingOutput.slice(written ?? process.exit(1));
  }
};
// )@@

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

exit = (status) => {
  flush(); // @@(feature buffered)@@
  process.exit(status);
};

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
  // @@(feature js/web
  if (byte === undefined) {
    stack = stackBeforeCall;
    paused = true;
    return false;
  }
  // )@@
  return push(byte === END_OF_FILE ? atEnd : byte);
};
// )@@

// @@(feature files (use scm2list)
// Calls one of Node's file functions, and gives #f if it fails or there is none.
const fileCall = (name, ...values) => {
  let result;
  result = attempt(() => fs[name](...values) ?? TRUE); // @@(feature js/node)@@
  return result ?? FALSE;
};
const fileName = (string) => globalThis.Buffer?.from(scm2list(string[0]));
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
    const values = scm2list(pop());
    const procedure = pop();
    values.map(push);
    push(values.length);
    call(procedure);
    return false;
  },
  // )@@

  () => push(STANDARD_INPUT), // @@(primitive (##stdin-fd))@@
  () => push(STANDARD_OUTPUT), // @@(primitive (##stdout-fd))@@
  () => push(2), // @@(primitive (##stderr-fd))@@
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

  // @@(primitive (%command-line) (use str2scm)
  () => push(list2scm((globalThis.process?.argv ?? []).slice(1).map(str2scm))),
  // )@@
  // @@(primitive (%environment-variables) (use str2scm)
  () => push(list2scm(Object.entries(globalThis.process?.env ?? {}).map((entry) => str2scm(entry.join("="))))),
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

// @@(feature (or %out-of-memory js/web)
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
  // @@(feature js/web
  // @@(feature %interrupted
  if (terminal.takeInterrupt()) abandon(0); // @@(replace 0 %interrupted)@@
  // )@@
  paused = terminal.wantsPause();
  // )@@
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
  if (!--callsUntilPoll) poll(); // @@(feature (or %out-of-memory js/web))@@
};

let stackBeforeCall; // @@(feature js/web)@@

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

  stackBeforeCall = stack; // @@(feature js/web)@@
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

const run = () => {
  paused = false; // @@(feature js/web)@@
  for (;;) {
    if (paused) return; // @@(feature js/web)@@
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
        return exit(0);
    }
    pc = pc[2];
  }
};

stack = BOTTOM;
// @@(location end)@@
globalThis.terminal?.start(run); // @@(feature js/web)@@
run(); // @@(feature js/node)@@
