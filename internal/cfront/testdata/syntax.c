/* Forms that are rare, and valid. */
#include <stddef.h>
typedef int T, (*binary)(int, int);
typedef struct { char c; } byte;
#define JOIN(a, b) a##b
#define PRAGMA(x) _Pragma(#x)
PRAGMA(pack(push, outer, 2)) PRAGMA(pack(push, 1))
struct one { char c; int i; };
PRAGMA(pack(pop)) struct two { char c; int i; }; PRAGMA(pack(push, 1)) PRAGMA(pack(pop, outer))
struct four { char c; int i; };;
struct between { char a, b __attribute__((aligned(8))), c; int d : 3 __attribute__((packed)), : 0, e; ; char T };
struct __attribute__((ms_struct)) windows { char a : 1; int b : 1; };
struct extended { struct four; struct { short s; }; char last; };
struct atomic { char c; _Atomic long long n; _Atomic struct { char two[2]; } pair; };
struct aligned { char c; _Alignas(8) struct { char d; }; _Alignas(double) char e; } __attribute__((packed));
enum trailing { ONLY __attribute__((unused)), } __attribute__((packed));
__attribute__((packed)) enum leading { IGNORED };
enum __attribute__((mode(QI))) moded { SMALL };
__asm__("");
static implicit = 3;
#pragma scalar_storage_order default
#define SPELL(x) #x
static int caf\u00e9 = sizeof SPELL(1'a');
char wide_apart[3] __attribute__((aligned(64)));

static int add(int a, int b) { return a + b; }
static int (*choose(int (*(*table)[2])(int, int), int (which)))(int, int) { return (*table)[which]; }
static int (__attribute__((noinline)) *pointer)(int, int) = add;
static twice(n) { return 2 * n; }
static size_t width(int n, char (*p)[n], __typeof__(n) more) { return sizeof *p + more; }

void run(void)
{
    binary both[2] = {0, add};
    SEE(choose(&both, 1)(2, 3)); SEE(pointer(1, implicit)); SEE(twice(4)); SEE(width(5, 0, 1));
    SEE(sizeof(struct one)); SEE(sizeof(struct two)); SEE(sizeof(struct four)); SEE(sizeof(struct windows)); SEE(sizeof(struct extended));
    SEE(offsetof(struct between, c)); SEE(offsetof(struct between, e)); SEE(offsetof(struct between, T));
    SEE(offsetof(struct atomic, n)); SEE(sizeof(struct atomic)); SEE(offsetof(struct aligned, d)); SEE(offsetof(struct aligned, e));
    SEE(sizeof(enum trailing)); SEE(sizeof(enum leading)); SEE(sizeof(enum moded)); SEE(sizeof(max_align_t));
    SEE(_Alignof(double)); SEE(__alignof__(double)); SEE(__alignof(long long[2])); SEE(__alignof__(struct four)); SEE(__alignof__ wide_apart);
    SEE(__alignof__(((struct one *)0)->i)); SEE(_Alignof(short __attribute__((aligned(16)))));

    typeof(const T) fixed = 1;
    int n = 5, pair<:2:> = <%1, 2%>;
    n JOIN(+, =) 2; n JOIN(<<, =) fixed; SEE(n JOIN(=, =) 14); SEE((&(byte){3})JOIN(-, >)c); SEE(pair<:1:>);
    SEE(sizeof("a" L"b")); SEE(sizeof(u"a" "b")); SEE(("\x4" "1")[1]); SEE(sizeof JOIN(L, "ab")); SEE(JOIN(1e, 1));
    SEE(sizeof (T){1}); SEE(sizeof (short[]){1}[0]); SEE((T)-n); SEE((n)-1); SEE(sizeof(T(*)(T))); SEE(sizeof __FUNCTION__);
    SEE(({ n; ; })); SEE(café + caf\U000000E9);
    {
        T T = 2;
        SEE((T) - 1); SEE(T * n);
        struct four;
        struct four *inner;
        struct four { char c; };
        SEE(sizeof *inner);
    }
    for (int T = 7; ;) { SEE(T); break; }
    goto T;
T:  T after_label = 4;
    SEE(after_label);
    switch (n) case 1: default: case 2 ... 3: SEE(n);
}
