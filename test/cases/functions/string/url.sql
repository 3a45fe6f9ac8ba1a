SELECT u, try_parse_url(u, 'PROTOCOL'), try_parse_url(u, 'AUTHORITY'), try_parse_url(u, 'USERINFO'), try_parse_url(u, 'HOST'), try_parse_url(u, 'PATH'), try_parse_url(u, 'QUERY'), try_parse_url(u, 'FILE'), try_parse_url(u, 'REF') FROM VALUES
  ('HTTPS://me:pw@Example.com:8080/a%20b/../c;d?x=1&y=[2]#top'), ('http://example.com'), ('http://example.com?#'), ('example.com/a'), ('//example.com/a'), (''), (NULL), ('?a'), ('#a'),
  ('mailto:me@example.com?subject=a#b'), ('file:///tmp/a'), ('file:/a'), ('http://'), ('http:'), (':a'), ('1a://b'), ('http://?a'), ('http://my_host/a'), ('http://a@b@c/'), ('http://a:b/'), ('http://a:/'),
  ('http://1.2.3.4:5'), ('http://1.2.3.400'), ('http://a.1b'), ('http://123'), ('http://-a.com'), ('http://a.com./'), ('http://[::1]:80/'), ('http://[1:2]/'), ('http://[::ffff:1.2.3.4]'), ('http://[fe80::1%en0]'),
  ('http://é.com/é?é#é'), ('http://a/b c'), ('http://a/%zz'), ('http://a/[b]'), ('http://a/?b|c'), ('http://a/#b#c'), ('http://a:99999999999/')
  AS t(u);
SELECT parse_url({'http://a/?x=1&y=%202&y=3&z='}, {'QUERY'}, {'y'}), parse_url({'http://a/?xz=1&z='}, {'QUERY'}, {'z'}), parse_url({'http://a/?x=1'}, {'QUERY'}, {'q'}), parse_url({'http://a/?x=1'}, {'QUERY'}, {'.'}), parse_url({'http://a/?x=1'}, {'HOST'}, {'x'}), parse_url({'http://a'}, {'host'}), parse_url({'http://a'}, {'QUERY'}, {'x'});
SELECT parse_url({'a b'}, 'HOST');
SELECT parse_url('a');
SELECT url_encode({'a b&é😀*-._~!\'()+/\n'}), url_encode({''}), url_decode({'a+b%26%c3%A9%2B é'}), url_decode({'%ff%41'}), try_url_decode({'100%'}), try_url_decode({'%4'}), try_url_decode({'%41'});
SELECT url_decode({'%zz'});
SET spark.sql.ansi.enabled = false;
SELECT parse_url({'a b'}, 'HOST');
