# SPDX-License-Identifier: GPL-2.0-only
# The library, the tools and the examples.

PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

INCLUDES := -Iuapi -Ilib/include -Idriver -Itools
DEFINES := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-DRFIDTTY_VERSION='"$(VERSION)"'
WARNINGS := -Wall -Wextra $(if $(WERROR),-Werror)

NL_CFLAGS := $(patsubst -I%,-isystem %, \
	$(shell $(PKG_CONFIG) --cflags libnl-genl-3.0 2>/dev/null))
NL_LIBS := $(shell $(PKG_CONFIG) --libs libnl-genl-3.0 2>/dev/null)
LIB_LIBS := -Wl,--as-needed $(NL_LIBS) -lm -pthread
# For lists in .xlsx and JSON. Only a program that reads lists comes to need them.
LIST_PACKAGES := libzip expat jansson
LIST_CFLAGS := $(patsubst -I%,-isystem %, \
	$(shell $(PKG_CONFIG) --cflags $(LIST_PACKAGES) 2>/dev/null))
LIST_LIBS := $(shell $(PKG_CONFIG) --libs $(LIST_PACKAGES) 2>/dev/null)
TOOL_LIBS := $(LIB_LIBS) -lpcap $(LIST_LIBS) -lsqlite3

COMPILE = -std=gnu11 $(WARNINGS) $(DEFINES) $(INCLUDES) $(NL_CFLAGS) \
	$(LIST_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

LIB_SRC := $(filter-out lib/examples/%,$(call files,lib driver/proto,*.c))
COMMON_SRC := $(call files,tools/common,*.c)
TOOLS := $(O)/bin/rfidctl $(O)/bin/rfidsim
EXAMPLES := $(patsubst lib/%.c,$(O)/%,$(wildcard lib/examples/*.c))

STATIC_LIB := $(O)/lib/librfidtty.a
SHARED_LIB := $(O)/lib/librfidtty.so
VERSION_SCRIPT := lib/librfidtty.map

# $(call objects,FLAVOUR,SOURCES)
objects = $(patsubst %.c,$(O)/obj/$(1)/%.o,$(2))

# $(call compile,COMPILER AND FLAGS)
define compile
$(call announce,CC)
@mkdir -p $(@D)
$(Q)$(1) -c -o $@ $<
endef

# $(call link,COMPILER AND FLAGS,LIBRARIES)
define link
$(call announce,LD)
@mkdir -p $(@D)
$(Q)$(1) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(2) $(LDLIBS)
endef

# Appends, because two directories may hold objects of the same name.
define archive
$(call announce,AR)
@mkdir -p $(@D) && rm -f $@
$(Q)$(AR) qcsD $@ $(filter %.o,$^)
endef

.PHONY: lib tools examples build-deps
lib: $(STATIC_LIB) $(SHARED_LIB)
tools: $(TOOLS)
examples: $(EXAMPLES)

build-deps:
	@$(PKG_CONFIG) --exists libnl-genl-3.0 libpcap ncursesw sqlite3 $(LIST_PACKAGES) 2>/dev/null || { \
		echo "The headers of libnl-genl-3, libpcap, ncursesw, libzip, expat, Jansson"; \
		echo "and SQLite are needed. On Debian:"; \
		echo "  apt install pkg-config libnl-genl-3-dev libpcap-dev libncurses-dev libzip-dev libexpat1-dev libjansson-dev libsqlite3-dev"; \
		exit 1; } >&2

$(O)/obj/plain/%.o: %.c mk/build.mk Makefile | build-deps
	$(call compile,$(CC) $(COMPILE) -fPIC -fvisibility=hidden)

$(STATIC_LIB): $(call objects,plain,$(LIB_SRC))
	$(archive)

SHARED_FLAGS := -shared -Wl,-z,defs -Wl,-soname,librfidtty.so.$(SOVERSION) \
	-Wl,--version-script=$(VERSION_SCRIPT)

$(SHARED_LIB).$(VERSION): $(call objects,plain,$(LIB_SRC)) $(VERSION_SCRIPT)
	$(call link,$(CC) $(CFLAGS) $(SHARED_FLAGS),$(LIB_LIBS))

$(SHARED_LIB): $(SHARED_LIB).$(VERSION)
	$(Q)ln -sf $(<F) $@.$(SOVERSION) && ln -sf $(<F) $@

# An archive, so that each tool links only what it uses.
$(O)/obj/plain/common.a: $(call objects,plain,$(COMMON_SRC))
	$(archive)

$(O)/bin/rfidctl: $(call objects,plain,$(call files,tools/rfidctl,*.c))
$(O)/bin/rfidctl: TOOL_LIBS += $(shell $(PKG_CONFIG) --libs ncursesw)
$(O)/bin/rfidsim: $(call objects,plain,$(call files,tools/rfidsim,*.c))
$(O)/bin/rfidctl $(O)/bin/rfidsim: $(O)/obj/plain/common.a $(STATIC_LIB)
	$(call link,$(CC) $(CFLAGS),$(TOOL_LIBS))

EXAMPLE_LIBS = -L$(O)/lib -lrfidtty -Wl,-rpath,'$$ORIGIN/../lib'

$(O)/examples/%: $(O)/obj/plain/lib/examples/%.o $(SHARED_LIB)
	$(call link,$(CC) $(CFLAGS),$(EXAMPLE_LIBS))

-include $(call files,$(O)/obj,*.d)
