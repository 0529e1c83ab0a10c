"""The Arrow calls, on pyarrow's own arrays and under its full validation."""

import random

import nsps
import pyarrow as pa
import pytest

AFTER_DASH = nsps.Program('nsps 1 columns 1\nSubStr(Cell(0), End(Literal("-"), 1), ConstPos(-1))')
LAYOUTS = [
    pa.string(),
    pa.large_string(),
    pa.string_view(),
    *(pa.dictionary(index, pa.string()) for index in (pa.int8(), pa.uint16(), pa.int32(), pa.uint64())),
    pa.dictionary(pa.int16(), pa.large_string()),
]


def cells(count):
    rng = random.Random(1)
    return rng.choices(
        [None, "", "a-b", "x-", "no dash", "é-Жук", "a long cell, past twelve bytes-👩‍🔬", "-" * 2000], k=count
    )


def outputs(program, data):
    result = program.run_arrow(data)
    result.validate(full=True)
    assert result.type == pa.string()
    return result.to_pylist()


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_every_layout_at_any_offset(layout):
    whole = pa.array(cells(400), layout)
    for start, count in [(0, 400), (3, 300), (4, 1), (8, 128), (131, 269), (400, 0)]:
        part = whole.slice(start, count)
        assert outputs(AFTER_DASH, part) == [
            None if cell is None else AFTER_DASH.run(cell) for cell in part.to_pylist()
        ]


def test_a_row_is_null_only_if_every_cell_in_use_is():
    program = nsps.Program('nsps 1 columns 3\nConcat([Cell(0), ConstStr("/"), Cell(2)])')
    columns = [
        pa.array(["skipped", "a", None, None, "d"]),
        pa.nulls(5),
        pa.array(["skipped", "b", "c", None, "e"], pa.string_view()),
    ]
    assert outputs(program, pa.record_batch(columns, names=list("xyz")).slice(1)) == ["a/b", "/c", None, "d/e"]
    rows = pa.StructArray.from_arrays(columns, list("xyz"), mask=pa.array([False, True, False, False, False]))
    assert outputs(program, rows.slice(1)) == [None, "/c", None, "d/e"]


def test_a_null_in_a_dictionary_is_a_null():
    column = pa.DictionaryArray.from_arrays(pa.array([1, 0, None]), pa.array(["skipped", None, "a-b"]).slice(1))
    assert outputs(nsps.Program('nsps 1 columns 1\nConcat([Cell(0), ConstStr("!")])'), column) == ["a-b!", None, None]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (pa.array([1]), 'integers \\(Arrow format "l"'),
        (pa.array([b"a"]), "binary data"),
        (pa.array([1.5]).dictionary_encode(), "floating-point"),
        (pa.table({"Tags": [["a"]]}), 'column 1 \\("Tags"\\): it holds lists'),
        (pa.table({"a": ["a"], "b": ["b"]}), "2 cell"),
        (pa.array([b"a-b", b"\xff"]).view(pa.string()), "index 1: the cell is not valid UTF-8"),
        (pa.array(["a" * 300_000]), "index 0: the cell has 300000 bytes"),
        (pa.DictionaryArray.from_arrays(pa.array([0, 7]), pa.array(["a"]), safe=False), "outside its dictionary"),
    ],
    ids=range(8),
)
def test_bad_columns_are_refused_by_name_and_add_nothing(data, cause):
    with pytest.raises(nsps.Error, match=cause):
        AFTER_DASH.run_arrow(data)
    synthesizer = nsps.Synthesizer()
    synthesizer.add_example("due 2021-03-14", "March")
    with pytest.raises(nsps.Error):
        synthesizer.add_inputs(data)
    synthesizer.add_input("unknown")
    assert [doubt.row for doubt in synthesizer.doubts(synthesizer.rank())] == [0]


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_input_rows_inform_the_program(layout):
    synthesizer = nsps.Synthesizer()
    synthesizer.add_example("06/06/2020", "Jun")
    synthesizer.add_inputs(pa.array(["01/13/2020", "02/03/2020", None, "13/01/2020"], layout).slice(1))
    assert synthesizer.synthesize().run("02/03/2020") == "Mar"
