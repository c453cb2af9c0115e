import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as cip from '../../src/cip/index.js';

// A name may be added to these lists, but never taken out: programs that use the client would break.
const VALUES = `
  BINARY_OPERATORS CATEGORY_FIELD COLLECTION_FIELD CipError CipServer CipSession Connection EVERYTHING FIELD
  MADE_UP_USER Memo NOTHING QuerySyntaxError UNARY_OPERATORS allOf anyOf asUser catalogIndex catalogRoot clip
  closeSession createClient fileRequests formatQuery hasCode hasId hasNoKnownCause ifRefused ifUnsupported
  inCategory isLoginOf isObject isRefusal isSessionLost isUnsupported keyedByName localId mapConditions parseQuery
  parseStoredQuery readDate readNumber readText readUser rejectsPassword releaseOf sameLogin where withoutDomain`;
const TYPES = `
  AliasKind CallReport Category CipClient CipReply CipRequest CipUser Comment Condition Credentials ErrorFacts Facet
  FacetOption Failure FieldNames FileRef Group History Import ImportResult Item ItemPage ItemRef LayoutField
  Operator OptionType PreviewOptions Query Relation Release Search Send ServerOption ServerOptions Slot
  StoredCollection StoredRef TransportOptions UserRef Value Version Window Workflow assetService categoryService
  collectionService filterSetService recordService systemService workflowService`;

const namesIn = (list) => list.trim().split(/\s+/).sort();

it('exports exactly the listed values', () => {
  expect(Object.keys(cip).sort()).toEqual(namesIn(VALUES));
});

it('exports exactly the listed types, each by its name', () => {
  const source = readFileSync('src/cip/index.ts', 'utf8');
  const exported = [...source.matchAll(/export (?:type )?(?:\{([^}]*)\}|\*)/g)].flatMap(([, list = '*']) =>
    list.replaceAll('type ', '').match(/[\w*]+/g),
  );
  expect(exported.filter((name) => !(name in cip)).sort()).toEqual(namesIn(TYPES));
});
