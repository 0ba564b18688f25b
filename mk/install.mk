# SPDX-License-Identifier: GPL-2.0-only
# Installing, and Debian packages.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/rfidtty

# DKMS, udev and systemd look in fixed places, whatever the prefix.
SYSTEM_PREFIX := $(if $(filter /usr /usr/,$(PREFIX)),/usr,/usr/local)
UDEVDIR ?= $(SYSTEM_PREFIX)/lib/udev/rules.d
UNITDIR ?= $(SYSTEM_PREFIX)/lib/systemd/system
SYSUSERSDIR ?= $(SYSTEM_PREFIX)/lib/sysusers.d
DKMSDIR := /usr/src/rfidtty-$(VERSION)

# Where this Python looks under the prefix, or else where Debian's would.
PYTHON ?= $(or $(wildcard /usr/bin/python3),python3)
PYTHONDIR ?= $(firstword $(filter $(PREFIX:/=)/lib/%,$(shell $(PYTHON) -c \
	'import site; print(*site.getsitepackages())' 2>/dev/null)) \
	$(PREFIX)/lib/python3/dist-packages)

MAN_PAGES := $(filter-out tools/rfid-mqtt/%,$(wildcard tools/*/*.[158]))
HEADERS := $(call files,lib/include,*.h)

# Each part lists its files once, for install and uninstall alike, as calls of
#   $(call $(1),SOURCE,DESTINATION[,MODE])
define lib_files
$(call $(1),$(STATIC_LIB),$(LIBDIR)/librfidtty.a)
$(call $(1),$(SHARED_LIB).$(VERSION),$(LIBDIR)/librfidtty.so.$(VERSION))
$(call $(1),dist/rfidtty.pc.in,$(LIBDIR)/pkgconfig/rfidtty.pc)
$(foreach f,$(wildcard uapi/linux/*.h),$(call $(1),$(f),$(f:uapi/%=$(INCLUDEDIR)/%)))
$(foreach f,$(HEADERS),$(call $(1),$(f),$(f:lib/include/%=$(INCLUDEDIR)/%)))
endef

define tools_files
$(foreach f,$(TOOLS),$(call $(1),$(f),$(BINDIR)/$(notdir $(f)),755))
$(foreach f,$(MAN_PAGES), \
	$(call $(1),$(f),$(MANDIR)/man$(subst .,,$(suffix $(f)))/$(notdir $(f))))
$(foreach f,$(wildcard tools/*/*.bash), \
	$(call $(1),$(f),$(DATADIR)/bash-completion/completions/$(basename $(notdir $(f)))))
