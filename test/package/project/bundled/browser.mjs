import { SparkSession } from 'flintframe';
import required from '../required.cjs';

const df = SparkSession.builder.getOrCreate().sql('SELECT array(1, 2) AS a').select(required.F.explode('a'));
required.testing.assertDataFrameEqual(df, [[1], [2]]);
if (df.toArrow().numRows === 2) console.log('passed');
