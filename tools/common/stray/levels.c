// SPDX-License-Identifier: GPL-2.0-only
/*
 * An inverted line does not give inverted bytes: the UART takes a data bit for
 * the start, and misses what passes before the next. So this plays the heads of
 * tag reports to such a UART, and looks for what it receives.
 */
#include <ctype.h>

#include "common/hex.h"
#include "levels.h"

#define DATA_BITS 8
#define FEWEST_BYTES 6
/* The next report begins within so many bytes. */
#define STARTS 40

/*
 * In hex, where "." is any digit and "hh" a character that is one. Such a line
 * carries no command, so only what readers send unasked is here.
 */
static const struct {
	enum rfid_protocol protocol;
	const char *head;
} reports[] = {
	{ RFID_PROTOCOL_EM4100, "02hhhhhhhhhhhhhhhhhhhh" },
	{ RFID_PROTOCOL_M200, "CF0.0001..00F." },
	{ RFID_PROTOCOL_M100, "BB022200" },
	{ RFID_PROTOCOL_R200, "AA022200" },
	{ RFID_PROTOCOL_CL7206, "AA120000" },
	{ RFID_PROTOCOL_R2000, "A0130189" },
	{ RFID_PROTOCOL_R2000, "A013018A" },
	{ RFID_PROTOCOL_R2000, "A013018B" },
	{ RFID_PROTOCOL_UHFREADER18, "1100EE00" },
	{ RFID_PROTOCOL_UHFREADER288, "1.00EE000.0C" },
};

/* Receives the inverted line, and holds its bytes against those that came. */
struct uart {
	const u8 *next;
	const u8 *end;
	int bit; /* the next data bit, DATA_BITS for the stop bit, or HUNTING */
	bool high;
};

#define HUNTING (-1)

/* Returns false if the sender cannot have sent this bit. */
static bool receive(struct uart *uart, bool sent)
{
	bool high = !sent, fell = uart->high && !high;

	uart->high = high;
	if (uart->bit == DATA_BITS) {
		uart->bit = HUNTING;
		uart->next++;
	} else if (uart->bit != HUNTING) {
		return uart->next < uart->end &&
		       (*uart->next >> uart->bit++ & 1) == high;
	} else if (fell) {
		uart->bit = 0;
	}
	return true;
}

static bool fits(const char *pair, u8 byte)
{
	if (*pair == 'h')
		return isxdigit(byte) && !islower(byte);
	return (pair[0] == '.' || hex_digit(pair[0]) == byte >> 4) &&
	       (pair[1] == '.' || hex_digit(pair[1]) == (byte & 0xF));
}

static bool receive_byte(struct uart *uart, u8 byte, unsigned int stop_bits)
{
	unsigned int bits = ~0U << (DATA_BITS + 1) | byte << 1;

	for (unsigned int i = 0; i <= DATA_BITS + stop_bits; i++)
		if (!receive(uart, bits >> i & 1))
			return false;
	return true;
}

/* Bytes that leave the UART in the same state need to be followed only once. */
static bool could_send(const char *head, struct uart uart,
		       unsigned int stop_bits)
{
	bool tried[4][DATA_BITS + 2] = { { false } };
	unsigned int first = 0, last = 0xFF;

	if (!*head)
		return true;
	if (hex_digit(head[0]) >= 0) {
		first = hex_digit(head[0]) << 4;
		last = first | 0xF;
	}
	for (unsigned int byte = first; byte <= last; byte++) {
		struct uart after = uart;
		bool *seen;

		if (!fits(head, byte) || !receive_byte(&after, byte, stop_bits))
			continue;
		seen = &tried[after.next - uart.next][after.bit - HUNTING];
		if (!*seen && could_send(head + 2, after, stop_bits))
			return true;
		*seen = true;
	}
	return false;
}

static bool holds_inverted(const char *head, const u8 *bytes, size_t len)
{
	/* The last stands for a sender that pauses after each byte. */
	static const unsigned int stop_bits[] = { 1, 2, 10 };

	for (size_t at = 0; at < len && at < STARTS; at++) {
		struct uart uart = { bytes + at, bytes + len, HUNTING, false };

		for (size_t i = 0; i < 3; i++)
			if (could_send(head, uart, stop_bits[i]))
				return true;
	}
	return false;
}

const struct rfid_proto *levels_find_inverted(const u8 *bytes, size_t len)
{
	for (size_t i = 0; i < sizeof(reports) / sizeof(*reports); i++)
		if (holds_inverted(reports[i].head, bytes, len))
			return rfid_proto_by_id(reports[i].protocol);
	return NULL;
}

static bool nearly_all(size_t some, size_t len)
{
	return len >= FEWEST_BYTES && some >= len - len / 10;
}

bool levels_are_low(const u8 *bytes, size_t len)
{
	size_t zeros = 0;

	for (size_t i = 0; i < len; i++)
		zeros += !bytes[i];
	return nearly_all(zeros, len);
}

/* The fewest bits between two edges, from the start bit on; 0 without any. */
static unsigned int shortest_level(u8 byte)
{
	unsigned int levels = byte << 1, run = 1, shortest = 0;

	for (int bit = 1; bit <= DATA_BITS; bit++, run++) {
		if ((levels >> bit & 1) == (levels >> (bit - 1) & 1))
			continue;
		if (!shortest || run < shortest)
			shortest = run;
		run = 0;
	}
	return shortest;
}

/* Each bit of a slower sender fills several of the port's. */
unsigned int levels_find_slower(const u8 *bytes, size_t len)
{
	size_t count[DATA_BITS + 1] = { 0 };

	for (size_t i = 0; i < len; i++)
		count[shortest_level(bytes[i])]++;
	if (!nearly_all(len - count[1], len))
		return 0;
	for (unsigned int ratio = 2; ratio <= DATA_BITS; ratio++)
		if (count[ratio] > (len - count[0]) / 10)
			return ratio;
	return 0;
}
