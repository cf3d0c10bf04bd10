/* Facts that hold on one path, or for separate blocks, and must not be carried further. */
#include "../core/drive.h"

void doubt_or_on_the_other_path(void) { char a[4]; unsigned n = nondet_uint(), m = nondet_uint(), r = 0; if (n > 0) r = (n - 1) | m; a[n == 0 && r == 0 ? 4 : 0] = 1; }
void doubt_xor_on_the_other_path(void) { char a[4]; unsigned n = nondet_uint(), m = nondet_uint(), r = 0; if (n > 0 && m > 0) r = (n - 1) ^ (m - 1); a[n == 0 && m == 0 && r == 0 ? 4 : 0] = 1; }
void doubt_quotient_on_the_other_path(void) { char a[4]; unsigned n = nondet_uint(), d = nondet_uint(), r = 0; if (n < 100 && d) r = (n * 4) / d; a[n == -1u && d == 1 && r == 0 ? 4 : 0] = 1; } /* fails on -1 1 */
void doubt_remainder_on_the_other_path(void) { char a[4]; unsigned n = nondet_uint(), r = 0; if (n < 100) r = (n * 2) % (n * 3 + 1); a[n == -1u && r == 0 ? 4 : 0] = 1; } /* fails on -1 */

int levels[100];
void outside(void);
#ifdef __SANITIZE_ADDRESS__
void outside(void) { levels[0] = 4; }
#endif
void doubt_filled_and_changed_outside(void) { char a[4]; for (int i = 0; i < 100; i++) { levels[i] = 0; outside(); } a[levels[0]] = 1; }
static void fill_two(char *a, int *p, int *q, int n) { for (int i = 0; i < n; i++) { q[i] = 4; p[i] = 0; } if (n > 0) a[p[0]] = 1; }
void doubt_filled_and_changed_by_an_alias(void) { char a[4]; int v[101]; fill_two(a, v + 1, v, 100); }
static void fill_text(char *p, char *q, char *a, int n) { for (int i = 0; i < n; i++) { q[i] = 0; p[i] = 'x'; } p[n] = 0; a[n - strlen(p)] = 1; }
void doubt_text_filled_and_cut_by_an_alias(void) { char a[4], v[8]; fill_text(v + 1, v, a, 4); }
static void read_twice(char *a, int *p, int *q) { unsigned k = nondet_uint() & 1; p[k] = 0; *q = 4; int x = p[k]; if (nondet_int()) p[k] = 0; a[x == p[k] ? 0 : 4] = 1; }
void doubt_restored_between_two_reads(void) { char a[4]; int v[2]; read_twice(a, v, v); } /* fails on 0 1 */

struct cell { int value; };
static void set_optional(struct cell *p, int *q) { *q = 4; if (p) p->value = 1; }
void doubt_null_stands_for_another_cell(void) { char a[4]; struct cell x = {0}; int y, c = nondet_int(); set_optional(c ? &x : NULL, c ? &y : &x.value); a[x.value] = 1; }
static void end_optional(char *to, char *q, int c) { if (c) to[0] = 0; *q = 'x'; if (c && strlen(to)) abort(); }
void doubt_length_of_a_string_not_read(void) { char a[4], s[8] = "ab"; end_optional(s, s + 2, 0); a[strlen(s) + 1] = 1; }
static size_t length_if(const char *s, char *q, int c) { *q = 'x'; return c ? strlen(s) : 0; }
void doubt_length_read_on_one_path(void) { char a[4], s[8] = "ab"; a[length_if(s, s + 2, nondet_int()) + 1] = 1; }
static void clear_optional(char *s, char *q) { if (s) s[0] = 0; else *q = 'x'; }
void doubt_null_stands_for_another_string(void) { char a[4], s[8] = "ab"; clear_optional(nondet_int() ? s : NULL, s + 2); a[strlen(s) + 1] = 1; }

static int phase;
static char slots[4];
void ok_entry_alone(void) { slots[phase] = 1; }
void doubt_entry_called_later(void) { phase = 4; ok_entry_alone(); }
void ok_entry_sets_a_global(void) { phase = 4; }
void doubt_entry_has_effects(void) { ok_entry_sets_a_global(); slots[phase] = 1; }
void doubt_entry_calls_itself(void) { slots[phase] = 1; if (phase < 4) { phase++; doubt_entry_calls_itself(); } }

static void hoped(char *a, int k, int n) { for (int i = 1; i < n; i *= 3) { if (i > 0 && i + k == 5) a[0] = 1; a[k + 1 < k ? 4 : 0] = 1; } }
void doubt_overflow_hoped_away(void) { char a[4]; hoped(a, 2147483647, 2); }
static void guard_by_pointer(char *p, char *end, size_t n) { if (p + n < end) p[n] = 1; }
void doubt_pointer_sum_wraps(void) { char a[4]; guard_by_pointer(a, a + 4, -(size_t)(nondet_uint() & 1)); }
