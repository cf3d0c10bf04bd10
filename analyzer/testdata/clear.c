#include <string.h>

void clear(char *text, size_t length)
{
    memset(text, 0, length);
}
