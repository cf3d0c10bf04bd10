package lex

// A Dialect is the version of C that a compiler has been asked for.
type Dialect struct {
	C99, C23 bool // at least that standard
	// Strict is set by -std=c99 and its kin, as opposed to -std=gnu99.
	Strict bool
	// PlainGNU says that asm and typeof are keywords without underscores too.
	PlainGNU  bool
	Trigraphs bool
	Clang     bool
}
