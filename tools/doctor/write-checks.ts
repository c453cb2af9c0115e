import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { assetNotFound, reread } from '../../src/catalogs/records-by-id.js';
import { mayCreate, requireCollection } from '../../src/catalogs/stored-collections.js';
import type { CheckedCatalog } from '../../src/checks/checked-catalog.js';
import { fail, holds, misfit, type Outcome, ok, type Report, skip } from '../../src/checks/report.js';
import { ifRefused, isRefusal } from '../../src/cip/errors.js';
import { CATEGORY_FIELD, FIELD } from '../../src/cip/fields.js';
import { isLoginOf, readText } from '../../src/cip/values.js';
import { isInCategory } from '../../src/mapping/record-categories.js';
import { modifiedOf, refOf } from '../../src/mapping/records.js';
import { can } from '../../src/model/abilities.js';
import { fieldOf, lockHolder, type Row } from '../../src/model/catalog.js';
import { packageFile } from '../../src/package-files.js';
import { checkIn } from '../../src/writes/check-in.js';
import { addToCollection, createCollection, renameCollection } from '../../src/writes/collection-changes.js';
import { addTo } from '../../src/writes/filing.js';
import { importFile } from '../../src/writes/import.js';
import { releaseLock } from '../../src/writes/locks.js';
import { findStored } from '../../src/writes/stored-bytes.js';
import { importOptions } from '../../src/writes/upload-input.js';
import { removeScratch, type Scratch, scratchParent } from './scratch.js';

/** Two versions of a picture that differ in their last byte. Readers ignore what follows a PNG's end. */
const picture = (mark: string): Buffer =>
  Buffer.concat([readFileSync(packageFile('assets/glyph.png')), Buffer.from(mark)]);

/** It travels in the URL, which an older Tomcat reads as ISO-8859-1. */
const COMMENT = 'Größe geändert';

