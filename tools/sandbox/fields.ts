export type Language = 'en' | 'de';
export type Translated = Record<Language, string>;

export interface Field {
  /** Where a record keeps the value. */
  key: string;
  uid: string;
  name: Translated;
  type: string;
  editable: boolean;
  /** Whether a query may search within its values. An admin sets that for each field. */
  contains: boolean;
  /** The values of a list field; the index is the id. */
  choices?: Translated[];
}

const both = (text: string): Translated => {
  const [en = '', de = en] = text.split('|');
  return { en, de };
};

function field(key: string, uid: string, name: string, type: string, editable = false, choices?: string[]): Field {
  const full = uid.length === 8 ? `${uid}-5f6a-11d2-8f20-0000c0e166dc` : uid;
  return {
    key,
    uid: `{${full}}`,
    name: both(name),
    type,
    editable,
    contains: ['String', 'Categories', 'MultiVocabulary'].includes(type),
    choices: choices?.map(both),
  };
}

/** For fields whose real UID is not published, and for custom fields. No client should know these. */
const madeUp = (n: number): string => `5a4db0c5-0000-4000-8000-${String(n).padStart(12, '0')}`;

export const recordFields: Field[] = [
  field('name', 'af4b2e00', 'Record Name|Datensatzname', 'String', true),
  field('assetName', 'af4b2e69', 'Asset Name|Asset-Name', 'String'),
  field('id', 'c02adb31-5c2c-4014-b86a-a53cf83f7e6c', 'ID', 'Integer'),
  field('catalog', 'c02adb32-5c2c-4014-b86a-a53cf83f7e6c', 'Catalog Name|Katalogname', 'String'),
  field('recordCreated', 'af4b2e01', 'Record Creation Date|Datensatz-Erstellungsdatum', 'Date'),
  field('recordModified', 'af4b2e02', 'Record Modification Date|Datensatz-Änderungsdatum', 'Date'),
  field('created', 'af4b2e05', 'Asset Creation Date|Asset-Erstellungsdatum', 'Date'),
  field('modified', 'af4b2e06', 'Asset Modification Date|Asset-Änderungsdatum', 'Date'),
  field('status', 'af4b2e07', 'Status', 'Enum', true, [
    'approved|freigegeben',
    'needs approval|zu prüfen',
    'rejected|abgelehnt',
  ]),
  field('catalogingUser', 'af4b2e08', 'Cataloging User|Katalogisiert von', 'String'),
  field('thumbnail', 'af4b2e0a', 'Thumbnail|Miniatur', 'Picture'),
  field('notes', 'af4b2e0b', 'Notes|Notizen', 'String', true),
  field('categories', 'af4b2e0c', 'Categories|Kategorien', 'Categories', true),
  field('format', 'af4b2e0d', 'File Format|Dateiformat', 'String'),
  field('inches', 'af4b2e11', 'Image Width|Bildbreite', 'Real'),
  field('inchesHigh', 'af4b2e12', 'Image Height|Bildhöhe', 'Real'),
  field('resolution', 'af4b2e0f', 'Horizontal Resolution|Horizontale Auflösung', 'Real'),
  field('shortSize', 'af4b2e14', 'File Data Size|Dateigröße', 'Integer'),
  field('size', 'b2a84783-86a0-4360-af0a-dcbc2a5a3d8e', 'Asset Data Size (Long)|Asset-Größe', 'DataSize'),
  field('width', '05f6f3f0-833a-45a0-ade4-8e48542f37ef', 'Horizontal Pixels|Horizontale Pixel', 'Integer'),
  field('height', 'a89e881e-df7a-4c7c-9bf7-840bf3df707e', 'Vertical Pixels|Vertikale Pixel', 'Integer'),
  field('author', 'af4b2e2b', 'Author|Autor', 'String', true),
  field('copyright', 'af4b2e2c', 'Copyright Notice|Copyright-Vermerk', 'String', true),
  field('caption', 'af4b2e34', 'Caption|Bildunterschrift', 'String', true),
  field('title', 'af4b2e3d', 'Object Name|Objektname', 'String', true),
  field('keywords', '9a82b761-d5a0-11d4-b4e4-0050baeba6c7', 'Keywords|Stichwörter', 'String', true),
  field('rating', '1e29ca59-4022-43f3-9448-539a3da4097c', 'Rating|Bewertung', 'Rating', true),
  field('subs', 'af4b2e71', 'Related Sub Assets|Verknüpfte Sub-Assets', 'Binary'),
  field('masters', 'af4b2e72', 'Related Master Assets|Verknüpfte Master-Assets', 'Binary'),
  field('lockUser', madeUp(1), 'Check out User|Ausgecheckt von', 'UserUID'),
  field('lockDate', madeUp(2), 'Check out Date|Ausgecheckt am', 'Date'),
  field('channels', madeUp(3), 'Channels|Kanäle', 'MultiEnum', true, ['Print|Druck', 'Web', 'Social']),
  field('countries', madeUp(4), 'Countries|Länder', 'MultiVocabulary', true),
  field('usableUntil', madeUp(5), 'Usable Until|Nutzbar bis', 'DateOnly', true),
  field('licences', madeUp(6), 'Licences|Lizenzen', 'Table', true),
  field('released', madeUp(7), 'Model Release|Model-Freigabe', 'Boolean', true),
  field('orientation', madeUp(8), 'Orientation|Ausrichtung', 'String'),
  field('instructions', 'af4b2e37', 'Special Instructions|Besondere Anweisungen', 'String', true),
  field('terms', madeUp(10), 'Rights Usage Terms|Nutzungsbedingungen', 'String', true),
  field('colorMode', 'af4b2e0e', 'Color Mode|Farbmodus', 'Enum', false, ['RGB', 'CMYK', 'Grayscale|Graustufen']),
  field('headline', 'af4b2e36', 'Headline|Überschrift', 'String', true),
  field('credit', 'af4b2e3b', 'Credit|Bildnachweis', 'String', true),
  field('city', 'af4b2e3e', 'City|Stadt', 'String', true),
  field('usableFrom', madeUp(15), 'Usable From|Nutzbar ab', 'DateOnly', true),
  field('doNotDelete', 'af4b2e04', 'Do Not Delete Record|Datensatz nicht löschen', 'Boolean', true),
  field('documentText', madeUp(16), 'Document Text|Dokumenttext', 'String', true),
  field('lockLocation', madeUp(17), 'Check out Location|Ausgecheckt nach', 'String'),
];

