import { listOptions } from '../catalogs/option-lists.js';
import { ifUnexplained } from '../cip/errors.js';
import { FIELD } from '../cip/fields.js';
import { EVERYTHING, MASTERS_ONLY } from '../cip/query/tree.js';
import { refOf } from '../mapping/records.js';
import { quoted } from '../messages/user-error.js';
import { hasVault, lockHolder, restrictionOf } from '../model/catalog.js';
import { nearSpelling, otherCases } from '../settings/corrections.js';
import { type CatalogSettings, USUAL_LOCK_FIELD } from '../settings/schema.js';
import type { Path } from '../settings/terms.js';
import { type CheckedCatalog, NO_RECORD } from './checked-catalog.js';
import { fieldMeant } from './field-checks.js';
import { onlyWorking } from './misspelt-names.js';
import { type Check, chooseFrom, misfit, note, type Outcome, ok, REPORT_IT, skip, warn } from './report.js';

const CAP_SEARCHED_UP_TO = 20_000;

/** The settings that name something which CIP does not list, with a call that works only if it exists. */
function namedItems({ context: { cip }, catalog: { alias } }: CheckedCatalog) {
  return {
    view: {
      call: (view: string) => cip.records.getLayout(alias, { view }),
      problem: 'CIP cannot use the view',
      fix: 'Give the name of a <view> from cip-config.xml whose fields this catalog has.',
    },
    viewSet: {
      call: (viewSet: string) => cip.records.getInfoWindow(alias, viewSet, 'en'),
      problem: 'CIP cannot read the Record View Set',
      fix: 'Give the name of a Record View Set that your designers may use in Cumulus.',
    },
    queries: {
      call: (queryName: string) => cip.records.search({ alias, query: EVERYTHING, queryName, count: 1 }),
      problem: 'CIP cannot run the query',
      fix: 'Give the name of a <query> from cip-config.xml.',
    },
  };
}

