// SPDX-License-Identifier: LGPL-2.1-or-later
/* From named values to the bytes of a request. */
#include <errno.h>

#include "cmd.h"

_Static_assert(RFID_WIRE_MAX >= RFID_FRAME_MAX, "a frame must fit");

struct encoder {
	struct rfid_values *values;
	size_t item; /* of the list being written */
	size_t bits; /* written so far; may run past @data, which is checked last */
	uint8_t data[RFID_DATA_MAX];
};

static int encode_field(struct encoder *to, const struct rfid_field *field);

static void put_bits(struct encoder *to, uint64_t value, unsigned int bits)
{
	for (; bits--; to->bits++)
		if (to->bits / 8 < sizeof(to->data) && (value >> bits & 1))
			to->data[to->bits / 8] |= 0x80 >> to->bits % 8;
}

static void put_number(struct encoder *to, const struct rfid_field *field,
		       uint64_t wire)
{
	if (!field->little_endian) {
		put_bits(to, wire >> field->shift, field->size);
		return;
	}
	for (unsigned int done = 0; done < field->size; done += 8)
		put_bits(to, wire >> done, 8);
}

static const struct rfid_value *given(const struct encoder *to,
				      const struct rfid_field *field)
{
	return rfid_values_find(to->values, field->name,
				field->repeats ? to->item : 0);
}

static int missing(struct encoder *to, const struct rfid_field *field)
{
	char takes[RFID_ERROR_SIZE];

	return rfid_values_fail(
		to->values, EINVAL, "%s %s is missing: %s",
		to->item ? "a further" : "the field", field->name,
		rfid_field_describe(field, takes, sizeof(takes)));
}

static size_t length_of(const struct encoder *to,
			const struct rfid_field *field)
{
	const struct rfid_value *value;
	size_t len;

	if (field->measure == IN_ITEMS)
		return rfid_values_get_count(to->values, field->of);
	value = rfid_values_find(to->values, field->of, 0);
	len = (value ? value->len : 0) + field->offset;
	if (field->measure == IN_WORDS)
		return len / 2;
	return field->measure == IN_BITS ? 8 * len : len;
}

/* A count of bits that the user gave must end in the last byte given. */
static int check_bit_count(struct encoder *to, const struct rfid_field *field,
			   int64_t bits)
{
	int64_t have = length_of(to, field);

	if ((bits + 7) / 8 == have / 8 ||
	    (!have &&
	     rfid_layout_find(to->values->layout, field->of)->may_be_empty))
		return 0;
	return rfid_values_fail(to->values, EINVAL,
				"%s does not agree with the length of %s",
				field->name, field->of);
}

static int encode_number(struct encoder *to, const struct rfid_field *field)
{
	const struct rfid_value *value = given(to, field);
	int64_t wire = field->preset;

	if (value) {
		wire = value->wire;
		if (field->of && check_bit_count(to, field, wire))
			return -1;
	} else if (field->of) {
		wire = length_of(to, field);
		if (!rfid_field_allows(field, wire))
			return rfid_values_refuse(to->values, EINVAL, field);
	} else if (!field->has_default) {
		return missing(to, field);
	}
	put_number(to, field, wire);
	return 0;
}

static int encode_length(struct encoder *to, const struct rfid_field *field)
{
	size_t length = length_of(to, field);

	if (length >> field->size)
		return rfid_values_fail(to->values, EMSGSIZE, "%s is too long",
					field->of);
	put_number(to, field, length);
	return 0;
}

static int encode_bytes(struct encoder *to, const struct rfid_field *field)
{
	const struct rfid_value *value = given(to, field);
	size_t len = value ? value->len : 0;

	if (!value && !field->has_default)
		return missing(to, field);
	for (size_t i = 0; i < len; i++)
		put_bits(to, to->values->pool[value->wire + i], 8);
	for (; len < field->size; len++)
		put_bits(to, 0, 8);
	return 0;
}

static int encode_layout(struct encoder *to, const struct rfid_field *field)
{
	for (; field && field->kind != FIELD_END; field++)
		if (encode_field(to, field))
			return -1;
	return 0;
}

/* How many values the fields in @field have, and the most that one has. */
static size_t count_given(const struct encoder *to,
			  const struct rfid_field *field, size_t *most)
{
	const struct rfid_field alone[] = { *field, { .kind = FIELD_END } };
	size_t total = 0;

	for (size_t i = 0; i < to->values->count; i++) {
		const char *name = to->values->items[i].field->name;
		size_t count;

		if (!rfid_layout_find(alone, name))
			continue;
		total++;
		count = most ? rfid_values_get_count(to->values, name) : 0;
		if (most && count > *most)
			*most = count;
	}
	return total;
}

