// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command tables against frames from outside the project, in RFID_VECTORS.
 * selftests/data/commands/vectors.txt says for each protocol what they mean:
 *
 *	request NAME FIELD=VALUE...	makes one of the host's frames
 *	reply NAME | FIELD=VALUE...	is what one of the reader's holds
 *	unlisted CODE			is in no table, as its layout is unknown
 *
 * A request without fields needs no line, nor does a reply without fields or
 * with tags, for which the vector has labels.
 */
#include <kselftest_harness.h>

#include "common/hex.h"
#include "support/transcript.h"

#define VECTOR_SIZE 4096
#define SDK_FRAMES 36

struct vector {
	unsigned int protocol;
	char json[VECTOR_SIZE];
	uint8_t wire[RFID_WIRE_MAX];
	ssize_t len;
	union {
		struct rfid_frame_record frame;
		uint8_t room[VECTOR_SIZE];
	};
};

static void keep_frame(const struct rfid_record *record, void *context)
{
	if (record->type == RFID_RECORD_FRAME ||
	    record->type == RFID_RECORD_SENT)
		memcpy(context, record, record->size);
}

/* Copies the next string with this key, and gives what follows it or NULL. */
static const char *next_string(const char *json, const char *key, char *value)
{
	char start[32];
	int len = snprintf(start, sizeof(start), "\"%s\": \"", key);

	json = strstr(json, start);
	return json && sscanf(json + len, "%4095[^\"]", value) == 1 ?
		       json + len :
		       NULL;
}

static bool is_from_host(const struct vector *vector)
{
	return strstr(vector->json, "\"from\": \"host\"");
}

static bool find_frame(struct vector *vector)
{
	struct rfid_decoder *decoder = rfid_decoder_new(
		vector->protocol,
		is_from_host(vector) ? RFID_DECODE_FROM_HOST : 0, keep_frame,
		vector->room);
	char hex[VECTOR_SIZE] = "";
	struct problem problem;

	next_string(vector->json, "wire", hex);
	vector->len =
		hex_parse(hex, vector->wire, sizeof(vector->wire), &problem);
	vector->frame.header.size = 0;
	if (vector->len > 0)
		rfid_decoder_feed(decoder, vector->wire, vector->len, 0);
	rfid_decoder_flush(decoder);
	rfid_decoder_free(decoder);
	return vector->frame.header.size;
}

/* Whether @fits takes any of the protocol's lines of this kind. */
static bool any_line(const struct vector *vector, const char *kind,
		     bool (*fits)(const struct vector *vector,
				  struct transcript *line))
{
	bool ours = false, found = false;
	struct transcript line;

	transcript_open(&line, "vectors");
	while (transcript_next(&line)) {
		char **words = line.words[0];

		if (!strcmp(words[0], "protocol"))
			ours = !strcmp(words[1],
				       rfid_protocol_name(vector->protocol));
		else if (ours && !found && !strcmp(words[0], kind))
			found = fits(vector, &line);
	}
	return found;
}

static bool has_code(const struct vector *vector, struct transcript *line)
{
	return strtoul(line->words[0][1], NULL, 0) == vector->frame.command;
}

/* Frees @request. */
static bool makes_frame(const struct vector *vector,
			struct rfid_values *request)
{
	const struct rfid_frame_record *frame = &vector->frame;
	int address = frame->flags & RFID_FRAME_HAS_ADDRESS ? frame->address :
							      RFID_ADDRESS_ANY;
	uint8_t wire[RFID_WIRE_MAX];
	bool same = request &&
		    rfid_values_encode_frame(request, address, wire,
					     sizeof(wire)) == vector->len &&
		    !memcmp(wire, vector->wire, vector->len);

	rfid_values_free(request);
	return same;
}

static bool request_fits(const struct vector *vector, struct transcript *line)
{
	return makes_frame(vector, transcript_request(vector->protocol,
						      line->words[0] + 1));
}

static bool is_made(const struct vector *vector)
{
	const struct rfid_cmd *cmd;

	for (size_t i = 0; (cmd = rfid_cmd_at(vector->protocol, i)); i++)
		if (makes_frame(vector,
				rfid_values_new(vector->protocol,
						rfid_cmd_get_name(cmd))))
			return true;
	return any_line(vector, "request", request_fits);
}

