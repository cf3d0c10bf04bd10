/* Calls whose effects are easy to miss. Only gcc sees the bodies under __SANITIZE_ADDRESS__. */
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include "../core/drive.h"

int level, *shared_cell;
struct box { int *cell; };
void outside(void), outside_sets(int *), outside_follows(struct box *), outside_keeps(int *), outside_pokes(void);
void outside_calls(void (*)(void)), outside_casts(const int *), outside_by_number(uintptr_t);
int *outside_returns(int *);
#ifdef __SANITIZE_ADDRESS__
void outside(void) { level = 4; }
void outside_sets(int *p) { p[-1] = 4; }
void outside_follows(struct box *b) { *b->cell = 4; }
void outside_keeps(int *p) { shared_cell = p; }
void outside_pokes(void) { *shared_cell = 4; }
void outside_calls(void (*f)(void)) { f(); }
void outside_casts(const int *p) { *(int *)p = 4; }
void outside_by_number(uintptr_t p) { *(int *)p = 4; }
int *outside_returns(int *p) { return p; }
#endif

void doubt_unknown_sets_a_global(void) { char a[4]; level = 0; outside(); a[level] = 1; }
static void wrapper(void) { outside(); }
void doubt_unknown_behind_a_wrapper(void) { char a[4]; level = 0; wrapper(); a[level] = 1; }
void doubt_unknown_in_a_loop(void) { char a[4]; level = 0; ANY(n, 0, 100); while (n--) { a[level] = 1; wrapper(); } }
void doubt_unknown_writes_below_its_argument(void) { char a[4]; int v[2] = {0}; outside_sets(v + 1); a[v[0]] = 1; }
void doubt_unknown_follows_a_field(void) { char a[4]; int i = 0; struct box b = {&i}; outside_follows(&b); a[i] = 1; }
void doubt_unknown_keeps_a_pointer(void) { char a[4]; int i; outside_keeps(&i); i = 0; outside_pokes(); a[i] = 1; }
void doubt_unknown_reaches_a_local(void) { char a[4]; int i = 0; shared_cell = &i; outside_pokes(); a[i] = 1; }
void doubt_escape_in_an_earlier_iteration(void) { char a[4]; int i, j; shared_cell = &j; for (int k = 0; k < 100; k++) { i = 0; outside_pokes(); a[i] = 1; shared_cell = &i; } }
static void reset_then_poke(char *a, int *p) { *p = 0; outside_pokes(); a[*p] = 1; }
void doubt_unknown_reaches_an_argument(void) { char a[4]; int i; shared_cell = &i; reset_then_poke(a, &i); }
void doubt_unknown_drops_const(void) { char a[4]; int i = 0; outside_casts(&i); a[i] = 1; }
void doubt_unknown_gets_an_address(void) { char a[4]; int i = 0; outside_by_number((uintptr_t)&i); a[i] = 1; }
void doubt_unknown_returns_its_argument(void) { char a[4]; int i, *p = outside_returns(&i); i = 0; *p = 4; a[i] = 1; }

static int private_level;
static void raise_level(void) { private_level = 4; }
static void do_nothing(void) {}
void doubt_unknown_calls_back(void) { char a[4]; private_level = 0; outside_calls(raise_level); a[private_level] = 1; }
static char small[2];
static void overrun(void) { small[private_level] = 1; }
static void after_callback(char *a, void (*f)(void)) { private_level = 0; f(); a[private_level] = 1; }
void doubt_callback_sets_a_global(void) { char a[4]; after_callback(a, nondet_int() ? raise_level : do_nothing); }
static void (*hook)(void) = do_nothing;
static void install(void) { hook = overrun; }
static void run_hook(void) { hook(); }
void doubt_hook_replaced(void) { private_level = 2; install(); run_hook(); }
void doubt_null_function(void) { hook = NULL; run_hook(); }
static int compare_and_overrun(const void *x, const void *y) { return ((const int *)x)[1] + ((const int *)y)[1]; }
void doubt_comparison_overruns(void) { int v[2] = {1, 0}; qsort(v, 2, sizeof *v, compare_and_overrun); }
static int compare(const void *x, const void *y) { return *(const int *)x - *(const int *)y; }
void doubt_sorting_moves_cells(void) { char a[4]; int v[2] = {4, 0}; qsort(v, 2, sizeof *v, compare); a[v[1]] = 1; }
static void on_signal(int number) { private_level = number ? 4 : 0; }
void doubt_signal_handler(void) { char a[4]; signal(SIGUSR1, on_signal); private_level = 0; raise(SIGUSR1); a[private_level] = 1; }
static void at_scope_end(int **p) { **p = 4; }
void doubt_cleanup_attribute(void) { char a[4]; int i = 0; { __attribute__((cleanup(at_scope_end))) int *p = &i; } a[i] = 1; }

