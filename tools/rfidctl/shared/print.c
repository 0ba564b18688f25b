// SPDX-License-Identifier: GPL-2.0-only
/* Shows a record as text, JSON, CSV or the user's own line. */
#include <inttypes.h>
#include <string.h>
#include <time.h>

#include "common/text.h"
#include "holders.h"
#include "out.h"
#include "print.h"
#include "row.h"
#include "subcommand.h"

#define DEFAULT_COLUMNS                                                        \
	"time,host,device,name,type,type_seq,id,uri,address,antenna,rssi_dbm," \
	"direction,reads,decision,state,port,level,command,status,data,count," \
	"fired,reason,error,peak_time,source,action,uid,holder"

static void out_value(struct out *out, const char *name, enum value_kind kind,
		      const struct value *value)
{
	switch (kind) {
	case VALUE_STRING:
		out_text(out, name, value->bytes, value->len);
		break;
	case VALUE_BYTES:
		out_hex(out, name, value->bytes, value->len);
		break;
	case VALUE_NUMBER:
		out_uint(out, name, value->number);
		break;
	case VALUE_CODE:
		out_code(out, name, value->number,
			 value->number > 0xff ? 4 : 2);
		break;
	case VALUE_HUNDREDTHS:
		out_hundredths(out, name, value->number);
		break;
	case VALUE_BOOL:
		out_bool(out, name, value->number);
		break;
	}
}

/* People can do without what a better value on the line already says. */
static bool is_redundant(const struct row *row, enum key key)
{
	const struct value *values = row->values;

	switch (key) {
	case KEY_RSSI_RAW:
		return values[KEY_RSSI_DBM].present;
	case KEY_PEAK_RSSI_RAW:
		return values[KEY_PEAK_RSSI_DBM].present;
	case KEY_URI:
		return !strcmp(values[KEY_URI].bytes, values[KEY_ID].bytes);
	default:
		return false;
	}
}

static void out_row(struct out *out, const struct row *row)
{
	enum key key;

	for (key = 0; key < KEY_END; key++) {
		if (!row->values[key].present)
			continue;
		if (out->style == OUT_JSON ||
		    !(keys[key].unlisted || is_redundant(row, key)))
			out_value(out, keys[key].name, keys[key].kind,
				  &row->values[key]);
	}
}

void out_tag(struct out *out, const struct rfid_tag *tag)
{
	struct row row;

	row_from_tag(&row, tag);
	if (out->style != OUT_JSON)
		out_value(out, "id", VALUE_STRING, &row.values[KEY_ID]);
	out_row(out, &row);
}

void print_row_json(FILE *file, const struct row *row)
{
	struct out out = { .style = OUT_JSON, .file = file };

	out_begin(&out);
	out_row(&out, row);
	out_end(&out);
}

/* Leaves the key out if the row has no time. @text must outlast its use. */
static void put_local_time(struct row *row, char *text, size_t size)
{
	time_t seconds = row->time_ns / 1000000000;
	struct value *value = &row->values[KEY_LOCAL_TIME];
	struct tm local;

	if (!row->values[KEY_TIME].present || !localtime_r(&seconds, &local))
		return;
	value->bytes = text;
	value->len = strftime(text, size, "%F %T", &local);
	value->present = value->len;
}

static void print_text(const struct row *row)
{
	static const enum key lead[] = { KEY_DEVICE, KEY_NAME, KEY_TYPE,
					 KEY_ID };
	struct out out = { .style = OUT_LINE };
	size_t i;

	if (row->values[KEY_LOCAL_TIME].present)
		printf("%s.%03u ",
		       (const char *)row->values[KEY_LOCAL_TIME].bytes,
		       (unsigned int)(row->time_ns % 1000000000 / 1000000));
	out_begin(&out);
	for (i = 0; i < ARRAY_SIZE(lead); i++)
		if (row->values[lead[i]].present)
			out_value(&out, NULL, VALUE_STRING,
				  &row->values[lead[i]]);
	out_row(&out, row);
	out_end(&out);
}

static enum key find_key(const char *name, size_t len)
{
	enum key key;

	for (key = 0; key < KEY_END; key++)
		if (strlen(keys[key].name) == len &&
		    !memcmp(keys[key].name, name, len))
			return key;
	exit(usage_error("there is no key '%.*s'; --json shows the keys",
			 (int)len, name));
}

/* As in JSON but without quotes, and nothing if it is absent. */
static void print_bare(const struct row *row, enum key key,
		       void (*print_string)(FILE *, const void *, size_t))
{
	const struct value *value = &row->values[key];
	enum value_kind kind = keys[key].kind;
	struct out out = { .style = kind == VALUE_BYTES ? OUT_LINE : OUT_JSON };

	if (value->present && kind == VALUE_STRING)
		print_string(stdout, value->bytes, value->len);
	else if (value->present)
		out_value(&out, NULL, kind, value);
}

