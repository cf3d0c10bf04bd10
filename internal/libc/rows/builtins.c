// The compilers' built-in functions that have no name in the library.

unsigned short __builtin_bswap16(unsigned short x) { return x % 256 * 256 + x / 256; }
unsigned INT32 __builtin_bswap32(unsigned INT32 x)
{
    return __concrete() ? (unsigned INT32)__builtin_bswap16(x) << 16 | __builtin_bswap16(x >> 16) : (unsigned INT32)__arbitrary_signed();
}
ullong __builtin_bswap64(ullong x) { return __concrete() ? (ullong)__builtin_bswap32(x) << 32 | __builtin_bswap32(x >> 32) : __arbitrary_signed(); }

// A bound on the number of bits up to the highest one.
#define SIGNIFICANT(x) ((x) <= 0xff ? 8 : (x) <= 0xffff ? 16 : (x) <= 0xffffffff ? 32 : 64)

int __ones(ullong x)
{
    if (!__concrete()) return x ? __arbitrary(1, SIGNIFICANT(x)) : 0;
    int n = 0;
    for (; x; x /= 2) n += x % 2;
    return n;
}

// Counts the zeros at one end of a number of that width, which is undefined for 0.
int __zeros(ullong x, int width, int leading)
{
    if (x == 0) return __arbitrary(0, width);
    if (!__concrete()) return leading ? __arbitrary(width - SIGNIFICANT(x), width - 1) : __arbitrary(0, SIGNIFICANT(x) - 1);
    int n = 0;
    if (leading) while (x < 1ULL << (width - 1 - n)) n++;
    else while (!(x >> n & 1)) n++;
    return n;
}

int __builtin_popcount(unsigned x) { return __ones(x); }
int __builtin_popcountl(unsigned long x) { return __ones(x); }
int __builtin_popcountll(ullong x) { return __ones(x); }
int __builtin_clz(unsigned x) { return __zeros(x, 8 * sizeof x, 1); }
int __builtin_clzl(unsigned long x) { return __zeros(x, 8 * sizeof x, 1); }
int __builtin_clzll(ullong x) { return __zeros(x, 8 * sizeof x, 1); }
int __builtin_ctz(unsigned x) { return __zeros(x, 8 * sizeof x, 0); }
int __builtin_ctzl(unsigned long x) { return __zeros(x, 8 * sizeof x, 0); }
int __builtin_ctzll(ullong x) { return __zeros(x, 8 * sizeof x, 0); }

int __builtin_parity(ullong x) { return __ones(x) % 2; }
// also: __builtin_parityl __builtin_parityll
int __builtin_clrsb(int x) { return x == 0 || x == -1 ? 8 * sizeof x - 1 : __builtin_clz(x < 0 ? ~x : x) - 1; }
int __builtin_clrsbl(long x) { return x == 0 || x == -1 ? 8 * sizeof x - 1 : __builtin_clzl(x < 0 ? ~x : x) - 1; }
int __builtin_clrsbll(long long x) { return x == 0 || x == -1 ? 8 * sizeof x - 1 : __builtin_clzll(x < 0 ? ~x : x) - 1; }

void *__builtin_frame_address(void) { return (void *)__arbitrary_size(0, SIZE_MAX); }
// also: __builtin_return_address
int __builtin_cpu_supports(void) { return __arbitrary(0, INT_MAX); }
// also: __builtin_cpu_is __builtin_cpu_init
