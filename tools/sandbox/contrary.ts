import type { Call } from './call.js';
import { Fault } from './fault.js';
import { recordFields } from './fields.js';

/**
 * With `--contrary`, the sandbox contradicts as many of the adapter's guesses as still leave a usable CIP.
 * The guide allows each of these, or at least does not rule it out.
 */

const uidOf = (key: string): string => recordFields.find((field) => field.key === key)?.uid ?? key;
const MODIFIABLE_FIELDS = '{e85fd04a-7e4f-4718-9879-92c0f22ba892}';

const DATE_FIELDS = recordFields.filter(({ type }) => type === 'Date').map(({ uid }) => uid);

/** Each is a reason to refuse a call. */
const REFUSALS: Record<string, (call: Call) => unknown> = {
  'The field cannot be read': ({ params }) =>
    params.getAll('field').some((field) => field.includes(uidOf('licences')) || field.includes(MODIFIABLE_FIELDS)),
  'The field is not indexed for sorting': ({ params }) =>
    params.getAll('sortby').some((by) => DATE_FIELDS.some((uid) => by.includes(uid))),
  'Only one sort field is supported': ({ params }) => params.getAll('sortby').length > 1,
  'The field is not indexed': (call) =>
    [`${uidOf('notes')} ?`, `${uidOf('notes')} !?`, `${uidOf('assetName')} ==`].some((part) =>
      call.param('querystring')?.includes(part),
    ),
  'A date without a time cannot be compared': (call) =>
    ['usableFrom', 'usableUntil'].some((key) =>
      ['<', '>'].some((operator) => call.param('querystring')?.includes(`${uidOf(key)} ${operator}`)),
    ),
  'No such item': (call) => /":B \d+:"/.test(call.param('querystring') ?? ''),
  'A view is required': ({ operation, params, path }) =>
    operation === 'metadata/getfieldvalues' && !params.has('collection') && path.length < 3,
  'Ranges are not supported': ({ request }) => request.headers.range,
  'Collections are switched off': ({ operation }) => operation === 'collection/list',
  'A session is required': ({ operation, session }) => operation === 'configuration/getclientconfiguration' && !session,
};

/** Runs before the operation. */
export function refuseContrarily(call: Call): void {
  if (call.operation === 'configuration/listoptions')
    call.response.status(404).type('html').send('<h1>HTTP Status 404</h1>');
  for (const [message, applies] of Object.entries(REFUSALS)) if (applies(call)) throw new Fault(undefined, message);
}

export function contraryReply({ operation, state }: Call, reply: unknown): unknown {
  if (operation === 'system/getversion') return { version: state.release };
  if (operation === 'user/getinformation')
    return { ...(reply as object), id: '{0b0c7d2e-5a4d-4b0c-8000-00000000c0de}' };
  if (operation !== 'metadata/getlayout') return reply;
  const { fields } = reply as { fields: object[] };
  return { fields: fields.map((field) => ({ ...field, sortable: undefined, containsearchable: undefined })) };
}

/** No error has a code. A constraint answers with 401, and missing credentials or an unknown user do not. */
export function contraryFault({ code, message, status }: Fault, isKnownUser: boolean): Fault {
  if (/is not permitted/.test(message)) return new Fault(undefined, 'Unauthorized', 401);
  return new Fault(
    undefined,
    status === 401 || (code === 'login.failed' && !isKnownUser) ? 'The request failed' : message,
  );
}
