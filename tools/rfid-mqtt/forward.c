// SPDX-License-Identifier: GPL-2.0-only
/*
 * A page of the log is sent, and the cursor moves over what was acknowledged.
 * Each connection begins at the cursor, so the log is the only queue.
 */
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include "common/log/read.h"
#include "discovery.h"
#include "forward.h"
#include "say.h"
#include "topic.h"

#define PAUSE_MIN_MS 250
#define PAUSE_MAX_MS 10000
/* In place of a reader's name, for a loss that belongs to none. */
#define NO_READER "_log"

_Static_assert(LOG_PAGE_EVENTS *(2 + DISCOVERY_MESSAGES_MAX) <=
		       BROKER_MESSAGES_MAX,
	       "each event of a page fits, with a loss before it");

struct forwarder {
	const struct settings *settings;
	struct cursor cursor;
	struct log log;
	struct broker broker;
	json_t *described;
	bool wary; /* after a refusal, so that a retry repeats nothing else */
	bool unsaved;
	bool told_of_visits;
	unsigned int pause_ms;

	/* The troubles that the user knows of. */
	struct problem log_told;
	struct problem broker_told;
	struct problem cursor_told;
};

static char *events_topic(const struct forwarder *forwarder, const char *reader)
{
	return printed("%s/%s/events", forwarder->settings->text[SETTING_TOPIC],
		       reader);
}

/* The events from @first on are missing, up to @next. */
static void send_loss(struct forwarder *forwarder, const char *reason,
		      int64_t first, int64_t next)
{
	char *event_id =
		printed("%s-%" PRId64, forwarder->cursor.identity, first);
	char time_text[32], host[HOST_NAME_MAX + 1] = "", *payload;
	char *topic = events_topic(forwarder, NO_READER);
	time_t now = time(NULL);
	json_t *object;
	struct tm utc;

	say("%" PRId64 " events cannot be sent, as they were %s", next - first,
	    reason);
	strftime(time_text, sizeof(time_text), "%FT%T.000000Z",
		 gmtime_r(&now, &utc));
	gethostname(host, sizeof(host) - 1);
	object = need(json_pack(
		"{ss ss sI ss so* ss}", "type", "lost", "reason", reason,
		"count", (json_int_t)(next - first), "time", time_text, "host",
		json_string(host), "event_id", event_id));
	payload = need(json_dumps(object, JSON_COMPACT));
	broker_send(&forwarder->broker, topic, payload, false);
	free(topic);
	free(payload);
	json_decref(object);
	free(event_id);
}

static bool is_plain_id(const char *id)
{
	size_t len = strspn(id, "0123456789ABCDEFabcdefghijklmnopqrstuvwxyz-");

	return len && !id[len] && len < sizeof(((struct cursor *)0)->event_id);
}

/* The stored text goes out as it is, with one more key. */
static void send_event(struct forwarder *forwarder,
		       const struct log_event *event)
{
	json_t *object = json_loads(event->json, 0, NULL);
	char *reader, *topic, *payload;

	if (!json_object_size(object) || !is_plain_id(event->event_id)) {
		send_loss(forwarder, "unreadable", event->number,
			  event->number + 1);
		json_decref(object);
		return;
	}
	reader = topic_make_level(
		printed("%.64s", *event->reader ? event->reader : NO_READER));
	payload = printed("%.*s,\"event_id\":\"%s\"}",
			  (int)(strrchr(event->json, '}') - event->json),
			  event->json, event->event_id);
	topic = events_topic(forwarder, reader);
	if (broker_fits(&forwarder->broker, topic, payload)) {
		broker_send(&forwarder->broker, topic, payload, false);
	} else {
		say("event %s is too large for the broker, with %zu bytes on %s; it stays in the log",
		    event->event_id, strlen(payload), topic);
		send_loss(forwarder, "oversize", event->number,
			  event->number + 1);
	}
	if (forwarder->settings->home_assistant)
		discovery_send(&forwarder->broker, forwarder->described, reader,
			       object, payload);
	free(payload);
	free(topic);
	free(reader);
	json_decref(object);
}

static void move_cursor(struct forwarder *forwarder,
			const struct log_event *event)
{
	struct cursor *cursor = &forwarder->cursor;

	cursor->number = event->number;
	strcpy(cursor->event_id,
	       is_plain_id(event->event_id) ? event->event_id : "-");
	forwarder->unsaved = true;
}

/* Without room for the cursor, events still flow; a restart then repeats them. */
static void save_cursor(struct forwarder *forwarder)
{
	const char *path = forwarder->settings->text[SETTING_CURSOR];
	struct problem problem;

	if (!forwarder->unsaved)
		return;
	forwarder->unsaved = cursor_save(&forwarder->cursor, path, &problem);
	if (forwarder->unsaved)
		say_once(&forwarder->cursor_told, path, &problem);
	else
		*forwarder->cursor_told.text = '\0';
}

