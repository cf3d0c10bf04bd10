package arrange

// A backoff has a shortcut tried less and less often while it keeps failing.
type backoff struct {
	failures int // in a row
	rest     int // turns to skip because of them
}

// due reports whether to try this time.
func (b *backoff) due() bool {
	b.rest = max(-1, b.rest-1)
	return b.rest < 0
}

func (b *backoff) record(helped bool) {
	const tolerated = 3
	if b.failures++; helped {
		b.failures = 0
	}
	b.rest = max(0, b.failures-tolerated) * b.failures
}
