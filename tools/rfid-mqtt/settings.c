// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "common/key_value.h"
#include "common/log/log.h"
#include "common/text.h"
#include "say.h"
#include "settings.h"
#include "topic.h"

#define LINES_MAX 10000
#define VALUE_MAX 4000

static const struct {
	const char *name;
	const char *usual;
	bool is_path;
} keys[SETTINGS] = {
	[SETTING_VERSION] = { "version", "1" },
	[SETTING_HOST] = { "host" },
	[SETTING_PORT] = { "port" },
	[SETTING_PROTOCOL] = { "protocol", "5" },
	[SETTING_TLS] = { "tls", "on" },
	[SETTING_CA_FILE] = { "ca_file", NULL, true },
	[SETTING_CERT_FILE] = { "cert_file", NULL, true },
	[SETTING_KEY_FILE] = { "key_file", NULL, true },
	[SETTING_USERNAME] = { "username" },
	[SETTING_PASSWORD] = { "password" },
	[SETTING_CLIENT_ID] = { "client_id" },
	[SETTING_TOPIC] = { "topic" },
	[SETTING_HOME_ASSISTANT] = { "home_assistant", "off" },
	[SETTING_DISCOVERY_TOPIC] = { "discovery_topic", "homeassistant" },
	[SETTING_LOG] = { "log", LOG_PATH, true },
	[SETTING_CURSOR] = { "cursor", "/var/lib/rfid-mqtt/cursor", true },
};

/* No message quotes a line that is not understood, as it may hold the password. */
static int take_line(struct settings *settings, const char *path, char *text,
		     unsigned long line, struct problem *problem)
{
	const char *slash = strrchr(path, '/');
	enum setting key = 0;
	char *name, *value;

	text = key_value_line(text);
	if (!text)
		return 0;
	name = key_value_split(text, &value);
	if (!name)
		return problem_set(problem, line, "this is not KEY = VALUE");
	while (key < SETTINGS && strcmp(name, keys[key].name))
		key++;
	if (key == SETTINGS)
		return problem_set(problem, line,
				   "unknown key; see rfid-mqtt(8)");
	if (settings->line[key])
		return problem_set(problem, line,
				   "%s was already set on line %lu", name,
				   settings->line[key]);
	value = key_value_bare(value);
	if (!value)
		return problem_set(problem, line,
				   "a quote is not closed, or text follows it");
	if (!*value || strlen(value) > VALUE_MAX)
		return problem_set(problem, line,
				   "%s needs a value of 1 to %d bytes", name,
				   VALUE_MAX);

	settings->line[key] = line;
	if (keys[key].is_path && *value != '/' && slash)
		settings->text[key] =
			printed("%.*s/%s", (int)(slash - path), path, value);
	else
		settings->text[key] = printed("%s", value);
	return 0;
}

static int take_file(struct settings *settings, const char *path,
		     struct problem *problem)
{
	struct text_reader reader = { .in = fopen(path, "re") };
	struct stat file;
	char *line;
	int got;

	if (!reader.in)
		return problem_set(problem, 0, "%s", strerror(errno));
	while ((got = text_read_line(&reader, &line, problem)) > 0) {
		got = reader.line > LINES_MAX ?
			      problem_set(problem, 0, "more than %d lines",
					  LINES_MAX) :
			      take_line(settings, path, line, reader.line,
					problem);
		if (got)
			break;
	}
	if (settings->text[SETTING_PASSWORD] &&
	    !fstat(fileno(reader.in), &file) && file.st_mode & S_IROTH)
		say("%s: warning: everybody can read the password; give the file the group rfid and mode 0640",
		    path);
	text_reader_free(&reader);
	fclose(reader.in);
	return got;
}

static int refuse(const struct settings *settings, enum setting key,
		  const char *why, struct problem *problem)
{
	return problem_set(problem, settings->line[key], "%s: \"%.200s\" %s",
			   keys[key].name, settings->text[key], why);
}

static int take_switch(const struct settings *settings, enum setting key,
		       bool *on, struct problem *problem)
{
	return text_to_switch(settings->text[key], on) ?
		       0 :
		       refuse(settings, key, "is not on or off", problem);
}

static void set_default(struct settings *settings, enum setting key,
			const char *start, const char *end)
{
	if (!settings->text[key] && start)
		settings->text[key] = printed("%s%s", start, end);
}

