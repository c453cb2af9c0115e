interface Parts {
  what: string;
  /** What the designer can do. */
  next?: string;
  /** What the admin can do. Only this part may name a setting. */
  admin?: string;
}

/**
 * A message in parts, because not every reader needs all of them. The check of the set-up leaves out the designer's
 * next step. So does a write whose outcome is unknown, where "Try again" would be wrong.
 */
export class Message {
  readonly what: string;
  readonly next?: string;
  readonly admin?: string;

  /** `tellAdmin` leads over to the admin's part, in the message's language. */
  constructor(
    parts: Parts,
    private readonly tellAdmin: string,
  ) {
    ({ what: this.what, next: this.next, admin: this.admin } = parts);
  }

  with(parts: Partial<Parts>): Message {
    return new Message({ what: this.what, next: this.next, admin: this.admin, ...parts }, this.tellAdmin);
  }

  toString(): string {
    return [this.what, this.next, this.admin && `${this.tellAdmin} ${this.admin}`].filter(Boolean).join(' ');
  }
}

/** Makes the messages of one language. */
export const messagesWith =
  (tellAdmin: string) =>
  (what: string, others?: Omit<Parts, 'what'>): Message =>
    new Message({ what, ...others }, tellAdmin);
