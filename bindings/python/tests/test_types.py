"""Columns that are not text: how they are read, and that a filled one keeps its type."""

import datetime as dt
import uuid

import nsps
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest


def filled(source, target):
    frame = pd.DataFrame({"Source": source, "Target": target})
    result = nsps.propose(frame, "Target").table["Target"]
    assert result.dtype == frame["Target"].dtype
    return result.iloc[-1]


def test_a_whole_number_among_floats_has_no_exponent():
    assert filled([441632960011.0, None, 441632960857.0], ["+441632960011", None, None]) == "+441632960857"


def test_moments_times_and_durations_are_filled():
    texts = ["on 19 March 2021 at 14:05", "on 4 July 1998 at 09:30", "on 30 November 2005 at 23:41"]
    moments = pd.to_datetime(["2021-03-19 14:05", "1998-07-04 09:30", None])
    assert filled(texts, moments) == pd.Timestamp("2005-11-30 23:41")
    assert filled(texts, moments.normalize()) == pd.Timestamp("2005-11-30")
    assert filled(texts, [dt.time(14, 5), dt.time(9, 30), None]) == dt.time(23, 41)
    spans = pd.to_timedelta(["1:35:00", "12:07:00", None])
    assert filled(["1 h 35 min", "12 h 7 min", "26 h 48 min"], spans) == pd.Timedelta(hours=26, minutes=48)


def test_a_time_zone_has_its_summer_time():
    texts = ["2021-01-19 14:05", "2022-02-04 09:30", "2021-07-30 12:41"]
    local = pd.to_datetime(texts).tz_localize("Europe/Rome")
    typed = local.where([True, True, False])
    assert filled(texts, typed) == local[2]
    assert filled(local.tz_convert("UTC"), typed) == local[2]
    assert filled([*texts[:2], "2021-10-31 02:30"], typed) is pd.NaT


SIZES = {"Tag": ["size low", "size high", "size mid", "size odd"], "Size": ["low", "high", None, None]}
ORDER = ["low", "mid", "high"]


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(SIZES).astype({"Size": pd.CategoricalDtype(ORDER, ordered=True)}),
        pl.DataFrame(SIZES).cast({"Size": pl.Enum(ORDER)}),
    ],
    ids=["pandas", "polars"],
)
def test_ordered_categories_keep_their_type_and_admit_no_other_value(table):
    with pytest.warns(nsps.BlankWarning, match="row 3"):
        result = nsps.fill(table, "Size")
    assert result["Size"].dtype == table["Size"].dtype
    assert pa.table(result)["Size"].to_pylist() == ["low", "high", "mid", None]


@pytest.mark.parametrize("odd", [10**30, "a\ud83db"], ids=["huge", "surrogate"])
def test_an_odd_column_is_not_in_the_way(odd):
    frame = pd.DataFrame({"Name": ["Mira Holt", "Jon Pike"], "Last": ["Holt", None]})
    frame["Odd"] = pd.Series([odd, odd], dtype=object)
    assert nsps.fill(frame, "Last")["Last"][1] == "Pike"


def read(column):
    """What a rule that copies it gives."""
    table = pl.DataFrame({"Source": column}) if isinstance(column, pl.Series) else pd.DataFrame({"Source": column})
    filler = nsps.Filler(nsps.Table(table))
    return [filler.cell(row, 0) for row in range(len(table))]


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
def test_a_duration_is_read_as_on_a_clock_whatever_its_unit(unit):
    assert read(pd.to_timedelta(["1:30:00", "26:00:05", None]).as_unit(unit)) == ["01:30:00", "26:00:05", ""]


def test_periods_and_uuids_are_read_and_filled_as_they_are_shown():
    months = pd.PeriodIndex(["2024-05", "2019-11", None], freq="M")
    assert read(months) == ["2024-05", "2019-11", ""]
    assert filled(["due 2024-05", "due 2019-11", "due 2031-02"], months) == pd.Period("2031-02", "M")
    ids = [uuid.UUID(int=seed * 0x9E3779B97F4A7C15F39CC0605CEDC835 % 2**128) for seed in (1, 2, 3)]
    assert read(ids) == read(pl.Series(ids, dtype=pl.Object)) == [str(each) for each in ids]
    assert str(filled([f"id {each}" for each in ids], [*ids[:2], None])) == str(ids[2])


def test_a_column_that_begins_with_a_date_keeps_its_later_times():
    assert (
        read(pd.Series([dt.date(2021, 3, 4), dt.datetime(2021, 3, 5, 10, 30)], dtype=object))[1][:16]
        == "2021-03-05 10:30"
    )


def test_views_in_a_dictionary_and_wide_integers_are_read():
    frame = pl.DataFrame({"Name": ["Mira Holt", "Jon Pike"], "Last": ["Holt", None]}).with_columns(
        Wide=pl.Series([2**100, 7], dtype=pl.Int128), Lists=pl.Series([[1], [2]], dtype=pl.List(pl.Int128))
    )
    assert nsps.fill(frame, "Last")["Last"][1] == "Pike"
    assert read(frame["Wide"]) == [str(2**100), "7"]
    views = pa.table(frame.select(pl.col("Name", "Last").cast(pl.Categorical)))
    assert pa.types.is_string_view(views["Name"].type.value_type)
    result = nsps.fill(views, "Last")
    assert result.schema.types == views.schema.types and result["Last"].to_pylist() == ["Holt", "Pike"]


def test_nan_in_a_polars_target_is_no_example():
    frame = pl.DataFrame({"Net": [3.0, 7.5, 11.0, 20.0], "Twice": [6.0, 15.0, float("nan"), None]})
    assert nsps.fill(frame, "Twice")["Twice"].to_list() == [6.0, 15.0, 22.0, 40.0]


def test_a_dictionary_target_keeps_its_index_type():
    kind = pa.dictionary(pa.int8(), pa.string())
    table = pa.table({"Name": ["Mira Holt", "Jon Pike"], "Last": pa.array(["Holt", None], kind)})
    assert nsps.fill(table, "Last")["Last"].type == kind
