// A travel company's warehouse: three tables of bookings, their refunds, and the dimensions around them.
import path from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { madeOnce } from '../data.js';
import { sqlText } from '../engines/duckdb.js';

/** Each value is a function of its row's number `i` and a salt, so the data is the same on every run. */
const MACROS = `
  CREATE MACRO below(i, salt, n) AS (hash(i * 1009 + salt) % n)::INT;
  CREATE MACRO one_of(i, salt, words) AS words[1 + below(i, salt, len(words))];
  CREATE MACRO mostly(i, salt, value) AS if(below(i, salt + 500, 40) = 0, NULL, value);
  CREATE MACRO key_of(i, salt, n) AS mostly(i, salt, 1 + below(i, salt, n));
  CREATE MACRO money(cents) AS (cents / 100)::DECIMAL(7, 2);
  CREATE MACRO word(i, salt, n) AS list_reduce([one_of(below(i, salt, n), s, ['ka', 'lo', 'mir', 'ten', 'su', 'dra', 'vel', 'on', 'pi', 'gar', 'eth', 'u']) FOR s IN [1, 2, 3, 4]], lambda a, b: a || b)`;

/** The calendar runs from 1980, and the bookings fill the five years from 2019. */
const [CALENDAR_DAYS, FIRST_DAY, BOOKED_DAYS] = [36_525, 14_246, 1826];

/** Each is its number of rows and its columns after the key, which counts from 1. */
const dimensionsOf = (size) => ({
  days: [
    CALENDAR_DAYS,
    `DATE '1980-01-01' + i::INT AS day_date, year(day_date)::INT AS day_year, month(day_date)::INT AS day_month,
     quarter(day_date)::INT AS day_quarter, (i // 7)::INT AS day_week, dayname(day_date) AS day_name,
     (12 * (day_year - 1980) + day_month)::INT AS day_period`,
  ],
  minutes: [
    1440,
    `(i // 60)::INT AS minute_hour, ['night', 'morning', 'afternoon', 'evening'][1 + i // 360] AS minute_shift`,
  ],
  countries: [
    40,
    `'Country ' || i AS country_name, ['North', 'South', 'East', 'West', 'Islands'][1 + i % 5] AS country_zone`,
  ],
  cities: [
    900,
    `word(i, 1, 1e6::INT) || ' ' || i AS city_name, 1 + below(i, 2, 40) AS city_country, below(i, 3, 9) - 4 AS city_offset`,
  ],
  addresses: [
    size / 20,
    `key_of(i, 1, 900) AS address_city, lpad(below(i, 2, 4000)::TEXT, 5, '0') AS address_code,
     below(i, 3, 300) || ' ' || word(i, 4, 5000) || ' Road' AS address_street`,
  ],
  incomes: [20, `(10000 * i)::INT AS income_from, (10000 * i + 9999)::INT AS income_to`],
  households: [
    6000,
    `(1 + i % 20)::INT AS household_income, (i // 20 % 6)::INT AS household_children, (i // 120 % 5)::INT AS household_cars`,
  ],
  profiles: [
    size,
    `['F', 'M'][1 + i % 2] AS profile_sex, ['single', 'married', 'parted', 'widowed', 'unknown'][1 + i // 2 % 5] AS profile_status,
     ['none', 'school', 'trade', 'college', 'degree', 'doctor', 'unknown'][1 + i // 10 % 7] AS profile_schooling,
     (18 + i // 70 % 60)::INT AS profile_age`,
  ],
  travellers: [
    size / 10,
    `'T' || lpad(i::TEXT, 15, '0') AS traveller_code, mostly(i, 1, word(i, 1, 3000)) AS traveller_given,
     mostly(i, 2, word(i, 2, 9000)) AS traveller_family, key_of(i, 3, ${size / 20}) AS traveller_address,
     key_of(i, 4, 6000) AS traveller_household, key_of(i, 5, ${size}) AS traveller_profile,
     ${FIRST_DAY} - below(i, 6, 3000) AS traveller_joined, word(i, 7, 1e6::INT) || i || '@example.com' AS traveller_mail`,
  ],
  suppliers: [700, `word(i, 1, 1e6::INT) || ' & Co ' || i AS supplier_name, 1 + below(i, 2, 900) AS supplier_city`],
  offers: [
    18_000,
    `'O' || lpad((i // 2)::TEXT, 15, '0') AS offer_code, 1 + below(i, 1, 700) AS offer_supplier,
     one_of(i, 2, ['beach', 'city', 'ski', 'cruise', 'safari', 'spa', 'hiking', 'family', 'business', 'festival']) AS offer_theme,
     offer_theme || ' ' || below(i, 3, 10) AS offer_line, offer_line || '/' || below(i, 4, 7) AS offer_brand,
     mostly(i, 5, money(100 + below(i, 5, 9900))) AS offer_price, repeat(word(i, 6, 1e6::INT) || ' ', 3 + below(i, 7, 12)) AS offer_blurb`,
  ],
  agencies: [
    12,
    `'Agency ' || i AS agency_name, 1 + below(i, 1, 900) AS agency_city, 20 + below(i, 2, 80) AS agency_staff`,
  ],
  campaigns: [
    300,
    `one_of(i, 1, ['mail', 'radio', 'search', 'poster']) AS campaign_medium, below(i, 2, 2) = 0 AS campaign_is_paid`,
  ],
  payments: [20, `['card', 'transfer', 'voucher', 'cash', 'points'][1 + i % 5] AS payment_kind`],
});

