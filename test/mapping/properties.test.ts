import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatCursor, parseCursor } from '../../src/listings/paging/cursor.js';
import { safeFileName, withExtension } from '../../src/mapping/file-names.js';
import {
  findAssetIds,
  formatAssetId,
  formatFolderId,
  fromToken,
  parseAssetId,
  parseFolderId,
  toToken,
} from '../../src/mapping/ids.js';
import { UserError } from '../../src/messages/user-error.js';
import { Tokens } from '../../src/sign-in/tokens.js';
import { SECRET, signedIn } from '../support/world.js';

const text = fc.oneof(fc.string({ minLength: 1 }), fc.string({ unit: 'grapheme', minLength: 1 }));
const id = fc.integer({ min: 0, max: 2 ** 40 });

function isAnswerOrClearError(parse) {
  try {
    return parse() !== undefined;
  } catch (error) {
    return error instanceof UserError;
  }
}

it('reads back every asset and folder id', () => {
  fc.assert(
    fc.property(
      text,
      id,
      fc.option(fc.integer({ min: 1, max: 9999 }), { nil: undefined }),
      text,
      (alias, record, version, name) => {
        const assetId = formatAssetId({ alias, id: record, version });
        expect(parseAssetId(assetId)).toEqual({ alias, id: record, version });
        expect(findAssetIds({ a: [`?x=${encodeURIComponent(assetId)}&y`] }, alias)).toEqual([record]);
        for (const folder of [
          { kind: 'category', alias, id: record },
          { kind: 'collection', alias, id: name },
          { kind: 'all', alias },
        ]) {
          expect(parseFolderId(formatFolderId(folder))).toEqual(folder);
        }
        expect([fromToken(toToken(name)), /^[\w-]+$/.test(toToken(name))]).toEqual([name, true]);
      },
    ),
  );
});

it('answers any other id or cursor with a clear error', () => {
  const nearly = fc.string({
    unit: fc.constantFrom(
      'asset',
      'category',
      'collection',
      ':',
      '::',
      '%',
      '%zz',
      '1',
      '9'.repeat(20),
      '-',
      'a',
      '\ud800',
    ),
  });
  const cursors = fc.jsonValue().map(formatCursor);
  fc.assert(
    fc.property(fc.oneof(nearly, text, cursors), (typed) =>
      [parseAssetId, parseFolderId, (each) => parseCursor(each, 'x')].every((parse) =>
        isAnswerOrClearError(() => parse(typed)),
      ),
    ),
    { numRuns: 2000 },
  );
});

it('reads back every cursor', () => {
  fc.assert(
    fc.property(text, fc.nat(), fc.oneof(text, id), id, (alias, offset, key, record) => {
      const cursor = {
        listing: 'x',
        total: offset,
        notices: [],
        positions: [{ alias, offset, collectionKey: 't', anchor: { key, id: record, shown: true } }],
      };
      expect(parseCursor(formatCursor(cursor), 'x')).toEqual(cursor);
    }),
  );
});

it('opens a token only if it is whole', async () => {
  const tokens = new Tokens(SECRET, []);
  await fc.assert(
    fc.asyncProperty(text, text, fc.nat(), async (user, password, cut) => {
      const token = await tokens.seal({ signIn: 's', session: 's', user, password });
      expect(await tokens.open(token)).toMatchObject({ user, password });
      const at = cut % token.length;
      await expect(tokens.open(token.slice(0, at) + token.slice(at + 1))).rejects.toMatchObject({ status: 401 });
    }),
  );
});

/** Replaces or removes one part of a JSON value, chosen by `path`. */
function damage(value, [step, ...path], odd) {
  const keys = value && typeof value === 'object' ? Object.keys(value) : [];
  if (step === undefined || keys.length === 0) return odd;
  const key = keys[step % keys.length];
  return Object.assign(value, { [key]: damage(value[key], path, odd) });
}

it('never crashes on a CIP reply with a missing or odd part', async () => {
  const {
    proxy,
    signIn,
    category,
    id: idOf,
  } = await signedIn({ marketing: { filterSet: 'designers' }, tasks: { enabled: true } });
  const actions = [
    (user) => user.call('info'),
    (user) => user.folder(category('Brand', 'Logos')),
    (user) => user.folder('collection:marketing:Moodboard'),
    (user) => user.folder('query:marketing:Logos'),
    (user) => user.versions(idOf('Summer poster.jpg')),
    (user) => user.call('searchTasks'),
  ];
  const odd = fc.oneof(fc.constantFrom(undefined, null, '', -1, 1e300, 0.5, [], {}), fc.jsonValue({ maxDepth: 2 }));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...actions),
      fc.nat(2),
      fc.array(fc.nat(), { minLength: 1, maxLength: 5 }),
      odd,
      async (action, every, path, value) => {
        proxy.reset();
        const user = await signIn();
        await user.call('info');
        proxy.rule = () =>
          proxy.calls.length % (every + 1) === 0 &&
          (async (forward) => {
            const { status, body } = await forward();
            return {
              status,
              headers: {},
              body: JSON.stringify(damage(JSON.parse(body), path, structuredClone(value))),
            };
          });
        if (every === 2)
          await user
            .folder('root')
            .then(() => user.folder('root'))
            .catch(() => undefined);
        // A reply of the wrong shape fails an assertion, which has no status.
        const status = await action(user).then(
          () => 200,
          (error) => error.status ?? error.message,
        );
        expect([200, 400, 404, 409, 502]).toContain(status);
      },
    ),
    { numRuns: 200 },
  );
});

it('hands out only names that Windows and macOS can save, with their type', () => {
  const stem = fc.string({
    unit: fc.constantFrom('a', 'é', '山', '🙂', '.', ' ', ':', '\n', 'NUL', '\ud800'),
    maxLength: 300,
    size: 'max',
  });
  fc.assert(
    fc.property(stem, (start) => {
      const name = safeFileName(withExtension(start, 'procreate'));
      expect(name).toMatch(/^(?!\.|NUL *\.)[^/\\:*?"<>|\p{Cc}\p{Cs}]+\.procreate$/u);
      expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
    }),
  );
});
