// A Ribbit virtual machine in C11.
//
// As it stands, `cc -O2 rvm.c -lm && ./a.out` prints a greeting. The compiler puts another program in its place,
// and follows the annotations in these comments to leave out whatever that program does not need.
//
// @@(feature (and) (use arity-check prim-no-arity bound-primitives %unbound-variable))@@
// @@(feature bound-primitives (use known-procedures))@@
// @@(feature arity-check (use %not-a-procedure %wrong-argument-count %out-of-memory))@@
// @@(feature (and arity-check eval) (use %interrupted))@@
// @@(feature (and bignum float2scm) (use flonum))@@
// @@(feature (or float2scm scm2float) (use flonum-ribs))@@

// @@(feature flonum-ribs
// The x87 would round each result twice: to its own 64 bits of precision, and then to a double's 53.
#if defined __i386__ && defined __GNUC__ && !defined __clang__ && !defined __SSE2_MATH__
#pragma GCC target("sse2", "fpmath=sse")
#endif
// )@@

// Standard C knows neither streams that are busy nor signals that end a wait, so POSIX is used where there is one.
#if defined __unix__ || defined __APPLE__
#define HAS_POSIX
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>
#endif

#include <errno.h>
#include <math.h> // @@(feature libm)@@
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h> // @@(feature %clock)@@
// @@(location import)@@

// The machine's registers stay in the processor's only if every function that has their address is inlined.
#ifdef __GNUC__
#define INLINE static inline __attribute__((always_inline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define FALL_THROUGH __attribute__((fallthrough))
#else
#define INLINE static inline
#define RARELY(condition) (condition)
#define FALL_THROUGH
#endif

// ---- Data -----------------------------------------------------------------------------------------------
//
// A word is an integer n, as 2n + 1, or the offset in the heap of a rib: three words, of which the last is its type.
// The stack is a list, and an instruction is [operation, operand, next instruction].

typedef uint32_t word;

#define FIXNUM(n) ((word)(n) << 1 | 1)
#define FIELD(rib, index) (*(word *)(heap + (rib) + 4 * (index)))

enum { RIB_SIZE = 12, ZERO = FIXNUM(0) };
enum { PAIR = FIXNUM(0), PROCEDURE = FIXNUM(1), SYMBOL = FIXNUM(2), STRING = FIXNUM(3), VECTOR = FIXNUM(4) };
enum { SINGLETON = FIXNUM(5) };

// Ribbit's six operations, and then those that the decoder makes of them.
enum { CALL, SET, GET, CONST, IF, HALT };
enum { CALL_KNOWN = HALT + 1, RETURN, PRIMITIVE };
enum { PRIMITIVE_COUNT = 21 }; // @@(replace 21 primitive-count)@@

// A get of a slot, or a const, that leads to a call or a return has that operation plus one of these. So one
// dispatch does a few of them and the instruction that takes their values.
enum { AFTER_SLOT = 80 + PRIMITIVE_COUNT, AFTER_CONST = 2 * AFTER_SLOT, LONGEST_RUN = 6 };

// The first ribs of the heap. NOTHING is no value at all.
enum {
  NOTHING = 0,
  RETURN_INSTRUCTION = 1 * RIB_SIZE,
  HALT_INSTRUCTION = 2 * RIB_SIZE,
  BOTTOM_FRAME = 3 * RIB_SIZE,
  FALSE = 4 * RIB_SIZE,
  TRUE = 5 * RIB_SIZE,
  NIL = 6 * RIB_SIZE,
  UNBOUND = 7 * RIB_SIZE,
  FIRST_DECODED = 8 * RIB_SIZE
};

// Most of the stack is gone again before anything could see that it is a list. So its newest part stays in an
// array, the cache, and is spilled to the heap only for a closure or a collection, or when the cache is full.
//
//   cache -> values of the last frame in the heap | header | parameters, temporaries | header | parameters ... <- top
//                                                                                             ^ frame
enum { CALLERS_TOP = -4, CALLERS_FRAME, RETURN_TO, ENVIRONMENT, HEADER_SIZE = 4 };

// An instruction may push CACHE_SLACK words without asking for room.
enum { CACHE_SIZE = 2048, CACHE_SLACK = 32 };
static word cache[CACHE_SIZE + CACHE_SLACK];

typedef struct {
  word *top;   // where the next value goes
  word *frame; // `cache` itself if the current frame is in the heap
  word stack;  // the list under the cache
  word pc;
  word free;   // where the next rib goes
  word held;   // a value that an instruction needs after a collection
} Machine;

static char *heap;
static word *symbols; // from the last to the first
static size_t symbol_count;

INLINE int32_t integer(word value) { return (int32_t)value >> 1; }
INLINE bool is_rib(word value) { return !(value & 1); }
INLINE bool is_tagged(word value, word tag) { return is_rib(value) && FIELD(value, 2) == tag; }
INLINE word boolean(bool condition) { return condition ? TRUE : FALSE; }
INLINE word symbol(size_t number) { return symbols[symbol_count - 1 - number]; }

// Follows one field so many times.
INLINE word follow(word rib, int field, int32_t count) {
  for (; count > 0; count--) rib = FIELD(rib, field);
  return rib;
}

INLINE word make_rib(Machine *vm, word first, word second, word third) {
  word rib = vm->free;
  word *fields = &FIELD(rib, 0);
  fields[0] = first;
  fields[1] = second;
  fields[2] = third;
  vm->free += RIB_SIZE;
  return rib;
}

INLINE void push(Machine *vm, word value) { *vm->top++ = value; }

INLINE word pop(Machine *vm) {
  if (!RARELY(vm->top == cache)) return *--vm->top;
  word cell = vm->stack;
  vm->stack = FIELD(cell, 1);
  return FIELD(cell, 0);
}

// Where the variable in a slot of the stack is.
INLINE word *slot(Machine *vm, int32_t depth) {
  uintptr_t place = (uintptr_t)(vm->top - 1) - (uint32_t)depth * sizeof(word);
  if (!RARELY(place < (uintptr_t)vm->frame)) return (word *)place;
  int32_t cached = vm->top - vm->frame;
  if (vm->frame == cache) return &FIELD(follow(vm->stack, 1, depth - cached), 0);
  return &FIELD(follow(vm->frame[ENVIRONMENT], 1, depth - cached - 1), 0);
}

// Empties the cache into the list. A header becomes a frame, which is described under "Calls".
INLINE void spill(Machine *vm) {
  word under = vm->stack, first, *link = &first;
  for (;;) {
    while (vm->top > vm->frame) {
      *link = make_rib(vm, *--vm->top, ZERO, PAIR);
      link = &FIELD(*link, 1);
    }
    if (vm->frame == cache) break;
    *link = make_rib(vm, ZERO, vm->frame[ENVIRONMENT], vm->frame[RETURN_TO]);
    link = &FIELD(*link, 0);
    vm->top = cache + vm->frame[CALLERS_TOP];
    vm->frame = cache + vm->frame[CALLERS_FRAME];
  }
  *link = under;
  vm->stack = first;
}

// ---- Output, and stopping -------------------------------------------------------------------------------
//
// Output goes through stdio, to stay in order with what a program's own primitives print. But stdio throws its
// buffer away when a write is refused as busy or cut short by a signal. So the buffer is never left to fill up,
// and is emptied only by `send_text`, which rules out both.

enum { MOST_UNSENT = 4096 };
static char output_buffer[4 * MOST_UNSENT];
static int unsent_bytes;
static bool sends_each_line = true;

