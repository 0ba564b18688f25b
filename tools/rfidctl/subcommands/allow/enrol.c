// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl allow enrol: add the card that is presented next. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "common/hex.h"
#include "common/list/rules/packed.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/holders.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"
#include "target.h"

/* Another new card within this time leaves in doubt which is meant. */
#define ALONE_MS 500

struct enrolment {
	const struct allow_request *request;
	const struct target_reader *reader;
	struct list list;
};

static bool is_new(const struct enrolment *enrolment,
		   const struct rfid_tag *tag)
{
	struct rfid_rules rules = packed_from_list(&enrolment->list);
	int address = enrolment->request->address;
	struct packed_entry entry;
	char id[ID_TEXT_SIZE];
	const char *holder;

	if (address >= 0 &&
	    (!(tag->fields & RFID_HAS_ADDRESS) || tag->address != address))
		return false;
	if (!packed_find(&rules, &tag->id, &entry) || entry.prefix_bits)
		return true;
	holder = holder_of(enrolment->reader->name, &tag->id);
	note("%s is listed already%s%s",
	     hex_format(id, tag->id.bytes, tag->id.len), holder ? ", for " : "",
	     holder ?: "");
	return false;
}

/* Returns 1 with a card that is not @known, 0 if none comes in time, or -1. */
static int await_card(const struct enrolment *enrolment,
		      unsigned int timeout_ms, const struct rfid_id *known,
		      struct rfid_id *card)
{
	uint64_t end_ns = monotonic_ns() + timeout_ms * 1000000ULL, now_ns;

	while ((now_ns = monotonic_ns()) < end_ns) {
		const struct rfid_record *record;
		const struct rfid_tag *tag;
		int got =
			rfid_reader_read(enrolment->reader->handle, &record, 1,
					 (end_ns - now_ns + 999999) / 1000000);

		if (got < 0 && errno != EINTR)
			return -1;
		if (got <= 0 || record->type != RFID_RECORD_ARRIVE)
			continue;
		tag = &((const struct rfid_tag_record *)record)->tag;
		if ((tag->id.len != known->len ||
		     memcmp(tag->id.bytes, known->bytes, known->len)) &&
		    is_new(enrolment, tag)) {
			*card = tag->id;
			return 1;
		}
	}
	return 0;
}

static int read_card(const struct enrolment *enrolment, struct rfid_id *card)
{
	struct rfid_reader *handle = enrolment->reader->handle;
	const char *name = enrolment->reader->name;
	char one[ID_TEXT_SIZE], other[ID_TEXT_SIZE];
	struct rfid_id second = { 0 };
	int got;

	if (rfid_reader_select(handle, RFID_SELECT(RFID_RECORD_ARRIVE)) ||
	    rfid_reader_set_scan(handle, true))
		return fail_errno("cannot listen to %s", name);
	note("present the card at %s", name);
	got = await_card(enrolment, enrolment->request->timeout_ms, &second,
			 card);
	if (!got)
		return fail(
			"no new card came; one that lay there already must be taken away first");
	if (got > 0)
		got = await_card(enrolment, ALONE_MS, card, &second);
	if (got < 0)
		return fail_errno("cannot listen to %s", name);
	rfid_reader_set_scan(handle, false);
	hex_format(one, card->bytes, card->len);
	if (got)
		return fail("%s and %s came together; present one card alone",
			    one, hex_format(other, second.bytes, second.len));
	puts(one);
	flush_output();
	return EXIT_SUCCESS;
}

/* NULL after a message. */
static const char *ask_name(char *line, int size)
{
	const char *name;

	if (isatty(STDIN_FILENO))
		fputs("Name: ", stderr);
	name = fgets(line, size, stdin) ?
		       cell_argument("the name", line, LIST_FIELD_NAME) :
		       "";
	if (*name)
		return name;
	fail("no name was given, so nothing was added");
	return NULL;
}

/* What would refuse the edit is said before anyone fetches a card. */
static int read_list(struct list *list, const struct target *target)
{
	struct list_options options = target->options;
	struct problem problem;

	options.allow_empty = true;
	if (access(target->path, F_OK) && errno == ENOENT)
		return EXIT_SUCCESS;
	if (!read_list_argument(list, target->path, &options))
		return EXIT_FAILURE;
	if (edit_check_format(&list->layout, &problem))
		return fail("%s: %s", target->path, problem.text);
	if (access(target->path, W_OK))
		return fail_errno("cannot change %s", target->path);
	return EXIT_SUCCESS;
}

static int enrol(struct enrolment *enrolment, struct target *target)
{
	const char **name, *word = enrolment->reader->name;
	struct edit edit = { .kind = EDIT_ADD_ID };
	char line[2 * LIST_HOLDER_SIZE];
	struct rfid_id card = { 0 };

	if (!target_open_readers(target))
		return EXIT_FAILURE;
	if (!enrolment->reader->handle)
		return fail("%s is not attached", word);
	if (read_list(&enrolment->list, target) || read_card(enrolment, &card))
		return EXIT_FAILURE;
	memcpy(edit.cells, enrolment->request->cells, sizeof(edit.cells));
	name = &edit.cells[LIST_FIELD_NAME];
	if (!*name && !(*name = ask_name(line, sizeof(line))))
		return EXIT_FAILURE;
	edit.entry.len = card.len;
	memcpy(edit.entry.bytes, card.bytes, card.len);
	return target_change(target, &edit);
}

int allow_enrol(const struct allow_request *request, const char *reader)
{
	struct enrolment enrolment = { .request = request };
	struct target target = { 0 };
	int status = find_device(reader) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;

	status = status					       ?:
			 target_find(&target, request, reader) ?:
			 target_check_rules(&target, request->cells);
	enrolment.reader = target.readers;
	status = status ?: enrol(&enrolment, &target);
	list_free(&enrolment.list);
	target_free(&target);
	return status;
}
