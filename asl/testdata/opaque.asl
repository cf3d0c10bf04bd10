# What an antiframe cannot choose: the contents of arrays, and the left side's bound variables.

biabduce any_remainder_with_a_frame { array(x, x + 5) |= exists q r. r < 3 : x |-> 3q + r }  # want solved
biabduce content_above_any_bound { array(x, x) |= exists y. y <= n : x |-> y }  # want no-solution
biabduce content_may_point_at_itself { array(x, x) |= exists y. x |-> y * array(y, y) }  # want no-solution
biabduce hidden_value_is_kept { exists v. v < 3 : x |-> v |= y |-> 0 }  # want solved
biabduce hidden_value_bounded_from_outside { exists v. v < n : x |-> v |= exists u. u < 10 : x |-> u }  # want solved
biabduce hidden_value_fixed_by_an_equality { exists v. v = 3 : x |-> v |= x |-> 3 * y |-> 0 }  # want solved
biabduce hidden_end_goes_to_the_frame { exists z. x < z : array(x, z) |= array(x, x) }  # want solved
biabduce hidden_end_bounded_from_outside { exists z. n <= z : array(x, z) |= array(x, x) }  # want solved
biabduce hidden_end_meets_the_antiframe { exists z. array(x, z) |= array(x, 0, 3) }  # want solved
biabduce hidden_end_has_one_value { exists z. z <= a : a + z |-> 0 |= a = 0 : array(a, 1) }  # want solved
biabduce hidden_end_is_even { exists z. array(a + 1, 2z) |= array(a, b + 2) }  # want solved
biabduce hidden_start_splits_the_frame { exists z. z <= 9 : array(z, z + 9) |= array(9, 9) }  # want solved
biabduce hidden_end_may_leave_nothing { exists z. array(x, z) * array(y, 0, 3) |= array(x, x) }  # want solved
biabduce hidden_cells_change_places { exists p q. x <= p <= x + 1 & x <= q <= x + 1 : p |-> 1 * q |-> 2 |= x |-> 1 }  # want no-solution
biabduce hidden_end_decides_the_frame { exists z. array(x, z) |= array(x, x) }  # want unknown

entail contents_lead_to_further_cells { x |-> p * array(p, p) |= exists y z. z <= 9 : x |-> y * y |-> z }  # want invalid
entail loose_pointer_without_arrays { x |-> 4 * y |-> 7 |= exists p q u. p |-> 2u * q |-> 7 }  # want valid
entail loose_pointer_finds_a_pointer { x |-> 4 * array(a, b) |= exists p u c d. p |-> 2u * array(c, d) }  # want valid
entail loose_pointer_fails { a < b : array(a, b) |= exists p u. array(a, p - 1) * p |-> 2u }  # want invalid
entail loose_pointers_in_an_array { array(a, a + 1) |= exists p q u. p |-> u * q |-> u }  # want unknown

compose memory_given_up_is_not_asked_for_again {  # want no-solution
  { array(x, x) } free { emp }
  { array(x, x) } use { array(x, x) }
}
compose a_hidden_length_is_not_narrowed {  # want unknown
  { emp } new { exists n. array(x, 0, n) }
  { array(x, 0, 3) } use { array(x, 0, 3) }
}
compose a_later_step_needs_an_alias {  # want composed
  { x |-> 1 } first { x |-> 1 }
  { y |-> 1 } second { y |-> 1 }
  { x = y : x |-> 1 } third { x |-> 2 }
}
