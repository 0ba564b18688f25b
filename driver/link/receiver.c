// SPDX-License-Identifier: GPL-2.0-only
/* From received bytes to frames: pauses, damaged bytes and echoes. */

#include "receiver.h"

#define GAP_MS 20
#define GAP_CHARACTERS 4
#define AUTO_FRAME_TIMEOUT_MS 1000
#define ECHO_WAIT_MS 500

/* The frame has not left before @sent_ns. */
void rfid_receiver_delay_echo(struct rfid_receiver *rx, u64 sent_ns)
{
	rx->echo.deadline_ns =
		max(rx->echo.deadline_ns, sent_ns + rfid_ms(ECHO_WAIT_MS));
	rfid_tick_at(rx->context, rx->echo.deadline_ns);
}

void rfid_receiver_expect_echo(struct rfid_receiver *rx, const u8 *bytes,
			       u16 len, u64 sent_ns)
{
	rx->echo = (struct rfid_echo){ .bytes = bytes, .len = len };
	rfid_receiver_delay_echo(rx, sent_ns);
}

/* What looked like the start of the echo was the reader's after all. */
static void give_back_echo(struct rfid_receiver *rx)
{
	u16 held = rx->echo.held;

	if (!held)
		return;
	rx->echo.held = 0;
	rfid_framer_feed(&rx->framer, rx->echo.bytes, held, rx->last_byte_ns);
}

/*
 * Deals with the bytes up to the end of the echo; returns how many that was. It
 * goes by content and not by time, so a reply that follows at once is kept, and
 * so is a report that was already under way.
 */
static size_t filter_echo(struct rfid_receiver *rx, const u8 *bytes, size_t len)
{
	struct rfid_echo *echo = &rx->echo;
	size_t used;

	for (used = 0; used < len && echo->len; used++) {
		if (bytes[used] != echo->bytes[echo->held])
			give_back_echo(rx);
		if (bytes[used] != echo->bytes[echo->held]) {
			rfid_framer_feed(&rx->framer, &bytes[used], 1,
					 rx->last_byte_ns);
		} else if (++echo->held == echo->len) {
			rx->context->counters[RFID_COUNTER_ECHOES]++;
			rx->echoed_bytes += echo->len;
			echo->held = 0;
			echo->len = 0;
		}
	}
	return used;
}

static void end_echo(struct rfid_receiver *rx)
{
	give_back_echo(rx);
	rx->echo.len = 0;
}

static u64 gap_ns(const struct rfid_receiver *rx)
{
	if (rx->gap_ms)
		return rfid_ms(rx->gap_ms);
	return rfid_ms(GAP_MS) + GAP_CHARACTERS * rx->byte_ns;
}

static u64 frame_timeout_ns(const struct rfid_receiver *rx)
{
	const struct rfid_proto *proto = rx->framer.proto;

	if (rx->frame_timeout_ms)
		return rfid_ms(rx->frame_timeout_ms);
	return rfid_ms(proto ? proto->frame_timeout_ms : AUTO_FRAME_TIMEOUT_MS);
}

static inline void feed(struct rfid_receiver *rx, const u8 *bytes, size_t len)
{
	size_t used = 0;

	if (unlikely(rx->echo.len))
		used = filter_echo(rx, bytes, len);
	rfid_framer_feed(&rx->framer, bytes + used, len - used,
			 rx->last_byte_ns);
}

static void feed_damaged(struct rfid_receiver *rx, const u8 *bytes,
			 const u8 *errors, size_t len)
{
	const u8 *error;

	while ((error = memchr_inv(errors, 0, len))) {
		size_t good = error - errors;

		feed(rx, bytes, good);
		give_back_echo(rx);
		rfid_framer_line_error(&rx->framer, bytes[good],
				       rx->last_byte_ns);
		bytes += good + 1;
		errors += good + 1;
		len -= good + 1;
	}
	feed(rx, bytes, len);
}

void rfid_receiver_feed(struct rfid_receiver *rx, const u8 *bytes,
			const u8 *errors, size_t len, u64 time_ns)
{
	rx->context->counters[RFID_COUNTER_BYTES] += len;
	rx->last_byte_ns = time_ns;
	rx->pause_ns = time_ns;
	rx->gap_passed = false;
	if (unlikely(errors))
		feed_damaged(rx, bytes, errors, len);
	else
		feed(rx, bytes, len);
}

/*
 * For when a frame is left unfinished, with the time read afresh: what the
 * piece took was no pause, as the next may have been waiting.
 */
void rfid_receiver_await_rest(struct rfid_receiver *rx)
{
	rx->pause_ns = rx->context->now_ns;
	rfid_tick_at(rx->context,
		     rx->pause_ns + min(gap_ns(rx), frame_timeout_ns(rx)));
}

void rfid_receiver_tick(struct rfid_receiver *rx)
{
	struct rfid_context *context = rx->context;

	if (rx->echo.len && rfid_due(context, rx->echo.deadline_ns))
		end_echo(rx);
	if (rfid_framer_pending(&rx->framer) && !rx->gap_passed &&
	    rfid_due(context, rx->pause_ns + gap_ns(rx))) {
		/* What made this tick late has held up the tty's worker too. */
		rx->pause_ns = context->now_ns - gap_ns(rx);
		rx->gap_passed = true;
		rfid_framer_quiet(&rx->framer);
	}
	if (rfid_framer_pending(&rx->framer) &&
	    rfid_due(context, rx->pause_ns + frame_timeout_ns(rx)))
		rfid_framer_expire(&rx->framer);
}

/* No more bytes will come: deliver what a false start still holds back. */
void rfid_receiver_finish(struct rfid_receiver *rx)
{
	end_echo(rx);
	rx->echoes = 0;
	rfid_framer_expire(&rx->framer);
}

/* Bytes that were kept may give frames at once. */
void rfid_receiver_set_proto(struct rfid_receiver *rx,
			     const struct rfid_proto *proto)
{
	rx->gap_passed = false;
	rfid_framer_set_proto(&rx->framer, proto);
}
