/* SPDX-License-Identifier: GPL-2.0-only */
/* How one reader answers, and so on what terms it is given the line. */
#ifndef RFID_READER_PEER_H
#define RFID_READER_PEER_H

#include "link/link.h"

/* How long the other readers wait for one that is not expected to answer. */
#define RFID_BRIEF_HOLD_MS 50

struct rfid_peer {
	struct rfid_link *link;
	struct rfid_target target;
	struct rfid_session session;
	bool answering; /* it has been heard since it last failed to reply */
	bool silent; /* the scan has given it up */
	bool slow; /* it has replied after a timeout */
	u32 hold_ms; /* if longer than usual, or 0 */
	u64 patience_ns; /* until when the last two stay in force */
	u64 heard_ns;
	u64 busy_ns; /* until when, with a command that nobody waits for; or 0 */
};

static inline struct rfid_context *
rfid_peer_context(const struct rfid_peer *peer)
{
	return peer->link->context;
}

static inline const struct rfid_proto *
rfid_peer_proto(const struct rfid_peer *peer)
{
	return rfid_link_proto(peer->link);
}

static inline bool rfid_peer_permits(const struct rfid_peer *peer, u16 command)
{
	const struct rfid_proto *proto = rfid_peer_proto(peer);

	return !proto->permits || proto->permits(&peer->session, command);
}

static inline bool rfid_peer_doubted(const struct rfid_peer *peer)
{
	return peer->silent ||
	       (!peer->answering &&
		!rfid_reaches_all(rfid_peer_proto(peer), peer->target));
}

/* If so, there will be a tick when it is not any more. */
static inline bool rfid_peer_busy(const struct rfid_peer *peer)
{
	return unlikely(peer->busy_ns) &&
	       !rfid_due(rfid_peer_context(peer), peer->busy_ns);
}

u32 rfid_peer_hold_ms(const struct rfid_peer *peer);
void rfid_peer_order(const struct rfid_peer *peer,
		     const struct rfid_order *order, struct rfid_job *job);
void rfid_peer_was_late(struct rfid_peer *peer);
void rfid_peer_learn(struct rfid_peer *peer, const struct rfid_job *job,
		     int result);
void rfid_peer_forget(struct rfid_peer *peer);

#endif
