# Builds the library, then builds and runs an example against it: make [c | cpp | go | csharp | python]

TARGET := $(abspath $(or $(CARGO_TARGET_DIR),../target))
STAGE := $(TARGET)/stage
OUT := $(TARGET)/examples
LINK := -I$(STAGE)/include -L$(STAGE)/lib -Wl,-rpath,$(STAGE)/lib -lnsps
PYTHON ?= python3
WARNINGS := -Wall -Wextra -Wpedantic -Werror

.PHONY: c cpp go csharp python stage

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

stage:
	@$(MAKE) -s -C ../bindings/c install PREFIX=$(STAGE) DESTDIR=
	@mkdir -p $(OUT)
