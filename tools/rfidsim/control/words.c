// SPDX-License-Identifier: GPL-2.0-only
/* The control words. */
#include <stdio.h>
#include <strings.h>

#include "../bus/stream.h"
#include "../line/output.h"
#include "../line/replay.h"
#include "../scene/populate.h"
#include "../scene/walk.h"
#include "common/hex.h"
#include "health.h"
#include "words.h"

#define WORDS_MAX 5
#define INPUTS_MAX 4
#define DEFAULT_WALK_MS 600
#define BURST_MAX 100000

static int add(const struct call *call)
{
	return tag_add(call->arguments[0], call->problem) ? 0 : -1;
}

static int remove_tag(const struct call *call)
{
	const struct tag *named = tag_named(call->arguments[0], call->problem);
	struct tag *tag;

	if (!named)
		return -1;
	/* Several readers on a bus may each have a tag with this id. */
	for (size_t i = 0; (tag = field_tag(i)); i++)
		if (tag->id_len == named->id_len &&
		    !memcmp(tag->id, named->id, tag->id_len))
			tag_remove(tag);
	return 0;
}

static int clear(const struct call *call)
{
	struct tag *tag;

	(void)call;
	for (size_t i = 0; (tag = field_tag(i)); i++)
		tag_remove(tag);
	return 0;
}

static int move(const struct call *call)
{
	struct tag *tag = tag_named(call->arguments[0], call->problem);
	long long antenna = 1, rssi_dbm;

	if (!tag)
		return -1;
	rssi_dbm = tag->rssi_dbm;
	if (call_number(call, 1, "the antenna", 1, ANTENNAS_MAX, &antenna) ||
	    call_number(call, 2, "the RSSI", RSSI_MIN, RSSI_MAX, &rssi_dbm))
		return -1;
	tag_move(tag, antenna, rssi_dbm);
	streams_wake();
	return 0;
}

static int walk(const struct call *call)
{
	long long ms = DEFAULT_WALK_MS;

	if (call_number(call, 2, "the time", 0, WAIT_MAX_MS, &ms))
		return -1;
	return walk_start(call->arguments[0], call->arguments[1], ms,
			  call->problem);
}

static int report(const struct call *call)
{
	long long count = 1;
	struct node *node;
	bool sent = false;

	if (call_number(call, 0, "the count", 1, BURST_MAX, &count))
		return -1;
	for (unsigned int i = 0; (node = node_at(i)); i++)
		sent |= stream_burst(node, count) > 0;
	return sent ? 0 : problem_set(call->problem, 0, "no tag is in view");
}

static int pause_field(const struct call *call)
{
	(void)call;
	options.paused = true;
	return 0;
}

static int resume(const struct call *call)
{
	(void)call;
	options.paused = false;
	streams_wake();
	replay_wake();
	return 0;
}

static int rate(const struct call *call)
{
	long long value = 0;

	if (call_number(call, 0, "the rate", 0, RATE_MAX, &value))
		return -1;
	options.rate = value;
	return 0;
}

static int input(const struct call *call)
{
	const char *address = call->arguments[2];
	struct node *node = address ? node_named(address, call->problem) :
				      node_at(0);
	long long port = 1, level = 0;

	if (!node || call_number(call, 0, "the port", 1, INPUTS_MAX, &port) ||
	    call_number(call, 1, "the level", 0, 1, &level))
		return -1;
	node->inputs &= ~BIT(port - 1);
	node->inputs |= level << (port - 1);
	if (options.family->input)
		options.family->input(node, port, level);
	return 0;
}

static int raw(const struct call *call)
{
	u8 bytes[RFID_FRAME_MAX];
	ssize_t len = hex_parse(call->arguments[0], bytes, sizeof(bytes),
				call->problem);

	if (len < 0)
		return -1;
	output_bytes(bytes, len);
	return 0;
}

static int state(const struct call *call)
{
	(void)call;
	log_line("state %016llX", (unsigned long long)nodes_digest());
	return 0;
}

