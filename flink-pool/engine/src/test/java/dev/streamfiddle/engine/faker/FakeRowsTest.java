package dev.streamfiddle.engine.faker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.streamfiddle.engine.link.Refusal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FakeRowsTest {
  private static GenericRowData row(String columns, Map<String, String> options) {
    RowType type =
        (RowType)
            LogicalTypeParser.parse("ROW<" + columns + ">", FakeRowsTest.class.getClassLoader());
    return new FakeRows(new FakeRows.Recipe(type, Configuration.fromMap(options))).next();
  }

  private static GenericRowData one(String type, String expression) {
    return row("v " + type, Map.of("fields.v.expression", expression));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          STRING; plain; plain
          STRING; #{Name.first_name} #{name.lastName}; \\S+ .+
          STRING; #{Internet.UUID}; [0-9a-f-]{36}
          STRING; #{Internet.userAgentAny}; .{10,}
          STRING; #{Crypto.md5}; [0-9a-f]{32}
          STRING; #{harry_potter.spells}; .+
          STRING; #{regexify '(it''s|it''s){1}\\.[0-9]{2}'}; it's\\.\\d\\d
          STRING; #{bothify '??-##','true'}; [A-Z]{2}-\\d\\d
          STRING; #{Options.option 'a','#{numerify ''#''}')}; a|\\d
          STRING; #{date.past '1','DAYS','yyyy/MM'}; \\d{4}/\\d\\d
          INT; #{number.numberBetween '5','7'}; [56]
          BIGINT; #{number.numberBetween '9007199254740993','9007199254740994'}; 9007199254740993
          DECIMAL(5, 3); #{Number.randomDouble '1','2','3'}; [23]\\.\\d00
          BOOLEAN; #{bool.bool}; true|false
          TIME; #{time.between '00:00:01','00:00:02'}; 1000
          TIMESTAMP(0); #{date.between '2024-01-01 10:00:00','2024-01-01 10:00:01'}; 2024-01-01T10:00
          """)
  void givesWhatTheExpressionDescribes(String type, String expression, String pattern) {
    String value = one(type, expression).getField(0).toString();
    assertTrue(value.matches(pattern), value);
  }

  @Test
  void countsTimesFromNow() {
    long before = System.currentTimeMillis();
    Instant past =
        one("TIMESTAMP(3)", "#{date.past '15','5','SECONDS'}").getTimestamp(0, 3).toInstant();
    assertTrue(
        past.toEpochMilli() >= before - 15_000 && past.isBefore(Instant.now().minusSeconds(5)));
    assertTrue(
        one("DATE", "#{date.birthday}").getInt(0) < LocalDate.now().minusYears(17).toEpochDay());
  }

  @Test
  void fillsCollectionsRowsAndNulls() {
    GenericRowData row =
        row(
            "a ARRAY<INT>, s MULTISET<INT>, m MAP<INT, INT>, r ROW<x INT>, n INT",
            Map.of(
                "fields.a.expression",
                "1",
                "fields.a.length",
                "3",
                "fields.s.expression",
                "2",
                "fields.s.length",
                "4",
                "fields.m.key.expression",
                "5",
                "fields.m.value.expression",
                "6",
                "fields.r.x.expression",
                "7",
                "fields.n.expression",
                "8",
                "fields.n.null-rate",
                "1"));
    assertEquals(3, row.getArray(0).size());
    assertEquals(4, row.getMap(1).valueArray().getInt(0));
    assertEquals(6, row.getMap(2).valueArray().getInt(0));
    assertEquals(7, row.getRow(3, 1).getInt(0));
    assertNull(row.getField(4));
  }

  @Test
  void doesNotEvaluateWhatItGenerated() {
    assertEquals(
        "#{Name.name}", one("STRING", "#{regexify '#\\{Name\\.name\\}'}").getField(0).toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#{getClass}",
        "#{name.getClass}",
        "#{name.toString}",
        "#{name.getFaker}",
        "#{name.wait}",
        "#{expression 'a'}",
        "#{csv '1','a','b'}",
        "#{addPath 'en','a.yml'}",
        "#{internet.getIpV4Address}",
        "#{image.base64PNG}",
        "#{credentials.userId 'a'}",
        "#{name.nothing}",
        "#{name.firstName '1'}",
        "#{name.firstName",
        "#{regexify '*a'}"
      })
  void reachesOnlyGenerators(String expression) {
    ValidationException error =
        assertThrows(ValidationException.class, () -> one("STRING", expression));
    assertTrue(error.getMessage().contains("'fields.v.expression'"), error.getMessage());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#{lorem.characters '2000000000'}",
        "#{lorem.paragraphs '1000'}",
        "#{number.randomDouble '999999999','1','2'}",
        "#{regexify 'a{2000000000}'}",
        "#{regexify '((a*)*)*'}",
        "#{regexify '(a{9000})\\1'}",
        "#{regexify '(?!.*)'}",
        "#{regexify '(a\\1\\1){30}'}",
        "#{regexify 'a{9000}'}#{regexify 'a{9000}'}"
      })
  void boundsAValue(String expression) {
    assertThrows(Refusal.class, () -> one("STRING", expression));
  }

  @Test
  void boundsARow() {
    assertThrows(
        Refusal.class,
        () ->
            row(
                "a ARRAY<ARRAY<INT>>",
                Map.of("fields.a.expression", "1", "fields.a.length", "1000")));
  }

  @Test
  void namesTheOptionAtFault() {
    assertEquals(
        "The faker connector cannot use 'fields.v.expression'. It gave '300', which TINYINT cannot hold.",
        assertThrows(ValidationException.class, () -> one("TINYINT", "300")).getMessage());
    assertTrue(
        assertThrows(ValidationException.class, () -> row("v INT", Map.of()))
            .getMessage()
            .contains("'fields.v.expression' is missing"));
  }
}
