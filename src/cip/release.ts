/** CIP releases and their API versions, oldest first (guide 1.14). */
const API_VERSIONS: [release: string, api: number][] = [
  ['9.2', 6],
  ['9.2.1', 7],
  ...['10.0', '10.0.1', '10.0.2', '10.0.3', '10.1', '10.1.1', '10.1.2', '10.1.3', '10.2', '10.2.1', '10.2.2']
    .concat('10.2.3', '10.2.4', '10.2.5', '10.2.6', '11.0', '11.0.1', '11.0.2', '11.0.3', '11.0.4')
    .concat('11.1', '11.1.1', '11.1.2')
    .map((release, index): [string, number] => [release, 10 + index]),
];

export const OLDEST_API_VERSION = 6;

/** The API version that brought each feature that the oldest supported release lacks. */
const SINCE = {
  userInformation: 7,
  collections: 10,
  /** Option lists, and options as JSON. */
  options: 10,
  /** Constraints on an alias, and sessions that are opened on one. */
  constraints: 10,
  pagePreviews: 10,
  downloadPermission: 13,
  cors: 16,
  mastersOnly: 18,
  transparencyGrid: 27,
  keepAlive: 29,
  relationFields: 27,
  /** An import that stores nothing says whether the file was a duplicate. */
  importReasons: 30,
};

export interface Release {
  version: string;
  apiVersion: number;
  has: Record<keyof typeof SINCE, boolean>;
  /** CIP did not tell its version. */
  isAssumed?: true;
}

function rank(version: string): number {
  const [major = 0, minor = 0, patch = 0] = (/\d+(\.\d+)*/.exec(version)?.[0] ?? '').split('.').map(Number);
  return major * 1e6 + minor * 1e3 + Math.min(patch, 999);
}

/** A release newer than the table gets the newest API version in it. One that is too old gets undefined. */
export function releaseOf(version: string): Release | undefined {
  const apiVersion = API_VERSIONS.findLast(([release]) => rank(release) <= rank(version))?.[1];
  if (apiVersion === undefined) return undefined;
  const has = Object.fromEntries(Object.entries(SINCE).map(([feature, since]) => [feature, apiVersion >= since]));
  return { version, apiVersion, has: has as Release['has'] };
}
