// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl allow test: the driver's own judgement of a file, without the driver. */
#include <time.h>
#include <unistd.h>

#include "common/list/names.h"
#include "common/list/rules/zone.h"
#include "describe.h"
#include "rfidctl/shared/row.h"
#include "rfidctl/shared/subcommand.h"
#include "target.h"

struct trial {
	struct rfid_id tag;
	struct rfid_attempt attempt;
	struct list_names names;
	struct packed_entry entry; /* all zero if the tag is unlisted */
	int denial;
};

static void print_trial(const struct trial *trial, const struct list *list,
			bool json)
{
	const char *holder = list_names_find(&trial->names, &trial->tag);
	struct out out = { .style = json ? OUT_JSON : OUT_LINE };
	char text[LIST_PREFIX_TEXT_SIZE];

	out_begin(&out);
	out_listed_id(&out, trial->tag.bytes, trial->tag.len, list->tail_bytes);
	if (holder)
		out_string(&out, "holder", holder);
	out_string(&out, "decision",
		   trial->denial == RFID_GRANTED ? "allow" : "deny");
	if (trial->denial != RFID_GRANTED)
		out_string(&out, "reason", denial_names[trial->denial]);
	if (trial->entry.prefix_bits)
		out_string(&out, "prefix", prefix_text(text, &trial->entry));
	if (trial->attempt.addressed)
		out_uint(&out, "address", trial->attempt.address);
	if (json)
		out_string(&out, "local_time",
			   zone_format(text, trial->attempt.second));
	out_end(&out);
}

static void explain(const struct trial *trial, const struct rfid_rules *rules)
{
	char from[ZONE_TEXT_SIZE], until[ZONE_TEXT_SIZE];

	if (trial->denial == RFID_DENIAL_CLOCK)
		note("loaded now, the list's dates and hours are good from %s until %s",
		     zone_format(from, rules->clock_from),
		     zone_format(until, rules->clock_until));
	if (trial->denial == RFID_DENIAL_DOOR && !trial->attempt.addressed)
		note("the id has only some doors; name one with --address");
}

static int judge(struct trial *trial, const struct list *list, bool json)
{
	struct rfid_rules rules = packed_from_list(list);
	struct rfid_grant_tables tables;

	if (!packed_tables_init(&tables, &rules))
		return fail_errno("cannot test the list");
	trial->denial = RFID_DENIAL_UNLISTED;
	if (packed_find(&rules, &trial->tag, &trial->entry))
		trial->denial = rfid_grants_denial(&tables, trial->entry.grants,
						   &trial->attempt);
	packed_tables_free(&tables);
	print_trial(trial, list, json);
	explain(trial, &rules);
	return trial->denial == RFID_GRANTED ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int test_file(const struct allow_request *request, const char *path,
		     struct list_options options, const char *id)
{
	struct trial trial = {
		.tag = tag_argument(id, &options),
		.attempt.second = request->at ?
					  time_argument("--at", request->at) :
					  time(NULL),
		.attempt.address = request->address,
		.attempt.addressed = request->address >= 0,
	};
	int status = EXIT_FAILURE;
	struct list list;

	list_names_collect(&trial.names, &options);
	if (read_list_argument(&list, path, &options)) {
		tell_warnings(path, &list);
		status = judge(&trial, &list, request->json);
		list_free(&list);
	}
	list_names_free(&trial.names);
	return status;
}

int allow_test(const struct allow_request *request, const char *source,
	       const char *id)
{
	struct target target;
	int status;

	if (!is_configured_reader(source) ||
	    (!access(source, F_OK) && rfid_device_find(source) < 0))
		return test_file(request, source, request->options, id);
	status = target_find(&target, request, source) ?:
			 test_file(request, target.path, target.options, id);
	target_free(&target);
	return status;
}
