// SPDX-License-Identifier: GPL-2.0-only
#include "common/stray/trial.h"
#include "counts.h"

/* Does the driver take a copy of this protocol's commands for a frame? */
static bool mistakes_its_own(const struct rfid_proto *proto)
{
	struct rfid_message probe = { 0 };
	u8 wire[RFID_FRAME_MAX];
	int len;

	if (!proto || !proto->probe)
		return false;
	probe.command = proto->probe->command;
	probe.data = proto->probe->data;
	probe.len = proto->probe->len;
	len = proto->encode(&probe, RFID_FROM_HOST, wire);
	return len > 0 &&
	       trial_parse(proto, RFID_FROM_READER, wire, len) == len;
}

/* One that holds only a status. */
static uint64_t shortest_reply(const struct rfid_proto *proto)
{
	struct rfid_message reply = { .command = proto->probe->command,
				      .data = (const u8 *)"",
				      .len = 1 };
	u8 wire[RFID_FRAME_MAX];
	int len = proto->encode(&reply, RFID_FROM_READER, wire);

	return len > 0 ? len : 0;
}

/* So much junk holds some frames by chance, and their count means nothing. */
static bool is_garbled(const struct evidence *evidence)
{
	return COUNT(SKIPPED_BYTES) > COUNT(SENT_BYTES) + HARMLESS_SKIP;
}

/*
 * The driver counts an echo that it does not drop as junk, as a frame of a bad
 * length or as a good frame, depending on the command.
 */
bool counts_show_echo(const struct evidence *evidence)
{
	const struct rfid_proto *proto =
		rfid_proto_by_id(evidence->info.protocol);
	uint64_t sent = COUNT(SENT_FRAMES), odd = COUNT(BAD_LENGTHS);
	uint64_t heard = COUNT(FRAMES) + odd;

	if (!proto || !proto->probe || !sent || COUNT(ECHOES) ||
	    COUNT(BYTES) < COUNT(SENT_BYTES) || is_garbled(evidence))
		return false;
	if (COUNT(SKIPPED_BYTES) == COUNT(SENT_BYTES) ||
	    (odd + COUNT(UNDECODABLE) == sent && heard >= 2 * sent))
		return true;
	if (!odd && !mistakes_its_own(proto))
		return false;
	/* A reader that tells when an inventory ends sends two frames itself. */
	if (!odd && proto->scan_ended &&
	    (COUNT(TAGS) ||
	     COUNT(BYTES) < COUNT(SENT_BYTES) + sent * shortest_reply(proto)))
		return false;
	return heard >= COUNT(TAGS) + 2 * sent &&
	       heard <= COUNT(TAGS) + 2 * sent + sent / 2;
}

bool counts_allow_only_echo(const struct evidence *evidence)
{
	return COUNT(BYTES) == COUNT(SENT_BYTES) &&
	       COUNT(FRAMES) == COUNT(SENT_FRAMES);
}

uint64_t counts_late_replies(const struct evidence *evidence)
{
	uint64_t answered = COUNT(SENT_FRAMES) - COUNT(UNANSWERED);
	uint64_t late = COUNT(LATE_REPLIES);

	/* The driver forgets a request in the end; its reply is then spare. */
	if (!late && !is_garbled(evidence) && COUNT(FRAMES) > answered &&
	    COUNT(FRAMES) <= COUNT(SENT_FRAMES))
		late = COUNT(FRAMES) - answered;
	if (late * RARE < COUNT(UNANSWERED) ||
	    COUNT(UNANSWERED) * RARE < COUNT(SENT_FRAMES))
		return 0;
	return late;
}
