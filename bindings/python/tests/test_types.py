"""Columns that are not text: how they are read, and that a filled one keeps its type."""

import datetime as dt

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
