// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Finds frames from left to right, and after any failure tries the next byte.
 * A verdict depends only on the bytes, never on how many came at once. Frames
 * are taken straight from the caller's bytes for as long as they are whole and
 * good; everything else goes through the buffer.
 */
#include "framer.h"
#include "rival.h"

/* buffer[0] is kept for the last byte of the frame before. */
#define FIRST 1

/* What "auto" forgets when the buffer is full. The rest outreaches its hints. */
#define AUTO_FORGET 1024

/* Of a longer piece, only so much is copied as may get past a hitch. */
#define LONG_PIECE 64

/* So much is held back for a pause to show whether a count is still right. */
#define DOUBTED_MAX 1020

static bool is_whole(int verdict, size_t len)
{
	return verdict > 0 && (size_t)verdict <= len;
}

/* Gives a verdict like the parse operation's, but final if it is a frame. */
static inline int judge(const struct rfid_proto *proto, const u8 *bytes,
			size_t len, bool paused, struct rfid_parser *parser)
{
	const u8 *rival;
	int verdict;

	if (proto->start && bytes[0] != proto->start)
		return RFID_PARSE_JUNK;
	verdict = proto->parse(bytes, len, parser);
	if (!parser->doubt || !is_whole(verdict, len))
		return verdict;
	rival = rfid_rival_next(proto, &parser->frame, bytes);
	if (!rival || parser->from != RFID_FROM_READER)
		return verdict;
	return rfid_rival_contest(proto, parser, rival, len, paused);
}

static inline void deliver(struct rfid_framer *framer, struct rfid_frame *frame,
			   u64 time_ns)
{
	frame->time_ns = time_ns;
	framer->stats.frames++;
	if (frame->flags & RFID_FRAME_QUIRK)
		framer->stats.quirks++;
	framer->ops->frame(framer, frame);
}

/* When the byte before buffer[end] arrived. */
static u64 time_before(const struct rfid_framer *framer, unsigned int end)
{
	u32 piece = framer->pieces - 1;
	unsigned int i;

	for (i = 1; i < RFID_FRAMER_PIECES; i++, piece--) {
		u32 older = framer->piece_end[(piece - 1) % RFID_FRAMER_PIECES];

		if (framer->held - older > framer->tail - end)
			break;
	}
	return framer->piece_ns[piece % RFID_FRAMER_PIECES];
}

/* Gives up the pending bytes before buffer[end]. */
static void skip_to(struct rfid_framer *framer, unsigned int end)
{
	while (framer->head < end) {
		const u8 *bytes = framer->buffer + framer->head;
		size_t len = end - framer->head;

		if (len > RFID_FRAME_MAX)
			len = RFID_FRAME_MAX;
		framer->head += len;
		framer->stats.skipped_bytes += len;
		if (framer->ops->junk)
			framer->ops->junk(framer, bytes, len,
					  time_before(framer, framer->head));
	}
}

/* One pass over the pending bytes. */
struct search {
	struct rfid_parser parser;
	unsigned int at; /* bytes from head to here are junk */
	unsigned int impatient_to; /* what begins before this is not awaited */
	bool paused;
	bool abandoned; /* a believable frame was left unfinished */
};

static int judge_at(struct rfid_framer *framer, struct search *search,
		    unsigned int at)
{
	return judge(framer->proto, framer->buffer + at, framer->tail - at,
		     search->paused, &search->parser);
}

/*
 * A frame that lost just its last byte is completed, once in 256 times, by the
 * first byte of the next. So if no frame follows a frame, try one byte back.
 */
static int judge_overlap(struct rfid_framer *framer, struct search *search)
{
	const struct rfid_proto *proto = framer->proto;
	unsigned int at = framer->head - 1;

	if (!proto->start) {
		if (framer->tail - at < RFID_HEAD_LEN)
			return RFID_HEAD_LEN;
		if (!proto->typical(framer->buffer + at, RFID_HEAD_LEN))
			return RFID_PARSE_JUNK;
	}
	return judge_at(framer, search, at);
}

/* Without a start byte any junk fails some check, which is not worth a count. */
static bool believable(const struct rfid_framer *framer, unsigned int at)
{
	const struct rfid_proto *proto = framer->proto;

	if (proto->start || framer->in_step)
		return true;
	return framer->tail - at >= RFID_HEAD_LEN &&
	       proto->typical(framer->buffer + at, RFID_HEAD_LEN);
}

static void reject(struct rfid_framer *framer, struct search *search,
		   int verdict)
{
	u8 start = framer->proto->start;

	if (verdict != RFID_PARSE_JUNK && believable(framer, search->at)) {
		if (verdict == RFID_PARSE_BAD_CHECK)
			framer->stats.bad_checks++;
		else if (verdict == RFID_PARSE_BAD_LENGTH)
			framer->stats.bad_lengths++;
		else
			search->abandoned = true;
	}
	framer->after_frame = false;
	framer->in_step = false;
	do {
		search->at++;
	} while (start && search->at < framer->tail &&
		 framer->buffer[search->at] != start);
}

