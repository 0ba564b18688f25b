// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "discovery.h"
#include "say.h"

struct entity {
	const char *component;
	const char *key;
	const char *name;
	const char *state; /* the last level of its topic */
	const char *template; /* for a state that is the whole event */
	const char *device_class;
};

static const struct entity decision = {
	"sensor",
	"decision",
	"Last decision",
	"decision",
	.template = "{{ value_json.decision }}",
};

static const struct entity holder = {
	"sensor",
	"holder",
	"Last badge",
	"decision",
	.template = "{{ value_json.holder | default(value_json.id) }}",
};

static const struct entity contact = {
	"binary_sensor", "contact", "Door", "contact", .device_class = "door",
};

struct door {
	struct broker *broker;
	json_t *described;
	char *topic; /* PREFIX/READER, or PREFIX/READER/ADDRESS */
	char *name;
};

/* Home Assistant's ids take few characters. Topics that differ keep differing. */
static char *id_of(const char *topic)
{
	char *id = need(malloc(3 * strlen(topic) + 1)), *end = id;

	for (; *topic; topic++) {
		if (isalnum((unsigned char)*topic))
			*end++ = *topic;
		else if (*topic == '/')
			*end++ = '-';
		else
			end += sprintf(end, "_%02X", (unsigned char)*topic);
	}
	*end = '\0';
	return id;
}

static char *describe(const struct door *door, const struct entity *entity,
		      const char *id)
{
	const char *prefix = door->broker->settings->text[SETTING_TOPIC];
	json_t *object = need(json_pack(
		"{ss ss++ ss++ ss+ ss* ss* s{s[s] ss ss ss} s{ss ss}}", "name",
		entity->name, "unique_id", id, "-", entity->key, "state_topic",
		door->topic, "/", entity->state, "availability_topic", prefix,
		"/status", "value_template", entity->template, "device_class",
		entity->device_class, "device", "identifiers", id, "name",
		door->name, "model", "RFID reader", "sw_version",
		RFIDTTY_VERSION, "origin", "name", "rfid-mqtt", "sw_version",
		RFIDTTY_VERSION));
	char *text;

	if (entity->template) {
		json_object_set(object, "json_attributes_topic",
				json_object_get(object, "state_topic"));
		/* The same badge twice is two events. */
		json_object_set_new(object, "force_update", json_true());
	}
	text = need(json_dumps(object, JSON_COMPACT));
	json_decref(object);
	return text;
}

static void send_description(const struct door *door,
			     const struct entity *entity)
{
	char *id = id_of(door->topic);
	char *topic =
		printed("%s/%s/%s/%s/config",
			door->broker->settings->text[SETTING_DISCOVERY_TOPIC],
			entity->component, id, entity->key);

	if (!json_object_get(door->described, topic)) {
		char *payload = describe(door, entity, id);

		broker_offer(door->broker, topic, payload);
		json_object_set_new(door->described, topic, json_true());
		free(payload);
	}
	free(topic);
	free(id);
}

static void send_state(const struct door *door, const struct entity *entity,
		       const char *state)
{
	char *topic = printed("%s/%s", door->topic, entity->state);

	send_description(door, entity);
	broker_offer(door->broker, topic, state);
	free(topic);
}

/* NULL if the event is not the door contact's. */
static const char *contact_state(const json_t *event)
{
	const char *action =
		json_string_value(json_object_get(event, "action"));

	if (!action)
		return NULL;
	if (!strcmp(action, "opened") || !strcmp(action, "forced-open") ||
	    !strcmp(action, "held-open"))
		return "ON";
	return strcmp(action, "closed") ? NULL : "OFF";
}

void discovery_send(struct broker *broker, json_t *described,
		    const char *reader, const json_t *event,
		    const char *payload)
{
	const char *prefix = broker->settings->text[SETTING_TOPIC];
	const json_t *address = json_object_get(event, "address");
	struct door door = { .broker = broker, .described = described };
	const char *state = contact_state(event);

	if (json_is_integer(address)) {
		door.topic = printed("%s/%s/%lld", prefix, reader,
				     json_integer_value(address));
		door.name =
			printed("%s %lld", reader, json_integer_value(address));
	} else {
		door.topic = printed("%s/%s", prefix, reader);
		door.name = printed("%s", reader);
	}
	if (json_object_get(event, "decision")) {
		send_description(&door, &holder);
		send_state(&door, &decision, payload);
	} else if (state) {
		send_state(&door, &contact, state);
	}
	free(door.topic);
	free(door.name);
}
