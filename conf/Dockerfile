# An image for Spark on Kubernetes. It is UNTESTED: it has been neither built nor run.
# After mvn package, from the project's root; or with --build-arg JAR=fregmice.jar from the archive's:
#   docker build -f conf/Dockerfile -t registry.example/spark-fregmice .
# Name an image of the Spark version that submits the job, on Java 17 or later.
ARG SPARK_IMAGE=apache/spark:4.3.0
FROM ${SPARK_IMAGE}

ARG JAR=target/fregmice.jar
COPY ${JAR} /opt/fregmice.jar

# For s3a://, add hadoop-aws of the image's Hadoop version, and the AWS SDK bundle that it names:
# COPY connectors/*.jar /opt/spark/jars/

# The base image's user and entry point start the driver and the executors.
