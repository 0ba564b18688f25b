// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "proto/proto.h"
#include "rfidctl/shared/failure.h"
#include "rfidctl/shared/subcommand.h"
#include "settings.h"

int set_gate(struct rfid_reader *reader, const struct config *config,
	     enum rfid_gate_mode mode)
{
	struct rfid_gate_config gate = {
		.mode = mode,
		.relay = config->values[CONFIG_GATE_RELAY].number,
		.pulse_ms = config->values[CONFIG_GATE_PULSE_MS].number,
	};

	if (rfid_reader_set_gate(reader, &gate))
		return fail_errno("cannot set up the gate");
	return EXIT_SUCCESS;
}

int write_settings(unsigned int device, const struct config *config,
		   const struct config *old)
{
	for (enum config_key key = CONFIG_ECHO; key < CONFIG_KEYS; key++) {
		const struct config_value *value = &config->values[key];

		if (old ? !strcmp(value->text, old->values[key].text) :
			  !value->line)
			continue;
		if (set_setting(device, config_key_name(key), value->text))
			return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}

void release_relay(struct rfid_reader *reader, const struct config *config)
{
	const struct config_value *values = config->values;
	const struct rfid_proto *proto =
		rfid_proto_by_id(values[CONFIG_PROTOCOL].number);
	struct rfid_command command = { 0 };
	struct rfid_order order = { 0 };
	unsigned int node = 0;

	if (!proto || !proto->relays || proto->relay_timed ||
	    !values[CONFIG_GATE_RELAY].number)
		return;
	proto->relay_open(values[CONFIG_GATE_RELAY].number, &order);
	command.protocol = proto->id;
	command.command = order.command;
	command.flags = (order.no_reply ? RFID_COMMAND_NO_REPLY : 0) |
			(config->address_count ? RFID_COMMAND_HAS_ADDRESS : 0);
	do {
		command.address = config->addresses[node];
		/* A reader that is switched off is still worth waiting for. */
		if (rfid_reader_request(reader, &command, order.data, order.len,
					order.timeout_ms, NULL))
			fail_request(reader, "the relay's release");
	} while (++node < config->address_count);
}
