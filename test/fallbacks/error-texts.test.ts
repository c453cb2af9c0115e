import { expect, it } from 'vitest';
import { after, cipError } from '../support/proxy.js';
import { signedIn } from '../support/world.js';

it.each(['Cannot read field "License Terms"', 'Cannot read the license terms'])(
  'a field that is refused with the text %s is the only thing missing',
  async (text) => {
    const { user, proxy, catalog } = await signedIn();
    const { uid } = catalog().fields.find(({ key }) => key === 'licences');
    proxy.rule = ({ params }) => params.getAll('field').join().includes(uid) && cipError(undefined, text);
    expect((await user.folder('all:marketing')).assets).toHaveLength(20);
  },
);

it.each(['Failed to index License agreement.pdf', 'No license is left for the preview'])(
  'a file that was stored counts as saved although the reply says: %s',
  async (text) => {
    const { user, proxy, catalog } = await signedIn();
    proxy.on('asset/import', after(cipError(undefined, text)));
    expect((await user.upload('all:marketing', 'License agreement.pdf')).name).toBe('License agreement.pdf');
    expect(catalog().records.size).toBe(22);
  },
);

it("a licence in a file's name does not make the message one about licences", async () => {
  const { user, proxy } = await signedIn();
  proxy.on('asset/import', cipError(undefined, 'Failed to read License agreement.pdf'));
  await expect(user.upload('all:marketing', 'License agreement.pdf')).rejects.toThrow(
    'Cumulus refused the request (Failed to read License agreement.pdf).',
  );
});
