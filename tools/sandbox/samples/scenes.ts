/** The sample pictures. Each is drawn on a square of 100 by 100, and cut to its format. */

/** `vary(n)` gives a number from -1 to 1, which is the same for the same picture. */
type Scene = (vary: (n: number) => number) => string;

const repeat = (count: number, part: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => part(n)).join('');
const path = (outline: string, fill: string) => `<path d="${outline}" fill="${fill}"/>`;
const box = (x: number, y: number, width: number, height: number, fill: string) =>
  path(`M${x} ${y}h${width}v${height}h${-width}z`, fill);
const disc = (x: number, y: number, radius: number, fill: string) =>
  `<circle cx="${x}" cy="${y}" r="${radius}" fill="${fill}"/>`;
const sky = (top: string, horizon: string) =>
  `<linearGradient id="sky" x2="0" y2="0.65"><stop stop-color="${top}"/><stop offset="1" stop-color="${horizon}"/></linearGradient>${box(0, 0, 100, 100, 'url(#sky)')}`;

/** A mountain with snow on its top, which stands on the line `foot`. */
function peak(x: number, top: number, foot: number, fill: string): string {
  const [half, cap] = [(foot - top) * 1.1, (foot - top) * 0.28];
  const snow = `M${x} ${top}l${cap * 1.1} ${cap}l${-cap * 0.7} -1.5l${-cap * 0.4} 3l${-cap * 0.5} -3l${-cap * 0.6} 1.5z`;
  return path(`M${x - half} ${foot}L${x} ${top}L${x + half} ${foot}z`, fill) + path(snow, '#fff');
}

const fir = (x: number, y: number, height: number, fill: string) =>
  path(`M${x} ${y - height}l${height / 3} ${height}h${-height / 1.5}z`, fill);

const rolling =
  (skyTop: string, horizon: string, ...fills: string[]): Scene =>
  (vary) =>
    sky(skyTop, horizon) +
    disc(50 + vary(9) * 28, 33, 7, '#fffbe8') +
    repeat(fills.length, (row) => {
      const y = 50 + row * 12;
      return path(
        `M0 ${y + vary(row) * 8}Q25 ${y + vary(row + 3) * 14} 50 ${y}T100 ${y + vary(row + 5) * 8}V100H0z`,
        fills[row] ?? '',
      );
    });

const hills = rolling('#7fc4ec', '#e6f6ff', '#a9d178', '#6bae57', '#35794a');
const dunes = rolling('#5fb0dd', '#ffeec2', '#f4c56a', '#e09a43', '#b56a2c');

const sunrise: Scene = (vary) =>
  sky('#5d5a9e', '#ffc074') +
  disc(50, 50, 11, '#fff3c4') +
  peak(24 + vary(1) * 4, 38, 84, '#7a4a6b') +
  peak(78, 42, 84, '#653c5e') +
  box(0, 76, 100, 24, '#3a2745');

const lake: Scene = (vary) =>
  sky('#6db6e6', '#e8f6ff') +
  peak(34 + vary(1) * 5, 28, 60, '#5d7f9e') +
  peak(70, 36, 60, '#47688a') +
  box(0, 60, 100, 40, '#3f93bf') +
  repeat(5, (n) => box(40 + vary(n) * 25, 64 + n * 4, 18, 0.5, '#bfe4f6')) +
  repeat(4, (n) => fir(3 + n * 6, 86, 30 - n * 5, '#1f4d3c'));

const volcano: Scene = (vary) =>
  sky('#f6c9d4', '#fff2e0') +
  disc(78 + vary(1) * 4, 32, 7, '#e2504c') +
  peak(46, 30, 76, '#586fa3') +
  box(0, 72, 100, 28, '#39507c');

const sea =
  (skyTop: string, horizon: string, water: string, onIt: string): Scene =>
  (vary) =>
    sky(skyTop, horizon) +
    disc(56 + vary(1) * 6, 54, 8, '#fff0c2') +
    box(0, 58, 100, 42, water) +
    repeat(7, (n) => box(48 + vary(n) * 9, 60 + n * 4, 14, 0.6, horizon)) +
    onIt;

const boat = (x: number, y: number, sail: string) =>
  path(`M${x - 9} ${y}h18l-3 4h-12z`, '#20354a') +
  path(`M${x} ${y - 20}l9 19h-9z`, sail) +
  path(`M${x - 1} ${y - 15}v14h-7z`, '#fff');

