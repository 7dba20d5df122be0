import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from './installation';
import { publicUrlOf } from './public-url';
import { limitVariable, readSettings } from './settings';

describe('settings', () => {
  it('listens on loopback port 3000 with the default limits, when nothing is set', () => {
    expect(readSettings({ PORT: '', DATABASE_URL: ' ' })).toMatchObject({
      host: '127.0.0.1',
      port: 3000,
      home: join(ROOT, '.streamfiddle'),
      databaseUrl: undefined,
      limits: DEFAULT_LIMITS,
    });
  });

  it.each(Object.keys(DEFAULT_LIMITS))('sets the limit %s alone', (limit) => {
    const { limits } = readSettings({ [limitVariable(limit)]: '7' });
    expect(limits).toEqual({ ...DEFAULT_LIMITS, [limit]: 7 });
  });

  it.each([
    ['PORT', '80a'],
    ['PORT', '70000'],
    ['STREAMFIDDLE_RUN_SECONDS', '0'],
    ['STREAMFIDDLE_RUN_SECONDS', '99999999'],
    ['STREAMFIDDLE_TABLE_DATA_BYTES', '5MB'],
    ['STREAMFIDDLE_TRUST_PROXY', 'maybe'],
    ['PUBLIC_URL', 'fiddle.example.com'],
    ['PUBLIC_URL', 'https://example.com/fiddle'],
    ['LOG_LEVEL', 'loud'],
  ])('refuses %s=%s by name', (name, value) => {
    expect(() => readSettings({ [name]: value })).toThrow(`${name} must be`);
  });

  it('keeps a password out of its refusal', () => {
    expect(() => readSettings({ DATABASE_URL: 'mysql://me:secret@db' })).toThrow(
      /^DATABASE_URL must be a URL that starts with postgres:\/\/\.$/,
    );
  });

  it('has every variable that it reads in the manual, and each limit with its default', () => {
    const manual = readFileSync(join(ROOT, 'docs/settings.md'), 'utf8');
    const names = [];
    readSettings(new Proxy({}, { get: (_, name) => void names.push(name) }));
    expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
    for (const [limit, value] of Object.entries(DEFAULT_LIMITS)) {
      expect(manual).toMatch(new RegExp(`\`${limitVariable(limit)}\` +\\| \`${value}\``));
    }
  });
});

describe('the address for other people', () => {
  const interfaces = {
    lo: [{ family: 'IPv4', internal: true, address: '127.0.0.1' }],
    docker0: [{ family: 'IPv4', internal: false, address: '172.17.0.1' }],
    wlan0: [
      { family: 'IPv6', internal: false, address: 'fe80::1' },
      { family: 'IPv4', internal: false, address: '192.0.2.7' },
    ],
  };

  it.each([
    [{}, undefined],
    [{ STREAMFIDDLE_HOST: '0.0.0.0' }, 'http://192.0.2.7:3000'],
    [{ STREAMFIDDLE_HOST: '2001:db8::7', PORT: '81' }, 'http://[2001:db8::7]:81'],
    [{ STREAMFIDDLE_HOST: '::', PUBLIC_URL: 'https://Example.com/' }, 'https://example.com'],
  ])('for %o is %s', (env, expected) => {
    expect(publicUrlOf(readSettings(env), interfaces)).toBe(expected);
  });
});
