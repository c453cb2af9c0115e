import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import express, { type Express } from 'express';
import { serveCip } from './dispatch.js';
import { type Contents, populate } from './samples/populate.js';
import { SandboxState } from './state.js';

export { releases } from './api-versions.js';

export type SandboxOptions = Contents &
  Partial<Pick<SandboxState, 'release' | 'latencyMs' | 'serialMs' | 'seats' | 'resultCap' | 'contrary'>>;

export interface Sandbox {
  state: SandboxState;
  /** Answers under `/CIP`. */
  app: Express;
  /** Removes the uploaded files. */
  dispose(): Promise<void>;
}

export async function createSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const state = new SandboxState(await mkdtemp(join(tmpdir(), 'cip-sandbox-')));
  const dispose = () => rm(state.uploadDirectory, { recursive: true, force: true });
  state.release = options.release ?? state.release;
  state.latencyMs = options.latencyMs ?? state.latencyMs;
  state.serialMs = options.serialMs ?? state.serialMs;
  state.seats = options.seats ?? state.seats;
  state.contrary = options.contrary ?? state.contrary;
  state.resultCap = options.resultCap ?? state.resultCap;
  await populate(state, options).catch(async (error: unknown) => {
    await dispose();
    throw error;
  });
  const app = express().disable('x-powered-by').disable('etag').use('/CIP', serveCip(state));
  return { state, app, dispose };
}
