/* SPDX-License-Identifier: GPL-2.0-only */
/* Names as parts of a topic. */
#ifndef RFID_MQTT_TOPIC_H
#define RFID_MQTT_TOPIC_H

#include <ctype.h>
#include <string.h>

/* In place: what could end a level, or be a wildcard, becomes an underscore. */
static inline char *topic_make_level(char *name)
{
	for (char *at = name; *at; at++)
		if (!isgraph((unsigned char)*at) || strchr("/+#", *at))
			*at = '_';
	return name;
}

#endif
