# Settings come from a file .env beside this one. See docs/deployment.md.
x-app: &app
  build: .
  restart: unless-stopped
  init: true
  environment:
    DATABASE_URL: ${DATABASE_URL:-postgres://depot@postgres:5432/depot}
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?put a long random POSTGRES_PASSWORD in .env}
    REDIS_URL: ${REDIS_URL:-redis://redis:6379/0}
    DEPOT_HOME: /data
    DEPOT_HTTPS: ${DEPOT_HTTPS:-true}
    DEPOT_LANGUAGE: ${DEPOT_LANGUAGE:-}
    DEPOT_LOG_LEVEL: ${DEPOT_LOG_LEVEL:-info}
    DEPOT_API_RATE_LIMIT: ${DEPOT_API_RATE_LIMIT:-}
    DEPOT_DEBUG: ${DEPOT_DEBUG:-}
    EMAIL_URL: ${EMAIL_URL:-}
    DEFAULT_FROM_EMAIL: ${DEFAULT_FROM_EMAIL:-}
    SECRET_KEY: ${SECRET_KEY:-}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:-}
    CSRF_TRUSTED_ORIGINS: ${CSRF_TRUSTED_ORIGINS:-}

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256m
    environment:
      POSTGRES_USER: depot
      POSTGRES_DB: depot
      POSTGRES_PASSWORD: *password
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "depot"]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    # It carries only messages that the sweep repeats, so it keeps nothing on disk.
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 12

  web:
    <<: *app
    command:
      - sh
      - -c
      - depot prepare && exec gunicorn depot.wsgi --bind 0.0.0.0:8000 --workers ${WEB_PROCESSES:-2} --threads 8 --timeout 120
    volumes:
      # For the secret key. The services share no folder.
      - home:/data
    ports:
      - ${DEPOT_LISTEN:-127.0.0.1:8000}:8000
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      timeout: 15s
      start_period: 5m

  # Full runs, imports and backtests. More of these may run, on any host.
  worker: &worker
    <<: *app
    command: ["celery", "-A", "depot", "worker", "--queues", "slow", "--concurrency", "${WORKER_PROCESSES:-2}"]
    stop_grace_period: 1m
    depends_on: &migrated
      web: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: ["CMD-SHELL", "celery -A depot inspect ping --timeout 10 --destination celery@$$(hostname)"]
      interval: 1m
      timeout: 30s
      start_period: 1m

  # The sweep, and the quick run that follows each new record.
  quick:
    <<: *worker
    command: ["celery", "-A", "depot", "worker", "--queues", "celery", "--concurrency", "1"]

  # Webhooks and mail, which mostly wait for their receivers.
  courier:
    <<: *worker
    command: ["celery", "-A", "depot", "worker", "--queues", "deliveries", "--pool", "threads", "--concurrency", "16"]

  beat:
    <<: *app
    command: ["celery", "-A", "depot", "beat"]
    depends_on: *migrated
    healthcheck:
      test: ["CMD-SHELL", "find \"$$DEPOT_HOME/last-beat\" -mmin -1 | grep -q ."]
      interval: 30s
      start_period: 1m

volumes:
  database:
  home:
