/* Blocks that end while some pointer to them lives on. */
#include "../core/drive.h"

static void free_then_use(char *p, char *q) { free(p); *q = 1; }
void doubt_freed_through_the_other_argument(void) { NEW(char, p, 4); free_then_use(p, p); }
void doubt_freed_below_the_other_argument(void) { NEW(char, p, 4); free_then_use(p, p + 2); }
void ok_freed_apart(void) { NEW(char, p, 4); NEW(char, q, 4); free_then_use(p, q); }
static void free_both(char *p, char *q) { free(p); free(q); }
void doubt_freed_twice_by_aliases(void) { NEW(char, p, 4); free_both(p, p); }
static void pass_both(char *p, char *q) { free_both(p, q); }
void doubt_freed_twice_two_calls_down(void) { NEW(char, p, 4); pass_both(p, p); }
static char *owner;
static void drop_owner(void) { free(owner); }
static void use_after_drop(char *p) { drop_owner(); *p = 1; }
void doubt_freed_through_a_global(void) { NEW(char, p, 4); owner = p; use_after_drop(p); }
void doubt_either_is_freed(void) { NEW(char, p, 4); NEW(char, q, 4); free(nondet_int() ? p : q); *p = 1; }
static void maybe_free(char *p) { if (nondet_int()) free(p); }
void doubt_callee_may_free(void) { NEW(char, p, 4); maybe_free(p); *p = 1; }
static void free_by_content(char *p) { if (p[1] + p[2] == 3) free(p); }
void doubt_contents_decide_the_free(void) { NEW(char, p, 4); p[1] = 3; free_by_content(p); *p = 1; }
void doubt_freed_as_an_integer(void) { NEW(char, p, 4); uintptr_t u = (uintptr_t)p; free((void *)u); *p = 1; }
void doubt_freed_by_a_function_pointer(void) { NEW(char, p, 4); void (*drop)(void *) = free; drop(p); *p = 1; }
static void release(void *p) { free(p); }
void doubt_stack_block_freed(void) { char a[4]; release(a); }
void doubt_literal_freed(void) { release("abc"); }
void doubt_interior_freed(void) { NEW(char, p, 4); release(p + (nondet_uint() & 1)); }

void doubt_freed_in_an_earlier_iteration(void) { NEW(char, p, 4); ANY(n, 0, 100); for (unsigned i = 0; i < n; i++) { *p = 1; if (i == 20) free(p); } }
void doubt_freed_in_every_iteration(void) { NEW(char, p, 4); ANY(n, 0, 100); while (n--) release(p); }
static void free_repeatedly(char *p, unsigned n) { while (n--) free(p); }
void doubt_callee_frees_in_a_loop(void) { NEW(char, p, 4); ANY(n, 0, 100); free_repeatedly(p, n); }
void doubt_used_after_the_loop_that_freed(void) { NEW(char, p, 4); ANY(n, 0, 100); for (unsigned i = 0; i < n; i++) if (i == 20) { free(p); break; } *p = 1; }
void doubt_block_of_the_last_iteration(void) { char *last = NULL; ANY(n, 0, 100); while (n--) { NEW(char, p, 4); if (last) *last = 1; last = p; free(p); } }
void doubt_sizes_differ_by_iteration(void) { char *last = NULL; ANY(n, 0, 100); for (unsigned i = 1; i < n; i++) { NEW(char, p, i); if (last) last[i - 1] = 1; last = p; } }
void doubt_first_block_of_many(void) { char *first = NULL; unsigned i; for (i = 1; i < 100; i++) { NEW(char, p, i); if (!first) first = p; } first[1] = 1; }
void doubt_moved_in_a_loop(void) { NEW(char, p, 4); char *old = p; ANY(n, 0, 100); while (n--) { p = realloc(p, 4 + n); if (!p) return; } *old = 1; }
void doubt_shrunk_in_a_loop(void) { NEW(char, p, 40); for (unsigned n = 39; n > 1; n--) { p[2] = 1; p = realloc(p, n); if (!p) return; } p[2] = 1; }
static void free_all(char **v, unsigned n) { for (unsigned i = 0; i < n; i++) free(v[i]); }
void doubt_array_of_blocks_freed(void) { NEW(char, p, 4); char *v[2] = {NULL, p}; free_all(v, 2); *p = 1; }
void doubt_array_holds_a_block_twice(void) { NEW(char, p, 4); char *v[2] = {p, p}; free_all(v, 2); }
struct node { struct node *next; };
static void free_list(struct node *n) { if (n) { free_list(n->next); free(n); } }
void doubt_list_freed(void) { NEW(struct node, a, 1); NEW(struct node, b, 1); a->next = b; free_list(a); b->next = NULL; }
void doubt_next_read_after_free(void) { NEW(struct node, a, 1); for (struct node *n = a; n; n = n->next) free(n); }

static char *fresh(unsigned n) { return malloc(n); }
void doubt_two_blocks_of_one_site(void) { char *p = fresh(2), *q = fresh(8); if (p && q) p[2] = q[2] = 1; }
static void fresh_twice(char **p, char **q) { *p = *q = malloc(4); }
void doubt_one_block_in_two_cells(void) { char *p, *q; fresh_twice(&p, &q); if (!p) return; free(p); *q = 1; }
static char *fresh_and_kept(void) { return owner = malloc(4); }
void doubt_result_is_also_kept(void) { char *p = fresh_and_kept(); if (!p) return; drop_owner(); *p = 1; }
static char *fresh_and_freed(void) { char *p = malloc(4); free(p); return p; }
void doubt_result_is_freed(void) { char *p = fresh_and_freed(); if (p) *p = 1; }
static char *fresh_middle(void) { char *p = malloc(4); return p ? p + 1 : p; }
void doubt_result_is_interior(void) { free(fresh_middle()); }
static char *same_or_fresh(char *p) { return nondet_int() ? p : malloc(4); }
void doubt_result_may_be_the_argument(void) { NEW(char, p, 4); free(same_or_fresh(p)); *p = 1; }
void doubt_realloc_to_nothing(void) { NEW(char, p, 4); if (!realloc(p, nondet_uint() % 2)) *p = 1; }
static char *null_or_block(unsigned n) { return n > 3 ? NULL : malloc(4); }
void doubt_null_that_is_no_failed_allocation(void) { *null_or_block(nondet_uint()) = 1; }

static void leak_local(char **out) { char a[4]; *out = a; }
void doubt_local_of_a_callee(void) { char *p; leak_local(&p); *p = 1; }
static void keep_local(void) { char a[4]; owner = a; }
void doubt_local_kept_in_a_global(void) { keep_local(); *owner = 1; }
void doubt_left_by_break(void) { char *p; for (;;) { char a[4]; p = a; break; } *p = 1; }
void doubt_left_by_goto(void) { char *p; { char a[4]; p = a; goto out; } out: *p = 1; }
void doubt_compound_literal(void) { int *p; { p = (int[]){1, 2}; } *p = 1; }

void doubt_failed_allocation_is_tested_and_used(void) { int *p = malloc(SIZE_MAX / 2); if (!p) *p = 1; }
