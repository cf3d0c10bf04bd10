/* What only a strict standard allows. */
??=define PAIR(a, b) ??< a, ??/
    b ??>
%:define NAME(a, b) a %:%: b

void run(void)
{
    int asm = 1, typeof = 2, NAME(bo, ol)??(??) = PAIR(asm, typeof);
    SEE(bool[0] ??! bool[1]); SEE(sizeof "??!?\?!"); SEE(__LINE__);
}
