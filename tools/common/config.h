/* SPDX-License-Identifier: GPL-2.0-only */
/* A reader's file in /etc/rfid, as rfid.conf(5) describes it. */
#ifndef COMMON_CONFIG_H
#define COMMON_CONFIG_H

#include <limits.h>
#include <stdio.h>

#include "list/list.h"

#define CONFIG_ADDRESSES_MAX 32

enum config_key {
	CONFIG_PORT,
	CONFIG_PROTOCOL,
	CONFIG_BAUD,
	CONFIG_SCAN,
	CONFIG_GATE_MODE,
	CONFIG_GATE_RELAY,
	CONFIG_GATE_PULSE_MS,

	/* These may be given for one door of a bus, as KEY.ADDRESS. */
	CONFIG_EXIT_INPUT,
	CONFIG_EXIT_LEVEL,
	CONFIG_CONTACT_INPUT,
	CONFIG_CONTACT_LEVEL,
	CONFIG_HELD_OPEN_MS,
	CONFIG_LED,
	CONFIG_POWER_DBM,

	CONFIG_LIST,
	CONFIG_LIST_COLUMN,
	CONFIG_LIST_ID_FORMAT,
	CONFIG_LIST_EXTRA_COLUMNS,
	CONFIG_LIST_SHEET,
	CONFIG_LIST_JSON_KEY,
	CONFIG_LIST_STRIP,
	CONFIG_LIST_BYTE_ORDER,
	CONFIG_LIST_GS1_FILTER,
	CONFIG_LIST_STRAY_QUOTES,
	CONFIG_LIST_RULES,
	CONFIG_LIST_DATE_ORDER,
	CONFIG_LIST_RULE_COLUMNS,
	CONFIG_LIST_ALLOW_ZERO,
	CONFIG_LIST_ALLOW_EMPTY,

	/* From here on, each is simply written to the sysfs file of its name. */
	CONFIG_ECHO,
	CONFIG_GAP_MS,
	CONFIG_FRAME_TIMEOUT_MS,
	CONFIG_POLL_MS,
	CONFIG_SILENCE_MS,
	CONFIG_ANTENNAS,
	CONFIG_ADDRESSES,
	CONFIG_AIR,
	CONFIG_DEPART_MS,
	CONFIG_MIN_READS,
	CONFIG_RSSI_FLOOR,
	CONFIG_MAX_TAGS,
	CONFIG_ANTENNAS_OUTSIDE,
	CONFIG_ANTENNAS_INSIDE,
	CONFIG_KEYS
};

/* A key that the file leaves out has its default, and line 0. */
struct config {
	struct config_value {
		unsigned long line;
		long long number; /* also a mask, a switch or an enum */
		char *text; /* as sysfs takes it, or a path or name as written */
	} values[CONFIG_KEYS];
	uint16_t addresses[CONFIG_ADDRESSES_MAX];
	unsigned int address_count;

	/* Each address that a key names; what it leaves out is all zero. */
	struct config_door {
		uint16_t address;
		struct config_value values[CONFIG_LIST];
	} doors[CONFIG_ADDRESSES_MAX];
	unsigned int door_count;
};

const char *config_key_name(enum config_key key);
/* The key of exactly this name, or -1. */
int config_key_by_name(const char *name);

/* What holds for a door: its own value, or else that for all. */
const struct config_value *config_door_value(const struct config *config,
					     int address, enum config_key key);

/*
 * Returns 0, or -1 with the first mistake. Either way @config holds what could
 * be read, so that a file with a mistake still names its port, and needs
 * config_free().
 */
int config_read(struct config *config, FILE *in, struct problem *problem);

/* Likewise. A relative list is taken from the directory of @path. */
int config_read_file(struct config *config, const char *path,
		     struct problem *problem);

/* They point into @config. */
struct list_options config_list_options(const struct config *config);

/* As list_read(). Without a list in @config, @list is empty. */
int config_read_list(const struct config *config, struct list *list,
		     struct problem *problem);

void config_free(struct config *config);

/* Sets a key from its text. Returns 0 or -1. */
int config_set(struct config *config, enum config_key key, const char *text,
	       unsigned long line, struct problem *problem);
/* Likewise, into @value, which may be a door's. */
int config_set_value(struct config *config, enum config_key key,
		     struct config_value *value, const char *text,
		     unsigned long line, struct problem *problem);
int config_set_defaults(struct config *config, struct problem *problem);

#endif
