import { listCollections } from '../catalogs/stored-collections.js';
import { hasCode, isRefusal, isUnexplainedRefusal } from '../cip/errors.js';
import { isColorFile, readColor } from '../listings/colors.js';
import { readPart } from '../listings/paging/next-records.js';
import { scopeOf } from '../listings/scopes.js';
import { nameOf, refOf } from '../mapping/records.js';
import { ENGLISH } from '../messages/english.js';
import { permissionsFor } from '../messages/permissions.js';
import { quoted, SettingMisfit, UserError } from '../messages/user-error.js';
import type { Row } from '../model/catalog.js';
import { nearSpelling } from '../settings/corrections.js';
import type { BrandSection } from '../settings/schema.js';
import { type CheckedCatalog, placeableSample } from './checked-catalog.js';
import { categoryMisfit, queryMisfit } from './misspelt-names.js';
import { type Check, chooseFrom, misfit, type Outcome, ok, skip, warn } from './report.js';

/** Whether the Brand Hub's sections open, and whether their colours can be read. */

async function readSection({ context, catalog }: CheckedCatalog, { name, type }: BrandSection): Promise<Row[]> {
  const scope = await scopeOf(context, catalog, { kind: 'brand', alias: catalog.alias, id: name }, { below: true });
  const { items, unread } = await readPart(
    context,
    { catalog, asked: { scope } },
    { order: 'newest', size: type === 'colors' ? 50 : 1 },
  );
  return items.map((item) => ({ catalog, item, unread }));
}

async function blame(
  { context, catalog, report }: CheckedCatalog,
  section: BrandSection,
  error: unknown,
): Promise<Outcome> {
  if (!(error instanceof UserError || isRefusal(error))) throw error;
  const problem = error instanceof SettingMisfit ? String(error.problem(ENGLISH)) : report.failureOf(error).finding;
  const path = ['brandHub', 'sections', context.settings.brandHub.sections.indexOf(section)];
  const { alias, category, collection = '', query } = section;
  if (query !== undefined) return queryMisfit(catalog, { setting: [...path, 'query'], typed: query }, problem);
  if (category !== undefined)
    return categoryMisfit(context, { alias, setting: [...path, 'category'], typed: category }, problem);
  const all = await listCollections(context, catalog).catch(() => []);
  const shared = all.filter(({ type }) => type === 'shared').map(({ name }) => name);
  const meant = shared.includes(collection) ? undefined : nearSpelling(collection, shared);
  return misfit([...path, 'collection'], problem, chooseFrom('shared collections', shared), meant);
}

/** Cumulus logs a download, so only one file is tried. */
async function tryColor(
  { context, report }: CheckedCatalog,
  { row, section }: { row: Row; section: string },
): Promise<Outcome[]> {
  try {
    await readColor(context, refOf(row));
    return [];
  } catch (error) {
    if (!isUnexplainedRefusal(error)) throw error;
    const grant = `In Cumulus, give designers the permissions ${permissionsFor('original', ENGLISH)} for these files.`;
    const { finding, fix = grant } = report.failureOf(error, `See that CIP can read these files. ${grant}`);
    const loss = `This account cannot download the colours of the section ${quoted(section)}, so they show as plain files.`;
    return [hasCode(error, 'permission.denied') ? warn(loss, grant) : warn(`${loss} ${finding}`, fix)];
  }
}

export const brandChecks: Record<string, Check<CheckedCatalog>> = {
  async 'brand-hub'(checked) {
    const { context, catalog } = checked;
    const sections = context.settings.brandHub.sections.filter(({ alias }) => alias === catalog.alias);
    const findings: Outcome[] = [];
    let color: { row: Row; section: string } | undefined;
    for (const section of sections.slice(0, 50)) {
      try {
        const samples = (await readSection(checked, section)).filter((each) => isColorFile(nameOf(each)));
        const row = placeableSample({ ...checked, samples });
        if (row && section.type === 'colors') color ??= { row, section: section.name };
      } catch (error) {
        findings.push(await blame(checked, section, error));
      }
    }
    if (color) findings.push(...(await tryColor(checked, color)));
    if (findings.length > 0) return findings;
    return sections.length > 0
      ? ok(`Brand Hub sections that open: ${sections.length}.`)
      : skip('No Brand Hub section uses it.');
  },
};
