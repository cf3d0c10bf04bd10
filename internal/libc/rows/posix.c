// unistd.h, fcntl.h, sys/socket.h, time.h and locale.h

#define STATUS (SUCCEEDS ? 0 : -1)
#define DESCRIPTOR (SUCCEEDS ? __input(0, INT_MAX, CHOICE) : -1)

// How many of n bytes one call moves, or -1. In a run, a call that works moves the least or more.
ssize_t __transfer(size_t least, size_t n)
{
    return SUCCEEDS ? (ssize_t)__input_size(__concrete() ? MIN(least, n) : 0, MIN(n, SSIZE_MAX), CHOICE) : -1;
}

ssize_t __receive(void *to, size_t least, size_t n)
{
    ssize_t got = __transfer(least, n);
    __produce(to, !__concrete() ? n : got < 0 ? 0 : got, OUTSIDE);
    return got;
}

ssize_t read(int descriptor, void *to, size_t n) { return __receive(to, 0, n); }
// also: pread pread64

#define MSG_TRUNC 0x20
ssize_t recv(int descriptor, void *to, size_t n, int flags)
{
    ssize_t got = read(descriptor, to, n);
    return flags & MSG_TRUNC && got == n ? (ssize_t)__arbitrary_size(n, SSIZE_MAX) : got;
}

ssize_t __recv_chk(int descriptor, void *to, size_t n, size_t size, int flags) { return recv(descriptor, to, n, flags); }

// Fills in a socket address, whose whole length may be more than there was room for. A failure leaves the length as it was.
void __socket_address(void *address, unsigned *length)
{
    if (!address) return;
    __produce(address, SOME_OF(*length), PLAIN);
    *length = __arbitrary(0, 1) ? __arbitrary(0, 128) : *length;
}

ssize_t recvfrom(int descriptor, void *to, size_t n, int flags, void *address, unsigned *length)
{
    __socket_address(address, length);
    return recv(descriptor, to, n, flags);
}

ssize_t __recvfrom_chk(int descriptor, void *to, size_t n, size_t size, int flags, void *address, unsigned *length)
{
    return recvfrom(descriptor, to, n, flags, address, length);
}

ssize_t write(int descriptor, const void *from, size_t n) { __read(from, n); return __transfer(1, n); }
// also: pwrite pwrite64 send

ssize_t sendto(int descriptor, const void *from, size_t n, int flags, const void *address, unsigned length)
{
    if (address) __read(address, length);
    return write(descriptor, from, n);
}

ssize_t getrandom(void *to, size_t n) { return __receive(to, 1, n); }
ssize_t readlink(const char *path, char *to, size_t n) { __strlen(path, 1); return __receive(to, 1, n); }
int accept(int descriptor, void *address, unsigned *length) { __socket_address(address, length); return DESCRIPTOR; }
int connect(int descriptor, const void *address, unsigned length) { __read(address, length); return STATUS; }
// also: bind
int setsockopt(int descriptor, int level, int name, const void *value, unsigned length) { __read(value, length); return STATUS; }

int open(const char *path) { __strlen(path, 1); return DESCRIPTOR; }
// also: creat __open_2 open64 creat64 __open64_2
int socket(void) { return DESCRIPTOR; }
// also: dup
int dup2(int old, int wanted) { return SUCCEEDS ? wanted : -1; }
int pipe(int *ends) { __produce(ends, 2 * sizeof(int), PLAIN); return STATUS; }
int close(void) { return STATUS; }
// also: fsync fdatasync ftruncate ftruncate64 fchmod fchown listen shutdown usleep
int unlink(const char *path) { __strlen(path, 1); return STATUS; }
// also: remove access chdir rmdir mkdir chmod chown truncate truncate64
int mkstemp(char *pattern) { __produce(pattern, __strlen(pattern, 1), NONZERO); return DESCRIPTOR; }
// also: mkstemp64
int isatty(void) { return __input(0, 1, CHOICE); }
int getpid(void) { return __arbitrary(0, INT_MAX); }
// also: getppid getpagesize umask
long long sysconf(void) { return __arbitrary_signed(); }
// also: __sysconf clock sleep alarm getuid geteuid getgid getegid

char *getcwd(char *to, size_t room)
{
    if (!SUCCEEDS) return NULL;
    if (!to) return strdup(__some_string(SSIZE_MAX - 1));
    if (room == 0) return NULL;
    __write_some_string(to, room);
    return to;
}

