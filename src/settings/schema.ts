import { z } from 'zod';
import { parseAdminQuery, type QuerySyntaxError } from '../cip/query/parser.js';

const text = z.string().trim().min(1, 'must not be empty');
const flag = (initial: boolean) => z.boolean().default(initial);
const texts = z.array(text).default([]);
const count = (initial: number, most: number) => z.int().min(1).max(most).default(initial);

const secret = z.string().min(32, 'must have 32 characters or more. Make one with: openssl rand -base64 32');

const address = text.max(2000, 'must have at most 2,000 characters').transform((typed, context) => {
  const url = URL.canParse(typed) ? new URL(typed) : undefined;
  const problem = (message: string) => {
    context.addIssue({ code: 'custom', message });
    return z.NEVER;
  };
  if (!url || !/^https?:$/.test(url.protocol) || /\s/.test(typed)) {
    return problem('must be an address that starts with https:// and has no spaces in it');
  }
  if (url.username || url.password || url.search || url.hash)
    return problem('must not hold a user name, password, ? or #');

  return url.origin + url.pathname.replace(/\/+$/, '');
});

const cipAddress = address.transform((url) => (new URL(url).pathname === '/' ? `${url}/CIP` : url));

const query = text.superRefine((source, context) => {
  try {
    parseAdminQuery(source);
  } catch (error) {
    const { message, problem } = error as QuerySyntaxError;
    const hint =
      problem === 'noJoin' || problem === 'noOperator'
        ? '. Put a name that has spaces in quotes, as in: "Color Mode" == "RGB Color"'
        : '';
    context.addIssue({ code: 'custom', message: `is no Cumulus query: ${message}${hint}` });
  }
});

const category = z.union([z.int().nonnegative(), text], 'must be a category path or id');
export const aliasName = text.regex(/^(?!\.+$)[^\p{Cc}\p{Cs}/\\]+$/u, 'must be an aliasName from cip-config.xml');

export const USUAL_LOCK_FIELD = 'Check out User';

const catalog = z.strictObject({
  alias: aliasName.describe('An aliasName from cip-config.xml. It is part of every asset id, so never change it.'),
  name: text.optional().describe('What designers see. Default: the alias.'),
  readOnly: flag(false).describe('Refuse every write.'),
  restriction: query.optional().describe('A Cumulus query. Only the records that match it are offered.'),
  showOwnUploads: flag(false).describe('Also offer each user the records that they catalogued, despite restriction.'),
  rootCategory: category.optional().describe('Offer only this category (a path or an id) and those below it.'),
  viewSet: text.optional().describe('A Record View Set in Cumulus, whose Asset Info Window gives the details.'),
  view: text.optional().describe('A view from cip-config.xml, whose fields are shown as details. Outranks viewSet.'),
  details: z
    .array(
      z.union(
        [text, z.strictObject({ group: text, fields: z.array(text) })],
        'must be the name of a field, or have a "group" and a list of "fields"',
      ),
    )
    .optional()
    .describe('The fields shown as details, by English name or UID. Outranks view and viewSet.'),
  captionFields: z
    .strictObject({
      headline: text,
      caption: text,
      captionWriter: text,
      instructions: text,
      copyrightNotice: text,
      credit: text,
      city: text,
      provinceState: text,
      countryName: text,
    })
    .partial()
    .optional()
    .describe("The field that each of CI HUB's iptc values comes from, where that is not the standard one."),
  searchFields: z.array(text).min(1).optional().describe('The fields that words are looked for in.'),
  filterFields: texts.describe('List fields and yes/no fields to offer as filters.'),
  uploadFields: texts.describe('List fields and yes/no fields to offer in the upload dialog.'),
  handlingSet: text.optional().describe('An Asset Handling Set in Cumulus, which every upload to this catalog uses.'),
  filterSet: text.optional().describe('A filter set from cip-config.xml, offered as filters with counts.'),
  queries: texts.describe('Queries from cip-config.xml, offered as folders.'),
  webClientUrl: text
    .refine((url) => /^https?:\/\/\S{1,2000}$/.test(url) && url.includes('{id}'), 'must be an address with {id} in it')
    .optional()
    .describe("A record's address in the Cumulus web client, with {id} and optionally {catalog} in it."),
  lockUserField: text.default(USUAL_LOCK_FIELD).describe('The field that names who has locked an asset.'),
  usableFrom: text.optional().describe('A date field. Before that date an asset cannot be placed.'),
  usableUntil: text.optional().describe('A date field. After that date an asset cannot be placed.'),
  offerPages: flag(false).describe("Offer each of a document's first 20 pages as a PNG."),
  allowOverwrite: flag(false).describe('Allow updates of assets that are not in Vault. They destroy the old file.'),
  allowDelete: z
    .union([z.boolean(), z.literal('unused')], 'must be true, false or "unused"')
    .default(true)
    .describe('Let designers delete assets, or only those that nothing else uses. In Vault that may destroy the file.'),
  deleteFiles: flag(false).describe('Delete the original file along with its record.'),
});

