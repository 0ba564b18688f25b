// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl decode: frames and tags from a file, without the module. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <sys/ioctl.h>

#include "common/capture.h"
#include "common/hex.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/subcommand.h"

#define DIRECTIONS 2

/* One direction of the line. */
struct stream {
	struct rfid_decoder *decoder;
	unsigned int protocol; /* as asked for */
};

struct decoding {
	struct printer printer;
	const char *path;
	unsigned int protocol;
	enum rfid_from from;
	bool from_given;
	bool hex;
	bool junk;
	bool binary; /* the raw input is no text */
	struct stream streams[DIRECTIONS];
	uint64_t counters[RFID_COUNTER_MAX + 1];
};

static void on_record(const struct rfid_record *record, void *context)
{
	struct decoding *decoding = context;

	if (record->type != RFID_RECORD_DEVICE &&
	    (record->type != RFID_RECORD_JUNK || decoding->junk))
		print_record(&decoding->printer, record, NULL);
}

static void end_stream(struct decoding *decoding, enum rfid_from from)
{
	struct stream *stream = &decoding->streams[from];
	unsigned int counter;

	if (!stream->decoder)
		return;
	rfid_decoder_flush(stream->decoder);
	for (counter = 0; counter <= RFID_COUNTER_MAX; counter++)
		decoding->counters[counter] +=
			rfid_decoder_get_counter(stream->decoder, counter);
	rfid_decoder_free(stream->decoder);
	stream->decoder = NULL;
}

static struct rfid_decoder *get_decoder(struct decoding *decoding,
					enum rfid_from from,
					unsigned int protocol)
{
	struct stream *stream = &decoding->streams[from];

	if (stream->decoder && stream->protocol == protocol)
		return stream->decoder;
	end_stream(decoding, from);
	stream->protocol = protocol;
	stream->decoder = rfid_decoder_new(
		protocol, from == RFID_FROM_HOST ? RFID_DECODE_FROM_HOST : 0,
		on_record, decoding);
	if (!stream->decoder)
		exit(fail_errno("cannot decode %s", protocol_name(protocol)));
	return stream->decoder;
}

static void feed(struct decoding *decoding, const void *bytes, size_t len)
{
	rfid_decoder_feed(get_decoder(decoding, decoding->from,
				      decoding->protocol),
			  bytes, len, 0);
}

static int decode_hex(struct decoding *decoding, FILE *in)
{
	struct text_reader reader = { .in = in };
	struct problem problem;
	const uint8_t *bytes;
	ssize_t len;

	while ((len = hex_read(&reader, &bytes, &problem)) > 0)
		feed(decoding, bytes, len);
	text_reader_free(&reader);
	end_stream(decoding, decoding->from);
	return len ? fail("%s: %s", decoding->path, problem.text) :
		     EXIT_SUCCESS;
}

/* fread() fills its buffer before it returns, which would hold a pipe back. */
static size_t read_some(FILE *in, uint8_t *bytes, size_t size)
{
	int waiting;

	if (!ioctl(fileno(in), FIONREAD, &waiting) && (size_t)waiting < size)
		size = waiting ? waiting : 1;
	return fread(bytes, 1, size, in);
}

static int decode_raw(struct decoding *decoding, FILE *in)
{
	uint8_t bytes[16 * 1024];
	size_t len, i;

	while ((len = read_some(in, bytes, sizeof(bytes)))) {
		for (i = 0; i < len && !decoding->binary; i++)
			decoding->binary = !isprint(bytes[i]) &&
					   !isspace(bytes[i]);
		feed(decoding, bytes, len);
	}
	return ferror(in) ? fail_errno("%s", decoding->path) : EXIT_SUCCESS;
}

static void print_loss(struct decoding *decoding,
		       const struct capture_packet *packet)
{
	struct rfid_lost_record lost = {
		.header.type = RFID_RECORD_LOST,
		.header.time_ns = packet->time_ns,
		.count = packet->lost,
	};

	on_record(&lost.header, decoding);
}

static void print_junk(struct decoding *decoding,
		       const struct capture_packet *packet)
{
	_Alignas(struct rfid_record) uint8_t room[RFID_RECORD_MAX];
	struct rfid_frame_record *junk = (void *)room;

	*junk = (struct rfid_frame_record){
		.header.type = RFID_RECORD_JUNK,
		.header.time_ns = packet->time_ns,
		.len = packet->len,
	};
	memcpy(junk->bytes, packet->bytes, packet->len);
	decoding->counters[RFID_COUNTER_BYTES] += packet->len;
	decoding->counters[RFID_COUNTER_SKIPPED_BYTES] += packet->len;
	on_record(&junk->header, decoding);
}

static int decode_packet(struct decoding *decoding,
			 const struct capture_packet *packet)
{
	/* With another protocol than the recorder's, its junk may be frames. */
	bool afresh = decoding->protocol != RFID_PROTOCOL_AUTO &&
		      decoding->protocol != packet->protocol;
	unsigned int protocol = afresh ? decoding->protocol : packet->protocol;
	struct rfid_decoder *decoder;

	if (packet->kind == CAPTURE_LOST) {
		print_loss(decoding, packet);
		return EXIT_SUCCESS;
	}
	if (decoding->from_given && packet->from != decoding->from)
		return EXIT_SUCCESS;
	if (packet->kind == CAPTURE_JUNK && !afresh) {
		print_junk(decoding, packet);
		return EXIT_SUCCESS;
	}
	if (protocol == RFID_PROTOCOL_AUTO || !rfid_protocol_name(protocol))
		return fail(
			"%s: a frame has protocol number %u, which this rfidctl does not know",
			decoding->path, protocol);

	decoder = get_decoder(decoding, packet->from, protocol);
	rfid_decoder_feed(decoder, packet->bytes, packet->len, packet->time_ns);
	if (!afresh)
		rfid_decoder_flush(decoder);
	return EXIT_SUCCESS;
}

