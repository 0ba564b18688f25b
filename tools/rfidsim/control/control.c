// SPDX-License-Identifier: GPL-2.0-only
/* Where control words come from: a scenario file, and a fifo or the input. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../base/log.h"
#include "../base/options.h"
#include "common/text.h"
#include "control.h"
#include "words.h"

#define LINE_SIZE 4096

static void hold_over(struct timer *timer)
{
	/* control_run() sees that it has stopped. */
	(void)timer;
}

static struct {
	struct hold hold;
	struct text_reader reader; /* its file is NULL when done */
} scenario = { .hold.timer.fire = hold_over };

static struct {
	struct hold hold;
	int fd;
	bool overlong; /* skipping the rest of a line */
	size_t len;
	char buffer[LINE_SIZE];
} channel = { .hold.timer.fire = hold_over, .fd = -1 };

static bool holding(struct hold *hold)
{
	if (hold->until && hold->until())
		hold->until = NULL;
	return hold->until || hold->timer.running;
}

/* Returns 0, or -1 with @problem. Either way the log has the answer. */
static int obey(char *line, struct hold *hold, struct problem *problem)
{
	char words[LINE_SIZE];
	int result;

	line[strcspn(line, "#")] = '\0';
	line = text_trim(line);
	if (!*line)
		return 0;
	if (snprintf(words, sizeof(words), "%s", line) >= LINE_SIZE)
		result = problem_set(problem, 0, "the line is too long");
	else
		result = words_run(words, hold, problem);
	if (result)
		log_line("error %.200s: %s", line, problem->text);
	else
		log_line("ok %s", line);
	return result;
}

static void run_scenario(void)
{
	struct text_reader *reader = &scenario.reader;
	struct problem problem;
	char *line;

	while (reader->in && !holding(&scenario.hold)) {
		int result = text_read_line(reader, &line, &problem);

		if (result < 0)
			die(EXIT_FAILURE, "%s: %s", options.scenario,
			    problem.text);
		if (result && obey(line, &scenario.hold, &problem))
			die(EXIT_FAILURE, "%s: line %lu: %s", options.scenario,
			    reader->line, problem.text);
		if (!result) {
			text_reader_free(reader);
			fclose(reader->in);
			reader->in = NULL;
		}
	}
}

bool scenario_done(void)
{
	return !scenario.reader.in;
}

static void run_channel(void)
{
	struct problem problem;

	while (!holding(&channel.hold)) {
		char *end = memchr(channel.buffer, '\n', channel.len);

		if (!end) {
			if (channel.len == LINE_SIZE) {
				channel.overlong = true;
				channel.len = 0;
			}
			return;
		}
		*end++ = '\0';
		if (channel.overlong)
			log_line("error ...: the line is too long");
		else
			obey(channel.buffer, &channel.hold, &problem);
		channel.overlong = false;
		channel.len -= end - channel.buffer;
		memmove(channel.buffer, end, channel.len);
	}
}

void control_run(void)
{
	run_scenario();
	run_channel();
}

int control_fd(void)
{
	return channel.len < LINE_SIZE ? channel.fd : -1;
}

void control_read(void)
{
	ssize_t len = read(channel.fd, channel.buffer + channel.len,
			   LINE_SIZE - channel.len);

	if (len > 0) {
		channel.len += len;
	} else if (!len || errno != EAGAIN) {
		channel.buffer[channel.len++] = '\n';
		channel.fd = -1;
	}
}

static void open_fifo(const char *path)
{
	struct stat status;

	if (mkfifo(path, 0600) && errno != EEXIST)
		die(EXIT_FAILURE, "cannot make %s: %s", path, strerror(errno));
	if (stat(path, &status) || !S_ISFIFO(status.st_mode))
		die(EXIT_FAILURE, "%s is not a fifo; a file is for --scenario",
		    path);
	/* Being a writer too, we see no end when one of the others leaves. */
	channel.fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
	if (channel.fd < 0)
		die(EXIT_FAILURE, "cannot open %s: %s", path, strerror(errno));
}

void control_open(void)
{
	if (options.control && !strcmp(options.control, "-"))
		channel.fd = STDIN_FILENO;
	else if (options.control)
		open_fifo(options.control);
	if (!options.scenario)
		return;
	scenario.reader.in = fopen(options.scenario, "re");
	if (!scenario.reader.in)
		die(EXIT_FAILURE, "cannot open %s: %s", options.scenario,
		    strerror(errno));
}
