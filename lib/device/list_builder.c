// SPDX-License-Identifier: LGPL-2.1-or-later
/* Packs a list for the driver, with or without rules. */
#include <rfidtty/rules.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "../base/private.h"

struct packed {
	uint8_t *bytes;
	size_t size;
	size_t room;
};

struct rfid_list_builder {
	struct rfid_rules rules; /* all but its pointers and sizes */
	struct packed ids;
	struct rfid_prefix prefixes[RFID_LIST_PREFIXES_MAX];

	struct packed prefix_grants; /* the driver wants them after all ids */
	struct packed sets;
	size_t set_count;
	size_t grant_count;

	/* Where the entry that was added last counts its grants. */
	struct packed *last;
	size_t last_count_at;
};

/* Returns @size more bytes at the end. */
static uint8_t *extend(struct packed *packed, size_t size)
{
	uint8_t *bytes =
		rfid_grow(packed->bytes, &packed->room, packed->size + size, 1);

	if (!bytes)
		return NULL;
	packed->bytes = bytes;
	packed->size += size;
	return bytes + packed->size - size;
}

static bool has_rules(const struct rfid_list_builder *builder)
{
	return builder->rules.flags & RFID_RULES_GRANTS;
}

struct rfid_list_builder *rfid_list_builder_new(size_t tail_bytes)
{
	struct rfid_list_builder *builder;

	if (tail_bytes > RFID_ID_MAX)
		return rfid_fail_null(EINVAL);
	builder = calloc(1, sizeof(*builder));
	if (builder)
		builder->rules.list.tail_bytes = tail_bytes;
	return builder;
}

struct rfid_list_builder *rfid_list_builder_new_rules(size_t tail_bytes,
						      uint32_t clock_from,
						      uint32_t clock_until)
{
	struct rfid_list_builder *builder = rfid_list_builder_new(tail_bytes);

	if (builder) {
		builder->rules.flags = RFID_RULES_GRANTS;
		builder->rules.clock_from = clock_from;
		builder->rules.clock_until = clock_until;
	}
	return builder;
}

void rfid_list_builder_free(struct rfid_list_builder *builder)
{
	if (builder) {
		free(builder->ids.bytes);
		free(builder->prefix_grants.bytes);
		free(builder->sets.bytes);
	}
	free(builder);
}

/* Returns room for @size bytes; with rules, a count of no grants follows them. */
static uint8_t *start_entry(struct rfid_list_builder *builder,
			    struct packed *packed, size_t size)
{
	uint8_t *entry = extend(packed, size + has_rules(builder));

	if (entry && has_rules(builder)) {
		entry[size] = 0;
		builder->last = packed;
		builder->last_count_at = packed->size - 1;
	}
	return entry;
}

int rfid_list_builder_add_id(struct rfid_list_builder *builder, const void *id,
			     size_t len)
{
	struct rfid_list *list = &builder->rules.list;
	uint8_t *entry;

	/* The grants of an id that was refused must not go to the one before. */
	builder->last = NULL;
	if (!len || len > RFID_ID_MAX ||
	    (list->tail_bytes && len != list->tail_bytes))
		return rfid_fail(EINVAL);
	if (list->id_count == RFID_LIST_IDS_MAX)
		return rfid_fail(E2BIG);
	entry = start_entry(builder, &builder->ids, 1 + len);
	if (!entry)
		return -1;

	entry[0] = len;
	memcpy(entry + 1, id, len);
	list->id_count++;
	return 0;
}

int rfid_list_builder_add_prefix(struct rfid_list_builder *builder,
				 const void *prefix, size_t bits)
{
	struct rfid_list *list = &builder->rules.list;
	struct rfid_prefix *rule;

	builder->last = NULL;
	if (!bits || bits > 8 * RFID_ID_MAX)
		return rfid_fail(EINVAL);
	if (list->prefix_count == RFID_LIST_PREFIXES_MAX)
		return rfid_fail(E2BIG);
	if (has_rules(builder) &&
	    !start_entry(builder, &builder->prefix_grants, 0))
		return -1;

	rule = &builder->prefixes[list->prefix_count++];
	rule->bits = bits;
	memcpy(rule->bytes, prefix, (bits + 7) / 8);
	if (bits % 8)
		rule->bytes[bits / 8] &= 0xff00 >> bits % 8;
	return 0;
}

int rfid_list_builder_add_set(struct rfid_list_builder *builder,
			      const uint32_t *numbers, size_t count)
{
	size_t used = builder->sets.size / sizeof(*numbers);
	uint32_t *set;

	if (!has_rules(builder))
		return rfid_fail(EINVAL);
	if (builder->set_count == RFID_LIST_SETS_MAX ||
	    count >= RFID_LIST_SET_WORDS_MAX - used)
		return rfid_fail(E2BIG);
	for (size_t i = 1; i < count; i++)
		if (numbers[i] <= numbers[i - 1])
			return rfid_fail(EINVAL);
	set = (void *)extend(&builder->sets, (1 + count) * sizeof(*set));
	if (!set)
		return -1;

	set[0] = count;
	if (count)
		memcpy(set + 1, numbers, count * sizeof(*set));
	return ++builder->set_count;
}

int rfid_list_builder_add_grant(struct rfid_list_builder *builder,
				const struct rfid_grant *grant)
{
	struct packed *last = builder->last;
	uint8_t *room;

	if (!last || grant->hours > builder->set_count ||
	    grant->doors > builder->set_count)
		return rfid_fail(EINVAL);
	if (last->bytes[builder->last_count_at] == RFID_ID_GRANTS_MAX ||
	    builder->grant_count == RFID_LIST_GRANTS_MAX)
		return rfid_fail(E2BIG);
	room = extend(last, sizeof(*grant));
	if (!room)
		return -1;

	memcpy(room, grant, sizeof(*grant));
	last->bytes[builder->last_count_at]++;
	builder->grant_count++;
	return 0;
}

int rfid_reader_load_list(struct rfid_reader *reader,
			  const struct rfid_list_builder *builder)
{
	const struct packed *ids = &builder->ids;
	const struct packed *more = &builder->prefix_grants;
	struct rfid_rules rules = builder->rules;
	int fd = rfid_reader_get_fd(reader), result;
	uint8_t *joined = NULL;

	rules.list.ids = (uintptr_t)ids->bytes;
	rules.list.ids_size = ids->size + more->size;
	rules.list.prefixes = (uintptr_t)builder->prefixes;
	if (!has_rules(builder))
		return ioctl(fd, RFID_IOC_LOAD_LIST, &rules.list);

	if (more->size) {
		joined = malloc(rules.list.ids_size);
		if (!joined)
			return -1;
		if (ids->size)
			memcpy(joined, ids->bytes, ids->size);
		memcpy(joined + ids->size, more->bytes, more->size);
		rules.list.ids = (uintptr_t)joined;
	}
	rules.sets = (uintptr_t)builder->sets.bytes;
	rules.set_words = builder->sets.size / sizeof(uint32_t);
	result = ioctl(fd, RFID_IOC_LOAD_RULES, &rules);
	free(joined);
	return result;
}
