import { createSandbox } from '../sandbox/index.js';
import { type Address, drain, listen, onStop } from './listen.js';
import { describeSandbox } from './sandbox-xml.js';

interface Options extends Address {
  assets?: string;
  count?: number;
  latency?: number;
  serial?: number;
  contrary?: boolean;
  printConfig?: boolean;
  clientConfiguration: boolean;
  seats?: number;
  resultCap?: number;
  cipVersion: string;
}

export async function sandbox(options: Options): Promise<void> {
  const { app, state, dispose } = await createSandbox({
    ...options,
    latencyMs: options.latency,
    serialMs: options.serial,
    release: options.cipVersion,
  });
  if (!options.clientConfiguration) state.clientConfigurations.clear();
  if (options.printConfig) {
    console.log(describeSandbox(state));
    return dispose();
  }
  const { server, origin } = await listen(options).catch((error: unknown) =>
    dispose().then(() => Promise.reject(error)),
  );
  server.on('request', app);
  onStop(() => drain(server).then(dispose));
  console.log(`The CIP ${state.release} sandbox runs at ${origin}/CIP
Aliases: ${[...state.aliases.keys()].join(', ')}. Users: designer, editor, viewer; the password is the same as the name.`);
}
