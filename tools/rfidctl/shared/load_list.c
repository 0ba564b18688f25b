// SPDX-License-Identifier: GPL-2.0-only
/* Hands a list that was read from a file to the driver. */
#include "load_list.h"
#include "subcommand.h"

static int fill_builder(struct rfid_list_builder *builder,
			const struct list *list)
{
	for (uint32_t at = 0; at < list->ids_size; at += 1 + list->ids[at])
		if (rfid_list_builder_add_id(builder, list->ids + at + 1,
					     list->ids[at]))
			return -1;
	for (uint32_t i = 0; i < list->prefix_count; i++)
		if (rfid_list_builder_add_prefix(builder,
						 list->prefixes[i].bytes,
						 list->prefixes[i].bits))
			return -1;
	return 0;
}

int load_list(struct rfid_reader *reader, const struct list *list)
{
	struct rfid_list_builder *builder;
	int status = EXIT_SUCCESS;

	builder = rfid_list_builder_new(list->tail_bytes);
	if (!builder || fill_builder(builder, list) ||
	    rfid_reader_load_list(reader, builder))
		status = fail_errno("the list is unchanged");
	rfid_list_builder_free(builder);
	return status;
}
