import { descendantsOf } from '../catalogs/category-tree.js';
import { ifUnexplained, isTooLarge } from '../cip/errors.js';
import { FIELD, localId } from '../cip/fields.js';
import { parseAdminQuery } from '../cip/query/parser.js';
import { type Condition, MASTERS_ONLY, mapConditions, type Operator, where } from '../cip/query/tree.js';
import { quoted } from '../messages/user-error.js';
import { bindQuery, choiceName, findChoice, findField } from '../model/catalog.js';
import { nearSpelling } from '../settings/corrections.js';
import type { Path } from '../settings/terms.js';
import { oncePer } from '../util/caching.js';
import { type CheckedCatalog, count } from './checked-catalog.js';
import { type Slip, withoutSlip } from './misspelt-names.js';
import { chooseFrom, misfit, note, type Outcome, ok, skip, warn } from './report.js';

/**
 * Looks up the names within the settings' queries. Cumulus runs a query with a misspelt category without a word, and
 * `Categories != Wintr` then hides nothing.
 */

const MOST_CONDITIONS = 100;
/** The operators that compare with a name, each with the one that finds the records which have it. */
const FINDING: Partial<Record<Operator, Operator>> = {
  '==': '==',
  '!=': '==',
  '?': '?',
  '!?': '?',
  '^': '^',
  '!^': '^',
};

/** Undefined where CIP does not give the whole tree. */
const categoriesIn = oncePer(({ context, catalog }: CheckedCatalog) =>
  context.cip.categories
    .getTree(catalog.alias, { levels: 'all' })
    .then(descendantsOf, (error: unknown) => (isTooLarge(error) ? undefined : ifUnexplained(undefined)(error))),
);

interface Doubt extends Slip {
  /** Only a `fail` is known to name nothing. */
  status: 'fail' | 'warn';
  problem: string;
}

const IF_RIGHT = 'Compare it with Cumulus. If it is right, check with an account that sees such an asset.';

/** A category's value is a name, or `:options:name`, where the options may hold its id. An empty category is sound too. */
async function doubtOfCategory(checked: CheckedCatalog, value: string, operator: Operator): Promise<Doubt | undefined> {
  const [, options = '', typed = ''] = /^(?::([^:]*):)?(.*)$/s.exec(value) ?? [];
  const id = /\d+/.exec(options)?.[0];
  const [all, shown] = [await categoriesIn(checked), id ? `with the id ${id}` : quoted(typed)];
  // A tree that was not understood looks empty.
  if (!all?.length) {
    const problem = `no asset that this account sees is in a category ${shown}, and CIP does not tell whether it exists.`;
    return { status: 'warn', typed, problem, advice: IF_RIGHT };
  }
  const wanted = typed.toLowerCase();
  const fits = (name: string) =>
    operator === '==' ? name === wanted : operator === '^' ? name.startsWith(wanted) : name.includes(wanted);
  if (all.some((each) => (id ? localId(each.id) === Number(id) : fits(each.name.toLowerCase())))) return undefined;
  const names = all.map(({ name }) => name);
  return {
    status: 'fail',
    typed,
    meant: id
      ? undefined
      : (names.find((name) => name.normalize() === typed.normalize()) ?? nearSpelling(typed, names)),
    problem: `Cumulus shows this account no category ${shown}.`,
    advice: `${/[:/]/.test(typed) ? "Give the category's name without its path." : 'Compare it with Cumulus.'} If it is right, check with an account that may see the category.`,
  };
}

async function doubtOf(checked: CheckedCatalog, condition: Condition): Promise<Doubt | undefined> {
  const { catalog } = checked;
  const [{ value }, operator] = [condition, FINDING[condition.operator]];
  const field = findField(catalog.layout, condition.field);
  if (condition === MASTERS_ONLY || value === undefined || !operator) return undefined;
  const typed = typeof value === 'object' ? value.word : String(value);
  if (field?.values.length && operator === '==') {
    const isKnown =
      findChoice(field, typed) !== undefined || choiceName(field, Number.parseInt(typed, 10)) !== undefined;
    const values = field.values.map(({ displaystring }) => displaystring);
    const problem = `the field ${quoted(field.name)} has no value ${quoted(typed)}.`;
    return isKnown ? undefined : { status: 'fail', typed, problem, advice: chooseFrom('values', values) };
  }

  const holdsNames = !field || field.key === FIELD.categories || /String|User|Vocabulary|Enum/.test(field.type);
  if (!holdsNames) return undefined;
  const found = await count(checked, bindQuery(where(condition.field, operator, value), catalog)).catch(
    ifUnexplained(0),
  );
  if (found > 0) return undefined;
  if (field?.key === FIELD.categories) return doubtOfCategory(checked, typed, operator);
  const problem = `no asset that this account sees has ${quoted(typed)} in the field ${quoted(field?.name ?? condition.field)}, so it is unknown whether that is spelt right.`;
  return { status: 'warn', typed, problem, advice: IF_RIGHT };
}

async function checkQuery(checked: CheckedCatalog, setting: Path, source: string): Promise<Outcome[]> {
  const conditions: Condition[] = [];
  mapConditions(parseAdminQuery(source), (condition) => {
    conditions.push(condition);
    return condition;
  });
  const doubts: Doubt[] = [];
  for (const condition of conditions.slice(0, MOST_CONDITIONS))
    doubts.push(...[(await doubtOf(checked, condition)) ?? []].flat());
  const corrected = doubts.filter(({ meant }) => meant).reduce(withoutSlip, source);
  const unchecked = note(`only its first ${MOST_CONDITIONS} conditions were looked up.`);
  return [
    ...doubts.map(({ status, problem, advice, meant }) =>
      status === 'fail' ? misfit(setting, problem, advice, meant && corrected) : { ...warn(problem, advice), setting },
    ),
    ...(conditions.length > MOST_CONDITIONS ? [{ ...unchecked, setting }] : []),
  ];
}

export async function queryNames(checked: CheckedCatalog): Promise<Outcome | Outcome[]> {
  const { context, catalog, path } = checked;
  const all = [
    { setting: [...path, 'restriction'], source: catalog.settings.restriction },
    ...context.settings.brandHub.sections.slice(0, 50).map(({ alias, query }, index) => ({
      setting: ['brandHub', 'sections', index, 'query'],
      source: alias === catalog.alias ? query : undefined,
    })),
  ];
  // A query that names an unknown field or list value has a finding of another check.
  const binds = (source: string) => {
    try {
      return Boolean(bindQuery(parseAdminQuery(source), catalog));
    } catch {
      return false;
    }
  };
  const queries = all.flatMap(({ setting, source }) =>
    source !== undefined && binds(source) ? { setting, source } : [],
  );
  const outcomes: Outcome[] = [];
  for (const { setting, source } of queries) outcomes.push(...(await checkQuery(checked, setting, source)));
  if (outcomes.length > 0) return outcomes;
  return queries.length > 0
    ? ok("The names in the settings' queries exist.")
    : skip('The settings have no query to look into.');
}
