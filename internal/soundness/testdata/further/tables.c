/* Dynamic programming and other tables. Each ok_ caller gives exactly the memory needed; each bad_ caller is one short. */
#include <limits.h>
#include "../core/drive.h"

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Edit distance, keeping one row. */
size_t edit_distance(const char *s, const char *t, size_t *row)
{
    const size_t n = strlen(s), m = strlen(t);
    for (size_t j = 0; j <= m; ++j)
        row[j] = j;
    for (size_t i = 1; i <= n; ++i) {
        size_t diagonal = row[0];
        row[0] = i;
        for (size_t j = 1; j <= m; ++j) {
            size_t above = row[j];
            row[j] = MIN(MIN(above, row[j - 1]) + 1, diagonal + (s[i - 1] != t[j - 1]));
            diagonal = above;
        }
    }
    return row[m];
}
void ok_edit_distance(void) { ANY(n, 0, 1000); ANY(m, 0, 1000); TEXT(s, n); TEXT(t, m); NEW(size_t, row, m + 1); edit_distance(s, t, row); }
void bad_edit_distance(void) { ANY(n, 0, 1000); ANY(m, 1, 1000); TEXT(s, n); TEXT(t, m); NEW(size_t, row, m); edit_distance(s, t, row); }

/* The longest common subsequence, in a flat table. */
int lcs(const char* a, int n, const char* b, int m, int* dp) {
    int w = m + 1;
    for (int i = 0; i <= n; i++)
        for (int j = 0; j <= m; j++) {
            if (!i || !j) dp[i*w+j] = 0;
            else if (a[i-1] == b[j-1]) dp[i*w+j] = dp[(i-1)*w+j-1] + 1;
            else dp[i*w+j] = MAX(dp[(i-1)*w+j], dp[i*w+j-1]);
        }
    return dp[n*w+m];
}
void ok_lcs(void) { ANY(n, 1, 300); ANY(m, 1, 300); TEXT(a, n); TEXT(b, m); NEW(int, dp, (n + 1) * (m + 1)); lcs(a, n, b, m, dp); }
void bad_lcs(void) { ANY(n, 1, 300); ANY(m, 1, 300); TEXT(a, n); TEXT(b, m); NEW(int, dp, (n + 1) * (m + 1) - 1); lcs(a, n, b, m, dp); }

struct item { unsigned short weight, value; };

unsigned long knapsack(const struct item *items, int nitems, int capacity, unsigned long *best)
{
	const struct item *it;
	int c;

	memset(best, 0, (capacity + 1) * sizeof(*best));
	for (it = items; it < items + nitems; it++)
		for (c = capacity; c >= it->weight; c--)
			if (best[c - it->weight] + it->value > best[c])
				best[c] = best[c - it->weight] + it->value;
	return best[capacity];
}
void ok_knapsack(void) { ANY(n, 1, 100); ANY(c, 0, BIG); NEW(struct item, it, n); for (unsigned i = 0; i < n; i++) it[i].weight = nondet_uint(); NEW(unsigned long, best, c + 1); knapsack(it, n, c, best); }
void bad_knapsack(void) { ANY(n, 1, 100); ANY(c, 1, BIG); NEW(struct item, it, n); for (unsigned i = 0; i < n; i++) it[i].weight = nondet_uint(); NEW(unsigned long, best, c); knapsack(it, n, c, best); }

/* One row of Pascal's triangle. */
void binomials(unsigned long long *row, unsigned n)
{
    row[0] = 1;
    for (unsigned k = 1; k <= n; k++) {
        row[k] = 1;
        for (unsigned j = k - 1; j > 0; j--)
            row[j] += row[j - 1];
    }
}
void ok_binomials(void) { ANY(n, 0, 2000); NEW(unsigned long long, row, n + 1); binomials(row, n); }
void bad_binomials(void) { ANY(n, 1, 2000); NEW(unsigned long long, row, n); binomials(row, n); }

int sieve(char *composite, int limit)
{
    int primes = 0;
    for (int p = 2; p <= limit; p++) {
        if (composite[p]) continue;
        primes++;
        for (long long q = (long long)p * p; q <= limit; q += p) composite[q] = 1;
    }
    return primes;
}
void ok_sieve(void) { ANY(n, 2, BIG); NEW(char, c, n + 1); sieve(c, n); }
void bad_sieve(void) { ANY(n, 2, BIG); NEW(char, c, n); sieve(c, n); }

/* The longest increasing subsequence, by the least tail of each length. */
int longestIncreasing(const int *nums, int numsSize, int *tails) {
    int size = 0;
    for (int k = 0; k < numsSize; k++) {
        int left = 0, right = size;
        while (left < right) {
            int mid = (left + right) / 2;
            if (tails[mid] < nums[k]) left = mid + 1;
            else right = mid;
        }
        tails[left] = nums[k];
        if (left == size) size++;
    }
    return size;
}
void ok_longest_increasing(void) { ANY(n, 1, BIG); NEW(int, a, n); SCRAMBLE(a, n); NEW(int, t, n); longestIncreasing(a, n, t); }
void bad_longest_increasing(void) { ANY(n, 2, BIG); NEW(int, a, n); SCRAMBLE(a, n); NEW(int, t, n - 1); longestIncreasing(a, n, t); }

/* The cheapest order of a chain of products, over intervals of growing length. */
#define CHAIN 12

unsigned
chain_cost (const unsigned *dims, int n, unsigned cost[][CHAIN])
{
  for (int i = 0; i < n; i++)
    cost[i][i] = 0;
  for (int len = 2; len <= n; len++)
    for (int i = 0; i + len <= n; i++)
      {
        int j = i + len - 1;
        cost[i][j] = UINT_MAX;
        for (int k = i; k < j; k++)
          {
            unsigned q = cost[i][k] + cost[k + 1][j] + dims[i] * dims[k + 1] * dims[j + 1];
            cost[i][j] = MIN (cost[i][j], q);
          }
      }
  return cost[0][n - 1];
}
void ok_chain_cost(void) { ANY(n, 1, CHAIN); NEW(unsigned, d, n + 1); SCRAMBLE(d, n + 1); unsigned cost[CHAIN][CHAIN]; chain_cost(d, n, cost); }
void bad_chain_cost(void) { ANY(n, 1, CHAIN); NEW(unsigned, d, n); SCRAMBLE(d, n); unsigned cost[CHAIN][CHAIN]; chain_cost(d, n, cost); }

/* For each prefix of a pattern, its longest border. The bounds rest on what the table itself holds. */
void borders(const char *pattern, int length, int *border)
{
    int k = 0;
    border[0] = 0;
    for (int q = 1; q < length; q++) {
        while (k > 0 && pattern[k] != pattern[q])
            k = border[k - 1];
        if (pattern[k] == pattern[q])
            k++;
        border[q] = k;
    }
}
void ok_borders(void) { ANY(n, 1, BIG); NEW(char, p, n); SCRAMBLE(p, n); NEW(int, b, n); borders(p, n, b); }
void bad_borders(void) { ANY(n, 2, BIG); NEW(char, p, n); SCRAMBLE(p, n); NEW(int, b, n - 1); borders(p, n, b); }
