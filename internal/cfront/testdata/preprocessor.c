#define COUNT(first, rest...) count(first, ##rest, -1)
#define TIGHT(first, ...) count(first,##__VA_ARGS__, -1)
#define MAYBE(first, ...) count(first __VA_OPT__(, 5,) __VA_ARGS__, -1)
#define SPREAD(x) /* a comment
    over two lines */ (x + \
\
    1)
#define PACKED(declaration) _Pragma("pack(push, 1)") declaration _Pragma("pack(pop)")

#if 0
It's prose, with "one quote.
#no such directive
#embed "nothing"
#elifdef GONE
#error -U did not work
#elifndef GONE
#define CHOSEN 3
#endif
#define MASK 0b1'1010u
#if MASK - 0B11 == 23 && -MASK > 0
#define BINARY(low) 0b1 ## low
#endif
#warning don't stop here
#ident "ignored"

PACKED(struct tight { char c; int i; };)
struct [[gnu::packed]] standard { char c; long l; };

static int count(int first, ...)
{
    __builtin_va_list list;
    __builtin_va_start(list, first);
    for (int next; (next = __builtin_va_arg(list, int)) != -1;) first = 10 * first + next;
    return first;
}

[[nodiscard("a reason, with a comma"), maybe_unused]] static int labelled(int n)
{
    switch (n) {
    case 1: n++; [[fallthrough]];
    default:
    }
    return n;
}

void run(void)
{
    SEE(COUNT(1)); SEE(COUNT(1, 2, 3)); SEE(TIGHT(1)); SEE(TIGHT(1, 2, 3)); SEE(MAYBE(1)); SEE(MAYBE(1, 2, 3));
    SEE(SPREAD(2)); SEE(CHOSEN); SEE(TWICE(4)); SEE(1'000'000 + 0xFF'FF); SEE(__LINE__);
    SEE(MASK); SEE(BINARY(01));
    SEE(sizeof(struct tight)); SEE(sizeof(struct standard)); SEE(labelled(1)); // a comment that goes on \
    SEE(0);
    _Static_assert(sizeof(char) == 1);
}
