/* SPDX-License-Identifier: GPL-2.0-only */
/* Doors for Home Assistant: their descriptions, and their latest states. */
#ifndef RFID_MQTT_DISCOVERY_H
#define RFID_MQTT_DISCOVERY_H

#include <jansson.h>

#include "broker.h"

/* No event makes more. */
#define DISCOVERY_MESSAGES_MAX 3

/*
 * Sends what @event, of the reader with the topic level @reader, changes. The
 * object @described has the entities that this connection has told of.
 */
void discovery_send(struct broker *broker, json_t *described,
		    const char *reader, const json_t *event,
		    const char *payload);

#endif
