// Questions that an analyst might ask of the warehouse. Both engines are given the same text.

const FACTS = ['flights', 'stays', 'rentals'];
const overFacts = (operator, query) => FACTS.map(query).join(` ${operator} `);

const bookersIn = (year) => (fact) => `
  SELECT traveller_family, traveller_given, day_month FROM ${fact}, days, travellers
  WHERE booked_day = day_key AND traveller = traveller_key AND day_year = ${year}`;

const bookedIn = (fact, when) =>
  `EXISTS (SELECT * FROM ${fact}, days WHERE traveller = t.traveller_key AND booked_day = day_key AND ${when})`;

const band = (from) => {
  const of = (measure) => `(SELECT ${measure} FROM flights WHERE units BETWEEN ${from} AND ${from + 14})`;
  return `CASE WHEN ${of('count(*)')} > ${20_000 * from} THEN ${of('sum(discount)')} ELSE ${of('sum(margin)')} END`;
};

const rush = (hour) => `
  (SELECT count(*) AS at_${hour} FROM flights, minutes, households, agencies
   WHERE booked_minute = minute_key AND household = household_key AND agency = agency_key AND minute_hour = ${hour}
     AND (household_children = 2 AND household_cars <= 3 OR household_children = 0 AND household_cars <= 1)
     AND agency_staff > 40) AS h${hour}`;

