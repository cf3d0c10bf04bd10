static int classify(unsigned char c)
{
    int n = 0;
    switch (c) {
        int skipped[2];
    case '0' ... '9': n = 1; break;
    default: skipped[0] = 5; n += skipped[0];
    case 'a': case 'c': case 'b': n += 2; __attribute__((fallthrough));
    case 200: { n += 3; break; }
    case 300: return -1;
    }
    return n;
}

static int duff(char *to, int count)
{
    char *start = to;
    int n = (count + 3) / 4;
    switch (count % 4) {
    case 0: do { *to++ = 0;
    case 3:      *to++ = 3;
    case 2:      *to++ = 2;
    case 1:      *to++ = 1;
            } while (--n > 0);
    }
    return to - start;
}

static int threaded(const char *code)
{
    static const void *const table[] = {&&stop, &&add, &&twice};
    int acc = 0;
    goto *table[*code++];
add: { int step[1] = {1}; acc += step[0]; goto *table[*code++]; }
twice: acc *= 2; goto *table[*code++];
stop: return acc;
}

/* A jump back over a declaration does not end the variable. */
static int repeated(void)
{
    int *p = 0, n = 0;
again:;
    int cell[1];
    if (p) return *p;
    cell[0] = ++n + 6; p = cell;
    goto again;
}

static int cleaned;
static void clean(int *p) { cleaned = 10 * cleaned + *p; }
static int cleanups(int early)
{
    __attribute__((cleanup(clean))) int a = 1;
    for (int i = 0; i < 2; i++) {
        if (early == 1) return a;
        int b __attribute__((cleanup(clean))) = 2;
        if (early == 2) break;
    }
    return cleaned;
}

static int loops(int n)
{
    int total = 0, i, j;
    for (i = 0; i < n; i++) {
        for (j = i; ; j++) {
            if (j == 5) goto next;
            if (j % 2) continue;
            switch (j) { case 2: continue; case 4: break; }
            total += j;
        }
    next:;
    }
    do total++; while (0);
    while (n-- > 0) { int vla[n + 1]; vla[n] = n; if (n == 2) break; total += vla[n]; }
    return total + i + j;
}

void run(void)
{
    for (int c = 40; c < 210; c++) SEE(classify(c));
    char buffer[9];
    for (int n = 1; n <= 9; n++) { SEE(duff(buffer, n)); SEE(buffer[0]); }
    SEE(threaded("\1\1\2\1\2"));
    SEE(repeated());
    for (int early = 0; early < 3; early++) { cleaned = 0; SEE(cleanups(early)); SEE(cleaned); }
    SEE(loops(5));
    switch (-1LL) { case 0xffffffff: SEE(1); break; case -1: SEE(2); }
}
