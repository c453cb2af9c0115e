import { LINK_OPERATIONS, linkAliasXml, plainAliasXml } from '../../src/checks/config-xml.js';
import type { CipConfig } from './cip-config.js';

export interface Derived {
  /** What describes the server: all but its address and the secret. */
  settings: { catalogs: { alias: string; name?: string }[] } & Record<string, unknown>;
  notes: string[];
}

type XmlAlias = CipConfig['aliases'][number];

const isInternal = (name: string): boolean => name.startsWith('com.canto.');

const OLD_CIP = 'Before CIP 10.0, leave out its <constraints>.';

const insteadOf = ({ name, serverAddress, catalogNames }: XmlAlias): string =>
  `Add this alias under <catalogs> in cip-config.xml, and use it instead. ${OLD_CIP}\n${plainAliasXml(name, serverAddress, catalogNames)}`;

export const linkAliasAdvice = (): string =>
  `Without linkAlias, a copied link can do all that its user can. On CIP 10.0 or newer, add this alias under <catalogs> in cip-config.xml, and set linkAlias to "cihub-links":\n${linkAliasXml()}`;

/** One operation of each kind that a link must not be able to run. */
const NOT_FOR_LINKS = [
  'metadata/search',
  'metadata/getfieldvalues',
  'metadata/setfieldvalues',
  'asset/import',
  'asset/delete',
  'asset/checkout',
  'collection/load',
  'location/list',
  'user/search',
  'session/switchuser',
];

/** For an alias that looks meant for links, with constraints and no catalog: what is wrong with it, if anything is. */
function linkAliasFaults({
  operations,
  catalogNames,
  hasUser,
  hasPassword,
  needsToken,
}: XmlAlias): string[] | undefined {
  if (catalogNames.length > 0 || needsToken || operations.length === 0) return undefined;
  try {
    const allows = (operation: string) => operations.some((pattern) => new RegExp(`^(?:${pattern})$`).test(operation));
    return [
      ...LINK_OPERATIONS.filter((operation) => !allows(operation)).map(
        (operation) => `add <operation-pattern>${operation}</operation-pattern>`,
      ),
      ...NOT_FOR_LINKS.filter(allows).map((operation) => `narrow the pattern that allows ${operation}`),
      ...(hasUser || hasPassword ? ['take out its <userName> and <password>'] : []),
    ];
  } catch {
    // Java knows patterns that JavaScript does not.
    return ['write each <operation-pattern> as the plain name of an operation'];
  }
}

function whyUnusable(alias: XmlAlias): string | undefined {
  if (isInternal(alias.name)) return 'is internal to CIP.';
  if (alias.needsToken) return 'serves only the links of collections.';
  if (alias.catalogNames.length === 0) return 'names no catalog.';
  if (alias.pinned) return `pins its user (no-overwrite), so everyone would act as that user. ${insteadOf(alias)}`;
  if (alias.impersonates)
    return `can impersonate: anyone who reaches CIP can name any user without a password. ${insteadOf(alias)}`;
  return alias.operations.length > 0
    ? `allows only some operations (operation-pattern). ${insteadOf(alias)}`
    : undefined;
}

/** Each catalog may show only once, or every search would find its assets twice. */
function withoutOverlaps(aliases: XmlAlias[], notes: string[]): XmlAlias[] {
  const catalogsOf = ({ serverAddress = '', catalogNames }: XmlAlias) =>
    catalogNames.map((name) => `${serverAddress} ${name}`.toLowerCase());
  const singles = aliases.filter((alias) => alias.catalogNames.length === 1).flatMap(catalogsOf);
  // An alias without a user goes before any with one. Among equals, a joined alias goes first only where it is the one
  // way to a catalog, because uploads reach only its first.
  const shape = (alias: XmlAlias) =>
    alias.catalogNames.length === 1 ? 1 : catalogsOf(alias).every((each) => singles.includes(each)) ? 2 : 0;
  const rank = (alias: XmlAlias) => (alias.hasPassword || alias.hasUser ? 3 : 0) + shape(alias);
  const chosen: XmlAlias[] = [];
  for (const alias of aliases.toSorted((a, b) => rank(a) - rank(b))) {
    const rival = chosen.find((other) => catalogsOf(other).some((each) => catalogsOf(alias).includes(each)));
    if (rival)
      notes.push(`Skipped "${alias.name}": it shares a catalog with "${rival.name}", so assets would show twice.`);
    else chosen.push(alias);
  }
  for (const alias of aliases.filter((each) => !chosen.includes(each))) {
    const left = alias.catalogNames.filter(
      (_, index) => !chosen.flatMap(catalogsOf).includes(catalogsOf(alias)[index] ?? ''),
    );
    if (left.length > 0)
      notes.push(
        `That leaves out ${left.join(', ')}. To offer it, add this alias under <catalogs> in cip-config.xml. ${OLD_CIP}\n${plainAliasXml(alias.name, alias.serverAddress, left)}`,
      );
  }
  return aliases.filter((alias) => chosen.includes(alias));
}

