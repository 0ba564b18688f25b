// SPDX-License-Identifier: LGPL-2.1-or-later
/* Mifare Classic and Ultralight, by command names that the tables share. */
#include <endian.h>
#include <rfidtty/cards.h>

#include "call.h"

/* A card that is still selected ignores the first attempt to wake it. */
#define SELECT_TRIES 3

#define FIRST_BIG_SECTOR_BLOCK 128
#define ACCESS_BITS 6 /* where they start in a trailer */
#define AUTHENTICATED_UID_SIZE 4
#define PAGES_A_READ 4
#define PAGES 256

/* A value block holds its value three times, and a byte four times. */
struct value_block {
	uint32_t value;
	uint32_t inverse;
	uint32_t again;
	uint8_t address[4];
};

static int begin(struct rfid_call *call, struct rfid_reader *reader)
{
	if (rfid_call_begin(call, reader))
		return -1;
	if (!call->ops->select_card)
		return rfid_call_unsupported(call, "access ISO 14443 cards");
	return 0;
}

static int select_card(struct rfid_call *call, struct rfid_id *uid)
{
	if (rfid_call_claim(call))
		return -1;
	for (int tries = 1;; tries++) {
		rfid_call_recover(call);
		if (!call->ops->select_card(call, uid))
			return 0;
		if (tries == SELECT_TRIES || (errno != ENODATA && errno != EIO))
			return -1;
	}
}

int rfid_card_select(struct rfid_reader *reader, struct rfid_id *uid)
{
	struct rfid_call call;

	return rfid_call_end(&call,
			     begin(&call, reader) ?: select_card(&call, uid));
}

int rfid_card_halt(struct rfid_reader *reader)
{
	struct rfid_call call;

	return rfid_call_end(&call, begin(&call, reader) ?: ASK(&call, "halt"));
}

bool rfid_mifare_is_trailer(unsigned int block)
{
	unsigned int blocks = block < FIRST_BIG_SECTOR_BLOCK ? 4 : 16;

	return block % blocks == blocks - 1;
}

static int authenticate(struct rfid_call *call, const struct rfid_id *uid,
			unsigned int block, enum rfid_mifare_key type,
			const void *key)
{
	if (uid->len < AUTHENTICATED_UID_SIZE || uid->len > RFID_ID_MAX ||
	    type > RFID_MIFARE_KEY_B)
		return rfid_call_fail(call, EINVAL, "no such UID or key type");

	/* A card with a longer UID goes by its last cascade level. */
	return RUN(call, "authenticate", ARG_NUMBER("block", block),
		   ARG_TEXT("key_type", type == RFID_MIFARE_KEY_A ? "a" : "b"),
		   ARG_BYTES("key", key, RFID_MIFARE_KEY_SIZE),
		   ARG_BYTES("uid",
			     uid->bytes + uid->len - AUTHENTICATED_UID_SIZE,
			     AUTHENTICATED_UID_SIZE, .if_known = true));
}

int rfid_mifare_authenticate(struct rfid_reader *reader,
			     const struct rfid_id *uid, unsigned int block,
			     enum rfid_mifare_key type, const void *key)
{
	struct rfid_call call;

	return rfid_call_end(&call, begin(&call, reader) ?:
					    authenticate(&call, uid, block,
							 type, key));
}

static int read_block(struct rfid_call *call, unsigned int block, void *data)
{
	if (RUN(call, "read-block", ARG_NUMBER("block", block)))
		return -1;
	return rfid_call_copy(call, "data", 0, data, RFID_MIFARE_BLOCK_SIZE);
}

int rfid_mifare_read(struct rfid_reader *reader, unsigned int block, void *data)
{
	struct rfid_call call;

	return rfid_call_end(&call, begin(&call, reader) ?:
					    read_block(&call, block, data));
}

/* Each of the three nibbles of access bits is stored inverted too. */
static bool access_bits_agree(const uint8_t *bits)
{
	unsigned int inverted = bits[0] | (bits[1] & 0x0F) << 8;
	unsigned int plain = bits[1] >> 4 | bits[2] << 4;

	return (inverted ^ plain) == 0xFFF;
}

static int refuse_trailer(struct rfid_call *call, unsigned int block)
{
	if (!rfid_mifare_is_trailer(block))
		return 0;
	return rfid_call_fail(call, EPERM, "block %u holds its sector's keys",
			      block);
}

static int write_block(struct rfid_call *call, unsigned int block,
		       const uint8_t *data, unsigned int flags)
{
	if (flags & ~RFID_CARD_FORCE)
		return rfid_fail(EINVAL);
	if (!(flags & RFID_CARD_FORCE) && refuse_trailer(call, block))
		return -1;
	if (rfid_mifare_is_trailer(block) &&
	    !access_bits_agree(data + ACCESS_BITS))
		return rfid_call_fail(
			call, EINVAL,
			"the access bits (bytes 6 to 8) contradict each other, which would ruin the sector");
	return RUN(call, "write-block", ARG_NUMBER("block", block),
		   ARG_BYTES("data", data, RFID_MIFARE_BLOCK_SIZE));
}

