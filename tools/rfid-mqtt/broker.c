// SPDX-License-Identifier: GPL-2.0-only
#include <assert.h>
#include <errno.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "broker.h"
#include "say.h"

#define KEEPALIVE_S 30
#define PATIENCE_S 30
#define FAREWELL_S 2
#define TURN_MS 100

volatile sig_atomic_t stopping;

static time_t now_s(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec;
}

/* The first cause is the real one. */
static int fail_with(struct broker *broker, const char *what, const char *why)
{
	size_t len = strlen(why);

	if (!broker->failed)
		problem_set(&broker->problem, 0, "%s%.*s", what,
			    (int)(len - (len && why[len - 1] == '.')), why);
	broker->failed = true;
	return -1;
}

static int check(struct broker *broker, int code)
{
	if (code == MOSQ_ERR_SUCCESS)
		return broker->failed ? -1 : 0;
	if (*broker->detail.text)
		return fail_with(broker, "", broker->detail.text);
	return fail_with(broker, "",
			 code == MOSQ_ERR_ERRNO ? strerror(errno) :
						  mosquitto_strerror(code));
}

/* Only here does the library say what is wrong with a certificate. */
static void on_log(struct mosquitto *client, void *context, int level,
		   const char *text)
{
	struct broker *broker = context;

	(void)client;
	if (level == MOSQ_LOG_ERR && !*broker->detail.text)
		problem_set(&broker->detail, 0, "%s", text);
}

static void on_connect(struct mosquitto *client, void *context, int code,
		       int flags, const mosquitto_property *properties)
{
	struct broker *broker = context;

	(void)client;
	(void)flags;
	mosquitto_property_read_int32(properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
				      &broker->packet_max, false);
	if (!code)
		broker->connected = true;
	else if (broker->settings->version_5 &&
		 (code == CONNACK_REFUSED_PROTOCOL_VERSION ||
		  code == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION))
		fail_with(broker, "",
			  "it does not speak MQTT 5; set protocol = 3.1.1");
	else
		fail_with(broker, "it refuses the connection: ",
			  code < MQTT_RC_UNSPECIFIED ?
				  mosquitto_connack_string(code) :
				  mosquitto_reason_string(code));
}

static void refuse(struct broker *broker, const char *topic, bool optional,
		   int code)
{
	char *what = printed("it refuses a message on %s: ", topic);

	if (!optional) {
		broker->refused = true;
		fail_with(broker, what, mosquitto_reason_string(code));
	} else if (!json_object_get(broker->skipped, topic)) {
		say("warning: %s: %s%s; going on without it",
		    broker->settings->text[SETTING_HOST], what,
		    mosquitto_reason_string(code));
	}
	if (optional)
		json_object_set_new(broker->skipped, topic, json_integer(code));
	free(what);
}

static void on_publish(struct mosquitto *client, void *context, int id,
		       int code, const mosquitto_property *properties)
{
	struct broker *broker = context;

	(void)client;
	(void)properties;
	for (size_t i = broker->taken; i < broker->sent; i++) {
		struct broker_message *message = &broker->messages[i];

		if (message->id != id)
			continue;
		if (code >= MQTT_RC_UNSPECIFIED)
			refuse(broker, message->topic, message->optional, code);
		message->taken = code < MQTT_RC_UNSPECIFIED ||
				 message->optional;
	}
	while (broker->taken < broker->sent &&
	       broker->messages[broker->taken].taken)
		broker->taken++;
}

/* A service has nobody to ask for a key's passphrase. */
static int no_passphrase(char *buffer, int size, int writing, void *context)
{
	(void)buffer;
	(void)size;
	(void)writing;
	(void)context;
	return 0;
}

static int set_tls(struct broker *broker)
{
	char *const *text = broker->settings->text;
	const char *authority = text[SETTING_CA_FILE];

	if (!authority &&
	    check(broker, mosquitto_int_option(broker->client,
					       MOSQ_OPT_TLS_USE_OS_CERTS, 1)))
		return -1;
	/* The call wants a file or a directory, also with the system's own. */
	return check(broker,
		     mosquitto_tls_set(broker->client, authority,
				       authority ? NULL : "/etc/ssl/certs",
				       text[SETTING_CERT_FILE],
				       text[SETTING_KEY_FILE], no_passphrase));
}

