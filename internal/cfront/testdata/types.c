/* Types whose size or sign is easy to get wrong. */
typedef enum early early;
static early *pending;
enum early { BELOW = -1, ABOVE = 300 };
enum flags { TOP = 1u << 31, REST = ~TOP, TOP_SIZE = sizeof TOP };
enum counted { ALMOST = 0xFFFFFFFE, LAST, LAST_SIZE = sizeof LAST, WRAPPED = LAST + 1 };
enum wide { FAR = 1LL << 40, NEAR = -1 };
enum first { FIRST };
enum second { SECOND };

typedef int plain;
typedef signed int said;
static struct { int a : 3; signed b : 3; plain c : 3; said d : 3; enum wide e : 3; } sevens = {7, 7, 7, 7, 7};

typedef float wider __attribute__((mode(DF)));
typedef _Complex float pair __attribute__((mode(DC)));
typedef int __attribute__((mode(V4HI))) four;
struct outer { char c; };

static void stop(void) { for (;;) ; }
static void (__attribute__((noreturn)) *stopper(void))(void) { return (void *)stop; }

void run(void)
{
    early e = BELOW;
    pending = &e;
    SEE(e < 0); SEE(*pending); SEE(sizeof(early));
    SEE(sizeof(enum flags)); SEE(REST); SEE(TOP_SIZE); SEE(LAST_SIZE); SEE(WRAPPED); SEE(sizeof FAR); SEE(sizeof NEAR);
    SEE(_Generic((enum second)0, enum first: 1, enum second: 2)); SEE(__builtin_types_compatible_p(enum first, unsigned));
    SEE(sevens.a); SEE(sevens.b); SEE(sevens.c); SEE(sevens.d); SEE(sevens.e);
    SEE(sizeof(wider)); SEE(sizeof(pair)); SEE(sizeof(four)); SEE(sizeof 1.0); SEE(sizeof((_Complex float)1 * 2.0));
    auto whole = 1.5;
    SEE(whole * 2);
    const struct outer;
    SEE(sizeof(struct outer));
    SEE(stopper() != 0);
}
