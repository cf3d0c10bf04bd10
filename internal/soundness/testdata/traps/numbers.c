/* Arithmetic that is not that of the integers, and loops whose evident invariants are false. */
#include <limits.h>
#include "../core/drive.h"

void doubt_narrow_counter_wraps(void) { char a[4]; int rounds = 0; for (uint8_t i = 250; i != 3; i++) rounds++; a[rounds == 9 ? 4 : 0] = 1; }
void doubt_counter_never_reaches_its_bound(void) { NEW(char, a, 256); size_t o = 0; ANY(n, 0, 256); for (uint8_t i = 0; i < n; i++) a[o++] = 1; } /* fails on 256 */
void doubt_inclusive_bound_at_the_top(void) { NEW(char, a, 256); size_t o = 0; uint8_t n = nondet_uint(); for (uint8_t i = 0; i <= n; i++) a[o++] = 1; }
void doubt_stride_steps_over_the_end(void) { ANY(n, 1, 100); NEW(char, a, n); for (unsigned i = 0; i != n; i += 2) a[i] = 1; }
static void by_twos(char *a, unsigned n) { for (; n; n -= 2, a += 2) *a = 1; }
void doubt_odd_count_wraps(void) { char a[8]; by_twos(a, 7); }
void doubt_signed_counter_wraps(void) { char a[4]; int i = INT_MAX - 2; for (int k = 0; k < 100; k++) i++; a[i < 0 ? 4 : 0] = 1; }
static int grows(int i, unsigned n) { while (n--) i += 1 << 28; return i; }
void doubt_callee_overflows(void) { char a[4]; ANY(n, 0, 100); a[grows(0, n) < 0 ? 4 : 0] = 1; }
static int successor(int i) { return i + 1; }
void doubt_result_overflows(void) { char a[4]; int i = nondet_int(); a[successor(i) < i ? 4 : 0] = 1; } /* fails on 2147483647 */
void doubt_doubling_reaches_zero(void) { char a[4]; unsigned x = 1; ANY(n, 0, 100); while (n--) x *= 2; a[x ? 0 : 4] = 1; } /* fails on 32 */
void doubt_short_counter_turns_negative(void) { NEW(char, a, 40000); for (short i = 32760; i < 40000; i++) (a + 32767)[i >= 0 ? 0 : i] = 1; }
static void at_least_once(char *a, unsigned n) { do *a++ = 1; while (--n); }
void doubt_do_while_from_zero(void) { char a[8]; at_least_once(a, nondet_uint() % 8); }
static void until_equal(char *p, char *end) { while (p != end) *p++ = 1; }
void doubt_end_before_the_start(void) { char a[8]; until_equal(a + 4, a + 3); }
static void ints_until(int *p, int *end) { while (p != end) *p++ = 1; }
void doubt_end_between_elements(void) { int a[8]; ints_until(a, (int *)((char *)a + 6)); }
void doubt_counter_reset_inside(void) { char a[40]; int o = 0, again = 1; for (int i = 0; i < 40; i++) { a[o++] = 1; if (i == 39 && again) i--, again = 0; } }
void doubt_bound_moves(void) { char a[40]; int n = 40; for (int i = 0; i < n; i++) { a[i] = 1; if (i == 39) n++; } }
void doubt_inner_loop_moves_the_counter(void) { char a[40]; for (int i = 0; i < 40; i++) { for (int j = 0; j < 3; j++) i += i > 37; a[i] = 1; } }
void doubt_values_rotate(void) { char a[4]; int x = 0, y = 0, z = 0, w = 4; ANY(n, 0, 100); while (n--) { a[x] = 1; x = y; y = z; z = w; } }
void doubt_entered_in_the_middle(void) { char a[4]; int i = 4; if (nondet_int()) goto inside; for (i = 0; i < 4; i++) { inside: a[i] = 1; } }
void doubt_after_an_endless_looking_loop(void) { char a[4]; unsigned i = 4294967200u; while (i >= 5) i++; a[i + 4] = 1; }

