// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl doctor: finds the usual mistakes. It opens no port. */
#include <errno.h>
#include <glob.h>
#include <grp.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "common/text.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/failure.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

#define HOLDERS_MAX 16

struct doctor {
	bool json;
	enum line_test test;
	unsigned int problems;
	const char *subject; /* of the findings that follow */
	glob_t open_files; /* of every process that we may look at */
};

struct holder {
	int pid;
	char program[32];
};

enum verdict {
	FINE,
	PROBLEM
};

static void print_line(const char *lead, const char *text)
{
	fputs(lead, stdout);
	text_print(stdout, text, strlen(text));
}

/* @check names the finding for programs. @advice may be empty. */
PRINTF_LIKE(5)
static void report(struct doctor *doctor, const char *check,
		   enum verdict verdict, const char *advice, const char *format,
		   ...)
{
	struct out out = { .style = OUT_JSON };
	char text[512];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	doctor->problems += verdict == PROBLEM;

	if (!doctor->json) {
		print_line(verdict == PROBLEM ? "PROBLEM " : "ok      ",
			   doctor->subject);
		print_line(": ", text);
		if (*advice)
			print_line("\n        -> ", advice);
		putchar('\n');
		return;
	}
	out_begin(&out);
	out_string(&out, "type", "finding");
	out_string(&out, "subject", doctor->subject);
	out_string(&out, "check", check);
	out_bool(&out, "ok", verdict == FINE);
	out_string(&out, "text", text);
	if (*advice)
		out_string(&out, "advice", advice);
	out_end(&out);
}

/* The first line of the file that @format names. */
PRINTF_LIKE(3)
static bool read_line(char *line, size_t size, const char *format, ...)
{
	char path[PATH_MAX];
	va_list args;
	FILE *file;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);
	file = fopen(path, "re");
	if (!file)
		return false;
	if (!fgets(line, size, file))
		*line = '\0';
	fclose(file);
	line[strcspn(line, "\n")] = '\0';
	return true;
}

/* Gives the name of the line discipline with this number, if there is one. */
static bool find_ldisc(const char *number, char name[32])
{
	FILE *table = fopen("/proc/tty/ldiscs", "re");
	bool found = false;
	char listed[16];

	if (!table)
		return false;
	while (!found && fscanf(table, "%31s %15s", name, listed) == 2)
		found = !strcmp(listed, number);
	fclose(table);
	return found;
}

static void check_module(struct doctor *doctor)
{
	char number[16], owner[32];

	doctor->subject = "n_rfid";
	if (read_line(number, sizeof(number),
		      "/sys/module/n_rfid/parameters/ldisc")) {
		report(doctor, "module", FINE, "", "the module is loaded");
	} else {
		snprintf(number, sizeof(number), "%d", RFID_LDISC_DEFAULT);
		report(doctor, "module", PROBLEM,
		       "run 'sudo modprobe n_rfid'. If that fails, see 'dkms status'; Secure Boot needs a signed module",
		       "the module is not loaded");
	}

	if (!find_ldisc(number, owner))
		report(doctor, "ldisc", module_loaded() ? PROBLEM : FINE,
		       module_loaded() ? "unload n_rfid and load it again" : "",
		       "line discipline %s is free", number);
	else if (strcmp(owner, "n_rfid"))
		report(doctor, "ldisc", PROBLEM,
		       "load n_rfid with ldisc= and a number that /proc/tty/ldiscs does not list",
		       "line discipline %s belongs to %s", number, owner);
	else
		report(doctor, "ldisc", FINE, "", "it is line discipline %s",
		       number);
}

static bool identify(struct holder *holder, const char *open_file)
{
	holder->pid = atoi(open_file + strlen("/proc/"));
	return holder->pid != getpid() &&
	       read_line(holder->program, sizeof(holder->program),
			 "/proc/%d/comm", holder->pid);
}

static size_t find_holders(const struct doctor *doctor, dev_t port,
			   struct holder holders[HOLDERS_MAX])
{
	size_t count = 0, i;

	for (i = 0; i < doctor->open_files.gl_pathc && count < HOLDERS_MAX;
	     i++) {
		const char *open_file = doctor->open_files.gl_pathv[i];
		char target[sizeof("/dev/")] = "";
		struct stat node;

		/* Looking at any other file could hang on a dead mount. */
		if (readlink(open_file, target, sizeof(target) - 1) < 0 ||
		    strcmp(target, "/dev/") || stat(open_file, &node) ||
		    !S_ISCHR(node.st_mode) || node.st_rdev != port ||
		    !identify(&holders[count], open_file))
			continue;
		if (!count || holders[count - 1].pid != holders[count].pid)
			count++;
	}
	return count;
}

