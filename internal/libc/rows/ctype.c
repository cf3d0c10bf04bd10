// ctype.h in the "C" locale, both as functions and as the tables that the GNU
// C library's macros index, from -128 to 255.

#define CLASS(bit) (BIG_ENDIAN_TARGET ? 1 << (bit) : (bit) < 8 ? 256 << (bit) : 1 << (bit) >> 8)
#define UPPER CLASS(0)
#define LOWER CLASS(1)
#define ALPHA CLASS(2)
#define DIGIT CLASS(3)
#define XDIGIT CLASS(4)
#define SPACE CLASS(5)
#define PRINTABLE CLASS(6)
#define GRAPH CLASS(7)
#define BLANK CLASS(8)
#define CNTRL CLASS(9)
#define PUNCT CLASS(10)
#define ALNUM CLASS(11)
#define MARK (PUNCT | GRAPH | PRINTABLE)
#define LETTER (ALPHA | ALNUM | GRAPH | PRINTABLE)
#define FROM(first, last) [128 + first ... 128 + last]

const unsigned short __ctype_classes[384] = {
    FROM(0, 8) = CNTRL, FROM(9, 9) = CNTRL | SPACE | BLANK, FROM(10, 13) = CNTRL | SPACE, FROM(14, 31) = CNTRL,
    FROM(' ', ' ') = SPACE | BLANK | PRINTABLE, FROM('!', '/') = MARK,
    FROM('0', '9') = DIGIT | XDIGIT | ALNUM | GRAPH | PRINTABLE, FROM(':', '@') = MARK,
    FROM('A', 'F') = LETTER | UPPER | XDIGIT, FROM('G', 'Z') = LETTER | UPPER, FROM('[', '`') = MARK,
    FROM('a', 'f') = LETTER | LOWER | XDIGIT, FROM('g', 'z') = LETTER | LOWER, FROM('{', '~') = MARK,
    FROM(127, 127) = CNTRL,
};

#define LOWERED(c) (WITHIN(c, 'A', 'Z') ? (c) + 32 : WITHIN(c, -128, -2) ? (c) + 256 : (c))
#define RAISED(c) (WITHIN(c, 'a', 'z') ? (c) - 32 : WITHIN(c, -128, -2) ? (c) + 256 : (c))
#define MAP4(f, c) f(c), f(c + 1), f(c + 2), f(c + 3)
#define MAP16(f, c) MAP4(f, c), MAP4(f, c + 4), MAP4(f, c + 8), MAP4(f, c + 12)
#define MAP64(f, c) MAP16(f, c), MAP16(f, c + 16), MAP16(f, c + 32), MAP16(f, c + 48)
#define MAP(f) MAP64(f, -128), MAP64(f, -64), MAP64(f, 0), MAP64(f, 64), MAP64(f, 128), MAP64(f, 192)

const int __ctype_lowered[384] = {MAP(LOWERED)};
const int __ctype_raised[384] = {MAP(RAISED)};
const unsigned short *const __ctype_b = __ctype_classes + 128;
const int *const __ctype_tolower = __ctype_lowered + 128;
const int *const __ctype_toupper = __ctype_raised + 128;

const void *__ctype_b_loc(void) { return &__ctype_b; }
const void *__ctype_tolower_loc(void) { return &__ctype_tolower; }
const void *__ctype_toupper_loc(void) { return &__ctype_toupper; }

#define WITHIN(c, first, last) ((c) >= (first) && (c) <= (last))
#define IS_ALPHA (WITHIN(c, 'a', 'z') || WITHIN(c, 'A', 'Z'))
#define IS_ALNUM (IS_ALPHA || WITHIN(c, '0', '9'))

// A test indexes the table, and promises no more than a result that is not zero.
#define TEST(condition, class) \
    __read(__ctype_classes + 128 + c, sizeof(short)); \
    return !(condition) ? 0 : __concrete() ? class : (int)__arbitrary_size(1, 65535)

int isupper(int c) { TEST(WITHIN(c, 'A', 'Z'), UPPER); }
int islower(int c) { TEST(WITHIN(c, 'a', 'z'), LOWER); }
int isalpha(int c) { TEST(IS_ALPHA, ALPHA); }
int isdigit(int c) { TEST(WITHIN(c, '0', '9'), DIGIT); }
int isxdigit(int c) { TEST(WITHIN(c, '0', '9') || WITHIN(c, 'a', 'f') || WITHIN(c, 'A', 'F'), XDIGIT); }
int isspace(int c) { TEST(c == ' ' || WITHIN(c, '\t', '\r'), SPACE); }
int isprint(int c) { TEST(WITHIN(c, ' ', '~'), PRINTABLE); }
int isgraph(int c) { TEST(WITHIN(c, '!', '~'), GRAPH); }
int isblank(int c) { TEST(c == ' ' || c == '\t', BLANK); }
int iscntrl(int c) { TEST(WITHIN(c, 0, 31) || c == 127, CNTRL); }
int ispunct(int c) { TEST(WITHIN(c, '!', '~') && !IS_ALNUM, PUNCT); }
int isalnum(int c) { TEST(IS_ALNUM, ALNUM); }
int isascii(int c) { return WITHIN(c, 0, 127); }
int toascii(int c) { return c & 127; }
int tolower(int c) { return LOWERED(c); }
int toupper(int c) { return RAISED(c); }
