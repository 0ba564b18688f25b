// SPDX-License-Identifier: LGPL-2.1-or-later
/* The frame around each typed call: its claim, its reply and its error. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "call.h"
#include "../device/reader.h"

int rfid_reader_set_address(struct rfid_reader *reader, int address)
{
	const struct rfid_proto *proto;
	struct rfid_info info;

	if (address != RFID_ADDRESS_ANY) {
		if (rfid_reader_get_info(reader, &info))
			return -1;
		proto = rfid_proto_by_id(info.protocol);
		if (address < 0 || address > UINT16_MAX ||
		    (proto &&
		     (!proto->address_max || address > proto->address_max)))
			return rfid_fail(EINVAL);
	}
	reader->calls.addressed = address != RFID_ADDRESS_ANY;
	reader->calls.address = reader->calls.addressed ? address : 0;
	return 0;
}

int rfid_reader_set_timeout_ms(struct rfid_reader *reader,
			       unsigned int timeout_ms)
{
	if (timeout_ms > RFID_TIMEOUT_MAX_MS)
		return rfid_fail(EINVAL);
	reader->calls.timeout_ms = timeout_ms;
	return 0;
}

const char *rfid_reader_get_error(const struct rfid_reader *reader)
{
	return reader->calls.error[0] ? reader->calls.error : NULL;
}

int rfid_reader_get_status(const struct rfid_reader *reader)
{
	return reader->calls.has_status ? reader->calls.status : -1;
}

void rfid_call_recover(struct rfid_call *call)
{
	call->reader->calls.error[0] = '\0';
	call->reader->calls.has_status = false;
}

int rfid_call_fail(struct rfid_call *call, int error, const char *format, ...)
{
	struct rfid_call_state *state = &call->reader->calls;
	va_list args;

	va_start(args, format);
	vsnprintf(state->error, sizeof(state->error), format, args);
	va_end(args);
	state->has_status = false;
	return rfid_fail(error);
}

int rfid_call_unsupported(struct rfid_call *call, const char *what)
{
	return rfid_call_fail(call, EOPNOTSUPP, "%s readers cannot %s",
			      call->proto->name, what);
}

int rfid_call_begin(struct rfid_call *call, struct rfid_reader *reader)
{
	static const struct rfid_calls none;
	const struct rfid_family *family;

	*call = (struct rfid_call){ .reader = reader, .ops = &none };
	rfid_call_recover(call);
	if (rfid_reader_get_info(reader, &call->info))
		return -1;
	call->proto = rfid_proto_by_id(call->info.protocol);
	if (!call->proto)
		return rfid_fail(ENOPROTOOPT);
	family = rfid_family_of(call->info.protocol);
	if (family)
		call->ops = family->calls;

	call->reply = malloc(sizeof(*call->reply));
	if (!call->reply)
		return -1;
	rfid_values_init(call->reply, call->info.protocol, NULL, NULL);
	return 0;
}

int rfid_call_claim(struct rfid_call *call)
{
	if (call->reader->claimed)
		return 0;
	if (rfid_reader_claim(call->reader))
		return -1;
	call->owns_claim = true;
	call->active_ns = rfid_now_ns();
	return 0;
}

int rfid_call_end(struct rfid_call *call, int result)
{
	int error = errno;

	if (call->owns_claim)
		rfid_reader_release(call->reader);
	rfid_reader_close(call->listener);
	rfid_values_free(call->reply);
	errno = error;
	return result;
}

uint32_t rfid_call_antennas(const struct rfid_call *call)
{
	char text[32];

	/* A container may have the node without its directory in sysfs. */
	if (rfid_device_get_setting(call->info.device, "antennas", text,
				    sizeof(text)))
		return 1;
	return strtoul(text, NULL, 0) ?: 1;
}

uint32_t rfid_call_air(const struct rfid_call *call)
{
	char text[64];

	if (rfid_device_get_setting(call->info.device, "air", text,
				    sizeof(text)))
		return 0;
	return (strstr(text, "iso14443a") ? 1U << RFID_AIR_ISO14443A : 0) |
	       (strstr(text, "iso15693") ? 1U << RFID_AIR_ISO15693 : 0);
}

double rfid_call_number(const struct rfid_call *call, const char *name,
			size_t index)
{
	double number = 0;

	rfid_values_get_number(call->reply, name, index, &number);
	return number;
}

bool rfid_call_has(const struct rfid_call *call, const char *name)
{
	return rfid_values_find(call->reply, name, 0);
}

int rfid_call_copy(struct rfid_call *call, const char *name, size_t skip,
		   void *to, size_t len)
{
	size_t have = 0;
	const uint8_t *bytes =
		rfid_values_get_bytes(call->reply, name, 0, &have);

	if (!bytes || have < skip + len)
		return rfid_call_fail(call, EPROTO,
				      "the reader gave %zu of %zu bytes", have,
				      skip + len);
	memcpy(to, bytes + skip, len);
	return 0;
}

int rfid_call_copy_id(struct rfid_call *call, const char *name,
		      struct rfid_id *id)
{
	const struct rfid_value *value = rfid_values_find(call->reply, name, 0);

	if (!value || !value->len || value->len > RFID_ID_MAX)
		return rfid_call_fail(call, EPROTO, "the reader gave no %s",
				      name);
	*id = (struct rfid_id){ .len = value->len };
	return rfid_call_copy(call, name, 0, id->bytes, id->len);
}
