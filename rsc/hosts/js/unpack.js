/* global MODULE_NAMES */
// Unpacks a script and runs it: the other half of src/host/minify/mixer.rs, which explains the model.
// The compiler fills in LAST, CONTEXTS and MODULE_NAMES,
// and ends the file with a comment that holds the digits, last first.

const LAST = 0;
const PRECISION = 4096;
const LEAST_STATE = 131072;
const RADIX = 255;
const DISGUISE = 213;

let digits = require("fs").readFileSync(__filename),
  output = [],
  tables = [],
  weights = [],
  position = -2,
  state = 0,
  slots,
  lessons,
  partial,
  chance,
  share,
  bit;

for (; !output[LAST]; output.push(partial - 128)) {
  slots = "CONTEXTS"
    .split(",")
    .map((context) => tables[context + [...context].map((back) => output.at(-back))] ??= []);

  // `partial` is a 1, and then the bits of the character that are known so far.
  for (partial = 1; partial < 128; partial += partial + bit) {
    chance = 0;
    lessons = slots.map((counts, weight, opinion) => {
      counts = counts[partial] ??= [0, 0];
      weight += weight + !(counts[0] * counts[1]);
      opinion = Math.log((counts[1] + 1) / (counts[0] + 1));
      chance -= opinion * (weights[weight] ??= 0.2);
      return () => {
        weights[weight] += opinion * (bit - chance) * 0.006;
        counts[bit]++;
        counts[1 - bit] *= 0.3;
      };
    });
    chance = 1 / (1 + Math.exp(chance));
    share = chance * 4095 | 1;

    for (; state < LEAST_STATE; ) state = state * RADIX + (digits.at(--position) ^ DISGUISE);
    bit = +(state % PRECISION < share);
    state = (state >> 12) * (bit ? share : PRECISION - share) + state % PRECISION - !bit * share;
    lessons.map((lesson) => lesson());
  }
}

// Not `eval`: once V8 has optimised code from a direct eval, that code can give wrong results.
// A function sees only the globals, so it is handed those of this module's own names that it needs.
Function("MODULE_NAMES", Buffer.from(output))(MODULE_NAMES);
