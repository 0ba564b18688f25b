// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which tags are in view. The table has a fixed number of buckets and a stock
 * of spare entries, as an rhashtable may allocate on the way to the relay.
 */

#include <linux/log2.h>
#include <linux/random.h>
#include <linux/slab.h>

#include "device.h"

#define DEFAULT_DEPART_MS 1000
#define DEFAULT_MAX_TAGS 16384
#define SPARES_FULL 64
#define SPARES_LOW 32
/* The gate gets its turn at the lock between batches. */
#define DEPARTURES_PER_TICK 128
#define ANY_RSSI (RFID_HAS_RSSI | RFID_HAS_RSSI_RAW)

enum side {
	SIDE_NONE,
	SIDE_OUTSIDE,
	SIDE_INSIDE,
};

struct rfid_visitor {
	struct hlist_node in_bucket;
	struct list_head in_order; /* in by_age or in spares */
	u32 hash;
	bool arrived;
	u8 first_side;
	struct rfid_visit visit;
};

static struct hlist_head *bucket_of(const struct rfid_presence *presence,
				    u32 hash)
{
	return &presence->buckets[hash & presence->bucket_mask];
}

static struct rfid_visitor *stalest(struct rfid_presence *presence)
{
	return list_first_entry_or_null(&presence->by_age, struct rfid_visitor,
					in_order);
}

static u64 departure_ns(const struct rfid_presence *presence,
			const struct rfid_visitor *visitor)
{
	return visitor->visit.last_ns + rfid_ms(presence->depart_ms);
}

static bool add_spare(struct rfid_presence *presence)
{
	struct rfid_visitor *visitor =
		kmalloc(sizeof(*visitor), GFP_KERNEL | __GFP_NOWARN);

	if (!visitor)
		return false;
	list_add(&visitor->in_order, &presence->spares);
	presence->spare_count++;
	return true;
}

static bool restock(struct rfid_presence *presence)
{
	while (presence->spare_count < SPARES_FULL)
		if (!add_spare(presence))
			return false;
	return true;
}

static void depart(struct rfid_device *dev, struct rfid_visitor *visitor,
		   enum rfid_depart_reason reason, u64 time_ns)
{
	struct rfid_presence *presence = &dev->presence;

	if (reason == RFID_DEPART_EVICTED)
		dev->counters[RFID_COUNTER_EVICTIONS]++;
	if (visitor->arrived) {
		presence->present--;
		dev->counters[RFID_COUNTER_DEPARTURES]++;
		visitor->visit.reason = reason;
		rfid_event(dev, RFID_RECORD_DEPART, time_ns, &visitor->visit,
			   sizeof(visitor->visit));
	}

	presence->tracked--;
	hlist_del(&visitor->in_bucket);
	list_del(&visitor->in_order);
	if (presence->spare_count < SPARES_FULL) {
		list_add(&visitor->in_order, &presence->spares);
		presence->spare_count++;
	} else {
		kfree(visitor);
	}
}

static struct rfid_visitor *find(const struct rfid_presence *presence,
				 const struct rfid_id *id, u32 hash)
{
	struct rfid_visitor *visitor;

	hlist_for_each_entry(visitor, bucket_of(presence, hash), in_bucket)
		if (visitor->hash == hash && visitor->visit.id.len == id->len &&
		    !memcmp(visitor->visit.id.bytes, id->bytes, id->len))
			return visitor;
	return NULL;
}

static bool counts(const struct rfid_presence *presence,
		   const struct rfid_tag *tag)
{
	if (tag->flags & RFID_TAG_STORED)
		return false;
	return !(tag->fields & RFID_HAS_RSSI) ||
	       tag->rssi_mbm >= presence->floor_mbm;
}

/* Says whether this read is an arrival, and makes sure that it can be kept. */
void rfid_presence_look_up(struct rfid_device *dev, const struct rfid_tag *tag,
			   u64 time_ns, struct rfid_sighting *sighting)
{
	struct rfid_presence *presence = &dev->presence;
	struct rfid_visitor *visitor;

	*sighting = (struct rfid_sighting){ .ignored = !counts(presence, tag) };
	if (sighting->ignored)
		return;

	sighting->hash = hsiphash(tag->id.bytes, tag->id.len, &presence->key);
	visitor = find(presence, &tag->id, sighting->hash);
	if (visitor && unlikely(departure_ns(presence, visitor) <= time_ns)) {
		/* The result must not depend on how late the timer is. */
		depart(dev, visitor, RFID_DEPART_UNSEEN, time_ns);
		visitor = NULL;
	}

	sighting->visitor = visitor;
	if (visitor) {
		sighting->arrives =
			!visitor->arrived &&
			visitor->visit.reads + 1 >= presence->min_reads;
	} else if (likely(presence->spare_count) ||
		   presence->tracked >= presence->max_tags ||
		   add_spare(presence)) {
		sighting->arrives = presence->min_reads == 1;
	} else {
		dev->counters[RFID_COUNTER_UNTRACKED]++;
		sighting->ignored = true;
	}
}

