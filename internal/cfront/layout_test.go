package cfront_test

import (
	"bytes"
	"debug/elf"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/judge"
)

// record returns one line that defines a struct or union, and globals whose
// names begin with its own. They show its size, its alignment and where each member lies.
func (g generator) record(name string) string {
	types := []struct {
		name string
		bits int
	}{{"char", 8}, {"unsigned char", 8}, {"short", 16}, {"unsigned", 32}, {"int", 32}, {"long long", 57}, {"_Bool", 1}}
	var members, globals string
	for i := range 1 + g.IntN(6) {
		switch t := types[g.IntN(len(types))]; g.IntN(8) {
		case 0:
			members += fmt.Sprintf("%s : %d; ", t.name, g.IntN(2)*g.IntN(t.bits))
		case 1, 2:
			other := g.pick("char", "short", "double", "long double", "void *", "enum small", "long", "__builtin_va_list")
			attribute := g.pick("", "", "", "", " __attribute__((packed))", " __attribute__((aligned(8)))")
			members += fmt.Sprintf("%s m%d%s%s; ", other, i, g.pick("", "[3]"), attribute)
			globals += fmt.Sprintf("long %s_%d = __builtin_offsetof(%[1]s, m%[2]d); ", name, i)
		default:
			members += fmt.Sprintf("%s m%d : %d; ", t.name, i, 1+g.IntN(t.bits))
			globals += fmt.Sprintf("%s %[1]s_%d = {.m%[2]d = %d}; ", name, i, g.Int64())
		}
	}
	attribute := g.pick("", "", "", "__attribute__((packed))", "__attribute__((unused, aligned(16), may_alias))")
	text := fmt.Sprintf("typedef %s { %schar last; } %s %s;", g.pick("struct", "struct", "struct", "union"), members, attribute, name)
	if g.IntN(5) == 0 {
		text = fmt.Sprintf(`_Pragma("pack(push, %s)") %s _Pragma("pack(pop)")`, g.pick("1", "2", "4"), text)
	}
	return text + fmt.Sprintf(" long %s_size[] = {sizeof(%[1]s), _Alignof(%[1]s)}; %s", name, globals)
}

// objectData compiles a file with a real compiler, and returns the bytes of its globals.
func objectData(t *testing.T, path string, command cfront.Command) map[string][]byte {
	t.Helper()
	flags := append([]string{"-w", "-fno-zero-initialized-in-bss", "-c", path, "-o", path + ".o"}, command.Flags...)
	if log, err := exec.Command(command.Compiler, flags...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	object, err := elf.Open(path + ".o")
	if err != nil {
		t.Skip("the compiler does not write ELF: ", err)
	}
	defer object.Close()
	symbols, _ := object.Symbols()
	data, _ := object.Section(".data").Data()
	globals := map[string][]byte{}
	for _, s := range symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_OBJECT {
			globals[s.Name] = data[s.Value:][:s.Size]
		}
	}
	return globals
}

// agreeOnGlobals checks that the globals of a file have the bytes that its compiler gives them.
func agreeOnGlobals(t *testing.T, path string, command cfront.Command) {
	t.Helper()
	want := objectData(t, path, command)
	unit, err := cfront.New(nil).CompileFile(t.Context(), path, command)
	if err != nil || len(unit.Globals) != len(want) {
		t.Fatalf("want %d globals: %v", len(want), err)
	}
	text, _ := os.ReadFile(path)
	for _, g := range unit.Globals {
		if w := want[g.Name]; g.Size != int64(len(w)) || !bytes.Equal(g.Init, bytes.TrimRight(w, "\x00")) {
			t.Fatalf("%s has %d bytes %x, want %x\n%s", g.Name, g.Size, g.Init, w, strings.Split(string(text), "\n")[g.Pos.Line-1])
		}
	}
}

func TestLayoutsAreThoseOfTheCompiler(t *testing.T) {
	for _, line := range []string{
		"gcc", "gcc -m32 -fshort-enums", "gcc -mms-bitfields", "gcc -fpack-struct=2", "gcc -fpack-struct", "clang-19 -fpack-struct",
		"clang-19 --target=arm-none-eabi -fshort-enums", "clang-19 -target aarch64_be-linux-gnu",
	} {
		t.Run(line, func(t *testing.T) {
			t.Parallel()
			words := strings.Fields(line)
			command := cfront.Command{Compiler: judge.Need(t, words[0]), Flags: words[1:]}
			forSeeds(t, func(t *testing.T, g generator) {
				lines := []string{"enum small { A, B };"}
				for n := range 100 {
					lines = append(lines, g.record(fmt.Sprint("s", n)))
				}
				path := filepath.Join(writeFiles(t, map[string]string{"layout.c": strings.Join(lines, "\n")}), "layout.c")
				agreeOnGlobals(t, path, command)
			})
		})
	}
}
