// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <glob.h>
#include <poll.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "rfidctl/shared/backlog.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"
#include "sources.h"

#define CLASS_DIR "/sys/class/rfid/"
#define SECOND_NS 1000000000ULL
#define VISIT_QUEUE_SIZE (4 * 1024 * 1024)
/* While the log cannot be written, each holds a backlog in kernel memory. */
#define DETACHED_MAX 16

static struct source *find_source(const struct sources *sources,
				  uint64_t attachment)
{
	struct source *source;

	TAILQ_FOREACH(source, &sources->list, link)
		if (source->attachment == attachment)
			return source;
	return NULL;
}

static bool is_open(const struct sources *sources, unsigned int device)
{
	const struct source *source;

	TAILQ_FOREACH(source, &sources->list, link)
		if (source->device == device && !source->detached)
			return true;
	return false;
}

void source_refresh(struct source *source)
{
	struct rfid_info info;

	if (source->detached)
		return;
	source->detached = rfid_reader_get_info(source->reader, &info);
	if (!source->detached)
		memcpy(source->name, info.name, sizeof(source->name));
}

bool source_awaits_name(const struct source *source)
{
	return !*source->name && !source->detached &&
	       monotonic_ns() < source->name_due_ns;
}

/* Returns 0, or -1 with errno. */
static int open_source(struct source *source, const char *name, bool visits)
{
	uint32_t types = RFID_SELECT_KEPT;
	const struct rfid_kept *first;
	int count;

	if (visits)
		types |= RFID_SELECT(RFID_RECORD_ARRIVE) |
			 RFID_SELECT(RFID_RECORD_DEPART);
	source->reader = rfid_reader_open(name, 0);
	if (!source->reader)
		return -1;
	/* These fail after a detach, and the backlog is then still worth having. */
	rfid_reader_select(source->reader, types);
	if (visits)
		rfid_reader_set_queue_size(source->reader, VISIT_QUEUE_SIZE);
	count = rfid_reader_read_backlog(source->reader, 0, &source->attachment,
					 &first, 1);
	if (count < 0)
		return -1;
	source->name_due_ns =
		SECOND_NS +
		(count ? rfid_kept_record(first)->time_ns : monotonic_ns());
	source->ready = true;
	source_refresh(source);
	return 0;
}

static void complain(struct sources *sources, const char *name,
		     unsigned int device)
{
	if (errno == ENOENT || errno == ENODEV || errno == ENXIO)
		return;
	sources->trouble = errno;
	/* A new node's access is udev's to grant, a moment later. */
	if (sources->told == errno || monotonic_ns() < sources->alert_until_ns)
		return;
	sources->told = errno;
	if (errno == ENOTTY)
		fail_backlog(device);
	else
		fail_open(name);
}

static void follow(struct sources *sources, const char *name)
{
	int device = rfid_device_find(name);
	struct source *source;

	if (device < 0 || is_open(sources, device))
		return;
	source = calloc(1, sizeof(*source));
	if (!source || open_source(source, name, sources->visits)) {
		complain(sources, name, device);
	} else if (!find_source(sources, source->attachment)) {
		source->device = device;
		TAILQ_INSERT_TAIL(&sources->list, source, link);
		return;
	}
	if (source)
		rfid_reader_close(source->reader);
	free(source);
}

static void follow_all(struct sources *sources)
{
	glob_t devices;

	if (glob(CLASS_DIR "rfid*", 0, NULL, &devices))
		return;
	for (size_t i = 0; i < devices.gl_pathc; i++)
		follow(sources, devices.gl_pathv[i] + strlen(CLASS_DIR));
	globfree(&devices);
}

static void limit_detached(struct sources *sources)
{
	struct source *source, *oldest = NULL;
	unsigned int count = 0;

	TAILQ_FOREACH(source, &sources->list, link)
		if (source->detached && source->reader && !count++)
			oldest = source;
	if (count <= DETACHED_MAX)
		return;
	rfid_reader_close(oldest->reader);
	oldest->reader = NULL;
	oldest->visit = NULL;
	oldest->ready = true;
}

