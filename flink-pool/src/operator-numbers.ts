import type { OperatorProgress } from '@streamfiddle/core/trace';
import type { JobDescription, Probed } from './protocol';

/** Flink numbers operators across the JVM's whole life. Counting each job's from 0 makes runs equal. */
export class OperatorNumbers {
  readonly #numbers: Map<number, number>;

  constructor({ operators }: JobDescription) {
    this.#numbers = new Map(operators.map(({ id }, number) => [id, number]));
  }

  description(job: JobDescription): JobDescription {
    return {
      ...job,
      operators: job.operators.map((operator) => ({
        ...operator,
        id: this.#of(operator.id),
        inputs: operator.inputs.map((input) => this.#of(input)),
      })),
      feeds: job.feeds.map((it) => this.#placed(it)),
      captures: job.captures.map((it) => this.#placed(it)),
    };
  }

  progress(operators: OperatorProgress[]): OperatorProgress[] {
    return operators.map((operator) => ({ ...operator, id: this.#of(operator.id) }));
  }

  probed({ probes, state }: Probed): Probed {
    return {
      probes: probes && probes.map((it) => this.#placed(it)),
      ...(state && { state: state.map((it) => this.#placed(it)) }),
    };
  }

  #placed<Part extends { operator: number }>(part: Part): Part {
    return { ...part, operator: this.#of(part.operator) };
  }

  #of(id: number): number {
    return this.#numbers.get(id) ?? -1;
  }
}
