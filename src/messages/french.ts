import type { Words } from './english.js';
import { messagesWith } from './message.js';

/** Machine-translated from english.ts. */

const ADMIN = 'Signalez ceci à votre administrateur Cumulus :';
const message = messagesWith(ADMIN);
const askFor = (permissions: string) =>
  `Il vous faut pour cela ${permissions}. Adressez-vous à votre administrateur Cumulus, puis reconnectez-vous.`;

export const FRENCH: Words = {
  // Labels
  description: 'Description',
  file: 'Fichier',
  listed: (parts) => new Intl.ListFormat('fr').format(parts),
  yes: 'Oui',
  no: 'Non',
  related: 'Ressources associées',
  inAll: 'Au total',
  searchFor: 'Rechercher',
  version: 'Version',
  author: 'Déposée par',
  date: 'Date',
  comment: 'Commentaire',
  workflow: 'Workflow',
  state: 'État',
  catalog: 'Catalogue',
  allAssets: 'Toutes les ressources',
  topCategories: { $Categories: 'Catégories', $Keywords: 'Mots-clés', $Sources: 'Sources' },
  collections: 'Collections',
  sharedCollections: 'Collections partagées',
  savedQueries: 'Requêtes enregistrées',
  unavailable: 'indisponible',
  fileType: 'Type de fichier',
  rating: 'Évaluation',
  modified: 'Fichier modifié',
  added: 'Date d’ajout',
  periods: {
    week: '7 derniers jours',
    month: '30 derniers jours',
    year: '12 derniers mois',
    older: 'Il y a plus d’un an',
  },
  addedBy: 'Ajoutée par',
  addedByMe: 'Ajoutée par moi',
  orientation: 'Orientation',
  orientations: { portrait: 'Portrait', landscape: 'Paysage', square: 'Carré' },
  longerSide: 'Côté le plus long',
  atLeastPixels: (pixels) => `Au moins ${pixels.toLocaleString('fr')} pixels`,
  printSize: 'Taille d’impression',
  decimalMark: ',',
  inches: 'po',
  dpi: 'ppp',
  checkedOut: 'Verrouillée',
  byMe: 'Par moi',
  subcategories: 'Sous-catégories',
  below: 'Inclure les sous-catégories',
  exact: 'Cette catégorie uniquement',
  sort: 'Ordre de tri',
  order: {
    newest: 'Les plus récentes d’abord',
    oldest: 'Les plus anciennes d’abord',
    changed: 'Les dernières modifiées d’abord',
    name: 'Nom, de A à Z',
    nameDescending: 'Nom, de Z à A',
    largest: 'Les plus volumineuses d’abord',
  },
  incomplete: 'Cette liste est incomplète',
  widerSearch: 'La recherche a porté sur tout le catalogue',
  howRead: 'Comment votre recherche a été lue',
  handlingSet: 'Jeu de traitement des ressources',
  permissionTemplate: 'Modèle d’autorisations',
  metadata: 'Métadonnées',
  category: (id) => `Catégorie ${id}`,
  moreOptions: (most) =>
    `Seules les ${most} premières options sont affichées. Pour une autre, cherchez ainsi : query: "Nom du champ" == "Option"`,
  lowres: 'Basse résolution',
  fullSize: (format) => `${format}, taille d’origine`,
  pageAsPng: (page) => `PNG, page ${page}`,

  // Usage rights: the filter, and an asset's states
  usage: 'Droits d’utilisation',
  usageOptions: {
    usable: 'Utilisable',
    expiring: 'Expire dans les 30 jours',
    notUsable: 'Non utilisable',
  },
  expired: 'Droits expirés',
  notYet: 'Pas encore utilisable',
  unknown: 'Droits d’utilisation inconnus',
  usableUntil: (day) => `Expire le ${day}`,

  // Why a list may be wrong or incomplete
  notSorted: (catalog) => `Cumulus ne peut pas trier ${catalog} de cette façon. L’ordre est donc peut-être incorrect.`,
  searchReduced: (catalog) =>
    `Cumulus ne peut pas exécuter toute la recherche dans ${catalog}. Les résultats sont donc peut-être incorrects ou incomplets.`,
  searchedCatalog: (catalog) =>
    `Cette recherche porte sur tout le catalogue ${catalog}. Pour chercher dans une collection ou une requête enregistrée, ouvrez-la d’abord.`,
  readAsList: (count) => `Le texte a été lu comme une liste de ${count} ${count === 1 ? 'entrée' : 'entrées'}.`,
  readAsName: (name) => `Le chemin a été ignoré. Seul le nom de fichier ${name} a été recherché.`,
  passedOver: (parts) => `Éléments ignorés : ${parts}.`,
  onlySimilar: (text) =>
    `Rien n’a été trouvé pour ${text} tel quel. Ces ressources sont seulement similaires : vérifiez leur nom.`,
  onlySimilarFor: (entries) => `Seules des ressources similaires ont été trouvées pour ${entries} : vérifiez leur nom.`,
  onlyFolders: 'Aucune ressource ne contient ces mots, mais le chemin de ces dossiers les contient.',
  numbersCut: (numbers) =>
    `Un tableur a tronqué ces numéros, qui ne trouvent donc rien : ${numbers}. Mettez la colonne au format texte, puis copiez-la à nouveau.`,
  unsupportedSearch:
    'Cette recherche n’a pas été comprise. OU ne relie que le mot précédent et le mot suivant, et SAUF n’exclut que le mot suivant. Écrivez-la sans groupes, par exemple : logo -vert -ancien',
  entriesMissing: (count, entries) => `Rien n’a été trouvé pour ${count} des entrées : ${entries}.`,
  entriesUnsure: (entries) =>
    `On ne sait pas si ces entrées ont donné un résultat : ${entries}. Recherchez-les séparément.`,
  filterRefused: (filter, catalog) =>
    `Cumulus ne peut pas appliquer le filtre ${filter} dans ${catalog}. Ce filtre y a donc été ignoré.`,
  filterLacking: (filter, catalogs) =>
    `Le filtre ${filter} n’existe pas dans ${catalogs}. Aucune ressource n’en est donc affichée.`,
  foldersMissing: (catalog) =>
    `Cumulus ne fournit pas la liste de ces dossiers de ${catalog}. Ses ressources restent accessibles par « Toutes les ressources » et par la recherche.`,
  foldersCut: (most) =>
    `Seuls les ${most} premiers dossiers sont affichés. Utilisez la recherche pour trouver les ressources des autres.`,
  colorsDenied:
    'Cumulus ne vous autorise pas à télécharger ces couleurs. Elles s’affichent donc comme de simples fichiers. Demandez "Download Asset" et "Show Original Asset" à votre administrateur Cumulus.',
  colorsUnread: 'Cumulus n’a pas fourni certaines couleurs. Elles s’affichent donc comme de simples fichiers.',
  partlyRead: (catalog) =>
    `Cumulus n’a pas pu tout lire dans ${catalog} cette fois-ci. Il manque donc certains détails.`,
  categoryUnchecked: (catalog) =>
    `Les catégories des ressources de ${catalog} n’ont pas pu être lues. Cette liste est donc peut-être incorrecte.`,

  // The adapter in CI HUB's list, and the search box
  about: 'Trouvez, placez et déposez les ressources de vos catalogues Canto Cumulus.',
  searchHelp:
    'Tous les mots doivent être présents, avec ou sans ET entre eux. Utilisez des "guillemets" pour une expression, OU pour l’un ou l’autre mot, SAUF ou un signe moins pour exclure un mot, et * pour n’importe quel texte. Vous pouvez coller un nom de fichier, un identifiant d’enregistrement ou une liste de références d’articles. Pour une requête Cumulus, commencez par query: comme dans query: Rating >= 4 && Status == approved',
  operators: { or: 'OU', and: 'ET', not: 'SAUF' },
  filter: 'Filtre',

  // The sign-in form
  signInTitle: 'Connexion à Cumulus',
  signInIntro: 'Utilisez le même nom et le même mot de passe que dans Cumulus.',
  serverField: 'Adresse du serveur',
  userField: 'Nom d’utilisateur',
  passwordField: 'Mot de passe',
  catalogsField: 'Alias des catalogues, séparés par des virgules',
  signIn: 'Se connecter',
  cancel: 'Annuler',
  checkSetup: 'Vérifier la configuration',
  help: 'Pour obtenir de l’aide, adressez-vous à votre administrateur Cumulus.',
  enterUser: 'Saisissez votre nom d’utilisateur Cumulus.',
  enterPassword: 'Saisissez votre mot de passe. Un mot de passe vide n’est pas accepté.',
  credentialsTooLong: 'Le nom d’utilisateur ou le mot de passe est trop long.',
  wrongPassword: 'Le nom d’utilisateur ou le mot de passe est incorrect. Réessayez.',
  checkPassword: 'Vérifiez votre nom d’utilisateur et votre mot de passe.',
  tooManyAttempts: 'Trop de tentatives de connexion avec ce nom. Attendez cinq minutes, puis réessayez.',
  passwordChanged: message('Cumulus n’accepte plus votre mot de passe.', { next: 'Reconnectez-vous.' }),
  passwordExpired: message('Votre mot de passe Cumulus a expiré.', {
    next: 'Changez-le dans Cumulus, puis reconnectez-vous.',
  }),
  otherUser: message('Cumulus vous connaît sous un autre nom que celui que vous avez saisi.', {
    next: 'Saisissez votre nom d’utilisateur Cumulus, et non une adresse e-mail.',
  }),
  signedOut: message('Vous avez fermé votre session.', { next: 'Reconnectez-vous.' }),
  badToken: 'Votre session Cumulus est absente ou n’est plus valide. Reconnectez-vous.',

  // Finding a server
  enterServer: 'Saisissez l’adresse de votre serveur Cumulus, par exemple dam.example.com.',
  notAnAddress:
    'Ce n’est pas une adresse de serveur. Saisissez une adresse comme dam.example.com, sans nom d’utilisateur ni mot de passe.',
  serverNotAllowed: (host) =>
    `Le serveur ${host} n’est pas autorisé ici. Vérifiez l’adresse ou demandez à CI HUB de l’ajouter.`,
  httpNotAllowed:
    'Le simple HTTP n’est pas autorisé, car votre mot de passe circulerait en clair. Saisissez l’adresse avec https://.',
  privateAddress: message('Ce serveur n’est pas autorisé ici : son adresse réseau est privée ou réservée.', {
    next: 'Saisissez son adresse publique.',
  }),
  serverUnreachable: (host, detail) => `Le serveur ${host} est injoignable${detail}. Vérifiez l’adresse et réessayez.`,
  serverUntrusted: (host, detail) =>
    message(`Le certificat du serveur ${host} n’est pas reconnu comme fiable${detail}.`, {
      next: 'Vérifiez l’adresse.',
      admin: 'le certificat doit mentionner cet hôte et provenir d’une autorité de certification publique.',
    }),
  serverWithoutTls: (host) => `${host} ne répond pas en HTTPS sur ce port. Vérifiez l’adresse et le port.`,
  notCip: (host) =>
    `${host} répond, mais ce n’est pas un serveur CIP, ou une page de connexion se trouve devant lui. Demandez à votre administrateur Cumulus l’adresse de CIP, qui se termine en général par /CIP.`,
  enterCatalogs:
    'Ce serveur ne fournit pas la liste de ses catalogues. Saisissez leurs alias, que votre administrateur Cumulus connaît, ainsi que votre mot de passe.',
  badCatalogs: 'Saisissez jusqu’à 50 alias de catalogue, séparés par des virgules et sans barres obliques.',
  unknownAlias: (alias) =>
    `Ce serveur n’a pas d’alias de catalogue ${alias}. Vérifiez l’orthographe et les majuscules.`,
  siteFaulty: (problems) =>
    message('Ce serveur n’est pas configuré correctement pour CI HUB.', {
      admin: `dans cip-config.xml, corrigez la configuration client "cihub-cumulus" : ${problems}`,
    }),
  siteUnreadable: 'Impossible de lire les paramètres de ce serveur dans sa configuration client "cihub-cumulus".',

  // Reaching Cumulus
  refused: (detail) => message(`Cumulus a refusé la demande${detail}.`),
  unreachable: (detail) =>
    message(`Le serveur Cumulus est injoignable${detail}.`, {
      next: 'Réessayez plus tard ou prévenez votre administrateur Cumulus.',
    }),
  proxyRefused: (detail, isOwnProxy) =>
    message(`Le proxy qui mène à Cumulus n’a pas laissé passer la demande${detail}.`, {
      admin: isOwnProxy
        ? 'vérifiez HTTPS_PROXY et NO_PROXY, ainsi que le mot de passe du proxy.'
        : 'ce proxy est celui de CI HUB, prévenez donc CI HUB.',
    }),
  untrusted: (detail, caFile) =>
    message(`Le certificat du serveur Cumulus n’est pas reconnu comme fiable${detail}.`, {
      admin: caFile
        ? `vérifiez le certificat et ${caFile}.`
        : 'le certificat doit être valide, mentionner cet hôte et provenir d’une autorité de certification publique.',
    }),
  noTls: (cipUrl) =>
    message('Le port du serveur Cumulus ne propose pas TLS.', {
      admin: cipUrl ? `vérifiez le port dans ${cipUrl}.` : 'rendez CIP accessible en HTTPS sur ce port.',
    }),
  busy: message('Cumulus est occupé par d’autres demandes.', { next: 'Réessayez dans un instant.' }),
  timeout: message('Cumulus n’a pas répondu à temps.', { next: 'Réessayez dans un instant.' }),
  dropped: message('La connexion à Cumulus a été interrompue.', { next: 'Réessayez.' }),
  notCumulus: (detail) =>
    message(`Cumulus a rencontré une erreur, ou autre chose a répondu à sa place${detail}.`, {
      next: 'Réessayez plus tard.',
      admin: 'consultez les journaux de CIP et de son proxy.',
    }),
  redirected: (detail, cipUrl) =>
    message(`La demande adressée à Cumulus a été redirigée${detail}, peut-être vers une page de connexion.`, {
      admin: `${cipUrl ?? 'l’adresse saisie'} doit être l’adresse finale de CIP, sans page de connexion en amont.`,
    }),
  gatewayLogin: message('Une passerelle en amont de Cumulus exige sa propre authentification (HTTP 401).', {
    admin: 'laissez les demandes atteindre CIP sans cette authentification.',
  }),
  blocked: (detail) =>
    message(`Un pare-feu ou un proxy en amont de Cumulus a bloqué la demande${detail}.`, {
      admin: 'autorisez GET et POST sur les chemins de CIP, y compris quand ils contiennent ;jsessionid=.',
    }),
  requestBlocked: message(
    'Un pare-feu en amont de Cumulus a bloqué la demande (HTTP 403), alors qu’il en laisse passer d’autres.',
    {
      next: 'Si vous avez saisi du texte, essayez d’autres mots.',
      admin: 'le journal du pare-feu indique la règle qui l’a bloquée.',
    },
  ),
  fileBlocked: message(
    'Ce fichier a été bloqué par un antivirus ou un pare-feu en amont de Cumulus (HTTP 403). Il n’a donc pas été transféré.',
    { next: 'Vérifiez le fichier.', admin: 'le journal de l’antivirus ou du pare-feu en donne la raison.' },
  ),
  sessionBlocked: message(
    'Un pare-feu ou un proxy en amont de Cumulus a bloqué la demande (HTTP 403), sans doute parce que votre session avait pris fin.',
    { next: 'Réessayez.' },
  ),
  wrongPath: (cipUrl) =>
    message('Le serveur web n’a pas transmis la demande à Cumulus (HTTP 404).', {
      admin: cipUrl
        ? `vérifiez le chemin dans ${cipUrl}.`
        : 'le serveur web doit transmettre tous les chemins situés sous l’adresse de CIP.',
    }),
  transferFiltered: message(
    'Le serveur web n’a pas transmis le fichier à Cumulus (HTTP 404). C’est ainsi qu’IIS refuse un fichier trop volumineux ou un commentaire trop long.',
    {
      next: 'Essayez avec un commentaire plus court ou un fichier plus petit.',
      admin: 'augmentez maxAllowedContentLength et maxQueryString.',
    },
  ),
  requestTooSlow: message('Le serveur a cessé d’attendre la demande (HTTP 408).', { next: 'Réessayez.' }),
  fileTooLargeForServer: message('Le fichier est trop volumineux pour le serveur en amont de Cumulus (HTTP 413).', {
    next: 'Enregistrez un fichier plus petit.',
    admin:
      'augmentez la limite de téléversement de ce serveur : client_max_body_size dans nginx, maxAllowedContentLength dans IIS.',
  }),
  requestTooLarge: (detail) =>
    message(`La demande est trop volumineuse pour le serveur en amont de Cumulus${detail}.`, {
      next: 'Demandez moins d’éléments à la fois.',
      admin: 'augmentez les limites de ce serveur pour les requêtes et les en-têtes.',
    }),
  urlTooLong: (urlBytes) =>
    message('Le commentaire, le nom ou les options de téléversement sont trop longs pour le serveur.', {
      next: 'Raccourcissez-les.',
      admin: urlBytes && `${urlBytes} devrait correspondre à la limite du serveur web pour les URL.`,
    }),
  tooManyRequests: message('Le serveur en amont de Cumulus a reçu trop de demandes (HTTP 429).'),
  cipDown: (detail) => message(`Cumulus est hors service derrière sa passerelle${detail}.`),
  serviceUnavailable: message('Cumulus est indisponible ou surchargé (HTTP 503).'),
  gatewayTimeout: (detail) =>
    message(`La passerelle en amont de Cumulus a cessé d’attendre sa réponse${detail}.`, {
      next: 'Réessayez plus tard.',
      admin: 'augmentez le délai d’attente de la passerelle.',
    }),
  tryLater: 'Réessayez plus tard.',
  tryIn: (seconds) => `Réessayez dans ${seconds} s.`,
  replyTooLarge: (replyMB) =>
    message('La réponse de Cumulus est trop volumineuse.', {
      next: 'Affinez la demande.',
      admin: replyMB
        ? `${replyMB} est la limite pour les listes. Les autres réponses ne devraient jamais être aussi volumineuses.`
        : 'demandez à CI HUB d’augmenter sa limite pour les réponses, ou affichez moins de champs dans les détails.',
    }),
  shuttingDown: 'L’adaptateur redémarre. Cette modification n’a donc pas été lancée. Réessayez dans un instant.',
  queueFull: (limit, setting) =>
    message(
      `Trop de fichiers attendent d’être téléversés : la limite est de ${limit} Mo. Ce fichier n’a pas été envoyé.`,
      {
        next: 'Réessayez quand les autres seront arrivés.',
        admin: setting && `le paramètre qui fixe cette limite est ${setting}.`,
      },
    ),
  queueStalled:
    'Les téléversements précédents n’avancent plus. Ce fichier n’a donc pas été envoyé. Réessayez plus tard.',
  sessionLost: message('Cumulus met sans cesse fin à votre session.', { next: 'Réessayez dans un instant.' }),
  noLicence: message('Cumulus n’a aucune licence disponible pour le moment.', {
    next: 'Réessayez dans quelques minutes.',
  }),
  notActivated: message('Ce Cumulus n’a pas de licence pour l’accès par CIP.', {
    admin: 'activez le numéro de série de CIP sur le serveur Cumulus.',
  }),
  tooOld: (detail) =>
    message(`Ce serveur CIP${detail} est trop ancien.`, {
      admin: 'l’adaptateur nécessite CIP 9.2 ou une version ultérieure.',
    }),
  reference: (id) => `(Référence : ${id})`,
  ownFault: 'L’adaptateur Cumulus a rencontré une erreur interne. Prévenez votre administrateur Cumulus.',

  // Catalogs
  thisCatalog: 'ce catalogue',
  catalogDown: (catalog) =>
    message(`CIP ne parvient pas à joindre le serveur Cumulus de ${catalog}.`, { next: 'Réessayez plus tard.' }),
  catalogPassword: (catalog) =>
    message(`Le serveur de ${catalog} n’accepte pas votre mot de passe.`, {
      next: 'Reconnectez-vous ou adressez-vous à votre administrateur Cumulus.',
    }),
  aliasPinned: (key, alias) =>
    message('Ce catalogue n’est pas configuré correctement.', {
      admin: `${key} : l’alias ${alias} ne tient pas compte de la personne qui se connecte et n’est donc pas utilisé. Dans cip-config.xml, ajoutez un alias sans utilisateur propre et utilisez-le.`,
    }),
  aliasUnclear: (key, alias) =>
    message('Ce catalogue ne peut pas être ouvert en toute sécurité pour le moment.', {
      next: 'Réessayez plus tard.',
      admin: `${key} : CIP ne dit pas pourquoi l’alias ${alias} n’agit pas au nom de la personne connectée. Le catalogue est peut-être fermé à ce compte. S’il ne s’ouvre pour personne, CIP ne connaît peut-être pas l’alias. Utilisez un alias sans utilisateur propre.`,
    }),
  aliasMissing: (key, alias) =>
    message('Ce catalogue n’est pas configuré correctement.', {
      admin: `${key} : CIP n’a pas d’alias ${alias}. Vérifiez aliasName dans cip-config.xml.`,
    }),
  catalogMissing: (key, alias) =>
    message('Ce catalogue n’est pas configuré correctement.', {
      admin: `${key} : Cumulus n’a pas de catalogue pour l’alias ${alias}. Vérifiez catalogName dans cip-config.xml.`,
    }),
  settingFaulty: (key, problem) =>
    message('La configuration est incorrecte.', { admin: `${key} ne peut pas s’appliquer : ${problem}` }),
  noSuchCategory: (alias, name) =>
    `${alias} n’a pas de catégorie ${name}. Indiquez son chemin complet, avec des deux-points, ou son identifiant.`,
  severalCategories: (alias, name) =>
    `${alias} a plusieurs catégories ${name}. Indiquez le chemin complet ou l’identifiant de la catégorie voulue.`,
  categoriesRefused: (alias) =>
    `CIP ne fournit pas la liste des catégories de l’alias ${alias}. Autorisez metadata/getcategories.`,
  fieldRefused: (catalog, field, setting) =>
    message(`Cumulus ne fournit pas le champ ${field} de ${catalog}, qui est nécessaire à cette action.`, {
      admin: `donnez aux utilisateurs le droit de voir ce champ${setting ? `, ou modifiez le paramètre ${setting}` : ''}.`,
    }),
  recordUnread: (catalog) =>
    message(
      `Cumulus n’a pas pu lire tous les champs d’une ressource de ${catalog}. Cette action a donc été interrompue.`,
      {
        next: 'Réessayez.',
        admin: 'si l’échec se répète, cherchez un enregistrement endommagé dans le journal de CIP.',
      },
    ),
  notConnected: (alias) =>
    `Le catalogue ${alias} n’est pas connecté à CI HUB. Adressez-vous à votre administrateur Cumulus.`,
  leftOut: (catalog) => `Le catalogue ${catalog} n’est pas pris en compte.`,
  denied: message('Cumulus ne vous autorise pas à effectuer cette action.', {
    next: 'Adressez-vous à votre administrateur Cumulus si vous en avez besoin.',
  }),
  deniedJob: (job, permissions) => message(`Cumulus ne vous autorise pas à ${job}.`, { next: askFor(permissions) }),
  mayLackPermission: (job, permissions) =>
    `Pour ${job}, il vous faut ${permissions}. Demandez à votre administrateur Cumulus si vous en disposez.`,
  job: {
    browse: 'ouvrir ce catalogue',
    original: 'télécharger un original',
    assetAction: 'utiliser cette conversion',
    upload: 'téléverser des fichiers',
    lock: 'verrouiller ou déverrouiller des ressources',
    checkIn: 'déposer une nouvelle version',
    change: 'effectuer cette modification',
    delete: 'supprimer cette ressource',
    createCategory: 'créer des catégories',
    renameCategory: 'renommer des catégories',
    deleteCategory: 'supprimer des catégories',
  },
  forCategories: (permissions) => `${permissions} pour les catégories`,
  withFileToo: (always, forFile) => `${always} et, si le fichier est aussi supprimé, ${forFile}`,
  catalogAccess: 'l’accès au catalogue',
  seesNothing: (catalog) =>
    `Cumulus ne vous montre aucune ressource dans ${catalog}. S’il y en a, demandez l’autorisation "View Item" à votre administrateur Cumulus.`,
  fieldMissing: (detail) =>
    message(`Il manque un champ dans le catalogue, dont la structure vient peut-être de changer${detail}.`, {
      next: 'Réessayez.',
    }),

  // Finding
  itemGone: message('Cette ressource ou cette catégorie est introuvable dans Cumulus.', {
    next: 'Elle a peut-être été supprimée. Actualisez la liste.',
  }),
  assetGone: 'Cette ressource est introuvable. Elle a peut-être été supprimée, ou vous n’y avez pas accès.',
  categoryGone: 'Cette catégorie est introuvable ou se trouve hors de la partie du catalogue proposée ici.',
  categoryUnread:
    'Cumulus n’a pas trouvé cette catégorie ou n’a pas pu la lire. Elle a peut-être été supprimée. Actualisez la liste.',
  collectionGone: message('Cette collection est introuvable.', {
    next: 'Elle a peut-être été supprimée, ou n’est pas partagée avec vous.',
  }),
  folderGone: (name) => `Le dossier ${name} est introuvable. Il a peut-être été supprimé.`,
  taskGone: 'Cette tâche est introuvable. Elle est peut-être terminée, ou ne vous est plus attribuée.',
  noCollections: (version) =>
    `Les collections nécessitent CIP 10.0 ou une version ultérieure. Ce serveur a la version ${version}.`,
  notBrandSection: 'Ce dossier n’est pas une section du Brand Hub.',
  listCut: (cap, catalog) =>
    `Cumulus limite cette liste aux ${cap} premiers résultats de ${catalog}. Affinez-la pour voir les autres.`,
  noneSoFar: (count) =>
    `Aucune des ${count} ressources suivantes ne correspond au filtre. Chargez-en davantage, ou affinez la liste avec un dossier ou un mot à rechercher.`,
  pageTooFar:
    'Ce filtre ne permet pas de sauter aussi loin. La page ne peut donc pas être ouverte par son numéro. Affinez la liste, ou chargez-la page par page depuis le début.',
  orderLost:
    'Cumulus ne peut plus fournir cette liste dans le même ordre. Des ressources pourraient donc apparaître deux fois ou manquer. Rouvrez la liste depuis le début.',
  noImageSearch: 'Cumulus ne peut pas rechercher par image ici. Saisissez plutôt des mots.',
  searchTooLong: (limit) => `La recherche est trop longue : la limite est de ${limit} caractères. Raccourcissez-la.`,
  listTooLong: (entries, characters) =>
    `La liste est trop longue : la limite est de ${entries} entrées et de ${characters} caractères. Collez-la en plusieurs fois.`,
  entryTooLong: (limit) =>
    `Une entrée de la liste est trop longue : la limite est de ${limit} caractères. Raccourcissez-la.`,
  queryRefused: (detail) => message(`Cumulus ne comprend pas la requête${detail}.`),
  queryInvalid: (problem) => `La requête Cumulus n’est pas valide : ${problem}.`,
  notClosed: (part) => `il manque la fermeture de ${part}`,
  outOfPlace: (part) => `${part} n’est pas à sa place`,
  noOperator: (part) => `un opérateur comme == ou ? doit suivre "${part}"`,
  noValue: (part) => `il manque la valeur de "${part}"`,
  noJoin: (part) => `&& ou || doit précéder "${part}"`,
  noField: 'il manque un champ',
  tooDeep: 'elle a trop de niveaux d’imbrication',
  tooLong: 'elle est trop longue',
  needsNewerCip: (what, needed, version) =>
    `${what} nécessite CIP ${needed} ou une version ultérieure, et ce serveur a la version ${version}.`,
  unknownField: (catalog, field) => `${catalog} n’a pas de champ ${field}.`,
  unknownValue: (catalog, value, field) => `${catalog} n’a pas de valeur ${value} dans le champ ${field}.`,
  noContains: (catalog, field) =>
    `${catalog} ne permet pas de rechercher à l’intérieur du champ ${field}. Utilisez == avec la valeur complète.`,

  // Placing
  fileGone: message('Cumulus a l’enregistrement, mais ne trouve pas son fichier.', {
    admin: 'le fichier a été déplacé, ou CIP ne peut pas le lire.',
  }),
  versionGone: message('Cette version est introuvable dans Cumulus.', {
    next: 'Choisissez-en une autre dans l’historique des versions.',
  }),
  noPreview: message('Cumulus ne peut pas créer d’aperçu de ce fichier.', { next: 'Placez plutôt l’original.' }),
  notConverted: message('Cumulus ne peut pas convertir ce fichier de cette façon.', {
    next: 'Placez plutôt l’original.',
  }),
  onlyThumbnail: (conversion, name) =>
    `Cumulus ne peut pas créer ${conversion} à partir de ${name} : il n’en a qu’une vignette. Placez plutôt l’original.`,
  notDelivered: (name, detail, permissions) =>
    `Cumulus ne peut pas fournir ${name}${detail}. Son fichier est peut-être hors ligne, ou il vous manque une autorisation${permissions ? ` : il vous faut ${permissions}` : ''}. Adressez-vous à votre administrateur Cumulus.`,
  pageForFile: (name) =>
    `Une page web est arrivée à la place de ${name}, peut-être la page de connexion d’une passerelle en amont de Cumulus. Prévenez votre administrateur Cumulus.`,
  noDownload: (name, permissions) =>
    message(`Cumulus ne vous autorise pas à télécharger ${name}.`, { next: askFor(permissions) }),
  wrongConversion: (conversion, name, made, expected, setting) =>
    message(`${conversion} convertit ${name} en fichier .${made}, et non .${expected}.`, {
      next: 'Placez plutôt l’original.',
      admin: `corrigez l’extension dans ${setting}.`,
    }),
  pageGone: message('Cette page n’existe pas dans le document.', { next: 'Choisissez-en une autre.' }),
  hasExpired: (name, day) =>
    `Impossible de placer ${name} : ses droits d’utilisation ont pris fin le ${day}. Choisissez une autre ressource.`,
  notReleased: (name, day) =>
    `Impossible de placer ${name} pour le moment : ses droits d’utilisation commencent le ${day}.`,
  usageUnreadable: (name, setting) =>
    message(`Les dates d’utilisation de ${name} ne peuvent pas être lues. Le placement est donc désactivé.`, {
      admin: `le paramètre ${setting} doit désigner un champ de date du catalogue que les utilisateurs ont le droit de voir.`,
    }),
  noConversion: (id) => `La conversion ${id} n’existe pas. Choisissez-en une autre.`,
  actionNotListed:
    'Cumulus ne propose pas cette conversion pour le moment. Réessayez plus tard ou choisissez-en une autre.',
  linksUnsafe: (setting) =>
    message('Les images et les téléchargements sont désactivés sur ce serveur.', {
      admin: `les contraintes de ${setting} ne sont pas appliquées. Un lien pourrait donc rechercher ou modifier des enregistrements. « Vérifier la configuration », sur la page de connexion, indique la solution.`,
    }),
  linksTooOld: (setting) =>
    message('Ce serveur n’est pas configuré correctement pour CI HUB.', {
      admin: `${setting} nécessite CIP 10.0 ou une version ultérieure. Mettez CIP à niveau, ou renoncez à cette protection en supprimant le paramètre.`,
    }),
  linksRefused: (setting, alias) =>
    message('Ce serveur n’est pas configuré correctement pour CI HUB.', {
      admin: `${setting} : CIP n’ouvre pas de session sur l’alias ${alias}. Vérifiez son aliasName et assurez-vous qu’il autorise session/open.`,
    }),

  // Files and names
  fileEmpty: 'Le fichier est vide. Enregistrez-le, puis téléversez-le à nouveau.',
  fileBroken: 'Le fichier n’est pas arrivé entier : ses données base64 sont endommagées. Téléversez-le à nouveau.',
  fileMissing: 'La demande ne contient pas de fichier (dataBuffer ou dataBase64). Téléversez-le à nouveau.',
  fileTooLarge: (limit) => `Le fichier dépasse la limite de téléversement de ${limit} Mo.`,
  nameEmpty: 'Le nom est vide. Saisissez un nom.',
  nameTooLong: (limit) => `Le nom dépasse ${limit} caractères. Raccourcissez-le.`,
  nameHasControl: (name) => `Le nom ${name} contient un caractère de contrôle. Supprimez ce caractère.`,
  nameHasPath: (name) => `Le nom de fichier ${name} contient un chemin. Indiquez le nom seul, sans barres obliques.`,
  nameReserved: (name) => `Le nom ${name} est réservé à Cumulus. Choisissez-en un autre.`,
  folderExists: (name) => `Un dossier nommé ${name} existe déjà ici. Choisissez un autre nom.`,
  commentTooLong: (fits) =>
    `Le commentaire est trop long pour le serveur. Réduisez-le à ${fits} caractères, puis réessayez.`,
  noNotes: (catalog) =>
    `${catalog} n’a pas de champ Notes où conserver le commentaire. Téléversez le fichier sans commentaire.`,
  noSuchChoice: (catalog, field, value) =>
    `${catalog} n’a pas de valeur ${value} pour ${field}. Choisissez-en une autre.`,
  otherType: (name, old, next) =>
    `Une nouvelle version de ${name} doit aussi être un fichier .${old}. Téléversez le fichier .${next} comme nouvelle ressource.`,

  // Changes that are refused
  readOnly: (catalog) => `Le catalogue ${catalog} est en lecture seule dans CI HUB.`,
  mayNotChange: (name, permissions) =>
    message(`Cumulus ne vous autorise pas à modifier ${name}.`, { next: askFor(permissions) }),
  lockedBy: (name, holder) =>
    `La ressource ${name} est verrouillée par ${holder}. Demandez à cette personne de déposer sa version, puis réessayez.`,
  ifThatIsYou: 'S’il s’agit de vous, connectez-vous avec ce nom d’utilisateur.',
  noLocks: (name, catalog) =>
    message(`Impossible de verrouiller ${name} : ${catalog} n’a pas de gestion des versions.`, {
      admin: 'si Vault est activé, définissez lockUserField pour ce catalogue.',
    }),
  checkLocation: (location) =>
    `${ADMIN} si tous les verrouillages échouent, vérifiez que le paramètre checkoutLocation, ${location}, désigne un emplacement de cip-config.xml où CIP peut écrire.`,
  noVersions: (name) =>
    message(`${name} n’a pas de gestion des versions. Une nouvelle version détruirait donc l’ancien fichier.`, {
      next: 'Téléversez votre fichier comme nouvelle ressource.',
      admin: 'allowOverwrite permet de remplacer le fichier.',
    }),
  notInVault: (name) =>
    message(
      `La ressource ${name} n’est pas dans Vault. Elle ne peut donc pas être verrouillée et n’a pas de versions.`,
      {
        next: 'Téléversez un fichier modifié comme nouvelle ressource.',
        admin: 'l’Asset Handling Set d’un téléversement peut décider si le fichier va dans Vault.',
      },
    ),
  noPlaceForComment: (name) =>
    `La ressource ${name} n’a pas de versions, votre commentaire ne peut donc pas être conservé. Rien n’a été modifié. Pour remplacer le fichier, envoyez-le sans commentaire.`,
  duplicate: (name) =>
    `Cumulus a ignoré ${name}, car c’est un doublon d’une ressource qu’il possède déjà. Rien n’a été téléversé.`,
  masterChanged: (name) =>
    `Cumulus a ignoré ${name} comme doublon d’une ressource qui vient d’être modifiée ou supprimée. Téléversez à nouveau le fichier.`,
  masterKeepsValues:
    'Pour classer une ressource que Cumulus possède déjà, téléversez-la sans commentaire ni valeurs de champ.',
  importFailed: (name) =>
    `Cumulus n’a pas réussi à importer le fichier ${name}, ou l’a ignoré. Rien n’a été téléversé. Vérifiez le fichier.`,
  checkAssetLocation: `${ADMIN} si chaque téléversement échoue, vérifiez que le catalogue a une Central Asset Location et que l’Asset Handling Set, choisi dans le dialogue ou dans handlingSet, existe et y copie les fichiers.`,
  noUploadHere:
    'Impossible de téléverser des ressources ici. Choisissez une catégorie, une collection ou « Toutes les ressources ».',
  onlyFirstCatalog:
    'CIP ne peut téléverser que dans le premier catalogue de cet alias. Choisissez une catégorie de ce premier catalogue.',
  uploadHidden: (catalog) =>
    message(`Impossible de téléverser dans ${catalog}, car le fichier serait stocké là où personne ne le voit.`, {
      admin: 'CIP ne téléverse que dans le premier catalogue d’un alias, et rootCategory se trouve dans un autre.',
    }),
  noMoveHere: 'Impossible de déplacer des ressources ici. Choisissez une catégorie ou une collection.',
  otherCatalog: (name) =>
    `Impossible de déplacer la ressource ${name} vers un autre catalogue. Téléchargez-la, puis téléversez-la dans ce catalogue.`,
  notDirectlyIn: (name, folder) =>
    `La ressource ${name} n’est pas directement dans ${folder}. Ouvrez la catégorie où elle se trouve et déplacez-la à partir de là.`,
  notFromCollection: 'Cette ressource ne provient pas du catalogue de cette collection.',
  noDeleting: (catalog) =>
    `La suppression est désactivée pour ${catalog} dans CI HUB. Demandez à votre administrateur Cumulus de supprimer la ressource.`,
  isProtected: (name) =>
    `La ressource ${name} n’a pas été supprimée : son champ Do Not Delete Record est activé. Cela ne peut être modifié que dans Cumulus.`,
  isReferenced: (name, documents) =>
    `La ressource ${name} n’a pas été supprimée : elle est utilisée dans ${documents}.`,
  isReferencedUnseen: (name) =>
    `La ressource ${name} n’a pas été supprimée : elle est utilisée dans un document que vous ne voyez pas.`,
  inSeveralCategories: (name, categories) =>
    `La ressource ${name} n’a pas été supprimée : elle est dans plusieurs catégories (${categories}). Ouvrez l’une d’elles pour l’en retirer.`,
  inUnseenCategories: (name) =>
    `La ressource ${name} n’a pas été supprimée : elle est dans plusieurs catégories que vous ne voyez pas.`,
  others: (count) => `${count} de plus`,
  notInThisCategory: (name) =>
    `La ressource ${name} n’a pas été supprimée : elle n’est pas, ou plus, directement dans cette catégorie. Pour la supprimer, ouvrez la catégorie où elle se trouve.`,
  wouldLeaveRoot: (name) =>
    `La ressource ${name} n’a pas été supprimée : elle est aussi dans une catégorie qui n’est pas affichée ici. Sans celle qui est affichée, elle disparaîtrait de CI HUB. Déplacez-la plutôt.`,
  usesUnknown: (name) =>
    `La ressource ${name} n’a pas été supprimée, car Cumulus n’a pas indiqué où elle est utilisée.`,
  fieldsChanged: (name) =>
    `La ressource ${name} n’a pas été supprimée, car les champs du catalogue viennent de changer. Réessayez.`,
  noDeleteInBrandHub: 'Impossible de supprimer des ressources depuis le Brand Hub.',
  noDeleteOfVersion:
    'Impossible de supprimer une seule version. Supprimez la ressource elle-même pour effacer toutes ses versions.',
  noFolderHere:
    'Impossible de créer des dossiers ici. Choisissez une catégorie, « Collections » ou « Collections partagées ».',
  fixedFolder: 'Ce dossier est un élément fixe du catalogue. Il ne peut être ni renommé ni supprimé.',
  categoryNotEmpty: (name) =>
    `La catégorie ${name} n’est pas vide : elle contient des ressources ou des sous-catégories, dont certaines vous sont peut-être invisibles. Déplacez-les d’abord ailleurs.`,
  emptinessUnknown: (name) =>
    `Cumulus n’indique pas si la catégorie ${name} est vide. Elle n’a donc pas été supprimée. Supprimez-la dans Cumulus.`,
  collectionNotEmpty: (name) => `La collection ${name} n’est pas vide. Retirez-en d’abord les ressources.`,
  mayNotChangeCollection: (name) => `Vous n’avez pas l’autorisation de modifier la collection ${name}.`,
  mayNotCreateCollection:
    'Vous n’avez pas l’autorisation de créer des collections ici. Demandez à votre administrateur Cumulus l’autorisation de créer des collections privées.',
  mayNotShareCollection:
    'Vous n’avez pas l’autorisation de créer des collections partagées. Demandez-la à votre administrateur Cumulus.',
  hiddenMembers: (name) =>
    `${name} contient aussi des ressources qui ne sont pas visibles ici et qui seraient perdues. Faites la modification dans Cumulus.`,
  tooManyLinks: (limit) => `Le document est lié à trop de ressources : la limite est de ${limit}.`,

  // Changes whose outcome is not whole, or not known
  notConfirmed: (what) => `Cumulus n’a pas confirmé ${what}.`,
  mayHaveHappened: 'On ne sait pas si l’opération a abouti. Actualisez et vérifiez avant de réessayer.',
  mayStillHappen:
    'La modification n’est pas encore dans Cumulus. On ne sait pas si elle finira par arriver. Actualisez et vérifiez avant de réessayer.',
  tooLargeToCompare: (limit) =>
    `Le fichier dépasse ${limit} Mo. Il n’a donc pas été comparé à ce que Cumulus a stocké.`,
  lookAtRecord: (id) => `Consultez le fichier de l’enregistrement ${id} dans Cumulus.`,
  lookAtNewest: 'Consultez les ressources les plus récentes du catalogue.',
  theUpload: (name) => `le téléversement de ${name}`,
  theNewFile: (name) => `le nouveau fichier de ${name}`,
  theNewVersion: (name) => `la nouvelle version de ${name}`,
  theNewName: (name) => `le nouveau nom de ${name}`,
  theNewFolder: (name) => `le nouveau dossier ${name}`,
  theDeletion: (name) => `la suppression de ${name}`,
  theUnlocking: (name) => `le déverrouillage de ${name}`,
  theFiling: (name) => `le changement de catégorie de ${name}`,
  theMembership: (name, collection) => `la modification concernant ${name} dans la collection ${collection}`,
  aLink: 'un lien',
  checkoutUnknown: (name) =>
    `Cumulus n’a pas confirmé le verrouillage de ${name}. On ne sait pas si la ressource est maintenant verrouillée à votre nom. Actualisez, et déverrouillez-la si vous n’en avez pas besoin.`,
  stillLocked: (name) =>
    `La ressource ${name} est peut-être encore verrouillée à votre nom. Déverrouillez-la ou renvoyez la nouvelle version.`,
  lockKept: (name) =>
    `Jusqu’à l’arrivée de la version, la ressource ${name} reste verrouillée à votre nom. Attendez quelques minutes avant de la déverrouiller, car cela interromprait le dépôt.`,
  renameUnknown: (name) => `On ne sait pas si ${name} a changé de nom.`,
  notRenamed: (name) => `Cumulus n’a pas renommé ${name} via CIP. Changez son nom dans Cumulus.`,
  halfMoved: (name, to, from) =>
    `La ressource ${name} est maintenant dans ${to}, mais se trouve peut-être encore aussi dans ${from}.`,
  moveAgain: 'Déplacez-la à nouveau pour terminer.',
  notFiled: (name, id, folder) =>
    `La ressource ${name} a été téléversée (enregistrement ${id}), mais n’est peut-être pas classée dans ${folder}.`,
  masterNotFiled: (name, id) =>
    `Cumulus possède déjà ${name} (enregistrement ${id}), mais la ressource n’est peut-être pas classée dans ce dossier.`,
  fileItYourself: (catalog) =>
    `Retrouvez-la dans ${catalog}, sous « Toutes les ressources », et déplacez-la. Ne la téléversez pas à nouveau.`,
  haveItFiled: 'Demandez à votre administrateur Cumulus de la classer. Ne la téléversez pas à nouveau.',
  linksMissing: (name, failed, all) =>
    `Le fichier ${name} est téléversé, mais il manque peut-être des liens vers ses ressources : ${failed} sur ${all}.`,

  // Requests that a client got wrong
  invalidRequest: (field, problem) => `La demande n’est pas valide : le champ "${field}" ${problem}.`,
  isMissing: 'est absent',
  mustBeText: 'doit être du texte',
  mustBeFlag: 'doit valoir true ou false',
  mustBeCount: 'doit être un nombre entier supérieur ou égal à 1',
  mustBeOptions: 'doit être une liste d’au plus 200 identifiants d’option, chacun d’au plus 2 000 caractères',
  mustBeAssetIds: 'doit être une liste d’identifiants de ressource',
  notAssetId: (text) => `${text} n’est pas un identifiant de ressource Cumulus.`,
  notFolderId: (text) => `${text} n’est pas un identifiant de dossier Cumulus.`,
  notTaskId: (text) => `${text} n’est pas un identifiant de tâche Cumulus.`,
  badCursor: 'Le curseur de page ("more") n’est pas valide. Rouvrez la liste depuis le début.',
  foreignCursor: 'Le curseur de page ("more") appartient à une autre liste. Rouvrez cette liste-ci depuis le début.',
  tooManyIds: (limit) => `Trop de ressources à la fois : la limite est de ${limit} identifiants. Demandez-en moins.`,
};
