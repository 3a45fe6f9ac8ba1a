-- @always @approx
CREATE TEMPORARY VIEW reals AS SELECT * FROM VALUES (-2.5D), (-1D), (-0D), (0D), (1e-10), (0.5D), (1D), (100D), (1e300), (double('inf')), (double('-inf')), (double('NaN')), (NULL) AS t(x);
SELECT sqrt(x), cbrt(x), exp(x), expm1(x), ln(x), log(x), log10(x), log2(x), log1p(x), log(2, x), log(x, 8) FROM reals;
SELECT sin(x), cos(x), tan(x), cot(x), sec(x), csc(x), asin(x), acos(x), atan(x), atan2(x, -1), atan2(0, x), hypot(x, 3) FROM reals;
SELECT sinh(x), cosh(x), tanh(x), asinh(x), acosh(x), atanh(x), degrees(x), radians(x), signum(x), sign(x), rint(x), pow(x, 0.5), power(-1, x) FROM reals;
-- @always
SELECT pi(), e(), sqrt({'16'}), exp({0Y}), pow({2}, {10}), pow({10}, {-5}), log10({1000}), log({10}, {1000}), sqrt(NULL), signum({INTERVAL -1 DAY}), sign({INTERVAL 1 YEAR}), signum({-1.5});
SELECT factorial({0}), factorial({20}), factorial({21}), factorial({-1}), factorial({5.9});
SELECT sqrt({'x'});
SELECT sqrt(true);

SELECT conv({'100'}, {2}, {10}), conv({-10}, 16, -10), conv({'-1'}, 10, 16), conv({' zz '}, 36, 10), conv({'12x3'}, 10, 2), conv({''}, 2, 10), conv({'x'}, 2, 10), conv({'1'}, {1}, 10), conv({'1'}, 2, {37}), conv({'FFFFFFFFFFFFFFFF'}, 16, -10), conv({'-0'}, 10, -10), conv({'-9223372036854775809'}, 10, 10), conv({' '}, 2, 10);
SELECT conv({'18446744073709551616'}, 10, 16);
SELECT bin({13}), bin({-1}), bin({0}), bin({13.9}), hex({255}), hex({-1}), hex({'é'}), hex({X'00FF'}), hex({''}), hex({1.5}), hex({true});
SELECT unhex({'4869'}), unhex({'aBc'}), unhex({''}), unhex({'xy'}), unhex({12});

SELECT x, width_bucket(x, 0, 1, 4), width_bucket(x, 100, -1, 10), width_bucket(1, x, 2, 2) FROM reals;
SELECT width_bucket({5}, {1}, {1}, {3}), width_bucket({5}, 0, 10, {0}), width_bucket({INTERVAL 13 HOURS}, INTERVAL 0 DAYS, INTERVAL 1 DAY, 2), width_bucket({INTERVAL 5 MONTHS}, INTERVAL 0 YEARS, INTERVAL 1 YEAR, 12);
SELECT width_bucket(INTERVAL 1 DAY, 0, 10, 2);

SELECT greatest(x, 0.5), least(x, NULL, 0.5), greatest(NULL, x) FROM reals;
SELECT greatest({1}, {2L}, {1.5}), least({'b'}, {'a'}, 'c'), greatest({array(1, 2)}, {array(1, 3)}), least({DATE'2020-01-02'}, {TIMESTAMP'2020-01-01 10:00:00'}), greatest({true}, {false}), least(NULL, NULL);
SELECT greatest(1);
SELECT greatest(1, '2');
SELECT least(map(1, 1), map(1, 2));

SET spark.sql.ansi.enabled = false;
SELECT conv({'18446744073709551616'}, 10, 16), sqrt({'x'});
