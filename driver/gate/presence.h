/* SPDX-License-Identifier: GPL-2.0-only */
/* Which tags are in view, and of which readers: reads become visits. */
#ifndef RFID_GATE_PRESENCE_H
#define RFID_GATE_PRESENCE_H

#include "reader/bus.h"
#include "visit.h"

#define RFID_TAGS_MAX 1048576
#define RFID_RSSI_FLOOR_OFF S32_MIN

struct rfid_visitor;

/* The tags that age by one reader's clock. */
struct rfid_view {
	struct list_head by_age; /* stalest first */
	struct rfid_hearing *hearing;
};

struct rfid_presence {
	struct rfid_context *context;
	u32 depart_ms;
	u32 min_reads;
	s32 floor_mbm;
	u32 max_tags;
	struct rfid_sides sides;

	hsiphash_key_t key; /* anyone can choose an EPC, but not its bucket */
	struct hlist_head *buckets;
	u32 bucket_mask;
	u32 tracked; /* tags */
	u32 present; /* those of them that have arrived */
	u32 extras; /* entries for a tag's second and further readers */
	struct list_head spares; /* so that an arrival need not allocate */
	u32 spare_count;
	unsigned int views_used;
	struct rfid_view views[RFID_READERS_MAX];
};

/* What a read means, from rfid_presence_look_up() to _record(). */
struct rfid_sighting {
	struct rfid_visitor *keeper; /* of the visit; NULL if the tag is new */
	struct rfid_visitor *own; /* NULL if it is new to this reader */
	u32 hash;
	bool ignored;
	bool no_room; /* for this reader's entry */
	bool presented; /* this reader has now seen enough of it */
};

/* Where a walk through the table stands; starts as zeroes. */
struct rfid_presence_cursor {
	u32 bucket;
	u32 skip;
};

int rfid_presence_init(struct rfid_presence *presence,
		       struct rfid_context *context);
void rfid_presence_exit(struct rfid_presence *presence);

void rfid_presence_look_up(struct rfid_presence *presence,
			   const struct rfid_tag *tag,
			   struct rfid_sighting *sighting);
void rfid_presence_record(struct rfid_presence *presence,
			  const struct rfid_tag *tag, u64 time_ns,
			  struct rfid_hearing *hearing,
			  const struct rfid_sighting *sighting);
void rfid_presence_tick(struct rfid_presence *presence);
void rfid_presence_depart_all(struct rfid_presence *presence);
int rfid_presence_resize(struct rfid_presence *presence, u32 max_tags);
int rfid_presence_walk(struct rfid_presence *presence,
		       struct rfid_presence_cursor *cursor,
		       int (*visit)(const struct rfid_visit *, void *),
		       void *context);

#endif
