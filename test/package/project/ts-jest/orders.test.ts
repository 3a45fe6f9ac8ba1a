import { type DataFrame, SparkSession } from 'flintframe';
import * as F from 'flintframe/functions';
import { assertDataFrameEqual } from 'flintframe/testing';

const totals = (orders: DataFrame): DataFrame => orders.groupBy('city').agg(F.sum('price').alias('total'));

test('prices are summed by city', () => {
  const orders = SparkSession.builder.getOrCreate().createDataFrame([
    { city: 'Oslo', price: 2 },
    { city: 'Oslo', price: 3 },
  ]);
  assertDataFrameEqual(totals(orders), [{ city: 'Oslo', total: 5 }]);
  // @ts-expect-error A city is no number.
  const city: number = orders.collect()[0].city;
  expect(city).toBe('Oslo');
});
