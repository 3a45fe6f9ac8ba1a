"""Writes the files in fixtures/. Needs pyarrow, polars and duckdb, and for spark-*.parquet a Spark at SPARK_REMOTE."""
import datetime as dt
import json
import os
import tempfile
from decimal import Decimal
from pathlib import Path
from uuid import UUID

import duckdb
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

# Types that Parquet or Spark lacks, and that only an annotation or Arrow's note tells of.
ID = UUID('00112233-4455-6677-8899-aabbccddeeff')
NOTED = pa.table({
    'wait': pa.array([90], pa.duration('s')),
    'waits': pa.array([[1500]], pa.list_(pa.duration('ms'))),
    'flag': pa.ExtensionArray.from_storage(pa.bool8(), pa.array([1], pa.int8())),
    'id': pa.array([ID.bytes], pa.uuid()),
})
pq.write_table(NOTED, FOLDER / 'noted.parquet')
arrow('noted.arrow', NOTED)
arrow('time-of-day.arrow', pa.table({'s': [{'id': 1, 'at': dt.time(1, 2)}]}))
parquet('nanoseconds', pa.table({'at': pa.array([1001], pa.timestamp('ns', 'UTC'))}))
duckdb.sql(f"""COPY (SELECT * FROM (VALUES (INTERVAL '14 months 3 days 1.5 seconds', UUID '{ID}'), (NULL, NULL)) t(span, id))
    TO '{FOLDER / 'duckdb-types.parquet'}'""")
duckdb.sql(f"COPY (SELECT NULL AS a, [] AS b, {{'x': NULL}} AS c, MAP {{'k': NULL}} AS d) TO '{FOLDER / 'duckdb-nulls.parquet'}'")
NULLS = pa.table({'a': [None], 'b': [[]], 'c': [{'x': None}], 'd': pa.array([[('k', None)]], pa.map_(pa.string(), pa.null()))})
parquet('nulls', NULLS)
arrow('nulls.arrow', NULLS)

