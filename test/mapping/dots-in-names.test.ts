import { expect, it } from 'vitest';
import { addRecords } from '../support/records.js';
import { bytesOf, signedIn } from '../support/world.js';

it.each([
  // The record's name, the file's own, its File Format, and the name that is shown.
  ['St.Gallen', 'St.Gallen', 'JPEG Image', 'St.Gallen.jpg'],
  ['St.Gallen', 'IMG_1.png', 'Unknown', 'St.Gallen.png'],
  ['St.Gallen', 'Scan', 'TIFF Image', 'St.Gallen.tif'],
  ['St.Gallen', 'Scan', 'Unknown', 'St.Gallen'],
  ['Dr.Brandt', 'Dr.Brandt', 'Photoshop Image', 'Dr.Brandt.psd'],
  ['Dr.Brandt', 'Dr.Brandt', 'Photoshop EPS', 'Dr.Brandt.eps'],
  ['Bern.jpg', 'St.Gallen', 'JPEG Image', 'Bern.jpg'],
  ['St.Gallen', 'St.Gallen', 'Photoshop JPEG', 'St.Gallen.jpg'],
  ['St.Gallen', 'St.Gallen', 'Adobe InDesign CC Document', 'St.Gallen.indd'],
  ['St.Gallen', 'St.Gallen', 'Adobe Illustrator 8', 'St.Gallen.ai'],
  ['St.Gallen', 'St.Gallen', 'BMP Image', 'St.Gallen.bmp'],
  ['Bern.docx', 'St.Gallen', 'Microsoft Word Document', 'Bern.docx'],
  ['Bern.png', 'Scan', 'Unknown', 'Bern.png'],
  ['Chair', 'chair.blend1', 'Unknown', 'Chair.blend1'],
  ['Inks.abr', 'Inks.abr', 'Photoshop Brushes', 'Inks.abr'],
  ['Catalog.indb', 'Catalog.indb', 'InDesign Book', 'Catalog.indb'],
  ['Shot.nef', 'Shot.nef', 'TIFF Image', 'Shot.nef'],
])('shows %s, with the file %s of the format %s, as %s', async (name, assetName, format, shown) => {
  const prepare = (world) => addRecords(world, [[name, { assetName, format }]]);
  const { user, id } = await signedIn({ prepare });
  expect((await user.asset(id(name))).name).toBe(shown);
  expect(await user.found(shown)).toContain(shown);
});

it('treats a JPEG whose name has a dot and no extension as a JPEG', async () => {
  const { user, record } = await signedIn();
  const bytes = bytesOf(record('Mountain lake.jpg').versions[0]);
  const { id } = await user.upload('all:marketing', 'St.Gallen', bytes);
  expect(await user.asset(id)).toMatchObject({ name: 'St.Gallen.jpg', mimeType: 'image/jpeg' });
  for (const name of ['St.Gallen.jpg', 'St.Gallen', 'other.jpeg']) await user.update(id, bytes, { name });
  for (const name of ['St.Gallen.png', 'chair.blend1'])
    await expect(user.update(id, bytes, { name })).rejects.toThrow('must be a .jpg file');
  expect([(await user.rename(id, 'Bern.jpg')).name, (await user.asset(id)).name]).toEqual(['Bern.jpg', 'Bern.jpg']);
});
