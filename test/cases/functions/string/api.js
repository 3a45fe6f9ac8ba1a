const df = spark.createDataFrame(
  [
    [' Ab,c ', 'b', 2],
    [null, null, null],
  ],
  's string, p string, n int',
);
df.select(trim('s'), ltrim('s', lit(' A')), rtrim('s', 'p'), btrim('s', lit(' ')), lpad('s', 8, '*'), rpad('s', col('n'), col('p')), repeat('p', 'n'), repeat('p', 3));
df.select(substring('s', 2, 'n'), substr('s', 'n'), left('s', 'n'), right('s', 'n'), substring_index('s', ',', 1), overlay('s', 'p', 2), overlay('s', 'p', 'n', 3));
df.select(locate('b', 's'), position('p', 's', 'n'), instr('s', 'b'), instr('s', col('p'), 1, 1), contains('s', 'p'), startswith('s', 'p'), endswith('s', 'p'), find_in_set('p', 's'));
df.select(split('s', ','), split('s', col('p'), 'n'), split_part('s', 'p', 'n'), concat_ws('-', 's', 'p'), elt('n', 's', 'p'), replace('s', 'p'), translate('s', 'Ab', 'x'));
df.select(like('s', lit('%b%')), like('s', 'p', lit('/')), ilike('s', lit('%B%')), rlike('s', 'p'), regexp('s', 'p'), regexp_like('s', 'p'));
df.select(regexp_extract('s', '(A)(b)', 2), regexp_extract_all('s', 'p', 0), regexp_replace('s', 'b', 'p'), regexp_replace('s', col('p'), col('p'), 2), regexp_count('s', 'p'), regexp_substr('s', 'p'), regexp_instr('s', 'p'));
df.select(mask('s'), mask('s', lit('U'), lit(null)), levenshtein('s', 'p', 9), format_number('n', 2), format_string('%s=%d', 'p', 'n'), printf('p', 'n'), decode(encode('s', 'UTF-16'), 'UTF-16'));
df.select(to_char('n', lit('00')), to_varchar('n', lit('9')), to_number('n', lit('9')), try_to_binary('p'), to_binary('s', lit('utf-8')), try_parse_url('p', lit('PATH')), url_encode('s'));
df.select(from_csv('s', 'a string, b string'), from_csv('s', lit('a string')), to_csv(struct('s', 'n')), schema_of_csv('1,a'));
