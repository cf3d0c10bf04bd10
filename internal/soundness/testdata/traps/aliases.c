/* A value that an analyser has learnt is changed behind its back. */
#include "../core/drive.h"

static void two_cells(char *a, int *i, int *j) { *i = 0; *j = 4; a[*i] = 1; }
void doubt_arguments_alias(void) { char a[4]; int x, y; two_cells(a, &x, nondet_int() ? &x : &y); }
static void forward(char *a, int *i, int *j) { two_cells(a, i, j); }
void doubt_alias_two_calls_up(void) { char a[4]; int x; forward(a, &x, &x); }
static int second_write_wins(int *i, int *j) { *i = 0; *j = 4; return *i; }
void doubt_alias_changes_the_result(void) { char a[4]; int x; a[second_write_wins(&x, &x)] = 1; }
static void set_both(int *i, int *j) { *i = 0; *j = 4; }
void doubt_alias_changes_the_postcondition(void) { char a[4]; int x; set_both(&x, &x); a[x] = 1; }
void ok_alias_keeps_the_last_write(void) { char a[5]; int x; set_both(&x, &x); a[x] = 1; }
static int read_after_write(int *w, const int *r) { *w = 4; return *r; }
void doubt_read_sees_the_write(void) { char a[4]; int x = 0; a[read_after_write(&x, &x)] = 1; }
static void bump_both(int *i, int *j) { ++*i; ++*j; }
void doubt_counted_twice(void) { char a[2]; int x = 0; bump_both(&x, &x); a[x] = 1; }

static int cursor;
static void through_pointer(char *a, int *p) { cursor = 0; *p = 4; a[cursor] = 1; }
void doubt_argument_is_a_global(void) { char a[4]; through_pointer(a, &cursor); }
static int *kept;
static void keep(int *p) { kept = p; }
static void poke(void) { *kept = 4; }
void doubt_pointer_kept_for_later(void) { char a[4]; int i; keep(&i); i = 0; poke(); a[i] = 1; }
static int *kept_many[4];
static void keep_all(int *p) { for (int k = 0; k < 4; k++) kept_many[k] = p; }
static void poke_one(unsigned k) { *kept_many[k & 3] = 4; }
void doubt_pointer_kept_in_a_loop(void) { char a[4]; int i; keep_all(&i); i = 0; poke_one(nondet_uint()); a[i] = 1; }
static int hidden, *const to_hidden = &hidden;
void doubt_global_reached_by_an_initialiser(void) { char a[4]; *to_hidden = 4; a[hidden] = 1; }
static int lookup[2] = {0, 1};
static int *lookup_cell(void) { return lookup; }
void doubt_table_changed_through_a_result(void) { char a[4]; *lookup_cell() = 4; a[lookup[0]] = 1; }
static int next_ticket(void) { static int ticket; return ticket++; }
void doubt_static_local(void) { char a[2]; next_ticket(); next_ticket(); a[next_ticket()] = 1; }

struct text { size_t len; char *data; };
static void put_last(struct text *t, char c) { t->data[0] = c; t->data[t->len - 1] = c; }
void doubt_data_overlaps_its_header(void) { struct text t; t.len = 1; t.data = (char *)&t; put_last(&t, 17); }
static void fill_counted(int *a, const int *n) { for (int i = 0; i < *n; i++) a[i] = 3; }
void doubt_bound_lies_in_the_array(void) { int a[2] = {0, 2}; fill_counted(a, a + 1); }
static void swap_then_write(char **p, char **q) { char *t = *p; *p = *q; *q = t; (*p)[3] = 1; }
void doubt_pointers_swapped(void) { char big[4], small[2], *p = big, *q = small; swap_then_write(&p, &q); }
static void redirect(char **p, char **q, char *to) { *q = to; (*p)[3] = 1; }
void doubt_pointer_cell_aliased(void) { char big[4], small[2], *p = big; redirect(&p, &p, small); }
static void when_same(char *p, char *q) { if (p == q) p[4] = 1; }
void doubt_equal_pointers(void) { char a[4]; when_same(a, a); }
static void when_ordered(char *p, char *q) { if (p < q) p[q - p] = 1; }
void doubt_distance_of_arguments(void) { char a[4]; when_ordered(a, a + 4); }

