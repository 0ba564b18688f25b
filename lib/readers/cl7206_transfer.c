// SPDX-License-Identifier: LGPL-2.1-or-later
/* The CL7206's exchanges of many frames: cache, whitelist and firmware. */
#include <rfidtty/cl7206.h>
#include <rfidtty/transfer.h>
#include <stdlib.h>

#include "../device/reader.h"
#include "families.h"

#define END_INDEX 0xFFFFFFFF
#define CHUNK_SIZE 256

#define REPLAY_BEGINS 0
/* Further tags can follow the last acknowledgement. */
#define REPLAY_QUIET_MS 300
#define REPLAY_BATCH 64

struct progress {
	rfid_progress_fn report;
	void *context;
};

struct replay {
	rfid_record_fn handler;
	void *context;
	int tags;
	bool ended;
	uint64_t deadline_ns;
};

static int begin(struct rfid_call *call, struct rfid_reader *reader,
		 const char *what)
{
	if (rfid_call_begin(call, reader))
		return -1;
	if (call->info.protocol != RFID_PROTOCOL_CL7206)
		return rfid_call_unsupported(call, what);
	return rfid_call_claim(call);
}

/* An event that did not fit the queue was not acknowledged, so none is lost. */
static void take_record(struct rfid_call *call, struct replay *replay,
			const struct rfid_record *record)
{
	const struct rfid_frame_record *frame = (const void *)record;

	if (record->type == RFID_RECORD_READ) {
		replay->handler(record, replay->context);
		replay->tags++;
	} else if (record->type == RFID_RECORD_FRAME &&
		   frame->command == RFID_CL7206_REPLAY_CACHE &&
		   frame->data_len && rfid_call_is_ours(call, frame)) {
		replay->ended = rfid_frame_data(frame)[0] != REPLAY_BEGINS;
	} else {
		return;
	}
	replay->deadline_ns =
		rfid_deadline_ns(replay->ended ? REPLAY_QUIET_MS :
						 rfid_call_timeout_ms(call, 0));
}

static int take_records(struct rfid_call *call, struct replay *replay)
{
	const struct rfid_record *records[REPLAY_BATCH];

	for (;;) {
		uint64_t now_ns = rfid_now_ns();
		int wait_ms = now_ns < replay->deadline_ns ?
				      (replay->deadline_ns - now_ns) / 1000000 :
				      0;
		int count = rfid_reader_read(call->listener, records,
					     REPLAY_BATCH, wait_ms);

		if (count < 0 && errno == EINTR)
			continue;
		if (count <= 0)
			return count;
		for (int i = 0; i < count; i++)
			take_record(call, replay, records[i]);
		if (records[count - 1]->time_ns > replay->deadline_ns)
			return 0;
	}
}

static int replay_cache(struct rfid_call *call, struct replay *replay)
{
	struct rfid_message message = { .command = RFID_CL7206_REPLAY_CACHE };
	const struct rfid_frame_record *reply;
	int error = 0;

	if (rfid_call_listen(call) ||
	    rfid_reader_set_queue_size(call->listener, RFID_QUEUE_MAX) ||
	    rfid_reader_select(call->listener,
			       RFID_SELECT(RFID_RECORD_FRAME) |
				       RFID_SELECT(RFID_RECORD_READ)))
		return -1;
	if (rfid_call_request(call, &message, false,
			      rfid_call_timeout_ms(call, 0), &reply))
		error = errno;
	if (reply && rfid_call_accept(call, NULL, reply))
		error = errno;

	/* Even after a failure: tags that came have been acknowledged. */
	replay->deadline_ns = rfid_deadline_ns(REPLAY_QUIET_MS);
	if (take_records(call, replay))
		return -1;
	if (replay->ended)
		return replay->tags;
	if (error == ETIMEDOUT && !ASK(call, "get-cache") &&
	    !rfid_call_number(call, "enable", 0))
		return rfid_call_fail(call, ENODATA,
				      "the cache is switched off");
	if (error)
		return rfid_fail(error);
	return rfid_call_fail(call, ETIMEDOUT,
			      "the replay broke off after %d tags",
			      replay->tags);
}

