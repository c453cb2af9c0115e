import { distance } from 'fastest-levenshtein';
import { listOptions } from '../catalogs/option-lists.js';
import { CipError, ifUnsupported } from '../cip/errors.js';
import { allOf, EVERYTHING, FIELD, isRefusal } from '../cip/index.js';
import type { LayoutField } from '../cip/services/records.js';
import { readPart } from '../listings/paging/next-records.js';
import { scopeOf } from '../listings/scopes.js';
import { type Catalog, findField, lockHolder } from '../mapping/catalog.js';
import { refOf } from '../mapping/records.js';
import { ENGLISH } from '../messages/english.js';
import { explain } from '../messages/explain.js';
import { quoted, SettingMisfit, UserError } from '../messages/user-error.js';
import { type CheckedCatalog, NO_RECORD } from './checked-catalog.js';
import { categoryMisfit } from './opening-checks.js';
import { type Check, misfit, type Outcome, ok, skip, warn } from './report.js';

const STANDARD_FIELDS = {
  'Record Name': FIELD.recordName,
  'Asset Name': FIELD.assetName,
  'Asset Modification Date': FIELD.modified,
  Categories: FIELD.categories,
  'Horizontal Pixels': FIELD.width,
  'Object Name': FIELD.title,
  Caption: FIELD.caption,
  'Copyright Notice': FIELD.copyright,
  Keywords: FIELD.keywords,
};
const CAP_SEARCHED_UP_TO = 20_000;

/** The fields whose names are most like one that does not exist. */
function nearMatches({ layout }: Catalog, name: string, isFit: (field: LayoutField) => boolean): string[] {
  const distanceTo = (other: string) => distance(name.slice(0, 60).toLowerCase(), other.slice(0, 60).toLowerCase());
  const names = [...layout.values()].filter(isFit).map((field) => field.name);
  return names.toSorted((a, b) => distanceTo(a) - distanceTo(b)).slice(0, 3);
}

/** Each setting that names fields, with what such a field must be. */
function namedFields({
  settings,
}: Catalog): [
  setting: string,
  names: string | string[] | undefined,
  isFit: (field: LayoutField) => boolean,
  lack: string,
][] {
  const isList = ({ values }: LayoutField) => values.length > 0;
  const isDate = ({ type }: LayoutField) => type.startsWith('Date');
  const details = settings.details?.flatMap((entry) => (typeof entry === 'string' ? entry : entry.fields));
  return [
    ['details', details, () => true, ''],
    ['searchFields', settings.searchFields, (field) => field.containsearchable, 'is not indexed for "contains"'],
    ['filterFields', settings.filterFields, isList, 'is no list field'],
    ['uploadFields', settings.uploadFields, isList, 'is no list field'],
    ['usableFrom', settings.usableFrom, isDate, 'is no date field'],
    ['usableUntil', settings.usableUntil, isDate, 'is no date field'],
  ];
}

