# Postgres, the API and any number of workers. docs/operations.md explains it.
#
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env
#   docker compose run --rm api key create Admin --role admin
#   docker compose up -d --scale worker=3

x-environment: &environment
  DATABASE_URL: postgresql://taktwerk@postgres:5432/taktwerk
  # Apart from the URL, so that it may hold any character.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in the file .env}

x-taktwerk: &taktwerk
  build: .
  # Further settings go in the same file, and so reach the API and the workers alike.
  env_file: .env
  init: true
  restart: unless-stopped
  stop_grace_period: 15s
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: taktwerk
      POSTGRES_DB: taktwerk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in the file .env}
    volumes:
      - postgres:/var/lib/postgresql
    shm_size: 256m
    healthcheck:
      # Over TCP, since the server that first fills the volume listens on a socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=taktwerk]
      interval: 5s
      timeout: 5s
      retries: 12

  # The health check of the API and the workers is in the Dockerfile.
  api:
    <<: *taktwerk
    command: [serve]
    environment:
      <<: *environment
      TAKTWERK_PARALLEL_RUNS: "0"
    ports:
      - 127.0.0.1:4000:4000

  worker:
    <<: *taktwerk
    command: [worker]
    environment: *environment

volumes:
  postgres:
