/** Tells what a value looks like without telling the value. Every result is one of the words in this file. */

const UID = '\\{[\\da-f-]{36}\\}';

const FORMS: [name: string, pattern: RegExp][] = [
  ['/Date(n)/', /^\/Date\(-?\d+\)\/$/],
  ['YYYY-MM-DD', /^\d{4}-\d\d-\d\d$/],
  ['YYYY-MM-DDThh:mm', /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d/],
  ['{uid}', new RegExp(`^${UID}$`, 'i')],
  ['uuid', /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i],
  ['U:{uid}:text', new RegExp(`^U:${UID}:`, 'i')],
  ['digits', /^\d+$/],
  ['asset id', /^asset:/],
  ['text with an asset id', /asset(:|%3A)/i],
  ['URL', /^https?:\/\//i],
];

export const formOf = (text: string): string => FORMS.find(([, form]) => form.test(text.slice(0, 2000)))?.[0] ?? 'text';

export function typeOf(value: unknown): string {
  if (value === null) return 'null';
  if (value instanceof Uint8Array) return 'bytes';
  return Array.isArray(value) ? 'list' : typeof value === 'string' ? 'text' : typeof value;
}

/** Also tells the form of a text, such as that of a date or an id. */
export const typeAndFormOf = (value: unknown): string => (typeof value === 'string' ? formOf(value) : typeOf(value));

export const hiddenKey = (key: string): string => `<${formOf(key)}>`;

/** For a key that a program has chosen. One that does not look so may be a name, and is shown by its form. */
export const shownKey = (key: string): string => (/^[a-z_][\w-]{0,39}$/i.test(key) ? key : hiddenKey(key));
