/* SPDX-License-Identifier: GPL-2.0-only */
/* Puts what an edit asks for into the cells of a row, with new columns if need be. */
#ifndef COMMON_LIST_EDIT_PLACE_H
#define COMMON_LIST_EDIT_PLACE_H

#include "edit.h"
#include "survey.h"

/* Into @row, or into a new one if that is NULL. Returns 0 or -1. */
int edit_place(const struct edit *edit, const struct draft_row *row,
	       const struct survey *survey, const struct list_options *options,
	       struct draft *draft, struct problem *problem);

#endif
