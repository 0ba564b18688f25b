// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl monitor: watching readers as they come and go. */
#include <errno.h>
#include <glob.h>
#include <inttypes.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/inotify.h>
#include <sys/queue.h>
#include <unistd.h>

#include "monitor.h"
#include "rfidctl/shared/backlog.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/failure.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"

#define DEVICE_PREFIX "/sys/class/rfid/rfid"
#define BATCH 256
#define NS_PER_MS 1000000ULL
#define NAME_REFRESH_NS (1000 * NS_PER_MS)

/* Beside the exit statuses. */
#define GO_ON (-1)

struct source {
	LIST_ENTRY(source) link;
	unsigned int device;
	struct rfid_reader *reader; /* NULL if netlink is all that is needed */
	char name[RFID_NAME_SIZE];
	uint64_t named_ns;
	uint64_t kept_seq; /* of the last event that came from the backlog */
};

/* In epoll, a source stands for its node; these two for themselves. */
struct monitor {
	struct monitor_options *options;
	LIST_HEAD(source_list, source) sources;
	struct rfid_listener *listener;
	int inotify;
	int epoll;
	bool following; /* no reader was named */
	bool listening;
	bool refused; /* some node could not be opened */
	uint64_t printed;
};

static int watch_fd(const struct monitor *monitor, int fd, void *owner)
{
	struct epoll_event event = { .events = EPOLLIN, .data.ptr = owner };

	return epoll_ctl(monitor->epoll, EPOLL_CTL_ADD, fd, &event);
}

static struct source *find_source(const struct monitor *monitor,
				  unsigned int device)
{
	struct source *source;

	LIST_FOREACH(source, &monitor->sources, link)
	if (source->device == device)
		return source;
	return NULL;
}

static struct source *add_source(struct monitor *monitor, unsigned int device)
{
	struct source *source = calloc(1, sizeof(*source));

	if (!source)
		exit(fail_errno("cannot watch rfid%u", device));
	source->device = device;
	LIST_INSERT_HEAD(&monitor->sources, source, link);
	return source;
}

static void remove_source(struct source *source)
{
	LIST_REMOVE(source, link);
	rfid_reader_close(source->reader);
	free(source);
}

/* No event tells of a new name, and a reader gets its first after attaching. */
static const char *source_name(struct source *source, uint64_t time_ns)
{
	struct rfid_info info;

	if (time_ns < source->named_ns + (*source->name ? NAME_REFRESH_NS : 0))
		return source->name;
	source->named_ns = monotonic_ns();
	if (!source->reader)
		rfid_device_get_setting(source->device, "name", source->name,
					sizeof(source->name));
	else if (!rfid_reader_get_info(source->reader, &info))
		memcpy(source->name, info.name, sizeof(source->name));
	return source->name;
}

static bool is_state(const struct rfid_record *record, enum rfid_state state)
{
	return record->type == RFID_RECORD_DEVICE &&
	       ((const struct rfid_device_record *)record)->state == state;
}

static int show(struct monitor *monitor, struct source *source,
		const struct rfid_record *record)
{
	struct monitor_options *options = monitor->options;
	bool wanted = options->types & RFID_SELECT(record->type);

	if (wanted || record->type == RFID_RECORD_LOST)
		print_record(&options->printer, record,
			     source ? source_name(source, record->time_ns) :
				      NULL);
	else if (record->type == RFID_RECORD_DEVICE)
		note_state((const void *)record);
	if (wanted && ++monitor->printed == options->count)
		return EXIT_SUCCESS;
	return GO_ON;
}

/* Once the node's events are selected, so that none falls between the two. */
static int show_backlog(struct monitor *monitor, struct source *source)
{
	struct printer *printer = &monitor->options->printer;
	const struct rfid_record *record;
	struct backlog backlog;
	int status = GO_ON, got = 0;

	backlog_start(&backlog, source->reader, 0);
	while (status == GO_ON && (got = backlog_peek(&backlog, &record)) > 0) {
		printer->clock_offset_ns = backlog.clock_offset_ns;
		if (record->type == RFID_RECORD_LOST ||
		    monitor->options->types & RFID_SELECT(record->type))
			status = show(monitor, source, record);
		source->kept_seq = record->seq;
		backlog_advance(&backlog);
	}
	printer->clock_offset_ns = 0;
	return got < 0 ? fail_backlog(source->device) : status;
}

