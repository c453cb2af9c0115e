import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { clientConfigurationXml } from '../../../src/checks/config-xml.js';
import { readCipConfig } from '../../../tools/cli/cip-config.js';
import { deriveSettings } from '../../../tools/cli/derive-settings.js';
import { readSettingsFile } from '../../../tools/cli/settings-file.js';
import { run } from '../../support/cli.js';
import { scratchDirectory } from '../../support/servers.js';
import { startSandbox } from '../../support/world.js';

const FIXTURE = 'test/fixtures/cip-config.xml';
const xml = readFileSync(FIXTURE, 'utf8');
const utf16 = (text) => Buffer.from(text, 'utf16le');

function file(content) {
  const path = join(scratchDirectory(), 'file');
  writeFileSync(path, content);
  return path;
}

describe('init with our client configuration in the file', () => {
  const KEPT = {
    catalogs: [
      {
        alias: 'marketing',
        restriction: 'Rating > 1 && Status == "approved"',
        usableUntil: 'Usable Until',
        readOnly: true,
        details: ['Caption', { group: '007', fields: ['Notes'] }, 'City'],
      },
    ],
    resultCap: 500,
    tasks: { enabled: true },
  };
  const withBlock = (block) =>
    file(
      `<config><catalogs>${['marketing', 'archive'].map((name) => `<catalog aliasName="${name}"><catalogName>${name}</catalogName></catalog>`).join('')}</catalogs><clientConfigurations>${block}</clientConfigurations></config>`,
    );
  const block = clientConfigurationXml('cihub-cumulus', KEPT);

  it('keeps all of it, and adds no catalog', async () => {
    const [from, out] = [withBlock(block), join(scratchDirectory(), 'config.json')];
    const { stdout } = await run(['init', '--from', from, '--cip-url', 'https://dam.example.com/CIP', '--out', out]);
    const { cipUrl: _, secret: __, ...written } = JSON.parse(readFileSync(out, 'utf8')).cumulus;
    expect([written, stdout]).toEqual([KEPT, expect.stringContaining('does not list them: archive')]);
    expect((await run(['init', '--from', from, '--print-xml'])).stdout.trim()).toBe(block);
  });

  it.each([
    [block.replace('usableUntil', 'usabelUntil'), 'usabelUntil'],
    [block.replace('<value name="resultCap">', '<value name="secret">'), 'secret'],
    [block.replace('name="usableUntil"', 'name="restriction"'), '"restriction" twice'],
    [block.replace('cihub-cumulus', 'CIHub-Cumulus'), 'would not find'],
    [`</clientConfigurations>${block}<clientConfigurations>`, 'would not find'],
    [block + block, 'two client configurations'],
  ])('stops at a part that it would have to drop (%#)', async (faulty, message) => {
    expect(await run(['init', '--from', withBlock(faulty), '--print-xml'])).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe('init', () => {
  it('writes what it can use, warns, copies no password and overwrites nothing unasked', async () => {
    const out = join(scratchDirectory(), 'config.json');
    const args = ['init', '--from', FIXTURE, '--cip-url', ' https://dam.example.com/ ', '--out', out];
    const { code, stdout } = await run(args);
    const written = readFileSync(out, 'utf8');
    expect(JSON.parse(written).cumulus).toEqual({
      cipUrl: 'https://dam.example.com/CIP',
      secret: expect.stringMatching(/^[\w-]{43}$/),
      catalogs: [{ alias: 'marketing', name: 'Werbung & Größe', allowDelete: 'unused' }],
      serverAddress: 'localhost',
      resultCap: 1000,
    });
    expect(stdout).toMatch(
      /"2024": it can impersonate.*"kiosk": it pins its user.*aliasName="cihub-kiosk".*aliasName="cihub-links"/s,
    );
    expect(stdout).toContain('checkoutLocation can be set to: checkouts (on a remote server).');
    expect(stdout + written).not.toContain('topsecret');
    expect(stdout).not.toContain(JSON.parse(written).cumulus.secret);
    expect([code, statSync(out).mode & 0o777]).toEqual([0, 0o600]);

    expect([(await run(args)).code, readFileSync(out, 'utf8') === written]).toEqual([1, true]);
    expect([(await run([...args, '--force'])).code, readFileSync(out, 'utf8') === written]).toEqual([0, false]);
  });

  it("turns the sandbox's XML into settings that pass doctor, by the very command that it prints", async () => {
    const from = file((await run(['sandbox', '--print-config'])).stdout);
    const [{ origin }, out] = [await startSandbox(), join(scratchDirectory(), "Anna's $ettings.json")];
    const { stdout } = await run(['init', '--from', from, '--cip-url', origin, '--out', out]);
    expect(JSON.parse(readFileSync(out, 'utf8')).cumulus).toMatchObject({
      catalogs: [{ alias: 'marketing' }, { alias: 'archive' }, { alias: 'guest' }],
      linkAlias: 'links',
      checkoutLocation: 'checkouts',
    });
    const env = { CUMULUS_USER: 'designer', CUMULUS_PASSWORD: 'designer' };
    const doctor = await run(['-c', /^Next: (.*)$/m.exec(stdout)[1]], { command: ['sh'], env });
    expect([doctor.code, /failures: 0/.test(doctor.stdout)]).toEqual([0, true]);
  });

  it('keeps a joined alias only where it is the one way to a catalog, and then not its members', () => {
    const alias = (name, ...catalogNames) => ({ name, catalogNames, operations: [], hasPassword: false });
    const chosen = (...aliases) =>
      deriveSettings({ aliases, views: [], filterSets: [], queries: [], locations: [] }).settings.catalogs.map(
        (each) => each.alias,
      );
    expect(chosen(alias('both', 'A', 'B'), alias('a', 'A'), alias('b', 'B'), alias('again', 'B'))).toEqual(['a', 'b']);
    expect(chosen(alias('a', 'A'), alias('both', 'A', 'B'))).toEqual(['both']);
  });

  const derived = (...aliases) =>
    deriveSettings({
      aliases: aliases.map((alias) => ({ catalogNames: [], operations: [], hasPassword: false, ...alias })),
      views: [],
      filterSets: [],
      queries: [],
      locations: [],
    });

  it('prefers an alias without a user to a joined one that has one, and says what that leaves out', () => {
    const { settings, notes } = derived(
      { name: 'both', catalogNames: ['A', 'B'], hasPassword: true, hasUser: true },
      { name: 'cihub-a', catalogNames: ['A'] },
    );
    expect(settings.catalogs.map(({ alias }) => alias)).toEqual(['cihub-a']);
    expect(notes.join('\n')).toMatch(/That leaves out B\..*<catalogName>B<.*Using the alias "cihub-a" for A\./s);
  });

  it('names the pattern that a link alias lacks', () => {
    const operations = ['session/.*(open|keepalive|close)', 'preview/thumbnail', 'asset/download'];
    const { settings, notes } = derived({ name: 'a', catalogNames: ['A'] }, { name: 'links', operations });
    expect([settings.linkAlias, notes.filter((note) => /link/.test(note))]).toEqual([
      undefined,
      [expect.stringContaining('"links" for links, add <operation-pattern>preview/image</operation-pattern>. Then')],
    ]);
  });

  it('prints the client configuration, and nothing else on standard output', async () => {
    const { stdout } = await run(['init', '--from', FIXTURE, '--print-xml']);
    expect(stdout.replace(/>\s+</g, '><').trim()).toBe(
      '<clientConfiguration name="cihub-cumulus"><list name="catalogs"><record><value name="alias">marketing</value><value name="name">Werbung &amp; Größe</value><value name="allowDelete">unused</value></record></list>' +
        '<value name="serverAddress">localhost</value><value name="resultCap">1000</value></clientConfiguration>',
    );
  });

  it('names a next command that can check the same server', async () => {
    const address = ['--cip-url', 'http://dam.example.com/CIP', '--allow-http'];
    const { stderr } = await run(['init', '--from', FIXTURE, '--print-xml', ...address]);
    expect(stderr).toMatch(/^Next: node .* doctor --cip-url http:\/\/dam\.example\.com\/CIP --allow-http$/m);
  });

  it('asks without a file, and writes nothing without answers or TLS', async () => {
    const out = join(scratchDirectory(), 'config.json');
    expect((await run(['init', '--out', out])).stderr).toContain('Give --cip-url.');
    expect((await run(['init', '--out', out], { input: 'http://dam.example.com\na\n' })).stderr).toContain(
      'give --allow-http',
    );
    expect(existsSync(out)).toBe(false);
    await run(['init', '--out', out], { input: 'https://dam.example.com\r\n a, b \r\n' });
    expect(JSON.parse(readFileSync(out, 'utf8')).cumulus.catalogs).toEqual(
      ['a', 'b'].map((alias) => ({ alias, allowDelete: 'unused' })),
    );
  });

  it.each(
    Object.entries({
      'UTF-8 with BOM and CRLF': `\ufeff${xml.replaceAll('\n', '\r\n')}`,
      'UTF-16': utf16(`\ufeff${xml.replace('UTF-8', 'UTF-16')}`),
      'UTF-16 BE without BOM': utf16(xml).swap16(),
      'UTF-8 that says UTF-16': xml.replace('UTF-8', 'UTF-16'),
      'Latin-1': Buffer.from(xml.replace('UTF-8', 'ISO-8859-1'), 'latin1'),
      'Latin-1 that says UTF-8': Buffer.from(xml, 'latin1'),
      'UTF-8 with an ANSI comment': Buffer.concat([Buffer.from(xml), Buffer.from('<!-- geändert -->', 'latin1')]),
      namespaces: xml.replace(/<(\/?)(?=[a-z])/g, '<$1c:').replace('<c:config>', '<c:config xmlns:c="urn:cip">'),
    }),
  )('reads %s as the clean file', (_, content) => {
    expect(readCipConfig(file(content))).toEqual(readCipConfig(FIXTURE));
  });

  it.each([
    [
      xml.replace('<config>', '<!DOCTYPE config [<!ENTITY x SYSTEM "package.json">]><config>'),
      /entities, which are not resolved/,
    ],
    [xml.replace('topsecret2', 'top<secret'), /not well-formed XML: see line 21\.$/],
    [xml.replace('Status == approved', 'a == 1 && b == 2'), /line 31\. Write & as &amp;, so && as &amp;&amp;\.$/],
    ['<html><p>hello</p></html>', /is no cip-config.xml/],
  ])('refuses a file that it cannot trust: %#', (content, message) => {
    expect(() => readCipConfig(file(content))).toThrow(message);
  });
});

describe('a settings file', () => {
  const clean = '{\n"cumulus": { "name": "Größe" }\n}';

  it.each([
    `\ufeff${clean.replaceAll('\n', '\r\n')}`,
    utf16(`\ufeff${clean}`),
    utf16(`\ufeff${clean}`).swap16(),
    `// note\n${clean.replace('" }', '", }')}`,
  ])('reads as the clean one: %#', (content) => {
    expect(readSettingsFile(file(content)).get('cumulus.name')).toBe('Größe');
  });

  it.each([
    ['{ "cumulus": {\n"catalogs": [],\n"catalogs": [] } }', /"catalogs" stands twice, in lines 2 and 3/],
    [
      '{ "cumulus": {}, "serverBaseUrl": "", "name": "",\n"tasks": {} }',
      /"tasks" in line 2 is ignored there. It belongs under cumulus\.$/,
    ],
    ['{ "cumulus": {}, "readOnly": true }', /belongs under cumulus.catalogs/],
    ['{ "cumulus": {}, "cumulus.cipUrl": "" }', /belongs under cumulus/],
  ])('is not misread in silence: %#', (content, message) => {
    expect(readSettingsFile(file(content)).slips).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    [Buffer.from(clean, 'latin1'), /unknown encoding \(ANSI\). Save it as UTF-8/],
    [clean.replace('Größe', 'C:\\certs'), /invalid escape character in line 2. Write a backslash as/],
    [clean.replace('"Größe"', 'hunter2'), /not valid JSON: invalid symbol in line 2\.$/],
    ['{}', /under the key "cumulus"/],
  ])('gets a message that names the cause: %#', (content, message) => {
    expect(() => readSettingsFile(file(content))).toThrow(message);
  });
});