/** Whether the alias has what the settings and the designers need. */
export const catalogChecks: Record<string, Check<CheckedCatalog>> = {
  async 'named-items'(checked) {
    const { catalog, path } = checked;
    const { view, viewSet, queries } = catalog.settings;
    const misfits: Outcome[] = [];
    for (const [setting, { call, problem, fix }] of Object.entries(namedItems(checked))) {
      let given = { view, viewSet, queries }[setting] ?? [];
      for (const name of [given].flat().slice(0, 50)) {
        if (await call(name).then(() => true, ifUnexplained(false))) continue;
        const meant = misfits.length < 10 ? await onlyWorking(otherCases(name), call) : undefined;
        if (meant) given = Array.isArray(given) ? given.map((each) => (each === name ? meant : each)) : meant;
        misfits.push(misfit([...path, setting], `${problem} ${quoted(name)} here.`, fix, meant && given));
      }
    }
    if (misfits.length > 0) return misfits;
    return view || viewSet || queries.length > 0
      ? ok('The views and queries in the settings exist.')
      : skip('The settings name no view or query.');
  },

  async versions({ context, catalog, samples, path, report }) {
    const [sample] = samples;
    const { lockField, layout, settings } = catalog;
    const setting = [...path, 'lockUserField'];
    const userFields = [...layout.values()].filter(({ type }) => type === 'UserUID').map(({ name }) => name);
    const fix = `Name the field that holds who has locked an asset. ${chooseFrom('user fields', userFields)}`;
    const name = quoted(settings.lockUserField);
    const meant = fieldMeant(layout, settings.lockUserField, ({ type }) => ['UserUID', 'String'].includes(type));
    if (!lockField && settings.lockUserField !== USUAL_LOCK_FIELD)
      return misfit(setting, `the catalog has no field ${name}.`, fix, meant);
    if (!sample) return NO_RECORD;
    const { versioned, isUntold } = await context.cip.assets.getVersions(refOf(sample));
    if (isUntold && lockField)
      return warn(
        'The catalog has Vault, but the reply on its newest asset has neither "supportsversioning" nor "versions".',
        REPORT_IT,
      );
    if (!versioned && lockField)
      return note(
        'The catalog has Vault, but its newest asset is not in it. Such an asset cannot be locked, and keeps no versions.',
        `In Vault's mode "As Set in Asset Handling Set", set ${report.terms.name(...path, 'handlingSet')} to a set that copies assets to the Central Asset Location.`,
      );
    if (!versioned && !hasVault(catalog))
      return note(
        `Version control is off, so there are no locks${settings.allowOverwrite ? '' : ' and no new versions'}.`,
        'Turn on Cumulus Vault for the catalog if designers are to check in.',
      );
    if (!lockField) return misfit(setting, `version control is on, but there is no field ${name}.`, fix, meant);
    // With the wrong field, assets seem to be locked that are not.
    if (samples.length > 2 && samples.every(lockHolder))
      return misfit(
        setting,
        `${name} is filled in on all of the newest assets, so it is probably not the lock field.`,
        fix,
      );
    return ok('Version control is on.');
  },

  /** No call tells which mode Vault is in. */
  async deleting({ context, catalog: { settings, lockField }, samples: [sample], path, report }) {
    if (settings.readOnly) return skip('The catalog is read-only.');
    const name = report.terms.name(...path, 'allowDelete');
    if (!settings.allowDelete) return ok(`${name} is off, so deleting is not offered.`);
    const history = sample && (await context.cip.assets.getVersions(refOf(sample)).catch(ifUnexplained(undefined)));
    const advice =
      settings.allowDelete === true &&
      `Set ${name} to "unused", so that an asset which a document or another category uses is never destroyed.`;
    if (!lockField && !history?.versioned)
      return advice
        ? note(
            'Deleting an asset removes it from all of its categories, and from the documents that link to it.',
            advice,
          )
        : ok('Only assets that nothing else uses can be deleted.');
    const toForbid = `To keep designers from deleting, set ${name} to false, and withhold the permission "Delete Asset" in Cumulus.`;
    return note(
      'If Vault is in the mode "Always and Exclusive", deleting an asset destroys its file and all of its versions. CIP does not tell the mode.',
      advice ? `${advice} ${toForbid}` : toForbid,
    );
  },

  async 'own-uploads'({ catalog, path, report }) {
    const { settings, layout } = catalog;
    if (settings.restriction === undefined) return skip('There is no restriction.');
    const name = report.terms.name(...path, 'showOwnUploads');
    const price =
      'The price is that a designer can still place their own uploads that were rejected or never approved.';
    if (restrictionOf(catalog) !== catalog.restriction)
      return note(`${name} is on, so designers also get the assets that they catalogued. ${price}`);
    if (!settings.showOwnUploads)
      return settings.readOnly
        ? skip('The catalog is read-only.')
        : note(
            'An upload that does not match the restriction is gone from view at once, and its references are not saved.',
            `If designers upload here, consider turning on ${name}. Each then also gets the assets that they catalogued. ${price}`,
          );
    const loss = `${name} has no effect, so an upload that does not match the restriction is gone from view.`;
    return layout.has(FIELD.catalogingUser)
      ? warn(loss, 'CIP must say who has signed in, and search in the field Cataloging User: see the other findings.')
      : warn(loss, 'Add the field Cataloging User to the catalog, and let designers see it.');
  },

  async 'result-cap'({ context, catalog: { alias }, report }) {
    const { items = [], total } = await context.cip.records.search({
      alias,
      query: EVERYTHING,
      count: CAP_SEARCHED_UP_TO,
    });
    const asked = Math.min(total, CAP_SEARCHED_UP_TO);
    const { resultCap } = context.settings;
    const name = report.terms.name('resultCap');
    if (resultCap !== undefined && (items.length > resultCap || (items.length < asked && items.length !== resultCap)))
      return misfit(
        ['resultCap'],
        `it is ${resultCap}, but a search returns ${items.length} of ${total} records.`,
        'Set it to searchmaxresults from cip-config.xml, or remove it.',
      );
    if (items.length < asked) {
      const [finding, fix] = [
        `Lists are cut after ${items.length} of ${total} records.`,
        'Raise searchmaxresults in cip-config.xml',
      ];
      return resultCap
        ? note(finding, `${fix} if designers need longer ones.`)
        : warn(finding, `${fix}, or set ${name} to ${items.length} so that designers are told on the first page.`);
    }
    if (total > 0 && total % 100 === 0 && total !== resultCap)
      return note(
        `CIP counts exactly ${total} records, which may be a result cap.`,
        `If searchmaxresults is set, put the same number in ${name}.`,
      );
    return ok(`No result cap below ${asked} records.`);
  },

  async 'handling-set'({ context, catalog: { alias, settings, release }, path }) {
    const [{ handlingSet }, setting] = [settings, [...path, 'handlingSet']];
    if (!handlingSet) return skip('The settings name no Asset Handling Set.');
    if (!release.has.options)
      return misfit(setting, 'it needs CIP 10.0 or newer, so every upload is refused.', 'Remove it, or upgrade CIP.');
    const known = (await listOptions(context, alias, 'assethandlingset', 'en')).map(({ id }) => id);
    if (known.includes(handlingSet)) return ok('The Asset Handling Set in the settings exists.');
    if (known.length === 0)
      return warn(
        `CIP lists no Asset Handling Set, so it is unknown whether ${quoted(handlingSet)} exists.`,
        'Try an upload in the plug-in.',
      );
    const problem = `Cumulus offers this user no Asset Handling Set ${quoted(handlingSet)}.`;
    return misfit(setting, problem, chooseFrom('sets', known), nearSpelling(handlingSet, known));
  },

  async 'asset-actions'({ context, catalog }) {
    const { assetActions = [] } = context.settings;
    if (assetActions.length === 0) return skip('The settings name no asset action.');
    const known = await listOptions(context, catalog.alias, 'assetaction', 'en');
    const names = known.map(({ name }) => name);
    const misfits = assetActions.slice(0, 50).flatMap(({ name }, index) => {
      if (known.some((each) => each.id === name || each.name === name)) return [];
      const problem = `Cumulus offers this user no asset action ${quoted(name)}.`;
      return misfit(
        ['assetActions', index, 'name'],
        problem,
        chooseFrom('asset actions', names),
        nearSpelling(name, names),
      );
    });
    return misfits.length > 0 ? misfits : ok('The asset actions in the settings exist.');
  },
};

/** What the admin has turned on, and should know the price of. */
export function cautions(settings: CatalogSettings, path: Path): Outcome[] {
  const { deleteFiles, allowDelete, allowOverwrite, restriction } = settings;
  const caution = (setting: string, finding: string) => ({ ...note(finding), setting: [...path, setting] });
  return [
    deleteFiles &&
      allowDelete &&
      caution('deleteFiles', 'it is on, so deleting an asset also destroys its original file.'),
    allowOverwrite &&
      caution('allowOverwrite', 'it is on, so updating an asset that is not in Vault destroys the old file.'),
    restriction?.includes(MASTERS_ONLY.field) &&
      caution(
        'restriction',
        `${MASTERS_ONLY.field} may also hide pictures that documents refer to. Those can be neither placed nor relinked.`,
      ),
  ].filter((each) => typeof each === 'object');
}
