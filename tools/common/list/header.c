// SPDX-License-Identifier: GPL-2.0-only
#include "header.h"
#include "ids/entry.h"
#include "words.h"

static enum words_rank rank_of(const char *cell, const char *wanted)
{
	if (wanted)
		return words_equal(cell, wanted) ? WORDS_TAG : WORDS_NO_ID;
	return words_rank(cell);
}

bool list_header_find(const struct list_row *row,
		      const struct list_options *options,
		      struct list_header *header)
{
	enum words_rank best = WORDS_NO_ID;

	for (unsigned int i = 0; i < row->count; i++) {
		enum words_rank rank = rank_of(row->cells[i], options->column);

		if (rank > best) {
			*header = (struct list_header){ i, -1, -1 };
			best = rank;
		} else if (rank == best && best != WORDS_NO_ID) {
			header->rival = i;
		}
	}
	if (best == WORDS_NO_ID)
		return false;

	if (options->format == ID_FORMAT_FACILITY)
		for (unsigned int i = 0; i < row->count; i++)
			if (i != header->column &&
			    words_name_facility(row->cells[i]))
				header->facility = i;
	return true;
}

bool list_row_shows_ids(const struct list_row *row,
			const struct list_options *options)
{
	for (unsigned int i = 0; i < row->count; i++) {
		const char *cell = row->cells[i];

		if (words_rank(cell) >= WORDS_TAG ||
		    rank_of(cell, options->column) >= WORDS_TAG ||
		    list_entry_is_likely(cell, options))
			return true;
	}
	return false;
}
