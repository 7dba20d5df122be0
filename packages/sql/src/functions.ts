import type { Flink } from '@streamfiddle/core/fiddles';
import { dialectOf } from './versions';

export interface BuiltInFunction {
  name: string;
  /** What goes between the brackets; optional parts are in square brackets. */
  parameters: string;
  summary: string;
  aggregate: boolean;
}

const AGGREGATES = `
COUNT(value) The number of rows in which the value is not NULL; * counts every row.
SUM(number) The total.
AVG(number) The mean, in the number's own type: that of integers is an integer.
MIN(value) The smallest value.
MAX(value) The largest value.
FIRST_VALUE(value) The value that arrived first.
LAST_VALUE(value) The value that arrived last.
LISTAGG(text [, separator]) The strings joined, by default with commas.
ARRAY_AGG(value) The values as an array.
COLLECT(value) Each value with how often it occurs, as a multiset.
PERCENTILE(number, fraction [, frequency]) The exact percentile, for a fraction from 0 to 1.
APPROX_COUNT_DISTINCT(value) An estimate of the number of different values.
STDDEV(number) The sample standard deviation.
STDDEV_POP(number) The population standard deviation.
STDDEV_SAMP(number) The sample standard deviation.
VARIANCE(number) The sample variance.
VAR_POP(number) The population variance.
VAR_SAMP(number) The sample variance.
JSON_ARRAYAGG(value) The values as a JSON array.
JSON_OBJECTAGG(KEY key VALUE value) The pairs as a JSON object.
BITMAP_BUILD_AGG(integer) The integers as a bitmap.
BITMAP_AND_AGG(bitmap) The intersection of the bitmaps.
BITMAP_OR_AGG(bitmap) The union of the bitmaps.
`;

