/* Ring buffers and other containers. Each ok_ caller gives exactly the memory needed; each bad_ caller is one short. */
#include <stdbool.h>
#include "../core/drive.h"

/* A byte queue that takes a write in two pieces. */
struct fifo { unsigned char *buf; size_t size, head, used; };

size_t fifo_write(struct fifo *f, const void *data, size_t len)
{
	size_t tail, first;

	if (len > f->size - f->used)
		len = f->size - f->used;
	tail = f->head + f->used;
	if (tail >= f->size)
		tail -= f->size;
	first = f->size - tail < len ? f->size - tail : len;
	memcpy(f->buf + tail, data, first);
	memcpy(f->buf, (const char *)data + first, len - first);
	f->used += len;
	return len;
}
void ok_fifo_write(void) { ANY(n, 1, BIG); ANY(h, 0, n - 1); ANY(k, 1, BIG); NEW(uint8_t, b, n); NEW(char, d, k); struct fifo f = {b, n, h, 0}; fifo_write(&f, d, k); fifo_write(&f, d, k); }
void bad_fifo_write(void) { ANY(n, 2, BIG); ANY(h, 0, n - 1); ANY(k, 1, BIG); NEW(uint8_t, b, n - 1); NEW(char, d, k); struct fifo f = {b, n, h, 0}; fifo_write(&f, d, k); fifo_write(&f, d, k); }

/* A double-ended queue that grows at the front. */
typedef struct Deque { int *items; int capacity; int front; int count; } Deque;

bool dequePushFront(Deque *self, int item) {
    if (self->count == self->capacity) {
        return false;
    }
    self->front = (self->front + self->capacity - 1) % self->capacity;
    self->items[self->front] = item;
    self->count += 1;
    return true;
}
void ok_deque(void) { ANY(n, 1, BIG); NEW(int, a, n); Deque d = {a, n, 0, 0}; while (dequePushFront(&d, 1)) {} }
void bad_deque(void) { ANY(n, 2, BIG); NEW(int, a, n - 1); Deque d = {a, n, 0, 0}; while (dequePushFront(&d, 1)) {} }

/* A filter over a circular delay line. */
float fir_step(float *delay, const float *taps, int ntaps, int *state, float x)
{
    float acc = 0.0f;
    int k, j = *state;

    delay[j] = x;
    for (k = 0; k < ntaps; k++) {
        acc += taps[k] * delay[j];
        if (--j < 0) j = ntaps - 1;
    }
    if (++*state >= ntaps) *state = 0;
    return acc;
}
void ok_fir(void) { ANY(n, 1, 500); ANY(steps, 0, 500); NEW(float, d, n); NEW(float, t, n); int at = 0; while (steps--) fir_step(d, t, n, &at, 1); }
void bad_fir(void) { ANY(n, 2, 500); ANY(steps, 0, 500); NEW(float, d, n - 1); NEW(float, t, n); int at = 0; while (steps--) fir_step(d, t, n, &at, 1); }

/* Removes the least key of a binary heap that counts from 0. */
long heap_pop(long *h, size_t *np)
{
    size_t n = --*np, i = 0, c;
    long top = h[0], x = h[n];

    while ((c = 2 * i + 1) < n) {
        if (c + 1 < n && h[c + 1] < h[c]) c++;
        if (x <= h[c]) break;
        h[i] = h[c];
        i = c;
    }
    h[i] = x;
    return top;
}
void ok_heap_pop(void) { ANY(n, 1, BIG); NEW(long, h, n); SCRAMBLE(h, n); size_t left = n; while (left) heap_pop(h, &left); }
void bad_heap_pop(void) { ANY(n, 2, BIG); NEW(long, h, n - 1); size_t left = n; while (left) heap_pop(h, &left); }

/* Open addressing with linear probing. */
struct slot { uint32_t key; uint16_t value; bool taken; };

struct slot *table_probe(struct slot *slots, uint32_t nslots, uint32_t key)
{
    uint32_t at = (key * 2654435761u) % nslots;
    for (uint32_t tries = nslots; tries > 0; tries--) {
        struct slot *s = &slots[at];
        if (!s->taken || s->key == key)
            return s;
        at = at + 1 == nslots ? 0 : at + 1;
    }
    return NULL;
}
void ok_probe(void) { ANY(n, 1, BIG); NEW(struct slot, t, n); for (int k = 0; k < 3; k++) { struct slot *s = table_probe(t, n, nondet_uint()); if (s) s->taken = true; } }
void bad_probe(void) { ANY(n, 2, BIG); NEW(struct slot, t, n - 1); for (int k = 0; k < 3; k++) { struct slot *s = table_probe(t, n, nondet_uint()); if (s) s->taken = true; } }

/* A bump allocator that rounds sizes up to eight bytes. */
typedef struct { char *next; char *limit; } arena;

void *arena_take(arena *a, size_t bytes)
{
    size_t rounded = (bytes + 7) & ~(size_t)7;
    if (rounded < bytes || rounded > (size_t)(a->limit - a->next)) return 0;
    void *got = a->next;
    a->next += rounded;
    return memset(got, 0, rounded);
}
void ok_arena(void) { ANY(n, 1, BIG); NEW(char, m, n); arena a = {m, m + n}; for (;;) { ANY(k, 1, BIG); char *p = arena_take(&a, k); if (!p) break; p[k - 1] = 1; } }
void bad_arena(void) { ANY(n, 2, BIG); NEW(char, m, n - 1); arena a = {m, m + n}; for (;;) { ANY(k, 1, BIG); char *p = arena_take(&a, k); if (!p) break; p[k - 1] = 1; } }

/* An editor's text, with a gap at the cursor. */
struct gap_buffer { char *text; int gap_start, gap_end, total; };

void
gap_move_to (struct gap_buffer *g, int pos)
{
  while (g->gap_start > pos && g->gap_start > 0)
    g->text[--g->gap_end] = g->text[--g->gap_start];
  while (g->gap_start < pos && g->gap_end < g->total)
    g->text[g->gap_start++] = g->text[g->gap_end++];
}
void ok_gap(void) { ANY(n, 1, BIG); ANY(e, 0, n); ANY(s, 0, e); NEW(char, t, n); struct gap_buffer g = {t, s, e, n}; gap_move_to(&g, nondet_int()); }
void bad_gap(void) { ANY(n, 2, BIG); ANY(e, 0, n); ANY(s, 0, e); NEW(char, t, n - 1); struct gap_buffer g = {t, s, e, n}; gap_move_to(&g, nondet_int()); }

/* A sorted set with its elements after the header. */
struct intset { unsigned length, room; int member[]; };

int intset_add(struct intset *set, int x)
{
    unsigned lo = 0, hi = set->length;
    while (lo != hi) {
        unsigned mid = (lo + hi) >> 1;
        if (set->member[mid] == x) return 0;
        if (set->member[mid] < x) lo = mid + 1;
        else hi = mid;
    }
    if (set->length == set->room) return -1;
    memmove(&set->member[lo + 1], &set->member[lo], (set->length - lo) * sizeof set->member[0]);
    set->member[lo] = x;
    set->length++;
    return 1;
}
void ok_intset(void) { ANY(n, 1, 1000); ANY(k, 0, 2000); struct intset *s = calloc(1, sizeof *s + n * sizeof(int)); if (!s) return; s->room = n; while (k--) intset_add(s, nondet_int()); }
void bad_intset(void) { ANY(n, 1, 1000); ANY(k, 0, 2000); struct intset *s = calloc(1, sizeof *s + (n - 1) * sizeof(int)); if (!s) return; s->room = n; while (k--) intset_add(s, nondet_int()); }
