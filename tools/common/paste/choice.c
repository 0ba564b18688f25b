// SPDX-License-Identifier: GPL-2.0-only
/*
 * "2 49 67" may be decimal or hex, and ">" may point either way. All readings
 * go on side by side, and bytes are held back while they differ. A frame's
 * check is what tells them apart.
 */
#include "choice.h"
#include "common/stray/stray.h"
#include "common/stray/trial.h"

/* So many bytes without a frame will not be settled by more. */
#define HELD_MAX 4096
/* Up to here each line is judged; after it, each eighth more. */
#define HELD_FEW 256
/* What was handed on stays this far back, as a frame may have begun in it. */
#define CONTEXT 32

static const char *const notation_names[] = {
	[PASTE_HEX] = "hex",
	[PASTE_DECIMAL] = "decimal",
	[PASTE_OCTAL] = "octal",
	[PASTE_CHARACTERS] = "characters",
};

void choice_init(struct choice *choice, const struct paste_options *options)
{
	static const struct reading ways[READINGS / 2] = {
		{ .notation = PASTE_HEX },
		{ .notation = PASTE_HEX, .unusual = true },
		{ .notation = PASTE_DECIMAL },
		{ .notation = PASTE_OCTAL },
		{ .notation = PASTE_CHARACTERS },
	};

	*choice = (struct choice){
		.options = options,
		.plain = !options->prefixed && !options->notation &&
			 !options->match,
	};
	for (size_t i = 0; i < READINGS; i++) {
		struct reading *reading = &choice->readings[i];

		*reading = ways[i / 2];
		reading->turned = i % 2;
		reading->named = reading->notation == options->notation;
		reading->alive = reading->named || !options->notation;
	}
}

void choice_free(struct choice *choice)
{
	for (size_t i = 0; i < READINGS; i++)
		reading_free(&choice->readings[i]);
}

struct reading *choice_first(struct choice *choice)
{
	for_each_alive(reading, choice)
		return reading;
	return NULL;
}

static bool same_bytes(const struct reading *one, const struct reading *other)
{
	return one->len == other->len &&
	       (!one->len || !memcmp(one->bytes, other->bytes, one->len));
}

static bool same(const struct reading *one, const struct reading *other)
{
	return same_bytes(one, other) &&
	       (!one->len || !memcmp(one->senders, other->senders, one->len));
}

static bool agree(struct choice *choice)
{
	const struct reading *first = choice_first(choice);

	for_each_alive(reading, choice)
		if (!same(reading, first))
			return false;
	return true;
}

static size_t sample(const struct reading *reading, enum rfid_from from,
		     u8 bytes[HELD_MAX])
{
	size_t len = 0;

	for (size_t i = 0; i < reading->len && len < HELD_MAX; i++)
		if (reading->senders[i] == from)
			bytes[len++] = reading->bytes[i];
	return len;
}

/* Some protocols' frames pass in both directions, but only one has tags. */
static size_t merit(const struct choice *choice, const struct reading *reading)
{
	u8 bytes[HELD_MAX];
	struct trial heard =
		trial_run(choice->options->proto, RFID_FROM_READER, bytes,
			  sample(reading, RFID_FROM_READER, bytes));
	struct trial sent = trial_run(heard.proto, RFID_FROM_HOST, bytes,
				      sample(reading, RFID_FROM_HOST, bytes));

	return heard.framed + heard.tags + sent.framed;
}

/* Without good frames, damaged or foreign ones still show the notation. */
static size_t lesser_merit(const struct choice *choice,
			   const struct reading *reading)
{
	struct stray stray = { 0 };
	enum stray_cause cause;

	if (!reading->len)
		return 0;
	stray_add(&stray, reading->bytes, reading->len);
	cause = stray_examine(&stray, choice->options->proto,
			      choice->options->from)
			.cause;
	return cause >= STRAY_FOREIGN ?
		       2 :
		       cause >= STRAY_CUT && cause <= STRAY_INVERTED;
}

/* Drops each reading that does worse than another, if that has @least. */
static void weed(struct choice *choice,
		 size_t (*judge)(const struct choice *choice,
				 const struct reading *reading),
		 size_t least)
{
	size_t merits[READINGS], best = 0;

	for_each_alive(reading, choice) {
		size_t i = reading - choice->readings;

		merits[i] = judge(choice, reading);
		if (merits[i] > best &&
		    (!choice->plain || reading->notation == PASTE_HEX))
			best = merits[i];
	}
	for_each_alive(reading, choice)
		if (best >= least && merits[reading - choice->readings] < best)
			reading->alive = false;
}

static size_t usualness(const struct choice *choice,
			const struct reading *reading)
{
	/* Arrows that all point to the right are no directions. */
	bool turn = !choice->directed &&
		    choice->options->from == RFID_FROM_READER;

	return 1 + (reading->turned == turn) + 2 * !reading->unusual +
	       4 * (choice->plain && reading->notation == PASTE_HEX);
}

static int decide(struct choice *choice, struct problem *problem)
{
	const struct reading *first;

	weed(choice, merit, 1);
	if (!agree(choice) && !choice->plain)
		weed(choice, lesser_merit, 1);
	if (!agree(choice))
		weed(choice, usualness, 1);

	first = choice_first(choice);
	for_each_alive(reading, choice)
		if (!same_bytes(reading, first))
			return problem_set(
				problem, choice->held_since,
				"the bytes may be in %s or in %s, and no frame shows which; say it with --notation",
				notation_names[first->notation],
				notation_names[reading->notation]);
	return 0;
}

static void hand_on(struct choice *choice)
{
	const struct paste_options *options = choice->options;
	const struct reading *first = choice_first(choice);

	for (size_t at = choice->handed, end; at < first->len; at = end) {
		for (end = at; end < first->len &&
			       first->senders[end] == first->senders[at];)
			end++;
		options->take(first->bytes + at, end - at, first->senders[at],
			      options->context);
	}
	choice->handed = first->len < CONTEXT ? first->len : CONTEXT;
	for_each_alive(reading, choice)
		reading_keep_last(reading, choice->handed);
	choice->held_since = 0;
	choice->judged = 0;
}

int choice_settle(struct choice *choice, unsigned long line, bool last,
		  struct problem *problem)
{
	size_t held = choice_first(choice)->len;

	if (!agree(choice)) {
		choice->held_since = choice->held_since ?: line;
		if (last || held >= HELD_MAX) {
			if (decide(choice, problem))
				return -1;
		} else {
			if (held > HELD_FEW &&
			    held < choice->judged + choice->judged / 8)
				return 0;
			choice->judged = held;
			weed(choice, merit, held / 2 + 1);
			if (!agree(choice))
				return 0;
		}
	}
	hand_on(choice);
	return 0;
}