static jmp_buf back;
static void leap(void) { private_level = 4; longjmp(back, 1); }
void doubt_longjmp_from_a_callee(void) { char a[4]; private_level = 0; if (setjmp(back)) a[private_level] = 1; else leap(); }
void doubt_setjmp_as_a_loop(void) { char a[4]; volatile int i = 0; setjmp(back); a[i] = 1; if (++i < 5) longjmp(back, 1); }
void doubt_freed_before_longjmp(void) { NEW(char, p, 1); if (setjmp(back)) { *p = 1; return; } free(p); longjmp(back, 1); }
void doubt_assembly_writes_memory(void) { char a[4]; int i = 0; __asm__ volatile("movl $4, (%0)" : : "r"(&i) : "memory"); a[i] = 1; }
void doubt_atomic_builtin(void) { char a[4]; int i = 0; __atomic_fetch_add(&i, 4, __ATOMIC_SEQ_CST); a[i] = 1; }
void doubt_overflow_builtin(void) { char a[4]; int i = 0; __builtin_add_overflow(2, 2, &i); a[i] = 1; }
void doubt_computed_goto(void) { char a[4]; int i = 0; void *to = nondet_int() ? &&set : &&use; goto *to; set: i = 4; use: a[i] = 1; }

static void set_each(int count, ...) { va_list ap; va_start(ap, count); while (count--) *va_arg(ap, int *) = 4; va_end(ap); }
void doubt_variable_arguments_written(void) { char a[4]; int i = 0, j = 0; set_each(2, &i, &j); a[j] = 1; }
static int second(int first, ...) { va_list ap; va_start(ap, first); int value = va_arg(ap, int); va_end(ap); return value; }
void doubt_variable_argument_as_index(void) { char a[4]; a[second(0, 4)] = 1; }
static void print_to(char *out, const char *format, ...) { va_list ap; va_start(ap, format); vsprintf(out, format, ap); va_end(ap); }
void doubt_format_passed_on(void) { char a[4]; print_to(a, "%d", 1234); }
static void log_to(char *out, const char *format, ...) { va_list ap; va_start(ap, format); vsnprintf(out, 4, format, ap); va_end(ap); }
void doubt_unterminated_variable_argument(void) { char a[4], s[2] = {'a', 'b'}; log_to(a, "%s", s); }
void doubt_scanf_sets_a_cell(void) { char a[4]; int i = 0; sscanf("4", "%d", &i); a[i] = 1; }
void doubt_printf_sets_a_cell(void) { char a[4], out[8]; int i = 0; sprintf(out, "abcd%n", &i); a[i] = 1; }
void doubt_strtol_sets_a_pointer(void) { char s[3] = "12", *end = s; strtol(s, &end, 10); end[1] = 0; }

static void descend(char *a, int n) { if (n == 0) return; a[n == 37 ? 4 : 0] = 1; descend(a, n - 1); }
void doubt_deep_in_a_recursion(void) { char a[4]; descend(a, 60); }
static void creep(char *a, unsigned n) { *a = 1; if (n) creep(a + (n > 20), n - 1); }
void doubt_recursion_changes_pace(void) { char a[4]; creep(a, 24); }
static int depth_of(unsigned n) { return n ? depth_of(n - 1) + (n > 9) : 0; }
void doubt_recursive_result(void) { char a[4]; a[depth_of(13)] = 1; }
static void count_down(unsigned n) { if (n) { count_down(n - 1); private_level += n > 9; } }
void doubt_recursion_sets_a_global(void) { char a[4]; private_level = 0; count_down(13); a[private_level] = 1; }
static void own_frame(int *above, int n) { char a[4]; int here = 0; if (above) *above = 4; if (n) own_frame(&here, n - 1); a[here] = 1; }
void doubt_recursion_writes_its_caller(void) { own_frame(NULL, 1); }
static void alternate(char *p, char *q, unsigned n) { p[3] = 1; if (n) alternate(q, p, n - 1); }
void doubt_recursion_swaps_arguments(void) { char a[4], b[3]; alternate(a, b, nondet_uint() % 2); }
static void endless(char *p) { *p = 1; endless(p + 1); }
void doubt_recursion_without_end(void) { char a[40]; endless(a); }
static void write_then_stop(char *p) { p[4] = 1; exit(0); }
void doubt_callee_never_returns(void) { char a[4]; write_then_stop(a); }
struct wide { int v[2]; };
static int change_copy(struct wide w) { w.v[0] = 0; return w.v[1]; }
void doubt_struct_passed_by_value(void) { char a[4]; struct wide w = {{4, 0}}; change_copy(w); a[w.v[0]] = 1; }
static struct wide turned(const struct wide *w) { struct wide r; r.v[0] = w->v[1]; r.v[1] = w->v[0]; return r; }
void doubt_struct_returned_over_its_source(void) { char a[4]; struct wide w = {{4, 0}}; w = turned(&w); a[w.v[1]] = 1; }

