# The service on one machine. docs/running/docker.md says what to put in .env, and how to scale.

x-grader: &grader
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  logging: &logging
    driver: json-file
    options: { max-size: 50m, max-file: "5" }
  environment:
    GRADER_URL: "${GRADER_URL:?set it in .env to the address that users see}"
    GRADER_SECRET_KEY: "${GRADER_SECRET_KEY:?set it in .env to 32 or more random characters}"
    # Apart from the URL, so that it may hold any character.
    GRADER_DATABASE_PASSWORD: &password "${GRADER_DATABASE_PASSWORD:?set it in .env to a random password}"
    GRADER_DATABASE_URL: postgresql://grader@postgres:5432/grader
    GRADER_BROKER_URL: redis://redis:6379/0
    # The proxy below, and the one in front of it that speaks HTTPS.
    GRADER_PROXIES: "${GRADER_PROXIES:-2}"
    GRADER_LOG_FORMAT: "${GRADER_LOG_FORMAT:-json}"
    GRADER_METRICS_TOKEN: "${GRADER_METRICS_TOKEN:-}"
    GRADER_SMTP_URL: "${GRADER_SMTP_URL:-}"
    GRADER_MAIL_FROM: "${GRADER_MAIL_FROM:-}"
    GRADER_PLUGIN_SECONDS: "${GRADER_PLUGIN_SECONDS:-}"
    GRADER_DATABASE_SECONDS: "${GRADER_DATABASE_SECONDS:-}"
  depends_on:
    migrate: { condition: service_completed_successfully }

x-checks: &checks
  interval: 10s
  timeout: 5s
  retries: 3
  start_period: 60s

x-heartbeat: &heartbeat
  <<: *checks
  test: ["CMD-SHELL", "find /tmp/heartbeat -mmin -1 | grep -q ."]

services:
  # The only published port. It spreads requests over however many web containers there are.
  proxy:
    image: nginxinc/nginx-unprivileged:1.28-alpine
    command: ["nginx", "-e", "stderr", "-c", "/etc/nginx/grader.conf"]
    restart: unless-stopped
    logging: *logging
    ports: ["${GRADER_LISTEN:-127.0.0.1:8000}:8080"]
    volumes: ["./deploy/nginx.conf:/etc/nginx/grader.conf:ro"]
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      <<: *checks
      test: ["CMD", "wget", "-q", "-Y", "off", "-O", "/dev/null", "http://127.0.0.1:8080/readyz"]

  web:
    <<: *grader
    command: ["gunicorn", "--config", "python:grader.web.gunicorn", "--bind", "0.0.0.0:8000"]
    healthcheck:
      <<: *checks
      test:
        - CMD
        - python
        - -c
        - >-
          import http.client; web = http.client.HTTPConnection('127.0.0.1:8000');
          web.request('GET', '/readyz'); raise SystemExit(web.getresponse().status != 200)

  worker:
    <<: *grader
    command: ["grader", "worker", "--concurrency", "2", "--no-sweep", "--heartbeat", "/tmp/heartbeat"]
    healthcheck: *heartbeat

  sweep:
    <<: *grader
    command: ["grader", "sweep", "--heartbeat", "/tmp/heartbeat"]
    healthcheck: *heartbeat

  migrate:
    <<: *grader
    command: ["grader", "migrate"]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:15
    command: ["postgres", "-c", "max_connections=300"]
    restart: unless-stopped
    stop_grace_period: 60s
    shm_size: 256m
    logging: *logging
    environment:
      POSTGRES_USER: grader
      POSTGRES_DB: grader
      POSTGRES_PASSWORD: *password
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      <<: *checks
      # By TCP, since the server that sets up a new volume listens only on a socket.
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-p", "5432", "-U", "grader"]

  # It holds nothing that needs saving, and nothing waits for it to start.
  redis:
    image: redis:7-alpine
    command: ["redis-server", "--port", "6379", "--save", "", "--appendonly", "no"]
    restart: unless-stopped
    logging: *logging
    volumes: ["broker:/data"]
    healthcheck:
      <<: *checks
      test: ["CMD-SHELL", "redis-cli -p 6379 ping | grep -q PONG"]

volumes:
  database:
  broker:
