// SPDX-License-Identifier: GPL-2.0-only
/* Hands a list that was read from a file to the driver. */
#include <rfidtty/rules.h>

#include "common/list/rules/packed.h"
#include "load_list.h"
#include "subcommand.h"

static int add_entry(struct rfid_list_builder *builder,
		     const struct packed_entry *entry, bool with_grants)
{
	if (entry->prefix_bits ?
		    rfid_list_builder_add_prefix(builder, entry->bytes,
						 entry->prefix_bits) :
		    rfid_list_builder_add_id(builder, entry->bytes, entry->len))
		return -1;
	for (unsigned int i = 0; with_grants && i < *entry->grants; i++) {
		struct rfid_grant grant = packed_grant(entry, i);

		if (rfid_list_builder_add_grant(builder, &grant))
			return -1;
	}
	return 0;
}

static int fill_builder(struct rfid_list_builder *builder,
			const struct rfid_rules *rules)
{
	const uint32_t *words = (void *)(uintptr_t)rules->sets;
	struct packed_entry entry = { 0 };

	for (uint32_t at = 0; at < rules->set_words; at += 1 + words[at])
		if (rfid_list_builder_add_set(builder, &words[at + 1],
					      words[at]) < 0)
			return -1;
	while (packed_next(rules, &entry))
		if (add_entry(builder, &entry,
			      rules->flags & RFID_RULES_GRANTS))
			return -1;
	return 0;
}

int load_list(struct rfid_reader *reader, const struct list *list)
{
	struct rfid_rules rules = packed_from_list(list);
	struct rfid_list_builder *builder;
	int status = EXIT_SUCCESS;

	builder = list->rules ? rfid_list_builder_new_rules(list->tail_bytes,
							    rules.clock_from,
							    rules.clock_until) :
				rfid_list_builder_new(list->tail_bytes);
	if (!builder || fill_builder(builder, &rules) ||
	    rfid_reader_load_list(reader, builder))
		status = fail_errno("the list is unchanged");
	rfid_list_builder_free(builder);
	return status;
}
