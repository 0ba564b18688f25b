// SPDX-License-Identifier: GPL-2.0-only
/* How each reader reports a tag and answers a scan. */
#include "reader.h"

struct model {
	const char *protocol; /* and its -alt name, unless that is listed first */
	u16 asks_for_tags;
	const char *done; /* the data of its other replies */
};

static const struct model models[] = {
	{ "cl7206", 0x0210, "00" },
	{ "m200-alt", 0x0027, "" },
	{ "m200", 0x0001, "" },
	{ "cr802", 0x0212, "" },
	{ "rrhfoem04", 0x1002, "" },
	{ "a0c0", 0x91, "0102" },
	{ "r2000", 0x89, "10" },
	{ "uhfreader", 0x01, "" },
	{ "m100", 0x27, "00" },
	{ "r200", 0x27, "00" },
	{},
};

static const struct model *model_of(const struct rig *rig)
{
	for (const struct model *model = models; model->protocol; model++)
		if (!strncmp(rig->protocol, model->protocol,
			     strlen(model->protocol)))
			return model;
	fail("there is no model of %s", rig->protocol);
}

const char *tag_hex(const struct rig *rig, u32 number)
{
	struct rfid_id id = report_id(proto_of(rig), number);

	return id_hex(&id);
}

size_t build_report(const struct rig *rig, u32 number, u8 *out)
{
	return report_numbered(proto_of(rig), number, out);
}

void report(const struct rig *rig, u32 number)
{
	report_many(rig, number, 1);
}

void report_many(const struct rig *rig, u32 first, u32 count)
{
	u8 wire[4 * RFID_FRAME_MAX];
	size_t len = 0;

	for (u32 i = 0; i < count; i++) {
		len += build_report(rig, first + i, wire + len);
		if (i + 1 == count || len + RFID_FRAME_MAX > sizeof(wire)) {
			say(rig, wire, len);
			len = 0;
		}
	}
}

bool serve(const struct rig *rig, const struct heard *heard)
{
	const struct model *model = model_of(rig);
	bool asked = heard->command == model->asks_for_tags;

	/* A cl7206 confirms the start; with the others, tags are the answer. */
	if (heard->command == CR802_REQUEST && !strcmp(heard->data, "52"))
		reply(rig, heard->command, 0, "4400");
	else if (!asked || heard->command == CL7206_INVENTORY)
		reply(rig, heard->command, 0, model->done);
	return asked;
}

void serve_until_asked(struct rig *rig)
{
	AWAIT(serve(rig, hear(rig)));
}
