const orders = file(
  'orders.json',
  '{"id":1,"tags":["a","b"],"who":{"name":"Ada","age":36}}\n\n{"who":null,"id":9007199254740993,"extra":1.5}\r\n{"tags":[],"who":{"age":1.5}}',
);
spark.read.json(orders);
spark.read.json(orders).select('who.age');
spark.read.json(orders).select('id', explode_outer('tags'));
spark.read.json(orders).count();
spark.read.schema('id string, who string, missing array<int>').json(orders);
spark.read.option('primitivesAsString', true).json(orders);
spark.read.option('prefersDecimal', true).json(orders);
spark.read.option('singleVariantColumn', 'v').json(orders);
spark.read.json(file('mixed.json', '{"a": 1.50}\n{"a":{"x": 1e2}}\n{"a":"s"}\n{"a":[1, 2]}\n{"a":null,"Z":[[]]}'));
spark.read.json(file('arrays.json', '[{"a":1},{"a":2}]\n[]\n{"a":3}\n'));
spark.read.option('multiLine', true).json(file('pretty.json', '[\n  {"a": 1},\n  {\n    "a": 2, "b": ["x"]\n  }\n]\n'));
spark.read.option('lineSep', '||').json(file('bars.json', '{"a":1}||{"a":\n2}||'));

const dirty = file('dirty.json', '{"a":1,"b":2}\n{"a":"x","b":3}\n  {"a":4,"c":\n7\n[{"a":5},6]\n{\'a\':8}\n');
spark.read.json(dirty);
spark.read.option('columnNameOfCorruptRecord', 'bad').json(dirty);
spark.read.option('mode', 'DROPMALFORMED').json(dirty);
spark.read.option('mode', 'FAILFAST').json(dirty);
spark.read.schema('a int, b int').json(dirty);
spark.read.schema('a int, b int, _corrupt_record string').json(dirty);
spark.read.schema('a int, b int').option('mode', 'DROPMALFORMED').json(dirty);
spark.read.schema('a int, b int').option('mode', 'DROPMALFORMED').json(dirty).select('b');
spark.read.schema('a int, b int').option('mode', 'FAILFAST').json(dirty);
spark.read.schema('a int, _corrupt_record int').json(dirty);
// @differs Spark takes every record as malformed, where we say what is wrong with the schema
spark.read.schema('a map<int,int>').json(dirty);
spark.read.json(file('twice.json', '{"a":1,"A":2}'));
spark.read.schema('a int').json(file('empty.json', ''));
spark.read.json('no/such/file.json');
spark.read.format('jsn').load(dirty);

const texts = spark.createDataFrame([['{"a":[1,2]}'], [null], ['{']], 'j string');
texts.select(from_json('j', new StructType().add('a', ArrayType(IntegerType()))));
texts.select(from_json('j', 'a array<int>', { mode: 'FAILFAST' }));
texts.select(to_json(struct('j'), { ignoreNullFields: false }), get_json_object('j', '$.a[1]'));
texts.select(json_tuple('j', 'a', 'b'));
texts.select(variant_get(try_parse_json('j'), '$.a[0]', 'string'), schema_of_json('[1]'));
