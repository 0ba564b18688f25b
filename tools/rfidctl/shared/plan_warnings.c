// SPDX-License-Identifier: GPL-2.0-only
/* Settings that are legal, but leave a door shut for no visible reason. */
#include <math.h>
#include <rfidtty/commands.h>
#include <string.h>
#include <unistd.h>

#include "gate_limits.h"
#include "plan_warnings.h"
#include "proto/proto.h"
#include "subcommand.h"

struct file {
	const char *path;
	const struct config *config;
	const struct rfid_proto *proto; /* NULL for "auto" */
};

static void warn_of_scan(const struct file *file)
{
	const struct config_value *values = file->config->values;
	long long sides = values[CONFIG_ANTENNAS_INSIDE].number |
			  values[CONFIG_ANTENNAS_OUTSIDE].number;
	bool gate = values[CONFIG_GATE_MODE].number != RFID_GATE_OFF;
	bool scan = values[CONFIG_SCAN].number;

	if (!file->proto && (scan || gate))
		note("%s: warning: without a protocol nothing is sent until the reader speaks by itself",
		     file->path);
	if (file->proto && file->proto->scan_next && gate && !scan)
		note("%s: warning: the gate is on but scan is off", file->path);
	if (scan && sides & ~values[CONFIG_ANTENNAS].number)
		note("%s: warning: an antenna that is inside or outside is missing from antennas",
		     file->path);
}

static void warn_of_gate(const struct file *file)
{
	const struct config_value *values = file->config->values;

	if (values[CONFIG_GATE_MODE].number == RFID_GATE_OFF &&
	    !values[CONFIG_GATE_RELAY].line)
		return;
	warn_of_relay_limits(file->path, values[CONFIG_PROTOCOL].number,
			     values[CONFIG_GATE_RELAY].number,
			     values[CONFIG_GATE_PULSE_MS].number);
}

static void warn_of_input(const struct file *file,
			  const struct config_value *input)
{
	if (!input->number)
		return;
	if (file->proto && input->number > file->proto->inputs)
		note("%s: line %lu: warning: %s has no input %lld", file->path,
		     input->line, file->proto->name, input->number);
	else if (!file->config->values[CONFIG_SCAN].number)
		note("%s: line %lu: warning: inputs are read only while scan is on",
		     file->path, input->line);
}

/* The field of set-power, or NULL if the protocol has no such command. */
static const struct rfid_field *power_field(const struct rfid_proto *proto)
{
	const struct rfid_cmd *cmd = rfid_cmd_find(proto->id, "set-power");
	const struct rfid_field *field;

	for (size_t i = 0;
	     cmd && (field = rfid_cmd_get_field(cmd, RFID_SIDE_REQUEST, i));
	     i++)
		if (!strcmp(rfid_field_get_name(field), "power"))
			return field;
	return NULL;
}

static void warn_of_power(const struct file *file,
			  const struct config_value *power)
{
	const struct rfid_field *field;
	double min, max, step;

	if (!power->line || !file->proto)
		return;
	field = power_field(file->proto);
	if (!field) {
		note("%s: line %lu: warning: %s cannot change its power",
		     file->path, power->line, file->proto->name);
		return;
	}
	/* A reader with a few fixed levels names them when it is asked. */
	if (rfid_field_get_choice(field, 0, NULL))
		return;
	rfid_field_get_range(field, &min, &max, &step);
	if (power->number < lround(100 * min) ||
	    power->number > lround(100 * max) ||
	    power->number % lround(100 * step))
		note("%s: line %lu: warning: %s takes %g to %g dBm, in steps of %g",
		     file->path, power->line, file->proto->name, min, max,
		     step);
}

static void warn_of_led(const struct file *file, const struct config_value *led)
{
	char path[PATH_MAX];

	if (!led->line)
		return;
	snprintf(path, sizeof(path), LEDS_DIRECTORY "/%s", led->text);
	if (access(path, F_OK))
		note("%s: line %lu: warning: %s is not there", file->path,
		     led->line, path);
}

static void warn_of_door(const struct file *file,
			 const struct config_value *values)
{
	const struct config_value *held = &values[CONFIG_HELD_OPEN_MS];

	warn_of_input(file, &values[CONFIG_EXIT_INPUT]);
	warn_of_input(file, &values[CONFIG_CONTACT_INPUT]);
	warn_of_power(file, &values[CONFIG_POWER_DBM]);
	warn_of_led(file, &values[CONFIG_LED]);
	if (held->number && held->number < 1000)
		note("%s: line %lu: warning: nobody passes a door in %lld ms; seconds are written as 30s",
		     file->path, held->line, held->number);
}

void warn_of_config(const struct config *config, const char *path)
{
	struct file file = {
		.path = path,
		.config = config,
		.proto = rfid_proto_by_id(
			config->values[CONFIG_PROTOCOL].number),
	};

	warn_of_scan(&file);
	warn_of_gate(&file);
	warn_of_door(&file, config->values);
	for (unsigned int i = 0; i < config->door_count; i++)
		warn_of_door(&file, config->doors[i].values);
}
