// SPDX-License-Identifier: LGPL-2.1-or-later
/* From a reader's frame to named values. Any byte of it may be wrong. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "cmd.h"
#include "proto/ids.h"

#define PC_LENGTH_SHIFT 11
#define PRINTABLE_START 4

/* Lengths that wait for their field; lists nest no deeper. */
#define LENGTHS_MAX 2

struct decoder {
	struct rfid_values *values;
	const uint8_t *data;
	size_t bit; /* the next to read */
	size_t end; /* in bits, of the data or of a sized section */
	struct {
		const char *of;
		size_t length;
	} lengths[LENGTHS_MAX];
};

static const struct rfid_field extra = {
	.kind = FIELD_BYTES,
	.type = RFID_FIELD_BYTES,
	.name = "extra",
};

static bool decode_field(struct decoder *from, const struct rfid_field *field);

static size_t bytes_left(const struct decoder *from)
{
	return (from->end - from->bit) / 8;
}

static uint64_t take_bits(struct decoder *from, unsigned int bits)
{
	uint64_t value = 0;

	for (; bits--; from->bit++)
		value = value << 1 |
			(from->data[from->bit / 8] >> (7 - from->bit % 8) & 1);
	return value;
}

static bool take_number(struct decoder *from, const struct rfid_field *field,
			int64_t *wire)
{
	if (from->end - from->bit < field->size)
		return false;
	*wire = field->little_endian ? 0 : take_bits(from, field->size);
	for (int done = 0; field->little_endian && done < field->size;
	     done += 8)
		*wire |= take_bits(from, 8) << done;
	if (field->is_signed && *wire >> (field->size - 1))
		*wire -= INT64_C(1) << field->size;
	return true;
}

static bool keep_length(struct decoder *from, const struct rfid_field *field,
			int64_t length)
{
	if (field->measure == IN_PC || field->measure == IN_FAST_PC)
		length = 2 * (length >> PC_LENGTH_SHIFT);
	else if (field->measure == IN_WORDS)
		length *= 2;
	else if (field->measure == IN_BITS)
		length = (length + 7) / 8;

	if (field->measure == IN_FAST_PC) {
		if ((size_t)length > bytes_left(from) ||
		    !rfid_has_fast_tid(from->data + from->bit / 8 - 2))
			return false;
		length -= RFID_FAST_TID_EXTRA;
	}

	for (int i = 0; i < LENGTHS_MAX; i++) {
		if (from->lengths[i].of)
			continue;
		from->lengths[i].of = field->of;
		from->lengths[i].length = length - field->offset;
		return length >= field->offset;
	}
	return false;
}

static bool use_length(struct decoder *from, const char *name, size_t *length)
{
	for (int i = 0; name && i < LENGTHS_MAX; i++) {
		if (!from->lengths[i].of || strcmp(from->lengths[i].of, name))
			continue;
		from->lengths[i].of = NULL;
		*length = from->lengths[i].length;
		return true;
	}
	return false;
}

static bool decode_number(struct decoder *from, const struct rfid_field *field)
{
	struct rfid_values *values = from->values;
	const struct rfid_value *first;
	int64_t wire;

	if (!take_number(from, field, &wire))
		return false;
	if (field->kind == FIELD_CONST)
		return wire == field->preset;
	if (field->of && !keep_length(from, field, wire))
		return false;
	if (!field->name)
		return true;
	if (field->shift)
		wire <<= field->shift;
	if (!field->piece)
		return !rfid_values_add_wire(values, field, wire);

	first = rfid_values_find(values, field->name, 0);
	values->items[first - values->items].wire |= wire;
	return true;
}

/* What the fields of fixed size after @field leave for it. */
static size_t room_for(const struct decoder *from,
		       const struct rfid_field *field)
{
	size_t bits = 0;

	for (field++; field->kind != FIELD_END; field++)
		bits += field->kind == FIELD_BYTES ? 8 * field->size :
						     field->size;
	return bytes_left(from) > bits / 8 ? bytes_left(from) - bits / 8 : 0;
}

static bool starts_printable(const uint8_t *bytes, size_t len)
{
	for (size_t i = 0; i < PRINTABLE_START; i++)
		if (i == len || bytes[i] < ' ' || bytes[i] > '~')
			return false;
	return true;
}

static bool decode_bytes(struct decoder *from, const struct rfid_field *field)
{
	const uint8_t *bytes = from->data + from->bit / 8;
	size_t len = field->size ?: room_for(from, field);
	size_t taken;

	use_length(from, field->name, &len);
	if (field->may_be_empty && !bytes_left(from))
		len = 0;
	taken = field->size ?: len;
	if (len > taken || taken > bytes_left(from))
		return false;
	from->bit += 8 * taken;

	if (field->type == RFID_FIELD_TEXT)
		len = strnlen((const char *)bytes, len);
	if (field->printable && !starts_printable(bytes, len))
		return false;
	return !rfid_values_add_bytes(from->values, field, bytes, len);
}

/* An option that is unknown cannot be skipped, so it ends them all. */
static bool decode_options(struct decoder *from, const struct rfid_field *first)
{
	uint64_t seen = 0;

	while (bytes_left(from)) {
		const struct rfid_field *option = first;

		while (option->kind == FIELD_OPTION &&
		       option->preset != from->data[from->bit / 8])
			option++;
		if (option->kind != FIELD_OPTION ||
		    (seen >> (option - first) & 1))
			break;
		seen |= UINT64_C(1) << (option - first);
		from->bit += 8;
		if (!decode_field(from, option))
			return false;
	}
	return true;
}

