/* Entries. Each says what the search must give for it: the scalar inputs, "found" or "nothing". */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int nondet_int(void), unseen(void);
unsigned nondet_uint(void);
#define UP_TO(name, most) unsigned name = nondet_uint(); if (name > (most)) return

void one_value(void) { char a[4]; if (nondet_uint() == 0xdecaf) a[4] = 0; } // 912559
void two_equations(void) { char a[4]; UP_TO(x, 99999); UP_TO(y, 99999); if (x + 2 * y == 70000 && x - y == 100) a[4] = 0; } // 23400 23300
void a_remainder(void) { char a[4]; UP_TO(n, 9000); if (n % 1000 == 777 && n / 1000 == 5) a[4] = 0; } // 5777
void some_bits(void) { char a[4]; unsigned n = nondet_uint(); if ((n ^ 0xff00) >> 8 == 0x1234 && (n & 0xff) == 0x56) a[4] = 0; } // 1231702
void a_product(void) { char a[4]; UP_TO(w, 99); UP_TO(h, 99); if (h == 13 && w * h == 923) a[4] = 0; } // 71 13
void nearest_the_edge(void) { char a[100]; int i = nondet_int(); if (i > 50) a[i] = 0; } // 100
void nearest_below(void) { char a[100]; int i = nondet_int(); if (i < 100) a[i] = 0; } // -1
void not_an_empty_block(void) { UP_TO(n, 1000); char *p = malloc(n); if (p) p[n] = 0; } // 1
void a_sum_that_wraps(void) { char a[8]; int at = nondet_int(), n = nondet_int(); if (at >= 0 && n > 0 && at + n <= 8) a[at] = 0; } // found
void a_late_iteration(void) { static char a[5000]; UP_TO(n, 1000000); for (unsigned i = 0; i < n; i++) a[i] = 0; } // 5001
void one_iteration(void) { UP_TO(n, 100000); char *a = malloc(n); for (unsigned i = 0; i < n; i++) a[i + (i == 31337)] = 0; } // 31338
void many_pushes(void) { char a[40]; int top = 0; while (nondet_int() % 5 == 3) a[top++] = 0; } // found
void a_table(void) { static const char at[16] = {[11] = 4}; char a[4]; a[at[nondet_uint() % 16]] = 0; } // 11
void a_shift(void) { char a[64]; UP_TO(n, 6); a[1 << n] = 0; } // 6
void a_size_after_a_loop(void) { UP_TO(n, 9999); char *a = malloc(n); for (unsigned i = 0; i < n; i++) a[i] = 0; if (n % 997 == 500) a[n] = 0; } // 500
void many_of_one_command(void) { char a[32]; int top = 0; UP_TO(n, 99999); while (n--) if (nondet_int() == 77 && top <= 32) a[top++] = 0; } // found
void many_fields(void) { char line[99], *fields[16]; int n = 0; if (fgets(line, sizeof line, stdin)) for (char *t = strtok(line, ";"); t; t = strtok(NULL, ";")) fields[n++] = t; } // found
void a_hash(void) { char a[8]; unsigned h = 1; UP_TO(n, 99999); while (n--) h = h * 33 ^ nondet_uint(); a[h % 8] = 0; } // nothing

void a_word_from_bytes(void) { char a[4]; uint8_t p[4]; uint32_t w; for (int i = 0; i < 4; i++) p[i] = nondet_uint(); memcpy(&w, p, 4); if (w == 0x04030201) a[4] = 0; } // 1 2 3 4
void a_keyword(void) { char a[4], line[32]; if (fgets(line, sizeof line, stdin) && !strncmp(line, "DELETE ", 7)) a[4] = 0; } // found
void an_empty_line(void) { char line[32]; if (fgets(line, sizeof line, stdin)) line[strlen(line) - 1] = 0; } // found
void a_numeral(void) { char a[500], line[8]; if (fgets(line, sizeof line, stdin) && atoi(line) >= 0 && atoi(line) <= 500) a[atoi(line)] = 0; } // found
void a_scanned_index(void) { char a[10]; int i; if (scanf("%d", &i) == 1 && i >= 0) a[i] = 0; } // 10
void a_scanned_word(void) { char a[10]; scanf("%10s", a); } // found
void a_long_number(void) { char a[11]; sprintf(a, "%d", nondet_int()); } // -1000000000
void a_long_variable(void) { char a[64], *home = getenv("HOME"); if (home) strcpy(a, home); } // found
void a_long_argument(int argc, char **argv) { char a[64]; if (argc == 3) strcpy(a, argv[2]); } // found
void an_option(int argc, char **argv) { char a[4]; if (argc > 1 && !strcmp(argv[1], "--all")) a[4] = 0; } // found
void a_setting(void) { char a[4], *mode = getenv("MODE"); if (mode && !strcmp(mode, "fast")) a[4] = 0; } // found
void a_command(void) { char a[4], line[80]; if (fgets(line, sizeof line, stdin) && !strcmp(line, "quit\n")) a[4] = 0; } // found
void a_missing_argument(int argc, char **argv) { puts(argv[1]); } // found
void a_mishandled_failure(void) { char *p = malloc(1), *q = malloc(1); if (!q) free(p); free(p); } // found

void an_unchecked_allocation(void) { *(char *)malloc(1) = 0; } // nothing
void a_right_bound(void) { char a[8]; UP_TO(n, 8); for (unsigned i = 0; i < n; i++) a[i] = 0; } // nothing
void an_unknown_index(void) { char a[8]; a[unseen()] = nondet_int(); } // nothing
void a_bounded_line(void) { char a[8]; if (fgets(a, sizeof a, stdin)) a[strlen(a)] = 0; } // nothing
void an_endless_loop(void) { char a[8]; for (unsigned i = nondet_uint();; i++) a[i % 8] = 0; } // nothing
