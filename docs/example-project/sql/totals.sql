CREATE FUNCTION country_code AS 'com.example.CountryCode'
  USING JAR '/opt/flink/usrlib/functions.jar';

CREATE VIEW sales AS
SELECT id, country_code(country) AS country, amount, ts
FROM orders
WHERE status <> 'cancelled';

INSERT INTO totals
SELECT window_start, country, SUM(amount)
FROM TABLE(TUMBLE(TABLE sales, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end, country;
