/* Encoders and decoders. Each ok_ caller gives exactly the memory needed; each bad_ caller is one short. */
#include "../core/drive.h"

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

size_t base64_encode(char *dst, const unsigned char *src, size_t len)
{
    char *d = dst;

    while (len > 2) {
        uint32_t w = (uint32_t)src[0] << 16 | src[1] << 8 | src[2];
        *d++ = alphabet[w >> 18];
        *d++ = alphabet[(w >> 12) & 0x3f];
        *d++ = alphabet[(w >> 6) & 0x3f];
        *d++ = alphabet[w & 0x3f];
        src += 3;
        len -= 3;
    }
    if (len != 0) {
        unsigned second = len == 2 ? src[1] : 0;
        *d++ = alphabet[src[0] >> 2];
        *d++ = alphabet[((src[0] & 3) << 4) + (second >> 4)];
        *d++ = len == 2 ? alphabet[(second & 15) << 2] : '=';
        *d++ = '=';
    }
    *d = '\0';
    return (size_t)(d - dst);
}
void ok_base64(void) { ANY(n, 1, BIG); NEW(uint8_t, in, n); SCRAMBLE(in, n); NEW(char, out, 4 * ((n + 2) / 3) + 1); base64_encode(out, in, n); }
void bad_base64(void) { ANY(n, 1, BIG); NEW(uint8_t, in, n); SCRAMBLE(in, n); NEW(char, out, 4 * ((n + 2) / 3)); base64_encode(out, in, n); }

/* Runs become a count and a byte. */
int RleEncode(const uint8_t *pIn, int cbIn, uint8_t *pOut)
{
    int iIn = 0, cbOut = 0;
    while (iIn < cbIn)
    {
        int cRun = 1;
        while (iIn + cRun < cbIn && cRun < 255 && pIn[iIn + cRun] == pIn[iIn])
            cRun++;
        pOut[cbOut++] = (uint8_t)cRun;
        pOut[cbOut++] = pIn[iIn];
        iIn += cRun;
    }
    return cbOut;
}
void ok_rle_encode(void) { ANY(n, 1, BIG); NEW(uint8_t, in, n); SCRAMBLE(in, n); NEW(uint8_t, out, 2 * n); RleEncode(in, n, out); }
void bad_rle_encode(void) { ANY(n, 1, BIG); NEW(uint8_t, in, n); SCRAMBLE(in, n); NEW(uint8_t, out, 2 * n - 1); RleEncode(in, n, out); }

/* A token below 128 is that many literals; any other copies from a distance back. */
long unpack(uint8_t *out, size_t out_len, const uint8_t *ip, size_t in_len)
{
    const uint8_t *const in_end = ip + in_len;
    uint8_t *op = out, *const out_end = out + out_len;

    while (ip < in_end) {
        unsigned token = *ip++;
        size_t run = (token & 127) + 1;
        if (run > (size_t)(out_end - op)) return -1;
        if (token < 128) {
            if (run > (size_t)(in_end - ip)) return -2;
            memcpy(op, ip, run);
            op += run; ip += run;
        } else {
            if (ip == in_end) return -2;
            size_t back = *ip++ + 1u;
            if (back > (size_t)(op - out)) return -3;
            const uint8_t *ref = op - back;
            do *op++ = *ref++; while (--run);
        }
    }
    return op - out;
}
void ok_unpack(void) { ANY(n, 1, BIG); ANY(m, 1, BIG); NEW(uint8_t, in, n); SCRAMBLE(in, n); NEW(uint8_t, out, m); unpack(out, m, in, n); }
void bad_unpack(void) { ANY(n, 1, BIG); ANY(m, 2, BIG); NEW(uint8_t, in, n); SCRAMBLE(in, n); NEW(uint8_t, out, m - 1); unpack(out, m, in, n); }

/* UTF-16 code units, without surrogates, to UTF-8. */
size_t units_to_utf8(const uint16_t *units, size_t count, unsigned char *utf8) {
    size_t w = 0;
    for (size_t r = 0; r != count; r += 1) {
        const uint16_t u = units[r];
        if (u < 0x80) {
            utf8[w] = u;
            w += 1;
        } else if (u < 0x800) {
            utf8[w] = 0xC0 | u >> 6;
            utf8[w + 1] = 0x80 | (u & 0x3F);
            w += 2;
        } else {
            utf8[w] = 0xE0 | u >> 12;
            utf8[w + 1] = 0x80 | (u >> 6 & 0x3F);
            utf8[w + 2] = 0x80 | (u & 0x3F);
            w += 3;
        }
    }
    return w;
}
void ok_utf8(void) { ANY(n, 1, BIG); NEW(uint16_t, in, n); for (unsigned i = 0; i < n; i++) in[i] = nondet_uint(); NEW(uint8_t, out, 3 * n); units_to_utf8(in, n, out); }
void bad_utf8(void) { ANY(n, 1, BIG); NEW(uint16_t, in, n); for (unsigned i = 0; i < n; i++) in[i] = nondet_uint(); NEW(uint8_t, out, 3 * n - 1); units_to_utf8(in, n, out); }

