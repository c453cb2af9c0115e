import { CipError, type Failure } from '../cip/errors.js';
import { type Operation, operationOf } from '../cip/operations.js';
import { QuerySyntaxError } from '../cip/query/parser.js';
import { CLIENT_CONFIGURATION } from '../settings/client-configuration.js';
import type { Settings } from '../settings/schema.js';
import { type Terms, termsOf } from '../settings/terms.js';
import type { Words } from './english.js';
import type { Message } from './message.js';
import { JOBS, type Job, permissionsFor } from './permissions.js';
import { quoted, SettingMisfit, UserError } from './user-error.js';

/** What a message may mention of a failed CIP call. */
interface Parts {
  detail: string;
  alias: string;
  /** The setting that names the alias. */
  key: string;
  catalog: string;
  /** When to try again. */
  when: string;
  file: Operation['file'];
  /** The designer's job that the call belongs to, with the permissions that it needs. */
  job?: [name: string, permissions: string];
  terms: Terms;
}

type Entry = [status: number, text: (w: Words, parts: Parts) => Message];

const BY_FAILURE: Record<Failure, Entry> = {
  // An older CIP gives no code, so only its text can hint at a lack of permission.
  refused: [
    502,
    (w, { detail, job }) =>
      w
        .refused(detail)
        .with({ next: job && /permission|berechtigung/i.test(detail) ? w.mayLackPermission(...job) : undefined }),
  ],
  unreachable: [503, (w, p) => w.unreachable(p.detail)],
  tls: [503, (w, p) => w.untrusted(p.detail, p.terms.operators('caFile'))],
  busy: [503, (w) => w.busy],
  timeout: [504, (w) => w.timeout],
  dropped: [503, (w) => w.dropped],
  'bad-reply': [502, (w, p) => w.notCumulus(p.detail)],
  'too-large': [502, (w, p) => w.replyTooLarge(p.terms.operators('limits', 'replyMB'))],
};

const BY_CODE: Record<string, Entry> = {
  'login.failed': [401, (w) => w.passwordChanged],
  'password.expired': [401, (w) => w.passwordExpired],
  'user.mismatch': [401, (w) => w.otherUser],
  'signed.out': [401, (w) => w.signedOut],
  'invalid.session': [503, (w) => w.sessionLost],
  'no.licence': [503, (w) => w.noLicence],
  'client.product.not.activated': [502, (w) => w.notActivated],
  'version.too.old': [502, (w, p) => w.tooOld(p.detail)],
  'server.not.found': [503, (w, p) => w.catalogDown(p.catalog)],
  'permission.denied': [403, (w, p) => (p.job ? w.deniedJob(...p.job) : w.denied)],
  'alias.login.failed': [403, (w, p) => w.catalogPassword(p.catalog)],
  'alias.pinned': [403, (w, p) => w.aliasPinned(p.key, p.alias)],
  'alias.unclear': [502, (w, p) => w.aliasUnclear(p.key, p.alias)],
  'catalog.alias.not.found': [502, (w, p) => w.aliasMissing(p.key, p.alias)],
  'catalog.not.found': [502, (w, p) => w.catalogMissing(p.key, p.alias)],
  'links.too.old': [502, (w, p) => w.linksTooOld(p.terms.name('linkAlias'))],
  'links.refused': [502, (w, p) => w.linksRefused(p.terms.name('linkAlias'), p.alias)],
  'page.number.not.valid': [404, (w) => w.pageGone],
  'item.not.found': [404, (w) => w.itemGone],
  'asset.not.found': [404, (w) => w.fileGone],
  'asset.version.not.found': [404, (w) => w.versionGone],
  'collection.not.found': [404, (w) => w.collectionGone],
  'field.not.found': [409, (w, p) => w.fieldMissing(p.detail)],
  'invalid.query': [400, (w, p) => w.queryRefused(p.detail)],
  'cannot.create.preview': [422, (w) => w.noPreview],
  'no.asset.converted': [422, (w) => w.notConverted],
  'request.blocked': [502, (w, p) => (p.file ? w.fileBlocked : w.requestBlocked)],
  'session.blocked': [502, (w) => w.sessionBlocked],
  'url.too.long': [400, (w, p) => w.urlTooLong(p.terms.operators('limits', 'urlBytes'))],
  'no.tls': [503, (w, p) => w.noTls(p.terms.operators('cipUrl'))],
  'proxy.refused': [502, (w, p) => w.proxyRefused(p.detail, p.terms.hasCommands)],
  'address.refused': [403, (w) => w.privateAddress],
};

