export interface NumberRange {
  low: number;
  high: number;
  decimals: number;
}

export interface Vocabulary {
  values: readonly string[];
  /** The values name one person or thing each, so they go with its identifier. */
  naming: boolean;
}

const list = (values: string): string[] => values.split(', ');
const numbered = (write: (n: number) => string): string[] =>
  Array.from({ length: 10 }, (_, i) => write(i + 1));

const FIRST_NAMES = list('Ana, Ben, Chen, Dara, Emil, Fatima, Goran, Hana, Ivo, Jade');
const LAST_NAMES = list('Silva, Okafor, Wei, Byrne, Novak, Haddad, Petrov, Sato, Costa, Moreau');
const FULL_NAMES = FIRST_NAMES.map((first, i) => `${first} ${LAST_NAMES[i] ?? ''}`);
const HANDLES = FIRST_NAMES.map((name) => name.toLowerCase());
const PRODUCTS = list(
  'Lamp, Kettle, Backpack, Notebook, Headphones, Mug, Umbrella, Chair, Scarf, Clock',
);
const COMPANIES = list('Alder, Birch, Cedar, Elm, Hazel, Juniper, Larch, Maple, Rowan, Willow');
const CITIES = list('Berlin, Lisbon, Tokyo, Toronto, Nairobi, Sydney, Chicago, Mumbai, Lima, Oslo');
const COUNTRIES = list(
  'Germany, Portugal, Japan, Canada, Kenya, Australia, USA, India, Peru, Norway',
);
const SENTENCES = list(
  'Arrived on time, Works as expected, Could be faster, Please call back, All good',
);

/** Tried in order against a column's words, led by its table's noun where the name is bare. */
const NAMES: readonly [RegExp, string[]][] = [
  [/\be ?mail( address)?$/, HANDLES.map((handle) => `${handle}@example.com`)],
  [/\b(first|given) ?name$/, FIRST_NAMES],
  [/\b(last|family|sur) ?name$/, LAST_NAMES],
  [/\b(user|login|handle|nick ?name|screen name)$/, HANDLES],
  [/\b(product|item|article|good)( name| title)?$/, PRODUCTS],
  [/\b(supplier|vendor|company|brand|merchant|store|shop|seller|publisher)( name)?$/, COMPANIES],
  [/\bcountry code$/, list('DE, PT, JP, CA, KE, AU, US, IN, PE, NO')],
  [/\b(country|nation)( name)?$/, COUNTRIES],
  [/\b(city|town|location|destination|origin|station|warehouse)( name)?$/, CITIES],
  [/\b(ip|ip addr|ip address|ipv4)$/, numbered((n) => `192.0.2.${n * 17}`)],
  [/\b(address|street)$/, COMPANIES.map((tree, i) => `${7 + i * 11} ${tree} Street`)],
  [/\b(phone|mobile|tel)( number)?$/, numbered((n) => `+1 202 555 01${n + 10}`)],
  [/\b(zip|postal|post) ?(code)?$/, numbered((n) => String(10_000 + n * 4127))],
  [/\bsku$/, numbered((n) => `SKU-${100 + n}`)],
  [/\b(card|account) (number|no)$/, numbered((n) => `0000 0000 0000 ${1000 + n * 731}`)],
  [
    /\b(customer|person|employee|author|driver|player|buyer|owner|student|member|client|user|full)( ?name)?$/,
    FULL_NAMES,
  ],
];

