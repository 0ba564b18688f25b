// SPDX-License-Identifier: GPL-2.0-only
/* The readers on one line: which there are, and which of them are scanned. */

#include "bus.h"

#define DEFAULT_POLL_MS 50
#define DEFAULT_SILENCE_MS 3000
/* A scan that others have answered for so long shows that an address is gone. */
#define GONE_MS 30000

static enum rfid_scan_mode scan_mode(const struct rfid_bus *bus,
				     const struct rfid_reader *reader)
{
	const struct rfid_proto *proto = rfid_link_proto(bus->link);

	if (!bus->scan_wanted || !reader->listed || !proto || !proto->scan_next)
		return RFID_SCAN_OFF;
	return reader->claimed || bus->parting ? RFID_SCAN_PAUSED : RFID_SCAN_ON;
}

/* Call after a change to the protocol, to who wants the scan, or to a claim. */
void rfid_bus_update_scan(struct rfid_bus *bus)
{
	const struct rfid_proto *proto = rfid_link_proto(bus->link);
	struct rfid_reader *first = bus->listed[0];
	unsigned int i;

	bus->catch_all = NULL;
	if (bus->listed_count == 1 && proto &&
	    rfid_reaches_all(proto, first->peer.target))
		bus->catch_all = first;
	for (i = 0; i < bus->listed_count; i++)
		rfid_scanner_set_mode(&bus->listed[i]->scanner,
				      scan_mode(bus, bus->listed[i]));
}

void rfid_bus_restart_scan(struct rfid_bus *bus)
{
	unsigned int i;

	for (i = 0; i < bus->listed_count; i++)
		rfid_scanner_restart(&bus->listed[i]->scanner);
}

bool rfid_bus_silent(const struct rfid_bus *bus)
{
	unsigned int i;

	for (i = 0; i < bus->listed_count; i++)
		if (bus->listed[i]->peer.silent)
			return true;
	return false;
}

static struct rfid_reader *add_reader(struct rfid_bus *bus)
{
	struct rfid_reader *reader = &bus->readers[bus->count];

	rfid_scanner_init(&reader->scanner, &reader->peer, &bus->settings);
	reader->scanner.hearing.index = bus->count++;
	rfid_relays_init(&reader->relays, &reader->peer);
	reader->relays.parting = bus->parting;
	return reader;
}

static bool in_use(const struct rfid_reader *reader)
{
	return reader->listed || rfid_relays_in_use(&reader->relays) ||
	       reader->scanner.stop.state != RFID_JOB_IDLE;
}

/* The wire can name any number of addresses, so the least missed one goes. */
static struct rfid_reader *least_missed(struct rfid_bus *bus)
{
	struct rfid_reader *reader, *least = NULL;

	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++)
		if (reader != bus->readers && !in_use(reader) &&
		    (!least || reader->peer.heard_ns < least->peer.heard_ns))
			least = reader;
	return least;
}

/* NULL if nothing is known of that address. */
struct rfid_reader *rfid_bus_find(struct rfid_bus *bus,
				  struct rfid_target target)
{
	struct rfid_reader *reader;

	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++) {
		if (rfid_same_target(reader->peer.target, target)) {
			bus->recent = reader;
			return reader;
		}
	}
	return NULL;
}

struct rfid_reader *rfid_bus_find_or_add(struct rfid_bus *bus,
					 struct rfid_target target)
{
	struct rfid_reader *reader = rfid_bus_find(bus, target);

	if (likely(reader))
		return reader;
	reader = bus->count < RFID_READERS_MAX ? add_reader(bus) :
						 least_missed(bus);
	if (!reader)
		return NULL;
	reader->peer = (struct rfid_peer){ bus->link, target };
	reader->relays.faulty = false;
	return reader;
}

/* Can @count more readers be listed, if those that are now make room? */
static bool has_room(const struct rfid_bus *bus, unsigned int count)
{
	const struct rfid_reader *reader;

	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++)
		if (reader == bus->readers ||
		    rfid_relays_in_use(&reader->relays) ||
		    reader->scanner.started ||
		    reader->scanner.job.state == RFID_JOB_BEGUN ||
		    reader->scanner.stop.state != RFID_JOB_IDLE)
			count++;
	return count <= RFID_READERS_MAX;
}

