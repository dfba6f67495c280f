// Several of these names are also the C host's own.

#include <stdbool.h>
#include <stdint.h>

#define TRUE 1
#define count 3
#define GREETING "h\303\251llo"
#define ALL_BITS UINT64_MAX

enum colour { RED, GREEN, BLUE };

typedef struct heap heap;

heap *start(void);
void push(heap *stack, int value);
int pop(heap *stack);
void finish(heap *stack);

int8_t same_int8(int8_t n);
uint32_t same_uint32(uint32_t n);
int64_t same_int64(int64_t n);
uint64_t same_uint64(uint64_t n);
float same_float(float x);
enum colour next_colour(enum colour colour);
bool is_null(const void *address);
bool negate(bool truth);
char next_letter(char letter);
const char *not_utf8(void);
long weigh(int a, int b, int c, int d, int e, int f, int g, int h, int i, int j, const char *k, double l);