static bool was_shown(const struct monitor *monitor,
		      const struct source *source,
		      const struct rfid_record *record)
{
	if (!monitor->options->backlog)
		return is_state(record, RFID_STATE_ATTACHED);
	return RFID_SELECT(record->type) & RFID_SELECT_KEPT &&
	       record->seq <= source->kept_seq;
}

static unsigned int open_flags(const struct monitor_options *options)
{
	if (options->scan || options->types & RFID_SELECT(RFID_RECORD_SENT))
		return RFID_OPEN_WRITE;
	return 0;
}

static bool needs_nodes(const struct monitor_options *options)
{
	return !options->netlink || options->scan;
}

/* Takes @reader over, also if it fails. */
static struct source *watch_node(struct monitor *monitor,
				 struct rfid_reader *reader,
				 struct rfid_info *info)
{
	const struct monitor_options *options = monitor->options;
	uint32_t types = options->types | RFID_SELECT(RFID_RECORD_DEVICE);
	struct source *source;

	if (rfid_reader_select(reader, options->netlink ? 0 : types) ||
	    rfid_reader_get_info(reader, info) ||
	    (options->scan && rfid_reader_set_scan(reader, true))) {
		rfid_reader_close(reader);
		return NULL;
	}
	if (!options->netlink &&
	    rfid_reader_set_queue_size(reader, options->queue_size))
		note("rfid%u keeps its default queue: %s", info->device,
		     strerror(errno));
	if (options->scan && info->protocol == RFID_PROTOCOL_AUTO &&
	    !monitor->listening)
		note("the scan waits until the protocol is known; name it with 'rfidctl set rfid%u protocol=NAME'",
		     info->device);

	source = find_source(monitor, info->device);
	if (!source)
		source = add_source(monitor, info->device);
	source->reader = reader;
	memcpy(source->name, info->name, sizeof(source->name));
	if (watch_fd(monitor, rfid_reader_get_fd(reader), source))
		exit(fail_errno("cannot watch rfid%u", info->device));
	return source;
}

static int watch_named(struct monitor *monitor, const char *name)
{
	int device = find_device(name);
	struct rfid_reader *reader;
	struct rfid_info info;

	if (device < 0)
		return EXIT_FAILURE;
	if (find_source(monitor, device))
		return GO_ON;
	if (!needs_nodes(monitor->options)) {
		source_name(add_source(monitor, device), 0);
		return GO_ON;
	}
	reader = open_reader(name, open_flags(monitor->options));
	if (!reader)
		return EXIT_FAILURE;
	if (!watch_node(monitor, reader, &info))
		return fail_errno("cannot watch %s", name);
	return GO_ON;
}

/* A node is rarely open in time for the driver's event, so this stands in. */
static int show_attached(struct monitor *monitor, struct source *source,
			 const struct rfid_info *info)
{
	struct rfid_device_record record = {
		.header.type = RFID_RECORD_DEVICE,
		.header.device = info->device,
		.header.time_ns = monotonic_ns(),
		.protocol = info->protocol,
		.state = RFID_STATE_ATTACHED,
	};

	note("rfid%u was attached on %s", info->device, info->tty);
	memcpy(record.tty, info->tty, sizeof(record.tty));
	return show(monitor, source, &record.header);
}

static int follow(struct monitor *monitor, unsigned int device)
{
	struct source *source = find_source(monitor, device);
	struct rfid_reader *reader;
	struct rfid_info info;
	char name[32];

	if (source && source->reader)
		return GO_ON;
	snprintf(name, sizeof(name), "rfid%u", device);

	reader = rfid_reader_open(name, open_flags(monitor->options));
	source = reader ? watch_node(monitor, reader, &info) : NULL;
	if (source && monitor->listening && monitor->options->backlog)
		return show_backlog(monitor, source);
	if (source && monitor->listening && !monitor->listener)
		return show_attached(monitor, source, &info);

	/* A new node's access is udev's to grant, which brings us back here. */
	if (!source && errno != ENOENT && errno != ENODEV) {
		fail_open(name);
		monitor->refused = true;
	}
	return GO_ON;
}

