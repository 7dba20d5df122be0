import type { Engine } from './engine';
import { GatewaySession, type Deadlines } from './gateway-session';

const WARM_SESSIONS = 4;

/** Sessions opened ahead of need. No call can empty a session, so each is handed out only once. */
export class SessionPool {
  readonly #engine: Engine;
  readonly #deadlines: Deadlines;
  readonly #warm: Promise<GatewaySession>[];

  constructor(engine: Engine, deadlines: Deadlines) {
    this.#engine = engine;
    this.#deadlines = deadlines;
    this.#warm = Array.from({ length: WARM_SESSIONS }, () => this.#open());
  }

  /** The caller closes the session. */
  lease(): Promise<GatewaySession> {
    this.#warm.push(this.#open());
    return this.#warm.shift() ?? this.#open();
  }

  #open(): Promise<GatewaySession> {
    const session = GatewaySession.open(this.#engine, this.#deadlines);
    // Whoever leases it hears of a failure; until then it must not count as unhandled.
    session.catch(() => undefined);
    return session;
  }
}
