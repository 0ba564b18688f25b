// SPDX-License-Identifier: GPL-2.0-only
/* The keys of a reader's file, and what each takes. */
#include <errno.h>
#include <rfidtty.h>
#include <stdlib.h>
#include <string.h>

#include "antennas.h"
#include "config.h"
#include "text.h"

#define BETWEEN " \t,"
#define AIR(air) (1 << RFID_AIR_##air)

struct key;

/* One value on its way into a struct config. */
struct setting {
	const struct key *key;
	struct config *config;
	char *text; /* as written; a parser may cut it up */
	long long number;
	char normal[6 * CONFIG_ADDRESSES_MAX + 1]; /* as sysfs takes it */
};

struct kind {
	bool (*parse)(struct setting *setting);
	const char *
		takes; /* for messages; the key's range follows if it has one */
	bool verbatim; /* the text is kept as written */
};

struct key {
	const char *name;
	const struct kind *kind;
	const char *preset; /* NULL if there is no default */
	long long min, max;
};

static bool set_number(struct setting *setting, long long number)
{
	setting->number = number;
	snprintf(setting->normal, sizeof(setting->normal), "%lld", number);
	return true;
}

static bool parse_number(struct setting *setting)
{
	long long number;

	return text_to_number(setting->text, setting->key->min,
			      setting->key->max, &number) &&
	       set_number(setting, number);
}

/* A fraction needs its unit, as 1.000 may be meant as a thousand. */
static bool parse_time(struct setting *setting)
{
	double ms;

	if (parse_number(setting))
		return true;
	/* What would round to 0 must not choose the default. */
	return text_to_ms(setting->text, 0, &ms) && (ms >= 1 || !ms) &&
	       ms >= setting->key->min && ms <= setting->key->max &&
	       set_number(setting, ms + 0.5);
}

static bool parse_switch(struct setting *setting)
{
	bool on;

	return text_to_switch(setting->text, &on) && set_number(setting, on);
}

static bool parse_mode(struct setting *setting)
{
	static const char *const modes[] = {
		[RFID_GATE_OFF] = "off",
		[RFID_GATE_ALLOW] = "allow",
		[RFID_GATE_ALARM] = "alarm",
	};

	for (size_t mode = 0; mode < sizeof(modes) / sizeof(*modes); mode++) {
		if (strcasecmp(setting->text, modes[mode]))
			continue;
		setting->number = mode;
		strcpy(setting->normal, modes[mode]);
		return true;
	}
	return false;
}

static bool parse_floor(struct setting *setting)
{
	if (strcasecmp(setting->text, "off"))
		return parse_number(setting);
	strcpy(setting->normal, "off");
	return true;
}

static bool parse_level(struct setting *setting)
{
	setting->number = !strcasecmp(setting->text, "low");
	strcpy(setting->normal, setting->number ? "low" : "high");
	return !strcasecmp(setting->text, setting->normal);
}

static bool parse_power(struct setting *setting)
{
	int mbm;

	if (!text_to_mbm(setting->text, &mbm))
		return false;
	setting->number = mbm;
	snprintf(setting->normal, sizeof(setting->normal), "%g", mbm / 100.0);
	return true;
}

/* A name cannot lead out of the directory of LEDs. */
static bool parse_led(struct setting *setting)
{
	const char *name = setting->text;

	return *name && *name != '.' && !strchr(name, '/') &&
	       strlen(name) <= NAME_MAX;
}

static bool parse_protocol(struct setting *setting)
{
	setting->number = rfid_protocol_from_name(setting->text);
	if (setting->number < 0)
		return false;
	strcpy(setting->normal, rfid_protocol_name(setting->number));
	return true;
}

static bool parse_port(struct setting *setting)
{
	return *setting->text == '/';
}

static bool parse_text(struct setting *setting)
{
	return *setting->text;
}

static bool parse_id_format(struct setting *setting)
{
	return list_options_set_format(&(struct list_options){ 0 },
				       setting->text);
}

static bool parse_strip(struct setting *setting)
{
	return list_options_set_strip(&(struct list_options){ 0 },
				      setting->text);
}

static bool parse_byte_order(struct setting *setting)
{
	return list_options_set_order(&(struct list_options){ 0 },
				      setting->text);
}

static bool parse_date_order(struct setting *setting)
{
	return list_options_set_dates(&(struct list_options){ 0 },
				      setting->text);
}

static bool parse_rule_columns(struct setting *setting)
{
	return list_fields_valid(setting->text);
}

static char *next_word(struct setting *setting)
{
	setting->text += strspn(setting->text, BETWEEN);
	if (!*setting->text)
		return NULL;
	return strtok_r(setting->text, BETWEEN, &setting->text);
}

static bool parse_antennas(struct setting *setting)
{
	uint32_t mask;

	if (!antennas_parse(setting->text, &mask))
		return false;
	setting->number = mask;
	snprintf(setting->normal, sizeof(setting->normal), "0x%x", mask);
	return mask >= setting->key->min;
}