// Writes the text after whatever the stream holds. False if that fails.
static bool send_text(FILE *stream, const char *text, size_t length) {
#ifdef HAS_POSIX
  sigset_t held, usual;
  sigemptyset(&held);
  sigaddset(&held, SIGINT); // @@(feature %interrupted)@@
  sigprocmask(SIG_BLOCK, &held, &usual);
  int flags = fcntl(fileno(stream), F_GETFL);
  if (flags & O_NONBLOCK) fcntl(fileno(stream), F_SETFL, flags & ~O_NONBLOCK);
#endif
  bool is_sent = fwrite(text, 1, length, stream) == length && fflush(stream) == 0;
#ifdef HAS_POSIX
  if (flags & O_NONBLOCK) fcntl(fileno(stream), F_SETFL, flags);
  sigprocmask(SIG_SETMASK, &usual, NULL);
#endif
  return is_sent;
}

static _Noreturn void fail(const char *message) {
  char line[256];
  snprintf(line, sizeof line, "error: %s\n", message);
  send_text(stdout, "", 0);
  send_text(stderr, line, strlen(line));
  exit(1);
}

static void send_output(const char *text, size_t length) {
  unsent_bytes = 0;
  if (!send_text(stdout, text, length)) fail("cannot write the output");
}

static inline void flush_output(void) {
  if (unsent_bytes > 0) send_output("", 0);
  else fflush(stdout);
}

// Gives false if a file or standard error fails. A failure of standard output ends the program.
static inline bool write_byte(char byte, FILE *file) {
  if (file == stderr) return send_text(stderr, &byte, 1);
  if (file != stdout) return file && putc(byte, file) != EOF;
  if (++unsent_bytes == MOST_UNSENT || (byte == '\n' && sends_each_line)) send_output(&byte, 1);
  else putchar(byte);
  return true;
}

static void open_console(void) {
#ifdef HAS_POSIX
  // What is left of a line stays in the terminal, which drops it on Ctrl-C.
  if (isatty(STDIN_FILENO)) setvbuf(stdin, NULL, _IONBF, 0);
  sends_each_line = isatty(STDOUT_FILENO);
#endif
  setvbuf(stdout, output_buffer, sends_each_line ? _IOLBF : _IOFBF, sizeof output_buffer);
}

static _Noreturn void finish(int status) {
  send_output("", 0);
  if (fflush(NULL) != 0 || ferror(stdout)) fail("cannot write the output");
  exit(status);
}

static void *resize(void *block, size_t bytes) {
  block = realloc(block, bytes);
  if (!block) fail("out of memory");
  return block;
}

// ---- The collector --------------------------------------------------------------------------------------
//
//   | the decoded program | ribs that move ... free     limit | slack | reserve | room for the copies |
//
// Cheney's algorithm copies the live ribs to just after those in use, and then they all slide down. New ribs thus
// always go in the same place, which stays in the cache.

// An instruction may spill the cache and make a few ribs without asking for room.
enum { SLACK = (CACHE_SIZE + 2 * CACHE_SLACK) * RIB_SIZE, LEAST_ROOM = 256 << 10, LITTLE = 1 << 20 };

// The reserve is for reporting that memory is full, and for the user to let go of what fills it.
enum { RESERVE = 128 << 10 };

static size_t heap_size;
static word first_moving, limit;

// The most bytes for ribs. The copies take as much again.
static size_t largest_space(void) {
  size_t mebibytes = 1024;
  // @@(feature heap-limit
  mebibytes = 1024; // @@(replace 1024 heap-limit)@@
  // )@@
  return (mebibytes < 4000 ? mebibytes : 4000) << 19;
}

// @@(feature cells
// Strings and vectors are lists. A long one gets an array of its cells, which lasts until the next collection.
enum { INDEX_BITS = 9, SHORT_WALK = 8 };
static struct Index { word sequence, cells; } indexes[1 << INDEX_BITS];
static word index_salt;
// )@@

// A rib that has been copied has NOTHING in its first field, and its final place in the second.
INLINE word copy(word value, char *copies, word *end) {
  if (!is_rib(value) || value < first_moving) return value;
  if (FIELD(value, 0) != NOTHING) {
    memcpy(copies + *end, heap + value, RIB_SIZE);
    FIELD(value, 0) = NOTHING;
    FIELD(value, 1) = *end;
    *end += RIB_SIZE;
  }
  return FIELD(value, 1);
}

// Sets the limit, growing or shrinking the heap to suit. The host may have less to give than was hoped.
static void fit_heap(size_t live, size_t wanted) {
  // As much again as is live, and more while that is little, for fewer collections.
  size_t room = live + 3 * (live < LITTLE ? live : LITTLE);
  if (room < LEAST_ROOM) room = LEAST_ROOM;
  room = 0; // @@(feature debug-gc)@@
  size_t space = live + wanted + room;
  if (space > largest_space()) space = live > largest_space() ? live : largest_space();
  space += SLACK + RESERVE;
  for (; 2 * space > heap_size || 16 * space < heap_size; space -= space / 8) {
    char *resized = realloc(heap, 2 * space);
    if (resized) {
      heap = resized;
      heap_size = 2 * space;
      break;
    }
  }
  if (space < live || space < SLACK + RESERVE) fail("out of memory");
  limit = (word)(space - SLACK - RESERVE);
}

// Collects, and tries to make room for `wanted` bytes.
static Machine collect(Machine vm, size_t wanted) {
  spill(&vm);
  char *copies = heap + vm.free - first_moving;
  word end = first_moving;
  vm.stack = copy(vm.stack, copies, &end);
  vm.pc = copy(vm.pc, copies, &end);
  vm.held = copy(vm.held, copies, &end);
  for (word *field = (word *)heap, *last = &FIELD(first_moving, 0); field < last; field++) {
    if (RARELY(*field >= first_moving)) *field = copy(*field, copies, &end);
  }
  // @@(location gc-start)@@
  for (word scan = first_moving; scan < end; scan += sizeof(word)) {
    word *field = (word *)(copies + scan);
    *field = copy(*field, copies, &end);
  }
  memcpy(heap + first_moving, copies + first_moving, end - first_moving);
  vm.free = end;
  // @@(feature cells
  memset(indexes, 0, sizeof indexes);
  index_salt += 0x10001;
  // )@@
  fit_heap(end, wanted);
  // @@(location gc-end)@@
  return vm;
}

// Collects unless there is room for so many ribs. False if memory is so full that collecting would be all we did.
INLINE bool make_room(Machine *vm, size_t ribs) {
  size_t wanted = ribs * RIB_SIZE;
  if (!RARELY(vm->free + wanted > limit)) return true;
  *vm = collect(*vm, wanted);
  size_t spare = vm->free / 8;
  spare = 0; // @@(feature debug-gc)@@
  return vm->free + wanted + spare <= limit;
}

// ---- The program's bytes --------------------------------------------------------------------------------

// @@(feature (or)
#define GREETING ":;89luPlvRBPlvRKPlvCPlvS;PlvS0PlvS)PlvS)PlvS0PlvRGPlvCPlvS,PlvS/PlvS;PlvCPlvS4PlvS6PlvS9PlvS-PlvCPlvS6PlvS3PlvS3PlvS,PlvR=y"
// )@@
// @@(feature (not compression/lzss/2b)
#define RIBN GREETING // @@(replace GREETING (encode-as-bytes 92 "{" "," "}"))@@
// )@@
// @@(feature compression/lzss/2b
#define RIBN GREETING // @@(replace GREETING (encode-as-bytes 256 "{" "," "}"))@@
// )@@

enum { HALF_BASE = 46 }; // @@(replace 46 encoding/half-ribn-base)@@

// In base 92, a byte of the input that follows the program may be too large for a byte.
typedef unsigned char unit; // @@(feature (not appended-input))@@
// @@(feature appended-input
typedef unsigned char unit; // @@(replace char "short")@@
// )@@

static const unit ribn[] = RIBN;
static const unit *position = ribn, *bytes_end = ribn + sizeof ribn / sizeof(unit);

