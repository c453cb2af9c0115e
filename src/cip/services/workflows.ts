import { z } from 'zod';
import { ask, type ItemRef, listOf, type Send } from '../request.js';
import { isObject, readDate, readText, readUser, type UserRef } from '../values.js';

export interface Workflow {
  id: string;
  name: string;
  states: number[];
}

export interface Comment {
  id: string;
  text: string;
  user?: UserRef;
  date?: number;
}

const named = z.object({ name: z.string() });
/** An object whose keys are ids, as a list of its entries. */
const entriesOf = <T>(value: z.ZodType<T>) =>
  z.preprocess((raw) => (isObject(raw) ? Object.entries(raw) : (raw ?? [])), listOf(z.tuple([z.string(), value])));

/** Each state's name costs a call. */
const MOST_WORKFLOWS = 50;
const MOST_STATES = 50;

const workflows = z.object({ workflows: entriesOf(named.extend({ states: listOf(z.int()).catch([]) })) });
const todo = z.object({ query: z.string().nullish() });
const itemStates = z.object({ states: entriesOf(z.int()) });
const threads = z.object({ threads: listOf(z.object({ comments: listOf(z.looseObject({})).catch([]) })).nullish() });

export const workflowService = (send: Send) => ({
  async list(alias: string, locale?: string): Promise<Workflow[]> {
    const reply = await ask(send, workflows, { operation: 'workflow/info', alias, params: { locale } });
    return reply.workflows
      .slice(0, MOST_WORKFLOWS)
      .map(([id, { name, states }]) => ({ id, name, states: states.slice(0, MOST_STATES) }));
  },

  async getStateName(alias: string, workflow: string, state: number, locale?: string): Promise<string> {
    const request = { operation: 'workflow/info', alias, path: [workflow, 'state', state], params: { locale } };
    return (await ask(send, named, request)).name;
  },

  /** The query for the records that are assigned to the user or their roles. Undefined without any workflow. */
  getTodoQuery: async (alias: string): Promise<string | undefined> =>
    readText((await ask(send, todo, { operation: 'workflow/todo', alias })).query),

  /** The record's state in each workflow that has started on it. */
  getStates: async ({ alias, id }: ItemRef): Promise<Record<string, number>> =>
    Object.fromEntries((await ask(send, itemStates, { operation: 'workflow/item', alias, path: [id] })).states),

  async getComments({ alias, id }: ItemRef): Promise<Comment[]> {
    const reply = await ask(send, threads, { operation: 'comments/get', alias, path: [id] });
    return (reply.threads ?? [])
      .flatMap((thread) => thread.comments)
      .map((comment, index) => ({
        id: readText(comment.id) ?? String(index),
        text: readText(comment.comment) ?? '',
        user: readUser(comment.user),
        date: readDate(comment.modificationdate),
      }));
  },
});
