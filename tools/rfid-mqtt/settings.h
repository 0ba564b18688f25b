/* SPDX-License-Identifier: GPL-2.0-only */
/* The forwarder's file, as rfid-mqtt(8) describes it. */
#ifndef RFID_MQTT_SETTINGS_H
#define RFID_MQTT_SETTINGS_H

#include <stdbool.h>

#include "common/problem.h"

enum setting {
	SETTING_VERSION,
	SETTING_HOST,
	SETTING_PORT,
	SETTING_PROTOCOL,
	SETTING_TLS,
	SETTING_CA_FILE,
	SETTING_CERT_FILE,
	SETTING_KEY_FILE,
	SETTING_USERNAME,
	SETTING_PASSWORD,
	SETTING_CLIENT_ID,
	SETTING_TOPIC,
	SETTING_HOME_ASSISTANT,
	SETTING_DISCOVERY_TOPIC,
	SETTING_LOG,
	SETTING_CURSOR,
	SETTINGS
};

struct settings {
	char *text[SETTINGS]; /* with the defaults; NULL where there is none */
	unsigned long line[SETTINGS];
	int port;
	bool version_5;
	bool tls;
	bool home_assistant;
};

/* Returns 0 or -1. Either way, @settings needs settings_free(). */
int settings_read(struct settings *settings, const char *path,
		  struct problem *problem);
/* All but the password, on standard output. */
void settings_print(const struct settings *settings);
void settings_free(struct settings *settings);

#endif
