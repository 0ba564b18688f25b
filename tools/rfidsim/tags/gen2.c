// SPDX-License-Identifier: GPL-2.0-only
#include "gen2.h"

#include "proto/check.h"

#define BANK_MAX (4 + RFID_ID_MAX)
#define PC_LENGTH_SHIFT 11

void gen2_format(struct tag *tag)
{
	static const u8 chip[] = { 0xe2, 0x80, 0x11, 0x70 };
	struct gen2 *gen2 = tag->memory;
	size_t serial = MIN(tag->id_len, 8);

	store16(gen2->pc, tag->id_len / 2 << PC_LENGTH_SHIFT);
	gen2->tid_len = 12;
	memcpy(gen2->tid, chip, sizeof(chip));
	memcpy(gen2->tid + gen2->tid_len - serial,
	       tag->id + tag->id_len - serial, serial);
	gen2->locks[AREA_TID] = LOCK_CLOSED_FOR_GOOD;
}

void gen2_set_tid(struct tag *tag, const u8 *tid, size_t len)
{
	struct gen2 *gen2 = tag->memory;

	memset(gen2->tid, 0, sizeof(gen2->tid));
	memcpy(gen2->tid, tid, len);
	gen2->tid_len = len + len % 2;
}

void iso6b_format(struct tag *tag)
{
	struct iso6b *memory = tag->memory;

	memcpy(memory->bytes, tag->id, tag->id_len);
	memset(memory->locked, true, tag->id_len);
}

u16 gen2_pc(const struct tag *tag)
{
	const struct gen2 *gen2 = tag->memory;

	if (tag->type == TAG_6B)
		return tag->id_len / 2 << PC_LENGTH_SHIFT;
	return load16(gen2->pc);
}

void gen2_put_pc_epc(struct payload *out, const struct tag *tag)
{
	put16(out, gen2_pc(tag));
	put(out, tag->id, tag->id_len);
}

u16 gen2_crc(const struct tag *tag)
{
	struct payload covered = {};

	gen2_put_pc_epc(&covered, tag);
	return rfid_crc_gen2(covered.bytes, covered.len);
}

/* Returns the bank's size in bytes. */
static size_t load_bank(const struct tag *tag, u8 bank, u8 *bytes)
{
	const struct gen2 *gen2 = tag->memory;

	switch (bank) {
	case BANK_RESERVED:
		memcpy(bytes, gen2->passwords, sizeof(gen2->passwords));
		return sizeof(gen2->passwords);
	case BANK_EPC:
		store16(bytes, gen2_crc(tag));
		memcpy(bytes + 2, gen2->pc, 2);
		memcpy(bytes + 4, tag->id, RFID_ID_MAX);
		return BANK_MAX;
	case BANK_TID:
		memcpy(bytes, gen2->tid, gen2->tid_len);
		return gen2->tid_len;
	case BANK_USER:
		memcpy(bytes, gen2->user, sizeof(gen2->user));
		return sizeof(gen2->user);
	}
	return 0;
}

/* The TID is closed for good, so it is never stored. */
static void store_bank(struct tag *tag, u8 bank, const u8 *bytes)
{
	struct gen2 *gen2 = tag->memory;

	if (bank == BANK_RESERVED) {
		memcpy(gen2->passwords, bytes, sizeof(gen2->passwords));
	} else if (bank == BANK_USER) {
		memcpy(gen2->user, bytes, sizeof(gen2->user));
	} else {
		memcpy(gen2->pc, bytes + 2, 2);
		memcpy(tag->id, bytes + 4, RFID_ID_MAX);
		tag->id_len = 2 * (load16(gen2->pc) >> PC_LENGTH_SHIFT);
	}
}

static bool bit_at(const u8 *bytes, u32 bit)
{
	return bytes[bit / 8] & 0x80 >> bit % 8;
}

bool gen2_matches(const struct tag *tag, const struct mask *mask)
{
	u8 bytes[BANK_MAX];

	if (!mask->bits)
		return true;
	if ((u64)mask->first_bit + mask->bits >
	    8 * load_bank(tag, mask->bank, bytes))
		return false;
	for (u32 i = 0; i < mask->bits; i++)
		if (bit_at(bytes, mask->first_bit + i) !=
		    bit_at(mask->pattern, i))
			return false;
	return true;
}

