"""Writes figures.json: the numbers that PySpark works out for box plots and densities. Run it with .venv/bin/python."""
import json
import pathlib

from pyspark.sql import SparkSession
from pyspark.sql.plot.core import PySparkBoxPlotBase, PySparkKdePlotBase

FEW = "SELECT * FROM VALUES (50, 1.5D, 2F), (55, NULL, 2F), (60, -7.25, 2F), (5, 3.0, 2F), (99, 2.5, NULL), (58, 2.0, 9F) t(n, price, same)"
# In one partition, since approximate quartiles depend on how the rows are divided.
MANY = "SELECT pow(id * 7919 % 1009 / 1009D - 0.4, 7) * 90 AS peaked, id * 31 % 997 AS even FROM range(0, 3000, 1, 1)"
TAILS = "SELECT 1 / (id * 7919 % 1009 - 400.3D) AS v FROM range(0, 60, 1, 1)"
BOXES = [
    (FEW, {}),
    (FEW, {"whis": 0}),
    (TAILS, {}),
    (TAILS, {"whis": 4, "precision": 0.2}),
    (MANY, {"whis": 400}),
    (MANY, {"whis": 400, "precision": 0.0001}),
]
DENSITIES = [(FEW, 3, 12), (FEW, 0.3, [-7, 1.9, 2, 2.6, 55.5, 1000]), (MANY, 0.05, [-1, 0, 0.01, 2, 500]), (MANY, 70, 9)]

spark = (
    SparkSession.builder.master("local[1]")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.ui.enabled", "false")
    .getOrCreate()
)


def box(query, options):
    df = spark.sql(query)
    row = PySparkBoxPlotBase.compute_box(df, df.columns, options.get("whis", 1.5), options.get("precision", 0.01), True)
    return {"query": query, "options": options, "boxes": [each.asDict() for each in row]}


def density(query, bandwidth, ind):
    df = spark.sql(query)
    points = PySparkKdePlotBase.get_ind(df, ind)
    row = df.select(*[PySparkKdePlotBase.compute_kde_col(df[name], bandwidth, points) for name in df.columns]).first()
    return {"query": query, "bandwidth": bandwidth, "ind": ind, "points": list(points), "densities": list(row)}


figures = {"boxes": [box(*each) for each in BOXES], "densities": [density(*each) for each in DENSITIES]}
pathlib.Path(__file__).with_name("figures.json").write_text(json.dumps(figures))
