/** Runs work that shares a key one piece after another. */
export class Turns {
  private readonly last = new Map<string, Promise<unknown>>();

  take<T>(key: string, work: () => Promise<T>): Promise<T> {
    const result = (this.last.get(key) ?? Promise.resolve()).then(work);
    const done = result
      .catch(() => undefined)
      .then(() => this.last.get(key) === done && this.last.delete(key)) as Promise<unknown>;
    this.last.set(key, done);
    return result;
  }
}
