// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <expat.h>
#include <stdlib.h>
#include <string.h>

#include "formats.h"
#include "xlsx_part.h"

#define CHUNK (64 * 1024)
#define ITEM_MAX (4 * LIST_ROW_MAX)
#define DEPTH_MAX 64

struct parse {
	struct xlsx_file *file;
	const struct xlsx_handlers *handlers;
	void *context;
	XML_Parser parser;
	enum xlsx_step ended; /* XLSX_GO_ON until then */
	unsigned int depth;
	size_t item_len;
};

int xlsx_refuse_damage(struct xlsx_file *file, const char *what)
{
	return problem_set(file->problem, 0,
			   "the workbook is damaged or cut off: %s", what);
}

int xlsx_refuse_memory(struct xlsx_file *file)
{
	return problem_set(file->problem, 0, "%s", strerror(ENOMEM));
}

int xlsx_append(struct xlsx_file *file, struct xlsx_bytes *to,
		const void *bytes, size_t len)
{
	if (to->len + len > LIST_FILE_MAX)
		return problem_set(
			file->problem, 0,
			"the workbook's strings unpack to more than the limit of %d MiB",
			LIST_FILE_MAX_MIB);
	if (to->len + len >= to->size) {
		size_t size = (to->len + len) / 2 * 3 + 256;
		char *grown = realloc(to->bytes, size);

		if (!grown)
			return xlsx_refuse_memory(file);
		to->bytes = grown;
		to->size = size;
	}
	memcpy(to->bytes + to->len, bytes, len);
	to->len += len;
	to->bytes[to->len] = '\0';
	return 0;
}

static int check_unpacked(const struct xlsx_file *file, uint64_t more)
{
	if (more <= ((uint64_t)XLSX_UNPACKED_MAX_MIB << 20) - file->unpacked)
		return 0;
	return problem_set(
		file->problem, 0,
		"the workbook unpacks to more than the limit of %d MiB",
		XLSX_UNPACKED_MAX_MIB);
}

int xlsx_count_unpacked(struct xlsx_file *file, uint64_t len)
{
	if (check_unpacked(file, len))
		return -1;
	file->unpacked += len;
	return 0;
}

int xlsx_open(struct xlsx_file *file, const void *bytes, size_t len,
	      struct problem *problem)
{
	zip_source_t *source;
	zip_error_t error;

	*file = (struct xlsx_file){ .problem = problem };
	zip_error_init(&error);
	source = zip_source_buffer_create(bytes, len, 0, &error);
	if (source)
		file->zip = zip_open_from_source(source, ZIP_RDONLY, &error);
	if (!file->zip) {
		xlsx_refuse_damage(file, zip_error_strerror(&error));
		zip_source_free(source);
	}
	zip_error_fini(&error);
	return file->zip ? 0 : -1;
}

void xlsx_close(struct xlsx_file *file)
{
	zip_discard(file->zip);
}

bool xlsx_has_part(const struct xlsx_file *file, const char *path)
{
	return zip_name_locate(file->zip, path, ZIP_FL_NOCASE) >= 0;
}

static const char *local_name(const char *name)
{
	const char *colon = strchr(name, ':');

	return colon ? colon + 1 : name;
}

const char *xlsx_attribute(const char **attributes, const char *name)
{
	for (; *attributes; attributes += 2)
		if (!strcmp(local_name(*attributes), name))
			return attributes[1];
	return "";
}

static void follow(struct parse *parse, enum xlsx_step step)
{
	if (step == XLSX_ITEM_DONE) {
		parse->item_len = 0;
	} else if (step != XLSX_GO_ON) {
		parse->ended = step;
		XML_StopParser(parse->parser, XML_FALSE);
	}
}

static void on_start(void *data, const char *name, const char **attributes)
{
	struct parse *parse = data;

	if (parse->ended)
		return;
	if (++parse->depth > DEPTH_MAX)
		follow(parse,
		       xlsx_refuse_damage(parse->file,
					  "its XML is nested too deeply"));
	else
		follow(parse,
		       parse->handlers->start(parse->context, local_name(name),
					      attributes));
}

static void on_end(void *data, const char *name)
{
	struct parse *parse = data;

	parse->depth--;
	if (!parse->ended && parse->handlers->end)
		follow(parse,
		       parse->handlers->end(parse->context, local_name(name)));
}

static void on_text(void *data, const char *text, int len)
{
	struct parse *parse = data;

	if (!parse->ended && parse->handlers->text)
		follow(parse, parse->handlers->text(parse->context, text, len));
}

/* No spreadsheet writes one, and its entities could unpack without limit. */
static void on_doctype(void *data, const char *name, const char *system,
		       const char *public, int internal)
{
	struct parse *parse = data;

	(void)name, (void)system, (void)public, (void)internal;
	follow(parse, xlsx_refuse_damage(parse->file, "its XML has a DOCTYPE"));
}

/* Reading to the end has libzip compare the part's CRC. */
static int feed(struct parse *parse, zip_file_t *part, uint64_t stated)
{
	struct xlsx_file *file = parse->file;
	zip_int64_t len;

	do {
		void *buffer = XML_GetBuffer(parse->parser, CHUNK);

		if (!buffer)
			return xlsx_refuse_memory(file);
		len = zip_fread(part, buffer, CHUNK);
		if (len < 0)
			return xlsx_refuse_damage(file,
						  zip_file_strerror(part));
		if ((uint64_t)len > stated)
			return xlsx_refuse_damage(
				file, "a part is larger than it says");
		stated -= len;
		if (xlsx_count_unpacked(file, len))
			return -1;
		parse->item_len += len;
		if (parse->item_len > ITEM_MAX)
			return problem_set(
				file->problem, 0,
				"a row or string of the workbook unpacks to more than the limit of 4 MiB");
		if (XML_ParseBuffer(parse->parser, len, !len) !=
			    XML_STATUS_OK &&
		    !parse->ended)
			return xlsx_refuse_damage(
				file, XML_ErrorString(
					      XML_GetErrorCode(parse->parser)));
	} while (len && !parse->ended);
	return parse->ended == XLSX_FAILED ? -1 : 0;
}

int xlsx_read_part(struct xlsx_file *file, const char *path,
		   const struct xlsx_handlers *handlers, void *context)
{
	struct parse parse = { .file = file,
			       .handlers = handlers,
			       .context = context };
	zip_file_t *part;
	zip_stat_t stat;
	int result;

	if (zip_stat(file->zip, path, ZIP_FL_NOCASE, &stat))
		return problem_set(
			file->problem, 0,
			"the workbook is damaged: it has no part \"%.60s\"",
			path);
	if (check_unpacked(file, stat.size))
		return -1;
	part = zip_fopen_index(file->zip, stat.index, 0);
	if (!part)
		return xlsx_refuse_damage(file, zip_strerror(file->zip));
	parse.parser = XML_ParserCreate(NULL);
	if (parse.parser) {
		XML_SetUserData(parse.parser, &parse);
		XML_SetElementHandler(parse.parser, on_start, on_end);
		XML_SetCharacterDataHandler(parse.parser, on_text);
		XML_SetStartDoctypeDeclHandler(parse.parser, on_doctype);
		result = feed(&parse, part, stat.size);
		XML_ParserFree(parse.parser);
	} else {
		result = xlsx_refuse_memory(file);
	}
	zip_fclose(part);
	return result;
}
