// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "row.h"

const char *list_row_cell(const struct list_row *row, unsigned int column)
{
	return column < row->count ? row->cells[column] : "";
}

void list_row_free(struct list_row *row)
{
	free(row->text);
}
