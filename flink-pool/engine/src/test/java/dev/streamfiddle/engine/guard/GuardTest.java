package dev.streamfiddle.engine.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.streamfiddle.engine.link.Failure;
import dev.streamfiddle.engine.link.Refusal;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuardTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      WITH w AS (SELECT 1) SELECT * FROM w ORDER BY 1   | QUERY
      TABLE t UNION VALUES (1)                          | QUERY
      EXECUTE SELECT 1                                  | QUERY
      INSERT INTO t VALUES (1)                          | INSERT_VALUES
      INSERT OVERWRITE t VALUES (1)                     | WRITE
      REPLACE TABLE t AS SELECT 1                       | WRITE
      ALTER TABLE t DROP WATERMARK                      | DEFINITION
      SHOW CREATE VIEW v                                | INSPECTION
      EXPLAIN PLAN_ADVICE INSERT INTO t SELECT 1        | EXPLAIN
      SET table.exec.state.ttl=1h                       | SET
      RESET                                             | RESET
      """)
  void tellsAllowedStatementsApart(String sql, StatementKind kind) {
    Guard.Parsed parsed = Guard.read(sql);
    assertNull(parsed.failure());
    assertEquals(kind, parsed.kind());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT 1; SHOW JARS",
        "BEGIN STATEMENT SET",
        "ALTER SYSTEM SET a = 1",
        "MERGE INTO t USING u ON t.a = u.a WHEN MATCHED THEN UPDATE SET a = 1",
        "ALTER TABLE t ADD (r ROW<a MULTISET<RAW('a', 'b')>>)",
        "CREATE TABLE t (a AS TRY_CAST(1 AS RAW('a', 'b')))",
        "SELECT * FROM ML_PREDICT(TABLE t, MODEL m, DESCRIPTOR(a))",
        "ALTER TABLE t ADD PARTITION (p = 1) WITH ('connector.type' = 'filesystem')"
      })
  void refusesWhatIsUnknownOrNamesAClass(String sql) {
    assertTrue(Guard.read(sql).failure().refused());
    assertThrows(Refusal.class, () -> Guard.admit(sql));
  }

  @Test
  void leavesASyntaxErrorToFlinkWithItsPlace() {
    Failure failure = Guard.read("SELECT 1\nFROM FROM").failure();
    assertFalse(failure.refused());
    assertEquals(2, failure.position().line());
  }

  @Test
  void refusesAnUnlistedSettingHoweverItArrives() {
    assertThrows(Refusal.class, () -> Settings.admit(Map.of("pipeline.classpaths", "x")));
    assertThrows(Refusal.class, () -> Guard.admit("SET 'table.exec.state.ttl' = '1 h'"));
  }
}
