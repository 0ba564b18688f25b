// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Makes sure that a command reaches the named tag and no other. Readers choose
 * a tag by a mask on its memory, which knows nothing of where an EPC ends: it
 * also takes a longer EPC, and a shorter one with old bytes behind it.
 */
#include <rfidtty/control.h>
#include <stdio.h>

#include "call.h"

/* A tag at the edge of the field must not be overlooked. */
#define SEARCH_MS 200

/* Of two tags that match, either may answer. */
#define TRIALS_IN_DOUBT 8

#define PC_LENGTH_SHIFT 11
#define PC_USER_MEMORY 0x0400 /* not always sent as it is stored */

/* The search for a mask. */
struct aim {
	struct rfid_call *call;
	struct gen2_job *job;
	struct rfid_inventory *field; /* NULL until it has been looked at */
	const struct rfid_tag *named; /* in @field, if it was seen */
	struct rfid_id rival; /* a tag that a mask took too; or empty */
	bool stranger_answered;
};

enum verdict {
	AIM_FAILED = -1, /* the call has its error */
	AIM_MISSED,
	AIM_TAKEN,
};

/* Looks through the replies to a job for another tag's EPC. */
struct watch {
	const struct rfid_id *epc;
	bool saw_named;
	bool saw_other;
	struct rfid_id other;
};

static bool is_same(const struct rfid_id *id, const uint8_t *bytes, size_t len)
{
	return id->len == len && !memcmp(id->bytes, bytes, len);
}

static const char *spell(char text[2 * RFID_ID_MAX + 1],
			 const struct rfid_id *id)
{
	*text = '\0';
	for (size_t i = 0; i < id->len; i++)
		sprintf(text + 2 * i, "%02X", id->bytes[i]);
	return text;
}

static void watch_reply(const struct rfid_values *reply, void *context)
{
	struct watch *watch = context;
	size_t len;
	const uint8_t *epc = rfid_values_get_bytes(reply, "epc", 0, &len);

	if (!epc || !len || len > RFID_ID_MAX)
		return;
	if (is_same(watch->epc, epc, len)) {
		watch->saw_named = true;
		return;
	}
	watch->saw_other = true;
	watch->other.len = len;
	memcpy(watch->other.bytes, epc, len);
}

static int run_watched(struct rfid_call *call, const struct gen2_job *job,
		       struct watch *watch)
{
	int result;

	*watch = (struct watch){ .epc = &job->epc };
	call->handler = watch_reply;
	call->context = watch;
	result = call->ops->gen2(call, job);
	call->handler = NULL;
	call->context = NULL;
	return result;
}

int rfid_gen2_do(struct rfid_call *call, const struct gen2_job *job)
{
	char text[2 * RFID_ID_MAX + 1];
	struct watch watch;
	int result;

	/* After a write to the EPC bank, a reply may name the new EPC. */
	if (call->ops->gen2_anonymous ||
	    (job->operation == GEN2_WRITE && job->bank == RFID_GEN2_BANK_EPC))
		return call->ops->gen2(call, job);
	result = run_watched(call, job, &watch);
	if (!watch.saw_other)
		return result;
	return rfid_call_fail(call, ENOTUNIQ,
			      "tag %s came into the field, and got the command",
			      spell(text, &watch.other));
}

static size_t mask_room(const struct aim *aim)
{
	return aim->call->ops->gen2_mask_bytes ?: GEN2_MASK_BYTES;
}

/* As much of the EPC as fits, from its byte @first on. */
static struct gen2_mask mask_from(const struct aim *aim, size_t first)
{
	const struct rfid_id *epc = &aim->job->epc;
	struct gen2_mask mask = { .first_bit = GEN2_EPC_BIT + 8 * first,
				  .len = epc->len - first };

	if (mask.len > mask_room(aim))
		mask.len = mask_room(aim);
	memcpy(mask.bytes, epc->bytes + first, mask.len);
	return mask;
}

/* The PC holds the EPC's length. Its other bits are those of @pc. */
static struct gen2_mask mask_with_pc(const struct aim *aim, unsigned int pc)
{
	const struct rfid_id *epc = &aim->job->epc;
	struct gen2_mask mask = { .first_bit = GEN2_PC_BIT,
				  .len = 2 + epc->len };

