// What rows are made of. A call of a primitive becomes one instruction of the
// IR, whose documentation gives its meaning. A last parameter called `constant`
// must be given a constant, which goes into the instruction itself.

typedef unsigned char byte;
typedef unsigned long long ullong;

#define NULL ((void *)0)
#define EOF (-1)
#define INT_MAX ((int)(~0U >> 1))
#define INT_MIN (-INT_MAX - 1)
#define LONG_MAX ((long)(~0UL >> 1))
#define LLONG_MAX ((long long)(~0ULL >> 1))
#define SIZE_MAX (~(size_t)0)
#define SSIZE_MAX (SIZE_MAX >> 1)
#define MIN(a, b) ((a) < (b) ? (a) : (b))

void *__alloc(size_t size, int constant);
#define PLAIN 0
#define ZEROED 1
#define LIBRARY 2
#define CHANGING 4
void *__realloc(void *block, size_t size);
void __free(void *block);

void __copy(void *to, const void *from, size_t count);
void __fill(void *to, int value, size_t count);
void __apart(const void *a, size_t a_count, const void *b, size_t b_count);
void __read(const void *from, size_t count);
void __produce(void *to, size_t count, int constant);
#define OUTSIDE 1
#define NONZERO 2
#define OUTSIDE_NONZERO 3
size_t __strlen(const void *s, int constant);
size_t __strlen_within(const void *s, size_t limit, int constant);

// The constant of an input is a Channel.
int __input(int low, int high, int constant);
long __input_long(long low, long high, int constant);
size_t __input_size(size_t low, size_t high, int constant);
long long __input_signed(long long low, long long high, int constant);
ullong __input_unsigned(ullong low, ullong high, int constant);
#define RESULT 0
#define CHOICE 1
#define STREAM 2
#define NUMERAL 3

int __arbitrary(int low, int high);
size_t __arbitrary_size(size_t low, size_t high);
int __arbitrary_int(void);
long long __arbitrary_signed(void);
double __arbitrary_double(void);

void __assume(int condition);
_Noreturn void __stop(void);
int __concrete(void);
int __unmodelled(const char *what);

// Whether a call that depends on the outside world works.
#define SUCCEEDS (__input(0, 1, CHOICE) || (SET_ERRNO(__arbitrary_int()), 0))

// Proofs take errno to be arbitrary whenever it is read, so only a run sets it.
#define SET_ERRNO(value) (__concrete() ? __errno_value = (value) : 0)

// A length of which the caller must allow for all, and a real call may use any part.
#define SOME_OF(length) (__concrete() ? __arbitrary_size(0, length) : (length))

// The byte at p, which is part of a string.
#define PEEK(p) (__strlen_within(p, 1, 1), *(const byte *)(p))

// Whether a * b wraps. The first tests spare proofs the division in most cases.
#define WRAPS(a, b) ((a) > 1 && (b) > 1 && ((a) > HALF_SIZE || (b) > HALF_SIZE) && (a) > SIZE_MAX / (b))
#define HALF_SIZE (SIZE_MAX >> 4 * sizeof(size_t))

// The bytes in an array, or more than any block has.
#define BYTES(count, size) (WRAPS(count, size) ? SIZE_MAX : (count) * (size))

// A string of the library's, of which only the longest length is known.
char *__some_string(size_t longest)
{
    size_t n = __arbitrary_size(0, longest);
    char *s = __alloc(n + 1, LIBRARY);
    __produce(s, n, NONZERO);
    s[n] = 0;
    return s;
}

// A structure of the library's, of unknown content.
void *__some_record(size_t size)
{
    void *p = __alloc(size, LIBRARY);
    __produce(p, size, PLAIN);
    return p;
}

// Writes some string into room bytes, and returns its length.
size_t __write_some_string(char *to, size_t room)
{
    if (room == 0) return 0;
    size_t n = __arbitrary_size(0, room - 1);
    __produce(to, room, PLAIN);
    __produce(to, n, NONZERO);
    to[n] = 0;
    return n;
}
