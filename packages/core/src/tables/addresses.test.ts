import { expect, test } from 'vitest';
import { commonAddress } from './addresses';

const kafka = (topic, servers = 'a:1,b:1', connector = 'kafka') => ({
  connector,
  options: { topic, 'properties.bootstrap.servers': servers },
});
const file = (path, connector = 'filesystem') => ({ connector, options: { path } });
const jdbc = (url) => ({ connector: 'jdbc', options: { url, 'table-name': 't' } });

test.each([
  [kafka('t'), kafka('t', 'b:1, a:1', 'upsert-kafka'), 'topic'],
  [kafka('t'), kafka('s;t'), 'topic'],
  [kafka('t'), kafka('t', 'c:1'), undefined],
  [kafka('...'), kafka('...'), undefined],
  [file('file:///tmp/x/'), file('/tmp/./x'), 'path'],
  [file('tmp/x'), file('/tmp/x'), undefined],
  [file('s3://b/x', 'hudi'), file('s3://b/x', 'hudi'), 'path'],
  [file('/x', 'hudi'), file('/x'), undefined],
  [jdbc('jdbc:mysql://a/d'), jdbc('jdbc:mysql://a/d'), 'table'],
  [jdbc('jdbc:mysql://a/d'), jdbc('jdbc:mysql://a/e'), undefined],
])('%j and %j have in common: %s', (one, other, kind) => {
  expect(commonAddress(one, other)?.kind).toBe(kind);
});
