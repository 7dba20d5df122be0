import type { Example } from './example';

const largePayment = `SELECT transactionId, payeeId, beneficiaryId, paymentAmount
FROM source_table
WHERE paymentAmount > 10000;`;

const sumPerPair = `SELECT window_start, payeeId, beneficiaryId,
       COUNT(*) AS payments, SUM(paymentAmount) AS total
FROM TABLE(TUMBLE(TABLE source_table, DESCRIPTOR(user_action_time), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end, payeeId, beneficiaryId
HAVING COUNT(*) > 1 AND SUM(paymentAmount) > 8000;`;

const burst = `SELECT transactionId, payeeId, payments
FROM (
  SELECT transactionId, payeeId,
         COUNT(*) OVER (
           PARTITION BY payeeId ORDER BY user_action_time
           RANGE BETWEEN INTERVAL '20' SECOND PRECEDING AND CURRENT ROW
         ) AS payments
  FROM source_table
)
WHERE payments >= 6;`;

const smallThenLarge = `SELECT payeeId, testId, testAmount, transactionId, amount
FROM source_table
MATCH_RECOGNIZE (
  PARTITION BY payeeId
  ORDER BY user_action_time
  MEASURES
    S.transactionId AS testId,
    S.paymentAmount AS testAmount,
    L.transactionId AS transactionId,
    L.paymentAmount AS amount
  AFTER MATCH SKIP PAST LAST ROW
  PATTERN (S L) WITHIN INTERVAL '1' MINUTE
  DEFINE
    S AS S.paymentAmount < 1,
    L AS L.paymentAmount > 1000
);`;

export const fraudRules: Example = {
  id: 'fraud-rules',
  title: 'Fraud rules on live payments',
  group: 'Live rules',
  watch:
    'Add and delete rules while the payments keep flowing: each preset finds one kind of planted fraud.',
  schema: `CREATE TABLE source_table (
  transactionId BIGINT,
  eventTime BIGINT,
  payeeId BIGINT,
  beneficiaryId BIGINT,
  paymentAmount DECIMAL(10, 2),
  paymentType STRING,
  ingestionTimestamp BIGINT,
  user_action_time AS TO_TIMESTAMP_LTZ(eventTime, 3),
  WATERMARK FOR user_action_time AS user_action_time - INTERVAL '1' SECOND
);`,
  query: largePayment,
  live: {
    table: 'source_table',
    eventsPerSecond: 10,
    presets: [
      { name: 'Large payment', about: 'One payment of more than 10,000.', sql: largePayment },
      {
        name: 'Sum per pair',
        about: 'Several payments between the same two accounts that pass 8,000 within a minute.',
        sql: sumPerPair,
      },
      { name: 'Burst', about: 'Six payments from one account within 20 seconds.', sql: burst },
      {
        name: 'Small, then large',
        about: 'A payment of less than 1 that tests a card, and next one of more than 1,000.',
        sql: smallThenLarge,
      },
    ],
  },
};
