/* Recursions whose first few levels suggest a contract that the rest break. */
#include "../core/drive.h"

static int level;
static void late_write(int *p, int n) { if (n <= 0) return; if (n == 30) *p = 4; late_write(p, n - 1); }
void doubt_write_at_one_depth(void) { char a[4]; int i = 0; late_write(&i, 50); a[i] = 1; }
static void write_on_the_way_back(char *p, int n) { if (n <= 0) return; write_on_the_way_back(p, n - 1); p[level++] = 1; }
void doubt_cursor_moved_by_deeper_calls(void) { char a[40]; level = 0; write_on_the_way_back(a, 41); }
static void fan_out(char *p, int n) { if (n == 0) { p[level++] = 1; return; } fan_out(p, n - 1); fan_out(p, n - 1); }
void doubt_two_calls_double_the_count(void) { char a[31]; level = 0; fan_out(a, 5); }
static int result_as_index(char *p, int n) { if (n <= 0) return 0; int r = result_as_index(p, n - 1); p[r] = 1; return n > 20 ? r + 1 : r; }
void doubt_result_of_the_inner_call(void) { char a[4]; result_as_index(a, 25); }
static void rotate(char *p, char *q, char *r, int n) { *p = 1; if (n > 0) rotate(q, r, p, n - 1); }
void doubt_third_argument_comes_round(void) { char a[1]; rotate(a, a, a + 1, 2); }
static void merge_arguments(char *a, int *i, int *j, int n) { *i = 0; *j = 4; a[*i] = 1; if (n > 0) merge_arguments(a, j, j, n - 1); }
void doubt_inner_call_aliases(void) { char a[4]; int i, j; merge_arguments(a, &i, &j, 1); }
static void shrink(char *p, int n) { char own[2]; p[3] = 1; if (n > 0) shrink(own, n - 1); }
void doubt_inner_call_gets_a_local(void) { char a[4]; shrink(a, 1); }
static void to_null(char *p, int n) { *p = 1; if (n > 0) to_null(n == 20 ? NULL : p, n - 1); }
void doubt_inner_call_gets_null(void) { char a[4]; to_null(a, 25); }
static void free_at_the_bottom(char *p, int n) { if (n == 0) { free(p); return; } free_at_the_bottom(p, n - 1); *p = 1; }
void doubt_freed_by_the_inner_call(void) { NEW(char, p, 4); free_at_the_bottom(p, nondet_uint() % 2); }
static void repoint(char **p, char *small, int n) { if (n == 0) { *p = small; return; } repoint(p, small, n - 1); (*p)[3] = 1; }
void doubt_pointer_changed_by_the_inner_call(void) { char a[4], b[2], *p = a; repoint(&p, b, 1); }
static void wraps(char *p, uint8_t n) { *p = 1; if (n != 0) wraps(p + 1, n - 2); }
void doubt_count_steps_over_zero(void) { char a[8]; wraps(a, 7); }
static void pairs(const char *s) { if (*s) pairs(s + 2); }
void doubt_recursive_scan_steps_over_the_end(void) { char s[4] = "abc"; pairs(s); }
static void smear(char *s) { if (*s) { s[1] = *s; smear(s + 1); } }
void doubt_recursive_scan_overwrites_its_end(void) { char s[4] = "abc"; smear(s); }
static void pong(char *p, int n);
static void ping(char *p, int n) { if (n > 0) { p[n - 1] = 1; pong(p, n - 1); } }
static void pong(char *p, int n) { if (n > 0) ping(p + (n == 3) * 38, n); }
void doubt_partner_moves_the_pointer(void) { char a[40]; ping(a, 40); }
static void (*again)(char *, int);
static void through_a_pointer(char *p, int n) { p[n] = 1; if (n < 4) again(p, n + 1); }
void doubt_recursion_through_a_pointer(void) { char a[4]; again = through_a_pointer; through_a_pointer(a, 0); }
static int overflows(int x, int n) { return n <= 0 ? x : overflows(x + (1 << 28), n - 1); }
void doubt_argument_overflows(void) { char a[4]; a[overflows(0, 8) < 0 ? 4 : 0] = 1; }
static int never_at_the_bottom(int n) { if (n == 0) exit(0); return n == 1 ? 4 : never_at_the_bottom(n - 1); }
void doubt_returns_before_the_bottom(void) { char a[4]; a[never_at_the_bottom(9)] = 1; }
