package lower

import (
	"strings"
	"sync"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
)

// libraryTypes are the types that a compiler knows without a header. Each line
// is a result and parameters, a letter for each (see letterType), and then the
// functions of that type.
const libraryTypes = `
pz malloc
pzz calloc aligned_alloc
ppz realloc
vp free
v abort
vi exit _exit _Exit
ppcz memcpy memmove mempcpy
ppiz memset
pciz memchr
iccz memcmp strncmp strncasecmp
vpz bzero
zc strlen
zcz strnlen
zcc strspn strcspn
icc strcmp strcasecmp
ssc strcpy strcat stpcpy
sscz strncpy strncat stpncpy
sci strchr strrchr
scc strstr strpbrk
sc strdup
scz strndup
ic. printf scanf
isc. sprintf
iszc. snprintf
ii abs
ll labs
qq llabs
ppczz __memcpy_chk __memmove_chk __mempcpy_chk
ppizz __memset_chk
sscz __strcpy_chk __strcat_chk __stpcpy_chk
ssczz __strncpy_chk __strncat_chk __stpncpy_chk
isizc. __sprintf_chk
iszizc. __snprintf_chk
isizcp __vsprintf_chk
iszizcp __vsnprintf_chk
dd fabs sqrt floor ceil round trunc sin cos tan exp log log2 log10
ddd pow fmod fmin fmax copysign atan2
ff fabsf sqrtf floorf ceilf roundf truncf
fff powf fmodf fminf fmaxf copysignf
`

// builtinTypes are as libraryTypes, for names that exist only after "__builtin_".
const builtinTypes = `
v trap
ip setjmp
vpi longjmp
pu frame_address return_address
ic cpu_supports cpu_is
i cpu_init
iu clz ctz popcount parity
iL clzl ctzl popcountl parityl
iQ clzll ctzll popcountll parityll
ii ffs clrsb
il ffsl clrsbl
iq ffsll clrsbll
hh bswap16
ww bswap32
QQ bswap64
id isnan isinf isinf_sign isfinite isnormal signbit
idd isgreater isgreaterequal isless islessequal islessgreater isunordered
iiiiiid fpclassify
`

var knownTypes = sync.OnceValue(func() map[string]string {
	letters := map[string]string{}
	for prefix, table := range map[string]string{"": libraryTypes, "__builtin_": builtinTypes} {
		for line := range strings.Lines(strings.TrimSpace(table)) {
			words := strings.Fields(line)
			for _, name := range words[1:] {
				letters[prefix+name] = words[0]
			}
		}
	}
	return letters
})

// libraryType returns the type of a library function or builtin, or nil.
func (l *lowerer) libraryType(name string, isBuiltin bool) *ctype.Type {
	letters := knownTypes()[name]
	if letters == "" && isBuiltin {
		letters = knownTypes()["__builtin_"+name]
	}
	if letters == "" {
		return nil
	}
	t := &ctype.Type{Kind: ctype.Func, Elem: l.letterType(letters[0]), Prototype: true}
	letters, t.Variadic = strings.CutSuffix(letters[1:], ".")
	for _, letter := range []byte(letters) {
		t.Params = append(t.Params, ctype.Param{Type: l.letterType(letter)})
	}
	return t
}

func (l *lowerer) letterType(letter byte) *ctype.Type {
	types := l.types
	return map[byte]*ctype.Type{
		'v': types.Void, 'i': types.Int, 'u': types.UInt, 'l': types.Long, 'L': types.ULong,
		'q': types.LongLong, 'Q': types.ULongLong, 'h': types.UShort, 'w': types.Integer(32, false), 'z': types.Size,
		'f': types.Float, 'd': types.Double, 'p': types.VoidPointer,
		's': types.PointerTo(types.Char), 'c': types.PointerTo(types.Char.Qualified(ctype.Const)),
	}[letter]
}
