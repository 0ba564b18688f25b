// SPDX-License-Identifier: GPL-2.0-only
#include "simulator.h"

#include <err.h>
#include <fcntl.h>
#include <rfidtty/commands.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define ARGUMENTS_MAX 32
#define POLL_MS 2

static _Noreturn void become_rfidsim(unsigned int protocol, const char *options,
				     int control, int log)
{
	const char *argv[ARGUMENTS_MAX + 1] = { "rfidsim", "--control", "-",
						"--protocol",
						rfid_protocol_name(protocol) };
	char *rest = strdupa(options);

	for (int i = 5; i < ARGUMENTS_MAX && rest && *rest; i++)
		argv[i] = strsep(&rest, " ");
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	dup2(control, STDIN_FILENO);
	dup2(log, STDOUT_FILENO);
	execvp(argv[0], (char **)argv);
	err(1, "cannot run rfidsim");
}

static void attach(struct simulator *sim, unsigned int protocol,
		   const char *tty)
{
	char name[16];

	sim->attachment = rfid_attachment_open(tty, protocol, 0);
	if (!sim->attachment)
		err(1, "cannot attach %s", tty);
	sim->device = rfid_attachment_get_device(sim->attachment);
	snprintf(name, sizeof(name), "rfid%u", sim->device);
	sim->reader = rfid_reader_open(name, RFID_OPEN_WRITE);
	if (!sim->reader || rfid_reader_select(sim->reader, 0) ||
	    rfid_reader_set_timeout_ms(sim->reader, SIMULATOR_PATIENCE_MS))
		err(1, "cannot open %s", name);
}

void simulator_start(struct simulator *sim, unsigned int protocol,
		     const char *options)
{
	int control[2];

	simulator_stop(sim);
	sim->log = memfd_create("rfidsim", MFD_CLOEXEC);
	if (sim->log < 0 || pipe2(control, O_CLOEXEC) ||
	    (sim->pid = fork()) < 0)
		err(1, "cannot start rfidsim");
	if (!sim->pid)
		become_rfidsim(protocol, options, control[0], sim->log);
	close(control[0]);
	sim->control = fdopen(control[1], "w");
	if (!sim->control || !simulator_logs(sim, "ready "))
		errx(1, "rfidsim %s did not start", options);
	attach(sim, protocol, sim->line + strlen("ready "));
}

void simulator_stop(struct simulator *sim)
{
	if (!sim->pid)
		return;
	rfid_reader_close(sim->reader);
	rfid_attachment_close(sim->attachment);
	kill(sim->pid, SIGTERM);
	waitpid(sim->pid, NULL, 0);
	fclose(sim->control);
	close(sim->log);
	*sim = (struct simulator){};
}

static bool next_line(struct simulator *sim)
{
	for (int waited = 0; waited < SIMULATOR_PATIENCE_MS;
	     waited += POLL_MS) {
		ssize_t len = pread(sim->log, sim->line, sizeof(sim->line),
				    sim->log_read);
		char *end = len > 0 ? memchr(sim->line, '\n', len) : NULL;

		if (end) {
			*end = '\0';
			sim->log_read += end + 1 - sim->line;
			return true;
		}
		usleep(POLL_MS * 1000);
	}
	return false;
}

static bool line_starts(const struct simulator *sim, const char *start)
{
	return !strncmp(sim->line, start, strlen(start));
}

bool simulator_logs(struct simulator *sim, const char *start)
{
	while (next_line(sim))
		if (line_starts(sim, start))
			return true;
	return false;
}

/* Gives the number of commands that are logged before the answer, or -1. */
static int tell(struct simulator *sim, const char *words)
{
	int commands = 0;

	fprintf(sim->control, "%s\n", words);
	fflush(sim->control);
	while (next_line(sim) && !line_starts(sim, "error ")) {
		if (line_starts(sim, "ok "))
			return commands;
		commands += line_starts(sim, "command ");
	}
	return -1;
}

bool simulator_tell(struct simulator *sim, const char *words)
{
	return tell(sim, words) >= 0;
}

int simulator_commands(struct simulator *sim)
{
	return tell(sim, "state");
}
