// math.h. A row of this file also stands for its name with f or l added,
// unless that has a row of its own.
// Results that may differ between libraries in the last digit are arbitrary.

double __native_floor(double x);
double __native_sqrt(double x);
double __native_fmod(double x, double y);
#define EXACTLY(value) (__concrete() ? (value) : __arbitrary_double())

double floor(double x) { return EXACTLY(__native_floor(x)); }
double ceil(double x) { return EXACTLY(-__native_floor(-x)); }
double trunc(double x) { return EXACTLY(x < 0 ? ceil(x) : floor(x)); }
double round(double x) { return EXACTLY(fabs(x - trunc(x)) < 0.5 ? trunc(x) : trunc(x) + (x < 0 ? -1 : 1)); }
long lround(double x) { return round(x); }
double fabs(double x) { return EXACTLY(x <= 0 ? 0 - x : x); }
double sqrt(double x) { return EXACTLY(__native_sqrt(x)); }
double fmod(double x, double y) { return EXACTLY(__native_fmod(x, y)); }
double fmin(double x, double y) { return EXACTLY(x < y || y != y ? x : y); }
double fmax(double x, double y) { return EXACTLY(x > y || y != y ? x : y); }

double sin(void) { return __arbitrary_double(); }
// also: cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh
// also: exp exp2 expm1 log log2 log10 log1p logb pow cbrt hypot erf erfc tgamma lgamma
// also: ldexp scalbn rint nearbyint remainder copysign nextafter fdim fma drand48
long long lrint(void) { return __arbitrary_signed(); }
// also: llrint llround
double frexp(double x, int *exponent) { *exponent = __arbitrary(-16445, 16384); return __arbitrary_double(); }
double modf(double x, double *whole) { *whole = trunc(x); return x - *whole; }
float modff(float x, float *whole) { *whole = trunc(x); return x - *whole; }
long double modfl(long double x, long double *whole) { *whole = __arbitrary_double(); return __arbitrary_double(); }

double __builtin_inf(void) { double large = 1e308; return large * large; }
// also: __builtin_huge_val
double nan(const char *tag) { return __builtin_inf() - __builtin_inf(); }
int isnan(double x) { return x != x; }
// also: __isnan
int isinf(double x) { return x == __builtin_inf() ? 1 : x == -__builtin_inf() ? -1 : 0; }
// also: isinf_sign __isinf
int isfinite(double x) { return x - x == 0; }
// also: finite __finite
int signbit(void) { return __arbitrary_int(); }
// also: __signbit fpclassify __fpclassify isnormal ilogb

int isgreater(double x, double y) { return x > y; }
int isgreaterequal(double x, double y) { return x >= y; }
int isless(double x, double y) { return x < y; }
int islessequal(double x, double y) { return x <= y; }
int islessgreater(double x, double y) { return x < y || x > y; }
int isunordered(double x, double y) { return x != x || y != y; }
