# Settings come from a .env file beside this one; see docs/operators.md.
name: resurs

# Docker's own default keeps every line, and the server logs one for each request.
x-logging: &logging
  driver: local

x-resurs: &resurs
  build:
    context: .
    args:
      EXTRAS: ${RESURS_EXTRAS:-}
  restart: unless-stopped
  init: true
  logging: *logging
  env_file:
    - path: .env
      required: false
  environment:
    RESURS_DATA_DIR: /data
    RESURS_DATABASE_URL: postgres://resurs@postgres/resurs
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put a POSTGRES_PASSWORD of your own in .env}
    RESURS_BROKER_URL: redis://redis:6379/0
    RESURS_HTTPS: ${RESURS_HTTPS:-yes}
    # The port is published on the host's loopback alone, so only a proxy there can reach it.
    RESURS_TRUSTED_PROXY: "*"
  volumes:
    - data:/data
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

# A worker touches this file for a task that beat sends through Redis every ten seconds.
x-heartbeat: &heartbeat
  test: ["CMD-SHELL", "find /data/heartbeat -mmin -2 | grep -q ."]
  interval: 30s
  start_period: 60s

services:
  web:
    <<: *resurs
    command: ["resurs", "serve", "--host", "0.0.0.0"]
    ports:
      - "127.0.0.1:${RESURS_PORT:-8000}:8000"
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/health/', timeout=5)"
      interval: 15s
      start_period: 60s

  worker:
    <<: *resurs
    command: ["resurs", "worker", "--no-beat"]
    healthcheck: *heartbeat

  beat:
    <<: *resurs
    command: ["resurs", "beat"]
    healthcheck: *heartbeat

  postgres:
    image: postgres:15
    restart: unless-stopped
    logging: *logging
    # Parallel queries over a large history need more than Docker's 64 MB.
    shm_size: 256mb
    environment:
      POSTGRES_USER: resurs
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put a POSTGRES_PASSWORD of your own in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "resurs"]
      interval: 5s
      # The first start, or a recovery, may outlast three checks, and then nothing else would start.
      start_period: 5m

  # It keeps nothing on disk: the database is the record, and sweeps resend what is lost.
  redis:
    image: redis:7
    restart: unless-stopped
    logging: *logging
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  data:
  postgres:
