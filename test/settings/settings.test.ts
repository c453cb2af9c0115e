import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readSettings } from '../../src/settings/read.js';
import { fileJsonSchema } from '../../src/settings/schema.js';
import { configOf } from '../../tools/host/local-sdk.js';
import { SECRET } from '../support/world.js';

const required = { cipUrl: 'https://dam.example.com/CIP', secret: SECRET, catalogs: [{ alias: 'a' }] };
const read = (changes, env = {}) => readSettings(configOf({ cumulus: { ...required, ...changes } }), env);

function problems(changes) {
  try {
    read(changes);
    return [];
  } catch (error) {
    return error.problems;
  }
}

it.each([
  ' https://dam.example.com/CIP ',
  'https://dam.example.com/CIP//',
  'https://DAM.example.com',
  'https://dam.example.com:443/',
])('reads the address %j as the clean one', (cipUrl) => {
  expect(read({ cipUrl }).cipUrl).toBe('https://dam.example.com/CIP');
});

it.each([
  ['dam.example.com/CIP', 'starts with https://'],
  ['https://dam.example.com/ CIP', 'has no spaces'],
  ['https://me:hunter2@dam.example.com/CIP', 'must not hold a user name'],
  ['http://dam.example.com/CIP', 'set cumulus.allowHttp to true'],
  ['http://127.0.0.1.example.com/CIP', 'set cumulus.allowHttp to true'],
])('names the cause for the address %j', (cipUrl, cause) => {
  expect(problems({ cipUrl })).toEqual([expect.stringContaining(cause)]);
});

it('allows plain HTTP on loopback, or when told to', () => {
  expect([
    problems({ cipUrl: 'http://[::1]:8080' }),
    problems({ cipUrl: 'http://dam.example.com', allowHttp: true }),
  ]).toEqual([[], []]);
});

it('reports all problems at once, each with its key, and quotes no secret', () => {
  const catalogs = [{ alias: 'a', readonly: true }, { alias: 'a', restriction: '(Status' }, {}];
  const brandHub = { sections: [{ name: 'x', alias: 'b' }] };
  expect(
    problems({
      secret: 'hunter2',
      catalogs,
      tasks: { enabled: 'yes' },
      brandHub,
      caFile: 'none.pem',
      checkoutLocaton: 'x',
    }),
  ).toEqual([
    'cumulus.secret: must have 32 characters or more. Make one with: openssl rand -base64 32',
    'cumulus.catalogs[0].readonly: is no setting. Did you mean "readOnly"?',
    'cumulus.catalogs[1].restriction: is no Cumulus query: an operator such as == or ? must follow "Status". Put a name that has spaces in quotes, as in: "Color Mode" == "RGB Color"',
    'cumulus.catalogs[2].alias: is missing.',
    'cumulus.tasks.enabled: must be true or false, without quotes. Did you mean true?',
    'cumulus.brandHub.sections[0]: must have exactly one of category, collection and query',
    'cumulus.checkoutLocaton: is no setting. Did you mean "checkoutLocation"?',
    'cumulus.catalogs[1].alias: "a" is listed twice.',
    'cumulus.brandHub.sections[0].alias: "b" is not in cumulus.catalogs.',
    'cumulus.caFile: cannot read a certificate from none.pem.',
  ]);
});

it.each([
  [{ presets: [{ name: 'a', format: 'gif' }] }, 'cumulus.presets[0].format: must be one of "jpeg", "png".'],
  [{ limits: { pageSize: 0 } }, 'cumulus.limits.pageSize: must be at least 1.'],
  [{ limits: { timeoutSeconds: 0 } }, 'cumulus.limits.timeoutSeconds: must be more than 0.'],
  [{ limits: { uploadMB: 9999 } }, 'cumulus.limits.uploadMB: must be at most 4095.'],
  [{ limits: { pageSize: 1.5 } }, 'cumulus.limits.pageSize: must be a whole number.'],
  [{ locales: [] }, 'cumulus.locales: must have at least 1 entry.'],
  [{ readOnly: true }, 'cumulus.readOnly: is no setting. It belongs under cumulus.catalogs[…].'],
  [{ catalogs: undefined }, 'cumulus.catalogs: is missing.'],
  [{ servers: { allow: ['https://a.example'] } }, expect.stringContaining('must be a host name without https://')],
  [
    { servers: { allow: ['*'] }, cipUrl: undefined },
    expect.stringContaining('cumulus.catalogs: applies only to the server in cumulus.cipUrl'),
  ],
])('words the problem with %j itself', (changes, problem) => {
  expect(problems(changes)).toEqual([problem]);
});

it('takes a format as people spell it', () => {
  const presets = ['JPEG', 'jpg', '.PNG'].map((format) => ({ name: format, format }));
  expect(read({ presets }).presets.map(({ format }) => format)).toEqual(['jpeg', 'jpeg', 'png']);
});

it('takes the secrets from the environment, as the example file needs', () => {
  const example = JSON.parse(readFileSync('config/example.json', 'utf8'));
  const env = {
    CUMULUS_SECRET: 'n'.repeat(32),
    CUMULUS_PREVIOUS_SECRETS: `${SECRET.replace(',', ';')}, ${'o'.repeat(32)}`,
  };
  const { secret, previousSecrets } = readSettings(configOf(example), env);
  expect([secret[0], previousSecrets.length]).toEqual(['n', 2]);
});

it('documents every setting', () => {
  const keysOf = (node) =>
    Object.entries(node.properties ?? node.items?.properties ?? {}).flatMap(([key, child]) => [key, ...keysOf(child)]);
  const reference = readFileSync('docs/settings.md', 'utf8');
  expect(keysOf(fileJsonSchema()).filter((key) => !new RegExp(`[\`."]${key}[\`."]`).test(reference))).toEqual([]);
});
