import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Info } from '../../src/cihub/shapes.js';
import { signOut, userName } from './account.js';
import { Button } from './button.js';
import { DrawerButtons, drawerClass } from './drawers.js';
import { say } from './messages.js';
import { go, language, place } from './place.js';

/** A box of one line would turn the line breaks of a pasted column into spaces, so this one has several. */
function SearchBox({ help }: { help: Record<string, string> }) {
  const box = useRef<HTMLTextAreaElement>(null);
  const { tab, path, query = '' } = place.value;
  useLayoutEffect(() => {
    // The role tells screen readers what the box is for.
    if (box.current) Object.assign(box.current, { value: query, role: 'searchbox' });
  }, [query, tab, path.at(-1)]);
  const search = (event: Event) => {
    event.preventDefault();
    // The other tabs have folders and filters that a search does not know.
    go({ ...(tab === 'library' && place.value), query: box.current?.value });
  };
  return (
    <form id="search" class="search" onSubmit={search}>
      <textarea
        id="query"
        ref={box}
        class="textarea is-small"
        rows={1}
        placeholder="Search, or paste a list"
        aria-label="Search"
        onKeyDown={(event) => event.key === 'Enter' && !event.shiftKey && !event.isComposing && search(event)}
      />
      <button class="button is-small is-link" type="submit">
        Search
      </button>
      <Button
        id="search-help"
        aria-label="Search help"
        onClick={() => say('help', 'info', help[language.value] ?? help.en)}
      >
        ?
      </Button>
    </form>
  );
}

export const Header = ({ info: { capabilities, dataLocales } }: { info: Info }) => (
  <header class="bar">
    <img src="/assets/glyph.svg" width="30" height="30" alt="Cumulus" />
    <SearchBox help={(capabilities.assetSearch as { help: Record<string, string> }).help} />
    <DrawerButtons />
    <div id="account" class={`bar ${drawerClass('account')}`}>
      <label for="locale" class="is-size-7">
        Language of the metadata and messages
      </label>
      <span class="select is-small">
        <select
          id="locale"
          onChange={({ currentTarget }) => {
            language.value = currentTarget.value;
          }}
        >
          {dataLocales.map(({ id, name }) => (
            <option key={id} value={id} selected={id === language.value}>
              {name}
            </option>
          ))}
        </select>
      </span>
      <span id="user" class="is-size-7">
        {userName.value}
      </span>
      <Button id="sign-out" onClick={signOut}>
        Sign out
      </Button>
    </div>
  </header>
);