int rfid_bus_set_addresses(struct rfid_bus *bus, const u16 *addresses,
			   unsigned int count)
{
	bool claimed = false;
	unsigned int i;

	if (!has_room(bus, count))
		return -EBUSY;
	for (i = 0; i < bus->listed_count; i++) {
		struct rfid_reader *reader = bus->listed[i];

		claimed |= reader->claimed;
		reader->listed = false;
		reader->claimed = false;
		rfid_scanner_set_mode(&reader->scanner, RFID_SCAN_OFF);
		reader->peer.silent = false;
	}

	bus->listed_count = count ?: 1;
	for (i = 0; i < bus->listed_count; i++) {
		struct rfid_target target = {};

		if (count)
			target = (struct rfid_target){ addresses[i], true };
		bus->listed[i] = rfid_bus_get(bus, target);
		bus->listed[i]->listed = true;
		bus->listed[i]->claimed = claimed;
	}
	rfid_bus_update_scan(bus);
	return 0;
}

unsigned int rfid_bus_get_addresses(const struct rfid_bus *bus, u16 *addresses)
{
	unsigned int i, count = 0;

	for (i = 0; i < bus->listed_count; i++)
		if (bus->listed[i]->peer.target.addressed)
			addresses[count++] = bus->listed[i]->peer.target.address;
	return count;
}

static bool is_there(const struct rfid_bus *bus, const struct rfid_reader *reader)
{
	u64 heard_ns = reader->peer.heard_ns;

	return heard_ns &&
	       (!bus->scan_wanted ||
		heard_ns + rfid_ms(GONE_MS) > bus->catch_all->peer.heard_ns);
}

/* With a catch-all: the reader that has spoken, if any has. NULL if several. */
struct rfid_reader *rfid_bus_only_reader(struct rfid_bus *bus)
{
	struct rfid_reader *reader, *only = bus->catch_all;

	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++) {
		if (reader == bus->readers || reader == bus->catch_all ||
		    !is_there(bus, reader))
			continue;
		if (only != bus->catch_all)
			return NULL;
		only = reader;
	}
	return only;
}

/* Some readers leave their address out of a reply, or give the broadcast's. */
struct rfid_reader *rfid_bus_sender(struct rfid_bus *bus,
				    const struct rfid_frame *frame,
				    const struct rfid_reply *reply)
{
	struct rfid_target sender = rfid_frame_sender(frame);

	if (!sender.addressed ||
	    sender.address == rfid_link_proto(bus->link)->address_max) {
		if (reply->awaited && reply->asked.addressed)
			sender = reply->asked;
		else if (bus->listed_count == 1)
			return bus->listed[0];
	}
	return rfid_bus_get(bus, sender) ?: bus->readers;
}

static inline void hear(struct rfid_reader *reader,
			const struct rfid_frame *frame,
			const struct rfid_reply *reply, bool with_tag)
{
	struct rfid_peer *peer = &reader->peer;
	bool was_away = peer->silent || reply->late;

	if (unlikely(reply->late)) {
		rfid_peer_was_late(peer);
		rfid_scanner_was_deaf(&reader->scanner);
	}
	peer->answering = true;
	peer->busy_ns = 0;
	peer->heard_ns = frame->time_ns;
	if (reader->listed)
		rfid_scanner_heard(&reader->scanner, frame, with_tag);
	if (unlikely(was_away))
		rfid_relays_hasten(&reader->relays);
}

/* Call for each frame, before the job that it ends is told. */
void rfid_bus_heard(struct rfid_bus *bus, struct rfid_reader *sender,
		    const struct rfid_frame *frame,
		    const struct rfid_reply *reply, bool with_tag)
{
	struct rfid_reader *all = bus->catch_all ?: bus->readers;

	hear(sender, frame, reply, with_tag);
	if (sender == all)
		return;
	if (unlikely(sender->peer.session.verified)) {
		all->peer.session.verified = true;
		bus->readers->peer.session.verified = true;
	}
	hear(all, frame, reply, with_tag);
}

void rfid_bus_tick(struct rfid_bus *bus)
{
	struct rfid_reader *reader;

	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++) {
		rfid_relays_tick(&reader->relays);
		rfid_scanner_tick(&reader->scanner);
	}
}

/* One reply to a broadcast would not show that all have released their relay. */
static bool means_each_listed(const struct rfid_bus *bus,
			      struct rfid_target target)
{
	return !bus->catch_all &&
	       rfid_reaches_all(rfid_link_proto(bus->link), target);
}