	if (mask.len > mask_room(aim))
		mask.len = mask_room(aim);
	pc = epc->len / 2 << PC_LENGTH_SHIFT | pc % (1 << PC_LENGTH_SHIFT);
	mask.bytes[0] = pc >> 8;
	mask.bytes[1] = pc;
	memcpy(mask.bytes + 2, epc->bytes, mask.len - 2);
	return mask;
}

enum likeness {
	DIFFERS,
	MAY_MATCH, /* the mask runs past its EPC */
	MATCHES,
};

static enum likeness compare(const struct aim *aim,
			     const struct gen2_mask *mask,
			     const struct rfid_id *other)
{
	size_t pc_len = mask->first_bit == GEN2_PC_BIT ? 2 : 0;
	size_t first = pc_len ? 0 : (mask->first_bit - GEN2_EPC_BIT) / 8;

	if (pc_len && other->len != aim->job->epc.len)
		return DIFFERS;
	for (size_t i = 0; i < mask->len - pc_len; i++) {
		if (first + i >= other->len)
			return MAY_MATCH;
		if (other->bytes[first + i] != mask->bytes[pc_len + i])
			return DIFFERS;
	}
	return MATCHES;
}

/* The worst that the other tags in the field are to @mask. */
static enum likeness compare_field(struct aim *aim,
				   const struct gen2_mask *mask)
{
	enum likeness worst = DIFFERS;
	const struct rfid_tag *tag;

	for (size_t i = 0;
	     aim->field && (tag = rfid_inventory_get_tag(aim->field, i, NULL));
	     i++) {
		enum likeness likeness = compare(aim, mask, &tag->id);

		if (tag == aim->named || likeness <= worst)
			continue;
		worst = likeness;
		aim->rival = tag->id;
	}
	return worst;
}

/* Reads the PC and the EPC of whichever tag the job's mask takes. */
static enum verdict ask_who_answers(struct aim *aim)
{
	const struct rfid_id *epc = &aim->job->epc;
	size_t most = aim->call->ops->gen2_words ?: 1 + RFID_ID_MAX / 2;
	uint8_t memory[2 + RFID_ID_MAX];
	struct gen2_job job = { .operation = GEN2_READ,
				.epc = *epc,
				.mask = aim->job->mask,
				.bank = RFID_GEN2_BANK_EPC };
	size_t words = 1 + epc->len / 2;
	struct watch watch;

	rfid_call_recover(aim->call);
	for (size_t done = 0; done < words; done += job.words) {
		int result;

		job.word = GEN2_PC_WORD + done;
		job.words = words - done < most ? words - done : most;
		job.read_to = memory + 2 * done;
		result = run_watched(aim->call, &job, &watch);
		if (watch.saw_other) {
			aim->rival = watch.other;
			aim->stranger_answered = true;
			return AIM_MISSED;
		}
		if (watch.saw_named)
			return AIM_TAKEN;
		if (result)
			return errno == ENODATA ? AIM_MISSED : AIM_FAILED;
	}
	if (is_same(epc, memory + 2, memory[0] >> (PC_LENGTH_SHIFT - 8) << 1))
		return AIM_TAKEN;
	aim->stranger_answered = true;
	return AIM_MISSED;
}

static enum verdict try_mask(struct aim *aim, struct gen2_mask mask)
{
	enum likeness likeness = compare_field(aim, &mask);
	int trials = likeness == MAY_MATCH ? TRIALS_IN_DOUBT : 1;
	enum verdict verdict = AIM_TAKEN;

	if (likeness == MATCHES)
		return AIM_MISSED;
	aim->job->mask = mask;
	while (trials-- && verdict == AIM_TAKEN)
		verdict = ask_who_answers(aim);

	/* If reading fails, the look at the field is enough where it is clear. */
	if (verdict == AIM_FAILED && errno != EINTR && aim->named &&
	    likeness == DIFFERS && mask.first_bit >= GEN2_EPC_BIT)
		return AIM_TAKEN;
	return verdict;
}

