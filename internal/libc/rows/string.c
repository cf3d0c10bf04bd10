// string.h and strings.h

void *memcpy(void *to, const void *from, size_t n) { __apart(to, n, from, n); __copy(to, from, n); return to; }
void *mempcpy(void *to, const void *from, size_t n) { return (char *)memcpy(to, from, n) + n; }
void *memmove(void *to, const void *from, size_t n) { __copy(to, from, n); return to; }
void bcopy(const void *from, void *to, size_t n) { __copy(to, from, n); }
void *memset(void *to, int c, size_t n) { __fill(to, c, n); return to; }
// also: memset_explicit
void bzero(void *to, size_t n) { __fill(to, 0, n); }
// also: explicit_bzero

void *memccpy(void *to, const void *from, int c, size_t n)
{
    const char *stop = memchr(from, c, n);
    size_t count = stop ? stop - (const char *)from + 1 : n;
    memcpy(to, from, count);
    return stop ? (char *)to + count : NULL;
}

int memcmp(const byte *a, const byte *b, size_t n)
{
    __read(a, n);
    __read(b, n);
    if (!__concrete()) return n ? __arbitrary_int() : 0;
    for (size_t i = 0; i < n; i++)
        if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
    return 0;
}
// also: bcmp

void *memchr(const void *block, int c, size_t n)
{
    byte *s = (byte *)block;
    size_t i = 0;
    if (__concrete()) {
        while (i < n && s[i] != (byte)c) i++;
    } else {
        __read(s, n);
        i = __arbitrary_size(0, n);
        if (i < n) __assume(s[i] == (byte)c);
    }
    return i < n ? s + i : NULL;
}

void *memrchr(byte *s, int c, size_t n)
{
    if (!__concrete()) return memchr(s, c, n);
    while (n--)
        if (s[n] == (byte)c) return s + n;
    return NULL;
}

void *memmem(char *s, size_t n, const char *part, size_t m)
{
    __read(s, n);
    __read(part, m);
    if (m > n) return NULL;
    if (!__concrete()) return m == 0 || __arbitrary(0, 1) ? s + __arbitrary_size(0, n - m) : NULL;
    for (size_t i = 0; i <= n - m; i++)
        if (!memcmp((byte *)s + i, (byte *)part, m)) return s + i;
    return NULL;
}

size_t strlen(const char *s) { return __strlen(s, 1); }
size_t strnlen(const char *s, size_t limit) { return __strlen_within(s, limit, 1); }

char *strcpy(char *to, const char *from)
{
    size_t n = __strlen(from, 1) + 1;
    __apart(to, n, from, n);
    __copy(to, from, n);
    return to;
}

char *stpcpy(char *to, const char *from) { size_t n = __strlen(from, 1); memcpy(to, from, n + 1); return to + n; }

char *stpncpy(char *to, const char *from, size_t room)
{
    size_t n = __strlen_within(from, room, 1);
    __apart(to, room, from, n < room ? n + 1 : n);
    __fill(to, 0, room);
    __copy(to, from, n);
    return to + n;
}

char *strncpy(char *to, const char *from, size_t room) { stpncpy(to, from, room); return to; }
char *strcat(char *to, const char *from) { strcpy(to + __strlen(to, 1), from); return to; }

// Copies n bytes and adds a zero.
void __copy_terminated(char *to, const char *from, size_t n)
{
    __apart(to, n + 1, from, n);
    __copy(to, from, n);
    to[n] = 0;
}

char *strncat(char *to, const char *from, size_t limit)
{
    __copy_terminated(to + __strlen(to, 1), from, __strlen_within(from, limit, 1));
    return to;
}

size_t strlcpy(char *to, const char *from, size_t room)
{
    size_t n = __strlen(from, 1);
    if (room) __copy_terminated(to, from, MIN(n, room - 1));
    return n;
}

size_t strlcat(char *to, const char *from, size_t room)
{
    size_t used = __strlen_within(to, room, 1);
    return used + strlcpy(to + used, from, room - used);
}

size_t strxfrm(char *to, const char *from, size_t room)
{
    __strlen(from, 1);
    __produce(to, SOME_OF(room), PLAIN);
    size_t n = __arbitrary_size(0, SSIZE_MAX);
    if (n < room) to[n] = 0;
    return n;
}

char *strdup(const char *s)
{
    size_t n = __strlen(s, 1) + 1;
    char *copy = __alloc(n, PLAIN);
    if (copy) __copy(copy, s, n);
    return copy;
}

char *strndup(const char *s, size_t limit)
{
    size_t n = __strlen_within(s, limit, 1);
    char *copy = __alloc(n + 1, PLAIN);
    if (copy) { __copy(copy, s, n); copy[n] = 0; }
    return copy;
}

