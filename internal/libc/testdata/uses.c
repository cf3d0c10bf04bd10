/* Calls at the edge of what each row allows. An ok_ function is safe, a bad_
   function fails for some input, a doubt_ function may not be called safe, and
   a sound_ function may not be called a bug. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <ctype.h>
#include <dirent.h>
#include <err.h>
#include <errno.h>
#include <locale.h>
#include <poll.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

int nondet_int(void);
unsigned nondet_uint(void);
#define UP_TO(name, most) unsigned name = nondet_uint(); if (name > (most)) return
#define TEXT(name, most) UP_TO(name##_length, most); char *name = calloc(name##_length + 1, 1); if (!name) return; \
    for (unsigned i = 0; i < name##_length; i++) name[i] = nondet_uint()

/* The same call on an array that is just large enough, and on one that is an element short. */
#define EDGE(name, type, size, ...) \
    void ok_##name(void) { type a[size]; __VA_ARGS__; } \
    void bad_##name(void) { type a[(size) - 1]; __VA_ARGS__; }

EDGE(strcpy, char, 10, TEXT(s, 9); strcpy(a, s))
EDGE(stpcpy, char, 11, TEXT(s, 9); stpcpy(a, s)[1] = 0)
EDGE(strncpy, char, 10, TEXT(s, 99); strncpy(a, s, 9); a[9] = 0; a[strlen(a)] = 0)
EDGE(strcat, char, 10, TEXT(s, 7); strcpy(a, "ab"); strcat(a, s))
EDGE(strcat_twice, char, 10, TEXT(s, 4); strcpy(a, s); strcat(a, "/"); strcat(a, s))
EDGE(strncat, char, 10, TEXT(s, 99); strcpy(a, "ab"); strncat(a, s, 7))
EDGE(strnlen, char, 10, TEXT(s, 99); a[strnlen(s, 9)] = 0)
EDGE(strdup, char, 10, TEXT(s, 9); char *t = strdup(s); if (t) strcpy(a, t); free(t))
EDGE(strndup, char, 10, TEXT(s, 99); char *t = strndup(s, 9); if (t) strcpy(a, t); free(t))
EDGE(strchr, char, 9, TEXT(s, 9); char *p = strchr(s, ':'); if (p) a[p - s] = 0)
EDGE(strrchr, char, 9, TEXT(s, 9); char *p = strrchr(s, '/'); if (p) strcpy(a, p + 1))
EDGE(memchr, char, 9, TEXT(s, 9); char *p = memchr(s, 0, s_length); if (p) a[p - s] = 0)
EDGE(strstr, char, 8, TEXT(s, 9); char *p = strstr(s, "->"); if (p) strcpy(a, p + 2))
EDGE(strpbrk, char, 9, TEXT(s, 9); char *p = strpbrk(s, ",;"); if (p) strcpy(a, p + 1))
EDGE(strcspn, char, 10, TEXT(s, 9); a[strcspn(s, "\n")] = 0)
EDGE(strspn, char, 10, TEXT(s, 9); strcpy(a, s + strspn(s, " ")))
EDGE(strncmp, char, 7, TEXT(s, 9); if (!strncmp(s, "GET", 3)) strcpy(a, s + 3))
EDGE(strcmp, char, 4, TEXT(s, 9); if (!strcmp(s, "GET")) strcpy(a, s))
EDGE(memcmp, char, 4, memset(a, 0, sizeof a); memcmp(a, "RIFF", 4))
EDGE(strtok, char, 10, TEXT(s, 9); char *t = strtok(s, " "); if (t) strcpy(a, t))
EDGE(strtok_r, char, 8, TEXT(s, 9); char *rest, *t; strtok_r(s, " ", &rest); if ((t = strtok_r(NULL, " ", &rest))) strcpy(a, t))
EDGE(strsep, char, 9, TEXT(s, 9); strsep(&s, ","); if (s) strcpy(a, s))
EDGE(strtol, char, 4, TEXT(s, 3); char *end; strtol(s, &end, 10); a[end - s] = *end)
EDGE(atoi, char, 10, TEXT(s, 3); int i = atoi(s); if (i >= 0 && i < 10) a[i] = 0)