/* Closes @in. */
static int decode_capture(struct decoding *decoding, FILE *in)
{
	struct capture_reader *reader;
	struct capture_packet packet;
	int status = EXIT_SUCCESS;
	struct problem problem;
	int result = 0;

	reader = capture_reader_open(in, &problem);
	if (!reader)
		return fail("%s: %s", decoding->path, problem.text);
	decoding->printer.dated = true;
	decoding->binary = true;
	while (!status &&
	       (result = capture_read(reader, &packet, &problem)) > 0)
		status = decode_packet(decoding, &packet);
	capture_reader_close(reader);
	return result < 0 ? fail("%s: %s", decoding->path, problem.text) :
			    status;
}

/* Closes @in. */
static int decode_file(struct decoding *decoding, FILE *in)
{
	int status;

	if (!decoding->hex && capture_detect(in))
		return decode_capture(decoding, in);
	if (decoding->from == RFID_FROM_HOST &&
	    decoding->protocol == RFID_PROTOCOL_AUTO)
		status = usage_error(
			"--from host needs --protocol, as auto decides from tag reports");
	else if (decoding->hex)
		status = decode_hex(decoding, in);
	else
		status = decode_raw(decoding, in);
	fclose(in);
	return status;
}

static void summarise(const struct decoding *decoding)
{
	const uint64_t *counters = decoding->counters;

	if (counters[RFID_COUNTER_SKIPPED_BYTES])
		note("%" PRIu64 " of %" PRIu64 " bytes made no frame (%" PRIu64
		     " bad checks, %" PRIu64 " bad lengths, %" PRIu64
		     " unfinished)",
		     counters[RFID_COUNTER_SKIPPED_BYTES],
		     counters[RFID_COUNTER_BYTES],
		     counters[RFID_COUNTER_BAD_CHECKS],
		     counters[RFID_COUNTER_BAD_LENGTHS],
		     counters[RFID_COUNTER_TIMEOUTS]);
	if (counters[RFID_COUNTER_UNDECODABLE])
		note("%" PRIu64 " frames held a report that made no sense",
		     counters[RFID_COUNTER_UNDECODABLE]);
	if (counters[RFID_COUNTER_FRAMES] || !counters[RFID_COUNTER_BYTES])
		return;

	if (!decoding->hex && !decoding->binary)
		note("the input is text; if it is hex, add --hex");
	else if (decoding->protocol == RFID_PROTOCOL_AUTO)
		note("no protocol was recognised, which takes tag reports; name one with --protocol");
	else
		note("found no %s frame; try --protocol auto, or the other --from",
		     protocol_name(decoding->protocol));
}

static void parse_options(struct decoding *decoding, int argc, char **argv)
{
	static const char *const origins[] = {
		[RFID_FROM_READER] = "reader",
		[RFID_FROM_HOST] = "host",
	};
	static const struct option known[] = {
		{ "protocol", required_argument, NULL, 'p' },
		{ "hex", no_argument, NULL, 'x' },
		{ "from", required_argument, NULL, 'f' },
		{ "junk", no_argument, NULL, 'j' },
		PRINTER_OPTIONS,
		{ 0 },
	};
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		switch (option) {
		case 'p':
			decoding->protocol = protocol_argument(optarg);
			break;
		case 'x':
			decoding->hex = true;
			break;
		case 'f':
			decoding->from = word_argument(
				"--from", optarg, origins, ARRAY_SIZE(origins));
			decoding->from_given = true;
			break;
		case 'j':
			decoding->junk = true;
			break;
		default:
			printer_option(&decoding->printer, option);
		}
	}
}

static int run_decode(int argc, char **argv)
{
	struct decoding decoding = { .path = "standard input" };
	FILE *in = stdin;
	int status;

	parse_options(&decoding, argc, argv);
	expect_arguments(argc, argv, 1, 1);
	if (strcmp(argv[optind], "-")) {
		decoding.path = argv[optind];
		in = fopen(decoding.path, "re");
		if (!in)
			return fail_errno("%s", decoding.path);
	}

	status = decode_file(&decoding, in);
	end_stream(&decoding, RFID_FROM_HOST);
	end_stream(&decoding, RFID_FROM_READER);
	if (!status)
		summarise(&decoding);
	return status;
}

SUBCOMMAND(
	"decode", "show the frames and tags in a file; needs no module",
	"rfidctl decode [--protocol P] [--hex] [--from host|reader] [OPTION...] FILE|-\n"
	"\n"
	"FILE holds the bytes of a line, hex text, or a capture from 'rfidctl record'.\n"
	"Each frame is followed by its tags.\n"
	"\n"
	"  --protocol P     default: auto, or the one that a capture names\n"
	"  --hex            FILE is hex; spaces, commas, colons and 0x are ignored\n"
	"  --from WHO       reader (the default) or host; a capture shows both\n"
	"  --junk           also show the bytes that made no frame\n" PRINTER_USAGE,
	run_decode);
