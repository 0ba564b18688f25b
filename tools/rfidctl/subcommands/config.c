// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl config: check the files in /etc/rfid, and find a port's for udev. */
#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/text.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/plan.h"
#include "rfidctl/shared/reload.h"
#include "rfidctl/shared/subcommand.h"

/* The length of NAME in NAME.conf, or 0. */
static size_t stem_len(const char *file)
{
	const char *dot = strrchr(file, '.');

	return dot && !strcmp(dot, CONFIG_SUFFIX) ? dot - file : 0;
}

static int is_config_file(const struct dirent *entry)
{
	return entry->d_name[0] != '.' && stem_len(entry->d_name);
}

static bool is_udev_link(const char *port)
{
	const char *links = getenv("DEVLINKS");
	size_t len = strlen(port);

	while (links && *links) {
		size_t link_len = strcspn(links, " ");

		if (link_len == len && !memcmp(links, port, len))
			return true;
		links += link_len + strspn(links + link_len, " ");
	}
	return false;
}

static bool is_same_port(const char *port, const char *tty)
{
	static const char udev_links[] = "/dev/serial/";
	struct stat one, other;

	if (!strcmp(port, tty) || is_udev_link(port))
		return true;
	/*
	 * While udev works on a device its links are not made yet, and one that
	 * is there may be left from the adapter that had this name before.
	 */
	if (getenv("DEVPATH") && !strncmp(port, udev_links, strlen(udev_links)))
		return false;
	return !stat(port, &one) && !stat(tty, &other) &&
	       S_ISCHR(one.st_mode) && S_ISCHR(other.st_mode) &&
	       one.st_rdev == other.st_rdev;
}

static bool names_port(const char *file, const char *tty)
{
	struct problem ignored;
	struct config config;
	char path[PATH_MAX];
	struct stat status;
	const char *port;
	bool same;

	/* Opening a FIFO would hold up udev. */
	snprintf(path, sizeof(path), "%s/%s", config_directory(), file);
	if (stat(path, &status) || !S_ISREG(status.st_mode))
		return false;
	/* A mistake is for "serve" to report, where the journal shows it. */
	config_read_file(&config, path, &ignored);
	port = config.values[CONFIG_PORT].text;
	same = port && is_same_port(port, tty);
	config_free(&config);
	return same;
}

/* Gives the first reader, by name, whose port is @tty. */
static bool find_reader(const char *tty, char name[RFID_NAME_SIZE])
{
	struct dirent **files = NULL;
	int count =
		scandir(config_directory(), &files, is_config_file, alphasort);
	bool found = false;

	for (int i = 0; i < count; i++) {
		const char *file = files[i]->d_name;
		size_t len = stem_len(file);

		if (!found && is_reader_name(file, len) &&
		    names_port(file, tty)) {
			snprintf(name, RFID_NAME_SIZE, "%.*s", (int)len, file);
			found = true;
		}
		free(files[i]);
	}
	free(files);
	return found;
}

static int match(const char *tty)
{
	char path[PATH_MAX], name[RFID_NAME_SIZE];

	snprintf(path, sizeof(path), "%s%s", *tty == '/' ? "" : "/dev/", tty);
	if (!find_reader(path, name))
		return EXIT_FAILURE;
	printf("RFID_NAME=%s\n", name);
	flush_output();
	return EXIT_SUCCESS;
}

/* A mistake passes, so that "serve" reports it and the unit fails. */
static int port_is_present(const char *name)
{
	struct problem ignored;
	struct config config;
	char path[PATH_MAX];
	bool absent;

	if (!config_path(path, name))
		return EXIT_FAILURE;
	absent = !config_read_file(&config, path, &ignored) &&
		 access(config.values[CONFIG_PORT].text, F_OK);
	if (absent)
		note("%s is not there", config.values[CONFIG_PORT].text);
	config_free(&config);
	return absent ? EXIT_FAILURE : EXIT_SUCCESS;
}

static void print_values(const struct config_value *values, size_t count,
			 const char *suffix)
{
	for (enum config_key key = 0; key < count; key++) {
		if (!values[key].line)
			continue;
		printf("  %s%s = ", config_key_name(key), suffix);
		text_print(stdout, values[key].text, strlen(values[key].text));
		putchar('\n');
	}
}

static void print_plan(const struct plan *plan)
{
	const struct config *config = &plan->config;
	char suffix[8];

	print_values(config->values, CONFIG_KEYS, "");
	for (unsigned int i = 0; i < config->door_count; i++) {
		const struct config_door *door = &config->doors[i];

		snprintf(suffix, sizeof(suffix), ".%u", door->address);
		print_values(door->values, ARRAY_SIZE(door->values), suffix);
	}
}

