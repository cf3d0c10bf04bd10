// The printf and scanf families. Each is compiled for one call: `...` becomes
// the call's own arguments, and these macros are written from its format.
//
//   ARGUMENTS     the format, whether a va_list follows, and all that follows
//   MEASURE       reads the arguments, and declares `length` and `has_zero`
//   CONSUME       only reads them
//   APART(p, n)   the strings that are printed do not overlap n bytes at p
//   SCAN(longest) stores results of at most that length, and declares `matched`

size_t __native_measure(const char *format, ...);
void __native_print(char *to, size_t n, const char *format, ...);
int __native_scan(const char *s, const char *format, ...);

// Writes the first n bytes of the text, and a zero.
#define PRINT(to, n) \
    APART(to, n + 1); \
    if (__concrete()) { __produce(to, n + 1, PLAIN); __native_print(to, n, ARGUMENTS); } \
    else if (has_zero) __produce(to, n, PLAIN); \
    else __produce(to, n, NONZERO); \
    to[n] = 0

#define PRINTED (length > INT_MAX ? -1 : (int)length)
#define TO_STREAM CONSUME; return __arbitrary(-1, INT_MAX)
#define TO_ARRAY MEASURE; PRINT(to, length); return PRINTED
#define TO_ROOM MEASURE; if (room) { size_t n = MIN(length, room - 1); PRINT(to, n); } return PRINTED
#define TO_HEAP \
    MEASURE; \
    char *to = *result = __alloc(length + 1, PLAIN); \
    if (!to) return -1; \
    PRINT(to, length); \
    return PRINTED

int printf(const char *format, ...) { TO_STREAM; }
int fprintf(void *file, const char *format, ...) { TO_STREAM; }
int dprintf(int descriptor, const char *format, ...) { TO_STREAM; }
// also: syslog __printf_chk
int sprintf(char *to, const char *format, ...) { TO_ARRAY; }
int snprintf(char *to, size_t room, const char *format, ...) { TO_ROOM; }
int asprintf(char **result, const char *format, ...) { TO_HEAP; }
int __fprintf_chk(void *file, int flag, const char *format, ...) { TO_STREAM; }
int __dprintf_chk(int descriptor, int flag, const char *format, ...) { TO_STREAM; }
// also: __syslog_chk
int __sprintf_chk(char *to, int flag, size_t size, const char *format, ...) { TO_ARRAY; }
int __snprintf_chk(char *to, size_t room, int flag, size_t size, const char *format, ...) { TO_ROOM; }
int __asprintf_chk(char **result, int flag, const char *format, ...) { TO_HEAP; }

int vprintf(const char *format, void *list) { TO_STREAM; }
int vfprintf(void *file, const char *format, void *list) { TO_STREAM; }
int vdprintf(int descriptor, const char *format, void *list) { TO_STREAM; }
// also: vsyslog __vprintf_chk
int vsprintf(char *to, const char *format, void *list) { TO_ARRAY; }
int vsnprintf(char *to, size_t room, const char *format, void *list) { TO_ROOM; }
int vasprintf(char **result, const char *format, void *list) { TO_HEAP; }
int __vfprintf_chk(void *file, int flag, const char *format, void *list) { TO_STREAM; }
int __vdprintf_chk(int descriptor, int flag, const char *format, void *list) { TO_STREAM; }
// also: __vsyslog_chk
int __vsprintf_chk(char *to, int flag, size_t size, const char *format, void *list) { TO_ARRAY; }
int __vsnprintf_chk(char *to, size_t room, int flag, size_t size, const char *format, void *list) { TO_ROOM; }
int __vasprintf_chk(char **result, int flag, const char *format, void *list) { TO_HEAP; }

// Stores a word of at most that length. A run draws its bytes from low to high.
void __scan_word(char *to, size_t longest, int low, int high)
{
    size_t n = __input_size(1, longest, CHOICE);
    __produce(to, n + 1, PLAIN);
    if (__concrete()) {
        for (size_t i = 0; i < n; i++) to[i] = __input(low, high, STREAM);
        __input('\n', '\n', STREAM);
    }
    to[n] = 0;
}

int scanf(const char *format, ...) { READS_AHEAD; SCAN(SSIZE_MAX); return matched; }
int fscanf(void *file, const char *format, ...) { READS_AHEAD; SCAN(SSIZE_MAX); return matched; }

int sscanf(const char *s, const char *format, ...)
{
    size_t n = __strlen(s, 1);
    if (__concrete()) return __native_scan(s, ARGUMENTS);
    SCAN(n);
    return matched;
}

int vscanf(void) { return __unmodelled("scanning into a va_list"); }
// also: vfscanf vsscanf
