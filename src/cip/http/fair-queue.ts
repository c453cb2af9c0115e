interface Lane {
  running: number;
  waiting: (() => void)[];
}

/**
 * Caps the calls under way. A free place goes to the waiting lane (one per user) that has the fewest calls running,
 * and no lane may fill more than three quarters of the places, so a newcomer always gets in soon.
 */
export class FairQueue {
  private readonly lanes = new Map<string, Lane>();
  private running = 0;
  private readonly perLane: number;

  constructor(private readonly places: number) {
    this.perLane = Math.max(1, Math.floor(places * 0.75));
  }

  /** Resolves with the function that gives the place back, or with undefined where none came free in time. */
  enter(name: string, patienceMs: number): Promise<(() => void) | undefined> {
    const lane = this.lanes.get(name) ?? { running: 0, waiting: [] };
    this.lanes.set(name, lane);
    const dropIfEmpty = () => lane.running + lane.waiting.length === 0 && this.lanes.delete(name);
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        lane.waiting.splice(lane.waiting.indexOf(admit), 1);
        dropIfEmpty();
        resolve(undefined);
      }, patienceMs);
      const admit = () => {
        clearTimeout(timer);
        lane.running++;
        this.running++;
        resolve(() => {
          lane.running--;
          this.running--;
          dropIfEmpty();
          this.admitNext();
        });
      };
      lane.waiting.push(admit);
      this.admitNext();
    });
  }

  private admitNext(): void {
    if (this.running >= this.places) return;
    let next: [string, Lane] | undefined;
    for (const entry of this.lanes) {
      const { waiting, running } = entry[1];
      if (waiting.length > 0 && running < (next?.[1].running ?? this.perLane)) next = entry;
    }
    if (!next) return;
    // Moved to the back, so that equals take turns.
    this.lanes.delete(next[0]);
    this.lanes.set(...next);
    next[1].waiting.shift()?.();
  }
}
