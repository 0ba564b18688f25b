// SPDX-License-Identifier: GPL-2.0-only
/* The CR802's commands for ISO 14443A cards. */
#include "cr802.h"

#define ACTIVATION_FAILED 0x15
#define AUTHENTICATION_FAILED 0x16

#define REQUEST_IDLE 0x26
#define REQUEST_ALL 0x52
#define CASCADE_TAG 0x88
#define INCREMENT 0x020d
#define RESTORE 0x020e
#define ACTIVATE_DESFIRE 0x0230

static struct session *session_of(const struct node *node)
{
	return &((struct state *)node->state)->session;
}

static struct tag *ultralight(const struct node *node)
{
	return card_selected(node, session_of(node), BIT(TAG_ULTRALIGHT));
}

int cr802_request(struct node *node, struct request *request)
{
	u8 kind = take8(&request->in);
	const struct tag *card;

	if (kind != REQUEST_IDLE && kind != REQUEST_ALL)
		return BAD_PARAMETER;
	card = card_request(node, session_of(node), kind == REQUEST_ALL);
	if (!card)
		return NO_CARD;
	card_put_atqa(&request->out, card);
	return OK;
}

int cr802_anticollision(struct node *node, struct request *request)
{
	struct tag *card = card_ready(node, session_of(node));

	if (!card)
		return FAILED;
	field_report(card);
	if (card->id_len > 4)
		put8(&request->out, CASCADE_TAG);
	put(&request->out, card->id, 4 - request->out.len);
	return OK;
}

int cr802_select(struct node *node, struct request *request)
{
	struct tag *card = card_ready(node, session_of(node));

	if (card)
		card = card_select(node, session_of(node), request->in.next, 4);
	if (!card)
		return FAILED;
	put8(&request->out, card_sak(card));
	return OK;
}

int cr802_halt(struct node *node, struct request *request)
{
	(void)request;
	return card_halt(node, session_of(node)) ? OK : FAILED;
}

static int select_and_name(const struct node *node, struct tag *card,
			   size_t uid_len, struct payload *out)
{
	if (!card || card->id_len != uid_len)
		return FAILED;
	field_report(card);
	card_take(session_of(node), card);
	put(out, card->id, uid_len);
	return OK;
}

int cr802_one_step(struct node *node, struct request *request)
{
	struct tag *card = card_request(node, session_of(node), true);

	return card ? select_and_name(node, card, 4, &request->out) : NO_CARD;
}

int cr802_select_double(struct node *node, struct request *request)
{
	return select_and_name(node, card_ready(node, session_of(node)), 7,
			       &request->out);
}

/* 0207 brings its key, and 0206 names a stored one. */
int cr802_authenticate(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;
	u8 type = take8(&request->in), block = take8(&request->in);
	const u8 *key = request->in.next;

	if (type != CLASSIC_KEY_A && type != CLASSIC_KEY_B)
		return BAD_PARAMETER;
	if (request->in.left == 1) {
		if (*key >= KEY_SLOTS)
			return BAD_PARAMETER;
		key = settings->keys[*key];
	}
	return classic_authenticate(node, session_of(node), type, block, key) ?
		       OK :
		       AUTHENTICATION_FAILED;
}

int cr802_read(struct node *node, struct request *request)
{
	return card_read(node, session_of(node), take8(&request->in),
			 &request->out) ?
		       OK :
		       READ_FAILED;
}

static int written(bool done)
{
	return done ? OK : WRITE_FAILED;
}

int cr802_write(struct node *node, struct request *request)
{
	const u8 *data = request->in.next;

	return written(
		ultralight_write(ultralight(node), data[0], data + 1) ||
		classic_write(node, session_of(node), data[0], data + 1));
}

int cr802_write_page(struct node *node, struct request *request)
{
	const u8 *data = request->in.next;

	return written(ultralight_write(ultralight(node), data[0], data + 1));
}

static u32 take_value(struct cursor *in)
{
	return __builtin_bswap32(take32(in));
}

int cr802_value_init(struct node *node, struct request *request)
{
	u8 block = take8(&request->in);

	return written(classic_value_write(node, session_of(node), block,
					   take_value(&request->in)));
}

int cr802_value_read(struct node *node, struct request *request)
{
	u32 value;

	if (!classic_value_read(node, session_of(node), take8(&request->in),
				&value))
		return READ_FAILED;
	put32(&request->out, __builtin_bswap32(value));
	return OK;
}

/* A restore has no value, which makes it a decrement by 0. */
int cr802_value_change(struct node *node, struct request *request)
{
	struct session *session = session_of(node);
	u8 block = take8(&request->in);

	if (!classic_value_load(node, session, block,
				request->code == INCREMENT,
				take_value(&request->in)))
		return WRITE_FAILED;
	if (quirk(AUTO_TRANSFER) && request->code != RESTORE)
		return written(classic_transfer(node, session, block));
	return OK;
}

int cr802_transfer(struct node *node, struct request *request)
{
	return written(
		classic_transfer(node, session_of(node), take8(&request->in)));
}

/* Without a request byte it is the SL060's form, which gives no UID. */
int cr802_activate(struct node *node, struct request *request)
{
	struct session *session = session_of(node);
	struct tag *card = card_ready(node, session);

	if (request->in.left) {
		card = card_request(node, session,
				    request->in.next[0] == REQUEST_ALL);
		if (!card)
			return NO_CARD;
	}
	if (!card || card->type != TAG_DESFIRE)
		return ACTIVATION_FAILED;
	card_take(session, card);
	if (request->in.left)
		put(&request->out, card->id,
		    request->code == ACTIVATE_DESFIRE ? 7 : 4);
	PUT(&request->out, 0x06, 0x75, 0x77, 0x81, 0x02, 0x80);
	return OK;
}

/* The card has no applications: it takes SELECT, and knows nothing else. */
int cr802_apdu(struct node *node, struct request *request)
{
	if (!card_selected(node, session_of(node), BIT(TAG_DESFIRE)))
		return FAILED;
	if (request->in.left >= 4 && request->in.next[1] == 0xa4)
		PUT(&request->out, 0x90, 0x00);
	else
		PUT(&request->out, 0x6d, 0x00);
	return OK;
}

/* The cipher of the Ultralight C is not modelled: any cryptogram passes. */
int cr802_ultralight_extra(struct node *node, struct request *request)
{
	const struct tag *card = ultralight(node);
	struct ultralight *memory;

	if (!card)
		return FAILED;
	memory = card->memory;
	if (request->code == 0x0240)
		for (int i = 0; i < 8; i++)
			put8(&request->out, noise_below(256));
	else if (request->code == 0x0242)
		memcpy(memory->key, request->in.next, sizeof(memory->key));
	else if (request->code == 0x0250)
		PUT(&request->out, 0, 4, 3, 1, 1, 0, 0x0b, 3);
	return OK;
}

/* Of a card's own commands, only READ is answered. */
int cr802_transceive(struct node *node, struct request *request)
{
	if (request->in.left != 2 || take8(&request->in) != 0x30)
		return FAILED;
	return cr802_read(node, request);
}
