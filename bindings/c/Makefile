# Builds and installs the C and C++ package.
#
#   make install PREFIX=/usr/local [DESTDIR=/staging] [FEATURES=cuda]
#   make archive

PREFIX ?= /usr/local
CARGO ?= cargo
HERE := $(dir $(lastword $(MAKEFILE_LIST)))
ROOT := $(abspath $(HERE)/../..)
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),$(ROOT)/target))
BUILD := $(TARGET)/package-c
STATIC := $(TARGET)/release/libnsps.a
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' $(ROOT)/Cargo.toml)
FUNCTIONS := $(shell sed -n 's/^[a-z].*[ *]\(nsps_[a-z_]*\)[^a-z_ ;].*/\1/p' $(ROOT)/include/nsps.h)
PC_PREFIX ?= $(PREFIX)
DEST = $(DESTDIR)$(PREFIX)

# Releases only add to the ABI, so this never changes.
ABI := 1

# The shared library is linked from the static one. Cargo's own keeps no versioned name, so that a program linked in
# the build folder runs from there.
SYSTEM_NAME ?= $(shell uname)
ifeq ($(SYSTEM_NAME),Darwin)
LINK := libnsps.dylib
SONAME := libnsps.$(ABI).dylib
LOADED_AS := @rpath/$(SONAME)
RUN_PATH := -Wl,-rpath,$${libdir}
SHARED := libnsps.$(ABI).$(VERSION).dylib
SYSTEM := -liconv $(if $(findstring metal,$(FEATURES)),-framework Metal -framework Foundation -framework CoreGraphics -lobjc)
SHARED_FLAGS = -dynamiclib -install_name $(LOADED_AS) -Wl,-dead_strip,-x $(foreach name,$(FUNCTIONS),-Wl,-u,_$(name),-exported_symbol,_$(name))
else
LINK := libnsps.so
SONAME := libnsps.so.$(ABI)
LOADED_AS := $(SONAME)
SHARED := libnsps.so.$(ABI).$(VERSION)
SYSTEM := -lpthread -ldl -lm
SHARED_FLAGS = -shared -s -Wl,-soname,$(SONAME),--gc-sections,--as-needed,-z,defs,-z,now,-z,relro,-z,nodelete,--version-script,$(BUILD)/exports $(FUNCTIONS:%=-Wl,-u,%)
endif
ifneq ($(findstring cuda,$(FEATURES)),)
SYSTEM += -L$(or $(CUDA_HOME),/usr/local/cuda)/lib64 -lcuda -lcudart -lcublas -lcublasLt -lcurand -lnvrtc -lstdc++
endif

FILL = sed -e 's|@PREFIX@|$(PC_PREFIX)|g; s|@VERSION@|$(VERSION)|g; s|@SYSTEM@|$(strip $(SYSTEM))|g; s|@RUN_PATH@|$(RUN_PATH)|g; s|@SHARED@|$(SHARED)|g; s|@SONAME@|$(LOADED_AS)|g'

.PHONY: all install archive package-config functions FORCE

all: $(BUILD)/$(SHARED)

# Cargo knows whether it is up to date. Without Cargo, as under sudo, what was built before is used.
$(STATIC): FORCE
	@if command -v $(CARGO) >/dev/null || [ ! -f $@ ]; then \
		$(CARGO) build --release --lib --manifest-path $(ROOT)/Cargo.toml --target-dir $(TARGET) $(if $(FEATURES),--features $(FEATURES)); fi

$(BUILD)/$(SHARED): $(STATIC) $(ROOT)/include/nsps.h
	@mkdir -p $(BUILD)
	@echo '{ global: $(FUNCTIONS:%=%;) local: *; };' > $(BUILD)/exports
	@$(CC) -o $@ $(SHARED_FLAGS) $(STATIC) $(LDFLAGS) $(SYSTEM)

install: all
	@install -d "$(DEST)/include" "$(DEST)/lib/pkgconfig" "$(DEST)/lib/cmake/nsps" "$(DEST)/share/licenses/nsps"
	@install -m 644 $(ROOT)/include/nsps.h $(ROOT)/include/*.hpp "$(DEST)/include"
	@install -m 644 $(ROOT)/LICENSE-MIT $(ROOT)/LICENSE-APACHE "$(DEST)/share/licenses/nsps"
	@install -m 644 $(STATIC) "$(DEST)/lib"
	@install -m 755 $(BUILD)/$(SHARED) "$(DEST)/lib"
	@ln -sf $(SHARED) "$(DEST)/lib/$(SONAME)"
	@ln -sf $(SONAME) "$(DEST)/lib/$(LINK)"
	@$(FILL) $(HERE)nsps.pc.in > "$(DEST)/lib/pkgconfig/nsps.pc"
	@$(FILL) $(HERE)nsps-config.cmake.in > "$(DEST)/lib/cmake/nsps/nsps-config.cmake"
	@$(FILL) $(HERE)nsps-config-version.cmake.in > "$(DEST)/lib/cmake/nsps/nsps-config-version.cmake"
	@echo "Installed nsps $(VERSION) in $(DEST)"

# The same tree, made to work from wherever it is unpacked.
NAME := nsps-$(VERSION)-$(shell uname -s | tr A-Z a-z)-$(shell uname -m)
archive: all
	@rm -rf $(BUILD)/$(NAME)
	@$(MAKE) -s -f $(HERE)Makefile install DESTDIR= PREFIX=$(BUILD)/$(NAME) 'PC_PREFIX=$$$${pcfiledir}/../..' >/dev/null
	@tar -czf $(TARGET)/$(NAME).tar.gz -C $(BUILD) $(NAME)
	@echo $(TARGET)/$(NAME).tar.gz

package-config:
	@$(FILL) $(HERE)nsps.pc.in

functions:
	@printf '%s\n' $(FUNCTIONS)
