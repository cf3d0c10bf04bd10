/* Functions without a body whose declarations say little. Only gcc sees the bodies under __SANITIZE_ADDRESS__. */
#include "../core/drive.h"

void fatal(const char *), require(int), use(int), set_cell(int *);
int is_valid(int);
__attribute__((pure)) int *same_cell(int *);
#ifdef __SANITIZE_ADDRESS__
void fatal(const char *message) { exit(0); }
void require(int holds) { if (!holds) exit(0); }
void use(int i) {}
void set_cell(int *p) { *p = 4; }
int is_valid(int i) { return i >= 0 && i < 4; }
int *same_cell(int *p) { return p; }
#endif

static void complain(const char *message) { use(0); fatal(message); }
void ok_handler_does_not_return(void) { char a[4]; int i = nondet_int(); if (i < 0 || i > 3) fatal("range"); a[i] = 1; }
void ok_handler_in_a_wrapper(void) { char a[4]; int i = nondet_int(); if (!is_valid(i)) complain("range"); a[i] = 1; }
void ok_handler_beside_other_work(void) { char a[4]; unsigned i = nondet_uint(); if (i < 4) use(i); else fatal("range"); a[i] = 1; }
void ok_assertion_without_a_body(void) { char a[4]; int i = nondet_int(); require(i >= 0 && i < 4); a[i] = 1; }
void bad_handler_comes_too_late(void) { char a[4]; unsigned i = nondet_uint(); if (i > 4) fatal("range"); a[i] = 1; }
void bad_loop_hands_on_too_much(void) { char a[4] = {0}; for (int i = 0; i <= 4; i++) if (!a[i]) use(i); }
void doubt_pure_result_leads_to_its_argument(void) { char a[4]; int i = 0; set_cell(same_cell(&i)); a[i] = 1; }
