// SPDX-License-Identifier: GPL-2.0-only
/*
 * The reply decoder, and the parser and encoder of requests. The input is a
 * protocol, a command, a status, and bytes. Those are taken as a reply's data,
 * and as lines that each have a field's number and then its value.
 */
#include <assert.h>
#include <errno.h>
#include <rfidtty/commands.h>
#include <stdlib.h>
#include <string.h>

#define HEAD 3

static size_t count_commands(unsigned int protocol)
{
	size_t count = 0;

	while (rfid_cmd_at(protocol, count))
		count++;
	return count;
}

static void show_all(const struct rfid_values *values)
{
	const struct rfid_field *field;
	char text[RFID_TEXT_SIZE];

	for (size_t i = 0; (field = rfid_values_get_field(values, i)); i++) {
		const char *name = rfid_field_get_name(field);
		size_t count = rfid_values_get_count(values, name);

		assert(count == 1 ||
		       rfid_field_get_flags(field) & RFID_FIELD_FLAG_REPEATS);
		assert(rfid_values_format(values, name, count - 1, text,
					  sizeof(text)) >= 0);
	}
}

/* Without @cmd, the code can be that of a message sent unasked. */
static void decode(unsigned int protocol, const struct rfid_cmd *cmd,
		   unsigned int code, uint8_t status, const uint8_t *data,
		   size_t len)
{
	struct rfid_frame_record *frame = calloc(1, sizeof(*frame) + len);
	struct rfid_values *reply;

	frame->protocol = protocol;
	frame->command = code;
	frame->status = status;
	frame->flags = status ? RFID_FRAME_HAS_STATUS : 0;
	frame->data_len = len;
	memcpy(frame->bytes, data, len);
	reply = rfid_values_decode(frame, cmd);
	assert(reply || errno == EPROTO || (!cmd && errno == ENOENT));
	if (reply)
		show_all(reply);
	rfid_values_free(reply);
	free(frame);
}

/* What is shown can be typed again, and then is shown the same. */
static void check_round_trip(unsigned int protocol,
			     const struct rfid_values *request,
			     const char *name)
{
	struct rfid_values *again = rfid_values_new(
		protocol, rfid_cmd_get_name(rfid_values_get_cmd(request)));
	char first[RFID_TEXT_SIZE], second[RFID_TEXT_SIZE];

	assert(rfid_values_format(request, name, 0, first, sizeof(first)) >= 0);
	assert(!rfid_values_parse(again, name, first));
	assert(rfid_values_format(again, name, 0, second, sizeof(second)) >= 0);
	assert(!strcmp(first, second));
	rfid_values_free(again);
}

static void parse(unsigned int protocol, const struct rfid_cmd *cmd,
		  char *lines)
{
	struct rfid_values *request =
		rfid_values_new(protocol, rfid_cmd_get_name(cmd));
	uint8_t wire[RFID_WIRE_MAX];
	char *line;

	while ((line = strsep(&lines, "\n")) && *line) {
		const struct rfid_field *field =
			rfid_cmd_get_field(cmd, RFID_SIDE_REQUEST, *line & 31);
		const char *name = field ? rfid_field_get_name(field) : line;

		if (rfid_values_parse(request, name, line + 1))
			assert(rfid_values_get_error(request));
		else
			check_round_trip(protocol, request, name);
	}
	show_all(request);
	if (rfid_values_encode_frame(request, RFID_ADDRESS_ANY, wire,
				     sizeof(wire)) < 0)
		assert(rfid_values_get_error(request));
	rfid_values_free(request);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	size_t count = size >= HEAD ? count_commands(data[0] & 15) : 0;
	const struct rfid_cmd *cmd;
	unsigned int protocol;
	char *lines;

	if (!count || size > HEAD + 2 * RFID_TEXT_SIZE)
		return 0;
	protocol = data[0] & 15;
	cmd = rfid_cmd_at(protocol, data[1] % count);
	decode(protocol, cmd, rfid_cmd_get_code(cmd), data[2], data + HEAD,
	       size - HEAD);
	decode(protocol, NULL,
	       (data[0] & 0xF0 ? 0x1000 : 0) | (data[0] & 0x30) << 4 | data[1],
	       data[2], data + HEAD, size - HEAD);

	lines = strndup((const char *)data + HEAD, size - HEAD);
	parse(protocol, cmd, lines);
	free(lines);
	return 0;
}
