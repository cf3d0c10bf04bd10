package num

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// samples returns numbers on and around each size at which the representation changes.
func samples() (all []*big.Int) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, bits := range []uint{0, 3, 31, 32, 61, 62, 63, 64, 65, 96, 124, 125, 126, 127, 128, 190} {
		power := new(big.Int).Lsh(big.NewInt(1), bits)
		for range 2 {
			n := new(big.Int)
			for range 3 {
				n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(random.Uint64()))
			}
			all = append(all, n.Mod(n, power))
		}
		for offset := int64(-1); offset <= 1; offset++ {
			all = append(all, new(big.Int).Add(power, big.NewInt(offset)))
		}
	}
	for _, n := range all {
		all = append(all, new(big.Int).Neg(n))
	}
	return all
}

func TestArithmeticAgreesWithMathBig(t *testing.T) {
	all := samples()
	for _, x := range all {
		for _, y := range all {
			a, b := FromBig(x), FromBig(y)
			want := func(op string, got Int, n *big.Int) {
				if got.Big().Cmp(n) != 0 || !got.Equal(FromBig(n)) || got.Hash() != FromBig(n).Hash() {
					t.Fatalf("%v %s %v = %v, want %v", x, op, y, got, n)
				}
			}
			want("+", a.Add(b), new(big.Int).Add(x, y))
			want("-", a.Sub(b), new(big.Int).Sub(x, y))
			want("*", a.Mul(b), new(big.Int).Mul(x, y))
			want("+ itself *", a.AddMul(a, b), new(big.Int).Add(x, new(big.Int).Mul(x, y)))
			want("+ square of", a.AddMul(b, b), new(big.Int).Add(x, new(big.Int).Mul(y, y)))
			want("gcd", GCD(a, b), new(big.Int).GCD(nil, nil, x, y))
			if c := x.Cmp(y); a.Cmp(b) != c || a.Less(b) != (c < 0) || a.Equal(b) != (c == 0) {
				t.Fatalf("%v and %v compare wrongly", x, y)
			}
			if y.Sign() == 0 {
				continue
			}
			ratio := new(big.Rat).SetFrac(x, y)
			floor := new(big.Int).Div(ratio.Num(), ratio.Denom())
			want("div", a.Div(b), floor)
			want("mod", a.Mod(b), new(big.Int).Sub(x, new(big.Int).Mul(y, floor)))
			if !ratio.IsInt() {
				floor.Add(floor, big.NewInt(1))
			}
			want("ceiling div", a.CeilDiv(b), floor)
		}
	}
}

func TestConversionsAgreeWithMathBig(t *testing.T) {
	for _, x := range samples() {
		a, ok := Parse(x.String())
		small, fits := a.Int64()
		low := new(big.Int).And(x, new(big.Int).SetUint64(1<<64-1)).Uint64()
		if !ok || a.String() != x.String() || a.Sign() != x.Sign() || a.BitLen() != x.BitLen() || a.Low64() != low ||
			a.IsUnit() != (x.BitLen() == 1) || fits != x.IsInt64() || fits && small != x.Int64() {
			t.Errorf("%v converts wrongly", x)
		}
	}
	for n := range 200 {
		if want := new(big.Int).Lsh(big.NewInt(1), uint(n)); !Pow2(n).Equal(FromBig(want)) {
			t.Errorf("Pow2(%d) = %v", n, Pow2(n))
		}
	}
}

func TestCongruencesAgreeWithTrial(t *testing.T) {
	for m := int64(1); m <= 12; m++ {
		for a := -m; a <= m; a++ {
			for b := -m; b <= m; b++ {
				first, period, ok := SolveCongruence(N(a), N(b), N(m))
				for x := range 2 * m {
					if got := ok && N(x).Mod(period).Equal(first); got != ((a*x-b)%m == 0) {
						t.Fatalf("%d x = %d modulo %d: got %v + k × %v, %v", a, b, m, first, period, ok)
					}
				}
			}
		}
	}
}

func TestCongruencesAreSolvedForEverySizeOfModulus(t *testing.T) {
	all := samples()
	for _, x := range all {
		for _, y := range all {
			a, m := FromBig(x), FromBig(y).Abs().Add(N(1))
			b := a.Mul(N(12345))
			first, period, ok := SolveCongruence(a, b, m)
			if !ok || !period.Equal(m.Div(GCD(a, m))) || !first.Equal(N(12345).Mod(period)) {
				t.Fatalf("%v x = %v modulo %v: got %v + k × %v, %v", a, b, m, first, period, ok)
			}
		}
	}
}
