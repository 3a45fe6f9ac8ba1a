SELECT {1.25} + {10.5}, {1.25} - {10.5}, {1.25} * {-10.5}, {1.25} / {10.5}, {10.5} % {1.25}, {10.5} div {1.25}, {-2.0} / {3};
SELECT {1.5} + 10, {1.5} * 100L, {1.5} * 1Y, {1.5} / 7S, {1.5} + {10}, {1.5} * {100L}, {1.5} + {1D}, {1.5} * {2F};
SELECT {9007199254740.991} + {0.002}, {-9007199254740.993} - {1}, {94906267.0} * {94906267.0}, {18446744073709551616} - {1.0}, {-18446744073709551616} + {18446744073709551615};
SELECT {cast(1.5 AS decimal(38, 18))} + {cast(2.25 AS decimal(38, 18))}, {cast(1.5 AS decimal(38, 18))} * {cast(2.25 AS decimal(38, 18))}, {cast(2 AS decimal(38, 18))} / {cast(3 AS decimal(38, 18))};
SELECT {cast(5 AS decimal(38, 0))} + {cast(0.0000005 AS decimal(38, 37))}, {cast(5 AS decimal(38, 0))} % {cast(0.3 AS decimal(38, 37))};
SELECT {99999999999999999999999} div {1}, {-7.5} div {2}, {7.5} div {2L};
SELECT {99999999999999999999999999999999999999} + {1};
SELECT {1e35BD} / {0.1};
SELECT {1.0} / {0};
SELECT {1.0} % {0.0};
SELECT {1.0} div {0.0};
SELECT try_add({99999999999999999999999999999999999999}, {1}), try_multiply({1e30BD}, {1e30BD});

SET spark.sql.decimalOperations.allowPrecisionLoss = false;
SELECT {cast(1.5 AS decimal(38, 18))} + {cast(2.25 AS decimal(38, 18))}, {cast(1.5 AS decimal(38, 18))} * {cast(2.25 AS decimal(38, 18))}, {cast(2 AS decimal(38, 18))} / {cast(3 AS decimal(38, 18))}, {1.0} / {3.0};

SET spark.sql.ansi.enabled = false;
SELECT {99999999999999999999999999999999999999} + {1}, {1.0} / {0}, {1.5} + {1.5};
