/* A host file in another style than the built-in ones: block comments, the %% spelling, a switch for the primitives,
   the RIBN as numbers, and none for files, apply or exit. It is meant to be specialised, not run as it stands. */
const fs = require("fs");
/* @@(location decl)@@ */

let half = 46;
let shift = (byte) => (byte < 35 ? 57 : byte - 35);
let input;
input = [0]; /* @@(replace "[0]" (encode-as-bytes "auto" "[" "," "]"))@@ */
/* @@(feature encoding/optimal @@ */
half = 0; /* @@(replace 0 encoding/half-ribn-base)@@ */
shift = (byte) => byte;
/* )@@ */

/* @@(feature compression/lzss/2b @@ */
const packed = input;
input = [];
/* @@(replace 11 compression/lzss/2b/size-base @@ */
/* @@(replace 186 compression/lzss/2b/ribn-base @@ */
while (packed.length) {
  const first = packed.shift();
  const value = first < 186 ? -1 : (first - 186) * 256 + packed.shift();
  if (value < 0) input.push(first);
  else for (let left = (value % 11) + 3; left--; ) input.push(input.at(-Math.floor(value / 11)));
}
/* )@@ */
/* )@@ */
/* )@@ */

let position = 0;
const code = () => shift(input[position++]);
const integer = (seed, digit = code()) => (digit < half ? seed * half + digit : integer(seed * half + digit - half));
const [no, yes, nil] = [0, 1, 2].map(() => [0, 0, 5]);
const chain = (items, end = nil) => items.reduceRight((rest, item) => [item, rest, 0], end);
const nameless = Array(integer(0)).fill("");
const end = input.indexOf(59, position);
const names = String.fromCharCode(...input.slice(position, end).reverse()).split(",");
const symbols = [...names, ...nameless].map((name) => [no, [chain([...Buffer.from(name)]), name.length, 3], 2]);
[symbols[0][0], symbols[1][0], symbols[2][0], symbols[3][0]] = [[0, chain(symbols), 1], no, yes, nil];
position = end + 1;

/* Each gives a kind, from jump = 0 to if = 7, and an operand. */
let next = () => {
  let [kind, offset] = [0, code()];
  if (offset === 91) return [7];
  const short = [20, 30, 0, 10, 11, 4];
  while (offset >= short[kind] + 3) offset -= short[kind++] + 3;
  if (offset < short[kind]) return [kind, kind < 3 ? symbols[offset] : offset];
  return [kind, offset === short[kind] ? integer(0) : symbols[integer(offset - short[kind] - 1)]];
};
/* @@(feature encoding/optimal @@ */
next = () => {
  const starts = [0]; /* @@(replace "[0]" (list->host encoding/optimal/sizes "[" "," "]"))@@ */
  const byte = code();
  const range = starts.findLastIndex((start) => start <= byte);
  const value = range % 2 ? integer(byte - starts[range]) : byte - starts[range];
  return range < 20 ? [range >> 2, range & 2 ? symbols[value] : value] : [(range >> 1) - 5, value];
};
/* )@@ */

let pc;
for (const chains = []; !pc; ) {
  let [kind, operand] = next();
  if (kind === 6) {
    let tail = chains.at(-1);
    while (operand--) tail = tail[2];
    chains.push(tail);
  } else if (kind === 5 && chains.length === 1) {
    pc = chains[0];
  } else {
    if (kind === 5) operand = [[operand, 0, chains.pop()], nil, 1];
    if (kind === 7) operand = chains.pop();
    chains.push([[0, 0, 1, 2, 3, 3, 0, 4][kind], operand, kind ? chains.pop() : 0]);
  }
}

let stack = [0, 0, [5, 0, 0]];
const insist = (condition, message) => {
  if (!condition) throw new Error(message);
};
const push = (value) => (stack = [value, stack, 0]);
const pop = () => {
  insist(stack[2] === 0, "popped a continuation");
  const value = stack[0];
  stack = stack[1];
  return value;
};
const take = (count) => Array.from({ length: count }, pop).reverse();
const rib = (value) => insist(Array.isArray(value), "not a rib") ?? value;
const number = (value) => insist(value === (value | 0), "not a fixnum") ?? value;
const arithmetic = (action) => push(action(...take(2).map(number)));
const truth = (condition) => (condition ? yes : no); /* @@(feature bool2scm)@@ */
/* @@(feature setter @@ */
const store = (field, [target, value] = take(2)) => push("no value to rely on", (rib(target)[field] = value));
/* )@@ */