static void take_frame(struct rfid_framer *framer, struct search *search,
		       unsigned int end)
{
	skip_to(framer, search->at);
	framer->head = end;
	search->at = end;
	framer->after_frame = true;
	framer->in_step = true;
	deliver(framer, &search->parser.frame, time_before(framer, end));
}

/* A frame is delivered without the 00 that may follow a stuffed last byte. */
static bool take_stuffing(struct rfid_framer *framer, struct search *search)
{
	const u8 *next = framer->buffer + framer->head;

	if (!framer->proto->stuffed || next[-1] != framer->proto->start || *next)
		return false;
	framer->after_frame = false;
	search->at = ++framer->head;
	return true;
}

/*
 * Where nothing marks a frame, the next byte is never tried: bytes from two
 * frames can pass the check. After a bad frame even the count is in doubt,
 * until the line pauses after a whole number of frames.
 */
static bool advance_counted(struct rfid_framer *framer, struct search *search)
{
	size_t len = framer->tail - search->at;
	size_t size = framer->proto->counted_len;
	size_t wanted = framer->in_step ? size : DOUBTED_MAX;
	int verdict;

	if (len < wanted && !search->paused) {
		framer->need = wanted;
		return false;
	}
	verdict = judge_at(framer, search, search->at);
	if (is_whole(verdict, len) &&
	    (framer->in_step || (search->paused && !(len % size)))) {
		take_frame(framer, search, search->at + size);
		return true;
	}
	if (framer->in_step && !search->paused) {
		/* It stays pending, so that the caller reports the pause. */
		framer->in_step = false;
		return true;
	}

	if (len < size)
		framer->stats.timeouts++;
	else if (verdict == RFID_PARSE_BAD_CHECK)
		framer->stats.bad_checks++;
	search->at += len < size ? len : size;
	framer->in_step = search->at == framer->tail;
	return true;
}

/* Returns false if it takes more bytes to get any further. */
static bool advance(struct rfid_framer *framer, struct search *search)
{
	bool patient = search->at >= search->impatient_to;
	size_t len = framer->tail - search->at;
	int verdict = judge_at(framer, search, search->at);

	if (is_whole(verdict, len)) {
		take_frame(framer, search, search->at + verdict);
		return true;
	}
	if (verdict > 0 && patient) {
		framer->need = verdict;
		return false;
	}

	if (framer->after_frame) {
		int overlap;

		if (take_stuffing(framer, search))
			return true;
		overlap = judge_overlap(framer, search);
		if (is_whole(overlap, len + 1)) {
			take_frame(framer, search, search->at + overlap - 1);
			return true;
		}
		if (overlap > 0 && patient) {
			framer->need = overlap - 1;
			return false;
		}
	}
	reject(framer, search, verdict);
	return true;
}

static void search_init(struct search *search, struct rfid_framer *framer,
			bool paused)
{
	search->parser.from = framer->from;
	search->parser.doubt = RFID_DOUBT_NONE;
	search->parser.scratch = framer->scratch;
	search->at = framer->head;
	search->impatient_to = 0;
	search->paused = paused;
	search->abandoned = false;
}

static void drain(struct rfid_framer *framer, struct search *search)
{
	framer->need = 0;
	while (search->at < framer->tail &&
	       (framer->proto->counted_len ? advance_counted(framer, search) :
					     advance(framer, search)))
		;
	skip_to(framer, search->at);
}

/* Where to stop waiting so as to reach a whole frame; 0 if there is none. */
static unsigned int look_behind(struct rfid_framer *framer,
				struct search *search)
{
	unsigned int at = framer->head;

	if (at == framer->tail)
		return 0;
	if (framer->after_frame &&
	    is_whole(judge_overlap(framer, search), framer->tail - at + 1))
		return at + 1;
	while (++at < framer->tail)
		if (is_whole(judge_at(framer, search, at), framer->tail - at))
			return at;
	return 0;
}

/* Is the protocol known, or does what is pending show it now? */
static bool knows_proto(struct rfid_framer *framer, bool paused)
{
	if (framer->proto)
		return true;
	if (framer->from != RFID_FROM_READER) {
		skip_to(framer, framer->tail);
		return false;
	}

	framer->proto = rfid_auto_listen(&framer->listener,
					 framer->buffer + framer->head,
					 rfid_framer_pending_bytes(framer),
					 paused, framer->scratch);
	if (framer->proto && framer->ops->chosen)
		framer->ops->chosen(framer);
	return framer->proto;
}

static void examine(struct rfid_framer *framer)
{
	struct search search;

	if (!knows_proto(framer, false))
		return;
	search_init(&search, framer, false);
	drain(framer, &search);
}

/* Moves the pending bytes, and the one before them, to the front. */
static void make_room(struct rfid_framer *framer)
{
	size_t len;

	if (!framer->proto &&
	    rfid_framer_pending_bytes(framer) == RFID_FRAMER_BUFFER - FIRST) {
		skip_to(framer, framer->head + AUTO_FORGET);
		rfid_auto_forget(&framer->listener, AUTO_FORGET);
	}
	len = rfid_framer_pending_bytes(framer);
	memmove(framer->buffer, framer->buffer + framer->head - FIRST,
		FIRST + len);
	framer->head = FIRST;
	framer->tail = FIRST + len;
}

