// SPDX-License-Identifier: LGPL-2.1-or-later
/* Running a named command: read what it keeps, send it, gather its reply. */
#include <stdlib.h>

#include "call.h"
#include "../device/reader.h"

static int refuse(struct rfid_call *call, const struct rfid_values *values,
		  int error)
{
	return rfid_call_fail(call, error, "%s: %s",
			      values->cmd ? values->cmd->name : "reply",
			      values->error);
}

int rfid_call_check_reply(struct rfid_call *call)
{
	const struct rfid_values *reply = call->reply;

	if (!reply->failure)
		return 0;
	refuse(call, reply, reply->failure);
	call->reader->calls.has_status = true;
	call->reader->calls.status = reply->status;
	return -1;
}

int rfid_call_accept(struct rfid_call *call, const struct rfid_cmd *cmd,
		     const struct rfid_frame_record *frame)
{
	struct rfid_values *reply = call->reply;

	if (rfid_values_decode_into(reply, frame, cmd))
		return refuse(call, reply, EPROTO);
	if (call->handler)
		call->handler(reply, call->context);
	return rfid_call_check_reply(call);
}

/* No one frame of such a reply tells the driver that it is the last. */
static bool has_all_frames(const struct rfid_call *call,
			   const struct rfid_cmd *cmd, unsigned int frames)
{
	return cmd->counted_by && rfid_call_has(call, cmd->counted_by) &&
	       frames >= rfid_call_number(call, cmd->counted_by, 0);
}

/* One tag's failure must not hide the others: the whole reply is taken. */
static int gather(struct rfid_call *call, const struct rfid_cmd *cmd,
		  const struct rfid_message *message, unsigned int timeout_ms,
		  const struct rfid_frame_record *frame)
{
	uint64_t limit_ns = rfid_deadline_ns(RFID_TIMEOUT_MAX_MS);
	bool more = cmd->several && frame->flags & RFID_FRAME_MORE;
	int error = rfid_call_accept(call, cmd, frame) ? errno : 0;

	for (unsigned int frames = 1; more && rfid_now_ns() < limit_ns &&
				      !has_all_frames(call, cmd, frames);
	     frames++) {
		frame = rfid_call_next_part(call, message,
					    cmd->quiet_ms ?: timeout_ms, &more);
		if (!frame) {
			if (!error && (errno != ETIMEDOUT || !cmd->quiet_ms))
				error = errno;
			break;
		}
		if (rfid_call_accept(call, cmd, frame))
			error = errno;
	}
	return error ? rfid_fail(error) : 0;
}

/* That is a wrong speed, not the silence that some commands allow. */
static bool heard_only_junk(const struct rfid_call *call)
{
	unsigned int bytes, frames;

	rfid_reader_get_seen(call->reader, &bytes, &frames);
	return bytes && !frames;
}

/* Left on the line, a closing frame would pass for the next request's reply. */
static int take_reply(struct rfid_call *call, const struct rfid_values *request,
		      const struct rfid_message *message,
		      unsigned int timeout_ms,
		      const struct rfid_frame_record *frame)
{
	const struct rfid_cmd *cmd = request->cmd;
	int error = gather(call, cmd, message, timeout_ms, frame) ? errno : 0;
	bool more;

	if (cmd->closing_ms && error != ENODATA)
		rfid_call_next_part(call, message, cmd->closing_ms, &more);
	if (error)
		return rfid_fail(error);
	if (cmd->fell_short && cmd->fell_short(request, call->reply))
		return rfid_call_fail(call, EIO, "%s: only a part was done",
				      cmd->name);
	return 0;
}

static int exchange(struct rfid_call *call, const struct rfid_values *request,
		    const uint8_t *data, size_t len)
{
	const struct rfid_family *family = rfid_family_of(request->protocol);
	const struct rfid_cmd *cmd = request->cmd;
	bool no_reply = cmd->no_reply ||
			(cmd->endless && cmd->endless(request));
	unsigned int timeout_ms = rfid_call_timeout_ms(call, cmd->timeout_ms);
	struct rfid_message message = { .command = cmd->code,
					.data = data,
					.len = len };
	const struct rfid_frame_record *frame;

	rfid_values_init(call->reply, call->info.protocol, cmd, NULL);
	if (family->needs_pause && family->needs_pause(cmd) &&
	    rfid_call_claim(call))
		return -1;
	if ((cmd->several || cmd->closing_ms) &&
	    (rfid_call_claim(call) || rfid_call_listen(call)))
		return -1;
	if (!rfid_call_request(call, &message, no_reply, timeout_ms, &frame))
		return frame ? take_reply(call, request, &message, timeout_ms,
					  frame) :
			       0;
	if (frame)
		return rfid_call_accept(call, cmd, frame) ?:
							    rfid_fail(EREMOTEIO);
	return errno == ETIMEDOUT && cmd->may_be_silent &&
			       !heard_only_junk(call) ?
		       0 :
		       -1;
}

