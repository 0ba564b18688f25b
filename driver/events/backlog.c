// SPDX-License-Identifier: GPL-2.0-only
/* A device's latest gate, input and device events, for a recorder that was down. */

#include <linux/moduleparam.h>

#include "backlog.h"
#include "base/kernel.h"

#define ROOM_MAX 1048576U

struct rfid_kept_event {
	struct rfid_kept kept;
	union {
		struct rfid_record header;
		struct rfid_gate_record gate;
		struct rfid_input_record input;
		struct rfid_device_record device;
	};
};

#define PER_CHUNK ((u32)(4096 / sizeof(struct rfid_kept_event)))

static unsigned int backlog = 16384;

static int backlog_set(const char *text, const struct kernel_param *kp)
{
	return param_set_uint_minmax(text, kp, 1, ROOM_MAX);
}

static const struct kernel_param_ops backlog_ops = {
	.set = backlog_set,
	.get = param_get_uint,
};
module_param_cb(backlog, &backlog_ops, &backlog, 0644);
MODULE_PARM_DESC(backlog, "Events that each new attachment keeps (default 16384)");

static u32 chunk_count(const struct rfid_keeper *keeper)
{
	return DIV_ROUND_UP(keeper->room, PER_CHUNK);
}

int rfid_keeper_init(struct rfid_keeper *keeper)
{
	spin_lock_init(&keeper->lock);
	keeper->attachment = get_random_u64();
	keeper->room = READ_ONCE(backlog);
	keeper->chunks = kvcalloc(chunk_count(keeper), sizeof(*keeper->chunks),
				  GFP_KERNEL);
	return keeper->chunks ? 0 : -ENOMEM;
}

void rfid_keeper_free(struct rfid_keeper *keeper)
{
	u32 i;

	for (i = 0; keeper->chunks && i < chunk_count(keeper); i++)
		kfree(keeper->chunks[i]);
	kvfree(keeper->chunks);
}

/* Without memory the event is left out, and its position shows the loss. */
void rfid_keeper_add(struct rfid_keeper *keeper,
		     const struct rfid_record *record)
{
	struct rfid_kept_event **place =
		&keeper->chunks[keeper->next_slot / PER_CHUNK];
	struct rfid_kept_event *chunk = *place, *event;

	if (!chunk)
		chunk = kcalloc(PER_CHUNK, sizeof(*chunk),
				GFP_KERNEL | __GFP_NORETRY | __GFP_NOWARN);
	spin_lock(&keeper->lock);
	*place = chunk;
	if (likely(chunk)) {
		event = &chunk[keeper->next_slot % PER_CHUNK];
		event->kept.position = keeper->next;
		event->kept.real_ns = ktime_mono_to_real(record->time_ns);
		memcpy((u8 *)event + sizeof(event->kept), record, record->size);
	}
	keeper->next++;
	if (++keeper->next_slot == keeper->room)
		keeper->next_slot = 0;
	spin_unlock(&keeper->lock);
}

/*
 * Moves @position up to the oldest that is kept, and copies what its slot holds,
 * which has no size if it was left out. False if @position is yet to come.
 */
static bool fetch(struct rfid_keeper *keeper, u64 *position,
		  struct rfid_kept_event *event)
{
	const struct rfid_kept_event *chunk;
	bool exists;
	u32 age, slot;

	spin_lock(&keeper->lock);
	exists = *position < keeper->next;
	if (exists) {
		age = min_t(u64, keeper->next - *position, keeper->room);
		*position = keeper->next - age;
		slot = (keeper->next_slot + keeper->room - age) % keeper->room;
		chunk = keeper->chunks[slot / PER_CHUNK];
		if (chunk)
			*event = chunk[slot % PER_CHUNK];
		else
			event->header.size = 0;
	}
	spin_unlock(&keeper->lock);
	return exists;
}

int rfid_keeper_read(struct rfid_keeper *keeper, struct rfid_backlog *request)
{
	u8 __user *to = u64_to_user_ptr(request->events);
	struct rfid_kept_event event;
	u32 used = 0, size;

	if (memchr_inv(request->reserved, 0, sizeof(request->reserved)))
		return -EINVAL;
	if (request->size < RFID_RECORD_MAX)
		return -EMSGSIZE;
	for (; fetch(keeper, &request->position, &event); request->position++) {
		cond_resched();
		if (!event.header.size)
			continue;
		size = sizeof(event.kept) + event.header.size;
		if (size > request->size - used)
			break;
		if (copy_to_user(to + used, &event, size))
			return -EFAULT;
		used += size;
	}
	request->size = used;
	request->attachment = keeper->attachment;
	return 0;
}