const brandSection = z
  .strictObject({
    name: text,
    alias: aliasName,
    category: category.optional(),
    collection: text.optional(),
    query: query.optional(),
    type: z.enum(['images', 'logos', 'icons', 'text', 'colors']).default('images'),
  })
  .refine(
    (section) =>
      [section.category, section.collection, section.query].filter((part) => part !== undefined).length === 1,
    'must have exactly one of category, collection and query',
  );

const preset = z.strictObject({
  name: text,
  format: z
    .preprocess(
      (typed) =>
        typeof typed === 'string' ? typed.trim().toLowerCase().replace(/^\./, '').replace(/^jpg$/, 'jpeg') : typed,
      z.enum(['jpeg', 'png']),
    )
    .default('jpeg'),
  maxSize: z.int().min(16).max(30_000).optional(),
});

const assetAction = z.strictObject({
  name: text,
  extension: text.toLowerCase().regex(/^[a-z\d]{1,8}$/, 'must be an extension without the dot, such as pdf'),
});

const limits = z.strictObject({
  pageSize: count(200, 1000).describe('Most assets on a page.'),
  queryLength: count(1000, 10_000).describe('Most characters in a search.'),
  batchSize: count(1000, 10_000).describe('Most asset ids in one request.'),
  uploadMB: count(2048, 4095).describe('Largest upload.'),
  queueMB: count(4096, 1_000_000).describe("Most megabytes of one site's uploads that wait or run."),
  totalQueueMB: count(8192, 1_000_000).describe("Most megabytes of all sites' uploads that wait or run."),
  parallelTransfers: count(4, 16).describe("How many of one user's uploads run at a time."),
  compareMB: count(256, 4095).describe('Largest file that is downloaded to see whether it was saved.'),
  cacheMB: count(128, 100_000).describe('Most memory that all caches take together.'),
  filterOptions: count(200, 10_000).describe('Most options that one filter offers.'),
  replyMB: count(16, 500).describe('Largest JSON reply taken from CIP.'),
  urlBytes: z
    .int()
    .min(512)
    .max(65_536)
    .default(2048)
    .describe('Longest query string that the web server in front of CIP takes.'),
  signInAttempts: count(10, 1000).describe('Wrong passwords for one name within five minutes.'),
  parallelCalls: count(64, 1000).describe('Most calls to CIP at a time, per process.'),
  timeoutSeconds: z.number().positive().max(3600).default(30).describe('How long a call may take.'),
  silenceSeconds: z.number().positive().max(3600).default(120).describe('How long a file transfer may be silent.'),
  idleMinutes: z.number().positive().max(1440).default(20).describe('When an unused CIP session is closed.'),
  licenceSeconds: z
    .number()
    .positive()
    .max(86_400)
    .default(60)
    .describe('How long after its last write a session may hold a licence.'),
  linkHours: z
    .number()
    .positive()
    .max(720)
    .default(12)
    .describe("How long after a user's last click their links are kept alive."),
  sites: count(500, 10_000).describe('Most servers held in memory, in the hosted mode.'),
});

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

const catalogs = z.array(catalog).min(1, 'must list at least one catalog').max(50);

