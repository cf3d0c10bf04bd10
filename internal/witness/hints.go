package witness

import (
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer"
	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/presburger"
)

// hinted returns the plan that follows a hint as far as it goes.
func hinted(m *interp.Machine, h infer.Hint, number int, steps int64) *plan {
	p := (&plan{style: styles[0], hint: number}).with(steps)
	p.calls, p.lengths = map[interp.Step]presburger.Int{}, map[interp.Place]int64{}
	for _, input := range h.Inputs {
		p.calls[interp.Step(input.Call)] = input.Value
	}
	places := hintPlaces{m, h.Bases}
	for i, v := range h.Vars {
		value := h.Values[i]
		switch v.Kind {
		case contract.Param:
			p.values[m.Parameter(v.Param)] = value
		case contract.IsNull:
			if at, ok := places.pointer(v.Base); ok {
				p.values[at] = truth(value.IsZero())
			}
		case contract.Cell:
			if at, ok := places.cell(v.Base, v.Offset); ok {
				p.values[at] = value
			}
		case contract.Strlen:
			if at, ok := places.cell(v.Base, v.Offset); ok {
				p.lengths[at], _ = value.Int64()
			}
		}
	}
	return p
}

// hintPlaces finds the machine's names for what a hint describes.
type hintPlaces struct {
	*interp.Machine
	bases []contract.Base
}

// pointer returns the place at which a base is asked for.
func (h hintPlaces) pointer(id contract.BaseID) (interp.Place, bool) {
	switch base := h.bases[id]; base.Kind {
	case contract.ParamBase:
		return h.Parameter(base.Param), true
	case contract.CellBase:
		return h.cell(base.Parent, base.Offset)
	}
	return interp.Place{}, false
}

func (h hintPlaces) cell(id contract.BaseID, offset presburger.Term) (interp.Place, bool) {
	index, fits := offset.Constant().Int64()
	if base := h.bases[id]; base.Kind == contract.GlobalBase {
		return interp.Place{Origin: h.Global(base.Key), Index: index}, fits
	}
	pointer, ok := h.pointer(id)
	if !ok {
		return interp.Place{}, false
	}
	return interp.Place{Origin: h.Behind(pointer), Index: index}, fits
}
