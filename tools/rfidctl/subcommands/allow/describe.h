/* SPDX-License-Identifier: GPL-2.0-only */
/* Entries of a list, and their grants, on standard output. */
#ifndef RFIDCTL_ALLOW_DESCRIBE_H
#define RFIDCTL_ALLOW_DESCRIBE_H

#include "common/list/rules/packed.h"
#include "rfidctl/shared/out.h"

/* As a list has it, such as 3034257B*. */
char *prefix_text(char out[LIST_PREFIX_TEXT_SIZE],
		  const struct packed_entry *entry);

/* Hex; beside it or in its place, the printed number of a list that has those. */
void out_listed_id(struct out *out, const uint8_t *id, size_t len,
		   unsigned int tail_bytes);

/* The format of a list that compares so much of an id. */
enum id_format format_of_tail(unsigned int tail_bytes);

#endif
