// Package libc is the C library as one table, for proofs and for the interpreter.
package libc

import "github.com/antiframe/antiframe/internal/ir"

// Model returns the model of the library function with that key, or nil.
// call is the Call or CallPointer instruction that reaches it. The model takes
// the call's arguments in order, and converting them to its parameters, and its
// result to the call's type, is left to the caller.
func Model(scope ir.Scope, target *ir.Target, key string, call *ir.Instr) *ir.Function {
	return nil
}

// Global returns the table or state of the library that has that key, or nil.
func Global(target *ir.Target, key string) *ir.Global {
	return nil
}

// Has reports whether the library has a model of the function with that key. It compiles nothing.
func Has(key string) bool {
	return false
}
