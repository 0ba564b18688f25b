// SPDX-License-Identifier: GPL-2.0-only
/* Turns the rules of a list's rows into what the driver takes. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/list/match.h"
#include "common/list/table.h"
#include "week.h"
#include "zone.h"

#define GOOD_DAYS 400
#define LAST_START (UINT32_MAX - (GOOD_DAYS + 1) * DAY_SECONDS)

struct packing {
	struct table *table;
	struct list_rules *rules;
	bool month_first;
	int64_t now;
	struct tally overruled; /* inactive rows of ids that pass all the same */
	struct tally backwards; /* rows that end before they start */
};

static int settle_order(struct packing *packing)
{
	struct table *table = packing->table;
	const struct tally *either = &table->roster.dates[LIST_ORDER_UNKNOWN];
	const struct tally *days = &table->roster.dates[LIST_DAY_FIRST];
	const struct tally *months = &table->roster.dates[LIST_MONTH_FIRST];

	packing->month_first = months->count ||
			       table->options->date_order == LIST_MONTH_FIRST;
	if (days->count && months->count)
		return problem_set(
			table->problem, months->lines[0],
			"\"%s\" has the month first, but \"%s\" on line %lu has the day first; write dates as 2027-03-31",
			months->cell, days->cell, days->lines[0]);
	if (either->count && !days->count && !months->count &&
	    !table->options->date_order)
		return problem_set(
			table->problem, either->lines[0],
			"\"%s\" could have the day or the month first; set %s to dmy or mdy",
			either->cell, ORDER_HINT(table));
	return 0;
}

/*
 * A board without a battery loads its list in 1970, so the clock alone cannot say
 * when the list was made. The day's grace is for clocks that disagree a little.
 */
static void set_clock_range(struct list_rules *rules, int64_t now,
			    int64_t written)
{
	int64_t made = now > written ? now : written;

	if (made < LIST_EARLIEST_CLOCK + DAY_SECONDS)
		made = LIST_EARLIEST_CLOCK + DAY_SECONDS;
	if (made > LAST_START)
		made = LAST_START;
	rules->clock_from = made - DAY_SECONDS;
	rules->clock_until = made + GOOD_DAYS * DAY_SECONDS;
}

static int pack_sets(struct packing *packing)
{
	const struct catalog *sets = &packing->table->roster.sets;
	struct list_rules *rules = packing->rules;
	struct week_calendar calendar;

	week_calendar_init(&calendar, rules->clock_from, rules->clock_until);
	for (uint32_t number = 1; number <= sets->count; number++) {
		size_t len;
		const uint8_t *key = catalog_key(sets, number, &len);

		if (*key == ROSTER_HOURS)
			week_to_set((const struct week *)(key + 1), &calendar,
				    &rules->sets);
		else
			buffer_add(&rules->sets, key + 1, len - 1);
		if (rules->sets.len / sizeof(uint32_t) >
		    RFID_LIST_SET_WORDS_MAX)
			return problem_set(
				packing->table->problem, 0,
				"the different hours come to more than the limit of %d starts and ends in %d days",
				RFID_LIST_SET_WORDS_MAX, GOOD_DAYS);
	}
	return 0;
}

static bool has_grant(const struct rfid_grant *grants, unsigned int count,
		      const struct rfid_grant *grant)
{
	while (count--)
		if (!memcmp(&grants[count], grant, sizeof(*grant)))
			return true;
	return false;
}

