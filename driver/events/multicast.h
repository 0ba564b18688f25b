/* SPDX-License-Identifier: GPL-2.0-only */
/* Records on their way to the netlink groups. */
#ifndef RFID_EVENTS_MULTICAST_H
#define RFID_EVENTS_MULTICAST_H

#include <linux/rfid.h>

struct genl_family;

enum rfid_group {
	RFID_GROUP_READS,
	RFID_GROUP_EVENTS,
};

/* Nothing is sent unless this was called while the module loaded. */
void rfid_multicast_open(const struct genl_family *family);

bool rfid_multicast_wanted(enum rfid_record_type type);
int rfid_multicast(const struct rfid_record *record, const void *body);

#endif
