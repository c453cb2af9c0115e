/** Waits for `work`, but no longer than `ms`, and whether or not it succeeds. */
export function waitAtMost(ms: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    const end = () => resolve(clearTimeout(timer));
    work.then(end, end);
  });
}
