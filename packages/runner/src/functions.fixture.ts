/** Declares those in tools/testing/functions, as a job for a cluster would. */
export const SCHEMA = `CREATE TABLE lines (who STRING, line STRING);
  ADD JAR '/opt/flink/usrlib/functions.jar';
  CREATE FUNCTION shout AS 'fixture.Functions$Shout' USING JAR '/no/such/file.jar';
  CREATE TEMPORARY SYSTEM FUNCTION words AS 'fixture.Functions$Words' LANGUAGE JAVA;
  CREATE TEMPORARY FUNCTION IF NOT EXISTS letters AS 'fixture.Functions$Letters';
  CREATE FUNCTION numbered AS 'fixture.Numbered';
  CREATE FUNCTION access AS 'fixture.Functions$Access';`;
