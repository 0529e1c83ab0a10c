"""Written by bindings/declare.py from include/nsps.h. Do not edit."""
# ruff: noqa: E501
# fmt: off

import ctypes as c
from typing import Any


class Str(c.Structure):
    _fields_ = [("ptr", c.c_void_p), ("len", c.c_size_t)]


class RawOrigin(c.Structure):
    _fields_ = [("output_start", c.c_size_t), ("output_end", c.c_size_t), ("column", c.c_size_t), ("cell_start", c.c_size_t), ("cell_end", c.c_size_t)]


class RawDoubt(c.Structure):
    _fields_ = [("score", c.c_double), ("row", c.c_size_t), ("reason", c.c_int32)]


class RawColumn(c.Structure):
    _fields_ = [("offsets", c.c_void_p), ("bytes", c.c_void_p), ("bytes_len", c.c_size_t), ("validity", c.c_void_p)]


class RawPlace(c.Structure):
    _fields_ = [("table", Str), ("first_cell", Str), ("kinds", Str)]


class RawCell(c.Structure):
    _fields_ = [("number", c.c_double), ("text", Str), ("format", Str), ("formula", Str), ("row", c.c_uint32), ("column", c.c_uint32), ("kind", c.c_int32), ("author", c.c_int32)]


class RawArea(c.Structure):
    _fields_ = [("top", c.c_uint32), ("left", c.c_uint32), ("bottom", c.c_uint32), ("right", c.c_uint32)]


class RawMark(c.Structure):
    _fields_ = [("grid", Str), ("name", Str), ("area", RawArea), ("kind", c.c_int32)]


class RawNote(c.Structure):
    _fields_ = [("score", c.c_double), ("value", Str), ("text", Str), ("row", c.c_uint32), ("column", c.c_uint32), ("kind", c.c_int32)]


class RawReport(c.Structure):
    _fields_ = [("confidence", c.c_double), ("question", c.c_int64), ("description", Str), ("advice", Str), ("examples", c.c_uint32), ("standing", c.c_int32)]


