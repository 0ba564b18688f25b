// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on a reader of the CR802 family. */
#include "families.h"

#define ATQA_SIZE_MASK 0xC0
#define ATQA_DOUBLE_SIZE 0x40
#define ATQA_TRIPLE_SIZE 0x80
#define CARDS_MAX 16
#define BEEP_STEP_MS 10

static int identify(struct rfid_call *call, struct rfid_values *identity)
{
	if (ASK(call, "get-version"))
		return -1;
	rfid_identity_copy(identity, "model", call, "version");
	return 0;
}

static int beep(struct rfid_call *call, unsigned int duration_ms)
{
	unsigned int steps = (duration_ms + BEEP_STEP_MS - 1) / BEEP_STEP_MS;

	return RUN(call, "beep", ARG_NUMBER("time", steps * BEEP_STEP_MS));
}

/* Readers that speak only type A lack the command, and need none. */
static void speak_type_a(struct rfid_call *call)
{
	rfid_call_tidy(call, "set-card-type",
		       (struct rfid_arg)ARG_TEXT("card_type", "iso14443a"));
}

static int field_on(struct rfid_call *call)
{
	return RUN(call, "antenna", ARG_TEXT("enable", "on"));
}

/* The driver's scan counts on type A unless its setting "air" says more. */
static int speak_iso15693(struct rfid_call *call, bool on)
{
	if (on)
		return RUN(call, "set-card-type", ARG_TEXT("card_type", "iso15693")) ?:
			       field_on(call);
	speak_type_a(call);
	return 0;
}

static int wake_and_select(struct rfid_call *call, const char *cards,
			   struct rfid_id *uid, uint8_t *atqa)
{
	if (RUN(call, "request", ARG_TEXT("cards", cards)) ||
	    rfid_call_copy(call, "atqa", 0, atqa, 1))
		return -1;
	if ((*atqa & ATQA_SIZE_MASK) == ATQA_DOUBLE_SIZE)
		return ASK(call, "select-ultralight") ?:
			       rfid_call_copy_id(call, "uid", uid);
	if (ASK(call, "anticollision") || rfid_call_copy_id(call, "uid", uid))
		return -1;
	return RUN(call, "select", ARG_BYTES("uid", uid->bytes, uid->len));
}

static int prepare_type_a(struct rfid_call *call)
{
	if (rfid_call_air(call) & 1U << RFID_AIR_ISO15693)
		speak_type_a(call);
	return field_on(call);
}

static int select_card(struct rfid_call *call, struct rfid_id *uid)
{
	uint8_t atqa = 0;
	int result = prepare_type_a(call) ?:
			     wake_and_select(call, "all", uid, &atqa);

	/* It gives only the start of such a UID, which other cards share. */
	if ((atqa & ATQA_SIZE_MASK) == ATQA_TRIPLE_SIZE)
		return rfid_call_unsupported(call, "read a UID of 10 bytes");
	return result;
}

/* Switching the field off wakes halted cards; halting each shows the next. */
static int list_cards(struct rfid_call *call)
{
	struct rfid_id uid;
	uint8_t atqa;

	if (RUN(call, "antenna", ARG_TEXT("enable", "off")) ||
	    prepare_type_a(call))
		return -1;
	for (int i = 0; i < CARDS_MAX; i++) {
		if (wake_and_select(call, i ? "idle" : "all", &uid, &atqa))
			return errno == ENODATA ? 0 : -1;
		if (ASK(call, "halt"))
			return -1;
	}
	return 0;
}

static int list_labels(struct rfid_call *call)
{
	int result;

	if (speak_iso15693(call, true))
		return -1;
	result = ASK(call, "label-inventory") && errno != ENODATA ? -1 : 0;
	speak_type_a(call);
	return result;
}

static int run_round(struct rfid_call *call)
{
	uint32_t air = rfid_call_air(call) ?: 1U << RFID_AIR_ISO14443A;

	if (air & 1U << RFID_AIR_ISO14443A && list_cards(call))
		return -1;
	return air & 1U << RFID_AIR_ISO15693 ? list_labels(call) : 0;
}

const struct rfid_calls rfid_cr802_calls = {
	.identify = identify,
	.round = run_round,
	.beep = beep,
	.select_card = select_card,
	.read_pages = "read-block",
	.speak_iso15693 = speak_iso15693,
};
