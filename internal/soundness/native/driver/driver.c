/* Reads runs from standard input, each the number of a call, a count and that
 * many inputs, and prints one line for each. A worker process makes the runs in
 * turn; when one kills it, another worker takes up the next. */
#include <fcntl.h>
#include <sanitizer/asan_interface.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FAILED_STATUS = 99, MAX_OBSERVED = 64, CPU_MICROSECONDS = 500000 };

struct run {
    long long call, count, used, *inputs;
    char end;
    long long result, observed[MAX_OBSERVED];
    int observations;
};

extern long long (*const driver_calls[])(void);
extern long __data_start[], _end[];

static struct run *current;
static jmp_buf after_failure;

unsigned nondet_uint(void) { return current->used < current->count ? current->inputs[current->used++] : 0; }
int nondet_int(void) { return nondet_uint(); }

void observe(long long value)
{
    if (current->observations < MAX_OBSERVED)
        current->observed[current->observations++] = value;
}

/* A fork costs a thousand runs, so the checks that gcc puts into the code leave
 * the worker alive. They read the sanitizer's own map of memory. */
static void check(void *address, size_t size)
{
    if (__asan_region_is_poisoned(address, size))
        longjmp(after_failure, 1);
}

#define CHECKS(size) \
    void __asan_load##size(void *address) { check(address, size); } \
    void __asan_store##size(void *address) { check(address, size); }
CHECKS(1) CHECKS(2) CHECKS(4) CHECKS(8)
void __ubsan_handle_out_of_bounds_abort(void *array, void *index) { longjmp(after_failure, 1); }

/* The sanitizer does not see what the library's strtok reads when it goes on from an earlier call. */
char *strtok(char *s, const char *set)
{
    static char *rest;
    char *at = s ? s : rest;
    while (check(at, 1), *at && strchr(set, *at))
        at++;
    while (check(at, 1), !strchr(set, *at))
        at++;
    return strtok_r(s, set, &rest);
}

/* Other failures end here, before the sanitizer writes its report, which takes long. */
void __asan_on_error(void) { _exit(FAILED_STATUS); }

/* The globals lie among poisoned bytes, so memcpy would object. */
static void copy_globals(volatile long *to, const long *from)
{
    for (long i = 0; i < _end - __data_start; i++)
        to[i] = from[i];
}

static void *shared(size_t size)
{
    void *memory = mmap(0, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        exit(1);
    return memory;
}

static void work(struct run *volatile run, struct run *end, const long *initial)
{
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
    dup2(STDOUT_FILENO, STDERR_FILENO);
    for (; run < end; run++) {
        setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value = {.tv_usec = CPU_MICROSECONDS}}, 0);
        current = run;
        if (setjmp(after_failure)) {
            current->end = 'F';
        } else {
            current->result = driver_calls[current->call]();
            current->end = 'R';
        }
        copy_globals(__data_start, initial);
    }
    _exit(0);
}

int main(void)
{
    struct run *runs = shared(1L << 30), *end = runs;
    long long *inputs = shared(1L << 30);
    for (; scanf("%lld %lld", &end->call, &end->count) == 2; end++) {
        end->inputs = inputs;
        for (long long i = 0; i < end->count; i++)
            scanf("%lld", inputs++);
    }

    long *initial = shared((_end - __data_start) * sizeof(long));
    copy_globals(initial, __data_start);
    for (struct run *next = runs; next < end;) {
        int status;
        pid_t worker = fork();
        if (worker == 0)
            work(next, end, initial);
        if (worker < 0 || waitpid(worker, &status, 0) < 0)
            return 1;
        while (next < end && next->end)
            next++;
        if (next < end)
            next++->end = WIFEXITED(status) && WEXITSTATUS(status) == FAILED_STATUS ? 'F' : 'S';
    }

    for (struct run *run = runs; run < end; run++) {
        printf("%c %lld", run->end, run->result);
        for (int i = 0; i < run->observations; i++)
            printf(" %lld", run->observed[i]);
        putchar('\n');
    }
    return 0;
}
