import { clientConfigurationXml, constraintsXml, element } from '../../src/checks/config-xml.js';
import { filterSets, locations, namedQueries, views } from '../sandbox/configuration.js';
import type { SandboxState } from '../sandbox/state.js';

const texts = (tag: string, values: (string | undefined)[] = []): string[] =>
  values.flatMap((value) => (value === undefined ? [] : element(tag, {}, value)));

/** The cip-config.xml of a server that is set up as this sandbox is. Of a filter set it gives only the name. */
export function describeSandbox({ aliases, resultCap, clientConfigurations }: SandboxState): string {
  const section = (outer: string, tag: string, names: string[], content: (name: string) => string | string[]) =>
    element(
      outer,
      {},
      names.map((name) => element(tag, { name }, content(name))),
    );
  const catalogs = [...aliases].map(([aliasName, { catalogs, user, password, operations, noOverwrite }]) =>
    element('catalog', { aliasName }, [
      ...texts('serverAddress', [catalogs[0]?.server]),
      ...texts('userName', [user]),
      ...texts('password', [password]),
      ...texts(
        'catalogName',
        catalogs.map(({ name }) => name),
      ),
      ...(operations || noOverwrite ? [constraintsXml(operations ?? [], noOverwrite)] : []),
    ]),
  );
  const caps = Number.isFinite(resultCap) ? ['com.canto.cip.constraint.searchmaxresults'] : [];
  const config = element('config', {}, [
    element('catalogs', {}, catalogs),
    section('views', 'view', Object.keys(views), (name) => texts('field', views[name])),
    section('queries', 'query', Object.keys(namedQueries), (name) => texts('querystring', [namedQueries[name]])),
    section('filterSets', 'filterSet', Object.keys(filterSets), () => []),
    section('locations', 'location', locations, (name) => `/srv/cip/${name}/`),
    ...(caps.length > 0 ? [section('constraints', 'constraint', caps, () => String(resultCap))] : []),
    element(
      'clientConfigurations',
      {},
      [...clientConfigurations].map(([name, settings]) => clientConfigurationXml(name, settings)),
    ),
  ]);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${config}`;
}
