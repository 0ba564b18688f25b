// SPDX-License-Identifier: LGPL-2.1-or-later
/* The named values of one request or reply. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "cmd.h"

void rfid_values_init(struct rfid_values *values, unsigned int protocol,
		      const struct rfid_cmd *cmd,
		      const struct rfid_field *layout)
{
	values->protocol = protocol;
	values->cmd = cmd;
	values->layout = layout;
	values->is_request = false;
	values->status = -1;
	values->failure = 0;
	values->error[0] = '\0';
	values->count = 0;
	values->pool_used = 0;
}

struct rfid_values *rfid_values_new(unsigned int protocol, const char *name)
{
	const struct rfid_cmd *cmd = rfid_cmd_find(protocol, name);
	struct rfid_values *values = cmd ? malloc(sizeof(*values)) : NULL;

	if (!values)
		return NULL;
	rfid_values_init(values, protocol, cmd, cmd->request);
	values->is_request = true;
	return values;
}

void rfid_values_free(struct rfid_values *values)
{
	int error = errno;

	if (values)
		explicit_bzero(values->pool, sizeof(values->pool));
	free(values);
	errno = error;
}

const struct rfid_cmd *rfid_values_get_cmd(const struct rfid_values *values)
{
	return values->cmd;
}

const char *rfid_values_get_error(const struct rfid_values *values)
{
	return values->error[0] ? values->error : NULL;
}

int rfid_values_get_status(const struct rfid_values *values)
{
	return values->status;
}

bool rfid_values_is_destructive(const struct rfid_values *values)
{
	const struct rfid_cmd *cmd = values->cmd;

	return cmd->destructive || (cmd->harms && cmd->harms(values));
}

int rfid_values_fail(struct rfid_values *values, int error, const char *format,
		     ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(values->error, sizeof(values->error), format, args);
	va_end(args);
	errno = error;
	return -1;
}

/* The value is not quoted, as it may be a key. */
int rfid_values_refuse(struct rfid_values *values, int error,
		       const struct rfid_field *field)
{
	char takes[RFID_ERROR_SIZE];

	return rfid_values_fail(values, error, "%s takes %s", field->name,
				rfid_field_describe(field, takes,
						    sizeof(takes)));
}

const struct rfid_value *rfid_values_find(const struct rfid_values *values,
					  const char *name, size_t index)
{
	for (size_t i = 0; i < values->count; i++)
		if (rfid_names_equal(values->items[i].field->name, name) &&
		    index-- == 0)
			return &values->items[i];
	return NULL;
}

size_t rfid_values_get_count(const struct rfid_values *values, const char *name)
{
	size_t count = 0;

	for (size_t i = 0; i < values->count; i++)
		count += rfid_names_equal(values->items[i].field->name, name);
	return count;
}

const struct rfid_field *rfid_values_get_field(const struct rfid_values *values,
					       size_t index)
{
	for (size_t i = 0; i < values->count; i++) {
		const struct rfid_value *value = &values->items[i];

		if (rfid_values_find(values, value->field->name, 0) == value &&
		    index-- == 0)
			return value->field;
	}
	return NULL;
}

int rfid_values_add_wire(struct rfid_values *values,
			 const struct rfid_field *field, int64_t wire)
{
	if (values->count == VALUES_MAX)
		return rfid_values_fail(values, EMSGSIZE, "too many values");
	values->items[values->count++] = (struct rfid_value){ field, wire, 0 };
	return 0;
}

int rfid_values_add_bytes(struct rfid_values *values,
			  const struct rfid_field *field, const void *bytes,
			  size_t len)
{
	if (len > sizeof(values->pool) - values->pool_used)
		return rfid_values_fail(values, EMSGSIZE, "too many bytes");
	if (rfid_values_add_wire(values, field, values->pool_used))
		return -1;
	if (len)
		memcpy(values->pool + values->pool_used, bytes, len);
	values->items[values->count - 1].len = len;
	values->pool_used += len;
	return 0;
}

const struct rfid_field *rfid_values_settable(struct rfid_values *values,
					      const char *name)
{
	const struct rfid_field *field = rfid_layout_find(values->layout, name);

	values->error[0] = '\0';
	if (!field) {
		rfid_values_fail(values, ENOENT, "no such field");
		return NULL;
	}
	if (!field->repeats && rfid_values_find(values, name, 0)) {
		rfid_values_fail(values, EEXIST, "%s is given twice",
				 field->name);
		return NULL;
	}
	return field;
}

int rfid_values_set_number(struct rfid_values *values, const char *name,
			   double number)
{
	const struct rfid_field *field = rfid_values_settable(values, name);
	int64_t wire;

	if (!field)
		return -1;
	if (field->kind != FIELD_NUMBER)
		return rfid_values_refuse(values, EINVAL, field);
	if (!rfid_field_to_wire(field, number, &wire) ||
	    !rfid_field_allows(field, wire))
		return rfid_values_refuse(values, ERANGE, field);
	return rfid_values_add_wire(values, field, wire);
}

int rfid_values_set_bytes(struct rfid_values *values, const char *name,
			  const void *bytes, size_t len)
{
	const struct rfid_field *field = rfid_values_settable(values, name);

	if (!field)
		return -1;
	if (field->kind != FIELD_BYTES)
		return rfid_values_refuse(values, EINVAL, field);
	if (len > RFID_DATA_MAX || !rfid_field_allows(field, len))
		return rfid_values_refuse(values, ERANGE, field);
	return rfid_values_add_bytes(values, field, bytes, len);
}

static const struct rfid_value *find_kind(const struct rfid_values *values,
					  const char *name, size_t index,
					  enum field_kind kind)
{
	const struct rfid_value *value = rfid_values_find(values, name, index);

	if (value && value->field->kind == kind)
		return value;
	errno = value ? EINVAL : ENOENT;
	return NULL;
}

int rfid_values_get_number(const struct rfid_values *values, const char *name,
			   size_t index, double *number)
{
	const struct rfid_value *value =
		find_kind(values, name, index, FIELD_NUMBER);

	if (!value)
		return -1;
	*number = rfid_field_from_wire(value->field, value->wire);
	return 0;
}

const uint8_t *rfid_values_get_bytes(const struct rfid_values *values,
				     const char *name, size_t index,
				     size_t *len)
{
	const struct rfid_value *value =
		find_kind(values, name, index, FIELD_BYTES);

	if (!value)
		return NULL;
	*len = value->len;
	return values->pool + value->wire;
}

static bool given_before(const struct rfid_values *values, size_t count,
			 const char *name)
{
	const struct rfid_value *value = rfid_values_find(values, name, 0);

	return value && value < values->items + count;
}

/* Ranges are not checked: what the reader has, it may have again. */
int rfid_values_fill(struct rfid_values *to, const struct rfid_values *from)
{
	size_t given = to->count;

	for (size_t i = 0; i < from->count; i++) {
		const struct rfid_value *value = &from->items[i];
		const struct rfid_field *field =
			rfid_layout_find(to->layout, value->field->name);

		if (!field || field->kind != value->field->kind ||
		    given_before(to, given, field->name))
			continue;
		/* An old length does not describe new bytes. */
		if (field->of && given_before(to, given, field->of))
			continue;
		if (field->kind == FIELD_NUMBER ?
			    rfid_values_add_wire(to, field, value->wire) :
			    rfid_values_add_bytes(to, field,
						  from->pool + value->wire,
						  value->len))
			return -1;
	}
	return 0;
}
