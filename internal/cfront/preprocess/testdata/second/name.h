#if !__has_include_next(<name.h>)
last;
#endif
