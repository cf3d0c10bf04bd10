package ctype

// An enumeration is what tells one enum from another. An enum may be named
// before its values, and so its size and sign, are known.
type enumeration struct {
	waiting []*Type // all its versions, until it is complete
}

// NewEnum returns an enumeration that is an unsigned int until it is completed. The tag may be empty.
func (s *System) NewEnum(tag string) *Type {
	t := s.UInt.copy()
	if t.enum = (&enumeration{[]*Type{t}}); tag != "" {
		t.name = "enum " + tag
	}
	return t
}

// IsEnum reports whether t is an enumeration.
func (t *Type) IsEnum() bool { return t.enum != nil }

// IsOpenEnum reports whether t is an enumeration that has not been completed.
func (t *Type) IsOpenEnum() bool { return t.enum != nil && t.enum.waiting != nil }

// CompleteEnum gives the enumeration t, and its typedefs, the size and sign of an integer type.
func (t *Type) CompleteEnum(integer *Type) {
	for _, u := range t.enum.waiting {
		if u.name == u.basic.name { // it has no tag
			u.name = integer.name
		}
		u.Signed, u.basic, u.rank, u.size, u.align = integer.Signed, integer.basic, integer.rank, integer.size, integer.align
	}
	t.enum.waiting = nil
}

// EnumInteger returns the type that holds an enumeration whose values lie from low to high.
func (s *System) EnumInteger(low int64, high uint64, packed bool) *Type {
	bits := s.IntBits
	if packed || s.ShortEnums {
		bits = 8
	}
	for ; bits < 64; bits *= 2 {
		if low >= 0 && high>>bits == 0 || low >= -1<<(bits-1) && high>>(bits-1) == 0 {
			break
		}
	}
	return s.Integer(bits, low < 0)
}