/* @name is NULL for a file that is given by its path. */
static bool check_file(const char *path, const char *name, bool verbose)
{
	char first[RFID_NAME_SIZE];
	struct plan plan;
	const char *port;
	bool good = true;

	if (!read_plan(&plan, path))
		return false;
	port = plan.config.values[CONFIG_PORT].text;
	if (name && find_reader(port, first) && strcmp(first, name)) {
		fail("%s: line %lu: %s is already the port of %s", path,
		     plan.config.values[CONFIG_PORT].line, port, first);
		good = false;
	} else {
		text_print(stdout, path, strlen(path));
		puts(": ok");
		if (verbose)
			print_plan(&plan);
		flush_output();
	}
	free_plan(&plan);
	return good;
}

static bool check_name(const char *name, bool verbose)
{
	char path[PATH_MAX];

	return config_path(path, name) && check_file(path, name, verbose);
}

static int check_all(bool verbose)
{
	struct dirent **files = NULL;
	int count =
		scandir(config_directory(), &files, is_config_file, alphasort);
	bool good = true;

	if (count < 0)
		return fail_errno("%s", config_directory());
	if (!count)
		note("%s has no NAME" CONFIG_SUFFIX " files",
		     config_directory());
	for (int i = 0; i < count; i++) {
		char *name = files[i]->d_name;

		name[stem_len(name)] = '\0';
		good &= check_name(name, verbose);
		free(files[i]);
	}
	free(files);
	return good ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* For a unit whose "serve" has no socket, as one from before an upgrade. */
static int reload_by_signal(const char *name, pid_t pid)
{
	if (!check_name(name, false))
		return EXIT_FAILURE;
	if (kill(pid, SIGHUP))
		return fail_errno("cannot signal %s", name);
	note("%s was sent SIGHUP; its result will be in the journal", name);
	return EXIT_SUCCESS;
}

static int reload(const char *name)
{
	const char *main_pid = getenv("MAINPID");
	char path[PATH_MAX];
	long long pid;
	int status;

	if (!config_path(path, name))
		return EXIT_FAILURE;
	status = reload_ask(name);
	if (status >= 0)
		return status;
	if (errno == EACCES)
		return fail("no permission to reload %s; use sudo", name);
	if (errno != ENOENT && errno != ECONNREFUSED)
		return fail_errno("cannot reach %s", name);
	if (main_pid && text_to_number(main_pid, 2, INT_MAX, &pid))
		return reload_by_signal(name, pid);
	return fail("'rfidctl serve %s' is not running", name);
}

static int run_config(int argc, char **argv)
{
	static const struct option known[] = {
		{ "verbose", no_argument, NULL, 'v' },
		{ 0 },
	};
	bool verbose = false, good = true;
	const char *action;

	while (next_option(argc, argv, known) != -1)
		verbose = true;
	expect_arguments(argc, argv, 1, -1);
	action = argv[optind++];

	if (!strcmp(action, "match")) {
		expect_arguments(argc, argv, 1, 1);
		return match(argv[optind]);
	}
	if (!strcmp(action, "present")) {
		expect_arguments(argc, argv, 1, 1);
		return port_is_present(argv[optind]);
	}
	if (!strcmp(action, "reload")) {
		expect_arguments(argc, argv, 1, 1);
		return reload(argv[optind]);
	}
	if (strcmp(action, "check"))
		return usage_error(
			"\"%s\" is not check, reload, match or present",
			action);
	if (optind == argc)
		return check_all(verbose);
	for (; optind < argc; optind++) {
		const char *what = argv[optind];

		if (strchr(what, '/') || stem_len(what))
			good &= check_file(what, NULL, verbose);
		else
			good &= check_name(what, verbose);
	}
	return good ? EXIT_SUCCESS : EXIT_FAILURE;
}

SUBCOMMAND(
	"config", "check the readers' files in /etc/rfid",
	"rfidctl config check [--verbose] [NAME|FILE...]\n"
	"rfidctl config reload NAME\n"
	"rfidctl config match TTY\n"
	"rfidctl config present NAME\n"
	"\n"
	"check reads /etc/rfid/NAME.conf, or every such file, and the list it names.\n"
	"reload has 'rfidctl serve NAME' read them again, waits, and gives its result.\n"
	"match prints RFID_NAME=NAME for udev if a file names this port, and otherwise\n"
	"fails in silence. present fails while NAME's port is unplugged. None of them\n"
	"opens a port. See rfid.conf(5).\n"
	"\n"
	"  --verbose    show each setting as it was understood\n",
	run_config);
