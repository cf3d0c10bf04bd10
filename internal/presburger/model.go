package presburger

// Model gives values to variables. A nil Model gives 0 to all of them.
type Model = *Assignment

// Assignment is what a [Model] points to: an open-addressed table, in which
// densely numbered variables never collide.
type Assignment struct {
	slots []binding // the length is a power of two
	count int
}

type binding struct {
	key   Var // the variable plus one; 0 marks a free slot
	value Int
}

// NewModel returns a model in which every variable is 0.
func NewModel() Model { return new(Assignment) }

// newModelFor returns a model with room for n variables.
func newModelFor(n int) Model {
	size := 4
	for size*3 < n*4 {
		size *= 2
	}
	return &Assignment{slots: make([]binding, size)}
}

func (m *Assignment) find(v Var) *binding {
	mask := len(m.slots) - 1
	for i, step := int(v)&mask, 1; ; i, step = (i+step)&mask, step+1 {
		if b := &m.slots[i]; b.key == v+1 || b.key == 0 {
			return b
		}
	}
}

// Set gives v a value.
func (m *Assignment) Set(v Var, value Int) {
	if (m.count+1)*4 > len(m.slots)*3 {
		old := m.slots
		m.slots = make([]binding, max(8, 2*len(old)))
		for _, b := range old {
			if b.key != 0 {
				*m.find(b.key - 1) = b
			}
		}
	}
	b := m.find(v)
	if b.key == 0 {
		m.count++
	}
	*b = binding{v + 1, value}
}

// Clone returns a copy that can be changed without changing m.
func (m *Assignment) Clone() Model {
	if m == nil {
		return NewModel()
	}
	return &Assignment{append([]binding(nil), m.slots...), m.count}
}

// Value returns the value of v, which is 0 if it was never set.
func (m *Assignment) Value(v Var) Int {
	if m == nil || m.count == 0 {
		return Int{}
	}
	return m.find(v).value
}

// Eval returns the value of t.
func (m *Assignment) Eval(t Term) Int {
	sum := t.Constant()
	for _, x := range t.Monomials() {
		sum = sum.AddMul(x.Coef, m.Value(x.Var))
	}
	return sum
}

// Holds reports whether f is true.
func (m *Assignment) Holds(f Formula) bool { return m.holds(f, &memo[bool]{}) }

func (m *Assignment) holds(f Formula, known *memo[bool]) bool {
	switch f.op {
	case OpTrue, OpFalse:
		return f == True
	case OpGe:
		return !m.Eval(f.term).IsNeg()
	case OpEq:
		return m.Eval(f.term).IsZero()
	case OpDivides:
		return m.Eval(f.term).Mod(*f.modulus).IsZero()
	case OpBool:
		return !m.Value(f.Var()).IsZero()
	case OpNot:
		return !m.holds(f.args[0], known)
	}
	if truth, ok := known.get(f); ok {
		return truth
	}
	decisive := f.op == OpOr
	for _, g := range f.args {
		if m.holds(g, known) == decisive {
			return known.put(f, decisive)
		}
	}
	return known.put(f, !decisive)
}
