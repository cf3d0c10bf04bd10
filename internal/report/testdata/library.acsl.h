/* Contracts inferred by antiframe. Frama-C can read this file alone or beside the
   program's. To include it after the program's own types, define ANTIFRAME_TYPES_DECLARED. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct buffer;
struct flags;
struct machine;

#ifndef ANTIFRAME_TYPES_DECLARED
struct buffer {
    char *data;
    size_t len;
    size_t cap;
};
typedef struct {
    int count;
    short items[8];
} list;
struct machine {
    int a;
    int b;
    int c;
    int d;
    int e;
    int f;
    char *in;
};
#endif

/*@ logic integer floor_div(integer a, integer b) = a / b - (a % b != 0 && a * b < 0 ? 1 : 0);
    logic integer floor_mod(integer a, integer b) = a - b * floor_div(a, b);
*/

/*@ requires 0 <= k <= n;
    requires \valid_read(m + (0 .. k - 1));
    requires \valid_read(b + (0 .. n - k - 1));
    requires \valid(b + (0 .. n - 1));
    requires \separated(m + (0 .. k - 1), b + (0 .. k - 1));
*/
void shift_put(char *m, int k, char *b, int n);

/*@ requires \valid(a + (0 .. n - 1));
*/
void fill(int *a, int n);

/*@ requires n <= 8421504;
    requires \valid_read(a + (0 .. n - 1));
*/
int sum(const unsigned char *a, size_t n);

/*@ requires n >= 0;
    requires \valid(out + (0 .. 2*n));
    requires \valid_read(in + (0 .. n - 1));
*/
void to_hex(char *out, const unsigned char *in, int n);

/*@ requires wanted != 0 && a != \null ==> \valid(a + (0 .. n - 1));
*/
void maybe_fill(int *a, int n, int wanted);

/*@ requires \valid(&a[i]);
    requires \valid(&a[j]);
*/
void swap(int *a, int i, int j);

/*@ requires \valid_read(t + (1 .. \max(n, 1)));
    requires \valid(t + (1 .. \max(n, 1)));
*/
void build_max_heap(int *t, int n);

/*@ requires floor_mod(n, 3) != 1;
    requires \valid(a + (0 .. 2*floor_div(n - 1, 2)));
*/
void clear_even(char *a, int n);

/*@ requires width > 0 && height > 0 ==> \valid(pixels + (0 .. width*height - 1));
*/
void clear_image(char *pixels, int width, int height);

/*@ requires \valid(to + (0 .. strlen((char *)from)));
    requires \valid_read(from + (0 .. strlen((char *)from)));
*/
void copy(char *to, const unsigned char *from);

/*@ requires \valid_read(&b->data);
    requires \valid_read(&b->len);
    requires \valid(&b->len);
    requires \valid(&b->data[b->len]);
    requires \separated((char *)b + (0 .. 15), &b->data[b->len]);
*/
void push(struct buffer *b, char c);

/*@ requires l->count <= 8;
    requires \valid_read(&l->count);
    requires \valid(&l->items[0 .. l->count - 1]);
    requires \valid(integer_2);
*/
void clear_list(list *l, uint32_t *integer_2);

/*@ requires \valid_read((char *)f + (0 .. 7));
    requires \valid_read((char *)a + (4 * *(int32_t *)((char *)f + 4) .. 4 * *(int32_t *)((char *)f + 4) + 3));
*/
int level(struct flags *f, int *a);

extern int depth;
extern int stack[16];
/*@ requires 0 <= depth < 16;
    requires \valid(&stack[depth]);
*/
void enter(void);

/*@ requires \valid(&b->data);
    requires b->data == \null || \freeable(b->data);
*/
char *grow(struct buffer *b, size_t n);

/*@ requires \valid_read(&m->a);
    requires \valid_read(&m->b);
    requires \valid_read(&m->c);
    requires \valid_read(&m->d);
    requires n > 0 ==> \valid(m);
    requires \valid_read(p + (0 .. \min(n, m->a) - 1));
    requires \valid(&q[0]);
    requires \valid(&q[2]);
    requires \valid(&q[4]);
    requires \valid(&q[6]);
    requires \valid(&q[8]);
    requires \valid(&q[10]);
    requires \valid(&q[12]);
    requires \separated((char *)m + (0 .. 23), q + (0 .. 12));
*/
void step(struct machine *m, char *p, char *q, int n);

/*@ requires n <= 0 || b->len == 0 || b->data != \null;
    requires n <= -5 || n >= -1;
    requires width != \null ==> \valid(width);
    requires height != \null ==> \valid(height);
*/
void size_of(const struct buffer *b, int *width, int *height, int n);

/* It needs more than ACSL can say here: 1 clause left out. */
size_t measure(const wchar_t *s, int n);

/*@ requires \valid((char *)context + (4 .. 7));
*/
void on_event(void *context);

/*@ requires \valid(&m->in);
*/
void attach(struct machine *m, char *in);

static void nothing(void (*done)(void *));
