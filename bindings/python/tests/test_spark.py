"""A real Spark with two executors, each a process of its own."""

import os
import sys

import nsps
import nsps.spark
import pyarrow as pa
import pyspark
from pyspark.sql import SparkSession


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
    builder = SparkSession.builder.master("local-cluster[2,1,1024]").config("spark.ui.enabled", "false")
    with (
        builder.config("spark.sql.warehouse.dir", str(tmp_path))
        .config("spark.scheduler.minRegisteredResourcesRatio", 1)
        .getOrCreate() as spark
    ):
        frame = spark.createDataFrame(rows, "Id long, `Full.name` string, Badge string").repartition(4)
        filled = [row.asDict() for row in nsps.spark.fill(frame, "Badge").orderBy("Id").collect()]
        assert spark.sparkContext._jsc.sc().getExecutorMemoryStatus().size() == 3, "the driver and two executors"
    assert filled[2]["Badge"] == "MÜLLER-102"
    assert filled == nsps.fill(pa.Table.from_pylist(rows), "Badge").to_pylist()
