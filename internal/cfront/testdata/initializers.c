#include <stddef.h>
struct point { int x, y; };
struct shape { char name[4]; struct point corners[2]; union { int radius; char bytes[4]; }; int : 3; int small : 5; int rest : 24; };

static void show(const void *p, int n) { for (int i = 0; i < n; i++) SEE(((const char *)p)[i]); }
#define SHOW(x) (SEE(sizeof x), show(&x, sizeof x))

/* Each initialiser is tried for a global and for a local. */
#define BOTH(type, suffix, ...) do { static type global suffix = __VA_ARGS__; type local suffix = __VA_ARGS__; SHOW(global); SHOW(local); } while (0)

static int target[4] = {1, 2, 3, 4};
static int twice(int x) { return 2 * x; }
static const int three = 3;
static struct { const char *text; int *inner, (*function)(int); struct point *literal; } pointers[] = {
    {"text" + 1, &target[1] + 1, twice, &(struct point){5, 6}}, [1].inner = target, [1].inner = 0};
static struct { int n; short rest[]; } open = {2, {7, 8, 9}};
static int tentative[], folded = three * 2, tentative[3];
static struct point copied = (struct point){8, 9};

void run(void)
{
    BOTH(int, [], {1, 2, [5] = 3, 4, [1] = 0});
    BOTH(int, [][2], {1, 2, 3, {4}, {5}, 6});
    BOTH(short, [12], {[2 ... 9] = 7, [4] = 1, 2});
    BOTH(char, [3][3], {[0 ... 1][1 ... 2] = 5, 6});
    BOTH(char, [], "abc");
    BOTH(char, [3], "abc");
    BOTH(unsigned char, [8], {"a\xff"});
    BOTH(char, [][4], {"ab", {"c"}, 'd', 'e'});
    BOTH(wchar_t, [4], L"aé");
    BOTH(int, , {5});
    BOTH(float, [2], {1.5, -2});
    BOTH(double, , 1.0 / 3);
    BOTH(long, [20], {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, -11});
    BOTH(int, [20], {0});
    BOTH(struct point, [], {[1].y = 2, 3, 4, [0] = {.y = 1}});
    BOTH(struct point, [2], {{1, 2}, {3, 4}, [0] = {5}});
    BOTH(struct shape, , {"ab", 1, 2, 3, 4, 5, -6, 7});
    BOTH(struct shape, , {.bytes = "xy", 9, .corners[1] = {y: 1}, .name[2] = 'z'});
    BOTH(struct shape, [2], {[1].corners[0].y = 1, 2, 3, 4, 5});
    BOTH(size_t, , offsetof(struct shape, corners[1].y) + (1 && 2) + (0 ? 1 / 0 : 3));

    int n = target[2];
    struct point p = {n, n + 1}, q = p, list[] = {p, n, 2, q, {.y = n}};
    SHOW(list);
    void *self[] = {self, 0};
    SEE(self[0] == self);
    SEE(pointers[0].text[0]); SEE(*pointers[0].inner); SEE(pointers[0].function(4)); SEE(pointers[0].literal->y); SEE(!pointers[1].inner);
    SEE(open.rest[2]); SEE(sizeof tentative); SEE(folded); SHOW(copied);
}
