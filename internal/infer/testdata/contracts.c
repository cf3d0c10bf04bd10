/* Each function has its requirements and its ranges, in bytes, on its first line. */
#include <stdlib.h>
#include <string.h>

struct buffer { size_t len; char *data; };

int lookup(unsigned i) // want i < 8
{
    int table[8] = {0};
    return table[i];
}

void fill(int *a, int n) // want write a[0 .. 4*n)
{
    for (int i = 0; i < n; i++) a[i] = 0;
}

void fill_backwards(int *a, int n) // want write a[0 .. 4*n)
{
    while (n > 0) a[--n] = 0;
}

void fill_recursively(int *a, int n) // want write a[0 .. 4*n)
{
    if (n <= 0) return;
    a[n - 1] = 0;
    fill_recursively(a, n - 1);
}

void fill_rest(int *a, int n) // want write a[4 .. 4*n + 4)
{
    fill(a + 1, n);
}

void fill_matrix(char *m, int width, int height) // want write m[0 .. width*height)
{
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) m[y * width + x] = 0;
}

size_t length(const char *s) // want read s[0 .. strlen(s) + 1)
{
    size_t n = 0;
    while (s[n]) n++;
    return n;
}

void copy(char *to, const char *from) // want read from[0 .. strlen(from) + 1); write to[0 .. strlen(from) + 1)
{
    while ((*to++ = *from++)) {}
}

void wipe(struct buffer *b) // want read b[0 .. 16); write b->data[0 .. b->len)
{
    memset(b->data, 0, b->len);
}

void release(char *p) // want free p[0 .. 1)
{
    free(p);
}

char own_block(size_t n)
{
    char *p = calloc(n / 2 + 1, 1), last = p[n / 2];
    free(p);
    return last;
}

void clear_if_asked(int n, int asked) // want asked <= 0 || n <= 8
{
    int table[8];
    if (asked > 0)
        for (int i = 0; i < n; i++) table[i] = 0;
}

void decimal(unsigned v) // want v < 1000000
{
    char digits[6];
    for (int n = 0; v; v /= 10) digits[n++] = '0' + v % 10;
}

void in_any_base(unsigned v, unsigned base) // want base >= 2
{
    char digits[32];
    int n = 0;
    do digits[n++] = '0' + v % base; while (v /= base);
}

struct block_state { unsigned char pending[64]; size_t used; };
void absorb(struct block_state *s, size_t n) // want read s[64 .. 72); s->used < 64 || n <= 0; write s[0 .. 72)
{
    while (n--) {
        s->pending[s->used++] = n;
        if (s->used >= 64) s->used = 0;
    }
}

struct small_stack { unsigned char depth; int items[8]; };
int take(struct small_stack *s) { return s->items[--s->depth]; } // want read s[0 .. 1); read s[4*s->depth .. 4*s->depth + 4); s->depth <= 8; s->depth > 0; write s[0 .. 1)

void set_bits(unsigned char *bits, int *at, int n) // want read at[0 .. 4); read bits[*at / 8 .. (*at + n + 7) / 8); write at[0 .. 4); write bits[*at / 8 .. (*at + n + 7) / 8)
{
    for (; n > 0; n--, ++*at) bits[*at >> 3] |= 1;
}

int quad(const char *table, int row) { return table[row << 2]; } // want read table[4*row .. 4*row + 1)

const char *line_end(const char *p, const char *end) // want p <= end; read p[0 .. end - p)
{
    for (; p != end; p++)
        if (*p == '\n' || (*p == '\\' && ++p == end)) break;
    return p;
}

void clear_bytes(char *p, int n) // want n < 128; write p[0 .. n)
{
    for (signed char i = 0; i < n; i++) p[i] = 0;
}

struct port { int (*send)(void *user, int byte); void *user; const char *greeting; };
int send_two(const struct port *p) // want p->send != 0; read p->greeting[0 .. 2); read p[0 .. 24)
{
    return p->send(p->user, p->greeting[0]) && p->send(p->user, p->greeting[1]);
}

void *(*allocate)(size_t) = malloc;
char *copy_of(const char *s, size_t n) // want allocate != 0; read s[0 .. n)
{
    char *copy = allocate(n);
    return copy ? memcpy(copy, s, n) : NULL;
}
