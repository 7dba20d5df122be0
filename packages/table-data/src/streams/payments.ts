import { formatEventTime } from '@streamfiddle/core/trace';
import { eventTime, createRandom } from '../generator';

/** The plot repeats every two minutes of event time, with other culprits and amounts. */
const PLOT_EVENTS = 120;
const PAYEES = 200;
const BENEFICIARIES = 50;
/** Culprits have accounts of their own, so no honest payment gets mixed into a pattern. */
const FIRST_CULPRIT = 900;
const CULPRITS = 100;

interface Fraud {
  /** Where in the plot its payments fall. */
  at: number[];
  /** The range of each payment's amount; the last range serves for the rest. */
  amounts: [least: number, most: number][];
}

const FRAUDS: Fraud[] = [
  // Two large payments.
  { at: [12], amounts: [[10_500, 20_000]] },
  { at: [79], amounts: [[10_500, 20_000]] },
  // A large sum, split up within one minute.
  { at: [24, 31, 38, 46], amounts: [[2100, 2900]] },
  // A burst.
  { at: [62, 64, 65, 67, 70, 72], amounts: [[20, 90]] },
  // A card is tested, then drained.
  {
    at: [88, 95],
    amounts: [
      [0.1, 0.9],
      [1500, 3000],
    ],
  },
];

const random = createRandom('payments');

export const PAYMENT_COLUMNS = ['transactionId', 'payeeId', 'beneficiaryId', 'paymentAmount'];

/** By column, the ways to spell its value: the first that the column's type takes is used. */
export function payment(index: number): Record<string, string[]> {
  const [plot, place] = [Math.floor(index / PLOT_EVENTS), index % PLOT_EVENTS];
  const kind = FRAUDS.findIndex(({ at }) => at.includes(place));
  const fraud = FRAUDS[kind];
  const culprit = plot * FRAUDS.length + kind;
  const [least, most] = fraud?.amounts[fraud.at.indexOf(place)] ??
    fraud?.amounts.at(-1) ?? [5, 400];
  const amount = least + random(index, 1) * (most - least);
  const payee = fraud
    ? FIRST_CULPRIT + (culprit % CULPRITS)
    : 1 + Math.floor(random(index, 2) * PAYEES);
  const beneficiary = 1 + Math.floor(random(fraud ? culprit : index, 3) * BENEFICIARIES);
  const time = (milliseconds: number): string[] => [
    String(milliseconds),
    formatEventTime(milliseconds),
  ];
  return {
    transactionId: [String(index + 1)],
    eventTime: time(eventTime(index)),
    payeeId: [String(payee)],
    beneficiaryId: [String(beneficiary)],
    paymentAmount: [amount.toFixed(2), amount.toFixed(0)],
    paymentType: [random(index, 4) < 0.8 ? 'card' : 'transfer'],
    ingestionTimestamp: time(eventTime(index) + 5 + Math.floor(random(index, 5) * 90)),
  };
}
