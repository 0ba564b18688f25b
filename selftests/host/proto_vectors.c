// SPDX-License-Identifier: GPL-2.0-only
/* Frames from outside the project, in $RFID_VECTORS/PROTOCOL.jsonl. */
#include <kselftest_harness.h>
#include <limits.h>

#include "support/heard.h"

static struct heard heard;

/* The text after the first "key": in @json, without a quote; or NULL. */
static const char *value_of(const char *json, const char *key)
{
	char pattern[32];
	const char *at;

	snprintf(pattern, sizeof(pattern), "\"%s\": ", key);
	at = strstr(json, pattern);
	if (!at)
		return NULL;
	at += strlen(pattern);
	return at + (*at == '"');
}

static bool number_agrees(const char *json, const char *key, double got)
{
	const char *value = value_of(json, key);

	return !value || strtod(value, NULL) == got;
}

static bool hex_agrees(const char *value, const u8 *bytes, size_t len)
{
	return !value || (!strncmp(value, heard_hex(bytes, len), 2 * len) &&
			  value[2 * len] == '"');
}

static bool frame_agrees(const char *line)
{
	const struct rfid_frame *frame = &heard.frame;

	if (!strncmp(value_of(line, "frame"), "null", 4))
		return !heard.frames;
	return heard.frames == 1 && !heard.junk_bytes && !heard.undecodable &&
	       number_agrees(line, "address", frame->address) &&
	       number_agrees(line, "command", frame->command) &&
	       number_agrees(line, "status", frame->status) &&
	       hex_agrees(value_of(line, "data"),
			  frame->bytes + frame->data_offset, frame->data_len);
}

static bool tags_agree(const char *line)
{
	size_t count = 0;

	for (const char *id; (id = value_of(line, "id")); line = id, count++)
		if (count >= heard.tags ||
		    !hex_agrees(id, heard.ids[count].bytes,
				heard.ids[count].len))
			return false;
	/* What is left of the line are the last tag's other fields. */
	return count == heard.tags &&
	       number_agrees(line, "antenna", heard.tag.antenna) &&
	       number_agrees(line, "rssi_dbm", heard.tag.rssi_mbm / 100.0);
}

static bool encodes_alike(const u8 *wire, size_t len)
{
	const struct rfid_frame *frame = &heard.frame;
	const struct rfid_message message = {
		.data = frame->bytes + frame->data_offset,
		.len = frame->data_len,
		.command = frame->command,
		.address = frame->address,
		.addressed = frame->flags & RFID_FRAME_HAS_ADDRESS,
	};
	u8 again[RFID_FRAME_MAX];

	return heard.framer.proto->encode(&message, RFID_FROM_HOST, again) ==
		       (int)len &&
	       !memcmp(wire, again, len);
}

static void hear(const char *protocol, enum rfid_from from, const u8 *wire,
		 size_t len)
{
	heard_start(&heard, protocol, from);
	heard_feed(&heard, wire, len);
	rfid_framer_expire(&heard.framer);
}

/* Returns what is wrong, or NULL. */
static const char *fault_in(const struct rfid_proto *proto, const char *line)
{
	enum rfid_from from = *value_of(line, "from") == 'h' ? RFID_FROM_HOST :
							       RFID_FROM_READER;
	u8 wire[RFID_FRAME_MAX];
	size_t len = heard_unhex(value_of(line, "wire"), wire);

	hear(proto->name, from, wire, len);
	if (!frame_agrees(line))
		return "frame";
	if (!tags_agree(line))
		return "tags";
	if (from == RFID_FROM_HOST)
		return !heard.frames || encodes_alike(wire, len) ? NULL :
								   "encoding";

	hear("auto", from, wire, len);
	if (heard.framer.proto && heard.framer.proto != proto)
		return "choice of auto";
	return tags_agree(line) ? NULL : "tags under auto";
}

TEST(every_vector_gives_its_frame_and_tags)
{
	const char *directory = getenv("RFID_VECTORS");
	char path[PATH_MAX], line[8192];
	unsigned int count = 0;

	if (!directory || !*directory)
		SKIP(return, "RFID_VECTORS is not set");

	for_each_proto(proto) {
		FILE *file;

		snprintf(path, sizeof(path), "%s/%s.jsonl", directory,
			 proto->name);
		file = fopen(path, "r");
		if (!file)
			continue;
		for (; fgets(line, sizeof(line), file); count++) {
			const char *fault = fault_in(proto, line);

			EXPECT_EQ(NULL, fault)
			TH_LOG("%s: wrong %s: %s", proto->name, fault, line);
		}
		fclose(file);
	}
	TH_LOG("%u vectors", count);
	EXPECT_GT(count, 0U);
}

TEST_HARNESS_MAIN
