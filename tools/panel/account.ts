import { signal } from '@preact/signals';
import type { Info } from '../../src/cihub/shapes.js';
import { read, signedOut } from './api.js';
import { confirmFirst } from './dialogs.js';
import { Loader } from './loader.js';
import { isAnythingBusy, run } from './messages.js';

export const LOGIN = '/api/v1/auth/login';

export const userName = signal<string>();

/** What the adapter says of this sign-in: its languages, upload options and capabilities. */
export const info = new Loader<Info>();

export const readAccount = (): Promise<void> =>
  info.load(async (signal) => {
    userName.value ??= (await read<{ user: string }>('checkToken', {}, signal)).user;
    return read<Info>('info', {}, signal);
  });

const signOutNow = (): Promise<void> =>
  run('Signing out', async ({ signal }) => {
    await read('logout', {}, signal);
    sessionStorage.setItem('formShown', 'yes');
    signedOut.value = 'You have signed out.';
    sessionStorage.removeItem('address');
    location.assign('/');
    return undefined;
  });

export function signOut(): void {
  if (isAnythingBusy())
    confirmFirst(
      { title: 'Something is still under way, and may fail. Sign out anyway?', confirm: 'Sign out' },
      signOutNow,
    );
  else void signOutNow();
}