static int next_code(void) {
  int code = *position++;
  code = code < 35 ? 57 : code - 35; // @@(feature (not compression/lzss/2b))@@
  return code;
}

// Each digit but the last has HALF_BASE added to it.
static int32_t next_integer(int32_t seed) {
  int code = next_code();
  return code < HALF_BASE ? seed * HALF_BASE + code : next_integer(seed * HALF_BASE + code - HALF_BASE);
}

// @@(feature (or compression/lzss/tag compression/lzss/2b)
static void expand(void) {
  unit *plain = NULL;
  size_t size = 0, capacity = 0;
  while (position < bytes_end) {
    int byte = *position++;
    size_t distance = 0, length = 1;
    // @@(feature compression/lzss/tag
    enum { TAG = 1 }; // @@(replace 1 compression/lzss/tag-as-byte)@@
    if (byte == TAG && (distance = next_integer(0))) length = next_integer(0);
    // )@@
    // @@(feature compression/lzss/2b
    enum { FIRST_MATCH = 186 }; // @@(replace 186 compression/lzss/2b/ribn-base)@@
    enum { SIZE_BASE = 7 }; // @@(replace 7 compression/lzss/2b/size-base)@@
    if (byte >= FIRST_MATCH) {
      size_t match = (byte - FIRST_MATCH) * 256 + *position++;
      distance = match / SIZE_BASE;
      length = match % SIZE_BASE + 3;
    }
    // )@@
    if (size + length > capacity) plain = resize(plain, (capacity = 2 * (size + length)) * sizeof(unit));
    for (; length > 0; length--, size++) plain[size] = distance ? plain[size - distance] : byte;
  }
  position = plain;
  bytes_end = plain + size;
}
// )@@

// ---- Decoding -------------------------------------------------------------------------------------------

enum { FIRST_PRIMITIVE_SYMBOL = 3, ID_PRIMITIVE = 1 };
enum { KNOWN_PROCEDURES_END = 0 }; // @@(replace 0 known-procedures-end)@@

INLINE bool primitives_get_a_count(void) {
  bool counted = false;
  counted = true; // @@(feature (and arity-check (not prim-no-arity)))@@
  return counted;
}

// The table lists the symbols from the last to the first, and spells each name backwards.
static void decode_symbols(Machine *vm, size_t nameless) {
  word all = NIL;
  for (int byte = 0; byte != ';';) {
    word name = NIL, length = 0;
    while (symbol_count >= nameless && (byte = *position++) != ',' && byte != ';') {
      name = make_rib(vm, FIXNUM(byte), name, PAIR);
      length++;
    }
    name = make_rib(vm, name, FIXNUM(length), STRING);
    symbols[symbol_count++] = make_rib(vm, UNBOUND, name, SYMBOL);
    all = make_rib(vm, symbol(0), all, PAIR);
  }
  FIELD(symbol(0), 0) = make_rib(vm, ZERO, all, PROCEDURE);
  FIELD(symbol(1), 0) = FALSE;
  FIELD(symbol(2), 0) = TRUE;
  FIELD(symbol(3), 0) = NIL;
  // @@(feature bound-primitives
  for (int number = 1; number < PRIMITIVE_COUNT; number++) {
    FIELD(symbol(FIRST_PRIMITIVE_SYMBOL + number), 0) = make_rib(vm, FIXNUM(number), ZERO, PROCEDURE);
  }
  // )@@
}

// The operation for a call or a jump through the symbol with this number.
static int call_operation(int32_t number) {
  int primitive = number == 0 ? 0 : number - FIRST_PRIMITIVE_SYMBOL;
  if (primitive >= PRIMITIVE_COUNT) return number < KNOWN_PROCEDURES_END ? CALL_KNOWN : CALL;
  // @@(feature bound-primitives
  if (!primitives_get_a_count()) return PRIMITIVE + primitive;
  // )@@
  return CALL;
}

// The operation for a get of a slot or a const: `after` plus the one that ends its run, or else just `alone`.
// A run's ribs lie side by side, so that the processor need not wait for one to find the next.
static int run_operation(Machine *vm, int after, int alone) {
  word next = *slot(vm, 0);
  for (int length = 1; length < LONGEST_RUN && next == vm->free - length * RIB_SIZE; length++, next = FIELD(next, 2)) {
    int operation = integer(FIELD(next, 0));
    if (operation < AFTER_SLOT) return operation == CALL || operation > HALT ? after + operation : alone;
  }
  return alone;
}

// Each code is in one of 25 ranges. Ranges 0-19 are jump, call, set, get and const, four each: an integer or a
// symbol, which is the offset in the range or, in an odd range, goes on in the next codes.
enum { CALL_RANGES = 4, PROCEDURE_RANGES = 20, SKIP_RANGES = 22, IF_RANGE = 24 };

static int next_range(int32_t *operand) {
  // @@(replace "0, 1, 20, 2, 0, 1, 30, 2, 0, 1, 0, 2, 10, 1, 0, 2, 11, 1, 0, 2, 4, 1, 0, 0, 1" (list->host encoding/optimal/start "" ", " "")
  static const uint8_t sizes[] = {0, 1, 20, 2, 0, 1, 30, 2, 0, 1, 0, 2, 10, 1, 0, 2, 11, 1, 0, 2, 4, 1, 0, 0, 1};
  // )@@
  int offset = next_code();
  for (int index = 0;; index++) {
    int range = index;
    // @@(feature (or encoding/original encoding/skip (not encoding/optimal))
    static const uint8_t older_order[] = {2, 1, 3, 6, 5, 7, 9, 11, 12, 13, 15, 16, 17, 19, 20, 21, 22, 23, 24};
    range = older_order[index];
    // )@@
    if (offset < sizes[range]) {
      *operand = range % 2 ? next_integer(offset) : offset;
      return range;
    }
    offset -= sizes[range];
  }
}

// Instructions come last first. Each goes at the front of the chain on top of the stack.
static word decode_instructions(Machine *vm) {
  for (;;) {
    if (vm->top > cache + CACHE_SIZE) spill(vm);
    int32_t number;
    int range = next_range(&number);
    int operation = range < CALL_RANGES ? CALL : range / 4 - 1;
    word operand = FIXNUM(number);
    if (range < CALL_RANGES) push(vm, RETURN_INSTRUCTION);
    if (range == IF_RANGE) {
      operation = IF;
      operand = pop(vm);
    } else if (range >= SKIP_RANGES) {
      push(vm, follow(*slot(vm, 0), 2, number));
      continue;
    } else if (range >= PROCEDURE_RANGES) {
      word body = pop(vm);
      if (vm->top == cache && vm->stack == BOTTOM_FRAME) return body;
      operation = CONST;
      operand = make_rib(vm, make_rib(vm, operand, ZERO, body), NIL, PROCEDURE);
    } else if (range & 2) {
      operand = symbol(number);
      if (operation == CALL) operation = call_operation(number);
    } else if (operation == GET) {
      operation = run_operation(vm, AFTER_SLOT, GET);
    }
    if (operation == CONST) operation = run_operation(vm, AFTER_CONST, CONST);
    if (range < CALL_RANGES && operation == PRIMITIVE + ID_PRIMITIVE) operation = RETURN;
    push(vm, make_rib(vm, FIXNUM(operation), operand, pop(vm)));
  }
}

