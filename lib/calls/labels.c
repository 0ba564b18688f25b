// SPDX-License-Identifier: LGPL-2.1-or-later
/* ISO 15693 labels, by command names that the tables share. */
#include <rfidtty/cards.h>

#include "call.h"
#include "proto/ids.h"

#define UID_SIZE RFID_LABEL_UID_LEN
#define BLOCKS 256

/* Leaves room in a frame for the block that some readers add. */
#define READ_BYTES_MAX 128

struct label_call {
	struct rfid_call call;
	bool switched;
	uint8_t uid[UID_SIZE]; /* in the reader's order, which varies */
};

/* With @turned, @uid is taken to have its E0 last. */
static bool is_label(const uint8_t *wire, const struct rfid_id *uid,
		     bool turned)
{
	struct rfid_id id, reversed;

	rfid_label_id_by_maker(&id, wire);
	if (!turned)
		return !memcmp(id.bytes, uid->bytes, UID_SIZE);
	return rfid_label_id_reversed(&reversed, &id) &&
	       !memcmp(reversed.bytes, uid->bytes, UID_SIZE);
}

static int find_label(struct label_call *label, const struct rfid_id *uid)
{
	struct rfid_call *call = &label->call;
	size_t count, len;

	if (ASK(call, "label-inventory"))
		return -1;
	count = rfid_values_get_count(call->reply, "uid");
	if (!uid && count > 1)
		return rfid_call_fail(call, ENOTUNIQ,
				      "%zu labels are in the field; name one",
				      count);
	/* Either order names a label, but its own comes first. */
	for (size_t i = 0; i < 2 * count; i++) {
		const uint8_t *wire = rfid_values_get_bytes(call->reply, "uid",
							    i % count, &len);

		if (!uid || is_label(wire, uid, i >= count)) {
			memcpy(label->uid, wire, UID_SIZE);
			return 0;
		}
	}
	return rfid_call_fail(call, ENODATA, "%s in the field",
			      uid ? "this label is not" : "no label");
}

static int begin(struct label_call *label, struct rfid_reader *reader)
{
	label->switched = false;
	if (rfid_call_begin(&label->call, reader))
		return -1;
	if (!rfid_cmd_find(label->call.info.protocol, "label-inventory"))
		return rfid_call_unsupported(&label->call,
					     "access ISO 15693 labels");
	return 0;
}

static int reach(struct label_call *label, const struct rfid_id *uid)
{
	struct rfid_call *call = &label->call;

	if (uid && uid->len != UID_SIZE)
		return rfid_call_fail(call, EINVAL,
				      "a label's UID has %d bytes", UID_SIZE);
	if (rfid_call_claim(call))
		return -1;
	if (call->ops->speak_iso15693) {
		if (call->ops->speak_iso15693(call, true))
			return -1;
		label->switched = true;
	}
	return find_label(label, uid);
}

static int end(struct label_call *label, int result)
{
	if (label->switched)
		label->call.ops->speak_iso15693(&label->call, false);
	return rfid_call_end(&label->call, result);
}

/* A command that cannot carry the UID goes to the selected label. */
static int run(struct label_call *label, const char *name,
	       struct rfid_arg first, struct rfid_arg second,
	       struct rfid_arg third)
{
	const struct rfid_arg uid = ARG_BYTES("uid", label->uid, UID_SIZE);
	struct rfid_call *call = &label->call;
	const struct rfid_cmd *cmd = rfid_cmd_find(call->info.protocol, name);

	if (!cmd || rfid_layout_find(cmd->request, "uid"))
		return RUN(call, name, uid, first, second, third);
	if (RUN(call, "label-select", uid))
		return -1;
	return RUN(call, name, ARG_TEXT("selected", "on"), first, second,
		   third);
}

static int run_with(struct label_call *label, const char *name,
		    const char *field, unsigned int value)
{
	const struct rfid_arg arg = ARG_NUMBER(field, value), none = {};

	return run(label, name, arg, none, none);
}

static int check_span(struct rfid_call *call, unsigned int block,
		      size_t block_size, size_t blocks)
{
	if (block_size < 1 || block_size > RFID_LABEL_BLOCK_MAX)
		return rfid_call_fail(call, ERANGE, "a block has 1 to %d bytes",
				      RFID_LABEL_BLOCK_MAX);
	if (!blocks || block >= BLOCKS || blocks > BLOCKS - block)
		return rfid_call_fail(call, ERANGE, "blocks are 0 to %d",
				      BLOCKS - 1);
	return 0;
}