const primitive = (index) => {
  switch (index) {
    /* @@(primitives (gen "    case " index ":\n" body) @@ */
    case 0: /* @@(primitive (%%rib a b c) @@ */
      return push(take(3)); /* )@@ */
    case 1: /* @@(primitive (%%id) @@ */
      return; /* )@@ */
    case 2: /* @@(primitive (%%arg1 x) @@ */
      return pop(); /* )@@ */
    case 3: /* @@(primitive (%%arg2 x y) @@ */
      return push(take(2)[1]); /* )@@ */
    case 4: /* @@(primitive (%%close) @@ */
      return push([rib(pop())[0], stack, 1]); /* )@@ */
    case 5: /* @@(primitive (%%rib? x) (use bool2scm) @@ */
      return push(truth(Array.isArray(pop()))); /* )@@ */
    case 6: /* @@(primitive (%%field0 x) @@ */
      return push(rib(pop())[0]); /* )@@ */
    case 7: /* @@(primitive (%%field1 x) @@ */
      return push(rib(pop())[1]); /* )@@ */
    case 8: /* @@(primitive (%%field2 x) @@ */
      return push(rib(pop())[2]); /* )@@ */
    case 9: /* @@(primitive (%%field0-set! x) (use setter) @@ */
      return store(0); /* )@@ */
    case 10: /* @@(primitive (%%field1-set! x) (use setter) @@ */
      return store(1); /* )@@ */
    case 11: /* @@(primitive (%%field2-set! x) (use setter) @@ */
      return store(2); /* )@@ */
    case 12: /* @@(primitive (%%eqv? x y) (use bool2scm) @@ */
      return push(truth(pop() === pop())); /* )@@ */
    case 13: /* @@(primitive (%%< x y) (use bool2scm) @@ */
      return arithmetic((x, y) => truth(x < y)); /* )@@ */
    case 14: /* @@(primitive (%%+ x y) @@ */
      return arithmetic((x, y) => x + y); /* )@@ */
    case 15: /* @@(primitive (%%- x y) @@ */
      return arithmetic((x, y) => x - y); /* )@@ */
    case 16: /* @@(primitive (%%* x y) @@ */
      return arithmetic((x, y) => x * y); /* )@@ */
    case 17: /* @@(primitive (%%quotient x y) @@ */
      return arithmetic((x, y) => Math.trunc(x / y)); /* )@@ */
    case 18: /* @@(primitive (%%getchar) (use %%putchar) @@ */
      return push(((buffer) => (fs.readSync(0, buffer) ? buffer[0] : -1))(Buffer.alloc(1))); /* )@@ */
    case 19: /* @@(primitive (%%putchar code) @@ */
      return fs.writeSync(1, Buffer.from([stack[0]])); /* )@@ */
    /* )@@ */
  }
  throw new Error(`no primitive ${index}`);
};

const cell = (operand, from = stack) => (Array.isArray(operand) ? operand : operand ? cell(operand - 1, from[1]) : from);
const continuation = () => {
  let found = stack;
  while (found[2] === 0) found = found[1];
  return found;
};

while (pc[0] !== 5) {
  const [operation, operand, after] = pc;
  pc = after;
  if (operation === 0) {
    const callee = cell(operand)[0];
    if (Array.isArray(callee[0])) {
      const parameters = callee[0][0];
      let count = parameters >> 1;
      count = number(pop()); /* @@(feature arity-check)@@ */
      const values = take(count);
      /* @@(feature rest-param (use arity-check) @@ */
      if (parameters & 1) values.push(chain(values.splice(parameters >> 1)));
      /* )@@ */
      insist(values.length === (parameters + 1) >> 1, "wrong number of arguments");
      const frame = after ? [stack, callee, after] : [continuation()[0], callee, continuation()[2]];
      frame[1] = callee[1]; /* @@(feature flat-closure)@@ */
      [stack, pc] = [chain(values, frame), callee[0][2]];
    } else {
      number(pop()); /* @@(feature (and arity-check (not prim-no-arity)))@@ */
      primitive(callee[0]);
      if (!after) [stack, pc] = [[stack[0], continuation()[0], 0], continuation()[2]];
    }
  } else if (operation === 1) {
    cell(operand)[0] = pop();
  } else if (operation === 4) {
    pc = pop() === no ? after : operand;
  } else {
    push(operation === 2 ? cell(operand)[0] : operand);
  }
}
