# Existential quantifiers and disjunction.

sat hidden_end { exists z. x < z : array(x, z) }  # want sat
entail left_witness { exists z. x < z : array(x, z) * array(z + 1, y) |= array(x, y) }  # want valid
entail shadowed_name { x < 3 : array(x, 9) |= exists x. array(x, 9) }  # want valid
entail some_split { a < b : array(a, b) |= exists m. array(a, m) * array(m + 1, b) }  # want valid
entail no_split_of_one_cell { array(a, b) |= exists m. array(a, m) * array(m + 1, b) }  # want invalid
entail even_halves { array(a, a + 2n + 1) |= exists h. array(a, a + h) * array(a + h + 1, a + 2h + 1) }  # want valid
entail odd_halves { array(a, a + n + 1) |= exists h. array(a, a + h) * array(a + h + 1, a + 2h + 1) }  # want invalid
entail remainder { emp |= exists q r. x = 3q + r & r < 3 }  # want valid
entail coins_from_30 { 30 <= x |= exists u v w. x = 6u + 10v + 15w }  # want valid
entail coins_from_29 { 29 <= x |= exists u v w. x = 6u + 10v + 15w }  # want invalid
entail the_lower_of_two { x |-> 0 * y |-> 0 |= exists p q. p < q : p |-> 0 * q |-> 0 }  # want valid
entail no_zero_in_an_array { a < b : array(a, b) |= exists p. array(a, p - 1) * p |-> 0 }  # want invalid

# Bound values, which the paper leaves out.
entail cell_holds_something { array(x, x) |= exists y. x |-> y }  # want valid
entail cell_holds_anything { array(x, x) |= x |-> _ }  # want valid
entail cell_is_not_small { array(x, x) |= exists y. y <= 3 : x |-> y }  # want invalid
entail known_value_is_small { x |-> 2 |= exists y. y <= 3 : x |-> y }  # want valid
entail two_cells_need_not_agree { array(x, x + 1) |= exists y. x |-> y * x + 1 |-> y }  # want invalid
entail two_cells_are_ordered { array(x, x + 1) |= exists y d. x |-> y * x + 1 |-> y + d || exists y d. x |-> y + d * x + 1 |-> y }  # want valid
entail two_cells_need_not_differ { array(x, x + 1) |= exists y z. y != z : x |-> y * x + 1 |-> z }  # want invalid
entail content_has_a_remainder { array(x, x) |= exists q r. r < 3 : x |-> 3q + r }  # want valid
entail some_inner_cell { a + 1 < b : array(a, b) |= exists p. array(a, p - 1) * p |-> _ * array(p + 1, b) }  # want valid

entail one_cell_or_more { array(a, b) |= a = b : a |-> _ || array(a, a) * array(a + 1, b) }  # want valid
entail either_order { array(a, b) * array(c, d) |= b < c : array(a, b) * array(c, d) || d < a : array(a, b) * array(c, d) }  # want valid
entail zero_or_one { array(x, x) |= x |-> 0 || x |-> 1 }  # want invalid
entail zero_or_positive { array(x, x) |= x |-> 0 || exists y. x |-> y + 1 }  # want valid

biabduce some_block { array(a, b) |= exists z. array(a, z) }  # want solved
biabduce some_even_block { array(a, a + 4) |= exists z. array(a, a + 2z + 1) }  # want solved
biabduce no_such_block { n < 3 : array(a, a + n) |= exists z. z + 3 <= n : array(a, a + z) }  # want no-solution
biabduce any_value { array(x, x) |= exists y. x |-> y }  # want solved
biabduce any_value_inside { array(a, a + 9) |= a + 4 |-> _ }  # want solved
biabduce small_value_unknown_cell { array(x, x) |= exists y. y <= 3 : x |-> y }  # want no-solution
biabduce small_value_missing_cell { emp |= exists y. y <= 3 : x |-> y }  # want solved
biabduce follow_a_pointer { x |-> p |= exists y. x |-> y * array(y, y + 3) }  # want solved
biabduce already_entailed { array(a, a + 3) |= exists z. array(z, z + 3) }  # want solved
biabduce hidden_value_is_not_ours { exists v. x |-> v |= x |-> 0 }  # want no-solution
compose havoc_then_zero {  # want no-solution
  { array(x, x) } havoc { exists v. x |-> v }
  { x |-> 0 } need_zero { x |-> 0 }
}
