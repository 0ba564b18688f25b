// SPDX-License-Identifier: GPL-2.0-only
/* How one reader answers, and so on what terms it is given the line. */

#include "peer.h"

/* With a tick and a round on top, what the others lose stays under 200 ms. */
#define HOLD_MS 140
#define GRACE_MS 500
/* The least timeout for a slow reader, and the longest that one holds the line. */
#define SLOW_MS 2500U
/* A reader is back to normal after this long without a tardy reply. */
#define PATIENCE_MS 60000
#define TARDY_MS 100

static bool patient(const struct rfid_peer *peer)
{
	return peer->patience_ns > rfid_peer_context(peer)->now_ns;
}

u32 rfid_peer_hold_ms(const struct rfid_peer *peer)
{
	if (peer->hold_ms && patient(peer))
		return peer->hold_ms;
	return peer->answering ? HOLD_MS : RFID_BRIEF_HOLD_MS;
}

/* Makes @job carry one of the driver's orders, which must last until it ends. */
void rfid_peer_order(const struct rfid_peer *peer,
		     const struct rfid_order *order, struct rfid_job *job)
{
	u32 timeout_ms = order->timeout_ms ?: rfid_peer_proto(peer)->timeout_ms;

	if (peer->slow && patient(peer))
		timeout_ms = max(timeout_ms, order->may_be_silent ? SLOW_MS / 2 :
								    SLOW_MS);
	job->message = (struct rfid_message){
		.data = order->data,
		.len = order->len,
		.command = order->command,
		.address = peer->target.address,
		.addressed = peer->target.addressed,
	};
	job->terms = (struct rfid_terms){
		.timeout_ms = order->no_reply ? 0 : timeout_ms,
		.hold_ms = rfid_peer_hold_ms(peer),
		.grace_ms = order->may_be_silent ? 0 : GRACE_MS,
		.whole = true,
		.doubted = rfid_peer_doubted(peer),
	};
}

void rfid_peer_forget(struct rfid_peer *peer)
{
	peer->slow = false;
	peer->hold_ms = 0;
}

static void renew_patience(struct rfid_peer *peer)
{
	if (!patient(peer))
		rfid_peer_forget(peer);
	peer->patience_ns = rfid_after_ms(rfid_peer_context(peer), PATIENCE_MS);
}

void rfid_peer_was_late(struct rfid_peer *peer)
{
	renew_patience(peer);
	peer->slow = true;
}

/* Call when any job for this reader has ended. */
void rfid_peer_learn(struct rfid_peer *peer, const struct rfid_job *job,
		     int result)
{
	if (rfid_unanswered(result))
		peer->answering = false;
	else if (result >= 0 && patient(peer) &&
		 job->sent_ns + rfid_ms(TARDY_MS) <
			 rfid_peer_context(peer)->now_ns)
		renew_patience(peer);

	/* On a shared pair, a slow reader's replies run into the others'. */
	if (job->shared && job->damaged) {
		renew_patience(peer);
		peer->hold_ms = min(2 * (peer->hold_ms ?: HOLD_MS), SLOW_MS);
	}
}
