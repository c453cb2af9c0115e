import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const VERSION = '0.1.0';

const here = dirname(fileURLToPath(import.meta.url));

/**
 * The folder that holds `templates/` and `assets/`. In a project for CI HUB it is `src/` itself, because nothing
 * outside that folder is submitted. In a checkout it is one level higher, and in the built package two.
 */
const home = ['.', '..'].map((path) => join(here, path)).find((path) => existsSync(join(path, 'templates')));

export const packageFile = (path: string): string => join(home ?? join(here, '../..'), path);

/**
 * A file that the settings name. A project for CI HUB brings it along; anywhere else it is found from the working
 * directory.
 */
export const settingsFile = (path: string): string => (home === here ? resolve(here, path) : resolve(path));
