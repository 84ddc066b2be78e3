# Kafka, Schema Registry, a loader, two monitors that share their runs, and one that watches:
#   docker compose -f docker/compose.yaml up --build
# The pages are then at http://127.0.0.1:8080/, :8081 and :8082.
name: dicut

x-dicut: &dicut
  build:
    context: ..
    dockerfile: docker/Dockerfile
  mem_limit: 1g
  environment:
    DICUT_BOOTSTRAP_SERVER: kafka:9092
    DICUT_SCHEMA_REGISTRY_URL: http://registry:8081
    DICUT_TOPIC: edges
    DICUT_EVERY: 1m

x-monitor: &monitor
  <<: *dicut
  command: [serve]
  restart: on-failure
  stop_grace_period: 45s
  depends_on:
    loader:
      condition: service_completed_successfully

services:
  kafka:
    image: apache/kafka:4.1.0
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:9092", --list]
      interval: 10s
      timeout: 15s
      retries: 12

  registry:
    image: confluentinc/cp-schema-registry:8.0.0
    depends_on:
      kafka:
        condition: service_healthy
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:9092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: "1"
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8081"]
      interval: 5s
      retries: 24

  loader:
    <<: *dicut
    command: [load, examples/payments.csv]
    restart: on-failure:3
    healthcheck:
      disable: true
    depends_on:
      registry:
        condition: service_healthy

  monitor-1:
    <<: *monitor
    ports: ["127.0.0.1:8080:8080"]

  monitor-2:
    <<: *monitor
    ports: ["127.0.0.1:8081:8080"]

  watch:
    <<: *monitor
    command: [watch, --every, 1s]
    ports: ["127.0.0.1:8082:8080"]