/* Without a row, this only checks the columns. */
static void walk_columns(const char *columns, const struct row *row)
{
	for (;;) {
		size_t len = strcspn(columns, ",");
		enum key key = find_key(columns, len);

		if (row)
			print_bare(row, key, text_print_csv);
		if (!columns[len])
			return;
		if (row)
			putchar(',');
		columns += len + 1;
	}
}

static void print_csv(struct printer *printer, const struct row *row)
{
	const char *columns = printer->format	  ? printer->format :
			      printer->local_time ? DEFAULT_COLUMNS
				      ",local_time" :
						    DEFAULT_COLUMNS;

	if (!printer->header_done)
		puts(columns);
	printer->header_done = true;
	if (!row)
		return;
	walk_columns(columns, row);
	putchar('\n');
}

/* The character that the text at @format stands for; advances past it. */
static char take_literal(const char **format)
{
	static const char escapes[][4] = {
		"{{{", "}}}", "\\t\t", "\\n\n", "\\r\r", "\\\\\\",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(escapes); i++) {
		if (!strncmp(*format, escapes[i], 2)) {
			*format += 2;
			return escapes[i][2];
		}
	}
	return *(*format)++;
}

/* Without a row, this only checks the template. */
static void walk_template(const char *format, const struct row *row)
{
	while (*format) {
		size_t len = strcspn(format, "}");
		enum key key;

		if (*format != '{' || format[1] == '{') {
			char literal = take_literal(&format);

			if (row)
				putchar(literal);
			continue;
		}
		if (!format[len])
			exit(usage_error(
				"--format: '%s' has no closing brace; {{ prints a brace",
				format));
		key = find_key(format + 1, len - 1);
		if (row)
			print_bare(row, key, text_print);
		format += len + 1;
	}
}

void print_header(struct printer *printer)
{
	if (printer->style == PRINT_CSV)
		print_csv(printer, NULL);
}

void print_row(struct printer *printer, struct row *row)
{
	char local_time[32];

	if (printer->style != PRINT_JSON || printer->local_time)
		put_local_time(row, local_time, sizeof(local_time));
	switch (printer->style) {
	case PRINT_TEXT:
		print_text(row);
		break;
	case PRINT_JSON:
		print_row_json(NULL, row);
		break;
	case PRINT_CSV:
		print_csv(printer, row);
		break;
	case PRINT_FORMAT:
		walk_template(printer->format, row);
		putchar('\n');
		break;
	}
	row->values[KEY_LOCAL_TIME] = (struct value){ 0 };
	flush_output();
}

static void note_loss(const struct rfid_lost_record *lost)
{
	if (lost->count)
		note("%" PRIu64 " records were lost", (uint64_t)lost->count);
	else
		note("events were lost");
}

void note_state(const struct rfid_device_record *record)
{
	char address[32] = "";

	if (record->fields & RFID_HAS_ADDRESS)
		snprintf(address, sizeof(address), " at address %u",
			 record->address);
	if (record->state == RFID_STATE_SILENT)
		note("rfid%u%s does not answer; 'rfidctl doctor' may say why",
		     record->header.device, address);
	else if (record->state == RFID_STATE_BACK)
		note("rfid%u%s answers again", record->header.device, address);
}

void print_record(struct printer *printer, const struct rfid_record *record,
		  const char *name)
{
	struct row row;

	/* The user's own columns or line may have no place for a loss. */
	if (record->type == RFID_RECORD_LOST && printer->format)
		note_loss((const void *)record);
	else if (row_from_record(&row, printer, record, name))
		print_row(printer, &row);
}

void print_visit(struct printer *printer, const struct rfid_visit *visit,
		 unsigned int device, const char *name)
{
	struct row row;

	row_from_visit(&row, printer, visit, device, name);
	print_row(printer, &row);
}

static void set_style(struct printer *printer, enum print_style style)
{
	if (printer->style != PRINT_TEXT && printer->style != style)
		exit(usage_error("choose one of --json, --csv and --format"));
	printer->style = style;
}

void printer_option(struct printer *printer, int option)
{
	switch (option) {
	case OPTION_JSON:
		set_style(printer, PRINT_JSON);
		break;
	case OPTION_CSV:
		set_style(printer, PRINT_CSV);
		break;
	case OPTION_FIELDS:
		set_style(printer, PRINT_CSV);
		walk_columns(optarg, NULL);
		printer->format = optarg;
		break;
	case OPTION_FORMAT:
		set_style(printer, PRINT_FORMAT);
		walk_template(optarg, NULL);
		printer->format = optarg;
		break;
	case OPTION_LOCAL_TIME:
		printer->local_time = true;
		break;
	case OPTION_NAMES:
		if (!holders_use_file(optarg))
			exit(EXIT_FAILURE);
		break;
	case OPTION_IDS:
		if (!id_format_by_name(optarg, &printer->id_format))
			exit(usage_error("--id-format: '%s' is not %s", optarg,
					 ID_FORMAT_NAMES));
		break;
	}
}