static int start_client(struct broker *broker, const char *status_topic)
{
	const struct settings *settings = broker->settings;
	struct mosquitto *client = need(
		mosquitto_new(settings->text[SETTING_CLIENT_ID], true, broker));

	broker->client = client;
	mosquitto_log_callback_set(client, on_log);
	mosquitto_connect_v5_callback_set(client, on_connect);
	mosquitto_publish_v5_callback_set(client, on_publish);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	if (check(broker, mosquitto_int_option(
				  client, MOSQ_OPT_PROTOCOL_VERSION,
				  settings->version_5 ? MQTT_PROTOCOL_V5 :
							MQTT_PROTOCOL_V311)) ||
	    check(broker, mosquitto_username_pw_set(
				  client, settings->text[SETTING_USERNAME],
				  settings->text[SETTING_PASSWORD])) ||
	    check(broker,
		  mosquitto_will_set(client, status_topic, strlen("offline"),
				     "offline", 1, true)) ||
	    (settings->tls && set_tls(broker)))
		return -1;
	return check(broker,
		     mosquitto_connect(client, settings->text[SETTING_HOST],
				       settings->port, KEEPALIVE_S));
}

int broker_idle(struct broker *broker)
{
	return broker->failed ? -1 :
				check(broker, mosquitto_loop(broker->client,
							     TURN_MS, 1));
}

int broker_await(struct broker *broker)
{
	time_t heard_s = now_s();
	size_t taken = broker->taken;

	while (!broker->connected || broker->taken < broker->sent) {
		if (broker_idle(broker))
			return -1;
		if (broker->taken > taken && !stopping)
			heard_s = now_s();
		taken = broker->taken;
		if (now_s() - heard_s > (stopping ? FAREWELL_S : PATIENCE_S))
			return fail_with(broker, "", "it does not answer");
	}
	return broker->failed ? -1 : 0;
}

void broker_begin(struct broker *broker)
{
	while (broker->sent)
		free(broker->messages[--broker->sent].topic);
	broker->taken = 0;
}

bool broker_fits(const struct broker *broker, const char *topic,
		 const char *payload)
{
	/* With the topic's length, the id, and the length of no properties. */
	size_t body = 2 + strlen(topic) + 2 + 1 + strlen(payload);
	size_t header = 2;

	for (size_t rest = body >> 7; rest; rest >>= 7)
		header++;
	return !broker->packet_max || header + body <= broker->packet_max;
}

static void publish(struct broker *broker, const char *topic,
		    const char *payload, bool retain, bool optional)
{
	struct broker_message *message;

	assert(broker->sent < BROKER_MESSAGES_MAX);
	message = &broker->messages[broker->sent++];
	*message = (struct broker_message){ .topic = need(strdup(topic)),
					    .optional = optional };
	if (!broker->failed)
		check(broker,
		      mosquitto_publish(broker->client, &message->id, topic,
					strlen(payload), payload, 1, retain));
}

void broker_send(struct broker *broker, const char *topic, const char *payload,
		 bool retain)
{
	/* What went before it must be acknowledged, or it would be sent again. */
	if (!broker_fits(broker, topic, payload) && !broker_await(broker))
		refuse(broker, topic, false, MQTT_RC_PACKET_TOO_LARGE);
	publish(broker, topic, payload, retain, false);
}

void broker_offer(struct broker *broker, const char *topic, const char *payload)
{
	if (json_integer_value(json_object_get(broker->skipped, topic)) ==
	    MQTT_RC_NOT_AUTHORIZED)
		return;
	if (!broker_fits(broker, topic, payload)) {
		refuse(broker, topic, true, MQTT_RC_PACKET_TOO_LARGE);
		return;
	}
	publish(broker, topic, payload, true, true);
	/* A broker may hang up after a refusal; with more on the way, that is lost. */
	if (!json_object_get(broker->offered, topic)) {
		json_object_set_new(broker->offered, topic, json_true());
		broker_await(broker);
	}
}

int broker_open(struct broker *broker)
{
	char *topic =
		printed("%s/status", broker->settings->text[SETTING_TOPIC]);
	int result;

	*broker = (struct broker){ .settings = broker->settings,
				   .skipped = broker->skipped,
				   .offered = need(json_object()) };
	result = start_client(broker, topic) ? -1 : broker_await(broker);
	if (!result) {
		broker_send(broker, topic, "online", true);
		result = broker_await(broker);
	}
	free(topic);
	return result;
}

void broker_close(struct broker *broker)
{
	mosquitto_destroy(broker->client);
	broker->client = NULL;
	json_decref(broker->offered);
	broker->offered = NULL;
	broker_begin(broker);
}
