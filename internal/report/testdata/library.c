/* The tests give these functions the contracts of library.json, so that what
   the formats print does not depend on what the analysis finds. */
#include <stddef.h>
#include <stdint.h>

typedef unsigned char byte;
struct buffer { char *data; size_t len, cap; };
typedef struct { int count; short items[8]; } list;
struct flags { unsigned on : 1; int level; };
int depth, stack[16];

void shift_put(char *m, int k, char *b, int n) {}
void fill(int *a, int n) {}
int sum(const byte *a, size_t n) { return 0; }
void to_hex(char *out, const byte *in, int n) {}
void maybe_fill(int *a, int n, int wanted) {}
void swap(int *a, int i, int j) {}
void build_max_heap(int *t, int n) {}
void clear_even(char *a, int n) {}
void clear_image(char *pixels, int width, int height) {}
void copy(char *to, const byte *from) {}
void push(struct buffer *b, char c) {}
void clear_list(list *l, uint32_t *integer) {}
int level(struct flags *f, int *a) { return 0; }
void enter(void) { stack[depth] = 0; }
char *grow(struct buffer *b, size_t n) { return 0; }
struct machine { int a, b, c, d, e, f; char *in; };
void step(struct machine *m, char *p, char *q, int n) {}
void size_of(const struct buffer *b, int *width, int *height, int n) {}
size_t measure(const wchar_t *s, int n) { return 0; }
void on_event(void *context) { ((struct machine *)context)->b = 0; }
void attach(struct machine *m, char *in) {}
static void nothing(void (*done)(void *)) {}
