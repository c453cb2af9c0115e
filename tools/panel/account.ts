import { signal } from '@preact/signals';
import type { Info } from '../../src/cihub/shapes.js';
import { read } from './api.js';
import { Loader } from './loader.js';
import { run } from './messages.js';

export const LOGIN = '/api/v1/auth/login';

export const userName = signal<string>();

/** What the adapter says of this sign-in: its languages, upload options and capabilities. */
export const info = new Loader<Info>();

export const readAccount = (): Promise<void> =>
  info.load(async (signal) => {
    userName.value ??= (await read<{ user: string }>('checkToken', {}, signal)).user;
    return read<Info>('info', {}, signal);
  });

export const signOut = (): Promise<void> =>
  run('Signing out', async ({ signal }) => {
    await read('logout', {}, signal);
    sessionStorage.setItem('formShown', 'yes');
    // By then this job no longer counts as busy, so the browser does not ask before it leaves.
    setTimeout(() => location.assign('/'));
    return undefined;
  });
