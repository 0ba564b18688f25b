// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "config.h"
#include "config_doors.h"
#include "key_value.h"
#include "proto/proto.h"
#include "text.h"

/* Far beyond any real file; udev waits while this is read. */
#define LINES_MAX 10000

/* @address is what follows the dot of KEY.ADDRESS, or NULL. */
static int find_key(const char *name, const char **address)
{
	const char *dot = strchrnul(name, '.');
	char key[32];

	*address = *dot ? dot + 1 : NULL;
	snprintf(key, sizeof(key), "%.*s", (int)(dot - name), name);
	return strcmp(key, "speed") ? config_key_by_name(key) : CONFIG_BAUD;
}

static int take_line(struct config *config, char *text, unsigned long line,
		     struct problem *problem)
{
	struct config_value *place;
	const char *address;
	char *name, *value;
	int key;

	text = key_value_line(text);
	if (!text)
		return 0;
	if (*text == '[')
		return problem_set(
			problem, line,
			"there are no sections; each reader has a file of its own");
	name = key_value_split(text, &value);
	if (!name)
		return problem_set(problem, line,
				   "\"%.60s\" is not KEY = VALUE", text);
	key = find_key(name, &address);
	if (key < 0)
		return problem_set(problem, line,
				   "unknown key \"%.60s\"; see rfid.conf(5)",
				   name);
	place = address ?
			config_door_place(config, key, address, line, problem) :
			&config->values[key];
	if (!place)
		return -1;
	if (place->line)
		return problem_set(problem, line,
				   "%s was already set on line %lu",
				   config_key_name(key), place->line);
	value = key_value_bare(value);
	if (!value)
		return problem_set(problem, line,
				   "a quote is not closed, or text follows it");
	return config_set_value(config, key, place, value, line, problem);
}

static int check_protocol(const struct config *config, struct problem *problem)
{
	const struct config_value *values = config->values;
	const struct config_value *relay = &values[CONFIG_GATE_RELAY];
	const struct rfid_proto *proto =
		rfid_proto_by_id(values[CONFIG_PROTOCOL].number);

	if (!proto)
		return 0;
	if (proto->relays && relay->number > proto->relays)
		return problem_set(problem, relay->line,
				   "%s has no relay %lld; its last is %u",
				   proto->name, relay->number, proto->relays);
	if (config->address_count && !proto->address_max)
		return problem_set(problem, values[CONFIG_ADDRESSES].line,
				   "%s has no bus addresses", proto->name);
	for (unsigned int i = 0; i < config->address_count; i++)
		if (config->addresses[i] > proto->address_max)
			return problem_set(problem,
					   values[CONFIG_ADDRESSES].line,
					   "the addresses of %s end at %u",
					   proto->name, proto->address_max);
	return 0;
}

static int check_whole(const struct config *config, struct problem *problem)
{
	const struct config_value *values = config->values;

	if (!values[CONFIG_PORT].text)
		return problem_set(problem, 0,
				   "no port is named; add port = /dev/...");
	if (values[CONFIG_ANTENNAS_INSIDE].number &
	    values[CONFIG_ANTENNAS_OUTSIDE].number)
		return problem_set(problem, values[CONFIG_ANTENNAS_INSIDE].line,
				   "an antenna is both inside and outside");
	for (int key = CONFIG_LIST_COLUMN; key <= CONFIG_LIST_ALLOW_EMPTY;
	     key++)
		if (values[key].line && !values[CONFIG_LIST].text)
			return problem_set(problem, values[key].line,
					   "%s is set, but there is no list",
					   config_key_name(key));
	return check_protocol(config, problem) ?:
		       config_check_doors(config, problem);
}

