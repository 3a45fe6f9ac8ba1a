"""Serves Spark 3's Connect service on one address. Its own launcher has no such setting, and listens on every interface."""

from pyspark.sql import SparkSession

MOST_MESSAGE_BYTES = 128 << 20

spark = SparkSession.builder.getOrCreate()
jvm = spark._jvm
host, port = (spark.conf.get(f"spark.connect.grpc.binding.{part}") for part in ("address", "port"))
service = jvm.org.apache.spark.sql.connect.service.SparkConnectService(False)
builder = jvm.org.sparkproject.connect.grpc.netty.NettyServerBuilder.forAddress(jvm.java.net.InetSocketAddress(host, int(port)))
builder.maxInboundMessageSize(MOST_MESSAGE_BYTES).addService(service).build().start().awaitTermination()