static Machine start(void) {
  enum { MOST_RIBS_FOR_A_CODE = 4 };
  expand(); // @@(feature (or compression/lzss/tag compression/lzss/2b))@@
  size_t nameless = next_integer(0), codes = nameless + (bytes_end - position);
  size_t ribs = codes * MOST_RIBS_FOR_A_CODE + PRIMITIVE_COUNT + 1;
  symbols = resize(NULL, codes * sizeof(word));
  heap = resize(NULL, heap_size = FIRST_DECODED + ribs * RIB_SIZE);

  Machine vm = {.top = cache, .frame = cache, .stack = BOTTOM_FRAME};
  make_rib(&vm, ZERO, ZERO, ZERO);
  make_rib(&vm, FIXNUM(RETURN), ZERO, ZERO);
  make_rib(&vm, FIXNUM(HALT), ZERO, ZERO);
  make_rib(&vm, ZERO, ZERO, HALT_INSTRUCTION);
  while (vm.free < FIRST_DECODED) make_rib(&vm, ZERO, ZERO, SINGLETON);
  decode_symbols(&vm, nameless);
  vm.pc = decode_instructions(&vm);
  first_moving = vm.free;
  fit_heap(vm.free, 0);
  return vm;
}

// ---- Input and files ------------------------------------------------------------------------------------

// @@(feature %interrupted
static volatile sig_atomic_t interrupted;

static void on_interrupt(int number);

// Ctrl-C must end a wait for input, which `signal` may well take up again.
static void catch_interrupts(void) {
#ifdef HAS_POSIX
  sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
#else
  signal(SIGINT, on_interrupt);
#endif
}

static void on_interrupt(int number) {
  (void)number;
  interrupted = true;
  catch_interrupts();
}
// )@@

// @@(feature input
// Whether a read that gave no byte may be tried again. If the stream was busy, this waits for it.
static bool may_read_again(FILE *file) {
  bool is_passing = false;
#ifdef HAS_POSIX
  is_passing = ferror(file) && (errno == EINTR || errno == EAGAIN);
  if (is_passing && errno == EAGAIN) poll(&(struct pollfd){.fd = fileno(file), .events = POLLIN}, 1, -1);
#endif
  if (is_passing) clearerr(file);
  return is_passing;
}

// Gives EOF after Ctrl-C too.
static int read_byte(FILE *file) {
  if (file == stdin && position < bytes_end) return next_code(); // @@(feature appended-input)@@
  if (file == stdin) flush_output();
  for (;;) {
    if (interrupted) return EOF; // @@(feature %interrupted)@@
    if (!file) return EOF;
    int byte = getc(file);
    if (byte != EOF || !may_read_again(file)) return byte;
  }
}
// )@@

// @@(feature files
// A file is known to the program by its index here.
enum { STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR, MOST_FILES = 1024 };
static FILE *files[MOST_FILES];

static inline FILE *file_of(word handle) {
  FILE *file = files[(word)integer(handle) % MOST_FILES];
  if (file == stderr) flush_output();
  return file;
}

static inline word close_file(word handle) {
  FILE *file = file_of(handle);
  if (integer(handle) <= STANDARD_ERROR || !file) return boolean(file);
  files[(word)integer(handle) % MOST_FILES] = NULL;
  bool failed = ferror(file);
  return boolean(fclose(file) == 0 && !failed);
}
// )@@

// @@(feature scm2str
// The string's bytes, which last until the next call. A string with a NUL in it gives "", which names no file.
static const char *scm2str(word string) {
  static char *text;
  size_t length = 0;
  text = resize(text, (size_t)integer(FIELD(string, 1)) + 1);
  for (word cell = FIELD(string, 0); cell != NIL; cell = FIELD(cell, 1)) text[length++] = integer(FIELD(cell, 0));
  text[length] = '\0';
  return strlen(text) == length ? text : "";
}
// )@@

// @@(feature open (use files scm2str)
static word open_file(word name, const char *mode) {
  int handle = STANDARD_ERROR;
  while (handle < MOST_FILES && files[handle]) handle++;
  // The file may be one that is still being written.
  flush_output();
  fflush(NULL);
  if (handle == MOST_FILES || !(files[handle] = fopen(scm2str(name), mode))) return FALSE;
  // A folder can be opened, but not read.
  if (*mode == 'r' && ungetc(getc(files[handle]), files[handle]) == EOF && ferror(files[handle])) {
    close_file(FIXNUM(handle));
    return FALSE;
  }
  return FIXNUM(handle);
}
// )@@

// @@(feature (or str2scm texts)
// This may collect.
INLINE word str2scm(Machine *vm, const char *text) {
  size_t length = strlen(text);
  if (!make_room(vm, length)) fail("out of memory");
  word codes = NIL;
  for (size_t index = length; index > 0; index--) codes = make_rib(vm, FIXNUM((uint8_t)text[index - 1]), codes, PAIR);
  return make_rib(vm, codes, FIXNUM(length), STRING);
}
// )@@

// @@(feature texts
extern char **environ; // @@(feature %environment-variables)@@

// Pushes a list of strings.
static Machine push_texts(Machine vm, char **texts) {
  size_t count = 0;
  while (texts[count]) count++;
  push(&vm, NIL);
  while (count > 0) {
    word string = str2scm(&vm, texts[--count]);
    push(&vm, make_rib(&vm, string, pop(&vm), PAIR));
  }
  return vm;
}
// )@@

// @@(feature %clock
// The pair of the days since 1970 and the millisecond of the day.
INLINE word clock_time(Machine *vm) {
  enum { DAY = 24 * 60 * 60 };
  struct timespec now;
  timespec_get(&now, TIME_UTC);
  return make_rib(vm, FIXNUM(now.tv_sec / DAY), FIXNUM(now.tv_sec % DAY * 1000 + now.tv_nsec / 1000000), PAIR);
}
// )@@

// ---- What the checked primitives share ------------------------------------------------------------------

// @@(feature fixnums (use checked)
enum { FIXNUM_LIMIT = 1 << 29 };

INLINE bool are_fixnums(word x, word y) { return x & y & 1; }
INLINE bool is_fixnum_word(word x) { return x + 2u * FIXNUM_LIMIT < 4u * FIXNUM_LIMIT; }
INLINE bool fits(int64_t n) { return n >= -FIXNUM_LIMIT && n < FIXNUM_LIMIT; }
// )@@

// @@(feature cells (use checked)
// The cell of an element of a string or a vector, or NOTHING if there is none.
INLINE word cell_of(Machine *vm, word sequence, word tag, word index) {
  if (!is_tagged(sequence, tag) || is_rib(index) || index >= FIELD(sequence, 1)) return NOTHING;
  word cell = FIELD(sequence, 0);
  struct Index *entry = &indexes[(sequence + index_salt) * 0x9E3779B1u >> (32 - INDEX_BITS)];
  if (entry->sequence == sequence) return FIELD(entry->cells, (size_t)integer(index));
  if (integer(index) > SHORT_WALK && entry->sequence == NOTHING) {
    size_t bytes = integer(FIELD(sequence, 1)) * sizeof(word);
    if (vm->free + bytes > limit) {
      limit = 0; // The next instruction collects, and then there will be room.
    } else {
      *entry = (struct Index){sequence, vm->free};
      for (word *next = &FIELD(vm->free, 0); cell != NIL; cell = FIELD(cell, 1)) *next++ = cell;
      vm->free += bytes;
      return FIELD(entry->cells, (size_t)integer(index));
    }
  }
  return follow(cell, 1, integer(index));
}
// )@@

// @@(feature store (use checked %unspecified)
INLINE void store(Machine *vm, word pair, int field, word value) {
  enum { UNSPECIFIED = 0 }; // @@(replace 0 %unspecified)@@
  FIELD(pair, field) = value;
  push(vm, FIELD(symbol(UNSPECIFIED), 0));
}
// )@@

// @@(feature flonum-ribs
// ---- Flonums --------------------------------------------------------------------------------------------
//
// A flonum is [sign and exponent, [high half of the fraction, low half, 0], FLONUM]. Every result is taken apart
// into these at once, so the C compiler has no two operations that it could fuse into one.

