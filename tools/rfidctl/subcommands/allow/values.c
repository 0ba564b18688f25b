// SPDX-License-Identifier: GPL-2.0-only
/* Ids, times and rules on the command line. */
#include <string.h>

#include "allow.h"
#include "common/list/rules/cells.h"
#include "common/list/rules/week.h"
#include "common/list/rules/zone.h"
#include "common/text.h"
#include "rfidctl/shared/subcommand.h"

static const char *parse_id(const char *text,
			    const struct list_options *options,
			    struct list_entry *entry)
{
	const char *why = list_entry_parse(text, options->format, entry);

	return why && !list_entry_parse_loose(text, options, entry, &why) ?
		       why :
		       NULL;
}

struct list_entry entry_argument(const char *text,
				 const struct list_options *options)
{
	struct list_options hex = *options;
	struct list_entry entry, typed;
	const char *why = parse_id(text, options, &typed);

	if (!why && options->format != ID_FORMAT_HEX) {
		entry = typed;
		for (int i = 0; options->reversed && i < entry.len; i++)
			entry.bytes[i] = typed.bytes[entry.len - 1 - i];
		return entry;
	}
	hex.format = ID_FORMAT_HEX;
	/* A card's number with a digit too many is no id in hex. */
	if (why &&
	    (!strpbrk(text, "ABCDEFabcdefXx") || parse_id(text, &hex, &typed)))
		exit(usage_error("\"%s\" %s", text, why));
	return typed;
}

struct rfid_id tag_argument(const char *text,
			    const struct list_options *options)
{
	struct list_entry entry = entry_argument(text, options);
	struct rfid_id tag = { .len = entry.len };

	if (entry.prefix_bits)
		exit(usage_error("\"%s\" is a prefix rule, not a tag's id",
				 text));
	memcpy(tag.bytes, entry.bytes, entry.len);
	return tag;
}

bool cut_to_list(struct list_entry *entry, const struct list_options *options)
{
	unsigned int tail = id_format_tail(options->format);

	if (!tail)
		return true;
	if (entry->prefix_bits || entry->len < tail)
		return false;
	memmove(entry->bytes, entry->bytes + entry->len - tail, tail);
	entry->len = tail;
	return true;
}

/* What is typed here must not hang on the order of a list's other dates. */
static int64_t date_argument(const char *what, const char *text,
			     enum date_role role)
{
	struct date date;
	const char *why;

	zone_open();
	why = date_parse(text, role, &date);
	if (!why && (date.shows || date.short_year ||
		     date.day_first != date.month_first))
		why = "does not start with the year; write 2027-03-31";
	if (why)
		exit(usage_error("%s: \"%s\" %s", what, text, why));
	return date.day_first;
}

int64_t time_argument(const char *what, const char *text)
{
	return date_argument(what, text, DATE_START);
}

void expect_in_order(const char *from, const char *until)
{
	if (from && *from && until && *until &&
	    date_argument("--until", until, DATE_END) <=
		    date_argument("--from", from, DATE_START))
		exit(usage_error("--until is not after --from"));
}

static bool is_plain_text(const char *text)
{
	char escaped[2048];

	return !strcmp(text_escape(escaped, sizeof(escaped), text,
				   strlen(text)),
		       text);
}

const char *cell_argument(const char *what, char *text, enum list_field field)
{
	enum date_role role = field == LIST_FIELD_FROM ? DATE_START : DATE_END;
	uint32_t doors[1 + CELL_DOORS_MAX];
	const char *why = NULL;
	struct week week;
	bool yes;

	text = text_trim(text);
	if (field == LIST_FIELD_NAME && strlen(text) >= LIST_HOLDER_SIZE) {
		why = "is longer than the limit of 255 bytes";
	} else if (!is_plain_text(text)) {
		why = "has a control character, or is not UTF-8";
	} else if (!*text && field != LIST_FIELD_NAME) {
		/* A script's variable that is not set must not lift a limit. */
		why = "is empty; for no limit, give none as a date, always as hours, all as doors";
	} else if (field == LIST_FIELD_ACTIVE) {
		why = cell_parse_active(text, field, &yes);
		if (!why)
			return yes ? "yes" : "no";
	} else if (field == LIST_FIELD_HOURS) {
		why = week_parse(text, &week);
	} else if (field == LIST_FIELD_DOORS) {
		why = cell_parse_doors(text, &yes, doors);
	} else if (field != LIST_FIELD_NAME) {
		if (cell_is_no_limit(text, role))
			return "";
		date_argument(what, text, role);
	}
	if (why)
		exit(usage_error("%s: \"%.80s\" %s", what, text, why));
	return text;
}
