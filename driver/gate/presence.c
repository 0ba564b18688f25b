// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which tags are in view. A tag has an entry for each reader that sees it, all in
 * one bucket, and one of them keeps the visit for the whole bus. The table has a
 * fixed number of buckets and a stock of spare entries, as an rhashtable may
 * allocate on the way to the relay.
 */

#include "events/emit.h"
#include "presence.h"

#define DEFAULT_DEPART_MS 1000
#define DEFAULT_MAX_TAGS 16384
#define SPARES_FULL 64
#define SPARES_LOW 32
/* On average, so many more readers than one can see each tag of a full table. */
#define EXTRAS_PER_TAG 3
/* The gate gets its turn at the lock between batches. */
#define DEPARTURES_PER_TICK 128

/* 192 bytes, which is one of the allocator's sizes. */
struct rfid_visitor {
	struct hlist_node in_bucket;
	struct list_head in_order; /* in a view or in spares */
	u64 heard_ns; /* by the clock of its view */
	u32 heard_round;
	u32 hash;
	u32 reads; /* by this reader, until it was presented */
	struct rfid_target reader;
	u8 view;
	bool presented;
	bool keeper; /* of the rest; others use only the visit's id and last_ns */
	bool arrived;
	u8 first_side;
	struct rfid_visit visit;
};

static struct hlist_head *bucket_of(const struct rfid_presence *presence,
				    u32 hash)
{
	return &presence->buckets[hash & presence->bucket_mask];
}

static bool is_tag(const struct rfid_visitor *visitor, const struct rfid_id *id,
		   u32 hash)
{
	return visitor->hash == hash && visitor->visit.id.len == id->len &&
	       !memcmp(visitor->visit.id.bytes, id->bytes, id->len);
}

static struct rfid_visitor *first_of(struct rfid_view *view)
{
	return list_first_entry_or_null(&view->by_age, struct rfid_visitor,
					in_order);
}

static u64 departure_ns(const struct rfid_presence *presence,
			const struct rfid_visitor *visitor)
{
	struct rfid_heard heard = { visitor->heard_ns, visitor->heard_round };

	return rfid_hearing_missed_at(presence->views[visitor->view].hearing,
				      heard, rfid_ms(presence->depart_ms));
}

