// SPDX-License-Identifier: GPL-2.0-only
/* rfid-mqtt: forwards the log of events to an MQTT broker. */
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sysexits.h>
#include <unistd.h>

#include "broker.h"
#include "forward.h"
#include "say.h"

#define SETTINGS_PATH "/etc/rfid-mqtt.conf"
#define EXIT_USAGE 2

static const char usage[] =
	"usage: rfid-mqtt [--check] [FILE]\n"
	"\n"
	"Forwards the log of 'rfidctl log record' to the MQTT broker that FILE names,\n"
	"by default " SETTINGS_PATH "; see rfid-mqtt(8).\n"
	"\n"
	"  --check     only read FILE, and print its settings\n"
	"  --version\n";

static void on_signal(int number)
{
	(void)number;
	stopping = true;
}

/* Without SA_RESTART, so that a signal also ends a connect() that hangs. */
static void catch_signals(void)
{
	struct sigaction action = { .sa_handler = on_signal };

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	signal(SIGPIPE, SIG_IGN);
}

/* Two would take turns to push each other off the broker. Held until the end. */
static int lock_cursor(const char *path, struct problem *problem)
{
	char *lock_path = printed("%s.lock", path);
	int fd = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

	free(lock_path);
	if (fd >= 0 && !flock(fd, LOCK_EX | LOCK_NB))
		return 0;
	return problem_set(problem, 0, "%s",
			   errno == EWOULDBLOCK ?
				   "another forwarder uses this cursor" :
				   strerror(errno));
}

static int run(const struct settings *settings)
{
	const char *path = settings->text[SETTING_CURSOR];
	struct problem problem;
	struct cursor cursor;

	if (lock_cursor(path, &problem) ||
	    cursor_load(&cursor, path, &problem)) {
		say("%s: %s", path, problem.text);
		return EXIT_FAILURE;
	}
	catch_signals();
	mosquitto_lib_init();
	forward(settings, &cursor);
	mosquitto_lib_cleanup();
	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	static const struct option known[] = {
		{ "check", no_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'v' },
		{ 0 },
	};
	int option, status = EXIT_SUCCESS;
	struct settings settings;
	struct problem problem;
	bool check = false;
	const char *path;

	while ((option = getopt_long(argc, argv, "h", known, NULL)) == 'c')
		check = true;
	if (option == 'h' || option == 'v') {
		fputs(option == 'h' ? usage : "rfid-mqtt " RFIDTTY_VERSION "\n",
		      stdout);
		return EXIT_SUCCESS;
	}
	if (option != -1 || argc - optind > 1) {
		fputs(usage, stderr);
		return EXIT_USAGE;
	}

	path = optind < argc ? argv[optind] : SETTINGS_PATH;
	if (settings_read(&settings, path, &problem)) {
		say("%s: %s", path, problem.text);
		status = EX_CONFIG;
	} else if (check) {
		settings_print(&settings);
	} else {
		status = run(&settings);
	}
	settings_free(&settings);
	return status;
}
