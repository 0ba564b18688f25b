/* SPDX-License-Identifier: GPL-2.0-only */
/* The last event that the broker has acknowledged, kept in a file. */
#ifndef RFID_MQTT_CURSOR_H
#define RFID_MQTT_CURSOR_H

#include "common/log/log.h"

struct cursor {
	char identity[LOG_IDENTITY_SIZE]; /* of the log; empty before the first */
	int64_t number;
	char event_id[64];
};

/* These return 0 or -1. A missing file gives an empty cursor, and so does a damaged one. */
int cursor_load(struct cursor *cursor, const char *path,
		struct problem *problem);
int cursor_save(const struct cursor *cursor, const char *path,
		struct problem *problem);

#endif