/* Has its time come? If not, sees to a tick when it may have. */
static bool departure_due(struct rfid_presence *presence,
			  const struct rfid_visitor *visitor)
{
	u64 time_ns = departure_ns(presence, visitor);

	if (time_ns != RFID_NEVER)
		return rfid_due(presence->context, time_ns);

	/* The clock may stand still, but it is never ahead. */
	time_ns = visitor->heard_ns + rfid_ms(presence->depart_ms) +
		  presence->views[visitor->view].hearing->lost_ns;
	if (rfid_due(presence->context, time_ns))
		presence->views[visitor->view].hearing->awaited = true;
	return false;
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

/* The same tag's entry for another reader, or NULL. */
static struct rfid_visitor *sibling_of(const struct rfid_presence *presence,
				       const struct rfid_visitor *visitor)
{
	struct rfid_visitor *other;

	if (!presence->extras)
		return NULL;
	hlist_for_each_entry(other, bucket_of(presence, visitor->hash), in_bucket)
		if (other != visitor &&
		    is_tag(other, &visitor->visit.id, visitor->hash))
			return other;
	return NULL;
}

static void end_visit(struct rfid_presence *presence,
		      struct rfid_visitor *keeper,
		      enum rfid_depart_reason reason)
{
	struct rfid_context *context = presence->context;

	presence->tracked--;
	if (reason == RFID_DEPART_EVICTED)
		context->counters[RFID_COUNTER_EVICTIONS]++;
	if (!keeper->arrived)
		return;
	presence->present--;
	context->counters[RFID_COUNTER_DEPARTURES]++;
	keeper->visit.reason = reason;
	rfid_event(context->events, RFID_RECORD_DEPART, context->now_ns,
		   &keeper->visit, sizeof(keeper->visit));
}

/* The tag leaves one reader's view, and departs if that was the last. */
static void leave(struct rfid_presence *presence, struct rfid_visitor *visitor,
		  enum rfid_depart_reason reason)
{
	struct rfid_visitor *heir = sibling_of(presence, visitor);

	if (!heir) {
		end_visit(presence, visitor, reason);
	} else {
		presence->extras--;
		if (visitor->keeper) {
			heir->keeper = true;
			heir->arrived = visitor->arrived;
			heir->first_side = visitor->first_side;
			heir->visit = visitor->visit;
		}
	}

	hlist_del(&visitor->in_bucket);
	list_del(&visitor->in_order);
	if (presence->spare_count < SPARES_FULL) {
		list_add(&visitor->in_order, &presence->spares);
		presence->spare_count++;
	} else {
		kfree(visitor);
	}
}

/* Makes one tag depart: the one that every reader has missed for longest. */
static void evict(struct rfid_presence *presence, enum rfid_depart_reason reason)
{
	u32 tracked = presence->tracked;

	while (presence->tracked == tracked) {
		struct rfid_visitor *stalest = NULL;
		unsigned int i;

		for (i = 0; i < presence->views_used; i++) {
			struct rfid_visitor *first = first_of(&presence->views[i]);

			if (first && (!stalest || first->visit.last_ns <
							  stalest->visit.last_ns))
				stalest = first;
		}
		leave(presence, stalest, reason);
	}
}

static bool counts(const struct rfid_presence *presence,
		   const struct rfid_tag *tag)
{
	if (tag->flags & RFID_TAG_STORED)
		return false;
	return !(tag->fields & RFID_HAS_RSSI) ||
	       tag->rssi_mbm >= presence->floor_mbm;
}

/* Returns how many readers have the tag in view. */
static unsigned int find(struct rfid_presence *presence,
			 const struct rfid_tag *tag,
			 struct rfid_sighting *sighting)
{
	struct hlist_head *bucket = bucket_of(presence, sighting->hash);
	struct rfid_visitor *visitor;
	unsigned int count;

again:
	count = 0;
	sighting->keeper = NULL;
	sighting->own = NULL;
	hlist_for_each_entry(visitor, bucket, in_bucket) {
		if (!is_tag(visitor, &tag->id, sighting->hash))
			continue;
		/* The result must not depend on how late the timer is. */
		if (unlikely(departure_ns(presence, visitor) <=
			     presence->context->now_ns)) {
			leave(presence, visitor, RFID_DEPART_UNSEEN);
			goto again;
		}
		count++;
		if (visitor->keeper)
			sighting->keeper = visitor;
		if (rfid_same_target(visitor->reader, rfid_tag_reader(tag)))
			sighting->own = visitor;
	}
	return count;
}

static bool has_room(struct rfid_presence *presence, unsigned int readers)
{
	if (!readers && presence->tracked >= presence->max_tags)
		return true; /* another is evicted */
	if (readers && (readers == RFID_READERS_MAX ||
			presence->extras >= EXTRAS_PER_TAG * presence->max_tags +
						    RFID_READERS_MAX))
		return false;
	return likely(presence->spare_count) || add_spare(presence);
}

/* Says what this read means, and makes sure that it can be kept. */
void rfid_presence_look_up(struct rfid_presence *presence,
			   const struct rfid_tag *tag,
			   struct rfid_sighting *sighting)
{
	unsigned int readers;

	*sighting = (struct rfid_sighting){ .ignored = !counts(presence, tag) };
	if (sighting->ignored)
		return;

	sighting->hash = hsiphash(tag->id.bytes, tag->id.len, &presence->key);
	readers = find(presence, tag, sighting);
	if (sighting->own) {
		sighting->presented =
			!sighting->own->presented &&
			sighting->own->reads + 1 >= presence->min_reads;
	} else if (has_room(presence, readers)) {
		sighting->presented = presence->min_reads == 1;
	} else {
		presence->context->counters[RFID_COUNTER_UNTRACKED]++;
		sighting->no_room = true;
		sighting->ignored = !readers;
	}
}

static struct rfid_visitor *admit(struct rfid_presence *presence,
				  const struct rfid_tag *tag, u64 time_ns,
				  const struct rfid_sighting *sighting)
{
	struct rfid_visitor *visitor;

	if (!sighting->keeper && presence->tracked >= presence->max_tags)
		evict(presence, RFID_DEPART_EVICTED);

	visitor = list_first_entry(&presence->spares, struct rfid_visitor,
				   in_order);
	list_del(&visitor->in_order);
	if (--presence->spare_count == SPARES_LOW)
		rfid_tick_at(presence->context, time_ns);

	memset(visitor, 0, sizeof(*visitor));
	INIT_LIST_HEAD(&visitor->in_order);
	visitor->hash = sighting->hash;
	visitor->reader = rfid_tag_reader(tag);
	visitor->view = U8_MAX;
	visitor->keeper = !sighting->keeper;
	visitor->visit.id = tag->id;
	visitor->visit.first_ns = time_ns;
	hlist_add_head(&visitor->in_bucket, bucket_of(presence, sighting->hash));
	if (visitor->keeper)
		presence->tracked++;
	else
		presence->extras++;
	return visitor;
}

static void refresh(struct rfid_presence *presence, struct rfid_visitor *visitor,
		    struct rfid_hearing *hearing, u64 time_ns)
{
	struct rfid_context *context = presence->context;
	struct rfid_heard heard = rfid_hearing_now(hearing, context->now_ns);
	struct rfid_view *view = &presence->views[hearing->index];

	if (visitor->view != hearing->index) {
		visitor->view = hearing->index;
		view->hearing = hearing;
		presence->views_used = max(presence->views_used,
					   hearing->index + 1U);
		rfid_tick_at(context,
			     rfid_after_ms(context, presence->depart_ms));
	}
	list_move_tail(&visitor->in_order, &view->by_age);
	visitor->heard_ns = heard.time_ns;
	visitor->heard_round = heard.round;
	visitor->visit.last_ns = time_ns;
	if (!visitor->presented)
		visitor->reads++;
}

/* @hearing is the clock of the scan that made the reader report. */
void rfid_presence_record(struct rfid_presence *presence,
			  const struct rfid_tag *tag, u64 time_ns,
			  struct rfid_hearing *hearing,
			  const struct rfid_sighting *sighting)
{
	struct rfid_visitor *keeper = sighting->keeper, *own = sighting->own;
	struct rfid_context *context = presence->context;

	if (sighting->ignored)
		return;
	if (likely(!sighting->no_room)) {
		own = own ?: admit(presence, tag, time_ns, sighting);
		keeper = keeper ?: own;
		refresh(presence, own, hearing, time_ns);
		own->presented |= sighting->presented;
	}
	rfid_visit_note(&keeper->visit, &keeper->first_side, &presence->sides,
			tag, time_ns);

	if (!keeper->arrived && keeper->visit.reads >= presence->min_reads) {
		keeper->arrived = true;
		presence->present++;
		context->counters[RFID_COUNTER_ARRIVALS]++;
		rfid_event(context->events, RFID_RECORD_ARRIVE, time_ns, tag,
			   sizeof(*tag));
	}
}

void rfid_presence_tick(struct rfid_presence *presence)
{
	struct rfid_context *context = presence->context;
	struct rfid_visitor *visitor;
	unsigned int i, left = 0;

	for (i = 0; i < presence->views_used; i++) {
		while ((visitor = first_of(&presence->views[i])) &&
		       departure_due(presence, visitor)) {
			if (left++ >= DEPARTURES_PER_TICK) {
				rfid_tick_at(context, context->now_ns + 1);
				break;
			}
			leave(presence, visitor, RFID_DEPART_UNSEEN);
		}
	}
	restock(presence);
}

static void shrink_to(struct rfid_presence *presence, u32 count,
		      enum rfid_depart_reason reason)
{
	while (presence->tracked > count) {
		evict(presence, reason);
		if (presence->tracked % DEPARTURES_PER_TICK)
			continue;
		rfid_events_wake(presence->context->events);
		cond_resched();
	}
}

void rfid_presence_depart_all(struct rfid_presence *presence)
{
	shrink_to(presence, 0, RFID_DEPART_DETACHED);
}

int rfid_presence_resize(struct rfid_presence *presence, u32 max_tags)
{
	u32 count = roundup_pow_of_two(max_tags);
	struct rfid_visitor *visitor;
	struct hlist_head *buckets;
	unsigned int i;

	buckets = kvcalloc(count, sizeof(*buckets), GFP_KERNEL);
	if (!buckets)
		return -ENOMEM;
	shrink_to(presence, max_tags, RFID_DEPART_EVICTED);

	kvfree(presence->buckets);
	presence->buckets = buckets;
	presence->bucket_mask = count - 1;
	presence->max_tags = max_tags;
	for (i = 0; i < presence->views_used; i++)
		list_for_each_entry(visitor, &presence->views[i].by_age, in_order)
			hlist_add_head(&visitor->in_bucket,
				       bucket_of(presence, visitor->hash));
	return 0;
}

/* Stops at the first error of @visit, and can go on from there later. */
int rfid_presence_walk(struct rfid_presence *presence,
		       struct rfid_presence_cursor *cursor,
		       int (*visit)(const struct rfid_visit *, void *),
		       void *context)
{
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

int rfid_presence_init(struct rfid_presence *presence,
		       struct rfid_context *context)
{
	int i;

	BUILD_BUG_ON(sizeof(struct rfid_visitor) > 192);
	presence->context = context;
	presence->depart_ms = DEFAULT_DEPART_MS;
	presence->min_reads = 1;
	presence->floor_mbm = RFID_RSSI_FLOOR_OFF;
	get_random_bytes(&presence->key, sizeof(presence->key));
	INIT_LIST_HEAD(&presence->spares);
	for (i = 0; i < RFID_READERS_MAX; i++)
		INIT_LIST_HEAD(&presence->views[i].by_age);
	if (restock(presence) &&
	    !rfid_presence_resize(presence, DEFAULT_MAX_TAGS))
		return 0;
	rfid_presence_exit(presence);
	return -ENOMEM;
}

/* The table must be empty. */
void rfid_presence_exit(struct rfid_presence *presence)
{
	struct rfid_visitor *visitor, *next;

	list_for_each_entry_safe(visitor, next, &presence->spares, in_order)
		kfree(visitor);
	kvfree(presence->buckets);
}
