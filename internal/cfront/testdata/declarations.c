typedef int T;
typedef char *text;
typedef int row[3];
enum tiny { LOW = -1, HIGH = 100 };
typedef enum __attribute__((packed)) { BYTE = 255 } byte;
#define PACKED __attribute__((packed))
#define ATTRIBUTES(...) __attribute__((__VA_ARGS__))
enum PACKED through_macro { FEW };
struct ATTRIBUTES(unused, packed, may_alias) listed { char c; int i; };
void unnamed(int[static 2], char *[restrict], int n, int[*]);
enum huge { HUGE = 1LL << 40, ONE = 1 };
typedef int word __attribute__((mode(HI)));
typedef short spaced __attribute__((aligned(8)));
struct later;
static struct later *forward;
struct later { char c; spaced s; _Alignas(16) char d; };
struct __attribute__((aligned(2), packed, aligned(4))) three { char c; int i; };
typedef union { int *i; long *l; } either __attribute__((transparent_union));

static int old_style(c, f, p, n) char c; float f; int p[]; { return c + f + p[n]; }
static int first(either e) { return *e.i; }
static int counter(void) { static int n = 5; { static int n; n += 100; } return n++; }
static int original(int x) { return x + 1; }
int renamed(int) __attribute__((alias("original")));
static int apply(int (*const f)(int), int values[static 2], int g(int)) { return f(values[0]) + g(values[1]); }
static int (*table(void))[3] { static row rows[2] = {{1, 2, 3}, {4, 5, 6}}; return rows; }
int shared = 7;
extern unsigned char early_view[] __asm__("storage");
short storage[2] = {1, 2};
extern int late_view __asm__("storage");
int labelled(int) __asm__("elsewhere"), elsewhere(int);
int labelled(int x) { return -x; }
static int started;
__attribute__((constructor)) static void start(void) { started = 1; }

void run(void)
{
    SEE(sizeof(enum tiny)); SEE(sizeof(byte)); SEE(sizeof(enum huge)); SEE(sizeof HUGE); SEE(sizeof ONE); SEE((byte)-1); SEE((enum tiny)-1);
    SEE(sizeof(enum through_macro)); SEE(sizeof(struct listed));
    for (const __auto_type c = 'a' + 0L; ;) { SEE(sizeof c); break; }
    SEE(sizeof(word)); SEE(sizeof *forward); SEE(__builtin_offsetof(struct later, s)); SEE(sizeof(struct three)); SEE(_Alignof(struct later));
    SEE(sizeof(long double)); SEE(sizeof(_Complex float)); SEE(sizeof(int __attribute__((vector_size(16))))); SEE(sizeof(int (*[2])[5]));
    early_view[1] = 3; SEE(storage[0]); SEE(late_view); SEE(sizeof storage); SEE(elsewhere(4));
    int values[2] = {3, 4};
    SEE(old_style(300, 1.5, values, 1)); SEE(first(values)); SEE(counter()); SEE(counter()); SEE(renamed(1));
    SEE(apply(original, values, original)); SEE(table()[1][2]); SEE(started); SEE(not_yet_declared(2));
    {
        char T = 1, shared = 2;
        struct later { char only; };
        SEE(sizeof T); SEE(sizeof(struct later));
        { extern int shared; SEE(shared); }
    }
    char letters[2] = "a";
    const text fixed = letters;
    *fixed = 'b';
    __typeof__(values) copy = {0};
    __auto_type inferred = letters;
    SEE(sizeof copy); SEE(*inferred);
}

int not_yet_declared(int x) { return x * x; }