unsigned short htons(unsigned short x) { return BIG_ENDIAN_TARGET ? x : __builtin_bswap16(x); }
// also: ntohs
unsigned INT32 htonl(unsigned INT32 x) { return BIG_ENDIAN_TARGET ? x : __builtin_bswap32(x); }
// also: ntohl

// A struct tm is nine ints, and on most systems an offset and a name.
#define TM_BYTES (9 * sizeof(int))
#define WHOLE_TM_BYTES ((TM_BYTES + sizeof(long) - 1) / sizeof(long) * sizeof(long) + sizeof(long) + sizeof(char *))

void __some_date(int *tm, size_t size)
{
    __produce(tm, size, PLAIN);
    tm[0] = __arbitrary(0, 60);
    tm[1] = __arbitrary(0, 59);
    tm[2] = __arbitrary(0, 23);
    tm[3] = __arbitrary(1, 31);
    tm[4] = __arbitrary(0, 11);
    tm[6] = __arbitrary(0, 6);
    tm[7] = __arbitrary(0, 365);
}

long long time(void *result)
{
    long long now = __input_signed(__concrete() ? 0 : -1, RESULT_MAX, RESULT);
    if (result && POINTEE(0) == sizeof now) *(long long *)result = now;
    else if (result) *(INT32 *)result = now;
    return now;
}

// A year out of range gives null. As with a failed allocation, not checking for that is no fault by default.
#define OR_NO_DATE(result) (!__concrete() && __arbitrary(0, 1) ? __alloc(SIZE_MAX, PLAIN) : (result))

int *localtime_r(const void *when, int *tm) { __read(when, POINTEE(0)); __some_date(tm, POINTEE(1)); return OR_NO_DATE(tm); }
// also: gmtime_r
int __last_date[WHOLE_TM_BYTES / sizeof(int)];
int *localtime(const void *when) { __read(when, POINTEE(0)); __some_date(__last_date, sizeof __last_date); return OR_NO_DATE(__last_date); }
// also: gmtime
long long mktime(int *tm)
{
    __read(tm, TM_BYTES);
    if (!SUCCEEDS) return -1;
    __some_date(tm, POINTEE(0));
    return __arbitrary_signed();
}
// also: timegm
double difftime(long long a, long long b) { return (double)a - (double)b; }

char __last_date_text[26];
char *asctime(const void *tm)
{
    __read(tm, TM_BYTES);
    __write_some_string(__last_date_text, sizeof __last_date_text);
    return OR_NO_DATE(__last_date_text);
}

char *ctime(const void *when) { __read(when, POINTEE(0)); __some_date(__last_date, sizeof __last_date); return asctime(__last_date); }

#define IS_DATE(tm) (WITHIN(tm[0], 0, 61) && WITHIN(tm[1], 0, 59) && WITHIN(tm[2], 0, 23) && WITHIN(tm[3], 1, 31) && WITHIN(tm[4], 0, 11))

// A text that does not fit gives 0, and leaves the array indeterminate. For LONGEST_DATE, see date.go.
size_t strftime(char *to, size_t room, const char *pattern, const int *tm)
{
    __strlen(pattern, 1);
    __read(tm, TM_BYTES);
    if (!__concrete() && room > LONGEST_DATE && IS_DATE(tm)) return __write_some_string(to, LONGEST_DATE + 1);
    if (__arbitrary(0, 1)) return __write_some_string(to, room);
    __produce(to, room, PLAIN);
    return 0;
}

int gettimeofday(void *now, void *zone)
{
    if (now) __produce(now, POINTEE(0), PLAIN);
    if (zone) __produce(zone, 2 * sizeof(int), PLAIN);
    return STATUS;
}

int clock_gettime(int clock, void *now) { __produce(now, POINTEE(1), PLAIN); return STATUS; }

char *setlocale(int category, const char *name)
{
    if (name) __strlen(name, 1);
    return !name || SUCCEEDS ? __some_string(SSIZE_MAX - 1) : NULL;
}

// A struct lconv is ten strings and fourteen chars. The first is the decimal point.
char **localeconv(void)
{
    char **conventions = __some_record(10 * sizeof(char *) + 16);
    char *point = __alloc(2, LIBRARY);
    __produce(point, 1, NONZERO);
    point[1] = 0;
    conventions[0] = point;
    return conventions;
}
