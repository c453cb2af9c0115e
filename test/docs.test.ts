import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ENGLISH } from '../src/messages/english.js';

const read = (path) => readFileSync(path, 'utf8');
const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const pages = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];

const anchorsOf = (page) =>
  all(read(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.each(pages)('%s links only to files and headings that exist', (page) => {
  const isBroken = (link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  };
  expect(all(read(page), /\]\((?!https:)([^)]+)\)/g).filter(isBroken)).toEqual([]);
});

it('names only source files that exist', () => {
  const files = pages.flatMap((page) => all(read(page), /`([\w-]+\/[\w/.-]+\.ts)`/g));
  expect(files.length).toBeGreaterThan(40);
  expect(files.filter((file) => !existsSync(file) && !existsSync(`src/${file}`))).toEqual([]);
});

it('explains only messages that the adapter has', () => {
  const messages = Object.values(ENGLISH).map((text) =>
    typeof text === 'function' ? `${text('', '', '', '', '')}` : `${text}`,
  );
  const quoted = all(read('docs/troubleshooting.md'), /^\| (?!Message|---)([^|]+) \|/gm).flatMap((row) =>
    row.split('…').map((part) => part.trim()),
  );
  expect(quoted.length).toBeGreaterThan(30);
  expect(quoted.filter((part) => !messages.some((message) => message.includes(part)))).toEqual([]);
});
