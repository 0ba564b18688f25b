// SPDX-License-Identifier: GPL-2.0-only
/* LED triggers, through which a gate drives any GPIO. */

#include <linux/leds.h>
#include <linux/rfid.h>

#include "trigger.h"

#if IS_ENABLED(CONFIG_LEDS_TRIGGERS)

struct rfid_trigger {
	struct led_trigger led;
	char name[sizeof("rfid--gate") + RFID_NAME_SIZE];
};

struct rfid_trigger *rfid_trigger_new(const char *prefix, const char *name)
{
	struct rfid_trigger *trigger = kzalloc(sizeof(*trigger), GFP_KERNEL);
	int err;

	if (!trigger)
		return ERR_PTR(-ENOMEM);
	snprintf(trigger->name, sizeof(trigger->name), "%s%s-gate", prefix,
		 name);
	trigger->led.name = trigger->name;
	err = led_trigger_register(&trigger->led);
	if (err) {
		kfree(trigger);
		return ERR_PTR(err);
	}
	return trigger;
}

void rfid_trigger_free(struct rfid_trigger *trigger)
{
	if (trigger)
		led_trigger_unregister(&trigger->led);
	kfree(trigger);
}

void rfid_trigger_set(struct rfid_trigger *trigger, bool on)
{
	if (trigger)
		led_trigger_event(&trigger->led, on ? LED_FULL : LED_OFF);
}

#else

struct rfid_trigger *rfid_trigger_new(const char *prefix, const char *name)
{
	return NULL;
}

void rfid_trigger_free(struct rfid_trigger *trigger)
{
}

void rfid_trigger_set(struct rfid_trigger *trigger, bool on)
{
}

#endif
