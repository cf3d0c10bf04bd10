#include <stddef.h>

void put16(unsigned char *out, unsigned value);
void put_bytes(unsigned char *out, const char *bytes, size_t length);
