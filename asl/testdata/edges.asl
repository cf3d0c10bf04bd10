# Corners of the semantics and of integer arithmetic.

sat empty { emp }  # want sat
sat pure_only { x < y }  # want sat
sat below_zero { x < 0 }  # want unsat
sat backwards { array(5, 4) }  # want unsat
sat one_cell { array(5, 5) }  # want sat
sat twice { x |-> y * x |-> y }  # want unsat
sat negative_address { x = 0 : array(x - 1, 3) }  # want unsat
sat negative_value { x = 0 : 4 |-> x - 1 }  # want unsat
sat negative_inside_a_comparison { x - 5 < 0 - 2 }  # want sat
sat star_after_a_value { p |-> 2 * q |-> (3*r) * p + 2*q + 1 |-> 2r }  # want sat
sat parity { 2x = 2y + 1 }  # want unsat
sat thin_strip { 1 <= 3x - 3y <= 2 }  # want unsat
sat unbounded_without_integers { 27 <= 11(x - z) + 13(y - z) <= 45 & 0 - 10 <= 7(x - z) - 9(y - z) <= 4 }  # want unsat
sat unbounded_lattice { x = 2u + 1 & x = 2v + 4w }  # want unsat
sat far_solution { 1000003x = 999983y + 1 & 7 < y }  # want sat
sat coins_29 { 6x + 10y + 15z = 29 }  # want unsat
sat coins_31 { 6x + 10y + 15z = 31 }  # want sat
sat disequalities { x <= 2 & y <= 2 & z <= 2 & w <= 2 & x != y & x != z & x != w & y != z & y != w & z != w }  # want unsat
sat past_int64 { x = 9223372036854775807 : array(x, x + 1) * x + 2 |-> 18446744073709551616 }  # want sat
sat wraps_in_int64 { x = 9223372036854775807 & x + 1 < x }  # want unsat
sat product_past_int64 { 4294967296x = y & x = 4294967296 & y = 0 }  # want unsat
sat huge_block { array(0, 1000000000000000000000000000000) * x |-> 0 }  # want sat
sat no_room { x <= 9 : array(0, 9) * x |-> 0 }  # want unsat
sat hexadecimal { x = 8191 : array(0x1000, 0x1FFF) * x |-> 0 }  # want unsat

entail emp_emp { emp |= emp }  # want valid
entail no_garbage_rule { x |-> 1 |= emp }  # want invalid
entail emp_is_no_cell { emp |= array(x, x) }  # want invalid
entail pure_means_empty { x < y : array(x, y) |= x < y }  # want invalid
entail from_false { x < x : array(a, b) |= p |-> q }  # want valid
entail naturals { emp |= 0 <= x }  # want valid
entail split_needs_room { array(a, b) |= array(a, a) * array(a + 1, b) }  # want invalid
entail split_with_room { a < b : array(a, b) |= array(a, a) * array(a + 1, b) }  # want valid
entail join { array(a, m) * array(m + 1, b) |= array(a, b) }  # want valid
entail gap { array(a, m) * array(m + 2, b) |= array(a, b) }  # want invalid
entail forced_order { a <= c & d <= b & a <= e & f <= b & (d - c) + (f - e) + 1 = b - a : array(c, d) * array(e, f) |= array(a, b) }  # want valid
entail distinct_addresses { x |-> 1 * y |-> 1 |= x != y : y |-> 1 * x |-> 1 }  # want valid
entail swapped_values { x |-> u * y |-> v |= x |-> v * y |-> u }  # want invalid
entail right_side_overlaps { array(a, a + 1) |= array(a, a + 1) * array(a, a) }  # want invalid
entail strided { i < n : array(a, a + 4n - 1) |= a + 4i + 3 < a + 4n : array(a, a + 4n - 1) }  # want valid

biabduce nothing { emp |= emp }  # want solved
biabduce only_missing { emp |= array(a, b) }  # want solved
biabduce only_left_over { array(a, b) |= emp }  # want solved
biabduce at_address_zero { array(0, 3) |= array(0, 7) }  # want solved
biabduce before_address_one { array(1, 3) |= array(0, 3) }  # want solved
biabduce inner_window { array(10, 19) |= array(12, 15) }  # want solved
biabduce needs_equal_values { x |-> u |= x |-> v }  # want solved
biabduce unequal_values { x |-> 1 |= x |-> 2 }  # want no-solution
biabduce pointer_must_move_out { array(a, b) |= p |-> 0 }  # want solved
biabduce pointer_fills_a_hole { a + 2 |-> 7 |= array(a, a + 4) }  # want solved
biabduce pure_clash { x < y |= y < x }  # want no-solution
biabduce left_unsatisfiable { array(3, 2) |= emp }  # want no-solution
biabduce right_unsatisfiable { emp |= x |-> 1 * x |-> 1 }  # want no-solution
biabduce more_pointers_on_the_left { x |-> 1 * y |-> 2 * z |-> 3 |= z |-> 4 }  # want no-solution
biabduce more_pointers_on_the_right { z |-> 3 |= x |-> 1 * y |-> 2 * z |-> 4 }  # want no-solution
biabduce unrelated { array(a, b) * array(c, d) |= array(e, f) * array(g, h) }  # want solved
