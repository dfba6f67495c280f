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
// @@(feature (and bignum native-bignums fixnums) (use limbs))@@
// @@(feature (or arrays limbs %identity-hash) (use blocks))@@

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
enum { AFTER_SLOT = 99 + PRIMITIVE_COUNT, AFTER_CONST = 2 * AFTER_SLOT, LONGEST_RUN = 6 };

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

// @@(feature blocks
// ---- Arrays ---------------------------------------------------------------------------------------------
//
// An array holds the elements of a string or a vector, or the limbs of a bignum. It is a rib that owns a block.
// The blocks lie side by side, away from the ribs, so that a collection need not copy them.
//
//   [offset + 1, 0, BYTE_ARRAY or VALUE_ARRAY]
//      |
//   | owner, size, elements ... | owner, size, elements ... | blocks_end     blocks_limit | reserve |

// No value has either of these words, so no other rib can pass for an array.
enum { BYTE_ARRAY = 4, VALUE_ARRAY = 8 };

typedef struct { word owner; uint32_t size; } Block;

static char *blocks;
static size_t blocks_end, blocks_limit;

INLINE bool is_array(word value) { return is_tagged(value, BYTE_ARRAY) || is_tagged(value, VALUE_ARRAY); }
INLINE Block *block_at(word place) { return (Block *)(blocks + (place - 1)); }
INLINE Block *block_of(word array) { return block_at(FIELD(array, 0)); }
INLINE void *array_data(word array) { return block_of(array) + 1; }
INLINE size_t element_size(word kind) { return kind == BYTE_ARRAY ? 1 : sizeof(word); }

// A block starts at a multiple of eight bytes.
INLINE size_t block_size(size_t bytes) { return sizeof(Block) + (bytes + 7) / 8 * 8; }

// There must be room for the block. The elements are whatever was there.
INLINE word make_array(Machine *vm, word kind, size_t bytes) {
  word array = make_rib(vm, (word)blocks_end + 1, ZERO, kind);
  *block_of(array) = (Block){array, (uint32_t)bytes};
  blocks_end += block_size(bytes);
  return array;
}

INLINE word array_element(word array, size_t index) {
  if (FIELD(array, 2) == BYTE_ARRAY) return FIXNUM(((uint8_t *)array_data(array))[index]);
  return ((word *)array_data(array))[index];
}

INLINE void set_array_element(word array, size_t index, word value) {
  if (FIELD(array, 2) == BYTE_ARRAY) ((uint8_t *)array_data(array))[index] = (uint8_t)integer(value);
  else ((word *)array_data(array))[index] = value;
}

// The address for a pair (array . index).
INLINE void *element_address(word place) {
  word array = FIELD(place, 0);
  return (char *)array_data(array) + integer(FIELD(place, 1)) * element_size(FIELD(array, 2));
}

static inline void fill_elements(void *start, word kind, size_t count, word value) {
  if (kind == BYTE_ARRAY) memset(start, integer(value), count);
  else for (word *next = start; count > 0; count--) *next++ = value;
}

// The first index at which two arrays differ, or else `count`.
static inline size_t first_mismatch(word a, word b, size_t count) {
  enum { STRIDE = 16 };
  const char *first = array_data(a), *second = array_data(b);
  size_t size = element_size(FIELD(a, 2)), same = 0;
  while (same + STRIDE <= count * size && memcmp(first + same, second + same, STRIDE) == 0) same += STRIDE;
  while (same < count * size && first[same] == second[same]) same++;
  return same / size;
}

// 2^32 over the golden ratio. Its multiples are spread as evenly as any can be.
#define HASH_FACTOR 0x9E3779B1u
enum { HASH_MASK = (1 << 29) - 1 };

static inline word hash_elements(word array, size_t count) {
  uint32_t hash = (uint32_t)count;
  for (size_t index = 0; index < count; index++) {
    hash = (hash ^ array_element(array, index)) * HASH_FACTOR;
    hash ^= hash >> 15;
  }
  return FIXNUM(hash & HASH_MASK);
}

// )@@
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

// @@(feature blocks
static size_t blocks_capacity, blocks_wanted;

// The last collection's work on the blocks, as the bytes of ribs that would have taken as long. The room that
// is left for the program grows with it, so that collecting never takes more than its share of the time.
static size_t block_work;
enum { RESTING_SPEEDUP = 32, SLIDING_SPEEDUP = 4, SCANNING_SPEEDUP = 6 };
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

// @@(feature arrays
// An array of values is scanned only when no rib is left to scan, so that what is both in a list and in a hash table
// keeps the list's order in memory. Until then the copied arrays wait in a chain, through their second fields.
static word waiting_arrays = ZERO;

// Goes on until there are more ribs to scan, and gives their end.
static word scan_waiting_arrays(char *copies, word scanned) {
  word end = scanned;
  while (waiting_arrays != ZERO && end == scanned) {
    word *array = (word *)(copies + waiting_arrays);
    Block *block = block_at(array[0]);
    waiting_arrays = array[1];
    array[1] = ZERO;
    for (word *value = (word *)(block + 1), *last = value + block->size / sizeof(word); value < last; value++) {
      if (is_rib(*value) && *value >= first_moving) *value = copy(*value, copies, &end);
    }
    block_work += block->size / SCANNING_SPEEDUP;
  }
  return end;
}

// )@@
// @@(feature blocks
// Once all live ribs are copied: a rib's final place, or NOTHING if it is dead.
INLINE word survivor(word rib) {
  return rib < first_moving ? rib : FIELD(rib, 0) == NOTHING ? FIELD(rib, 1) : NOTHING;
}

