const staff = spark.createDataFrame([
  [1, 'ann', null, 10, 90, ['sql', 'go']],
  [2, 'bob', 1, 10, 50, []],
  [3, 'cy', 1, 20, 70, null],
  [4, 'dee', 3, null, 70, ['go']],
], 'id int, name string, boss int, dept int, pay int, skills array<string>');
const depts = spark.createDataFrame([[10, 'ops'], [20, 'lab'], [30, 'law']], 'dept int, name string');
const a = staff.alias('a');
const b = staff.alias('b');
const rich = staff.where('pay > 60');
const totals = staff.groupBy('dept').agg(sum('pay').alias('total'));
const renamed = staff.select(col('id').alias('boss_id'), col('name').alias('boss_name'));

// @always @unordered
staff.join(depts, 'dept').drop('skills');
staff.join(depts, ['dept'], 'full').select('dept', 'id', depts.col('name'));
staff.join(depts, 'dept', 'right').select('dept', staff.col('dept'), depts.col('dept'));
staff.join(depts, { on: 'dept', how: 'left_anti' }).select('id');
staff.join(depts, staff.col('dept').eq(depts.col('dept')), 'leftsemi').select('id');
staff.join(depts, [staff.col('dept').eq(depts.col('dept')), col('pay').gt(60)], 'left').drop(depts.col('dept')).drop(staff.col('name'), 'skills');
staff.join(broadcast(depts), staff.col('dept').lt(depts.col('dept'))).select(staff.col('name'), depts.col('*'));
staff.join(depts).count();
staff.join(depts, 'dept').groupBy(depts.col('name')).agg(max(staff.col('name')));
staff.join(depts, 'dept').withColumn('both', concat(staff.col('name'), depts.col('name'))).select('both');
staff.join(depts, 'dept').select('name');
staff.join(depts, 'id');
staff.join(depts, 'dept', 'sideways');
staff.select(depts.col('name'));

// Self-joins
a.join(b, col('a.boss').eq(col('b.id')), 'left').select('a.name', 'b.name');
a.join(b, a.col('boss').eq(b.col('id'))).select(a.col('name'), b.col('name').alias('boss'));
a.join(b, 'dept').where(col('a.id').lt(col('b.id'))).select('dept', 'a.id', 'b.*');
staff.join(staff, 'id').count();
staff.join(totals, staff.col('dept').eq(totals.col('dept'))).select('id', totals.col('dept'), 'total');
// @differs error: a column that only one side could mean is taken from that side
staff.join(rich, staff.col('boss').eq(rich.col('id'))).select(staff.col('id'), rich.col('name'));
staff.join(renamed, staff.col('boss').eq(renamed.col('boss_id'))).select(staff.col('name'), 'boss_name');
staff.join(staff, staff.col('id').eq(staff.col('boss')));

// Lateral joins and subqueries
staff.lateralJoin(spark.tvf.explode(col('skills').outer())).select('id', 'col');
staff.lateralJoin(spark.tvf.posexplode_outer(col('skills').outer()).toDF('p', 'skill').alias('s')).select('id', 's.*');
staff.lateralJoin(spark.range(1).select(col('pay').outer().plus(col('boss').outer()).alias('sum'))).select('id', 'sum');
depts.alias('d').lateralJoin(a.where(col('a.dept').eq(col('d.dept').outer())).orderBy(desc('pay')).limit(1).select('id'), { how: 'left' });
depts.alias('d').lateralJoin(a.where(col('a.dept').eq(col('d.dept').outer())).select('pay'), col('pay').gt(60), 'left');
depts.lateralJoin(staff, null, 'right');
staff.where(col('pay').gt(staff.select(avg('pay')).scalar())).select('id');
a.select('id', b.where(col('b.boss').eq(col('a.id').outer())).select(count('*')).scalar().alias('reports'));
a.where(b.where(col('b.boss').eq(col('a.id').outer())).exists()).select('id');
depts.alias('d').where(a.where(col('a.dept').eq(col('d.dept').outer())).exists().not());
depts.where(col('dept').isin(rich.select('dept')));
depts.select(staff.select('id').scalar());
depts.select(staff.scalar());
// @differs error: no names are suggested for a column marked as outer
staff.where(col('nope').outer().eq(1));
