// stdlib.h, assert.h, errno.h and setjmp.h

void *malloc(size_t size) { return __alloc(size, PLAIN); }
// also: valloc
void *aligned_alloc(size_t alignment, size_t size) { return __alloc(size, PLAIN); }
// also: memalign
void free(void *block) { __free(block); }

void *calloc(size_t count, size_t size)
{
    if (__concrete()) return __alloc(BYTES(count, size), ZEROED);
    void *block = __alloc(count * size, ZEROED);
    if (WRAPS(count, size)) __assume(!block);
    return block;
}

// A size of 0 frees the block, as in the GNU C library.
void *realloc(void *block, size_t size)
{
    if (size == 0 && block) { __free(block); return NULL; }
    return __realloc(block, size);
}

void *reallocarray(void *block, size_t count, size_t size) { return realloc(block, BYTES(count, size)); }

#define ENOMEM 12
int posix_memalign(void **result, size_t alignment, size_t size)
{
    void *block = __alloc(size, PLAIN);
    if (block || __concrete() || __arbitrary(0, 1)) *result = block; // a failure may leave it as it was
    return block ? 0 : ENOMEM;
}

void abort(void) { __stop(); }
// also: exit _exit _Exit quick_exit __builtin_trap __builtin_unreachable __stack_chk_fail __chk_fail
// also: __assert_fail __assert_perror_fail __assert __assert_func __assert_rtn _assert
// also: __VERIFIER_error reach_error
void __VERIFIER_assume(int condition) { __assume(condition); }
// also: assert __builtin_assume __VERIFIER_assert __CPROVER_assume

int setjmp(void) { return __unmodelled("setjmp"); }
// also: _setjmp sigsetjmp __sigsetjmp
void longjmp(void) { __unmodelled("longjmp"); __stop(); }
// also: _longjmp siglongjmp

int __errno_value;
int *__errno_location(void) { return __concrete() ? &__errno_value : __alloc(sizeof(int), LIBRARY | CHANGING); }
// also: __error __errno

int abs(int x) { return x < 0 ? (int)-(unsigned)x : x; }
long labs(long x) { return x < 0 ? (long)-(unsigned long)x : x; }
long long llabs(long long x) { return x < 0 ? (long long)-(ullong)x : x; }
// also: imaxabs

// A structure is returned through a first parameter.
void div(int *result, int a, int b) { result[0] = a / b; result[1] = a % b; }
void ldiv(long *result, long a, long b) { result[0] = a / b; result[1] = a % b; }
void lldiv(long long *result, long long a, long long b) { result[0] = a / b; result[1] = a % b; }

// RAND_MAX is 32767 on Windows, whose wide characters have two bytes.
int rand(void) { return __input(0, __concrete() && WCHAR_BYTES == 2 ? 32767 : INT_MAX, RESULT); }
long random(void) { return __input_long(0, 0x7fffffff, RESULT); }
// also: lrand48
int rand_r(unsigned *seed) { *seed += __arbitrary_int(); return rand(); }
unsigned arc4random(void) { return __input_unsigned(0, ~0U, RESULT); }
unsigned arc4random_uniform(unsigned bound) { return bound ? __input_unsigned(0, bound - 1, RESULT) : 0; }
void srand(void) {}
// also: srandom srand48

char *__some_variable(void)
{
    if (!__input(0, 1, CHOICE)) return NULL;
    size_t n = __input_size(0, SSIZE_MAX - 1, CHOICE);
    char *value = __alloc(n + 1, LIBRARY);
    value[n] = 0;
    if (!__concrete()) { __produce(value, n, OUTSIDE_NONZERO); return value; }
    // Letting any byte end it spares a search from choosing the length as well.
    __produce(value, n, OUTSIDE);
    return strcpy(__alloc(__strlen(value, 1) + 1, LIBRARY), value);
}

// A run gets one value for each name, until the program sets it.
int __native_has_variable(const char *name);
char *__native_variable(const char *name);
void __native_set_variable(const char *name, char *value);

char *getenv(const char *name)
{
    __strlen(name, 1);
    if (!__concrete()) return __some_variable();
    if (__native_has_variable(name)) return __native_variable(name);
    char *value = __some_variable();
    __native_set_variable(name, value);
    return value;
}
// also: secure_getenv

int unsetenv(const char *name)
{
    __strlen(name, 1);
    if (__concrete()) __native_set_variable(name, (char *)__arbitrary_size(0, SIZE_MAX));
    return STATUS;
}

int setenv(const char *name, const char *value) { __strlen(value, 1); return unsetenv(name); }
int system(const char *command) { if (command) __strlen(command, 1); return __arbitrary_int(); }

