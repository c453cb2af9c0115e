import { createHmac, hkdfSync, webcrypto } from 'node:crypto';
import { CompactEncrypt, compactDecrypt } from 'jose';
import { z } from 'zod';
import { UserError } from '../messages/user-error.js';

// CI HUB stores tokens. This shape and the key derivation must open in every later release.
const claims = z.object({
  /** 2 where the token names its site. A release that knows only 1 would send that password to its own server. */
  v: z.literal([1, 2]),
  /** Tells one sign-in from another of the same user. */
  signIn: z.string(),
  /** When the user signed in on the form. A refresh keeps it, and tokens of earlier releases lack it. */
  signedInAt: z.number().optional(),
  user: z.string(),
  password: z.string(),
  /** The reading session at the time of sealing, so that any replica can close it at sign-out. */
  session: z.string(),
  /** That session's cookies, without which a balancer may not find it. */
  cookies: z.string().optional(),
  /** The session for links at the time of sealing, so that links are the same on every replica. */
  link: z.object({ id: z.string(), alias: z.string() }).optional(),
  /** CIP's address, unless it is the server in `cipUrl`. */
  site: z.url().optional(),
  /** The catalog aliases that were typed for a site without a client configuration. */
  aliases: z.array(z.string()).optional(),
});

export type Claims = Omit<z.infer<typeof claims>, 'v'>;

const LONGEST_TOKEN = 16_384;

const deriveKey = (secret: string, use = 'token 1') =>
  new Uint8Array(hkdfSync('sha256', secret, '', `cihub-cumulus ${use}`, 32));

/** Seals credentials with the current secret, and opens those sealed with it or an earlier one. */
export class Tokens {
  readonly #current: Uint8Array;
  /** Imported once, because jose would import bytes again for each click. */
  readonly #all: Promise<webcrypto.CryptoKey>[];
  readonly #forStamps: Uint8Array;

  constructor(secret: string, previousSecrets: string[]) {
    this.#current = deriveKey(secret);
    this.#all = [secret, ...previousSecrets].map((each) =>
      webcrypto.subtle.importKey('raw', deriveKey(each), 'AES-GCM', false, ['decrypt']),
    );
    this.#forStamps = deriveKey(secret, 'stamp 1');
  }

  /** A mark that only this adapter can make for a text. */
  stamp(text: string): string {
    return createHmac('sha256', this.#forStamps).update(text).digest('base64url').slice(0, 22);
  }

  seal(content: Claims): Promise<string> {
    return new CompactEncrypt(Buffer.from(JSON.stringify({ ...content, v: content.site ? 2 : 1 })))
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .encrypt(this.#current);
  }

  async open(token: unknown): Promise<Claims> {
    if (typeof token === 'string' && token.length <= LONGEST_TOKEN) {
      for (const key of this.#all) {
        const opened = await compactDecrypt(token, await key, { keyManagementAlgorithms: ['dir'] })
          .then(({ plaintext }) => claims.parse(JSON.parse(Buffer.from(plaintext).toString())))
          .catch(() => undefined);
        if (opened) return opened;
      }
    }
    throw new UserError((w) => w.badToken, 401);
  }
}
