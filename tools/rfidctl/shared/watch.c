// SPDX-License-Identifier: GPL-2.0-only
#include <poll.h>
#include <pthread.h>
#include <rfidtty/commands.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "diagnosis/traffic.h"
#include "signals.h"
#include "subcommand.h"
#include "watch.h"

#define NS_PER_MS 1000000
/* Longer than the driver keeps an unfinished frame, which then shows as junk. */
#define LISTEN_MS 1500
#define BATCH 64

struct watch {
	struct rfid_reader *reader;
	struct traffic traffic;
	pthread_t thread;
	int stop; /* an eventfd while the thread runs, or -1 */
};

struct watch *watch_open(const char *name)
{
	struct watch *watch = calloc(1, sizeof(*watch));
	struct rfid_info info;

	if (!watch)
		return NULL;
	watch->stop = -1;
	watch->reader = rfid_reader_open(name, RFID_OPEN_WRITE);
	if (!watch->reader || rfid_reader_get_info(watch->reader, &info) ||
	    rfid_reader_select(watch->reader,
			       RFID_SELECT(RFID_RECORD_SENT) |
				       RFID_SELECT(RFID_RECORD_FRAME) |
				       RFID_SELECT(RFID_RECORD_JUNK))) {
		watch_close(watch);
		return NULL;
	}
	watch->traffic.proto = rfid_proto_by_id(info.protocol);
	return watch;
}

/* Returns the number of records, or -1. */
static int take_batch(struct watch *watch, int timeout_ms)
{
	const struct rfid_record *records[BATCH];
	int count = rfid_reader_read(watch->reader, records, BATCH, timeout_ms);

	for (int i = 0; i < count; i++)
		traffic_add(&watch->traffic, records[i]);
	return count;
}

/* A queue that was left to fill would count as a slow program's loss. */
static void *drain(void *context)
{
	struct watch *watch = context;
	struct pollfd fds[] = {
		{ .fd = watch->stop, .events = POLLIN },
		{ .fd = rfid_reader_get_fd(watch->reader), .events = POLLIN },
	};
	int count;

	do
		count = take_batch(watch, 0);
	while (count >= 0 &&
	       poll(fds, ARRAY_SIZE(fds), count == BATCH ? 0 : -1) >= 0 &&
	       !fds[0].revents);
	return NULL;
}

void watch_meanwhile(struct watch *watch)
{
	sigset_t all, before;

	if (!watch || (watch->stop = eventfd(0, EFD_CLOEXEC)) < 0)
		return;
	/* Signals are the main thread's business. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	if (pthread_create(&watch->thread, NULL, drain, watch)) {
		close(watch->stop);
		watch->stop = -1;
	}
	pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void take_over(struct watch *watch)
{
	if (watch->stop < 0)
		return;
	eventfd_write(watch->stop, 1);
	pthread_join(watch->thread, NULL);
	close(watch->stop);
	watch->stop = -1;
}

void watch_close(struct watch *watch)
{
	if (!watch)
		return;
	take_over(watch);
	rfid_reader_close(watch->reader);
	/* Commands can hold keys. */
	explicit_bzero(watch, sizeof(*watch));
	free(watch);
}

/* Takes what is queued, and what comes within @ms until there is a cause. */
static void gather(struct watch *watch, unsigned int ms,
		   struct evidence *evidence)
{
	uint64_t end_ns = monotonic_ns() + (uint64_t)ms * NS_PER_MS, now_ns;
	size_t most = RFID_QUEUE_DEFAULT / sizeof(struct rfid_frame_record);

	take_over(watch);
	while (most >= BATCH && take_batch(watch, 0) == BATCH)
		most -= BATCH;
	do {
		traffic_weigh_replies(&watch->traffic, evidence);
		now_ns = monotonic_ns();
	} while (evidence->echo != ECHO_CERTAIN && !evidence->late_ms &&
		 now_ns < end_ns &&
		 take_batch(watch, (end_ns - now_ns) / NS_PER_MS + 1) >= 0);
}

static void conclude(struct watch *watch, unsigned int ms,
		     struct evidence *evidence)
{
	gather(watch, ms, evidence);
	traffic_weigh(&watch->traffic, evidence);
}

void watch_await_reply(struct watch *watch, struct evidence *evidence)
{
	if (!watch)
		return;
	take_over(watch);
	watch->traffic.given_up_ns = monotonic_ns();
	conclude(watch, LISTEN_MS, evidence);
}

void watch_listen(struct watch *watch, struct evidence *evidence)
{
	if (watch)
		conclude(watch, LISTEN_MS, evidence);
}

int watch_ask(struct watch *watch, int address, struct evidence *evidence)
{
	const struct rfid_proto *proto = watch->traffic.proto;
	struct rfid_command command = { 0 };
	int result, error;

	if (!proto || !proto->probe) {
		errno = proto ? EOPNOTSUPP : ENOPROTOOPT;
		return -1;
	}
	command.protocol = proto->id;
	command.command = proto->probe->command;
	if (address != RFID_ADDRESS_ANY) {
		command.flags = RFID_COMMAND_HAS_ADDRESS;
		command.address = address;
	}

	take_over(watch);
	result = rfid_reader_request(watch->reader, &command,
				     proto->probe->data, proto->probe->len, 0,
				     NULL);
	error = errno;
	if (result)
		watch_await_reply(watch, evidence);
	else
		conclude(watch, 0, evidence);
	errno = error;
	return result;
}

void watch_look(struct watch *watch, int address, struct evidence *evidence)
{
	if (!watch)
		return;
	gather(watch, 0, evidence);
	if (evidence->echo == ECHO_POSSIBLE && !evidence->echo_dropped)
		watch_ask(watch, address, evidence);
}
