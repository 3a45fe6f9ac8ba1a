"""Replays a tree from call-tree.js in PySpark, undoing the few ways in which the JavaScript API is spelled differently."""

import datetime
import inspect
import operator

import pyspark.sql
from pyspark.sql import Column, DataFrame, Row, functions, types

OPERATORS = {
    "plus": operator.add, "minus": operator.sub, "multiply": operator.mul, "divide": operator.truediv,
    "mod": operator.mod, "equalTo": operator.eq, "eq": operator.eq, "notEqual": operator.ne, "neq": operator.ne,
    "gt": operator.gt, "geq": operator.ge, "lt": operator.lt, "leq": operator.le,
    "and": operator.and_, "or": operator.or_, "not": operator.invert,
}  # fmt: skip


class JsObject(dict):
    """A plain object: keyword arguments, a struct or a dict, depending on where it stands."""


def show_string(df, n=20, truncate=True, vertical=False):
    return df._show_string(n, truncate, vertical)


def member(target, name):
    if isinstance(target, Column) and name in OPERATORS:
        return lambda *others: OPERATORS[name](target, *others)
    if name == "as":
        return lambda names: target.alias(*names) if isinstance(names, list) else target.alias(names)
    if isinstance(target, DataFrame) and name == "showString":
        return lambda *args, **options: show_string(target, *args, **options)
    if (isinstance(target, DataFrame) and name == "col") or (isinstance(target, Row) and name == "get"):
        return target.__getitem__
    if isinstance(target, list) and (name == "length" or name.isdigit()):
        return len(target) if name == "length" else target[int(name)]
    return getattr(target, name)


def as_rows(value):
    if isinstance(value, JsObject):
        return Row(**{key: as_rows(item) for key, item in value.items()})
    if isinstance(value, dict):
        return {key: as_rows(item) for key, item in value.items()}
    return [as_rows(item) for item in value] if isinstance(value, list) else value


def takes_keywords(function, names):
    parameters = inspect.signature(function).parameters
    takes_any = any(parameter.kind == parameter.VAR_KEYWORD for parameter in parameters.values())
    return (takes_any and function.__name__ != "sql") or (names and all(name in parameters for name in names))


def call(function, args):
    args = [arg() if isinstance(arg, type) and issubclass(arg, types.DataType) else arg for arg in args]
    if getattr(function, "__name__", "") == "createDataFrame":
        args[0] = as_rows(args[0])
    if args and isinstance(args[-1], JsObject) and takes_keywords(function, args[-1]):
        return function(*args[:-1], **args[-1])
    return function(*args)


def evaluate(tree, scope):
    def entries(pairs):
        return [(evaluate(key, scope), evaluate(value, scope)) for key, value in pairs]

    match tree:
        case ["name", name] if name in scope:
            return scope[name]
        case ["name", "F" | "functions"]:
            return functions
        case ["name", name]:
            return getattr(next((m for m in (functions, types) if hasattr(m, name)), pyspark.sql), name)
        case ["get", target, name]:
            return member(evaluate(target, scope), name)
        case ["call", function, args]:
            return call(evaluate(function, scope), [evaluate(arg, scope) for arg in args])
        case ["lambda", parameters, body]:
            # PySpark counts a function's parameters.
            def run(*values):
                return evaluate(body, {**scope, **dict(zip(parameters, values))})

            return [run, lambda x: run(x), lambda x, y: run(x, y), lambda x, y, z: run(x, y, z)][len(parameters)]
        case ["list", items]:
            return [evaluate(item, scope) for item in items]
        case ["map", pairs]:
            return dict(entries(pairs))
        case ["object", pairs]:
            return JsObject(entries(pairs))
        case ["date", milliseconds]:
            return datetime.datetime(1970, 1, 1) + datetime.timedelta(milliseconds=milliseconds)
        case [kind, value]:
            return {"int": int, "float": float, "bytes": bytes, "value": lambda same: same}[kind](value)
