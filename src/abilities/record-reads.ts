import { type CipError, ifUnexplained, isTooLarge, isUnexplainedRefusal } from '../cip/errors.js';
import { operationOf } from '../cip/operations.js';
import { type Ability, type AbilityKind, can, DROP, type Question, questionOn } from '../model/abilities.js';
import type { Catalog } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { canRunAgain, RunAgain } from './clicks.js';
import { abilitiesOf } from './lacking.js';
import { onRecords } from './questions.js';
import { survey } from './survey.js';

/** What happens when CIP refuses a read of records. */

/** The same catalog, unless a survey has found more lacking since it was opened. */
export function withNewAbilities(context: Context, catalog: Catalog): Catalog {
  const abilities = abilitiesOf(context, catalog.alias);
  return [...abilities.except.keys()].every((ability) => !can(catalog, ability)) ? catalog : { ...catalog, abilities };
}

/** A field that has been removed from the catalog is no lack of an ability. */
async function hasLostField({ cip }: Context, { alias, layout }: Catalog): Promise<boolean> {
  const fields = await cip.records.getLayout(alias, { locale: 'en' }).catch(ifUnexplained(undefined));
  const uids = new Set(fields?.map(({ key }) => key));
  return fields !== undefined && [...layout.keys()].some((uid) => !uids.has(uid));
}

/** The catalog without the abilities that a read may give up at this step. */
function bareAt(step: number, catalog: Catalog, questions: Question[]): Catalog {
  const dropped = questions.flatMap(({ ability, dropAt }) =>
    dropAt && dropAt <= step ? [[ability, 'failed'] as const] : [],
  );
  return { ...catalog, abilities: { except: new Map([...dropped, ...catalog.abilities.except]) } };
}

/** A read may also choose an option of the filter set, or ask for a category's name and the tree below it. */
function onFailedCall(error: CipError, { settings }: Catalog, forms: AbilityKind[]): Question[] {
  if (operationOf(error).changesFilters) return [questionOn('filter-options', settings.filterSet)];
  const kinds = error.operation === 'metadata/search' ? forms : (['categories', 'category-name'] as const);
  return kinds.map((kind) => questionOn(kind));
}

interface Options {
  /** The read fails rather than do without one of these on its own. */
  needed?: Ability[];
  /** The forms of the query by a category's id that it uses. */
  forms?: AbilityKind[];
}

/**
 * Runs `read`, which builds its request from the catalog that it is given. Where CIP refuses it, the catalog is
 * surveyed. If that finds nothing lacking, `read` runs once more, and then with bare abilities, for this click only.
 */
export async function readRecordsWith<T>(
  context: Context,
  catalog: Catalog,
  read: (catalog: Catalog) => Promise<T>,
  { needed = [], forms = [] }: Options = {},
): Promise<T> {
  const attempt = (reducedCatalog: Catalog) =>
    read(reducedCatalog).then(
      (value) => ({ value }),
      (error: unknown) => (isUnexplainedRefusal(error) || isTooLarge(error) ? { error } : Promise.reject(error)),
    );
  let outcome = await attempt(catalog);
  if ('value' in outcome) return outcome.value;
  const questions = await onRecords(context, catalog);

  // A reply that is too large for our own limits says nothing about the server, and would be as large again.
  if (outcome.error.failure !== 'too-large') {
    if (outcome.error.code === 'field.not.found' && (await hasLostField(context, catalog))) {
      context.caches.forget(context.signIn, 'refresh');
      if (canRunAgain(context)) throw new RunAgain();
    }
    const calls = onFailedCall(outcome.error, catalog, forms).filter(({ ability }) => can(catalog, ability));
    const asked = [...questions, ...calls];
    const surveyed = withNewAbilities(context, catalog) === catalog && (await survey(context, catalog, asked));
    const reducedCatalog = withNewAbilities(context, catalog);
    if (reducedCatalog !== catalog && canRunAgain(context)) throw new RunAgain();
    if (reducedCatalog !== catalog) return readRecordsWith(context, reducedCatalog, read, { needed, forms });
    outcome = await attempt(catalog);
    if ('value' in outcome) return outcome.value;
    if (surveyed === 'failed') throw outcome.error;
  }

  // As little is given up as can be. The barest attempt comes first, so that a hopeless click ends soon.
  const droppable = questions.filter(({ ability }) => !needed.includes(ability));
  const barest = await attempt(bareAt(DROP.hash, catalog, droppable));
  if ('error' in barest) throw outcome.error;
  context.notices.addFor(catalog.name, 'partlyRead');
  for (const step of [DROP.details, DROP.order, DROP.decisions]) {
    outcome = await attempt(bareAt(step, catalog, droppable));
    if ('value' in outcome) return outcome.value;
  }
  return barest.value;
}