static const char *advice_against(const char *program)
{
	if (!strcmp(program, "ModemManager"))
		return "configure the reader in /etc/rfid, whose udev rule keeps ModemManager off the port";
	if (!strcmp(program, "brltty"))
		return "remove or mask brltty, unless you use a braille display";
	if (strstr(program, "getty"))
		return "turn the login on this port off, and take it out of the kernel's console=";
	return "stop that program, or have it use /dev/rfidN, which many can share";
}

static void check_holders(struct doctor *doctor, dev_t port, bool attached)
{
	struct holder holders[HOLDERS_MAX];
	size_t count = find_holders(doctor, port, holders), others = 0, i;

	/* One process must hold an attached port. */
	for (i = 0; i < count && count > attached; i++) {
		const char *program = holders[i].program;

		if (attached && (!strcmp(program, "rfidctl") ||
				 !strcmp(program, "ldattach")))
			continue;
		others++;
		report(doctor, "holder", PROBLEM, advice_against(program),
		       "the port is held by %s (pid %d)", program,
		       holders[i].pid);
	}
	if (!others)
		report(doctor, "holder", FINE,
		       geteuid() ?
			       "run this as root to see every user's programs" :
			       "",
		       "no other program holds the port");
}

/* Stock ldattach sleeps on after an unplug, and keeps the port's name taken. */
static void check_dead_ports(struct doctor *doctor)
{
	static const char gone[] = " (deleted)";
	struct holder holder;
	size_t i;

	for (i = 0; i < doctor->open_files.gl_pathc; i++) {
		const char *open_file = doctor->open_files.gl_pathv[i];
		char target[64] = "", *suffix;

		if (readlink(open_file, target, sizeof(target) - 1) < 0 ||
		    strncmp(target, "/dev/tty", strlen("/dev/tty")))
			continue;
		suffix = strstr(target, gone);
		if (!suffix || !identify(&holder, open_file))
			continue;
		*suffix = '\0';
		doctor->subject = target;
		report(doctor, "unplugged", PROBLEM,
		       "end it, or the adapter returns under another name; 'rfidctl attach' ends by itself",
		       "unplugged, but still held by %s (pid %d)",
		       holder.program, holder.pid);
	}
	doctor->subject = NULL;
}

static void check_latency(struct doctor *doctor, dev_t port, bool attached)
{
	char timer[16];

	if (!read_line(timer, sizeof(timer),
		       "/sys/dev/char/%u:%u/device/latency_timer", major(port),
		       minor(port)))
		return;
	if (atoi(timer) > 1 && attached)
		report(doctor, "latency", PROBLEM,
		       "write 1 to /sys/module/n_rfid/parameters/low_latency, and attach again",
		       "the adapter holds bytes back for %s ms", timer);
	else
		report(doctor, "latency", FINE, "",
		       "the adapter's latency timer is %s ms%s", timer,
		       atoi(timer) > 1 ? ", until it is attached" : "");
}

/* Returns false if there is no such device file. */
static bool check_port(struct doctor *doctor, const char *path, bool attached)
{
	struct stat node;

	if (stat(path, &node) || !S_ISCHR(node.st_mode))
		return false;
	check_holders(doctor, node.st_rdev, attached);
	check_latency(doctor, node.st_rdev, attached);
	return true;
}

static void check_access(struct doctor *doctor, const char *path)
{
	const struct group *group;
	struct stat node;

	if (stat(path, &node)) {
		report(doctor, "access", PROBLEM,
		       "in a container, pass the device in", "%s: %s", path,
		       strerror(errno));
		return;
	}
	group = getgrgid(node.st_gid);
	if (node.st_mode & (S_IROTH | S_IWOTH))
		report(doctor, "access", PROBLEM,
		       "give it mode 0660 and the group rfid",
		       "%s is open to every user", path);
	else if (!access(path, R_OK | W_OK))
		report(doctor, "access", FINE, "", "you may use %s", path);
	else
		report(doctor, "access", PROBLEM,
		       group && !strcmp(group->gr_name, "rfid") ?
			       "run 'sudo usermod -aG rfid $USER', and log in again" :
			       "use sudo, or install rfidtty's udev rule and join the group rfid",
		       "you may not use %s", path);
}

