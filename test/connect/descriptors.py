"""Prints the messages and enums of Spark Connect as JSON, from the descriptors in PySpark."""

import json

from google.protobuf.descriptor import FieldDescriptor
from google.rpc import error_details_pb2, status_pb2
from pyspark.sql.connect.proto import base_pb2

SCALARS = {number: name[5:].lower() for name, number in vars(FieldDescriptor).items() if name.startswith("TYPE_")}
messages, enums = {}, {}


def name_of(descriptor):
    return descriptor.full_name.removeprefix("spark.connect.")


def type_of(field):
    if field.enum_type:
        enums[name_of(field.enum_type)] = {value.number: value.name for value in field.enum_type.values}
        return name_of(field.enum_type)
    return visit(field.message_type) if field.message_type else SCALARS[field.type]


def describe(field):
    value, shape = field, "list" if field.is_repeated else "one"
    if field.message_type and field.message_type.GetOptions().map_entry:
        value, shape = field.message_type.fields_by_name["value"], "map"
    return {"name": field.name, "number": field.number, "type": type_of(value), "shape": shape}


def visit(message):
    name = name_of(message)
    if name not in messages:
        messages[name] = []
        messages[name] = [describe(field) for field in message.fields]
    return name


for module in (base_pb2, status_pb2, error_details_pb2):
    for message in module.DESCRIPTOR.message_types_by_name.values():
        visit(message)
print(json.dumps({"messages": messages, "enums": enums}))
