// SPDX-License-Identifier: GPL-2.0-only
/* Finds and reads a reader's file in /etc/rfid, and the list that it names. */
#include <ctype.h>
#include <string.h>

#include "plan.h"
#include "proto/proto.h"
#include "subcommand.h"

#define NAME_RULE \
	"up to 63 letters, digits, - _ and ., starting with a letter or digit"

const char *config_directory(void)
{
	const char *directory = getenv("RFID_CONFIG_DIR");

	return directory && *directory ? directory : "/etc/rfid";
}

/* The driver's rule. It also keeps a name harmless in udev and in a unit. */
bool is_reader_name(const char *name, size_t len)
{
	for (size_t i = 0; i < len; i++)
		if (!isalnum((uint8_t)name[i]) &&
		    (!i || !strchr("-_.", name[i])))
			return false;
	return len && len < RFID_NAME_SIZE;
}

bool config_path(char path[PATH_MAX], const char *name)
{
	if (!is_reader_name(name, strlen(name))) {
		fail("\"%s\" is not a reader's name: " NAME_RULE, name);
		return false;
	}
	snprintf(path, PATH_MAX, "%s/%s" CONFIG_SUFFIX, config_directory(),
		 name);
	return true;
}

/* Settings that are legal, but leave a gate shut for no visible reason. */
static void warn(const struct plan *plan, const char *path)
{
	const struct config_value *values = plan->config.values;
	const struct rfid_proto *proto =
		rfid_proto_by_id(values[CONFIG_PROTOCOL].number);
	long long sides = values[CONFIG_ANTENNAS_INSIDE].number |
			  values[CONFIG_ANTENNAS_OUTSIDE].number;
	bool gate = values[CONFIG_GATE_MODE].number != RFID_GATE_OFF;
	bool scan = values[CONFIG_SCAN].number;

	for (unsigned int i = 0; i < plan->list.warning_count; i++)
		note("%s: warning: %s", values[CONFIG_LIST].text,
		     plan->list.warnings[i].text);
	if (!proto && (scan || gate))
		note("%s: warning: without a protocol nothing is sent until the reader speaks by itself",
		     path);
	if (proto && proto->scan_next && gate && !scan)
		note("%s: warning: the gate is on but scan is off", path);
	if (scan && sides & ~values[CONFIG_ANTENNAS].number)
		note("%s: warning: an antenna that is inside or outside is missing from antennas",
		     path);
}

bool read_plan(struct plan *plan, const char *path)
{
	struct problem problem;

	if (config_read_file(&plan->config, path, &problem) ||
	    config_read_list(&plan->config, &plan->list, &problem)) {
		fail("%s: %s", path, problem.text);
		config_free(&plan->config);
		return false;
	}
	warn(plan, path);
	return true;
}

void free_plan(struct plan *plan)
{
	config_free(&plan->config);
	list_free(&plan->list);
}
