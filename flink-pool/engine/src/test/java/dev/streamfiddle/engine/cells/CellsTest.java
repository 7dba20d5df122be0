package dev.streamfiddle.engine.cells;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.Function;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.utils.LogicalTypeParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellsTest {
  private static final ZoneId TOKYO = ZoneId.of("Asia/Tokyo");

  private static LogicalType type(String text) {
    return LogicalTypeParser.parse(text, CellsTest.class.getClassLoader());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      BIGINT                       | 9007199254740993               | 9007199254740993
      DECIMAL(10, 2)               | 1.5                            | 1.50
      BOOLEAN                      | TRUE                           | TRUE
      BYTES                        | x'00ff'                        | x'00ff'
      TIME(3)                      | 01:02:03.450                   | 01:02:03.45
      TIMESTAMP(9)                 | 2024-02-29 10:00:00.123456789  | 2024-02-29 10:00:00.123456789
      TIMESTAMP_LTZ(3)             | 2024-01-01 00:00:00.000Z       | 2024-01-01 09:00:00.000
      TIMESTAMP_LTZ(3)             | 2024-01-01 09:00:00.000        | 2024-01-01 09:00:00.000
      INTERVAL DAY TO SECOND(3)    | -1 02:30:00.250                | -1 02:30:00.250
      INTERVAL YEAR TO MONTH       | +1-06                          | +1-06
      ARRAY<STRING>                | ["a, b",null]                  | [a, b, NULL]
      MAP<INT, ROW<d DATE>>        | {"1":{"d":"2024-01-01"}}       | {1=(2024-01-01)}
      MULTISET<STRING>             | {"a":2}                        | {a=2}
      """)
  void showsWhatItReadAndReadsBackWhatItWrote(String typeText, String cell, String shown) {
    LogicalType type = type(typeText);
    Function<Object, String> display = RowPrinter.displayOf(type, TOKYO);
    Object value = CellReader.read(cell, type, TOKYO);
    assertEquals(shown, display.apply(value));
    assertEquals(
        shown, display.apply(CellReader.read(CellWriter.write(value, type), type, ZoneOffset.UTC)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      TINYINT        | 128
      DECIMAL(3, 2)  | 10.00
      DATE           | 2023-02-29
      ARRAY<INT>     | 1
      """)
  void namesAValueThatDoesNotFit(String typeText, String cell) {
    Exception problem =
        assertThrows(
            IllegalArgumentException.class, () -> CellReader.read(cell, type(typeText), TOKYO));
    assertTrue(problem.getMessage().contains(cell), problem.getMessage());
  }
}
