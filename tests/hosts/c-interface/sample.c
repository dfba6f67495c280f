#include <stdlib.h>
#include <string.h>

#include "sample.h"

struct heap { int size, values[count]; };

heap *start(void) { return calloc(1, sizeof(heap)); }
void push(heap *stack, int value) { stack->values[stack->size++] = value; }
int pop(heap *stack) { return stack->values[--stack->size]; }
void finish(heap *stack) { free(stack); }

int8_t same_int8(int8_t n) { return n; }
uint32_t same_uint32(uint32_t n) { return n; }
int64_t same_int64(int64_t n) { return n; }
uint64_t same_uint64(uint64_t n) { return n; }
float same_float(float x) { return x; }
enum colour next_colour(enum colour colour) { return colour == BLUE ? RED : colour + 1; }
bool is_null(const void *address) { return address == NULL; }
bool negate(bool truth) { return !truth; }
char next_letter(char letter) { return (char)(letter + 1); }
const char *not_utf8(void) { return "a\377b"; }

long weigh(int a, int b, int c, int d, int e, int f, int g, int h, int i, int j, const char *k, double l) {
  return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i + 10 * j + (long)(strlen(k) * l);
}