static int encode_sized(struct encoder *to, const struct rfid_field *field)
{
	size_t start = to->bits, end;

	to->bits += 16;
	if (encode_layout(to, field->fields))
		return -1;
	end = to->bits;
	to->bits = start;
	put_bits(to, (end - start) / 8 - 2, 16);
	to->bits = end;
	return 0;
}

static int encode_list(struct encoder *to, const struct rfid_field *field)
{
	size_t count = 0;

	count_given(to, field, &count);
	if (!count && field->min)
		return missing(to, field->fields);
	if (!rfid_field_allows(field, count) && field->note)
		return rfid_values_fail(to->values, EINVAL, "%s", field->note);
	if (!rfid_field_allows(field, count))
		return rfid_values_fail(to->values, EINVAL,
					"%s takes %d %s %d values",
					field->fields->name, (int)field->min,
					field->step > 1 ? "or" : "to",
					(int)field->max);
	for (to->item = 0; to->item < count; to->item++)
		if (encode_layout(to, field->fields))
			return -1;
	to->item = 0;
	return 0;
}

/* Takes the first form that has a place for everything given. */
static int encode_either(struct encoder *to, const struct rfid_field *field)
{
	size_t total = count_given(to, field, NULL);
	const struct rfid_field *form = field->fields;

	for (; form->kind != FIELD_END; form++)
		if (count_given(to, form, NULL) == total)
			return encode_field(to, form);
	return rfid_values_fail(to->values, EINVAL, "%s",
				field->note ?:
					      "these fields do not go together");
}

static int encode_field(struct encoder *to, const struct rfid_field *field)
{
	switch (field->kind) {
	case FIELD_NUMBER:
		return encode_number(to, field);
	case FIELD_BYTES:
		return encode_bytes(to, field);
	case FIELD_CONST:
	case FIELD_PAD:
		put_number(to, field, field->preset);
		return 0;
	case FIELD_LENGTH:
		return encode_length(to, field);
	case FIELD_OPTIONAL:
	case FIELD_OPTION:
		if (!count_given(to, field, NULL))
			return 0;
		if (field->kind == FIELD_OPTION)
			put_bits(to, field->preset, 8);
		return encode_layout(to, field->fields);
	case FIELD_SIZED:
		return encode_sized(to, field);
	case FIELD_LIST:
		return encode_list(to, field);
	case FIELD_EITHER:
		return encode_either(to, field);
	default:
		return encode_layout(to, field->fields);
	}
}

static int too_long(struct rfid_values *values)
{
	return rfid_values_fail(values, EMSGSIZE,
				"the request is too long for one frame");
}

int rfid_values_encode(struct rfid_values *values, void *data, size_t size)
{
	struct encoder to = { .values = values };
	int len;

	if (!values->is_request)
		return rfid_values_fail(values, EINVAL, "this is no request");
	values->error[0] = '\0';
	len = encode_layout(&to, values->layout) ?: (int)(to.bits / 8);
	if (len > RFID_DATA_MAX || (len > 0 && (size_t)len > size))
		len = too_long(values);
	if (len > 0)
		memcpy(data, to.data, len);
	explicit_bzero(to.data, sizeof(to.data));
	return len;
}

int rfid_values_encode_frame(struct rfid_values *values, int address,
			     void *wire, size_t size)
{
	const struct rfid_proto *proto = rfid_proto_by_id(values->protocol);
	uint8_t data[RFID_DATA_MAX], frame[RFID_FRAME_MAX];
	struct rfid_message message = {
		.data = data,
		.command = values->cmd->code,
		.addressed = address != RFID_ADDRESS_ANY,
		.address = address == RFID_ADDRESS_ANY ? 0 : address,
	};
	int len;

	if (message.addressed && (address < 0 || !proto->address_max ||
				  address > proto->address_max))
		return rfid_values_fail(values, EINVAL,
					"%s has no bus address %d", proto->name,
					address);
	len = rfid_values_encode(values, data, sizeof(data));
	if (len < 0)
		return -1;
	message.len = len;
	len = proto->encode(&message, RFID_FROM_HOST, frame);
	if (len < 0 || (size_t)len > size)
		len = too_long(values);
	else
		memcpy(wire, frame, len);
	explicit_bzero(data, sizeof(data));
	explicit_bzero(frame, sizeof(frame));
	return len;
}
