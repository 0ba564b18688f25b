// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every command of every table, through the driver to rfidsim and back. The
 * transcripts in selftests/data/commands have lines of these kinds:
 *
 *	start [OPTION...]	a fresh simulator
 *	tell WORD...		control words for it
 *	NAME [FIELD=VALUE...] | DATA | [EXPECTATION...]
 *
 * DATA is what the simulator must receive, in hex and written from the protocol's
 * description; none is "-". An expectation is a FIELD=VALUE of the reply,
 * errno=NAME for a failure, log=LINE for the simulator's log, or "silent".
 */
#include <errno.h>
#include <kselftest_harness.h>

#include "host/support/transcript.h"
#include "support/simulator.h"

#define TEST_TIMEOUT_S 600
#define COMMANDS_MAX 128
#define SILENCE_MS 50

FIXTURE(table)
{
	struct simulator sim;
	const struct rfid_cmd *used[4 * COMMANDS_MAX];
	size_t used_count;
};

FIXTURE_VARIANT(table)
{
	unsigned int protocol;
	const char *transcript;
};

#define TABLE(name, number, file)                                      \
	FIXTURE_VARIANT_ADD(table, name)                               \
	{                                                              \
		.protocol = RFID_PROTOCOL_##number, .transcript = file \
	}

TABLE(cl7206, CL7206, "cl7206");
TABLE(m200, M200, "m200");
TABLE(m200_alt, M200_ALT, "m200-alt");
TABLE(cr802, CR802, "cr802");
TABLE(cr802_alt, CR802_ALT, "cr802");
TABLE(rrhfoem04, RRHFOEM04, "rrhfoem04");
TABLE(rrhfoem04_alt, RRHFOEM04_ALT, "rrhfoem04");
TABLE(a0c0, A0C0, "a0c0");
TABLE(r2000, R2000, "r2000");
TABLE(uhfreader18, UHFREADER18, "uhfreader18");
TABLE(uhfreader288, UHFREADER288, "uhfreader288");
TABLE(m100, M100, "m100");
TABLE(r200, R200, "m100");

FIXTURE_SETUP(table)
{
}

FIXTURE_TEARDOWN(table)
{
	simulator_stop(&self->sim);
}

static const char *join(char **words, const char *between)
{
	static char text[1024];
	char *end = text;

	*end = '\0';
	for (; *words; words++)
		end += sprintf(end, "%s%s", *words, words[1] ? between : "");
	return text;
}

/* What follows @start in the expectation that has it, or NULL. */
static const char *expected(char **words, const char *start)
{
	for (; *words; words++)
		if (!strncmp(*words, start, strlen(start)))
			return *words + strlen(start);
	return NULL;
}

/* Gives what is wrong, or NULL. */
static const char *check_reply(const char *reply, char **words)
{
	if (transcript_reply_has(reply, "extra=*") &&
	    !expected(words, "extra="))
		return "the reply has bytes that no field takes";
	for (; *words; words++)
		if (strcmp(*words, "silent") && strncmp(*words, "log=", 4) &&
		    strncmp(*words, "errno=", 6) &&
		    !transcript_reply_has(reply, *words))
			return *words;
	return NULL;
}

static const char *check_log(struct simulator *sim, const struct rfid_cmd *cmd,
			     struct transcript *line)
{
	const char *log = expected(line->words[2], "log=");
	char command[1100];

	if (rfid_cmd_get_traits(cmd) & RFID_TRAIT_FORBIDDEN)
		return simulator_commands(sim) ? "it was sent" : NULL;

	/* The code may come twice, as one that gets and sets does. */
	snprintf(command, sizeof(command), "command %04X %s ",
		 rfid_cmd_get_code(cmd), join(line->words[1], ""));
	if (!simulator_logs(sim, command))
		return "the simulator did not get this data";
	return log && !simulator_logs(sim, log) ? log : NULL;
}

static const char *exchange(struct simulator *sim, struct transcript *line,
			    const struct rfid_values *request, char *reply)
{
	const char *error = expected(line->words[2], "errno=") ?: "0";
	bool silent = expected(line->words[2], "silent");
	int result;

	rfid_reader_set_timeout_ms(sim->reader,
				   silent ? SILENCE_MS : SIMULATOR_PATIENCE_MS);
	result = rfid_reader_run_each(sim->reader, request,
				      transcript_add_reply, reply);
	if (strcmp(error, result ? strerrorname_np(errno) : "0"))
		return !result				  ? "it did not fail" :
		       rfid_reader_get_error(sim->reader) ?:
							    strerror(errno);
	return check_reply(reply, line->words[2]) ?:
		       check_log(sim, rfid_values_get_cmd(request), line);
}

static void run_line(struct __test_metadata *_metadata,
		     FIXTURE_DATA(table) * self, unsigned int protocol,
		     struct transcript *line)
{
	struct rfid_values *request =
		transcript_request(protocol, line->words[0]);
	char reply[TRANSCRIPT_REPLY_SIZE] = "\n";
	const char *problem;

	ASSERT_NE(NULL, request)
	TH_LOG("line %u", line->number);
	ASSERT_LT(self->used_count, ARRAY_SIZE(self->used));
	self->used[self->used_count++] = rfid_values_get_cmd(request);

	problem = exchange(&self->sim, line, request, reply);
	EXPECT_EQ(NULL, problem)
	TH_LOG("line %u, %s: %s%s", line->number, line->words[0][0], problem,
	       reply);
	rfid_values_free(request);
}

TEST_F_TIMEOUT(table, every_command_is_answered, TEST_TIMEOUT_S)
{
	const struct rfid_cmd *cmd;
	struct transcript line;

	transcript_open(&line, variant->transcript);
	while (transcript_next(&line)) {
		char **words = line.words[0];

		if (!strcmp(*words, "start")) {
			simulator_start(&self->sim, variant->protocol,
					join(words + 1, " "));
		} else if (!strcmp(*words, "tell")) {
			ASSERT_TRUE(simulator_tell(&self->sim,
						   join(words + 1, " ")));
		} else {
			run_line(_metadata, self, variant->protocol, &line);
		}
	}

	for (size_t i = 0; (cmd = rfid_cmd_at(variant->protocol, i)); i++) {
		size_t at = 0;

		while (at < self->used_count && self->used[at] != cmd)
			at++;
		EXPECT_LT(at, self->used_count)
		TH_LOG("the transcript lacks %s", rfid_cmd_get_name(cmd));
	}
}

TEST_HARNESS_MAIN
