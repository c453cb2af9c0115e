import { CipError, hasNoKnownCause, isTimeout, isUnexplainedRefusal, rejectsPassword } from '../errors.js';
import type { CipRequest } from '../request.js';

/** How long a call waits behind one to another alias, whose catalog may hang. */
const PATIENCE_MS = 3000;

/** How long the proof of a password vouches for the first calls that follow it. */
const JUST_PROVEN_MS = 10_000;

type Target = Pick<CipRequest, 'operation' | 'alias'>;

/** `accepted`: Cumulus has taken the password. `unknown`: the call failed for a reason that says nothing about it. */
type Verdict = 'accepted' | 'unknown' | 'timeout';

function verdictOn(error: unknown): Verdict {
  if (isUnexplainedRefusal(error) && error.code !== undefined && !hasNoKnownCause(error)) return 'accepted';
  return isTimeout(error) ? 'timeout' : 'unknown';
}

/** Of calls that come together, lets the first go alone. The others follow once Cumulus has accepted the password. */
class Gate {
  /** While it is set, no call passes. */
  rejection?: CipError;
  rejectedAt = Number.POSITIVE_INFINITY;
  private first?: { alias?: string; verdict: Promise<Verdict> };

  async pass<T>({ operation, alias }: Target, call: () => Promise<T>): Promise<T> {
    for (let first = this.first; first && !this.rejection; first = this.first) {
      const tooSlow = () => new Promise<'slow'>((resolve) => setTimeout(resolve, PATIENCE_MS, 'slow').unref());
      const verdict = await (first.alias === alias ? first.verdict : Promise.race([first.verdict, tooSlow()]));
      if (verdict === 'accepted' && !this.rejection) return this.watch(call());
      if (verdict === 'timeout' && first.alias === alias) throw new CipError(operation, 'busy', { alias });
      if (verdict === 'slow' && this.first === first) break;
    }
    if (this.rejection) throw this.rejection;

    const result = this.watch(call());
    const own = {
      alias,
      verdict: result
        .then((): Verdict => 'accepted', verdictOn)
        .finally(() => {
          if (this.first === own) this.first = undefined;
        }),
    };
    this.first = own;
    return result;
  }

  watch<T>(result: Promise<T>): Promise<T> {
    return result.catch((error: unknown) => {
      if (rejectsPassword(error)) this.close(error);
      throw error;
    });
  }

  close(rejection: CipError): void {
    this.rejection = rejection;
    this.rejectedAt = Date.now();
  }
}

/**
 * Keeps a password that has changed from locking its account, which company directories do after three to five failed
 * sign-ins. Cumulus checks the password at two kinds of call. Each kind has a gate, so a changed password fails at most
 * twice. All sessions that have the same name and password should share one guard.
 */
export class PasswordGuard {
  private readonly firstCalls = new Gate();
  private readonly namedCalls = new Gate();
  private provenAt = Number.NEGATIVE_INFINITY;
  private acceptedAt = Number.NEGATIVE_INFINITY;

  /** Once set, this guard never sends the password to Cumulus again. No timer ends that: only a new guard does. */
  get rejected(): CipError | undefined {
    return this.firstCalls.rejection;
  }

  wasRejectedBy(time: number): boolean {
    return this.rejected !== undefined && this.firstCalls.rejectedAt <= time;
  }

  /** For the first call of a new session. A rejection there is final. */
  async firstCall<T>(target: Target, call: () => Promise<T>): Promise<T> {
    const result = await this.firstCalls.pass(target, call);
    this.allowNamedCalls();
    return result;
  }

  /**
   * For a call that names the user, on an alias with a technical user. There a rejection may also mean that the session
   * has ended. So it stops further calls only until a new session has shown that the password is right.
   */
  namedCall<T>(target: Target, call: () => Promise<T>): Promise<T> {
    if (this.rejected) return Promise.reject(this.rejected);
    const noted = async () => {
      const result = await call();
      this.acceptedAt = Date.now();
      return result;
    };
    if (Date.now() - this.provenAt > JUST_PROVEN_MS) return this.namedCalls.pass(target, noted);
    return this.namedCalls.watch(noted()).finally(() => {
      this.provenAt = Number.NEGATIVE_INFINITY;
    });
  }

  /** Cumulus has just accepted the password, so the next calls that name the user may all go out together. */
  noteProof(): void {
    this.provenAt = Date.now();
  }

  /** Takes the last call that named the user and passed as a proof. That counts only if it was just now. */
  renewProof(): void {
    this.provenAt = Math.max(this.provenAt, this.acceptedAt);
  }

  /** For a rejection that a call outside the gates has met. */
  noteRejection(error: CipError): void {
    this.firstCalls.close(error);
  }

  allowNamedCalls(): void {
    this.namedCalls.rejection = undefined;
  }
}
