// stdio.h. A FILE is opaque: nothing is checked of a pointer to one.

#define FILE_BYTES 256
#define OPENED (SUCCEEDS ? __some_record(FILE_BYTES) : NULL)

void *fopen(const char *path, const char *mode) { __strlen(path, 1); __strlen(mode, 1); return OPENED; }
// also: popen fopen64
void *fdopen(int descriptor, const char *mode) { __strlen(mode, 1); return OPENED; }
void *tmpfile(void) { return OPENED; }
// also: tmpfile64

void *freopen(const char *path, const char *mode, void *file)
{
    if (path) __strlen(path, 1);
    __strlen(mode, 1);
    return SUCCEEDS ? file : NULL;
}
// also: freopen64

int fclose(void) { return STATUS; }
// also: fflush fseek fseeko fseeko64
int setvbuf(void *file, char *buffer, int mode, size_t size) { if (buffer) __produce(buffer, SOME_OF(size), PLAIN); return STATUS; }
#define LARGEST_BUFSIZ 8192
void setbuf(void *file, char *buffer) { setvbuf(file, buffer, 0, LARGEST_BUFSIZ); }
int feof(void) { return __arbitrary_int(); }
// also: ferror pclose
int fileno(void) { return __arbitrary(-1, INT_MAX); }
long long ftell(void) { return __input_signed(-1, RESULT_MAX, RESULT); }
// also: ftello ftello64 lseek lseek64
void rewind(void) {}
// also: clearerr flockfile funlockfile setlinebuf
int rename(const char *from, const char *to) { __strlen(from, 1); __strlen(to, 1); return STATUS; }
// also: link symlink

#define L_tmpnam 20
char *tmpnam(char *to)
{
    if (!SUCCEEDS) return NULL;
    if (!to) return __some_string(L_tmpnam - 1);
    __write_some_string(to, L_tmpnam);
    return to;
}

// A run does not tell streams apart. So after ungetc the next character that it gets
// is unknown, and any other way of reading, which starts with READS_AHEAD, ends it.
void __native_push_back(void);
int __native_take_back(void);
void __native_read_ahead(void);
#define READS_AHEAD if (__concrete()) __native_read_ahead()

int getchar(void) { return __concrete() && __native_take_back() ? __arbitrary(EOF, 255) : __input(EOF, 255, RESULT); }
// also: getc fgetc _IO_getc __uflow
int putchar(int c) { return SUCCEEDS ? (byte)c : EOF; }
// also: putc fputc _IO_putc
int ungetc(int c) { if (__concrete()) __native_push_back(); return c != EOF && __arbitrary(0, 1) ? (byte)c : EOF; }
int puts(const char *s) { __strlen(s, 1); return __arbitrary(EOF, INT_MAX); }
// also: fputs
void perror(const char *s) { if (s) __strlen(s, 1); }

size_t fwrite(const void *from, size_t size, size_t count)
{
    __read(from, BYTES(count, size));
    return size ? __input_size(0, count, CHOICE) : 0;
}

size_t fread(void *to, size_t size, size_t count)
{
    READS_AHEAD;
    size_t got = size ? __input_size(0, count, CHOICE) : 0;
    __produce(to, __concrete() ? BYTES(got, size) : BYTES(count, size), OUTSIDE);
    return got;
}

size_t __fread_chk(void *to, size_t room, size_t size, size_t count) { return fread(to, size, count); }
// also: __fread_unlocked_chk

// Takes bytes from the stream up to a delimiter, at most n, and says how many.
// Unless they fill the room, the last is the delimiter.
size_t __take_line(char *to, size_t n, size_t room, int delimiter)
{
    __native_read_ahead();
    for (size_t i = 0; i < n; i++) {
        int c = i + 1 == n && n < room ? __input(delimiter, delimiter, STREAM) : __input(0, 255, STREAM);
        to[i] = c;
        if (c == delimiter) return i + 1;
    }
    return n;
}

// When it gives null the array is unchanged, as it is at the end of a file.
char *fgets(char *to, int room)
{
    if (room <= 0 || !SUCCEEDS) return NULL;
    int n = __input(room > 1, room - 1, CHOICE);
    if (__concrete()) n = __take_line(to, n, room - 1, '\n');
    else __produce(to, room, OUTSIDE);
    to[n] = 0;
    return to;
}

char *__fgets_chk(char *to, size_t size, int room) { return fgets(to, room); }
// also: __fgets_unlocked_chk

char *gets(char *to)
{
    if (!SUCCEEDS) return NULL;
    size_t n = __input_size(0, SSIZE_MAX - 1, CHOICE);
    if (__concrete()) n = __take_line(to, n + 1, SIZE_MAX, '\n') - 1;
    else __produce(to, n, OUTSIDE);
    to[n] = 0;
    return to;
}

ssize_t getdelim(char **line, size_t *room, int delimiter)
{
    size_t n = __input_size(0, SSIZE_MAX - 1, CHOICE);
    if (!*line || n >= *room) {
        size_t size = __concrete() ? (n < 120 ? 120 : 2 * n) : __arbitrary_size(n + 1, SSIZE_MAX);
        char *grown = __realloc(*line, size);
        if (!grown) return -1;
        *line = grown;
        *room = size;
    }
    if (n == 0) return -1;
    char *to = *line;
    if (__concrete()) n = __take_line(to, n, SIZE_MAX, (byte)delimiter);
    else __produce(to, n, OUTSIDE);
    to[n] = 0;
    return n;
}
// also: __getdelim

ssize_t getline(char **line, size_t *room) { return getdelim(line, room, '\n'); }
