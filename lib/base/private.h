/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the library's files share. */
#ifndef RFIDTTY_PRIVATE_H
#define RFIDTTY_PRIVATE_H

#include <errno.h>
#include <rfidtty.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif

#define RFID_ERROR_SIZE 320

/* Room for a record of any type. */
union rfid_any_record {
	struct rfid_record header;
	struct rfid_lost_record lost;
	struct rfid_tag_record tag;
	struct rfid_visit_record visit;
	struct rfid_gate_record gate;
	struct rfid_input_record input;
	struct rfid_device_record device;
};

/* From netlink or from the node. */
struct rfid_visit_list {
	struct rfid_visit *visits;
	size_t count;
};

static inline int rfid_fail(int error)
{
	errno = error;
	return -1;
}

static inline void *rfid_fail_null(int error)
{
	errno = error;
	return NULL;
}

uint64_t rfid_now_ns(void);

/* When a wait of @timeout_ms ends, which is never if that is negative. */
uint64_t rfid_deadline_ns(int64_t timeout_ms);

/* Returns 1 when @fd can be read or has hung up, 0 at the deadline, or -1. */
int rfid_wait_readable(int fd, uint64_t deadline_ns);

/* Makes room for @needed items in @items, which has room for @room. */
void *rfid_grow(void *items, size_t *room, size_t needed, size_t item_size);

/* Keeps errno. */
void rfid_close_fd(int fd);

/* Reads a small file without its last newline. */
int rfid_read_file(const char *path, char *text, size_t size);

#endif
