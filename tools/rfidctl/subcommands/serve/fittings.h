/* SPDX-License-Identifier: GPL-2.0-only */
/* Each door's inputs, LED and power. None of them keeps a reader from starting. */
#ifndef RFIDCTL_SERVE_FITTINGS_H
#define RFIDCTL_SERVE_FITTINGS_H

#include <rfidtty.h>

#include "common/config.h"

/* The calls below return these bits. */
#define FIT_DONE 0U
#define FIT_LATER 1U /* a reader does not answer, or an LED is not there yet */
#define FIT_REFUSED 2U

struct fittings {
	struct rfid_reader *reader;
	unsigned int device;
	const struct config *config;
	bool retrying; /* failures have been reported */
};

/* Undoes what only @old asked for, and wires the inputs. @old may be NULL. */
unsigned int fit_inputs(const struct fittings *fittings,
			const struct config *old);
unsigned int fit_leds(const struct fittings *fittings,
		      const struct config *old);

/* For the door at @address, or with RFID_ADDRESS_ANY for each. */
unsigned int fit_power(const struct fittings *fittings, int address);

#endif