/* Of several readers, @watch is told of the first that is not silent. */
static struct rfid_reader *watched_reader(struct rfid_bus *bus)
{
	unsigned int i = 0;

	while (i + 1 < bus->listed_count && bus->listed[i]->peer.silent)
		i++;
	return bus->listed[i];
}

/* Under a second name, one pulse's release would cut another pulse short. */
static struct rfid_target proper_name(struct rfid_bus *bus,
				      struct rfid_target target)
{
	const struct rfid_reader *only = NULL;

	if (bus->catch_all &&
	    rfid_reaches_all(rfid_link_proto(bus->link), target))
		only = rfid_bus_only_reader(bus);
	return only && only != bus->catch_all ? only->peer.target : target;
}

/* A program's pulse. @watch may be NULL. */
int rfid_bus_pulse(struct rfid_bus *bus, struct rfid_target target,
		   const struct rfid_wish *wish, struct rfid_watch *watch)
{
	bool each = means_each_listed(bus, target);
	struct rfid_reader *reader;
	unsigned int i;

	if (bus->parting)
		return -ECANCELED;
	reader = each ? watched_reader(bus) :
			rfid_bus_get(bus, proper_name(bus, target));
	if (!reader)
		return -ENOBUFS;
	if (watch)
		rfid_relays_watch(&reader->relays, watch);
	rfid_relays_pulse(&reader->relays, wish);
	for (i = 0; each && i < bus->listed_count; i++)
		if (bus->listed[i] != reader && !bus->listed[i]->peer.silent)
			rfid_relays_pulse(&bus->listed[i]->relays, wish);
	return 0;
}

/* False if there is no release to wait for. */
bool rfid_bus_watch_release(struct rfid_bus *bus, struct rfid_target target,
			    struct rfid_watch *watch)
{
	struct rfid_reader *reader = means_each_listed(bus, target) ?
					     watched_reader(bus) :
					     rfid_bus_find(bus, target);

	/* Its proper name may have become known only through the close. */
	if (reader && rfid_relays_watch(&reader->relays, watch))
		return true;
	reader = rfid_bus_find(bus, proper_name(bus, target));
	return reader && rfid_relays_watch(&reader->relays, watch);
}

void rfid_bus_end_pulses(struct rfid_bus *bus)
{
	struct rfid_reader *reader;

	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++)
		rfid_relays_end_pulses(&reader->relays);
}

bool rfid_bus_relays_in_use(const struct rfid_bus *bus)
{
	const struct rfid_reader *reader;

	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++)
		if (rfid_relays_in_use(&reader->relays))
			return true;
	return false;
}

/* Stops the streams and ends the pulses, and starts none until it is resumed. */
void rfid_bus_part(struct rfid_bus *bus, enum rfid_parting parting)
{
	struct rfid_reader *reader;

	bus->parting = parting;
	rfid_bus_update_scan(bus);
	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++)
		rfid_relays_part(&reader->relays, parting);
}

bool rfid_bus_parted(const struct rfid_bus *bus)
{
	const struct rfid_reader *reader;

	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++)
		if (reader->scanner.stop.state == RFID_JOB_QUEUED)
			return false;
	return !rfid_bus_relays_in_use(bus);
}

/* After a parting: forgets all that was said in this protocol. */
void rfid_bus_abandon(struct rfid_bus *bus, int err)
{
	struct rfid_reader *reader;

	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++) {
		rfid_scanner_set_mode(&reader->scanner, RFID_SCAN_OFF);
		rfid_scanner_abandon(&reader->scanner);
		rfid_relays_abandon(&reader->relays, err);
		reader->peer.session = (struct rfid_session){};
		reader->peer.answering = false;
		reader->peer.heard_ns = 0;
		rfid_peer_forget(&reader->peer);
	}
}

void rfid_bus_resume(struct rfid_bus *bus)
{
	rfid_bus_part(bus, RFID_STAYING);
}

void rfid_bus_init(struct rfid_bus *bus, struct rfid_link *link)
{
	bus->link = link;
	bus->settings.poll_ms = DEFAULT_POLL_MS;
	bus->settings.silence_ms = DEFAULT_SILENCE_MS;
	bus->settings.antennas = BIT(0);
	bus->recent = add_reader(bus);
	bus->recent->peer.link = link;
	rfid_bus_set_addresses(bus, NULL, 0);
}
