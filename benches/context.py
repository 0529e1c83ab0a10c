"""Sets programs that read other rows and tables against Polars and DuckDB, each on one thread.

Needs the Python package, polars and duckdb. Every engine starts from columns of text in its own memory, and ends with
an Arrow column of text in the rows' order. A time is the best of some runs.
"""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

os.environ["POLARS_MAX_THREADS"] = "1"
import duckdb
import nsps
import polars as pl
import pyarrow as pa

ROWS, KEYS, RUNS = 1_000_000, 100_000, 7
# The rows and columns of a table to learn in, and how many others stand beside it.
SIZES = [(ROWS, 2, 1), (1_000, 200, 1), (1_000, 2, 30), (100_000, 200, 30), (ROWS, 2, 30), (ROWS, 200, 30)]
AMOUNT = pl.col("Amount").cast(pl.Int64)
# The query of each job: its table, its reach and its summary.
QUERIES = {
    "lookup": ("Some(0)", "Loose", "All", "First(Cell(1))"),
    "group total": ("None", "Exact", "All", "Sum(ReadNumber(Cell(1), 1, Point))"),
    "running total": ("None", "Exact", "UpToHere", "Sum(ReadNumber(Cell(1), 1, Point))"),
}
POLARS: dict[str, Callable[[pl.DataFrame, pl.DataFrame], pl.Series]] = {
    "lookup": lambda own, codes: own.select("Code").join(codes, on="Code", how="left", maintain_order="left")["Depot"],
    "group total": lambda own, _: own.select(AMOUNT.sum().over("Code").cast(pl.String)).to_series(),
    "running total": lambda own, _: own.select(AMOUNT.cum_sum().over("Code").cast(pl.String)).to_series(),
}
SQL = {
    "lookup": "select Depot from own left join codes using (Code) order by own.rowid",
    "group total": "select total::varchar from own join"
    " (select Code, sum(Amount::bigint) as total from own group by Code) using (Code) order by own.rowid",
    "running total": "select (sum(Amount::bigint) over (partition by Code order by rowid"
    " rows unbounded preceding))::varchar"
    " from own order by rowid",
}


def tables(rows: int, keys: int = KEYS) -> tuple[pa.Table, pa.Table]:
    row = pl.int_range(pl.len())
    own = pl.select(pl.int_range(rows)).select(
        Code=pl.format("K{}", row.hash(1) % keys), Amount=(row.hash(2) % 9000).cast(pl.String)
    )
    codes = pl.select(pl.int_range(keys)).select(Code=pl.format("K{}", row), Depot=pl.format("depot {}", row * 31))
    return own.to_arrow(), codes.to_arrow()


def ours(job: str, own: pa.Table, codes: pa.Table) -> Callable[[], pa.Array]:
    table, matching, reach, summary = QUERIES[job]
    key = f"(own: Cell(0), other: Cell(0), matching: {matching})"
    query = f"Rows((table: {table}, keys: [{key}], reach: {reach}, summary: {summary}))"
    context = f'(tables: [(name: "Codes", columns: ["Code", "Depot"])], columns: [{query}])'
    program = nsps.Program(f'nsps 3 columns 2\nnames ["Code", "Amount", ""]\ncontext {context}\nCell(2)')
    held, others = nsps.Table(own), {"Codes": nsps.Table(codes)}
    return lambda: program.run_table(held, others)


def best(work: Callable[[], pa.Array | pa.ChunkedArray], runs: int) -> tuple[float, list[str]]:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        outputs = work()
        times.append(time.perf_counter() - start)
    return min(times), outputs[-ROWS:].to_pylist()


def race(job: str, own: pa.Table, codes: pa.Table) -> None:
    frames = pl.DataFrame(own), pl.DataFrame(codes)
    database = duckdb.connect(config={"threads": 1})
    database.from_arrow(own).create("own")
    database.from_arrow(codes).create("codes")
    mine, outputs = best(ours(job, own, codes), RUNS)
    polars, polars_outputs = best(lambda: POLARS[job](*frames).to_arrow(), RUNS)
    duck, duck_outputs = best(lambda: database.sql(SQL[job]).to_arrow_table().column(0), RUNS)
    if not outputs == polars_outputs == duck_outputs:
        sys.exit(f"the engines disagree on the {job}")
    print(f"{job:<16}{1000 * mine:>10.0f}{1000 * polars:>10.0f}{1000 * duck:>10.0f}{min(polars, duck) / mine:>10.1f}")


def peak_kilobytes() -> int:
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])


def alone(job: str, rows: int) -> None:
    """Prints the seconds, and the kilobytes by which the process grows. That needs a process of its own, on Linux."""
    work = ours(job, *tables(rows))
    Path("/proc/self/clear_refs").write_text("5")
    before = peak_kilobytes()
    work()
    grown = peak_kilobytes() - before
    print(best(work, 3)[0], grown)


def growth(job: str) -> None:
    def measured(rows: int) -> list[float]:
        # Memory that is freed must go back to the system, or its reuse would not show.
        settings = os.environ | {"MALLOC_MMAP_THRESHOLD_": "65536"}
        said = subprocess.check_output([sys.executable, __file__, job, str(rows)], env=settings)
        return [float(word) for word in said.split()]

    (short_time, short_memory), (long_time, long_memory) = measured(ROWS), measured(10 * ROWS)
    print(f"{job:<16}{long_time / short_time:>10.1f}{long_memory / short_memory:>10.1f}{long_memory / 1024:>10.0f}")


def beside_a_long_table() -> None:
    entries, _ = tables(ROWS)
    totals = pl.DataFrame(entries).group_by("Code").agg(AMOUNT.sum().cast(pl.String))
    long_codes = tables(1, keys=ROWS)[1]
    for name, other, answers in [("lookup", long_codes, pl.DataFrame(long_codes)), ("total", entries, totals)]:
        answers = answers.sort("Code").gather_every(len(answers) // 200)
        wanted = answers.to_series(1).to_list()
        filler = nsps.Filler(nsps.Table(answers.select("Code")))
        filler.add_table("Long", nsps.Table(other))
        filler.set_output(1, wanted[1])
        filler.set_output(2, wanted[2])
        seconds, _ = best(lambda filler=filler: filler.learn() or filler.outputs(), 1)
        right = sum(output == answer for output, answer in zip(filler.outputs().to_pylist(), wanted, strict=True))
        print(f"{name:<16}{1000 * seconds:>10.0f}{right:>7} of {len(wanted)}")


def learn_in(rows: int, columns: int, others: int) -> None:
    """Learns two jobs from three examples. Idle columns stand before the key, and idle tables before the codes."""
    own, codes = (pl.DataFrame(table) for table in tables(rows, keys=min(KEYS, rows // 20)))
    row = pl.int_range(pl.len())
    codes = codes.with_columns(Depot=pl.format("depot {}", row.hash(9) % 100_000))
    idle = [(row.hash(3 + at) % 900).cast(pl.String).alias(f"Idle {at}") for at in range(columns - 2)]
    held = nsps.Table(own.select(*idle, "Code", "Amount"))
    for job in ("lookup", "group total"):
        wanted = POLARS[job](own, codes)
        filler = nsps.Filler(held)
        for at in range(others - 1):
            filler.add_table(f"Idle {at}", nsps.Table(codes.select("Code", Stock=row.hash(at) % 9000)))
        filler.add_table("Codes", nsps.Table(codes))
        for at in range(3):
            filler.set_output(at, wanted[at])
        start = time.perf_counter()
        filler.learn()
        seconds = time.perf_counter() - start
        right = (pl.Series(filler.outputs()) == wanted).sum()
        print(f"{job:<16}{rows:>10}{columns:>10}{others:>10}{1000 * seconds:>10.0f}{100 * right / rows:>9.0f}%")


def main() -> None:
    if len(sys.argv) == 3:
        return alone(sys.argv[1], int(sys.argv[2]))
    print(f"{'ms':<16}{'nsps':>10}{'Polars':>10}{'DuckDB':>10}{'ratio':>10}")
    for job in QUERIES:
        race(job, *tables(ROWS))
    print(f"\n{'ten times the rows':<20}{'time':>6}{'memory':>10}{'MB':>10}")
    for job in QUERIES:
        growth(job)
    print(f"\n{'learning beside a million rows':<30}")
    beside_a_long_table()
    print(f"\n{'learning in':<16}{'rows':>10}{'columns':>10}{'tables':>10}{'ms':>10}{'right':>10}")
    for size in SIZES:
        learn_in(*size)


if __name__ == "__main__":
    main()
