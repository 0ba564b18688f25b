// SPDX-License-Identifier: GPL-2.0-only
/*
 * How often does a damaged report get through? Each trial is one damaged report
 * followed by good ones. Prints, per million trials, the tags that were not on
 * the line and, after a slash, the good reports that were lost.
 */
#include <stdio.h>
#include <stdlib.h>

#include "host/support/reports.h"
#include "proto/framer.h"

#define GOOD_REPORTS 3
#define MILLION 1000000

enum damage {
	BIT,
	TWO_BITS,
	BURST,
	SWAP,
	DROP,
	CUT,
	CUT_JUNK,
	DAMAGES
};

static const char *const damage_names[DAMAGES] = {
	"1 bit",     "2 bits",	"3-byte burst", "2 swapped",
	"1 dropped", "cut off", "cut, junk",
};

static struct trial {
	struct rfid_id ids[1 + GOOD_REPORTS]; /* the damaged one's first */
	unsigned int good, wrong;
} trial;

static void on_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	for (int i = 0; i <= GOOD_REPORTS; i++) {
		if (!memcmp(&tag->id, &trial.ids[i], sizeof(tag->id))) {
			trial.good += i > 0;
			return;
		}
	}
	trial.wrong++;
}

static void on_gate(struct rfid_sink *sink, const struct rfid_gate_event *gate)
{
}

static void on_input(struct rfid_sink *sink, const struct rfid_input *input)
{
}

static void on_frame(struct rfid_framer *framer, const struct rfid_frame *frame)
{
	struct rfid_sink sink = { on_tag, on_gate, on_input };
	struct rfid_session session = {};

	framer->proto->decode(frame, &session, &sink);
}

/* Returns the new length. */
static size_t spoil(enum damage damage, struct dice *dice, u8 *wire, size_t len)
{
	size_t at = dice_below(dice, len - 1);
	size_t bit = dice_below(dice, 8 * len);
	u8 first = wire[at];

	switch (damage) {
	case TWO_BITS:
		wire[bit / 8] ^= 1 << bit % 8;
		bit = (bit + 1 + dice_below(dice, 8 * len - 1)) % (8 * len);
		__attribute__((fallthrough));
	case BIT:
		wire[bit / 8] ^= 1 << bit % 8;
		return len;
	case BURST:
		dice_fill(dice, wire + dice_below(dice, len - 2), 3);
		return len;
	case SWAP:
		wire[at] = wire[at + 1];
		wire[at + 1] = first;
		return len;
	case DROP:
		memmove(wire + at, wire + at + 1, len - at - 1);
		return len - 1;
	case CUT_JUNK:
		dice_fill(dice, wire + at + 1, len - at - 1);
		return len;
	default:
		return at + 1;
	}
}

static void run(const struct rfid_proto *proto, enum damage damage,
		unsigned long trials)
{
	static const struct rfid_framer_ops ops = { .frame = on_frame };
	static struct rfid_framer framer;
	unsigned long long wrong = 0, lost = 0;
	u8 wire[(1 + GOOD_REPORTS) * REPORT_MAX];
	struct dice dice = { damage };
	char cell[48];

	rfid_framer_init(&framer, proto, RFID_FROM_READER, &ops);
	for (unsigned long n = 0; n < trials; n++) {
		size_t len = 0;

		trial.good = 0;
		trial.wrong = 0;
		for (int i = 0; i <= GOOD_REPORTS; i++) {
			trial.ids[i] = report_id(proto, dice_roll(&dice) >> 8);
			len += report_of_id(proto, &trial.ids[i], wire + len);
			if (!i)
				len = spoil(damage, &dice, wire, len);
		}
		rfid_framer_feed(&framer, wire, len, 0);
		rfid_framer_expire(&framer);
		wrong += trial.wrong;
		if (trial.good < GOOD_REPORTS)
			lost += GOOD_REPORTS - trial.good;
	}
	snprintf(cell, sizeof(cell), "%llu/%llu", wrong * MILLION / trials,
		 lost * MILLION / trials);
	printf(" %12s", cell);
}

int main(int argc, char **argv)
{
	unsigned long trials = argc > 1 ? strtoul(argv[1], NULL, 10) : MILLION;

	if (argc > 2 || !trials) {
		fputs("usage: damage [TRIALS]\n", stderr);
		return 2;
	}
	printf("Wrong ids/good reports lost, per million damaged reports (%lu trials each)\n",
	       trials);
	printf("%-12s", "protocol");
	for (int damage = 0; damage < DAMAGES; damage++)
		printf(" %12s", damage_names[damage]);
	putchar('\n');

	for_each_proto(proto) {
		if (proto->opt_in)
			continue;
		printf("%-12s", proto->name);
		for (int damage = 0; damage < DAMAGES; damage++)
			run(proto, damage, trials);
		putchar('\n');
		fflush(stdout);
	}
	return 0;
}
