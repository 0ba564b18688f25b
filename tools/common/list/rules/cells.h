/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules that are no times. */
#ifndef COMMON_LIST_CELLS_H
#define COMMON_LIST_CELLS_H

#include "common/list/fields.h"
#include "date.h"

#define CELL_DOORS_MAX 256

/* These return NULL, or what is wrong with @text as words that can follow it. */

/* @field is LIST_FIELD_ACTIVE or LIST_FIELD_BLOCKED. */
const char *cell_parse_active(const char *text, enum list_field field,
			      bool *active);

/* Gives a set as struct rfid_rules has them: a count and rising addresses. */
const char *cell_parse_doors(const char *text, bool *all,
			     uint32_t set[1 + CELL_DOORS_MAX]);

/* Is this what people write in a column of dates for "no limit"? */
bool cell_is_no_limit(const char *text, enum date_role role);

/* Is this a yes or a no of any spelling, or a tick? */
bool cell_is_answer(const char *text);

/* Without a header to go by: may this be meant to keep an id out? */
bool cell_looks_like_rule(const char *text);

#endif
