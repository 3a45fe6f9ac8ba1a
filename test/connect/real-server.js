// Which Spark the tests run against.
import { SparkSession } from 'flintframe';

const spark = SparkSession.builder.remote(process.env.SPARK_REMOTE).create();
export const SERVER_VERSION = spark.version;
spark.stop();

export const serverHas = (release) => parseFloat(SERVER_VERSION) >= Number(release);
