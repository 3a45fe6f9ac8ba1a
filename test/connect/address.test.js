import { expect, test } from 'vitest';
import { parseAddress } from '../../src/connect/address.ts';

const ID = '550e8400-e29b-41d4-a716-446655440000';

function refusalOf(...args) {
  try {
    parseAddress(...args);
  } catch (error) {
    return error;
  }
}

test.for([
  ['sc://spark.example', { target: 'spark.example:15002', useTls: false, isLoopback: false, headers: {} }],
  [' sc://localhost:1/ ', { target: 'localhost:1', isLoopback: true }],
  ['sc://[::1]:443/;use_ssl=TRUE', { target: '[::1]:443', isLoopback: true, useTls: true }],
  ['sc://127.0.0.1/;token=a%3Bb==', { token: 'a;b==', useTls: false }],
  [`sc://h/;user_id=ann;user_agent=job;session_id=${ID};`, { userId: 'ann', userAgent: 'job', sessionId: ID }],
  ['sc://h/;X-Team=red', { headers: { 'x-team': 'red' } }],
])('reads %s', ([url, address]) => {
  expect(parseAddress(url)).toMatchObject(address);
});

test('the token of the string wins over the default one', () => {
  expect(parseAddress('sc://h', 'default')).toMatchObject({ token: 'default', useTls: true });
  expect(parseAddress('sc://h/;token=own', 'default').token).toBe('own');
});

test.for([
  '',
  'http://h/;token=hush',
  'sc://',
  'sc://h:0',
  'sc://h:65536',
  'sc://h:port',
  'sc://h/path;token=hush',
  'sc://h;token=hush',
  'sc://ann:hush@h',
  'sc://h/;hush',
  'sc://h/;token=hush%',
  'sc://h/;token=hush%0A',
  'sc://h/;token=hush;use_ssl=yes',
  'sc://h/;session_id=hush',
])('refuses "%s" without quoting it', (url) => {
  expect(refusalOf(url).condition).toBe('INVALID_CONNECT_URL');
  expect(refusalOf(url).stack).not.toContain('hush');
});

test.for(['spark.example', '192.0.2.1', '[2001:db8::1]', 'localhost.example', '127.0.0.1.example', '127.0.0.256'])(
  'a token goes to %s only over TLS',
  (host) => {
    for (const secret of ['token=hush', 'Authorization=Bearer%20hush']) {
      expect(parseAddress(`sc://${host}/;${secret}`).useTls).toBe(true);
      expect(refusalOf(`sc://${host}/;${secret};use_ssl=false`).condition).toBe('INVALID_CONNECT_URL');
    }
    expect(refusalOf(`sc://${host}/;use_ssl=false`, 'hush').condition).toBe('INVALID_CONNECT_URL');
  },
);