void doubt_byte_of_a_cell(void) { char a[4]; int i = 0; ((char *)&i)[0] = 4; a[i] = 1; }
void doubt_high_byte_of_a_cell(void) { NEW(char, a, 256); int i = 1; ((char *)&i)[1] = 1; a[i] = 1; }
void doubt_cell_of_bytes(void) { char a[4]; unsigned char b[4] = {0}; *(uint32_t *)b = 0x0400; a[b[1]] = 1; }
void doubt_unaligned_overlap(void) { char a[4]; int v[2] = {0, 0}; int w = 0x040000; memcpy((char *)v + 2, &w, 4); a[v[1]] = 1; }
void doubt_signed_view(void) { char a[256]; unsigned char b = 255; a[*(signed char *)&b] = 1; }
void doubt_symbolic_index(void) { char a[4]; int v[4] = {0}; v[nondet_uint() % 4] = 4; a[v[1]] = 1; }
static void smear(char *p, size_t n) { while (n--) *p++ = 4; }
void doubt_bytes_written_in_a_loop(void) { char a[4]; int v[3] = {0}; ANY(n, 0, 5); smear((char *)v, n); a[v[1]] = 1; }
void doubt_memset_makes_a_wide_value(void) { NEW(char, a, 257); uint16_t i; memset(&i, 1, sizeof i); a[i] = 1; }
void doubt_small_bytes_make_a_wide_value(void) { NEW(char, a, 256); uint8_t b[2]; for (int k = 0; k < 2; k++) b[k] = nondet_uint() & 1; a[*(uint16_t *)b] = 1; }
void doubt_float_over_a_cell(void) { char a[4]; union { float f; uint32_t i; } u; u.i = 0; u.f = 2.0f; a[u.i >> 28] = 1; }
void doubt_neighbouring_bit_field(void) { char a[4]; union { struct { unsigned lo : 2, hi : 2; } f; unsigned all; } u = {.all = 0}; u.f.hi = 1; a[u.all] = 1; }
void doubt_struct_assignment(void) { char a[4]; struct { int x, y; } s = {0, 0}, t = {0, 4}; if (nondet_int()) s = t; a[s.y] = 1; }
void doubt_zeros_overwritten_in_a_loop(void) { char a[4]; ANY(n, 2, 100); NEW(int, v, n); for (unsigned i = 1; i < n; i++) v[i] = v[i - 1] + 1; if (v[n - 1] < 5) a[v[n - 1]] = 1; }
void doubt_earlier_iteration_wrote(void) { char a[4]; int v[64] = {0}; ANY(n, 0, 63); for (unsigned i = 0; i < n; i++) { a[v[i]] = 1; if (i == 20) v[i + 1] = 4; } }
void doubt_realloc_keeps_contents(void) { char a[4]; NEW(int, v, 1); *v = 4; v = realloc(v, 64); if (v) a[*v] = 1; }
void doubt_realloc_adds_no_zeros(void) { char a[4]; NEW(char, v, 1); v = realloc(v, 64); if (v && v[9]) a[4] = 1; }

void doubt_pointer_through_an_integer(void) { char a[4]; int i = 0; uintptr_t u = (uintptr_t)&i; *(int *)u = 4; a[i] = 1; }
static void poke_address(uintptr_t u) { *(int *)u = 4; }
void doubt_address_passed_as_an_integer(void) { char a[4]; int i = 0; poke_address((uintptr_t)&i); a[i] = 1; }
void doubt_pointer_through_a_union(void) { char big[8], small[2]; union { char *p; uintptr_t u; } x = {big}; x.u = (uintptr_t)small; x.p[2] = 1; }
void doubt_pointer_copied_by_bytes(void) { char big[8], small[2], *p = big, *q = small; for (size_t k = 0; k < sizeof p; k++) ((char *)&p)[k] = ((char *)&q)[k]; p[2] = 1; }
void doubt_pointer_zeroed_by_memset(void) { char a[4]; struct text t = {1, a}; memset(&t, 0, sizeof t); t.data[0] = 1; }
void doubt_pointer_in_a_moved_array(void) { char big[8], small[2], *v[2] = {big, small}; memmove(v, v + 1, sizeof *v); v[0][2] = 1; }
void doubt_pointer_changed_in_a_loop(void) { char big[8], small[2], *p = big; ANY(n, 0, 100); for (unsigned i = 0; i < n; i++) { p[2] = 1; if (i == 20) p = small; } }
