// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <string.h>

#include "key_value.h"
#include "text.h"

static bool starts_comment(const char *text)
{
	return *text == '#' || *text == ';';
}

char *key_value_bare(char *text)
{
	char *end;

	text = text_trim(text);
	if (*text == '"' || *text == '\'') {
		const char *rest;

		end = strchr(text + 1, *text);
		if (!end)
			return NULL;
		*end = '\0';
		rest = text_trim(end + 1);
		return !*rest || starts_comment(rest) ? text + 1 : NULL;
	}
	/* "1 ; 2" may be meant as a list, so only # starts a comment here. */
	for (end = text; *end; end++)
		if (*end == '#' && (end == text || isblank((uint8_t)end[-1])))
			break;
	*end = '\0';
	return text_trim(text);
}

char *key_value_line(char *text)
{
	text = text_trim(text);
	return !*text || starts_comment(text) ? NULL : text;
}

char *key_value_split(char *line, char **value)
{
	char *key;

	*value = strpbrk(line, "=:");
	if (!*value)
		return NULL;
	*(*value)++ = '\0';
	key = text_trim(line);
	for (char *at = key; *at; at++)
		*at = *at == '-' || *at == ' ' ? '_' : tolower((uint8_t)*at);
	return key;
}