$(foreach f,$(wildcard tools/wireshark/*.lua), \
	$(call $(1),$(f),$(DATADIR)/rfidtty/$(notdir $(f))))
$(foreach f,$(call files,Documentation/examples,*), \
	$(call $(1),$(f),$(f:Documentation/%=$(DOCDIR)/%),$$(test -x $(f) && echo 755 || echo 644)))
endef

define system_files
$(call $(1),dist/70-rfid.rules.in,$(UDEVDIR)/70-rfid.rules)
$(call $(1),dist/rfid@.service.in,$(UNITDIR)/rfid@.service)
$(call $(1),dist/rfid-log.service.in,$(UNITDIR)/rfid-log.service)
$(call $(1),dist/rfidtty.sysusers,$(SYSUSERSDIR)/rfidtty.conf)
endef

define dkms_files
$(call $(1),dist/dkms.conf.in,$(DKMSDIR)/dkms.conf)
$(foreach f,Kbuild $(call files,driver uapi,*.[ch]), \
	$(call $(1),$(f),$(DKMSDIR)/$(f)))
endef

FILL_IN = sed -i $(foreach v,VERSION PREFIX BINDIR LIBDIR INCLUDEDIR, \
	-e 's|@$(v)@|$($(v))|g')

define put
$(call announce,INSTALL,'$(DESTDIR)$(2)')
$(Q)install -D -m $(or $(3),644) $(1) '$(DESTDIR)$(2)'
$(if $(filter %.in,$(1)),$(Q)$(FILL_IN) '$(DESTDIR)$(2)')

endef

define take
$(Q)rm -f '$(DESTDIR)$(2)'

endef

LIB_LINKS = $(foreach name,librfidtty.so librfidtty.so.$(SOVERSION), \
	'$(DESTDIR)$(LIBDIR)/$(name)')

# $(call live,COMMAND): only when installing into this system
live = $(if $(DESTDIR),,$(Q)$(1))
LDCONFIG = [ "$$(id -u)" != 0 ] || /sbin/ldconfig
# $(call prune,DIRECTORY): removes it if nothing of the user's is in it
prune = $(Q)[ ! -d '$(DESTDIR)$(1)' ] || find '$(DESTDIR)$(1)' -type d -empty -delete

PARTS := lib python tools system dkms
.PHONY: install uninstall install-check deb \
	$(PARTS:%=install-%) $(PARTS:%=uninstall-%)

install: install-check
	@$(MAKE) $(PARTS:%=install-%)

uninstall: uninstall-system
	@$(MAKE) uninstall-mqtt uninstall-dkms uninstall-tools uninstall-python uninstall-lib

install-check:
	$(call live,dist/register check)

install-lib: lib
	$(call lib_files,put)
	$(Q)for link in $(LIB_LINKS); do \
		ln -sf librfidtty.so.$(VERSION) "$$link" || exit; \
	done
	$(call live,$(LDCONFIG))

uninstall-lib:
	$(call lib_files,take)
	$(Q)rm -f $(LIB_LINKS)
	$(call prune,$(INCLUDEDIR)/rfidtty)
	$(call live,$(LDCONFIG))

install-python:
	$(call announce,INSTALL,'$(DESTDIR)$(PYTHONDIR)/rfidtty')
	$(Q)install -D -m 644 -t '$(DESTDIR)$(PYTHONDIR)/rfidtty' \
		lib/python/rfidtty/*.py lib/python/rfidtty/py.typed

# With what Python has compiled there.
uninstall-python:
	$(Q)rm -rf '$(DESTDIR)$(PYTHONDIR)/rfidtty'

install-tools: tools
	$(call tools_files,put)

uninstall-tools:
	$(call tools_files,take)
	$(call prune,$(DATADIR)/rfidtty)
	$(call prune,$(DOCDIR))

install-system:
	$(call system_files,put)
	$(Q)[ -d '$(DESTDIR)/etc/rfid' ] || install -d '$(DESTDIR)/etc/rfid'
	$(call live,dist/register add-system)

# The readers' files and the log stay, and so does the group, which may own files.
uninstall-system:
	$(call live,dist/register stop)
	$(call system_files,take)
	$(call prune,/etc/rfid)
	$(call live,dist/register reload)

# Kbuild takes every file it finds, so none may be left from an earlier install.
install-dkms: install-check
	@$(MAKE) uninstall-dkms
	$(call dkms_files,put)
	$(call live,dist/register add-module $(VERSION))

uninstall-dkms:
	$(call live,dist/register remove-module $(VERSION))
	$(Q)rm -rf '$(DESTDIR)$(DKMSDIR)'

# In a copy, as dpkg-buildpackage writes into the tree and beside it
DEB_TREE := $(O)/deb/rfidtty-$(VERSION)

deb:
	@tools/guest/packages build deb
	$(Q)rm -rf $(O)/deb && mkdir -p $(DEB_TREE)
	$(Q)cp -a Makefile $(MODULE_SRC) README.md Documentation \
		debian dist lib mk tools $(DEB_TREE)
	$(Q)cd $(DEB_TREE) && env -u MAKEFLAGS -u MAKELEVEL -u O \
		dpkg-buildpackage --build=binary --no-sign
	$(Q)lintian --fail-on error $(O)/deb/*.changes
	@ls $(O)/deb/*.deb