const coast = sea(
  '#33306b',
  '#f79a68',
  '#3b3f78',
  path('M0 46h26l8 14l6 16l14 24H0z', '#1d1a36') + box(22, 32, 3, 14, '#fff') + disc(23.5, 31, 2, '#ffd766'),
);
const harbour = sea(
  '#8ccbee',
  '#f2fbff',
  '#2b6f94',
  boat(24, 66, '#e2504c') + boat(74, 62, '#f4b942') + box(0, 77, 46, 3, '#6b4a32'),
);

const city =
  (skyTop: string, horizon: string, walls: string[], inFront = ''): Scene =>
  (vary) =>
    sky(skyTop, horizon) +
    repeat(8, (n) => {
      const top = 44 + vary(n) * 13;
      const windows = repeat(12, (at) =>
        box(n * 12.5 + 2.5 + (at % 2) * 4.5, top + 3 + Math.floor(at / 2) * 6, 2.2, 3, '#fff3c4'),
      );
      return box(n * 12.5, top, 11.5, 70, walls[n % walls.length] ?? '') + windows;
    }) +
    inFront;

const blossoms = repeat(4, (n) => box(11 + n * 26, 72, 1.5, 28, '#5f3a22') + disc(12 + n * 26, 70, 7, '#f7b6cf'));
const spring = city('#9bd4f5', '#fff', ['#e9c9a0', '#d98f6c', '#f1e2c4'], blossoms);
const skyline = city('#141a3d', '#7a5c9e', ['#1d2447', '#2c3563']);

const cafe: Scene = (vary) =>
  box(0, 0, 100, 100, '#f3e3c8') +
  repeat(
    10,
    (n) => box(n * 10, 0, 10, 30, n % 2 ? '#fff' : '#c8463d') + disc(n * 10 + 5, 30, 5, n % 2 ? '#fff' : '#c8463d'),
  ) +
  box(0, 72, 100, 28, '#7a4b2c') +
  box(32, 70, 36, 2.5, '#fff') +
  disc(63, 59, 5, '#2b6f94') +
  disc(63, 59, 2.6, '#f3e3c8') +
  path('M38 52h24v8q0 10 -12 10t-12 -10z', '#2b6f94') +
  repeat(3, (n) => box(44 + n * 5 + vary(n), 41, 1.2, 8, '#c9b596'));

const winter: Scene = (vary) =>
  rolling('#27436e', '#a9cbe8', '#dcebf7', '#fff')(vary) +
  repeat(6, (n) => fir(10 + n * 16, 74 + vary(n) * 6, 20, '#1f4d4c')) +
  repeat(40, (n) => disc((n * 37) % 100, (n * 23) % 80, 0.6, '#fff'));

const poster: Scene = (vary) => {
  const [ground, ray] = vary(0) > 0 ? ['#ffd34d', '#f2784b'] : ['#3bb7c4', '#ffe58a'];
  const rays = repeat(
    12,
    (n) => `<path d="M50 42l-4 -30h8z" fill="${ray}" transform="rotate(${n * 30 + vary(1) * 15} 50 42)"/>`,
  );
  return (
    box(0, 0, 100, 100, ground) +
    rays +
    disc(50, 42, 12, '#fff') +
    box(26, 66, 48, 6, '#14364f') +
    box(34, 75, 32, 2.5, '#14364f')
  );
};

const sheet: Scene = (vary) =>
  box(0, 0, 100, 100, '#8d9199') +
  box(29, 21, 42, 58, '#faf7ee') +
  box(34, 27, 20, 3, '#444') +
  repeat(9, (n) => box(34, 35 + n * 4.4, 27 + vary(n) * 5, 1, '#999'));

/** The first that fits a file's name is drawn. */
const SCENES: [name: RegExp, Scene][] = [
  [/lake|calendar/i, lake],
  [/sunrise/i, sunrise],
  [/富士/, volcano],
  [/desert/i, dunes],
  [/coast/i, coast],
  [/harbour/i, harbour],
  [/terrace/i, cafe],
  [/hling|press/i, spring],
  [/skyline/i, skyline],
  [/winter/i, winter],
  [/poster|banner|off|launch/i, poster],
  [/scan/i, sheet],
];

export function scene(name: string, seed: number, width: number, height: number): string {
  const draw = SCENES.find(([pattern]) => pattern.test(name))?.[1] ?? hills;
  const content = draw((n) => Math.round(Math.sin(seed * 7.3 + n * 2.1) * 100) / 100);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 100 100"
    preserveAspectRatio="xMidYMid slice">${content}</svg>`;
}
