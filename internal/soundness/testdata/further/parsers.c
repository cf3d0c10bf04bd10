/* Parsers of text and of binary records. Each ok_ caller gives exactly the memory needed; each bad_ caller is one short. */
#include <ctype.h>
#include <stdbool.h>
#include "../core/drive.h"

/* Cuts a line at its commas, in place. */
int split_fields(char *line, char **fields, int max_fields)
{
	int count = 0;
	char *p = line;

	if (max_fields <= 0)
		return 0;
	fields[count++] = p;
	for (; *p != '\0'; p++) {
		if (*p != ',')
			continue;
		if (count == max_fields)
			break;
		*p = '\0';
		fields[count++] = p + 1;
	}
	return count;
}
void ok_split_fields(void) { ANY(n, 0, BIG); ANY(k, 1, 64); NEW(char, s, n + 1); SCRAMBLE(s, n); NEW(char *, f, k); split_fields(s, f, k); }
void bad_split_fields(void) { ANY(n, 0, BIG); ANY(k, 2, 64); NEW(char, s, n + 1); SCRAMBLE(s, n); NEW(char *, f, k - 1); split_fields(s, f, k); }

/* A dotted quad, such as 192.0.2.7. */
bool ParseDottedQuad(const char* text, size_t length, uint8_t* octets) {
  size_t pos = 0;
  for (int part = 0; part < 4; ++part) {
    unsigned value = 0;
    while (pos < length && text[pos] >= '0' && text[pos] <= '9') {
      value = value * 10 + (text[pos] - '0');
      if (value > 255) return false;
      ++pos;
    }
    octets[part] = (uint8_t)value;
    if (part < 3) {
      if (pos >= length || text[pos] != '.') return false;
      ++pos;
    }
  }
  return pos == length;
}
void ok_dotted_quad(void) { ANY(n, 1, 40); NEW(char, s, n); SCRAMBLE(s, n); uint8_t out[4]; ParseDottedQuad(s, n, out); }
void bad_dotted_quad(void) { ANY(n, 1, 40); NEW(char, s, n); SCRAMBLE(s, n); uint8_t out[3]; ParseDottedQuad(s, n, out); }

/* A base-128 integer, low group first. */
typedef struct { const unsigned char *cur, *end; int failed; } reader_t;

uint64_t read_varint(reader_t *r)
{
    uint64_t v = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
        if (r->cur >= r->end)
            break;
        unsigned char byte = *r->cur++;
        v |= (uint64_t)(byte & 0x7f) << shift;
        if (!(byte & 0x80))
            return v;
    }
    r->failed = 1;
    return 0;
}
void ok_read_varint(void) { ANY(n, 1, BIG); NEW(uint8_t, p, n); SCRAMBLE(p, n); reader_t r = {p, p + n, 0}; while (!r.failed) read_varint(&r); }
void bad_read_varint(void) { ANY(n, 1, BIG); NEW(uint8_t, p, n); SCRAMBLE(p, n); reader_t r = {p, p + n + 1, 0}; while (!r.failed) read_varint(&r); }

/* Length-prefixed labels, as in a domain name, joined with dots. */
int
join_labels (const unsigned char *msg, int msglen, char *name, int namesize)
{
  int in = 0, out = 0;

  while (in < msglen)
    {
      int len = msg[in++];
      if (len == 0)
        break;
      if (len > 63 || len > msglen - in || len + 1 > namesize - out)
        return -1;
      memcpy (name + out, msg + in, len);
      in += len;
      out += len;
      name[out++] = '.';
    }
  if (out > 0)
    name[out - 1] = '\0';
  return out;
}
void ok_join_labels(void) { ANY(n, 1, BIG); ANY(m, 1, 256); NEW(uint8_t, p, n); SCRAMBLE(p, n); NEW(char, name, m); join_labels(p, n, name, m); }
void bad_join_labels(void) { ANY(n, 1, BIG); ANY(m, 2, 256); NEW(uint8_t, p, n); SCRAMBLE(p, n); NEW(char, name, m - 1); join_labels(p, n, name, m); }

