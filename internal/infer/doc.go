// Package infer turns one function's IR, and the summaries of its callees, into
// a contract and a list of what could not be proved.
//
// The function is run once, symbolically, with paths merged where they join. A
// pointer is a block and an offset. Each access is a biabduction against its
// block: what the block does not cover is the antiframe. If the block is the
// caller's, the antiframe becomes a range of the contract. If its size is known
// here, the antiframe has to be empty, by proof or by a precondition.
//
// The phases, and their files:
//
//   - Running: exec, flow, instr, integers, bits, compare, pointers, heap, call,
//     callback, varargs, apply and outcome. It records obligations (access), and
//     keeps memory as a log of writes (blocks, memory) that loads and string
//     lengths search backwards (load, origin, tables, strings).
//   - Loops: loop runs a body from a general state (shape, head, slots, region),
//     the guess files and scan propose invariants, and induction keeps those that
//     are inductive. unroll is the alternative for short loops.
//   - Settling: obligations are proved, or abduced as preconditions (abduce,
//     limits), or become doubts (doubts, blame, selfbound, hints). Needs on the
//     caller's blocks are projected onto the inputs (footprint, projection,
//     ranges, join, separation), and so are the outputs (post, describe). export
//     writes all that as a contract.
//   - Trying harder: effort repeats the whole with callees inlined and loops
//     unrolled, and recursion guesses a contract and checks it against itself.
//
// Package symbolic holds the variables, paths and proofs under all of these.
package infer