# What each call gives, and what it takes.
CALLS: dict[str, tuple[Any, list[Any]]] = {
    "nsps_version": (c.c_char_p, []),
    "nsps_version_number": (c.c_uint32, []),
    "nsps_error_message": (c.c_char_p, [c.c_void_p]),
    "nsps_error_example": (c.c_int32, [c.c_void_p]),
    "nsps_error_free": (None, [c.c_void_p]),
    "nsps_string_view": (Str, [c.c_void_p]),
    "nsps_string_free": (None, [c.c_void_p]),
    "nsps_device_available": (c.c_int32, [c.c_int32]),
    "nsps_model_load": (c.c_int32, [c.c_void_p, c.c_int32, c.c_void_p, c.c_void_p]),
    "nsps_model_free": (None, [c.c_void_p]),
    "nsps_options_new": (c.c_void_p, []),
    "nsps_options_set_model": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_options_set_strategy": (c.c_int32, [c.c_void_p, c.c_int32, c.c_void_p]),
    "nsps_options_set_samples": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_void_p]),
    "nsps_options_set_seed": (c.c_int32, [c.c_void_p, c.c_uint64, c.c_void_p]),
    "nsps_options_set_timeout_ms": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_void_p]),
    "nsps_options_free": (None, [c.c_void_p]),
    "nsps_synthesizer_new": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_synthesizer_add_example": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, Str, c.c_void_p]),
    "nsps_synthesizer_replace_example": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p, c.c_size_t, Str, c.c_void_p]),
    "nsps_synthesizer_remove_example": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p]),
    "nsps_synthesizer_example_count": (c.c_size_t, [c.c_void_p]),
    "nsps_synthesizer_add_input": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p]),
    "nsps_synthesize": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_synthesizer_formula": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_synthesizer_free": (None, [c.c_void_p]),
    "nsps_cancel_new": (c.c_void_p, []),
    "nsps_cancel_request": (None, [c.c_void_p]),
    "nsps_cancel_free": (None, [c.c_void_p]),
    "nsps_program_run": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_program_unfamiliar_column": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_program_columns": (c.c_size_t, [c.c_void_p]),
    "nsps_program_reads": (c.c_int32, [c.c_void_p, c.c_size_t]),
    "nsps_program_needs_table": (c.c_int32, [c.c_void_p]),
    "nsps_program_reads_other_rows": (c.c_int32, [c.c_void_p]),
    "nsps_program_with_names": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, Str, c.c_void_p, c.c_void_p]),
    "nsps_program_name": (Str, [c.c_void_p, c.c_size_t]),
    "nsps_program_origins": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_program_describe": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_program_to_text": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_program_from_text": (c.c_int32, [Str, c.c_void_p, c.c_void_p]),
    "nsps_program_free": (None, [c.c_void_p]),
    "nsps_synthesizer_rank": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_ranking_count": (c.c_size_t, [c.c_void_p]),
    "nsps_ranking_probability": (c.c_double, [c.c_void_p, c.c_size_t]),
    "nsps_ranking_confidence": (c.c_double, [c.c_void_p]),
    "nsps_ranking_exceptions": (c.c_size_t, [c.c_void_p, c.c_void_p, c.c_size_t]),
    "nsps_ranking_expected": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_ranking_program": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_ranking_free": (None, [c.c_void_p]),
    "nsps_synthesizer_doubts": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_program_run_batch": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_batch_column": (RawColumn, [c.c_void_p]),
    "nsps_batch_statuses": (c.c_void_p, [c.c_void_p]),
    "nsps_batch_free": (None, [c.c_void_p]),
    "nsps_program_run_arrow": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_synthesizer_add_arrow": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_table_new": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_table_from_arrow": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_table_rows": (c.c_size_t, [c.c_void_p]),
    "nsps_table_columns": (c.c_size_t, [c.c_void_p]),
    "nsps_table_free": (None, [c.c_void_p]),
    "nsps_program_run_table": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_new": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_add_table": (c.c_int32, [c.c_void_p, Str, c.c_void_p, c.c_void_p]),
    "nsps_filler_replace_table": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p]),
    "nsps_filler_set_output": (c.c_int32, [c.c_void_p, c.c_size_t, Str, c.c_void_p]),
    "nsps_filler_reject": (c.c_int32, [c.c_void_p, c.c_size_t, Str, c.c_void_p]),
    "nsps_filler_clear_output": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p]),
    "nsps_filler_choose_columns": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p]),
    "nsps_filler_set_name": (c.c_int32, [c.c_void_p, Str, c.c_void_p]),
    "nsps_filler_allow_context": (c.c_int32, [c.c_void_p, c.c_int32, c.c_void_p]),
    "nsps_filler_set_cancel": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_learn": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_save": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_load": (c.c_int32, [c.c_void_p, Str, c.c_void_p]),
    "nsps_filler_free": (None, [c.c_void_p]),
    "nsps_filler_formula": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_uint32, c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_rows": (c.c_size_t, [c.c_void_p]),
    "nsps_filler_cell": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_filler_output": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_filler_outputs": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_outputs_arrow": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_confidence": (c.c_double, [c.c_void_p]),
    "nsps_filler_question": (c.c_int64, [c.c_void_p]),
    "nsps_filler_standing": (c.c_int32, [c.c_void_p]),
    "nsps_filler_advice": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_complete": (c.c_int32, [c.c_void_p, c.c_size_t, Str, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_alternative": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_size_t, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_filler_typed_rows": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_filler_changed_rows": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_filler_exceptions": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_filler_expected": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_filler_doubts": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_filler_origins": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
    "nsps_filler_program": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_list_count": (c.c_size_t, [c.c_void_p]),
    "nsps_list_cells": (c.c_void_p, [c.c_void_p]),
    "nsps_list_marks": (c.c_void_p, [c.c_void_p]),
    "nsps_list_notes": (c.c_void_p, [c.c_void_p]),
    "nsps_list_free": (None, [c.c_void_p]),
    "nsps_sheet_new": (c.c_int32, [c.c_void_p, c.c_int32, c.c_void_p, c.c_void_p]),
    "nsps_sheet_set_cells": (c.c_int32, [c.c_void_p, Str, c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p]),
    "nsps_sheet_set_marks": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p]),
    "nsps_sheet_set_least_confidence": (c.c_int32, [c.c_void_p, c.c_double, c.c_void_p]),
    "nsps_sheet_add_column": (c.c_int32, [c.c_void_p, Str, c.c_uint32, c.c_uint32, c.c_void_p]),
    "nsps_sheet_edit": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p]),
    "nsps_sheet_reject": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_uint32, c.c_void_p]),
    "nsps_sheet_choose_columns": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_void_p, c.c_size_t, c.c_void_p]),
    "nsps_sheet_apply": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p]),
    "nsps_sheet_undo": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_sheet_redo": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_sheet_learn": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_sheet_save": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_sheet_load": (c.c_int32, [c.c_void_p, Str, c.c_void_p]),
    "nsps_sheet_free": (None, [c.c_void_p]),
    "nsps_sheet_findings": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_sheet_report": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_void_p, c.c_void_p]),
    "nsps_sheet_notes": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_size_t, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_sheet_cells": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_sheet_changes": (c.c_int32, [c.c_void_p, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_sheet_formulas": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_uint32, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_sheet_origins": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_uint32, c.c_void_p, c.c_void_p, c.c_void_p]),
    "nsps_sheet_program": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_void_p, c.c_void_p]),
    "nsps_sheet_filler": (c.c_int32, [c.c_void_p, c.c_uint32, c.c_void_p, c.c_void_p]),
    "nsps_sheet_filler_row": (c.c_int64, [c.c_void_p, c.c_uint32, c.c_uint32]),
    "nsps_guard_cells": (c.c_int32, [c.c_void_p, c.c_size_t, c.c_void_p, c.c_size_t, c.c_void_p, c.c_void_p]),
}
