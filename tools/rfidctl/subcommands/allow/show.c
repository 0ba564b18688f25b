// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl allow show: the list that the driver holds now. */
#include <rfidtty/rules.h>
#include <time.h>

#include "allow.h"
#include "common/list/rules/week.h"
#include "common/list/rules/zone.h"
#include "describe.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/holders.h"
#include "rfidctl/shared/row.h"
#include "rfidctl/shared/subcommand.h"

struct showing {
	const struct rfid_rules *rules;
	struct rfid_grant_tables tables;
	const struct list_names *names;
	struct out out;
	int64_t now;
	char *hours[RFID_LIST_SETS_MAX]; /* each set's text, once it is needed */
};

/* People get a whole day as a list has it, where the last one counts. */
static void out_limit(struct out *out, const char *key, uint32_t second,
		      bool is_end)
{
	char text[ZONE_TEXT_SIZE];

	zone_format(text, second);
	if (out->style != OUT_JSON && strstr(text, "T00:00:00"))
		*strchr(zone_format(text, second - is_end), 'T') = '\0';
	out_string(out, key, text);
}

/* The driver has only seconds; the coming week shows the hours behind them. */
static const char *hours_text(struct showing *showing, unsigned int set)
{
	const struct rfid_grant_tables *tables = &showing->tables;
	char *text = showing->hours[set - 1];
	int64_t from = showing->now;
	struct week week;
	size_t size;
	FILE *out;

	if (text)
		return text;
	if (from < tables->clock_from ||
	    from + 2 * WEEK_SECONDS > tables->clock_until)
		from = tables->clock_from;
	week_from_set(&week, tables->sets[set - 1], from);
	out = open_memstream(&text, &size);
	if (out)
		week_print(out, &week);
	if (!out || fclose(out))
		exit(fail_errno("cannot show the hours"));
	showing->hours[set - 1] = text;
	return text;
}

static void out_grant(struct showing *showing, struct rfid_grant grant)
{
	struct rfid_attempt attempt = { .second = showing->now };
	struct out *out = &showing->out;
	int denial;

	if (grant.from)
		out_limit(out, "from", grant.from, false);
	if (grant.until)
		out_limit(out, "until", grant.until, true);
	if (grant.hours)
		out_string(out, "hours", hours_text(showing, grant.hours));
	if (grant.doors) {
		const uint32_t *set = showing->tables.sets[grant.doors - 1];

		out_open_list(out, "doors");
		for (uint32_t i = 1; i <= *set; i++)
			out_uint(out, NULL, set[i]);
		out_close(out);
	}
	grant.doors = 0;
	denial = rfid_grant_denial(&showing->tables, &grant, &attempt);
	if (denial != RFID_GRANTED)
		out_string(out, "reason", denial_names[denial]);
}

/* A line for each grant, as the file has a row for each. */
static void show_entry(struct showing *showing,
		       const struct packed_entry *entry)
{
	const char *holder = list_names_get(showing->names, entry->bytes,
					    entry->len, entry->prefix_bits);
	struct out *out = &showing->out;
	char text[LIST_PREFIX_TEXT_SIZE];
	unsigned int i = 0;

	do {
		out_begin(out);
		if (entry->prefix_bits)
			out_string(out,
				   out->style == OUT_JSON ? "prefix" : NULL,
				   prefix_text(text, entry));
		else
			out_listed_id(out, entry->bytes, entry->len,
				      showing->rules->list.tail_bytes);
		if (holder)
			out_string(out, "holder", holder);
		if (*entry->grants)
			out_grant(showing, packed_grant(entry, i));
		else
			out_string(out, "reason",
				   denial_names[RFID_DENIAL_INACTIVE]);
		out_end(out);
	} while (++i < *entry->grants);
}

static int show_one(struct showing *showing, const char *device, const char *id)
{
	struct list_options options = {
		.format = format_of_tail(showing->rules->list.tail_bytes),
	};
	struct rfid_id tag = tag_argument(id, &options);
	struct packed_entry entry;

	if (!packed_find(showing->rules, &tag, &entry))
		return fail("%s does not hold %s", device, id);
	show_entry(showing, &entry);
	return EXIT_SUCCESS;
}

static int show_all(struct showing *showing, const char *device)
{
	const struct rfid_rules *rules = showing->rules;
	char from[ZONE_TEXT_SIZE], until[ZONE_TEXT_SIZE];
	struct packed_entry entry = { 0 };

	while (packed_next(rules, &entry))
		show_entry(showing, &entry);
	note("%s holds %u id%s and %u prefix rule%s", device,
	     rules->list.id_count, rules->list.id_count == 1 ? "" : "s",
	     rules->list.prefix_count,
	     rules->list.prefix_count == 1 ? "" : "s");
	if (rules->flags & RFID_RULES_GRANTS)
		note("%sits dates and hours are good from %s until %s",
		     showing->now < rules->clock_from ||
				     showing->now >= rules->clock_until ?
			     "warning: the clock is out of range: " :
			     "",
		     zone_format(from, rules->clock_from),
		     zone_format(until, rules->clock_until));
	return EXIT_SUCCESS;
}

int allow_show(const struct allow_request *request, const char *device,
	       const char *id)
{
	struct rfid_reader *reader = open_reader(device, RFID_OPEN_WRITE);
	static struct showing showing;
	struct rfid_gate_list *list;
	struct rfid_info info;
	int status;

	if (!reader)
		return EXIT_FAILURE;
	list = rfid_reader_get_info(reader, &info) ? NULL :
						     rfid_gate_list_new(reader);
	rfid_reader_close(reader);
	if (list)
		showing.rules = rfid_gate_list_get_rules(list);
	if (!list || !packed_tables_init(&showing.tables, showing.rules)) {
		rfid_gate_list_free(list);
		return fail_errno("cannot get the list of %s", device);
	}
	zone_open();
	showing.now = time(NULL);
	showing.names = holders_of(info.name);
	showing.out.style = request->json ? OUT_JSON : OUT_LINE;
	status = id ? show_one(&showing, device, id) :
		      show_all(&showing, device);

	for (size_t i = 0; i < ARRAY_SIZE(showing.hours); i++)
		free(showing.hours[i]);
	packed_tables_free(&showing.tables);
	rfid_gate_list_free(list);
	return status;
}
