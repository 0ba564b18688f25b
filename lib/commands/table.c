// SPDX-License-Identifier: LGPL-2.1-or-later
/* Looking things up in the command tables. */
#include <errno.h>

#include "cmd.h"

/* No layout names more fields. */
#define NAMES_MAX 64

struct name_list {
	const struct rfid_field *fields[NAMES_MAX];
	size_t count;
};

/* Not tolower(), which depends on the caller's locale. */
static int fold(char character)
{
	if (character >= 'A' && character <= 'Z')
		return character - 'A' + 'a';
	return character == '_' ? '-' : character;
}

bool rfid_names_equal(const char *a, const char *b)
{
	while (*a && fold(*a) == fold(*b)) {
		a++;
		b++;
	}
	return !*a && !*b;
}

const struct rfid_cmd *rfid_cmd_at(unsigned int protocol, size_t index)
{
	const struct rfid_family *family = rfid_family_of(protocol);

	for (size_t i = 0; family && family->commands[i].name; i++)
		if (i == index)
			return &family->commands[i];
	return NULL;
}

const struct rfid_cmd *rfid_cmd_find(unsigned int protocol, const char *name)
{
	const struct rfid_cmd *cmd = rfid_cmd_at(protocol, 0);

	for (; cmd && cmd->name; cmd++)
		if (rfid_names_equal(cmd->name, name))
			return cmd;
	errno = ENOENT;
	return NULL;
}

static const struct rfid_cmd *find_code(const struct rfid_cmd *cmd,
					unsigned int code)
{
	for (; cmd && cmd->name; cmd++)
		if (cmd->code == code)
			return cmd;
	return NULL;
}

const struct rfid_cmd *rfid_cmd_find_code(unsigned int protocol,
					  unsigned int code)
{
	const struct rfid_family *family = rfid_family_of(protocol);
	const struct rfid_cmd *cmd = NULL;

	if (family)
		cmd = find_code(family->commands, code) ?:
			      find_code(family->notices, code);
	if (!cmd)
		errno = ENOENT;
	return cmd;
}

const char *rfid_cmd_get_name(const struct rfid_cmd *cmd)
{
	return cmd->name;
}

const char *rfid_cmd_get_summary(const struct rfid_cmd *cmd)
{
	return cmd->summary;
}

unsigned int rfid_cmd_get_code(const struct rfid_cmd *cmd)
{
	return cmd->code;
}

unsigned int rfid_cmd_get_traits(const struct rfid_cmd *cmd)
{
	return (cmd->destructive ? RFID_TRAIT_DESTRUCTIVE : 0) |
	       (cmd->no_reply ? RFID_TRAIT_NO_REPLY : 0) |
	       (cmd->getter ? RFID_TRAIT_UPDATES : 0) |
	       (cmd->forbidden ? RFID_TRAIT_FORBIDDEN : 0);
}

unsigned int rfid_cmd_get_timeout_ms(const struct rfid_cmd *cmd)
{
	return cmd->timeout_ms;
}

const struct rfid_field *rfid_layout_find(const struct rfid_field *layout,
					  const char *name)
{
	for (; layout && layout->kind != FIELD_END; layout++) {
		const struct rfid_field *inner;

		if (layout->name && rfid_names_equal(layout->name, name))
			return layout;
		inner = rfid_layout_find(layout->fields, name);
		if (inner)
			return inner;
	}
	return NULL;
}

/* A name can stand in several forms of one layout; the first speaks for all. */
static void list_names(const struct rfid_field *whole,
		       const struct rfid_field *field, struct name_list *list)
{
	for (; field && field->kind != FIELD_END; field++) {
		if (field->name && list->count < NAMES_MAX &&
		    rfid_layout_find(whole, field->name) == field)
			list->fields[list->count++] = field;
		list_names(whole, field->fields, list);
	}
}

const struct rfid_field *rfid_cmd_get_field(const struct rfid_cmd *cmd,
					    enum rfid_side side, size_t index)
{
	const struct rfid_field *layout =
		side == RFID_SIDE_REQUEST ? cmd->request : cmd->reply;
	struct name_list list = { .count = 0 };

	list_names(layout, layout, &list);
	return index < list.count ? list.fields[index] : NULL;
}

static bool field_needs(const struct rfid_field *field, const char *name)
{
	const struct rfid_field *inner = field->fields;

	if (field->name)
		return rfid_names_equal(field->name, name) && !field->piece &&
		       !field->has_default && !field->of;
	if (!inner || field->kind == FIELD_OPTIONAL ||
	    field->kind == FIELD_OPTION ||
	    (field->kind == FIELD_LIST && !field->min))
		return false;

	/* Every alternative must need it, or any other member. */
	for (; inner->kind != FIELD_END; inner++)
		if (field_needs(inner, name) != (field->kind == FIELD_EITHER))
			return field->kind != FIELD_EITHER;
	return field->kind == FIELD_EITHER;
}

bool rfid_cmd_needs_field(const struct rfid_cmd *cmd, const char *name)
{
	const struct rfid_field whole = { .kind = FIELD_GROUP,
					  .fields = cmd->request };

	return field_needs(&whole, name);
}

const struct rfid_status *rfid_status_find(const struct rfid_status *table,
					   unsigned int code)
{
	for (; table && table->text; table++)
		if (table->code == code || table->code == STATUS_OTHER)
			return table;
	return NULL;
}

const struct rfid_status *rfid_cmd_status(const struct rfid_family *family,
					  const struct rfid_cmd *cmd,
					  unsigned int code)
{
	return rfid_status_find(cmd ? cmd->statuses : NULL, code) ?:
		       rfid_status_find(family->statuses, code);
}

const char *rfid_status_text(unsigned int protocol, unsigned int code,
			     unsigned int status)
{
	const struct rfid_family *family = rfid_family_of(protocol);
	const struct rfid_status *found;

	if (!family)
		return NULL;
	found = rfid_cmd_status(family, rfid_cmd_find_code(protocol, code),
				status);
	return found ? found->text : NULL;
}
