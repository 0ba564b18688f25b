/* SPDX-License-Identifier: GPL-2.0-only */
/* What the words in headers, labels and names say. Case does not count. */
#ifndef COMMON_LIST_WORDS_H
#define COMMON_LIST_WORDS_H

#include <stdbool.h>

/* A plain "id" is often a row's or a person's number, so it comes last. */
enum words_rank {
	WORDS_NO_ID,
	WORDS_PLAIN_ID,
	WORDS_TAG,
	WORDS_EPC
};

/* How surely is @header, such as "Tag ID", that of the column of ids? */
enum words_rank words_rank(const char *header);

/* Are they the same but for spaces and punctuation? */
bool words_equal(const char *one, const char *other);

/* @patterns has spaces between its words. A * before one finds it anywhere. */
bool words_match(const char *text, const char *patterns);

bool words_name_facility(const char *header);
bool words_name_rule(const char *header); /* such as "Valid until" */
bool words_mention_tag(const char *header); /* such as "Spare fob" */

/* What a program prints before an id, such as "Card UID", and nothing else. */
bool words_label_id(const char *label);

/* What stands before a figure in a report's title, such as "Total reads". */
bool words_label_summary(const char *label);

/* What people write for no card, such as "none". */
bool words_mean_nothing(const char *cell);

/* Do they say that the ids are not to get in, as "lost" does? */
bool words_refuse(const char *text);

#endif
