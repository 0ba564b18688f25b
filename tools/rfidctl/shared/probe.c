// SPDX-License-Identifier: GPL-2.0-only
/* In which order to try speeds and protocols. */
#include "device.h"
#include "diagnosis/diagnosis.h"
#include "probe.h"
#include "probe_port.h"
#include "subcommand.h"

#define LISTEN_MS 700
#define USUAL_WAIT_MS 200
#define SWEEP_WAIT_MS 80
#define LATE_WAIT_MS 300
/* A reader takes up to a second to drop what another probe left with it. */
#define PATIENT_WAIT_MS 1100
/* Only readers without commands are this slow. */
#define LISTEN_ONLY_BAUD 2400

/* Likeliest first. */
static const unsigned int all_speeds[] = {
	115200, 9600, 57600, 19200, 38400, 230400,
	460800, 4800, 14400, 28800, 0,
};

enum candidates {
	USUAL_AT_THIS_SPEED,
	ALL_BUT_OPT_IN,
	ALL,
};

static bool is_candidate(const struct rfid_proto *proto, enum candidates which,
			 unsigned int baud)
{
	if (!proto->probe || proto->behind_sibling)
		return false;
	if (which == USUAL_AT_THIS_SPEED)
		return !proto->opt_in && proto->baud == baud;
	return which == ALL || !proto->opt_in;
}

static void ask_suspect(struct probe_port *port)
{
	if (port->suspect)
		probe_port_ask(port, port->suspect, PATIENT_WAIT_MS);
	port->suspect = NULL;
}

static void ask_each(struct probe_port *port, unsigned int baud,
		     enum candidates which, unsigned int wait_ms)
{
	const struct rfid_proto *proto;
	bool asked = false;

	for (unsigned int id = 1; id < PROBE_PROTOCOLS_MAX && !port->over &&
				  (proto = rfid_proto_by_id(id));
	     id++) {
		if (!is_candidate(proto, which, baud) ||
		    !probe_port_set_speed(port, baud))
			continue;
		if (!asked)
			note("asking at %u baud%s", baud,
			     wait_ms == PATIENT_WAIT_MS ? ", slowly" : "");
		asked = true;
		probe_port_ask(port, proto, wait_ms);
		ask_suspect(port);
	}
	if (asked)
		probe_port_listen(port, LATE_WAIT_MS);
	ask_suspect(port);
}

/* A reader that talks makes noise at any speed, so silence ends this early. */
static void listen_first(struct probe_port *port, const unsigned int *speeds)
{
	for (; *speeds && !port->over; speeds++) {
		if (!probe_port_set_speed(port, *speeds))
			continue;
		note("listening at %u baud", *speeds);
		probe_port_listen(port, LISTEN_MS);
		if (!port->received)
			return;
	}
}

static void search_everywhere(struct probe_port *port)
{
	const unsigned int *speed;

	listen_first(port, all_speeds);
	if (port->received)
		listen_first(port,
			     (const unsigned int[]){ LISTEN_ONLY_BAUD, 0 });
	for (speed = all_speeds; *speed; speed++)
		ask_each(port, *speed, USUAL_AT_THIS_SPEED, USUAL_WAIT_MS);
	for (speed = all_speeds; *speed; speed++)
		ask_each(port, *speed, ALL, SWEEP_WAIT_MS);
	for (speed = all_speeds; *speed; speed++)
		ask_each(port, *speed, USUAL_AT_THIS_SPEED, PATIENT_WAIT_MS);
}

static void search_at(struct probe_port *port, unsigned int baud)
{
	if (!probe_port_set_speed(port, baud)) {
		port->failed = true;
		fail("%s cannot run at %u baud", port->tty, baud);
		return;
	}
	listen_first(port, (const unsigned int[]){ baud, 0 });
	ask_each(port, baud, ALL, USUAL_WAIT_MS);
	ask_each(port, baud, ALL_BUT_OPT_IN, PATIENT_WAIT_MS);
}

static void explain_failure(struct probe_port *port, bool one_speed)
{
	struct evidence evidence = { .source = EVIDENCE_PROBE,
				     .tty = port->tty,
				     .one_speed = one_speed };
	struct finding finding;

	probe_port_examine(port);
	evidence.counters[RFID_COUNTER_BYTES] = port->received - port->echoed;
	evidence.echo = port->result.echo ? ECHO_CERTAIN : ECHO_ABSENT;
	evidence.stray = port->verdict;
	evidence.info.baud = port->verdict_baud;
	finding = diagnose(&evidence);
	fail("%s", finding.text);
	note("%s", finding.advice);
}

int probe_tty(const char *tty, unsigned int baud, struct probe_result *result)
{
	struct probe_port *port = probe_port_open(tty);
	int status = EXIT_FAILURE;

	if (!port)
		return EXIT_FAILURE;
	port->slowest_baud = baud ?: LISTEN_ONLY_BAUD;
	if (baud)
		search_at(port, baud);
	else
		search_everywhere(port);

	if (port->over && !port->failed) {
		*result = port->result;
		note("found %s at %u baud%s%s", protocol_name(result->protocol),
		     result->baud, result->unasked ? ", reporting tags" : "",
		     result->echo ? ", on a line that echoes" : "");
		status = EXIT_SUCCESS;
	} else if (!port->failed) {
		explain_failure(port, baud);
	}
	probe_port_close(port);
	return status;
}
