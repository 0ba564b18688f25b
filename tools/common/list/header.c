// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <string.h>

#include "common/text.h"
#include "header.h"

#define NAME_SIZE 128

/* A plain "id" is often a row's or a person's number, so it comes last. */
enum rank {
	FILLER,
	PLAIN_ID,
	TAG,
	EPC
};

/* A header names ids if it is made of these. Longer words come first. */
static const struct {
	const char *text;
	enum rank rank;
} words[] = {
	{ "epc", EPC },		{ "uid", TAG },	       { "rfid", TAG },
	{ "tag", TAG },		{ "card", TAG },       { "badge", TAG },
	{ "fob", TAG },		{ "token", TAG },      { "chip", TAG },
	{ "transponder", TAG }, { "id", PLAIN_ID },    { "number", FILLER },
	{ "num", FILLER },	{ "no", FILLER },      { "nr", FILLER },
	{ "code", FILLER },	{ "hex", FILLER },     { "decimal", FILLER },
	{ "dec", FILLER },	{ "serial", FILLER },  { "facility", FILLER },
	{ "96", FILLER },	{ "allowed", FILLER }, { "s", FILLER },
};

/* Leaves out letter case, spaces and punctuation: Tag-ID becomes tagid. */
static const char *simplify(char name[NAME_SIZE], const char *cell)
{
	size_t len = 0;

	while (*cell && len < NAME_SIZE - 1) {
		size_t space = text_space(cell);

		if (!space && !ispunct((uint8_t)*cell))
			name[len++] = tolower((uint8_t)*cell);
		cell += space ? space : 1;
	}
	name[len] = '\0';
	return name;
}

static enum rank rank_of(const char *name)
{
	const size_t count = sizeof(words) / sizeof(*words);
	enum rank rank = FILLER;

	while (*name) {
		size_t i = 0;

		while (i < count &&
		       strncmp(name, words[i].text, strlen(words[i].text)))
			i++;
		if (i == count)
			return FILLER;
		if (words[i].rank > rank)
			rank = words[i].rank;
		name += strlen(words[i].text);
	}
	return rank;
}

static bool names_facility(const char *cell)
{
	char name[NAME_SIZE];

	simplify(name, cell);
	return !strcmp(name, "facility") || !strcmp(name, "facilitycode") ||
	       !strcmp(name, "sitecode") || !strcmp(name, "fc");
}

bool list_header_find(const struct list_row *row, const char *wanted,
		      enum id_format format, struct list_header *header)
{
	char name[NAME_SIZE], wanted_name[NAME_SIZE];
	enum rank best = FILLER;

	if (wanted)
		simplify(wanted_name, wanted);
	for (unsigned int i = 0; i < row->count; i++) {
		enum rank rank;

		simplify(name, row->cells[i]);
		if (wanted)
			rank = *name && !strcmp(name, wanted_name) ? TAG :
								     FILLER;
		else
			rank = rank_of(name);
		if (rank > best) {
			*header = (struct list_header){ i, -1, -1 };
			best = rank;
		} else if (rank == best && best != FILLER) {
			header->rival = i;
		}
	}
	if (best == FILLER)
		return false;

	if (format == ID_FORMAT_FACILITY)
		for (unsigned int i = 0; i < row->count; i++)
			if (i != header->column &&
			    names_facility(row->cells[i]))
				header->facility = i;
	return true;
}
