# SPDX-License-Identifier: GPL-2.0-only
# The MQTT forwarder. It is built and installed only on request, so that nothing
# else needs libmosquitto.

MQTT := $(O)/bin/rfid-mqtt
MQTT_OBJECTS := $(call objects,plain,$(wildcard tools/rfid-mqtt/*.c))

.PHONY: mqtt mqtt-deps install-mqtt uninstall-mqtt
mqtt: $(MQTT)

mqtt-deps:
	@$(PKG_CONFIG) --atleast-version=2 libmosquitto 2>/dev/null || { \
		echo "The headers of libmosquitto 2 are needed. On Debian:"; \
		echo "  apt install libmosquitto-dev"; \
		exit 1; } >&2

$(MQTT_OBJECTS): | mqtt-deps

$(MQTT): $(MQTT_OBJECTS) $(O)/obj/plain/common.a
	$(call link,$(CC) $(CFLAGS),$(TOOL_LIBS) -lmosquitto)

define mqtt_files
$(call $(1),$(MQTT),$(BINDIR)/rfid-mqtt,755)
$(call $(1),tools/rfid-mqtt/rfid-mqtt.8,$(MANDIR)/man8/rfid-mqtt.8)
$(call $(1),dist/rfid-mqtt.service.in,$(UNITDIR)/rfid-mqtt.service)
$(call $(1),dist/rfid-log-visits.conf,$(UNITDIR)/rfid-log.service.d/visits.conf)
endef

install-mqtt: mqtt
	$(call mqtt_files,put)
	$(call live,dist/register add-mqtt)

uninstall-mqtt:
	$(call live,dist/register stop-mqtt)
	$(call mqtt_files,take)
	$(call prune,$(UNITDIR)/rfid-log.service.d)
	$(call live,dist/register restart-log)
