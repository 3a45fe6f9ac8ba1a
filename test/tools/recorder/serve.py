"""Runs statements on real Spark for spark-engine.js: requests on standard input, replies on descriptor 3."""

import inspect
import json
import logging
import os
import re
import sys
import tempfile
import warnings

os.environ["SPARK_CONNECT_MODE_ENABLED"] = "1"
logging.disable(logging.CRITICAL)
warnings.simplefilter("ignore")

import pyarrow as pa
from calls import evaluate, show_string
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession, functions, types
from pyspark.sql.connect import dataframe, plan
from pyspark.sql.connect.client.retries import DefaultPolicy

LOCAL_SERVER_SETTINGS = {
    "spark.connect.grpc.binding.address": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.log.level": "OFF",
}
# One partition makes the order of rows repeatable; the rest only saves time.
SESSION_SETTINGS = {
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.shuffle.partitions": "1",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.codegen.wholeStage": "false",
}


def plain_scalar(scalar):
    """Wide and inexact numbers travel as text."""
    kind = scalar.type
    if not scalar.is_valid:
        return None
    if pa.types.is_struct(kind):
        return [plain_scalar(scalar[i]) for i in range(kind.num_fields)]
    if pa.types.is_nested(kind):
        return [plain_scalar(item) for item in scalar.values]
    if pa.types.is_string(kind):
        return scalar.as_buffer().to_pybytes().decode(errors="replace")
    value = scalar.as_py()
    if pa.types.is_decimal(kind):
        return format(value, "f")
    if pa.types.is_floating(kind) or pa.types.is_int64(kind):
        return json.dumps(value)
    return list(value) if isinstance(value, bytes) else value


def plain_result(value):
    if isinstance(value, types.DataType):
        return value.simpleString()
    if isinstance(value, (dict, list, tuple, bytes)):
        return [plain_result(item) for item in (value.items() if isinstance(value, dict) else value)]
    return str(value) if isinstance(value, int) and abs(value) >= 2**53 else value


class Recorder:
    def __init__(self):
        self.spark = None
        self.url = os.environ.get("SPARK_REMOTE", "sc://localhost")
        if "SPARK_REMOTE" not in os.environ:
            settings = {**LOCAL_SERVER_SETTINGS, "spark.sql.warehouse.dir": tempfile.mkdtemp()}
            del os.environ["SPARK_CONNECT_MODE_ENABLED"]
            SparkSession.builder.remote("local[1]").config(map=settings).getOrCreate()

    def new_session(self):
        self.release()
        self.spark = SparkSession.builder.remote(self.url).create()
        # PySpark would wait ten minutes for a server that is down.
        self.spark.client.set_retry_policies([DefaultPolicy(max_retries=6)])
        for key, value in SESSION_SETTINGS.items():
            self.spark.conf.set(key, value)
        type(self.spark)._default_session = type(self.spark)._active_session.session = self.spark
        self.scope = {"spark": self.spark}

    def release(self):
        if self.spark:
            self.spark.client.release_session()

    def run_sql(self, text, is_set_up):
        # A query skips the round trip that spark.sql() makes in case it is a command.
        self.result = self.spark.sql(text) if is_set_up else dataframe.DataFrame(plan.SQL(text), self.spark)
        return {} if is_set_up else self.describe()

    def run_calls(self, tree, variable, is_set_up):
        self.result = self.scope[variable] = evaluate(tree, self.scope)
        return {} if is_set_up else self.describe()

    def describe(self):
        if isinstance(self.result, DataFrame):
            return {"schema": self.result.schema.jsonValue()}
        return {"value": plain_result(self.result)}

    def rows(self, projection):
        df = self.result
        if projection:
            df = df.toDF(*[f"c{i}" for i in range(len(projection))]).selectExpr(*projection)
        table, _ = df._to_table()
        return [[plain_scalar(column[i]) for column in table.columns] for i in range(table.num_rows)]

    def show(self, args):
        return show_string(self.result, *args)

    def function_names(self):
        members = inspect.getmembers(functions, inspect.isfunction)
        in_python = {name: value for name, value in members if value.__module__.startswith("pyspark.sql.functions")}
        in_sql = [row[0] for row in self.spark.sql("SHOW SYSTEM FUNCTIONS").collect()]
        parameters = {name: parameters_of(in_python[name]) for name in sorted(in_python)}
        return {"sql": " ".join(sorted(in_sql)), "python": parameters}


def parameters_of(function):
    """Such as `col offset? default?`, or `sep *cols`."""
    return " ".join(
        "*" * (each.kind == each.VAR_POSITIONAL) + each.name + "?" * (each.default is not each.empty)
        for each in inspect.signature(function).parameters.values()
    )


def reply_to(recorder, method, *args):
    try:
        return json.dumps({"result": getattr(recorder, method)(*args)}, allow_nan=False)
    except Exception as error:
        condition = (error.getCondition() or "UNNAMED") if isinstance(error, PySparkException) else None
        if re.search("INVALID_HANDLE|RETRIES_EXCEEDED|StatusCode.UNAVAILABLE", str(error)):
            sys.exit(f"Lost the connection to Spark: {str(error)[:300]}")
        message = str(error).strip().split("\n")[0] if condition else repr(error)
        return json.dumps({"failure": {"condition": condition, "message": message}})


def main():
    recorder = Recorder()
    with os.fdopen(3, "w") as replies:
        for line in sys.stdin:
            print(reply_to(recorder, *json.loads(line)), file=replies, flush=True)
    recorder.release()


main()
