#define EMPTY
#define SAME(x) x
#define QUOTE(...) #__VA_ARGS__
#define TEXT(...) QUOTE(__VA_ARGS__)
#define JOIN(a, b) a ## b
#define JOIN3(a, b, c) [a ## b ## c]
#define GLUE(a, b) JOIN(a, b)

/* Rescanning */
#define self self + 1
#define ping(x) x pong
#define pong(x) ping(x)
#define OPEN SAME(
#define LATER(f) f EMPTY
#define NONE() none
#define ALIAS SAME
self SAME(self) SAME(SAME(self)); ping(1)(2)(3); OPEN 1); LATER(NONE)() SAME(LATER(NONE)()); ALIAS(1) ALIAS
(2) ALIAS; SAME(SAME)(1); NONE( ); SAME((a, b)) SAME();
SAME(1
#ifdef EMPTY
     2
#else
     3
#endif
);

/* Strings */
QUOTE(  a  +b/**/c
    d ) QUOTE() QUOTE("\n" '"' '\\' L"x") QUOTE(a, b ,c) QUOTE(EMPTY);
TEXT(a EMPTY+b) TEXT(SAME( a )SAME(b) SAME()c) TEXT(-JOIN(, x) JOIN(y, )-) TEXT(QUOTE("a")) TEXT(1.2e+EMPTY);
#define WIDE(x) L ## #x
WIDE(w);

/* Pasting */
JOIN(a, b) JOIN(, b) JOIN(a, ) JOIN(,) JOIN(a b, c d) JOIN(EM, PTY) JOIN(EMPTY, 1) GLUE(EMPTY, 1) JOIN(se, lf);
JOIN3(1, 2, 3) JOIN3(, , 3) JOIN3(1, , 3) JOIN3(, 2, ) JOIN3(, , ) JOIN3(<, <, =) JOIN3(1, e, -) JOIN(., 5) JOIN(u8, "s");
#define HASHES # ## #
TEXT(a HASHES b);

/* Variable arguments */
#define LOG(format, ...) log(format , ## __VA_ARGS__)
#define ONLY(...) only(0, ##__VA_ARGS__)
#define NAMED(first, rest...) first(rest) #rest
#define MAYBE(a, ...) [a __VA_OPT__(, a ## a) __VA_ARGS__]
#define STUCK(a, ...) a ## __VA_OPT__(x y) ## z #__VA_OPT__(a  a)
LOG(1) LOG(1, ) LOG(1, EMPTY) LOG(1, 2, LOG(3)); ONLY() ONLY(1); NAMED(f) NAMED(f, 1,2);
MAYBE(1) MAYBE(1, ) MAYBE(1, EMPTY) MAYBE(1, 2, 3); STUCK(w) STUCK(w, 1);

/* Built in */
#define HERE __LINE__
#define TWICE(x) x x
HERE SAME(
    HERE) __FILE__ __FILE_NAME__ __BASE_FILE__ TWICE(__COUNTER__) GLUE(n, __COUNTER__) __INCLUDE_LEVEL__;
#pragma push_macro("HERE")
#undef HERE
HERE _Pragma("pop_macro(\"HERE\")") HERE;

/* Lines and groups */
#def\
ine SPL\
IT "a\
b" // and \
on
SPLIT __LINE__;
#define HAS_EMPTY defined(EMPTY)
#
#if 0
# if it's not C
# else
# endif
#elif HAS_EMPTY && defined SAME && defined __has_include && !defined(nothing)
chosen;
#elif 1 / 0
#else
#endif