const KEY_NAMES = { countries: 'country', cities: 'city', addresses: 'address', agencies: 'agency' };

/** Eight rows in a row are one booking, by one traveller on one day. The days are in order. */
const bookings = (rows, salt, size) => `
  SELECT mostly(b, 1, (${FIRST_DAY} + i * ${BOOKED_DAYS} // ${rows})::INT) AS booked_day,
    (${FIRST_DAY} + i * ${BOOKED_DAYS} // ${rows} + below(r, 2, 120))::INT AS start_day, key_of(b, 3, 1440) AS booked_minute,
    (1 + (below(b, 4, 18000) + 977 * (i % 8)) % 18000)::INT AS offer, key_of(b, 5, ${size / 10}) AS traveller,
    key_of(b, 6, ${size}) AS profile, key_of(b, 7, 6000) AS household, key_of(b, 8, ${size / 20}) AS address,
    key_of(b, 9, 12) AS agency, key_of(r, 10, 300) AS campaign, key_of(b, 11, 20) AS payment, 1 + i // 8 AS booking,
    mostly(r, 12, 1 + below(r, 12, 60)) AS units, mostly(r, 13, money(100 + below(r, 13, 19900))) AS price,
    money(below(r, 14, 1500)) AS discount, (units * price)::DECIMAL(7, 2) AS paid,
    mostly(r, 15, money(below(r, 15, 300000) - 120000)) AS margin
  FROM (SELECT i, i + ${salt} AS r, i // 8 + ${salt} AS b FROM range(${rows}) AS numbers(i))`;

const REFUNDS = `
  SELECT booking AS refund_booking, offer AS refund_offer, traveller AS refund_traveller, agency AS refund_agency,
    start_day + below(booking, 1, 60) AS refund_day, 1 + below(booking + offer, 2, 20) AS refund_units,
    money(below(booking + offer, 3, 200000)) AS refund_amount
  FROM flights WHERE below(booking * 18000 + offer, 4, 10) = 0`;

async function generate(folder, size) {
  const dimensions = Object.entries(dimensionsOf(size)).map(([name, [rows, columns]]) => [
    name,
    `SELECT (i + 1)::INT AS ${KEY_NAMES[name] ?? name.slice(0, -1)}_key, ${columns} FROM range(${rows}) AS numbers(i)`,
  ]);
  const facts = { flights: 3, stays: 1.5, rentals: 0.7 };
  const tables = [
    ...dimensions,
    ...Object.entries(facts).map(([name, share], i) => [name, bookings(Math.ceil(share * size), i * 1e9, size)]),
    ['refunds', REFUNDS],
  ];
  const duckdb = await (await DuckDBInstance.create()).connect();
  await duckdb.run(MACROS);
  for (const [name, query] of tables) {
    const file = sqlText(path.join(folder, `${name}.parquet`));
    await duckdb.run(`COPY (${query}) TO ${file}; CREATE VIEW ${name} AS FROM ${file}`);
  }
  duckdb.closeSync();
}

/** The largest table has three times `size` rows. */
export const warehouseFolder = (size) =>
  madeOnce(`travel-${size}`, (folder) => generate(folder, 20 * Math.ceil(size / 20)));
