// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "bus.h"

#define ARGUMENTS_MAX 128
#define LOG_MAX (16 * 1024 * 1024)

struct line_found {
	unsigned int count;
	const char *first; /* these point at a line's timestamp */
	const char *last;
};

static u64 time_of(const char *line)
{
	char *micros;
	u64 seconds;

	if (!line)
		return 0;
	seconds = strtoull(line, &micros, 10);
	return (seconds * 1000000 + strtoull(micros + 1, NULL, 10)) * 1000;
}

static void read_log(struct bus *bus)
{
	bus->log_len += MUST(pread(bus->log_fd, bus->log + bus->log_len,
				   LOG_MAX - 1 - bus->log_len, bus->log_len));
}

static struct line_found search(struct bus *bus, size_t from, const char *start)
{
	struct line_found found = {};
	const char *line, *end;

	read_log(bus);
	for (line = bus->log + from; (end = strchr(line, '\n'));
	     line = end + 1) {
		if (strncmp(strchr(line, ' ') + 1, start, strlen(start)))
			continue;
		found.count++;
		found.first = found.first ?: line;
		found.last = line;
	}
	return found;
}

static _Noreturn void become_rfidsim(const char *command, int control, int log)
{
	char *argv[ARGUMENTS_MAX + 1] = { strtok(strdupa(command), " ") };

	for (int i = 1; i < ARGUMENTS_MAX && argv[i - 1]; i++)
		argv[i] = strtok(NULL, " ");
	MUST(dup2(control, STDIN_FILENO));
	MUST(dup2(log, STDOUT_FILENO));
	execvp("rfidsim", argv);
	fail("cannot run rfidsim: %m");
}

static struct bus *start_rfidsim(const char *protocol, const char *options)
{
	struct bus *bus = calloc(1, sizeof(*bus));
	int control[2];

	if (!bus || !(bus->log = calloc(1, LOG_MAX)))
		fail("out of memory");
	bus->log_fd = MUST(memfd_create("rfidsim", MFD_CLOEXEC));
	MUST(pipe2(control, O_CLOEXEC));
	bus->pid = start_child();
	if (!bus->pid)
		become_rfidsim(text("rfidsim --control - --timestamps --tags 0 "
				    "--deaf-when-busy --protocol %s %s",
				    protocol, options),
			       control[0], bus->log_fd);
	close(control[0]);
	bus->control = control[1];
	AWAIT(bus_count(bus, "ready "));
	return bus;
}

struct bus *bus_start(const char *protocol, const char *options)
{
	struct bus *bus = start_rfidsim(protocol, options);
	char path[32];

	if (sscanf(bus->log, "%*s ready %31s", path) != 1)
		fail("rfidsim named no pty");
	bus->rig = rig_wire_near_end(path);
	rig_attach(bus->rig, protocol);
	return bus;
}

struct bus *bus_start_on(const char *path, const char *far_path,
			 const char *protocol, const char *options)
{
	struct rig *rig = rig_wire_ports(path, far_path);
	struct bus *bus =
		start_rfidsim(protocol, text("--tty %s %s", far_path, options));

	bus->rig = rig;
	rig_attach(rig, protocol);
	return bus;
}

void bus_stop(struct bus *bus)
{
	rig_free(bus->rig);
	kill_child(bus->pid);
	close(bus->control);
	close(bus->log_fd);
	free(bus->log);
	free(bus);
}

u64 bus_tell(struct bus *bus, const char *words)
{
	const char *answer;

	MUST(dprintf(bus->control, "%s\n", words));
	AWAIT((answer = search(bus, bus->answered, "ok ").first) ||
	      search(bus, bus->answered, "error ").count);
	if (!answer)
		fail("rfidsim refused '%s'", words);
	bus->answered = strchr(answer, '\n') + 1 - bus->log;
	return time_of(answer);
}

unsigned int bus_count(struct bus *bus, const char *start)
{
	return search(bus, 0, start).count;
}

u64 bus_last_ns(struct bus *bus, const char *start)
{
	return time_of(search(bus, 0, start).last);
}

u64 bus_next_ns(struct bus *bus, const char *start, u64 from_ns)
{
	const char *line = bus->log, *end;

	read_log(bus);
	while ((end = strchr(line, '\n')) && time_of(line) < from_ns)
		line = end + 1;
	return time_of(search(bus, line - bus->log, start).first);
}

void bus_await_more(struct bus *bus, const char *start, unsigned int count)
{
	count += bus_count(bus, start);
	AWAIT(bus_count(bus, start) >= count);
}

bool bus_relay_is_closed(struct bus *bus)
{
	const char *last = search(bus, 0, "relay 1 ").last;

	return last && !strncmp(strchr(last, ' ') + 1, CLOSED, strlen(CLOSED));
}

void bus_open_gate(struct bus *bus, u32 pulse_ms)
{
	struct node *node = node_open(bus->rig, 0);

	if (load_ids(node->fd, CARD " " OTHER_CARD, 0) ||
	    set_gate(node->fd, RFID_GATE_ALLOW, 1, pulse_ms))
		fail("cannot set up the gate: %m");
	node_close(node);
}

struct bus *bus_start_doors(const char *protocol, const char *options,
			    const char *scanned)
{
	struct bus *bus = bus_start(protocol, options);

	bus_open_gate(bus, 100);
	set(bus->rig, "addresses", scanned);
	set(bus->rig, "scan", "1");
	return bus;
}
