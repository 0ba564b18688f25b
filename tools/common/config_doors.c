// SPDX-License-Identifier: GPL-2.0-only
/* Keys that are given for one door of a bus, as KEY.ADDRESS. */
#include <rfidtty/commands.h>
#include <string.h>
#include <sys/param.h>

#include "config_doors.h"
#include "text.h"

/* Its place among the doors, or their count. */
static unsigned int find_door(const struct config *config, int address)
{
	unsigned int i = 0;

	while (i < config->door_count && config->doors[i].address != address)
		i++;
	return i;
}

struct config_value *config_door_place(struct config *config,
				       enum config_key key, const char *address,
				       unsigned long line,
				       struct problem *problem)
{
	long long number;
	unsigned int i;

	if (key < CONFIG_EXIT_INPUT || key >= CONFIG_LIST) {
		problem_set(problem, line, "%s cannot differ from door to door",
			    config_key_name(key));
		return NULL;
	}
	if (!text_to_number(address, 0, UINT16_MAX, &number)) {
		problem_set(problem, line, "\"%.60s\" is not a bus address",
			    address);
		return NULL;
	}
	i = find_door(config, number);
	if (i == CONFIG_ADDRESSES_MAX) {
		problem_set(problem, line, "more than %d doors",
			    CONFIG_ADDRESSES_MAX);
		return NULL;
	}
	if (i == config->door_count)
		config->doors[config->door_count++].address = number;
	return &config->doors[i].values[key];
}

const struct config_value *config_door_value(const struct config *config,
					     int address, enum config_key key)
{
	unsigned int i = find_door(config, address);

	if (i < config->door_count && config->doors[i].values[key].line)
		return &config->doors[i].values[key];
	return &config->values[key];
}

static int check_is_scanned(const struct config *config,
			    const struct config_door *door,
			    struct problem *problem)
{
	unsigned long line = 0;

	for (unsigned int i = 0; i < config->address_count; i++)
		if (config->addresses[i] == door->address)
			return 0;
	for (enum config_key key = 0; key < CONFIG_LIST && !line; key++)
		line = door->values[key].line;
	return problem_set(problem, line, "door %u is missing from addresses",
			   door->address);
}

static int check_inputs(const struct config *config, int address,
			struct problem *problem)
{
	const struct config_value *button =
		config_door_value(config, address, CONFIG_EXIT_INPUT);
	const struct config_value *contact =
		config_door_value(config, address, CONFIG_CONTACT_INPUT);

	if (!button->number || button->number != contact->number)
		return 0;
	return problem_set(problem, MAX(button->line, contact->line),
			   "input %lld cannot be both button and contact",
			   button->number);
}

/* An LED has one trigger, so it would follow only one of the two doors. */
static int check_led(const struct config *config, unsigned int place,
		     struct problem *problem)
{
	const struct config_value *led =
		&config->doors[place].values[CONFIG_LED];

	for (unsigned int i = 0; led->line && i <= place; i++) {
		const struct config_value *other =
			i < place ? &config->doors[i].values[CONFIG_LED] :
				    &config->values[CONFIG_LED];

		if (other->line && !strcmp(other->text, led->text))
			return problem_set(
				problem, MAX(led->line, other->line),
				"this LED is already named on line %lu",
				MIN(led->line, other->line));
	}
	return 0;
}

int config_check_doors(const struct config *config, struct problem *problem)
{
	for (unsigned int i = 0; i < config->door_count; i++)
		if (check_is_scanned(config, &config->doors[i], problem) ||
		    check_led(config, i, problem))
			return -1;
	for (unsigned int i = 0; i < config->address_count; i++)
		if (check_inputs(config, config->addresses[i], problem))
			return -1;
	return config->address_count ?
		       0 :
		       check_inputs(config, RFID_ADDRESS_ANY, problem);
}
