import { aggregation } from './aggregation';
import { batchAndStreaming } from './batch-and-streaming';
import { cumulate } from './cumulate';
import { endlessStream } from './endless-stream';
import { GROUPS, type Example } from './example';
import { firstWindow } from './first-window';
import { fraudRules } from './fraud-rules';
import { hop } from './hop';
import { inventory } from './inventory';
import { kafkaOrders } from './kafka-orders';
import { lateRows } from './late-rows';
import { matchRecognize } from './match-recognize';
import { missingRevenue } from './missing-revenue';
import { outerJoin } from './outer-join';
import { quietPartition } from './quiet-partition';
import { retractions } from './retractions';
import { silentWindow } from './silent-window';
import { supplierTotals } from './supplier-totals';
import { taxiRides } from './taxi-rides';
import { tumble } from './tumble';
import { waitingJoin } from './waiting-join';

export type { Example };

/** What a first visit opens. */
export const firstExample: Example = firstWindow;

/** In the order of the menu: by group, and within a group as listed here. */
export const examples: readonly Example[] = [
  firstWindow,
  aggregation,
  batchAndStreaming,
  endlessStream,
  tumble,
  hop,
  cumulate,
  silentWindow,
  lateRows,
  quietPartition,
  waitingJoin,
  outerJoin,
  retractions,
  matchRecognize,
  missingRevenue,
  taxiRides,
  inventory,
  kafkaOrders,
  fraudRules,
  supplierTotals,
].sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group));
