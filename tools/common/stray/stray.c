// SPDX-License-Identifier: GPL-2.0-only
/* Tries each theory about stray bytes, from the best-founded down. */
#include <ctype.h>

#include "common/hex.h"
#include "foreign.h"
#include "levels.h"
#include "stray.h"
#include "trial.h"

#define STX 0x02
#define ETX 0x03

void stray_add(struct stray *stray, const u8 *bytes, size_t len)
{
	if (len > STRAY_MAX - stray->len) {
		len = STRAY_MAX - stray->len;
		stray->more = true;
	}
	memcpy(stray->bytes + stray->len, bytes, len);
	memset(stray->ends_run + stray->len, 0, len);
	stray->len += len;
}

void stray_end_run(struct stray *stray)
{
	if (stray->len && !stray->more)
		stray->ends_run[stray->len - 1] = true;
}

void stray_remove(struct stray *stray, const u8 *bytes, size_t len)
{
	u8 *copy;

	while (len && (copy = memmem(stray->bytes, stray->len, bytes, len))) {
		size_t at = copy - stray->bytes;

		stray->len -= len;
		memmove(copy, copy + len, stray->len - at);
		memmove(stray->ends_run + at, stray->ends_run + at + len,
			stray->len - at);
	}
}

/* More tags break a tie, as relatives share a frame but not its content. */
static size_t merit(const struct trial *trial)
{
	return trial->framed * STRAY_MAX + trial->tags;
}

/* Do good frames of any protocol hold most of the bytes? */
static bool find_frames(const u8 *bytes, size_t len, enum rfid_from from,
			struct stray_verdict *verdict)
{
	const struct rfid_proto *proto, *twin = NULL;
	struct trial best = { 0 };

	for (unsigned int id = 1; (proto = rfid_proto_by_id(id)); id++) {
		struct trial trial = trial_run(proto, from, bytes, len);

		if (merit(&trial) > merit(&best)) {
			best = trial;
			twin = NULL;
		} else if (merit(&trial) == merit(&best) && !twin &&
			   !proto->opt_in) {
			twin = proto;
		}
	}
	if (2 * best.framed <= len)
		return false;
	*verdict = (struct stray_verdict){ .cause = STRAY_FRAMES,
					   .proto = best.proto,
					   .twin = twin,
					   .from = from };
	return true;
}

static bool find_other_frames(const struct stray *stray,
			      const struct rfid_proto *proto,
			      enum rfid_from from,
			      struct stray_verdict *verdict)
{
	enum rfid_from other = from == RFID_FROM_HOST ? RFID_FROM_READER :
							RFID_FROM_HOST;

	if (proto &&
	    2 * trial_run(proto, other, stray->bytes, stray->len).framed >
		    stray->len) {
		*verdict = (struct stray_verdict){ .cause = STRAY_FRAMES,
						   .proto = proto,
						   .from = other };
		return true;
	}
	return find_frames(stray->bytes, stray->len, from, verdict) ||
	       find_frames(stray->bytes, stray->len, other, verdict);
}

/* Each of these undoes a mistake, and gives the new length or 0. */

static size_t complement(const u8 *bytes, size_t len, u8 *out)
{
	for (size_t i = 0; i < len; i++)
		out[i] = ~bytes[i];
	return len;
}

static size_t read_as_decimal(const u8 *bytes, size_t len, u8 *out)
{
	for (size_t i = 0; i < len; i++) {
		if (bytes[i] >> 4 > 9 || (bytes[i] & 0xF) > 9)
			return 0;
		out[i] = (bytes[i] >> 4) * 10 + (bytes[i] & 0xF);
	}
	return len;
}

static size_t swap_pairs(const u8 *bytes, size_t len, u8 *out)
{
	for (size_t i = 0; i < len; i++)
		out[i] = bytes[(i ^ 1) < len ? i ^ 1 : i];
	return len;
}

static size_t spell(const u8 *bytes, size_t len, u8 *out)
{
	hex_format((char *)out, bytes, len);
	return 2 * len;
}

static bool find_mistake(const struct stray *stray, enum rfid_from from,
			 struct stray_verdict *verdict)
{
	static const struct {
		enum stray_cause cause;
		size_t (*undo)(const u8 *bytes, size_t len, u8 *out);
	} mistakes[] = {
		{ STRAY_INVERTED, complement },
		{ STRAY_DECIMAL, read_as_decimal },
		{ STRAY_SWAPPED, swap_pairs },
		{ STRAY_UNSPELLED, spell },
	};
	u8 undone[HEX_SIZE(STRAY_MAX)];

	for (size_t i = 0; i < sizeof(mistakes) / sizeof(*mistakes); i++) {
		size_t len = mistakes[i].undo(stray->bytes, stray->len, undone);
		struct stray_verdict found;
		struct trial trial;

		if (!find_frames(undone, len, from, &found))
			continue;
		/* Among so many tries, only a tag report is more than luck. */
		trial = trial_run(found.proto, from, undone, len);
		if (!trial.tags || (mistakes[i].cause == STRAY_UNSPELLED &&
				    trial.framed < len))
			continue;
		*verdict = found;
		verdict->cause = mistakes[i].cause;
		return true;
	}
	return false;
}

/* One character over and over is a pattern on the line, and no text. */
static bool is_text(const u8 *bytes, size_t len)
{
	bool varies = false;

	for (size_t i = 0; i < len; i++) {
		if (!isprint(bytes[i]) && !isspace(bytes[i]) &&
		    bytes[i] != STX && bytes[i] != ETX)
			return false;
		varies |= bytes[i] != bytes[0];
	}
	return varies && len >= RFID_HEAD_LEN;
}

/* Only a frame of digits shows its end without its start. */
static bool is_em4100_tail(const u8 *bytes, size_t len)
{
	size_t digits = 0;

	while (digits < len && isxdigit(bytes[digits]))
		digits++;
	if (!digits || digits > 12 || bytes[len - 1] != ETX)
		return false;
	return len == digits + 1 ||
	       (len == digits + 3 && !memcmp(bytes + digits, "\r\n", 2));
}

struct stray_verdict stray_examine(const struct stray *stray,
				   const struct rfid_proto *proto,
				   enum rfid_from from)
{
	struct stray_verdict verdict = { .cause = STRAY_UNKNOWN };
	const u8 *bytes = stray->bytes;
	size_t len = stray->len;

	if (!len || find_other_frames(stray, proto, from, &verdict))
		return verdict;
	verdict.foreign = foreign_identify(bytes, len);
	if (verdict.foreign) {
		verdict.cause = STRAY_FOREIGN;
		return verdict;
	}
	if (find_mistake(stray, from, &verdict))
		return verdict;

	verdict = stray_find_damage(stray, proto, from);
	if (!verdict.cause && proto)
		verdict = stray_find_damage(stray, NULL, from);
	if (verdict.cause)
		return verdict;

	if (is_em4100_tail(bytes, len)) {
		verdict.cause = STRAY_HEADLESS;
		verdict.proto = rfid_proto_by_id(RFID_PROTOCOL_EM4100);
	} else if ((verdict.proto = levels_find_inverted(bytes, len))) {
		verdict.cause = STRAY_INVERTED;
	} else if (levels_are_low(bytes, len)) {
		verdict.cause = STRAY_ZEROS;
	} else if ((verdict.ratio = levels_find_slower(bytes, len))) {
		verdict.cause = STRAY_SLOWER;
	} else if (is_text(bytes, len)) {
		verdict.cause = STRAY_TEXT;
	}
	return verdict;
}