static int look(struct aim *aim, int (*round)(struct rfid_call *call))
{
	rfid_inventory_free(aim->field);
	aim->field = rfid_call_inventory(aim->call, round, SEARCH_MS);
	return aim->field ? 0 : -1;
}

static int take_only_tag(struct aim *aim)
{
	size_t count;

	if (look(aim, NULL))
		return -1;
	count = rfid_inventory_get_count(aim->field);
	if (count > 1)
		return rfid_call_fail(aim->call, ENOTUNIQ,
				      "%zu tags are in the field; name one",
				      count);
	if (!count)
		return rfid_call_fail(aim->call, ENODATA,
				      "no tag in the field");
	aim->job->epc = rfid_inventory_get_tag(aim->field, 0, NULL)->id;
	return 0;
}

static int look_for_named(struct aim *aim)
{
	int (*round)(struct rfid_call * call) = aim->call->ops->gen2_round;
	const struct rfid_tag *tag;

	if ((!aim->field || round) && look(aim, round))
		return -1;
	for (size_t i = 0; (tag = rfid_inventory_get_tag(aim->field, i, NULL));
	     i++)
		if (is_same(&aim->job->epc, tag->id.bytes, tag->id.len))
			aim->named = tag;
	return 0;
}

/* A mask without the PC may still do where this fails. */
static enum verdict try_pc(struct aim *aim, unsigned int pc)
{
	enum verdict verdict =
		try_mask(aim, mask_with_pc(aim, pc)) ?:
			try_mask(aim, mask_with_pc(aim, pc ^ PC_USER_MEMORY));

	return verdict == AIM_FAILED && errno != EINTR ? AIM_MISSED : verdict;
}

static enum verdict find_mask(struct aim *aim)
{
	bool anywhere = aim->call->ops->gen2_mask_anywhere;
	size_t len = aim->job->epc.len, room = mask_room(aim);
	enum verdict verdict = AIM_MISSED;

	/* With its PC the whole EPC is exact, whatever else is in the field. */
	if (anywhere && 2 + len <= room)
		verdict = try_pc(aim, 0);
	if (verdict)
		return verdict;

	if (look_for_named(aim))
		return AIM_FAILED;
	anywhere = anywhere && aim->named;
	if (anywhere)
		verdict = try_pc(aim, aim->named->pc);
	if (!verdict)
		verdict = try_mask(aim, mask_from(aim, 0));
	if (!verdict && anywhere && len > room)
		verdict = try_mask(aim, mask_from(aim, len - room));
	return verdict;
}

static int refuse(const struct aim *aim)
{
	char text[2 * RFID_ID_MAX + 1];

	if (aim->named && aim->rival.len)
		return rfid_call_fail(
			aim->call, ENOTUNIQ,
			"the reader cannot tell this tag from %s; take that one out of the field",
			spell(text, &aim->rival));
	if (aim->named && aim->stranger_answered)
		return rfid_call_fail(
			aim->call, ENOTUNIQ,
			"another tag answers for this one; take the others out of the field");
	if (aim->named)
		return rfid_call_fail(aim->call, ENODATA,
				      "the tag was seen, but did not answer");
	if (aim->rival.len)
		return rfid_call_fail(
			aim->call, ENODATA,
			"no tag in the field has this EPC; one has %s",
			spell(text, &aim->rival));
	return rfid_call_fail(aim->call, ENODATA,
			      "no tag in the field has this EPC");
}

int rfid_gen2_aim(struct rfid_call *call, struct gen2_job *job,
		  const struct rfid_id *epc)
{
	struct aim aim = { .call = call, .job = job };
	enum verdict verdict;

	if (epc)
		job->epc = *epc;
	verdict = !epc && take_only_tag(&aim) ? AIM_FAILED : find_mask(&aim);
	if (verdict == AIM_TAKEN)
		rfid_call_recover(call);
	else if (verdict == AIM_MISSED)
		refuse(&aim);
	rfid_inventory_free(aim.field);
	return verdict == AIM_TAKEN ? 0 : -1;
}
