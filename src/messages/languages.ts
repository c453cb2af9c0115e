import { ENGLISH, type Words } from './english.js';
import { FRENCH } from './french.js';
import { GERMAN } from './german.js';

/** To add a language, translate english.ts into a file of its own and list it here. */
const LANGUAGES: Record<string, Words> = { en: ENGLISH, de: GERMAN, fr: FRENCH };

/** The language itself where there are texts in it, and else English. */
export const languageFor = (language: string): string => (Object.hasOwn(LANGUAGES, language) ? language : 'en');

export const wordsFor = (language: string): Words => LANGUAGES[languageFor(language)] ?? ENGLISH;

export const allLanguages = (): Words[] => Object.values(LANGUAGES);

/** One text by language code, as CI HUB's capabilities take it. */
export const inEachLanguage = (text: (words: Words) => string): Record<string, string> =>
  Object.fromEntries(Object.entries(LANGUAGES).map(([code, words]) => [code, text(words)]));
