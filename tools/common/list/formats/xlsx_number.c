// SPDX-License-Identifier: GPL-2.0-only
/* A cell holds a number, and only its style says what was typed. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "xlsx_cells.h"

/* A look is one of these, or the width to which zeros fill a number up. */
#define LOOK_PLAIN 0
#define LOOK_WIDTH_MAX 40
#define LOOK_EXPONENT 100
#define LOOK_DATE 101
#define LOOK_TIME 102 /* with or without a date */

#define FORMATS_MAX 4096
#define EXACT_BELOW 1e15
#define DAY_SECONDS 86400
#define DAYS_1900_TO_1970 25569
#define DAYS_1900_TO_1904 1462
#define DAYS_MAX 2958466

struct styles {
	struct xlsx_file *file;
	struct xlsx_shared *shared;
	uint8_t formats[FORMATS_MAX]; /* the look of each number format */
	bool in_formats;
	bool in_styles;
};

static uint8_t look_of(const char *code)
{
	size_t zeros = strspn(code, "0");

	if (!code[zeros])
		return zeros < LOOK_WIDTH_MAX ? zeros : LOOK_WIDTH_MAX;
	if (!strcasecmp(code, "General"))
		return LOOK_PLAIN;
	for (const char *at = code; *at; at += !!*at) {
		if (*at == '\\')
			at++;
		else if (*at == '"' || *at == '[')
			at = strchrnul(at + 1, *at == '"' ? '"' : ']');
		else if (strchr("Ee", *at) && (at[1] == '+' || at[1] == '-'))
			return LOOK_EXPONENT;
		else if (strchr("YyMmDdHhSs", *at))
			return strchr(at, ':') ? LOOK_TIME : LOOK_DATE;
	}
	return LOOK_PLAIN;
}

static enum xlsx_step start_style(void *context, const char *name,
				  const char **attributes)
{
	unsigned long id =
		strtoul(xlsx_attribute(attributes, "numFmtId"), NULL, 10);
	struct styles *styles = context;

	styles->in_formats |= !strcmp(name, "numFmts");
	styles->in_styles |= !strcmp(name, "cellXfs");
	if (styles->in_formats && !strcmp(name, "numFmt") && id < FORMATS_MAX)
		styles->formats[id] =
			look_of(xlsx_attribute(attributes, "formatCode"));
	if (styles->in_styles && !strcmp(name, "xf") &&
	    xlsx_append(styles->file, &styles->shared->looks,
			&styles->formats[id < FORMATS_MAX ? id : 0], 1))
		return XLSX_FAILED;
	return XLSX_ITEM_DONE;
}

static enum xlsx_step end_style(void *context, const char *name)
{
	struct styles *styles = context;

	styles->in_formats &= !!strcmp(name, "numFmts");
	styles->in_styles &= !!strcmp(name, "cellXfs");
	return XLSX_GO_ON;
}

int xlsx_read_styles(struct xlsx_file *file, const char *path,
		     struct xlsx_shared *shared)
{
	static const struct xlsx_handlers handlers = { start_style, end_style,
						       NULL };
	/* The formats that ECMA-376 builds in. */
	struct styles styles = {
		.file = file,
		.shared = shared,
		.formats = { [11] = LOOK_EXPONENT,
			     [14 ... 17] = LOOK_DATE,
			     [18 ... 22] = LOOK_TIME,
			     [27 ... 36] = LOOK_DATE,
			     [45 ... 47] = LOOK_DATE,
			     [48] = LOOK_EXPONENT,
			     [50 ... 58] = LOOK_DATE },
	};

	return xlsx_read_part(file, path, &handlers, &styles);
}

/* A time of day has a date too, so that 12:30:45 is no id of three bytes. */
static void write_date(char out[XLSX_NUMBER_SIZE], double days, bool from_1904,
		       bool with_time)
{
	long long seconds = llround((days - DAYS_1900_TO_1970 +
				     (from_1904 ? DAYS_1900_TO_1904 : 0)) *
				    DAY_SECONDS);
	time_t time = seconds;
	struct tm date;

	if (time != seconds || !gmtime_r(&time, &date))
		strcpy(out, "(a date)");
	else
		strftime(out, XLSX_NUMBER_SIZE,
			 with_time || seconds % DAY_SECONDS ? "%F %T" : "%F",
			 &date);
}

const char *xlsx_number_text(char out[XLSX_NUMBER_SIZE], const char *value,
			     unsigned long style,
			     const struct xlsx_shared *shared)
{
	uint8_t look = style < shared->looks.len ? shared->looks.bytes[style] :
						   LOOK_PLAIN;
	char *end;
	double number = strtod(value, &end);

	if (*end || !*value)
		return value;
	if (look == LOOK_EXPONENT || !(fabs(number) < EXACT_BELOW))
		snprintf(out, XLSX_NUMBER_SIZE, "%.5E", number);
	else if (look >= LOOK_DATE && fabs(number) < DAYS_MAX)
		write_date(out, number, shared->from_1904,
			   look == LOOK_TIME && shared->shows_midnight);
	else if (look >= LOOK_DATE)
		return "(a date)";
	else if (number >= 0 && number == (long long)number)
		snprintf(out, XLSX_NUMBER_SIZE, "%0*lld", look,
			 (long long)number);
	else
		snprintf(out, XLSX_NUMBER_SIZE, "%#.15G", number);
	return out;
}