# Many pages of each encoding. decoding.test.js has the same formulas.
ROWS = range(5000)
ENCODED = pa.table({
    'flag': [None if i % 7 == 0 else i % 3 == 0 for i in ROWS],
    'small': pa.array([None if i % 11 == 0 else i % 50 * 85_000_000 - 2**31 for i in ROWS], pa.int32()),
    'large': [i % 40 * 450_000_000_000_000_001 - 2**63 for i in ROWS],
    'real': [i % 8 / 4 for i in ROWS],
    'text': [None if i % 5 == 0 else 'ab' * (i % 90) + str(i // 1000) for i in ROWS],
    'pair': pa.array([None if i % 4 == 0 else bytes([i % 3, i % 5]) for i in ROWS], pa.binary(2)),
    'deep': [None if i % 13 == 0 else [None if j == 2 else {'n': i % 9, 's': ['x' * k for k in range(j)]}
                                       for j in range(i % 5)] for i in ROWS],
})
DELTAS = dict(use_dictionary=False, data_page_version='2.0', column_encoding={
    'flag': 'RLE', 'small': 'DELTA_BINARY_PACKED', 'large': 'DELTA_BINARY_PACKED', 'real': 'BYTE_STREAM_SPLIT',
    'text': 'DELTA_BYTE_ARRAY', 'pair': 'DELTA_BYTE_ARRAY', 'deep.list.element.s.list.element': 'DELTA_LENGTH_BYTE_ARRAY'})
PAGED = dict(compression='zstd', max_rows_per_page=1700, write_statistics=False)
parquet('pages-plain', ENCODED, use_dictionary=False, **PAGED)
parquet('pages-dictionary', ENCODED, dictionary_pagesize_limit=10_000, **PAGED)
parquet('pages-delta', ENCODED, **DELTAS, **PAGED)
# The first rows without compression, so that damage reaches the encodings.
BARE = dict(compression='none', max_rows_per_page=25, write_statistics=False)
parquet('bare-dictionary', ENCODED.slice(0, 40), dictionary_pagesize_limit=200, write_batch_size=10, **BARE)
parquet('bare-delta', ENCODED.slice(0, 40), **DELTAS, **BARE)
# Decimals of each width in bytes, which begin in a dictionary and go on plain. parquet-kernels.test.js has the formula.
parquet('bare-decimals', pa.table({
    f'd{digits}': pa.array([None if i % 7 == 3 else (-1) ** i * ((10 ** digits - 1) // (i % 9 + 1)) for i in range(21)],
                           pa.decimal128(digits, 0)) for digits in [2, 4, 6, 9, 11, 14, 16, 18, 19]
}), dictionary_pagesize_limit=30, write_batch_size=5, **{**BARE, 'max_rows_per_page': 10})

# A few kilobytes, in which each column stands for 80 MB.
SAME = ['x' * 10_000] * 8000
parquet('swelling', pa.table({
    'dictionary': SAME, 'fixed': pa.array(SAME, pa.binary(10_000)), 'delta': SAME,
    'list': [SAME[:2000] if i % 2000 == 0 else [] for i in range(8000)],
    'nulls': pa.array([[None] * 1250] * 8000, pa.list_(pa.int64())),
}), compression='brotli', use_dictionary=['dictionary', 'fixed', 'list.list.element'],
    column_encoding={'delta': 'DELTA_BYTE_ARRAY'}, write_statistics=False)
parquet('swelling-page', pa.table({'text': SAME[:400]}), compression='zstd', use_dictionary=False, write_statistics=False)
pl.DataFrame({'text': pl.Series(SAME[:1]).gather([0] * 8000)}).write_ipc(FOLDER / 'swelling-views.arrow', compression='zstd')
pl.DataFrame({'text': SAME[:400]}).write_ipc(
    FOLDER / 'swelling-batch.arrow', compression='zstd', compat_level=pl.CompatLevel.oldest())

if 'SPARK_REMOTE' in os.environ:
    from pyspark.sql import SparkSession

    spark = SparkSession.builder.getOrCreate()
    spark.conf.set('spark.sql.session.timeZone', 'UTC')

    def from_spark(name, query, legacy=False, **options):
        spark.conf.set('spark.sql.parquet.writeLegacyFormat', legacy)
        with tempfile.TemporaryDirectory() as folder:
            spark.sql(query).coalesce(1).write.options(**options).parquet(f'{folder}/out')
            (FOLDER / f'spark-{name}.parquet').write_bytes(next(Path(folder).glob('out/*.parquet')).read_bytes())

    from_spark('legacy', """SELECT array(1, 2) AS plain, array(named_struct('a', 1, 'b', 'x')) AS structs,
        array(array(1), array(2, 3)) AS nested, array(1, NULL) AS holes, map('k', array(1)) AS m, 1.5 AS d""", True)
    from_spark('types', """SELECT TIMESTAMP'9999-12-31 23:59:59.999999' AS last, INTERVAL '1-2' YEAR TO MONTH AS months,
        INTERVAL '36' HOUR AS hours""")
    from_spark('lz4', "SELECT repeat('ab', 3000) AS text", compression='lz4', **{'io.compression.codec.lz4.buffersize': 2000})

    # The old calendar. Beside the files lies what Spark reads in them.
    ancient = """SELECT date(text) AS d, timestamp(text) AS t, array(named_struct('t', timestamp(text))) AS nested,
        to_timestamp_ntz(text) AS local FROM VALUES ('-0044-03-15 12:00:00'), ('0001-01-01 00:00:00'),
        ('0200-02-28 23:59:59.999'), ('1000-03-01 00:00:00'), ('1582-10-04 23:59:59'), ('1582-10-15 00:00:00'),
        ('1883-11-18 12:04:00'), ('1899-12-31 23:55:00'), ('1900-01-02 00:00:00'), (NULL) AS t(text)"""
    answers = {}
    for family in ['datetime', 'int96']:
        spark.conf.set(f'spark.sql.parquet.{family}RebaseModeInWrite', 'LEGACY')
    for zone, stored in [('America/Los_Angeles', 'INT96'), ('Europe/Paris', 'TIMESTAMP_MICROS'), ('Asia/Kolkata', 'TIMESTAMP_MILLIS')]:
        spark.conf.set('spark.sql.session.timeZone', zone)
        spark.conf.set('spark.sql.parquet.outputTimestampType', stored)
        name = f'julian-{stored.split("_")[-1].lower()}'
        from_spark(name, ancient)
        with tempfile.NamedTemporaryFile() as copy:
            Path(copy.name).write_bytes((FOLDER / f'spark-{name}.parquet').read_bytes())
            rows = spark.read.parquet(copy.name).selectExpr('string(struct(*))').collect()
        answers[name] = {'zone': zone, 'rows': [row[0] for row in rows]}
    (FOLDER / 'spark-julian.json').write_text(json.dumps(answers, indent=2) + '\n')
    for key in ['datetimeRebaseModeInWrite', 'int96RebaseModeInWrite', 'outputTimestampType']:
        spark.conf.unset(f'spark.sql.parquet.{key}')

    variants = """SELECT parse_json(text) AS v FROM VALUES ('{"a":1,"b":[1.5,null],"c":{"d":"x"}}'),
        ('{"a":2,"b":[],"c":{"d":"y","e":true}}'), ('{"a":"odd","c":null}'), ('7'), ('null'), (NULL) AS t(text)"""
    from_spark('variant', variants)
    spark.conf.set('spark.sql.variant.inferShreddingSchema', False)
    spark.conf.set('spark.sql.variant.forceShreddingSchemaForTest', 'a int, b array<decimal(9,1)>, c struct<d string>')
    from_spark('variant-shredded', variants)