static int encode_and_exchange(struct rfid_call *call,
			       struct rfid_values *request)
{
	uint8_t data[RFID_DATA_MAX];
	int len = rfid_values_encode(request, data, sizeof(data));
	int result = len < 0 ? refuse(call, request, errno) :
			       exchange(call, request, data, len);

	explicit_bzero(data, sizeof(data));
	return result;
}

static bool is_complete(const struct rfid_values *request)
{
	const struct rfid_field *field;

	for (size_t i = 0;
	     (field = rfid_cmd_get_field(request->cmd, RFID_SIDE_REQUEST, i));
	     i++)
		if (!rfid_values_find(request, field->name, 0))
			return false;
	return true;
}

/* The getter may need a field of the request, such as the port it is about. */
static int fill_from_reader(struct rfid_call *call, struct rfid_values *request)
{
	struct rfid_values *question =
		rfid_values_new(request->protocol, request->cmd->getter);
	rfid_reply_fn handler = call->handler;
	int result;

	if (!question)
		return -1;
	call->handler = NULL;
	result = rfid_values_fill(question, request)	     ?:
			 rfid_call_claim(call)		     ?:
			 encode_and_exchange(call, question) ?:
			 rfid_values_fill(request, call->reply);
	call->handler = handler;
	rfid_values_free(question);
	return result;
}

static int send_request(struct rfid_call *call,
			const struct rfid_values *request)
{
	const struct rfid_cmd *cmd = request->cmd;
	struct rfid_values *whole;
	int result = 0;

	if (!request->is_request)
		return rfid_call_fail(call, EINVAL, "this is no request");
	if (request->protocol != call->info.protocol)
		return rfid_fail(ECANCELED);
	if (cmd->forbidden)
		return rfid_call_fail(
			call, EPERM,
			"%s can ruin the reader, and is never sent", cmd->name);

	whole = malloc(sizeof(*whole));
	if (!whole)
		return -1;
	*whole = *request;
	if (cmd->getter && !is_complete(whole))
		result = fill_from_reader(call, whole);
	if (!result)
		result = encode_and_exchange(call, whole);
	rfid_values_free(whole);
	return result;
}

static int set_argument(struct rfid_values *request, const struct rfid_arg *arg)
{
	if (!arg->name ||
	    (arg->if_known && !rfid_layout_find(request->layout, arg->name)))
		return 0;
	if (arg->text)
		return rfid_values_parse(request, arg->name, arg->text);
	if (arg->bytes)
		return rfid_values_set_bytes(request, arg->name, arg->bytes,
					     arg->len);
	return rfid_values_set_number(request, arg->name, arg->number);
}

int rfid_call_run(struct rfid_call *call, const char *name,
		  const struct rfid_arg *args, size_t count)
{
	struct rfid_values *request =
		rfid_values_new(call->info.protocol, name);
	int result = 0;

	if (!request)
		return errno != ENOENT ?
			       -1 :
			       rfid_call_fail(call, EOPNOTSUPP,
					      "%s readers have no command %s",
					      call->proto->name, name);
	for (size_t i = 0; i < count && !result; i++)
		if (set_argument(request, &args[i]))
			result = refuse(call, request, errno);
	if (!result)
		result = send_request(call, request);
	rfid_values_free(request);
	return result;
}

void rfid_call_tidy(struct rfid_call *call, const char *name,
		    struct rfid_arg arg)
{
	struct rfid_call_state before = call->reader->calls;
	int error = errno;

	rfid_call_run(call, name, &arg, 1);
	call->reader->calls = before;
	errno = error;
}

int rfid_reader_run_each(struct rfid_reader *reader,
			 const struct rfid_values *request,
			 rfid_reply_fn handler, void *context)
{
	struct rfid_call call;

	if (rfid_call_begin(&call, reader))
		return rfid_call_end(&call, -1);
	call.handler = handler;
	call.context = context;
	return rfid_call_end(&call, send_request(&call, request));
}

struct rfid_values *rfid_reader_run(struct rfid_reader *reader,
				    const struct rfid_values *request)
{
	struct rfid_values *reply = NULL;
	struct rfid_call call;

	if (!rfid_call_begin(&call, reader) && !send_request(&call, request)) {
		reply = call.reply;
		call.reply = NULL;
	}
	rfid_call_end(&call, 0);
	return reply;
}