async function checkWrites(checked: CheckedCatalog, report: Report, made: Scratch): Promise<void> {
  const { name: scratch } = made;
  const { context, catalog } = checked;
  const { cip } = context;
  const { alias } = catalog;
  const step = (check: string, work: () => Promise<Outcome>) => report.run(alias, check, work);
  const current = async (row: Row) => (await reread(context, row)) ?? Promise.reject(assetNotFound());
  const rows: Row[] = [];
  const category = { alias, id: 0 };

  const isReady = await step('upload', async () => {
    const parent = await scratchParent(context, catalog);
    made.categories = [undefined];
    category.id = await cip.categories.create({ alias, id: parent }, scratch);
    made.categories = [category.id];
    for (const name of [`${scratch} Grüße 山.png`, `${scratch}.png`]) {
      const imported = await importFile(context, catalog, {
        ...importOptions(catalog, new Map()),
        name,
        data: picture(`${name}1`),
      });
      made.records.push(imported.item.id);
      await addTo(context, imported, { kind: 'category', id: category.id });
      const row = await current(imported);
      rows.push(row);
      if (readText(fieldOf(row, FIELD.recordName)) !== name || !isInCategory(row, category.id))
        return fail('An upload lost its name or its category.');
    }
    return ok('Uploads keep their name and are filed.');
  });
  const [other, row] = rows;
  if (!isReady || !other || !row) return;
  const asset = refOf(row);
  const { user } = await context.session.connect();
  const { checkoutLocation } = context.settings;
  let noLocks = catalog.lockField ? undefined : skip('There is no version control.');

  const locks = await step('lock', async () => {
    if (noLocks) return noLocks;
    if (!(await cip.assets.getVersions(asset)).versioned)
      return fail(
        'The catalog has Vault, but an upload did not go there, so it cannot be locked and keeps no versions.',
        `Set ${report.terms.name(...checked.path, 'handlingSet')} to an Asset Handling Set that copies assets to the Central Asset Location.`,
      );
    const refusal = await cip.assets.checkOut(asset, checkoutLocation).then(
      () => undefined,
      (error: unknown) => (checkoutLocation && isRefusal(error) ? error : Promise.reject(error)),
    );
    if (refusal) {
      await cip.assets.checkOut(asset);
      return misfit(
        ['checkoutLocation'],
        `a lock works only without "${checkoutLocation}" (${refusal.detail}).`,
        'Give a location from cip-config.xml that CIP can write to, or remove it.',
      );
    }
    // The session that took a lock is closed soon after, to free its licence.
    await context.signIn.writer.disconnect();
    const holder = lockHolder(await current(row));
    const again = await cip.assets.checkOut(asset, context.settings.checkoutLocation).then(
      () => 'is accepted',
      (error: Error) => `gets "${error.message}"`,
    );
    await releaseLock(context, row);
    const works = isLoginOf(user, holder?.login ?? '') && !lockHolder(await current(row));
    return holds(
      works,
      `A lock names its holder and can be undone. A second lock ${again}.`,
      `The lock ends with its session, or ${checked.report.terms.name(...checked.path, 'lockUserField')} does not name the holder by their login.`,
    );
  });
  if (!locks) noLocks = skip('Locking failed: see above.');

  await step('cut-checkout', async () => {
    if (noLocks) return noLocks;
    await context.signIn.writer.run((connection) =>
      connection.send({ operation: 'asset/checkout', alias, path: [asset.id], write: true, file: { keep: 0 } }),
    );
    const held = lockHolder(await current(row));
    await cip.assets.undoCheckOut(asset).catch(ifRefused(undefined));
    return ok(
      `The lock on a small file ${held ? 'holds' : 'does not hold'} when the client hangs up. The adapter reads to the end either way.`,
    );
  });

  const checksIn = await step('check-in', async () => {
    if (noLocks) return noLocks;
    const data = picture(`${scratch}.png2`);
    await checkIn(context, await current(row), data, COMMENT);
    const [after, { versions }, stored] = await Promise.all([
      current(row),
      cip.assets.getVersions(asset),
      findStored(context, [asset], data),
    ]);
    if (versions.length < 2 || !stored) return fail('A check-in did not add a version with the same bytes.');
    if (lockHolder(after)) return fail('A check-in leaves the asset locked.');
    return holds(
      isLoginOf(user, versions[0]?.user?.login ?? ''),
      'A check-in adds a version and ends the lock.',
      'A version does not name its author by their login.',
    );
  });

  await step('url-encoding', async () => {
    if (noLocks || !checksIn) return skip('It needs a check-in that works.');
    const stored = (await cip.assets.getVersions(asset)).versions[0]?.comment;
    if (stored === COMMENT) return ok("A check-in's comment keeps its accents.");
    return fail(
      `The check-in comment "${COMMENT}" was stored as "${stored ?? ''}", so Tomcat does not read URLs as UTF-8.`,
      'Add URIEncoding="UTF-8" to each <Connector> in Tomcat\'s conf/server.xml, and restart Tomcat.',
    );
  });

  await step('hash', async () => {
    if (!locks || !checksIn) return skip('It needs a check-in that works.');
    const before = await current(row);
    await cip.records.setValues(asset, { [FIELD.recordName]: `${scratch} renamed.png` });
    if (modifiedOf(await current(row)) !== modifiedOf(before))
      return fail(
        'A change of metadata makes placed files look out of date.',
        'Add Asset Modification Date to the catalog.',
      );
    return holds(
      !catalog.lockField || modifiedOf(before) !== modifiedOf(row),
      "The file's date follows the file, not the metadata.",
      "A check-in did not change the file's date.",
    );
  });

  await step('link', async () => {
    await cip.records.link(asset, 'references', other.item.id);
    return holds(
      (await cip.records.getRelated(asset, 'references')).includes(other.item.id),
      'A reference can be added.',
      'A reference does not show after it was added.',
    );
  });

  await step('rename-category', async () => {
    await cip.records.setValues(category, { [CATEGORY_FIELD.name]: `${scratch} renamed` }, 'Categories');
    return holds(
      (await cip.categories.getName(category)) === `${scratch} renamed`,
      'A category can be renamed.',
      'A category keeps its old name.',
    );
  });

  await step('edit-collection', async () => {
    if (
      !checked.release.has.collections ||
      !can(catalog, 'collections') ||
      !(await mayCreate(context, catalog, 'private'))
    )
      return skip('This user cannot create collections here.');
    made.collections = [undefined];
    const id = await createCollection(context, catalog, scratch, 'private');
    made.collections = [id];
    await addToCollection(context, id, row);
    await renameCollection(context, catalog, id, `${scratch} renamed`);
    return holds(
      (await requireCollection(context, catalog, id)).count === 1,
      'A collection can be made, filled and renamed.',
      'A collection lost its asset.',
    );
  });
}

/** Everything that it makes has one random word in its name, so it can be found and removed whatever failed. */
export async function runWriteChecks(checked: CheckedCatalog, report: Report): Promise<void> {
  const { alias, settings } = checked.catalog;
  if (settings.readOnly) return report.add(alias, 'upload', skip('The catalog is read-only in the settings.'));
  if (!settings.allowDelete)
    return report.add(alias, 'upload', skip('With allowDelete off, the test files could not be removed afterwards.'));
  if (!checked.catalog.mayWrite)
    return report.add(
      alias,
      'upload',
      fail(
        'This account may not write here, so no write was tried.',
        'Run doctor --write with an account that may upload, lock and delete.',
      ),
    );
  const scratch = `cihub-doctor-${randomBytes(6).toString('hex')}`;
  const made: Scratch = { name: scratch, records: [], categories: [], collections: [] };
  await checkWrites(checked, report, made).catch(() =>
    report.add(alias, 'upload', fail('The write checks broke off.', 'Run doctor again.')),
  );
  await report.run(
    alias,
    'delete',
    () => removeScratch(checked, made),
    `In Cumulus, delete the records, the category and the collection named ${scratch}.`,
  );
}