/* Whether the brackets of a string match, with the caller's stack. */
int balanced(const char *src, char *stack, size_t depth_limit)
{
    size_t top = 0;
    char c;

    while ((c = *src++) != 0) {
        switch (c) {
        case '(': case '[': case '{':
            if (top >= depth_limit) return 0;
            stack[top++] = c == '(' ? ')' : c + 2;
            break;
        case ')': case ']': case '}':
            if (top == 0 || stack[--top] != c) return 0;
            break;
        default:
            break;
        }
    }
    return top == 0;
}
void ok_balanced(void) { ANY(n, 0, BIG); ANY(d, 1, 100); NEW(char, s, n + 1); SCRAMBLE(s, n); NEW(char, stack, d); balanced(s, stack, d); }
void bad_balanced(void) { ANY(n, 0, BIG); ANY(d, 2, 100); NEW(char, s, n + 1); SCRAMBLE(s, n); NEW(char, stack, d - 1); balanced(s, stack, d); }

/* The key of a "key = value" line. Returns the value, or NULL. */
const char *read_key(const char *line, char *key, size_t keysz)
{
    size_t n = 0;

    while (isspace((unsigned char)*line))
        line++;
    while (*line && *line != '=') {
        if (n < keysz - 1)
            key[n++] = (char)tolower((unsigned char)*line);
        line++;
    }
    while (n > 0 && key[n - 1] == ' ')
        n--;
    key[n] = '\0';
    return *line == '=' ? line + 1 : NULL;
}
void ok_read_key(void) { ANY(n, 0, BIG); NEW(char, s, n + 1); SCRAMBLE(s, n); char key[12]; read_key(s, key, 12); }
void bad_read_key(void) { ANY(n, 0, BIG); NEW(char, s, n + 1); SCRAMBLE(s, n); char key[11]; read_key(s, key, 12); }

/* A stack machine: 0 pushes the next byte, 1 adds, 2 duplicates, 3 drops. */
enum opcode { OP_PUSH, OP_ADD, OP_DUP, OP_DROP };
#define VM_DEPTH 8

unsigned run_program(const uint8_t *code, unsigned size, unsigned *stack)
{
    unsigned *sp = stack;
    unsigned pc = 0;

    while (pc < size) {
        enum opcode op = code[pc++] & 3;
        if (op == OP_PUSH) {
            if (pc == size || sp == stack + VM_DEPTH) goto fault;
            *sp++ = code[pc++];
        } else if (op == OP_ADD) {
            if (sp - stack < 2) goto fault;
            sp--;
            sp[-1] += sp[0];
        } else if (op == OP_DUP) {
            if (sp == stack || sp == stack + VM_DEPTH) goto fault;
            *sp = sp[-1];
            sp++;
        } else if (sp > stack) {
            sp--;
        }
    }
    return sp > stack ? sp[-1] : 0;
fault:
    return ~0u;
}
void ok_run_program(void) { ANY(n, 1, BIG); NEW(uint8_t, code, n); SCRAMBLE(code, n); unsigned stack[VM_DEPTH]; run_program(code, n, stack); }
void bad_run_program(void) { ANY(n, 1, BIG); NEW(uint8_t, code, n); SCRAMBLE(code, n); unsigned stack[VM_DEPTH - 1]; run_program(code, n, stack); }

/* A serial frame, fed one byte at a time: 0x7e, a length, then that many bytes. */
struct framer { enum { HUNT, LENGTH, BODY } state; uint8_t want, have, room; uint8_t *body; };

int framer_feed(struct framer *f, uint8_t byte)
{
    switch (f->state) {
    case HUNT:
        if (byte == 0x7eU) { f->state = LENGTH; }
        break;
    case LENGTH:
        f->want = byte;
        f->have = 0U;
        f->state = ((byte > 0U) && (byte <= f->room)) ? BODY : HUNT;
        break;
    case BODY:
        f->body[f->have] = byte;
        f->have++;
        if (f->have >= f->want) { f->state = HUNT; return 1; }
        break;
    }
    return 0;
}
void ok_framer(void) { uint8_t body[6]; struct framer f = {HUNT, 0, 0, 6, body}; ANY(n, 0, BIG); while (n--) framer_feed(&f, nondet_uint()); }
void bad_framer(void) { uint8_t body[5]; struct framer f = {HUNT, 0, 0, 6, body}; ANY(n, 0, BIG); while (n--) framer_feed(&f, nondet_uint()); } /* fails on 8 126 6 */
