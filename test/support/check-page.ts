import { XMLParser } from 'fast-xml-parser';
import { startHosted, startSite } from './hosted.js';

const plain = (html) =>
  html
    .replace(/<[^>]*>/g, '')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .trim();

const parser = new XMLParser({ preserveOrder: true, ignoreAttributes: false, parseTagValue: false });
const nameOf = (node) => node[':@']?.['@_name'];

/** What CIP makes of a part of a client configuration. */
export function valueOfXml(node) {
  if (node.list) return node.list.map(valueOfXml);
  if (node.value) return node.value[0]?.['#text'] ?? '';
  return Object.fromEntries(
    (node.record ?? node.clientConfiguration).map((child) => [nameOf(child), valueOfXml(child)]),
  );
}

export const parseXml = (xml) => parser.parse(xml)[0];

/** The page of "Check set-up" as an admin reads it. */
export function readPage({ html }) {
  const advice = [...html.matchAll(/<div class="notification is-light[^>]*>(.*?)<\/div>/gs)].map(([, box]) => ({
    label: /<strong>(.*?):/.exec(box)[1],
    about: plain(/<p.*?<\/p>/s.exec(box)[0]),
    finding: plain(/<\/strong>(.*?)<\/p>/s.exec(box)[1]),
    text: plain(box),
    blocks: [...box.matchAll(/<p class="mt-2">((?:(?!<p).)*?)<\/p>\s*<pre[^>]*>(.*?)<\/pre>/gs)].map(
      ([, intro, xml]) => ({
        intro: plain(intro),
        xml: plain(xml),
      }),
    ),
  }));
  return {
    html,
    verdict: plain(/id="verdict".*?(<p.*?<\/p>)/s.exec(html)[1]),
    advice,
    troubles: advice.filter(({ label }) => label !== 'Note'),
  };
}

/** The client configuration after an admin has pasted a block where its sentence says. */
export function pasted(configuration, { intro, xml }) {
  const copy = structuredClone(configuration);
  const node = parseXml(xml);
  let holder = copy;
  for (const [, number, list] of [...intro.matchAll(/record (\d+) of the list "(\w+)"/g)].reverse())
    holder = (list === 'sections' ? holder.brandHub : holder)[list][number - 1];
  holder[nameOf(node)] = valueOfXml(node);
  return copy;
}

/** A hosted site whose configuration can be changed and checked. */
export async function startChecking(options) {
  const site = await startSite({}, options);
  const hosted = startHosted();
  const check = async (configuration, fields) => {
    site.state.clientConfigurations.set('cihub-cumulus', configuration);
    return readPage(await hosted.submit(site.url, { check: 'true', ...fields }));
  };
  return { ...site, hosted, check };
}
