/* String routines. Each ok_ caller gives exactly the memory needed; each bad_ caller is one short. */
#include <stdio.h>
#include "../core/drive.h"

/* Digits come out backwards and are then turned round. */
void format_unsigned(unsigned n, char s[])
{
    int i, j, c;

    i = 0;
    do {
        s[i++] = n % 10 + '0';
    } while ((n /= 10) > 0);
    s[i] = '\0';
    for (j = i - 1, i = 0; i < j; i++, j--)
        c = s[i], s[i] = s[j], s[j] = c;
}
void ok_format_unsigned(void) { char s[11]; format_unsigned(nondet_uint(), s); }
void bad_format_unsigned(void) { char s[10]; format_unsigned(nondet_uint(), s); } /* fails on 1000000000 */

char *trim(char *str)
{
    char *end;
    while (*str == ' ' || *str == '\t') str++;
    if (*str == 0) return str;
    end = str + strlen(str) - 1;
    while (end > str && (*end == ' ' || *end == '\n')) end--;
    end[1] = '\0';
    return str;
}
void ok_trim(void) { ANY(n, 0, BIG); NEW(char, s, n + 1); SCRAMBLE(s, n); trim(s); }
void bad_trim(void) { ANY(n, 1, BIG); NEW(char, s, n); SCRAMBLE(s, n); trim(s); }

void join_path(char *result, const char *dir, const char *file) {
  size_t dir_len = strlen(dir);
  strcpy(result, dir);
  if (dir_len > 0 && result[dir_len - 1] != '/') {
    strcat(result, "/");
  }
  strcat(result, file);
}
void ok_join_path(void) { ANY(n, 0, BIG); ANY(m, 0, BIG); TEXT(d, n); TEXT(f, m); NEW(char, r, n + m + 2); join_path(r, d, f); }
void bad_join_path(void) { ANY(n, 0, BIG); ANY(m, 0, BIG); TEXT(d, n); TEXT(f, m); NEW(char, r, n + m + 1); join_path(r, d, f); }

/* The first place where needle occurs in a block that need not end in a zero. */
const char *find_text(const char *hay, size_t haylen, const char *needle)
{
	size_t nlen = strlen(needle);

	if (nlen > haylen)
		return NULL;
	for (size_t i = 0; i <= haylen - nlen; i++) {
		size_t j = 0;

		while (needle[j] && hay[i + j] == needle[j])
			j++;
		if (!needle[j])
			return hay + i;
	}
	return NULL;
}
void ok_find_text(void) { ANY(n, 1, BIG); ANY(m, 0, BIG); NEW(char, h, n); SCRAMBLE(h, n); TEXT(w, m); find_text(h, n, w); }
void bad_find_text(void) { ANY(n, 2, BIG); ANY(m, 0, BIG); NEW(char, h, n - 1); SCRAMBLE(h, n - 1); TEXT(w, m); find_text(h, n, w); }

void escape_markup(const char *in, char *out)
{
    for (; *in; ++in) {
        const char *entity = NULL;
        if (*in == '<') entity = "&lt;";
        else if (*in == '>') entity = "&gt;";
        else if (*in == '&') entity = "&amp;";
        if (entity) {
            size_t n = strlen(entity);
            memcpy(out, entity, n);
            out += n;
        } else
            *out++ = *in;
    }
    *out = 0;
}
void ok_escape_markup(void) { ANY(n, 0, BIG); NEW(char, s, n + 1); SCRAMBLE(s, n); NEW(char, out, 5 * n + 1); escape_markup(s, out); }
void bad_escape_markup(void) { ANY(n, 1, BIG); NEW(char, s, n + 1); SCRAMBLE(s, n); NEW(char, out, 5 * n); escape_markup(s, out); } /* fails on 1 38 */

/* Tabs become spaces, up to the next multiple of eight columns. */
int ExpandTabs(const char *lpszLine, char *lpszOut, int cchOut)
{
    int col = 0;
    for (int i = 0; lpszLine[i] != '\0' && col < cchOut - 1; i++)
    {
        if (lpszLine[i] == '\t')
        {
            do { lpszOut[col++] = ' '; } while (col % 8 != 0 && col < cchOut - 1);
        }
        else lpszOut[col++] = lpszLine[i];
    }
    lpszOut[col] = '\0';
    return col;
}
void ok_expand_tabs(void) { ANY(n, 0, BIG); ANY(m, 1, 200); NEW(char, s, n + 1); SCRAMBLE(s, n); NEW(char, out, m); ExpandTabs(s, out, m); }
void bad_expand_tabs(void) { ANY(n, 0, BIG); ANY(m, 2, 200); NEW(char, s, n + 1); SCRAMBLE(s, n); NEW(char, out, m - 1); ExpandTabs(s, out, m); }

/* Shell patterns with ? and *. */
int glob_match(const char *pat, const char *str)
{
    if (*pat == '\0') return *str == '\0';
    if (*pat == '*') return glob_match(pat + 1, str) || (*str && glob_match(pat, str + 1));
    return *str && (*pat == '?' || *pat == *str) && glob_match(pat + 1, str + 1);
}
void ok_glob(void) { ANY(n, 0, 20); ANY(m, 0, 20); NEW(char, p, n + 1); SCRAMBLE(p, n); TEXT(s, m); glob_match(p, s); }
void bad_glob(void) { ANY(n, 0, 20); ANY(m, 1, 20); NEW(char, p, n + 1); SCRAMBLE(p, n); NEW(char, s, m); memset(s, 'x', m); glob_match(p, s); } /* fails on 1 1 120 */

/* A hardware address, as in 00:1b:44. */
void format_address(char *buf, const unsigned char *addr, int alen)
{
	int i, off = 0;

	buf[0] = 0;
	for (i = 0; i < alen; i++) {
		if (i)
			buf[off++] = ':';
		off += sprintf(buf + off, "%02x", addr[i]);
	}
}
void ok_format_address(void) { ANY(n, 1, 1000); NEW(uint8_t, a, n); SCRAMBLE(a, n); NEW(char, out, 3 * n); format_address(out, a, n); }
void bad_format_address(void) { ANY(n, 1, 1000); NEW(uint8_t, a, n); SCRAMBLE(a, n); NEW(char, out, 3 * n - 1); format_address(out, a, n); }

/* Ends each word in place, in a loop of its own. */
int end_words(char *line, int most)
{
    int words = 0;
    while (*line && words < most) {
        while (*line == ' ') *line++ = 0;
        words += *line != 0;
        while (*line && *line != ' ') line++;
    }
    return words;
}
void ok_end_words(void) { ANY(n, 0, BIG); NEW(char, s, n + 1); SCRAMBLE(s, n); end_words(s, 8); }
void bad_end_words(void) { ANY(n, 1, BIG); NEW(char, s, n); memset(s, ' ', n); end_words(s, 8); }