/* Returns how many of the bytes it took. */
static size_t hold(struct rfid_framer *framer, const u8 *bytes, size_t len,
		   u64 time_ns)
{
	size_t pending = rfid_framer_pending_bytes(framer);
	u32 piece = (framer->pieces - 1) % RFID_FRAMER_PIECES;

	if (len > LONG_PIECE && framer->proto) {
		size_t wanted = framer->need > pending ? framer->need - pending :
							 LONG_PIECE;

		if (len > wanted)
			len = wanted;
	}
	if (framer->tail == RFID_FRAMER_BUFFER)
		make_room(framer);
	if (len > RFID_FRAMER_BUFFER - framer->tail)
		len = RFID_FRAMER_BUFFER - framer->tail;
	memcpy(framer->buffer + framer->tail, bytes, len);
	framer->tail += len;
	framer->held += len;

	if (framer->piece_ns[piece] != time_ns)
		piece = framer->pieces++ % RFID_FRAMER_PIECES;
	framer->piece_end[piece] = framer->held;
	framer->piece_ns[piece] = time_ns;
	return len;
}

/* With nothing pending: delivers whole frames, and returns where they end. */
static inline const u8 *take_in_place(struct rfid_framer *framer,
				      const u8 *bytes, const u8 *end,
				      u64 time_ns)
{
	const struct rfid_proto *proto = framer->proto;
	struct rfid_parser parser;
	const u8 *at = bytes;

	parser.from = framer->from;
	parser.doubt = RFID_DOUBT_NONE;
	parser.scratch = framer->scratch;
	framer->need = 0;
	do {
		int verdict = judge(proto, at, end - at, false, &parser);

		if (verdict < 0)
			break;
		if (verdict > end - at) {
			framer->need = verdict;
			break;
		}
		deliver(framer, &parser.frame, time_ns);
		at += verdict;
	} while (at != end);

	if (at != bytes) {
		framer->buffer[FIRST - 1] = at[-1];
		framer->head = FIRST;
		framer->tail = FIRST;
		framer->after_frame = true;
		framer->in_step = true;
	}
	return at;
}

void rfid_framer_feed(struct rfid_framer *framer, const u8 *bytes, size_t len,
		      u64 time_ns)
{
	const u8 *end;

	if (!len)
		return;
	end = bytes + len;
	framer->stats.bytes += len;
	do {
		if (framer->head == framer->tail && framer->proto &&
		    (framer->in_step || !framer->proto->counted_len)) {
			bytes = take_in_place(framer, bytes, end, time_ns);
			if (bytes == end)
				break;
		}
		bytes += hold(framer, bytes, end - bytes, time_ns);
		if (rfid_framer_pending_bytes(framer) >= framer->need)
			examine(framer);
	} while (bytes != end);
}

bool rfid_framer_pending(const struct rfid_framer *framer)
{
	return framer->head != framer->tail;
}

void rfid_framer_quiet(struct rfid_framer *framer)
{
	struct search search;

	if (!rfid_framer_pending(framer) || !knows_proto(framer, true))
		return;
	search_init(&search, framer, true);
	do {
		drain(framer, &search);
		search.impatient_to = look_behind(framer, &search);
	} while (search.impatient_to);
}

/* Leaves nothing pending. Returns true if that cost an unfinished frame. */
static bool flush(struct rfid_framer *framer)
{
	struct search search;

	rfid_framer_quiet(framer);
	if (!framer->proto) {
		skip_to(framer, framer->tail);
		memset(&framer->listener, 0, sizeof(framer->listener));
		return false;
	}
	search_init(&search, framer, true);
	search.impatient_to = framer->tail;
	drain(framer, &search);
	return search.abandoned;
}

void rfid_framer_expire(struct rfid_framer *framer)
{
	if (flush(framer))
		framer->stats.timeouts++;
	framer->in_step = true;
}

void rfid_framer_line_error(struct rfid_framer *framer, u8 byte, u64 time_ns)
{
	flush(framer);
	framer->after_frame = false;
	framer->in_step = false;
	framer->stats.bytes++;
	framer->stats.skipped_bytes++;
	framer->stats.line_errors++;
	if (framer->ops->junk)
		framer->ops->junk(framer, &byte, 1, time_ns);
}

void rfid_framer_set_proto(struct rfid_framer *framer,
			   const struct rfid_proto *proto)
{
	framer->proto = proto;
	framer->need = 0;
	framer->after_frame = false;
	framer->in_step = true;
	memset(&framer->listener, 0, sizeof(framer->listener));
	examine(framer);
}

void rfid_framer_init(struct rfid_framer *framer,
		      const struct rfid_proto *proto, enum rfid_from from,
		      const struct rfid_framer_ops *ops)
{
	memset(framer, 0, sizeof(*framer));
	framer->proto = proto;
	framer->ops = ops;
	framer->from = from;
	framer->head = FIRST;
	framer->tail = FIRST;
	framer->in_step = true;
}