const CATEGORIES: readonly [RegExp, string[]][] = [
  [/\b(currency|ccy)( code| name)?$/, list('EUR, USD, GBP, JPY, CHF, CAD')],
  [/\b(symbol|ticker|stock)$/, list('ALDR, BRCH, CEDR, HAZL, MAPL')],
  [/\bpayment( type| method)?$/, list('card, cash, transfer, wallet')],
  [/\b(http|request) method$|^method$/, list('GET, POST, PUT, DELETE')],
  [/\b(status|response|http) code$|\bhttp status$/, list('200, 201, 301, 404, 500')],
  [/\b(status|state)$/, list('created, pending, completed, cancelled')],
  [/\b(level|severity)$/, list('INFO, DEBUG, WARN, ERROR')],
  [/\b(action|behaviou?r|activity|event( type| name)?)$/, list('view, click, cart, purchase')],
  [/\b(category|department|genre)( name)?$/, list('Books, Garden, Kitchen, Sports, Toys')],
  [/\b(region|zone|area)( name)?$/, list('north, south, east, west')],
  [/\b(url|uri|page|path|referr?er|endpoint)$/, list('/home, /search, /product, /cart, /checkout')],
  [/\b(browser|agent)$/, list('Firefox, Chrome, Safari, Edge')],
  [/\b(device|platform|channel)( type)?$/, list('web, phone, tablet')],
  [/\b(host|server|service)( ?name)?$/, list('web-1, web-2, api-1, api-2, db-1')],
  [/\b(tier|plan|segment|membership)$/, list('basic, plus, premium')],
  [/\b(gender|sex)$/, list('female, male, other')],
  [/\bcolou?r$/, list('red, green, blue, yellow, black')],
  [/\b(language|lang|locale)$/, list('en, de, pt, ja, es')],
  [/\btime ?zone$|^tz$/, list('UTC, Europe/Berlin, America/Chicago, Asia/Tokyo')],
  [/\bside$/, list('buy, sell')],
  [/\b(word|tag|label|keyword)$/, list('stream, table, window, state, time, event')],
  [/\b(message|msg|comment|description|text|note|review|body|content|line)$/, SENTENCES],
  [/\b(type|kind|class|group)$/, list('A, B, C, D')],
];

const RANGES: readonly [RegExp, number, number, number][] = [
  [/\b(lat|latitude)$/, 40.6, 40.9, 5],
  [/\b(lon|lng|longitude)$/, -74.1, -73.8, 5],
  [/\b(quantity|qty|count|cnt|unit|passenger|seat|num)\b(?! price| cost)/, 1, 6, 0],
  [/\b(discount|ratio|probability|fraction)\b/, 0, 0.5, 2],
  [/\b(rate|factor)\b/, 0.5, 2, 4],
  [/\b(tip|tax|fee|toll|surcharge)\b/, 0, 12, 2],
  [/\b(salary|income|balance|budget)\b/, 1000, 9000, 2],
  [/\b(price|amount|amt|cost|total|fare|revenue|spend)\b/, 2, 200, 2],
  [/\b(temp|temperature)\b/, 12, 34, 1],
  [/\b(percent|percentage|pct|humidity|cpu|usage|score)\b/, 0, 100, 1],
  [/\b(distance|mile|km|weight)\b/, 0.5, 25, 1],
  [/\bspeed\b/, 10, 130, 1],
  [/\b(duration|latency|elapsed)\b/, 5, 900, 0],
  [/\b(byte|size|length|volume)\b/, 100, 9000, 0],
  [/\b(rating|star|priority)\b/, 1, 5, 0],
  [/\bage\b/, 18, 80, 0],
  [/\byear$/, 2015, 2024, 0],
  [/\bmonth$/, 1, 12, 0],
  [/\bday$/, 1, 28, 0],
  [/\bhour$/, 0, 23, 0],
];

export function vocabularyOf(words: string, noun: string): Vocabulary | null {
  for (const phrase of /^(name|title|code|type)$/.test(words) ? [`${noun} ${words}`] : [words]) {
    for (const rules of [NAMES, CATEGORIES]) {
      const values = rules.find(([pattern]) => pattern.test(phrase))?.[1];
      if (values) return { values, naming: rules === NAMES };
    }
  }
  return words === 'name' ? { values: FIRST_NAMES, naming: true } : null;
}

/** The numbers that a column of this name usually holds, if the name suggests a number. */
export function rangeOf(words: string): NumberRange | null {
  const rule = RANGES.find(([pattern]) => pattern.test(words));
  return rule ? { low: rule[1], high: rule[2], decimals: rule[3] } : null;
}