static bool parse_addresses(struct setting *setting)
{
	struct config *config = setting->config;
	long long address;
	int used = 0;

	for (const char *word; (word = next_word(setting));) {
		if (config->address_count == CONFIG_ADDRESSES_MAX ||
		    !text_to_number(word, 0, UINT16_MAX, &address))
			return false;
		for (unsigned int i = 0; i < config->address_count; i++)
			if (config->addresses[i] == address)
				return false;
		config->addresses[config->address_count++] = address;
		used += sprintf(setting->normal + used, "%s%lld",
				used ? " " : "", address);
	}
	return true;
}

static bool parse_air(struct setting *setting)
{
	long long air = 0;

	for (const char *word; (word = next_word(setting));) {
		if (!strcasecmp(word, "iso14443a"))
			air |= AIR(ISO14443A);
		else if (!strcasecmp(word, "iso15693"))
			air |= AIR(ISO15693);
		else if (!strcasecmp(word, "both"))
			air |= AIR(ISO14443A) | AIR(ISO15693);
		else
			return false;
	}
	snprintf(setting->normal, sizeof(setting->normal), "%s%s%s",
		 air & AIR(ISO14443A) ? "iso14443a" : "",
		 air & (air - 1) ? " " : "",
		 air & AIR(ISO15693) ? "iso15693" : "");
	return true;
}

static const struct kind a_number = { parse_number, "a whole number", false };
static const struct kind a_time = {
	parse_time, "a whole number of ms, or a time such as 2.5s,", false
};
static const struct kind a_switch = { parse_switch, "on or off", false };
static const struct kind a_mode = { parse_mode, "off, allow or alarm", false };
static const struct kind a_floor = { parse_floor, "off, or whole dBm", false };
static const struct kind a_level = { parse_level, "high or low", false };
static const struct kind a_power = { parse_power, "a power such as 26 or 18.5",
				     false };
static const struct kind an_led = { parse_led, "a name from /sys/class/leds",
				    true };
static const struct kind a_name = { parse_text, "a name", true };
static const struct kind a_port = { parse_port,
				    "a full path such as /dev/serial/by-id/...",
				    true };
static const struct kind a_protocol = {
	parse_protocol, "auto or a protocol's name such as m200", false
};
static const struct kind an_id_format = { parse_id_format,
					  "hex, decimal or facility", true };
static const struct kind wrappings = { parse_strip, LIST_STRIP_NAMES, true };
static const struct kind a_byte_order = { parse_byte_order,
					  "normal or reversed", true };
static const struct kind a_date_order = { parse_date_order, "dmy or mdy",
					  true };
static const struct kind rule_columns = { parse_rule_columns, LIST_FIELDS_TAKEN,
					  true };
static const struct kind antennas = {
	parse_antennas, "antenna numbers from 1 to 32, such as 1,2 or 1-4",
	false
};
static const struct kind addresses = {
	parse_addresses, "up to 32 different bus addresses, such as 1, 2", false
};
static const struct kind airs = { parse_air, "iso14443a, iso15693 or both",
				  false };

