// SPDX-License-Identifier: GPL-2.0-only
/* Mifare Classic: keys, access conditions and value blocks. */
#include <endian.h>

#include "mifare.h"

#define FIRST_BIG_SECTOR_BLOCK 128
#define ACCESS_BITS \
	6 /* where in a trailer they are, four bytes with the spare */
#define KEY_B 10

enum {
	NEVER,
	A,
	B,
	AB
};

enum right {
	READ,
	WRITE,
	INCREMENT,
	DECREMENT
};

/* Both tables go by the bits C1 C2 C3. */
static const u8 data_rights[8][4] = {
	{ AB, AB, AB, AB },
	{ AB, NEVER, NEVER, AB },
	{ AB, NEVER, NEVER, NEVER },
	{ B, B, NEVER, NEVER },
	{ AB, B, NEVER, NEVER },
	{ B, NEVER, NEVER, NEVER },
	{ AB, B, B, AB },
	{ NEVER, NEVER, NEVER, NEVER },
};

static const struct trailer_rights {
	u8 write_keys;
	u8 write_bits;
	bool shows_key_b;
} trailer_rights[8] = {
	{ A, NEVER, true },	 { A, A, true },
	{ NEVER, NEVER, true },	 { B, B, false },
	{ B, NEVER, false },	 { NEVER, B, false },
	{ NEVER, NEVER, false }, { NEVER, NEVER, false },
};

static unsigned int block_count(const struct tag *card)
{
	return card->type == TAG_CLASSIC_4K ? 256 : 64;
}

static u8 *block_of(const struct tag *card, u8 block)
{
	return (u8 *)card->memory + CLASSIC_BLOCK_SIZE * block;
}

static u8 trailer_of(u8 block)
{
	return block | (block < FIRST_BIG_SECTOR_BLOCK ? 3 : 15);
}

void classic_format(struct tag *card)
{
	static const u8 transport[] = { 0xff, 0x07, 0x80, 0x69 };
	u8 *maker = block_of(card, 0);

	memcpy(maker, card->id, card->id_len);
	if (card->id_len == 4)
		maker[4] = maker[0] ^ maker[1] ^ maker[2] ^ maker[3];
	maker[card->id_len == 4 ? 5 : 7] = card_sak(card);
	for (unsigned int block = 0; block < block_count(card); block++) {
		if (block != trailer_of(block))
			continue;
		memset(block_of(card, block), 0xff, CLASSIC_BLOCK_SIZE);
		memcpy(block_of(card, block) + ACCESS_BITS, transport,
		       sizeof(transport));
	}
}

/* Each bit is stored twice; if the two disagree the sector is lost. */
static bool intact(const u8 *trailer)
{
	const u8 *bits = trailer + ACCESS_BITS;
	u16 plain = bits[2] << 4 | bits[1] >> 4;
	u16 inverted = (bits[1] & 0xf) << 8 | bits[0];

	return (plain ^ inverted) == 0xfff;
}

static u8 condition(const struct tag *card, u8 block)
{
	const u8 *bits = block_of(card, trailer_of(block)) + ACCESS_BITS;
	int group = block < FIRST_BIG_SECTOR_BLOCK ? block % 4 : block % 16 / 5;

	return (bits[1] >> (4 + group) & 1) << 2 | (bits[2] >> group & 1) << 1 |
	       (bits[2] >> (4 + group) & 1);
}

bool classic_authenticate(const struct node *node, struct session *session,
			  u8 key_type, u8 block, const u8 *key)
{
	struct tag *card = card_selected(node, session, TAGS_CLASSIC);
	bool key_b = key_type == CLASSIC_KEY_B;

	if (!card)
		return false;
	session->authenticated =
		block < block_count(card) &&
		!memcmp(block_of(card, trailer_of(block)) + (key_b ? KEY_B : 0),
			key, CLASSIC_KEY_SIZE);
	session->key_b = key_b;
	session->trailer = trailer_of(block);
	/* After a wrong key the card has to be selected again. */
	card->selected = session->authenticated;
	return session->authenticated;
}

static struct tag *open_sector(const struct node *node,
			       const struct session *session, u8 block)
{
	struct tag *card = card_selected(node, session, TAGS_CLASSIC);

	if (!card || !session->authenticated ||
	    session->trailer != trailer_of(block) ||
	    !intact(block_of(card, session->trailer)))
		return NULL;
	return card;
}