/** What describes one CIP. In the hosted mode a server's own admin sets these, in its client configuration. */
export const siteSchema = z.strictObject({
  catalogs,
  linkAlias: aliasName.optional().describe('An alias that allows only fetching files. Links carry a session on it.'),
  publicCipUrl: cipAddress.optional().describe("CIP's address for the plug-in, where that differs from cipUrl."),
  serverAddress: text.optional().describe('The Cumulus server as CIP reaches it. Default: localhost.'),
  checkoutLocation: text.optional().describe('A location from cip-config.xml. With it, locking transfers no file.'),
  resultCap: z.int().positive().optional().describe("CIP's searchmaxresults, where one is set."),
  timeZone: text
    .refine(isTimeZone, 'must be the IANA name of a time zone, such as Europe/Berlin')
    .default('UTC')
    .describe('The time zone in which a date without a time begins and ends.'),
  checkDownloads: z
    .union([z.boolean(), z.literal('always')], 'must be true, false or "always"')
    .default(true)
    .describe('Ask CIP for a first byte before a download link is given out: for the first link, or always.'),
  presets: z.array(preset).default([]).describe('Further preview sizes and formats to place.'),
  assetActions: z
    .array(assetAction)
    .optional()
    .describe('Cumulus asset actions to offer, with the extension of their result.'),
  locales: z
    .array(text.toLowerCase().regex(/^[a-z]{2}$/, 'must be a two-letter language code, such as de'))
    .min(1)
    .default(['en', 'de', 'fr', 'ja'])
    .describe('The languages offered for metadata. The first is the default.'),
  contact: z
    .strictObject({
      text: text.default('For help, ask your Cumulus administrator.'),
      url: z.strictObject({ link: text.optional(), email: text.optional() }).default({}),
    })
    .prefault({})
    .describe('Shown on the sign-in page.'),
  tasks: z
    .strictObject({ enabled: flag(false) })
    .prefault({})
    .describe("Show Cumulus workflows in CI HUB's Tasks tab."),
  brandHub: z
    .strictObject({ sections: z.array(brandSection).default([]) })
    .prefault({})
    .describe("Fill CI HUB's Brand Hub tab."),
});

const hostPattern = text.transform((typed, context) => {
  const [, wildcard = '', name = ''] = /^(\*\.)?([^\s/*:@]+?|\[[\da-f:.]+\])\.?$/i.exec(typed) ?? [];
  if (typed === '*') return typed;
  if (URL.canParse(`https://${name}`)) return wildcard + new URL(`https://${name}`).hostname;
  context.addIssue({
    code: 'custom',
    message: 'must be a host name without https:// or a port, such as dam.example.com, *.example.com or *',
  });
  return z.NEVER;
});

const servers = z.strictObject({
  allow: z
    .array(hostPattern)
    .min(1, 'must list at least one host')
    .describe('The hosts that designers may sign in to.'),
  allowPrivate: flag(false).describe('Also allow hosts with a loopback, private or other special address.'),
  moved: z
    .array(z.strictObject({ cipUrl: cipAddress, remoteSystemPrefix: text }))
    .default([])
    .describe('Servers that have a new address, each with its old prefix.'),
});

export const settingsSchema = z.strictObject({
  cipUrl: cipAddress.optional().describe("CIP's address, such as https://dam.example.com/CIP."),
  secret: secret.describe('Encrypts the tokens. Can come from CUMULUS_SECRET instead.'),
  ...siteSchema.shape,
  catalogs: catalogs.default([]),
  servers: servers.optional().describe('Turns on the hosted mode, in which the sign-in form asks for the server.'),
  previousSecrets: z.array(secret).default([]).describe('Earlier secrets, whose tokens still open.'),
  allowHttp: flag(false).describe('Allow plain HTTP to a host other than loopback.'),
  caFile: text.optional().describe("A file with a private CA's certificate, in PEM or DER."),
  handlerUrl: address.optional().describe('Makes download links go to <handlerUrl>/download.'),
  remoteSystemPrefix: text.optional().describe("Stored in documents for relinking. Default: cipUrl's host name."),
  batchVersions: flag(false).describe('Tell CI HUB that it may ask for the versions of many assets at once.'),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).optional(),
  limits: limits.prefault({}),
});

/** The settings that the adapter was started with. In the hosted mode they may name no CIP. */
export type OperatorSettings = z.output<typeof settingsSchema> & {
  /** The contents of `caFile`. */
  ca?: string;
  /** CI HUB's own address. It stands beside `cumulus`, not in it. */
  serverBaseUrl?: string;
};
/** The settings that apply to one CIP. */
export type Settings = OperatorSettings & {
  cipUrl: string;
  /** They come from the site's client configuration, so messages speak of cip-config.xml and not of JSON. */
  isFromXml?: true;
};
export type SiteSettings = z.output<typeof siteSchema>;
export type CatalogSettings = Settings['catalogs'][number];
export type BrandSection = Settings['brandHub']['sections'][number];

/** The JSON Schema of a whole settings file, for editors. */
export function fileJsonSchema(): object {
  const file = z.looseObject({ cumulus: settingsSchema.partial({ secret: true }) });
  return z.toJSONSchema(file, { io: 'input', target: 'draft-7' });
}