static struct rfid_visitor *admit(struct rfid_device *dev,
				  const struct rfid_tag *tag, u64 time_ns,
				  u32 hash)
{
	struct rfid_presence *presence = &dev->presence;
	struct rfid_visitor *visitor;

	if (presence->tracked >= presence->max_tags)
		depart(dev, stalest(presence), RFID_DEPART_EVICTED, time_ns);

	visitor = list_first_entry(&presence->spares, struct rfid_visitor,
				   in_order);
	list_del(&visitor->in_order);
	if (--presence->spare_count == SPARES_LOW)
		rfid_tick_at(dev, time_ns);

	memset(visitor, 0, sizeof(*visitor));
	visitor->hash = hash;
	visitor->visit.id = tag->id;
	visitor->visit.first_ns = time_ns;
	hlist_add_head(&visitor->in_bucket, bucket_of(presence, hash));
	list_add_tail(&visitor->in_order, &presence->by_age);
	presence->tracked++;
	rfid_tick_at(dev, time_ns + rfid_ms(presence->depart_ms));
	return visitor;
}

static enum side side_of(const struct rfid_presence *presence, u8 antenna)
{
	u32 outside = presence->outside & ~presence->inside;
	u32 inside = presence->inside & ~presence->outside;

	if (!outside || !inside || !antenna || antenna > BITS_PER_TYPE(u32))
		return SIDE_NONE;
	if (outside & BIT(antenna - 1))
		return SIDE_OUTSIDE;
	return inside & BIT(antenna - 1) ? SIDE_INSIDE : SIDE_NONE;
}

static void note_antenna(const struct rfid_presence *presence,
			 struct rfid_visitor *visitor, u8 antenna)
{
	struct rfid_visit *visit = &visitor->visit;
	enum side side = side_of(presence, antenna);

	if (!(visit->fields & RFID_HAS_ANTENNA))
		visit->first_antenna = antenna;
	visit->last_antenna = antenna;
	if (side == SIDE_NONE)
		return;

	if (visitor->first_side == SIDE_NONE)
		visitor->first_side = side;
	if (side == visitor->first_side)
		visit->direction = RFID_DIRECTION_TURNED_BACK;
	else if (side == SIDE_INSIDE)
		visit->direction = RFID_DIRECTION_IN;
	else
		visit->direction = RFID_DIRECTION_OUT;
}

static bool is_peak(const struct rfid_visit *visit, const struct rfid_tag *tag)
{
	if (tag->fields & RFID_HAS_RSSI)
		return !(visit->fields & RFID_HAS_RSSI) ||
		       tag->rssi_mbm > visit->peak_rssi_mbm;
	if (!(tag->fields & RFID_HAS_RSSI_RAW) ||
	    (visit->fields & RFID_HAS_RSSI))
		return false;
	return !(visit->fields & RFID_HAS_RSSI_RAW) ||
	       tag->rssi_raw > visit->peak_rssi_raw;
}

static void note_read(const struct rfid_presence *presence,
		      struct rfid_visitor *visitor, const struct rfid_tag *tag,
		      u64 time_ns)
{
	struct rfid_visit *visit = &visitor->visit;

	visit->reads++;
	visit->last_ns = time_ns;
	visit->air = tag->air;
	if (tag->fields & RFID_HAS_ADDRESS)
		visit->address = tag->address;
	if (tag->fields & RFID_HAS_ANTENNA)
		note_antenna(presence, visitor, tag->antenna);
	if (is_peak(visit, tag)) {
		visit->peak_rssi_mbm = tag->rssi_mbm;
		visit->peak_rssi_raw = tag->rssi_raw;
		visit->peak_ns = time_ns;
		visit->fields &= ~ANY_RSSI;
		visit->fields |= tag->fields & ANY_RSSI;
	}
	visit->fields |= tag->fields & (RFID_HAS_ADDRESS | RFID_HAS_ANTENNA);
}

