/**
 * Every text that a designer reads. A message says what happened and what they can do. Names of assets, folders and
 * catalogs arrive in quotes, and a `detail` is empty or in parentheses.
 */

import { messagesWith } from './message.js';

const ADMIN = 'Tell your Cumulus administrator:';
const message = messagesWith(ADMIN);
const askFor = (permissions: string) =>
  `That needs ${permissions}. Ask your Cumulus administrator, and then sign in again.`;

export const ENGLISH = {
  // Labels. Field names and list values come translated from Cumulus.
  description: 'Description',
  file: 'File',
  listed: (parts: string[]) => new Intl.ListFormat('en-GB').format(parts),
  yes: 'Yes',
  no: 'No',
  related: 'Related assets',
  inAll: 'In all',
  searchFor: 'Search for',
  version: 'Version',
  author: 'Checked in by',
  date: 'Date',
  comment: 'Comment',
  workflow: 'Workflow',
  state: 'State',
  catalog: 'Catalog',
  allAssets: 'All assets',
  topCategories: { $Categories: 'Categories', $Keywords: 'Keywords', $Sources: 'Sources' },
  collections: 'Collections',
  sharedCollections: 'Shared collections',
  savedQueries: 'Saved queries',
  unavailable: 'unavailable',
  fileType: 'File type',
  rating: 'Rating',
  modified: 'File changed',
  added: 'Added',
  periods: {
    week: 'Last 7 days',
    month: 'Last 30 days',
    year: 'Last 12 months',
    older: 'Over a year ago',
  },
  addedBy: 'Added by',
  addedByMe: 'Added by me',
  orientation: 'Orientation',
  orientations: { portrait: 'Portrait', landscape: 'Landscape', square: 'Square' },
  longerSide: 'Longer side',
  atLeastPixels: (pixels: number) => `At least ${pixels.toLocaleString('en')} pixels`,
  printSize: 'Print size',
  decimalMark: '.',
  inches: 'in',
  dpi: 'dpi',
  checkedOut: 'Locked',
  byMe: 'By me',
  subcategories: 'Subcategories',
  below: 'Include subcategories',
  exact: 'This category only',
  sort: 'Sort order',
  order: {
    newest: 'Newest first',
    oldest: 'Oldest first',
    changed: 'Last changed first',
    name: 'Name, A to Z',
    nameDescending: 'Name, Z to A',
    largest: 'Largest first',
  },
  incomplete: 'This list is not complete',
  widerSearch: 'The whole catalog was searched',
  howRead: 'How your search was read',
  handlingSet: 'Asset handling set',
  permissionTemplate: 'Permission template',
  metadata: 'Metadata',
  category: (id: number) => `Category ${id}`,
  moreOptions: (most: number) =>
    `Only the first ${most} options are shown. For another, search like this: query: "Field name" == "Option"`,
  lowres: 'Low resolution',
  fullSize: (format: string) => `${format}, full size`,
  pageAsPng: (page: number) => `PNG, page ${page}`,

  // Usage rights: the filter, and an asset's states
  usage: 'Usage rights',
  usageOptions: {
    usable: 'Usable',
    expiring: 'Expiring within 30 days',
    notUsable: 'Not usable',
  },
  expired: 'Expired',
  notYet: 'Not yet usable',
  unknown: 'Usage rights unknown',
  usableUntil: (day: string) => `Expires ${day}`,

  // Why a list may be wrong or incomplete
  notSorted: (catalog: string) => `Cumulus cannot sort ${catalog} this way, so the order may be wrong.`,
  searchReduced: (catalog: string) =>
    `Cumulus cannot run the whole search in ${catalog}, so the results may be wrong or incomplete.`,
  searchedCatalog: (catalog: string) =>
    `This search covers all of ${catalog}. To search in one collection or saved query, open it first.`,
  readAsList: (count: number) => `This was read as a list of ${count} ${count === 1 ? 'entry' : 'entries'}.`,
  readAsName: (name: string) => `The path was passed over, and only the file name ${name} was looked for.`,
  passedOver: (parts: string) => `Passed over: ${parts}.`,
  onlySimilar: (text: string) =>
    `Nothing was found for ${text} as typed. These assets are only similar, so check their names.`,
  onlySimilarFor: (entries: string) => `Only similar assets were found for ${entries}, so check their names.`,
  onlyFolders: 'No asset has these words, but the paths of these folders do.',
  numbersCut: (numbers: string) =>
    `A spreadsheet has cut these numbers, so they find nothing: ${numbers}. Format the column as text, and copy it again.`,
  unsupportedSearch:
    'This search was not understood. OR joins only the word before it and the word after it, and NOT leaves out only the next word. Write it without groups, as in: logo -green -primary',
  entriesMissing: (count: number, entries: string) => `Nothing was found for ${count} of the entries: ${entries}.`,
  entriesUnsure: (entries: string) =>
    `It is not known whether these entries found anything: ${entries}. Search for them alone.`,
  filterRefused: (filter: string, catalog: string) =>
    `Cumulus cannot apply the filter ${filter} in ${catalog}, so it was left out there.`,
  filterLacking: (filter: string, catalogs: string) =>
    `The filter ${filter} does not exist in ${catalogs}, so no asset from there is listed.`,
  foldersMissing: (catalog: string) =>
    `Cumulus does not list these folders of ${catalog}. "All assets" and the search still find its assets.`,
  foldersCut: (most: number) =>
    `Only the first ${most} folders are shown. Use the search to find the assets in the others.`,
  colorsDenied:
    'Cumulus does not let you download these colours, so they show as plain files. Ask your Cumulus administrator for "Download Asset" and "Show Original Asset".',
  colorsUnread: 'Cumulus did not deliver some colours, so they show as plain files.',
  partlyRead: (catalog: string) =>
    `Cumulus could not read everything in ${catalog} this time, so some details are missing.`,
  categoryUnchecked: (catalog: string) =>
    `The categories of the assets in ${catalog} could not be read, so this list may be wrong.`,

  // The adapter in CI HUB's list, and the search box
  about: 'Find, place and check in the assets of your Canto Cumulus catalogs.',
  searchHelp:
    'All words must match, with or without AND between them. Use "quotes" for a phrase, OR for either word, NOT or a minus sign to leave a word out, and * for any text. You can paste a file name, a record id, or a list of article numbers. For a Cumulus query, start with query: as in query: Rating >= 4 && Status == approved',
  operators: { or: 'OR', and: 'AND', not: 'NOT' },
  filter: 'Filter',

  // The sign-in form
  signInTitle: 'Sign in to Cumulus',
  signInIntro: 'Use the name and password that you use in Cumulus.',
  serverField: 'Server address',
  userField: 'User name',
  passwordField: 'Password',
  catalogsField: 'Catalog aliases, separated by commas',
  signIn: 'Sign in',
  cancel: 'Cancel',
  checkSetup: 'Check set-up',
  help: 'For help, ask your Cumulus administrator.',
  enterUser: 'Enter your Cumulus user name.',
  enterPassword: 'Enter your password. An empty password is not accepted.',
  credentialsTooLong: 'The user name or password is too long.',
  wrongPassword: 'The user name or password is wrong. Try again.',
  checkPassword: 'Check your user name and password.',
  tooManyAttempts: 'Too many sign-in attempts for this name. Wait five minutes, then try again.',
  passwordChanged: message('Cumulus no longer accepts your password.', { next: 'Sign in again.' }),
  passwordExpired: message('Your Cumulus password has expired.', { next: 'Change it in Cumulus, then sign in again.' }),
  otherUser: message('Cumulus knows you as another user than you typed.', {
    next: 'Type your Cumulus user name, not an e-mail address.',
  }),
  signedOut: message('You have signed out.', { next: 'Sign in again.' }),
  badToken: 'Your Cumulus sign-in is missing or no longer valid. Sign in again.',

  // Finding a server
  enterServer: 'Enter the address of your Cumulus server, such as dam.example.com.',
  notAnAddress: 'This is not a server address. Enter one such as dam.example.com, without a name or password in it.',
  serverNotAllowed: (host: string) =>
    `The server ${host} is not allowed here. Check the address, or ask CI HUB to add it.`,
  httpNotAllowed:
    'Plain HTTP is not allowed, because your password would travel unencrypted. Enter the address with https://.',
  privateAddress: message('This server is not allowed here: it has a private or special network address.', {
    next: 'Enter its public address.',
  }),
  serverUnreachable: (host: string, detail: string) =>
    `The server ${host} cannot be reached${detail}. Check the address, and try again.`,
  serverUntrusted: (host: string, detail: string) =>
    message(`The certificate of ${host} is not trusted${detail}.`, {
      next: 'Check the address.',
      admin: 'the certificate must name this host and come from a public CA.',
    }),
  serverWithoutTls: (host: string) => `${host} does not speak HTTPS on this port. Check the address and the port.`,
  notCip: (host: string) =>
    `${host} answers, but it is not a CIP server, or a login page stands in front of it. Ask your Cumulus administrator for the address of CIP, which usually ends in /CIP.`,
  enterCatalogs:
    'This server does not list its catalogs. Enter their aliases, which your Cumulus administrator knows, and your password.',
  badCatalogs: 'Enter up to 50 catalog aliases, separated by commas and without slashes.',
  unknownAlias: (alias: string) =>
    `This server has no catalog alias ${alias}. Check the spelling, and capital letters.`,
  siteFaulty: (problems: string) =>
    message('This server is not set up correctly for CI HUB.', {
      admin: `in cip-config.xml, correct the client configuration "cihub-cumulus": ${problems}`,
    }),
  siteUnreadable: 'The settings of this server cannot be read from its client configuration "cihub-cumulus".',

  // Reaching Cumulus
  refused: (detail: string) => message(`Cumulus refused the request${detail}.`),
  unreachable: (detail: string) =>
    message(`The Cumulus server cannot be reached${detail}.`, {
      next: 'Try again later, or tell your Cumulus administrator.',
    }),
  proxyRefused: (detail: string, isOwnProxy: boolean) =>
    message(`The proxy on the way to Cumulus did not let the request through${detail}.`, {
      admin: isOwnProxy
        ? "check HTTPS_PROXY and NO_PROXY, and the proxy's password."
        : "the proxy is CI HUB's, so report this to CI HUB.",
    }),
  untrusted: (detail: string, caFile?: string) =>
    message(`The Cumulus server's certificate is not trusted${detail}.`, {
      admin: caFile
        ? `check the certificate and ${caFile}.`
        : 'the certificate must be valid, name this host and come from a public CA.',
    }),
  noTls: (cipUrl?: string) =>
    message("The Cumulus server's port has no TLS.", {
      admin: cipUrl ? `check the port in ${cipUrl}.` : 'serve CIP over HTTPS on this port.',
    }),
  busy: message('Cumulus is busy with other requests.', { next: 'Try again in a moment.' }),
  timeout: message('Cumulus did not answer in time.', { next: 'Try again in a moment.' }),
  dropped: message('The connection to Cumulus broke off.', { next: 'Try again.' }),
  notCumulus: (detail: string) =>
    message(`Cumulus failed, or something else answered in its place${detail}.`, {
      next: 'Try again later.',
      admin: 'look at the logs of CIP and its proxy.',
    }),
  redirected: (detail: string, cipUrl?: string) =>
    message(`The request to Cumulus was redirected${detail}, perhaps to a login page.`, {
      admin: `${cipUrl ?? 'the address that was entered'} must be CIP's final address, with no login in front of it.`,
    }),
  gatewayLogin: message('A gateway in front of Cumulus asks for a sign-in of its own (HTTP 401).', {
    admin: 'let requests reach CIP without one.',
  }),
  blocked: (detail: string) =>
    message(`A firewall or proxy in front of Cumulus blocked the request${detail}.`, {
      admin: "allow GET and POST to CIP's paths, with ;jsessionid= in them.",
    }),
  requestBlocked: message(
    'A firewall in front of Cumulus blocked the request (HTTP 403), although it lets others through.',
    { next: 'If you typed something, try other words.', admin: "the firewall's log names the rule that blocked it." },
  ),
  fileBlocked: message(
    'This file was blocked by a virus scanner or firewall in front of Cumulus (HTTP 403), so it was not transferred.',
    { next: 'Check the file.', admin: 'the log of the scanner or firewall gives the reason.' },
  ),
  sessionBlocked: message(
    'A firewall or proxy in front of Cumulus blocked the request (HTTP 403), probably because your session had ended.',
    { next: 'Try again.' },
  ),
  wrongPath: (cipUrl?: string) =>
    message('The web server did not pass the request on to Cumulus (HTTP 404).', {
      admin: cipUrl ? `check the path in ${cipUrl}.` : "have it pass on all paths under CIP's address.",
    }),
  transferFiltered: message(
    'The web server did not pass the file on to Cumulus (HTTP 404), which is how IIS refuses a file that is too large or a comment that is too long.',
    { next: 'Try a shorter comment or a smaller file.', admin: 'raise maxAllowedContentLength and maxQueryString.' },
  ),
  requestTooSlow: message('The server stopped waiting for the request (HTTP 408).', { next: 'Try again.' }),
  fileTooLargeForServer: message('The file is too large for the server in front of Cumulus (HTTP 413).', {
    next: 'Save a smaller one.',
    admin: 'raise the upload limit there: client_max_body_size in nginx, maxAllowedContentLength in IIS.',
  }),
  requestTooLarge: (detail: string) =>
    message(`The request is too large for the server in front of Cumulus${detail}.`, {
      next: 'Ask for less at once.',
      admin: "raise that server's limits for requests and headers.",
    }),
  urlTooLong: (urlBytes?: string) =>
    message('The comment, name or upload options are too long for the server.', {
      next: 'Shorten them.',
      admin: urlBytes && `${urlBytes} should match the web server's limit for URLs.`,
    }),
  tooManyRequests: message('The server in front of Cumulus has had too many requests (HTTP 429).'),
  cipDown: (detail: string) => message(`Cumulus is down behind its gateway${detail}.`),
  serviceUnavailable: message('Cumulus is unavailable or overloaded (HTTP 503).'),
  gatewayTimeout: (detail: string) =>
    message(`The gateway in front of Cumulus stopped waiting for it${detail}.`, {
      next: 'Try again later.',
      admin: "raise the gateway's timeout.",
    }),
  tryLater: 'Try again later.',
  tryIn: (seconds: number) => `Try again in ${seconds} s.`,
  replyTooLarge: (replyMB?: string) =>
    message('The reply from Cumulus is too large.', {
      next: 'Narrow the request.',
      admin: replyMB
        ? `${replyMB} is the limit for lists. Other replies should never be this large.`
        : 'ask CI HUB to raise its limit on replies, or show fewer fields as details.',
    }),
  shuttingDown: 'The adapter is restarting, so this change was not started. Try again in a moment.',
  queueFull: (limit: number, setting?: string) =>
    message(`Too many files are waiting to be uploaded: the limit is ${limit} MB. This file was not sent.`, {
      next: 'Try again when the others have arrived.',
      admin: setting && `the setting for this limit is ${setting}.`,
    }),
  queueStalled: 'The uploads before this one have stopped making progress, so this file was not sent. Try again later.',
  sessionLost: message('Cumulus keeps ending your session.', { next: 'Try again in a moment.' }),
  noLicence: message('Cumulus has no free licence right now.', { next: 'Try again in a few minutes.' }),
  notActivated: message('This Cumulus is not licensed for access through CIP.', {
    admin: 'activate the serial number for CIP on the Cumulus server.',
  }),
  tooOld: (detail: string) =>
    message(`This CIP server${detail} is too old.`, { admin: 'the adapter needs CIP 9.2 or newer.' }),
  reference: (id: string) => `(Reference: ${id})`,
  ownFault: 'The Cumulus adapter ran into a fault of its own. Tell your Cumulus administrator.',

  // Catalogs
  thisCatalog: 'this catalog',
  catalogDown: (catalog: string) =>
    message(`CIP cannot reach the Cumulus server of ${catalog}.`, { next: 'Try again later.' }),
  catalogPassword: (catalog: string) =>
    message(`The server of ${catalog} does not accept your password.`, {
      next: 'Sign in again, or ask your Cumulus administrator.',
    }),
  aliasPinned: (key: string, alias: string) =>
    message('This catalog is not set up correctly.', {
      admin: `${key}: the alias ${alias} ignores who signs in, so it is not used. In cip-config.xml, add an alias without a user of its own, and use that.`,
    }),
  aliasUnclear: (key: string, alias: string) =>
    message('This catalog cannot be opened safely right now.', {
      next: 'Try again later.',
      admin: `${key}: CIP does not tell why the alias ${alias} does not run as the person who has signed in. The catalog may be closed to that account. If it opens for nobody, CIP may not know the alias. Use an alias without a user of its own.`,
    }),
  aliasMissing: (key: string, alias: string) =>
    message('This catalog is not set up correctly.', {
      admin: `${key}: CIP has no alias ${alias}. Check aliasName in cip-config.xml.`,
    }),
  catalogMissing: (key: string, alias: string) =>
    message('This catalog is not set up correctly.', {
      admin: `${key}: Cumulus has no catalog for the alias ${alias}. Check catalogName in cip-config.xml.`,
    }),
  settingFaulty: (key: string, problem: string) =>
    message('This is not set up correctly.', { admin: `${key} cannot be applied: ${problem}` }),
  noSuchCategory: (alias: string, name: string) =>
    `${alias} has no category ${name}. Give its full path, with colons, or its id.`,
  severalCategories: (alias: string, name: string) =>
    `${alias} has several categories ${name}. Give its full path or its id.`,
  categoriesRefused: (alias: string) => `CIP does not list the categories of ${alias}. Allow metadata/getcategories.`,
  fieldRefused: (catalog: string, field: string, setting?: string) =>
    message(`Cumulus does not give the field ${field} of ${catalog}, which this action needs.`, {
      admin: `give users the right to see that field${setting ? `, or change the setting ${setting}` : ''}.`,
    }),
  recordUnread: (catalog: string) =>
    message(`Cumulus could not read all fields of an asset in ${catalog}, so this action was stopped.`, {
      next: 'Try again.',
      admin: 'if it fails again, look for a damaged record in the log of CIP.',
    }),
  notConnected: (alias: string) => `The catalog ${alias} is not connected to CI HUB. Ask your Cumulus administrator.`,
  leftOut: (catalog: string) => `${catalog} is left out.`,
  denied: message('Cumulus does not give you permission to do this.', {
    next: 'Ask your Cumulus administrator if you need it.',
  }),
  deniedJob: (job: string, permissions: string) =>
    message(`Cumulus does not give you permission to ${job}.`, { next: askFor(permissions) }),
  mayLackPermission: (job: string, permissions: string) =>
    `To ${job}, you need ${permissions}. Ask your Cumulus administrator whether you have that.`,
  job: {
    browse: 'open this catalog',
    original: 'download an original',
    assetAction: 'use this conversion',
    upload: 'upload',
    lock: 'lock or unlock assets',
    checkIn: 'check in a new version',
    change: 'make this change',
    delete: 'delete this asset',
    createCategory: 'create categories',
    renameCategory: 'rename categories',
    deleteCategory: 'delete categories',
  },
  forCategories: (permissions: string) => `${permissions} for categories`,
  withFileToo: (always: string, forFile: string) => `${always}, and ${forFile} where the file goes too`,
  catalogAccess: 'access to the catalog',
  seesNothing: (catalog: string) =>
    `Cumulus shows you no asset in ${catalog}. If there are any, ask your Cumulus administrator for the permission "View Item".`,
  fieldMissing: (detail: string) =>
    message(`A field is missing from the catalog, whose layout may just have changed${detail}.`, {
      next: 'Try again.',
    }),

  // Finding
  itemGone: message('This asset or category was not found in Cumulus.', {
    next: 'It may have been deleted. Refresh the list.',
  }),
  assetGone: 'This asset was not found. It may have been deleted, or is not available to you.',
  categoryGone: 'This category was not found, or is outside the part of the catalog that is offered here.',
  categoryUnread:
    'Cumulus did not find this category, or could not read it. It may have been deleted. Refresh the list.',
  collectionGone: message('This collection was not found.', {
    next: 'It may have been deleted, or is not shared with you.',
  }),
  folderGone: (name: string) => `The folder ${name} was not found. It may have been removed.`,
  taskGone: 'This task was not found. It may be done, or no longer assigned to you.',
  noCollections: (version: string) => `Collections need CIP 10.0 or newer. This server has ${version}.`,
  notBrandSection: 'This folder is not a Brand Hub section.',
  listCut: (cap: number, catalog: string) =>
    `Cumulus limits this list to the first ${cap} results of ${catalog}. Narrow it to see the rest.`,
  noneSoFar: (count: number) =>
    `None of the next ${count} assets matches the filter. Load more, or narrow the list with a folder or a search word.`,
  pageTooFar:
    'This filter cannot jump so far ahead, so the page cannot be opened by its number. Narrow the list, or load it page by page from its start.',
  orderLost:
    'Cumulus can no longer give this list in the same order, so assets could come twice or not at all. Open the list again from its start.',
  noImageSearch: 'Cumulus cannot search by image here. Type some words instead.',
  searchTooLong: (limit: number) => `The search is too long: the limit is ${limit} characters. Shorten it.`,
  listTooLong: (entries: number, characters: number) =>
    `The list is too long: the limit is ${entries} entries and ${characters} characters. Paste it in parts.`,
  entryTooLong: (limit: number) => `An entry of the list is too long: the limit is ${limit} characters. Shorten it.`,
  queryRefused: (detail: string) => message(`Cumulus does not understand the query${detail}.`),
  queryInvalid: (problem: string) => `The Cumulus query is not valid: ${problem}.`,
  notClosed: (part: string) => `${part} is not closed`,
  outOfPlace: (part: string) => `${part} is out of place`,
  noOperator: (part: string) => `an operator such as == or ? must follow "${part}"`,
  noValue: (part: string) => `the value for "${part}" is missing`,
  noJoin: (part: string) => `&& or || must come before "${part}"`,
  noField: 'a field is missing',
  tooDeep: 'it is nested too deeply',
  tooLong: 'it is too long',
  needsNewerCip: (what: string, needed: string, version: string) =>
    `${what} needs CIP ${needed} or later, and this server has ${version}.`,
  unknownField: (catalog: string, field: string) => `${catalog} has no field ${field}.`,
  unknownValue: (catalog: string, value: string, field: string) =>
    `${catalog} has no value ${value} in the field ${field}.`,
  noContains: (catalog: string, field: string) =>
    `${catalog} cannot search within the field ${field}. Use == with the whole value.`,

  // Placing
  fileGone: message('Cumulus has the record but cannot find its file.', {
    admin: 'the file has been moved, or CIP cannot read it.',
  }),
  versionGone: message('This version was not found in Cumulus.', { next: 'Choose another from the version history.' }),
  noPreview: message('Cumulus cannot make a preview of this file.', { next: 'Place the original instead.' }),
  notConverted: message('Cumulus cannot convert this file that way.', { next: 'Place the original instead.' }),
  onlyThumbnail: (conversion: string, name: string) =>
    `Cumulus cannot make ${conversion} of ${name}: it has only a thumbnail. Place the original instead.`,
  notDelivered: (name: string, detail: string, permissions?: string) =>
    `Cumulus cannot deliver ${name}${detail}. Its file may be offline, or you may lack a permission${permissions ? `: this needs ${permissions}` : ''}. Ask your Cumulus administrator.`,
  pageForFile: (name: string) =>
    `A web page came in place of ${name}, perhaps the login of a gateway in front of Cumulus. Tell your Cumulus administrator.`,
  noDownload: (name: string, permissions: string) =>
    message(`Cumulus does not give you permission to download ${name}.`, { next: askFor(permissions) }),
  wrongConversion: (conversion: string, name: string, made: string, expected: string, setting: string) =>
    message(`${conversion} turns ${name} into a .${made} file, not .${expected}.`, {
      next: 'Place the original instead.',
      admin: `correct the extension in ${setting}.`,
    }),
  pageGone: message('The document has no such page.', { next: 'Choose another.' }),
  hasExpired: (name: string, day: string) =>
    `${name} cannot be placed: its usage rights ended on ${day}. Choose another asset.`,
  notReleased: (name: string, day: string) => `${name} cannot be placed yet: its usage rights begin on ${day}.`,
  usageUnreadable: (name: string, setting: string) =>
    message(`The usage dates of ${name} cannot be read, so placing is switched off.`, {
      admin: `the setting ${setting} must name a date field of the catalog that users may see.`,
    }),
  noConversion: (id: string) => `There is no conversion ${id}. Choose another.`,
  actionNotListed: 'Cumulus does not offer this conversion at the moment. Try again later, or choose another.',
  linksUnsafe: (setting: string) =>
    message('Pictures and downloads are switched off on this server.', {
      admin: `the constraints of ${setting} do not hold, so a link could search or change records. "Check set-up" on the sign-in page shows the fix.`,
    }),
  linksTooOld: (setting: string) =>
    message('This server is not set up correctly for CI HUB.', {
      admin: `${setting} needs CIP 10.0 or newer. Upgrade CIP, or do without that protection by removing the setting.`,
    }),
  linksRefused: (setting: string, alias: string) =>
    message('This server is not set up correctly for CI HUB.', {
      admin: `${setting}: CIP opens no session on the alias ${alias}. Check its aliasName, and that it allows session/open.`,
    }),

  // Files and names
  fileEmpty: 'The file is empty. Save it, then upload it again.',
  fileBroken: 'The file did not arrive whole: its base64 data is broken. Upload it again.',
  fileMissing: 'The request has no file in it (dataBuffer or dataBase64). Upload it again.',
  fileTooLarge: (limit: number) => `The file is larger than the upload limit of ${limit} MB.`,
  nameEmpty: 'The name is empty. Enter a name.',
  nameTooLong: (limit: number) => `The name is longer than ${limit} characters. Shorten it.`,
  nameHasControl: (name: string) => `The name ${name} has a control character in it. Remove that.`,
  nameHasPath: (name: string) => `The file name ${name} has a path in it. Give only the name, without slashes.`,
  nameReserved: (name: string) => `The name ${name} belongs to Cumulus. Choose another.`,
  folderExists: (name: string) => `A folder named ${name} already exists here. Choose another name.`,
  commentTooLong: (fits: number) =>
    `The comment is too long for the server. Shorten it to ${fits} characters, then try again.`,
  noNotes: (catalog: string) =>
    `${catalog} has no field Notes to keep the comment in. Upload the file without a comment.`,
  noSuchChoice: (catalog: string, field: string, value: string) =>
    `${catalog} has no ${field} ${value}. Choose another.`,
  otherType: (name: string, old: string, next: string) =>
    `A new version of ${name} must be a .${old} file too. Upload the .${next} file as a new asset.`,

  // Changes that are refused
  readOnly: (catalog: string) => `The catalog ${catalog} is read-only in CI HUB.`,
  mayNotChange: (name: string, permissions: string) =>
    message(`Cumulus does not give you permission to change ${name}.`, { next: askFor(permissions) }),
  lockedBy: (name: string, holder: string) =>
    `${name} is locked by ${holder}. Ask them to check it in, then try again.`,
  ifThatIsYou: 'If that is you, sign in with that user name.',
  noLocks: (name: string, catalog: string) =>
    message(`${name} cannot be locked: ${catalog} has no version control.`, {
      admin: 'if Vault is on, set lockUserField for this catalog.',
    }),
  checkLocation: (location: string) =>
    `${ADMIN} if every lock fails, check that the setting checkoutLocation, ${location}, names a location in cip-config.xml that CIP can write to.`,
  noVersions: (name: string) =>
    message(`${name} has no version control, so a new version would destroy the old file.`, {
      next: 'Upload it as a new asset.',
      admin: 'allowOverwrite permits replacing the file.',
    }),
  notInVault: (name: string) =>
    message(`${name} is not in Vault, so it cannot be locked and keeps no versions.`, {
      next: 'Upload a changed file as a new asset.',
      admin: 'the Asset Handling Set of an upload can decide whether its file goes into Vault.',
    }),
  noPlaceForComment: (name: string) =>
    `${name} keeps no versions, so your comment cannot be kept. Nothing was changed. To replace the file, send it without a comment.`,
  duplicate: (name: string) =>
    `Cumulus ignored ${name} as a duplicate of an asset that it already has. Nothing was uploaded.`,
  masterChanged: (name: string) =>
    `Cumulus ignored ${name} as a duplicate of an asset that has just been changed or deleted. Upload it again.`,
  masterKeepsValues: 'To file an asset that Cumulus already has, upload it without a comment or field values.',
  importFailed: (name: string) =>
    `Cumulus failed to import ${name}, or ignored it. Nothing was uploaded. Check the file.`,
  checkAssetLocation: `${ADMIN} if every upload fails, check that the catalog has a Central Asset Location, and that the Asset Handling Set, from the dialog or from handlingSet, exists and copies files there.`,
  noUploadHere: 'Assets cannot be uploaded here. Choose a category, a collection or "All assets".',
  onlyFirstCatalog: 'CIP can upload only into the first catalog of this alias. Choose a category there.',
  uploadHidden: (catalog: string) =>
    message(`Nothing can be uploaded to ${catalog}, because it would be stored where nobody sees it.`, {
      admin: 'CIP uploads only into the first catalog of an alias, and rootCategory lies in another.',
    }),
  noMoveHere: 'Assets cannot be moved here. Choose a category or a collection.',
  otherCatalog: (name: string) => `${name} cannot be moved to another catalog. Download it and upload it there.`,
  notDirectlyIn: (name: string, folder: string) =>
    `${name} is not directly in ${folder}. Open the category that it is in, and move it from there.`,
  notFromCollection: 'This asset is not from the catalog of that collection.',
  noDeleting: (catalog: string) =>
    `Deleting is switched off for ${catalog} in CI HUB. Ask your Cumulus administrator to delete the asset.`,
  isProtected: (name: string) =>
    `${name} was not deleted: its field Do Not Delete Record is set. That can be changed only in Cumulus.`,
  isReferenced: (name: string, documents: string) => `${name} was not deleted: it is used in ${documents}.`,
  isReferencedUnseen: (name: string) => `${name} was not deleted: it is used in a document that is not shown to you.`,
  inSeveralCategories: (name: string, categories: string) =>
    `${name} was not deleted: it is in several categories (${categories}). Open one of them to take it out of that one.`,
  inUnseenCategories: (name: string) =>
    `${name} was not deleted: it is in several categories that are not shown to you.`,
  others: (count: number) => `${count} more`,
  notInThisCategory: (name: string) =>
    `${name} was not deleted: it is not directly in this category, or no longer. To delete it, open the category that it is in.`,
  wouldLeaveRoot: (name: string) =>
    `${name} was not deleted: it is also in a category that is not shown here. Without the one that is shown, it would be gone from CI HUB. Move it instead.`,
  usesUnknown: (name: string) => `${name} was not deleted, because Cumulus did not tell where it is used.`,
  fieldsChanged: (name: string) =>
    `${name} was not deleted, because the catalog's fields have just changed. Try again.`,
  noDeleteInBrandHub: 'Assets cannot be deleted from the Brand Hub.',
  noDeleteOfVersion: 'A single version cannot be deleted. Delete the asset itself to remove all its versions.',
  noFolderHere: 'Folders cannot be created here. Choose a category, "Collections" or "Shared collections".',
  fixedFolder: 'This folder is a fixed part of the catalog. It cannot be renamed or deleted.',
  categoryNotEmpty: (name: string) =>
    `The category ${name} is not empty: it has assets or subcategories, some of which you may not see. Move them out first.`,
  emptinessUnknown: (name: string) =>
    `Cumulus does not tell whether the category ${name} is empty, so it was not deleted. Delete it in Cumulus.`,
  collectionNotEmpty: (name: string) => `The collection ${name} is not empty. Remove its assets first.`,
  mayNotChangeCollection: (name: string) => `You may not change the collection ${name}.`,
  mayNotCreateCollection:
    'You may not create collections here. Ask your Cumulus administrator for the permission to create private collections.',
  mayNotShareCollection: 'You may not create shared collections. Ask your Cumulus administrator for that permission.',
  hiddenMembers: (name: string) =>
    `${name} also holds assets that are not visible here, and they would be lost. Change it in Cumulus.`,
  tooManyLinks: (limit: number) => `The document links too many assets: the limit is ${limit}.`,

  // Changes whose outcome is not whole, or not known
  notConfirmed: (what: string) => `Cumulus did not confirm ${what}.`,
  mayHaveHappened: 'It is unknown whether it went through. Refresh and check before you try again.',
  mayStillHappen:
    'The change is not in Cumulus yet. It is unknown whether it will still arrive. Refresh and check before you try again.',
  tooLargeToCompare: (limit: number) =>
    `The file is larger than ${limit} MB, so it was not compared with what Cumulus has stored.`,
  lookAtRecord: (id: number) => `Look at the file of record ${id} in Cumulus.`,
  lookAtNewest: 'Look at the newest assets of the catalog.',
  theUpload: (name: string) => `the upload of ${name}`,
  theNewFile: (name: string) => `the new file for ${name}`,
  theNewVersion: (name: string) => `the new version of ${name}`,
  theNewName: (name: string) => `the new name of ${name}`,
  theNewFolder: (name: string) => `the new folder ${name}`,
  theDeletion: (name: string) => `the deletion of ${name}`,
  theUnlocking: (name: string) => `the unlocking of ${name}`,
  theFiling: (name: string) => `the change of category for ${name}`,
  theMembership: (name: string, collection: string) => `the change of ${name} in the collection ${collection}`,
  aLink: 'a link',
  checkoutUnknown: (name: string) =>
    `Cumulus did not confirm the lock on ${name}. It is unknown whether it is now locked in your name. Refresh, and unlock it if you do not need it.`,
  stillLocked: (name: string) => `${name} may still be locked in your name. Unlock it, or send the new version again.`,
  lockKept: (name: string) =>
    `Until the version arrives, ${name} stays locked in your name. Wait a few minutes before you unlock it, because unlocking would stop the check-in.`,
  renameUnknown: (name: string) => `It is unknown whether ${name} was renamed.`,
  notRenamed: (name: string) => `Cumulus did not rename ${name} through CIP. Rename it in Cumulus.`,
  halfMoved: (name: string, to: string, from: string) => `${name} is now in ${to}, but may still be in ${from} too.`,
  moveAgain: 'Move it again to finish.',
  notFiled: (name: string, id: number, folder: string) =>
    `${name} was uploaded as record ${id}, but may not be filed in ${folder}.`,
  masterNotFiled: (name: string, id: number) =>
    `Cumulus already has ${name} as record ${id}, but it may not be filed in this folder.`,
  fileItYourself: (catalog: string) => `Find it in ${catalog} under "All assets" and move it; do not upload it again.`,
  haveItFiled: 'Ask your Cumulus administrator to file it; do not upload it again.',
  linksMissing: (name: string, failed: number, all: number) =>
    `${name} is uploaded, but ${failed} of ${all} links to its assets may be missing.`,

  // Requests that a client got wrong
  invalidRequest: (field: string, problem: string) => `The request is not valid: "${field}" ${problem}.`,
  isMissing: 'is missing',
  mustBeText: 'must be text',
  mustBeFlag: 'must be true or false',
  mustBeCount: 'must be a whole number from 1 up',
  mustBeOptions: 'must be a list of option ids, at most 200 and each of at most 2,000 characters',
  mustBeAssetIds: 'must be a list of asset ids',
  notAssetId: (text: string) => `${text} is not a Cumulus asset id.`,
  notFolderId: (text: string) => `${text} is not a Cumulus folder id.`,
  notTaskId: (text: string) => `${text} is not a Cumulus task id.`,
  badCursor: 'The page cursor ("more") is not valid. Open the list again from its start.',
  foreignCursor: 'The page cursor ("more") belongs to another list. Open this one again from its start.',
  tooManyIds: (limit: number) => `Too many assets at once: the limit is ${limit} ids. Ask for fewer.`,
};

export type Words = typeof ENGLISH;
