// wchar.h and wctype.h

#define WIDE(count) BYTES(count, (size_t)WCHAR_BYTES)

size_t wcslen(const wchar_t *s) { return __strlen(s, WCHAR_BYTES); }
size_t wcsnlen(const wchar_t *s, size_t limit) { return __strlen_within(s, limit, WCHAR_BYTES); }
wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t n) { return memcpy(to, from, WIDE(n)); }
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t n) { __copy(to, from, WIDE(n)); return to; }

wchar_t *wmemset(wchar_t *to, wchar_t c, size_t n)
{
    if (c == 0) return memset(to, 0, WIDE(n));
    __produce(to, WIDE(n), PLAIN);
    if (__concrete())
        for (size_t i = 0; i < n; i++) to[i] = c;
    return to;
}

wchar_t *wcscpy(wchar_t *to, const wchar_t *from) { return memcpy(to, from, (wcslen(from) + 1) * WCHAR_BYTES); }
wchar_t *wcscat(wchar_t *to, const wchar_t *from) { wcscpy(to + wcslen(to), from); return to; }

wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t room)
{
    size_t n = wcsnlen(from, room), bytes = WIDE(room);
    __apart(to, bytes, from, (n < room ? n + 1 : n) * WCHAR_BYTES);
    __fill(to, 0, bytes);
    __copy(to, from, n * WCHAR_BYTES);
    return to;
}

wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t limit)
{
    wchar_t *end = to + wcslen(to);
    size_t n = wcsnlen(from, limit);
    memcpy(end, from, n * WCHAR_BYTES);
    end[n] = 0;
    return to;
}

wchar_t *wcsdup(const wchar_t *s)
{
    size_t bytes = (wcslen(s) + 1) * WCHAR_BYTES;
    wchar_t *copy = __alloc(bytes, PLAIN);
    if (copy) __copy(copy, s, bytes);
    return copy;
}

int wmemcmp(const wchar_t *a, const wchar_t *b, size_t n)
{
    __read(a, WIDE(n));
    __read(b, WIDE(n));
    if (!__concrete()) return __arbitrary_int();
    for (size_t i = 0; i < n; i++)
        if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
    return 0;
}

int wcsncmp(const wchar_t *a, const wchar_t *b, size_t limit)
{
    size_t n = wcsnlen(a, limit), m = wcsnlen(b, limit);
    return __concrete() ? wmemcmp(a, b, MIN(MIN(n, m) + 1, limit)) : __some_order(n, m);
}

int wcscmp(const wchar_t *a, const wchar_t *b)
{
    size_t n = wcslen(a), m = wcslen(b);
    return __concrete() ? wmemcmp(a, b, MIN(n, m) + 1) : __some_order(n, m);
}

wchar_t *wcschr(wchar_t *s, wchar_t c)
{
    size_t n = wcslen(s), i = 0;
    if (c == 0) return s + n;
    if (!__concrete()) i = __arbitrary_size(0, n);
    else while (i < n && s[i] != c) i++;
    return i < n ? s + i : NULL;
}

size_t mbstowcs(wchar_t *to, const char *from, size_t room)
{
    size_t n = __strlen(from, 1);
    if (to) __produce(to, WIDE(MIN(n + 1, room)), PLAIN);
    if (__arbitrary(0, 1)) return SIZE_MAX;
    n = __arbitrary_size(0, to ? MIN(n, room) : n);
    if (to && n < room) to[n] = 0;
    return n;
}

size_t wcstombs(char *to, const wchar_t *from, size_t room)
{
    wcslen(from);
    if (to) __produce(to, SOME_OF(room), PLAIN);
    if (__arbitrary(0, 1)) return SIZE_MAX;
    size_t n = __arbitrary_size(0, to ? room : SSIZE_MAX);
    if (to && n < room) to[n] = 0;
    return n;
}

int iswspace(void) { return __arbitrary_int(); }
// also: iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint iswpunct iswupper iswxdigit
// also: towlower towupper wcwidth
