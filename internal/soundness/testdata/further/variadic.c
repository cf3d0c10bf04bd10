/* Functions with variable arguments have no contract, and are proved at each call. */
#include <stdarg.h>
#include <stdio.h>
#include "../core/drive.h"

void join(char *out, ...)
{
    va_list parts;
    va_start(parts, out);
    *out = 0;
    for (const char *part; (part = va_arg(parts, const char *));)
        strcat(out, part);
    va_end(parts);
}
void ok_join(void) { char path[6]; join(path, "ab", "cde", (char *)0); }
void bad_join(void) { char path[5]; join(path, "ab", "cde", (char *)0); }

/* The helper moves the list on, and is analysed apart. */
int skip(va_list *list, int count) { int last = 0; while (count-- > 0) last = va_arg(*list, int); return last; }
void mark_after(char *row, int skipped, ...)
{
    va_list list;
    va_start(list, skipped);
    skip(&list, skipped);
    row[va_arg(list, int)] = 1;
    va_end(list);
}
void ok_mark_after(void) { char row[4]; mark_after(row, 1, 4, 3); }
void bad_mark_after(void) { char row[4]; mark_after(row, 1, 3, 4); }

void format_into(char *out, const char *format, ...)
{
    va_list list;
    va_start(list, format);
    vsprintf(out, format, list);
    va_end(list);
}
void ok_format_into(void) { char line[8]; ANY(n, 0, 999); format_into(line, "%s=%u", "len", n); }
void bad_format_into(void) { char line[8]; ANY(n, 0, 1000); format_into(line, "%s=%u", "len", n); }
