#include <string.h>

/* Puts the k bytes of m at the front of the n bytes of b, whose contents move up. */
void shift_put(char *m, int k, char *b, int n)
{
    memmove(b + k, b, n - k);
    memcpy(b, m, k);
}
