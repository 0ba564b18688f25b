/* SPDX-License-Identifier: GPL-2.0-only */
/* Which tags are in view: turns reads into arrivals and departures. */
#ifndef RFID_PRESENCE_H
#define RFID_PRESENCE_H

#include <linux/list.h>
#include <linux/rfid.h>
#include <linux/siphash.h>

#define RFID_TAGS_MAX 1048576
#define RFID_RSSI_FLOOR_OFF S32_MIN

struct rfid_device;
struct rfid_visitor;

struct rfid_presence {
	u32 depart_ms;
	u32 min_reads;
	s32 floor_mbm;
	u32 max_tags;
	u32 outside; /* antennas */
	u32 inside;

	hsiphash_key_t key; /* anyone can choose an EPC, but not its bucket */
	struct hlist_head *buckets;
	u32 bucket_mask;
	struct list_head by_age; /* stalest first */
	u32 tracked;
	u32 present; /* those of them that have arrived */
	struct list_head spares; /* so that an arrival need not allocate */
	u32 spare_count;
};

/* What a read means, from rfid_presence_look_up() to _record(). */
struct rfid_sighting {
	struct rfid_visitor *visitor; /* NULL if the tag is new */
	u32 hash;
	bool ignored;
	bool arrives;
};

/* Where a walk through the table stands; starts as zeroes. */
struct rfid_presence_cursor {
	u32 bucket;
	u32 skip;
};

/* These two need no lock: the device is not in use. */
int rfid_presence_init(struct rfid_device *dev);
void rfid_presence_exit(struct rfid_device *dev);

void rfid_presence_look_up(struct rfid_device *dev, const struct rfid_tag *tag,
			   u64 time_ns, struct rfid_sighting *sighting);
void rfid_presence_record(struct rfid_device *dev, const struct rfid_tag *tag,
			  u64 time_ns, const struct rfid_sighting *sighting);
void rfid_presence_tick(struct rfid_device *dev, u64 now_ns);
void rfid_presence_depart_all(struct rfid_device *dev);
int rfid_presence_resize(struct rfid_device *dev, u32 max_tags);
int rfid_presence_walk(struct rfid_device *dev,
		       struct rfid_presence_cursor *cursor,
		       int (*visit)(const struct rfid_visit *, void *),
		       void *context);

#endif
