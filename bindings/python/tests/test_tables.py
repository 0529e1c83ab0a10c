"""Filling tables, and running programs in Polars and DuckDB."""

import datetime
import pickle
import signal
import subprocess
import sys

import duckdb
import nsps
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

pytestmark = pytest.mark.filterwarnings("error::nsps.FillWarning")

STAFF = {
    "Id": [7, 8, 9, 10],
    "Name": ["Mira Holt", "Jon Pike", "Su Müller", "Bo Nash"],
    "Last": ["Holt", None, "", "Nash"],
}
LAST = ["Holt", "Pike", "Müller", "Nash"]


@pytest.mark.parametrize("make", [pa.table, pa.record_batch, pl.DataFrame, pd.DataFrame])
def test_a_table_comes_back_filled_as_the_same_kind(make):
    table = make(STAFF)
    filled = nsps.fill(table, "Last")
    assert type(filled) is type(table)
    assert pa.table(filled).to_pydict() == STAFF | {"Last": LAST}
    assert pa.table(filled).schema.types == pa.table(table).schema.types
    assert pa.table(table).to_pydict() == STAFF


@pytest.mark.parametrize("dtype", [object, "string", "category", pd.ArrowDtype(pa.string())], ids=str)
def test_pandas_keeps_its_index_and_types(dtype):
    frame = pd.DataFrame(STAFF | {"Tags": [[1], [], [], [2]]}, index=[5, 5, 1, 0]).astype(
        {"Last": dtype, "Name": dtype}
    )
    filled = nsps.fill(frame, "Last")
    assert (list(filled["Last"]), list(filled.index), str(filled["Last"].dtype)) == (
        LAST,
        [5, 5, 1, 0],
        str(frame["Last"].dtype),
    )


def test_numbers_and_dates_are_read_and_keep_their_type():
    days = [datetime.date(2021, 3, 19), datetime.date(1998, 7, 4), datetime.date(2005, 11, 30)]
    assert nsps.fill(pl.DataFrame({"Day": days, "Year": [2021, None, None]}), "Year")["Year"].to_list() == [
        2021,
        1998,
        2005,
    ]
    with pytest.warns(nsps.BlankWarning, match="row 3"):
        codes = pa.table({"Code": ["ab-12", "c-345", "de-6", "f-many", "g-78"], "Count": [12, 345, 6, None, None]})
        assert nsps.fill(codes, "Count")["Count"].to_pylist() == [12, 345, 6, None, 78]


def test_a_half_filled_column_is_no_input():
    table = pa.table({"Name": STAFF["Name"], "Upper": ["HOLT", None, None, None], "Last": ["Holt", None, None, None]})
    assert nsps.fill(table, "Last")["Last"].to_pylist() == LAST


def test_a_suspect_example_is_named_and_kept():
    table = pa.table(
        {"Name": [*STAFF["Name"], "Ana Reyes"], "Short": ["M. Holt", "J. Pike", "S. Müler", "B. Nash", None]}
    )
    with pytest.warns(nsps.SuspectWarning, match="row 2 of 'Short' has 'S. Müler', but the others suggest 'S. Müller'"):
        assert nsps.fill(table, "Short")["Short"].to_pylist()[2:] == ["S. Müler", "B. Nash", "A. Reyes"]


def test_a_guess_warns_or_fails():
    table = pa.table(
        {"Country": ["Peru", "Kenya", "Norway", "Japan", "Fiji"], "Capital": ["Lima", "Nairobi", "Oslo", None, None]}
    )
    with pytest.warns(nsps.FillWarning) as caught:
        nsps.fill(table, "Capital")
    assert caught[0].category is nsps.GuessWarning and caught[0].filename == __file__
    with pytest.raises(nsps.Error, match="needs 0.5"):
        nsps.fill(table, "Capital", min_confidence=0.5)


def test_mistakes_are_named():
    for column, inputs, cause in [
        ("Age", None, "no columns named 'Age'"),
        ("Last", ["Town"], "Town"),
        ("Last", [], "no column to make"),
    ]:
        with pytest.raises(nsps.Error, match=cause):
            nsps.fill(pa.table(STAFF), column, inputs=inputs)
    with pytest.raises(nsps.Error, match="no examples"):
        nsps.fill(pa.table(STAFF | {"Last": [None] * 4}), "Last")
    with pytest.raises(TypeError, match="not dict"):
        nsps.fill(STAFF, "Last")


def test_a_program_is_pickled_and_runs_in_polars_and_duckdb():
    program = pickle.loads(pickle.dumps(nsps.learn(pa.table(STAFF), "Last")))
    others = pl.DataFrame({"Name": ["Ana Reyes", None, "Li Wu"], "Id": [1, 2, 3]})
    assert others.lazy().select(program.to_polars()).collect().to_dict(as_series=False) == {
        "Last": ["Reyes", None, "Wu"]
    }
    assert (
        others.select(program.to_polars("Id", pl.col("Name").str.to_uppercase().str.to_titlecase()))["Last"][2] == "Wu"
    )
    connection = duckdb.connect()
    program.to_duckdb(connection, "surname")
    assert connection.sql("SELECT surname(NULL, Name) FROM others").fetchall() == [("Reyes",), (None,), ("Wu",)]
    assert connection.sql("SELECT surname(Name) FROM others").fetchall() == [("Reyes",), (None,), ("Wu",)]
    nsps.Program("nsps 1 columns 1\nCell(0)").to_duckdb(connection, "same")
    assert connection.sql("SELECT same(Id * 1e10) FROM others").fetchall()[0] == ("10000000000",)