EDGE(wcscpy, wchar_t, 4, wcscpy(a, L"abc"))
EDGE(wcscat, wchar_t, 6, wcscpy(a, L"abc"); wcscat(a, L"de"))
EDGE(wcsncpy, wchar_t, 6, UP_TO(n, 6); wcsncpy(a, L"abc", n))
EDGE(wmemset, wchar_t, 6, wchar_t b[6]; wmemset(b, 'x', 5); b[5] = 0; wcscpy(a, b))

EDGE(isdigit, char, 10, unsigned char c = nondet_uint(); if (isdigit(c)) a[c - '0'] = 0)
EDGE(toupper, char, 26, unsigned char c = nondet_uint(); if (isalpha(c)) a[toupper(c) - 'A'] = 0)
EDGE(isspace, char, 10, TEXT(s, 9); char *p = s; while (isspace((unsigned char)*p)) p++; a[p - s] = 0)

EDGE(print_unsigned, char, 11, sprintf(a, "%u", nondet_uint()))
EDGE(print_small, char, 8, UP_TO(n, 999); sprintf(a, "<%d>%02x", n, n & 255))
EDGE(print_long, char, 21, sprintf(a, "%lld", (long long)nondet_int() << 32))
EDGE(print_strings, char, 14, TEXT(s, 4); sprintf(a, "%s/%-5s%.3s", s, s, s))
EDGE(print_star, char, 10, TEXT(s, 99); UP_TO(n, 9); sprintf(a, "%.*s", n, s))
EDGE(print_character, char, 3, sprintf(a, "%c%c", nondet_int(), 'x'); a[strlen(a)] = 0)
EDGE(print_room, char, 10, TEXT(s, 99); snprintf(a, 10, "%s", s); a[strlen(a)] = 0)
EDGE(print_result, char, 10, UP_TO(n, 9999); a[sprintf(a, "%d", n) + 5] = 0)
EDGE(print_reads, char, 4, memset(a, 'x', sizeof a); printf("%.4s", a))

EDGE(fgets, char, 10, if (fgets(a, 10, stdin)) a[strcspn(a, "\n")] = 0)
EDGE(fread, int, 10, fread(a, sizeof *a, 10, stdin))
EDGE(fread_result, char, 10, a[fread(a, 1, 9, stdin)] = 0)
EDGE(fwrite, char, 10, memset(a, 0, sizeof a); fwrite(a, 2, 5, stdout))
EDGE(read, char, 10, ssize_t n = read(0, a, 9); if (n >= 0) a[n] = 0)
EDGE(recv, char, 10, ssize_t n = recv(0, a, 9, 0); if (n > 0) a[n] = 0)
EDGE(write, char, 10, memset(a, 0, sizeof a); write(1, a, 10))
EDGE(getchar, char, 256, int c = getchar(); if (c != EOF) a[c] = 0)
EDGE(rand, char, 10, a[rand() % 10] = 0)
EDGE(getenv, char, 10, char *s = getenv("X"); if (s && strlen(s) < 10) strcpy(a, s))
EDGE(getline, char, 10, char *s = NULL; size_t room = 0; ssize_t n = getline(&s, &room, stdin); if (n > 0 && n < 10) strcpy(a, s); free(s))
EDGE(scan_word, char, 10, if (scanf("%9s", a) == 1) a[strlen(a)] = 0)
EDGE(scan_digits, char, 100, int n; if (scanf("%2d", &n) == 1 && n >= 0) a[n] = 0)
EDGE(scan_string, char, 10, TEXT(s, 9); sscanf(s, "%s", a))
EDGE(scan_set, char, 4, TEXT(s, 9); int n; sscanf(s, "%3[^=]=%d", a, &n))

