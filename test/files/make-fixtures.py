"""Writes the files in fixtures/. Needs pyarrow and polars, and for spark-*.parquet a Spark at SPARK_REMOTE."""
import datetime as dt
import os
import tempfile
from decimal import Decimal
from pathlib import Path

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

FOLDER = Path(__file__).parent / 'fixtures'
LONG = 'a string that is too long to lie in a view ' * 3

ITEM = pa.struct([('sku', pa.string()), ('qty', pa.int32())])
ORDERS = pa.table({
    'id': [1, 2, 3, 4],
    'note': ['Zoë 😀', None, '', LONG],
    'items': pa.array([[{'sku': 'a', 'qty': 1}, None], None, [], [{'sku': None, 'qty': 4}]], pa.list_(ITEM)),
    'attrs': pa.array([[('k', 1), ('l', None)], [], None, [('m', 3)]], pa.map_(pa.string(), pa.int32())),
    'grid': pa.array([[[1.5], [], None], None, [[None, 2.5]], []], pa.list_(pa.list_(pa.float64()))),
})

MOMENT = dt.datetime(1969, 12, 31, 23, 59, 58, 123456)
SCALARS = pa.table({name: pa.array([value, None], type) for name, value, type in [
    ('flag', True, pa.bool_()),
    ('i8', -128, pa.int8()),
    ('i16', -32768, pa.int16()),
    ('u8', 2**8 - 1, pa.uint8()),
    ('u16', 2**16 - 1, pa.uint16()),
    ('u32', 2**32 - 1, pa.uint32()),
    ('u64', 2**64 - 1, pa.uint64()),
    ('f32', 1.5, pa.float32()),
    ('small', Decimal('-1.25'), pa.decimal128(5, 2)),
    ('medium', Decimal('-123456789012.345'), pa.decimal128(15, 3)),
    ('large', Decimal('-12345678901234567890123.45678'), pa.decimal128(28, 5)),
    ('day', dt.date(1, 1, 1), pa.date32()),
    ('millis', MOMENT.replace(microsecond=123000), pa.timestamp('ms', 'UTC')),
    ('nanos', MOMENT, pa.timestamp('ns')),
    ('pair', b'ab', pa.binary(2)),
]})


def parquet(name, table, **options):
    pq.write_table(table, FOLDER / f'{name}.parquet', store_schema=False, **options)


def arrow(name, table, new=pa.ipc.new_file, **options):
    with new(FOLDER / name, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=3)


for codec in ['none', 'snappy', 'gzip', 'brotli', 'lz4', 'zstd']:
    parquet(f'orders-{codec}', ORDERS, compression=codec, row_group_size=3 if codec == 'none' else None)
parquet('orders-delta', ORDERS, data_page_version='2.0', use_dictionary=False, column_encoding={
    'id': 'DELTA_BINARY_PACKED', 'note': 'DELTA_BYTE_ARRAY', 'grid.list.element.list.element': 'BYTE_STREAM_SPLIT'})
parquet('scalars', SCALARS)
parquet('scalars-integer-decimals', SCALARS, store_decimal_as_integer=True)
parquet('time-of-day', pa.table({'id': [1], 'at': [dt.time(1, 2)], 'nothing': [None]}))
parquet('ranges', pa.table({
    'n': [1, 2, 3, 4, None, None],
    'text': ['a', 'b', 'y', 'é', 'c', None],
    'x': [1.0, float('nan'), 3.0, 4.0, 5.0, 6.0],
    'unsigned': pa.array([1, 2**32 - 1, 3, 4, 5, 6], pa.uint32()),
    'price': pa.array([Decimal(n) for n in (-2, -1, 0, 1, 2, 3)], pa.decimal128(20, 1)),
}), row_group_size=2)

arrow('orders.arrow', ORDERS)
arrow('orders-lz4.arrow', ORDERS, compression='lz4')
arrow('orders-zstd.arrows', ORDERS, pa.ipc.new_stream, compression='zstd')
arrow('orders-legacy.arrows', ORDERS, pa.ipc.new_stream, use_legacy_format=True)
arrow('scalars.arrow', SCALARS)
arrow('layouts.arrow', pa.Table.from_arrays([
    pa.array(['x', None, 'y', 'x']).dictionary_encode(),
    pa.array([[1, 2], None, [3, None], [5, 6]], pa.list_(pa.int8(), 2)),
    pa.array([['a'], [], None, [LONG]], pa.large_list(pa.large_string())),
    pa.array(['a', None, LONG, ''], pa.string_view()),
], names=['kind', 'pair', 'twin', 'twin']), compression='zstd')

frame = pl.from_arrow(ORDERS.drop_columns('attrs')).with_columns(pl.col('note').cast(pl.Categorical).alias('kind'))
frame.write_ipc(FOLDER / 'polars-lz4.arrow', compression='lz4')
frame.write_ipc_stream(FOLDER / 'polars-zstd.arrows', compression='zstd')
frame.write_parquet(FOLDER / 'polars.parquet')

if 'SPARK_REMOTE' in os.environ:
    from pyspark.sql import SparkSession

    spark = SparkSession.builder.getOrCreate()
    spark.conf.set('spark.sql.session.timeZone', 'UTC')

    def from_spark(name, query, legacy=False):
        spark.conf.set('spark.sql.parquet.writeLegacyFormat', legacy)
        with tempfile.TemporaryDirectory() as folder:
            spark.sql(query).coalesce(1).write.parquet(f'{folder}/out')
            (FOLDER / f'spark-{name}.parquet').write_bytes(next(Path(folder).glob('out/*.parquet')).read_bytes())

    from_spark('legacy', """SELECT array(1, 2) AS plain, array(named_struct('a', 1, 'b', 'x')) AS structs,
        array(array(1), array(2, 3)) AS nested, array(1, NULL) AS holes, map('k', array(1)) AS m, 1.5 AS d""", True)
    from_spark('types', """SELECT TIMESTAMP'9999-12-31 23:59:59.999999' AS last, INTERVAL '1-2' YEAR TO MONTH AS months,
        INTERVAL '36' HOUR AS hours""")
    variants = """SELECT parse_json(text) AS v FROM VALUES ('{"a":1,"b":[1.5,null],"c":{"d":"x"}}'),
        ('{"a":2,"b":[],"c":{"d":"y","e":true}}'), ('{"a":"odd","c":null}'), ('7'), ('null'), (NULL) AS t(text)"""
    from_spark('variant', variants)
    spark.conf.set('spark.sql.variant.inferShreddingSchema', False)
    spark.conf.set('spark.sql.variant.forceShreddingSchemaForTest', 'a int, b array<decimal(9,1)>, c struct<d string>')
    from_spark('variant-shredded', variants)
