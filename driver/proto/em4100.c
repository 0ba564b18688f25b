// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * 125 kHz modules: 02, the id as ten hex digits, the XOR of its five bytes, 03.
 * The XOR is one raw byte or two digits, and CR LF may follow the digits. A
 * frame's data is the ten digits. Nothing goes to the module.
 *
 * em18 sends the twelve digits alone, and em4100-nocheck the ten between two
 * marks. Damaged em4100 frames look like these, so both have to be named.
 */
#include "family.h"

#define EM4100_START 0x02
#define EM4100_END 0x03
#define EM4100_ID 5
#define EM4100_DIGITS 10
#define EM4100_CHECK_AT 11
#define EM4100_RAW_LEN 13
#define EM4100_TEXT_LEN 14
#define EM4100_CRLF_LEN 16
#define EM18_LEN 12

/* A digit's value with this bit set; 0 for any other byte. */
#define DIGIT 0x10
static const u8 em4100_digit[256] = {
	['0'] = 0x10, ['1'] = 0x11, ['2'] = 0x12, ['3'] = 0x13, ['4'] = 0x14,
	['5'] = 0x15, ['6'] = 0x16, ['7'] = 0x17, ['8'] = 0x18, ['9'] = 0x19,
	['A'] = 0x1a, ['B'] = 0x1b, ['C'] = 0x1c, ['D'] = 0x1d, ['E'] = 0x1e,
	['F'] = 0x1f, ['a'] = 0x1a, ['b'] = 0x1b, ['c'] = 0x1c, ['d'] = 0x1d,
	['e'] = 0x1e, ['f'] = 0x1f,
};

static u8 em4100_byte(const u8 *digits)
{
	return em4100_digit[digits[0]] * 16 + em4100_digit[digits[1]] - DIGIT;
}

/* The XOR of every second digit; -1 if one of the five is no digit. */
static inline int em4100_column(const u8 *digits)
{
	u8 a = em4100_digit[digits[0]], b = em4100_digit[digits[2]];
	u8 c = em4100_digit[digits[4]], d = em4100_digit[digits[6]];
	u8 e = em4100_digit[digits[8]];

	return a & b & c & d & e & DIGIT ? a ^ b ^ c ^ d ^ e ^ DIGIT : -1;
}

/* The XOR of the bytes that ten digits spell; -1 if they are not all digits. */
static inline int em4100_check(const u8 *digits)
{
	int high = em4100_column(digits), low = em4100_column(digits + 1);

	return (high | low) < 0 ? -1 : high * 16 + low;
}

/* Gives a verdict on what follows the id, and the check that it holds. */
static int em4100_parse_tail(const u8 *bytes, size_t len, u8 *check)
{
	const u8 *tail = bytes + EM4100_CHECK_AT;

	*check = tail[0];
	if (tail[1] == EM4100_END)
		return EM4100_RAW_LEN;
	if (!em4100_digit[tail[0]] || !em4100_digit[tail[1]])
		return RFID_PARSE_BAD_LENGTH;

	*check = em4100_byte(tail);
	if (len < EM4100_TEXT_LEN || tail[2] == EM4100_END)
		return EM4100_TEXT_LEN;
	if (tail[2] != '\r')
		return RFID_PARSE_BAD_LENGTH;
	if (len < EM4100_CRLF_LEN || (tail[3] == '\n' && tail[4] == EM4100_END))
		return EM4100_CRLF_LEN;
	return RFID_PARSE_BAD_LENGTH;
}

static int em4100_parse(const u8 *bytes, size_t len, struct rfid_parser *parser)
{
	int expected, size;
	u8 check;

	if (parser->from != RFID_FROM_READER ||
	    (len > 1 && !em4100_digit[bytes[1]]))
		return RFID_PARSE_JUNK;
	if (len < EM4100_RAW_LEN)
		return len > 1 ? EM4100_RAW_LEN : 2;
	expected = em4100_check(bytes + 1);
	if (expected < 0)
		return RFID_PARSE_JUNK;
	size = em4100_parse_tail(bytes, len, &check);
	if (size < 0 || (size_t)size > len)
		return size;
	if (check != expected)
		return RFID_PARSE_BAD_CHECK;

	rfid_frame_span(&parser->frame, bytes, size, 1, size - EM4100_CHECK_AT);
	return size;
}

static void em4100_spell(u8 *out, u8 byte)
{
	static const char digits[] = "0123456789ABCDEF";

	out[0] = digits[byte >> 4];
	out[1] = digits[byte & 0xf];
}

/* Takes the ten digits or the five bytes. Gives their check, or an error. */
static int em4100_put_id(const struct rfid_message *message,
			 enum rfid_from from, u8 *digits)
{
	int check;
	size_t i;

	if (from != RFID_FROM_READER)
		return -EOPNOTSUPP;
	if (message->len > EM4100_DIGITS)
		return -EMSGSIZE;
	if (message->command || (message->addressed && message->address))
		return -EINVAL;

	if (message->len == EM4100_DIGITS)
		rfid_put_data(digits, 0, message);
	else if (message->len == EM4100_ID)
		for (i = 0; i < EM4100_ID; i++)
			em4100_spell(digits + 2 * i, message->data[i]);
	else
		return -EINVAL;
	check = em4100_check(digits);
	return check < 0 ? -EINVAL : check;
}

/* Writes the 14-byte form. */
static int em4100_encode(const struct rfid_message *message,
			 enum rfid_from from, u8 *out)
{
	int check = em4100_put_id(message, from, out + 1);

