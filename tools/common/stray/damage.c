// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds frames that were cut or fail their check. Noise fails some check all
 * the time, so one counts only if it begins and ends where a frame would.
 */
#include "stray.h"
#include "trial.h"

/* So much of a frame's head shows that the same report has begun again. */
#define SAME_HEAD 3

struct search {
	struct stray_verdict verdict;
	bool named; /* by the user, which makes any frame of it likelier */
	size_t explained; /* bytes */

	/* The run of stray bytes in hand. */
	const u8 *bytes;
	size_t len;
	bool whole; /* it did not just outgrow the sample */
};

static int parse(const struct search *search, size_t at, size_t len)
{
	return trial_parse(search->verdict.proto, search->verdict.from,
			   search->bytes + at, len);
}

static bool has_head(const struct search *search, size_t at)
{
	const struct rfid_proto *proto = search->verdict.proto;

	if (proto->start)
		return search->bytes[at] == proto->start;
	return search->len - at >= RFID_HEAD_LEN &&
	       proto->typical(search->bytes + at, RFID_HEAD_LEN);
}

static void record(struct search *search, enum stray_cause cause, size_t have,
		   size_t need)
{
	struct stray_verdict *verdict = &search->verdict;

	search->explained += have;
	if (cause > verdict->cause) {
		verdict->cause = cause;
		verdict->count = 0;
		verdict->have = have;
		verdict->need = need;
	}
	verdict->count += cause == verdict->cause;
}

/* These two return the frame's length, or 0. */

static size_t take_bad_check(struct search *search, size_t at)
{
	size_t left = search->len - at, len = 1;
	int verdict;

	/* The parser asks for more until it has the frame. */
	while ((verdict = parse(search, at, len)) > (int)len &&
	       (size_t)verdict <= left)
		len = verdict;
	if (verdict != RFID_PARSE_BAD_CHECK)
		return 0;
	if (len == left ? !has_head(search, at) && (at || !search->named) :
			  !has_head(search, at) || !has_head(search, at + len))
		return 0;
	record(search, STRAY_BAD_CHECK, len, len);
	return len;
}

static size_t take_cut(struct search *search, size_t at, bool due)
{
	const struct rfid_proto *proto = search->verdict.proto;
	const u8 *head = search->bytes + at, *again;
	size_t len = search->len - at;
	int need;

	if (len < SAME_HEAD || !has_head(search, at))
		return 0;
	again = memmem(head + SAME_HEAD, len - SAME_HEAD, head, SAME_HEAD);
	if (again)
		len = again - head;
	else if (!search->whole)
		return 0;
	if (proto->typical && len >= RFID_HEAD_LEN ?
		    !proto->typical(head, RFID_HEAD_LEN) &&
			    !(due && search->named) :
		    !due)
		return 0;
	need = parse(search, at, len);
	if (need <= (int)len)
		return 0;
	record(search, STRAY_CUT, len, need);
	return len;
}

static void search_run(struct search *search)
{
	bool due = true;

	for (size_t at = 0; at < search->len;) {
		size_t len = take_bad_check(search, at) ?:
				     take_cut(search, at, due);

		/* Some lines put zeros between frames. */
		due = len || (due && !search->bytes[at]);
		at += len ?: 1;
	}
}

static void search_all(struct search *search, const struct stray *stray)
{
	size_t start = 0;

	for (size_t end = 1; end <= stray->len; end++) {
		if (end < stray->len && !stray->ends_run[end - 1])
			continue;
		search->bytes = stray->bytes + start;
		search->len = end - start;
		search->whole = end < stray->len || !stray->more;
		search_run(search);
		start = end;
	}
}

struct stray_verdict stray_find_damage(const struct stray *stray,
				       const struct rfid_proto *named,
				       enum rfid_from from)
{
	struct search best = { .explained = stray->len / 2 };
	const struct rfid_proto *proto;

	for (unsigned int id = 1; (proto = rfid_proto_by_id(id)); id++) {
		struct search search = {
			.verdict = { .proto = proto, .from = from },
			.named = named,
		};

		if (named ? proto != named : proto->opt_in)
			continue;
		search_all(&search, stray);
		if (search.explained > best.explained ||
		    (best.verdict.cause && search.explained == best.explained &&
		     search.verdict.cause > best.verdict.cause))
			best = search;
	}
	return best.verdict;
}
