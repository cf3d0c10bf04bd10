// More of POSIX, and err.h. These rows serve only what a system header declares.
// A function that may run the program's code, as signal and pthread_create do, has none.

int stat(const char *path, void *status) { __strlen(path, 1); __produce(status, POINTEE(1), PLAIN); return STATUS; }
// also: lstat statfs statvfs stat64 lstat64
int fstat(int descriptor, void *status) { __produce(status, POINTEE(1), PLAIN); return STATUS; }
// also: fstatfs fstatvfs fstat64 tcgetattr getrlimit getrusage
int tcsetattr(int descriptor, int when, const void *settings) { __read(settings, POINTEE(2)); return STATUS; }
int sigemptyset(void *set) { __produce(set, POINTEE(0), PLAIN); return STATUS; }
// also: sigfillset sigaddset sigdelset cfmakeraw cfsetispeed cfsetospeed

int nanosleep(const void *wanted, void *left)
{
    __read(wanted, POINTEE(0));
    if (SUCCEEDS) return 0;
    if (left) __produce(left, POINTEE(1), PLAIN);
    return -1;
}

int waitpid(int process, int *status) { if (status) *status = __arbitrary_int(); return __arbitrary(-1, INT_MAX); }
int pipe2(int *ends) { return pipe(ends); }
int socketpair(int domain, int type, int protocol, int *ends) { return pipe(ends); }
int epoll_create(void) { return DESCRIPTOR; }
// also: epoll_create1 eventfd
int dup3(int old, int wanted) { return dup2(old, wanted); }
int setuid(void) { return STATUS; }
// also: setgid sched_yield
int openat(int folder, const char *path) { return open(path); }

// A DIR is a heap block with room for two entries. Each call may reuse the last one's, or not.
#define FOLDER_BYTES 4096
void *__open_folder(void)
{
    if (!SUCCEEDS) return NULL;
    void *folder = __alloc(FOLDER_BYTES, PLAIN);
    __assume(folder != NULL);
    return folder;
}

void *opendir(const char *path) { __strlen(path, 1); return __open_folder(); }
void *fdopendir(int descriptor) { return __open_folder(); }
int closedir(void *folder) { __free(folder); return STATUS; }

char *readdir(char *folder)
{
    __produce(folder, 2 * POINTEE(result), PLAIN);
    if (!SUCCEEDS) return NULL;
    char *entry = __concrete() ? folder : folder + __arbitrary_size(0, 1) * POINTEE(result);
    __write_some_string(entry + OFFSET(result, d_name), MIN(256, POINTEE(result) - OFFSET(result, d_name)));
    return entry;
}
// also: readdir64

char *mkdtemp(char *pattern) { return mkstemp(pattern) < 0 ? NULL : pattern; }

#define LARGEST_PATH_MAX 4096
char *realpath(const char *path, char *to)
{
    __strlen(path, 1);
    if (!to) return SUCCEEDS ? strdup(__some_string(SSIZE_MAX - 1)) : NULL;
    __write_some_string(to, SOME_OF(LARGEST_PATH_MAX));
    if (SUCCEEDS) return to;
    __produce(to, SOME_OF(LARGEST_PATH_MAX), PLAIN);
    return NULL;
}

// The name may be cut short without a zero.
int gethostname(char *to, size_t room) { __produce(to, SOME_OF(room), PLAIN); return STATUS; }

int getentropy(void *to, size_t n) { if (!SUCCEEDS) return -1; __produce(to, n, OUTSIDE); return 0; }

int poll(void *watched, unsigned long count)
{
    __produce(watched, BYTES(count, POINTEE(0)), PLAIN);
    return __arbitrary(-1, MIN(count, INT_MAX));
}

int epoll_wait(int descriptor, void *events, int most, int timeout)
{
    if (most <= 0 || !SUCCEEDS) return -1;
    int ready = __input(timeout < 0, most, CHOICE);
    __produce(events, BYTES((size_t)(__concrete() ? ready : most), POINTEE(1)), PLAIN);
    return ready;
}
// also: epoll_pwait

int accept4(int descriptor, void *address, unsigned *length) { return accept(descriptor, address, length); }
int getsockname(int descriptor, void *address, unsigned *length) { __socket_address(address, length); return STATUS; }
// also: getpeername

int getsockopt(int descriptor, int level, int name, void *value, unsigned *length)
{
    if (value) __produce(value, SOME_OF(*length), PLAIN);
    *length = __arbitrary_int();
    return STATUS;
}

#define AF_INET 2
#define ADDRESS_BYTES(family) ((family) == AF_INET ? 4 : SOME_OF(16))

int inet_pton(int family, const char *text, void *address)
{
    __strlen(text, 1);
    int parsed = __input(__concrete() || family == AF_INET ? 0 : -1, 1, CHOICE);
    if (parsed > 0) __produce(address, ADDRESS_BYTES(family), PLAIN);
    return parsed;
}

char *inet_ntop(int family, const void *address, char *to, unsigned room)
{
    __read(address, ADDRESS_BYTES(family));
    if (room == 0 || !SUCCEEDS) return NULL;
    __write_some_string(to, SOME_OF(MIN(room, family == AF_INET ? 16 : 46)));
    return to;
}

unsigned inet_addr(const char *text) { __strlen(text, 1); return __arbitrary_int(); }

char *ctime_r(const void *when, char *to) { __read(when, POINTEE(0)); __write_some_string(to, 26); return OR_NO_DATE(to); }
// also: asctime_r

// There is one thread. A lock or the like has to exist, and what it holds is opaque.
int pthread_mutex_lock(void *lock) { __read(lock, POINTEE(0)); return __arbitrary_int(); }
// also: pthread_mutex_unlock pthread_mutex_trylock pthread_mutex_init pthread_mutex_destroy
// also: pthread_rwlock_rdlock pthread_rwlock_wrlock pthread_rwlock_unlock pthread_cond_signal
// also: pthread_cond_broadcast pthread_cond_init pthread_cond_destroy pthread_rwlock_init pthread_rwlock_destroy
// also: pthread_rwlock_tryrdlock pthread_rwlock_trywrlock pthread_mutexattr_init pthread_mutexattr_settype
// also: pthread_mutexattr_destroy pthread_attr_init pthread_attr_destroy sem_init sem_post sem_destroy
int pthread_equal(void) { return __arbitrary_int(); }

void warn(const char *format, ...) { if (format) { CONSUME; } }
// also: warnx
void err(int status, const char *format, ...) { if (format) { CONSUME; } __stop(); }
// also: errx
