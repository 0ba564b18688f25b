// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl decode: frames and tags from a file, without the module. */
#include <inttypes.h>
#include <string.h>
#include <sys/ioctl.h>

#include "common/capture.h"
#include "common/paste/paste.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/diagnosis/diagnosis.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/subcommand.h"

#define DIRECTIONS 2

/* One direction of the line. */
struct stream {
	struct rfid_decoder *decoder;
	unsigned int protocol; /* as asked for */
	unsigned int chosen; /* as "auto" found it */
	struct stray stray;
};

struct decoding {
	struct printer printer;
	const char *path;
	unsigned int protocol;
	enum rfid_from from;
	bool from_given;
	bool hex;
	bool junk;
	struct paste_options paste;
	struct paste_report report;
	regex_t match;
	uint64_t unread; /* bytes from the host, before "auto" had decided */
	unsigned int baud; /* if a capture has it */
	unsigned int captured; /* likewise, the protocol */
	struct stream streams[DIRECTIONS];
	enum rfid_from speaking; /* the stream that gives records now */
	uint64_t counters[RFID_COUNTER_MAX + 1];
};

static void on_record(const struct rfid_record *record, void *context)
{
	const struct rfid_frame_record *frame = (const void *)record;
	struct decoding *decoding = context;
	struct stream *stream = &decoding->streams[decoding->speaking];

	if (record->type == RFID_RECORD_JUNK) {
		stray_add(&stream->stray, frame->bytes, frame->len);
	} else if (record->type == RFID_RECORD_FRAME ||
		   record->type == RFID_RECORD_SENT) {
		stray_end_run(&stream->stray);
		stream->chosen = frame->protocol;
	}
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
	decoding->speaking = from;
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

	decoding->speaking = from;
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

/* "auto" hears only the reader, whose protocol then serves the host's lines. */
static void feed(const uint8_t *bytes, size_t len, enum rfid_from from,
		 void *context)
{
	struct decoding *decoding = context;
	unsigned int protocol = decoding->protocol;

	if (decoding->from_given && from != decoding->from)
		return;
	if (from == RFID_FROM_HOST && protocol == RFID_PROTOCOL_AUTO) {
		protocol = decoding->streams[RFID_FROM_READER].chosen;
		if (protocol == RFID_PROTOCOL_AUTO) {
			decoding->unread += len;
			return;
		}
	}
	rfid_decoder_feed(get_decoder(decoding, from, protocol), bytes, len, 0);
}

static int decode_hex(struct decoding *decoding, FILE *in)
{
	struct problem problem;
	int result;

	decoding->paste.proto = rfid_proto_by_id(decoding->protocol);
	decoding->paste.from = decoding->from;
	decoding->paste.take = feed;
	decoding->paste.context = decoding;
	result = paste_read(in, &decoding->paste, &decoding->report, &problem);
	end_stream(decoding, RFID_FROM_HOST);
	end_stream(decoding, RFID_FROM_READER);
	return result ? fail("%s: %s", decoding->path, problem.text) :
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
	size_t len;

	while ((len = read_some(in, bytes, sizeof(bytes))))
		feed(bytes, len, decoding->from, decoding);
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
	decoding->baud = packet->baud;
	decoding->captured = protocol;
	if (packet->kind == CAPTURE_JUNK && !afresh) {
		decoding->speaking = packet->from;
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

static void explain_stray_bytes(const struct decoding *decoding)
{
	enum rfid_from from = decoding->streams[RFID_FROM_READER].stray.len ?
				      RFID_FROM_READER :
				      RFID_FROM_HOST;
	const struct stream *stream = &decoding->streams[from];
	struct evidence evidence = {
		.source = EVIDENCE_FILE,
		.info.protocol = decoding->protocol	?:
					 stream->chosen ?:
							  decoding->captured,
		.info.baud = decoding->baud,
		.from = from,
		.pasted = decoding->hex,
	};
	const struct rfid_proto *proto =
		rfid_proto_by_id(evidence.info.protocol);
	struct finding finding;

	memcpy(evidence.counters, decoding->counters,
	       sizeof(evidence.counters));
	evidence.stray =
		stream->chosen ?
			stray_find_damage(&stream->stray, proto, from) :
			stray_examine(&stream->stray, proto, from);
	finding = diagnose(&evidence);
	note("%s", finding.text);
	if (*finding.advice)
		note("%s", finding.advice);
}

static void summarise(const struct decoding *decoding)
{
	const struct paste_report *report = &decoding->report;
	const uint64_t *counters = decoding->counters;

	if (report->skipped)
		note("skipped %lu line%s without bytes, %sline %lu; --match can pick bytes from any line",
		     report->skipped, PLURAL(report->skipped),
		     report->skipped == 1 ? "" : "from ",
		     report->first_skipped);
	if (report->turned)
		note("the frames show that the log names its directions from the reader's side");
	if (decoding->unread)
		note("%" PRIu64
		     " bytes from the host came before auto knew the protocol; --protocol decodes them",
		     decoding->unread);
	if (counters[RFID_COUNTER_SKIPPED_BYTES] && report->prefix_taken)
		note("line %lu seems to start with a time or an offset, which was read as bytes, as all of it is hex; --prefixed leaves that out",
		     report->prefix_taken);
	if (counters[RFID_COUNTER_SKIPPED_BYTES])
		explain_stray_bytes(decoding);
	if (counters[RFID_COUNTER_UNDECODABLE])
		note("%" PRIu64 " frames held a report that made no sense",
		     counters[RFID_COUNTER_UNDECODABLE]);
}

/* Each of these implies --hex. */
static void paste_option(struct decoding *decoding, int option)
{
	static const char *const notations[] = {
		[PASTE_HEX] = "hex",
		[PASTE_DECIMAL] = "decimal",
		[PASTE_OCTAL] = "octal",
		[PASTE_CHARACTERS] = "characters",
	};
	char why[128];
	int error;

	decoding->hex = true;
	decoding->paste.prefixed |= option == 'P';
	if (option == 'n')
		decoding->paste.notation = word_argument(
			"--notation", optarg, notations, ARRAY_SIZE(notations));
	if (option != 'm')
		return;
	if (decoding->paste.match)
		exit(usage_error("give --match once"));
	error = regcomp(&decoding->match, optarg, REG_EXTENDED);
	if (error) {
		regerror(error, &decoding->match, why, sizeof(why));
		exit(usage_error("--match: %s", why));
	}
	decoding->paste.match = &decoding->match;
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
		{ "notation", required_argument, NULL, 'n' },
		{ "prefixed", no_argument, NULL, 'P' },
		{ "match", required_argument, NULL, 'm' },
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
		case 'n':
		case 'P':
		case 'm':
			paste_option(decoding, option);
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
	"FILE holds the bytes of a line, text that shows them, or a capture from\n"
	"'rfidctl record'. Each frame is followed by its tags. Where bytes make no\n"
	"frame, it says why.\n"
	"\n"
	"  --protocol P     default: auto, or the one that a capture names\n"
	"  --hex            FILE is text: hex or decimal bytes, a hex dump, a log, a C\n"
	"                   array, or what Python or Node print\n"
	"  --notation N     its numbers are hex, decimal or octal, or the characters of\n"
	"                   od -c; needed only where no frame shows which\n"
	"  --prefixed       its lines start with a time or an offset; needed only where\n"
	"                   those look like hex bytes\n"
	"  --match REGEX    read only the lines that match, and of them the first\n"
	"                   (group), or else what follows the match\n"
	"  --from WHO       reader (the default) or host; a capture, or a log with\n"
	"                   directions, shows both\n"
	"  --junk           also show the bytes that made no frame\n" PRINTER_USAGE,
	run_decode);