static int send_events(struct forwarder *forwarder,
		       const struct log_event *events, unsigned int count)
{
	struct broker *broker = &forwarder->broker;
	int64_t next = forwarder->cursor.number + 1;
	size_t ends[LOG_PAGE_EVENTS];
	int result;

	broker_begin(broker);
	for (unsigned int i = 0; i < count; i++) {
		if (events[i].number > next)
			send_loss(forwarder, "pruned", next, events[i].number);
		send_event(forwarder, &events[i]);
		next = events[i].number + 1;
		ends[i] = broker->sent;
	}
	result = broker_await(broker);
	for (unsigned int i = 0; i < count && ends[i] <= broker->taken; i++)
		move_cursor(forwarder, &events[i]);
	save_cursor(forwarder);
	forwarder->wary = result && (forwarder->wary || broker->refused);
	return result;
}

/* Reads from the cursor's own event on, which shows whether this is still its log. */
static int read_from_cursor(struct forwarder *forwarder, struct log_page *page)
{
	static const struct log_filter everything;
	struct cursor *cursor = &forwarder->cursor;
	struct log_summary summary;
	bool first = !*cursor->identity;
	int result;

	if (log_open_to_read(&forwarder->log) ||
	    log_summarize(&forwarder->log, &summary))
		return -1;
	if (!summary.visits && !forwarder->told_of_visits)
		say("warning: the log has no arrive and depart events, as its recorder runs without --visits");
	forwarder->told_of_visits = !summary.visits;

	result = log_read(&forwarder->log, &everything, cursor->number - 1,
			  page);
	if (!strcmp(cursor->identity, summary.identity) &&
	    cursor->number <= summary.last_number &&
	    !(page->count && page->events[0].number == cursor->number &&
	      strcmp(cursor->event_id, "-") &&
	      strcmp(cursor->event_id, page->events[0].event_id)))
		return result;

	if (!first)
		say("%s is another log than before; all of it is sent",
		    forwarder->log.path);
	log_page_free(page);
	result = log_read(&forwarder->log, &everything, 0, page);
	*cursor = (struct cursor){ .event_id = "-" };
	memcpy(cursor->identity, summary.identity, sizeof(cursor->identity));
	/* What was pruned before the first start is no loss. */
	if (first && page->count)
		cursor->number = page->events[0].number - 1;
	forwarder->unsaved = true;
	return result;
}

static void read_page(struct forwarder *forwarder, struct log_page *page)
{
	page->count = 0;
	if (read_from_cursor(forwarder, page)) {
		say_once(&forwarder->log_told, forwarder->log.path,
			 &forwarder->log.problem);
		log_close(&forwarder->log);
	} else {
		*forwarder->log_told.text = '\0';
	}
}

static int take_turn(struct forwarder *forwarder)
{
	struct log_page page;
	unsigned int done;
	int result;

	read_page(forwarder, &page);
	done = page.count && page.events[0].number == forwarder->cursor.number;
	if (page.count > done)
		result = send_events(forwarder, page.events + done,
				     forwarder->wary ? 1 : page.count - done);
	else
		result = broker_idle(&forwarder->broker);
	log_page_free(&page);
	return result;
}

static void use_connection(struct forwarder *forwarder, const char *name)
{
	if (broker_open(&forwarder->broker))
		return;
	if (!forwarder->wary)
		say("%s: connected", name);
	while (!stopping && !take_turn(forwarder)) {
		if (forwarder->wary)
			continue;
		forwarder->pause_ms = PAUSE_MIN_MS;
		*forwarder->broker_told.text = '\0';
	}
}

void forward(const struct settings *settings, const struct cursor *cursor)
{
	struct forwarder forwarder = {
		.settings = settings,
		.cursor = *cursor,
		.log.path = settings->text[SETTING_LOG],
		.broker.settings = settings,
		.broker.skipped = need(json_object()),
		.described = need(json_object()),
		.pause_ms = PAUSE_MIN_MS,
	};
	char *name = printed("%s port %d", settings->text[SETTING_HOST],
			     settings->port);
	struct log_page page;

	/* From now on a loss counts, however long the broker takes to come. */
	read_page(&forwarder, &page);
	log_page_free(&page);
	save_cursor(&forwarder);
	while (!stopping) {
		use_connection(&forwarder, name);
		broker_close(&forwarder.broker);
		/* A broker that was restarted may have forgotten what it retained. */
		json_object_clear(forwarder.described);
		if (stopping)
			break;
		say_once(&forwarder.broker_told, name,
			 &forwarder.broker.problem);
		poll(NULL, 0, forwarder.pause_ms);
		forwarder.pause_ms = MIN(2 * forwarder.pause_ms, PAUSE_MAX_MS);
	}
	save_cursor(&forwarder);
	log_close(&forwarder.log);
	json_decref(forwarder.described);
	json_decref(forwarder.broker.skipped);
	free(name);
}
