/* What is known of a table holds only inside it. Facts that clash beyond its end must not hide the runs that never go there. */
#include "../core/drive.h"

static const int squares[4] = {1, 4, 9, 16};
void bad_two_strides(void)
{
    char a[2];
    int i = nondet_int() & 3, wide = nondet_int(), k = wide ? 2 * i : 1, sum = 0;
    if (i < 2) sum = squares[2 * i] + squares[k];
    if (sum == 0 && wide) a[i] = 0;
}

static const char letters[3] = {'x', 'y', 'z'};
void bad_table_without_terminator(void)
{
    char a[3];
    size_t n = strnlen(letters + (nondet_int() & 1), 1);
    int i = nondet_int() & 3, letter = i < 3 ? letters[i] : 0;
    if (letter == 0) a[i] = n;
}
