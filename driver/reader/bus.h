/* SPDX-License-Identifier: GPL-2.0-only */
/* The readers on one line: which there are, and which of them are scanned. */
#ifndef RFID_READER_BUS_H
#define RFID_READER_BUS_H

#include "relay.h"
#include "scan.h"

#define RFID_ADDRESSES_MAX 32
/* The broadcast, those that are scanned, and as many that speak up unasked. */
#define RFID_READERS_MAX (1 + 2 * RFID_ADDRESSES_MAX)

struct rfid_reader {
	struct rfid_peer peer;
	bool listed; /* among those to scan */
	bool claimed;
	struct rfid_scanner scanner;
	struct rfid_relays relays;
};

/* It is silent, and the scan will find out when it is back. */
static inline bool rfid_reader_left_to_scan(const struct rfid_reader *reader)
{
	return reader->peer.silent && reader->scanner.mode == RFID_SCAN_ON;
}

struct rfid_bus {
	struct rfid_link *link;
	struct rfid_scan_settings settings;
	bool scan_wanted;
	enum rfid_parting parting;

	unsigned int listed_count;
	struct rfid_reader *listed[RFID_ADDRESSES_MAX];
	/* The only one listed, if every reader answers to its address. */
	struct rfid_reader *catch_all;
	struct rfid_reader *recent;

	unsigned int count;
	struct rfid_reader readers[RFID_READERS_MAX]; /* first, the broadcast */
};

static inline const struct rfid_reader *rfid_bus_end(const struct rfid_bus *bus)
{
	return bus->readers + bus->count;
}

void rfid_bus_init(struct rfid_bus *bus, struct rfid_link *link);
int rfid_bus_set_addresses(struct rfid_bus *bus, const u16 *addresses,
			   unsigned int count);
unsigned int rfid_bus_get_addresses(const struct rfid_bus *bus, u16 *addresses);
void rfid_bus_update_scan(struct rfid_bus *bus);
void rfid_bus_restart_scan(struct rfid_bus *bus);
bool rfid_bus_silent(const struct rfid_bus *bus);
void rfid_bus_tick(struct rfid_bus *bus);

struct rfid_reader *rfid_bus_find(struct rfid_bus *bus,
				  struct rfid_target target);
struct rfid_reader *rfid_bus_find_or_add(struct rfid_bus *bus,
					 struct rfid_target target);

/* NULL if it is new, and every place is taken by a relay that is not released. */
static inline struct rfid_reader *rfid_bus_get(struct rfid_bus *bus,
					       struct rfid_target target)
{
	if (likely(rfid_same_target(bus->recent->peer.target, target)))
		return bus->recent;
	return rfid_bus_find_or_add(bus, target);
}

struct rfid_reader *rfid_bus_only_reader(struct rfid_bus *bus);
struct rfid_reader *rfid_bus_sender(struct rfid_bus *bus,
				    const struct rfid_frame *frame,
				    const struct rfid_reply *reply);
void rfid_bus_heard(struct rfid_bus *bus, struct rfid_reader *sender,
		    const struct rfid_frame *frame,
		    const struct rfid_reply *reply, bool with_tag);

/* The reader whose scan makes @reader report; the broadcast if there is none. */
static inline struct rfid_reader *rfid_bus_scanned_as(struct rfid_bus *bus,
						      struct rfid_reader *reader)
{
	return reader->listed ? reader : bus->catch_all ?: bus->readers;
}

int rfid_bus_pulse(struct rfid_bus *bus, struct rfid_target target,
		   const struct rfid_wish *wish, struct rfid_watch *watch);
bool rfid_bus_watch_release(struct rfid_bus *bus, struct rfid_target target,
			    struct rfid_watch *watch);
void rfid_bus_end_pulses(struct rfid_bus *bus);
bool rfid_bus_relays_in_use(const struct rfid_bus *bus);

/* Putting the readers to rest, and what comes after. */
void rfid_bus_part(struct rfid_bus *bus, enum rfid_parting parting);
bool rfid_bus_parted(const struct rfid_bus *bus);
void rfid_bus_abandon(struct rfid_bus *bus, int err);
void rfid_bus_resume(struct rfid_bus *bus);

#endif