/* Gives the command's name, or NULL if the frame does not fit it exactly. */
static const char *decode(const struct vector *vector, char *text)
{
	struct rfid_values *reply = rfid_values_decode(&vector->frame, NULL);
	const char *name;

	strcpy(text, "\n");
	if (!reply)
		return NULL;
	name = rfid_cmd_get_name(rfid_values_get_cmd(reply));
	transcript_add_reply(reply, text);
	rfid_values_free(reply);
	return transcript_reply_has(text, "extra=*") ? NULL : name;
}

static bool reply_fits(const struct vector *vector, struct transcript *line)
{
	char text[TRANSCRIPT_REPLY_SIZE];

	if (strcmp(decode(vector, text), line->words[0][1]))
		return false;
	for (char **word = line->words[1]; *word; word++)
		if (!transcript_reply_has(text, *word))
			return false;
	return true;
}

/* Whether the field is absent, or has the number that is labelled with @key. */
static bool agrees(const char *text, const char *field, const char *tags,
		   const char *key)
{
	const char *got = strstr(text, field), *wanted = strstr(tags, key);

	return !got || !wanted ||
	       atof(got + strlen(field)) == atof(wanted + strlen(key));
}

static bool has_tags(const struct vector *vector, const char *text)
{
	const char *tags = strstr(vector->json, "\"tags\""), *next = tags;
	char ids[VECTOR_SIZE] = "", id[VECTOR_SIZE], word[VECTOR_SIZE + 8];

	while ((next = next_string(next, "id", id)))
		strcat(*ids ? strcat(ids, ",") : ids, id);
	snprintf(word, sizeof(word), "%s=%s",
		 strstr(text, "\nuid=") ? "uid" : "epc", ids);
	return transcript_reply_has(text, word) &&
	       agrees(text, "\nantenna=", tags, "\"antenna\":") &&
	       agrees(text, "\nrssi=", tags, "\"rssi_dbm\":");
}

static bool is_understood(const struct vector *vector, char *text)
{
	if (!decode(vector, text))
		return false;
	if (strstr(vector->json, "\"id\": "))
		return has_tags(vector, text);
	return !vector->frame.data_len || any_line(vector, "reply", reply_fits);
}

/* Gives the number of frames from the vendor's SDK that were made. */
static int check_file(struct __test_metadata *_metadata, FILE *file,
		      unsigned int protocol)
{
	struct vector vector = { .protocol = protocol };
	int made = 0, understood = 0, unlisted = 0, by_sdk = 0;

	while (fgets(vector.json, sizeof(vector.json), file)) {
		char text[TRANSCRIPT_REPLY_SIZE] = "";
		bool host = is_from_host(&vector);

		if (strstr(vector.json, "\"frame\": null"))
			continue;
		ASSERT_TRUE(find_frame(&vector))
		TH_LOG("%s", vector.json);
		if (any_line(&vector, "unlisted", has_code)) {
			EXPECT_EQ(NULL,
				  rfid_cmd_find_code(protocol,
						     vector.frame.command));
			unlisted++;
			continue;
		}
		EXPECT_TRUE(host ? is_made(&vector) :
				   is_understood(&vector, text))
		TH_LOG("%s%s", vector.json, text);
		made += host;
		understood += !host;
		by_sdk += !!strstr(vector.json, "sent by the vendor SDK");
	}
	EXPECT_LT(0, made);
	EXPECT_LT(0, understood);
	printf("# %s: %d requests, %d replies, %d frames of unlisted commands\n",
	       rfid_protocol_name(protocol), made, understood, unlisted);
	return by_sdk;
}

TEST(requests_are_made_and_replies_understood)
{
	const char *directory = getenv("RFID_VECTORS");
	const char *name;
	int by_sdk = 0;

	if (!directory || !*directory)
		SKIP(return, "RFID_VECTORS is not set");
	for (unsigned int protocol = 0; (name = rfid_protocol_name(protocol));
	     protocol++) {
		char path[4096];
		FILE *file;

		if (!rfid_cmd_at(protocol, 0) || strstr(name, "-alt"))
			continue;
		snprintf(path, sizeof(path), "%s/%s.jsonl", directory, name);
		file = fopen(path, "re");
		ASSERT_NE(NULL, file);
		by_sdk += check_file(_metadata, file, protocol);
		fclose(file);
	}
	EXPECT_LE(SDK_FRAMES, by_sdk);
}

TEST_HARNESS_MAIN