void gen2_take_pattern(struct cursor *in, struct mask *mask)
{
	size_t len = (mask->bits + 7) / 8;

	memcpy(mask->pattern, take(in, len), len);
}

struct mask gen2_epc_mask(const u8 *bytes, size_t first, size_t len)
{
	struct mask mask = {
		.bank = BANK_EPC,
		.first_bit = GEN2_EPC_BIT + 8 * first,
		.bits = 8 * MIN(len, sizeof(mask.pattern) - 1),
	};

	memcpy(mask.pattern, bytes, mask.bits / 8);
	return mask;
}

/* A password of zero skips the Access step, and may leave the tag open. */
static enum gen2_result log_in(const struct tag *tag, u32 password,
			       bool *secured)
{
	const struct gen2 *gen2;

	if (!tag)
		return GEN2_NO_TAG;
	gen2 = tag->memory;
	*secured = password == load32(gen2->passwords + 4);
	return *secured || !password ? GEN2_OK : GEN2_PASSWORD;
}

static bool closed(const struct tag *tag, enum gen2_area area, bool secured)
{
	const struct gen2 *gen2 = tag->memory;

	return gen2->locks[area] == LOCK_CLOSED_FOR_GOOD ||
	       (gen2->locks[area] == LOCK_CLOSED && !secured);
}

/* Locks keep passwords from being read too; other banks only from writes. */
static enum gen2_result permit(const struct tag *tag,
			       const struct gen2_access *access, size_t words,
			       bool writing, bool secured)
{
	if (access->bank != BANK_RESERVED)
		return writing && closed(tag,
					 AREA_EPC + access->bank - BANK_EPC,
					 secured) ?
			       GEN2_LOCKED :
			       GEN2_OK;
	for (size_t word = access->word; word < access->word + words; word++)
		if (closed(tag, word / 2, secured))
			return GEN2_LOCKED;
	return GEN2_OK;
}

/* Loads the bank, and says how many words the access covers. */
static enum gen2_result open_bank(const struct tag *tag,
				  const struct gen2_access *access,
				  bool writing, u8 *bytes, size_t *words)
{
	bool secured;
	enum gen2_result result = log_in(tag, access->password, &secured);
	size_t size;

	if (result)
		return result;
	size = load_bank(tag, access->bank, bytes) / 2;
	if (access->word >= size || access->words > size - access->word)
		return GEN2_OVERRUN;
	*words = access->words || writing ? access->words : size - access->word;
	return permit(tag, access, *words, writing, secured);
}

enum gen2_result gen2_read(const struct tag *tag,
			   const struct gen2_access *access,
			   struct payload *out)
{
	u8 bytes[BANK_MAX];
	size_t words;
	enum gen2_result result = open_bank(tag, access, false, bytes, &words);

	if (!result)
		put(out, bytes + 2 * access->word, 2 * words);
	return result;
}

enum gen2_result gen2_write(struct tag *tag, const struct gen2_access *access,
			    const u8 *data)
{
	u8 bytes[BANK_MAX];
	size_t words;
	enum gen2_result result = open_bank(tag, access, true, bytes, &words);

	if (result)
		return result;
	memcpy(bytes + 2 * access->word, data, 2 * words);
	store_bank(tag, access->bank, bytes);
	return GEN2_OK;
}

enum gen2_result gen2_lock(struct tag *tag, u32 password, enum gen2_area area,
			   enum gen2_lock lock)
{
	bool secured;
	enum gen2_result result = log_in(tag, password, &secured);
	struct gen2 *gen2;

	if (result)
		return result;
	if (!secured)
		return GEN2_PASSWORD;
	gen2 = tag->memory;
	if (gen2->locks[area] & LOCK_OPEN_FOR_GOOD && gen2->locks[area] != lock)
		return GEN2_LOCKED;
	gen2->locks[area] = lock;
	return GEN2_OK;
}

enum gen2_result gen2_kill(struct tag *tag, u32 password)
{
	const struct gen2 *gen2;

	if (!tag)
		return GEN2_NO_TAG;
	gen2 = tag->memory;
	if (!load32(gen2->passwords))
		return GEN2_UNKILLABLE;
	if (password != load32(gen2->passwords))
		return GEN2_PASSWORD;
	tag->killed = true;
	return GEN2_OK;
}