static const struct trailer_rights *sector_rights(const struct tag *card,
						  const struct session *session)
{
	return &trailer_rights[condition(card, session->trailer)];
}

/* As on the cards in captures, a key B that can be read counts as key A. */
static u8 key_used(const struct tag *card, const struct session *session)
{
	return session->key_b && !sector_rights(card, session)->shows_key_b ?
		       B :
		       A;
}

static u8 *data_block(const struct node *node, const struct session *session,
		      u8 block, enum right right)
{
	const struct tag *card = open_sector(node, session, block);

	if (!card || block == session->trailer || (!block && right != READ) ||
	    !(data_rights[condition(card, block)][right] &
	      key_used(card, session)))
		return NULL;
	return block_of(card, block);
}

bool classic_read(const struct node *node, const struct session *session,
		  u8 block, struct payload *out)
{
	const struct tag *card = open_sector(node, session, block);
	const u8 *data = data_block(node, session, block, READ);
	u8 shown[CLASSIC_BLOCK_SIZE] = {};

	if (card && block == session->trailer) {
		size_t end = sector_rights(card, session)->shows_key_b ?
				     CLASSIC_BLOCK_SIZE :
				     KEY_B;

		memcpy(shown + ACCESS_BITS, block_of(card, block) + ACCESS_BITS,
		       end - ACCESS_BITS);
		data = shown;
	}
	if (data)
		put(out, data, CLASSIC_BLOCK_SIZE);
	return data;
}

static bool write_trailer(const struct tag *card, const struct session *session,
			  const u8 *data)
{
	const struct trailer_rights *rights = sector_rights(card, session);
	bool keys = rights->write_keys & key_used(card, session);
	bool bits = rights->write_bits & key_used(card, session);
	u8 *trailer = block_of(card, session->trailer);

	if (keys) {
		memcpy(trailer, data, CLASSIC_KEY_SIZE);
		memcpy(trailer + KEY_B, data + KEY_B, CLASSIC_KEY_SIZE);
	}
	if (bits)
		memcpy(trailer + ACCESS_BITS, data + ACCESS_BITS,
		       KEY_B - ACCESS_BITS);
	return keys || bits;
}

bool classic_write(const struct node *node, const struct session *session,
		   u8 block, const u8 *data)
{
	const struct tag *card = open_sector(node, session, block);
	u8 *bytes = data_block(node, session, block, WRITE);

	if (card && block == session->trailer)
		return write_trailer(card, session, data);
	if (bytes)
		memcpy(bytes, data, CLASSIC_BLOCK_SIZE);
	return bytes;
}

static void encode_value(u8 *bytes, u32 value, u8 block)
{
	const u32 copies[] = { htole32(value), htole32(~value),
			       htole32(value) };
	const u8 address[] = { block, ~block, block, ~block };

	memcpy(bytes, copies, sizeof(copies));
	memcpy(bytes + sizeof(copies), address, sizeof(address));
}

static bool decode_value(const u8 *bytes, u32 *value)
{
	u8 expected[CLASSIC_BLOCK_SIZE];

	if (!bytes)
		return false;
	*value = __builtin_bswap32(load32(bytes));
	encode_value(expected, *value, bytes[12]);
	return !memcmp(bytes, expected, sizeof(expected));
}

bool classic_value_write(const struct node *node, const struct session *session,
			 u8 block, u32 value)
{
	u8 *bytes = data_block(node, session, block, WRITE);

	if (bytes)
		encode_value(bytes, value, block);
	return bytes;
}

bool classic_value_read(const struct node *node, const struct session *session,
			u8 block, u32 *value)
{
	return decode_value(data_block(node, session, block, READ), value);
}

bool classic_value_load(const struct node *node, struct session *session,
			u8 block, bool increment, u32 change)
{
	session->has_value =
		decode_value(data_block(node, session, block,
					increment ? INCREMENT : DECREMENT),
			     &session->value);
	session->value += increment ? change : -change;
	return session->has_value;
}

bool classic_transfer(const struct node *node, const struct session *session,
		      u8 block)
{
	u8 *bytes = data_block(node, session, block, DECREMENT);

	if (!bytes || !session->has_value)
		return false;
	encode_value(bytes, session->value, block);
	return true;
}

bool card_read(const struct node *node, struct session *session, u8 block,
	       struct payload *out)
{
	return ultralight_read(card_selected(node, session,
					     BIT(TAG_ULTRALIGHT)),
			       block, out) ||
	       classic_read(node, session, block, out);
}
