import { setImmediate as nextTurn } from 'node:timers/promises';
import { descendantsOf } from '../catalogs/category-tree.js';
import { findCategory } from '../catalogs/named-categories.js';
import { parseAdminQuery } from '../cip/query/parser.js';
import { type Condition, MASTERS_ONLY, mapConditions } from '../cip/query/tree.js';
import { bindQuery, type Catalog, findChoice, findField } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { type Change, nearSpelling } from '../settings/corrections.js';
import type { Settings } from '../settings/schema.js';
import type { Path } from '../settings/terms.js';
import { fieldMeant } from './field-checks.js';
import { chooseFrom, misfit, type Outcome } from './report.js';

/** What was meant by a category, a query or another name that the server does not have. Each answer is tried first. */

/** The only one of the names with which the call works. */
export async function onlyWorking(
  names: string[],
  call: (name: string) => Promise<unknown>,
): Promise<string | undefined> {
  const working: string[] = [];
  for (const name of names)
    if (
      await call(name).then(
        () => true,
        () => false,
      )
    )
      working.push(name);
  return working.length === 1 ? working[0] : undefined;
}

/** Where the alias of the catalog at `path` stands: there, and in its Brand Hub sections. */
export function placesOfAlias({ catalogs, brandHub }: Settings, path: Path): Path[] {
  const sections = brandHub.sections.flatMap(({ alias }, index) =>
    alias === catalogs[Number(path[1])]?.alias ? [['brandHub', 'sections', index]] : [],
  );
  return [path, ...sections].map((record) => [...record, 'alias']);
}

/** Gives the catalog at `path` another alias, and its Brand Hub sections with it. */
export const aliasChanges = (settings: Settings, path: Path, value: string): Change[] =>
  placesOfAlias(settings, path).map((place) => ({ path: place, value }));

/** People write paths with slashes, and Cumulus wants colons. Each name in the path may have a slip of its own. */
export async function categoryMisfit(
  context: Context,
  { alias, setting, typed }: { alias: string; setting: Path; typed: string | number | undefined },
  problem: string,
): Promise<Outcome> {
  const tree = await context.cip.categories.getTree(alias, { levels: 'all' }).catch(() => undefined);
  const names = tree ? descendantsOf(tree).map(({ name }) => name) : [];
  const parts = String(typed)
    .split(/\s*[:/\\>]\s*/)
    .filter(Boolean)
    .slice(0, 20);
  const corrected: string[] = [];
  // A tree can have 100,000 names, so other requests get a turn after each look through them.
  for (const part of parts) corrected.push(await nextTurn(nearSpelling(part, names) ?? part));
  const path = corrected.join(':');
  const isOther = typeof typed === 'string' && path !== typed && path !== '';
  const meant = isOther ? await onlyWorking([path], (each) => findCategory(context, alias, each)) : undefined;
  const tops = tree?.children.find(({ name }) => name === '$Categories')?.children.map(({ name }) => name) ?? [];
  const choices = tops.length > 0 ? ` ${chooseFrom('categories, or from those below them', tops)}` : '';
  const fix = 'Check that this account may see the category.';
  return meant ? { ...misfit(setting, problem, fix, meant), fix } : misfit(setting, problem, fix + choices);
}

type Fields = Parameters<typeof bindQuery>[1];

export interface Slip {
  typed: string;
  meant?: string;
  advice: string;
}

function slipsIn({ field: name, operator, value }: Condition, { layout }: Pick<Catalog, 'layout'>): Slip[] {
  const meant = findField(layout, name) ? undefined : fieldMeant(layout, name, () => true);
  const field = findField(layout, meant ?? name);
  const advice = chooseFrom(
    'fields',
    [...layout.values()].map((each) => each.name),
  );
  const ofField = meant || (!field && !name.includes('/')) ? [{ typed: name, meant, advice }] : [];
  const typed = typeof value === 'object' ? value.word : String(value);
  const isListValue = field?.values.length && ['==', '!='].includes(operator) && !/^\d+(:|$)/.test(typed);
  if (!isListValue || findChoice(field, typed) !== undefined) return ofField;
  const values = field.values.map(({ displaystring }) => displaystring);
  return [...ofField, { typed, meant: nearSpelling(typed, values), advice: chooseFrom('values', values) }];
}

/** Keeps the query as the admin wrote it, but for one word or one text in quotes. Undefined where that stands twice. */
export function withoutSlip(source: string | undefined, { typed, meant }: Slip): string | undefined {
  const [before = '', after, ...more] = source?.split(typed) ?? [];
  if (after === undefined || more.length > 0 || !meant || /["'\\]/.test(meant)) return undefined;
  const needsQuotes = /[\s()]/.test(meant) && !/["']$/.test(before);
  return before + (needsQuotes ? `"${meant}"` : meant) + after;
}

export function queryMisfit(
  fields: Fields,
  { setting, typed }: { setting: Path; typed: string },
  problem: string,
): Outcome {
  if (typed.includes(MASTERS_ONLY.field) && !fields.release.has.mastersOnly)
    return misfit(setting, problem, `Take ${MASTERS_ONLY.field} out of the query, or upgrade CIP.`);
  const slips: Slip[] = [];
  mapConditions(parseAdminQuery(typed), (condition) => {
    if (condition !== MASTERS_ONLY && slips.length < 10) slips.push(...slipsIn(condition, fields));
    return condition;
  });
  const fix =
    `Name fields and list values in English. ${(slips.find(({ meant }) => !meant) ?? slips[0])?.advice ?? ''}`.trim();
  const meant = slips.length > 0 ? slips.reduce(withoutSlip, typed) : undefined;
  try {
    if (meant) bindQuery(parseAdminQuery(meant), fields);
    return misfit(setting, problem, fix, meant);
  } catch {
    return misfit(setting, problem, fix);
  }
}
