// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "common/text.h"
#include "fields.h"
#include "row.h"
#include "words.h"

static const struct {
	const char *name; /* in --rule-columns */
	const char *headers;
} fields[LIST_FIELDS] = {
	[LIST_FIELD_NONE] = { "none", NULL },
	[LIST_FIELD_ACTIVE] = { "active",
				"active isactive activated enabled isenabled enable "
				"status cardstatus badgestatus state valid isvalid "
				"allowed allow access acctype authorized authorised "
				"aktiv" },
	[LIST_FIELD_BLOCKED] = { "blocked",
				 "blocked isblocked inactive disabled isdisabled "
				 "deactivated revoked isrevoked suspended deleted "
				 "isdeleted banned lost stolen locked expired gesperrt" },
	[LIST_FIELD_FROM] = { "from",
			      "validfrom validsince validafter validstart from since "
			      "start starts startdate startsat startson begin begins "
			      "begindate fromdate datefrom firstday notbefore "
			      "activefrom activationdate effective effectivefrom "
			      "effectivedate gültigab gültigvon" },
	[LIST_FIELD_UNTIL] = { "until",
			       "validuntil validto validtill validthrough validthru "
			       "validend until till to end ends enddate endsat endson "
			       "todate dateto lastday notafter activeuntil expiry "
			       "expire expires expiration expirydate expiredate "
			       "expirationdate expiresat expireson expdate "
			       "deactivationdate gültigbis ablaufdatum" },
	[LIST_FIELD_HOURS] = { "hours",
			       "hours schedule times days weekdays timewindow "
			       "accesshours accesstimes allowedhours openinghours "
			       "weeklyhours zeiten" },
	[LIST_FIELD_DOORS] = { "doors",
			       "doors door alloweddoors gates gate readers "
			       "busaddress busaddresses türen" },
	[LIST_FIELD_NAME] = { "name",
			      "name fullname displayname holder holdername cardholder "
			      "cardholdername owner person user username employee "
			      "employeename member membername" },
	[LIST_FIELD_FIRST_NAME] = { NULL,
				    "firstname givenname forename vorname" },
	[LIST_FIELD_LAST_NAME] = { NULL,
				   "lastname familyname surname nachname" },
};

struct choice {
	char text[LIST_CHOICE_SIZE];
	const char *header;
	long long column; /* from 1, if the header is a number */
	enum list_field field;
};

/* False at the end of @choices, which is then NULL, or at a mistake. */
static bool next_choice(const char **choices, struct choice *choice)
{
	const char *at = *choices;
	size_t len = at ? strcspn(at, ",") : 0;
	char *name;

	if (!at || len >= sizeof(choice->text))
		return false;
	*(char *)mempcpy(choice->text, at, len) = '\0';
	name = strrchr(choice->text, '=');
	if (!name)
		return false;
	*name++ = '\0';
	name = text_trim(name);
	choice->header = text_trim(choice->text);
	if (!text_to_number(choice->header, 1, LIST_CELLS_MAX, &choice->column))
		choice->column = 0;
	for (enum list_field i = 0; i < LIST_FIELDS && *choice->header; i++) {
		if (fields[i].name && !strcasecmp(fields[i].name, name)) {
			choice->field = i;
			*choices = at[len] ? at + len + 1 : NULL;
			return true;
		}
	}
	return false;
}

bool list_fields_valid(const char *choices)
{
	struct choice choice;

	while (next_choice(&choices, &choice))
		;
	return !choices;
}

bool list_fields_miss(const char *choices, char *const *headers,
		      unsigned int count, char missing[LIST_CHOICE_SIZE])
{
	struct choice choice;

	while (next_choice(&choices, &choice)) {
		bool found = choice.column || !choice.field;

		for (unsigned int i = 0; i < count; i++)
			found |= words_equal(headers[i], choice.header);
		if (!found) {
			strcpy(missing, choice.header);
			return true;
		}
	}
	return false;
}

static enum list_field by_header(const char *header)
{
	for (enum list_field i = 0; i < LIST_FIELDS; i++)
		if (fields[i].headers && words_match(header, fields[i].headers))
			return i;
	return LIST_FIELD_NONE;
}

/* For JSON's inner keys, such as card.expires and hours.mon. */
static enum list_field by_path(const char *header)
{
	char part[LIST_CHOICE_SIZE];
	bool inside_rule = false;
	enum list_field field;

	for (size_t len; header[len = strcspn(header, ".")];
	     header += len + 1) {
		snprintf(part, sizeof(part), "%.*s", (int)len, header);
		inside_rule |= list_field_is_rule(by_header(part));
	}
	field = by_header(header);
	if (list_field_is_rule(field))
		return field;
	return inside_rule ? LIST_FIELD_ODD_RULE : LIST_FIELD_NONE;
}

/* As in "Valid until (YYYY-MM-DD)". */
static enum list_field by_start(const char *header)
{
	char start[LIST_CHOICE_SIZE];

	snprintf(start, sizeof(start), "%.*s", (int)strcspn(header, "(["),
		 header);
	/* Times are local, whatever the header says. */
	if (words_match(header, "*utc *gmt") &&
	    list_field_is_rule(by_header(start)))
		return LIST_FIELD_ODD_RULE;
	return by_header(start);
}

enum list_field list_field_of(const char *choices, const char *header,
			      unsigned int column)
{
	struct choice choice;
	enum list_field field;

	while (next_choice(&choices, &choice))
		if (choice.column ? choice.column == column :
				    words_equal(header, choice.header))
			return choice.field;
	if (!*header)
		return LIST_FIELD_UNHEADED;
	field = by_header(header) ?: by_start(header) ?: by_path(header);
	if (field)
		return field;
	return words_name_rule(header) ? LIST_FIELD_ODD_RULE : LIST_FIELD_OTHER;
}
