// SPDX-License-Identifier: GPL-2.0-only
#include "traffic.h"

#define NS_PER_MS 1000000
/* A command that had waited less when a request failed is not that request. */
#define OVERDUE_NS (50 * NS_PER_MS)
/* A command that sets 0 can be answered with the status 0, but not all are. */
#define COPIES_BY_CHANCE 2
/* An 8-bit check lets a frame through in so much junk. */
#define JUNK_PER_CHANCE_FRAME 256

static void keep(struct sent_frame *sent, const struct traffic *traffic,
		 const struct rfid_frame_record *record)
{
	sent->len = rfid_proto_to_wire(traffic->proto, record->bytes,
				       record->len, sent->wire);
	sent->heard_before = traffic->heard_len;
	memcpy(sent->data, record->bytes + record->data_offset,
	       record->data_len);
	sent->message = (struct rfid_message){
		.data = sent->data,
		.len = record->data_len,
		.command = record->command,
	};
	sent->time_ns = record->header.time_ns;
	sent->answered = false;
}

static void add_sent(struct traffic *traffic,
		     const struct rfid_frame_record *record)
{
	if (traffic->first_count < TRAFFIC_COMMANDS &&
	    traffic->heard_len < TRAFFIC_HEARD / 2)
		keep(&traffic->first[traffic->first_count++], traffic, record);
	keep(&traffic->last[traffic->sent++ % TRAFFIC_COMMANDS], traffic,
	     record);
}

static void add_heard(struct traffic *traffic, const u8 *bytes, size_t len)
{
	if (!traffic->sent || len > TRAFFIC_HEARD - traffic->heard_len)
		return;
	memcpy(traffic->heard + traffic->heard_len, bytes, len);
	traffic->heard_len += len;
}

/* In doubt a reply is the latest command's, which makes it look quickest. */
static void time_reply(struct traffic *traffic, const struct rfid_frame *frame)
{
	for (size_t age = 1; age <= traffic->sent && age <= TRAFFIC_COMMANDS;
	     age++) {
		struct sent_frame *sent =
			&traffic->last[(traffic->sent - age) % TRAFFIC_COMMANDS];
		unsigned int ms = (frame->time_ns - sent->time_ns) / NS_PER_MS;

		if (frame->time_ns < sent->time_ns ||
		    traffic->proto->match(&sent->message, frame) ==
			    RFID_MATCH_NO)
			continue;
		if (sent->answered)
			return;
		sent->answered = true;
		if (ms > traffic->slowest_ms)
			traffic->slowest_ms = ms;
		if (frame->time_ns > traffic->given_up_ns &&
		    sent->time_ns + OVERDUE_NS < traffic->given_up_ns)
			traffic->overdue_ms = ms;
		return;
	}
}

void traffic_add(struct traffic *traffic, const struct rfid_record *header)
{
	const struct rfid_frame_record *record = (const void *)header;
	const struct rfid_proto *proto = traffic->proto;
	u8 wire[RFID_FRAME_MAX];
	struct rfid_frame frame;

	if (header->type == RFID_RECORD_JUNK) {
		stray_add(&traffic->stray, record->bytes, record->len);
		add_heard(traffic, record->bytes, record->len);
		return;
	}
	if (header->type == RFID_RECORD_LOST || !proto ||
	    record->protocol != proto->id)
		return;
	if (header->type == RFID_RECORD_SENT) {
		add_sent(traffic, record);
		return;
	}

	traffic->frames++;
	stray_end_run(&traffic->stray);
	add_heard(traffic, wire,
		  rfid_proto_to_wire(proto, record->bytes, record->len, wire));
	frame = rfid_frame_of(record);
	time_reply(traffic, &frame);
}

/* What the driver makes of a copy of a command. */
static enum rfid_match match_copy(const struct rfid_proto *proto,
				  const struct sent_frame *sent)
{
	u8 scratch[RFID_FRAME_MAX];
	struct rfid_frame frame;

	if (!rfid_proto_parse(proto, RFID_FROM_READER, sent->wire, sent->len,
			      scratch, &frame))
		return RFID_MATCH_NO;
	return proto->match(&sent->message, &frame);
}

static void weigh_echo(const struct traffic *traffic, struct evidence *evidence)
{
	const struct rfid_proto *proto = traffic->proto;
	const struct sent_frame *back = NULL;
	bool certain = false;
	size_t returned = 0;

	for (size_t i = 0; i < traffic->first_count; i++) {
		const struct sent_frame *sent = &traffic->first[i];
		enum rfid_match match;

		if (!memmem(traffic->heard + sent->heard_before,
			    traffic->heard_len - sent->heard_before, sent->wire,
			    sent->len))
			continue;
		match = match_copy(proto, sent);
		evidence->echo_mistaken |= match != RFID_MATCH_NO;
		evidence->echo_consented |= match == RFID_MATCH_OK;
		/* No reader answers the probe, or two commands, with a copy. */
		certain |= match == RFID_MATCH_NO ||
			   sent->message.command == proto->probe->command ||
			   (back &&
			    back->message.command != sent->message.command);
		back = sent;
		returned++;
	}

	if (!traffic->first_count)
		evidence->echo = ECHO_UNTESTED;
	else if (!returned || 2 * returned < traffic->first_count)
		evidence->echo = ECHO_ABSENT;
	else if (certain || returned > COPIES_BY_CHANCE)
		evidence->echo = ECHO_CERTAIN;
	else
		evidence->echo = returned == traffic->first_count ?
					 ECHO_POSSIBLE :
					 ECHO_ABSENT;
}

void traffic_weigh_replies(const struct traffic *traffic,
			   struct evidence *evidence)
{
	unsigned int limit_ms = evidence->timeout_ms ?:
						       evidence->info.timeout_ms;

	weigh_echo(traffic, evidence);
	evidence->late_ms = traffic->overdue_ms;
	if (traffic->given_up_ns && traffic->slowest_ms >= limit_ms)
		evidence->late_ms = traffic->slowest_ms;
}

void traffic_weigh(const struct traffic *traffic, struct evidence *evidence)
{
	const struct rfid_proto *proto = traffic->proto;

	traffic_weigh_replies(traffic, evidence);
	if (traffic->frames * JUNK_PER_CHANCE_FRAME > traffic->stray.len)
		evidence->stray = stray_find_damage(&traffic->stray, proto,
						    RFID_FROM_READER);
	else
		evidence->stray =
			stray_examine(&traffic->stray, proto, RFID_FROM_READER);
}
