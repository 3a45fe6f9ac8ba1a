SELECT typeof({1}), typeof({array(named_struct('a', 1.5))}), typeof(NULL), typeof({INTERVAL 1 DAY}), typeof(1 / 0), current_catalog(), current_database(), current_schema();
-- @volatile
SELECT version(), current_user(), user(), session_user(), current_user;
SELECT monotonically_increasing_id(), spark_partition_id() FROM range(0, 20, 1, 1);
SELECT assert_true(id < 3), assert_true(id < 3, 'too big'), if(id < 3, id, raise_error('too big')) FROM range(3);
SELECT assert_true(id < 2) FROM range(3);
SELECT assert_true(NULL, 'unknown');
SELECT assert_true(1);
SELECT raise_error({'stop'});
SELECT raise_error(NULL);
