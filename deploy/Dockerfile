# An image for Kubernetes. Its context is the folder that holds puck.jar, and SPARK_IMAGE is any
# image of Spark 3.5 or 4 with Java 17:
#   docker build --build-arg SPARK_IMAGE=my-spark --file deploy/Dockerfile --tag my-puck lib
ARG SPARK_IMAGE
FROM ${SPARK_IMAGE}
COPY puck.jar /opt/puck/puck.jar