static int wait_ms(const struct call *call)
{
	long long ms = 0;

	if (call_number(call, 0, "the time", 0, WAIT_MAX_MS, &ms))
		return -1;
	timer_after_ms(&call->hold->timer, ms);
	return 0;
}

static bool scanned(void)
{
	const struct node *node;

	for (unsigned int i = 0; (node = node_at(i)); i++)
		if (node->stream.on || node->polled)
			return true;
	return false;
}

static int await(const struct call *call)
{
	if (!strcasecmp(call->arguments[0], "scan"))
		call->hold->until = scanned;
	else if (!strcasecmp(call->arguments[0], "walks"))
		call->hold->until = walks_done;
	else
		return problem_set(call->problem, 0, "await scan or walks");
	return 0;
}

static bool quitting;

bool words_quit(void)
{
	return quitting;
}

static bool never(void)
{
	return false;
}

static int quit(const struct call *call)
{
	call->hold->until = never;
	quitting = true;
	return 0;
}

static const struct word {
	const char *name;
	int min_arguments;
	int max_arguments;
	const char *usage;
	int (*run)(const struct call *call);
} vocabulary[] = {
	{ "add", 1, 1, " TAG", add },
	{ "remove", 1, 1, " ID", remove_tag },
	{ "clear", 0, 0, "", clear },
	{ "move", 2, 3, " ID ANTENNA [DBM]", move },
	{ "walk", 2, 3, " TAG in|out|back [MS]", walk },
	{ "report", 0, 1, " [N]", report },
	{ "pause", 0, 0, "", pause_field },
	{ "resume", 0, 0, "", resume },
	{ "rate", 1, 1, " N", rate },
	{ "input", 2, 3, " PORT 0|1 [ADDRESS]", input },
	{ "delay", 1, 2, " MS [ADDRESS]", word_delay },
	{ "round", 1, 2, " MS [ADDRESS]", word_round },
	{ "late", 1, 3, " MS [CODE|any [ADDRESS]]", word_late },
	{ "late-once", 1, 3, " MS [CODE|any [ADDRESS]]", word_late_once },
	{ "deaf-when-busy", 1, 2, " 0|1 [ADDRESS]", word_deaf_when_busy },
	{ "startup", 1, 2, " MS [ADDRESS]", word_startup },
	{ "mute", 0, 1, " [ADDRESS]", word_mute },
	{ "unmute", 0, 1, " [ADDRESS]", word_unmute },
	{ "kill", 0, 1, " [ADDRESS]", word_kill },
	{ "reboot", 0, 1, " [ADDRESS]", word_reboot },
	{ "raw", 1, 1, " HEX", raw },
	{ "state", 0, 0, "", state },
	{ "wait", 1, 1, " MS", wait_ms },
	{ "await", 1, 1, " scan|walks", await },
	{ "quit", 0, 0, "", quit },
};

void words_list(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(vocabulary); i++)
		printf("  %s%s\n", vocabulary[i].name, vocabulary[i].usage);
}

/* The last word takes the rest of the line, and so does the hex of "raw". */
static int split(char *line, char **words)
{
	int count = 0;

	while (line) {
		line += strspn(line, " \t");
		if (count == WORDS_MAX - 1 ||
		    (count && !strcasecmp(words[0], "raw"))) {
			words[count++] = line;
			break;
		}
		words[count++] = strsep(&line, " \t");
	}
	return count;
}

int words_run(char *line, struct hold *hold, struct problem *problem)
{
	char *words[WORDS_MAX + 1] = {};
	const struct call call = { words + 1, hold, problem };
	int arguments = split(line, words) - 1;
	int result = 1;

	for (size_t i = 0; i < ARRAY_SIZE(vocabulary); i++) {
		const struct word *word = &vocabulary[i];

		if (strcasecmp(words[0], word->name))
			continue;
		if (arguments < word->min_arguments ||
		    arguments > word->max_arguments)
			return problem_set(problem, 0, "usage: %s%s",
					   word->name, word->usage);
		return word->run(&call);
	}
	if (options.family->word)
		result = options.family->word(node_at(0), words, problem);
	if (result > 0)
		return problem_set(problem, 0, "%s has no such control word",
				   options.proto->name);
	return result;
}
