/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages on standard error. */
#ifndef RFID_MQTT_SAY_H
#define RFID_MQTT_SAY_H

#include "common/problem.h"

/* Control bytes are escaped. */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Unless it is what @told has, which it then gets. Empty that when all is well. */
void say_once(struct problem *told, const char *subject,
	      const struct problem *problem);
/* Ends the program if @pointer is NULL for lack of memory. */
void *need(void *pointer);
/* A new string, likewise. */
char *printed(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