/** A virtual field: it is in no layout. */
export const modifiableFields = field('modifiable', 'e85fd04a-7e4f-4718-9879-92c0f22ba892', 'ModifiableFields', '');

/** Virtual: how many pages `preview/image` can show. */
export const pageCount = field('pages', '309a08c0-e70a-470e-9b60-0ec13f44d964', 'NumberOfPages', 'Integer');

export const categoryFields: Field[] = [
  field('name', '5251a740-727c-11d2-a73d-0000c000cdd3', 'Category Name|Kategoriename', 'String', true),
  field('id', 'c02adb31-5c2c-4014-b86a-a53cf83f7e6c', 'ID', 'Integer'),
];

/** Virtual: how many records a category holds. */
export const categoryCount = field('count', '50f54d0a-0ebe-46ce-bf3c-dbb744349650', 'NumberOfRecords', 'Integer');

export const collectionFields: Field[] = [
  field('name', 'ba35f6a4-3ecc-4262-a50b-b942dea26693', 'Collection Name', 'String'),
  field('type', '1cad7152-d5d7-4802-b2d1-b41d573d9b70', 'Collection Type', 'Enum'),
  field('catalogs', 'e8f80062-4b10-4b33-a261-5de5e1446005', 'Collection Catalogs', 'MultiEnum'),
  field('creator', '4b4692ee-456e-46a5-bc5b-f3218f31c8da', 'Collection Creator', 'UserUID'),
  field('count', 'dd8bfa7e-4637-4b0f-a709-8062e5777f49', 'Collection Number of Records', 'Integer'),
];
