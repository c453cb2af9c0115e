import type { Words } from './english.js';
import { messagesWith } from './message.js';

/** Machine-translated from english.ts. */

const ADMIN = 'Teilen Sie Ihrer Cumulus-Administration mit:';
const message = messagesWith(ADMIN);
const askFor = (permissions: string) =>
  `Dafür brauchen Sie ${permissions}. Fragen Sie Ihre Cumulus-Administration, und melden Sie sich danach neu an.`;

export const GERMAN: Words = {
  // Labels
  description: 'Beschreibung',
  file: 'Datei',
  listed: (parts) => new Intl.ListFormat('de').format(parts),
  yes: 'Ja',
  no: 'Nein',
  related: 'Verknüpfte Assets',
  inAll: 'Insgesamt',
  searchFor: 'Suchen nach',
  version: 'Version',
  author: 'Eingecheckt von',
  date: 'Datum',
  comment: 'Kommentar',
  workflow: 'Workflow',
  state: 'Status',
  catalog: 'Katalog',
  allAssets: 'Alle Assets',
  topCategories: { $Categories: 'Kategorien', $Keywords: 'Stichwörter', $Sources: 'Quellen' },
  collections: 'Sammlungen',
  sharedCollections: 'Geteilte Sammlungen',
  savedQueries: 'Gespeicherte Abfragen',
  unavailable: 'nicht verfügbar',
  fileType: 'Dateityp',
  rating: 'Bewertung',
  modified: 'Datei geändert',
  added: 'Hinzugefügt',
  periods: {
    week: 'Letzte 7 Tage',
    month: 'Letzte 30 Tage',
    year: 'Letzte 12 Monate',
    older: 'Vor über einem Jahr',
  },
  addedBy: 'Hinzugefügt von',
  addedByMe: 'Von mir hinzugefügt',
  orientation: 'Ausrichtung',
  orientations: { portrait: 'Hochformat', landscape: 'Querformat', square: 'Quadratisch' },
  longerSide: 'Längere Seite',
  atLeastPixels: (pixels) => `Mindestens ${pixels.toLocaleString('de')} Pixel`,
  printSize: 'Druckgröße',
  decimalMark: ',',
  inches: 'Zoll',
  dpi: 'dpi',
  checkedOut: 'Gesperrt',
  byMe: 'Von mir',
  subcategories: 'Unterkategorien',
  below: 'Unterkategorien einbeziehen',
  exact: 'Nur diese Kategorie',
  sort: 'Sortierung',
  order: {
    newest: 'Neueste zuerst',
    oldest: 'Älteste zuerst',
    changed: 'Zuletzt geänderte zuerst',
    name: 'Name, A bis Z',
    nameDescending: 'Name, Z bis A',
    largest: 'Größte zuerst',
  },
  incomplete: 'Diese Liste ist unvollständig',
  widerSearch: 'Der ganze Katalog wurde durchsucht',
  howRead: 'So wurde Ihre Suche gelesen',
  handlingSet: 'Asset-Verarbeitungsset',
  permissionTemplate: 'Berechtigungsvorlage',
  metadata: 'Metadaten',
  category: (id) => `Kategorie ${id}`,
  moreOptions: (most) =>
    `Nur die ersten ${most} Optionen werden gezeigt. Für eine andere suchen Sie so: query: "Feldname" == "Option"`,
  lowres: 'Niedrige Auflösung',
  fullSize: (format) => `${format}, volle Größe`,
  pageAsPng: (page) => `PNG, Seite ${page}`,

  // Usage rights: the filter, and an asset's states
  usage: 'Nutzungsrechte',
  usageOptions: {
    usable: 'Nutzbar',
    expiring: 'Läuft binnen 30 Tagen ab',
    notUsable: 'Nicht nutzbar',
  },
  expired: 'Abgelaufen',
  notYet: 'Noch nicht nutzbar',
  unknown: 'Nutzungsrechte unbekannt',
  usableUntil: (day) => `Läuft ab am ${day}`,

  // Why a list may be wrong or incomplete
  notSorted: (catalog) => `Cumulus kann ${catalog} so nicht sortieren. Die Reihenfolge kann falsch sein.`,
  searchReduced: (catalog) =>
    `Cumulus kann in ${catalog} nicht die ganze Suche ausführen. Die Treffer können falsch oder unvollständig sein.`,
  searchedCatalog: (catalog) =>
    `Diese Suche umfasst den ganzen Katalog ${catalog}. Um in einer Sammlung oder einer gespeicherten Abfrage zu suchen, öffnen Sie sie zuerst.`,
  readAsList: (count) => `Der Text wurde als Liste mit ${count} ${count === 1 ? 'Eintrag' : 'Einträgen'} gelesen.`,
  readAsName: (name) => `Der Pfad wurde übergangen, gesucht wurde nur der Dateiname ${name}.`,
  passedOver: (parts) => `Übergangen: ${parts}.`,
  onlySimilar: (text) =>
    `Für ${text} wurde in dieser Schreibweise nichts gefunden. Diese Assets sind nur ähnlich, prüfen Sie daher ihre Namen.`,
  onlySimilarFor: (entries) => `Für ${entries} wurden nur ähnliche Assets gefunden, prüfen Sie daher ihre Namen.`,
  onlyFolders: 'Kein Asset enthält diese Wörter, aber die Pfade dieser Ordner.',
  numbersCut: (numbers) =>
    `Eine Tabellenkalkulation hat diese Nummern gekürzt, daher finden sie nichts: ${numbers}. Formatieren Sie die Spalte als Text und kopieren Sie sie erneut.`,
  unsupportedSearch:
    'Diese Suche wurde nicht verstanden. ODER verbindet nur das Wort davor und das Wort danach, und NICHT schließt nur das nächste Wort aus. Schreiben Sie sie ohne Gruppen, etwa so: Logo -grün -alt',
  entriesMissing: (count, entries) => `Für ${count} der Einträge wurde nichts gefunden: ${entries}.`,
  entriesUnsure: (entries) =>
    `Ob diese Einträge etwas gefunden haben, ist nicht bekannt: ${entries}. Suchen Sie einzeln danach.`,
  filterRefused: (filter, catalog) =>
    `Cumulus kann den Filter ${filter} in ${catalog} nicht anwenden, deshalb wurde er dort weggelassen.`,
  filterLacking: (filter, catalogs) =>
    `Den Filter ${filter} gibt es in ${catalogs} nicht, daher werden von dort keine Assets angezeigt.`,
  foldersMissing: (catalog) =>
    `Cumulus nennt diese Ordner von ${catalog} nicht. „Alle Assets“ und die Suche finden die Assets weiterhin.`,
  foldersCut: (most) =>
    `Nur die ersten ${most} Ordner werden gezeigt. Die Assets der anderen finden Sie mit der Suche.`,
  colorsDenied:
    'Cumulus erlaubt Ihnen nicht, diese Farben herunterzuladen, deshalb erscheinen sie als einfache Dateien. Bitten Sie Ihre Cumulus-Administration um "Download Asset" und "Show Original Asset".',
  colorsUnread: 'Cumulus hat einige Farben nicht geliefert, deshalb erscheinen sie als einfache Dateien.',
  partlyRead: (catalog) => `Cumulus konnte diesmal nicht alles zu ${catalog} liefern, deshalb fehlen einige Angaben.`,
  categoryUnchecked: (catalog) =>
    `Cumulus nennt zu wenig über die Kategorien in ${catalog}, um diese Liste zu prüfen. Sie kann falsch sein.`,

  // The adapter in CI HUB's list, and the search box
  about: 'Assets aus Ihren Canto-Cumulus-Katalogen finden, platzieren und einchecken.',
  searchHelp:
    'Alle Wörter müssen vorkommen, mit oder ohne AND (UND) dazwischen. "Anführungszeichen" suchen eine Wortfolge, OR (oder ODER) eines von zwei Wörtern, NOT (NICHT) oder ein Minuszeichen schließt eines aus, * steht für beliebigen Text. Dateinamen, Datensatz-IDs und Listen von Artikelnummern lassen sich einfügen. Eine Cumulus-Abfrage beginnt mit query:, etwa query: Rating >= 4 && Status == approved',
  operators: { or: 'ODER', and: 'UND', not: 'NICHT' },
  filter: 'Filter',

  // The sign-in form
  signInTitle: 'Bei Cumulus anmelden',
  signInIntro: 'Verwenden Sie Namen und Passwort wie in Cumulus.',
  serverField: 'Serveradresse',
  userField: 'Benutzername',
  passwordField: 'Passwort',
  catalogsField: 'Katalog-Aliase, durch Kommas getrennt',
  signIn: 'Anmelden',
  cancel: 'Abbrechen',
  checkSetup: 'Einrichtung prüfen',
  help: 'Hilfe erhalten Sie von Ihrer Cumulus-Administration.',
  enterUser: 'Geben Sie Ihren Cumulus-Benutzernamen ein.',
  enterPassword: 'Geben Sie Ihr Passwort ein. Ein leeres Passwort wird nicht angenommen.',
  credentialsTooLong: 'Der Benutzername oder das Passwort ist zu lang.',
  wrongPassword: 'Der Benutzername oder das Passwort ist falsch. Versuchen Sie es erneut.',
  checkPassword: 'Prüfen Sie Benutzername und Passwort.',
  tooManyAttempts:
    'Zu viele Anmeldeversuche mit diesem Namen. Warten Sie fünf Minuten und versuchen Sie es dann erneut.',
  passwordChanged: message('Cumulus nimmt Ihr Passwort nicht mehr an.', { next: 'Melden Sie sich neu an.' }),
  passwordExpired: message('Ihr Cumulus-Passwort ist abgelaufen.', {
    next: 'Ändern Sie es in Cumulus und melden Sie sich dann neu an.',
  }),
  otherUser: message('Cumulus kennt Sie unter einem anderen Namen als dem eingegebenen.', {
    next: 'Geben Sie Ihren Cumulus-Benutzernamen ein, keine E-Mail-Adresse.',
  }),
  signedOut: message('Sie haben sich abgemeldet.', { next: 'Melden Sie sich neu an.' }),
  badToken: 'Ihre Cumulus-Anmeldung fehlt oder gilt nicht mehr. Melden Sie sich neu an.',

  // Finding a server
  enterServer: 'Geben Sie die Adresse Ihres Cumulus-Servers ein, etwa dam.example.com.',
  notAnAddress: 'Das ist keine Serveradresse. Geben Sie eine wie dam.example.com ein, ohne Namen oder Passwort darin.',
  serverNotAllowed: (host) =>
    `Der Server ${host} ist hier nicht zugelassen. Prüfen Sie die Adresse oder bitten Sie CI HUB, ihn aufzunehmen.`,
  httpNotAllowed:
    'Einfaches HTTP ist nicht zugelassen, weil Ihr Passwort unverschlüsselt übertragen würde. Geben Sie die Adresse mit https:// ein.',
  privateAddress: message(
    'Dieser Server ist hier nicht zugelassen: Er hat eine private oder reservierte Netzwerkadresse.',
    { next: 'Geben Sie seine öffentliche Adresse ein.' },
  ),
  serverUnreachable: (host, detail) =>
    `Der Server ${host} ist nicht erreichbar${detail}. Prüfen Sie die Adresse und versuchen Sie es erneut.`,
  serverUntrusted: (host, detail) =>
    message(`Dem Zertifikat von ${host} wird nicht vertraut${detail}.`, {
      next: 'Prüfen Sie die Adresse.',
      admin: 'Das Zertifikat muss diesen Host nennen und von einer öffentlichen CA stammen.',
    }),
  serverWithoutTls: (host) => `${host} spricht auf diesem Port kein HTTPS. Prüfen Sie Adresse und Port.`,
  notCip: (host) =>
    `${host} antwortet, ist aber kein CIP-Server, oder eine Anmeldeseite steht davor. Fragen Sie Ihre Cumulus-Administration nach der Adresse von CIP; sie endet meist auf /CIP.`,
  enterCatalogs:
    'Dieser Server nennt seine Kataloge nicht. Geben Sie deren Aliase ein, die Ihre Cumulus-Administration kennt, und Ihr Passwort.',
  badCatalogs: 'Geben Sie bis zu 50 Katalog-Aliase ein, durch Kommas getrennt und ohne Schrägstriche.',
  unknownAlias: (alias) =>
    `Dieser Server hat keinen Katalog-Alias ${alias}. Prüfen Sie die Schreibweise, auch die Großbuchstaben.`,
  siteFaulty: (problems) =>
    message('Dieser Server ist für CI HUB nicht richtig eingerichtet.', {
      admin: `Korrigieren Sie in cip-config.xml die Client-Konfiguration "cihub-cumulus": ${problems}`,
    }),
  siteUnreadable:
    'Die Einstellungen dieses Servers lassen sich nicht aus seiner Client-Konfiguration "cihub-cumulus" lesen.',

  // Reaching Cumulus
  refused: (detail) => message(`Cumulus hat die Anfrage abgelehnt${detail}.`),
  unreachable: (detail) =>
    message(`Der Cumulus-Server ist nicht erreichbar${detail}.`, {
      next: 'Versuchen Sie es später erneut oder informieren Sie Ihre Cumulus-Administration.',
    }),
  proxyRefused: (detail, isOwnProxy) =>
    message(`Der Proxy auf dem Weg zu Cumulus hat die Anfrage nicht durchgelassen${detail}.`, {
      admin: isOwnProxy
        ? 'Prüfen Sie HTTPS_PROXY, NO_PROXY und das Passwort des Proxys.'
        : 'Der Proxy gehört zu CI HUB. Melden Sie es dort.',
    }),
  untrusted: (detail, caFile) =>
    message(`Dem Zertifikat des Cumulus-Servers wird nicht vertraut${detail}.`, {
      admin: caFile
        ? `Prüfen Sie das Zertifikat und ${caFile}.`
        : 'Das Zertifikat muss gültig sein, diesen Host nennen und von einer öffentlichen CA stammen.',
    }),
  noTls: (cipUrl) =>
    message('Der Port des Cumulus-Servers bietet kein TLS.', {
      admin: cipUrl ? `Prüfen Sie den Port in ${cipUrl}.` : 'Stellen Sie CIP auf diesem Port über HTTPS bereit.',
    }),
  busy: message('Cumulus ist mit anderen Anfragen beschäftigt.', { next: 'Versuchen Sie es gleich noch einmal.' }),
  timeout: message('Cumulus hat nicht rechtzeitig geantwortet.', { next: 'Versuchen Sie es gleich noch einmal.' }),
  dropped: message('Die Verbindung zu Cumulus ist abgebrochen.', { next: 'Versuchen Sie es erneut.' }),
  notCumulus: (detail) =>
    message(`Cumulus hat versagt, oder etwas anderes hat an seiner Stelle geantwortet${detail}.`, {
      next: 'Versuchen Sie es später erneut.',
      admin: 'Sehen Sie in die Protokolle von CIP und seinem Proxy.',
    }),
  redirected: (detail, cipUrl) =>
    message(`Die Anfrage an Cumulus wurde umgeleitet${detail}, vielleicht auf eine Anmeldeseite.`, {
      admin: `${cipUrl ?? 'Die eingegebene Adresse'} muss die endgültige Adresse von CIP sein, ohne Anmeldung davor.`,
    }),
  gatewayLogin: message('Ein Gateway vor Cumulus verlangt eine eigene Anmeldung (HTTP 401).', {
    admin: 'Lassen Sie Anfragen ohne diese zu CIP durch.',
  }),
  blocked: (detail) =>
    message(`Eine Firewall oder ein Proxy vor Cumulus hat die Anfrage blockiert${detail}.`, {
      admin: 'Erlauben Sie GET und POST auf die Pfade von CIP, auch mit ;jsessionid= darin.',
    }),
  requestBlocked: message(
    'Eine Firewall vor Cumulus hat die Anfrage blockiert (HTTP 403), obwohl sie andere durchlässt.',
    {
      next: 'Falls Sie etwas eingegeben haben, versuchen Sie andere Wörter.',
      admin: 'Das Protokoll der Firewall nennt die Regel, die gegriffen hat.',
    },
  ),
  fileBlocked: message(
    'Diese Datei wurde von einem Virenscanner oder einer Firewall vor Cumulus blockiert (HTTP 403) und deshalb nicht übertragen.',
    { next: 'Prüfen Sie die Datei.', admin: 'Das Protokoll des Scanners oder der Firewall nennt den Grund.' },
  ),
  sessionBlocked: message(
    'Eine Firewall oder ein Proxy vor Cumulus hat die Anfrage blockiert (HTTP 403), vermutlich weil Ihre Sitzung abgelaufen war.',
    { next: 'Versuchen Sie es noch einmal.' },
  ),
  wrongPath: (cipUrl) =>
    message('Der Webserver hat die Anfrage nicht an Cumulus weitergegeben (HTTP 404).', {
      admin: cipUrl ? `Prüfen Sie den Pfad in ${cipUrl}.` : 'Er muss alle Pfade unter der Adresse von CIP weitergeben.',
    }),
  transferFiltered: message(
    'Der Webserver hat die Datei nicht an Cumulus weitergegeben (HTTP 404); so lehnt IIS eine zu große Datei oder einen zu langen Kommentar ab.',
    {
      next: 'Versuchen Sie einen kürzeren Kommentar oder eine kleinere Datei.',
      admin: 'Erhöhen Sie maxAllowedContentLength und maxQueryString.',
    },
  ),
  requestTooSlow: message('Der Server hat nicht länger auf die Anfrage gewartet (HTTP 408).', {
    next: 'Versuchen Sie es erneut.',
  }),
  fileTooLargeForServer: message('Die Datei ist zu groß für den Server vor Cumulus (HTTP 413).', {
    next: 'Speichern Sie eine kleinere.',
    admin: 'Erhöhen Sie dort das Upload-Limit: client_max_body_size in nginx, maxAllowedContentLength in IIS.',
  }),
  requestTooLarge: (detail) =>
    message(`Die Anfrage ist zu groß für den Server vor Cumulus${detail}.`, {
      next: 'Fragen Sie weniger auf einmal an.',
      admin: 'Erhöhen Sie dort die Limits für Anfragen und Header.',
    }),
  urlTooLong: (urlBytes) =>
    message('Kommentar, Name oder Upload-Optionen sind zu lang für den Server.', {
      next: 'Kürzen Sie sie.',
      admin: urlBytes && `${urlBytes} sollte dem URL-Limit des Webservers entsprechen.`,
    }),
  tooManyRequests: message('Der Server vor Cumulus hat zu viele Anfragen erhalten (HTTP 429).'),
  cipDown: (detail) => message(`Cumulus ist hinter seinem Gateway ausgefallen${detail}.`),
  serviceUnavailable: message('Cumulus ist nicht verfügbar oder überlastet (HTTP 503).'),
  gatewayTimeout: (detail) =>
    message(`Das Gateway vor Cumulus hat nicht länger auf Cumulus gewartet${detail}.`, {
      next: 'Versuchen Sie es später erneut.',
      admin: 'Erhöhen Sie das Zeitlimit des Gateways.',
    }),
  tryLater: 'Versuchen Sie es später erneut.',
  tryIn: (seconds) => `Versuchen Sie es in ${seconds} s erneut.`,
  replyTooLarge: (replyMB) =>
    message('Die Antwort von Cumulus ist zu groß.', {
      next: 'Grenzen Sie die Anfrage ein.',
      admin: replyMB
        ? `${replyMB} ist die Grenze für Listen. Andere Antworten sollten nie so groß sein.`
        : 'Bitten Sie CI HUB, die Grenze für Antworten zu erhöhen, oder zeigen Sie weniger Felder als Details.',
    }),
  shuttingDown:
    'Der Adapter startet neu, deshalb wurde diese Änderung nicht begonnen. Versuchen Sie es gleich noch einmal.',
  queueFull: (limit, setting) =>
    message(
      `Zu viele Dateien warten auf das Hochladen: Die Grenze ist ${limit} MB. Diese Datei wurde nicht gesendet.`,
      {
        next: 'Versuchen Sie es wieder, wenn die anderen angekommen sind.',
        admin: setting && `Die Einstellung für diese Grenze ist ${setting}.`,
      },
    ),
  queueStalled:
    'Die Uploads vor diesem kommen nicht mehr voran, deshalb wurde diese Datei nicht gesendet. Versuchen Sie es später wieder.',
  sessionLost: message('Cumulus beendet Ihre Sitzung immer wieder.', { next: 'Versuchen Sie es gleich noch einmal.' }),
  noLicence: message('Cumulus hat gerade keine freie Lizenz.', { next: 'Versuchen Sie es in einigen Minuten erneut.' }),
  notActivated: message('Dieses Cumulus ist nicht für den Zugriff über CIP lizenziert.', {
    admin: 'Aktivieren Sie die Seriennummer für CIP auf dem Cumulus-Server.',
  }),
  tooOld: (detail) =>
    message(`Dieser CIP-Server${detail} ist zu alt.`, { admin: 'Der Adapter braucht CIP 9.2 oder neuer.' }),
  reference: (id) => `(Referenz: ${id})`,
  ownFault: 'Im Cumulus-Adapter ist ein eigener Fehler aufgetreten. Informieren Sie Ihre Cumulus-Administration.',

  // Catalogs
  thisCatalog: 'dieser Katalog',
  catalogDown: (catalog) =>
    message(`CIP erreicht den Cumulus-Server nicht, auf dem ${catalog} liegt.`, {
      next: 'Versuchen Sie es später erneut.',
    }),
  catalogPassword: (catalog) =>
    message(`Der Server, auf dem ${catalog} liegt, nimmt Ihr Passwort nicht an.`, {
      next: 'Melden Sie sich neu an oder fragen Sie Ihre Cumulus-Administration.',
    }),
  aliasPinned: (key, alias) =>
    message('Dieser Katalog ist nicht richtig eingerichtet.', {
      admin: `${key}: Der Alias ${alias} ignoriert, wer sich anmeldet, und wird daher nicht verwendet. Legen Sie in cip-config.xml einen Alias ohne eigenen Benutzer an und verwenden Sie diesen.`,
    }),
  aliasUnclear: (key, alias) =>
    message('Dieser Katalog lässt sich gerade nicht sicher öffnen.', {
      next: 'Versuchen Sie es später erneut.',
      admin: `${key}: CIP sagt nicht, warum der Alias ${alias} nicht als die angemeldete Person arbeitet. Der Katalog ist für dieses Konto vielleicht gesperrt. Öffnet er sich für niemanden, kennt CIP den Alias vielleicht nicht. Verwenden Sie einen Alias ohne eigenen Benutzer.`,
    }),
  aliasMissing: (key, alias) =>
    message('Dieser Katalog ist nicht richtig eingerichtet.', {
      admin: `${key}: CIP hat keinen Alias ${alias}. Prüfen Sie aliasName in cip-config.xml.`,
    }),
  catalogMissing: (key, alias) =>
    message('Dieser Katalog ist nicht richtig eingerichtet.', {
      admin: `${key}: Cumulus hat keinen Katalog für den Alias ${alias}. Prüfen Sie catalogName in cip-config.xml.`,
    }),
  settingFaulty: (key, problem) =>
    message('Das ist nicht richtig eingerichtet.', { admin: `${key} lässt sich nicht anwenden: ${problem}` }),
  noSuchCategory: (alias, name) =>
    `${alias} hat keine Kategorie ${name}. Geben Sie den ganzen Pfad mit Doppelpunkten oder die ID an.`,
  severalCategories: (alias, name) =>
    `${alias} hat mehrere Kategorien ${name}. Geben Sie den ganzen Pfad oder die ID an.`,
  categoriesRefused: (alias) => `CIP nennt die Kategorien von ${alias} nicht. Erlauben Sie metadata/getcategories.`,
  fieldRefused: (catalog, field, setting) =>
    message(`Cumulus liefert das Feld ${field} von ${catalog} nicht, und ohne es geht das nicht sicher.`, {
      admin: `Die Benutzer brauchen das Recht, dieses Feld zu sehen${setting ? `, oder die Einstellung ${setting} muss geändert werden` : ''}.`,
    }),
  recordUnread: (catalog) =>
    message(`Cumulus konnte nicht alle Daten eines Assets in ${catalog} liefern, und ohne sie geht das nicht sicher.`, {
      next: 'Versuchen Sie es noch einmal.',
      admin: 'Schlägt es wieder fehl, suchen Sie im Protokoll von CIP nach einem beschädigten Datensatz.',
    }),
  notConnected: (alias) =>
    `Der Katalog ${alias} ist nicht mit CI HUB verbunden. Fragen Sie Ihre Cumulus-Administration.`,
  leftOut: (catalog) => `${catalog} fehlt in dieser Liste.`,
  denied: message('Cumulus erlaubt Ihnen das nicht.', {
    next: 'Fragen Sie Ihre Cumulus-Administration, wenn Sie es brauchen.',
  }),
  deniedJob: (job, permissions) => message(`Cumulus erlaubt Ihnen nicht, ${job}.`, { next: askFor(permissions) }),
  mayLackPermission: (job, permissions) =>
    `Um ${job}, brauchen Sie ${permissions}. Fragen Sie Ihre Cumulus-Administration, ob Sie das haben.`,
  job: {
    browse: 'diesen Katalog zu öffnen',
    original: 'ein Original herunterzuladen',
    assetAction: 'diese Konvertierung zu verwenden',
    upload: 'Dateien hochzuladen',
    lock: 'Assets zu sperren oder zu entsperren',
    checkIn: 'eine neue Version einzuchecken',
    change: 'diese Änderung vorzunehmen',
    delete: 'dieses Asset zu löschen',
    createCategory: 'Kategorien anzulegen',
    renameCategory: 'Kategorien umzubenennen',
    deleteCategory: 'Kategorien zu löschen',
  },
  forCategories: (permissions) => `${permissions} für Kategorien`,
  withFileToo: (always, forFile) => `${always} und, wenn auch die Datei gelöscht wird, ${forFile}`,
  catalogAccess: 'Zugriff auf den Katalog',
  seesNothing: (catalog) =>
    `Cumulus zeigt Ihnen in ${catalog} kein Asset. Wenn es dort welche gibt, bitten Sie Ihre Cumulus-Administration um die Berechtigung "View Item".`,
  fieldMissing: (detail) =>
    message(`Im Katalog fehlt ein Feld; vielleicht wurde er gerade geändert${detail}.`, {
      next: 'Versuchen Sie es erneut.',
    }),

  // Finding
  itemGone: message('Dieses Asset oder diese Kategorie wurde in Cumulus nicht gefunden, vielleicht gelöscht.', {
    next: 'Aktualisieren Sie die Liste.',
  }),
  assetGone: 'Dieses Asset wurde nicht gefunden. Es ist vielleicht gelöscht oder für Sie nicht verfügbar.',
  categoryGone: 'Diese Kategorie wurde nicht gefunden oder liegt außerhalb des hier angebotenen Katalogteils.',
  categoryUnread:
    'Cumulus hat diese Kategorie nicht gefunden oder konnte sie nicht lesen. Sie ist vielleicht gelöscht. Aktualisieren Sie die Liste.',
  collectionGone: message('Diese Sammlung wurde nicht gefunden.', {
    next: 'Sie ist vielleicht gelöscht oder nicht für Sie freigegeben.',
  }),
  folderGone: (name) => `Der Ordner ${name} wurde nicht gefunden. Er wurde vielleicht entfernt.`,
  taskGone: 'Diese Aufgabe wurde nicht gefunden. Sie ist vielleicht erledigt oder Ihnen nicht mehr zugewiesen.',
  noCollections: (version) => `Sammlungen brauchen CIP 10.0 oder neuer. Dieser Server hat ${version}.`,
  notBrandSection: 'Dieser Ordner ist kein Bereich des Brand Hub.',
  listCut: (cap, catalog) =>
    `Cumulus begrenzt diese Liste auf die ersten ${cap} Treffer aus ${catalog}. Grenzen Sie sie ein, um die übrigen zu sehen.`,
  noneSoFar: (count) =>
    `Keines der nächsten ${count} Assets passt zum Filter. Laden Sie weitere, oder grenzen Sie die Liste mit einem Ordner oder Suchwort ein.`,
  pageTooFar:
    'Mit diesem Filter lässt sich eine so späte Seite nicht über ihre Nummer öffnen. Grenzen Sie die Liste ein, oder laden Sie sie von vorn Seite für Seite.',
  orderLost:
    'Cumulus kann diese Liste nicht mehr in derselben Reihenfolge liefern, deshalb könnten Assets doppelt kommen oder fehlen. Öffnen Sie die Liste noch einmal von vorn.',
  noImageSearch: 'Cumulus kann hier nicht mit einem Bild suchen. Geben Sie stattdessen Wörter ein.',
  searchTooLong: (limit) => `Die Suche ist zu lang: Erlaubt sind ${limit} Zeichen. Kürzen Sie sie.`,
  listTooLong: (entries, characters) =>
    `Die Liste ist zu lang: Die Grenze liegt bei ${entries} Einträgen und ${characters} Zeichen. Fügen Sie sie in Teilen ein.`,
  entryTooLong: (limit) => `Ein Eintrag der Liste ist zu lang: Die Grenze liegt bei ${limit} Zeichen. Kürzen Sie ihn.`,
  queryRefused: (detail) => message(`Cumulus versteht die Abfrage nicht${detail}.`),
  queryInvalid: (problem) => `Die Cumulus-Abfrage ist ungültig: ${problem}.`,
  notClosed: (part) => `${part} wird nicht geschlossen`,
  outOfPlace: (part) => `${part} steht an der falschen Stelle`,
  noOperator: (part) => `auf "${part}" muss ein Operator wie == oder ? folgen`,
  noValue: (part) => `der Wert für "${part}" fehlt`,
  noJoin: (part) => `vor "${part}" muss && oder || stehen`,
  noField: 'ein Feld fehlt',
  tooDeep: 'sie ist zu tief verschachtelt',
  tooLong: 'sie ist zu lang',
  needsNewerCip: (what, needed, version) =>
    `${what} braucht CIP ${needed} oder neuer, dieser Server hat aber ${version}.`,
  unknownField: (catalog, field) => `${catalog} hat kein Feld ${field}.`,
  unknownValue: (catalog, value, field) => `${catalog} hat im Feld ${field} keinen Wert ${value}.`,
  noContains: (catalog, field) =>
    `${catalog} kann nicht innerhalb des Feldes ${field} suchen. Verwenden Sie == mit dem ganzen Wert.`,

  // Placing
  fileGone: message('Cumulus hat den Datensatz, findet aber die Datei nicht.', {
    admin: 'Die Datei wurde verschoben, oder CIP kann sie nicht lesen.',
  }),
  versionGone: message('Diese Version wurde in Cumulus nicht gefunden.', {
    next: 'Wählen Sie eine andere aus dem Versionsverlauf.',
  }),
  noPreview: message('Cumulus kann von dieser Datei keine Vorschau erzeugen.', {
    next: 'Platzieren Sie stattdessen das Original.',
  }),
  notConverted: message('Cumulus kann diese Datei so nicht umwandeln.', {
    next: 'Platzieren Sie stattdessen das Original.',
  }),
  onlyThumbnail: (conversion, name) =>
    `Cumulus kann ${conversion} von ${name} nicht erzeugen: Es gibt nur eine Miniatur. Platzieren Sie stattdessen das Original.`,
  notDelivered: (name, detail, permissions) =>
    `Cumulus kann ${name} nicht liefern${detail}. Vielleicht ist die Datei offline, oder Ihnen fehlt eine Berechtigung${permissions ? `: Sie brauchen ${permissions}` : ''}. Fragen Sie Ihre Cumulus-Administration.`,
  pageForFile: (name) =>
    `Statt ${name} kam eine Webseite, vielleicht die Anmeldung eines Gateways vor Cumulus. Informieren Sie Ihre Cumulus-Administration.`,
  noDownload: (name, permissions) =>
    message(`Cumulus erlaubt Ihnen nicht, ${name} herunterzuladen.`, { next: askFor(permissions) }),
  wrongConversion: (conversion, name, made, expected, setting) =>
    message(`${conversion} macht aus ${name} eine .${made}-Datei statt .${expected}.`, {
      next: 'Platzieren Sie stattdessen das Original.',
      admin: `Korrigieren Sie die Endung in ${setting}.`,
    }),
  pageGone: message('Das Dokument hat diese Seite nicht.', { next: 'Wählen Sie eine andere.' }),
  hasExpired: (name, day) =>
    `${name} kann nicht platziert werden: Die Nutzungsrechte endeten am ${day}. Wählen Sie ein anderes Asset.`,
  notReleased: (name, day) => `${name} kann noch nicht platziert werden: Die Nutzungsrechte gelten ab ${day}.`,
  usageUnreadable: (name, setting) =>
    message(`Die Nutzungsdaten von ${name} sind nicht lesbar, deshalb ist das Platzieren abgeschaltet.`, {
      admin: `Die Einstellung ${setting} muss ein Datumsfeld des Katalogs nennen, das die Benutzer sehen dürfen.`,
    }),
  noConversion: (id) => `Die Umwandlung ${id} gibt es nicht. Wählen Sie eine andere.`,
  actionNotListed:
    'Cumulus bietet diese Umwandlung im Moment nicht an. Versuchen Sie es später wieder oder wählen Sie eine andere.',
  linksUnsafe: (setting) =>
    message('Bilder und Downloads sind auf diesem Server abgeschaltet.', {
      admin: `Die Constraints von ${setting} greifen nicht, ein Link könnte also Datensätze suchen oder ändern. „Einrichtung prüfen“ auf der Anmeldeseite zeigt die Lösung.`,
    }),
  linksTooOld: (setting) =>
    message('Dieser Server ist für CI HUB nicht richtig eingerichtet.', {
      admin: `${setting} braucht CIP 10.0 oder neuer. Aktualisieren Sie CIP, oder verzichten Sie auf diesen Schutz, indem Sie die Einstellung entfernen.`,
    }),
  linksRefused: (setting, alias) =>
    message('Dieser Server ist für CI HUB nicht richtig eingerichtet.', {
      admin: `${setting}: CIP öffnet auf dem Alias ${alias} keine Sitzung. Prüfen Sie dessen aliasName und dass er session/open erlaubt.`,
    }),

  // Files and names
  fileEmpty: 'Die Datei ist leer. Speichern Sie sie und laden Sie sie dann erneut hoch.',
  fileBroken:
    'Die Datei ist nicht vollständig angekommen: Ihre Base64-Daten sind beschädigt. Laden Sie sie erneut hoch.',
  fileMissing: 'Die Anfrage enthält keine Datei (dataBuffer oder dataBase64). Laden Sie sie erneut hoch.',
  fileTooLarge: (limit) => `Die Datei ist größer als das Upload-Limit von ${limit} MB.`,
  nameEmpty: 'Der Name ist leer. Geben Sie einen Namen ein.',
  nameTooLong: (limit) => `Der Name ist länger als ${limit} Zeichen. Kürzen Sie ihn.`,
  nameHasControl: (name) => `Der Name ${name} enthält ein Steuerzeichen. Entfernen Sie es.`,
  nameHasPath: (name) => `Der Dateiname ${name} enthält einen Pfad. Geben Sie nur den Namen an, ohne Schrägstriche.`,
  nameReserved: (name) => `Der Name ${name} ist Cumulus vorbehalten. Wählen Sie einen anderen.`,
  folderExists: (name) => `Einen Ordner namens ${name} gibt es hier schon. Wählen Sie einen anderen Namen.`,
  commentTooLong: (fits) =>
    `Der Kommentar ist zu lang für den Server. Kürzen Sie ihn auf ${fits} Zeichen und versuchen Sie es erneut.`,
  noNotes: (catalog) => `${catalog} hat kein Feld Notizen für den Kommentar. Laden Sie die Datei ohne Kommentar hoch.`,
  noSuchChoice: (catalog, field, value) =>
    `${catalog} hat für ${field} keinen Wert ${value}. Wählen Sie einen anderen.`,
  otherType: (name, old, next) =>
    `Eine neue Version von ${name} muss ebenfalls eine .${old}-Datei sein. Laden Sie die .${next}-Datei als neues Asset hoch.`,

  // Changes that are refused
  readOnly: (catalog) => `Der Katalog ${catalog} ist in CI HUB schreibgeschützt.`,
  mayNotChange: (name, permissions) =>
    message(`Cumulus erlaubt Ihnen nicht, ${name} zu ändern.`, { next: askFor(permissions) }),
  lockedBy: (name, holder) =>
    `${name} ist von ${holder} gesperrt. Bitten Sie darum, es einzuchecken, und versuchen Sie es dann erneut.`,
  ifThatIsYou: 'Wenn Sie das selbst sind, melden Sie sich mit diesem Benutzernamen an.',
  noLocks: (name, catalog) =>
    message(`${name} lässt sich nicht sperren: ${catalog} hat keine Versionskontrolle.`, {
      admin: 'Wenn Vault aktiv ist, setzen Sie lockUserField für diesen Katalog.',
    }),
  checkLocation: (location) =>
    `${ADMIN} Wenn jede Sperre scheitert, prüfen Sie, ob die Einstellung checkoutLocation, ${location}, eine Location in cip-config.xml nennt, in die CIP schreiben kann.`,
  noVersions: (name) =>
    message(`${name} hat keine Versionskontrolle, eine neue Version würde die alte Datei zerstören.`, {
      next: 'Laden Sie es als neues Asset hoch.',
      admin: 'allowOverwrite erlaubt solche Aktualisierungen.',
    }),
  notInVault: (name) =>
    message(`${name} liegt nicht in Vault, lässt sich daher nicht sperren und hat keine Versionen.`, {
      next: 'Laden Sie eine geänderte Datei als neues Asset hoch.',
      admin: 'Das Asset Handling Set eines Uploads kann bestimmen, ob die Datei in Vault abgelegt wird.',
    }),
  noPlaceForComment: (name) =>
    `${name} hat keine Versionen, Ihr Kommentar lässt sich daher nicht speichern. Es wurde nichts geändert. Senden Sie die Datei ohne Kommentar, um sie zu ersetzen.`,
  duplicate: (name) =>
    `Cumulus hat ${name} als Duplikat eines vorhandenen Assets ignoriert. Es wurde nichts hochgeladen.`,
  masterChanged: (name) =>
    `Cumulus hat ${name} als Duplikat eines Assets ignoriert, das gerade geändert oder gelöscht wurde. Laden Sie es erneut hoch.`,
  masterKeepsValues: 'Um ein vorhandenes Asset hier abzulegen, laden Sie es ohne Kommentar und Feldwerte hoch.',
  importFailed: (name) =>
    `Cumulus konnte ${name} nicht importieren oder hat es ignoriert. Es wurde nichts hochgeladen. Prüfen Sie die Datei.`,
  checkAssetLocation: `${ADMIN} Wenn jeder Upload scheitert, prüfen Sie, ob der Katalog eine Central Asset Location hat und ob das Asset Handling Set aus dem Dialog oder aus handlingSet existiert und Dateien dorthin kopiert.`,
  noUploadHere: 'Hier lassen sich keine Assets hochladen. Wählen Sie eine Kategorie, eine Sammlung oder "Alle Assets".',
  onlyFirstCatalog: 'CIP kann nur in den ersten Katalog dieses Alias hochladen. Wählen Sie dort eine Kategorie.',
  uploadHidden: (catalog) =>
    message(`In ${catalog} lässt sich nichts hochladen, weil es dort läge, wo niemand es sieht.`, {
      admin: 'CIP lädt nur in den ersten Katalog eines Alias hoch, und rootCategory liegt in einem anderen.',
    }),
  noMoveHere: 'Hierher lassen sich keine Assets verschieben. Wählen Sie eine Kategorie oder eine Sammlung.',
  otherCatalog: (name) =>
    `${name} lässt sich nicht in einen anderen Katalog verschieben. Laden Sie es herunter und dort hoch.`,
  notDirectlyIn: (name, folder) =>
    `${name} liegt nicht direkt in ${folder}. Öffnen Sie die Kategorie, in der es liegt, und verschieben Sie es von dort.`,
  notFromCollection: 'Dieses Asset stammt nicht aus dem Katalog dieser Sammlung.',
  noDeleting: (catalog) =>
    `Das Löschen ist für ${catalog} in CI HUB abgeschaltet. Bitten Sie Ihre Cumulus-Administration, das Asset zu löschen.`,
  isProtected: (name) =>
    `${name} wurde nicht gelöscht: Sein Feld Do Not Delete Record ist gesetzt. Das lässt sich nur in Cumulus ändern.`,
  isReferenced: (name, documents) => `${name} wurde nicht gelöscht. Diese Dokumente verwenden es: ${documents}.`,
  isReferencedUnseen: (name) =>
    `${name} wurde nicht gelöscht: Es wird in einem Dokument verwendet, das Ihnen nicht angezeigt wird.`,
  inSeveralCategories: (name, categories) =>
    `${name} wurde nicht gelöscht: Es liegt in mehreren Kategorien (${categories}). Öffnen Sie eine davon, um es dort herauszunehmen.`,
  inUnseenCategories: (name) =>
    `${name} wurde nicht gelöscht: Es liegt in mehreren Kategorien, die Ihnen nicht angezeigt werden.`,
  others: (count) => `${count} weitere`,
  notInThisCategory: (name) =>
    `${name} wurde nicht gelöscht: Es liegt nicht oder nicht mehr direkt in dieser Kategorie. Öffnen Sie zum Löschen die Kategorie, in der es liegt.`,
  wouldLeaveRoot: (name) =>
    `${name} wurde nicht gelöscht: Es liegt auch in einer Kategorie, die hier nicht angezeigt wird. Ohne die angezeigte verschwände es aus CI HUB. Verschieben Sie es stattdessen.`,
  usesUnknown: (name) => `${name} wurde nicht gelöscht, weil Cumulus nicht mitgeteilt hat, wo es verwendet wird.`,
  fieldsChanged: (name) =>
    `${name} wurde nicht gelöscht, weil sich die Felder des Katalogs gerade geändert haben. Versuchen Sie es erneut.`,
  noDeleteInBrandHub: 'Aus dem Brand Hub lassen sich keine Assets löschen.',
  noDeleteOfVersion:
    'Eine einzelne Version lässt sich nicht löschen. Löschen Sie das Asset selbst, um alle Versionen zu entfernen.',
  noFolderHere:
    'Hier lassen sich keine Ordner anlegen. Wählen Sie eine Kategorie, "Sammlungen" oder "Geteilte Sammlungen".',
  fixedFolder: 'Dieser Ordner ist fester Teil des Katalogs. Er lässt sich weder umbenennen noch löschen.',
  categoryNotEmpty: (name) =>
    `Die Kategorie ${name} ist nicht leer: Sie hat Assets oder Unterkategorien, die Sie vielleicht nicht alle sehen. Verschieben Sie diese zuerst.`,
  emptinessUnknown: (name) =>
    `Cumulus gibt nicht an, ob die Kategorie ${name} leer ist, daher wurde sie nicht gelöscht. Löschen Sie sie in Cumulus.`,
  collectionNotEmpty: (name) => `Die Sammlung ${name} ist nicht leer. Entfernen Sie zuerst ihre Assets.`,
  mayNotChangeCollection: (name) => `Sie dürfen die Sammlung ${name} nicht ändern.`,
  mayNotCreateCollection:
    'Sie dürfen hier keine Sammlungen anlegen. Bitten Sie Ihre Cumulus-Administration um die Berechtigung, private Sammlungen anzulegen.',
  mayNotShareCollection:
    'Sie dürfen keine geteilten Sammlungen anlegen. Bitten Sie Ihre Cumulus-Administration um diese Berechtigung.',
  hiddenMembers: (name) =>
    `${name} enthält auch Assets, die hier nicht sichtbar sind und verloren gingen. Ändern Sie die Sammlung in Cumulus.`,
  tooManyLinks: (limit) => `Das Dokument verknüpft zu viele Assets: Erlaubt sind ${limit}.`,

  // Changes whose outcome is not whole, or not known
  notConfirmed: (what) => `Cumulus hat ${what} nicht bestätigt.`,
  mayHaveHappened: 'Es ist unbekannt, ob es geklappt hat. Aktualisieren und prüfen Sie, bevor Sie es erneut versuchen.',
  mayStillHappen:
    'Die Änderung ist noch nicht in Cumulus, und es ist unbekannt, ob sie noch ankommt. Aktualisieren und prüfen Sie, bevor Sie es erneut versuchen.',
  tooLargeToCompare: (limit) =>
    `Die Datei ist größer als ${limit} MB und wurde deshalb nicht mit der in Cumulus gespeicherten verglichen.`,
  lookAtRecord: (id) => `Sehen Sie sich in Cumulus die Datei des Datensatzes ${id} an.`,
  lookAtNewest: 'Sehen Sie sich die neuesten Assets des Katalogs an.',
  theUpload: (name) => `das Hochladen von ${name}`,
  theNewFile: (name) => `die neue Datei für ${name}`,
  theNewVersion: (name) => `die neue Version von ${name}`,
  theNewName: (name) => `den neuen Namen von ${name}`,
  theNewFolder: (name) => `den neuen Ordner ${name}`,
  theDeletion: (name) => `das Löschen von ${name}`,
  theUnlocking: (name) => `das Entsperren von ${name}`,
  theFiling: (name) => `den Kategoriewechsel von ${name}`,
  theMembership: (name, collection) => `die Änderung von ${name} in der Sammlung ${collection}`,
  aLink: 'eine Verknüpfung',
  checkoutUnknown: (name) =>
    `Cumulus hat die Sperre von ${name} nicht bestätigt. Es ist unbekannt, ob es jetzt auf Ihren Namen gesperrt ist. Aktualisieren Sie und entsperren Sie es, wenn Sie es nicht brauchen.`,
  stillLocked: (name) =>
    `${name} ist vielleicht noch auf Ihren Namen gesperrt. Entsperren Sie es oder senden Sie die neue Version erneut.`,
  lockKept: (name) =>
    `Bis die Version ankommt, bleibt ${name} auf Ihren Namen gesperrt. Warten Sie einige Minuten, bevor Sie es entsperren: Das würde das Einchecken abbrechen.`,
  renameUnknown: (name) => `Es ist unbekannt, ob ${name} umbenannt wurde.`,
  notRenamed: (name) => `Cumulus hat ${name} über CIP nicht umbenannt. Benennen Sie es in Cumulus um.`,
  halfMoved: (name, to, from) => `${name} liegt jetzt in ${to}, vielleicht aber auch noch in ${from}.`,
  moveAgain: 'Verschieben Sie es zum Abschluss noch einmal.',
  notFiled: (name, id, folder) =>
    `${name} wurde als Datensatz ${id} hochgeladen, ist aber vielleicht nicht in ${folder} abgelegt.`,
  masterNotFiled: (name, id) =>
    `Cumulus hat ${name} bereits als Datensatz ${id}, es ist aber vielleicht nicht in diesem Ordner abgelegt.`,
  fileItYourself: (catalog) =>
    `Sie finden es in ${catalog} unter "Alle Assets". Verschieben Sie es, aber laden Sie es nicht erneut hoch.`,
  haveItFiled: 'Bitten Sie Ihre Cumulus-Administration, es abzulegen; laden Sie es nicht erneut hoch.',
  linksMissing: (name, failed, all) =>
    `${name} ist hochgeladen, aber ${failed} von ${all} Verknüpfungen zu seinen Assets fehlen vielleicht.`,

  // Requests that a client got wrong
  invalidRequest: (field, problem) => `Die Anfrage ist ungültig: "${field}" ${problem}.`,
  isMissing: 'fehlt',
  mustBeText: 'muss Text sein',
  mustBeFlag: 'muss true oder false sein',
  mustBeCount: 'muss eine ganze Zahl ab 1 sein',
  mustBeOptions: 'muss eine Liste von höchstens 200 Options-IDs mit je höchstens 2.000 Zeichen sein',
  mustBeAssetIds: 'muss eine Liste von Asset-IDs sein',
  notAssetId: (text) => `${text} ist keine Cumulus-Asset-ID.`,
  notFolderId: (text) => `${text} ist keine Cumulus-Ordner-ID.`,
  notTaskId: (text) => `${text} ist keine Cumulus-Aufgaben-ID.`,
  badCursor: 'Die Seitenmarke ("more") ist ungültig. Öffnen Sie die Liste noch einmal von vorn.',
  foreignCursor: 'Die Seitenmarke ("more") gehört zu einer anderen Liste. Öffnen Sie diese noch einmal von vorn.',
  tooManyIds: (limit) => `Zu viele Assets auf einmal: Erlaubt sind ${limit} IDs. Fragen Sie weniger an.`,
};
