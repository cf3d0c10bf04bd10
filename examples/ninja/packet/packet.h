#include <stddef.h>

/* Writes a packet of length + 4 bytes: a type, the length and the body. */
void write_packet(unsigned char *out, unsigned type, const char *body, size_t length);