// The exact order of two strings, up to a limit.
int __order(const char *a, const char *b, size_t limit, int fold)
{
    for (size_t i = 0; i < limit; i++) {
        int x = PEEK(a + i), y = PEEK(b + i);
        if (fold) { x = tolower(x); y = tolower(y); }
        if (x != y) return x < y ? -1 : 1;
        if (x == 0) break;
    }
    return 0;
}

// What proofs know of the order: equal strings are equally long.
int __some_order(size_t a_length, size_t b_length)
{
    int order = __arbitrary_int();
    if (order == 0) __assume(a_length == b_length);
    return order;
}

#define COMPARE(fold) (__concrete() ? __order(a, b, SIZE_MAX, fold) : __some_order(__strlen(a, 1), __strlen(b, 1)))
#define COMPARE_WITHIN(fold) (__concrete() ? __order(a, b, n, fold) : __some_order(__strlen_within(a, n, 1), __strlen_within(b, n, 1)))
int strcmp(const char *a, const char *b) { return COMPARE(0); }
int strcasecmp(const char *a, const char *b) { return COMPARE(1); }
int strncmp(const char *a, const char *b, size_t n) { return COMPARE_WITHIN(0); }
int strncasecmp(const char *a, const char *b, size_t n) { return COMPARE_WITHIN(1); }
int strcoll(const char *a, const char *b) { __strlen(a, 1); __strlen(b, 1); return __arbitrary_int(); }
// also: strverscmp

char *strchr(const char *s, int c)
{
    if (__concrete()) {
        for (; PEEK(s) != (byte)c; s++)
            if (*s == 0) return NULL;
        return (char *)s;
    }
    size_t n = __strlen(s, 1);
    if ((char)c == 0) return (char *)s + n;
    size_t i = __arbitrary_size(0, n);
    if (i == n) return NULL;
    __assume(s[i] == (char)c);
    return (char *)s + i;
}
// also: index

char *strrchr(char *s, int c) { return __concrete() ? memrchr((byte *)s, c, __strlen(s, 1) + 1) : strchr(s, c); }
// also: rindex
char *strchrnul(char *s, int c) { char *at = strchr(s, c); return at ? at : s + __strlen(s, 1); }

// The length of the first part of s whose bytes are all inside, or all outside, the set.
size_t __span(const char *s, const char *set, int inside)
{
    __strlen(set, 1);
    if (!__concrete()) return __arbitrary_size(0, __strlen(s, 1));
    size_t i = 0;
    while (PEEK(s + i) && (strchr(set, s[i]) != NULL) == inside) i++;
    return i;
}

size_t strspn(const char *s, const char *set) { return __span(s, set, 1); }
size_t strcspn(const char *s, const char *set) { return __span(s, set, 0); }

char *strpbrk(char *s, const char *set)
{
    size_t i = __span(s, set, 0);
    return (__concrete() ? s[i] != 0 : i < __strlen(s, 1)) ? s + i : NULL;
}

char *__find(char *s, const char *part, int fold)
{
    size_t m = __strlen(part, 1);
    if (__concrete()) {
        for (; __order(s, part, m, fold); s++)
            if (*s == 0) return NULL;
        return s;
    }
    size_t n = __strlen(s, 1);
    if (m == 0) return s;
    return m <= n && __arbitrary(0, 1) ? s + __arbitrary_size(0, n - m) : NULL;
}

char *strstr(char *s, const char *part) { return __find(s, part, 0); }
char *strcasestr(char *s, const char *part) { return __find(s, part, 1); }

char *strtok_r(char *s, const char *set, char **rest)
{
    if (!s) s = *rest;
    if (__concrete()) {
        s += __span(s, set, 1);
        char *end = s + __span(s, set, 0);
        if (*end) *end++ = 0;
        *rest = end;
        return *s ? s : NULL;
    }
    __strlen(set, 1);
    size_t n = __strlen(s, 1), start = __arbitrary_size(0, n);
    size_t end = start < n ? __arbitrary_size(start + 1, n) : n;
    s[end] = 0; // even at the end of the string, which spares proofs a case
    *rest = s + end + (end < n);
    return start < n ? s + start : NULL;
}

char *__strtok_rest;
char *strtok(char *s, const char *set) { return strtok_r(s, set, &__strtok_rest); }

char *strsep(char **rest, const char *set)
{
    char *s = *rest;
    if (!s) return NULL;
    char *end = strpbrk(s, set);
    if (end) *end++ = 0;
    *rest = end;
    return s;
}

char *strerror(int number) { return __some_string(1023); }
// also: strsignal gai_strerror
int __xpg_strerror_r(int number, char *to, size_t room) { __write_some_string(to, SOME_OF(room)); return __arbitrary_int(); }
int ffs(int x) { return x ? __builtin_ctz(x) + 1 : 0; }
int ffsl(long x) { return x ? __builtin_ctzl(x) + 1 : 0; }
int ffsll(long long x) { return x ? __builtin_ctzll(x) + 1 : 0; }