int rfid_reader_replay_cache(struct rfid_reader *reader, rfid_record_fn handler,
			     void *context)
{
	struct replay replay = { .handler = handler, .context = context };
	struct rfid_call call;

	return rfid_call_end(&call, begin(&call, reader, "replay a cache") ?:
					    replay_cache(&call, &replay));
}

static int report(struct rfid_call *call, const struct progress *progress,
		  size_t done, size_t total)
{
	if (!progress->report ||
	    progress->report(done, total, progress->context))
		return 0;
	return rfid_call_fail(call, ECANCELED, "cancelled after %zu bytes",
			      done);
}

static int download(struct rfid_call *call, uint8_t **file, size_t *len,
		    const struct progress *progress)
{
	size_t room = 0;

	for (*len = 0;;) {
		uint8_t *grown =
			rfid_grow(*file, &room, *len + RFID_DATA_MAX, 1);
		size_t got = 0;

		if (!grown)
			return -1;
		*file = grown;
		if (RUN(call, "read-whitelist", ARG_NUMBER("offset", *len)))
			return -1;
		if (rfid_call_number(call, "offset", 0) == END_INDEX)
			return 0;

		rfid_values_get_bytes(call->reply, "data", 0, &got);
		if (rfid_call_number(call, "offset", 0) != *len || !got)
			return rfid_call_fail(
				call, EPROTO,
				"the reader lost its place at byte %zu", *len);
		if (got > RFID_TRANSFER_MAX - *len)
			return rfid_fail(EFBIG);
		rfid_call_copy(call, "data", 0, grown + *len, got);
		*len += got;
		if (report(call, progress, *len, 0))
			return -1;
	}
}

void *rfid_reader_download_whitelist(struct rfid_reader *reader, size_t *len,
				     rfid_progress_fn progress, void *context)
{
	const struct progress to = { progress, context };
	struct rfid_call call;
	uint8_t *file = NULL;

	if (begin(&call, reader, "keep a whitelist") ||
	    download(&call, &file, len, &to)) {
		free(file);
		file = NULL;
	}
	rfid_call_end(&call, 0);
	return file;
}

static int send_chunk(struct rfid_call *call, const char *command,
		      uint32_t index, const uint8_t *bytes, size_t len)
{
	if (RUN(call, command, ARG_NUMBER("index", index),
		ARG_BYTES(len ? "data" : NULL, bytes, len)))
		return -1;
	if (rfid_call_number(call, "index", 0) != index)
		return rfid_call_fail(
			call, EPROTO,
			"the reader answered another piece than %u", index);
	return 0;
}

static int upload(struct rfid_call *call, const char *command,
		  const uint8_t *data, size_t len,
		  const struct progress *progress)
{
	size_t done = 0;

	if (len > RFID_TRANSFER_MAX)
		return rfid_fail(EFBIG);

	/* An empty file has a first piece too, which ends the old one. */
	do {
		size_t now = len - done < CHUNK_SIZE ? len - done : CHUNK_SIZE;

		if (send_chunk(call, command, done / CHUNK_SIZE,
			       now ? data + done : NULL, now))
			return -1;
		done += now;
		if (report(call, progress, done, len))
			return -1;
	} while (done < len);
	return send_chunk(call, command, END_INDEX, NULL, 0);
}

int rfid_reader_upload_whitelist(struct rfid_reader *reader, const void *data,
				 size_t len, rfid_progress_fn progress,
				 void *context)
{
	const struct progress to = { progress, context };
	struct rfid_call call;

	if (begin(&call, reader, "keep a whitelist"))
		return rfid_call_end(&call, -1);
	return rfid_call_end(&call,
			     upload(&call, "load-whitelist", data, len, &to));
}

int rfid_reader_upload_firmware(struct rfid_reader *reader,
				enum rfid_firmware target, const void *data,
				size_t len, rfid_progress_fn progress,
				void *context)
{
	const char *command = target == RFID_FIRMWARE_RF_MODULE ? "upgrade-rf" :
								  "upgrade";
	const struct progress to = { progress, context };
	struct rfid_call call;

	if (begin(&call, reader, "take new firmware"))
		return rfid_call_end(&call, -1);
	if (!len || target > RFID_FIRMWARE_RF_MODULE)
		return rfid_call_end(
			&call, rfid_call_fail(&call, EINVAL,
					      "no image, or no such target"));
	return rfid_call_end(&call, upload(&call, command, data, len, &to));
}
