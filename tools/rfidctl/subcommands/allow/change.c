// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl allow add and remove: the file first, then each reader that goes by it. */
#include <string.h>
#include <time.h>

#include "common/list/edit/file.h"
#include "describe.h"
#include "rfidctl/shared/kept_list.h"
#include "rfidctl/shared/load_list.h"
#include "rfidctl/shared/plan.h"
#include "rfidctl/shared/subcommand.h"
#include "target.h"

int target_check_rules(const struct target *target, const char *const *cells)
{
	bool has_rule = false;

	for (enum list_field i = 0; i < LIST_FIELDS; i++)
		has_rule |= list_field_is_rule(i) && cells[i];
	for (const struct target_reader *reader = target->readers;
	     reader && has_rule; reader = reader->next)
		if (reader->configured && !reader->options.rules)
			return fail(
				"%s would ignore that rule; set list_rules = on in %s/%s" CONFIG_SUFFIX,
				reader->name, config_directory(), reader->name);
	if (has_rule && !target->options.rules)
		return fail(
			"a rule counts only where the list is read with --rules; give that here too");
	return EXIT_SUCCESS;
}

/* Each may read the file in a way of its own. */
static int read_for_readers(struct target *target, const struct buffer *new,
			    struct problem *problem)
{
	struct problem cause;

	for (struct target_reader *reader = target->readers; reader;
	     reader = reader->next)
		if (list_read_bytes(&reader->list, new, &reader->options,
				    &cause))
			return problem_set(
				problem, 0,
				"%.64s would refuse the changed list: %s",
				reader->name, cause.text);
	return 0;
}

static int load_readers(struct target *target)
{
	int status = EXIT_SUCCESS;

	for (struct target_reader *reader = target->readers; reader;
	     reader = reader->next) {
		/* One that was attached since the first try has read the old file. */
		bool opened = target_open_reader(reader);

		if (opened && !reader->handle)
			note("%s is not attached, and gets the list when it is",
			     reader->name);
		else if (!opened || load_list(reader->handle, &reader->list))
			status = fail(
				"the file is changed, but %s still has the old list",
				reader->name);
		else
			note("in force at %s", reader->name);
	}
	if (!target->readers)
		note("no reader's file names this list, so it was not loaded");
	return status;
}

/* A revoked badge must not come back when a reader falls back on its copy. */
static void update_kept_lists(const struct target *target)
{
	for (const struct target_reader *reader = target->readers; reader;
	     reader = reader->next)
		if (reader->configured &&
		    !update_kept_list(reader->name, &reader->config) &&
		    !reader->handle)
			note("warning: the last good list of %s lacks this change until it is attached, as only root can write it",
			     reader->name);
}

/* What the list now says of the id, where that is not what one would think. */
static void tell_outcome(const struct edit *edit, const struct list *list,
			 const char *id)
{
	struct rfid_rules rules = packed_from_list(list);
	struct rfid_id tag = { .len = edit->entry.len };
	char text[LIST_PREFIX_TEXT_SIZE];
	struct packed_entry entry;
	unsigned int ended = 0;

	memcpy(tag.bytes, edit->entry.bytes, tag.len);
	if (edit->entry.prefix_bits || !packed_find(&rules, &tag, &entry))
		return;
	for (unsigned int i = 0; i < *entry.grants; i++) {
		uint32_t until = packed_grant(&entry, i).until;

		ended += until && until <= (int64_t)time(NULL);
	}
	if (entry.prefix_bits && *entry.grants > ended) {
		note("warning: the prefix rule %s still admits %s; to keep it out, add it with --active no",
		     prefix_text(text, &entry), id);
	} else if (!entry.prefix_bits && *entry.grants == ended) {
		note("%s does not get in: it %s", id,
		     ended ? "has expired" : "is inactive");
	}
}

static void tell(const struct target *target, const struct edit *edit,
		 const struct list *list, bool changed)
{
	const char *done = changed ? "changed" : "already has";
	char id[LIST_PREFIX_TEXT_SIZE], rows[32] = "";
	struct list_options shown = target->options;

	shown.reversed &= shown.format != ID_FORMAT_HEX;
	edit_spell(id, &edit->entry, &shown);
	if (edit->kind == EDIT_REMOVE)
		done = changed ? "removed" : "has no row for";
	else if (!edit->old_rows)
		done = "added";
	else if (edit->kind == EDIT_ADD_ROW)
		done = "added one more row for";
	if (edit->kind == EDIT_REMOVE && edit->old_rows > 1)
		snprintf(rows, sizeof(rows), " from %u rows", edit->old_rows);
	tell_warnings(target->path,
		      target->readers ? &target->readers->list : list);
	note("%s: %s %s%s%s%s%s", target->path, done, id,
	     *edit->holder ? " (" : "", edit->holder, *edit->holder ? ")" : "",
	     rows);
	if (edit->dates_rewritten)
		note("%s: rewrote %u date%s as year-month-day, as no row is left to show whether the day or the month comes first",
		     target->path, edit->dates_rewritten,
		     edit->dates_rewritten > 1 ? "s" : "");
	tell_outcome(edit, list, id);
}

static int change_file(struct target *target, struct edit *edit,
		       struct edit_file *file, struct buffer *new,
		       struct problem *problem)
{
	const struct buffer *old = &file->content;
	struct list list;
	bool changed;
	int result;

	/* A clock that is behind the file's time stays in doubt. */
	target->options.written = file->status.st_mtime;
	for (struct target_reader *reader = target->readers; reader;
	     reader = reader->next) {
		reader->options.written = file->status.st_mtime;
		edit->infers_order |= list_infers_order(&reader->options);
	}
	if (edit_list(edit, old, &target->options, new, &list, problem))
		return -1;
	changed = new->len != old->len ||
		  memcmp(new->bytes, old->bytes, new->len);
	result = read_for_readers(target, new, problem);
	if (!result && changed)
		result = edit_file_replace(file, new, problem);
	if (!result && target->readers && target->readers->configured &&
	    !target->readers->config.address_count)
		list_warn_of_doors(&target->readers->list);
	if (!result)
		tell(target, edit, &list, changed);
	list_free(&list);
	return result;
}

/* The lock is held until the readers have the list, so the last edit loads last. */
int target_change(struct target *target, struct edit *edit)
{
	struct buffer new = { 0 };
	struct problem problem;
	struct edit_file file;
	int status;

	if (!cut_to_list(&edit->entry, &target->options))
		return fail(
			"%s holds numbers printed on cards, and this has none",
			target->path);
	if (edit_file_open(&file, target->path, &problem) ||
	    change_file(target, edit, &file, &new, &problem)) {
		status = fail("%s: %s", target->path, problem.text);
		note("nothing was changed");
	} else {
		/* Even with no row to remove: it may have been taken out by hand. */
		status = load_readers(target);
		update_kept_lists(target);
		if (edit->kind == EDIT_REMOVE && !edit->old_rows)
			status = EXIT_FAILURE;
	}
	edit_file_close(&file);
	free(new.bytes);
	return status;
}

int allow_change(const struct allow_request *request, const char *reader,
		 const char *id, enum edit_kind kind)
{
	struct edit edit = { .kind = kind };
	struct target target;
	int status = target_find(&target, request, reader) ?:
			     target_check_rules(&target, request->cells);

	if (!status) {
		edit.entry = entry_argument(id, &target.options);
		memcpy(edit.cells, request->cells, sizeof(edit.cells));
		status = target_open_readers(&target) ?
				 target_change(&target, &edit) :
				 EXIT_FAILURE;
	}
	target_free(&target);
	return status;
}
