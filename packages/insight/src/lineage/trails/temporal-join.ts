import type { StateEntry, StateSection } from '@streamfiddle/core/trace';
import { holdsAt, idOf, isAddition, type Intake, type Row, type Stop } from '../rows';
import { Shelves } from '../shelves';
import type { Due, Turn } from '../trail';
import { capitalized, describeKey, describeTtl, nameOf } from '../wording';
import { PairingTrail } from './pairing';

/** Each left row waits for the watermark, and is then joined to the version that was valid at its time. */
export class TemporalJoinTrail extends PairingTrail {
  readonly #waiting = new Shelves<Intake>();
  /** Deletions too, as each ends the version before it. */
  readonly #versions = new Shelves<Intake>();

  override stopOf(intake: Intake, at: number): Stop | null {
    // A version that has been replaced is still valid for its own time.
    if (!isAddition(intake.row) || (intake.stop && intake.stop.step <= at))
      return super.stopOf(intake, at);
    return this.isPaired(intake, at) ? null : this.explain(intake, at);
  }

  /** A late row is not dropped: it is joined when the watermark next moves. */
  override dues(): Due[] {
    const { joinType, joinCondition } = this.operator;
    return this.#waiting.lists().flatMap((lefts) =>
      lefts.map((left) => {
        const version = this.#versionFor(left, Infinity);
        const found = !!version && isAddition(version.row) && joinCondition === undefined;
        const intact = (left.time ?? 0) > (left.watermark ?? -Infinity) && !version?.stop;
        return { due: left.time ?? 0, sure: joinType === 'left' || (found && intact) };
      }),
    );
  }

  protected react({ intake, timer, rows }: Turn): void {
    if (intake) this.remember(intake, []);
    if (intake) (intake.side === 0 ? this.#waiting : this.#versions).add(intake.keyId, intake);
    const byWatermark = this.operator.time === 'event';
    const keyId = byWatermark ? timer?.clock === 'event' && idOf(timer.key) : intake?.keyId;
    if (!keyId) return;
    const watermark = byWatermark ? (this.watermark ?? -Infinity) : Infinity;
    const due = this.#waiting.take(keyId, ({ time }) => (time ?? 0) <= watermark);
    for (const left of due) left.releasedIn = this.step;
    for (const row of rows) this.#read(row, due, keyId);
  }

  protected override expire({ key }: StateEntry, { role }: StateSection): void {
    const keyId = idOf(key);
    const lost = role === 'left' ? this.#waiting.take(keyId) : [];
    for (const intake of role === 'versions' ? this.#versions.get(keyId) : lost) {
      const message = `Its key outlived ${describeTtl(this.operator)}, so the join forgot it.`;
      intake.stop ??= this.because('expired', this.step, message);
    }
  }

  protected explain(intake: Intake, at: number): Stop {
    if (intake.side === 1) return this.#explainVersion(intake, at);
    const { step, time, releasedIn } = intake;
    if (releasedIn === null || releasedIn > at) {
      return this.because('held', step, () => ({
        message: `It waits until the watermarks of both sides reach ${this.show(time ?? 0)}, as a newer version could still come.`,
      }));
    }
    const version = this.#versionFor(intake, releasedIn);
    const missed = version && isAddition(version.row) && !version.stop;
    const next = this.#versions
      .get(intake.keyId)
      .find((it) => it.step <= releasedIn && (it.time ?? 0) > (time ?? 0));
    if (missed && next && (next.time ?? 0) <= (intake.watermark ?? -Infinity)) {
      return this.because('late', releasedIn, () => ({
        message: `It is stamped ${this.show(time ?? 0)}, and came behind the watermark. By then the join had let go of ${nameOf(version.row)}, the version that was valid at that time.`,
        related: [version.row],
      }));
    }
    return this.because('no-match', releasedIn, () => {
      if (this.nullKeyOf(intake) !== undefined || missed)
        return this.lackOfPartner(intake, version);
      const late = this.#versionFor(intake, at);
      const [row, why] = this.#whyNoVersion(version, late, next);
      if (!row) {
        return {
          message: `The other side had no version with ${describeKey(this.operator, intake.key)}.`,
        };
      }
      return { message: `It found no version: ${nameOf(row)} ${why}.`, related: [row] };
    });
  }

  #whyNoVersion(version?: Intake, late?: Intake, next?: Intake): [Row | undefined, string] {
    if (version?.stop) return [version.row, `had outlived ${describeTtl(this.operator)}`];
    if (version) return [version.row, 'had deleted its key'];
    if (late) return [late.row, 'was valid at its time, but came after it had been joined'];
    return [
      next?.row,
      `is the first with its key, and is valid only from ${this.show(next?.time ?? 0)}`,
    ];
  }

  #explainVersion(version: Intake, at: number): Stop {
    const { keyId, step } = version;
    const from = version.time ?? 0;
    const until = this.#versions
      .get(keyId)
      .filter(
        (it) => it.step <= at && ((it.time ?? 0) > from || (it.time === from && it.step > step)),
      )
      .reduce((first, { time }) => Math.min(first, time ?? 0), Infinity);
    const asker = this.seen(0, keyId).find(
      (it) =>
        it.step <= at &&
        !this.isReleased(it, at) &&
        (it.time ?? 0) >= from &&
        (it.time ?? 0) < until,
    );
    if (asker) {
      return this.because('held', step, () => ({
        message: `It is the version for ${nameOf(asker.row)}, which waits for the watermark.`,
        related: [asker.row],
      }));
    }
    const newer = this.#versions
      .get(keyId)
      .find(
        (it) =>
          it.row.kind !== '-U' &&
          it.step > step &&
          it.step <= at &&
          (it.time ?? 0) >= (version.time ?? 0),
      );
    if (!newer) return this.because('no-match', step, 'No row has been joined to this version.');
    return this.because('superseded', newer.step, () => ({
      message: `${capitalized(nameOf(newer.row))} ${isAddition(newer.row) ? 'is a newer version' : 'ends it'}, and no row has been joined to this one.`,
      related: [newer.row],
    }));
  }

  /** The latest version at or before the row's time, among those that had come by step `at`. */
  #versionFor(left: Intake, at: number): Intake | undefined {
    if (this.nullKeyOf(left) !== undefined) return undefined;
    const limit = this.operator.time === 'event' ? (left.time ?? 0) : Infinity;
    return this.#versions.get(left.keyId).reduce<Intake | undefined>((best, it) => {
      const valid = it.step <= at && (it.time ?? 0) <= limit;
      return valid && (it.time ?? 0) >= (best?.time ?? -Infinity) ? it : best;
    }, undefined);
  }

  #read(row: Row, due: Intake[], keyId: string): void {
    const [width = 0] = this.widths;
    const at = due.findIndex(
      (it) => it.row.kind === row.kind && holdsAt(row.values, 0, it.row.values),
    );
    const [left] = at < 0 ? [] : due.splice(at, 1);
    if (!left) return;
    const version =
      this.nullKeyOf(left) === undefined
        ? this.#versions
            .get(keyId)
            .findLast((it) => isAddition(it.row) && holdsAt(row.values, width, it.row.values))
        : undefined;
    this.derive(row, version ? [left, version] : [left]);
    if (!row.ends) this.end(left.cancels?.products[0], row);
  }
}
