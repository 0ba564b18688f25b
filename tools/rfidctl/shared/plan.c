// SPDX-License-Identifier: GPL-2.0-only
/* Finds and reads a reader's file in /etc/rfid, and the list that it names. */
#include <ctype.h>
#include <string.h>

#include "plan.h"
#include "plan_warnings.h"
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

void warn_of_list(const struct config *config, const struct list *list)
{
	for (unsigned int i = 0; i < list->warning_count; i++)
		note("%s: warning: %s", config->values[CONFIG_LIST].text,
		     list->warnings[i].text);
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
	warn_of_list(&plan->config, &plan->list);
	warn_of_config(&plan->config, path);
	return true;
}

void free_plan(struct plan *plan)
{
	config_free(&plan->config);
	list_free(&plan->list);
}
