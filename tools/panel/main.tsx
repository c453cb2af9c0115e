import { computed, effect, untracked } from '@preact/signals';
import { render } from 'preact';
import { info, LOGIN, readAccount, signOut, userName } from './account.js';
import { signedOut } from './api.js';
import { Button } from './button.js';
import { refresh } from './changes.js';
import { Details } from './details.js';
import { closeDrawer, openDrawer } from './drawers.js';
import { closeOtherMenus } from './filters.js';
import { keepFocus } from './focus.js';
import { Header } from './header.js';
import { closeTopmost, skipToAssets } from './keyboard.js';
import { knownFolders, readTree } from './known-folders.js';
import { List } from './list.js';
import { listedAssets, listedTasks, openListing } from './listing.js';
import { Loading } from './loader.js';
import { dismiss, isAnythingBusy, Messages } from './messages.js';
import { MoveHint } from './move.js';
import { language, type Place, place } from './place.js';
import { closeDetails } from './selection.js';
import { Navigation } from './tree.js';

/** What is shown follows from the address, and from the last reply that each `Loader` has for it. */

const Welcome = () => (
  <main id="welcome" class="sign-in box" hidden={!signedOut.value}>
    <img src="/assets/logo.png" width="200" height="45" alt="Cumulus" />
    <p class="my-4">You are not signed in. This panel shows what designers will see of Cumulus in CI HUB.</p>
    {userName.value && <p class="notification is-warning is-light">{signedOut.value}</p>}
    <a class="button is-link" href={LOGIN}>
      Sign in
    </a>
  </main>
);

function Panel() {
  const { value: known, error } = info.state.value;
  return (
    <>
      <Welcome />
      <div id="app" hidden={Boolean(signedOut.value)}>
        {known && (
          <>
            <Button id="skip" class="is-link skip" onClick={skipToAssets}>
              Skip to the assets
            </Button>
            <Header info={known} />
            <div class="panes">
              <Navigation />
              <List />
              <Details />
            </div>
          </>
        )}
        {(!known || error) && (
          <div class="p-4">
            <Loading loader={info} ifStale="The upload options are still in the earlier language." />
            {!known && error && <Button onClick={signOut}>Sign out</Button>}
          </div>
        )}
      </div>
      <div id="status" class="status" role="status">
        <MoveHint />
        <Messages />
      </div>
    </>
  );
}

/** The top level is read each time, because a catalog that was unavailable may be back. */
async function open(at: Place): Promise<void> {
  const cameByTree = openDrawer.value === 'navigation';
  closeDetails();
  void readTree(...(at.tab === 'library' && at.path.length === 0 ? ['root'] : []));
  await openListing();
  // At a plug-in's width, the tree makes room once there is something to see.
  const hasTiles = listedAssets.value.length + listedTasks.value.length > 0;
  if (cameByTree && place.value === at && hasTiles && openDrawer.value === 'navigation') closeDrawer();
}

const isReady = computed(() => info.state.value.value !== undefined);

language.subscribe(() => {
  knownFolders.value = new Map();
  dismiss('help');
  void readAccount();
  if (isReady.peek()) untracked(() => void Promise.all([refresh(), readTree()]));
});

effect(() => {
  const at = place.value;
  if (isReady.value) untracked(() => void open(at));
});

// Whoever has just signed out or cancelled gets the welcome page instead of the form again.
signedOut.subscribe((reason) => {
  if (reason) sessionStorage.setItem('address', location.hash);
  if (!reason || userName.value || sessionStorage.getItem('formShown')) return;
  sessionStorage.setItem('formShown', 'yes');
  location.assign(`${LOGIN}?uiLocale=${encodeURIComponent(language.value || navigator.language)}`);
});

addEventListener('keydown', ({ key }) => key === 'Escape' && closeTopmost());
addEventListener('click', closeOtherMenus, { capture: true });
addEventListener('beforeunload', (event) => isAnythingBusy() && !signedOut.value && event.preventDefault());
render(<Panel />, document.body);
keepFocus();
