// SPDX-License-Identifier: GPL-2.0-only
/* Finding and selecting ISO 14443A cards. */
#include "field.h"
#include "mifare.h"

static void deselect(struct session *session)
{
	if (session->card)
		session->card->selected = false;
	session->authenticated = false;
	session->has_value = false;
}

struct tag *card_request(const struct node *node, struct session *session,
			 bool all)
{
	struct tag *card;

	deselect(session);
	session->card = NULL;
	for (int pass = 0; pass < 2; pass++) {
		while ((card = field_next(node, VIEW_OF(TAGS_TYPE_A),
					  &session->next))) {
			if (all || !card->asleep) {
				session->card = card;
				return card;
			}
		}
		session->next = 0;
	}
	return NULL;
}

struct tag *card_ready(const struct node *node, const struct session *session)
{
	struct tag *card = session->card;

	return card && field_shows(node, VIEW_OF(TAGS_TYPE_A), card) ? card :
								       NULL;
}

struct tag *card_selected(const struct node *node,
			  const struct session *session, u32 types)
{
	struct tag *card = card_ready(node, session);

	return card && card->selected && types & BIT(card->type) ? card : NULL;
}

void card_take(struct session *session, struct tag *card)
{
	deselect(session);
	session->card = card;
	card->selected = true;
	card->asleep = false;
}

struct tag *card_select(const struct node *node, struct session *session,
			const u8 *uid, size_t len)
{
	struct tag *card;
	size_t index = 0;

	while ((card = field_next(node, VIEW_OF(TAGS_TYPE_A), &index))) {
		if (len <= card->id_len && !memcmp(card->id, uid, len)) {
			card_take(session, card);
			return card;
		}
	}
	return NULL;
}

bool card_halt(const struct node *node, struct session *session)
{
	struct tag *card = card_selected(node, session, TAGS_TYPE_A);

	if (!card)
		return false;
	card->asleep = true;
	deselect(session);
	session->card = NULL;
	return true;
}

void cards_power_off(const struct node *node, struct session *session)
{
	struct tag *tag;

	*session = (struct session){};
	for (size_t i = 0; (tag = field_tag(i)); i++) {
		if (tag->node == node) {
			tag->asleep = false;
			tag->selected = false;
		}
	}
}

void card_put_atqa(struct payload *out, const struct tag *card)
{
	u8 uid_size = (card->id_len - 4) / 3 << 6;

	put8(out, uid_size | (card->type == TAG_CLASSIC_4K ? 0x02 : 0x04));
	put8(out, card->type == TAG_DESFIRE ? 0x03 : 0x00);
}

u8 card_sak(const struct tag *card)
{
	switch (card->type) {
	case TAG_CLASSIC_1K:
		return 0x08;
	case TAG_CLASSIC_4K:
		return 0x18;
	case TAG_DESFIRE:
		return 0x20;
	default:
		return 0x00;
	}
}
