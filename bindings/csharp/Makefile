# Builds Nsps.Net.dll with Mono's compiler, for machines without the .NET SDK: make [OUT=folder]

OUT ?= $(abspath $(or $(CARGO_TARGET_DIR),../../target))/csharp

$(OUT)/Nsps.Net.dll: $(wildcard Nsps/*.cs)
	@mkdir -p $(OUT)
	mcs -target:library -unsafe -optimize -warnaserror -doc:$(OUT)/Nsps.Net.xml -out:$@ $^