void sources_search(struct sources *sources)
{
	struct source *source;

	TAILQ_FOREACH(source, &sources->list, link)
		source_refresh(source);
	limit_detached(sources);
	sources->trouble = 0;
	if (!*sources->names)
		follow_all(sources);
	for (char **name = sources->names; *name; name++)
		follow(sources, *name);
	if (!sources->trouble)
		sources->told = 0;
}

/* Nothing tells of a new name, which comes soon after the node. */
unsigned int sources_interval_ms(const struct sources *sources)
{
	return monotonic_ns() < sources->alert_until_ns ? 50 : 1000;
}

static bool readers_changed(int inotify)
{
	_Alignas(struct inotify_event) char buffer[4096];
	ssize_t len = read(inotify, buffer, sizeof(buffer));
	const struct inotify_event *event;

	for (ssize_t at = 0; at < len; at += sizeof(*event) + event->len) {
		event = (void *)(buffer + at);
		if (!event->len || !strncmp(event->name, "rfid", 4))
			return true;
	}
	return false;
}

static bool is_polled(const struct source *source, bool listen)
{
	return listen && source->reader && !source->ready;
}

bool sources_wait(struct sources *sources, int other_fd, bool listen,
		  int timeout_ms)
{
	struct source *source;
	size_t count = 2;

	TAILQ_FOREACH(source, &sources->list, link)
		count += is_polled(source, listen);

	struct pollfd fds[count], *next = fds;

	*next++ = (struct pollfd){ .fd = sources->inotify, .events = POLLIN };
	*next++ = (struct pollfd){ .fd = other_fd, .events = POLLIN };
	TAILQ_FOREACH(source, &sources->list, link)
		if (is_polled(source, listen))
			*next++ = (struct pollfd){ .fd = rfid_reader_get_fd(
							   source->reader),
						   .events = POLLIN };
	if (poll(fds, count, timeout_ms) <= 0)
		return false;

	next = fds + 2;
	TAILQ_FOREACH(source, &sources->list, link)
		if (is_polled(source, listen) && next++->revents)
			source->ready = true;
	if (!fds[0].revents || !readers_changed(sources->inotify))
		return false;
	sources->alert_until_ns = monotonic_ns() + 2 * SECOND_NS;
	return true;
}

void sources_remove(struct sources *sources, struct source *source)
{
	TAILQ_REMOVE(&sources->list, source, link);
	rfid_reader_close(source->reader);
	free(source);
}

bool sources_lack(const struct sources *sources, uint64_t attachment,
		  unsigned int device)
{
	struct source other = { 0 };
	char name[32];
	bool gone;

	if (find_source(sources, attachment))
		return false;
	/* It may be one that an earlier recorder followed, and this one does not. */
	snprintf(name, sizeof(name), "rfid%u", device);
	if (open_source(&other, name, false))
		gone = errno == ENOENT || errno == ENODEV;
	else
		gone = other.attachment != attachment;
	rfid_reader_close(other.reader);
	return gone;
}

int sources_start(struct sources *sources, char **names, bool visits)
{
	*sources = (struct sources){ .names = names, .visits = visits };
	TAILQ_INIT(&sources->list);
	sources->inotify = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (sources->inotify < 0 ||
	    inotify_add_watch(sources->inotify, "/dev", IN_CREATE | IN_ATTRIB) <
		    0)
		return fail_errno("cannot watch /dev");
	for (char **name = names; *name; name++) {
		if (rfid_device_find(*name) >= 0)
			continue;
		if (errno != ENOENT) {
			find_device(*name);
			return EXIT_FAILURE;
		}
		note("%s is not attached; waiting for it", *name);
	}
	sources_search(sources);
	return sources->trouble == EACCES && TAILQ_EMPTY(&sources->list) ?
		       EXIT_FAILURE :
		       EXIT_SUCCESS;
}

void sources_end(struct sources *sources)
{
	while (!TAILQ_EMPTY(&sources->list))
		sources_remove(sources, TAILQ_FIRST(&sources->list));
	close(sources->inotify);
}