/** Whether the alias has what the settings and the designers need. */
export const catalogChecks: Record<string, Check<CheckedCatalog>> = {
  async fields({ catalog, key }) {
    const { layout } = catalog;
    const misfits = namedFields(catalog).flatMap(([setting, given, isFit, lack]) => {
      const names = [given ?? []].flat().slice(0, 100);
      const isSound = (name: string) => [findField(layout, name) ?? []].flat().some(isFit);
      const corrected = names.map((name) => (isSound(name) ? name : (nearMatches(catalog, name, isFit)[0] ?? '…')));
      return names
        .filter((name) => !isSound(name))
        .slice(0, 10)
        .map((name) => {
          const [nearest, ...others] = nearMatches(catalog, name, isFit).map(quoted);
          const hint = nearest
            ? ` The nearest is ${nearest}${others.length > 0 ? `, then ${others.join(' and ')}` : ''}.`
            : '';
          const problem = findField(layout, name)
            ? `${quoted(name)} ${lack}.`
            : `the catalog has no field ${quoted(name)}.`;
          const fix = `Name a field that fits, by its English name or its UID.${hint}`;
          return misfit(`${key}.${setting}`, problem, fix, typeof given === 'string' ? corrected[0] : corrected);
        });
    });
    if (misfits.length > 0) return misfits;
    const missing = Object.entries(STANDARD_FIELDS).flatMap(([name, uid]) => (layout.has(uid) ? [] : name));
    return missing.length === 0
      ? ok('It has all the standard fields that the adapter shows.')
      : warn(
          `It lacks the fields ${missing.join(', ')}.`,
          'Assets are listed without them. Add them to the catalog if designers need them.',
        );
  },

  async 'named-items'({ context: { cip }, catalog, key }) {
    const { alias, view, viewSet, queries } = catalog.settings;
    const works = (call: Promise<unknown>) => call.then(() => true, ifUnsupported(false));
    const misfits: Outcome[] = [];
    if (view && !(await works(cip.records.getLayout(alias, { view }))))
      misfits.push(
        misfit(
          `${key}.view`,
          `CIP cannot use the view "${view}" here, so an asset's details show all fields.`,
          'Give the name of a <view> from cip-config.xml whose fields this catalog has. CIP does not list its views, so look the name up there.',
        ),
      );
    if (viewSet && !(await works(cip.records.getInfoWindow(alias, viewSet, 'en'))))
      misfits.push(
        misfit(
          `${key}.viewSet`,
          `CIP cannot read the Record View Set "${viewSet}" here, so it gives no details.`,
          'Give the name of a Record View Set that your designers may use. Cumulus lists them in its preferences.',
        ),
      );
    for (const queryName of queries.slice(0, 50))
      if (!(await works(cip.records.search({ alias, query: EVERYTHING, queryName, count: 1 }))))
        misfits.push(
          misfit(
            `${key}.queries`,
            `CIP cannot run the query "${queryName}" here.`,
            'Give the name of a <query> from cip-config.xml.',
          ),
        );
    if (misfits.length > 0) return misfits;
    return view || viewSet || queries.length > 0
      ? ok('The view and the queries in the settings exist.')
      : skip('The settings name no view or query.');
  },

  async versions({ context, catalog, samples, key }) {
    const [sample] = samples;
    if (!sample) return NO_RECORD;
    const { versioned } = await context.cip.assets.getVersions(refOf(sample));
    if (!versioned)
      return warn(
        'Version control is off: no locks, and no updates unless allowOverwrite is set.',
        'Turn on Cumulus Vault for the catalog if designers are to check in.',
      );
    const { lockField, settings } = catalog;
    const fix = `Set ${key}.lockUserField to the field that names who has checked an asset out, usually "Check out User".`;
    if (!lockField)
      return misfit(
        `${key}.lockUserField`,
        `version control is on, but there is no field "${settings.lockUserField}".`,
        fix,
        nearMatches(catalog, 'Check out User', () => true)[0],
      );
    // With the wrong field, assets seem to be locked that are not.
    if (samples.length > 2 && samples.every(lockHolder))
      return misfit(
        `${key}.lockUserField`,
        `by "${settings.lockUserField}", all of the newest assets are checked out.`,
        fix,
      );
    return ok('Version control is on.');
  },

  async 'result-cap'({ context, catalog: { alias } }) {
    const { items = [], total } = await context.cip.records.search({
      alias,
      query: EVERYTHING,
      count: CAP_SEARCHED_UP_TO,
    });
    const asked = Math.min(total, CAP_SEARCHED_UP_TO);
    const { resultCap } = context.settings;
    if (resultCap !== undefined && (items.length > resultCap || (items.length < asked && items.length !== resultCap)))
      return misfit(
        'cumulus.resultCap',
        `it is ${resultCap}, but a search returns ${items.length} of ${total} records.`,
        'Set cumulus.resultCap to searchmaxresults from cip-config.xml, or remove it.',
      );
    if (items.length < asked)
      return warn(
        `Lists are cut after ${items.length} of ${total} records.`,
        `Raise searchmaxresults in cip-config.xml, or set cumulus.resultCap to ${items.length} so that designers are told on the first page.`,
      );
    if (total > 0 && total % 100 === 0 && total !== resultCap)
      return warn(
        `CIP counts exactly ${total} records, which may be a result cap.`,
        'If searchmaxresults is set, put the same number in cumulus.resultCap.',
      );
    return ok(`No result cap below ${asked} records.`);
  },

  async 'asset-actions'({ context, catalog }) {
    const { assetActions = [] } = context.settings;
    if (assetActions.length === 0) return skip('The settings name no asset action.');
    const known = await listOptions(context, catalog.alias, 'assetaction', 'en');
    const misfits = assetActions.flatMap(({ name }, index) => {
      if (known.some((each) => each.id === name || each.name === name)) return [];
      const fix = `Give one of these names: ${known.map((each) => each.name).join(', ') || 'Cumulus lists none'}.`;
      return misfit(
        `cumulus.assetActions[${index}].name`,
        `Cumulus offers this user no asset action "${name}".`,
        fix,
        known[0]?.name,
      );
    });
    return misfits.length > 0 ? misfits : ok('The asset actions in the settings exist.');
  },

  async 'brand-hub'(checked) {
    const { context, catalog } = checked;
    const all = context.settings.brandHub.sections;
    const sections = all.filter(({ alias }) => alias === catalog.alias);
    const misfits: Outcome[] = [];
    for (const section of sections.slice(0, 50)) {
      const part = (['category', 'collection', 'query'] as const).find((each) => section[each] !== undefined);
      const key = `cumulus.brandHub.sections[${all.indexOf(section)}].${part}`;
      try {
        const scope = await scopeOf(
          context,
          catalog,
          { kind: 'brand', alias: catalog.alias, id: section.name },
          { below: true },
        );
        await readPart(context, { ...scope, catalog, query: allOf(scope.query) }, { order: 'newest', size: 1 });
      } catch (error) {
        if (!(error instanceof UserError || isRefusal(error))) throw error;
        const { message } = explain(
          error instanceof CipError ? new CipError(error.operation, 'refused', { code: error.code }) : error,
          context.settings,
        );
        const problem = error instanceof SettingMisfit ? error.problem(ENGLISH) : message;
        misfits.push(
          part === 'category'
            ? await categoryMisfit(context, catalog.alias, key, section.category, problem)
            : misfit(key, problem, `Correct ${key}, or remove the section.`),
        );
      }
    }
    if (misfits.length > 0) return misfits;
    return sections.length > 0
      ? ok(`Brand Hub sections that open: ${sections.length}.`)
      : skip('No Brand Hub section uses it.');
  },
};
