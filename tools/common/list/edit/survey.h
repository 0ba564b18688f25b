/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a list for what an edit of one id must know, and must not change. */
#ifndef COMMON_LIST_EDIT_SURVEY_H
#define COMMON_LIST_EDIT_SURVEY_H

#include "dates.h"

/* A cell that has the id. */
struct survey_place {
	struct draft_row row;
	unsigned int column;
	bool shared; /* the row has another id too */
	bool inactive;
	bool has_comment;
	unsigned int name_column; /* as in struct survey, for this row */
};

/* Set @entry and perhaps @dates, and zero the rest. */
struct survey {
	const struct list_entry *entry;
	struct edit_dates dates;

	struct buffer places;
	unsigned int place_count;
	char holder[LIST_HOLDER_SIZE]; /* of the last place that has one */
	uint64_t others; /* a hash of all other entries and their rules */

	unsigned long first_line; /* with an entry, or 0 */
	unsigned int widest; /* of the rows with an entry */
	unsigned int
		filled_width; /* as an edit splits them, without empty ends */
	unsigned int name_column; /* from 1: where names are, without a header */
	unsigned long other_line; /* private */
};

/* For a list that has no delimiter yet. */
static inline char survey_new_delimiter(const struct list_options *options)
{
	return options->format == ID_FORMAT_FACILITY ? ';' : ',';
}

/* As list_read(). Free @survey->places.bytes either way. */
int survey_read(struct survey *survey, const struct buffer *content,
		const struct list_options *options, struct list *list,
		struct problem *problem);

#endif
