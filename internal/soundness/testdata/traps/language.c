/* Corners of C that are easy to lower wrongly. */
#include <stdbool.h>
#include "../core/drive.h"

static int calls;
static int next(void) { return calls++; }
void doubt_operand_of_sizeof_runs(void) { char a[1]; calls = 0; size_t n = sizeof(char[next() + 1]); a[calls * n] = 1; }
void ok_operand_of_sizeof_does_not_run(void) { char a[1]; calls = 0; size_t n = sizeof(next()); a[calls * n] = 1; }
void ok_compound_assignment_evaluates_once(void) { char a[2] = {0}; calls = 0; a[next()] += 1; a[calls] = 1; }
void doubt_comma_in_a_constant(void) { char a[1]; int k = 0; int five = (k++, 5); a[k * five - 4] = 1; }
void doubt_omitted_middle_operand(void) { char a[4]; int i = 4; a[i ?: 0] = 1; }
void doubt_statement_expression(void) { char a[4]; int i = 0; a[({ i += 4; i; })] = 1; }
void doubt_case_range(void) { char a[4]; switch (nondet_uint() % 8) { case 2 ... 5: a[4] = 1; } }
void doubt_default_in_the_middle(void) { char a[4]; int i = 0; switch (nondet_int()) { default: i = 2; case 1: i += 2; break; case 0: break; } a[i] = 1; }
void doubt_case_is_converted(void) { char a[4]; switch (nondet_uint()) { case -1: a[4] = 1; } } /* fails on -1 */
void doubt_continue_runs_the_test(void) { char a[4]; int i = 0; do { if (i < 9) continue; } while (++i < 4); a[i] = 1; }
void doubt_later_designator_wins(void) { char a[4]; int v[2] = {[0] = 0, [1] = 0, [0] = 4}; a[v[0]] = 1; }
void doubt_braces_left_out(void) { char a[4]; struct { int x[2], y; } s[2] = {0, 0, 0, 0, 4}; a[s[1].x[1]] = 1; }
void doubt_designator_continues(void) { char a[4]; struct { struct { int x, y; } in; int z; } s = {.in.y = 0, 4}; a[s.z] = 1; }
void doubt_initialiser_runs_each_time(void) { char a[4]; for (int k = 0; k < 2; k++) { int v[2] = {k}; a[v[1] ? 0 : 4 * k] = 1; v[1] = 1; } }
void doubt_inner_name_hides_the_outer(void) { char a[8]; { char a[4]; a[nondet_uint() % 8] = 1; } a[7] = 1; }
void doubt_extern_inside_a_block(void) { char a[4]; int calls = 0; { extern int visible; visible = 4; } extern int visible; a[visible + calls] = 1; }
int visible;
extern int same_as_visible __attribute__((alias("visible")));
void doubt_alias_attribute(void) { char a[4]; visible = 0; same_as_visible = 4; a[visible] = 1; }
extern int relabelled __asm__("visible");
void doubt_assembler_name(void) { char a[4]; visible = 0; relabelled = 4; a[visible] = 1; }
void doubt_packed_struct(void) { struct __attribute__((packed)) { char c; int i; } s; ((char *)&s)[5] = 1; }
#pragma pack(push, 2)
struct two_aligned { char c; long l; };
#pragma pack(pop)
void doubt_pragma_pack(void) { struct two_aligned s; ((char *)&s)[10] = 1; }
void doubt_mode_attribute(void) { typedef int tiny __attribute__((mode(QI))); tiny t; ((char *)&t)[1] = 1; }
void doubt_packed_enum(void) { enum __attribute__((packed)) { ONE } e; ((char *)&e)[1] = 1; }
void doubt_enum_is_unsigned(void) { char a[4]; enum { FIRST } e = -1; a[e < 0 ? 0 : 4] = 1; }
void doubt_hexadecimal_is_unsigned(void) { char a[4]; a[-1 < 0x80000000 ? 0 : 4] = 1; }
void doubt_character_constant_is_signed(void) { char a[256]; a['\xff'] = 1; }
void doubt_bit_field_is_promoted(void) { char a[4]; struct { unsigned f : 3; } s = {0}; a[s.f - 1 < 0 ? 4 : 0] = 1; }
void doubt_wide_bit_field_wraps(void) { char a[4]; struct { unsigned long f : 33; } s = {(1UL << 33) - 1}; a[s.f + 1 == 0 ? 4 : 0] = 1; }
void doubt_value_of_a_bit_field_assignment(void) { char a[4]; struct { unsigned f : 2; } s; a[(s.f = 4) ? 0 : 4] = 1; }
void doubt_boolean_decrement(void) { char a[1]; bool b = false; b--; a[b] = 1; }
void doubt_conditional_converts(void) { char a[4]; a[(nondet_int() ? -1 : 0u) > 0 ? 4 : 0] = 1; }
void doubt_shift_keeps_the_left_type(void) { char a[4]; unsigned x = 1u << 31; a[x << 1L ? 0 : 4] = 1; }
void doubt_compound_assignment_widens(void) { char a[4]; uint8_t x = 200; x /= -1; a[x == 56 ? 4 : 0] = 1; }
void doubt_assignment_through_a_float(void) { char a[4]; int x = 3; x *= 1.5; a[x] = 1; }
void doubt_generic_selection(void) { char a[4]; a[_Generic('a', char: 0, int: 4)] = 1; }
void doubt_wide_literal(void) { const int *w = (const int *)L"ab"; char a[4]; a[w[2] + 4] = 1; }
void doubt_rows_of_variable_length(void) { ANY(n, 1, 4); int m[2][n], (*row)[n] = m; *(int *)(row + 2) = 1; }
void doubt_length_of_a_typedef(void) { int n = 2; typedef char pair[n]; n = 8; pair p; char *q = p; q[n - 6] = 1; }
static size_t decayed(char p[2]) { return sizeof p; }
void doubt_array_parameter_is_a_pointer(void) { char a[8]; a[decayed(a)] = 1; }
static int old_style(c) unsigned char c; { return c; }
void doubt_old_style_parameter_narrows(void) { char a[4]; a[old_style(256) ? 0 : 4] = 1; }
void doubt_vector(void) { typedef int four __attribute__((vector_size(16))); char a[12]; *(four *)a = (four){0}; }
void doubt_complex(void) { char a[4]; union { _Complex float z; int part[2]; } u = {.part = {0, 0}}; __imag__ u.z = 1; a[u.part[1] ? 4 : 0] = 1; }
void doubt_wide_integer(void) { char a[4]; unsigned __int128 x = -1; a[(x >> 126) + 1] = 1; }
static _Thread_local int per_thread = 4;
void doubt_thread_local(void) { char a[4]; a[per_thread] = 1; }
static struct { int n; int tail[]; } with_tail = {0, {1, 2}};
void doubt_initialised_tail(void) { char a[2]; a[with_tail.tail[1]] = 1; }
static int by_assembly;
void doubt_static_written_by_assembly(void) { char a[4]; __asm__ volatile("movl $4, %0" : "=m"(by_assembly)); a[by_assembly] = 1; }
static int *const constant_pointer = (int[]){0};
void doubt_literal_behind_a_constant(void) { char a[4]; *constant_pointer = 4; a[*constant_pointer] = 1; }
