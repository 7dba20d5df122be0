package com.example;

import java.util.Locale;
import java.util.Map;
import org.apache.flink.table.functions.ScalarFunction;

/** One code for each way in which the shops spell a country. */
public class CountryCode extends ScalarFunction {
  private static final Map<String, String> CODES =
      Map.of("germany", "DE", "deutschland", "DE", "norway", "NO", "norge", "NO");

  public String eval(String country) {
    if (country == null) {
      return null;
    }
    String name = country.strip().toLowerCase(Locale.ROOT);
    return CODES.getOrDefault(name, name.toUpperCase(Locale.ROOT));
  }
}