static int follow_all(struct monitor *monitor)
{
	int status = GO_ON;
	glob_t devices;
	size_t i;

	if (glob(DEVICE_PREFIX "*", 0, NULL, &devices))
		return GO_ON;
	for (i = 0; status == GO_ON && i < devices.gl_pathc; i++)
		status = follow(monitor, atoi(devices.gl_pathv[i] +
					      strlen(DEVICE_PREFIX)));
	globfree(&devices);
	return status;
}

static int read_inotify(struct monitor *monitor)
{
	_Alignas(struct inotify_event) char buffer[4096];
	ssize_t len = read(monitor->inotify, buffer, sizeof(buffer)), at = 0;

	while (at < len) {
		const struct inotify_event *event = (void *)(buffer + at);

		if (event->mask & IN_Q_OVERFLOW ||
		    (event->len && !strncmp(event->name, "rfid", 4)))
			return follow_all(monitor);
		at += sizeof(*event) + event->len;
	}
	return GO_ON;
}

static int lose_source(struct monitor *monitor, struct source *source)
{
	note("rfid%u was detached or unplugged", source->device);
	remove_source(source);
	return monitor->following ? GO_ON : EXIT_FAILURE;
}

static int read_node(struct monitor *monitor, struct source *source)
{
	const struct rfid_record *records[BATCH];
	int count, status = GO_ON, i;

	do {
		count = rfid_reader_read(source->reader, records, BATCH, 0);
		for (i = 0; i < count && status == GO_ON; i++)
			if (!was_shown(monitor, source, records[i]))
				status = show(monitor, source, records[i]);
	} while (count == BATCH && status == GO_ON);
	if (count >= 0 || errno == EINTR)
		return status;
	if (errno != ENODEV)
		return fail_errno("cannot read rfid%u", source->device);

	if (monitor->listener) {
		/* Its last events are still to come, on netlink. */
		rfid_reader_close(source->reader);
		source->reader = NULL;
	} else {
		status = lose_source(monitor, source);
	}
	/* Its number may have gone to a new reader while we were catching up. */
	if (status == GO_ON && monitor->following)
		status = follow_all(monitor);
	return status;
}

/* The event that would have told us may be among those lost. */
static int check_named_sources(struct monitor *monitor)
{
	char tty[RFID_NAME_SIZE];
	struct source *source;

	LIST_FOREACH(source, &monitor->sources, link)
	if (rfid_device_get_setting(source->device, "tty", tty, sizeof(tty)))
		return lose_source(monitor, source);
	return GO_ON;
}

static int take_event(struct monitor *monitor, const struct rfid_record *record)
{
	struct source *source;
	int status;

	if (record->type == RFID_RECORD_LOST) {
		show(monitor, NULL, record);
		return monitor->following ? GO_ON :
					    check_named_sources(monitor);
	}
	source = find_source(monitor, record->device);
	if (!source && !monitor->following)
		return GO_ON;
	if (!source)
		source = add_source(monitor, record->device);

	status = show(monitor, source, record);
	if (status != GO_ON || !is_state(record, RFID_STATE_DETACHED))
		return status;
	if (!monitor->following)
		return lose_source(monitor, source);
	*source->name = '\0';
	source->named_ns = 0;
	return GO_ON;
}

static int read_netlink(struct monitor *monitor)
{
	const struct rfid_record *records[BATCH];
	int count, status = GO_ON, i;

	count = rfid_listener_read(monitor->listener, records, BATCH, 0);
	if (count < 0 && errno != EINTR)
		return fail_errno("cannot read from netlink");
	for (i = 0; i < count && status == GO_ON; i++)
		status = take_event(monitor, records[i]);
	return status;
}

static int subscribe(struct monitor *monitor)
{
	monitor->listener = rfid_listener_open(monitor->options->types |
					       RFID_SELECT(RFID_RECORD_DEVICE));
	if (!monitor->listener && errno == EPERM)
		return fail(
			"netlink events need root, or the module parameter public_events=1; without --netlink, the group rfid is enough");
	if (!monitor->listener && errno == ENOENT)
		return fail_no_netlink();
	if (!monitor->listener ||
	    watch_fd(monitor, rfid_listener_get_fd(monitor->listener),
		     &monitor->listener))
		return fail_errno("cannot listen on netlink");
	return GO_ON;
}

