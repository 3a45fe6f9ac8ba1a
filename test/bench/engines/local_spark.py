"""Caches a Parquet file as `data` in local Spark, then runs each query on its input, to Arrow or to printed rows."""

import json
import sys

from pyspark.sql import SparkSession

file, threads = sys.argv[1:]
settings = {
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.memory": "3g",
    "spark.driver.maxResultSize": "0",
    "spark.sql.shuffle.partitions": threads,
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.log.level": "ERROR",
}
spark = SparkSession.builder.master(f"local[{threads}]").config(map=settings).getOrCreate()
spark.read.parquet(file).repartition(int(threads)).cache().createTempView("data")

for line in sys.stdin:
    query, wants_rows = json.loads(line)
    result = spark.sql(query)
    print(json.dumps(result.collect() if wants_rows else result.toArrow().num_rows), flush=True)
spark.stop()
