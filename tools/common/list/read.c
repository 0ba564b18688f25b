// SPDX-License-Identifier: GPL-2.0-only
/* Hands the rows of a file to the table. */
#include <stdlib.h>

#include "csv.h"
#include "table.h"

int list_read(struct list *list, FILE *in, const struct list_options *options,
	      struct problem *problem)
{
	struct table table = {
		.list = list,
		.options = options,
		.problem = problem,
		.header = { .rival = -1, .facility = -1 },
	};
	struct text_reader reader = { .in = in };
	long long number;
	int result;

	*list = (struct list){ .tail_bytes = id_format_tail(options->format) };
	table.numbered =
		options->column &&
		text_to_number(options->column, 1, LIST_CELLS_MAX - 1, &number);
	if (table.numbered)
		table.header.column = number - 1;

	do {
		result = csv_read(&table.row, &reader,
				  *table.delimiter ? table.delimiter :
						     CSV_DELIMITERS,
				  problem);
	} while (result > 0 && !table_take_row(&table));
	result = result ? -1 : table_finish(&table);

	free(table.header_text);
	list_row_free(&table.row);
	text_reader_free(&reader);
	if (result)
		list_free(list);
	return result;
}
