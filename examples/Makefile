# Builds the library, then builds and runs an example against it: make [c | cpp | go | csharp | python | js | web | libreoffice]

TARGET := $(abspath $(or $(CARGO_TARGET_DIR),../target))
STAGE := $(TARGET)/stage
OUT := $(TARGET)/examples
LINK := -I$(STAGE)/include -L$(STAGE)/lib -Wl,-rpath,$(STAGE)/lib -lnsps
PYTHON ?= python3
WARNINGS := -Wall -Wextra -Wpedantic -Werror

.PHONY: c cpp go csharp python js web libreoffice page package stage

c: stage
	$(CC) -std=c99 $(WARNINGS) c/fill.c -o $(OUT)/fill-c $(LINK)
	@$(OUT)/fill-c

cpp: stage
	$(CXX) -std=c++17 $(WARNINGS) cpp/fill.cpp -o $(OUT)/fill-cpp $(LINK)
	@$(OUT)/fill-cpp

go: stage
	cd go && PKG_CONFIG_PATH=$(STAGE)/lib/pkgconfig CGO_LDFLAGS=-Wl,-rpath,$(STAGE)/lib go run .

csharp: stage
	@$(MAKE) -s -C ../bindings/csharp OUT=$(OUT)
	mcs -warnaserror -r:$(OUT)/Nsps.Net.dll -out:$(OUT)/Host.exe csharp/*.cs
	@LD_LIBRARY_PATH=$(STAGE)/lib DYLD_LIBRARY_PATH=$(STAGE)/lib mono $(OUT)/Host.exe

# The environment sees the packages that are installed already, so only what is missing is fetched.
python:
	$(PYTHON) -m venv --system-site-packages $(OUT)/venv
	$(OUT)/venv/bin/pip install -q ../bindings/python
	@$(OUT)/venv/bin/python python/fill.py

js: package
	cd js && npm install --silent --no-package-lock && node fill.js

# Serves the page on the loopback address, until it is interrupted.
web: page
	cd web && npm run --silent serve

# Packs the extension for Calc. The library for Windows goes in too, once bindings/package-windows has built it.
libreoffice: stage
	@$(PYTHON) ../bindings/libreoffice/build.py $(TARGET)/nsps.oxt \
	  $(STAGE)/lib/libnsps.$(if $(filter Darwin,$(shell uname)),dylib,so) $(TARGET)/x86_64-pc-windows-gnu/release/nsps.dll
	@echo "Open $(TARGET)/nsps.oxt with LibreOffice, or run: unopkg add --force $(TARGET)/nsps.oxt"
	@echo "Then start Calc anew, type an example beside a table, and press Ctrl+Shift+E."

page: package web/node_modules
	cd web && npm run --silent build

package: ../bindings/js/node_modules
	cd ../bindings/js && npm run --silent build

%/node_modules: %/package-lock.json
	cd $* && npm ci --silent && touch node_modules

stage:
	@$(MAKE) -s -C ../bindings/c install PREFIX=$(STAGE) DESTDIR=
	@mkdir -p $(OUT)