static int pack_grants(struct packing *packing, uint32_t number)
{
	const struct roster *roster = &packing->table->roster;
	const struct roster_entry *entries = roster->entries.bytes;
	const struct roster_row *rows = roster->rows.bytes, *row;
	struct rfid_grant grants[RFID_ID_GRANTS_MAX];
	struct list_rules *rules = packing->rules;
	uint32_t inactive_line = 0;
	uint8_t count = 0, ended = 0;

	for (uint32_t at = entries[number - 1].first; at; at = row->next) {
		struct rfid_grant grant;

		row = &rows[at - 1];
		grant = (struct rfid_grant){ row->from[packing->month_first],
					     row->until[packing->month_first],
					     row->hours, row->doors };
		if (row->inactive)
			inactive_line = row->line;
		if (row->inactive || has_grant(grants, count, &grant))
			continue;
		if (count == RFID_ID_GRANTS_MAX)
			return problem_set(
				packing->table->problem, row->line,
				"more than the limit of %d different rows for one id",
				RFID_ID_GRANTS_MAX);
		if (grant.until && grant.until <= grant.from)
			tally_add(&packing->backwards, row->line, "");
		ended += grant.until && grant.until <= packing->now;
		rules->timed |= grant.from || grant.until || grant.hours;
		rules->has_doors |= !!grant.doors;
		grants[count++] = grant;
	}
	if (count && inactive_line)
		tally_add(&packing->overruled, inactive_line, "");
	rules->inactive_count += !count;
	rules->expired_count += count && ended == count;
	buffer_add(&rules->entries, &count, sizeof(count));
	buffer_add(&rules->entries, grants, count * sizeof(*grants));
	return 0;
}

/* The ids, or the @prefixes. */
static int pack_entries(struct packing *packing, bool prefixes)
{
	const struct catalog *keys = &packing->table->roster.keys;
	struct list_rules *rules = packing->rules;

	for (uint32_t number = 1; number <= keys->count; number++) {
		size_t key_len;
		const uint8_t *key = catalog_key(keys, number, &key_len);
		uint8_t len = key_len - LIST_KEY_HEAD;
		uint16_t bits;

		memcpy(&bits, key, sizeof(bits));
		if (!!bits != prefixes)
			continue;
		if (bits) {
			struct rfid_prefix *prefix =
				&rules->prefixes[rules->prefix_count++];

			prefix->bits = bits;
			memcpy(prefix->bytes, key + LIST_KEY_HEAD, len);
		} else {
			buffer_add(&rules->entries, &len, sizeof(len));
			buffer_add(&rules->entries, key + LIST_KEY_HEAD, len);
			rules->id_count++;
		}
		if (pack_grants(packing, number))
			return -1;
	}
	return 0;
}

static void tell(struct list *list, const struct tally *tally, const char *what)
{
	char more[48] = "";

	if (tally->count > 1)
		snprintf(more, sizeof(more), " (and %u more like it)",
			 tally->count - 1);
	if (tally->count)
		problem_set(list_new_warning(list), tally->lines[0], "%s%s",
			    what, more);
}

static void warn(const struct packing *packing)
{
	const struct list_rules *rules = packing->rules;
	struct list *list = packing->table->list;
	char now[ZONE_TEXT_SIZE], from[ZONE_TEXT_SIZE];

	tell(list, &packing->overruled,
	     "the row is inactive, but another row still admits its id");
	tell(list, &packing->backwards,
	     "the row ends before it starts, so it admits nobody");
	if (rules->timed && packing->now < rules->clock_from)
		problem_set(
			list_new_warning(list), 0,
			"the clock reads %s, which is before the list was made: ids with dates or hours are refused until %s; set the clock, or touch the file if its own time is wrong",
			zone_format(now, packing->now),
			zone_format(from, rules->clock_from));
}

int roster_pack(struct table *table)
{
	struct packing packing = { .table = table, .now = time(NULL) };
	struct list_rules *rules = calloc(1, sizeof(*rules));

	if (!rules)
		return problem_set(table->problem, 0, "%s", strerror(ENOMEM));
	table->list->rules = packing.rules = rules;
	set_clock_range(rules, packing.now, table->written);
	if (settle_order(&packing) || pack_sets(&packing) ||
	    pack_entries(&packing, false) || pack_entries(&packing, true))
		return -1;
	if (rules->entries.failed || rules->sets.failed)
		return problem_set(table->problem, 0, "%s", strerror(ENOMEM));
	warn(&packing);
	return 0;
}
