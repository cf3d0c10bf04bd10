/* Each try_ function folds the results of library calls into one number. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#define EACH(i, array) for (unsigned i = 0; i < sizeof array / sizeof *array; i++)

unsigned sum;
static void add(long long n) { sum = sum * 31 + (unsigned)n + (unsigned)(n >> 32) * 7; }
static void sign(int n) { add((n > 0) - (n < 0)); }
static void place(const void *p, const void *start) { add(p ? (const char *)p - (const char *)start : -1); }
static void bytes(const void *p, size_t n) { while (n--) add(((const char *)p)[n]); }
static void text(const char *s) { bytes(s, strlen(s)); }

static const char *const words[] = {"", "a", "ab", "AB", "abab,c", ",,b,a,", "\377b"};

unsigned try_searching(void)
{
    EACH(i, words) EACH(j, words) {
        const char *a = words[i], *b = words[j];
        sign(strcmp(a, b)); sign(strncmp(a, b, 2)); sign(strcasecmp(a, b)); sign(strncasecmp(a, b, 1));
        sign(memcmp(a, b, 1));
        place(strchr(a, *b), a); place(strrchr(a, *b), a); place(strchrnul(a, *b), a);
        place(strstr(a, b), a); place(strcasestr(a, b), a); place(strpbrk(a, b), a);
        place(memchr(a, *b, strlen(a)), a); place(memrchr(a, *b, strlen(a)), a); place(memmem(a, strlen(a), b, strlen(b)), a);
        add(strspn(a, b)); add(strcspn(a, b)); add(strnlen(a, j));
    }
    return sum;
}

#define INTO(call) memset(to, '.', sizeof to); to[2] = 0; place(call, to); bytes(to, sizeof to)

unsigned try_copying(void)
{
    char to[16];
    EACH(i, words) for (size_t n = 0; n < 4; n++) {
        const char *s = words[i];
        INTO(strcpy(to, s)); INTO(stpcpy(to, s)); INTO(strncpy(to, s, n)); INTO(stpncpy(to, s, n));
        INTO(strcat(to, s)); INTO(strncat(to, s, n)); INTO(memccpy(to, s, 'b', strlen(s))); INTO(mempcpy(to, s, 1));
        INTO(memmove(to + n, to + 1, 5));
        text(strdup(s)); text(strndup(s, n));
    }
    return sum;
}

unsigned try_moving_across_pages(void)
{
    char *p = malloc(5000);
    for (int i = 0; i < 5000; i++) p[i] = i % 251;
    memmove(p + 7, p, 3000);
    memmove(p + 1000, p + 1900, 3100);
    bytes(realloc(p, 9000), 5000);
    return sum;
}

unsigned try_splitting(void)
{
    EACH(i, words) {
        char *s = strdup(words[i]), *rest = strdup(words[i]);
        for (char *p = strtok(s, ","); p; p = strtok(NULL, ",")) { place(p, s); text(p); }
        for (char *p; (p = strsep(&rest, ","));) { add(1); text(p); }
    }
    return sum;
}

unsigned try_wide(void)
{
    wchar_t to[12];
    wmemset(to, 'x', 12);
    wcsncpy(to, L"ab", 4); wcscat(to, L"cd"); wcsncat(to, L"efg", 2); wmemmove(to + 1, to, 2); wcscpy(to + 9, L"z");
    bytes(to, sizeof to);
    add(wcslen(to)); sign(wcscmp(to, L"aab")); sign(wcsncmp(to, L"aab", 3)); place(wcschr(to, 'd'), to);
    return sum;
}

unsigned try_classes(void)
{
    for (int c = -128; c < 256; c++) {
        add(isalpha(c)); add(isdigit(c)); add(isxdigit(c)); add(isspace(c)); add(isupper(c)); add(islower(c));
        add(isprint(c)); add(isgraph(c)); add(isblank(c)); add(iscntrl(c)); add(ispunct(c)); add(isalnum(c));
        add(tolower(c)); add(toupper(c));
        add((*__ctype_b_loc())[c]); add((*__ctype_tolower_loc())[c]); add((*__ctype_toupper_loc())[c]);
    }
    return sum;
}

static const char *const numerals[] = {
    "", " 12x", "-7", "+0x1fg", "0x", "019", "z", "-", "9223372036854775807", "9223372036854775808",
    "-9223372036854775808", "-9223372036854775809", "18446744073709551616", "1.5e2,", ".e1", "2e+",
};

unsigned try_parsing(void)
{
    static const int bases[] = {0, 10, 16, 36};
    char *end;
    EACH(i, numerals) {
        const char *s = numerals[i];
        EACH(j, bases) {
            errno = 0;
            add(strtol(s, &end, bases[j])); place(end, s); add(errno);
            add(strtoull(s, &end, bases[j])); place(end, s); add(strtoul(s, NULL, bases[j]));
        }
        add(atoi(s)); add(fmod(strtod(s, &end) * 4, 1000)); place(end, s);
    }
    return sum;
}

#define PRINT(...) add(sprintf(to, __VA_ARGS__)); text(to); add(snprintf(to, 4, __VA_ARGS__)); text(to)

static int forward(char *to, const char *format, ...)
{
    va_list list;
    va_start(list, format);
    int n = vsnprintf(to, 9, format, list);
    va_end(list);
    return n;
}

unsigned try_printing(void)
{
    static const long long values[] = {0, 1, -1, 9, 10, -9, -10, 255, 256, 99999, INT_MAX, INT_MIN, LLONG_MAX, LLONG_MIN};
    char to[200];
    EACH(i, values) {
        int n = values[i];
        PRINT("%d|%u|%x|%o", n, n, n, n);
        PRINT("%+05d|%-4d|% .3i|%.0d|%#X|%#o|%#.0o|%02x", n, n, n, n, n, n, n, n);
        PRINT("%hhd|%hu|%lld|%lx|%zu|%%", n, n, values[i], (long)values[i], (size_t)values[i]);
        PRINT("%*d|%.*d|%c|%5.*s|%-3s", (int)i - 5, n, (int)i - 2, n, 'a' + i, (int)i - 1, "abcdefg", "x");
        PRINT("%f|%.2e|%g|%08.1f|%G", n / 8.0, n / 3.0, n / 7.0, n * 1.0, n * 1e-7);
        add(forward(to, "%s=%d", "k", n)); text(to);
    }
    return sum;
}

unsigned try_scanning(void)
{
    static const char *const lines[] = {"", " ", "12 ab,c", "-3", "x", "0x1f abcdefgh", "7 a,", "123456"};
    EACH(i, lines) {
        int n = 0, used = 0;
        short h = 0;
        char a[12] = "", b[12] = "", c = 0;
        add(sscanf(lines[i], "%i %4[^,],%c", &n, a, &c));
        add(sscanf(lines[i], "%3hd%n%*s %s", &h, &used, b));
        add(n); add(h); add(used); add(c); text(a); text(b);
    }
    return sum;
}

static int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

unsigned try_sorting(void)
{
    int v[] = {5, 3, 9, 1, 7, 2};
    qsort(v, 6, sizeof *v, by_value);
    bytes(v, sizeof v);
    for (int key = 0; key < 11; key++) place(bsearch(&key, v, 6, sizeof *v, by_value), v);
    return sum;
}

unsigned try_arithmetic(void)
{
    for (int i = -11; i < 12; i++) {
        double x = i / 4.0;
        unsigned bits = i * 0x01234560u | 0x100;
        add(floor(x)); add(ceil(x)); add(round(x)); add(trunc(x)); add(fabs(x) * 4); add(sqrtf(i + 11) * 100); add(fmin(x, 1));
        add(abs(i)); add(div(i, 4).quot); add(div(i, 4).rem); add(ffs(i)); add(htons(i)); add(ntohl(bits));
        size_t product;
        add(__builtin_mul_overflow((size_t)i << (8 * sizeof product - 6), (size_t)bits % 9, &product)); add(product);
#ifdef __SIZEOF_INT128__
        add(((unsigned __int128)product * 0x9e3779b97f4a7c15 >> 70) / 3 ^ (__int128)i);
#endif
        add(__builtin_parity(bits)); add(__builtin_clrsb(i)); add(__builtin_clrsbl(i)); add(ffsll((long long)i << 40)); add(isless(x, 1));
        add(__builtin_clz(bits)); add(__builtin_ctzll(bits)); add(__builtin_popcount(bits)); add(__builtin_bswap64(bits));
    }
    return sum;
}
