// SPDX-License-Identifier: GPL-2.0-only
/* LED triggers, through which a gate drives any GPIO. */

#include <linux/leds.h>
#include <linux/rfid.h>

#include "trigger.h"

#if IS_ENABLED(CONFIG_LEDS_TRIGGERS)

#define NAME_SIZE (sizeof("rfid--gate-65535") + RFID_NAME_SIZE)

struct trigger {
	struct led_trigger led;
	unsigned int sharers;
	char name[NAME_SIZE];
};

struct place {
	struct trigger *numbered;
	struct trigger *named;
};

struct rfid_triggers {
	unsigned int count;
	struct place places[];
};

static struct trigger *find(const struct rfid_triggers *triggers,
			    const char *name)
{
	unsigned int i;

	for (i = 0; triggers && i < triggers->count; i++) {
		const struct place *place = &triggers->places[i];

		if (place->numbered && !strcmp(place->numbered->name, name))
			return place->numbered;
		if (place->named && !strcmp(place->named->name, name))
			return place->named;
	}
	return NULL;
}

/* Of two devices that want one name, the first keeps it. */
static int get(struct trigger **result, const struct rfid_triggers *old,
	       const char *name)
{
	struct trigger *trigger = find(old, name);
	int err;

	if (!trigger) {
		trigger = kzalloc(sizeof(*trigger), GFP_KERNEL);
		if (!trigger)
			return -ENOMEM;
		strscpy(trigger->name, name, sizeof(trigger->name));
		trigger->led.name = trigger->name;
		err = led_trigger_register(&trigger->led);
		if (err) {
			kfree(trigger);
			return err == -EEXIST ? 0 : err;
		}
	}
	trigger->sharers++;
	*result = trigger;
	return 0;
}

static void put(struct trigger *trigger)
{
	if (!trigger || --trigger->sharers)
		return;
	led_trigger_unregister(&trigger->led);
	kfree(trigger);
}

static int fill(struct place *place, const struct rfid_triggers *old, u32 index,
		const char *name, const char *suffix)
{
	char text[NAME_SIZE];
	int err;

	snprintf(text, sizeof(text), "rfid%u-gate%s", index, suffix);
	err = get(&place->numbered, old, text);
	if (err || !*name)
		return err;
	snprintf(text, sizeof(text), "rfid-%s-gate%s", name, suffix);
	return get(&place->named, old, text);
}

struct rfid_triggers *rfid_triggers_new(const struct rfid_triggers *old,
					u32 index, const char *name,
					const u16 *addresses,
					unsigned int count)
{
	struct rfid_triggers *triggers;
	char suffix[sizeof("-65535")];
	unsigned int i;
	int err;

	triggers = kzalloc(struct_size(triggers, places, 1 + count), GFP_KERNEL);
	if (!triggers)
		return ERR_PTR(-ENOMEM);
	triggers->count = 1 + count;
	err = fill(&triggers->places[RFID_ANY_DOOR], old, index, name, "");
	for (i = 0; i < count && !err; i++) {
		snprintf(suffix, sizeof(suffix), "-%u", addresses[i]);
		err = fill(&triggers->places[1 + i], old, index, name, suffix);
	}
	if (!err)
		return triggers;
	rfid_triggers_free(triggers);
	return ERR_PTR(err);
}

void rfid_triggers_free(struct rfid_triggers *triggers)
{
	unsigned int i;

	for (i = 0; triggers && i < triggers->count; i++) {
		put(triggers->places[i].numbered);
		put(triggers->places[i].named);
	}
	kfree(triggers);
}

static void set(struct trigger *trigger, bool on)
{
	if (trigger)
		led_trigger_event(&trigger->led, on ? LED_FULL : LED_OFF);
}

void rfid_triggers_set(struct rfid_triggers *triggers, unsigned int place,
		       bool on)
{
	if (!triggers || place >= triggers->count)
		return;
	set(triggers->places[place].numbered, on);
	set(triggers->places[place].named, on);
}

#else

struct rfid_triggers *rfid_triggers_new(const struct rfid_triggers *old,
					u32 index, const char *name,
					const u16 *addresses,
					unsigned int count)
{
	return NULL;
}

void rfid_triggers_free(struct rfid_triggers *triggers)
{
}

void rfid_triggers_set(struct rfid_triggers *triggers, unsigned int place,
		       bool on)
{
}

#endif
