// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl record: both directions of a line, as a capture for Wireshark. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include <rfidtty/commands.h>

#include "common/capture.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"

#define BATCH 64
#define QUEUE_SIZE (4 * 1024 * 1024)
#define NS_PER_MS 1000000ULL

struct recording {
	struct rfid_reader *reader;
	struct capture_writer *writer;
	const char *path;
	uint64_t epoch_ns; /* fixed, so that setting the clock bends no gaps */
	uint64_t deadline_ns; /* 0 for none */
	uint64_t wanted; /* frames */
	uint32_t baud;

	uint64_t frames;
	uint64_t junk_bytes;
	uint64_t lost;
};

/* A capture can hold keys, so an older file's wider mode must not stay. */
static FILE *create_private(const char *path)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_NOCTTY | O_CLOEXEC, 0600);
	struct stat status;
	FILE *out = NULL;

	if (fd < 0)
		return NULL;
	if (!fstat(fd, &status) && (!S_ISREG(status.st_mode) ||
				    (!fchmod(fd, 0600) && !ftruncate(fd, 0))))
		out = fdopen(fd, "w");
	if (!out)
		close(fd);
	return out;
}

static FILE *open_output(const char *path)
{
	int fd;

	if (strcmp(path, "-"))
		return create_private(path);
	fd = dup(STDOUT_FILENO);
	return fd < 0 ? NULL : fdopen(fd, "w");
}

/* NULL where commands share the code, as an m200's "get" and "set" do. */
static const char *command_name(const struct rfid_frame_record *record)
{
	const struct rfid_cmd *cmd;
	const char *name = NULL;

	for (size_t i = 0; (cmd = rfid_cmd_at(record->protocol, i)); i++) {
		if (rfid_cmd_get_code(cmd) != record->command)
			continue;
		if (name)
			return NULL;
		name = rfid_cmd_get_name(cmd);
	}
	return name;
}

static int write_frame(struct recording *recording,
		       struct capture_packet *packet,
		       const struct rfid_frame_record *record)
{
	const struct rfid_frame frame = rfid_frame_of(record);
	struct capture_notes notes = {
		.proto = rfid_proto_by_id(record->protocol),
		.frame = &frame,
		.command_name = command_name(record),
	};
	uint8_t wire[RFID_FRAME_MAX];

	if (!notes.proto) {
		errno = EPROTONOSUPPORT;
		return -1;
	}
	packet->kind = CAPTURE_FRAME;
	packet->bytes = wire;
	packet->len =
		rfid_proto_to_wire(notes.proto, frame.bytes, frame.len, wire);
	recording->frames++;
	return capture_write(recording->writer, packet, &notes);
}

static int write_record(struct recording *recording,
			const struct rfid_record *record)
{
	const struct rfid_frame_record *frame = (const void *)record;
	struct capture_packet packet = {
		.time_ns = recording->epoch_ns + record->time_ns,
		.from = record->type == RFID_RECORD_SENT ? RFID_FROM_HOST :
							   RFID_FROM_READER,
		.baud = recording->baud,
	};

	if (record->type == RFID_RECORD_LOST) {
		packet.kind = CAPTURE_LOST;
		packet.lost = ((const struct rfid_lost_record *)record)->count;
		recording->lost += packet.lost;
		return capture_write(recording->writer, &packet, NULL);
	}
	packet.protocol = frame->protocol;
	if (record->type != RFID_RECORD_JUNK)
		return write_frame(recording, &packet, frame);
	packet.kind = CAPTURE_JUNK;
	packet.bytes = frame->bytes;
	packet.len = frame->len;
	recording->junk_bytes += frame->len;
	return capture_write(recording->writer, &packet, NULL);
}

/* Returns the number of records, or -1 after a message. */
static int copy_batch(struct recording *recording)
{
	const struct rfid_record *records[BATCH];
	int count = rfid_reader_read(recording->reader, records, BATCH, 0);
	struct rfid_info info;
	int error = 0;

	if (count < 0) {
		if (errno == ENODEV)
			fail("the reader was detached");
		else
			fail_errno("cannot read");
		return -1;
	}
	/* Whoever hunts a fault may try other speeds while this records. */
	if (count && !rfid_reader_get_info(recording->reader, &info))
		recording->baud = info.baud;
	for (int i = 0; i < count && !error; i++)
		if (recording->frames < recording->wanted)
			error = write_record(recording, records[i]);
	if (error || capture_flush(recording->writer)) {
		fail_errno("%s", recording->path);
		return -1;
	}
	return count;
}

