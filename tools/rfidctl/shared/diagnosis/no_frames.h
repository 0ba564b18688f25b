/* SPDX-License-Identifier: GPL-2.0-only */
/* Puts the verdict on stray bytes into words. */
#ifndef RFIDCTL_DIAGNOSIS_NO_FRAMES_H
#define RFIDCTL_DIAGNOSIS_NO_FRAMES_H

#include "evidence.h"
#include "finding.h"

/* Adds the cause to the text, and gives the advice. */
void explain_stray(const struct evidence *evidence, struct finding *finding);

/* Adds how to find speed and protocol, unless that was just tried. */
void advise_probe(const struct evidence *evidence, struct finding *finding);

#endif