// Drops the blocks whose owners are dead, and slides the others down. Old ones thus come to rest.
static void compact_blocks(char *copies) {
  size_t end = 0;
  for (size_t offset = 0, size; offset < blocks_end; offset += size) {
    Block *block = (Block *)(blocks + offset);
    size = block_size(block->size);
    if ((block->owner = survivor(block->owner)) == NOTHING) continue;
    *(word *)(copies + block->owner) = (word)end + 1;
    if (end < offset) memmove(blocks + end, block, size);
    block_work += end < offset ? size / SLIDING_SPEEDUP : size / RESTING_SPEEDUP;
    end += size;
  }
  blocks_end = end;
}

// Sets the limit of the blocks, given the bytes that the ribs need. Gives the most that the ribs may then have.
static size_t fit_blocks(size_t needed, size_t room) {
  size_t most = 2 * largest_space();
  size_t unused = needed + blocks_end / 2 < most / 2 ? most - 2 * needed - blocks_end : 0;
  size_t granted = blocks_wanted + block_work / 2 <= unused ? blocks_wanted : 0;

  // Near the heap's limit, the blocks get a larger share of what is left if it is they that ran out.
  size_t share = (unused - granted) / (blocks_wanted > 0 ? 2 : 8);
  blocks_limit = blocks_end + granted + (room < share ? room : share);
  size_t capacity = blocks_limit + RESERVE;
  if (capacity > blocks_capacity || capacity < blocks_capacity / 8) {
    char *resized = realloc(blocks, capacity);
    if (resized) blocks = resized, blocks_capacity = capacity;
    if (blocks_capacity < blocks_end + RESERVE) fail("out of memory");
    if (blocks_capacity < capacity) blocks_limit = blocks_capacity - RESERVE;
  }
  return blocks_limit < most ? (most - blocks_limit) / 2 : 0;
}

// )@@
// @@(feature %identity-hash
// A rib's address changes, so its hash is kept in a table, by that address. A collection only corrects the
// addresses, and drops the dead. The next use makes a new table.
typedef struct { word rib, hash; } Identity;

static word identity_table;
static size_t identity_capacity, identity_count, identity_room;

static void correct_identities(const word *copied_table) {
  Identity *table = (Identity *)(block_at(copied_table[0]) + 1);
  for (Identity *entry = table; entry < table + identity_capacity; entry++) {
    if (entry->rib != NOTHING && (entry->rib = survivor(entry->rib)) == NOTHING) identity_count--;
  }
  identity_room = 0;
  block_work += identity_capacity * sizeof(Identity);
}

// The rib's entry, or the empty one where it belongs.
static Identity *find_identity(word rib) {
  Identity *table = array_data(identity_table);
  size_t index = (uint64_t)(uint32_t)(rib / RIB_SIZE * HASH_FACTOR) * identity_capacity >> 32;
  while (table[index].rib != rib && table[index].rib != NOTHING) index = (index + 1) % identity_capacity;
  return &table[index];
}

// The table starts a quarter full at most, and takes new ribs until it is half full.
INLINE size_t identity_table_size(void) { return 4 * (identity_count + 16) * sizeof(Identity); }

static void move_identities(word new_table) {
  Identity *old = identity_table == NOTHING ? NULL : array_data(identity_table);
  size_t old_capacity = identity_capacity;
  identity_table = new_table;
  identity_capacity = block_of(new_table)->size / sizeof(Identity);
  identity_room = identity_capacity / 4;
  memset(array_data(new_table), 0, block_of(new_table)->size);
  for (size_t index = 0; index < old_capacity; index++) {
    if (old[index].rib != NOTHING) *find_identity(old[index].rib) = old[index];
  }
}

static word identity_hash(word rib) {
  static uint32_t last_hash;
  Identity *entry = find_identity(rib);
  if (entry->rib == NOTHING) {
    *entry = (Identity){rib, FIXNUM((last_hash += HASH_FACTOR) & HASH_MASK)};
    identity_count++;
    identity_room--;
  }
  return entry->hash;
}

