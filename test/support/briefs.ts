import fc from 'fast-check';

/** Briefs as people paste them: a kind of article number, by a kind of row, by what surrounds the rows. */

const NUMBERS = {
  'letters and digits': (n) => `KD-${4400 + n}`,
  'without a dash': (n) => `AB${20_100 + n}`,
  'with a suffix': (n) => `WX-${510 + n}-B`,
  'four digits': (n) => `${7300 + n}`,
  'six digits': (n) => `${104_200 + n}`,
  'leading zeros': (n) => `00${8100 + n}`,
  'an EAN': (n) => `${4_012_345_000_100 + n}`,
  'with dots': (n) => `702.${118 + n}.44`,
  'digits and a dash': (n) => `61-${3400 + n}`,
  'with a space': (n) => `TRV ${5100 + n}`,
  'a file name': (n) => `HM-${9100 + n}_front.png`,
  'a file name with spaces': (n) => `Oak chair ${6200 + n} front.png`,
};

const THINGS = ['Steel jug', 'Clay mug, blue', 'Lamp (brass)', 'Café chair', 'Bowl 2 l', 'Poster A4'];
const QUANTITIES = [2, 1, 12, 250, 4, 100];
const pick = (all, n) => all[n % all.length];

const ROWS = {
  bare: (entry) => entry,
  'a quantity': (entry, n) => `${entry}\t${pick(QUANTITIES, n)}`,
  'a quantity before': (entry, n) => `${pick(QUANTITIES, n)}x ${entry}`,
  'a price list': (entry, n) => `${entry};${pick(THINGS, n)};${19 + n},90`,
  'a table': (entry, n) => `${n + 1}\t${pick(THINGS, n)}\t${entry}\t${pick(QUANTITIES, n)}\t€ ${7 + n}.50`,
  'quoted cells': (entry, n) => `"${entry}","${pick(THINGS, n)}","${9 + n},00"`,
  'a remark': (entry, n) => `- ${entry}${pick([' (front)', ': side', ' – large, please', ' -> cover'], n)}`,
  'a page': (entry, n) => `${pick(['p.', 'Page', 'S.'], n)} ${12 + n}: ${entry}`,
  numbered: (entry, n) => `${n + 1}. ${entry}`,
  'a bullet and a unit': (entry, n) => `• ${entry}, ${pick(QUANTITIES, n)} pcs`,
  'a Markdown table': (entry, n) => `| ${entry} | ${pick(THINGS, n)} |`,
};

const AROUND = {
  nothing: (rows) => rows.join('\n'),
  'Windows line ends': (rows) => `${rows.join('\r\n')}\r\n`,
  'a heading': (rows) => ['Article\tDescription\tQty', ...rows].join('\n'),
  'a mail': (rows) =>
    [
      'Hello,',
      '',
      'for the spring 2026 flyer we need these by 12.03.2026:',
      ...rows,
      '',
      'Thanks, and see you at 10:30',
    ].join('\n'),
  'a sentence': (rows) => `Please send ${rows.slice(0, -1).join(', ')} and ${rows.at(-1)}.`,
};

/** Each kind has this many articles. */
const ARTICLES = 12;

export const fileOf = (entry) => (entry.endsWith('.png') ? entry : `${entry}_a.png`);

/** The files of all articles, and others that a careless reading would find. */
export const FILES = [
  ...Object.values(NUMBERS).flatMap((make) => Array.from({ length: ARTICLES }, (_, n) => fileOf(make(n)))),
  ...Object.values(NUMBERS).flatMap((make) => (/\d$/.test(make(0)) ? [`${make(0)}1_a.png`] : [])),
  ...[
    'ABC 5100_a.png',
    'AKD-4401_a.png',
    'Steel jug.png',
    'Flyer 2026.png',
    'Poster A4.png',
    'Set of 250.png',
    'Cover.png',
  ],
];

const oneOf = (table) => fc.constantFrom(...Object.keys(table));

export const briefs = fc
  .record({
    number: oneOf(NUMBERS),
    row: oneOf(ROWS),
    around: oneOf(AROUND),
    articles: fc.uniqueArray(fc.nat(ARTICLES - 1), { minLength: 2, maxLength: 8 }),
    isOneLine: fc.boolean(),
  })
  .map(({ number, row, around, articles, isOneLine }) => {
    const entries = articles.map(NUMBERS[number]);
    const text = AROUND[around](entries.map(ROWS[row]));
    return { text: isOneLine ? text.replace(/\s+/g, ' ') : text, entries };
  });