static int read_some(struct label_call *label, unsigned int block,
		     size_t block_size, uint8_t *data, size_t blocks)
{
	const struct rfid_arg first = ARG_NUMBER("block", block);
	const struct rfid_arg count = ARG_NUMBER("count", blocks);
	const struct rfid_arg size =
		ARG_NUMBER("block_size", block_size, .if_known = true);
	size_t len;

	if (run(label, "label-read", first, count, size))
		return -1;
	rfid_values_get_bytes(label->call.reply, "data", 0, &len);
	if (len != blocks * block_size && len != (blocks + 1) * block_size)
		return rfid_call_fail(
			&label->call, EPROTO,
			"the label's blocks do not have %zu bytes", block_size);
	return rfid_call_copy(&label->call, "data", 0, data,
			      blocks * block_size);
}

int rfid_label_read(struct rfid_reader *reader, const struct rfid_id *uid,
		    unsigned int block, size_t block_size, void *data,
		    size_t blocks)
{
	struct label_call label;
	size_t most;

	if (begin(&label, reader) ||
	    check_span(&label.call, block, block_size, blocks) ||
	    reach(&label, uid))
		return end(&label, -1);

	most = READ_BYTES_MAX / block_size;
	for (size_t done = 0; done < blocks; done += most)
		if (read_some(&label, block + done, block_size,
			      (uint8_t *)data + done * block_size,
			      blocks - done < most ? blocks - done : most))
			return end(&label, -1);
	return end(&label, 0);
}

int rfid_label_write(struct rfid_reader *reader, const struct rfid_id *uid,
		     unsigned int block, size_t block_size, const void *data,
		     size_t blocks)
{
	struct label_call label;

	if (begin(&label, reader) ||
	    check_span(&label.call, block, block_size, blocks) ||
	    reach(&label, uid))
		return end(&label, -1);

	for (size_t i = 0; i < blocks; i++) {
		const struct rfid_arg where = ARG_NUMBER("block", block + i);
		const struct rfid_arg what = ARG_BYTES(
			"data", (const uint8_t *)data + i * block_size,
			block_size);

		if (run(&label, "label-write", where, what,
			(struct rfid_arg){}))
			return end(&label, -1);
	}
	return end(&label, 0);
}

int rfid_label_lock(struct rfid_reader *reader, const struct rfid_id *uid,
		    unsigned int block)
{
	struct label_call label;

	if (begin(&label, reader) || check_span(&label.call, block, 1, 1) ||
	    reach(&label, uid))
		return end(&label, -1);
	return end(&label, run_with(&label, "label-lock", "block", block));
}

static const struct {
	const char *field;
	const char *write;
	const char *lock;
} label_bytes[] = {
	[RFID_LABEL_AFI] = { "afi", "label-write-afi", "label-lock-afi" },
	[RFID_LABEL_DSFID] = { "dsfid", "label-write-dsfid",
			       "label-lock-dsfid" },
};

static int reach_byte(struct label_call *label, struct rfid_reader *reader,
		      const struct rfid_id *uid, enum rfid_label_byte which)
{
	if (begin(label, reader))
		return -1;
	if (which >= ARRAY_SIZE(label_bytes))
		return rfid_fail(EINVAL);
	return reach(label, uid);
}

int rfid_label_get_byte(struct rfid_reader *reader, const struct rfid_id *uid,
			enum rfid_label_byte which)
{
	struct label_call label;
	double value;

	if (reach_byte(&label, reader, uid, which) ||
	    run_with(&label, "label-info", NULL, 0))
		return end(&label, -1);
	if (rfid_values_get_number(label.call.reply, label_bytes[which].field,
				   0, &value))
		return end(&label, rfid_call_fail(&label.call, EOPNOTSUPP,
						  "the label has no %s",
						  label_bytes[which].field));
	return end(&label, value);
}

int rfid_label_set_byte(struct rfid_reader *reader, const struct rfid_id *uid,
			enum rfid_label_byte which, uint8_t value)
{
	struct label_call label;

	if (reach_byte(&label, reader, uid, which))
		return end(&label, -1);
	return end(&label, run_with(&label, label_bytes[which].write,
				    label_bytes[which].field, value));
}

int rfid_label_lock_byte(struct rfid_reader *reader, const struct rfid_id *uid,
			 enum rfid_label_byte which)
{
	struct label_call label;

	if (reach_byte(&label, reader, uid, which))
		return end(&label, -1);
	return end(&label, run_with(&label, label_bytes[which].lock, NULL, 0));
}