void rfid_presence_record(struct rfid_device *dev, const struct rfid_tag *tag,
			  u64 time_ns, const struct rfid_sighting *sighting)
{
	struct rfid_presence *presence = &dev->presence;
	struct rfid_visitor *visitor = sighting->visitor;

	if (sighting->ignored)
		return;
	if (visitor)
		list_move_tail(&visitor->in_order, &presence->by_age);
	else
		visitor = admit(dev, tag, time_ns, sighting->hash);
	note_read(presence, visitor, tag, time_ns);

	if (sighting->arrives) {
		visitor->arrived = true;
		presence->present++;
		dev->counters[RFID_COUNTER_ARRIVALS]++;
		rfid_event(dev, RFID_RECORD_ARRIVE, time_ns, tag, sizeof(*tag));
	}
}

void rfid_presence_tick(struct rfid_device *dev, u64 now_ns)
{
	struct rfid_presence *presence = &dev->presence;
	struct rfid_visitor *visitor;
	int departed = 0;

	while ((visitor = stalest(presence)) &&
	       rfid_due(dev, departure_ns(presence, visitor), now_ns)) {
		if (departed++ == DEPARTURES_PER_TICK) {
			rfid_tick_at(dev, now_ns + 1);
			break;
		}
		depart(dev, visitor, RFID_DEPART_UNSEEN, now_ns);
	}
	restock(presence);
}

static void shrink_to(struct rfid_device *dev, u32 count,
		      enum rfid_depart_reason reason)
{
	u64 now_ns = ktime_get_ns();

	while (dev->presence.tracked > count) {
		depart(dev, stalest(&dev->presence), reason, now_ns);
		if (dev->presence.tracked % DEPARTURES_PER_TICK)
			continue;
		rfid_events_wake(dev);
		cond_resched();
	}
}

void rfid_presence_depart_all(struct rfid_device *dev)
{
	shrink_to(dev, 0, RFID_DEPART_DETACHED);
}

int rfid_presence_resize(struct rfid_device *dev, u32 max_tags)
{
	struct rfid_presence *presence = &dev->presence;
	u32 count = roundup_pow_of_two(max_tags);
	struct rfid_visitor *visitor;
	struct hlist_head *buckets;

	buckets = kvcalloc(count, sizeof(*buckets), GFP_KERNEL);
	if (!buckets)
		return -ENOMEM;
	shrink_to(dev, max_tags, RFID_DEPART_EVICTED);

	kvfree(presence->buckets);
	presence->buckets = buckets;
	presence->bucket_mask = count - 1;
	presence->max_tags = max_tags;
	list_for_each_entry(visitor, &presence->by_age, in_order)
		hlist_add_head(&visitor->in_bucket,
			       bucket_of(presence, visitor->hash));
	return 0;
}

/* Stops at the first error of @visit, and can go on from there later. */
int rfid_presence_walk(struct rfid_device *dev,
		       struct rfid_presence_cursor *cursor,
		       int (*visit)(const struct rfid_visit *, void *),
		       void *context)
{
	struct rfid_presence *presence = &dev->presence;

	for (; cursor->bucket <= presence->bucket_mask; cursor->bucket++) {
		struct hlist_head *bucket = bucket_of(presence, cursor->bucket);
		struct rfid_visitor *visitor;
		u32 place = 0;

		hlist_for_each_entry(visitor, bucket, in_bucket) {
			int err;

			if (!visitor->arrived || place++ < cursor->skip)
				continue;
			err = visit(&visitor->visit, context);
			if (err)
				return err;
			cursor->skip++;
		}
		cursor->skip = 0;
	}
	return 0;
}

int rfid_presence_init(struct rfid_device *dev)
{
	struct rfid_presence *presence = &dev->presence;

	presence->depart_ms = DEFAULT_DEPART_MS;
	presence->min_reads = 1;
	presence->floor_mbm = RFID_RSSI_FLOOR_OFF;
	get_random_bytes(&presence->key, sizeof(presence->key));
	INIT_LIST_HEAD(&presence->by_age);
	INIT_LIST_HEAD(&presence->spares);
	if (restock(presence) && !rfid_presence_resize(dev, DEFAULT_MAX_TAGS))
		return 0;
	rfid_presence_exit(dev);
	return -ENOMEM;
}

/* The table must be empty. */
void rfid_presence_exit(struct rfid_device *dev)
{
	struct rfid_visitor *visitor, *next;

	list_for_each_entry_safe(visitor, next, &dev->presence.spares, in_order)
		kfree(visitor);
	kvfree(dev->presence.buckets);
}