enum { FLONUM = FIXNUM(31), HALF_FRACTION_BITS = 26, HALF_FRACTION_MASK = (1 << HALF_FRACTION_BITS) - 1 };

typedef union { double number; uint64_t bits; } Binary64;

INLINE double scm2float(word flonum) {
  word fraction = FIELD(flonum, 1);
  uint64_t bits = FIELD(flonum, 0) >> 1;
  bits = bits << HALF_FRACTION_BITS | FIELD(fraction, 0) >> 1;
  bits = bits << HALF_FRACTION_BITS | FIELD(fraction, 1) >> 1;
  return (Binary64){.bits = bits}.number;
}

INLINE word float2scm(Machine *vm, double number) {
  uint64_t bits = (Binary64){.number = number}.bits;
  word high = FIXNUM(bits >> HALF_FRACTION_BITS & HALF_FRACTION_MASK), low = FIXNUM(bits & HALF_FRACTION_MASK);
  word fraction = make_rib(vm, high, low, PAIR);
  return make_rib(vm, FIXNUM(bits >> 2 * HALF_FRACTION_BITS), fraction, FLONUM);
}

// Whether one is a flonum, and the other a flonum or a fixnum.
INLINE bool are_inexact(word x, word y) {
  if (!RARELY(is_rib(x & y))) return false;
  return (!is_rib(x) || FIELD(x, 2) == FLONUM) && (!is_rib(y) || FIELD(y, 2) == FLONUM);
}

INLINE double inexact(word x) { return is_rib(x) ? scm2float(x) : integer(x); }

// Generic arithmetic does this case itself too. An exact zero has rules of its own, which are the library's.
#define TRY_INEXACT_ARITHMETIC(operator) \
  if (are_inexact(x, y) && x != ZERO && y != ZERO) { push(vm, float2scm(vm, inexact(x) operator inexact(y))); break; }
#define TRY_INEXACT_COMPARISON(operator) \
  if (are_inexact(x, y)) { answer(vm, inexact(x) operator inexact(y)); continue; }
// )@@

// ---- Calls ----------------------------------------------------------------------------------------------
//
//   stack -> temporaries | parameters, the first on top | frame | procedure | captured stack
//
// A frame is [the caller's stack, the procedure, the instruction to return to]. Only it has a third field.

INLINE word current_frame(word cell) {
  while (FIELD(cell, 2) == PAIR) cell = FIELD(cell, 1);
  return cell;
}

// A jump is followed by RETURN_INSTRUCTION, or by ZERO if `eval` made it.
INLINE bool is_jump(word instruction) { return FIELD(instruction, 2) <= RETURN_INSTRUCTION; }

INLINE word environment_of(word procedure) {
  return FIELD(procedure, 1); // @@(feature flat-closure)@@
  return procedure;
}

// Leaves the current frame, and goes to the instruction that it returns to.
INLINE void leave(Machine *vm) {
  if (RARELY(vm->frame == cache)) {
    word frame = current_frame(vm->stack);
    vm->top = cache;
    vm->stack = FIELD(frame, 0);
    vm->pc = FIELD(frame, 2);
  } else {
    vm->pc = vm->frame[RETURN_TO];
    vm->top = cache + vm->frame[CALLERS_TOP];
    vm->frame = cache + vm->frame[CALLERS_FRAME];
  }
}

// Moves a few arguments into a new frame in the cache. A jump takes the place of the current frame.
INLINE void enter(Machine *vm, word code, word environment, int32_t count) {
  word *frame = vm->top + HEADER_SIZE;
  for (word *parameter = frame; parameter < frame + count; parameter++) *parameter = pop(vm);
  if (is_jump(vm->pc) && vm->frame != cache) {
    for (int32_t index = 0; index < count; index++) vm->frame[index] = frame[index];
  } else {
    if (is_jump(vm->pc)) leave(vm);
    else vm->pc = FIELD(vm->pc, 2);
    frame[CALLERS_TOP] = vm->top - cache;
    frame[CALLERS_FRAME] = vm->frame - cache;
    frame[RETURN_TO] = vm->pc;
    vm->frame = frame;
  }
  vm->frame[ENVIRONMENT] = environment;
  vm->top = vm->frame + count;
  vm->pc = FIELD(code, 2);
}

// The same for any number of arguments, in the heap.
static Machine enter_with_many(Machine vm, word procedure, int32_t count) {
  word frame = make_rib(&vm, ZERO, environment_of(procedure), ZERO), parameters = frame;
  while (count-- > 0) parameters = make_rib(&vm, pop(&vm), parameters, PAIR);
  if (is_jump(vm.pc)) leave(&vm);
  else vm.pc = FIELD(vm.pc, 2);
  spill(&vm);
  FIELD(frame, 0) = vm.stack;
  FIELD(frame, 2) = vm.pc;
  vm.stack = parameters;
  vm.pc = FIELD(FIELD(procedure, 0), 2);
  return vm;
}

// @@(feature rest-param
// Replaces the arguments after the required ones by a list of them.
INLINE void gather_rest(Machine *vm, int32_t extra) {
  word rest = NIL;
  while (extra-- > 0) rest = make_rib(vm, pop(vm), rest, PAIR);
  push(vm, rest);
}
// )@@

// @@(feature (or %out-of-memory %interrupted)
// Drops all that the program was doing.
static Machine abandon(Machine vm) {
  vm = (Machine){.top = cache, .frame = cache, .stack = BOTTOM_FRAME, .pc = RETURN_INSTRUCTION, .free = vm.free};
  vm = collect(vm, 0);
  limit += RESERVE;
  if (vm.free + SLACK > limit) fail("out of memory");
  return vm;
}
// )@@

// @@(location decl)@@

// ---- The interpreter ------------------------------------------------------------------------------------

// A call with this many arguments fits in the slack of the cache and of the heap.
enum { NO_ARGUMENTS = 0, FEW_ARGUMENTS = 8 };

INLINE void push_run(Machine *vm, int operation) {
  do {
    word operand = FIELD(vm->pc, 1);
    push(vm, operation >= AFTER_CONST ? operand : *slot(vm, operand >> 1));
    vm->pc -= RIB_SIZE;
    operation = integer(FIELD(vm->pc, 0));
  } while (operation >= AFTER_SLOT);
}

// The cases for an operation that may end a run.
#define OPERATION(number) \
  case AFTER_SLOT + (number): \
  case AFTER_CONST + (number): \
    push_run(vm, operation); \
    operation = (number); \
    operand = FIELD(vm->pc, 1); \
    FALL_THROUGH; \
  case (number)

// A primitive pops its arguments into x, y and z, and pushes its result.
#define POP1() (x = pop(vm))
#define POP2() (y = pop(vm), x = pop(vm))
#define POP3() (z = pop(vm), y = pop(vm), x = pop(vm))

// Ends a predicate, and does the `if` that most likely follows it.
INLINE void answer(Machine *vm, bool condition) {
  word next = vm->pc = FIELD(vm->pc, 2);
  if (FIELD(next, 0) != FIXNUM(IF)) {
    push(vm, boolean(condition));
  } else if (RARELY(condition)) { // Not rare at all, but a branch is predicted where a conditional move would wait.
    vm->pc = FIELD(next, 1);
  } else {
    vm->pc = FIELD(next, 2);
  }
}

// A checked primitive does only the common case, and leaves any other to the library.
#define CHECK(condition) if (RARELY(!(condition))) goto slow_path

// Faults and slow paths are procedures of the library, which are found by their symbols' numbers.
#define CALL_LIBRARY(number, arguments) do { x = FIELD(symbol(number), 0); count = (arguments); goto apply; } while (0)