export const DECISIONS = {
  smallStar: `
    SELECT day_year, offer_brand, sum(paid) AS total FROM days, flights, offers
    WHERE day_key = booked_day AND offer = offer_key AND offer_supplier = 77 AND day_month = 6
    GROUP BY day_year, offer_brand ORDER BY day_year, total DESC, offer_brand LIMIT 100`,

  profileStar: `
    SELECT offer_code, avg(units), sum(price), sum(discount), count(margin) FROM flights, profiles, days, offers, campaigns
    WHERE booked_day = day_key AND offer = offer_key AND profile = profile_key AND campaign = campaign_key
      AND profile_sex = 'F' AND profile_status = 'married' AND profile_schooling = 'trade'
      AND (campaign_medium = 'mail' OR campaign_is_paid) AND day_year = 2021
    GROUP BY offer_code ORDER BY offer_code LIMIT 100`,

  snowflake: `
    SELECT home.country_zone, away.country_name, count(*), sum(paid)
    FROM countries home, countries away, cities lived, cities served, addresses, suppliers, travellers, offers, stays, days
    WHERE traveller = traveller_key AND traveller_address = address_key AND address_city = lived.city_key
      AND lived.city_country = home.country_key AND offer = offer_key AND offer_supplier = supplier_key
      AND supplier_city = served.city_key AND served.city_country = away.country_key AND start_day = day_key
      AND day_year IN (2020, 2022) AND home.country_zone <> away.country_zone
    GROUP BY home.country_zone, away.country_name`,

  eighteenTables: `
    SELECT offer_line, agency_name, then_city.city_offset, joined.day_year, count(*), sum(price), sum(refund_amount)
    FROM flights, refunds, days booked, days joined, agencies, travellers, profiles then_profile, profiles now_profile,
      campaigns, households then_home, households now_home, addresses then_address, addresses now_address,
      incomes then_income, incomes now_income, cities then_city, payments, offers
    WHERE booking = refund_booking AND offer = refund_offer AND booked_day = booked.day_key AND agency = agency_key
      AND traveller = traveller_key AND traveller_joined = joined.day_key AND profile = then_profile.profile_key
      AND traveller_profile = now_profile.profile_key AND then_profile.profile_status <> now_profile.profile_status
      AND campaign = campaign_key AND household = then_home.household_key AND traveller_household = now_home.household_key
      AND address = then_address.address_key AND traveller_address = now_address.address_key
      AND then_home.household_income = then_income.income_key AND now_home.household_income = now_income.income_key
      AND then_address.address_city = then_city.city_key AND payment = payment_key AND offer = offer_key
      AND offer_theme IN ('ski', 'spa') AND offer_price BETWEEN 30 AND 45 AND booked.day_year = 2020
    GROUP BY offer_line, agency_name, then_city.city_offset, joined.day_year`,

  threeFacts: `
    SELECT offer_theme, agency_name, count(*), sum(f.units), sum(refund_units), sum(s.margin)
    FROM flights f, refunds, stays s, days flown, days refunded, days stayed, agencies, offers
    WHERE f.booked_day = flown.day_key AND f.offer = offer_key AND f.agency = agency_key AND f.booking = refund_booking
      AND f.offer = refund_offer AND f.traveller = refund_traveller AND refund_day = refunded.day_key
      AND refund_traveller = s.traveller AND s.booked_day = stayed.day_key AND flown.day_year = 2021
      AND flown.day_quarter = 1 AND refunded.day_year = 2021 AND stayed.day_year IN (2021, 2022)
    GROUP BY offer_theme, agency_name`,

  choiceOfFilters: `
    SELECT count(*), avg(units), sum(paid) FROM flights, profiles, households, addresses, cities, days
    WHERE booked_day = day_key AND day_year = 2022 AND address_city = city_key
      AND (profile = profile_key AND household = household_key AND profile_status = 'single' AND price < 60 AND household_cars = 0
        OR profile = profile_key AND household = household_key AND profile_status = 'parted' AND price > 120 AND household_cars = 2)
      AND (address = address_key AND city_offset IN (-1, 0) AND margin > 0 OR address = address_key AND city_offset = 3 AND margin < 500)`,

  outerRefunds: `
    SELECT agency_name, offer_theme, sum(paid - coalesce(refund_amount, 0)), count(refund_booking)
    FROM flights LEFT JOIN refunds ON booking = refund_booking AND offer = refund_offer, days, agencies, offers, campaigns
    WHERE booked_day = day_key AND agency = agency_key AND offer = offer_key AND campaign = campaign_key
      AND day_date BETWEEN DATE '2022-03-01' AND DATE '2022-03-01' + INTERVAL 60 DAYS AND offer_price > 50
      AND campaign_medium <> 'radio'
    GROUP BY agency_name, offer_theme`,

  deepRollup: `
    SELECT offer_theme, offer_line, offer_brand, day_quarter, day_month, agency_name, sum(coalesce(price * units, 0)) AS total
    FROM flights, days, agencies, offers
    WHERE booked_day = day_key AND agency = agency_key AND offer = offer_key AND day_period BETWEEN 493 AND 493 + 11
    GROUP BY ROLLUP (offer_theme, offer_line, offer_brand, day_quarter, day_month, agency_name)
    ORDER BY total DESC, 1, 2, 3, 4, 5, 6 LIMIT 100`,

  rankedRollup: `
    SELECT * FROM (
      SELECT offer_theme, offer_line, sum(margin) AS total, grouping(offer_theme) + grouping(offer_line) AS height,
        rank() OVER (PARTITION BY grouping(offer_theme) + grouping(offer_line), if(grouping(offer_line) = 0, offer_theme, NULL)
          ORDER BY sum(margin) DESC) AS place
      FROM stays, days, offers WHERE booked_day = day_key AND offer = offer_key AND day_year = 2023
      GROUP BY ROLLUP (offer_theme, offer_line)) AS ranked
    WHERE place <= 5`,

  unionOfFacts: `
    SELECT kind, offer_theme, day_quarter, count(*), sum(paid)
    FROM (${overFacts('UNION ALL', (fact) => `SELECT '${fact}' AS kind, booked_day, offer, paid FROM ${fact}`)}) AS sold, days, offers
    WHERE booked_day = day_key AND offer = offer_key AND day_year = 2020
    GROUP BY ROLLUP (kind, offer_theme, day_quarter)`,

  yearOnYear: `
    WITH yearly AS (${overFacts(
      'UNION ALL',
      (fact) => `
      SELECT traveller_code AS code, traveller_given AS given, traveller_family AS family, traveller_mail AS mail,
        day_year AS booked_year, sum(paid - discount) AS total, '${fact}' AS kind
      FROM travellers, ${fact}, days WHERE traveller_key = traveller AND booked_day = day_key
      GROUP BY traveller_code, traveller_given, traveller_family, traveller_mail, day_year`,
    )})
    SELECT f2.code, f2.given, f2.family, f2.mail FROM yearly f1, yearly f2, yearly s1, yearly s2
    WHERE f1.code = f2.code AND f1.code = s1.code AND f1.code = s2.code
      AND f1.kind = 'flights' AND f2.kind = 'flights' AND s1.kind = 'stays' AND s2.kind = 'stays'
      AND f1.booked_year = 2021 AND f2.booked_year = 2021 + 1 AND s1.booked_year = 2021 AND s2.booked_year = 2021 + 1
      AND f1.total > 0 AND s1.total > 0 AND s2.total / s1.total > f2.total / f1.total
    ORDER BY f2.code LIMIT 100`,

  neighbouringMonths: `
    WITH monthly AS (
      SELECT offer_brand, agency_name, day_year, day_month, sum(price) AS total,
        sum(sum(price)) OVER (PARTITION BY offer_brand, agency_name, day_year) AS of_year,
        rank() OVER (PARTITION BY offer_brand, agency_name ORDER BY day_year, day_month) AS place
      FROM offers, flights, days, agencies
      WHERE offer = offer_key AND booked_day = day_key AND agency = agency_key
        AND (day_year = 2021 OR day_year = 2020 AND day_month = 12 OR day_year = 2022 AND day_month = 1)
      GROUP BY offer_brand, agency_name, day_year, day_month)
    SELECT m.offer_brand, m.agency_name, m.day_month, m.total, earlier.total AS earlier_total, later.total AS later_total
    FROM monthly m, monthly earlier, monthly later
    WHERE m.offer_brand = earlier.offer_brand AND m.offer_brand = later.offer_brand AND m.agency_name = earlier.agency_name
      AND m.agency_name = later.agency_name AND m.place = earlier.place + 1 AND m.place = later.place - 1
      AND m.day_year = 2021 AND m.total * 6 > m.of_year
    ORDER BY m.total DESC, 1, 2, 3 LIMIT 100`,

  runningTotals: `
    WITH ${['stays', 'rentals'].map(
      (fact) => `daily_${fact} AS (
      SELECT offer, day_date, sum(sum(price)) OVER (PARTITION BY offer ORDER BY day_date ROWS UNBOUNDED PRECEDING) AS so_far
      FROM ${fact}, days WHERE booked_day = day_key AND day_year = 2022 GROUP BY offer, day_date)`,
    )}
    SELECT count(*), sum(most_stays), sum(most_rentals) FROM (
      SELECT max(s.so_far) OVER running AS most_stays, max(r.so_far) OVER running AS most_rentals
      FROM daily_stays s FULL JOIN daily_rentals r ON s.offer = r.offer AND s.day_date = r.day_date
      WINDOW running AS (PARTITION BY coalesce(s.offer, r.offer) ORDER BY coalesce(s.day_date, r.day_date) ROWS UNBOUNDED PRECEDING)) AS both_kinds
    WHERE most_rentals > most_stays`,

  weekOnWeek: `
    WITH weekly AS (
      SELECT day_week, agency, ${['Monday', 'Friday', 'Sunday'].map((day) => `sum(CASE WHEN day_name = '${day}' THEN price END) AS ${day}s`)}
      FROM flights, days WHERE booked_day = day_key GROUP BY day_week, agency)
    SELECT agency_name, a.day_week, a.Mondays - b.Mondays, a.Fridays - b.Fridays, a.Sundays - b.Sundays
    FROM weekly a, weekly b, agencies
    WHERE a.agency = agency_key AND b.agency = agency_key AND a.day_week = b.day_week - 52
      AND a.day_week IN (SELECT day_week FROM days WHERE day_year = 2020)`,

  bookedEverything: `SELECT count(*) FROM (${overFacts('INTERSECT', bookersIn(2021))}) AS loyal`,

  onlyFlew: `SELECT count(*) FROM (${overFacts('EXCEPT', bookersIn(2022))}) AS flyers`,

  existsEither: `
    SELECT profile_sex, profile_status, profile_schooling, count(*), max(profile_age) FROM travellers t, addresses, cities, profiles
    WHERE traveller_address = address_key AND address_city = city_key AND city_country IN (3, 11, 19, 27)
      AND profile_key = traveller_profile AND ${bookedIn('flights', 'day_year = 2022 AND day_quarter < 3')}
      AND (${bookedIn('stays', 'day_year = 2022')} OR ${bookedIn('rentals', 'day_year = 2022')})
    GROUP BY profile_sex, profile_status, profile_schooling`,

  neverRefunded: `
    SELECT count(DISTINCT booking), sum(paid), sum(margin) FROM flights f, days, addresses, cities
    WHERE start_day = day_key AND day_date BETWEEN DATE '2021-02-01' AND DATE '2021-04-01' AND address = address_key
      AND address_city = city_key AND city_offset = 2
      AND EXISTS (SELECT * FROM flights other WHERE other.booking = f.booking AND other.campaign <> f.campaign)
      AND NOT EXISTS (SELECT * FROM refunds WHERE refund_booking = f.booking)`,

  aboveTheirAgency: `
    WITH refunded AS (
      SELECT refund_traveller AS who, refund_agency AS place, sum(refund_amount) AS total FROM refunds, days
      WHERE refund_day = day_key AND day_year = 2021 GROUP BY refund_traveller, refund_agency)
    SELECT traveller_code, total FROM refunded r, agencies, travellers
    WHERE total > (SELECT avg(total) * 1.5 FROM refunded other WHERE other.place = r.place)
      AND place = agency_key AND agency_staff > 30 AND who = traveller_key
    ORDER BY traveller_code, total LIMIT 100`,

  dearForTheirTheme: `
    SELECT city_country, count(*) FROM cities, addresses, travellers, flights, days, offers o
    WHERE city_key = address_city AND address_key = traveller_address AND traveller_key = traveller
      AND booked_day = day_key AND offer = offer_key
      AND day_period = (SELECT DISTINCT day_period FROM days WHERE day_year = 2021 AND day_month = 5)
      AND offer_price > 1.25 * (SELECT avg(offer_price) FROM offers other WHERE other.offer_theme = o.offer_theme)
    GROUP BY city_country HAVING count(*) >= 10`,

  manyScalars: `SELECT ${[1, 16, 31, 46].map(band)} FROM payments WHERE payment_key = 1`,

  rushHours: `SELECT * FROM ${[7, 8, 9, 16, 17, 18].map(rush)}`,
};
