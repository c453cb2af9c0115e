import type { Locals, RequestData } from '../cihub/sdk.js';
import { isObject } from '../cip/values.js';
import { hiddenKey, shownKey, typeAndFormOf, typeOf } from '../util/forms.js';
import { currentClick } from './log.js';

/** For the log level `debug`: the keys and types that CI HUB has sent, and those that nothing has read. No value is logged. */

const MOST = { keys: 100, entries: 50, depth: 6 };

/** Within a value, a key may be the name of a file or a layer. Only these, which tell nothing of a user, are shown. */
const COMMON_KEYS = new Set(
  'id assetid name filename title type url path link links asset assets items pages layers images text data metadata version'.split(
    ' ',
  ),
);

/** Notes each key that is read from `values`, where the click's keys are logged. */
export function watched<T extends object>(values: T): T {
  const used = currentClick()?.usedKeys;
  if (!used) return values;
  return new Proxy(values, {
    get(target, key) {
      used.add(key);
      return Reflect.get(target, key);
    },
  });
}

/** The parts are `locals`, `query`, `body` and whatever else the request has. With `isDocument`, the body is a user's. */
export function shapeOfRequest(
  locals: Locals,
  request: RequestData | undefined,
  { used, isDocument }: { used: Set<PropertyKey>; isDocument: boolean },
): { keys: Record<string, string>; unused: string[] } {
  const types = new Map<string, Set<string>>();
  const note = (path: string, type: string) => {
    if (types.has(path) || types.size < MOST.keys) types.set(path, (types.get(path) ?? new Set()).add(type));
  };
  let budget = MOST.keys * MOST.entries;
  const noteContent = (path: string, value: unknown, depth = 1): void => {
    if (depth > MOST.depth || !['list', 'object'].includes(typeOf(value))) return;
    for (const [key, inner] of Object.entries(value as object).slice(0, MOST.entries)) {
      if (budget-- < 0) return;
      const own = Array.isArray(value) ? '[]' : `.${COMMON_KEYS.has(key.toLowerCase()) ? key : hiddenKey(key)}`;
      note(path + own, typeAndFormOf(inner));
      noteContent(path + own, inner, depth + 1);
    }
  };

  const unused = new Set<string>();
  for (const [name, values] of Object.entries({ locals, ...request })) {
    const part = shownKey(name);
    const isUsers = part === 'body' && isDocument;
    if (isUsers || !isObject(values) || typeOf(values) === 'bytes') {
      note(part, typeOf(values));
      if (isUsers) noteContent(part, values);
      else if (values !== undefined) unused.add(part);
      continue;
    }
    const isRead = ['locals', 'query', 'body', 'params'].includes(part);
    for (const [key, value] of Object.entries(values).slice(0, MOST.keys)) {
      const path = `${part}.${shownKey(key)}`;
      note(path, typeOf(value));
      if (isRead && part !== 'locals') noteContent(path, value);
      if (!isRead || !used.has(key)) unused.add(path);
    }
  }
  return {
    keys: Object.fromEntries([...types].map(([path, all]) => [path, [...all].sort().join(', ')])),
    unused: [...unused],
  };
}
