import { resolve } from 'node:path';
import { releases } from '../api-versions.js';
import { Catalog } from '../catalog.js';
import type { User } from '../model.js';
import { ALL_PERMISSIONS, type Permission } from '../permissions.js';
import type { SandboxState } from '../state.js';
import { fillArchive, fillGuest, fillMarketing } from './brand-library.js';
import { fillBulk } from './bulk.js';
import { fillFromFolder } from './folder-tree.js';
import { fillShowcase } from './showcase.js';

export interface Contents {
  /** A folder tree to fill `marketing` from, instead of the samples. */
  assets?: string;
  /** Generated records to add to `marketing`. */
  count?: number;
  /** Gives ordinary names to the samples whose own are awkward on purpose. */
  plainNames?: boolean;
  /** Each number gives the samples other pictures. */
  look?: number;
  /** Adds the samples that show usage dates and the Brand Hub. */
  showcase?: boolean;
}

const TO_SEE: Permission[] = ['Open Catalog with any Cumulus Client', 'View Item'];

const USERS: Record<string, Partial<User>> = {
  designer: { roles: ['design'], otherNames: ['studio\\designer', 'designer@example.com', 'design.team@example.com'] },
  editor: {},
  // By default, Cumulus bars CIP from originals.
  newcomer: { permissions: ALL_PERMISSIONS.filter((permission) => permission !== 'Show Original Asset') },
  viewer: { permissions: [...TO_SEE, 'Download Asset', 'Show Original Asset'] },
  reviewer: { permissions: TO_SEE, barredFrom: ['Archive'] },
  expired: { passwordExpired: true },
  portal: {},
};

export async function populate(
  state: SandboxState,
  { assets, count = 0, showcase, ...style }: Contents,
): Promise<void> {
  for (const [name, traits] of Object.entries(USERS)) {
    const displayName = `Sample ${name.charAt(0).toUpperCase()}${name.slice(1)}`;
    const rights = { roles: [], permissions: ALL_PERMISSIONS, barredFrom: [] };
    state.users.set(name, { name, password: name, displayName, ...rights, ...traits });
  }

  const marketing = new Catalog('Marketing', true);
  const archive = new Catalog('Archive', false, ['title', 'rating', 'keywords', 'size', 'channels', 'catalogingUser']);
  archive.fields = archive.fields.map((field) => (field.key === 'format' ? { ...field, contains: false } : field));
  const guest = new Catalog('Press', true);
  if (assets) await fillFromFolder(marketing, resolve(assets), marketing.ensureCategory());
  else await fillMarketing(state, marketing, style);
  if (showcase) await fillShowcase(marketing);
  await Promise.all([fillBulk(marketing, count), fillArchive(archive), fillGuest(guest)]);

  state.aliases.set('marketing', { catalogs: [marketing] });
  state.aliases.set('archive', { catalogs: [archive] });
  state.aliases.set('guest', { catalogs: [guest], user: 'portal', password: 'portal' });
  state.aliases.set('joined', { catalogs: [marketing, guest] });
  // Constraints came with CIP 10.0.
  const hasConstraints = (releases[state.release] ?? 0) >= 10;
  // The second name is the one that the set-up page gives to this alias.
  for (const name of hasConstraints ? ['links', 'cihub-links'] : [])
    state.aliases.set(name, {
      catalogs: [],
      operations: ['session/(open|keepalive|close)', 'preview/(thumbnail|image)', 'asset/download'],
    });
  state.clientConfigurations.set('cihub-cumulus', {
    catalogs: [
      { alias: 'marketing', name: 'Marketing' },
      { alias: 'archive', name: 'Archive' },
      { alias: 'guest', name: 'Press' },
    ],
    ...(hasConstraints && { linkAlias: 'links' }),
  });
}
