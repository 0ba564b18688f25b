// SPDX-License-Identifier: GPL-2.0-only
/* Each step can be taken again at any time, without harm to a door in use. */
#include <errno.h>
#include <rfidtty/control.h>
#include <string.h>

#include "fittings.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/doors.h"
#include "rfidctl/shared/plan_warnings.h"
#include "rfidctl/shared/subcommand.h"

/* So that a bus of dead readers cannot use up systemd's patience. */
#define POWER_TIMEOUT_MS 1000

static unsigned int count_doors(const struct config *config)
{
	return config->address_count ?: 1;
}

static int address_of(const struct config *config, unsigned int door)
{
	return config->address_count ? config->addresses[door] :
				       RFID_ADDRESS_ANY;
}

static long long number_of(const struct config *config, int address,
			   enum config_key key)
{
	return config_door_value(config, address, key)->number;
}

static bool names_inputs(const struct config *config, int address)
{
	for (int key = CONFIG_EXIT_INPUT; key <= CONFIG_HELD_OPEN_MS; key++)
		if (config && config_door_value(config, address, key)->line)
			return true;
	return false;
}

static bool lacks_protocol(const struct fittings *fittings)
{
	struct rfid_info info;

	return !rfid_reader_get_info(fittings->reader, &info) &&
	       info.protocol == RFID_PROTOCOL_AUTO;
}

static struct rfid_door_wiring wiring_of(const struct config *config,
					 int address)
{
	struct rfid_door_wiring wiring = {
		.exit_input = number_of(config, address, CONFIG_EXIT_INPUT),
		.contact_input =
			number_of(config, address, CONFIG_CONTACT_INPUT),
		.held_ms = number_of(config, address, CONFIG_HELD_OPEN_MS),
	};

	if (address != RFID_ADDRESS_ANY) {
		wiring.flags = RFID_COMMAND_HAS_ADDRESS;
		wiring.address = address;
	}
	if (number_of(config, address, CONFIG_EXIT_LEVEL))
		wiring.polarity |= RFID_DOOR_EXIT_LOW;
	if (number_of(config, address, CONFIG_CONTACT_LEVEL))
		wiring.polarity |= RFID_DOOR_CONTACT_LOW;
	return wiring;
}

static unsigned int wire(const struct fittings *fittings, int address)
{
	struct rfid_door_wiring wiring = wiring_of(fittings->config, address);
	char name[DOOR_NAME_SIZE];
	int error;

	if (!rfid_reader_wire_door(fittings->reader, &wiring))
		return FIT_DONE;
	error = errno;
	if (!fittings->retrying)
		alert("the inputs of %s are not wired: %s",
		      door_name(name, address),
		      error == EOPNOTSUPP ? "the reader has no such input" :
					    strerror(error));
	return FIT_REFUSED;
}

unsigned int fit_inputs(const struct fittings *fittings,
			const struct config *old)
{
	const struct config *config = fittings->config;
	unsigned int outcomes = FIT_DONE;

	for (unsigned int i = 0; i < count_doors(config); i++) {
		int address = address_of(config, i);

		if (names_inputs(config, address) || names_inputs(old, address))
			outcomes |= wire(fittings, address);
	}
	return outcomes;
}

/* Choosing a trigger turns the LED off, even the trigger that it has. */
static bool has_trigger(const char *path, const char *trigger)
{
	FILE *in = fopen(path, "re");
	char word[256], chosen[256];
	bool found = false;

	if (!in)
		return false;
	snprintf(chosen, sizeof(chosen), "[%s]", trigger);
	while (!found && fscanf(in, "%255s", word) == 1)
		found = !strcmp(word, chosen);
	fclose(in);
	return found;
}

static int set_trigger(const char *led, const char *trigger)
{
	char path[PATH_MAX];
	FILE *out;

	snprintf(path, sizeof(path), LEDS_DIRECTORY "/%s/trigger", led);
	if (has_trigger(path, trigger))
		return 0;
	out = fopen(path, "r+e");
	if (!out)
		return -1;
	fputs(trigger, out);
	return fclose(out);
}

/* Place 0 is the LED of all doors. Gives NULL for a place without one. */
static const char *led_at(const struct config *config, unsigned int place)
{
	return place ? config->doors[place - 1].values[CONFIG_LED].text :
		       config->values[CONFIG_LED].text;
}

