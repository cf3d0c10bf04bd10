package reduction

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A Partition is an instance of 3-partition: can the numbers be put into groups
// of three that each add up to the bound?
type Partition struct {
	bound   int64
	numbers []int64
}

// These limits keep sums within 64 bits, and the query within what can be read back.
const (
	largestBound = 1 << 40
	mostGroups   = 100_000
)

// NewPartition checks an instance. A bound of 0 stands for the one that the numbers' sum implies.
func NewPartition(bound int64, numbers []int64) (Partition, error) {
	groups := int64(len(numbers) / 3)
	if groups == 0 || len(numbers)%3 != 0 || groups > mostGroups {
		return Partition{}, fmt.Errorf("3-partition needs 3, 6, 9, ... numbers, up to %d, not %d", 3*mostGroups, len(numbers))
	}
	var sum int64
	for _, k := range numbers {
		if k < 1 || k > largestBound {
			return Partition{}, fmt.Errorf("the number %d is not between 1 and 2^40", k)
		}
		sum += k
	}
	if bound == 0 {
		bound = sum / groups
	}
	if sum%groups != 0 || sum/groups != bound {
		return Partition{}, fmt.Errorf("the numbers add up to %d, which is not %d times the bound %d", sum, groups, bound)
	}
	for _, k := range numbers {
		if !fits(k, bound) {
			return Partition{}, fmt.Errorf("the number %d is not strictly between a quarter and a half of the bound %d", k, bound)
		}
	}
	return Partition{bound, numbers}, nil
}

func fits(k, bound int64) bool { return bound < 4*k && 2*k < bound }

// RandomPartition returns the instance that a seed gives. It starts from groups
// that add up; for about half of the seeds it then moves weight between numbers,
// after which there may be no partition.
func RandomPartition(seed uint64, groups int, bound int64) (Partition, error) {
	if groups < 1 || groups > mostGroups {
		return Partition{}, fmt.Errorf("the number of groups must be between 1 and %d", mostGroups)
	}
	least, most := bound/4+1, (bound-1)/2
	if bound < 1 || bound > largestBound || 3*least > bound || 3*most < bound {
		return Partition{}, fmt.Errorf("no three numbers strictly between a quarter and a half of %d add up to it, or it is above 2^40", bound)
	}
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func() int64 { return least + random.Int64N(most-least+1) }
	var numbers []int64
	for len(numbers) < 3*groups {
		if a, b := pick(), pick(); fits(bound-a-b, bound) {
			numbers = append(numbers, a, b, bound-a-b)
		}
	}
	for range random.IntN(2) * len(numbers) {
		i, j, k := random.IntN(len(numbers)), random.IntN(len(numbers)), pick()
		if rest := numbers[i] + numbers[j] - k; i != j && fits(rest, bound) {
			numbers[i], numbers[j] = k, rest
		}
	}
	random.Shuffle(len(numbers), func(i, j int) { numbers[i], numbers[j] = numbers[j], numbers[i] })
	return NewPartition(bound, numbers)
}

// Query returns the instance as a query of the kind sat (Definition 4.8),
// biabduce (Definition 5.15) or entail (Theorem 6.8).
func (p Partition) Query(kind, name string) (string, error) {
	problem := fmt.Sprintf("3-partition of %s with the bound %d", strings.Trim(fmt.Sprint(p.numbers), "[]"), p.bound)
	spaced := p.delimiters(fmt.Sprintf("d%%d = d%%d + %d", p.bound+1))
	switch kind {
	case "sat":
		return query(problem+": sat if there is one.", kind, name, p.withBlocks(spaced)), nil
	case "biabduce":
		return query(problem+": solved if there is one.", kind, name, spaced, p.withBlocks(p.delimiters("d%d > d%d"))), nil
	case "entail":
		return query(problem+": valid if there is none.", kind, name, p.withBlocks(spaced), heap{pure: []string{"x < x"}}), nil
	}
	return "", fmt.Errorf("unknown kind %q: choose sat, biabduce or entail", kind)
}

// delimiters returns the single cells d0 to dm, each related to the one before as the format says.
func (p Partition) delimiters(relation string) heap {
	var h heap
	for i := range len(p.numbers)/3 + 1 {
		if h.atom("array(d%d, 0, 0)", i); i > 0 {
			h.fact(relation, i, i-1)
		}
	}
	return h
}

// withBlocks adds an array for each number, somewhere between the outer delimiters.
func (p Partition) withBlocks(h heap) heap {
	for j, k := range p.numbers {
		h.fact("d0 <= a%d", j)
		h.fact("a%d + %d < d%d", j, k, len(p.numbers)/3)
		h.atom("array(a%d, 1, %d)", j, k)
	}
	return h
}
