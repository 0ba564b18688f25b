// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <string.h>

#include "common/text.h"
#include "words.h"

#define NAME_SIZE 128

struct word {
	const char *text;
	enum words_rank rank;
};

/*
 * A header names ids if it is made of these. Longer words come first. One more
 * would change the column that is read in lists which people already have.
 */
static const struct word header_words[] = {
	{ "epc", WORDS_EPC },	     { "uid", WORDS_TAG },
	{ "rfid", WORDS_TAG },	     { "tag", WORDS_TAG },
	{ "card", WORDS_TAG },	     { "badge", WORDS_TAG },
	{ "fob", WORDS_TAG },	     { "token", WORDS_TAG },
	{ "chip", WORDS_TAG },	     { "transponder", WORDS_TAG },
	{ "id", WORDS_PLAIN_ID },    { "number", WORDS_NO_ID },
	{ "num", WORDS_NO_ID },	     { "no", WORDS_NO_ID },
	{ "nr", WORDS_NO_ID },	     { "code", WORDS_NO_ID },
	{ "hex", WORDS_NO_ID },	     { "decimal", WORDS_NO_ID },
	{ "dec", WORDS_NO_ID },	     { "serial", WORDS_NO_ID },
	{ "facility", WORDS_NO_ID }, { "96", WORDS_NO_ID },
	{ "allowed", WORDS_NO_ID },  { "s", WORDS_NO_ID },
	{ NULL, WORDS_NO_ID },
};

/* A label may have these too. */
static const struct word label_words[] = {
	{ "nuid", WORDS_TAG },	     { "csn", WORDS_TAG },
	{ "key", WORDS_TAG },	     { "inhex", WORDS_TAG },
	{ "nfc", WORDS_NO_ID },	     { "mifare", WORDS_NO_ID },
	{ "picc", WORDS_NO_ID },     { "value", WORDS_NO_ID },
	{ "read", WORDS_NO_ID },     { "found", WORDS_NO_ID },
	{ "detected", WORDS_NO_ID }, { "scanned", WORDS_NO_ID },
	{ "new", WORDS_NO_ID },	     { "user", WORDS_NO_ID },
	{ "your", WORDS_NO_ID },     { "the", WORDS_NO_ID },
	{ "with", WORDS_NO_ID },     { "of", WORDS_NO_ID },
	{ "is", WORDS_NO_ID },	     { NULL, WORDS_NO_ID },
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

static const struct word *first_word(const char *name, const struct word *words)
{
	for (; words && words->text; words++)
		if (*name == *words->text &&
		    !strncmp(name, words->text, strlen(words->text)))
			return words;
	return NULL;
}

static enum words_rank rank_with(const char *text, const struct word *more)
{
	enum words_rank rank = WORDS_NO_ID;
	char name[NAME_SIZE];

	for (const char *at = simplify(name, text); *at;) {
		const struct word *word = first_word(at, more) ?:
						  first_word(at, header_words);

		if (!word)
			return WORDS_NO_ID;
		if (word->rank > rank)
			rank = word->rank;
		at += strlen(word->text);
	}
	return rank;
}

bool words_match(const char *text, const char *patterns)
{
	char name[NAME_SIZE];
	size_t name_len = strlen(simplify(name, text));

	while (*patterns) {
		size_t len = strcspn(patterns, " ");

		if (*patterns == '*' ?
			    !!memmem(name, name_len, patterns + 1, len - 1) :
			    len == name_len && !memcmp(name, patterns, len))
			return true;
		patterns += len + !!patterns[len];
	}
	return false;
}

enum words_rank words_rank(const char *header)
{
	return rank_with(header, NULL);
}

bool words_equal(const char *one, const char *other)
{
	char name[NAME_SIZE], other_name[NAME_SIZE];

	return *simplify(name, one) &&
	       !strcmp(name, simplify(other_name, other));
}

bool words_name_facility(const char *header)
{
	return words_match(header, "facility facilitycode sitecode fc");
}

bool words_name_rule(const char *header)
{
	return words_match(
		header,
		"*valid *expir *until *activ *status "
		"*door *hours *blocked *banned *schedule "
		"*lost *stolen *missing *blacklist *blocklist *denied *deny *cancel "
		"*returned *archiv *revok *revoc *disabl *enabl *locked *lockout "
		"*terminat *suspen *delet *removed *reject *refused *barred *retired "
		"*withdrawn *frozen *forbid *prohibit *restrict *exclu "
		"*access *approv *authoriz *authoris *permit *permission *granted "
		"*allow *admit *whitelist "
		"from to start starts startdate end ends enddate ended "
		"state acctype decision ban block lock void left former");
}

bool words_mention_tag(const char *header)
{
	return words_match(header,
			   "*epc *uid *rfid *tag *card *badge *fob *token "
			   "*chip *transponder *key *nfc");
}

bool words_label_id(const char *label)
{
	return rank_with(label, label_words) != WORDS_NO_ID;
}

bool words_label_summary(const char *label)
{
	size_t len = strlen(label);

	return ((len && label[len - 1] == ':') ||
		words_match(label,
			    "*count *total *time *date *duration *export "
			    "*reader *device *firmware *version")) &&
	       !words_label_id(label);
}

bool words_mean_nothing(const char *cell)
{
	/* A failed formula may have lost an id. */
	if (*cell == '#')
		return false;
	return !cell[strspn(cell, "-?")] || !strcmp(cell, "\u2013") ||
	       !strcmp(cell, "\u2014") || !strcmp(cell, "\\N") ||
	       words_match(cell,
			   "none null nil na nocard nobadge tbd unassigned");
}

bool words_refuse(const char *text)
{
	static const char *const stems[] = {
		"lost",	     "stolen",	 "revoke",  "blocked",	"blocklist",
		"blacklist", "denied",	 "deny",    "disabled", "expired",
		"inactive",  "banned",	 "removed", "deleted",	"cancel",
		"suspended", "returned", "former",  "archive",	"unknown",
		"unauthori", "invalid",	 "reject",
	};

	for (const char *at = text; *at; at++) {
		if (at > text && isalpha((uint8_t)at[-1]))
			continue;
		for (size_t i = 0; i < sizeof(stems) / sizeof(*stems); i++)
			if ((*at | 0x20) == *stems[i] &&
			    !strncasecmp(at, stems[i], strlen(stems[i])))
				return true;
	}
	return words_match(text, "no off false old block");
}