int main(int argument_count, char **arguments) {
  Machine machine = start(), *const vm = &machine;
  word x = ZERO, y = ZERO, z = ZERO;
  word cell; // @@(feature cells)@@
  int32_t count = 0;
  (void)argument_count, (void)arguments, (void)z;
  // @@(feature files
  files[STANDARD_INPUT] = stdin;
  files[STANDARD_OUTPUT] = stdout;
  files[STANDARD_ERROR] = stderr;
  // )@@
  open_console();
  catch_interrupts(); // @@(feature %interrupted)@@
  // @@(location start)@@

  for (;;) {
    if (RARELY(vm->free > limit)) goto collect;
    if (RARELY(vm->top > cache + CACHE_SIZE)) goto spill;
    word operand = FIELD(vm->pc, 1);
    int operation = integer(FIELD(vm->pc, 0));
  dispatch:
    switch (operation) {
    OPERATION(CALL):
      x = is_rib(operand) ? FIELD(operand, 0) : *slot(vm, integer(operand));
      if (!is_tagged(x, PROCEDURE)) {
        if (x == UNBOUND && is_rib(operand)) goto unbound; // @@(feature %unbound-variable)@@
        goto not_a_procedure;
      }
      if (!is_rib(FIELD(x, 0))) {
        if (primitives_get_a_count()) pop(vm);
        if (FIELD(vm->pc, 2) == ZERO) FIELD(vm->pc, 2) = RETURN_INSTRUCTION;
        operation = PRIMITIVE + integer(FIELD(x, 0));
        goto dispatch;
      }
      count = integer(FIELD(FIELD(x, 0), 0)) / 2; // @@(feature (not arity-check))@@
      count = integer(pop(vm)); // @@(feature arity-check)@@
      goto apply;
    // @@(feature known-procedures
    OPERATION(CALL_KNOWN):
      if (RARELY(interrupted)) goto apply; // @@(feature %interrupted)@@
      // The procedure never changes and has no environment, so the first call leaves its code as the operand.
      if (RARELY(FIELD(operand, 2) == SYMBOL)) {
        x = FIELD(operand, 0);
        count = integer(FIELD(FIELD(x, 0), 0)) / 2;
        if (count <= FEW_ARGUMENTS) FIELD(vm->pc, 1) = FIELD(x, 0);
        goto apply;
      }
      enter(vm, operand, NIL, integer(FIELD(operand, 0)) >> 1);
      continue;
    // )@@
    OPERATION(RETURN):
      x = pop(vm);
      leave(vm);
      push(vm, x);
      continue;
    case SET:
      *(is_rib(operand) ? &FIELD(operand, 0) : slot(vm, integer(operand))) = *slot(vm, 0);
      pop(vm);
      break;
    case GET:
      x = is_rib(operand) ? FIELD(operand, 0) : *slot(vm, integer(operand));
      if (RARELY(x == UNBOUND) && is_rib(operand)) goto unbound; // @@(feature %unbound-variable)@@
      push(vm, x);
      break;
    case CONST:
      push(vm, operand);
      break;
    case IF:
      if (pop(vm) == FALSE) break;
      vm->pc = operand;
      continue;
    case HALT:
      finish(0);

    // @@(primitives (gen "    OPERATION(PRIMITIVE + " index "): {\n" body "    } break;")
    OPERATION(PRIMITIVE + 0): // @@(primitive (##rib a b c)
      POP3();
      push(vm, make_rib(vm, x, y, z));
      break; // )@@
    OPERATION(PRIMITIVE + 1): // @@(primitive (##id x)
      push(vm, POP1());
      break; // )@@
    OPERATION(PRIMITIVE + 2): // @@(primitive (##arg1 x y)
      POP1();
      break; // )@@
    OPERATION(PRIMITIVE + 3): // @@(primitive (##arg2 x y)
      POP2();
      push(vm, y);
      break; // )@@
    OPERATION(PRIMITIVE + 4): // @@(primitive (##close procedure)
      POP1();
      spill(vm);
      push(vm, make_rib(vm, FIELD(x, 0), vm->stack, PROCEDURE));
      break; // )@@
    OPERATION(PRIMITIVE + 5): // @@(primitive (##rib? x)
      answer(vm, is_rib(POP1()));
      continue; // )@@
    OPERATION(PRIMITIVE + 6): // @@(primitive (##field0 x)
      POP1();
      push(vm, FIELD(x, 0));
      break; // )@@
    OPERATION(PRIMITIVE + 7): // @@(primitive (##field1 x)
      POP1();
      push(vm, FIELD(x, 1));
      break; // )@@
    OPERATION(PRIMITIVE + 8): // @@(primitive (##field2 x)
      POP1();
      push(vm, FIELD(x, 2));
      break; // )@@
    OPERATION(PRIMITIVE + 9): // @@(primitive (##field0-set! x y)
      POP2();
      push(vm, FIELD(x, 0) = y);
      break; // )@@
    OPERATION(PRIMITIVE + 10): // @@(primitive (##field1-set! x y)
      POP2();
      push(vm, FIELD(x, 1) = y);
      break; // )@@
    OPERATION(PRIMITIVE + 11): // @@(primitive (##field2-set! x y)
      POP2();
      push(vm, FIELD(x, 2) = y);
      break; // )@@
    OPERATION(PRIMITIVE + 12): // @@(primitive (##eqv? x y)
      POP2();
      answer(vm, x == y);
      continue; // )@@
    OPERATION(PRIMITIVE + 13): // @@(primitive (##< x y)
      POP2();
      answer(vm, (int32_t)x < (int32_t)y);
      continue; // )@@
    OPERATION(PRIMITIVE + 14): // @@(primitive (##+ x y)
      POP2();
      push(vm, x + y - 1);
      break; // )@@
    OPERATION(PRIMITIVE + 15): // @@(primitive (##- x y)
      POP2();
      push(vm, x - y + 1);
      break; // )@@
    OPERATION(PRIMITIVE + 16): // @@(primitive (##* x y)
      POP2();
      push(vm, FIXNUM((word)integer(x) * (word)integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 17): // @@(primitive (##quotient x y)
      POP2();
      if (integer(y) == 0) fail("division by zero");
      push(vm, FIXNUM(integer(x) / integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 18): // @@(primitive (##getchar) (use input)
      count = read_byte(stdin);
      if (interrupted) goto apply; // @@(feature %interrupted)@@
      push(vm, FIXNUM(count == EOF ? -1 : count));
      break; // )@@
    OPERATION(PRIMITIVE + 19): // @@(primitive (##putchar code)
      POP1();
      write_byte(integer(x), stdout);
      push(vm, x);
      break; // )@@
    OPERATION(PRIMITIVE + 20): // @@(primitive (##exit status)
      finish(integer(POP1())); // )@@

    OPERATION(PRIMITIVE + 21): // @@(primitive (##apply procedure list)
      count = 0;
      for (y = *slot(vm, 0); y != NIL; y = FIELD(y, 1)) count++;
      if (!make_room(vm, count)) goto out_of_memory;
      POP2();
      if (count > FEW_ARGUMENTS) spill(vm);
      for (; y != NIL; y = FIELD(y, 1)) {
        if (count > FEW_ARGUMENTS) vm->stack = make_rib(vm, FIELD(y, 0), vm->stack, PAIR);
        else push(vm, FIELD(y, 0));
      }
      if (!is_tagged(x, PROCEDURE)) goto not_a_procedure;
      if (is_rib(FIELD(x, 0))) goto apply;
      operation = PRIMITIVE + integer(FIELD(x, 0));
      goto dispatch; // )@@

    OPERATION(PRIMITIVE + 22): // @@(primitive (##stdin-fd) (use files)
      push(vm, FIXNUM(STANDARD_INPUT));
      break; // )@@
    OPERATION(PRIMITIVE + 23): // @@(primitive (##stdout-fd) (use files)
      push(vm, FIXNUM(STANDARD_OUTPUT));
      break; // )@@
    OPERATION(PRIMITIVE + 24): // @@(primitive (##stderr-fd) (use files)
      push(vm, FIXNUM(STANDARD_ERROR));
      break; // )@@
    OPERATION(PRIMITIVE + 25): // @@(primitive (##get-fd-input-file name) (use open)
      push(vm, open_file(POP1(), "rb"));
      break; // )@@
    OPERATION(PRIMITIVE + 26): // @@(primitive (##get-fd-output-file name) (use open)
      push(vm, open_file(POP1(), "wb"));
      break; // )@@
    OPERATION(PRIMITIVE + 27): // @@(primitive (##read-char-fd file) (use files input)
      count = read_byte(file_of(POP1()));
      if (interrupted) goto apply; // @@(feature %interrupted)@@
      push(vm, count == EOF ? NIL : FIXNUM(count));
      break; // )@@
    OPERATION(PRIMITIVE + 28): // @@(primitive (##write-char-fd code file) (use files)
      POP2();
      push(vm, boolean(write_byte(integer(x), file_of(y))));
      break; // )@@
    OPERATION(PRIMITIVE + 29): // @@(primitive (##close-input-fd file) (use files)
      push(vm, close_file(POP1()));
      break; // )@@
    OPERATION(PRIMITIVE + 30): // @@(primitive (##close-output-fd file) (use files)
      push(vm, close_file(POP1()));
      break; // )@@
    OPERATION(PRIMITIVE + 31): // @@(primitive (%flush-fd file) (use files)
      POP1();
      flush_output();
      push(vm, boolean(file_of(x) && fflush(file_of(x)) == 0));
      break; // )@@
    OPERATION(PRIMITIVE + 32): // @@(primitive (%delete-file name) (use scm2str)
      push(vm, boolean(remove(scm2str(POP1())) == 0));
      break; // )@@
    OPERATION(PRIMITIVE + 33): // @@(primitive (%clock)
      push(vm, clock_time(vm));
      break; // )@@
    OPERATION(PRIMITIVE + 34): // @@(primitive (%command-line) (use texts)
      machine = push_texts(machine, arguments);
      break; // )@@
    OPERATION(PRIMITIVE + 35): // @@(primitive (%environment-variables) (use texts)
      machine = push_texts(machine, environ);
      break; // )@@

    OPERATION(PRIMITIVE + 36): // @@(primitive (%cons x y)
      POP2();
      push(vm, make_rib(vm, x, y, PAIR));
      break; // )@@
    OPERATION(PRIMITIVE + 37): // @@(primitive (%null? x)
      answer(vm, POP1() == NIL);
      continue; // )@@
    OPERATION(PRIMITIVE + 38): // @@(primitive (%not x)
      answer(vm, POP1() == FALSE);
      continue; // )@@
    OPERATION(PRIMITIVE + 39): // @@(primitive (%fixnum? x)
      answer(vm, !is_rib(POP1()));
      continue; // )@@
    OPERATION(PRIMITIVE + 40): // @@(primitive (%pair? x)
      answer(vm, is_tagged(POP1(), PAIR));
      continue; // )@@
    OPERATION(PRIMITIVE + 41): // @@(primitive (%tagged? x tag)
      POP2();
      answer(vm, is_tagged(x, y));
      continue; // )@@

    OPERATION(PRIMITIVE + 42): // @@(primitive (%car x) (use checked %car/slow)
      CHECK(is_tagged(POP1(), PAIR));
      push(vm, FIELD(x, 0));
      break; // )@@
    OPERATION(PRIMITIVE + 43): // @@(primitive (%cdr x) (use checked %cdr/slow)
      CHECK(is_tagged(POP1(), PAIR));
      push(vm, FIELD(x, 1));
      break; // )@@
    OPERATION(PRIMITIVE + 44): // @@(primitive (%set-car! x y) (use store %set-car!/slow)
      POP2();
      CHECK(is_tagged(x, PAIR));
      store(vm, x, 0, y);
      break; // )@@
    OPERATION(PRIMITIVE + 45): // @@(primitive (%set-cdr! x y) (use store %set-cdr!/slow)
      POP2();
      CHECK(is_tagged(x, PAIR));
      store(vm, x, 1, y);
      break; // )@@
    OPERATION(PRIMITIVE + 46): // @@(primitive (%+ x y) (use fixnums %+/slow)
      POP2();
      TRY_INEXACT_ARITHMETIC(+); // @@(feature flonum-ribs)@@
      CHECK(are_fixnums(x, y) && is_fixnum_word(x + y - 1));
      push(vm, x + y - 1);
      break; // )@@
    OPERATION(PRIMITIVE + 47): // @@(primitive (%- x y) (use fixnums %-/slow)
      POP2();
      TRY_INEXACT_ARITHMETIC(-); // @@(feature flonum-ribs)@@
      CHECK(are_fixnums(x, y) && is_fixnum_word(x - y + 1));
      push(vm, x - y + 1);
      break; // )@@
    OPERATION(PRIMITIVE + 48): // @@(primitive (%* x y) (use fixnums %*/slow)
      POP2();
      TRY_INEXACT_ARITHMETIC(*); // @@(feature flonum-ribs)@@
      CHECK(are_fixnums(x, y) && fits((int64_t)integer(x) * integer(y)));
      push(vm, FIXNUM(integer(x) * integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 49): // @@(primitive (%quotient x y) (use fixnums %quotient/slow)
      POP2();
      CHECK(are_fixnums(x, y) && y != ZERO && fits(integer(x) / integer(y)));
      push(vm, FIXNUM(integer(x) / integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 50): // @@(primitive (%remainder x y) (use fixnums %remainder/slow)
      POP2();
      CHECK(are_fixnums(x, y) && y != ZERO);
      push(vm, FIXNUM(integer(x) % integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 51): // @@(primitive (%= x y) (use fixnums %=/slow)
      POP2();
      TRY_INEXACT_COMPARISON(==); // @@(feature flonum-ribs)@@
      CHECK(are_fixnums(x, y));
      answer(vm, x == y);
      continue; // )@@
    OPERATION(PRIMITIVE + 52): // @@(primitive (%< x y) (use fixnums %</slow)
      POP2();
      TRY_INEXACT_COMPARISON(<); // @@(feature flonum-ribs)@@
      CHECK(are_fixnums(x, y));
      answer(vm, (int32_t)x < (int32_t)y);
      continue; // )@@
    OPERATION(PRIMITIVE + 53): // @@(primitive (%> x y) (use fixnums %>/slow)
      POP2();
      TRY_INEXACT_COMPARISON(>); // @@(feature flonum-ribs)@@
      CHECK(are_fixnums(x, y));
      answer(vm, (int32_t)x > (int32_t)y);
      continue; // )@@
    OPERATION(PRIMITIVE + 54): // @@(primitive (%<= x y) (use fixnums %<=/slow)
      POP2();
      TRY_INEXACT_COMPARISON(<=); // @@(feature flonum-ribs)@@
      CHECK(are_fixnums(x, y));
      answer(vm, (int32_t)x <= (int32_t)y);
      continue; // )@@
    OPERATION(PRIMITIVE + 55): // @@(primitive (%>= x y) (use fixnums %>=/slow)
      POP2();
      TRY_INEXACT_COMPARISON(>=); // @@(feature flonum-ribs)@@
      CHECK(are_fixnums(x, y));
      answer(vm, (int32_t)x >= (int32_t)y);
      continue; // )@@
    OPERATION(PRIMITIVE + 56): // @@(primitive (%vector-ref vector index) (use cells %vector-ref/slow)
      POP2();
      CHECK(cell = cell_of(vm, x, VECTOR, y));
      push(vm, FIELD(cell, 0));
      break; // )@@
    OPERATION(PRIMITIVE + 57): // @@(primitive (%string-code string index) (use cells %string-code/slow)
      POP2();
      CHECK(cell = cell_of(vm, x, STRING, y));
      push(vm, FIELD(cell, 0));
      break; // )@@
    OPERATION(PRIMITIVE + 58): // @@(primitive (%vector-set! vector index value) (use cells store %vector-set!/slow)
      POP3();
      CHECK(cell = cell_of(vm, x, VECTOR, y));
      store(vm, cell, 0, z);
      break; // )@@
    OPERATION(PRIMITIVE + 59): // @@(primitive (%string-code-set! string index value) (use cells store %string-code-set!/slow)
      POP3();
      CHECK(cell = cell_of(vm, x, STRING, y));
      store(vm, cell, 0, z);
      break; // )@@
    OPERATION(PRIMITIVE + 60): // @@(primitive (%file-exists? name) (use scm2str)
      {
        FILE *file = fopen(scm2str(POP1()), "rb");
        push(vm, boolean(file && fclose(file) == 0));
      }
      break; // )@@

    OPERATION(PRIMITIVE + 61): // @@(primitive (%fl+ x y) (use flonum-ribs)
      POP2();
      push(vm, float2scm(vm, scm2float(x) + scm2float(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 62): // @@(primitive (%fl- x y) (use flonum-ribs)
      POP2();
      push(vm, float2scm(vm, scm2float(x) - scm2float(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 63): // @@(primitive (%fl* x y) (use flonum-ribs)
      POP2();
      push(vm, float2scm(vm, scm2float(x) * scm2float(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 64): // @@(primitive (%fl/ x y) (use flonum-ribs)
      POP2();
      push(vm, float2scm(vm, scm2float(x) / scm2float(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 65): // @@(primitive (%fl< x y) (use flonum-ribs)
      POP2();
      answer(vm, scm2float(x) < scm2float(y));
      continue; // )@@
    OPERATION(PRIMITIVE + 66): // @@(primitive (%fl= x y) (use flonum-ribs)
      POP2();
      answer(vm, scm2float(x) == scm2float(y));
      continue; // )@@
    OPERATION(PRIMITIVE + 67): // @@(primitive (%fixnum->flonum n) (use flonum-ribs)
      push(vm, float2scm(vm, integer(POP1())));
      break; // )@@
    OPERATION(PRIMITIVE + 68): // @@(primitive (%flonum->fixnum x) (use flonum-ribs)
      push(vm, FIXNUM((int32_t)scm2float(POP1())));
      break; // )@@
    OPERATION(PRIMITIVE + 69): // @@(primitive (%fltruncate x) (use flonum-ribs libm)
      push(vm, float2scm(vm, trunc(scm2float(POP1()))));
      break; // )@@
    OPERATION(PRIMITIVE + 70): // @@(primitive (%flsqrt x) (use flonum-ribs libm)
      push(vm, float2scm(vm, sqrt(scm2float(POP1()))));
      break; // )@@
    OPERATION(PRIMITIVE + 71): // @@(primitive (%flexp x) (use flonum-ribs libm)
      push(vm, float2scm(vm, exp(scm2float(POP1()))));
      break; // )@@
    OPERATION(PRIMITIVE + 72): // @@(primitive (%fllog x) (use flonum-ribs libm)
      push(vm, float2scm(vm, log(scm2float(POP1()))));
      break; // )@@
    OPERATION(PRIMITIVE + 73): // @@(primitive (%flsin x) (use flonum-ribs libm)
      push(vm, float2scm(vm, sin(scm2float(POP1()))));
      break; // )@@
    OPERATION(PRIMITIVE + 74): // @@(primitive (%flcos x) (use flonum-ribs libm)
      push(vm, float2scm(vm, cos(scm2float(POP1()))));
      break; // )@@
    OPERATION(PRIMITIVE + 75): // @@(primitive (%fltan x) (use flonum-ribs libm)
      push(vm, float2scm(vm, tan(scm2float(POP1()))));
      break; // )@@
    OPERATION(PRIMITIVE + 76): // @@(primitive (%flasin x) (use flonum-ribs libm)
      push(vm, float2scm(vm, asin(scm2float(POP1()))));
      break; // )@@
    OPERATION(PRIMITIVE + 77): // @@(primitive (%flacos x) (use flonum-ribs libm)
      push(vm, float2scm(vm, acos(scm2float(POP1()))));
      break; // )@@
    OPERATION(PRIMITIVE + 78): // @@(primitive (%flatan2 y x) (use flonum-ribs libm)
      POP2();
      push(vm, float2scm(vm, atan2(scm2float(x), scm2float(y))));
      break; // )@@
    OPERATION(PRIMITIVE + 79): // @@(primitive (%flexpt x y) (use flonum-ribs libm)
      POP2();
      push(vm, float2scm(vm, pow(scm2float(x), scm2float(y))));
      break; // )@@
    // )@@
    default:
      fail("bad instruction");
    }
    vm->pc = FIELD(vm->pc, 2);
    continue;

  // Calls the procedure x, which is no primitive, with `count` arguments.
  apply:
    // @@(feature %interrupted
    if (RARELY(interrupted)) {
      interrupted = false;
      machine = abandon(machine);
      CALL_LIBRARY(0, NO_ARGUMENTS); // @@(replace 0 %interrupted)@@
    }
    // )@@
    if (RARELY(count > FEW_ARGUMENTS)) {
      vm->held = x;
      if (!make_room(vm, count)) goto out_of_memory;
      x = vm->held;
      vm->held = NOTHING;
    }
    y = integer(FIELD(FIELD(x, 0), 0));
    int32_t required = y / 2;
    if (RARELY(y & 1 ? count < required : count != required)) goto wrong_argument_count;
    // @@(feature rest-param
    if (y & 1) {
      gather_rest(vm, count - required);
      count = required + 1;
    }
    // )@@
    if (RARELY(count > FEW_ARGUMENTS)) machine = enter_with_many(machine, x, count);
    else enter(vm, FIELD(x, 0), environment_of(x), count);
    continue;

  // @@(feature checked
  slow_path: {
    static const int slow_paths[] = {0}; // @@(replace "{0}" (list->host slow-paths "{" ", " "}"))@@
    word procedure = FIELD(symbol(slow_paths[operation - PRIMITIVE]), 0);
    count = integer(FIELD(FIELD(procedure, 0), 0)) / 2;
    push(vm, x);
    if (count > 1) push(vm, y);
    if (count > 2) push(vm, z);
    x = procedure;
    goto apply;
  }
  // )@@

  // @@(feature %unbound-variable
  unbound:
    push(vm, operand);
    CALL_LIBRARY(0, 1); // @@(replace 0 %unbound-variable)@@
  // )@@

  not_a_procedure:
    // @@(feature %not-a-procedure
    push(vm, x);
    CALL_LIBRARY(0, 1); // @@(replace 0 %not-a-procedure)@@
    // )@@
    fail("not a procedure"); // @@(feature (not %not-a-procedure))@@

  wrong_argument_count:
    // @@(feature %wrong-argument-count
    push(vm, x);
    push(vm, FIXNUM(count));
    CALL_LIBRARY(0, 2); // @@(replace 0 %wrong-argument-count)@@
    // )@@
    fail("wrong number of arguments"); // @@(feature (not %wrong-argument-count))@@

  spill:
    spill(vm);
    continue;

  collect:
    if (make_room(vm, 0)) continue;

  out_of_memory:
    // @@(feature %out-of-memory
    machine = abandon(machine);
    CALL_LIBRARY(0, NO_ARGUMENTS); // @@(replace 0 %out-of-memory)@@
    // )@@
    fail("out of memory"); // @@(feature (not %out-of-memory))@@
  }
}
