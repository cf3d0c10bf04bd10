#include "packet.h"
#include "../buffer/buffer.h"

void write_packet(unsigned char *out, unsigned type, const char *body, size_t length)
{
    put16(out, type);
    put16(out + 2, length);
    put_bytes(out + 4, body, length);
}
