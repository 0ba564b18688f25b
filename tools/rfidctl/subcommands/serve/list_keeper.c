// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "list_keeper.h"
#include "notify.h"
#include "rfidctl/shared/kept_list.h"
#include "rfidctl/shared/load_list.h"
#include "rfidctl/shared/plan.h"
#include "rfidctl/shared/state.h"
#include "rfidctl/shared/subcommand.h"

#define DAY_SECONDS (24 * 60 * 60)
#define LOADS_MAX 20

static int wind_clock(const struct list_keeper *keeper)
{
	struct itimerspec tomorrow = { .it_value.tv_sec =
					       time(NULL) + DAY_SECONDS };

	if (timerfd_settime(keeper->clock,
			    TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET,
			    &tomorrow, NULL) &&
	    errno != ECANCELED)
		return fail_errno("cannot watch the clock");
	return EXIT_SUCCESS;
}

int list_keeper_open(struct list_keeper *keeper, const char *name,
		     const char *path)
{
	*keeper = (struct list_keeper){
		.name = name,
		.path = path,
		.edits = inotify_init1(IN_CLOEXEC | IN_NONBLOCK),
		.watches = { { .descriptor = -1 }, { .descriptor = -1 } },
	};
	keeper->clock =
		timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
	return wind_clock(keeper);
}

void list_keeper_close(struct list_keeper *keeper)
{
	if (keeper->fell_back)
		state_remove(keeper->name, FALLBACK_MARK);
	close(keeper->clock);
	close(keeper->edits);
}

static bool watch(const struct list_keeper *keeper, struct list_watch *watch,
		  const char *path)
{
	char directory[PATH_MAX];
	const char *slash = strrchr(path, '/');

	snprintf(directory, sizeof(directory), "%s", path);
	snprintf(watch->file, sizeof(watch->file), "%s",
		 slash ? slash + 1 : path);
	watch->descriptor = inotify_add_watch(keeper->edits, dirname(directory),
					      IN_CLOSE_WRITE | IN_MOVED_TO);
	return watch->descriptor >= 0;
}

/* Editors replace the file, so it is its directory that has to be watched. */
static void watch_edits(struct list_keeper *keeper, const struct config *config)
{
	const char *path = config->values[CONFIG_LIST].text;
	char target[PATH_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(keeper->watches); i++)
		keeper->watches[i].descriptor = -1;
	if (path && (!watch(keeper, &keeper->watches[0], path) ||
		     (realpath(path, target) &&
		      !watch(keeper, &keeper->watches[1], target))))
		fail_errno(
			"warning: the last good list follows edits of %s only at a reload",
			path);
}

static bool was_edited(const struct list_keeper *keeper)
{
	_Alignas(struct inotify_event) char buffer[4096];
	const struct inotify_event *event;
	bool edited = false;
	ssize_t len;

	while ((len = read(keeper->edits, buffer, sizeof(buffer))) > 0) {
		for (ssize_t at = 0; at < len;
		     at += sizeof(*event) + event->len) {
			event = (void *)(buffer + at);
			edited |= event->mask & IN_Q_OVERFLOW;
			for (size_t i = 0; i < ARRAY_SIZE(keeper->watches); i++)
				edited |=
					event->len &&
					event->wd ==
						keeper->watches[i].descriptor &&
					!strcmp(event->name,
						keeper->watches[i].file);
		}
	}
	return edited;
}

static bool read_last_good(const struct list_keeper *keeper,
			   const struct config *config, struct list *list)
{
	char date[32] = "";
	struct problem problem;
	struct tm local;
	time_t modified;

	if (read_kept_list(keeper->name, config, list, &modified, &problem)) {
		alert("there is no last good list to fall back on: %s",
		      problem.text);
		return false;
	}
	if (localtime_r(&modified, &local))
		strftime(date, sizeof(date), "%F %T", &local);
	alert("USING THE LAST GOOD LIST, of %s: no change since then is in force; mend %s and reload",
	      date, config->values[CONFIG_LIST].text);
	return true;
}

bool list_keeper_read(struct list_keeper *keeper, const struct config *config,
		      bool fall_back, struct next_list *next)
{
	struct problem problem;

	next->is_fallback =
		list_source_read(&next->source, config, &next->list, &problem);
	if (next->is_fallback) {
		alert("%s: %s", keeper->path, problem.text);
		if (!fall_back || !read_last_good(keeper, config, &next->list))
			return false;
	}
	warn_of_list(config, &next->list);
	return true;
}

void next_list_free(struct next_list *next)
{
	list_free(&next->list);
	list_source_close(&next->source);
}

static bool write_nothing(FILE *out, const void *context)
{
	(void)out;
	(void)context;
	return true;
}

static void record(struct list_keeper *keeper, const struct config *config,
		   const struct next_list *next)
{
	if (next->is_fallback) {
		state_replace(keeper->name, FALLBACK_MARK, write_nothing, NULL);
		notify_systemd(
			"STATUS=USING THE LAST GOOD LIST, as the list has a mistake; see the journal");
	} else {
		keep_list(keeper->name, config, &next->source);
		state_remove(keeper->name, FALLBACK_MARK);
		if (keeper->fell_back)
			notify_systemd("STATUS=");
	}
	keeper->fell_back = next->is_fallback;
}

static bool load(struct list_keeper *keeper, struct rfid_reader *reader,
		 const struct config *config, bool fall_back,
		 struct next_list *next)
{
	if (!list_keeper_read(keeper, config, fall_back, next))
		return false;
	if (!load_list(reader, &next->list))
		return true;
	next_list_free(next);
	return false;
}

/* Our load may have overtaken that of an editor, who revoked a badge meanwhile. */
void list_keeper_loaded(struct list_keeper *keeper, struct rfid_reader *reader,
			const struct config *config, struct next_list *next)
{
	int loads = 1;
	bool stale;

	watch_edits(keeper, config);
	do {
		record(keeper, config, next);
		stale = list_source_is_stale(&next->source, config);
		next_list_free(next);
	} while (stale && loads++ < LOADS_MAX &&
		 load(keeper, reader, config, false, next));
}

void list_keeper_follow_edits(struct list_keeper *keeper,
			      const struct config *config)
{
	struct problem problem;

	if (!was_edited(keeper) || !config->values[CONFIG_LIST].text)
		return;
	watch_edits(keeper, config);
	if (keep_edited_list(keeper->name, config, &problem))
		alert("%s: %s; the list in force stays", keeper->path,
		      problem.text);
}

/* Rules are worked out for some time ahead, and by the clock as it then stood. */
static void renew(struct list_keeper *keeper, struct rfid_reader *reader,
		  const struct config *config)
{
	struct next_list next;

	wind_clock(keeper);
	if (!config_list_options(config).rules && !keeper->fell_back)
		return;
	if (!load(keeper, reader, config, true, &next)) {
		alert("the list in force stays, and its time rules will run out");
		return;
	}
	list_keeper_loaded(keeper, reader, config, &next);
	note("the list was renewed, as a day has passed or the clock was set");
}

void list_keeper_work(struct list_keeper *keeper, struct rfid_reader *reader,
		      const struct config *config)
{
	uint64_t days;

	list_keeper_follow_edits(keeper, config);
	if (read(keeper->clock, &days, sizeof(days)) > 0 || errno == ECANCELED)
		renew(keeper, reader, config);
}
