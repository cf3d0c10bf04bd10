#include <string.h>

#include "buffer.h"

void put16(unsigned char *out, unsigned value)
{
    out[0] = value >> 8;
    out[1] = value & 0xff;
}

void put_bytes(unsigned char *out, const char *bytes, size_t length)
{
    memmove(out, bytes, length);
}
