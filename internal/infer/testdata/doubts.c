/* Each doubt is named on its line: its kind, its reason, and whether a failure there is the function's own fault. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int table[8];
char *elsewhere(void);

int left_to_the_caller(int i) { return table[i]; }
int bounded(int i) { return i >= 0 && i < 8 ? table[i] : 0; }
int bounded_wrongly(int i) { return i >= 0 && i <= 8 ? table[i] : 0; } // want out-of-bounds-read may-fail blamed
void in_pairs_from_the_callers_start(unsigned i) { for (; i < 8; i += 2) table[i + 1] = 0; }
int beyond_any_caller(void) { return table[8]; } // want out-of-bounds-read may-fail blamed
void steered_from_outside(void) { table[getchar() & 15] = 0; } // want out-of-bounds-write may-fail blamed
int entry_may_require_nothing(int i) { return table[i]; } // want out-of-bounds-read may-fail blamed

int call_within_the_contract(void) { return left_to_the_caller(7); }
int call_beyond_the_contract(void) { return left_to_the_caller(8); } // want out-of-bounds-read may-fail blamed
int harmless_call_of_a_faulty_function(void) { return bounded_wrongly(7); }

size_t no_zero(void)
{
    char word[2] = {'h', 'i'};
    return strlen(word); // want unterminated-string may-fail blamed
}

void onto_itself(void)
{
    char line[8] = "abcdefg";
    memcpy(line + 1, line, 4); // want overlap may-fail blamed
}

void after_free(void)
{
    char *p = malloc(1);
    free(p);
    *p = 0; // want use-after-free may-fail blamed
}

void interior_free(void)
{
    char *p = malloc(2);
    free(p + 1); // want invalid-free may-fail blamed
}

int null(void)
{
    int *p = NULL;
    return *p; // want null-dereference may-fail blamed
}

char from_nowhere(void) { return *elsewhere(); } // want out-of-bounds-read unknown-pointer

void assembly(int *p)
{
    __asm__("" : : "r"(p) : "memory"); // want unsupported not-modelled
}
