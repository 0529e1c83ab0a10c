#!/usr/bin/env python3
"""Writes the raw declarations of C#, Python and JavaScript from include/nsps.h. --check fails if one differs."""

import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
NOTICE = "Written by bindings/declare.py from include/nsps.h. Do not edit."


class Scalar(NamedTuple):
    csharp: str
    python: str
    wasm_bytes: int


SCALARS = {
    "nsps_status": Scalar("Status", "c.c_int32", 4),
    "int32_t": Scalar("int", "c.c_int32", 4),
    "uint32_t": Scalar("uint", "c.c_uint32", 4),
    "int64_t": Scalar("long", "c.c_int64", 8),
    "uint64_t": Scalar("ulong", "c.c_uint64", 8),
    "uint8_t": Scalar("byte", "c.c_uint8", 1),
    "char": Scalar("byte", "c.c_char", 1),
    "size_t": Scalar("UIntPtr", "c.c_size_t", 4),
    "double": Scalar("double", "c.c_double", 8),
    "void": Scalar("void", "None", 0),
}
POINTER = Scalar("IntPtr", "c.c_void_p", 4)


class Item(NamedTuple):
    """A parameter, a field, or a function with what it returns."""

    name: str
    base: str
    stars: int
    is_const: bool


class Header(NamedTuple):
    handles: list[str]
    structs: dict[str, list[Item]]
    functions: dict[Item, list[Item]]


def item(text: str) -> Item:
    *_, base, name = (word for word in re.findall(r"\w+", text) if word != "const")
    return Item(name, base, text.count("*"), "const" in text.split())


def parse(source: str) -> Header:
    source = re.sub(r"/\*.*?\*/|^#[^\n]*", "", source, flags=re.DOTALL | re.MULTILINE)
    structs = re.findall(r"typedef struct (\w+) \{(.*?);\s*\}", source, re.DOTALL)
    functions = re.findall(r"^([\w ]+[ *]nsps_\w+)\((.*?)\);", source, re.DOTALL | re.MULTILINE)
    return Header(
        re.findall(r"typedef struct (\w+) \1;", source),
        {name: [item(field) for field in fields.split(";")] for name, fields in structs},
        {item(head): [item(each) for each in rest.split(",") if each != "void"] for head, rest in functions},
    )


def short(name: str) -> str:
    return name.removeprefix("nsps_")


def pascal(name: str) -> str:
    return short(name).title().replace("_", "")


def camel(name: str) -> str:
    return name[0] + name.title().replace("_", "")[1:]


def struct_name(name: str) -> str:
    return "Str" if name == "nsps_str" else f"Raw{pascal(name)}"


def by_value(own: Item) -> Scalar:
    """How a field or a result is held. A struct has no size here."""
    return POINTER if own.stars else SCALARS.get(own.base, Scalar(struct_name(own.base), struct_name(own.base), 0))


def csharp_parameter(header: Header, function: Item, own: Item, following: str) -> str:
    if own.stars == 0 or own.base.startswith("Arrow") or function.name.endswith("_free"):
        return by_value(own).csharp
    if own.base in header.handles:
        handle = f"{pascal(own.base)}Handle"
        return handle if own.stars == 1 else "IntPtr[]" if own.is_const else f"out {handle}"
    each = by_value(own._replace(stars=0)).csharp
    if own.is_const:
        return f"{each}[]"
    return f"[Out] {each}[]" if following == "capacity" or each == "byte" else f"out {each}"