	if (check < 0)
		return check;
	out[0] = EM4100_START;
	em4100_spell(out + EM4100_CHECK_AT, check);
	out[EM4100_TEXT_LEN - 1] = EM4100_END;
	return EM4100_TEXT_LEN;
}

static bool em4100_decode(const struct rfid_frame *frame,
			  struct rfid_session *session, struct rfid_sink *sink)
{
	const u8 *digits = rfid_frame_payload(frame);
	struct rfid_tag tag;
	u8 *id = tag.id.bytes;

	rfid_tag_clear(&tag);
	tag.air = RFID_AIR_EM4100;
	tag.id.len = EM4100_ID;
	id[0] = em4100_byte(digits);
	id[1] = em4100_byte(digits + 2);
	id[2] = em4100_byte(digits + 4);
	id[3] = em4100_byte(digits + 6);
	id[4] = em4100_byte(digits + 8);
	/* Modules report the id of all zeros when no card is near. */
	if (id[0] || id[1] || id[2] || id[3] || id[4])
		sink->tag(sink, &tag);
	return true;
}

static enum rfid_evidence em4100_evidence(const struct rfid_frame *frame)
{
	return RFID_EVIDENCE_PROOF;
}

const struct rfid_proto rfid_proto_em4100 = {
	.name = "em4100",
	.id = RFID_PROTOCOL_EM4100,
	.baud = 9600,
	.timeout_ms = 1000,
	.frame_timeout_ms = 1000,
	.start = EM4100_START,
	.parse = em4100_parse,
	.evidence = em4100_evidence,
	.encode = em4100_encode,
	.decode = em4100_decode,
};

static int em18_parse(const u8 *bytes, size_t len, struct rfid_parser *parser)
{
	const u8 *check = bytes + EM4100_DIGITS;
	int expected;

	if (parser->from != RFID_FROM_READER)
		return RFID_PARSE_JUNK;
	if (len < EM18_LEN)
		return EM18_LEN;
	expected = em4100_check(bytes);
	if (expected < 0 || !em4100_digit[check[0]] || !em4100_digit[check[1]])
		return RFID_PARSE_JUNK;
	if (em4100_byte(check) != expected)
		return RFID_PARSE_BAD_CHECK;

	rfid_frame_span(&parser->frame, bytes, EM18_LEN, 0,
			EM18_LEN - EM4100_DIGITS);
	return EM18_LEN;
}

static bool em18_typical(const u8 *bytes, size_t len)
{
	size_t i;

	for (i = 0; i < len && i < EM4100_DIGITS; i++)
		if (!em4100_digit[bytes[i]])
			return false;
	return true;
}

static int em18_encode(const struct rfid_message *message, enum rfid_from from,
		       u8 *out)
{
	int check = em4100_put_id(message, from, out);

	if (check < 0)
		return check;
	em4100_spell(out + EM4100_DIGITS, check);
	return EM18_LEN;
}

const struct rfid_proto rfid_proto_em18 = {
	.name = "em18",
	.id = RFID_PROTOCOL_EM18,
	.opt_in = true,
	.baud = 9600,
	.timeout_ms = 1000,
	.frame_timeout_ms = 1000,
	.counted_len = EM18_LEN,
	.parse = em18_parse,
	.typical = em18_typical,
	.encode = em18_encode,
	.decode = em4100_decode,
};

static bool nocheck_typical(const u8 *bytes, size_t len)
{
	return (bytes[0] == '\n' || bytes[0] == EM4100_START) &&
	       em18_typical(bytes + 1, len - 1);
}

/* LF, the digits and CR; or 02, the digits, CR, LF and 03. */
static int nocheck_parse(const u8 *bytes, size_t len,
			 struct rfid_parser *parser)
{
	static const u8 tail[] = { '\r', '\n', EM4100_END };
	size_t tail_len = bytes[0] == EM4100_START ? sizeof(tail) : 1;
	size_t size = EM4100_CHECK_AT + tail_len;

	if (parser->from != RFID_FROM_READER || !nocheck_typical(bytes, 1))
		return RFID_PARSE_JUNK;
	if (len < size)
		return nocheck_typical(bytes, len) ? (int)len + 1 :
						     RFID_PARSE_JUNK;
	if (em4100_check(bytes + 1) < 0)
		return RFID_PARSE_JUNK;
	if (bytes[EM4100_CHECK_AT] != '\r' ||
	    (tail_len > 1 && memcmp(bytes + EM4100_CHECK_AT, tail, sizeof(tail))))
		return RFID_PARSE_BAD_LENGTH;

	rfid_frame_span(&parser->frame, bytes, size, 1, tail_len);
	return size;
}

/* Writes the first of the two forms. */
static int nocheck_encode(const struct rfid_message *message,
			  enum rfid_from from, u8 *out)
{
	int check = em4100_put_id(message, from, out + 1);

	if (check < 0)
		return check;
	out[0] = '\n';
	out[EM4100_CHECK_AT] = '\r';
	return EM4100_CHECK_AT + 1;
}

const struct rfid_proto rfid_proto_em4100_nocheck = {
	.name = "em4100-nocheck",
	.id = RFID_PROTOCOL_EM4100_NOCHECK,
	.opt_in = true,
	.baud = 2400,
	.timeout_ms = 1000,
	.frame_timeout_ms = 1000,
	.parse = nocheck_parse,
	.typical = nocheck_typical,
	.encode = nocheck_encode,
	.decode = em4100_decode,
};
