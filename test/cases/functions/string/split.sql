CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES ('a b  c'), (NULL), (''), (' '), (' é 😀 '), ('one'), ('a, b,, c, '), ('a|b.c') AS t(s);
SELECT split(s, ' '), split(s, ' ', 2), split(s, ' ', 1), split(s, ', '), split(s, ', ', 2), split(s, '\\|'), split(s, '[.]'), split(s, 'é') FROM t;
SELECT split(s, '\\s+'), split(s, '.'), split(s, ''), split(s, '', 2), split(s, ',\\s*', 3), split(s, '^'), split(s, '$'), split(s, '(,) ') FROM t;
SELECT split({'a1b22c'}, {'\\d+'}, {0}), split({'abc'}, {'|'}), split({'aBcD'}, {'(?=[A-Z])'}), split({'abc'}, {'x*'}), split({'a\tb'}, {'\\t'}), split({'aaa'}, {'aa'}), split({'ab cd'}, {'\\b'});
SELECT split('a', '(');
SELECT split_part({'a.b.c'}, {'.'}, {2}), split_part({'a.b.c'}, {'.'}, {-3}), split_part({'a.b'}, {'.'}, {3}), split_part({'a.b'}, {''}, {-1}), split_part({''}, {'.'}, {1});
SELECT split_part('a', '.', {0});
SELECT sentences({'Hi there! Is it well-known, Mr. O\'Neil? It costs $1,234.50 (or 5%).'}), sentences({''}), sentences({'a.b c_d e\nf. g. "H." I'}, {'en'}, {'US'}), sentences('One. Two', NULL);
