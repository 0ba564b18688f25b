// SPDX-License-Identifier: GPL-2.0-only
/* The control words that make a reader slow, deaf or dead. */
#include <stdlib.h>
#include <strings.h>

#include "../bus/power.h"
#include "../bus/stream.h"
#include "health.h"

/* The readers that a word is for, which lie side by side. */
struct chosen {
	struct node *first;
	struct node *last;
};

/* Argument @index is an address. Without it, the word is for all. */
static int choose(const struct call *call, int index, struct chosen *chosen)
{
	const char *address = call->arguments[index];

	chosen->first = address ? node_named(address, call->problem) :
				  node_at(0);
	chosen->last = chosen->first;
	for (unsigned int i = 1; !address && node_at(i); i++)
		chosen->last = node_at(i);
	return chosen->first ? 0 : -1;
}

static int each_node(const struct call *call, void (*act)(struct node *node))
{
	struct chosen chosen;

	if (choose(call, 0, &chosen))
		return -1;
	for (struct node *node = chosen.first; node <= chosen.last; node++)
		act(node);
	return 0;
}

static void mute(struct node *node)
{
	node->muted = true;
}

static void unmute(struct node *node)
{
	node->muted = false;
	streams_wake();
}

int word_mute(const struct call *call)
{
	return each_node(call, mute);
}

int word_unmute(const struct call *call)
{
	return each_node(call, unmute);
}

int word_kill(const struct call *call)
{
	return each_node(call, node_kill);
}

int word_reboot(const struct call *call)
{
	return each_node(call, node_reboot);
}

/* @offset is that of a time in struct timing. */
static int set_time(const struct call *call, const char *what, size_t offset)
{
	struct chosen chosen;
	long long ms = 0;

	if (call_number(call, 0, what, 0, WAIT_MAX_MS, &ms) ||
	    choose(call, 1, &chosen))
		return -1;
	for (struct node *node = chosen.first; node <= chosen.last; node++)
		*(u32 *)((char *)&node->timing + offset) = ms;
	return 0;
}

int word_delay(const struct call *call)
{
	return set_time(call, "the delay", offsetof(struct timing, delay_ms));
}

int word_round(const struct call *call)
{
	return set_time(call, "the time", offsetof(struct timing, round_ms));
}

int word_startup(const struct call *call)
{
	return set_time(call, "the time", offsetof(struct timing, startup_ms));
}

/* In hex, as the log has it. */
static int parse_code(const char *text, int *code, struct problem *problem)
{
	const char *digits = text;
	size_t len;

	*code = ANY_CODE;
	if (!text || !strcasecmp(text, "any"))
		return 0;
	if (!strncasecmp(digits, "0x", 2))
		digits += 2;
	len = strspn(digits, "0123456789abcdefABCDEF");
	if (!len || len > 4 || digits[len])
		return problem_set(
			problem, 0,
			"the command must be 'any' or up to four hex digits, not '%s'",
			text);
	*code = strtol(digits, NULL, 16);
	return 0;
}

static int set_late(const struct call *call, bool once)
{
	struct chosen chosen;
	long long ms = 0;
	int code;

	if (call_number(call, 0, "the time", 0, WAIT_MAX_MS, &ms) ||
	    parse_code(call->arguments[1], &code, call->problem) ||
	    choose(call, 2, &chosen))
		return -1;
	for (struct node *node = chosen.first; node <= chosen.last; node++) {
		node->timing.late_ms = ms;
		node->timing.late_code = code;
		node->timing.late_once = once;
	}
	return 0;
}

int word_late(const struct call *call)
{
	return set_late(call, false);
}

int word_late_once(const struct call *call)
{
	return set_late(call, true);
}

int word_deaf_when_busy(const struct call *call)
{
	struct chosen chosen;
	long long on = 0;

	if (call_number(call, 0, "the switch", 0, 1, &on) ||
	    choose(call, 1, &chosen))
		return -1;
	for (struct node *node = chosen.first; node <= chosen.last; node++)
		node->timing.deaf_when_busy = on;
	return 0;
}