/* Defaults and limits are the driver's, and a test compares them. */
static const struct key keys[CONFIG_KEYS] = {
	[CONFIG_PORT] = { "port", &a_port, NULL, 0, 0 },
	[CONFIG_PROTOCOL] = { "protocol", &a_protocol, "auto", 0, 0 },
	[CONFIG_BAUD] = { "baud", &a_number, NULL, 50, 12000000 },
	[CONFIG_SCAN] = { "scan", &a_switch, "off", 0, 0 },
	[CONFIG_GATE_MODE] = { "gate_mode", &a_mode, "off", 0, 0 },
	[CONFIG_GATE_RELAY] = { "gate_relay", &a_number, "1", 0, UINT8_MAX },
	[CONFIG_GATE_PULSE_MS] = { "gate_pulse_ms", &a_time, "1000",
				   RFID_PULSE_MIN_MS, RFID_PULSE_MAX_MS },
	[CONFIG_EXIT_INPUT] = { "exit_input", &a_number, "0", 0,
				RFID_DOOR_INPUTS_MAX },
	[CONFIG_EXIT_LEVEL] = { "exit_level", &a_level, "high", 0, 0 },
	[CONFIG_CONTACT_INPUT] = { "contact_input", &a_number, "0", 0,
				   RFID_DOOR_INPUTS_MAX },
	[CONFIG_CONTACT_LEVEL] = { "contact_level", &a_level, "high", 0, 0 },
	[CONFIG_HELD_OPEN_MS] = { "held_open_ms", &a_time, "30000", 0,
				  RFID_HELD_MAX_MS },
	[CONFIG_LED] = { "led", &an_led, NULL, 0, 0 },
	[CONFIG_POWER_DBM] = { "power_dbm", &a_power, NULL, 0, 0 },
	[CONFIG_LIST] = { "list", &a_name, NULL, 0, 0 },
	[CONFIG_LIST_COLUMN] = { "list_column", &a_name, NULL, 0, 0 },
	[CONFIG_LIST_ID_FORMAT] = { "list_id_format", &an_id_format, NULL, 0,
				    0 },
	[CONFIG_LIST_EXTRA_COLUMNS] = { "list_extra_columns", &a_name, NULL, 0,
					0 },
	[CONFIG_LIST_SHEET] = { "list_sheet", &a_name, NULL, 0, 0 },
	[CONFIG_LIST_JSON_KEY] = { "list_json_key", &a_name, NULL, 0, 0 },
	[CONFIG_LIST_STRIP] = { "list_strip", &wrappings, NULL, 0, 0 },
	[CONFIG_LIST_BYTE_ORDER] = { "list_byte_order", &a_byte_order, NULL, 0,
				     0 },
	[CONFIG_LIST_GS1_FILTER] = { "list_gs1_filter", &a_number, NULL, 0,
				     LIST_GS1_FILTER_MAX },
	[CONFIG_LIST_STRAY_QUOTES] = { "list_stray_quotes", &a_switch, NULL, 0,
				       0 },
	[CONFIG_LIST_RULES] = { "list_rules", &a_switch, NULL, 0, 0 },
	[CONFIG_LIST_DATE_ORDER] = { "list_date_order", &a_date_order, NULL, 0,
				     0 },
	[CONFIG_LIST_RULE_COLUMNS] = { "list_rule_columns", &rule_columns, NULL,
				       0, 0 },
	[CONFIG_LIST_ALLOW_ZERO] = { "list_allow_zero", &a_switch, NULL, 0, 0 },
	[CONFIG_LIST_ALLOW_EMPTY] = { "list_allow_empty", &a_switch, "off", 0,
				      0 },
	[CONFIG_ECHO] = { "echo", &a_switch, "off", 0, 0 },
	[CONFIG_GAP_MS] = { "gap_ms", &a_time, "0", 0, 10000 },
	[CONFIG_FRAME_TIMEOUT_MS] = { "frame_timeout_ms", &a_time, "0", 0,
				      60000 },
	[CONFIG_POLL_MS] = { "poll_ms", &a_time, "50", 0, 60000 },
	[CONFIG_SILENCE_MS] = { "silence_ms", &a_time, "3000", 100, 600000 },
	[CONFIG_ANTENNAS] = { "antennas", &antennas, "1", 1, 0 },
	[CONFIG_ADDRESSES] = { "addresses", &addresses, "", 0, 0 },
	[CONFIG_AIR] = { "air", &airs, "", 0, 0 },
	[CONFIG_DEPART_MS] = { "depart_ms", &a_time, "1000", 1, 86400000 },
	[CONFIG_MIN_READS] = { "min_reads", &a_number, "1", 1, 1000000 },
	[CONFIG_RSSI_FLOOR] = { "rssi_floor", &a_floor, "off", -200, 100 },
	[CONFIG_MAX_TAGS] = { "max_tags", &a_number, "16384", 1, 1048576 },
	[CONFIG_ANTENNAS_OUTSIDE] = { "antennas_outside", &antennas, "", 0, 0 },
	[CONFIG_ANTENNAS_INSIDE] = { "antennas_inside", &antennas, "", 0, 0 },
};

const char *config_key_name(enum config_key key)
{
	return keys[key].name;
}

int config_key_by_name(const char *name)
{
	for (enum config_key key = 0; key < CONFIG_KEYS; key++)
		if (!strcmp(name, keys[key].name))
			return key;
	return -1;
}

static int refuse_value(const struct key *key, const char *text,
			unsigned long line, struct problem *problem)
{
	if (!key->max)
		return problem_set(problem, line, "%s takes %s, not \"%.60s\"",
				   key->name, key->kind->takes, text);
	return problem_set(problem, line,
			   "%s takes %s from %lld to %lld, not \"%.60s\"",
			   key->name, key->kind->takes, key->min, key->max,
			   text);
}

int config_set_value(struct config *config, enum config_key key,
		     struct config_value *value, const char *text,
		     unsigned long line, struct problem *problem)
{
	struct setting setting = { .key = &keys[key], .config = config };
	char copy[PATH_MAX];
	char *kept;

	setting.text = copy;
	if (!memccpy(copy, text, '\0', sizeof(copy)) ||
	    !keys[key].kind->parse(&setting))
		return refuse_value(&keys[key], text, line, problem);
	kept = strdup(keys[key].kind->verbatim ? text : setting.normal);
	if (!kept)
		return problem_set(problem, 0, "%s", strerror(ENOMEM));
	free(value->text);
	value->text = kept;
	value->number = setting.number;
	value->line = line;
	return 0;
}

int config_set(struct config *config, enum config_key key, const char *text,
	       unsigned long line, struct problem *problem)
{
	return config_set_value(config, key, &config->values[key], text, line,
				problem);
}

int config_set_defaults(struct config *config, struct problem *problem)
{
	for (enum config_key key = 0; key < CONFIG_KEYS; key++)
		if (keys[key].preset &&
		    config_set(config, key, keys[key].preset, 0, problem))
			return -1;
	return 0;
}
