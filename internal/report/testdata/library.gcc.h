/* Access attributes inferred by antiframe. With this header included, gcc 10 or
   later warns at a call whose buffer is too short. */
#include <stddef.h>
#include <stdint.h>

struct flags;
struct machine;

void shift_put(char *m, int k, char *b, int n)
    __attribute__((access(read_only, 1, 2), access(read_write, 3, 4)));

void fill(int *a, int n)
    __attribute__((access(write_only, 1, 2)));

int sum(const unsigned char *a, size_t n)
    __attribute__((access(read_only, 1, 2)));

void to_hex(char *out, const unsigned char *in, int n)
    __attribute__((access(read_only, 2, 3)));

int level(struct flags *f, int *a)
    __attribute__((access(read_only, 1)));

void attach(struct machine *m, char *in)
    __attribute__((access(write_only, 1)));

/* These have types without a tag. Include their own headers first, and define
   ANTIFRAME_TYPES_DECLARED. */
#ifdef ANTIFRAME_TYPES_DECLARED

extern __typeof__(clear_list) clear_list
    __attribute__((access(write_only, 2)));
#endif