const OTHERS = `
TUMBLE(TABLE t, DESCRIPTOR(time), size [, offset]) Puts each row in one window of a fixed size.
HOP(TABLE t, DESCRIPTOR(time), slide, size [, offset]) Puts each row in every overlapping window.
CUMULATE(TABLE t, DESCRIPTOR(time), step, size [, offset]) Windows that share a start and grow by a step.
SESSION(TABLE t [PARTITION BY key], DESCRIPTOR(time), gap) Windows that close after a gap with no rows.
DESCRIPTOR(column) Names the time column of a window.
TUMBLE_START(time, size) The window's start, under GROUP BY TUMBLE(time, size).
TUMBLE_END(time, size) The window's end, under GROUP BY TUMBLE(time, size).
TUMBLE_ROWTIME(time, size) The window's last moment, as a time attribute.
HOP_START(time, slide, size) The window's start, under GROUP BY HOP(time, slide, size).
HOP_END(time, slide, size) The window's end, under GROUP BY HOP(time, slide, size).
HOP_ROWTIME(time, slide, size) The window's last moment, as a time attribute.
SESSION_START(time, gap) The session's start, under GROUP BY SESSION(time, gap).
SESSION_END(time, gap) The session's end, under GROUP BY SESSION(time, gap).
SESSION_ROWTIME(time, gap) The session's last moment, as a time attribute.
UNNEST(collection) One row for each element; use it after CROSS JOIN.
ROW_NUMBER() The row's place in its OVER window, from 1.
RANK() The row's place in its OVER window; ties share it and leave a gap.
DENSE_RANK() The row's place in its OVER window; ties share it and leave no gap.
PERCENT_RANK() The row's rank as a fraction from 0 to 1.
CUME_DIST() The share of rows up to and including this one.
NTILE(buckets) Which of so many equal buckets the row falls in.
LAG(value [, offset [, default]]) The value in an earlier row of the OVER window.
LEAD(value [, offset [, default]]) The value in a later row of the OVER window; batch only.
GROUPING(column) 1 where a grouping set leaves the column out, else 0.
FIRST(variable.column [, offset]) The value in the first row matched to a pattern variable.
LAST(variable.column [, offset]) The value in the last row matched to a pattern variable.
MATCH_ROWTIME() The event time of a match's last row, as a time attribute.
MATCH_PROCTIME() The processing time of a match, as a time attribute.
PROCTIME() Processing time: the clock's reading as the row is handled.
CURRENT_WATERMARK(time) The watermark as the row arrives; NULL before the first.
SOURCE_WATERMARK() Leaves the watermark to the connector.
NOW() The current moment, as a TIMESTAMP_LTZ.
CURRENT_ROW_TIMESTAMP() The current moment, read anew for each row in batch too.
TO_TIMESTAMP(text [, format]) Reads a TIMESTAMP, by default as yyyy-MM-dd HH:mm:ss.
TO_TIMESTAMP_LTZ(epoch [, precision]) The moment for epoch seconds (precision 0) or milliseconds (3).
TO_DATE(text [, format]) Reads a DATE, by default as yyyy-MM-dd.
DATE_FORMAT(timestamp, format) Writes a timestamp in a Java pattern such as 'HH:mm'.
FROM_UNIXTIME(seconds [, format]) Epoch seconds as text in the session's time zone.
UNIX_TIMESTAMP([text [, format]]) Epoch seconds of the text, or of now.
CONVERT_TZ(text, from_zone, to_zone) Moves a timestamp's text to another time zone.
TIMESTAMPADD(unit, amount, timestamp) Adds so many of a unit such as MINUTE.
TIMESTAMPDIFF(unit, start, end) The whole units from start to end.
EXTRACT(unit FROM timestamp) One field of a date or time, such as HOUR or EPOCH.
YEAR(date) The year.
QUARTER(date) The quarter, from 1 to 4.
MONTH(date) The month, from 1 to 12.
WEEK(date) The week of the year.
DAYOFYEAR(date) The day of the year, from 1.
DAYOFMONTH(date) The day of the month, from 1.
DAYOFWEEK(date) The day of the week; Sunday is 1.
HOUR(timestamp) The hour, from 0 to 23.
MINUTE(timestamp) The minute, from 0 to 59.
SECOND(timestamp) The second, from 0 to 59.
CAST(value AS type) Converts a value, and fails the job if it cannot.
TRY_CAST(value AS type) Converts a value, or gives NULL if it cannot.
TYPEOF(value) The value's data type, as text.
COALESCE(value, ...) The first value that is not NULL.
IFNULL(value, fallback) The value, or the fallback where it is NULL.
NULLIF(value, other) NULL where the two are equal, else the value.
IF(condition, then, else) One of two values.
GREATEST(value, ...) The largest value; NULL if any is NULL.
LEAST(value, ...) The smallest value; NULL if any is NULL.
ABS(number) The number without its sign.
SIGN(number) -1, 0 or 1.
ROUND(number [, digits]) Rounds to so many decimal places.
TRUNCATE(number [, digits]) Cuts off after so many decimal places.
FLOOR(value [TO unit]) Rounds a number, or a timestamp to a unit, down.
CEIL(value [TO unit]) Rounds a number, or a timestamp to a unit, up.
MOD(number, divisor) The remainder.
POWER(base, exponent) The base to the power of the exponent.
SQRT(number) The square root.
EXP(number) e to the power of the number.
LN(number) The natural logarithm.
LOG([base,] number) The logarithm, by default the natural one.
LOG2(number) The logarithm to base 2.
LOG10(number) The logarithm to base 10.
SIN(radians) The sine.
COS(radians) The cosine.
TAN(radians) The tangent.
COT(radians) The cotangent.
ASIN(number) The arc sine.
ACOS(number) The arc cosine.
ATAN(number) The arc tangent.
ATAN2(y, x) The angle of a point.
SINH(number) The hyperbolic sine.
COSH(number) The hyperbolic cosine.
TANH(number) The hyperbolic tangent.
DEGREES(radians) Radians in degrees.
RADIANS(degrees) Degrees in radians.
PI() The number pi.
RAND([seed]) A random number from 0 up to 1.
RAND_INTEGER([seed,] bound) A random integer from 0 up to the bound.
UUID() A random UUID.
BIN(integer) The integer in binary digits.
HEX(value) An integer or a string in hexadecimal digits.
UNHEX(text) The bytes that hexadecimal digits stand for.
CHAR_LENGTH(text) The number of characters.
UPPER(text) In upper case.
LOWER(text) In lower case.
INITCAP(text) With each word capitalised.
CONCAT(text, ...) The strings joined; NULL if any is NULL.
CONCAT_WS(separator, text, ...) The strings joined by a separator, skipping NULLs.
SUBSTRING(text, start [, length]) A part of the text; positions count from 1.
SUBSTR(text, start [, length]) A part of the text; positions count from 1.
LEFT(text, length) The first characters.
RIGHT(text, length) The last characters.
TRIM([BOTH characters FROM] text) Without spaces, or these characters, at its ends.
BTRIM(text [, characters]) Without spaces, or these characters, at both ends.
LTRIM(text [, characters]) Without spaces, or these characters, at its start.
RTRIM(text [, characters]) Without spaces, or these characters, at its end.
LPAD(text, length, padding) Padded on the left, or cut, to a length.
RPAD(text, length, padding) Padded on the right, or cut, to a length.
REPEAT(text, times) The text so many times over.
REVERSE(text) The text backwards.
REPLACE(text, search, replacement) With every occurrence replaced.
TRANSLATE(text, characters, replacements) With each listed character replaced.
OVERLAY(text PLACING other FROM start [FOR length]) With a part replaced.
POSITION(part IN text) Where the part first occurs, from 1; 0 if nowhere.
LOCATE(part, text [, start]) Where the part first occurs, from 1; 0 if nowhere.
INSTR(text, part) Where the part first occurs, from 1; 0 if nowhere.
STARTSWITH(text, prefix) Whether the text starts with the prefix.
ENDSWITH(text, suffix) Whether the text ends with the suffix.
SPLIT(text, separator) The parts, as an array.
SPLIT_INDEX(text, separator, index) One part; the index counts from 0.
STR_TO_MAP(text [, pair_separator, key_separator]) Text such as 'a=1,b=2' as a map.
REGEXP(text, pattern) Whether the pattern occurs in the text.
REGEXP_COUNT(text, pattern) How often the pattern occurs.
REGEXP_EXTRACT(text, pattern [, group]) A group of the first match.
REGEXP_EXTRACT_ALL(text, pattern [, group]) A group of every match, as an array.
REGEXP_INSTR(text, pattern) Where the first match starts, from 1.
REGEXP_REPLACE(text, pattern, replacement) With every match replaced.
REGEXP_SUBSTR(text, pattern) The first match.
PRINTF(format, value, ...) Values written in a format such as '%.2f'.
ELT(index, text, ...) The argument at the index, from 1.
ASCII(text) The code of the first character.
CHR(code) The character with this code.
ENCODE(text, charset) The text as bytes.
DECODE(bytes, charset) The bytes as text.
TO_BASE64(text) The text in Base64.
FROM_BASE64(text) The text that Base64 stands for.
PARSE_URL(url, part [, key]) A part of a URL, such as 'HOST' or 'QUERY'.
URL_ENCODE(text) Escaped for a URL.
URL_DECODE(text) With a URL's escapes undone.
INET_ATON(address) An IPv4 address as a number.
INET_NTOA(number) A number as an IPv4 address.
IS_ALPHA(text) Whether it holds only letters.
IS_DIGIT(text) Whether it holds only digits.
IS_DECIMAL(text) Whether it reads as a number.
MD5(text) The MD5 hash, in hexadecimal.
SHA1(text) The SHA-1 hash, in hexadecimal.
SHA256(text) The SHA-256 hash, in hexadecimal.
SHA512(text) The SHA-512 hash, in hexadecimal.
SHA2(text, bits) The SHA-2 hash of so many bits.
HASH_CODE(value) An integer hash.
CARDINALITY(collection) The number of elements in an array or a map.
ELEMENT(array) The only element of an array.
ARRAY_APPEND(array, value) With the value added at the end.
ARRAY_PREPEND(array, value) With the value added at the start.
ARRAY_CONCAT(array, ...) The arrays one after another.
ARRAY_CONTAINS(array, value) Whether the array holds the value.
ARRAY_DISTINCT(array) Without repeats.
ARRAY_EXCEPT(array, other) The elements that the other array lacks.
ARRAY_INTERSECT(array, other) The elements that both hold.
ARRAY_UNION(array, other) The elements of either, without repeats.
ARRAY_JOIN(array, separator [, null_text]) The strings joined.
ARRAY_MAX(array) The largest element.
ARRAY_MIN(array) The smallest element.
ARRAY_POSITION(array, value) Where the value first occurs, from 1; 0 if nowhere.
ARRAY_REMOVE(array, value) Without any element equal to the value.
ARRAY_REVERSE(array) In reverse order.
ARRAY_SLICE(array, start [, end]) The elements from start to end, counting from 1.
ARRAY_SORT(array [, ascending [, nulls_first]]) Sorted.
MAP_KEYS(map) The keys, as an array.
MAP_VALUES(map) The values, as an array.
MAP_ENTRIES(map) The pairs, as an array of rows.
MAP_FROM_ARRAYS(keys, values) A map from two arrays.
MAP_UNION(map, ...) The maps merged; later ones win.
JSON_VALUE(json, path [RETURNING type]) The scalar at a path such as '$.user.id'.
JSON_QUERY(json, path) The object or array at a path, as JSON.
JSON_EXISTS(json, path) Whether the path leads anywhere.
JSON_OBJECT(key VALUE value, ...) A JSON object.
JSON_ARRAY(value, ...) A JSON array.
JSON_STRING(value) Any value written as JSON.
JSON_QUOTE(text) The text as a JSON string.
JSON_UNQUOTE(json) The text that a JSON string stands for.
PARSE_JSON(text) JSON as a VARIANT.
TRY_PARSE_JSON(text) JSON as a VARIANT, or NULL if it is not valid.
BITMAP_BUILD(array) An array of integers as a bitmap.
BITMAP_CARDINALITY(bitmap) The number of integers in a bitmap.
BITMAP_TO_ARRAY(bitmap) A bitmap's integers, as an array.
CURRENT_DATABASE() The name of the database in use.
`;

function readFunctions(lines: string, aggregate: boolean): BuiltInFunction[] {
  return Array.from(lines.matchAll(/^(\w+)\((.*?)\) ([A-Ze\d-].*)$/gm), (line) => {
    const [, name = '', parameters = '', summary = ''] = line;
    return { name, parameters, summary, aggregate };
  });
}

/** Flink 2.3's built-in functions, by their names in upper case. */
export const FUNCTIONS: ReadonlyMap<string, BuiltInFunction> = new Map(
  [...readFunctions(AGGREGATES, true), ...readFunctions(OTHERS, false)].map((entry) => [
    entry.name,
    entry,
  ]),
);

export function functionsOf(flink: Flink | undefined): BuiltInFunction[] {
  return [...FUNCTIONS.values()].filter(({ name }) => !dialectOf(flink).lacksFunctions.has(name));
}

export function signatureOf({ name, parameters }: BuiltInFunction): string {
  return `${name}(${parameters})`;
}