/** Each lock copies the original file to this location. In CIP's own one, nothing would ever remove those copies. */
function chooseLocation({ locations, remoteLocations = [] }: CipConfig, notes: string[]): string | undefined {
  const own = locations.filter((name) => !isInternal(name));
  const chosen = own.find((name) => /check-?outs?$/i.test(name) && !remoteLocations.includes(name));
  if (chosen)
    notes.push(
      `Using checkoutLocation: ${chosen}. Each lock copies the file there, so that it need not travel to CI HUB.`,
    );
  else if (own.length > 0) {
    const listed = own.map((name) => (remoteLocations.includes(name) ? `${name} (on a remote server)` : name));
    notes.push(
      `Not used, because each lock would copy the file there, but checkoutLocation can be set to: ${listed.join(', ')}.`,
    );
  }
  return chosen;
}

/** Chooses what to take from a cip-config.xml, and says what it left and why. */
export function deriveSettings(config: CipConfig): Derived {
  const notes: string[] = [];
  const all = config.aliases.filter(
    ({ name }, index) => name && config.aliases.findIndex((other) => other.name === name) === index,
  );
  const linkAlias = all.find((alias) => linkAliasFaults(alias)?.length === 0);
  const nearLinkAlias = linkAlias ? undefined : all.find((alias) => !isInternal(alias.name) && linkAliasFaults(alias));
  const usable = all.filter((alias) => {
    const reason = whyUnusable(alias);
    if (reason && linkAliasFaults(alias)?.length !== 0 && alias !== nearLinkAlias)
      notes.push(`Skipped "${alias.name}": it ${reason}`);
    return !reason;
  });
  const aliases = withoutOverlaps(usable, notes);
  for (const alias of aliases.filter(({ hasPassword }) => hasPassword))
    notes.push(
      `Warning: "${alias.name}" has a technical user. The adapter never acts as that user, but each call costs a new Cumulus connection. ${insteadOf(alias)}`,
    );
  for (const { name, catalogNames } of aliases)
    notes.push(`Using the alias "${name}" for ${catalogNames.join(' + ')}.`);
  if (nearLinkAlias)
    notes.push(
      `To use the alias "${nearLinkAlias.name}" for links, ${linkAliasFaults(nearLinkAlias)?.join(', and ')}. Then run init again. Until then, a copied link can do all that its user can.`,
    );
  else notes.push(linkAlias ? `Links use the alias "${linkAlias.name}".` : linkAliasAdvice());
  if (config.resultCap) notes.push(`Using resultCap: ${config.resultCap}, from searchmaxresults.`);

  // These were made for other clients: a view hides the other fields, a filter set slows each click, and a query may
  // not fit a catalog.
  const offer = (key: string, names: string[]): string[] => {
    const [own, others] = [true, false].map((isOwn) =>
      names.filter((name) => !isInternal(name) && /^ci-?hub/i.test(name) === isOwn),
    );
    if (own?.length) notes.push(`Using ${key}: ${own.join(', ')}.`);
    if (others?.length) notes.push(`Not used, but a catalog's ${key} can be set to: ${others.join(', ')}.`);
    return own ?? [];
  };
  const [[view], [filterSet], queries] = [
    offer('view', config.views),
    offer('filterSet', config.filterSets),
    offer('queries', config.queries),
  ];
  return {
    notes,
    settings: {
      catalogs: aliases.map(({ name, catalogNames }) => ({
        alias: name,
        name: catalogNames.join(' + '),
        allowDelete: 'unused',
        view,
        filterSet,
        queries: queries.length > 0 ? queries : undefined,
      })),
      linkAlias: linkAlias?.name,
      serverAddress: aliases[0]?.serverAddress,
      checkoutLocation: chooseLocation(config, notes),
      resultCap: config.resultCap,
    },
  };
}
