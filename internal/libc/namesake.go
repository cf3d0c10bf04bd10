package libc

// A program may have a function of its own, with no body in sight, that is called
// as one of the library's is. A row would promise too much of it.

import (
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// isSystems reports whether r serves only a function that a system header
// declares. Firmware has functions of its own with names such as poll. Helpers of rows are not declared anywhere.
func (r *row) isSystems() bool { return r.file == "system.c" && !strings.HasPrefix(r.name, "__") }

// takes reports whether a call has the kinds of argument that the model of r wants.
func takes(model *ir.Function, r *row, args []*ir.Instr) bool {
	if len(args) < len(model.Params) {
		return false
	}
	for i, arg := range args {
		given := arg.Type.Kind == ir.Pointer
		if i >= len(model.Params) {
			if given && (r.isMath() || r.isPosix()) { // whose rows leave out only numbers
				return false
			}
		} else if wanted := model.Params[i].Type.Kind == ir.Pointer; given != wanted && arg.Op != ir.Const {
			return false
		}
	}
	return true
}

func (r *row) isPosix() bool { return r != nil && r.file == "posix.c" }

// isNamesake reports whether the program's own declaration cannot be that of the library's function.
func isNamesake(declared, model *ir.Function, r *row) bool {
	if (r.isMath() || r.isPosix()) && declared.Result.Kind == ir.Void && model.Result.Kind != ir.Void {
		return true
	}
	for i, p := range model.Params[:min(len(model.Params), len(declared.Params))] {
		if given := declared.Params[i].Type.Elem; p.Type.Plain == "const char *" && given != nil && given.Kind == ir.Struct {
			return true
		}
	}
	return false
}
