// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl log record: its loop, the log's upkeep, and getting over trouble. */
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "actions.h"
#include "common/log/file.h"
#include "common/moment.h"
#include "copy.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"

#define MS_NS 1000000ULL
#define SECOND_NS (1000 * MS_NS)
#define RETRY_NS SECOND_NS
#define AGEING_NS (60 * SECOND_NS)
#define CHECK_NS (86400 * SECOND_NS)
#define FAREWELL_NS (5 * SECOND_NS)

struct recorder {
	const struct record_options *options;
	struct sources sources;
	struct log log;
	bool open;
	bool grown; /* since it was last within its limits */
	bool told_of_size;
	struct problem told; /* the trouble that the user knows of, or empty */

	/* When each is due next. */
	uint64_t open_ns;
	uint64_t search_ns;
	uint64_t ageing_ns;
	uint64_t check_ns;
};

static int open_log(struct recorder *recorder)
{
	struct log *log = &recorder->log;
	struct source *source;

	if (log_open_to_write(log) || log_begin(log) ||
	    log_put_visits(log, recorder->options->visits) || log_commit(log) ||
	    copy_vanished(log, &recorder->sources))
		return -1;
	TAILQ_FOREACH(source, &recorder->sources.list, link)
		source->ready = true;
	recorder->open = true;
	recorder->grown = true;
	recorder->ageing_ns = 0;
	return 0;
}

/* The cursors roll back with the events, so the backlog serves for a retry. */
static void close_after_trouble(struct recorder *recorder)
{
	struct log *log = &recorder->log;
	struct problem cause = log->problem;
	char suffix[32];

	if (log->trouble == LOG_DAMAGED &&
	    !log_set_aside(log, suffix, sizeof(suffix))) {
		note("%s: %s; it is now %s%s, and a new log begins with what the driver has kept",
		     log->path, cause.text, log->path, suffix);
		recorder->told = cause;
	} else if (strcmp(recorder->told.text, log->problem.text)) {
		note("%s: %s; trying again each second, while the driver keeps the latest events",
		     log->path, log->problem.text);
		recorder->told = log->problem;
	}
	log_close(log);
	recorder->open = false;
	recorder->open_ns = monotonic_ns() + RETRY_NS;
}

/* Returns 1 if there is more to do at once, 0 or -1. */
static int copy_ready(struct recorder *recorder, bool patient)
{
	struct source *source, *next;
	int more = 0;

	for (source = TAILQ_FIRST(&recorder->sources.list); source;
	     source = next) {
		next = TAILQ_NEXT(source, link);
		if (!source->ready)
			continue;
		source_refresh(source);
		if (patient && source_awaits_name(source))
			continue;
		if (copy_events(&recorder->log, &recorder->sources, source))
			return -1;
		recorder->grown = true;
		more = 1;
	}
	return more;
}

static int prune_batch(struct recorder *recorder)
{
	const struct log_limits *limits = &recorder->options->limits;
	struct log *log = &recorder->log;
	int pruned;

	if (monotonic_ns() >= recorder->ageing_ns) {
		pruned = log_prune_old(log, limits, moment_now_us());
		if (pruned)
			return pruned;
		recorder->ageing_ns = monotonic_ns() + AGEING_NS;
	}
	pruned = log_prune_visits(log);
	if (pruned)
		return pruned;
	pruned = log_prune_excess(log, limits);
	if (pruned > 0 && !recorder->told_of_size)
		note("%s has reached --max-size; its oldest events make room",
		     log->path);
	recorder->told_of_size |= pruned > 0;
	return pruned;
}

/* Removes more than one turn can add, and still lets new events in soon. */
static int prune(struct recorder *recorder)
{
	int pruned = 1;

	if (!recorder->grown && monotonic_ns() < recorder->ageing_ns)
		return 0;
	if (log_begin(&recorder->log))
		return -1;
	for (int batch = 0; batch < 32 && pruned > 0; batch++)
		pruned = prune_batch(recorder);
	if (pruned < 0 || log_commit(&recorder->log))
		return -1;
	recorder->grown = pruned;
	return pruned;
}

/* Returns 1 if there may be more to do at once, 0 or -1. */
static int work(struct recorder *recorder)
{
	bool touched;
	int copied, pruned;

	if (log_look_at_file(&recorder->log, &touched))
		return -1;
	if (touched)
		recorder->check_ns = 0;
	copied = copy_ready(recorder, true);
	pruned = copied < 0 ? -1 : prune(recorder);
	if (pruned < 0)
		return -1;
	if (copied || pruned)
		return 1;

	/* This can take a while, so catching up comes first. */
	if (monotonic_ns() >= recorder->check_ns) {
		if (log_check(&recorder->log))
			return -1;
		recorder->check_ns = monotonic_ns() + CHECK_NS;
	}
	if (*recorder->told.text)
		note("%s: recording again", recorder->log.path);
	*recorder->told.text = '\0';
	return 0;
}

static void await_work(struct recorder *recorder, int signals, bool busy)
{
	struct sources *sources = &recorder->sources;
	uint64_t now_ns = monotonic_ns();
	int timeout_ms = 0;

	if (!busy && now_ns < recorder->search_ns)
		timeout_ms = (recorder->search_ns - now_ns) / MS_NS + 1;
	if (!sources_wait(sources, signals, recorder->open, timeout_ms) &&
	    monotonic_ns() < recorder->search_ns)
		return;
	sources_search(sources);
	recorder->search_ns =
		monotonic_ns() + sources_interval_ms(sources) * MS_NS;
}

static void take_turn(struct recorder *recorder, int signals)
{
	int more = 0;

	if (!recorder->open && monotonic_ns() >= recorder->open_ns)
		more = open_log(recorder);
	if (recorder->open)
		more = work(recorder);
	if (more < 0)
		close_after_trouble(recorder);
	await_work(recorder, signals, more > 0);
}

/* At a shutdown the readers have just gone, and their backlogs go with us. */
static int take_last_events(struct recorder *recorder)
{
	uint64_t end_ns = monotonic_ns() + FAREWELL_NS;
	int more;

	sources_search(&recorder->sources);
	more = recorder->open || !open_log(recorder) ? 1 : -1;
	sources_wait(&recorder->sources, -1, true, 0);
	while (more > 0 && monotonic_ns() < end_ns)
		more = copy_ready(recorder, false);
	if (more < 0)
		return fail("%s: %s; the latest events are not recorded",
			    recorder->log.path, recorder->log.problem.text);
	return EXIT_SUCCESS;
}

static int record_until_signal(struct recorder *recorder, int signals)
{
	if (open_log(recorder)) {
		if (recorder->log.trouble == LOG_REFUSED)
			return fail("%s: %s", recorder->log.path,
				    recorder->log.problem.text);
		close_after_trouble(recorder);
	}
	note("listening, and recording to %s", recorder->log.path);
	while (!next_signal(signals))
		take_turn(recorder, signals);
	return take_last_events(recorder);
}

int record_log(const struct record_options *options)
{
	struct recorder recorder = { .options = options,
				     .log.path = options->path };
	int signals = catch_signals(), status;

	if (signals < 0)
		return EXIT_FAILURE;
	/* A limit on the size of files is one more way for a disk to be full. */
	signal(SIGXFSZ, SIG_IGN);
	status = sources_start(&recorder.sources, options->names,
			       options->visits);
	if (status == EXIT_SUCCESS)
		status = record_until_signal(&recorder, signals);
	sources_end(&recorder.sources);
	log_close(&recorder.log);
	close(signals);
	return status;
}
