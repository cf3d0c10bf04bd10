/* What compilers work out for themselves, and where names end. */
static char named[__builtin_strlen("abc\0d") + 1], bits[32 - __builtin_clz(1000)], tenth[(int)(2.5L * 4 - 1 / 2.0L)];
enum { SHIFT = __builtin_ctzll(1ULL << 40), COUNT = __builtin_popcount(-1), POINTER = __builtin_classify_type(named) };
static const long table[] = {__builtin_ffs(0), __builtin_ffsl(24), __builtin_bswap16(3), __builtin_bswap32(1), __builtin_parity(7)};
#define IS_CONSTANT(x) (sizeof(int) == sizeof *(1 ? (void *)((long)(x) * 0) : (int *)8))

static union { int i; char c; } switched = {.i = 0x1234, .c = 1};
static struct { char s[4]; } shorter = {.s[3] = 'x', .s = "a"}, picked = {_Generic(0, int: "abc")};
static struct { int x, y; } ranged[2] = {[0].y = 4, [0 ... 1] = {1}};
static char zeros[8 << 20] = {[0 ... (8 << 20) - 1] = 0};
typedef int four __attribute__((vector_size(16)));
static struct { four v; int after; } elided = {1, 2, 3, 4, 5};

enum { A, B };
static int own(enum { A = 5, B } x) { return x + B; }

int origin = 4, order;
extern int near __attribute__((alias("origin"))), far __attribute__((alias("near")));
__attribute__((constructor)) static void last(void) { order = order * 10 + 3; }
__attribute__((constructor(200))) static void second(void) { order = order * 10 + 2; }
__attribute__((constructor(101))) static void first(void) { order = order * 10 + 1; }
long listed;
static void one(void) { listed = listed * 10 + 1; }
static void two(void) { listed = listed * 10 + 2; }
static void three(void) { static void (*inner)(void) __attribute__((section(".init_array.300"), used)) = two; listed = listed * 10 + 3; }
static void (*late[])(void) __attribute__((section(".init_" "array"), used, aligned(sizeof(void *)))) = {one, two};
static void (*old[])(void) __attribute__((section(".ctors.65335"), used, aligned(sizeof(void *)))) = {one, three};
static void (*early)(void) __attribute__((section(".preinit_array"), used)) = three;
int __sync_disks(int);

void run(void)
{
    int n = 3, i = 0, grid[4][n];
    SEE(sizeof named); SEE(sizeof bits); SEE(sizeof tenth); SEE(SHIFT); SEE(COUNT); SEE(POINTER);
    for (int k = 0; k < 5; k++) SEE(table[k]);
    SEE(IS_CONSTANT(3)); SEE(IS_CONSTANT(n)); SEE(__builtin_constant_p("a"));
    SEE(switched.i); SEE(shorter.s[3]); SEE(picked.s[1]); SEE(ranged[0].y); SEE(zeros[9]); SEE(elided.after);
    SEE(sizeof grid[i++]); SEE(i); SEE(sizeof *(char (*)[n + 1])0);
    __typeof__(grid[i++]) row;
    SEE(i); SEE(sizeof row);
    if (sizeof(enum { B, A }))
        SEE(A);
    SEE(A); SEE(own(1));
    far = 5;
    SEE(origin); SEE(order); SEE(listed); SEE(__sync_disks(2));
}

int __sync_disks(int n) { return n; }