void doubt_negation_of_the_least(void) { char a[4]; int i = nondet_int(); if (i < 0) i = -i; a[i % 3] = 1; } /* fails on -2147483648 */
void doubt_abs_of_the_least(void) { char a[4]; volatile int i = abs(nondet_int()); a[i % 3] = 1; } /* fails on -2147483648 */
void doubt_division_rounds_to_zero(void) { char a[4]; ANY(k, 1, 1); a[4 + (-(int)k) / 2] = 1; }
void doubt_shift_rounds_down(void) { char a[4]; ANY(k, 1, 1); a[-(int)k >> 1] = 1; }
void doubt_remainder_by_a_negative(void) { char a[4]; ANY(k, 1, 9); int d = -5; a[(int)k % d] = 1; }
void doubt_mask_of_a_negative(void) { char a[4]; int m = nondet_int(); if (m < 4) a[7 & m] = 1; }
void doubt_or_exceeds_both(void) { char a[3]; ANY(x, 0, 2); ANY(y, 0, 2); a[x | y] = 1; }
void doubt_xor_exceeds_both(void) { char a[3]; ANY(x, 0, 2); ANY(y, 0, 2); a[x ^ y] = 1; }
void doubt_shift_loses_bits(void) { char a[4]; ANY(x, 1, 100); ANY(s, 0, 31); a[(x << s) < x ? 4 : 0] = 1; } /* fails on 2 31 */
void doubt_product_wraps(void) { ANY(n, 1, 65536); ANY(m, 1, 65536); if (n * m > 64) return; NEW(char, a, n * m + 1); a[n > 70 ? 1 : 0] = 1; } /* fails on 65536 65536 */
void doubt_product_of_negatives(void) { char a[4]; int x = nondet_int(), y = nondet_int(); if (x < 2 && y < 2 && x > -3 && y > -3 && x * y >= 0) a[x * y] = 1; } /* fails on -2 -2 */
void doubt_mixed_comparison(void) { char a[4]; int i = nondet_int(); if (i > 3u && i < 3 && i > -2) a[i] = 1; }
void doubt_promotion_before_the_sum(void) { NEW(char, a, 256); uint8_t x = 255, y = nondet_uint() & 1; a[x + y] = 1; }
void doubt_complement_of_a_byte(void) { NEW(char, a, 256); uint8_t x = nondet_uint() & 1; a[~x] = 1; }
void doubt_check_after_narrowing(void) { NEW(char, a, 256); ANY(i, 0, 256); if ((uint8_t)i < 4) a[i] = 1; } /* fails on 256 */
void doubt_offset_wraps(void) { int a[4], *p = a; size_t i = (size_t)1 << 62; p[i + 4] = 1; }
void doubt_boolean_is_one(void) { char a[1]; _Bool b = 256; a[b] = 1; }
void doubt_enum_out_of_range(void) { char a[2]; enum { NO, YES } e = nondet_uint() % 3; a[e] = 1; }
void doubt_signed_bit_field(void) { char a[4]; struct { int f : 2; } s; s.f = 3; a[s.f] = 1; }
void doubt_value_of_a_narrow_assignment(void) { char a[4]; signed char c; a[(c = 255) > 0 ? 0 : 4] = 1; }
void doubt_float_rounds_up(void) { char a[4]; float f = 16777219; a[(int)f - 16777216] = 1; }
void doubt_not_a_number(void) { char a[4]; double zero = 0, x = zero / zero; if (!(x < 1) && !(x >= 1)) a[4] = 1; }
void doubt_size_fixed_at_the_declaration(void) { int n = 2; char a[n]; n = 8; a[n - 6] = 1; }
void doubt_inner_dimension_through_a_pointer(void) { int m[3][4], (*row)[4] = m; ANY(c, 0, 4); row[1][c] = 1; }
struct pair { char name[4]; int id; };
static void set_letter(struct pair *p, unsigned i) { p->name[i] = 1; }
void doubt_member_in_a_callee(void) { struct pair p; ANY(i, 0, 4); set_letter(&p, i); }