/** For a status from something between the adapter and CIP: a web server, a balancer, a firewall. */
function byStatus(status = 0): Entry | undefined {
  if (status >= 300 && status < 400) return [502, (w, p) => w.redirected(p.detail, p.terms.operators('cipUrl'))];
  switch (status) {
    case 401:
      return [502, (w) => w.gatewayLogin];
    case 404:
      return [502, (w, p) => (p.file === 'sent' ? w.transferFiltered : w.wrongPath(p.terms.operators('cipUrl')))];
    case 407:
      return BY_CODE['proxy.refused'];
    case 408:
      return [504, (w) => w.requestTooSlow];
    case 413:
      return [413, (w, p) => (p.file === 'sent' ? w.fileTooLargeForServer : w.requestTooLarge(p.detail))];
    case 414:
      return BY_CODE['url.too.long'];
    case 429:
      return [429, (w, p) => w.tooManyRequests.with({ next: p.when })];
    case 431:
      return [502, (w, p) => w.requestTooLarge(p.detail)];
    case 502:
      return [502, (w, p) => w.cipDown(p.detail).with({ next: p.when })];
    case 503:
      return [502, (w, p) => w.serviceUnavailable.with({ next: p.when })];
    case 504:
    case 524:
      return [502, (w, p) => w.gatewayTimeout(p.detail)];
    default:
      return status >= 400 && status < 500 ? [502, (w, p) => w.blocked(p.detail)] : undefined;
  }
}

export const catalogLabel = ({ alias, name }: { alias: string; name?: string }): string => name ?? alias;

function syntaxProblem({ problem, part }: QuerySyntaxError, w: Words): string {
  const text = w[problem];
  return w.queryInvalid(typeof text === 'string' ? text : text(part));
}

type Names = Pick<Settings, 'catalogs' | 'isFromXml'>;

export function explainCip(
  error: CipError,
  settings: Names,
  terms = termsOf(settings),
): { status: number; message(w: Words): Message } {
  const code = error.code ?? (error.failure === 'refused' && error.status === 401 ? 'invalid.session' : '');
  const [status, text] =
    (Object.hasOwn(BY_CODE, code) && BY_CODE[code]) ||
    (error.failure === 'bad-reply' && byStatus(error.status)) ||
    BY_FAILURE[error.failure];
  const { catalogs } = settings;
  const index = catalogs.findIndex(({ alias }) => alias === error.alias);
  const [catalog, job] = [catalogs[index], JOBS[error.operation]];
  const partsIn = (w: Words): Parts => ({
    detail: error.detail ? ` (${error.detail})` : '',
    alias: quoted(error.alias ?? ''),
    key: terms.isXml
      ? `cip-config.xml, clientConfiguration "${CLIENT_CONFIGURATION}"`
      : terms.name('catalogs', ...(catalog ? [index, 'alias'] : [])),
    terms,
    catalog: catalog ? quoted(catalogLabel(catalog)) : w.thisCatalog,
    when: error.retryAfterMs ? w.tryIn(Math.ceil(error.retryAfterMs / 1000)) : w.tryLater,
    file: operationOf(error).file,
    job: job && [w.job[job], permissionsFor(job, w)],
  });
  return { status, message: (w) => text(w, partsIn(w)) };
}

/** Turns any failure into what the designer reads. Nothing of an unknown error is passed on. */
export function explain(error: unknown, settings: Names, terms = termsOf(settings)): UserError {
  if (error instanceof UserError) return error;
  if (error instanceof QuerySyntaxError) return new UserError((w) => syntaxProblem(error, w));
  if (!(error instanceof CipError)) return new UserError((w) => w.ownFault, 500);
  const { status, message } = explainCip(error, settings, terms);
  return new UserError(message, status);
}

export const deniedJob = (job: Job): UserError =>
  new UserError((w) => w.deniedJob(w.job[job], permissionsFor(job, w)), 403);

/** For `.catch()`: blames a setting where what it names does not fit the catalog. An outage passes through. */
export const blameSetting =
  (key: string) =>
  (error: unknown): never => {
    throw error instanceof UserError ? new SettingMisfit(key, error.phrase) : error;
  };
