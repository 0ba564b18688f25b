/* SPDX-License-Identifier: GPL-2.0-only */
/* Giving the driver the settings of a reader's file. */
#ifndef RFIDCTL_SERVE_SETTINGS_H
#define RFIDCTL_SERVE_SETTINGS_H

#include <rfidtty.h>

#include "common/config.h"

/* These two return an exit status. */
int set_gate(struct rfid_reader *reader, const struct config *config,
	     enum rfid_gate_mode mode);
/* Writes what differs from @old, or with NULL what the file sets. */
int write_settings(unsigned int device, const struct config *config,
		   const struct config *old);

/* A crash or an unplug in mid-pulse may have left the gate's relay closed. */
void release_relay(struct rfid_reader *reader, const struct config *config);

#endif
