// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "common/text.h"
#include "options.h"

#define BETWEEN ", \t"

const char *list_wrapping_name(enum list_wrapping wrapping)
{
	static const char *const names[LIST_WRAPPINGS] = {
		[LIST_CASCADE] = "cascade", [LIST_BCC] = "bcc",
		[LIST_XOR] = "xor",	    [LIST_FRAME] = "frame",
		[LIST_PC] = "pc",
	};

	return names[wrapping];
}

bool list_options_set_format(struct list_options *options, const char *name)
{
	options->format_given = true;
	return id_format_by_name(name, &options->format) &&
	       options->format != ID_FORMAT_GS1;
}

static bool add_strip(struct list_options *options, const char *word,
		      size_t len)
{
	for (enum list_wrapping i = 0; i < LIST_WRAPPINGS; i++) {
		const char *name = list_wrapping_name(i);

		if (len == strlen(name) && !strncasecmp(word, name, len)) {
			options->strip |= 1 << i;
			return true;
		}
	}
	return false;
}

bool list_options_set_strip(struct list_options *options, const char *names)
{
	options->strip_nothing = !strcasecmp(names, "none");
	if (options->strip_nothing) {
		options->strip = 0;
		return true;
	}
	do {
		size_t len = strcspn(names, BETWEEN);

		if (!add_strip(options, names, len))
			return false;
		names += len + strspn(names + len, BETWEEN);
	} while (*names);
	return true;
}

bool list_options_set_order(struct list_options *options, const char *name)
{
	options->order_given = true;
	options->reversed = !strcasecmp(name, "reversed");
	return options->reversed || !strcasecmp(name, "normal");
}

bool list_options_set_dates(struct list_options *options, const char *order)
{
	if (!strcasecmp(order, "dmy") || !strcasecmp(order, "day-first"))
		options->date_order = LIST_DAY_FIRST;
	else if (!strcasecmp(order, "mdy") || !strcasecmp(order, "month-first"))
		options->date_order = LIST_MONTH_FIRST;
	else
		return false;
	return true;
}

bool list_options_set_filter(struct list_options *options, const char *number)
{
	long long filter;

	if (!text_to_number(number, 0, LIST_GS1_FILTER_MAX, &filter))
		return false;
	options->gs1_filter = filter;
	options->gs1_filter_given = true;
	return true;
}
