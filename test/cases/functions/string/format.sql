SELECT format_string({'%s|%5s|%-5s|%.2s|%S|%%|%n|%2$s|%<s'}, {'a'}, {'b'}, {'c'}, {'def'}, {'g'}), printf('plain'), printf('%s %d %b %.2f %5x %c', NULL, NULL, NULL, NULL, NULL, NULL);
SELECT format_string('%s %s %s %s %s %s %s', {1.50}, {date'2020-01-01'}, {timestamp'2020-01-01 00:00:00'}, {1E10}, {true}, {1.1F}, {5L}), format_string('%b %b %B %c', {false}, {'a'}, {true}, {128512});
SELECT f, format_string(f, 1234567), format_string(f, -42Y), format_string(f, -1L) FROM VALUES ('%d'), ('%,d'), ('%+10d'), ('%-10d|'), ('%010d'), ('% d'), ('%(d'), ('%(,012d'), ('%x'), ('%#X'), ('%#012x'), ('%o'), ('%#o') AS t(f);
SELECT f, transform(array(0D, -0.125D, 1.005D, 2.5D, 999999.95D, 1.5E-7D, 1E22D, double('nan'), double('-inf')), x -> format_string(f, x)), format_string(f, 1.1F) FROM VALUES
  ('%f'), ('%.2f'), ('%.0f'), ('%#.0f'), ('%,.1f'), ('%+012.3f'), ('%(.1f'), ('%.20f'), ('%e'), ('%.0E'), ('%12.2e'), ('%g'), ('%.3G'), ('%,.10g'), ('%a') AS t(f);
SELECT format_string('%.1f %e', 1.25, -100.5);
SELECT format_string('%d', 'a');
SELECT format_string('%f', 1);
SELECT format_string('%d %d', 1);
SELECT format_string('%q', 1);
SELECT format_string('%-d', 1);
SELECT format_string('%.2d', 1);
SELECT format_string('100%');
SELECT format_string('%0$s', 1);
SELECT format_number({1234567.891}, {2}), format_number({2.5}, {0}), format_number({0.125D}, {2}), format_number({0.15D}, {1}), format_number({0.45D}, {1}), format_number({-0.001D}, {1}), format_number({1.1F}, {10}), format_number({9223372036854775807L}, {1}), format_number({5Y}, {-1}), format_number({1E22D}, {0}), format_number({0.5}, {3});
SELECT format_number(double('nan'), 1), format_number(double('-inf'), 1), format_number(NULL, 1), format_number(1.5, NULL), format_number(-12.3456, '0‰');
SELECT format_number('1.5', 1);
SELECT format_number(1.5, 1L);
SELECT f, transform(array(0D, 0.5D, -0.004D, 12.345D, -1234567.891D, 999.999D), x -> format_number(x, f)), format_number(-12345.675, f), format_number(7, f) FROM VALUES
  (''), ('#'), ('0'), ('#.##'), ('.##'), ('#.00'), ('.00'), ('000.0#'), ('0.'), ('#,##0.00'), ('#,####'), ('$#,##0.00;($#)'), ('0.0%'), ("'#'0 'o''clock'"), ('¤0'), ('0.00E0'), ('##0.0#E00'), ('00.#E0'), ('abc'), ('0;0') AS t(f);
SELECT format_number(1.5, '#.#.#');
SELECT format_number(1.5, '0#');
