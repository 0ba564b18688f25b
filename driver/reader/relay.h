/* SPDX-License-Identifier: GPL-2.0-only */
/* One reader's relays: works until what is confirmed is what is wanted. */
#ifndef RFID_READER_RELAY_H
#define RFID_READER_RELAY_H

#include "peer.h"

/* A door must not open this long after the tag was read. */
#define RFID_PULSE_STALE_MS 10000

/* A wish for a pulse. */
struct rfid_wish {
	u8 relay; /* from 1 */
	u32 pulse_ms;
	u32 timeout_ms; /* for the reply to the close; 0 for the usual */
	u64 time_ns; /* of the read, or of the request */
	const struct rfid_id *id; /* the tag, or NULL */
};

enum rfid_watch_stage {
	RFID_WATCH_OWED,
	RFID_WATCH_CLOSING,
	RFID_WATCH_RELEASE,
};

/* Somebody who wants to know how a close, or a release, ends. */
struct rfid_watch {
	struct list_head node;
	u8 relay;
	enum rfid_watch_stage stage;
	/* Called once, off the list. As for a job; it must not call the relays. */
	void (*done)(struct rfid_watch *watch, int result,
		     const struct rfid_frame *reply);
};

/* All the wishes that one close is to serve. */
struct rfid_close {
	u32 pulse_ms; /* 0 if there are none */
	u32 timeout_ms;
	u64 stale_ns;
	bool for_tag;
};

struct rfid_relay {
	struct rfid_close owed;

	/* It may be closed, and only the driver will release it. */
	bool held;
	bool confirmed; /* the reader has acknowledged a close */
	bool taken; /* it has not refused every close since the last release */
	u8 tries; /* of the release */
	u32 retry_ms;
	u32 serial; /* of the release; no other command has it */
	u64 release_ns; /* if not @held, when the reader's own timer ends, if any */
};

enum rfid_parting {
	RFID_STAYING,
	RFID_PARTING,
	RFID_PARTING_DEAF, /* replies cannot be received */
};

struct rfid_relays {
	struct rfid_peer *peer;
	enum rfid_parting parting;
	bool trusted; /* it was well when the parting began */
	bool faulty; /* its last command failed */
	u32 reply_ms; /* how long its last reply to a relay's command took */
	u32 turn; /* the link's count of turns at the last close */

	struct rfid_job job;
	struct rfid_order order;
	u8 active; /* the relay that @job is for */
	bool releasing;
	unsigned int step; /* of @closing */
	struct rfid_close closing;

	struct list_head watches;
	struct rfid_id owed_id;
	struct rfid_id closing_id;
	struct rfid_relay relay[RFID_RELAYS_MAX];
};

void rfid_relays_init(struct rfid_relays *relays, struct rfid_peer *peer);
void rfid_relays_pulse(struct rfid_relays *relays, const struct rfid_wish *wish);
bool rfid_relays_watch(struct rfid_relays *relays, struct rfid_watch *watch);
void rfid_relays_tick(struct rfid_relays *relays);
void rfid_relays_hasten(struct rfid_relays *relays);
void rfid_relays_end_pulses(struct rfid_relays *relays);
void rfid_relays_shut(struct rfid_relays *relays);
void rfid_relays_part(struct rfid_relays *relays, enum rfid_parting parting);
void rfid_relays_abandon(struct rfid_relays *relays, int err);
bool rfid_relays_in_use(const struct rfid_relays *relays);

void rfid_relay_report(struct rfid_context *context, struct rfid_target target,
		       u8 relay, const struct rfid_id *id, u8 flags, int result);

#endif