EDGE(stat, char, sizeof(struct stat), stat(".", (struct stat *)a))
EDGE(time, char, sizeof(time_t), time((time_t *)a))
EDGE(gettimeofday, char, sizeof(struct timeval), gettimeofday((struct timeval *)a, NULL))
EDGE(localtime_r, char, sizeof(struct tm), time_t t = 0; localtime_r(&t, (struct tm *)a))
EDGE(lseek, char, 10, off_t at = lseek(0, 0, SEEK_CUR); if (at != -1 && at < 10) a[at] = 0)
EDGE(poll, struct pollfd, 3, poll(a, 3, 0))
EDGE(epoll_wait, struct epoll_event, 4, for (int i = epoll_wait(0, a, 4, 0); i > 0;) a[--i].events = 0)
EDGE(inet_pton, char, 4, inet_pton(AF_INET, "1.2.3.4", a))
EDGE(parity, char, 2, a[__builtin_parity(nondet_uint())] = 0)

EDGE(lock, pthread_mutex_t, 4, pthread_mutex_lock(a + 3))
EDGE(time_zone, int, 2, struct timeval now; gettimeofday(&now, a))
EDGE(popcount, char, 9, a[__builtin_popcount(nondet_uint() % 256)] = 0)
EDGE(highest_bit, char, 16, unsigned short x = nondet_uint(); if (x) a[31 - __builtin_clz(x)] = 0)
EDGE(errx, char, 10, unsigned i = nondet_uint(); if (i > 9) errx(1, "%u", i); a[i] = 0)
EDGE(scan_to_the_end, char, 10, while (scanf("%9s", a) != EOF) puts(a))
EDGE(dup2, char, 4, int d = dup2(1, 3); if (d >= 0) a[d] = 0)
_Bool nondet_flag(void);
EDGE(flag, char, 2, a[nondet_flag()] = 0)

static int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
EDGE(qsort, int, 10, UP_TO(n, 10); memset(a, 0, sizeof a); qsort(a, n, sizeof *a, by_value))
EDGE(bsearch, int, 10, int key = nondet_int(), *p; memset(a, 0, sizeof a); if ((p = bsearch(&key, a, 10, sizeof *a, by_value))) *p = 1)

#define HALF_SIZE ((size_t)-1 >> 4 * sizeof(size_t))
void ok_calloc(void) { size_t n = nondet_uint() & HALF_SIZE, size = nondet_uint() & HALF_SIZE; char *p = calloc(n, size); if (p && n && size) p[n * size - 1] = 0; }
void ok_errno(void) { TEXT(s, 9); errno = 0; strtol(s, NULL, 10); if (errno) puts(strerror(errno)); }
void ok_strftime(void) { char a[10]; time_t t = time(NULL); a[strftime(a, 10, "%F", localtime(&t))] = 0; }
void ok_strftime_always_fits(void) { char a[27]; time_t t = time(NULL); strftime(a, 27, "%F %T", localtime(&t)); puts(a); }
void doubt_strftime_may_not_fit(void) { char a[26]; time_t t = time(NULL); strftime(a, 26, "%F %T", localtime(&t)); puts(a); }
void doubt_strftime_of_no_date(void) { char a[3]; struct tm t = {.tm_mday = 1, .tm_hour = 100}; strftime(a, 3, "%H", &t); puts(a); }
void sound_epoll_waits(void) { struct epoll_event a[4]; int n = epoll_wait(0, a, 4, -1); if (n >= 0) a[n - 1].events = 0; }
void ok_month(void) { char days[12]; time_t t = time(NULL); days[gmtime(&t)->tm_mon] = 0; }
void ok_readdir(void) { char a[256]; DIR *d = opendir("."); struct dirent *e; if (d && (e = readdir(d))) strcpy(a, e->d_name); }
void ok_inet_ntop(void) { char a[16], b[16], four[4] = {0}; if (inet_ntop(AF_INET, four, a, sizeof a)) strcpy(b, a); }
void doubt_gethostname(void) { char a[8]; gethostname(a, 9); }
void doubt_getsockname(void) { char a[8]; socklen_t n = 9; getsockname(0, (struct sockaddr *)a, &n); }
void ok_no_format(void) { warn(NULL); }
void ok_asprintf(void) { char *s; if (asprintf(&s, "%d", nondet_int()) > 0) s[1] = 0; }
void doubt_no_date(void) { char a[4]; time_t t = time(NULL); if (!localtime(&t)) a[4] = 0; }
void bad_realloc_to_nothing(void) { UP_TO(n, 9); char *p = malloc(1), *q = realloc(p, n); free(q ? q : p); }
void bad_unchecked_getenv(void) { puts(getenv("X")); }
void bad_negative_read(void) { char a[10]; a[read(0, a, 9)] = 0; }
void bad_gets(void) { char *gets(char *), a[10]; gets(a); }
void bad_printing_itself(void) { char a[10] = "ab"; sprintf(a, "%sc", a); }
void bad_class_out_of_range(void) { isalpha(nondet_int()); }

