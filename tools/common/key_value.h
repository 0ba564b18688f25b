/* SPDX-License-Identifier: GPL-2.0-only */
/* The KEY = VALUE lines of a configuration file. Each call works in place. */
#ifndef COMMON_KEY_VALUE_H
#define COMMON_KEY_VALUE_H

/* The line without the spaces around it; NULL if it is empty or a comment. */
char *key_value_line(char *text);

/* The key, in lower case with underscores; NULL if the line has no value. */
char *key_value_split(char *line, char **value);

/* Takes quotes and a comment off a value. NULL if the quotes are wrong. */
char *key_value_bare(char *text);

#endif
