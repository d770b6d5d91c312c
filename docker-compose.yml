# Needs GRUNTWEB_URL and POSTGRES_PASSWORD in .env; see docs/deployment.md.
name: gruntweb

x-gruntweb: &gruntweb
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://gruntweb@postgres/gruntweb
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    REDIS_URL: redis://redis:6379/0
    GRUNTWEB_URL: ${GRUNTWEB_URL:?set it in .env}
    GRUNTWEB_TIME_ZONE: ${GRUNTWEB_TIME_ZONE:-}
    GRUNTWEB_SMTP_URL: ${GRUNTWEB_SMTP_URL:-}
    GRUNTWEB_MAIL_FROM: ${GRUNTWEB_MAIL_FROM:-}
    GRUNTWEB_TIMESTAMP_URL: ${GRUNTWEB_TIMESTAMP_URL:-}
  volumes:
    - data:/data
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_healthy}
  healthcheck:
    test: ["CMD-SHELL", 'find "$$GRUNTWEB_DATA/pulse" -name "*@$$(hostname)" -mmin -1 | grep -q .']
    interval: 30s
    start_period: 2m

services:
  web:
    <<: *gruntweb
    command: gruntweb web --host 0.0.0.0 --port 8000
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health/', timeout=5)"]
      interval: 30s
      start_period: 2m

  worker:
    <<: *gruntweb
    command: gruntweb worker --queue calculations --processes 2

  documents:
    <<: *gruntweb
    command: gruntweb worker --queue documents --processes 2

  scheduler:
    <<: *gruntweb
    command: gruntweb scheduler

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256m
    environment:
      POSTGRES_USER: gruntweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "gruntweb"]
      interval: 5s
      retries: 24

  redis:
    image: redis:7
    restart: unless-stopped
    # It keeps nothing: the database knows which jobs are owed.
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  data:
  postgres:
