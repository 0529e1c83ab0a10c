"""A real Spark with two executors, each a process of its own."""

import os
import sys

import nsps
import nsps.spark
import pyarrow as pa
import pyspark
import pytest
from pyspark.sql import SparkSession


def check_other_tables_and_floats(spark):
    shelves = ["Attic", "Basement", "Cellar", "Dock"]
    stock = spark.createDataFrame([(20_000_001.0 + at, shelf) for at, shelf in enumerate(shelves)], ["Part", "Shelf"])
    rows = [(20_000_003.0, "20000003 Cellar"), (20_000_002.0, "20000002 Basement"), (20_000_004.0, None)]
    orders = spark.createDataFrame(rows, "Part double, Place string")
    program = nsps.spark.learn(orders, "Place", tables={"Stock": stock})
    filled = nsps.spark.run(orders, program, {"Stock": stock}).orderBy("Part").collect()
    assert [row.Place for row in filled] == ["20000002 Basement", "20000003 Cellar", "20000004 Dock"]
    with pytest.raises(nsps.Error, match="'Place' for 'place'"):
        nsps.spark.run(orders.toDF("Part", "place"), program, {"Stock": stock})
    totals = pa.table({"Part": [5, 7, 2, 9, 4], "Total": [5, 12, 14, 23, None]})
    with pytest.raises(nsps.Error, match="cannot read other rows"):
        nsps.spark.run(orders, nsps.propose(totals, "Total").columns["Total"].program)


def test_two_executors_give_what_one_process_gives(tmp_path):
    os.environ.update(
        SPARK_HOME=os.path.dirname(pyspark.__file__),
        SPARK_SCALA_VERSION="2.13",
        SPARK_LOCAL_IP="localhost",
        PYSPARK_PYTHON=sys.executable,
    )
    names = ["Mira Holt", "Jon Pike", "Su Müller", None, "Bo Nash", "Ана Рейес"]
    rows = [{"Id": 100 + index, "Full.name": names[index % 6], "Badge": None} for index in range(30_000)]
    rows[0]["Badge"], rows[1]["Badge"], rows[2]["Badge"] = "HOLT-100", "PIKE-101", " "
    # Spark learns from a sample, so nothing may be left open.
    rows[3]["Badge"] = "-103"
    builder = SparkSession.builder.master("local-cluster[2,1,1024]").config("spark.ui.enabled", "false")
    with (
        builder.config("spark.sql.warehouse.dir", str(tmp_path))
        .config("spark.scheduler.minRegisteredResourcesRatio", 1)
        .getOrCreate() as spark
    ):
        frame = spark.createDataFrame(rows, "Id long, `Full.name` string, Badge string").repartition(4)
        filled = [row.asDict() for row in nsps.spark.fill(frame, "Badge").orderBy("Id").collect()]
        check_other_tables_and_floats(spark)
        assert spark.sparkContext._jsc.sc().getExecutorMemoryStatus().size() == 3, "the driver and two executors"
    assert filled[2]["Badge"] == "MÜLLER-102"
    assert filled == nsps.fill(pa.Table.from_pylist(rows), "Badge").to_pylist()
