/* SPDX-License-Identifier: GPL-2.0-only */
/* One connection to the broker. A call that fails returns -1, and sets @problem. */
#ifndef RFID_MQTT_BROKER_H
#define RFID_MQTT_BROKER_H

#include <jansson.h>
#include <signal.h>
#include <stddef.h>
#include <stdint.h>

#include "settings.h"

#define BROKER_MESSAGES_MAX 1024

/* Set by a signal. Every wait then ends soon. */
extern volatile sig_atomic_t stopping;

struct broker_message {
	char *topic;
	int id;
	bool optional;
	bool taken;
};

/* Start it with the first two. After a failure, only broker_close() is of use. */
struct broker {
	const struct settings *settings;
	json_t *skipped; /* an object: optional topics, and why each was refused */
	struct problem problem;
	bool refused; /* the failure was that it would not take a message */

	/* Since broker_begin(). */
	size_t sent;
	size_t taken; /* how many of the first of them it has acknowledged */

	/* Private. */
	struct mosquitto *client;
	json_t *offered; /* the optional topics of this connection */
	struct problem detail;
	bool connected;
	bool failed;
	uint32_t packet_max; /* 0 if it has named no limit */
	struct broker_message messages[BROKER_MESSAGES_MAX];
};

/* Connects, with a will, and says "online". */
int broker_open(struct broker *broker);
/* The broker then publishes the will, and unsent messages are dropped. */
void broker_close(struct broker *broker);

void broker_begin(struct broker *broker);
/* Is the message within the size that the broker has said it takes? */
bool broker_fits(const struct broker *broker, const char *topic,
		 const char *payload);
/* With QoS 1. A failure shows in broker_await(). */
void broker_send(struct broker *broker, const char *topic, const char *payload,
		 bool retain);
/*
 * Likewise, and retained, but a refusal is only told, once for each topic.
 * A topic that the broker has forbidden is not tried again.
 */
void broker_offer(struct broker *broker, const char *topic,
		  const char *payload);
/* Waits until all that was sent is acknowledged. */
int broker_await(struct broker *broker);
/* Keeps the connection alive for a moment. */
int broker_idle(struct broker *broker);

#endif
