// SPDX-License-Identifier: GPL-2.0-only
#include "transcript.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>

void transcript_open(struct transcript *transcript, const char *name)
{
	char path[128];

	snprintf(path, sizeof(path), "selftests/data/commands/%s.txt", name);
	transcript->number = 0;
	transcript->file = fopen(path, "re");
	if (!transcript->file)
		err(1, "%s", path);
}

/* Ends the word at @next, drops its quotes, and gives what follows it. */
static char *cut_word(char *next)
{
	bool quoted = false;
	char *to = next;

	for (; *next && (quoted || !strchr(" \n", *next)); next++) {
		if (*next == '"')
			quoted = !quoted;
		else
			*to++ = *next;
	}
	next += *next != '\0';
	*to = '\0';
	return next;
}

static void split(struct transcript *transcript)
{
	unsigned int column = 0, count = 0;
	char *next = transcript->text;

	memset(transcript->words, 0, sizeof(transcript->words));
	while (*(next += strspn(next, " \t\n"))) {
		char *word = next;

		next = cut_word(word);
		if (!strcmp(word, "|") && column + 1 < TRANSCRIPT_COLUMNS) {
			column++;
			count = 0;
		} else if (count + 1 < TRANSCRIPT_WORDS) {
			transcript->words[column][count++] = word;
		} else {
			errx(1, "line %u has too many words",
			     transcript->number);
		}
	}
}

bool transcript_next(struct transcript *transcript)
{
	while (fgets(transcript->text, sizeof(transcript->text),
		     transcript->file)) {
		transcript->number++;
		if (strchr("#\n", transcript->text[0]))
			continue;
		split(transcript);
		return true;
	}
	fclose(transcript->file);
	return false;
}

struct rfid_values *transcript_request(unsigned int protocol, char **words)
{
	struct rfid_values *request = rfid_values_new(protocol, *words);

	if (!request)
		warn("%s", *words);
	while (request && *++words) {
		char *value = strdupa(*words);
		const char *name = strsep(&value, "=");

		if (rfid_values_parse(request, name, value ?: "")) {
			warnx("%s: %s", *words, rfid_values_get_error(request));
			rfid_values_free(request);
			return NULL;
		}
	}
	return request;
}

static void append(char *text, const char *first, const char *second)
{
	size_t len = strlen(text);

	snprintf(text + len, TRANSCRIPT_REPLY_SIZE - len, "%s%s", first,
		 second);
}

void transcript_add_reply(const struct rfid_values *reply, void *text)
{
	const struct rfid_field *field;
	char value[RFID_TEXT_SIZE];

	for (size_t i = 0; (field = rfid_values_get_field(reply, i)); i++) {
		const char *name = rfid_field_get_name(field);

		append(text, name, "=");
		for (size_t item = 0;
		     rfid_values_format(reply, name, item, value,
					sizeof(value)) >= 0;
		     item++)
			append(text, item ? "," : "", value);
		append(text, "\n", "");
	}
}

bool transcript_reply_has(const char *text, const char *word)
{
	size_t len = strlen(word);
	bool open = word[len - 1] == '*';
	char line[1024];

	snprintf(line, sizeof(line), "\n%.*s%s", (int)(len - open), word,
		 open ? "" : "\n");
	return strstr(text, line);
}
