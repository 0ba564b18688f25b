/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_FIELD_H
#define SIM_FIELD_H

#include "tag.h"

/* Returns false if the field has TAGS_MAX. */
bool field_add(struct tag *tag);
/* Every tag there has been, in order; NULL after the last. */
struct tag *field_tag(size_t index);
bool field_shows(const struct node *node, const struct view *view,
		 const struct tag *tag);
/* The next tag in view from *@index on, which then lies behind it; or NULL. */
struct tag *field_next(const struct node *node, const struct view *view,
		       size_t *index);
struct tag *field_first(const struct node *node, const struct view *view);
/* Call just before a tag is reported: it counts, and may change its number. */
void field_report(struct tag *tag);
/* Was @tag reported within the last @ms? */
bool field_repeats(const struct tag *tag, u64 ms);
/* Have --count reports been made? */
bool field_spent(void);

#endif