static bool names_led(const struct config *config, const char *led)
{
	for (unsigned int i = 0; i <= config->door_count; i++)
		if (led_at(config, i) && !strcmp(led_at(config, i), led))
			return true;
	return false;
}

static unsigned int connect_led(const struct fittings *fittings,
				unsigned int place)
{
	const char *led = led_at(fittings->config, place);
	char trigger[64];
	int len, error;

	len = sprintf(trigger, "rfid%u-gate", fittings->device);
	if (place)
		sprintf(trigger + len, "-%u",
			fittings->config->doors[place - 1].address);
	if (!led || !set_trigger(led, trigger))
		return FIT_DONE;
	error = errno;
	if (!fittings->retrying)
		alert("the LED %s does not follow %s: %s", led, trigger,
		      error == ENOENT ? "it is not there yet" :
					strerror(error));
	return error == ENOENT ? FIT_LATER : FIT_REFUSED;
}

unsigned int fit_leds(const struct fittings *fittings, const struct config *old)
{
	unsigned int outcomes = FIT_DONE;

	for (unsigned int i = 0; old && i <= old->door_count; i++) {
		const char *led = led_at(old, i);

		if (led && !names_led(fittings->config, led) &&
		    set_trigger(led, "none") && errno != ENOENT) {
			fail_errno("the LED %s still follows the gate", led);
			outcomes |= FIT_REFUSED;
		}
	}
	for (unsigned int i = 0; i <= fittings->config->door_count; i++)
		outcomes |= connect_led(fittings, i);
	return outcomes;
}

static bool is_unanswered(int error)
{
	return error == ETIMEDOUT || error == ETIME || error == EBADMSG ||
	       error == EBUSY;
}

/* Most readers store their power in flash, which each write wears. */
static int set_power(struct rfid_reader *reader, uint32_t antennas, int mbm)
{
	for (unsigned int antenna = 1; antennas; antenna++, antennas >>= 1) {
		int now = -1;

		if (!(antennas & 1))
			continue;
		if (rfid_reader_get_power(reader, antenna, &now) &&
		    is_unanswered(errno))
			return -1;
		if (now != mbm)
			return rfid_reader_set_power(reader, 0, mbm);
	}
	return 0;
}

static bool is_silent(struct rfid_reader *reader, int address)
{
	struct rfid_doors doors;

	if (rfid_reader_get_doors(reader, &doors))
		return false;
	for (unsigned int i = 0; i < doors.count; i++)
		if (door_address(&doors.doors[i]) == address)
			return doors.doors[i].state & RFID_DOOR_IS_SILENT;
	return false;
}

static unsigned int power_door(const struct fittings *fittings, int address)
{
	const struct config *config = fittings->config;
	const struct config_value *power =
		config_door_value(config, address, CONFIG_POWER_DBM);
	struct rfid_reader *reader = fittings->reader;
	char name[DOOR_NAME_SIZE];
	int error;

	/* An event tells when either of these is over. */
	if (!power->line || lacks_protocol(fittings) ||
	    is_silent(reader, address))
		return FIT_DONE;
	if (!rfid_reader_set_address(reader, address) &&
	    !rfid_reader_set_timeout_ms(reader, POWER_TIMEOUT_MS) &&
	    !set_power(reader, config->values[CONFIG_ANTENNAS].number,
		       power->number))
		return FIT_DONE;
	error = errno;
	if (!fittings->retrying)
		alert("the power of %s is not set to %s dBm: %s",
		      door_name(name, address), power->text,
		      is_unanswered(error) ? "its reader does not answer yet" :
		      rfid_reader_get_error(reader) ?:
						      strerror(error));
	return is_unanswered(error) ? FIT_LATER : FIT_REFUSED;
}

unsigned int fit_power(const struct fittings *fittings, int address)
{
	unsigned int outcomes = FIT_DONE;

	for (unsigned int i = 0; i < count_doors(fittings->config); i++) {
		int door = address_of(fittings->config, i);

		if (address == RFID_ADDRESS_ANY || door == RFID_ADDRESS_ANY ||
		    address == door)
			outcomes |= power_door(fittings, door);
	}
	return outcomes;
}
