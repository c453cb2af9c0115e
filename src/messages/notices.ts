import type { Words } from './english.js';
import { quoted } from './user-error.js';

/** The notices that name a catalog. Where several catalogs have the same one, it names them all. */
const ABOUT_CATALOGS = [
  'foldersMissing',
  'searchReduced',
  'categoryUnchecked',
  'notSorted',
  'partlyRead',
  'seesNothing',
] as const;
export type CatalogNotice = (typeof ABOUT_CATALOGS)[number];

/** Why the list that a request returns may be wrong or incomplete. */
export class Notices {
  private readonly explanations = new Set<string>();
  private readonly texts = new Set<string>();
  private readonly catalogs = new Map<CatalogNotice, Set<string>>();

  /** For a notice that says what a search was taken for. By itself, it does not make the list incomplete. */
  explain(text: string): void {
    this.explanations.add(text);
  }

  heading(words: Words): string {
    return this.texts.size + this.catalogs.size > 0 ? words.incomplete : words.howRead;
  }

  add(text: string): void {
    this.texts.add(text);
  }

  addFor(catalog: string, notice: CatalogNotice): void {
    this.catalogs.set(notice, (this.catalogs.get(notice) ?? new Set<string>()).add(catalog));
  }

  inWords(words: Words): string[] {
    const merged = ABOUT_CATALOGS.flatMap((notice) => {
      const names = [...(this.catalogs.get(notice) ?? [])].sort().map(quoted);
      return names.length > 0 ? words[notice](words.listed(names)) : [];
    });
    return [...this.explanations, ...this.texts, ...merged];
  }
}
