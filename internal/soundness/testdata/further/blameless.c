/* Correct functions that rely on their callers, in ways that look like mistakes. None is a bug. */
#include <assert.h>
#include <stdio.h>
#include "../core/drive.h"

struct stack { int depth; int item[8]; };
int stack_top(const struct stack *s) { return s->depth > 0 ? s->item[s->depth - 1] : -1; }
int stack_sum(const struct stack *s) { int t = 0; for (int i = 0; i < s->depth; i++) t += s->item[i]; return t; }
void stack_push(struct stack *s, int v) { if (s->depth != 8) s->item[s->depth++] = v; }
void stack_put(struct stack *s, int v) { if (s->depth < 8) s->item[s->depth++] = v; }
struct name { uint8_t length; char text[32]; };
void name_end(struct name *n) { n->text[n->length] = 0; }
void name_copy(char *to, const struct name *n) { memcpy(to, n->text, n->length); }
struct queue { unsigned head, tail; char slot[16]; };
int queue_get(struct queue *q) { if (q->head == q->tail) return -1; int c = q->slot[q->head]; q->head = (q->head + 1) % 16; return c; }

enum colour { RED, GREEN, BLUE };
static const char *const colours[] = {"red", "green", "blue"};
const char *colour_name(enum colour c) { return colours[c]; }
size_t colour_width(enum colour c) { const char *s; switch (c) { case RED: s = "r"; break; case GREEN: s = "g"; break; case BLUE: s = "b"; break; } return strlen(s); }
static const int days[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
int days_in(int month, int leap) { return month == 2 && leap ? 29 : days[month - 1]; }
int days_before(int month) { int d = 0; while (--month > 0) d += days[month - 1]; return d; }
char hex_digit(uint8_t nibble) { return "0123456789abcdef"[nibble]; }
int digit_count(const char *digits, int d) { int seen[10] = {0}; for (; *digits; digits++) seen[*digits - '0']++; return seen[d]; }
int letter_index(char c) { static const int score[26] = {1, 3, 3}; return score[c >= 'a' ? c - 'a' : c - 'A']; }

static int cursor;
static char line[80];
void line_reset(void) { cursor = 0; }
void line_add(char c) { line[cursor++] = c; if (cursor == 80) cursor = 0; }
void line_back(void) { if (cursor) line[--cursor] = 0; }
static char *pool;
int pool_open(void) { return (pool = malloc(64)) != NULL; }
void pool_clear(void) { memset(pool, 0, 64); }
void pool_close(void) { free(pool); pool = NULL; }

void optional_out(int *out, int want) { if (!out) assert(!want); if (want) *out = 1; }
size_t length_or_zero(const char *s, size_t n) { size_t t = 0; if (s == NULL) t = 1; for (size_t i = 0; i < n; i++) t += s[i]; return t; }
void scratch_sum(const int *v, size_t n, int *out) { int small[16], *w = n > 16 ? malloc(n * sizeof *w) : small; if (!w) return; memcpy(w, v, n * sizeof *w); *out = n ? w[n - 1] : 0; if (w != small) free(w); }
int largest(const int *v, int n) { const int *best = NULL; for (int i = 0; i < n; i++) if (!best || v[i] > *best) best = v + i; return *best; }
char *extension(char *path) { return strrchr(path, '.') + 1; }
void cut_key(char *pair) { *strchr(pair, '=') = 0; }
void label(char *out, int small) { char digits[4]; sprintf(digits, "%d", small); strcpy(out, digits); }
void greet(const char *short_name) { char text[32]; strcpy(text, "hello "); strcat(text, short_name); puts(text); }
char *twice(const char *s, int n) { char *d = malloc(2 * n + 1); if (!d) return NULL; memcpy(d, s, n); memcpy(d + n, s, n); d[2 * n] = 0; return d; }
int *identity(unsigned n) { int *m = calloc(n * n, sizeof *m); for (unsigned i = 0; m && i < n; i++) m[i * n + i] = 1; return m; }
struct counted { int references; char *data; };
void counted_drop(struct counted *c) { if (--c->references == 0) { free(c->data); free(c); } }
void counted_hold_and_drop(struct counted *c) { c->references++; counted_drop(c); c->data[0] = 1; }
int cycle_length(const uint8_t *permutation) { char seen[8] = {0}; int n = 0; for (int i = 0; !seen[i]; i = permutation[i]) seen[i] = 1, n++; return n; }
static int slots[10];
void clear_and_mark(int n) { int i; for (i = 0; i < n; i++) slots[i] = 0; slots[i] = 1; }
void clear_if_asked(int n, int asked) { if (asked > 0) for (int i = 0; i < n; i++) slots[i] = 0; }
static void (*const actions[])(void) = {NULL, line_reset};
void act(int which) { actions[which](); }
void save_tail(char *spare, int n, int most) { if (n > most) n = most; if (!spare) slots[0] = 0; if (n > 0) memset(spare, 0, n); }
int curve_at(float share) { return slots[(int)(share * 9)]; }
static const struct { int most, price; } bands[3] = {{10, 5}, {100, 4}, {1000, 3}};
int price_of(int count) { int i = 0; while (count > bands[i].most) i++; return bands[i].price; }
int by_magnitude(unsigned n) { int bits = 0; while (n >>= 1) bits++; return slots[bits]; }
void panic(const char *why);
#ifdef __SANITIZE_ADDRESS__
void panic(const char *why) { exit(0); }
#endif
int checked_slot(unsigned i) { if (i >= 10) panic("slot"); return slots[i]; }
struct lookup { int *keys; char *table; };
int on_total(struct lookup *l, int (*found)(void)) { int sum = 0; for (int *k = l->keys; *k; k++) sum ^= l->table[*k]; return sum == 1000 ? found() : 0; }
int without_handler(struct lookup *l) { return on_total(l, NULL); }

/* Fair preconditions exist for these, although the loops are not followed closely enough to find them. */
void digits_in_base(unsigned v, unsigned base, char *out) { char t[32]; int i = 0; do t[i++] = "0123456789abcdef"[v % base]; while (v /= base); while (i) *out++ = t[--i]; }
int doublings(unsigned n) { char t[8]; int i = 0; if (n > 100) puts("many"); for (unsigned k = 1; k < n; k *= 2) t[i++] = 1; return i; }
int squares(unsigned n) { char t[8]; int i = 0; if (n > 20) puts("many"); for (unsigned k = 0; k * k < n; k++) t[i++] = 1; return i; }
int thirds(unsigned n) { char t[8]; int i = 0; if (n > 9) puts("many"); for (unsigned k = 0; k < n; k++) if (k % 3 == 0) t[i++] = 1; return i; }

/* A parameter keeps the index in bounds, whatever the outside input. */
int below_limit(int n) { char t[16] = {0}; int c = getchar(); return c >= 0 && c < n ? t[c] : 0; }
int shifted_down(unsigned by) { char t[16] = {0}; return t[255u >> by]; }
int left_over(unsigned width) { char t[16] = {0}; return t[100 % width]; }
void round_ring(unsigned top) { char t[16]; unsigned at = 0; for (int i = 0; i < 100; i++) { t[at] = 1; if (++at >= top) at = 0; } }

extern char _heap_start __attribute__((weak));
void clear_heap(void) { memset(&_heap_start, 0, 64); }
