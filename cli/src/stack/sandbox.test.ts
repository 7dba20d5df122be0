import { expect, it } from 'vitest';
import { Problem } from '../terminal/problem';
import { chooseSandbox, filesNamedBy } from './sandbox';

it('looks for nothing when the sandbox is off, and says that it is', async () => {
  const choice = await chooseSandbox('off', '', () => expect.unreachable());
  expect(choice).toEqual({ warning: expect.stringMatching(/no sandbox.*SANDBOX is off\.$/) });
});

it.runIf(process.platform === 'linux').each([
  [new Problem('Install bubblewrap.'), 'Install bubblewrap.'],
  [new Error('EROFS'), 'bubblewrap could not be installed (EROFS).'],
])('goes on without bubblewrap unless it is required: %s', async (failure, reason) => {
  const obtain = () => Promise.reject(failure);
  expect(await chooseSandbox('auto', '', obtain)).toEqual({
    warning: expect.stringContaining(reason),
  });
  await expect(chooseSandbox('required', '', obtain)).rejects.toThrow(reason);
});

it("shows the engine the files that Kafka's settings name, and no other path", () => {
  const properties = {
    'ssl.truststore.location': '/etc/kafka/trust.jks',
    'ssl.truststore.password': '/',
    'sasl.oauthbearer.token.endpoint.url': 'file:///run/token',
    'sasl.oauthbearer.jwks.endpoint.url': 'https://example.com/keys',
    'sasl.jaas.config': 'Krb5LoginModule required keyTab="/etc/fiddle.keytab" password="/home";',
  };
  const registry = { options: { 'ssl.keystore.location': '/etc/kafka/registry.jks' } };
  expect(filesNamedBy([{ properties, registry }, { properties: {} }])).toEqual([
    '/etc/kafka/trust.jks',
    '/run/token',
    '/etc/fiddle.keytab',
    '/etc/kafka/registry.jks',
  ]);
});
