import { CipError, hasCode } from '../cip/index.js';
import { type Catalog, isSeparator, type Layout } from '../mapping/catalog.js';
import { explain } from '../messages/explain.js';
import { Notices } from '../messages/notices.js';
import { quoted, UserError } from '../messages/user-error.js';
import { startProbes } from '../runtime/beside-clicks.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import { DROP, type Extra } from '../runtime/extras.js';
import { causeOf, isInUse, remember } from '../runtime/fallbacks.js';
import { optional } from '../runtime/with-extras.js';
import type { CatalogSettings } from '../settings/schema.js';
import { loadCatalog, readViewSet, toLayout } from './load-catalog.js';

export interface Unavailable {
  alias: string;
  error: unknown;
}

export const isBarred = (error: unknown): error is CipError =>
  hasCode(error, 'permission.denied', 'alias.login.failed');

/** By alias. An error stands for a catalog that the user may not open. That ends with the fallback `ACCESS`. */
const catalogs = defineCache<Catalog | CipError>({
  until: 'refresh',
  freshMs: 5 * MINUTES,
  keeps: (catalog) => catalog instanceof CipError || !catalog.isPartial,
});
/** By language and alias. `barred` ends together with the catalog's error. */
const translations = defineCache<Layout | 'barred' | undefined>({
  until: 'refresh',
  freshMs: 5 * MINUTES,
  keeps: Boolean,
});

/** Every call fails in a catalog that the user may not open, so it is asked several times to rule out a passing fault. */
const ACCESS: Extra = {
  kind: 'catalog',
  call: ({ cip }, alias) => Promise.any([1, 2, 3].map(() => cip.records.getLayout(alias, { locale: 'en' }))),
};

const labelsIn = (locale: string): Extra => ({
  kind: 'labels',
  subject: locale,
  call: ({ cip }, alias) => cip.records.getLayout(alias, { locale }),
  dropAt: DROP.details,
});

async function loadOrBarred(context: Context, settings: CatalogSettings): Promise<Catalog | CipError> {
  try {
    return await loadCatalog({ ...context, notices: new Notices(), isPartial: false }, settings);
  } catch (error) {
    if (!isBarred(error)) throw error;
    // An alias that has rejected the password is never asked again. Any other refusal may have been chance.
    if (error.code === 'permission.denied' && isInUse(context, settings.alias, ACCESS)) {
      remember(context, settings.alias, ACCESS, causeOf(error), Date.now());
      startProbes(context);
    }
    return error;
  }
}

/** Only the aliases in the settings are ever sent to CIP, whatever an id says. */
export async function openCatalog(context: Context, alias: string): Promise<Catalog> {
  const settings = context.settings.catalogs.find((catalog) => catalog.alias === alias);
  if (!settings) throw new UserError((w) => w.notConnected(quoted(alias)), 404);

  const opened = catalogs
    .get(context, alias, () => loadOrBarred(context, settings))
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
      optional(context, alias, labelsIn(locale), read, { beside: opened }).catch((error: unknown) =>
        isBarred(error) ? ('barred' as const) : Promise.reject(error),
      ),
    );
    return layout === 'barred' ? undefined : layout;
  };

  const [catalog, labels, choices] = await Promise.all([
    opened,
    translated(context.language),
    translated(context.locale),
  ]);
  if (catalog.isPartial) context.notices.addFor(catalog.name, 'partlyRead');
  return { ...catalog, labels: labels ?? catalog.layout, choices: choices ?? catalog.layout };
}

/**
 * Asks every catalog at once. One that fails does not hide the others. With `opens`, one that the user may not open is
 * left out in silence. Throws where none answered, or where the failure concerns the whole request.
 */
export async function askEach<A extends { alias: string }, T>(
  context: Context,
  targets: A[],
  ask: (target: A) => Promise<T>,
  { opens = false } = {},
): Promise<{ answers: T[]; unavailable: Unavailable[] }> {
  const results = await Promise.allSettled(targets.map(async (target) => ask(target)));
  const answers = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  const unavailable = results.flatMap((result, index) =>
    result.status === 'rejected' && !(opens && isBarred(result.reason))
      ? { alias: targets[index]?.alias ?? '', error: result.reason as unknown }
      : [],
  );
  const isFatal = ({ error }: Unavailable) =>
    (hasCode(error, 'field.not.found') && context.mayRetry) || explain(error, context.settings).endsRequest;
  const fatal = unavailable.find(isFatal) ?? (answers.length === 0 ? unavailable[0] : undefined);
  if (fatal) throw fatal.error;
  // A user who may open no catalog at all must learn why.
  if (answers.length === 0 && results[0]?.status === 'rejected') throw results[0].reason;
  return { answers, unavailable };
}

/** How long to wait for the other catalogs once the first has opened. Else one that hangs holds up every listing. */
const STRAGGLER_MS = 5000;

export function openCatalogs(context: Context): Promise<{ answers: Catalog[]; unavailable: Unavailable[] }> {
  let timer: NodeJS.Timeout | undefined;
  let startClock = () => {};
  const tooLate = new Promise<never>((_, reject) => {
    startClock = () => {
      timer ??= setTimeout(() => reject(new CipError('metadata/getlayout', 'timeout')), STRAGGLER_MS);
    };
  });
  const open = async ({ alias }: { alias: string }) => {
    const catalog = await Promise.race([openCatalog(context, alias), tooLate]);
    startClock();
    return catalog;
  };
  return askEach(context, context.settings.catalogs, open, { opens: true }).finally(() => clearTimeout(timer));
}

export function describeUnavailable({ settings, words }: Context, { alias, error }: Unavailable): string {
  const name = settings.catalogs.find((catalog) => catalog.alias === alias)?.name ?? alias;
  return `${words.leftOut(quoted(name))} ${explain(error, settings).phrase(words)}`;
}
