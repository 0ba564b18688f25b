// SPDX-License-Identifier: GPL-2.0-only
/* Mifare Ultralight: pages, one-time bits and lock bits. */
#include "mifare.h"

#define CASCADE_TAG 0x88
#define LOCK_PAGE 2
#define ONE_TIME_PAGE 3

void ultralight_format(struct tag *card)
{
	struct ultralight *memory = card->memory;
	const u8 *uid = card->id;

	memcpy(memory->pages[0], uid, 3);
	memory->pages[0][3] = CASCADE_TAG ^ uid[0] ^ uid[1] ^ uid[2];
	memcpy(memory->pages[1], uid + 3, 4);
	memory->pages[LOCK_PAGE][0] = uid[3] ^ uid[4] ^ uid[5] ^ uid[6];
}

bool ultralight_read(const struct tag *card, u8 page, struct payload *out)
{
	const struct ultralight *memory;

	if (!card || page >= ULTRALIGHT_PAGES)
		return false;
	memory = card->memory;
	for (int i = 0; i < 4; i++)
		put(out, memory->pages[(page + i) % ULTRALIGHT_PAGES],
		    ULTRALIGHT_PAGE_SIZE);
	return true;
}

bool ultralight_write(struct tag *card, u8 page, const u8 *data)
{
	struct ultralight *memory;
	const u8 *locks;

	if (!card || page < LOCK_PAGE || page >= ULTRALIGHT_PAGES)
		return false;
	memory = card->memory;
	locks = memory->pages[LOCK_PAGE] + 2;
	if (page > LOCK_PAGE && locks[page / 8] & BIT(page % 8))
		return false;

	/* In the first two of these pages, bits can only be set. */
	if (page > ONE_TIME_PAGE)
		memset(memory->pages[page], 0, ULTRALIGHT_PAGE_SIZE);
	for (int i = page == LOCK_PAGE ? 2 : 0; i < ULTRALIGHT_PAGE_SIZE; i++)
		memory->pages[page][i] |= data[i];
	return true;
}
