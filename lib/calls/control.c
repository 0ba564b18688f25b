// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on the reader itself: identity, power and pins. */
#include <rfidtty/control.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "../commands/layout.h"
#include "call.h"

#define BEEP_MAX_MS 2550

static const struct rfid_field identity_fields[] = {
	TEXT("model", 0),
	TEXT("maker", 0),
	TEXT("hardware", 0),
	TEXT("firmware", 0),
	TEXT("rf_hardware", 0),
	TEXT("rf_firmware", 0),
	BYTES("serial", 0),
	U8("reader_type", HEX),
	U8("antenna_count"),
	U8("min_power", UNIT("dBm")),
	U8("max_power", UNIT("dBm")),
	{},
};

static const struct rfid_cmd identify =
	CMD(0, "identify", "What the reader is", .reply = identity_fields);

void rfid_identity_set(struct rfid_values *identity, const char *name,
		       const void *bytes, size_t len)
{
	const struct rfid_field *field =
		rfid_layout_find(identity_fields, name);

	if (field->type == RFID_FIELD_TEXT)
		len = strnlen(bytes, len);
	if (len)
		rfid_values_add_bytes(identity, field, bytes, len);
}

void rfid_identity_print(struct rfid_values *identity, const char *name,
			 const char *format, ...)
{
	char text[64];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	rfid_identity_set(identity, name, text, strlen(text));
}

void rfid_identity_copy(struct rfid_values *identity, const char *name,
			const struct rfid_call *call, const char *from)
{
	const struct rfid_field *field =
		rfid_layout_find(identity_fields, name);
	const struct rfid_value *value = rfid_values_find(call->reply, from, 0);
	char text[RFID_TEXT_SIZE];

	if (!value)
		return;
	if (field->kind == FIELD_NUMBER)
		rfid_values_add_wire(identity, field, value->wire);
	else if (field->type == value->field->type)
		rfid_identity_set(identity, name,
				  call->reply->pool + value->wire, value->len);
	else if (rfid_values_format(call->reply, from, 0, text, sizeof(text)) >
		 0)
		rfid_identity_set(identity, name, text, strlen(text));
}

void rfid_identity_version(struct rfid_values *identity,
			   const struct rfid_call *call)
{
	rfid_identity_print(identity, "firmware", "%d.%d",
			    (int)rfid_call_number(call, "major", 0),
			    (int)rfid_call_number(call, "minor", 0));
}

static int ask_identity(struct rfid_call *call, struct rfid_values *identity)
{
	if (!call->ops->identify)
		return rfid_call_unsupported(call, "say what they are");
	rfid_values_init(identity, call->info.protocol, &identify,
			 identity_fields);
	return call->ops->identify(call, identity);
}

struct rfid_values *rfid_reader_identify(struct rfid_reader *reader)
{
	struct rfid_values *identity = malloc(sizeof(*identity));
	struct rfid_call call;

	if (!identity)
		return NULL;
	if (!rfid_call_end(&call, rfid_call_begin(&call, reader) ?:
					  ask_identity(&call, identity)))
		return identity;
	rfid_values_free(identity);
	return NULL;
}

static int get_power(struct rfid_call *call, unsigned int antenna,
		     int *power_mbm)
{
	double dbm;

	if (!call->ops->get_power)
		return rfid_call_unsupported(call, "report their power");
	if (call->ops->get_power(call, antenna ?: 1, &dbm))
		return -1;
	*power_mbm = dbm * 100 + 0.5;
	return 0;
}

int rfid_reader_get_power(struct rfid_reader *reader, unsigned int antenna,
			  int *power_mbm)
{
	struct rfid_call call;

	return rfid_call_end(&call,
			     rfid_call_begin(&call, reader) ?:
				     get_power(&call, antenna, power_mbm));
}

int rfid_call_set_power(struct rfid_call *call, double dbm)
{
	return RUN(call, "set-power", ARG_NUMBER("power", dbm));
}

static int set_power(struct rfid_call *call, unsigned int antenna, double dbm)
{
	if (!call->ops->set_power)
		return rfid_call_unsupported(call, "change their power");
	if (!antenna)
		return call->ops->set_power(call, dbm);
	if (!call->ops->set_antenna_power)
		return rfid_call_unsupported(call,
					     "set the power of one antenna");
	return call->ops->set_antenna_power(call, antenna, dbm);
}

int rfid_reader_set_power(struct rfid_reader *reader, unsigned int antenna,
			  int power_mbm)
{
	struct rfid_call call;

	return rfid_call_end(&call, rfid_call_begin(&call, reader) ?:
					    set_power(&call, antenna,
						      power_mbm / 100.0));
}

static int set_outputs(struct rfid_call *call, uint32_t mask, uint32_t levels)
{
	if (!call->ops->set_outputs)
		return rfid_call_unsupported(call, "set outputs");
	if (mask >> call->ops->outputs)
		return rfid_call_fail(call, ERANGE,
				      "%s readers have outputs 1 to %u",
				      call->proto->name, call->ops->outputs);
	return mask ? call->ops->set_outputs(call, mask, levels & mask) : 0;
}

int rfid_reader_set_outputs(struct rfid_reader *reader, uint32_t mask,
			    uint32_t levels)
{
	struct rfid_call call;

	return rfid_call_end(&call, rfid_call_begin(&call, reader) ?:
					    set_outputs(&call, mask, levels));
}

static int get_inputs(struct rfid_call *call, uint32_t *levels)
{
	if (!call->ops->get_inputs)
		return rfid_call_unsupported(call, "read inputs");
	return call->ops->get_inputs(call, levels);
}

int rfid_reader_get_inputs(struct rfid_reader *reader, uint32_t *levels)
{
	struct rfid_call call;

	return rfid_call_end(&call, rfid_call_begin(&call, reader) ?:
					    get_inputs(&call, levels));
}

static int beep(struct rfid_call *call, unsigned int duration_ms)
{
	if (!call->ops->beep)
		return rfid_call_unsupported(call, "beep on request");
	if (duration_ms < 1 || duration_ms > BEEP_MAX_MS)
		return rfid_call_fail(call, ERANGE, "a beep takes 1 to %d ms",
				      BEEP_MAX_MS);
	return call->ops->beep(call, duration_ms);
}

int rfid_reader_beep(struct rfid_reader *reader, unsigned int duration_ms)
{
	struct rfid_call call;

	return rfid_call_end(&call, rfid_call_begin(&call, reader) ?:
					    beep(&call, duration_ms));
}
