# The three roles on TimescaleDB and RabbitMQ. docs/deploy.md says how to make .env and tls/.
name: bsn

x-settings: &settings
  BSN_DATABASE: Host=database;Username=bsn;Password=${DATABASE_PASSWORD:?set it in deploy/.env};Database=bsn
  BSN_BUS: amqp://bsn:${BUS_PASSWORD:?set it in deploy/.env}@bus:5672/
  # What the database may take of its volume. Without it, nobody is warned before the disk is full.
  BSN_Space__LimitMegabytes: ${DATABASE_LIMIT_MEGABYTES:-}

x-tls: &tls
  # The plain port is for the health check alone.
  BSN_URLS: https://0.0.0.0:5443;http://127.0.0.1:5080
  BSN_Tls__Certificate: /run/secrets/certificate
  BSN_Tls__Key: /run/secrets/key

x-service: &service
  image: bsncloud:0.1.0
  build: ..
  restart: unless-stopped
  stop_grace_period: 40s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    database: { condition: service_healthy }
    bus: { condition: service_healthy }
  healthcheck:
    # The image has no curl.
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/5080 && printf 'GET /health/ready HTTP/1.0\r\n\r\n' >&3 && head -1 <&3 | grep -q ' 200'
    interval: 10s
    timeout: 5s
    start_period: 60s

services:
  # It takes frames too, because a phone sends them to the address of its page.
  api:
    <<: *service
    command: [serve, --roles, "api,ingest"]
    environment:
      <<: [*settings, *tls]
      # A monitor that is called while a fall would be alerted.
      BSN_Heartbeat__Url: ${HEARTBEAT_URL:-}
    secrets: [certificate, key]
    ports: ["${LISTEN_ADDRESS:-127.0.0.1}:5443:5443"]

  ingest:
    <<: *service
    command: [serve, --roles, ingest, --mqtt, "mqtts://0.0.0.0:8883"]
    environment:
      <<: [*settings, *tls]
    secrets: [certificate, key]
    ports: ["${LISTEN_ADDRESS:-127.0.0.1}:5444:5443", "${LISTEN_ADDRESS:-127.0.0.1}:8883:8883"]

  inference:
    <<: *service
    command: [serve, --roles, inference]
    environment: *settings
    deploy:
      replicas: 2

  database:
    image: timescale/timescaledb:2.19.3-pg17-oss
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: bsn
      POSTGRES_DB: bsn
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?set it in deploy/.env}
      TIMESCALEDB_TELEMETRY: "off"
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, bsn]
      interval: 5s
      start_period: 60s

  bus:
    image: rabbitmq:4.0.9
    # RabbitMQ finds its data by the host name.
    hostname: bus
    restart: unless-stopped
    environment:
      RABBITMQ_DEFAULT_USER: bsn
      RABBITMQ_DEFAULT_PASS: ${BUS_PASSWORD:?set it in deploy/.env}
    volumes: ["bus:/var/lib/rabbitmq"]
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/5672"]
      interval: 5s
      start_period: 60s

secrets:
  certificate: { file: tls/certificate.pem }
  key: { file: tls/key.pem }

volumes:
  database: {}
  bus: {}
