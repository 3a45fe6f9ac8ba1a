CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (true, -1Y, 300S, -5, 4294967301L, 1.5F, -0D, 1.50, -12345678901234567890.128, DATE'1960-01-01', TIMESTAMP'2020-01-01 01:02:03', INTERVAL 1 YEAR, INTERVAL 1 DAY, X'00FF80'),
  (false, 0Y, 0S, 0, -1L, float('NaN'), double('NaN'), -0.01, 0.128, DATE'1970-01-01', TIMESTAMP'1900-01-01', INTERVAL -1 YEAR, INTERVAL -1 DAY, X''),
  (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
  AS t(a, b, c, d, e, f, g, h, i, j, k, l, m, n);
SELECT hash(a), hash(b), hash(c), hash(d), hash(e), hash(f), hash(g), hash(h), hash(i), hash(j), hash(k), hash(l), hash(m), hash(n), hash(*), hash(struct(*)), hash(array(d, d)) FROM t;
SELECT xxhash64(a), xxhash64(b), xxhash64(d), xxhash64(e), xxhash64(f), xxhash64(g), xxhash64(h), xxhash64(i), xxhash64(n), xxhash64(*), xxhash64(array(struct(*), NULL)) FROM t;
SELECT hash(s), xxhash64(s), hash(array(s, 'x')), xxhash64(s, s), crc32(s) FROM (SELECT repeat('aé', int(id)) AS s FROM range(25));
SELECT hash(NULL), xxhash64(NULL), hash(make_interval(1, 2, 0, 0, 4));
SELECT hash();
SELECT hash(map(1, 2));
SELECT xxhash64(array(parse_json('1')));

SELECT md5({'Spark'}), md5({''}), md5({X'FF'}), sha({'é'}), sha1({'Spark'}), crc32({'Spark'}), crc32({''});
SELECT sha2({'Spark'}, {0}), sha2({'Spark'}, 224), sha2({'Spark'}, 256), sha2({'Spark'}, 384), sha2({'Spark'}, 512), sha2({'Spark'}, {1});
SELECT md5(1);
