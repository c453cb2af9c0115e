import { abilitiesOf, causeOf, fallbackFor, recordFallback } from '../abilities/lacking.js';
import { startRechecks } from '../abilities/rechecks.js';
import { optional } from '../abilities/side-calls.js';
import { CipError, hasCode } from '../cip/errors.js';
import { explain } from '../messages/explain.js';
import { Notices } from '../messages/notices.js';
import { quoted, UserError } from '../messages/user-error.js';
import { questionOn } from '../model/abilities.js';
import { type Catalog, isSeparator, type Layout } from '../model/catalog.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import { withReference } from '../runtime/failure-log.js';
import { currentClick } from '../runtime/log.js';
import type { CatalogSettings } from '../settings/schema.js';
import { loadCatalog, readViewSet, toLayout } from './load-catalog.js';

export interface Unavailable {
  alias: string;
  error: unknown;
}

export const isClosedToUser = (error: unknown): error is CipError =>
  hasCode(error, 'permission.denied', 'alias.login.failed');

/** By alias. An error stands for a catalog that the user may not open. That ends with the fallback `catalog`. */
const catalogs = defineCache<Catalog | CipError>({
  until: 'refresh',
  freshMs: 5 * MINUTES,
  keeps: (catalog) => catalog instanceof CipError || !catalog.isPartial,
});
/** By language and alias. `closed` ends together with the catalog's error. */
const translations = defineCache<Layout | 'closed' | undefined>({
  until: 'refresh',
  freshMs: 5 * MINUTES,
  keeps: Boolean,
});

const lastOpened = new WeakMap<Catalog, Catalog>();

async function loadUnlessClosed(context: Context, settings: CatalogSettings): Promise<Catalog | CipError> {
  try {
    return await loadCatalog({ ...context, notices: new Notices(), isPartial: false }, settings);
  } catch (error) {
    if (!isClosedToUser(error)) throw error;
    // An alias that has rejected the password is never asked again. Any other refusal may have been chance.
    if (error.code === 'permission.denied' && !fallbackFor(context, settings.alias, 'catalog')) {
      recordFallback(context, settings.alias, questionOn('catalog'), { cause: causeOf(error), dueAt: Date.now() });
      startRechecks(context);
    }
    return error;
  }
}

/** Only the aliases in the settings are ever sent to CIP, whatever an id says. */
export async function openCatalog(context: Context, alias: string): Promise<Catalog> {
  const settings = context.settings.catalogs.find((catalog) => catalog.alias === alias);
  if (!settings) throw new UserError((w) => w.notConnected(quoted(alias)), 404);
  currentClick()?.aliases.add(alias);

  const opened = catalogs
    .get(context, alias, () => loadUnlessClosed(context, settings))
    .then((catalog) => (catalog instanceof CipError ? Promise.reject(catalog) : catalog));
  const translated = async (locale: string) => {
    if (locale === 'en') return undefined;
    const read = async () => {
      const fields = context.cip.records.getLayout(alias, { locale });
      const [all, entries = []] = await Promise.all([
        fields,
        readViewSet(context, settings, { locale, beside: fields }),
      ]);
      return toLayout([...all, ...entries.filter(isSeparator)]);
    };
    const layout = await translations.get(context, `${locale} ${alias}`, () =>
      optional(context, alias, questionOn('labels', locale), read, { beside: opened }).catch((error: unknown) =>
        isClosedToUser(error) ? ('closed' as const) : Promise.reject(error),
      ),
    );
    return layout === 'closed' ? undefined : layout;
  };

  const [catalog, labels, choices] = await Promise.all([
    opened,
    translated(context.language),
    translated(context.locale),
  ]);
  if (catalog.isPartial) context.notices.addFor(catalog.name, 'partlyRead');
  const now = {
    abilities: abilitiesOf(context, alias),
    labels: labels ?? catalog.layout,
    choices: choices ?? catalog.layout,
  };
  // The search's fields and the rows of the details are cached by catalog object, so an unchanged one is used again.
  const last = lastOpened.get(catalog);
  const hasNoFallback = now.abilities.except.size === 0 && last?.abilities.except.size === 0;
  if (hasNoFallback && last.labels === now.labels && last.choices === now.choices) return last;
  const next = { ...catalog, ...now };
  lastOpened.set(catalog, next);
  return next;
}

/**
 * Asks every catalog at once. One that fails does not hide the others. With `opens`, one that the user may not open is
 * left out in silence.  Throws where none answered, or where the failure concerns the whole request.
 */
export async function askEach<A extends { alias: string }, T>(
  context: Context,
  targets: A[],
  ask: (target: A) => Promise<T>,
  { opens = false } = {},
): Promise<{ answers: T[]; unavailable: Unavailable[] }> {
  const results = await Promise.allSettled(targets.map(async (target) => ask(target)));
  const answers = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  const failures = results.flatMap((result, index) =>
    result.status === 'rejected' ? { alias: targets[index]?.alias ?? '', error: result.reason as unknown } : [],
  );
  const unavailable = failures.filter(({ error }) => !(opens && isClosedToUser(error)));
  const fatal =
    unavailable.find(({ error }) => explain(error, context.settings).endsRequest) ??
    // A user who may open no catalog at all must learn why.
    (answers.length === 0 ? (unavailable[0] ?? failures[0]) : undefined);
  if (fatal) throw fatal.error;
  for (const { alias, error } of unavailable) currentClick()?.leftOut.set(alias, error);
  return { answers, unavailable };
}

export const openCatalogs = (context: Context): Promise<{ answers: Catalog[]; unavailable: Unavailable[] }> =>
  askEach(context, context.settings.catalogs, ({ alias }) => openCatalog(context, alias), { opens: true });

export function describeUnavailable({ settings, words }: Context, { alias, error }: Unavailable): string {
  const name = settings.catalogs.find((catalog) => catalog.alias === alias)?.name ?? alias;
  const failure = explain(error, settings);
  const why = failure.inParts(words);
  // A notice stands above a list that works, so it is kept short where it says what to do.
  return `${words.leftOut(quoted(name))} ${typeof why === 'object' && why.next && !why.admin ? why : withReference(failure, words)}`;
}