static void set_defaults(struct settings *settings)
{
	struct utsname system;

	uname(&system);
	topic_make_level(system.nodename);
	set_default(settings, SETTING_TOPIC, "rfid/", system.nodename);
	set_default(settings, SETTING_CLIENT_ID, "rfid-mqtt-", system.nodename);
	for (enum setting key = 0; key < SETTINGS; key++)
		set_default(settings, key, keys[key].usual, "");
}

static int check_broker(struct settings *settings, struct problem *problem)
{
	const char *host = settings->text[SETTING_HOST],
		   *protocol = settings->text[SETTING_PROTOCOL];
	long long port;

	set_default(settings, SETTING_PORT, settings->tls ? "8883" : "1883",
		    "");
	if (!host)
		return problem_set(problem, 0,
				   "no broker is named; add host = NAME");
	/* An IPv6 address has at least two colons. */
	if (strpbrk(host, "/ @[") ||
	    (strchr(host, ':') && strchr(host, ':') == strrchr(host, ':')))
		return problem_set(
			problem, settings->line[SETTING_HOST],
			"host takes only a name or an address; port, tls and username have keys of their own");
	if (!text_to_number(settings->text[SETTING_PORT], 1, 65535, &port))
		return refuse(settings, SETTING_PORT, "is not from 1 to 65535",
			      problem);
	settings->port = port;
	settings->version_5 = !strcmp(protocol, "5") ||
			      !strcmp(protocol, "5.0");
	if (!settings->version_5 && strcmp(protocol, "3.1.1"))
		return refuse(settings, SETTING_PROTOCOL, "is not 5 or 3.1.1",
			      problem);
	if (settings->text[SETTING_PASSWORD] &&
	    !settings->text[SETTING_USERNAME])
		return problem_set(problem, settings->line[SETTING_PASSWORD],
				   "a password needs a username");
	return 0;
}

static int check_tls(const struct settings *settings, struct problem *problem)
{
	for (enum setting key = SETTING_CA_FILE; key <= SETTING_KEY_FILE;
	     key++) {
		if (!settings->text[key])
			continue;
		if (!settings->tls)
			return refuse(settings, key,
				      "is of no use with tls = off", problem);
		if (eaccess(settings->text[key], R_OK))
			return problem_set(problem, settings->line[key],
					   "%s: %s", settings->text[key],
					   strerror(errno));
	}
	if (!settings->text[SETTING_CERT_FILE] !=
	    !settings->text[SETTING_KEY_FILE])
		return problem_set(problem, 0,
				   "cert_file and key_file go together");
	return 0;
}

static int check_words(const struct settings *settings, struct problem *problem)
{
	static const enum setting words[] = { SETTING_TOPIC,
					      SETTING_DISCOVERY_TOPIC,
					      SETTING_USERNAME,
					      SETTING_CLIENT_ID };

	for (size_t i = 0; i < sizeof(words) / sizeof(*words); i++) {
		const char *text = settings->text[words[i]];
		bool is_topic = words[i] == SETTING_TOPIC ||
				words[i] == SETTING_DISCOVERY_TOPIC;

		if (text && mosquitto_validate_utf8(text, strlen(text)))
			return refuse(settings, words[i],
				      "has a character that MQTT forbids",
				      problem);
		if (text && is_topic &&
		    (strpbrk(text, "+#") || *text == '$' ||
		     text[strlen(text) - 1] == '/'))
			return refuse(
				settings, words[i],
				"must not have + or #, start with $ or end with /",
				problem);
	}
	return 0;
}

int settings_read(struct settings *settings, const char *path,
		  struct problem *problem)
{
	int result;

	*settings = (struct settings){ 0 };
	result = take_file(settings, path, problem);
	set_defaults(settings);
	if (strcmp(settings->text[SETTING_VERSION], "1"))
		return refuse(settings, SETTING_VERSION,
			      "is not 1, the only one that this program knows",
			      problem);
	if (result ||
	    take_switch(settings, SETTING_TLS, &settings->tls, problem) ||
	    take_switch(settings, SETTING_HOME_ASSISTANT,
			&settings->home_assistant, problem) ||
	    check_broker(settings, problem) || check_tls(settings, problem))
		return -1;
	return check_words(settings, problem);
}

void settings_print(const struct settings *settings)
{
	for (enum setting key = 0; key < SETTINGS; key++) {
		const char *text = settings->text[key];

		if (!text)
			continue;
		if (key == SETTING_PASSWORD)
			text = "(hidden)";
		printf("%s = ", keys[key].name);
		text_print(stdout, text, strlen(text));
		putchar('\n');
	}
}

void settings_free(struct settings *settings)
{
	for (enum setting key = 0; key < SETTINGS; key++)
		free(settings->text[key]);
}
