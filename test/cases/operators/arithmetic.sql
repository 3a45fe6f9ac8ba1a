SELECT {7Y} + {2Y}, {7S} - {9S}, {7} * {-2}, {7L} + {2}, {7Y} * {2S}, {1.5F} + {2.25F}, {1.1F} * {1.1F}, {1.5F} + {1}, {0.1D} + {0.2D};
SELECT {7} / {2}, {7L} / {2Y}, {1F} / {3F}, {7} div {2}, {-7L} div {2}, {7} % {-2}, {-7} % {2}, {-7L} % {2L}, {5.5D} % {2}, {-4F} % {2F}, mod({7Y}, {2Y});
SELECT pmod({-7}, {3}), pmod({7}, {-3}), pmod({-7}, {-3}), pmod({-7L}, {3}), pmod({-7L}, {-3}), pmod({-7.5D}, {2}), pmod({-7.5}, {2}), pmod({-7Y}, {3Y});
SELECT {4294967295L} + {1L}, {4294967296L} - {1L}, {-1L} + {1L}, {-4294967296L} - {4294967295L}, {9223372036854775806L} + {1L};
SELECT {3037000499L} * {3037000499L}, {-3037000499L} * {3037000499L}, {4611686018427387903L} * {2L}, {-4611686018427387904L} * {2L}, {9007199254740993L} * {3L};
SELECT {9223372036854775807L} div {10L}, {9223372036854775807L} % {10L}, {9007199254740991L} div {2L}, {-9223372036854775808L} % {-1L}, {-2147483648} % {-1}, {-2147483648} div {-1};
SELECT -{1Y}, - {-5}, -{4294967296L}, -{0D}, -{1.5F}, -{1.50}, +{3}, -{'2'}, +{'2'}, negative({3}), positive({3}), - {-9223372036854775807L};
SELECT abs({-1Y}), abs({-5}), abs({5}), abs({-4294967296L}), abs({-0D}), abs({-1.5F}), abs({-1.50}), abs({-99999999999999999999999.5}), abs({'-2'});
SELECT {double('NaN')} + {1}, {double('inf')} - {double('inf')}, {1e308} * {10}, {double('inf')} % {2}, {0D} * {-1};
SELECT {'1'} + {1}, {1Y} * {'2'}, {'1.5'} + {1.5}, {'7'} div {2}, {'1'} / {4F};
SELECT NULL + NULL, NULL / NULL, NULL div NULL, NULL % NULL, -NULL, abs(NULL), 1 + NULL, NULL * 1.5, NULL / 1.5, 1.5 / NULL, 1.5 % NULL;
SELECT cast(NULL AS int) / {0}, cast(NULL AS bigint) % {0L};

SELECT {127Y} + {1Y};
SELECT {200S} * {200S};
SELECT {2147483647} + {1};
SELECT {-2147483648} - {1};
SELECT {65536} * {32768};
SELECT {9223372036854775807L} + {1};
SELECT {-9223372036854775808L} - {1};
SELECT {4611686018427387904L} * {2};
SELECT {-9223372036854775808L} div {-1};
SELECT - {-128Y};
SELECT - {-9223372036854775808L};
SELECT abs({-2147483648});
SELECT {1} / {0};
SELECT {1D} / {-0D};
SELECT {1} div {0};
SELECT {1} % {0};
SELECT {1F} % {0F};
SELECT pmod({1L}, {0L});
SELECT {'1.5'} + {1};
SELECT '1' + '1';
SELECT '1' + NULL;
SELECT 1 + true;
SELECT true * true;
SELECT 1D div 1;
SELECT 1D div 1D;
SELECT 1.5 div 1D;
SELECT array(1) + array(1);
SELECT -true;

SELECT try_add({1}, {2}), try_add({2147483647}, {1}), try_add({127Y}, {1Y}), try_subtract({-9223372036854775808L}, {1}), try_multiply({65536}, {65536}), try_add({1D}, {1});
SELECT try_divide({1}, {0}), try_divide({3}, {2}), try_divide({1.0}, {0}), try_mod({7}, {0}), try_mod({7.5}, {2}), try_add({1}, {'x'}), try_divide({'4'}, {2});
SELECT try_add(1, 2147483647 + 1);
SELECT try_add('1', '1');
SELECT id, try_multiply(id, 2305843009213693952L), try_divide(6, id - 2), try_add(1, if(id = 3, 'x', '5')) FROM range(6);

-- Overflows and zero divisors that lie under a null are no errors.
SELECT if(id = 0, NULL, 6) / id, if(id = 2, NULL, 9223372036854775806L) + id FROM range(3);

SET spark.sql.ansi.enabled = false;
SELECT {127Y} + {1Y}, {200S} * {200S}, {2147483647} + {1}, {65537} * {65537}, {9223372036854775807L} + {1}, {6364136223846793005L} * {1442695040888963407L};
SELECT {1} / {0}, {1} div {0}, {1} % {0}, pmod({1}, {0}), {1D} % {0}, {-9223372036854775808L} div {-1}, - {-128Y}, abs({-2147483648});
SELECT {'1'} + {'1'}, {'1.5'} * {2}, {'x'} + {1}, {1.5F} + {1}, {'1'} + NULL, try_add({2147483647}, {1});