/* Unlike netlink's events, /dev can be watched without privilege. */
static int start_following(struct monitor *monitor)
{
	monitor->inotify = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (monitor->inotify < 0 ||
	    inotify_add_watch(monitor->inotify, "/dev", IN_CREATE | IN_ATTRIB) <
		    0 ||
	    watch_fd(monitor, monitor->inotify, &monitor->inotify))
		return fail_errno("cannot watch /dev");
	follow_all(monitor);
	return monitor->refused && LIST_EMPTY(&monitor->sources) ?
		       EXIT_FAILURE :
		       GO_ON;
}

static int start(struct monitor *monitor)
{
	const struct monitor_options *options = monitor->options;
	struct source *source;
	int status = GO_ON;
	char **name;

	if (!module_loaded())
		return fail_no_module();
	monitor->epoll = epoll_create1(EPOLL_CLOEXEC);
	if (monitor->epoll < 0)
		return fail_errno("cannot wait for events");
	if (options->netlink)
		status = subscribe(monitor);
	for (name = options->names; status == GO_ON && *name; name++)
		status = watch_named(monitor, *name);
	if (status == GO_ON && monitor->following && needs_nodes(options))
		status = start_following(monitor);
	if (status != GO_ON)
		return status;

	monitor->listening = true;
	note("listening%s", options->netlink ? " on netlink" :
			    LIST_EMPTY(&monitor->sources) ?
					       "; no reader is attached yet" :
					       "");
	LIST_FOREACH(source, &monitor->sources, link)
	if (options->backlog && status == GO_ON)
		status = show_backlog(monitor, source);
	return status;
}

static void explain_silence(const struct monitor *monitor)
{
	struct rfid_device_list *list = rfid_device_list_new();
	const struct rfid_info *info;
	struct finding finding;
	size_t i;

	for (i = 0; list && (info = rfid_device_list_get_info(list, i)); i++) {
		if (!monitor->following && !find_source(monitor, info->device))
			continue;
		finding = judge_line(list, i, LINE_COUNT);
		note("rfid%u: %s%s%s", info->device, finding.text,
		     *finding.advice ? "; " : "", finding.advice);
	}
	rfid_device_list_free(list);
}

static int time_out(const struct monitor *monitor)
{
	if (!monitor->printed)
		explain_silence(monitor);
	if (!monitor->options->count)
		return EXIT_SUCCESS;
	return fail("timed out after %" PRIu64 " of %" PRIu64 " records",
		    monitor->printed, monitor->options->count);
}

/* One descriptor a turn, as handling it can free another's source. */
static int take_turn(struct monitor *monitor, uint64_t deadline_ns)
{
	struct epoll_event event;
	int wait_ms = -1, ready;

	if (monitor->options->timeout_ms) {
		uint64_t now_ns = monotonic_ns();

		if (now_ns >= deadline_ns)
			return time_out(monitor);
		wait_ms = (deadline_ns - now_ns + NS_PER_MS - 1) / NS_PER_MS;
	}
	ready = epoll_wait(monitor->epoll, &event, 1, wait_ms);
	if (ready < 0 && errno != EINTR)
		return fail_errno("cannot wait for events");
	if (ready <= 0)
		return GO_ON;

	if (event.data.ptr == &monitor->listener)
		return read_netlink(monitor);
	if (event.data.ptr == &monitor->inotify)
		return read_inotify(monitor);
	return read_node(monitor, event.data.ptr);
}

int watch_readers(struct monitor_options *options)
{
	struct monitor monitor = {
		.options = options,
		.following = !*options->names,
		.inotify = -1,
		.epoll = -1,
	};
	int status = start(&monitor);
	uint64_t deadline_ns = monotonic_ns() + options->timeout_ms * NS_PER_MS;

	while (status == GO_ON)
		status = take_turn(&monitor, deadline_ns);

	while (!LIST_EMPTY(&monitor.sources))
		remove_source(LIST_FIRST(&monitor.sources));
	rfid_listener_close(monitor.listener);
	close(monitor.inotify);
	close(monitor.epoll);
	return status;
}
