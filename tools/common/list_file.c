// SPDX-License-Identifier: GPL-2.0-only
/* What surrounds the parsing of a list: its options, its file, its output. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "hex.h"
#include "list.h"
#include "list_entry.h"

bool list_options_set_format(struct list_options *options, const char *name)
{
	options->format_given = true;
	return id_format_by_name(name, &options->format) &&
	       options->format != ID_FORMAT_GS1;
}

int list_read_file(struct list *list, const char *path,
		   const struct list_options *options, struct problem *problem)
{
	FILE *in = fopen(path, "re");
	int result;

	if (!in)
		return problem_set(problem, 0, "%s", strerror(errno));
	result = list_read(list, in, options, problem);
	fclose(in);
	return result;
}

void list_print(FILE *out, const struct list *list)
{
	char text[LIST_PREFIX_TEXT_SIZE];
	const uint8_t *id = list->ids;
	uint32_t rules = 0, ids = 0;

	while (ids < list->id_count || rules < list->prefix_count) {
		if (rules < list->prefix_count &&
		    list->ids_before[rules] == ids) {
			list_prefix_to_text(text, &list->prefixes[rules++]);
		} else {
			hex_format(text, id + 1, *id);
			id += 1 + *id;
			ids++;
		}
		fputs(text, out);
		putc('\n', out);
	}
}

void list_free(struct list *list)
{
	free(list->ids);
	list->ids = NULL;
}
