first __INCLUDE_LEVEL__;
#if __has_include_next(<name.h>)
#include_next <name.h>
#endif
