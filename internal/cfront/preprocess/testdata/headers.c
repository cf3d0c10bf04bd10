#define name replaced
#define ANGLED(base) <base.h>
#define QUOTED(file) #file
#include "name.h"
#include <name.h>
#include ANGLED(once)
#include QUOTED(second/once.h)
#include <..//second/once.h>
#if __has_include(<name.h>) && __has_include("first/name.h") && __has_include(ANGLED(once)) && !__has_include(<headers.c>)
found;
#endif
