"""Writes the files in fixtures/. Needs a Spark on this machine at SPARK_REMOTE, and the commands zstd, bzip2, gzip and lz4."""
import os
import random
import shutil
import subprocess
import tempfile
from pathlib import Path

from pyspark.sql import SparkSession

FOLDER = Path(__file__).parent / 'fixtures'
FOLDER.mkdir(exist_ok=True)
spark = SparkSession.builder.remote(os.environ['SPARK_REMOTE']).create()

# Over 256 KiB of text, so that each of Hadoop's codecs writes more than one block.
ROWS = spark.range(150, numPartitions=1).selectExpr('id', "repeat(concat('é', id % 7), 600) AS text")
LINES = ''.join(f'{{"id":{i},"text":"{f"é{i % 7}" * 600}"}}\n' for i in range(150)).encode()

# Stretches of many kinds, so that zstd takes most of its ways to code literals and sequences.
dice = random.Random(1)
WORDS = [bytes(dice.choices(b'etaoinshrdlu ', k=dice.randint(2, 9))) for _ in range(60)]
PARTS = [
    b''.join(dice.choices(WORDS, k=500)),
    bytes(dice.choices(range(6), [32, 16, 8, 4, 2, 1], k=1500)),
    dice.randbytes(300),
    b''.join(b'%d,yes;' % i for i in range(300)),
    bytes(70_000),
]
MIXED = b''.join(PARTS + [part[dice.randrange(99):] + b'.' for part in dice.choices(PARTS, k=20)])


def save(name, write):
    with tempfile.TemporaryDirectory() as folder:
        write(f'{folder}/out')
        part = next(Path(folder, 'out').glob('part-*'))
        shutil.copy(part, FOLDER / f'{name}{"".join(part.suffixes)}')


for codec in ['bzip2', 'deflate', 'gzip', 'lz4', 'snappy']:
    save('spark', lambda path: ROWS.write.json(path, compression=codec))
    save('spark', lambda path: ROWS.limit(3).write.csv(path, compression=codec, header=True))
    save('empty', lambda path: ROWS.where('id < 0').select('text').write.text(path, compression=codec))

for name, command, text in [
    ('fast.json.zst', 'zstd -1', LINES),
    ('long.json.zst', 'zstd --ultra -22 --long=31 --no-check', LINES),
    ('sized.json.zst', f'zstd -19 --stream-size={len(LINES)}', LINES),
    ('mixed.txt.gz', 'gzip -9n', MIXED),
    ('mixed-1.txt.zst', 'zstd -1 --no-check', MIXED),
    ('mixed-19.txt.zst', 'zstd -19 --no-check', MIXED),
    ('mixed-small-blocks.txt.zst', 'zstd -9 --no-check --zstd=wlog=11', MIXED),
    ('mixed-linked.txt.lz4', 'lz4 -9 -B4 -BD -BX', MIXED),
    ('empty.txt.zst', 'zstd', b''),
    ('small-blocks.json.bz2', 'bzip2 -1', LINES),
    ('runs.txt.bz2', 'bzip2', (b'x' * 999_999 + b'\n') * 20),
    ('runs.txt.zst', 'zstd', (b'x' * 999_999 + b'\n') * 20),
]:
    (FOLDER / name).write_bytes(subprocess.run(command.split(), input=text, capture_output=True, check=True).stdout)