int config_read(struct config *config, FILE *in, struct problem *problem)
{
	struct text_reader reader = { .in = in };
	struct problem later;
	bool failed = false;
	char *line;
	int got;

	memset(config, 0, sizeof(*config));
	if (config_set_defaults(config, problem))
		return -1;
	do {
		struct problem *report = failed ? &later : problem;

		got = text_read_line(&reader, &line, report);
		if (reader.line > LINES_MAX)
			got = problem_set(report, 0, "more than %d lines",
					  LINES_MAX);
		if (got < 0 ||
		    (got && take_line(config, line, reader.line, report)))
			failed = true;
	} while (got > 0);
	text_reader_free(&reader);
	return failed ? -1 : check_whole(config, problem);
}

static int anchor_list(struct config *config, const char *path,
		       struct problem *problem)
{
	char **list = &config->values[CONFIG_LIST].text;
	const char *slash = strrchr(path, '/');
	char *anchored;

	if (!*list || **list == '/' || !slash)
		return 0;
	if (asprintf(&anchored, "%.*s/%s", (int)(slash - path), path, *list) <
	    0)
		return problem_set(problem, 0, "%s", strerror(ENOMEM));
	free(*list);
	*list = anchored;
	return 0;
}

int config_read_file(struct config *config, const char *path,
		     struct problem *problem)
{
	FILE *in = fopen(path, "re");
	int result;

	if (!in) {
		memset(config, 0, sizeof(*config));
		return problem_set(problem, 0, "%s", strerror(errno));
	}
	result = config_read(config, in, problem);
	fclose(in);
	return result ? result : anchor_list(config, path, problem);
}

struct list_options config_list_options(const struct config *config)
{
	const struct config_value *values = config->values;
	struct list_options options = {
		.column = values[CONFIG_LIST_COLUMN].text,
		.extra_columns = values[CONFIG_LIST_EXTRA_COLUMNS].text,
		.sheet = values[CONFIG_LIST_SHEET].text,
		.json_key = values[CONFIG_LIST_JSON_KEY].text,
		.gs1_filter = values[CONFIG_LIST_GS1_FILTER].number,
		.gs1_filter_given = values[CONFIG_LIST_GS1_FILTER].text,
		.stray_quotes = values[CONFIG_LIST_STRAY_QUOTES].number,
		.allow_zero = values[CONFIG_LIST_ALLOW_ZERO].number,
		.allow_empty = values[CONFIG_LIST_ALLOW_EMPTY].number,
		.rules = values[CONFIG_LIST_RULES].number,
		.rule_columns = values[CONFIG_LIST_RULE_COLUMNS].text,
		.from_config = true,
	};

	if (values[CONFIG_LIST_ID_FORMAT].text)
		list_options_set_format(&options,
					values[CONFIG_LIST_ID_FORMAT].text);
	if (values[CONFIG_LIST_STRIP].text)
		list_options_set_strip(&options,
				       values[CONFIG_LIST_STRIP].text);
	if (values[CONFIG_LIST_BYTE_ORDER].text)
		list_options_set_order(&options,
				       values[CONFIG_LIST_BYTE_ORDER].text);
	if (values[CONFIG_LIST_DATE_ORDER].text)
		list_options_set_dates(&options,
				       values[CONFIG_LIST_DATE_ORDER].text);
	return options;
}

int config_read_list(const struct config *config, struct list *list,
		     struct problem *problem)
{
	const struct config_value *values = config->values;
	const char *path = values[CONFIG_LIST].text;
	struct list_options options = config_list_options(config);
	struct problem cause;

	memset(list, 0, sizeof(*list));
	if (!path)
		return 0;
	if (list_read_file(list, path, &options, &cause))
		return problem_set(problem, values[CONFIG_LIST].line, "%s: %s",
				   path, cause.text);
	if (!config->address_count)
		list_warn_of_doors(list);
	return 0;
}

void config_free(struct config *config)
{
	for (enum config_key key = 0; key < CONFIG_KEYS; key++)
		free(config->values[key].text);
	for (unsigned int i = 0; i < config->door_count; i++)
		for (enum config_key key = 0; key < CONFIG_LIST; key++)
			free(config->doors[i].values[key].text);
	memset(config, 0, sizeof(*config));
}
