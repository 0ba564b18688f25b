/* SPDX-License-Identifier: GPL-2.0-only */
/* The keys of one door of a bus, for config.c. */
#ifndef COMMON_CONFIG_DOORS_H
#define COMMON_CONFIG_DOORS_H

#include "config.h"

/* Where the value of KEY.ADDRESS goes; NULL if there can be no such key. */
struct config_value *config_door_place(struct config *config,
				       enum config_key key, const char *address,
				       unsigned long line,
				       struct problem *problem);

/* Once the whole file is read. Returns 0 or -1. */
int config_check_doors(const struct config *config, struct problem *problem);

#endif
