/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The vocabulary of the command tables. The trailing arguments of each macro
 * are further members of struct rfid_field or struct rfid_cmd.
 */
#ifndef RFID_LAYOUT_H
#define RFID_LAYOUT_H

#include "cmd.h"

/* clang-format off */

#define CMD(code_, name_, summary_, ...) \
	{ .code = code_, .name = name_, .summary = summary_, __VA_ARGS__ }
#define FIELDS(...) ((const struct rfid_field[]){ __VA_ARGS__, {} })
#define IN(...) .request = FIELDS(__VA_ARGS__)
#define OUT(...) .reply = FIELDS(__VA_ARGS__)
#define DESTRUCTIVE .destructive = true
#define UPDATES(getter_) .getter = getter_
#define STATUSES(...) \
	.statuses = ((const struct rfid_status[]){ __VA_ARGS__, {} })

/* Numbers */
#define BITS(name_, bits, ...) \
	{ .kind = FIELD_NUMBER, .name = name_, .size = bits, __VA_ARGS__ }
#define U8(name, ...) BITS(name, 8, __VA_ARGS__)
#define U16(name, ...) BITS(name, 16, __VA_ARGS__)
#define U24(name, ...) BITS(name, 24, __VA_ARGS__)
#define U32(name, ...) BITS(name, 32, __VA_ARGS__)
#define FLAG(name, ...) BITS(name, 1, .choices = rfid_off_on, __VA_ARGS__)
#define SWITCH(name, ...) U8(name, .choices = rfid_off_on, __VA_ARGS__)
#define LEVEL(name, ...) U8(name, .choices = rfid_low_high, __VA_ARGS__)
#define RESULT U8("result", HEX, .result = true)

/* Bytes. A size of 0 is what a length says, or all that is left. */
#define TYPED(name_, type_, bytes, ...) \
	{ .kind = FIELD_BYTES, .name = name_, .type = type_, .size = bytes, \
	  __VA_ARGS__ }
#define BYTES(name, size, ...) TYPED(name, RFID_FIELD_BYTES, size, __VA_ARGS__)
#define TEXT(name, size, ...) TYPED(name, RFID_FIELD_TEXT, size, __VA_ARGS__)
#define IPV4(name, ...) TYPED(name, RFID_FIELD_IPV4, 4, __VA_ARGS__)
#define MAC(name, ...) TYPED(name, RFID_FIELD_MAC, 6, __VA_ARGS__)
#define OPAQUE BYTES("data", 0, DEFAULT(0))

/* What users neither set nor see */
#define CONST(bits, value) \
	{ .kind = FIELD_CONST, .size = bits, .preset = value }
#define PAD(bits, value) { .kind = FIELD_PAD, .size = bits, .preset = value }
#define LENGTH(of_, measure_, ...) \
	{ .kind = FIELD_LENGTH, .size = 8, .of = of_, .measure = measure_, \
	  __VA_ARGS__ }
#define FINISH { .kind = FIELD_FINISH }

/* Sections */
#define SECTION(kind_, layout, ...) \
	{ .kind = kind_, .fields = layout, __VA_ARGS__ }
#define USE(layout) SECTION(FIELD_GROUP, layout)
#define GROUP(...) USE(FIELDS(__VA_ARGS__))
#define OPTIONAL(...) SECTION(FIELD_OPTIONAL, FIELDS(__VA_ARGS__))
#define OPTION(pid, ...) \
	SECTION(FIELD_OPTION, FIELDS(__VA_ARGS__), .preset = pid)
#define SIZED(...) SECTION(FIELD_SIZED, FIELDS(__VA_ARGS__))
#define EITHER(...) SECTION(FIELD_EITHER, FIELDS(__VA_ARGS__))
#define CHOOSE(rule, ...) SECTION(FIELD_EITHER, FIELDS(__VA_ARGS__), NOTE(rule))
#define LIST(least, most, ...) \
	SECTION(FIELD_LIST, FIELDS(__VA_ARGS__), RANGE(least, most))
#define LIST_OF(fewer, more, ...) \
	SECTION(FIELD_LIST, FIELDS(__VA_ARGS__), RANGE(fewer, more), \
		.step = (more) - (fewer))
#define REST(...) SECTION(FIELD_LIST, FIELDS(__VA_ARGS__))
#define COUNTED(first, ...) \
	SECTION(FIELD_LIST, FIELDS(__VA_ARGS__), .of = first)

/* Properties; ranges and defaults are wire values. */
#define RANGE(least, most) .ranged = true, .min = least, .max = most
#define DEFAULT(value) .has_default = true, .preset = value
#define UNIT(unit_) .unit = unit_
#define STEPS(step_, unit_) .step = step_, .unit = unit_
#define NOTE(note_) .note = note_
#define CHOICES(...) \
	.choices = ((const struct rfid_choice[]){ __VA_ARGS__, {} })
#define FROM_ONE .offset = 1
#define SIGNED .is_signed = true
#define LITTLE .little_endian = true
#define HEX .hex = true
#define SECRET .secret = true
#define EACH .repeats = true
#define WORDS(least, most) RANGE(2 * (least), 2 * (most)), .step = 2

/* The typed calls count on these names being the same on every reader. */
#define ACCESS_PASSWORD BYTES("password", 4, SECRET, DEFAULT(0))
#define KILL_PASSWORD BYTES("password", 4, SECRET, NOTE("the kill password"))
#define BANK U8("bank", .choices = rfid_gen2_banks)
#define MIFARE_KEY_TYPE \
	U8("key_type", CHOICES({ 0x60, "a" }, { 0x61, "b" }), DEFAULT(0x60))
#define MIFARE_KEY BYTES("key", 6, SECRET)

/* clang-format on */

/* common.c */
extern const struct rfid_choice rfid_off_on[];
extern const struct rfid_choice rfid_low_high[];
extern const struct rfid_choice rfid_gen2_banks[];
extern const struct rfid_choice rfid_gen2_mask_banks[];
extern const struct rfid_choice rfid_gen2_areas[];
extern const struct rfid_choice rfid_gen2_targets[];
extern const struct rfid_choice rfid_gen2_sel[];
extern const struct rfid_choice rfid_lock_bit_high[];
extern const struct rfid_choice rfid_lock_bit_low[];
/* A reply that is a failure, whatever its first byte would mean elsewhere. */
extern const struct rfid_field rfid_unknown_result[];
bool rfid_writes_trailer(const struct rfid_values *request);
bool rfid_writes_lock_page(const struct rfid_values *request);

#endif