def csharp(header: Header) -> list[str]:
    lines = [f"// {NOTICE}", "using System;", "using System.Runtime.InteropServices;", "", "namespace Nsps", "{"]
    for name, fields in header.structs.items():
        members = [f"        public {by_value(field).csharp} {pascal(field.name)};" for field in fields]
        lines += ["    [StructLayout(LayoutKind.Sequential)]", f"    internal struct {struct_name(name)}"]
        lines += ["    {", *members, "    }", ""]
    for name in header.handles:
        handle = f"{pascal(name)}Handle"
        maker = f"public {handle}() : base(Native.{name}_free) {{ }}"
        lines += [f"    internal sealed class {handle} : Handle {{ {maker} }}"]
    lines += ["", "    // size_t is UIntPtr and every call is Cdecl, so that these are right in a 32-bit process too."]
    lines += ["    internal static partial class Native", "    {"]
    for function, parameters in header.functions.items():
        followers = [*(each.name for each in parameters[1:]), ""]
        kinds = [csharp_parameter(header, function, *pair) for pair in zip(parameters, followers, strict=False)]
        listed = ", ".join(f"{kind} @{each.name}" for kind, each in zip(kinds, parameters, strict=True))
        result = f"{pascal(function.base)}Handle" if function.base in header.handles else by_value(function).csharp
        lines += [f"        [DllImport(Library, CallingConvention = Cdecl)] public static extern {result}"]
        lines[-1] += f" {function.name}({listed});"
    return [*lines, "    }", "}"]


def python(header: Header) -> list[str]:
    lines = [f'"""{NOTICE}"""', "# ruff: noqa: E501", "# fmt: off", "", "import ctypes as c", "from typing import Any"]
    for name, fields in header.structs.items():
        members = ", ".join(f'("{field.name}", {by_value(field).python})' for field in fields)
        lines += ["", "", f"class {struct_name(name)}(c.Structure):", f"    _fields_ = [{members}]"]
    lines += ["", "", "# What each call gives, and what it takes.", "CALLS: dict[str, tuple[Any, list[Any]]] = {"]
    for function, parameters in header.functions.items():
        result = "c.c_char_p" if function.base == "char" else by_value(function).python
        lines += [f'    "{function.name}": ({result}, [{", ".join(by_value(each).python for each in parameters)}]),']
    return [*lines, "}"]


def wasm_layout(header: Header, own: Item) -> tuple[int, int, dict[str, int]]:
    """A field's size and alignment, and where its own fields begin."""
    if own.stars or own.base in SCALARS:
        return by_value(own).wasm_bytes, by_value(own).wasm_bytes, {}
    end, alignment, starts = 0, 1, {}
    for field in header.structs[own.base]:
        size, step, _ = wasm_layout(header, field)
        starts[camel(field.name)] = end + -end % step
        end, alignment = end + -end % step + size, max(alignment, step)
    return end + -end % alignment, alignment, starts


def javascript(header: Header) -> list[str]:
    lines = [f"// {NOTICE}", "", "/** The size of each struct in WebAssembly, and where its fields begin. */"]
    for name in header.structs:
        size, _, starts = wasm_layout(header, Item("", name, 0, False))
        members = [f"  {field}: {start}," for field, start in {"size": size, **starts}.items()]
        lines += [f"export const {short(name).upper()} = {{", *members, "} as const;"]
    lines += ["", "/** The number of values that each call takes. A struct is returned through one more. */"]
    lines += ["export const CALLS = {"]
    for function, parameters in header.functions.items():
        returns_a_struct = function.base in header.structs and not function.stars
        lines += [f"  {short(function.name)}: {len(parameters) + returns_a_struct},"]
    return [*lines, "} as const;"]


WRITERS: dict[str, Callable[[Header], list[str]]] = {
    "bindings/csharp/Nsps/Declarations.cs": csharp,
    "bindings/python/nsps/_declarations.py": python,
    "bindings/js/src/declarations.ts": javascript,
}


def main() -> None:
    header = parse((ROOT / "include/nsps.h").read_text())
    for name, write in WRITERS.items():
        text = "\n".join(write(header)) + "\n"
        if sys.argv[1:] != ["--check"]:
            (ROOT / name).write_text(text)
        elif (ROOT / name).read_text() != text:
            sys.exit(f"{name} differs from the header: run bindings/declare.py")


if __name__ == "__main__":
    main()
