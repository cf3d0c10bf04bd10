package presburger

// NewSolver returns the built-in engine.
func NewSolver() Solver { panic("presburger: the engine is not built yet") }
