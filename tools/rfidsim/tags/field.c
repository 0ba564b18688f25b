// SPDX-License-Identifier: GPL-2.0-only
/* Which tags a reader sees. */
#include "../base/timer.h"
#include "field.h"
#include "gen2.h"

static struct tag *tags[TAGS_MAX];
static size_t tag_count;
static u64 reports;

bool field_add(struct tag *tag)
{
	if (tag_count == TAGS_MAX)
		return false;
	tags[tag_count++] = tag;
	return true;
}

struct tag *field_tag(size_t index)
{
	return index < tag_count ? tags[index] : NULL;
}

bool field_spent(void)
{
	return options.count && reports >= options.count;
}

bool field_shows(const struct node *node, const struct view *view,
		 const struct tag *tag)
{
	if (options.paused || field_spent() || !tag->present || tag->killed)
		return false;
	if (tag->node != node || !(view->types & BIT(tag->type)) ||
	    !(view->antennas & BIT(tag->antenna - 1)))
		return false;
	return tag->type != TAG_GEN2 || gen2_matches(tag, &view->mask);
}

struct tag *field_next(const struct node *node, const struct view *view,
		       size_t *index)
{
	while (*index < tag_count) {
		struct tag *tag = tags[(*index)++];

		if (field_shows(node, view, tag))
			return tag;
	}
	return NULL;
}

struct tag *field_first(const struct node *node, const struct view *view)
{
	size_t index = 0;

	return field_next(node, view, &index);
}

void field_report(struct tag *tag)
{
	reports++;
	tag->reads++;
	tag->reported_ns = now_ns();
	if (options.numbered)
		tag_number(tag, reports);
}

bool field_repeats(const struct tag *tag, u64 ms)
{
	return tag->reported_ns && now_ns() - tag->reported_ns < ms * NS_PER_MS;
}
