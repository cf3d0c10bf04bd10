#include <stdio.h>
#include <string.h>

static void shift_put(char *m, int k, char *b, int n)
{
    memmove(b + k, b, n - k);
    memcpy(b, m, k);
}

/* Reads a length and that many bytes, and sends them on behind a tag. */
int main(void)
{
    char tag[4] = "MSG ", line[64];
    int len = getchar();
    if (len < 4 || len > 64 || fread(line, 1, len, stdin) != (size_t)len)
        return 1;
    shift_put(tag, 4, line, len + 1);
    fwrite(line, 1, len, stdout);
    return 0;
}