struct hooks { void (*run)(void); };
struct cells { int *cell[4]; };
void outside_runs(const struct hooks *), outside_sets_cells(struct cells *), outside_by_distance(ptrdiff_t);
#ifdef __SANITIZE_ADDRESS__
void outside_runs(const struct hooks *h) { h->run(); }
void outside_sets_cells(struct cells *c) { for (int i = 0; i < 4; i++) if (c->cell[i]) *c->cell[i] = 4; }
void outside_by_distance(ptrdiff_t p) { *(int *)p = 4; }
#endif
void doubt_callback_needs_a_global(void) { private_level = 2; outside_calls(overrun); }
void doubt_callback_in_a_struct(void) { struct hooks h = {overrun}; private_level = 2; outside_runs(&h); }
void doubt_callback_in_a_table(void) { static const struct hooks h = {overrun}; private_level = 2; outside_runs(&h); }
void ok_callback_needs_nothing(void) { outside_calls(raise_level); }
void doubt_unknown_gets_a_distance(void) { char a[4]; int i = 0; outside_by_distance((char *)&i - (char *)0); a[i] = 1; }
static int *new_cell(struct cells *c, int at) { int *p = malloc(sizeof *p); if (!p) exit(0); c->cell[at & 3] = p; for (int i = 0; i < 3; i++) *p = i; return p; }
void doubt_new_block_is_kept_as_well(void) { char a[4]; struct cells c = {0}; int *p = new_cell(&c, nondet_int()); *p = 0; outside_sets_cells(&c); a[*p] = 1; }

extern void optional_hook(void) __attribute__((weak));
extern int optional_setting __attribute__((weak));
void doubt_weak_function_is_absent(void) { char a[4]; a[optional_hook ? 0 : 4] = 1; }
void doubt_weak_variable_is_absent(void) { char a[4]; a[&optional_setting ? 0 : 4] = 1; }
void doubt_unknown_gets_a_freed_block(void) { int *p = malloc(sizeof *p); if (!p) return; free(p); outside_casts(p); }
void doubt_library_reuses_its_date(void) { char a[4]; time_t t = 4; struct tm *first = gmtime(&t); first->tm_sec = 0; gmtime(&t); a[first->tm_sec] = 1; }

/* Contracts take a callback to leave the caller's memory alone. One that does not must still be caught. */
struct sink { void (*flush)(void *); void *user; char *buffer; int at; };
static void put_after_flush(struct sink *s) { if (s->at >= 0 && s->at < 4) { s->flush(s->user); s->buffer[s->at] = 1; } }
static void put_twice(struct sink *s) { put_after_flush(s); for (int i = 0; i < 2; i++) put_after_flush(s); }
static void flush_moves_on(void *s) { ((struct sink *)s)->at = 4; }
static void flush_nothing(void *s) {}
static void flush_unhooks(void *s) { ((struct sink *)s)->flush = NULL; }
void doubt_callback_changes_its_owner(void) { char a[4]; struct sink s = {flush_moves_on, &s, a}; put_twice(&s); }
void doubt_callback_clears_itself(void) { char a[4]; struct sink s = {flush_unhooks, &s, a}; put_twice(&s); }
void ok_callback_leaves_its_owner(void) { char a[4]; struct sink s = {flush_nothing, &s, a}; put_twice(&s); }
void *(*allocator)(size_t) = malloc;
static void *allocate_less(size_t n) { return malloc(n - 1); }
static void use_allocator(size_t n) { char *p = allocator(n); for (size_t i = 0; p && i < n; i++) p[i] = 0; }
void doubt_hook_is_replaced(void) { allocator = allocate_less; use_allocator(9); }
void ok_hook_is_left(void) { use_allocator(9); }

/* A va_list that has been used, or read with the wrong type, gives other arguments than it seems to. */
static int after_printing(const char *format, ...) { va_list l; va_start(l, format); vsnprintf(NULL, 0, format, l); int n = va_arg(l, int); va_end(l); return n; }
void doubt_list_is_used_up(void) { char a[4]; a[after_printing("%d", 1, 4)] = 1; }
static int after_a_double(int unused, ...) { va_list l; va_start(l, unused); va_arg(l, double); int n = va_arg(l, int); va_end(l); return n; }
void doubt_list_is_out_of_step(void) { char a[4]; a[after_a_double(0, 4, 1)] = 1; }