static void say(char *to, const char *format, ...) { va_list l; va_start(l, format); vsprintf(to, format, l); va_end(l); }
void bad_through_a_list(void) { char a[4]; say(a, "%s", "four"); }
void doubt_strftime(void) { char a[10]; time_t t = time(NULL); strftime(a, 11, "%F", localtime(&t)); }
void doubt_print_float(void) { char a[8]; sprintf(a, "%f", nondet_int() / 3.0); }
void doubt_format_from_outside(void) { TEXT(s, 9); printf(s); }

/* The library remembers, and gives out the same memory again. */
void sound_getenv_twice(void) { if (getenv("X")) puts(getenv("X")); }
void sound_getenv_measured(void) { char a[10]; if (getenv("X") && strlen(getenv("X")) < 10) strcpy(a, getenv("X")); }
void sound_getenv_after_setenv(void) { char a[2]; if (!setenv("X", "a", 1)) strcpy(a, getenv("X")); }
void bad_getenv_of_another(void) { if (getenv("X")) puts(getenv("Y")); }
void sound_ungetc(void) { char a[10]; int c = getchar(); if (isdigit(c) && ungetc(c, stdin) == c) a[getchar() - '0'] = 0; }
void sound_ungetc_before_a_line(void) { char a[10], s[4]; ungetc('1', stdin); if (fgets(s, 4, stdin)) a[*s - '0'] = 0; }
void doubt_errno_by_its_address(void) { char a[4]; int *e = &errno; *e = 0; close(-1); a[*e] = 0; }
void doubt_one_message_twice(void) { char a[1]; a[strerror(1) == strerror(1)] = 0; }
void doubt_ctime_twice(void) { char a[1]; time_t t = 0; char *s = ctime(&t), c = *s; t = 86400; ctime(&t); a[c != *s] = 0; }
void doubt_ctime_sets_the_date(void) { char a[1]; time_t t = 0; struct tm *d = localtime(&t); d->tm_mon = 0; t = 1 << 22; ctime(&t); a[d->tm_mon] = 0; }
void bad_entry_of_a_closed_folder(void) { DIR *d = opendir("."); if (!d) return; struct dirent *e = readdir(d); closedir(d); if (e) puts(e->d_name); }
void bad_freed_lock(void) { pthread_mutex_t *m = calloc(1, sizeof *m); free(m); if (m) pthread_mutex_unlock(m); }

void doubt_setbuf(void) { static char a[10]; setbuf(stdout, a); }
void ok_setbuf(void) { static char a[BUFSIZ]; setbuf(stdout, a); setbuf(stderr, NULL); }
void ok_realpath(void) { char a[4096]; if (realpath(".", a)) puts(a); }
void doubt_realpath(void) { char a[256]; realpath(".", a); }
void doubt_strtol_in_no_base(void) { char *end = NULL; strtol("1", &end, 1); putchar(*end); }
void doubt_accept_fails(void) { char a[129], address[256]; socklen_t n = 256; accept(-1, (void *)address, &n); a[n] = 0; }
void ok_locale_is_asked_for(void) { puts(setlocale(LC_ALL, NULL)); }
void sound_time(void) { char a[10]; a[time(NULL) % 10] = 0; }
void sound_readlink(void) { char a[10]; ssize_t n = readlink("x", a, 10); if (n >= 0) a[n - 1] = 0; }
void sound_room_that_is_not_used(void) { char a[10]; strxfrm(a, "a", 99); wcstombs(a, L"a", 99); }
