/* SPDX-License-Identifier: GPL-2.0-only */
/* From the log to the broker. */
#ifndef RFID_MQTT_FORWARD_H
#define RFID_MQTT_FORWARD_H

#include "cursor.h"
#include "settings.h"

/* Goes on after @cursor, through any trouble, until a signal comes. */
void forward(const struct settings *settings, const struct cursor *cursor);

#endif
