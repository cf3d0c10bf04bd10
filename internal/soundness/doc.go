// Package soundness holds the tests that try to get a wrong verdict out of the
// analyser. The truth always comes from running the code as gcc compiles it,
// with sanitizers (package native).
//
// Generated programs (package generate) are run on every input. The analyser's
// verdict on each must agree with those runs, and the interpreter must fail or
// return the same checksum on each input. Programs are also analysed with their
// helpers too large to inline, and with contracts in place of their helpers. In
// the long run, -truth and -keep name folders that exist:
//
//	go test ./internal/soundness -run Generated -v -timeout 0 -programs 5000 -truth DIR -keep DIR
//
// The cases in testdata are entries whose names give their truth: an ok_ one is
// safe for every input, and a bad_ or doubt_ one fails for some. A bad_ one must
// be reported with a witness that fails under gcc; a doubt_ one may also be
// unproved. core covers the language feature by feature, further is ordinary
// code in many styles, and traps is written to mislead an analyser.
// testdata/unproved.txt lists the cases that the analyser does not decide, and
// -update writes it afresh.
//
// Contracts are tested from both sides. testdata/core/contracts.tsv gives exact
// footprints, and safe functions are called under gcc with no more memory than
// their contracts ask for. A last test edits programs under a warm cache.
package soundness