static bool decode_layout(struct decoder *from, const struct rfid_field *field)
{
	for (; field && field->kind != FIELD_END; field++) {
		/* Options come last. */
		if (field->kind == FIELD_OPTION)
			return decode_options(from, field);
		if (!decode_field(from, field))
			return false;
	}
	return true;
}

static bool decode_sized(struct decoder *from, const struct rfid_field *field)
{
	size_t outer_end = from->end, len;

	if (bytes_left(from) < 2)
		return false;
	len = take_bits(from, 16);
	if (len > bytes_left(from))
		return false;
	from->end = from->bit + 8 * len;
	if (!decode_layout(from, field->fields))
		return false;
	from->bit = from->end;
	from->end = outer_end;
	return true;
}

static bool decode_list(struct decoder *from, const struct rfid_field *field)
{
	size_t count = 0;
	bool counted = use_length(from, field->of, &count);

	for (size_t i = 0; counted ? i < count : bytes_left(from) > 0; i++)
		if (!decode_layout(from, field->fields))
			return false;
	return true;
}

/* Leaves no trace if the section does not fit. */
static bool attempt(struct decoder *from, const struct rfid_field *field)
{
	size_t count = from->values->count, used = from->values->pool_used;
	struct decoder before = *from;

	if (field->kind == FIELD_OPTIONAL ? decode_layout(from, field->fields) :
					    decode_field(from, field))
		return true;
	*from = before;
	from->values->count = count;
	from->values->pool_used = used;
	return false;
}

static bool decode_field(struct decoder *from, const struct rfid_field *field)
{
	switch (field->kind) {
	case FIELD_NUMBER:
	case FIELD_CONST:
	case FIELD_PAD:
	case FIELD_LENGTH:
		return decode_number(from, field);
	case FIELD_BYTES:
		return decode_bytes(from, field);
	case FIELD_FINISH:
		return from->bit == from->end;
	case FIELD_OPTIONAL:
		if (bytes_left(from))
			attempt(from, field);
		return true;
	case FIELD_SIZED:
		return decode_sized(from, field);
	case FIELD_LIST:
		return decode_list(from, field);
	case FIELD_EITHER:
		for (field = field->fields; field->kind != FIELD_END; field++)
			if (attempt(from, field))
				return true;
		return false;
	default:
		return decode_layout(from, field->fields);
	}
}

/* A later failure tells more than an earlier one: the tag's, the reader's. */
static void note_status(struct rfid_values *values,
			const struct rfid_status *status, unsigned int code)
{
	int error = status ? status->error : EIO;

	if (!error && values->status >= 0)
		return;
	values->status = code;
	values->failure = error;
	if (error)
		snprintf(values->error, sizeof(values->error),
			 "%s (status 0x%02X)",
			 status ? status->text : "undocumented failure", code);
}

static void note_results(struct rfid_values *values,
			 const struct rfid_family *family)
{
	for (size_t i = 0; i < values->count; i++) {
		const struct rfid_field *field = values->items[i].field;
		unsigned int code = values->items[i].wire;

		if (field->statuses)
			note_status(values,
				    rfid_status_find(field->statuses, code),
				    code);
		else if (field->result)
			note_status(values,
				    rfid_cmd_status(family, values->cmd, code),
				    code);
	}
}

int rfid_values_decode_into(struct rfid_values *values,
			    const struct rfid_frame_record *frame,
			    const struct rfid_cmd *cmd)
{
	const struct rfid_family *family = rfid_family_of(frame->protocol);
	struct decoder from = { .values = values,
				.data = rfid_frame_data(frame),
				.end = 8 * frame->data_len };
	const struct rfid_field *layout = NULL;

	cmd = cmd ?: rfid_cmd_find_code(frame->protocol, frame->command);
	rfid_values_init(values, frame->protocol, cmd, NULL);
	if (!family || !cmd)
		return rfid_values_fail(values, ENOENT, "unknown command");

	if (frame->flags & RFID_FRAME_HAS_STATUS)
		note_status(values, rfid_cmd_status(family, cmd, frame->status),
			    frame->status);
	if (family->layout_of)
		layout = family->layout_of(cmd, frame);
	if (!layout)
		layout = values->failure ? family->failure : cmd->reply;

	if (frame->data_len > RFID_DATA_MAX || !decode_layout(&from, layout) ||
	    (bytes_left(&from) &&
	     rfid_values_add_bytes(values, &extra, from.data + from.bit / 8,
				   bytes_left(&from))))
		return rfid_values_fail(
			values, EPROTO,
			"a reply with %u bytes of data does not fit this command",
			frame->data_len);
	note_results(values, family);
	return 0;
}

struct rfid_values *rfid_values_decode(const struct rfid_frame_record *frame,
				       const struct rfid_cmd *cmd)
{
	struct rfid_values *values = malloc(sizeof(*values));

	if (values && rfid_values_decode_into(values, frame, cmd)) {
		rfid_values_free(values);
		return NULL;
	}
	return values;
}
