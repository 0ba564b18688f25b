// SPDX-License-Identifier: GPL-2.0-only
/* Frames from outside the project, in $RFID_VECTORS, through the kernel. */
#include "support/test.h"

FIXTURE(vectors)
{
	FILE *file;
	struct rig *rig;
	char line[8192];
};

FIXTURE_VARIANT(vectors)
{
	const char *protocol;
};

#define VECTORS(name)                      \
	FIXTURE_VARIANT_ADD(vectors, name) \
	{                                  \
#name                      \
	}

VECTORS(cl7206);
VECTORS(m200);
VECTORS(cr802);
VECTORS(rrhfoem04);
VECTORS(a0c0);
VECTORS(r2000);
VECTORS(uhfreader18);
VECTORS(uhfreader288);
VECTORS(m100);
VECTORS(r200);
VECTORS(em4100);

FIXTURE_SETUP(vectors)
{
	const char *directory = getenv("RFID_VECTORS");

	if (!directory)
		SKIP(return, "RFID_VECTORS is not set");
	self->file =
		fopen(text("%s/%s.jsonl", directory, variant->protocol), "r");
	ASSERT_NE(NULL, self->file);
	self->rig = rig_start_on(LINE_UART, variant->protocol);
}

FIXTURE_TEARDOWN(vectors)
{
	rig_free(self->rig);
}

/* The value of @key in the object that @json is in or starts, or NULL. */
static const char *member(const char *json, const char *key)
{
	const char *found = strstr(json, text("\"%s\": ", key));

	if (!found || found > strchr(json, '}'))
		return NULL;
	return found + strlen(key) + 4;
}

static const char *string_member(const char *json, const char *key)
{
	const char *value = member(json, key);

	return value ? text("%.*s", (int)strcspn(value + 1, "\""), value + 1) :
		       NULL;
}

static void compare(const char *json, const char *key, bool has, double value)
{
	const char *wanted = member(json, key);

	if (wanted && (!has || strtod(wanted, NULL) != value))
		fail("%s is %g in: %s", key, value, json);
}

static void check_frame(const char *json, const struct rfid_frame_record *frame)
{
	const char *data = string_member(json, "data");

	compare(json, "address", frame->flags & RFID_FRAME_HAS_ADDRESS,
		frame->address);
	compare(json, "command", true, frame->command);
	compare(json, "status", frame->flags & RFID_FRAME_HAS_STATUS,
		frame->status);
	if (data && strcmp(data, data_hex(frame)))
		fail("data is %s in: %s", data_hex(frame), json);
}

/* Gives how many tags the line has. */
static unsigned int check_tags(const char *line, struct genl *genl)
{
	const char *json = strstr(line, "\"tags\": [");
	const char *end = strchr(json, ']');
	unsigned int count = 0;

	while ((json = strchr(json + 1, '{')) && json < end) {
		bool has;

		genl_expect(genl, RFID_CMD_READ);
		if (strcmp(string_member(json, "id"),
			   genl_hex(genl, RFID_A_ID)))
			fail("the id is %s in: %s", genl_hex(genl, RFID_A_ID),
			     line);
		has = genl_has(genl, RFID_A_ANTENNA);
		compare(json, "antenna", has,
			has ? genl_number(genl, RFID_A_ANTENNA) : 0);
		has = genl_has(genl, RFID_A_RSSI_MBM);
		compare(json, "rssi_dbm", has,
			has ? (s32)genl_number(genl, RFID_A_RSSI_MBM) / 100.0 :
			      0);
		count++;
	}
	return count;
}

static void check_refused(struct rig *rig, const char *wire)
{
	u64 skipped = counter(rig, "skipped_bytes") + strlen(wire) / 2;

	say_hex(rig, wire);
	set(rig, "frame_timeout_ms", "1");
	AWAIT(counter(rig, "skipped_bytes") == skipped);
	set(rig, "frame_timeout_ms", "60000");
}

TEST_F(vectors, reader_frames_down_the_uart)
{
	struct node *node = node_open(self->rig, FRAMES);
	unsigned int frames = 0, refused = 0, tags = 0;
	struct genl *genl = genl_open();

	ASSERT_EQ(0, genl_join(genl, genl->reads_group));
	while (fgets(self->line, sizeof(self->line), self->file)) {
		const char *frame = member(self->line, "frame");

		if (strcmp("reader", string_member(self->line, "from")))
			continue;
		if (*frame != '{') {
			check_refused(self->rig, strdupa(string_member(
							 self->line, "wire")));
			refused++;
			continue;
		}
		say_hex(self->rig, string_member(self->line, "wire"));
		check_frame(frame, next_frame(node));
		tags += check_tags(self->line, genl);
		ASSERT_EQ(++frames, counter(self->rig, "frames"));
		ASSERT_EQ(tags, counter(self->rig, "tags"))
		{
			TH_LOG("%s", self->line);
		}
	}
	note("%u frames, %u tags, %u refused", frames, tags, refused);
	EXPECT_LT(0, frames);
}

TEST_F(vectors, host_frames_come_out_of_write)
{
	struct node *node = node_open(self->rig, 0);
	const struct rfid_proto *proto = proto_of(self->rig);
	unsigned int frames = 0;

	while (fgets(self->line, sizeof(self->line), self->file)) {
		u8 wire[RFID_FRAME_MAX], scratch[RFID_FRAME_MAX];
		struct rfid_frame frame;
		struct call call;
		size_t len;

		if (strcmp("host", string_member(self->line, "from")) ||
		    *member(self->line, "frame") != '{')
			continue;
		len = from_hex(string_member(self->line, "wire"), wire);
		ASSERT_TRUE(rfid_proto_parse(proto, RFID_FROM_HOST, wire, len,
					     scratch, &frame));
		call_prepare(&call, node->fd, frame.command,
			     to_hex(frame.bytes + frame.data_offset,
				    frame.data_len));
		call.request.command.flags = RFID_COMMAND_NO_REPLY;
		if (frame.flags & RFID_FRAME_HAS_ADDRESS) {
			call.request.command.flags |= RFID_COMMAND_HAS_ADDRESS;
			call.request.command.address = frame.address;
		}
		ASSERT_EQ(0, call_run(&call))
		{
			TH_LOG("%s", self->line);
		}

		/* Some hosts leave out stuffing that the driver always sends. */
		len = rfid_proto_to_wire(proto, frame.bytes, frame.len, wire);
		ASSERT_STREQ(to_hex(wire, len), hear_hex(self->rig, len));
		frames++;
	}
	note("%u frames", frames);
	EXPECT_EQ(!!proto->match, frames > 0);
}

TEST_HARNESS_MAIN
