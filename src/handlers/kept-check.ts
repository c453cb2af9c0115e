import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { CheckResult } from '../checks/setup-page.js';
import type { Tokens } from '../sign-in/tokens.js';

/**
 * The check's page carries its own result in a hidden field, so that any replica can show it again when the next check
 * fails. A stamp shows that the adapter has made it.
 */

export interface KeptCheck {
  result: CheckResult;
  /** CI HUB's code for the sign-in in which the first check began, and when that was. */
  state: string;
  since: number;
}

/** A host may take only a small form. */
const LONGEST = 10_000;

const pack = (kept: KeptCheck): string => deflateRawSync(JSON.stringify(kept)).toString('base64url');

export function keepCheck(tokens: Tokens, kept: KeptCheck): string {
  const advice = kept.result.entries.filter(({ status }) => status !== 'ok' && status !== 'skip');
  const text = [pack(kept), pack({ ...kept, result: { ...kept.result, entries: advice } })].find(
    ({ length }) => length <= LONGEST,
  );
  return text ? `${text}.${tokens.stamp(`check ${text}`)}` : '';
}

export function readKeptCheck(tokens: Tokens, field: string): KeptCheck | undefined {
  const [text = '', stamp] = field.split('.');
  if (stamp !== tokens.stamp(`check ${text}`)) return undefined;
  return JSON.parse(inflateRawSync(Buffer.from(text, 'base64url')).toString()) as KeptCheck;
}
