import { Command, InvalidArgumentError, Option } from 'commander';
import { VERSION } from '../../src/package-files.js';
import { releases } from '../sandbox/api-versions.js';

const wholeNumber =
  (most: number) =>
  (typed: string): number => {
    if (!/^\d+$/.test(typed) || Number(typed) > most)
      throw new InvalidArgumentError(`Give a whole number from 0 to ${most}.`);
    return Number(typed);
  };

const program = new Command('cihub-cumulus').description('The CI HUB adapter for Canto Cumulus.').version(VERSION);

const server = (name: string, description: string, port: number) =>
  program
    .command(name)
    .description(description)
    .option('--port <number>', 'port to listen on; 0 picks a free one', wholeNumber(65_535), port)
    .option('--host <address>', 'address to listen on', '127.0.0.1');

const ASSETS = ['--assets <dir>', 'fill "marketing" from this folder tree, which is never changed'] as const;
const CONFIG = ['--config <file>', 'the settings file (default: config.json and the config/ folder)'] as const;

// Each command loads its own code, so that `--help` and `init` start without the image library.
server('demo', 'Run the sandbox, the host and the preview panel together.', 8080)
  .option(...ASSETS)
  .option('--two-sites', 'start a second sandbox, and ask for the server at sign-in')
  .action(async (options) => (await import('./demo-command.js')).demo(options));

server('serve', 'Run the host and the preview panel against your own CIP.', 8080)
  .option(...CONFIG)
  .action(async (options) => (await import('./serve-command.js')).serve(options));

server('sandbox', 'Run the CIP emulator alone, at /CIP.', 8090)
  .option(...ASSETS)
  .option(
    '--count <number>',
    'add this many generated records to "marketing", in the category Bulk',
    wholeNumber(1_000_000),
  )
  .option('--latency <ms>', 'delay each request', wholeNumber(600_000))
  .option('--serial <ms>', "serve a session's calls one after another, each holding it this long", wholeNumber(600_000))
  .option('--contrary', "contradict as many of the adapter's guesses about CIP as still leave it usable")
  .option('--print-config', 'print the cip-config.xml that describes the sandbox, and stop')
  .option('--no-client-configuration', 'serve no client configuration, so that designers must type the aliases')
  .option('--seats <number>', 'licence seats for sessions that write (default: 250)', wholeNumber(1_000_000))
  .option('--result-cap <number>', "CIP's searchmaxresults", wholeNumber(1_000_000))
  .addOption(
    new Option('--cip-version <release>', 'the CIP release to act as').choices(Object.keys(releases)).default('11.1'),
  )
  .action(async (options) => (await import('./sandbox-command.js')).sandbox(options));

program
  .command('init')
  .description('Write a settings file, from a cip-config.xml or from your answers.')
  .option('--from <file>', "CIP's cip-config.xml")
  .option('--cip-url <url>', "CIP's address, such as https://dam.example.com/CIP")
  .option('--out <file>', 'the settings file to write', 'config.json')
  .option('--allow-http', 'accept a CIP address without TLS')
  .option('--print-xml', 'write no file, and print the settings as a client configuration for cip-config.xml')
  .option('--force', 'replace the settings file if it exists')
  .action(async (options) => (await import('./init-command.js')).init(options));

program
  .command('doctor')
  .description('Check the settings against the CIP server. Signs in as CUMULUS_USER with CUMULUS_PASSWORD, or asks.')
  .option(...CONFIG)
  .addOption(
    new Option('--cip-url <url>', 'check a server by its client configuration, with no settings file').conflicts(
      'config',
    ),
  )
  .addOption(new Option('--ca-file <file>', "with --cip-url: a private CA's certificate").conflicts('config'))
  .addOption(new Option('--allow-http', 'with --cip-url: accept an address without TLS').conflicts('config'))
  .option(
    '--asset <name>',
    'also tell what keeps this user from finding, placing or changing an asset, by its name or id',
  )
  .option('--json', 'print the report as JSON')
  .option('--record <file>', "also write the keys and types of CIP's replies to this file, without any value")
  .option('--write', 'also upload, lock, check in and delete, in a scratch category that is removed afterwards')
  .action(async (options) => (await import('../doctor/index.js')).doctor(options));

program
  .command('bundle')
  .description('Write a project that can be submitted to CI HUB.')
  .option(...CONFIG)
  .requiredOption('--out <dir>', 'the folder to write; it must be new or empty')
  .option('--source', "write the adapter's TypeScript and declare its libraries, instead of one prebuilt file")
  .option('--with-secret', 'put the secret into src/config.json')
  .action(async (options) => (await import('./bundle-command.js')).bundle(options));

await program.parseAsync().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : String(error));
  process.exit(1);
});
