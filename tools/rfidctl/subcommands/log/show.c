// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl log show: from stored JSON back to a row, and so to any style. */
#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <string.h>

#include "actions.h"
#include "common/hex.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/row.h"
#include "rfidctl/shared/subcommand.h"

struct showing {
	struct printer *printer;
	bool picky; /* a loss is not among what was asked for, or has no place */
	uint64_t losses;
	uint64_t unreadable;
};

static bool take_bytes(struct row *row, struct value *value, const json_t *json)
{
	uint8_t *bytes = (uint8_t *)row->strings + row->strings_len;
	struct problem problem;
	ssize_t len;

	if (!json_is_string(json))
		return false;
	len = hex_parse(json_string_value(json), bytes,
			sizeof(row->strings) - row->strings_len, &problem);
	if (len < 0)
		return false;
	value->bytes = bytes;
	value->len = len;
	row->strings_len += len;
	return true;
}

static bool take_value(struct row *row, enum key key, const json_t *json)
{
	struct value *value = &row->values[key];

	value->present = true;
	switch (keys[key].kind) {
	case VALUE_STRING:
		value->bytes = json_string_value(json);
		value->len = json_string_length(json);
		return json_is_string(json);
	case VALUE_BYTES:
		return take_bytes(row, value, json);
	case VALUE_HUNDREDTHS:
		value->number = llround(json_number_value(json) * 100);
		return json_is_number(json);
	case VALUE_BOOL:
		value->number = json_is_true(json);
		return json_is_boolean(json);
	default:
		value->number = json_integer_value(json);
		return json_is_integer(json);
	}
}

/* The row points into @object. */
static bool row_from_json(struct row *row, const json_t *object)
{
	for (enum key key = 0; key < KEY_END; key++) {
		const json_t *json = json_object_get(object, keys[key].name);

		if (json && !take_value(row, key, json))
			return false;
	}
	return row->values[KEY_TYPE].present &&
	       (row->values[KEY_ID].present || !row->values[KEY_URI].present);
}

static void put_text(struct row *row, enum key key, const char *text)
{
	row->values[key] = (struct value){ .present = true,
					   .bytes = text,
					   .len = strlen(text) };
}

/* As monitor does it: JSON keeps the hex, and gets the other form beside it. */
static void restyle_id(struct row *row, const struct printer *printer,
		       char text[ID_TEXT_SIZE])
{
	const struct value *id = &row->values[KEY_ID];
	uint8_t bytes[RFID_ID_MAX];
	struct problem problem;
	ssize_t len;

	if (!id->present || printer->id_format == ID_FORMAT_HEX)
		return;
	len = hex_parse(id->bytes, bytes, sizeof(bytes), &problem);
	if (len <= 0 || !id_to_text(text, printer->id_format, bytes, len))
		return;
	put_text(row, KEY_ID_TEXT, text);
	if (printer->style != PRINT_JSON)
		put_text(row, KEY_ID, text);
}

static void show_event(struct showing *showing, const struct log_event *event)
{
	struct row row = { .time_ns = (uint64_t)event->time_us * 1000 };
	char id_text[ID_TEXT_SIZE];
	json_t *object;

	if (showing->picky && !strcmp(event->type, "lost")) {
		showing->losses++;
		return;
	}
	object = json_loads(event->json, 0, NULL);
	if (row_from_json(&row, object)) {
		restyle_id(&row, showing->printer, id_text);
		print_row(showing->printer, &row);
	} else {
		showing->unreadable++;
	}
	json_decref(object);
}

static int show_events(struct showing *showing, struct log *log,
		       const struct log_filter *filter)
{
	struct log_page page;
	int64_t after = 0;
	bool more;
	int result;

	if (log_open_to_read(log) ||
	    (filter->since_us && log_seek(log, filter->since_us, &after)))
		return -1;
	print_header(showing->printer);
	do {
		result = log_read(log, filter, after, &page);
		for (unsigned int i = 0; i < page.count; i++) {
			show_event(showing, &page.events[i]);
			after = page.events[i].number;
		}
		more = page.count == LOG_PAGE_EVENTS;
		log_page_free(&page);
	} while (!result && more);
	return result;
}

int show_log(const char *path, const struct log_filter *filter,
	     struct printer *printer)
{
	struct showing showing = {
		.printer = printer,
		.picky = filter->id || filter->decision || printer->format,
	};
	struct log log = { .path = path };
	int status = EXIT_SUCCESS;

	if (show_events(&showing, &log, filter))
		status = fail("%s: %s", path, log.problem.text);
	log_close(&log);
	if (showing.losses)
		note("events were lost in this time, at %" PRIu64
		     " place%s; a plain 'rfidctl log show' has them",
		     showing.losses, showing.losses > 1 ? "s" : "");
	if (showing.unreadable)
		status = fail("%s: the log is damaged: %" PRIu64
			      " of these events cannot be read",
			      path, showing.unreadable);
	return status;
}
