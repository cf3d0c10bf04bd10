enum { SMALL = 1, NEXT };
enum wide { WIDE = 0x80000000 };
struct pair { int a; short b[3]; };
struct bits { unsigned low : 3; int signed_ : 5; unsigned long long big : 40; _Bool flag : 1; };

static int count;
static int next(void) { return ++count; }
static int id(int x) { return x; }
static struct pair make(int a) { struct pair p = {a, {1, 2, 3}}; return p; }
static int spoil(struct pair p) { return p.a += 10; }
static int (*chosen(int which))(int) { return which ? id : 0; }

static void conversions(int minus, unsigned one, char c, double d)
{
    SEE(minus < one); SEE(minus < SMALL); SEE(-1 < NEXT); SEE(minus < WIDE); SEE(-1L < 1U); SEE(minus + 0ULL);
    SEE(c); SEE('\377'); SEE('ab'); SEE(L'\xffff'); SEE(u'é'); SEE(sizeof 'a'); SEE(sizeof(c + c)); SEE('\0' + '\\' + '\'' + '\e');
    SEE(sizeof 2147483648); SEE(sizeof 0x80000000); SEE(-0x80000000 > 0); SEE(017 + 0b101 + 0XfUl);
    SEE((unsigned char)minus); SEE((short)65535); SEE((_Bool)256); SEE((_Bool)d); SEE((int)d); SEE((int)-2.9); SEE(d * 4); SEE(0x1.8p1f);
    SEE(minus / 2); SEE(-7 % 3); SEE(minus >> 1); SEE((unsigned)minus >> 1); SEE(one << 31); SEE(~one); SEE(-one); SEE(~c); SEE(!d);
    SEE(1 ? minus : one); SEE(sizeof(one ? c : d)); SEE(minus ?: 5); SEE(0 ?: 5); SEE((long long)(minus * one)); SEE(1e3 + .5f);
    unsigned char small = 250;
    SEE(small += 10); SEE(small--); SEE(--small); SEE(small <<= 7); SEE(small /= -1); SEE(small *= 1.5);
    _Bool flag = 0;
    SEE(flag++); SEE(++flag); SEE(flag -= 3);
}

static void effects(void)
{
    SEE((next(), 5)); SEE(count);
    SEE(0 && next()); SEE(1 || next()); SEE(count && next()); SEE(next() && 0); SEE(!(count > 1 && count < 9)); SEE(count);
    SEE(sizeof next()); SEE(count ? next() : next()); SEE(next() * 0); SEE(count);
    count ? (void)next() : (void)0; SEE(count);
    int a[4] = {0}, i = 0;
    a[i++] += 2; a[i++]++; SEE(i); SEE(a[0] + a[1]);
    SEE(({ int t = next(); if (t > 2) t = 2; t * t; }));
    SEE(({ struct pair p = make(4); p; }).a);
    SEE(({ __label__ done; int n = 0; goto done; n = 1; done: n; }));
}

static void places(int n)
{
    int grid[3][4], *p = &grid[0][0];
    for (int i = 0; i < 12; i++) p[i] = i;
    SEE(grid[2][1]); SEE(2[grid][1]); SEE(*(*(grid + 1) + 2)); SEE(&grid[2] - grid); SEE(sizeof grid[0]); SEE(sizeof &grid);
    SEE((p += 5)[-1]); SEE(*--p); SEE(p > grid[0]); SEE((char *)p - (char *)grid); SEE(*(int *)((void *)p + 4)); SEE(*(p - 2U));
    struct pair x = make(1), y, *q = &y;
    y = x; *q = *q; SEE(spoil(y)); SEE(y.a); SEE(make(2).b[2]); SEE((n ? x : make(3)).a); SEE((y = make(6)).a); SEE((&y)->b[1]);
    SEE(chosen(1)(3)); SEE((***id)(4)); SEE(!chosen(0)); SEE("abc"[1]); SEE(sizeof "a\0b" "\x1" "2"); SEE(sizeof L"é€"); SEE(sizeof "é€");
    SEE(sizeof u"😀"); SEE(U"😀" U"x"[1]); SEE(u8"é"[1]); SEE(__func__[1]); SEE(((int[]){1, 2, 3})[n]); SEE((&(struct pair){.a = n})->a);
    struct bits b = {0};
    SEE(b.low = 9); SEE(b.low - 2 < 0); SEE(b.signed_ = 17); SEE(b.signed_++); SEE(b.big = -1); SEE(b.flag = 4); SEE(b.low); SEE(b.signed_);
    SEE(b.big + 1); SEE(b.big + 1L); SEE(b.big << 4); SEE(b.big == -1); SEE(-b.big); SEE(~b.big); SEE(b.big * b.big + n); SEE((long)b.big + 1);
    SEE(_Generic(n + 1L, int: 1, long: 2, default: 3)); SEE(_Generic("a", const char *: 1, char *: 2)); SEE(_Generic((char)0, signed char: 1, default: 2));
    SEE(_Generic(n ? p : (void *)0, int *: 1, void *: 2)); SEE(_Generic(b.low + 0, int: 1, unsigned: 2));
}

static int sum(int rows, int columns, int m[rows][columns])
{
    int total = sizeof *m;
    for (int (*row)[columns] = m; row < m + rows; row++) total += (*row)[columns - 1];
    return total;
}

static void variable_lengths(int n)
{
    typedef int row[n++];
    row m[2];
    int cube[n][2][n];
    for (int i = 0; i < 2; i++) for (int j = 0; j < 3; j++) m[i][j] = 10 * i + j;
    cube[3][1][3] = 7;
    SEE(sizeof m); SEE(sum(2, 3, m)); SEE(sizeof cube[0]); SEE(((int *)cube)[31]); SEE(&cube[3] - cube); SEE(sizeof(char[n + 1]));
}

void run(void)
{
    conversions(-1, 1, -3, 0.75);
    effects();
    places(2);
    variable_lengths(3);
}
