# The memory that each function needs, for non-negative arguments and blocks
# that do not alias: one symbolic heap for each case.

# void shift_put(char *m, int k, char *b, int n)
sat shift_put_1 { k = 0 & k = n : emp }
sat shift_put_2 { 0 < k <= n : array(m, 0, k - 1) * array(b, 0, n - 1) }
sat shift_put_3 { k = 0 & k < n : array(b, 0, n - 1) }

# void fill(int *a, int n)
#   a points to cells of 4 bytes
sat fill_1 { n = 0 : emp }
sat fill_2 { n > 0 : array(a, 0, n - 1) }

# int sum(const byte *a, size_t n)
sat sum_1 { n = 0 : emp }
sat sum_2 { n > 0 : array(a, 0, n - 1) }

# void to_hex(char *out, const byte *in, int n)
sat to_hex_1 { n = 0 : array(out, 0, 0) }
sat to_hex_2 { n > 0 : array(out, 0, 2*n) * array(in, 0, n - 1) }

# void maybe_fill(int *a, int n, int wanted)
#   a points to cells of 4 bytes
sat maybe_fill_1 { n = 0 : emp }
sat maybe_fill_2 { wanted = 0 : emp }
sat maybe_fill_3 { a != 0 & wanted > 0 & n > 0 : array(a, 0, n - 1) }
sat maybe_fill_4 { a = 0 : emp }

# void swap(int *a, int i, int j)
#   a points to cells of 4 bytes
sat swap_1 { i = j : array(a, i, j) }
sat swap_2 { array(a, i, i) * array(a, j, j) }

# void build_max_heap(int *t, int n)
#   t points to cells of 4 bytes
sat build_max_heap_1 { n <= 1 : array(t, 1, 1) }
sat build_max_heap_2 { n > 0 : array(t, 1, n) }

# void clear_even(char *a, int n)
sat clear_even_1 { exists q1, q2. 2*q1 < n <= 2*q1 + 2 & n <= 3*q2 <= n + 1 & n > 0 : array(a, 0, 2*q1) }
sat clear_even_2 { exists q1. 0 < n + 2*q1 <= 2 & q1 = 1 : emp }

# void clear_image(char *pixels, int width, int height)
# No symbolic heap: the contract has a product of variables, which is outside the logic.

# void copy(char *to, const byte *from)
#   strlen_from is strlen(from)
sat copy { array(from, 0, strlen_from) * array(to, 0, strlen_from) }

# void push(struct buffer *b, char c)
#   b_data is b->data
#   b_len is b->len
sat push { array(b, 0, 15) * array(b_data, b_len, b_len) }

# void clear_list(list *l, uint32_t *integer)
#   l_count is l->count
#   integer points to cells of 4 bytes
sat clear_list { l_count <= 8 : array(l, 0, 2*l_count + 3) * array(integer, 0, 0) }

# int level(struct flags *f, int *a)
#   f points to cells of 8 bytes
#   a points to cells of 4 bytes
#   f_level is f->level
sat level { array(f, 0, 0) * array(a, f_level, f_level) }

# void enter(void)
#   stack points to cells of 4 bytes
sat enter { depth < 16 : array(stack, depth, depth) }

# char *grow(struct buffer *b, size_t n)
sat grow { array(b, 0, 7) }

# void step(struct machine *m, char *p, char *q, int n)
#   m_a is m->a
sat step_1 { n = 0 : array(m, 0, 15) * array(q, 0, 0) * array(q, 2, 2) * array(q, 4, 4) * array(q, 6, 6) * array(q, 8, 8) * array(q, 10, 10) * array(q, 12, 12) }
sat step_2 { n > 0 & m_a = 0 : array(m, 0, 31) * array(q, 0, 0) * array(q, 2, 2) * array(q, 4, 4) * array(q, 6, 6) * array(q, 8, 8) * array(q, 10, 10) * array(q, 12, 12) }
sat step_3 { 0 < n <= m_a : array(m, 0, 31) * array(p, 0, n - 1) * array(q, 0, 0) * array(q, 2, 2) * array(q, 4, 4) * array(q, 6, 6) * array(q, 8, 8) * array(q, 10, 10) * array(q, 12, 12) }
sat step_4 { 0 < m_a < n : array(m, 0, 31) * array(p, 0, m_a - 1) * array(q, 0, 0) * array(q, 2, 2) * array(q, 4, 4) * array(q, 6, 6) * array(q, 8, 8) * array(q, 10, 10) * array(q, 12, 12) }

# void size_of(const struct buffer *b, int *width, int *height, int n)
#   width points to cells of 4 bytes
#   height points to cells of 4 bytes
#   b_len is b->len
#   b_data is b->data
sat size_of_1 { n = 0 & width != 0 & height != 0 : array(width, 0, 0) * array(height, 0, 0) }
sat size_of_2 { b_len = 0 & width != 0 & height != 0 : array(width, 0, 0) * array(height, 0, 0) }
sat size_of_3 { b_data != 0 & width != 0 & height != 0 : array(width, 0, 0) * array(height, 0, 0) }
sat size_of_4 { n = 0 & width = 0 & height != 0 : array(height, 0, 0) }
sat size_of_5 { b_len = 0 & width = 0 & height != 0 : array(height, 0, 0) }
sat size_of_6 { b_data != 0 & width = 0 & height != 0 : array(height, 0, 0) }
sat size_of_7 { n = 0 & width = 0 & height = 0 : emp }
sat size_of_8 { b_len = 0 & width = 0 & height = 0 : emp }
sat size_of_9 { b_data != 0 & width = 0 & height = 0 : emp }
sat size_of_10 { n = 0 & width != 0 & height = 0 : array(width, 0, 0) }
sat size_of_11 { b_len = 0 & width != 0 & height = 0 : array(width, 0, 0) }
sat size_of_12 { b_data != 0 & width != 0 & height = 0 : array(width, 0, 0) }

# size_t measure(const wchar_t *s, int n)
#   s points to cells of 4 bytes
#   wcslen_s is wcslen(s)
sat measure { array(s, 0, wcslen_s) }

# void on_event(void *context)
sat on_event { array(context, 4, 7) }

# void attach(struct machine *m, char *in)
sat attach { array(m, 24, 31) }

# void nothing(void (*done)(void *))
sat nothing { emp }
