#include <alloca.h>
#include <stdarg.h>

struct pair { int a, b[4]; };

static long long add(int n, va_list list)
{
    long long total = 0;
    while (n--) total += va_arg(list, int);
    return total + va_arg(list, double) + va_arg(list, struct pair).b[0] + *va_arg(list, char *);
}

static long long twice(int n, ...)
{
    va_list list, copy;
    va_start(list, n);
    va_copy(copy, list);
    long long total = add(n, list) + va_arg(copy, int);
    va_end(copy);
    va_end(list);
    return total;
}

void run(void)
{
    int i = 2, result;
    unsigned char small;
    unsigned wide;
    SEE(twice(2, (char)3, 4, 5.5f, (struct pair){6, 7}, "8"));
    char *blocks[3];
    for (int k = 0; k < 3; k++) { blocks[k] = alloca(i); blocks[k][1] = k; }
    SEE(blocks[0][1] + blocks[2][1]);
    SEE(__builtin_expect(i, 0)); SEE(__builtin_constant_p(3 * 4)); SEE(__builtin_constant_p(i++)); SEE(__builtin_choose_expr(0, i++, 9));
    if (__builtin_expect(!!(i > 1 && i < 3), 1)) SEE(1); else __builtin_unreachable();
    SEE(__builtin_types_compatible_p(const int, int)); SEE(__builtin_types_compatible_p(int *, int[2])); SEE(__builtin_types_compatible_p(long, long long));
    SEE(__builtin_offsetof(struct pair, b[i])); SEE(__builtin_strlen("four")); SEE(__builtin_popcount(i + 5)); SEE(__builtin_inf() > 1e300);
    SEE(__builtin_add_overflow(i, 2147483647, &result)); SEE(result); SEE(__builtin_sub_overflow(i, 3, &small)); SEE(small);
    SEE(__builtin_mul_overflow(-i, 64, &result)); SEE(__builtin_umul_overflow(-1, -i, &wide)); SEE(wide); SEE(__builtin_mul_overflow(i, 127, &small));
}
