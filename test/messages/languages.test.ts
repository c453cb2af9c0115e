import { expect, it } from 'vitest';
import { ENGLISH } from '../../src/messages/english.js';
import { allLanguages } from '../../src/messages/languages.js';
import { ENDPOINT, names, signedIn } from '../support/world.js';

const textsOf = (words) =>
  Object.entries(words).flatMap(([key, text]) =>
    text.constructor === Object ? textsOf(text) : [[key, String(typeof text === 'function' ? text(...'¹²³⁴⁵') : text)]],
  );

it.each(allLanguages().slice(1))('uses every part of a message in each language: %#', (translated) => {
  const parts = (words) => textsOf(words).map(([key, text]) => [key, text.match(/[¹²³⁴⁵]/g)?.sort()]);
  expect(parts(translated)).toEqual(parts(ENGLISH));
});

it.each(allLanguages())("names a setting only in the admin's part: %#", (words) => {
  const admin = words.gatewayLogin.tellAdmin;
  const setting = /cumulus\.\w|cip-config|allowOverwrite|lockUserField|_PROXY/;
  expect(textsOf(words).filter(([, text]) => setting.test(text.split(admin)[0]))).toEqual([]);
});

it.each([
  ['de', 'Dieses Asset wurde nicht gefunden.', 'Das Passwort', 'Benutzername</label>'],
  ['de-CH', 'Dieses Asset wurde nicht gefunden.', 'Das Passwort', 'Benutzername</label>'],
  ['fr-CA', 'ressource', 'mot de passe', 'utilisateur</label>'],
  ['ja', 'This asset was not found.', 'password is wrong', 'User name</label>'],
])('answers a user of %s in their language, or else in English', async (uiLocale, message, wrong, label) => {
  const { user, integration } = await signedIn();
  await expect(user.link('asset:marketing:999', { uiLocale, dataLocale: 'en' })).rejects.toThrow(message);
  const login = (query, body) => integration.login({ endpointUrl: ENDPOINT }, { query, body });
  const query = Object.fromEntries(new URL((await login({ uiLocale })).url).searchParams);
  const { html } = await login(query, { username: 'designer', password: 'guess' });
  expect(html).toMatch(new RegExp(wrong, 'i'));
  expect(html).toContain(label);
});

it.each([
  ['de', ['Kategorien', 'Stichwörter', 'Quellen']],
  ['fr', ['Catégories', 'Mots-clés', 'Sources']],
])('names the top folders in %s', async (uiLocale, expected) => {
  const { user } = await signedIn();
  const { folders } = await user.folder('catalog:marketing', { uiLocale });
  expect(names(folders)).toEqual(expect.arrayContaining(expected));
  expect((await user.folder(folders.find(({ name }) => name === expected[0]).id, { uiLocale })).name).toBe(expected[0]);
});
