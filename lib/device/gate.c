// SPDX-License-Identifier: LGPL-2.1-or-later
/* The gate's settings, and packing a list for the driver. */
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "../base/private.h"

struct rfid_list_builder {
	uint8_t *ids;
	size_t ids_size;
	size_t ids_room;
	size_t id_count;
	size_t tail_bytes;
	size_t prefix_count;
	struct rfid_prefix prefixes[RFID_LIST_PREFIXES_MAX];
};

int rfid_reader_get_gate(struct rfid_reader *reader,
			 struct rfid_gate_config *config)
{
	return ioctl(rfid_reader_get_fd(reader), RFID_IOC_GET_GATE, config);
}

int rfid_reader_set_gate(struct rfid_reader *reader,
			 const struct rfid_gate_config *config)
{
	return ioctl(rfid_reader_get_fd(reader), RFID_IOC_SET_GATE, config);
}

struct rfid_list_builder *rfid_list_builder_new(size_t tail_bytes)
{
	struct rfid_list_builder *builder;

	if (tail_bytes > RFID_ID_MAX)
		return rfid_fail_null(EINVAL);
	builder = calloc(1, sizeof(*builder));
	if (builder)
		builder->tail_bytes = tail_bytes;
	return builder;
}

void rfid_list_builder_free(struct rfid_list_builder *builder)
{
	if (builder)
		free(builder->ids);
	free(builder);
}

int rfid_list_builder_add_id(struct rfid_list_builder *builder, const void *id,
			     size_t len)
{
	uint8_t *ids;

	if (!len || len > RFID_ID_MAX ||
	    (builder->tail_bytes && len != builder->tail_bytes))
		return rfid_fail(EINVAL);
	if (builder->id_count == RFID_LIST_IDS_MAX)
		return rfid_fail(E2BIG);
	ids = rfid_grow(builder->ids, &builder->ids_room,
			builder->ids_size + 1 + len, 1);
	if (!ids)
		return -1;

	ids[builder->ids_size] = len;
	memcpy(ids + builder->ids_size + 1, id, len);
	builder->ids = ids;
	builder->ids_size += 1 + len;
	builder->id_count++;
	return 0;
}

int rfid_list_builder_add_prefix(struct rfid_list_builder *builder,
				 const void *prefix, size_t bits)
{
	struct rfid_prefix *rule;

	if (!bits || bits > 8 * RFID_ID_MAX)
		return rfid_fail(EINVAL);
	if (builder->prefix_count == RFID_LIST_PREFIXES_MAX)
		return rfid_fail(E2BIG);

	rule = &builder->prefixes[builder->prefix_count++];
	rule->bits = bits;
	memcpy(rule->bytes, prefix, (bits + 7) / 8);
	if (bits % 8)
		rule->bytes[bits / 8] &= 0xff00 >> bits % 8;
	return 0;
}

int rfid_reader_load_list(struct rfid_reader *reader,
			  const struct rfid_list_builder *builder)
{
	struct rfid_list list = {
		.ids = (uintptr_t)builder->ids,
		.prefixes = (uintptr_t)builder->prefixes,
		.ids_size = builder->ids_size,
		.id_count = builder->id_count,
		.prefix_count = builder->prefix_count,
		.tail_bytes = builder->tail_bytes,
	};

	return ioctl(rfid_reader_get_fd(reader), RFID_IOC_LOAD_LIST, &list);
}