// )@@
// Sets the limit, growing or shrinking the heap to suit. The host may have less to give than was hoped.
static void fit_heap(size_t live, size_t wanted) {
  // As much again as is live, and more while that is little, for fewer collections.
  size_t room = live + 3 * (live < LITTLE ? live : LITTLE);
  // @@(feature blocks
  // Ribs that move count twice, since they take the longest. The work on the blocks counts too.
  room += live - first_moving + block_work + 3 * (block_work < LITTLE ? block_work : LITTLE);
  // )@@
  if (room < LEAST_ROOM) room = LEAST_ROOM;
  room = 0; // @@(feature debug-gc)@@
  size_t space = live + wanted + room;
  if (space > largest_space()) space = live > largest_space() ? live : largest_space();
  // @@(feature blocks
  size_t left = fit_blocks(live + wanted, room);
  if (space > left) space = live > left ? live : left;
  // )@@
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
  block_work = 0; // @@(feature blocks)@@
  identity_table = copy(identity_table, copies, &end); // @@(feature %identity-hash)@@
  for (word *field = (word *)heap, *last = &FIELD(first_moving, 0); field < last; field++) {
    if (RARELY(*field >= first_moving)) *field = copy(*field, copies, &end);
  }
  // @@(location gc-start)@@
  for (word scan = first_moving; scan < end; scan += sizeof(word)) {
    word *field = (word *)(copies + scan);
    *field = copy(*field, copies, &end);
    // @@(feature arrays
    if (RARELY(*field == VALUE_ARRAY) && (scan - first_moving) % RIB_SIZE == 2 * sizeof(word)) {
      field[-1] = waiting_arrays;
      waiting_arrays = scan - 2 * sizeof(word);
    }
    if (scan + sizeof(word) == end && waiting_arrays != ZERO) end = scan_waiting_arrays(copies, end);
    // )@@
  }
  if (identity_table != NOTHING) correct_identities((word *)(copies + identity_table)); // @@(feature %identity-hash)@@
  compact_blocks(copies); // @@(feature blocks)@@
  memcpy(heap + first_moving, copies + first_moving, end - first_moving);
  vm.free = end;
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

// @@(feature blocks
// The same for an array of so many bytes.
INLINE bool make_block_room(Machine *vm, size_t bytes) {
  if (!RARELY(block_size(bytes) > blocks_limit - blocks_end)) return true;
  blocks_wanted = block_size(bytes);
  *vm = collect(*vm, 0);
  blocks_wanted = 0;
  return block_size(bytes) <= blocks_limit - blocks_end;
}

// )@@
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

// @@(feature checked
// Whether the next byte can be had without waiting. Standard C cannot tell, but the common libraries show it.
INLINE bool has_input_at_hand(FILE *file) {
#if defined __GLIBC__ && !defined __UCLIBC__
  return file->_IO_read_ptr < file->_IO_read_end;
#elif defined __APPLE__ || defined __FreeBSD__ || defined __NetBSD__
  return file->_r > 0;
#else
  return file != stdin;
#endif
}

// )@@
// Gives EOF after Ctrl-C too.
static int read_byte(FILE *file) {
  if (file == stdin && position < bytes_end) return next_code(); // @@(feature appended-input)@@
  if (file == stdin) flush_output(); // @@(feature (not checked))@@
  if (file && !has_input_at_hand(file)) flush_output(); // @@(feature checked)@@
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
  // @@(feature arrays
  if (is_array(FIELD(string, 0))) {
    for (; FIXNUM(length) < FIELD(string, 1); length++) text[length] = integer(array_element(FIELD(string, 0), length));
  } else
  // )@@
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

// @@(feature %sleep
// A signal cuts it short. Without POSIX it does not wait at all, and the library keeps looking at the clock.
static word nap(word milliseconds) {
#ifdef HAS_POSIX
  poll(NULL, 0, integer(milliseconds));
#endif
  return milliseconds;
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

// What is asked of two integers. A comparison is the set of the orders for which it holds.
enum { IF_BELOW = 1, IF_SAME = 2, IF_ABOVE = 4, DO_ADD = 8, DO_SUBTRACT, DO_MULTIPLY, DO_QUOTIENT, DO_REMAINDER };

#define CHECK_FIXNUMS(request, condition) \
  if (RARELY(!(are_fixnums(x, y) && (condition)))) { z = (request); goto beyond_fixnums; }
// )@@

// @@(feature indexing (use checked arrays)
// Whether it is a string or a vector that has such an element, and keeps it in an array.
INLINE bool has_element(word sequence, word tag, word index) {
  if (!is_tagged(sequence, tag) || is_rib(index) || index >= FIELD(sequence, 1)) return false;
  return tag == VECTOR ? is_tagged(FIELD(sequence, 0), VALUE_ARRAY) : is_array(FIELD(sequence, 0));
}
// )@@

// @@(feature store (use checked %unspecified)
INLINE word unspecified_value(void) {
  enum { UNSPECIFIED = 0 }; // @@(replace 0 %unspecified)@@
  return FIELD(symbol(UNSPECIFIED), 0);
}
// )@@

// @@(feature limbs
// ---- Bignums --------------------------------------------------------------------------------------------
//
// A bignum is [array of limbs, 1 or -1, BIGNUM]. A limb is a digit as large as the processor can multiply, and the
// lowest comes first. The routines on magnitudes take each operand as its limbs and their number.

#if defined __SIZEOF_INT128__ && defined HAS_POSIX
typedef uint64_t limb;
__extension__ typedef unsigned __int128 two_limbs;
#else
typedef uint32_t limb;
typedef uint64_t two_limbs;
#endif

enum { BIGNUM = FIXNUM(10), LIMB_BITS = 8 * sizeof(limb) };

// The number of bits in an integer must be a fixnum.
enum { MOST_LIMBS = FIXNUM_LIMIT / LIMB_BITS - 1 };

// Below this many limbs, the methods of school are the fastest.
enum { MANY_LIMBS = 32 };

// Gives the carry. b is no longer than a, and the sum may take the place of either.
static limb add_limbs(limb *sum, const limb *a, size_t a_length, const limb *b, size_t b_length) {
  limb carry = 0;
  for (size_t index = 0; index < a_length; index++) {
    limb addend = (index < b_length ? b[index] : 0) + carry, total = a[index] + addend;
    carry = (addend < carry) + (total < addend);
    sum[index] = total;
  }
  return carry;
}

// Likewise, and gives the borrow.
static limb subtract_limbs(limb *difference, const limb *a, size_t a_length, const limb *b, size_t b_length) {
  limb borrow = 0;
  for (size_t index = 0; index < a_length; index++) {
    limb taken = (index < b_length ? b[index] : 0) + borrow;
    borrow = (taken < borrow) + (a[index] < taken);
    difference[index] = a[index] - taken;
  }
  return borrow;
}

// Gives the carry.
static limb multiply_by_limb(limb *product, const limb *a, size_t length, limb factor) {
  limb carry = 0;
  for (size_t index = 0; index < length; index++) {
    two_limbs part = (two_limbs)a[index] * factor + carry;
    product[index] = (limb)part;
    carry = (limb)(part >> LIMB_BITS);
  }
  return carry;
}

// Adds a * factor to as many limbs of the total, and gives the carry.
static limb add_multiple(limb *total, const limb *a, size_t length, limb factor) {
  limb carry = 0;
  for (size_t index = 0; index < length; index++) {
    two_limbs part = (two_limbs)a[index] * factor;
    limb low = (limb)part + total[index], high = (limb)(part >> LIMB_BITS) + (low < (limb)part);
    total[index] = low += carry;
    carry = high + (low < carry);
  }
  return carry;
}

static limb subtract_multiple(limb *total, const limb *a, size_t length, limb factor) {
  limb borrow = 0;
  for (size_t index = 0; index < length; index++) {
    two_limbs part = (two_limbs)a[index] * factor;
    limb low = total[index] - (limb)part, high = (limb)(part >> LIMB_BITS) + (total[index] < (limb)part);
    total[index] = low - borrow;
    borrow = high + (low < borrow);
  }
  return borrow;
}

// The product has as many limbs as the two factors. With many limbs, the scratch needs five times the longer's.
static void multiply_limbs(limb *product, const limb *a, size_t a_length, const limb *b, size_t b_length, limb *scratch) {
  size_t length = a_length + b_length, half = (a_length + 1) / 2;
  if (a_length < b_length) {
    multiply_limbs(product, b, b_length, a, a_length, scratch);
  } else if (b_length < MANY_LIMBS) {
    product[a_length] = multiply_by_limb(product, a, a_length, b[0]);
    for (size_t row = 1; row < b_length; row++) {
      product[a_length + row] = add_multiple(product + row, a, a_length, b[row]);
    }
  } else if (b_length <= half) {
    multiply_limbs(product, a, half, b, b_length, scratch);
    multiply_limbs(scratch, a + half, a_length - half, b, b_length, scratch + length - half);
    add_limbs(product + half, scratch, length - half, product + half, b_length);
  } else {
    // Karatsuba's method needs three products of halves, not four: a0 b1 + a1 b0 = (a0 + a1)(b0 + b1) - a0 b0 - a1 b1.
    size_t middle_length = 2 * (half + 1);
    limb *a_sum = scratch, *b_sum = a_sum + half + 1, *middle = b_sum + half + 1, *high = product + 2 * half;
    multiply_limbs(product, a, half, b, half, scratch);
    multiply_limbs(high, a + half, a_length - half, b + half, b_length - half, scratch);
    a_sum[half] = add_limbs(a_sum, a, half, a + half, a_length - half);
    b_sum[half] = add_limbs(b_sum, b, half, b + half, b_length - half);
    multiply_limbs(middle, a_sum, half + 1, b_sum, half + 1, middle + middle_length);
    subtract_limbs(middle, middle, middle_length, product, 2 * half);
    subtract_limbs(middle, middle, middle_length, high, length - 2 * half);
    if (middle_length > length - half) middle_length = length - half;
    add_limbs(product + half, product + half, length - half, middle, middle_length);
  }
}

// Gives the remainder.
static limb divide_by_limb(limb *quotient, const limb *a, size_t length, limb divisor) {
  limb rest = 0;
  while (length-- > 0) {
    limb digit = rest == 0 ? a[length] / divisor : (limb)(((two_limbs)rest << LIMB_BITS | a[length]) / divisor);
    rest = a[length] - digit * divisor;
    quotient[length] = digit;
  }
  return rest;
}

// One limb of a quotient, from the top three limbs of the dividend and the top two of the divisor. It is never
// too low, and seldom too high.
static limb guess_limb(const limb dividend[3], const limb divisor[2]) {
  two_limbs top = (two_limbs)dividend[2] << LIMB_BITS | dividend[1];
  limb guess = dividend[2] == divisor[1] ? (limb)-1 : (limb)(top / divisor[1]);
  two_limbs rest = top - (two_limbs)guess * divisor[1];
  return guess - (rest >> LIMB_BITS == 0 && (two_limbs)guess * divisor[0] > (rest << LIMB_BITS | dividend[0]));
}

// Long division, by Knuth's algorithm D, and with many limbs by Burnikel and Ziegler's recursion. The divisor has
// `length` limbs, at least two, and its top bit is set. `rest` has `count` more, and ends as the remainder.
// The quotient must fit in `count` limbs. With many limbs, the scratch needs six times the divisor's.
static void divide_limbs(limb *quotient, size_t count, limb *rest, const limb *divisor, size_t length, limb *scratch) {
  static const limb one = 1;
  if (count > 1 && (count < MANY_LIMBS || length < MANY_LIMBS)) {
    while (count-- > 0) divide_limbs(quotient + count, 1, rest + count, divisor, length, scratch);
    return;
  }
  if (count >= length) {
    divide_limbs(quotient + count / 2, count - count / 2, rest + count / 2, divisor, length, scratch);
    divide_limbs(quotient, count / 2, rest, divisor, length, scratch);
    return;
  }

  // Guess the quotient from the top limbs, and take that many divisors away.
  size_t low = length - count;
  if (count == 1) {
    *quotient = guess_limb(rest + length - 2, divisor + length - 2);
    rest[length] -= subtract_multiple(rest, divisor, length, *quotient);
  } else {
    if (memcmp(rest + length, divisor + low, count * sizeof(limb)) != 0) {
      divide_limbs(quotient, count, rest + low, divisor + low, count, scratch);
    } else {
      memset(quotient, 0xFF, count * sizeof(limb));
      rest[length] = add_limbs(rest + low, rest + low, count, divisor + low, count);
    }
    multiply_limbs(scratch, quotient, count, divisor, low, scratch + length);
    rest[length] -= subtract_limbs(rest, rest, length, scratch, length);
  }

  // If the guess was too high, the rest is now negative.
  while (rest[length] != 0) {
    subtract_limbs(quotient, quotient, count, &one, 1);
    rest[length] += add_limbs(rest, rest, length, divisor, length);
  }
}

// Of a limb that is not zero.
static int zeros_above(limb digit) {
  int zeros = 0;
  for (int step = LIMB_BITS / 2; step > 0; step /= 2) zeros += digit << zeros >> (LIMB_BITS - step) == 0 ? step : 0;
  return zeros;
}

typedef struct { limb *limbs; uint32_t length; bool is_negative; } Limbs;

// A literal's magnitude is a list, which the library turns into limbs.
INLINE bool is_native_integer(word x) {
  return !is_rib(x) || (FIELD(x, 2) == BIGNUM && is_tagged(FIELD(x, 0), BYTE_ARRAY));
}

INLINE uint32_t limb_count(word n) { return is_rib(n) ? block_of(FIELD(n, 0))->size / sizeof(limb) : 1; }

// A fixnum, even zero, has one limb, which goes in `spare`.
INLINE Limbs integer_parts(word n, limb *spare) {
  if (is_rib(n)) return (Limbs){array_data(FIELD(n, 0)), limb_count(n), integer(FIELD(n, 1)) < 0};
  *spare = integer(n) < 0 ? -integer(n) : integer(n);
  return (Limbs){spare, 1, integer(n) < 0};
}

static inline uint32_t bignum_bits(word bignum) {
  limb *limbs = array_data(FIELD(bignum, 0));
  return limb_count(bignum) * LIMB_BITS - zeros_above(limbs[limb_count(bignum) - 1]);
}

// Gives IF_BELOW, IF_SAME or IF_ABOVE.
INLINE int compare_magnitudes(Limbs a, Limbs b) {
  if (a.length != b.length) return a.length < b.length ? IF_BELOW : IF_ABOVE;
  for (size_t index = a.length; index-- > 0;) {
    if (a.limbs[index] != b.limbs[index]) return a.limbs[index] < b.limbs[index] ? IF_BELOW : IF_ABOVE;
  }
  return IF_SAME;
}

static inline int compare_integers(word x, word y) {
  limb spares[2];
  Limbs a = integer_parts(x, &spares[0]), b = integer_parts(y, &spares[1]);
  if (a.is_negative != b.is_negative) return a.is_negative ? IF_BELOW : IF_ABOVE;
  return a.is_negative ? compare_magnitudes(b, a) : compare_magnitudes(a, b);
}

// A result is worked out where the next block's elements will be, with its scratch after it.
INLINE limb *next_limbs(void) { return (limb *)(blocks + blocks_end + sizeof(Block)); }

INLINE size_t limbs_needed(word request, size_t a_length, size_t b_length) {
  size_t length = a_length + b_length + 1;
  return request < DO_MULTIPLY ? length : a_length < MANY_LIMBS || b_length < MANY_LIMBS ? 2 * length : 7 * length;
}

INLINE Limbs add_integers(Limbs a, Limbs b) {
  limb *sum = next_limbs();
  bool is_swapped = compare_magnitudes(a, b) == IF_BELOW;
  Limbs large = is_swapped ? b : a, small = is_swapped ? a : b;
  sum[large.length] = a.is_negative == b.is_negative
                          ? add_limbs(sum, large.limbs, large.length, small.limbs, small.length)
                          : subtract_limbs(sum, large.limbs, large.length, small.limbs, small.length);
  return (Limbs){sum, large.length + 1, large.is_negative};
}

// Scheme shifts by multiplying and dividing. With the low zeros left out, that takes linear time.
INLINE uint32_t drop_low_zeros(Limbs *n) {
  uint32_t zeros = 0;
  for (; n->length > 1 && n->limbs[0] == 0; zeros++) n->limbs++, n->length--;
  return zeros;
}

INLINE Limbs multiply_integers(Limbs a, Limbs b) {
  Limbs product = {next_limbs(), a.length + b.length, a.is_negative != b.is_negative};
  uint32_t zeros = drop_low_zeros(&a) + drop_low_zeros(&b);
  for (uint32_t index = 0; index < zeros; index++) product.limbs[index] = 0;
  multiply_limbs(product.limbs + zeros, a.limbs, a.length, b.limbs, b.length, product.limbs + product.length);
  return product;
}

INLINE Limbs divide_integers(word request, Limbs a, Limbs b) {
  limb *result = next_limbs();
  if (a.length < b.length) {
    memcpy(result, a.limbs, a.length * sizeof(limb));
    return (Limbs){result, request == DO_REMAINDER ? a.length : 0, a.is_negative};
  }

  // Whichever of the two is wanted comes first.
  uint32_t count = a.length - b.length + 1;
  Limbs quotient = {request == DO_QUOTIENT ? result : result + a.length + 1, count, a.is_negative != b.is_negative};
  Limbs remainder = {request == DO_QUOTIENT ? result + count : result, b.length, a.is_negative};
  uint32_t zeros = drop_low_zeros(&b);
  for (uint32_t index = 0; index < zeros; index++) remainder.limbs[index] = a.limbs[index];
  limb *rest = remainder.limbs + zeros, *divisor = result + count + a.length + 1;

  if (b.length == 1) {
    *rest = divide_by_limb(quotient.limbs, a.limbs + zeros, count, b.limbs[0]);
  } else {
    // Both are shifted until the divisor's top bit is set, and the remainder is shifted back.
    int shift = zeros_above(b.limbs[b.length - 1]);
    rest[a.length - zeros] = multiply_by_limb(rest, a.limbs + zeros, a.length - zeros, (limb)1 << shift);
    multiply_by_limb(divisor, b.limbs, b.length, (limb)1 << shift);
    divide_limbs(quotient.limbs, count, rest, divisor, b.length, divisor + b.length);
    for (uint32_t index = 0; index < b.length && shift > 0; index++) {
      rest[index] = rest[index] >> shift | rest[index + 1] << (LIMB_BITS - shift);
    }
  }
  return request == DO_QUOTIENT ? quotient : remainder;
}

static inline Limbs integer_arithmetic(word request, word x, word y) {
  limb spares[2];
  Limbs a = integer_parts(x, &spares[0]), b = integer_parts(y, &spares[1]);
  if (request == DO_SUBTRACT) b.is_negative = !b.is_negative;
  if (request < DO_MULTIPLY) return add_integers(a, b);
  return request == DO_MULTIPLY ? multiply_integers(a, b) : divide_integers(request, a, b);
}

// The limbs are at `next_limbs()`, and may have zeros at the top.
INLINE word make_integer(Machine *vm, Limbs n) {
  while (n.length > 0 && n.limbs[n.length - 1] == 0) n.length--;
  if (n.length == 0) return ZERO;
  limb low = n.limbs[0];
  if (n.length == 1 && low < (limb)FIXNUM_LIMIT + n.is_negative) return FIXNUM(n.is_negative ? -low : low);
  return make_rib(vm, make_array(vm, BYTE_ARRAY, n.length * sizeof(limb)), FIXNUM(n.is_negative ? -1 : 1), BIGNUM);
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
  blocks_limit += RESERVE; // @@(feature blocks)@@
  if (vm.free + SLACK > limit) fail("out of memory");
  return vm;
}
// )@@

// @@(feature %c-call (use arrays fixnums limbs flonum-ribs)
// ---- Calling C ------------------------------------------------------------------------------------------
//
// Each `define-c` is a case at the end of this file, which fetches its arguments and makes its result with these
// functions. The library has checked the arguments' types. A result of NOTHING means that memory is full.

static Machine c_caller;
static word c_arguments;

static word rvm_call_c(int rvm_case);

INLINE word c_argument(int index) { return FIELD(follow(c_arguments, 1, index), 0); }

// The low 64 bits of an integer, in two's complement.
static inline uint64_t rvm_bits(int index) {
  limb spare;
  Limbs n = integer_parts(c_argument(index), &spare);
  uint64_t bits = n.limbs[0] | (LIMB_BITS == 32 && n.length > 1 ? (uint64_t)n.limbs[1] << 32 : 0);
  return n.is_negative ? -bits : bits;
}

// An integer of any of C's types is known by its 64 bits, and by whether it is above zero.
static inline bool rvm_is_integer(int index, uint64_t bits, bool is_positive) {
  word n = c_argument(index);
  int32_t sign = integer(is_rib(n) ? FIELD(n, 1) : n);
  return limb_count(n) * LIMB_BITS <= 64 && bits == rvm_bits(index) && is_positive == (sign > 0);
}

#define RVM_FITS(type, index) rvm_is_integer(index, (uint64_t)(type)rvm_bits(index), (type)rvm_bits(index) > 0)
#define RVM_SAME(a, b) ((uint64_t)(a) == (uint64_t)(b) && ((a) > 0) == ((b) > 0))

static inline double rvm_double(int index) { return scm2float(c_argument(index)); }

// Whether it stays finite if it is.
static inline bool rvm_fits_float(int index) {
  double x = rvm_double(index), overflow = 0x1.FFFFFFp127;
  return x - x != 0 || (-overflow < x && x < overflow);
}

static inline void *rvm_data(int index) { return c_argument(index) == ZERO ? NULL : array_data(c_argument(index)); }

static inline word rvm_refuse(int index) { return make_rib(&c_caller, FIXNUM(index), NIL, PAIR); }
static inline word rvm_give_double(double x) { return float2scm(&c_caller, x); }

static inline word rvm_give_integer(uint64_t bits, bool is_positive) {
  if (!make_block_room(&c_caller, sizeof bits)) return NOTHING;
  uint64_t magnitude = is_positive ? bits : -bits;
  Limbs n = {next_limbs(), 64 / LIMB_BITS, !is_positive};
  for (uint32_t index = 0; index < n.length; index++) n.limbs[index] = (limb)(magnitude >> index * LIMB_BITS);
  return make_integer(&c_caller, n);
}

// Gives a vector of bytes, or FALSE for NULL, and frees the text.
static inline word rvm_give_own_text(char *text) {
  if (!text) return FALSE;
  size_t length = strlen(text);
  word bytes = NOTHING;
  if (length < FIXNUM_LIMIT && make_block_room(&c_caller, length)) {
    bytes = make_rib(&c_caller, make_array(&c_caller, BYTE_ARRAY, length), FIXNUM(length), VECTOR);
    memcpy(array_data(FIELD(bytes, 0)), text, length);
  }
  free(text);
  return bytes;
}

// The text may lie in an argument, which a collection would move. So it is copied first.
static inline word rvm_give_text(const char *text) {
  return rvm_give_own_text(text ? strcpy(resize(NULL, strlen(text) + 1), text) : NULL);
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
      FIELD(x, 0) = y;
      push(vm, unspecified_value());
      break; // )@@
    OPERATION(PRIMITIVE + 45): // @@(primitive (%set-cdr! x y) (use store %set-cdr!/slow)
      POP2();
      CHECK(is_tagged(x, PAIR));
      FIELD(x, 1) = y;
      push(vm, unspecified_value());
      break; // )@@
    OPERATION(PRIMITIVE + 46): // @@(primitive (%+ x y) (use fixnums %+/slow)
      POP2();
      TRY_INEXACT_ARITHMETIC(+); // @@(feature flonum-ribs)@@
      CHECK_FIXNUMS(DO_ADD, is_fixnum_word(x + y - 1));
      push(vm, x + y - 1);
      break; // )@@
    OPERATION(PRIMITIVE + 47): // @@(primitive (%- x y) (use fixnums %-/slow)
      POP2();
      TRY_INEXACT_ARITHMETIC(-); // @@(feature flonum-ribs)@@
      CHECK_FIXNUMS(DO_SUBTRACT, is_fixnum_word(x - y + 1));
      push(vm, x - y + 1);
      break; // )@@
    OPERATION(PRIMITIVE + 48): // @@(primitive (%* x y) (use fixnums %*/slow)
      POP2();
      TRY_INEXACT_ARITHMETIC(*); // @@(feature flonum-ribs)@@
      CHECK_FIXNUMS(DO_MULTIPLY, fits((int64_t)integer(x) * integer(y)));
      push(vm, FIXNUM(integer(x) * integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 49): // @@(primitive (%quotient x y) (use fixnums %quotient/slow)
      POP2();
      CHECK_FIXNUMS(DO_QUOTIENT, y != ZERO && fits(integer(x) / integer(y)));
      push(vm, FIXNUM(integer(x) / integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 50): // @@(primitive (%remainder x y) (use fixnums %remainder/slow)
      POP2();
      CHECK_FIXNUMS(DO_REMAINDER, y != ZERO);
      push(vm, FIXNUM(integer(x) % integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 51): // @@(primitive (%= x y) (use fixnums %=/slow)
      POP2();
      TRY_INEXACT_COMPARISON(==); // @@(feature flonum-ribs)@@
      CHECK_FIXNUMS(IF_SAME, true);
      answer(vm, x == y);
      continue; // )@@
    OPERATION(PRIMITIVE + 52): // @@(primitive (%< x y) (use fixnums %</slow)
      POP2();
      TRY_INEXACT_COMPARISON(<); // @@(feature flonum-ribs)@@
      CHECK_FIXNUMS(IF_BELOW, true);
      answer(vm, (int32_t)x < (int32_t)y);
      continue; // )@@
    OPERATION(PRIMITIVE + 53): // @@(primitive (%> x y) (use fixnums %>/slow)
      POP2();
      TRY_INEXACT_COMPARISON(>); // @@(feature flonum-ribs)@@
      CHECK_FIXNUMS(IF_ABOVE, true);
      answer(vm, (int32_t)x > (int32_t)y);
      continue; // )@@
    OPERATION(PRIMITIVE + 54): // @@(primitive (%<= x y) (use fixnums %<=/slow)
      POP2();
      TRY_INEXACT_COMPARISON(<=); // @@(feature flonum-ribs)@@
      CHECK_FIXNUMS(IF_BELOW | IF_SAME, true);
      answer(vm, (int32_t)x <= (int32_t)y);
      continue; // )@@
    OPERATION(PRIMITIVE + 55): // @@(primitive (%>= x y) (use fixnums %>=/slow)
      POP2();
      TRY_INEXACT_COMPARISON(>=); // @@(feature flonum-ribs)@@
      CHECK_FIXNUMS(IF_ABOVE | IF_SAME, true);
      answer(vm, (int32_t)x >= (int32_t)y);
      continue; // )@@
    OPERATION(PRIMITIVE + 56): // @@(primitive (%vector-ref vector index) (use indexing %vector-ref/slow)
      POP2();
      CHECK(has_element(x, VECTOR, y));
      push(vm, array_element(FIELD(x, 0), integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 57): // @@(primitive (%string-code string index) (use indexing %string-code/slow)
      POP2();
      CHECK(has_element(x, STRING, y));
      push(vm, array_element(FIELD(x, 0), integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 58): // @@(primitive (%vector-set! vector index value) (use indexing store %vector-set!/slow)
      POP3();
      CHECK(has_element(x, VECTOR, y));
      set_array_element(FIELD(x, 0), integer(y), z);
      push(vm, unspecified_value());
      break; // )@@
    OPERATION(PRIMITIVE + 59): // @@(primitive (%string-code-set! string index value) (use indexing store %string-code-set!/slow)
      POP3();
      CHECK(has_element(x, STRING, y));
      set_array_element(FIELD(x, 0), integer(y), z);
      push(vm, unspecified_value());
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

    OPERATION(PRIMITIVE + 80): // @@(primitive (%make-array size fill bytes?) (use arrays)
      z = pop(vm) == FALSE ? VALUE_ARRAY : BYTE_ARRAY;
      count = integer(*slot(vm, 1));
      if (!make_block_room(vm, count * element_size(z))) goto out_of_memory;
      POP2();
      push(vm, x = make_array(vm, z, count * element_size(z)));
      fill_elements(array_data(x), z, count, y);
      break; // )@@
    OPERATION(PRIMITIVE + 81): // @@(primitive (%list->array list size bytes?) (use arrays)
      z = pop(vm) == FALSE ? VALUE_ARRAY : BYTE_ARRAY;
      count = integer(pop(vm));
      if (!make_block_room(vm, count * element_size(z))) goto out_of_memory;
      y = pop(vm);
      push(vm, x = make_array(vm, z, count * element_size(z)));
      for (int32_t index = 0; index < count; index++, y = FIELD(y, 1)) set_array_element(x, index, FIELD(y, 0));
      break; // )@@
    OPERATION(PRIMITIVE + 82): // @@(primitive (%array->list array size) (use arrays)
      count = integer(pop(vm));
      if ((size_t)count > largest_space() / RIB_SIZE || !make_room(vm, count)) goto out_of_memory;
      POP1();
      for (y = NIL; count > 0;) y = make_rib(vm, array_element(x, --count), y, PAIR);
      push(vm, y);
      break; // )@@
    OPERATION(PRIMITIVE + 83): // @@(primitive (%array? x) (use arrays)
      answer(vm, is_array(POP1()));
      continue; // )@@
    OPERATION(PRIMITIVE + 84): // @@(primitive (%array-ref array index) (use arrays)
      POP2();
      push(vm, array_element(x, integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 85): // @@(primitive (%array-set! array index value) (use arrays)
      POP3();
      set_array_element(x, integer(y), z);
      push(vm, z);
      break; // )@@
    OPERATION(PRIMITIVE + 86): // @@(primitive (%array-copy! to from count) (use arrays)
      POP3();
      memmove(element_address(x), element_address(y), integer(z) * element_size(FIELD(FIELD(x, 0), 2)));
      push(vm, z);
      break; // )@@
    OPERATION(PRIMITIVE + 87): // @@(primitive (%array-fill! to count value) (use arrays)
      POP3();
      fill_elements(element_address(x), FIELD(FIELD(x, 0), 2), integer(y), z);
      push(vm, z);
      break; // )@@
    OPERATION(PRIMITIVE + 88): // @@(primitive (%array-mismatch a b count) (use arrays)
      POP3();
      push(vm, FIXNUM(first_mismatch(x, y, integer(z))));
      break; // )@@
    OPERATION(PRIMITIVE + 89): // @@(primitive (%array-hash array size) (use arrays)
      POP2();
      push(vm, hash_elements(x, integer(y)));
      break; // )@@
    OPERATION(PRIMITIVE + 90): // @@(primitive (%identity-hash object)
      if (identity_room == 0) {
        if (!make_block_room(vm, identity_table_size())) goto out_of_memory;
        move_identities(make_array(vm, BYTE_ARRAY, identity_table_size()));
      }
      push(vm, identity_hash(POP1()));
      break; // )@@
    OPERATION(PRIMITIVE + 91): // @@(primitive (%bignum-bits n) (use fixnums limbs)
      push(vm, FIXNUM(bignum_bits(POP1())));
      break; // )@@
    OPERATION(PRIMITIVE + 92): // @@(primitive (%fixnum-and x y)
      POP2();
      push(vm, x & y);
      break; // )@@
    OPERATION(PRIMITIVE + 93): // @@(primitive (%fixnum-ior x y)
      POP2();
      push(vm, x | y);
      break; // )@@
    OPERATION(PRIMITIVE + 94): // @@(primitive (%fixnum-xor x y)
      POP2();
      push(vm, x ^ y ^ 1);
      break; // )@@

    OPERATION(PRIMITIVE + 95): // @@(primitive (%c-call number arguments)
      // The function may wait, or start another program that prints.
      if (unsent_bytes > 0) flush_output();
      POP2();
      c_arguments = y;
      c_caller = machine;
      z = rvm_call_c(integer(x));
      machine = c_caller;
      if (z == NOTHING) goto out_of_memory;
      push(vm, z);
      break; // )@@
    OPERATION(PRIMITIVE + 96): // @@(primitive (%c-text-length array) (use arrays)
      push(vm, FIXNUM(strlen(array_data(POP1()))));
      break; // )@@

    OPERATION(PRIMITIVE + 97): // @@(primitive (%read-ascii file bytes?) (use arrays files input checked)
      POP2();
      {
        char run[MOST_UNSENT];
        FILE *file = file_of(x);
        int byte = ' ';
        for (count = 0; count < MOST_UNSENT && file && has_input_at_hand(file); run[count++] = (char)byte) {
          if ((byte = getc(file)) >= ' ' && byte <= '~') continue;
          ungetc(byte, file);
          break;
        }
        z = y == FALSE ? VALUE_ARRAY : BYTE_ARRAY;
        if (!make_block_room(vm, count * element_size(z))) goto out_of_memory;
        x = make_array(vm, z, count * element_size(z));
        for (int32_t index = 0; index < count; index++) set_array_element(x, index, FIXNUM(run[index]));
      }
      push(vm, make_rib(vm, x, FIXNUM(count), STRING));
      break; // )@@
    OPERATION(PRIMITIVE + 98): // @@(primitive (%write-ascii from count file) (use arrays files)
      POP3();
      for (count = 0; count < integer(y) && count < MOST_UNSENT; count++) {
        int32_t code = integer(array_element(FIELD(x, 0), integer(FIELD(x, 1)) + count));
        if (code > '~' || !write_byte((char)code, file_of(z))) break;
      }
      push(vm, FIXNUM(count));
      break; // )@@
    OPERATION(PRIMITIVE + 99): // @@(primitive (%sleep milliseconds)
      push(vm, nap(POP1()));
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

  // @@(feature fixnums
  // Does what z asks of x and y, if they are integers.
  beyond_fixnums:
    // @@(feature (and bignum native-bignums)
    if (is_native_integer(x) && is_native_integer(y) && (z < DO_QUOTIENT || y != ZERO)) {
      if (z < DO_ADD) {
        answer(vm, z & compare_integers(x, y));
        continue;
      }
      push(vm, x);
      push(vm, y);
      if (limb_count(x) + limb_count(y) > MOST_LIMBS) goto out_of_memory;
      if (!make_block_room(vm, limbs_needed(z, limb_count(x), limb_count(y)) * sizeof(limb))) goto out_of_memory;
      POP2();
      push(vm, make_integer(vm, integer_arithmetic(z, x, y)));
      vm->pc = FIELD(vm->pc, 2);
      continue;
    }
    // )@@
    goto slow_path;

  // )@@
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
// @@(feature %c-call

// ---- The program's own C --------------------------------------------------------------------------------
//
// This comes last, so that a header's macros change nothing above. Nor can its names meet those above: the compiler
// gives each of those the prefix `rvm_`.

#include <stddef.h>
#include <time.h>

// @@(location c-headers)@@

// An older compiler only warns of a call that cannot be right.
#ifdef __GNUC__
#pragma GCC diagnostic error "-Wimplicit-function-declaration"
#pragma GCC diagnostic error "-Wint-conversion"
#pragma GCC diagnostic error "-Wincompatible-pointer-types"
#endif

static uint32_t rvm_call_c(int rvm_case) {
  switch (rvm_case) {
  // @@(location c-cases)@@
  }
  return rvm_give_integer(0, 0);
}
// )@@
