// SPDX-License-Identifier: GPL-2.0-only
/* A tag carried past antenna 1, outside, and antenna 2, inside. */
#include <stdlib.h>
#include <strings.h>

#include "../base/log.h"
#include "../bus/stream.h"
#include "common/hex.h"
#include "populate.h"
#include "walk.h"

#define WALKS_MAX 1000
#define STEPS_A_SIDE 3
#define UNREAD_WAIT_MS 5000
#define RECHECK_MS 20

struct walk {
	struct timer timer;
	struct tag *tag;
	const char *antennas; /* a digit for each side that it passes */
	unsigned int step;
	u32 step_ms;
	u32 waited_ms;
};

static unsigned int walking;

bool walks_done(void)
{
	return !walking;
}

static void finish(struct walk *walk)
{
	char id[HEX_SIZE(RFID_ID_MAX)];

	tag_remove(walk->tag);
	log_line("walked %s", hex_format(id, walk->tag->id, walk->tag->id_len));
	walking--;
	free(walk);
}

/* A busy host must not miss a side, so the tag lingers until it is read. */
static bool lingers(struct walk *walk)
{
	if (!walk->step || walk->step % STEPS_A_SIDE || walk->tag->reads ||
	    walk->waited_ms >= UNREAD_WAIT_MS)
		return false;
	walk->waited_ms += RECHECK_MS;
	return true;
}

static void step(struct timer *timer)
{
	static const int rssi_dbm[STEPS_A_SIDE] = { -68, -52, -64 };
	struct walk *walk = container_of(timer, struct walk, timer);
	char antenna = walk->antennas[walk->step / STEPS_A_SIDE];

	if (lingers(walk)) {
		timer_after_ms(timer, RECHECK_MS);
	} else if (antenna) {
		tag_move(walk->tag, antenna - '0',
			 rssi_dbm[walk->step++ % STEPS_A_SIDE]);
		streams_wake();
		walk->waited_ms = 0;
		timer_after_ms(timer, walk->step_ms);
	} else {
		finish(walk);
	}
}

static const char *route(const char *direction)
{
	if (!strcasecmp(direction, "in"))
		return "12";
	if (!strcasecmp(direction, "out"))
		return "21";
	return strcasecmp(direction, "back") ? NULL : "121";
}

int walk_start(const char *description, const char *direction, u32 ms,
	       struct problem *problem)
{
	const char *antennas = route(direction);
	struct walk *walk;
	struct tag *tag;

	if (!antennas)
		return problem_set(problem, 0, "a walk is in, out or back");
	if (walking == WALKS_MAX)
		return problem_set(problem, 0, "more than %d walks at once",
				   WALKS_MAX);
	tag = tag_add(description, problem);
	if (!tag)
		return -1;

	walk = allocate(sizeof(*walk));
	walk->timer.fire = step;
	walk->tag = tag;
	walk->antennas = antennas;
	walk->step_ms = ms / (STEPS_A_SIDE * strlen(antennas));
	walking++;
	step(&walk->timer);
	return 0;
}