int __digit(int c)
{
    if (c >= '0' && c <= '9') return c - '0';
    if (c >= 'a' && c <= 'z') return c - 'a' + 10;
    return c >= 'A' && c <= 'Z' ? c - 'A' + 10 : 36;
}

#define ERANGE 34
// Reads an integer exactly, for a type whose largest value is given.
ullong __parse_integer(const char *s, char **end, int base, ullong largest, int is_signed)
{
    const char *p = s;
    while (isspace(PEEK(p))) p++;
    int negative = *p == '-', overflow = 0;
    if (negative || *p == '+') p++;
    if ((base == 0 || base == 16) && PEEK(p) == '0' && tolower(PEEK(p + 1)) == 'x' && __digit(PEEK(p + 2)) < 16) { p += 2; base = 16; }
    if (base == 0) base = PEEK(p) == '0' ? 8 : 10;
    __assume(base >= 2 && base <= 36);
    if (is_signed && negative) largest++;
    const char *first = p;
    ullong value = 0;
    for (int digit; (digit = __digit(PEEK(p))) < base; p++) {
        if (value > largest / base || (value == largest / base && digit > largest % base)) overflow = 1;
        else value = value * base + digit;
    }
    if (end) *end = (char *)(p == first ? s : p);
    if (overflow) { __errno_value = ERANGE; return largest; }
    return negative ? -value : value;
}

// What proofs know of reading a number: it ends within the string.
void __skip_number(const char *s, char **end)
{
    size_t n = __strlen(s, 1);
    if (end) *end = (char *)s + __arbitrary_size(0, n);
}

// With a base that is not valid, the end is not set.
#define SOME_INTEGER (__skip_number(s, base == 0 || WITHIN(base, 2, 36) ? end : NULL), __arbitrary_signed())
#define PARSE(largest, is_signed) (__concrete() ? __parse_integer(s, end, base, largest, is_signed) : SOME_INTEGER)
long strtol(const char *s, char **end, int base) { return PARSE(LONG_MAX, 1); }
unsigned long strtoul(const char *s, char **end, int base) { return PARSE(~0UL, 0); }
long long strtoll(const char *s, char **end, int base) { return PARSE(LLONG_MAX, 1); }
// also: strtoimax
ullong strtoull(const char *s, char **end, int base) { return PARSE(~0ULL, 0); }
// also: strtoumax
int atoi(const char *s) { return __concrete() ? (int)strtol(s, NULL, 10) : (__strlen(s, 1), __arbitrary_int()); }
long atol(const char *s) { return strtol(s, NULL, 10); }
long long atoll(const char *s) { return strtoll(s, NULL, 10); }

size_t __native_float_length(const char *s, size_t limit);
double __native_float_value(const char *s, size_t limit);
double strtod(const char *s, char **end)
{
    if (!__concrete()) { __skip_number(s, end); return __arbitrary_double(); }
    size_t limit = 0;
    while (isspace(PEEK(s + limit))) limit++;
    for (int c; (c = PEEK(s + limit)) == '+' || c == '-' || c == '.' || isalnum(c);) limit++;
    if (end) *end = (char *)s + __native_float_length(s, limit);
    return __native_float_value(s, limit);
}
// also: strtof strtold
double atof(const char *s) { return strtod(s, NULL); }

typedef int comparison(const void *, const void *);

void qsort(char *base, size_t count, size_t size, comparison *compare)
{
    if (count < 2) return;
    size_t bytes = BYTES(count, size);
    __read(base, bytes);
    if (!__concrete()) {
        __produce(base, bytes, PLAIN);
        while (__arbitrary(0, 1)) {
            compare(base + __arbitrary_size(0, count - 1) * size, base + __arbitrary_size(0, count - 1) * size);
            __produce(base, bytes, PLAIN);
        }
        return;
    }
    char *spare = __alloc(size, LIBRARY);
    for (size_t i = 1; i < count; i++)
        for (char *p = base + i * size; p > base && compare(p - size, p) > 0; p -= size) {
            __copy(spare, p, size);
            __copy(p, p - size, size);
            __copy(p - size, spare, size);
        }
}

void *bsearch(const void *key, char *base, size_t count, size_t size, comparison *compare)
{
    if (!__concrete()) {
        __read(base, BYTES(count, size));
        while (count && __arbitrary(0, 1)) {
            char *p = base + __arbitrary_size(0, count - 1) * size;
            if (compare(key, p) == 0) return p;
        }
        return NULL;
    }
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        int order = compare(key, base + middle * size);
        if (order == 0) return base + middle * size;
        if (order < 0) high = middle;
        else low = middle + 1;
    }
    return NULL;
}