static void check_counters(struct doctor *doctor,
			   const struct rfid_device_list *list, size_t index)
{
	static const struct {
		enum rfid_counter counter;
		const char *text;
		const char *advice;
	} symptoms[] = {
		{ RFID_COUNTER_UNDECODABLE, "reports made no sense",
		  "the protocol may be a relative of the reader's; 'rfidctl probe' tells them apart" },
		{ RFID_COUNTER_SEND_STALLS, "frames could not be sent",
		  "turn flow control off with 'stty -crtscts -ixon'" },
		{ RFID_COUNTER_LOST_RECORDS,
		  "records were lost by a slow program",
		  "give it a larger queue, or let it take arrivals instead of reads" },
		{ RFID_COUNTER_EVICTIONS,
		  "tags were pushed out of a full table",
		  "raise the setting max_tags, or lower depart_ms" },
		{ RFID_COUNTER_RELAY_FAILURES, "relay commands failed",
		  "check that the reader has this relay, and answers commands" },
	};
	struct finding line = judge_line(list, index, doctor->test);
	size_t i;

	report(doctor, "line", line.problem ? PROBLEM : FINE, line.advice, "%s",
	       line.text);
	for (i = 0; i < ARRAY_SIZE(symptoms); i++) {
		uint64_t count = rfid_device_list_get_counter(
			list, index, symptoms[i].counter);

		/* An echo makes no sense as a report either. */
		if (count && !(line.echo &&
			       symptoms[i].counter == RFID_COUNTER_UNDECODABLE))
			report(doctor, rfid_counter_name(symptoms[i].counter),
			       PROBLEM, symptoms[i].advice, "%" PRIu64 " %s",
			       count, symptoms[i].text);
	}
}

static void check_reader(struct doctor *doctor,
			 const struct rfid_device_list *list, size_t index)
{
	const struct rfid_info *info = rfid_device_list_get_info(list, index);
	char node[32], tty[TTY_PATH_SIZE];

	snprintf(node, sizeof(node), "/dev/rfid%u", info->device);
	doctor->subject = basename(node);
	tty_path(tty, info);
	report(doctor, "attached", FINE, "", "attached on %s", tty);
	check_access(doctor, node);
	check_port(doctor, tty, true);
	check_counters(doctor, list, index);
	doctor->subject = NULL;
}

/* The place in @list of the reader that @name is or holds, or -1. */
static int find_reader(const struct rfid_device_list *list, const char *name)
{
	int device = rfid_device_find(name), i;
	const struct rfid_info *info;
	struct stat wanted, port;
	char tty[TTY_PATH_SIZE];

	if (device >= 0)
		return device_index(list, device);
	if (stat(name, &wanted) || !S_ISCHR(wanted.st_mode))
		return -1;
	for (i = 0; (info = rfid_device_list_get_info(list, i)); i++) {
		tty_path(tty, info);
		if (!stat(tty, &port) && port.st_rdev == wanted.st_rdev)
			return i;
	}
	return -1;
}

static void check_named(struct doctor *doctor,
			const struct rfid_device_list *list, const char *name)
{
	int index = list ? find_reader(list, name) : -1;

	doctor->subject = name;
	if (index >= 0)
		check_reader(doctor, list, index);
	else if (check_port(doctor, name, false))
		report(doctor, "attached", FINE,
		       "'sudo rfidctl attach --protocol probe TTY' attaches it",
		       "not attached");
	else
		report(doctor, "attached", PROBLEM,
		       "see 'rfidctl list', /dev/serial/by-id/ and 'dmesg'; brltty takes some USB adapters away",
		       "there is no such reader or port");
}

static void check_everything(struct doctor *doctor,
			     const struct rfid_device_list *list)
{
	size_t count = list ? rfid_device_list_get_count(list) : 0, i;

	if (list && !count)
		report(doctor, "attached", FINE,
		       "'rfidctl doctor TTY' checks a port, and 'rfidctl attach TTY' attaches it",
		       "no reader is attached");
	for (i = 0; i < count; i++)
		check_reader(doctor, list, i);
}

static int run_doctor(int argc, char **argv)
{
	static const struct option known[] = {
		{ "ask", no_argument, NULL, 'a' },
		{ "json", no_argument, NULL, 'j' },
		{ 0 },
	};
	struct doctor doctor = { .test = LINE_LISTEN };
	struct rfid_device_list *list = NULL;
	int option, i;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'a')
			doctor.test = LINE_ASK;
		else
			doctor.json = true;
	}
	check_module(&doctor);
	if (module_loaded()) {
		list = list_devices();
		doctor.problems += !list;
	}
	glob("/proc/[0-9]*/fd/*", 0, NULL, &doctor.open_files);
	if (optind == argc)
		check_everything(&doctor, list);
	for (i = optind; i < argc; i++)
		check_named(&doctor, list, argv[i]);
	check_dead_ports(&doctor);

	globfree(&doctor.open_files);
	rfid_device_list_free(list);
	return doctor.problems ? EXIT_FAILURE : EXIT_SUCCESS;
}

SUBCOMMAND(
	"doctor", "find out why a reader does not work",
	"rfidctl doctor [--ask] [--json] [DEV|TTY...]\n"
	"\n"
	"Checks the module, permissions, other programs on the port, the adapter's\n"
	"latency and the line, and says what to do. Sends nothing unless told to.\n"
	"Without arguments it checks every attached reader. Status 1 for a problem.\n"
	"\n"
	"  --ask            also send the protocol's harmless probe, which shows an\n"
	"                   echo or a late reply on an idle line\n"
	"  --json           one JSON object a finding\n",
	run_doctor);