int rfid_mifare_write(struct rfid_reader *reader, unsigned int block,
		      const void *data, unsigned int flags)
{
	struct rfid_call call;

	return rfid_call_end(&call,
			     begin(&call, reader) ?:
				     write_block(&call, block, data, flags));
}

/* The format is the card's, so a plain write does it on every reader. */
int rfid_mifare_set_value(struct rfid_reader *reader, unsigned int block,
			  int32_t value)
{
	const struct value_block data = {
		.value = htole32(value),
		.inverse = ~htole32(value),
		.again = htole32(value),
		.address = { block, ~block, block, ~block },
	};

	return rfid_mifare_write(reader, block, &data, 0);
}

static int get_value(struct rfid_call *call, unsigned int block, int32_t *value)
{
	struct value_block data;

	if (read_block(call, block, &data))
		return -1;
	if (data.value != data.again || data.value != (uint32_t)~data.inverse)
		return rfid_call_fail(call, EILSEQ,
				      "block %u is no value block", block);
	*value = le32toh(data.value);
	return 0;
}

int rfid_mifare_get_value(struct rfid_reader *reader, unsigned int block,
			  int32_t *value)
{
	struct rfid_call call;

	return rfid_call_end(&call, begin(&call, reader) ?:
					    get_value(&call, block, value));
}

/*
 * Some readers transfer by themselves and then refuse to do it again, so the
 * block is looked at before a failure is believed: the caller might repeat.
 */
static int add_value(struct rfid_call *call, unsigned int block, int32_t amount)
{
	int32_t before, after;
	int error;

	if (refuse_trailer(call, block) || rfid_call_claim(call) ||
	    get_value(call, block, &before))
		return -1;
	if (__builtin_add_overflow(before, amount, &after))
		return rfid_call_fail(call, ERANGE, "the value would overflow");
	if (RUN(call, amount < 0 ? "decrement" : "increment",
		ARG_NUMBER("block", block),
		ARG_NUMBER("value", amount < 0 ? -(double)amount : amount)))
		return -1;
	if (!RUN(call, "transfer", ARG_NUMBER("block", block)))
		return 0;

	error = errno;
	if (get_value(call, block, &before) || before != after)
		return rfid_fail(error);
	rfid_call_recover(call);
	return 0;
}

int rfid_mifare_add_value(struct rfid_reader *reader, unsigned int block,
			  int32_t amount)
{
	struct rfid_call call;

	return rfid_call_end(&call, begin(&call, reader) ?:
					    add_value(&call, block, amount));
}

static int copy_value(struct rfid_call *call, unsigned int from,
		      unsigned int to)
{
	if (refuse_trailer(call, to) || rfid_call_claim(call) ||
	    RUN(call, "restore", ARG_NUMBER("block", from)))
		return -1;
	return RUN(call, "transfer", ARG_NUMBER("block", to));
}

int rfid_mifare_copy_value(struct rfid_reader *reader, unsigned int from,
			   unsigned int to)
{
	struct rfid_call call;

	return rfid_call_end(&call, begin(&call, reader) ?:
					    copy_value(&call, from, to));
}

static int read_pages(struct rfid_call *call, unsigned int page, uint8_t *data,
		      size_t pages)
{
	if (!pages || page >= PAGES || pages > PAGES - page)
		return rfid_call_fail(call, ERANGE, "pages are 0 to %d",
				      PAGES - 1);
	if (rfid_call_claim(call))
		return -1;
	for (size_t done = 0; done < pages; done += PAGES_A_READ) {
		size_t now = pages - done < PAGES_A_READ ? pages - done :
							   PAGES_A_READ;

		if (RUN(call, call->ops->read_pages,
			ARG_NUMBER("page", page + done, .if_known = true),
			ARG_NUMBER("block", page + done, .if_known = true)) ||
		    rfid_call_copy(call, "data", 0,
				   data + done * RFID_ULTRALIGHT_PAGE_SIZE,
				   now * RFID_ULTRALIGHT_PAGE_SIZE))
			return -1;
	}
	return 0;
}

int rfid_ultralight_read(struct rfid_reader *reader, unsigned int page,
			 void *data, size_t pages)
{
	struct rfid_call call;

	return rfid_call_end(&call,
			     begin(&call, reader) ?:
				     read_pages(&call, page, data, pages));
}

static int write_page(struct rfid_call *call, unsigned int page,
		      const void *data, unsigned int flags)
{
	if (flags & ~RFID_CARD_FORCE)
		return rfid_fail(EINVAL);
	if (page < RFID_ULTRALIGHT_FIRST_USER_PAGE &&
	    !(flags & RFID_CARD_FORCE))
		return rfid_call_fail(call, EPERM,
				      "a write to page %u cannot be undone",
				      page);
	return RUN(call, "write-page", ARG_NUMBER("page", page),
		   ARG_BYTES("data", data, RFID_ULTRALIGHT_PAGE_SIZE));
}

int rfid_ultralight_write(struct rfid_reader *reader, unsigned int page,
			  const void *data, unsigned int flags)
{
	struct rfid_call call;

	return rfid_call_end(&call,
			     begin(&call, reader) ?:
				     write_page(&call, page, data, flags));
}
