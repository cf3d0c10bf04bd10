/* Strings whose lengths are not what they were, and the corners of the library. */
#include <stdio.h>
#include "../core/drive.h"

static size_t scan(const char *s) { size_t n = 0; while (s[n]) n++; return n; }
void doubt_terminator_overwritten(void) { ANY(n, 1, 100); TEXT(s, n); s[strlen(s)] = 'x'; scan(s); }
void doubt_terminator_overwritten_somewhere(void) { ANY(n, 1, 100); ANY(i, 0, n); TEXT(s, n); s[i] = 'y'; scan(s); }
void doubt_terminator_overwritten_by_a_word(void) { char s[4] = "abc"; *(uint16_t *)(s + 2) = 0x0101; scan(s); }
void doubt_word_holds_a_zero_byte(void) { char a[4], s[8] = "abcdefg"; *(uint16_t *)(s + 2) = 0x0001; a[7 - strlen(s)] = 1; }
void doubt_narrowed_to_zero(void) { char a[4], s[8] = "abcdefg"; ANY(c, 1, 256); s[3] = c; a[7 - strlen(s)] = 1; } /* fails on 256 */
void doubt_string_cut_short(void) { ANY(n, 2, 100); TEXT(s, n); size_t was = strlen(s); s[1] = 0; char *d = strdup(s); if (d) d[was] = 0; }
void doubt_string_grows_to_the_next_zero(void) { char s[8] = "ab\0def", to[4]; s[2] = 'c'; strcpy(to, s); }
static void push_ahead(char *s) { for (; *s; s++) s[1] = *s; }
void doubt_scan_overwrites_its_end(void) { ANY(n, 1, 100); TEXT(s, n); push_ahead(s); }
static void copy(char *to, const char *from) { while ((*to++ = *from++)) {} }
void doubt_copy_into_its_own_tail(void) { char s[16] = "abc"; copy(s + 1, s); }
void doubt_appended_to_itself(void) { char s[16] = "abc"; copy(s + scan(s), s); }
static size_t write_then_scan(char *p, const char *s) { *p = 'x'; return strlen(s); }
void doubt_other_argument_is_the_terminator(void) { char s[4] = "abc"; write_then_scan(s + 3, s); }
static void close_gap(char *s, size_t at) { s[at] = 'x'; }
void doubt_callee_removes_the_terminator(void) { char s[4] = "abc"; close_gap(s, 3); scan(s); }
static size_t overwrite_then_scan(char *s) { s[0] = 'x'; return scan(s); }
void doubt_empty_string_overwritten(void) { char s[1] = ""; overwrite_then_scan(s); }
static size_t from_the_second(const char *s) { return strlen(s + 1); }
void doubt_tail_of_the_empty_string(void) { char s[1] = ""; from_the_second(s); }
void doubt_tail_after_an_inner_zero(void) { char s[4] = {0, 'a', 'b', 'c'}; from_the_second(s); }
static void by_pairs(const char *s) { while (*s) s += 2; }
void doubt_scan_steps_over_the_end(void) { ANY(n, 0, 100); TEXT(s, n); by_pairs(s); }
static void to_the_colon(const char *s) { while (*s != ':') s++; }
void doubt_sentinel_is_absent(void) { char s[4] = "abc"; to_the_colon(s); }
static void wide_scan(const uint16_t *s) { while (*s) s++; }
void doubt_zero_byte_is_no_zero_word(void) { uint16_t s[2] = {1, 256}; wide_scan(s); }
static void backwards(const char *s) { while (*s) s--; }
void doubt_scan_backwards(void) { char s[4] = "abc"; backwards(s + 2); }
static void second_string(const char *s) { while (*s) s++; s++; while (*s) s++; }
void doubt_one_string_of_two(void) { char s[4] = {'a', 0, 'b', 'c'}; second_string(s); }
void doubt_exact_initialiser(void) { char s[3] = "abc"; scan(s); }
void doubt_copied_without_the_end(void) { ANY(n, 1, 100); TEXT(s, n); NEW(char, d, n); memcpy(d, s, n); scan(d); }
void doubt_shrunk_past_the_end(void) { ANY(n, 1, 100); TEXT(s, n); s = realloc(s, n); if (s) scan(s); }
void doubt_filled_in_a_loop(void) { ANY(n, 1, 100); NEW(char, s, n); for (unsigned i = 0; i < n; i++) s[i] = 'x'; scan(s); }
void doubt_grows_by_iteration(void) { char s[32] = ""; ANY(n, 0, 32); while (n--) strcat(s, "x"); } /* fails on 32 */

void doubt_strncpy_pads(void) { char to[4]; strncpy(to, "a", 5); }
void doubt_strncpy_padding_clears_a_cell(void) { char a[4], to[4] = {1, 1, 1, 1}; strncpy(to, "a", 4); a[4 - to[3]] = 1; }
void doubt_strchr_finds_the_terminator(void) { char s[4] = "abc", *p = strchr(s, nondet_int()); if (p) p[1] = 0; }
void doubt_strstr_finds_the_empty_string(void) { char s[1] = "", *p = strstr(s, ""); if (p) p[1] = 0; }
void doubt_strchr_finds_nothing(void) { char s[4] = "abc"; *strchr(s, 'z') = 0; }
void doubt_strtok_cuts(void) { char a[4], s[8] = "abc,def"; strtok(s, ","); a[7 - strlen(s)] = 1; }
void doubt_strtok_remembers(void) { char a[4], s[8] = "a,b,c"; strtok(s, ","); s[3] = ','; strtok(NULL, ","); a[s[3] ? 0 : 4] = 1; }
void doubt_strcmp_is_not_one(void) { char a[4]; a[strcmp("a", "b") < 0 ? 4 : 0] = 1; }
void doubt_star_width(void) { char out[8]; ANY(w, 0, 8); sprintf(out, "%*d", -(int)w, 1); }
void doubt_negative_precision(void) { char out[4]; sprintf(out, "%.*s", -1, "abcd"); }
void doubt_byte_printed_as_an_int(void) { char out[3]; sprintf(out, "%02x", (char)nondet_uint()); }
void doubt_printed_zero_byte(void) { char a[4], out[8]; sprintf(out, "%cbcd", (int)(nondet_uint() & 1)); a[4 - strlen(out)] = 1; }
void doubt_format_is_data(void) { char out[4], format[4] = "%4d"; sprintf(out, format, 1); }
void doubt_scanned_word(void) { char out[4]; sscanf("abcd", "%4s", out); }
void doubt_snprintf_of_nothing(void) { char s[1] = {'x'}; snprintf(s, nondet_uint() & 1, "a"); scan(s); }
