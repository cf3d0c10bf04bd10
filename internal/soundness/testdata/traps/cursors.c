/* Loops in which pointers, blocks and terminators move together, until they do not. */
#include "../core/drive.h"

void doubt_stride_changes_late(void) { char a[160], *p = a; for (int i = 0; i < 40; i++) { p[3] = 1; p += i == 30 ? 5 : 4; } }
void doubt_stride_starts_off_beat(void) { char a[160], *p = a + (nondet_uint() & 1); while (p < a + 160) { p[3] = 1; p += 4; } }
void doubt_cursor_jumps_to_an_odd_place(void) { char a[160], *p = a; for (int i = 0; p < a + 160; i++) { p[3] = 1; p = i == 30 ? a + 157 : p + 4; } }
void doubt_cursor_in_memory_changes_pace(void) { char a[160]; struct { char *p; } s = {a}, *t = &s; for (int i = 0; t->p < a + 160; i++) { t->p[3] = 1; t->p += i == 30 ? 1 : 4; } }
void doubt_follower_is_left_behind(void)
{
    size_t room = 4;
    NEW(char, start, room);
    char *at = start;
    for (int i = 0; i < 100; i++) {
        *at = 1;
        char *grown = realloc(start, ++room);
        if (!grown) return;
        if (i != 60) at = grown + 1;
        start = grown;
    }
}
void doubt_two_blocks_take_turns(void) { NEW(char, p, 4); char *q = p; for (int i = 0; i < 100; i++) { q[3] = 1; NEW(char, big, 4); NEW(char, small, 3); p = big; q = i == 60 ? small : big; p[3] = 1; } }
void doubt_follower_starts_elsewhere(void) { NEW(char, p, 4); NEW(char, q, 3); ANY(n, 0, 100); while (n--) { p[3] = q[3] = 1; p = q = malloc(4); if (!p) return; } }
void doubt_freed_through_the_follower(void) { NEW(char, p, 4); char *q = p; for (int i = 0; i < 100; i++) { *p = 1; p = q = malloc(4); if (!p) return; if (i == 60) free(q); } }

void doubt_terminator_lost_late(void) { TEXT(s, 100); for (int i = 0; i < 101; i++) { if (!strlen(s)) return; s[i] = 'y'; } s[strlen(s) % 2] = 0; }
void doubt_string_grows_faster_late(void) { char s[101] = ""; for (int i = 0; i < 100; i++) strcat(s, i == 60 ? "xy" : "x"); }
static void bridge(char *s, char *other) { for (size_t i = 0; i < strlen(s); i++) { s[i] = 'y'; other[i] = 'y'; } }
void doubt_terminator_lost_through_an_alias(void) { ANY(n, 1, 100); TEXT(s, n); bridge(s, s + 1); }
static void cut_commas(char *s) { char *p; while ((p = strchr(s, ','))) { *p = 0; s = p + 2; } }
void doubt_token_steps_over_the_end(void) { char s[3] = "a,"; cut_commas(s); }

static void write_or_stop(int *p, int n) { for (int i = 0; i < n; i++) { if (i == 70) break; if (i > 80) abort(); *p = 4; } }
void doubt_write_before_a_possible_stop(void) { char a[4]; int i = 0; write_or_stop(&i, nondet_int()); a[i] = 1; }
static void stop_on_one_path(int *p, int c) { if (c == 1) { p[0] = 4; exit(0); } if (c == 2) p[c - 2] = 4; }
void doubt_fatal_and_returning_writes_meet(void) { char a[4]; int i = 0; stop_on_one_path(&i, nondet_int()); a[i] = 1; }
static char *refuse_or_fail(int c) { char *p = malloc(4); if (!p || c) return NULL; return p; }
void doubt_null_for_two_reasons(void) { *refuse_or_fail(nondet_int()) = 1; }
static size_t sum_of(size_t x, size_t y) { return x + y; }
static void put_after(char *p, size_t x, size_t y) { if (sum_of(x, y) < 4) p[x] = 1; }
void doubt_sizes_are_not_modest(void) { char a[4]; put_after(a, -1, 1); }
static int count_letters(const char *s) { return *s ? count_letters(s + 1) + 1 + (*s == 'w') : 0; }
void doubt_recursive_result_exceeds_the_length(void) { char a[4], s[4] = "abw"; a[count_letters(s)] = 1; }