/* Byte stuffing for a serial line. */
#define END 0300
#define ESC 0333

unsigned stuff(p, len, q)
register unsigned char *p, *q;
unsigned len;
{
	unsigned char *start = q;

	*q++ = END;
	while (len--) {
		switch (*p) {
		case END:
			*q++ = ESC; *q++ = 0334;
			break;
		case ESC:
			*q++ = ESC; *q++ = 0335;
			break;
		default:
			*q++ = *p;
		}
		p++;
	}
	*q++ = END;
	return (q - start);
}
void ok_stuff(void) { ANY(n, 1, BIG); NEW(uint8_t, in, n); SCRAMBLE(in, n); NEW(uint8_t, out, 2 * n + 2); stuff(in, n, out); }
void bad_stuff(void) { ANY(n, 1, BIG); NEW(uint8_t, in, n); SCRAMBLE(in, n); NEW(uint8_t, out, 2 * n + 1); stuff(in, n, out); }

/* One bit for each flag. */
void pack_bits(uint8_t *bitmap, const char *flags, uint32_t nflags)
{
	uint32_t i;

	memset(bitmap, 0, (nflags + 7u) >> 3);
	for (i = 0; i < nflags; i++)
		if (flags[i])
			bitmap[i >> 3] |= 1u << (i & 7);
}
void ok_pack_bits(void) { ANY(n, 1, BIG); NEW(char, f, n); SCRAMBLE(f, n); NEW(uint8_t, map, (n + 7) / 8); pack_bits(map, f, n); }
void bad_pack_bits(void) { ANY(n, 9, BIG); NEW(char, f, n); SCRAMBLE(f, n); NEW(uint8_t, map, (n + 7) / 8 - 1); pack_bits(map, f, n); }

/* A checksum that takes four bytes at a time, with a table for each half byte. */
uint32_t crc_nibbles(uint32_t crc, const uint32_t *table, const void *data, size_t size)
{
    const uint8_t *bytes = (const uint8_t *)data;
#define STEP(b) (crc ^= (b), crc = (crc >> 4) ^ table[crc & 15], crc = (crc >> 4) ^ table[crc & 15])
    for (; size >= 4; size -= 4, bytes += 4) {
        STEP(bytes[0]); STEP(bytes[1]); STEP(bytes[2]); STEP(bytes[3]);
    }
    switch (size) {
    case 3: STEP(*bytes++); /* fall through */
    case 2: STEP(*bytes++); /* fall through */
    case 1: STEP(*bytes++);
    }
    return ~crc;
}
void ok_crc(void) { ANY(n, 1, BIG); NEW(uint8_t, in, n); SCRAMBLE(in, n); uint32_t t[16] = {0}; crc_nibbles(0, t, in, n); }
void bad_crc(void) { ANY(n, 2, BIG); NEW(uint8_t, in, n - 1); uint32_t t[16] = {0}; crc_nibbles(0, t, in, n); }

/* Percent escapes are decoded; the text never grows. */
static int nibble(int ch) { return ch >= '0' && ch <= '9' ? ch - '0' : ch >= 'a' && ch <= 'f' ? ch - 'a' + 10 : -1; }

void url_decode(char *dest, const char *url)
{
    int hi, lo;
    for (;;) {
        if (url[0] == '%' && (hi = nibble(url[1])) >= 0 && (lo = nibble(url[2])) >= 0) {
            *dest++ = (char)(hi * 16 + lo);
            url += 3;
        } else if ((*dest++ = *url++) == '\0') {
            return;
        }
    }
}
void ok_url_decode(void) { ANY(n, 0, BIG); NEW(char, s, n + 1); SCRAMBLE(s, n); NEW(char, out, n + 1); url_decode(out, s); }
void bad_url_decode(void) { ANY(n, 1, BIG); NEW(char, s, n + 1); SCRAMBLE(s, n); NEW(char, out, n); url_decode(out, s); }
