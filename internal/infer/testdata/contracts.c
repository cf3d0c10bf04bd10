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