def test_a_program_finds_its_columns_by_name_in_a_filtered_frame():
    program = nsps.learn(pa.table(STAFF), "Last")
    frame = pd.DataFrame({"Name": ["Ana Reyes", "Ed Roe", "Li Wu"], "Town": ["Upper Hove", "Ely", "New Ayr"]})
    assert program.run_arrow(frame.iloc[[2, 0]]).to_pylist() == ["Wu", "Reyes"]
    assert program.run_arrow(frame.set_axis(["a", "b"], axis=1)).to_pylist()[0] == "Hove"
    with pytest.raises(nsps.Error, match="no columns named 'Name'"):
        program.run_arrow(frame.set_axis(["Id", "Town"], axis=1))


def test_other_tables_and_other_rows_are_read():
    stock = pl.DataFrame({"Part": ["p1", "p3", "p7", "p9"], "Shelf": ["Attic", "Basement", "Cellar", "Dock"]})
    orders = pd.DataFrame({"Part": ["p7", "p3", "p9", "p1"], "Where": ["Cellar", "Basement", None, None]})
    assert list(nsps.fill(orders, "Where", tables={"Stock": stock})["Where"][2:]) == ["Dock", "Attic"]
    totals = pa.table({"Amount": [5, 7, 2, 9, 4], "Total": [5, 12, 14, 23, None]})
    assert nsps.fill(totals, "Total")["Total"][4].as_py() == 27
    with pytest.warns(nsps.GuessWarning):
        assert not nsps.learn(totals, "Total").needs_table


def test_several_columns_and_rows_that_stay_blank():
    names = ["Mira Holt", "Jon Q Pike", "Su R Lind", "Bo Nash", "Ana T Reyes"]
    columns = {"First": ["Mira", "Jon", None, None, None], "Middle": [None, "Q", "R", None, None]}
    frame = pd.DataFrame({"Name": names} | columns, index=list("abcde"))
    filled = nsps.propose(frame, ["First", "Middle"], blank={"Middle": ["a"]}).table
    assert list(filled["First"]) == ["Mira", "Jon", "Su", "Bo", "Ana"]
    assert list(filled["Middle"].fillna("")) == ["", "Q", "R", "", "T"]
    for blank, cause in [(["z"], "no row 'z'"), (["b"], "has a value")]:
        with pytest.raises(nsps.Error, match=cause):
            nsps.fill(frame, "Middle", blank=blank)


def test_a_proposal_names_rows_by_their_labels():
    names = [*STAFF["Name"], "Ana Reyes", "7"]
    shorts = ["M. Holt", "J. Pike", "S. Müler", "B. Nash", None, None]
    proposal = nsps.propose(pd.DataFrame({"<Name>": names, "Short": shorts}, index=list("uvwxyz")), "Short")
    short = proposal.columns["Short"]
    assert (proposal.table["Short"]["y"], short.doubts[0].row, short.suspects[0][:2]) == (
        "A. Reyes",
        "z",
        ("w", "S. Müler"),
    )
    assert 0 < proposal.confidence < 1
    assert "<td>w</td>" in proposal._repr_html_() and "&lt;Name&gt;" in proposal._repr_html_()


def test_a_table_beyond_the_fillers_size_is_learned_from_a_sample(monkeypatch):
    monkeypatch.setattr("nsps._tables.MOST_ROWS", 3)
    monkeypatch.setattr("nsps._tables.SAMPLE_ROWS", 2)
    assert nsps.fill(pa.table(STAFF), "Last")["Last"].to_pylist() == LAST


LONG_SEARCH = """
import nsps, random, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
rng, synthesizer = random.Random(1), nsps.Synthesizer(timeout=3600)
for _ in range(10):
    synthesizer.add_example(*("".join(rng.choices("ab1 ,-/:", k=length)) for length in (30000, 3000)))

def report():
    # This runs during the search only if the interpreter's lock is free.
    while not synthesizer._lock.locked():
        pass
    print("searching", flush=True)

threading.Thread(target=report).start()
try:
    synthesizer.synthesize()
except KeyboardInterrupt:
    print("interrupted with", synthesizer.example_count, "examples")
"""


def test_ctrl_c_ends_a_search_and_other_threads_run_meanwhile():
    with subprocess.Popen([sys.executable, "-c", LONG_SEARCH], stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout.readline() == "searching\n"
        child.send_signal(signal.SIGINT)
        assert child.stdout.read() == "interrupted with 10 examples\n"


@pytest.mark.parametrize("kind", [dict, pd.DataFrame, pl.DataFrame, pa.table])
def test_a_filler_reads_any_kind_of_table(kind):
    filler = nsps.Filler(nsps.Table(kind({"Id": [7, 8, 9], "Name": ["Mira Holt", None, "Su Müller"]})), timeout=60)
    filler.set_output(0, "7:Mira Holt")
    filler.learn()
    assert (filler.cell(1, 1), filler.output(2)) == ("", "9:Su Müller")


def test_a_program_runs_on_a_table_of_several_chunks_and_of_none():
    program = nsps.Program("nsps 1 columns 1\nCase(Upper, Cell(0))")
    for chunks, outputs in [([["a"], [], ["b", "é"]], ["A", "B", "É"]), ([], [])]:
        table = nsps.Table(pa.table({"Word": pa.chunked_array(chunks, pa.string())}))
        assert program.run_table(table).to_pylist() == outputs