/* Milliseconds to the deadline, for poll(). */
static int time_left(const struct recording *recording)
{
	uint64_t now = monotonic_ns();

	if (!recording->deadline_ns)
		return -1;
	if (now >= recording->deadline_ns)
		return 0;
	return (recording->deadline_ns - now + NS_PER_MS - 1) / NS_PER_MS;
}

/* Takes what was queued before the end, but does not chase a busy line. */
static int drain(struct recording *recording)
{
	int batches = QUEUE_SIZE / sizeof(struct rfid_frame_record) / BATCH;
	int count;

	do {
		count = copy_batch(recording);
	} while (count == BATCH && --batches);
	return count < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int record_until_done(struct recording *recording, int signals)
{
	struct pollfd fds[] = {
		{ .fd = rfid_reader_get_fd(recording->reader),
		  .events = POLLIN },
		{ .fd = signals, .events = POLLIN },
	};

	while (time_left(recording) && !next_signal(signals)) {
		int count = copy_batch(recording);

		if (count < 0)
			return EXIT_FAILURE;
		if (recording->frames == recording->wanted)
			return EXIT_SUCCESS;
		if (count < BATCH &&
		    poll(fds, ARRAY_SIZE(fds), time_left(recording)) < 0 &&
		    errno != EINTR)
			return fail_errno("poll");
	}
	return drain(recording);
}

static int record(struct recording *recording, const char *device,
		  uint32_t types)
{
	int signals = catch_signals();
	struct rfid_info info;
	struct timespec now;
	FILE *out;
	int status;

	if (signals < 0)
		return EXIT_FAILURE;
	if (rfid_reader_set_queue_size(recording->reader, QUEUE_SIZE) ||
	    rfid_reader_select(recording->reader, types) ||
	    rfid_reader_get_info(recording->reader, &info))
		return fail_errno("%s", device);
	out = open_output(recording->path);
	recording->writer = out ? capture_writer_open(out) : NULL;
	if (!recording->writer)
		return fail_errno("%s", recording->path);

	clock_gettime(CLOCK_REALTIME, &now);
	recording->epoch_ns =
		now.tv_sec * 1000 * NS_PER_MS + now.tv_nsec - monotonic_ns();
	recording->baud = info.baud;
	note("recording rfid%u", info.device);
	status = record_until_done(recording, signals);

	if (capture_writer_close(recording->writer) && !status)
		status = fail_errno("%s", recording->path);
	note("%" PRIu64 " frames, %" PRIu64 " bytes of junk, %" PRIu64
	     " records lost",
	     recording->frames, recording->junk_bytes, recording->lost);
	return status;
}

static int run_record(int argc, char **argv)
{
	static const struct option known[] = {
		{ "junk", no_argument, NULL, 'j' },
		{ "count", required_argument, NULL, 'c' },
		{ "timeout", required_argument, NULL, 't' },
		{ 0 },
	};
	uint32_t types = RFID_SELECT(RFID_RECORD_FRAME) |
			 RFID_SELECT(RFID_RECORD_SENT);
	struct recording recording = { .wanted = UINT64_MAX };
	unsigned int timeout_ms = 0;
	int option, status;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'j')
			types |= RFID_SELECT(RFID_RECORD_JUNK);
		else if (option == 'c')
			recording.wanted = number_argument("--count", optarg, 1,
							   UINT64_MAX);
		else
			timeout_ms = duration_argument_ms("--timeout", optarg,
							  1000, 1, INT_MAX);
	}
	expect_arguments(argc, argv, 2, 2);
	recording.path = argv[optind + 1];
	if (!strcmp(recording.path, "-") && isatty(STDOUT_FILENO))
		return usage_error(
			"a capture is binary; name a file or a pipe");

	/* Only a file that may send is shown what others send. */
	recording.reader = open_reader(argv[optind], RFID_OPEN_WRITE);
	if (!recording.reader)
		return EXIT_FAILURE;
	if (timeout_ms)
		recording.deadline_ns = monotonic_ns() + timeout_ms * NS_PER_MS;
	status = record(&recording, argv[optind], types);
	rfid_reader_close(recording.reader);
	return status;
}

SUBCOMMAND(
	"record", "write both directions of the line to a capture",
	"rfidctl record [--junk] [--count N] [--timeout S] DEV FILE|-\n"
	"\n"
	"Writes a pcap file for Wireshark, rfidctl decode and rfidsim --replay. It gets\n"
	"mode 0600, as it can hold keys. Recording sends nothing to the reader.\n"
	"\n"
	"  --junk         also keep received bytes that made no frame\n"
	"  --count N      end after N frames\n"
	"  --timeout S    end after S seconds\n",
	run_record);
