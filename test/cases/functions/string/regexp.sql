SELECT {'order 66'} RLIKE {'\\d+'}, regexp({'a'}, {''}), regexp_like({'a'}, {'b'}), {12} RLIKE {2};
SELECT regexp_extract({'10-25'}, {'(\\d+)-(\\d+)'}, {2}), regexp_extract({'a'}, {'(b)'}), regexp_extract({'a'}, {'(b)?a'}), regexp_extract({'a'}, {'b'}, {5}), regexp_extract_all({'a1 b'}, {'[a-z](\\d)?'}), regexp_extract_all({''}, {'a'}, {0});
SELECT regexp_extract({'a'}, {'a'});
SELECT regexp_count({'a1 b22'}, {'\\d'}), regexp_count({'ab'}, {''}), regexp_substr({'a1'}, {'\\d'}), regexp_substr({'a'}, {'b*'}), regexp_instr({'éa1'}, {'(a)(\\d)'}, {2}), regexp_instr({'a'}, {'b'});
SELECT regexp_instr('😀a', 'a');
SELECT regexp_replace('😀aa', 'a', 'b', 3);
SELECT regexp_replace({'10-25'}, {'(\\d+)-(\\d+)'}, {'$2-$1 $0 $12 \\$1 \\\\ \\n'}), regexp_replace({'abc'}, {''}, {'-'}), regexp_replace({''}, {'^$'}, {'x'}), regexp_replace({'aaa'}, {'^a'}, {'b'}, 2), regexp_replace({'ab'}, {'$'}, {'x'}, 3), regexp_replace({'ab'}, {'(x)?b'}, {'[$1]'}), regexp_replace({'a'}, {'b'}, {'$'});
SELECT regexp_replace('ab', '(?<first>a)', concat('$', '{first}!')), regexp_replace('aab', '(a)++(b)', '$2$1');
SELECT regexp_replace({'a'}, 'a', '$1');
SELECT regexp_replace('a', 'a', '$');
SELECT regexp_replace('a', 'a', '\\');
SELECT regexp_replace('a', 'a', 'b', 0);
SELECT regexp_replace('a', 'a', 'b', NULL);
SELECT regexp_replace('a', 'a', 'b', c) FROM VALUES (1) AS t(c);

-- Java's syntax: every match of each pattern.
SELECT p, regexp_extract_all('Ab aB éÉ k1_٣ a.b-c [x] 中😀 aa\tAa\r\nz\u00a0\n', p, 0) FROM VALUES
  (r'(?i)ab'), (r'a(?i)b'), (r'(?i:a)b'), (r'(?i)a(?-i)b'), (r'((?i)a)b'), (r'(?i)é'), (r'(?iu)é'), (r'(?i)[a-b]+'), (r'(?i)[^a-z ]+'),
  (r'.$'), (r'(?m).$'), (r'(?m)^.'), (r'(?s).$'), (r'(?d).$'), (r'(?md).$'), (r'\A.'), (r'.\Z'), (r'(?s).\z'), (r'\R'), (r'\G\w'), (r'.+'),
  ('(?x) a \\. b # comment\n -'), (r'(?x)[a b]\ '), (r'\Qa.b\E-'), (r'\Q[x'), (r'[\Q]-\E]'), (r'\Qa\E+'),
  (r'\w+'), (r'(?U)\w+'), (r'\W+'), (r'\d'), (r'(?U)\d'), (r'\s'), (r'\S+'), (r'\h'), (r'\v'), (r'[\H&&\W&&\V]'), (r'\b\S'), (r'\B\S'),
  (r'\p{Lower}+'), (r'\p{Upper}'), (r'(?i)\p{Upper}+'), (r'\p{Punct}'), (r'\p{Alnum}+'), (r'\P{ASCII}'), (r'\p{XDigit}+'), (r'[\p{Space}\p{Digit}]'), (r'(?U)\p{Alpha}+'),
  (r'\pL+'), (r'\p{Lu}'), (r'\p{IsLu}'), (r'\p{IsAlphabetic}+'), (r'\p{IsLatin}+'), (r'\p{IsHan}'), (r'\p{script=Arabic}'), (r'\p{InLatin-1 Supplement}'), (r'\p{InCJKUnifiedIdeographs}'),
  (r'\p{IsPunctuation}'), (r'\p{IsWhite_Space}'), (r'\p{javaLowerCase}+'), (r'\p{javaWhitespace}'), (r'\p{So}'), (r'[^\P{L}a]+'), (r'[[:alpha:]]'),
  (r'[a-z&&[^ab]]'), (r'[a-c[x-z]]'), (r'[^a-z[A-Z] ]'), (r'[a-z&&b-k&&[^c]]'), (r'[^\w&&\D]+'), (r'[]x]'), (r'[^]\w\s]'), (r'[a-]'), (r'[\w-.]+'), (r'[+--]'), (r'[&a]'), (r']'), (r'x}?'),
  (r'a++a'), (r'a*+\t'), (r'(?>a|aB)\s'), (r'(?>\w+)\.'), (r'a{2}+'), (r'a{1,}?'), (r'\w{2,3}'), (r'(a)\1'), (r'(?i)(a)\1'), (r'(?<x>a)\k<x>'), (r'(a)\11?'), (r'\2(a)'),
  (r'(?<=a)\w'), (r'(?<!a)b'), (r'a(?=\.)'), (r'a(?!\w)'), (r'^*A'), (r'x|\d'), (r'(?=a)?b'),
  (r'\x41'), (r'\x{1F600}'), (r'\u4e2d'), (r'\ud83d\ude00'), (r'\0101'), (r'\cI'), (r'\-\c\?'), (r'\_'), (r'\é'), (r'[😀-😁]'), (r'中.')
  AS t(p);
SELECT regexp_extract_all('e\u0301👍🏽a', r'\X', 0);
SELECT 'a' RLIKE '(';
SELECT 'a' RLIKE ')';
SELECT 'a' RLIKE '[a';
SELECT 'a' RLIKE '[]';
SELECT 'a' RLIKE '[b-a]';
SELECT 'a' RLIKE '*a';
SELECT 'a' RLIKE 'a**';
SELECT p, 'a' RLIKE p FROM VALUES ('a{') AS t(p);
SELECT p, 'a' RLIKE p FROM VALUES ('a{2,1}') AS t(p);
SELECT p, 'a' RLIKE p FROM VALUES (r'\p{Nothing}') AS t(p);
SELECT 'a' RLIKE '\\';
SELECT 'a' RLIKE '\\y';
SELECT 'a' RLIKE '(?P<a>a)';
SELECT 'a' RLIKE '(?<a>a)(?<a>b)';
SELECT 'a' RLIKE '\\k<a>';
-- @differs rows: an empty match never falls between the two UTF-16 units of one character
SELECT regexp_count('😀', '');
-- @differs rows: in JavaScript, a reference to a group that took no part matches the empty string
SELECT 'b' RLIKE '(a)?\\1b';
-- @differs rows: JavaScript clears the groups inside a repetition on each round
SELECT regexp_extract('ab', '(?:(a)|b)+');
