// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl cmd --list: the command tables, for people and for programs. */
#include "cmd_list.h"
#include "rfidctl/shared/calls.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

#define DESCRIPTION_SIZE 512

static const struct {
	unsigned int flag;
	const char *key;
	const char *text;
} traits[] = {
	{ RFID_TRAIT_DESTRUCTIVE, "destructive",
	  "Destructive: it needs --yes." },
	{ RFID_TRAIT_FORBIDDEN, "forbidden", "It is never sent." },
	{ RFID_TRAIT_NO_REPLY, "no_reply", "No reply is awaited." },
	{ RFID_TRAIT_UPDATES, "updates",
	  "Fields that you leave out keep the reader's values." },
};

static const char *const type_names[] = {
	[RFID_FIELD_NUMBER] = "number", [RFID_FIELD_CHOICE] = "choice",
	[RFID_FIELD_BYTES] = "bytes",	[RFID_FIELD_TEXT] = "text",
	[RFID_FIELD_IPV4] = "ipv4",	[RFID_FIELD_MAC] = "mac",
};

static void out_limits(struct out *out, const struct rfid_field *field)
{
	double min, max, step;
	const char *choice;
	unsigned int code;

	if (rfid_field_get_type(field) != RFID_FIELD_CHOICE) {
		rfid_field_get_range(field, &min, &max, &step);
		out_number(out, "min", min);
		out_number(out, "max", max);
		out_number(out, "step", step);
		return;
	}
	out_open_object(out, "choices");
	for (size_t i = 0; (choice = rfid_field_get_choice(field, i, &code));
	     i++)
		out_uint(out, choice, code);
	out_close(out);
}

static void out_fields(struct out *out, const char *key,
		       const struct rfid_cmd *cmd, enum rfid_side side)
{
	const struct rfid_field *field;
	char text[DESCRIPTION_SIZE];

	out_open_list(out, key);
	for (size_t i = 0; (field = rfid_cmd_get_field(cmd, side, i)); i++) {
		const char *name = rfid_field_get_name(field);
		unsigned int flags = rfid_field_get_flags(field);

		out_open_object(out, NULL);
		out_string(out, "field", name);
		out_string(out, "type", type_names[rfid_field_get_type(field)]);
		if (side == RFID_SIDE_REQUEST)
			out_bool(out, "required",
				 rfid_cmd_needs_field(cmd, name));
		out_bool(out, "repeats", flags & RFID_FIELD_FLAG_REPEATS);
		out_bool(out, "secret", flags & RFID_FIELD_FLAG_SECRET);
		if (rfid_field_get_unit(field))
			out_string(out, "unit", rfid_field_get_unit(field));
		out_limits(out, field);
		out_string(out, "description",
			   rfid_field_describe(field, text, sizeof(text)));
		out_close(out);
	}
	out_close(out);
}

static void print_json(unsigned int protocol, const struct rfid_cmd *cmd)
{
	struct out out = { .style = OUT_JSON };

	out_begin(&out);
	out_string(&out, "type", "command");
	out_string(&out, "protocol", protocol_name(protocol));
	out_string(&out, "name", rfid_cmd_get_name(cmd));
	out_uint(&out, "command", rfid_cmd_get_code(cmd));
	out_string(&out, "summary", rfid_cmd_get_summary(cmd));
	for (size_t i = 0; i < ARRAY_SIZE(traits); i++)
		out_bool(&out, traits[i].key,
			 rfid_cmd_get_traits(cmd) & traits[i].flag);
	if (rfid_cmd_get_timeout_ms(cmd))
		out_uint(&out, "timeout_ms", rfid_cmd_get_timeout_ms(cmd));
	out_fields(&out, "request", cmd, RFID_SIDE_REQUEST);
	out_fields(&out, "reply", cmd, RFID_SIDE_REPLY);
	out_end(&out);
}

static void print_fields(const char *title, const struct rfid_cmd *cmd,
			 enum rfid_side side)
{
	const struct rfid_field *field;
	char text[DESCRIPTION_SIZE];

	for (size_t i = 0; (field = rfid_cmd_get_field(cmd, side, i)); i++) {
		const char *name = rfid_field_get_name(field);
		bool needed =
			side == RFID_SIDE_REQUEST &&
			!(rfid_cmd_get_traits(cmd) & RFID_TRAIT_UPDATES) &&
			rfid_cmd_needs_field(cmd, name);

		if (!i)
			printf("\n%s:\n", title);
		printf("  %-18s %s%s%s\n", name,
		       rfid_field_describe(field, text, sizeof(text)),
		       rfid_field_get_flags(field) & RFID_FIELD_FLAG_REPEATS ?
			       "; repeats" :
			       "",
		       needed ? "; required" : "");
	}
}

void describe_command(unsigned int protocol, const struct rfid_cmd *cmd,
		      bool json)
{
	if (json) {
		print_json(protocol, cmd);
		return;
	}
	printf("%s (0x%04X): %s\n", rfid_cmd_get_name(cmd),
	       rfid_cmd_get_code(cmd), rfid_cmd_get_summary(cmd));
	for (size_t i = 0; i < ARRAY_SIZE(traits); i++)
		if (rfid_cmd_get_traits(cmd) & traits[i].flag)
			puts(traits[i].text);
	print_fields("Request", cmd, RFID_SIDE_REQUEST);
	print_fields("Reply", cmd, RFID_SIDE_REPLY);
	flush_output();
}

void list_commands(unsigned int protocol, bool json)
{
	const struct rfid_cmd *cmd;

	if (!rfid_cmd_at(protocol, 0))
		note("%s readers take no commands", protocol_name(protocol));
	for (size_t i = 0; (cmd = rfid_cmd_at(protocol, i)); i++) {
		if (json) {
			print_json(protocol, cmd);
			continue;
		}
		printf("%-22s 0x%04X  %s%s\n", rfid_cmd_get_name(cmd),
		       rfid_cmd_get_code(cmd), rfid_cmd_get_summary(cmd),
		       rfid_cmd_get_traits(cmd) & RFID_TRAIT_DESTRUCTIVE ?
			       " [destructive]" :
			       "");
	}
	flush_output();
}
