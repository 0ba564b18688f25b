/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_POPULATE_H
#define SIM_POPULATE_H

#include "../tags/tag.h"
#include "common/problem.h"

/* Takes "ID[,KEY=VALUE...]" and puts that tag in the field, or gives NULL. */
struct tag *tag_add(const char *description, struct problem *problem);
/* The tag with this id in hex, present or not; else NULL. */
struct tag *tag_named(const char *id, struct problem *problem);
void tag_generate(unsigned int count);

#endif
