const df = spark.createDataFrame(
  [[10, 80.5, 'Alice', true], [5, NaN, 'Bob', null], [null, null, 'Tom', false], [null, null, null, null]],
  'age int, height double, name string, ok boolean',
);
df.na.drop();
df.dropna('all');
df.dropna({ thresh: 2 });
df.dropna('any', null, ['AGE', 'name']);
df.dropna({ how: 'all', subset: 'height' });
df.dropna({ subset: [] });
df.select(struct('age', 'name').alias('s')).dropna({ subset: ['s.age'] });
df.select('age', col('name').alias('age')).dropna();
df.dropna('some');
df.dropna({ subset: ['weight'] });
df.dropna().select(df.col('name'));

df.na.fill(50);
df.fillna(1.5);
df.fillna('?');
df.fillna(true);
df.fillna(0, ['age', 'name']);
df.fillna(0, { subset: 'HEIGHT' });
df.fillna(0, ['*']);
df.fillna(0, []);
df.na.fill({ age: '7', name: 3, height: 0 });
df.select(col('age').alias('a.b'), col('age').cast('decimal(5,1)').alias('m'), col('height').cast('float').alias('f')).fillna(2.25);
df.select(col('age').alias('a.b')).fillna(1, ['`a.b`']);
df.select(struct('age').alias('s'), 'age').fillna(1, ['s.age']);
df.select('age', 'age').fillna(1);
df.alias('t').fillna(1, ['t.age']).select('t.name', 'age');
df.fillna(0, ['weight']);
df.na.fill({ weight: 1 });
df.fillna(5000000000);
df.fillna(null);

df.na.replace(10, 20);
df.replace('Alice', null);
df.replace(['Alice', 'Bob'], ['A', 'B'], 'name');
df.replace([10, 80.5], 1.5);
df.replace(NaN, 0.5, { subset: ['height'] });
df.replace(new Map([['Alice', 'Bob'], ['Bob', null]]));
df.replace(new Map([[5, 6]]), { subset: ['age'] });
df.replace(true, false);
df.replace(10);
df.replace([1, 2], [3]);
df.replace(10, 'ten');
df.replace(10, 1, ['weight']);
