import type { Listing } from '../../src/cihub/shapes.js';

export class WrongAnswer extends Error {}

export class Failed extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export interface Expectations {
  name: string;
  /** Both sites have the same users, aliases and ids. All names and files carry their site's mark. */
  site: { url: string; mark: string };
  /** A record that only this user may see. */
  assetId: string;
  bulkFolder: string;
  bulkCount: number;
}

function expectSame(actual: unknown, expected: unknown): void {
  if (String(actual) !== String(expected)) throw new WrongAnswer(`Got ${actual}, expected ${expected}.`);
}

/** A list that says that it may be wrong or incomplete counts as an error, and not as a wrong answer. */
function withoutNotice(listing: Listing): Listing {
  const [first] = listing.filters;
  if (first?.id === 'notice') throw new Failed(503, `A notice: ${first.options[0]?.name}`);
  return listing;
}

/** Signs in once, and returns the things that the user does. Each checks its answer. */
export async function signInUser(
  origin: string,
  { name, site, assetId, bulkFolder, bulkCount }: Expectations,
): Promise<(() => Promise<void>)[]> {
  const form = {
    method: 'POST',
    body: new URLSearchParams({ username: name, password: name, serverUrl: site.url }),
    redirect: 'manual',
  } as const;
  const cookie = (await fetch(`${origin}/cumulus?state=s`, form)).headers.get('set-cookie')?.split(';')[0] ?? '';
  const send = async (handler: string, query: Record<string, string>, body?: string, type = 'application/json') => {
    const response = await fetch(`${origin}/cumulus/${handler}?${new URLSearchParams(query)}`, {
      method: body ? 'POST' : 'GET',
      headers: { cookie, 'content-type': type },
      body,
    });
    const text = await response.text();
    // A 401 from CIP means only that a link has outlived its session.
    if (!response.ok)
      throw new Failed(response.redirected ? 502 : response.status, `${handler}: ${text.slice(0, 200)}`);
    return text;
  };
  const json = async <T = Listing>(...request: Parameters<typeof send>) => JSON.parse(await send(...request)) as T;

  let [shown, more, writes] = [0, '', 0];
  /** After a write whose outcome is unknown, the file may hold either text. */
  const own = `${name} of ${site.mark}`;
  let contents = [own];
  const expectOwnName = (shownName: string) => {
    if (shownName === name) throw new Failed(503, 'CIP has not told who signed in, so the typed name is shown.');
    expectSame(shownName, own);
  };
  const nextPage = async () => {
    const page = withoutNotice(await json('getFolder', { folderId: bulkFolder, more }));
    const expected = Array.from(
      { length: 50 },
      (_, n) => `${site.mark} bulk-${String(bulkCount - shown - n).padStart(6, '0')}.jpg`,
    );
    expectSame(
      page.assets.map((asset) => asset.name),
      expected,
    );
    [shown, more] = shown < 300 ? [shown + 50, String(page.more)] : [0, ''];
  };
  return [
    nextPage,
    nextPage,
    async () => {
      const { assets } = withoutNotice(await json('search', { query: 'private' }));
      expectSame(
        assets.map((asset) => `${asset.id} ${asset.name}`),
        `${assetId} private ${own}.txt`,
      );
    },
    async () => expectOwnName((await json<{ user: string }>('checkToken', {})).user),
    async () => {
      const text = await send('download', { assetId });
      expectSame(text, contents.find((content) => content === text) ?? contents);
    },
    async () => expectOwnName((await json<{ lockedBy: string }>('lockAsset', { assetId }, '{"locked":true}')).lockedBy),
    async () => {
      const text = `${own} ${++writes}`;
      contents.push(text);
      await send('updateAsset', { assetId }, text, 'application/octet-stream');
      contents = [text];
    },
  ];
}
