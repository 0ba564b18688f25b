// SPDX-License-Identifier: GPL-2.0-only
#include <rfidtty.h>

#include "trial.h"

static void ignore(const struct rfid_record *record, void *context)
{
	(void)record;
	(void)context;
}

struct trial trial_run(const struct rfid_proto *proto, enum rfid_from from,
		       const u8 *bytes, size_t len)
{
	struct rfid_decoder *decoder = rfid_decoder_new(
		proto ? proto->id : RFID_PROTOCOL_AUTO,
		from == RFID_FROM_HOST ? RFID_DECODE_FROM_HOST : 0, ignore,
		NULL);
	struct trial trial = { .proto = proto };

	/* "auto" has no decoder for the host's side. */
	if (!decoder)
		return trial;
	rfid_decoder_feed(decoder, bytes, len, 0);
	rfid_decoder_flush(decoder);
	trial.proto = rfid_proto_by_id(rfid_decoder_get_protocol(decoder));
	trial.framed = len - rfid_decoder_get_counter(
				     decoder, RFID_COUNTER_SKIPPED_BYTES);
	trial.tags = rfid_decoder_get_counter(decoder, RFID_COUNTER_TAGS);
	rfid_decoder_free(decoder);
	return trial;
}

int trial_parse(const struct rfid_proto *proto, enum rfid_from from,
		const u8 *bytes, size_t len)
{
	u8 scratch[RFID_UNSTUFFED_MAX];
	struct rfid_parser parser = { .from = from, .scratch = scratch };

	if (!len || (proto->start && bytes[0] != proto->start))
		return RFID_PARSE_JUNK;
	return proto->parse(bytes, len, &parser);
}
