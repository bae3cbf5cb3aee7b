# Postgres, a coordinator and workers. docs/deploy.md says how to make the secrets in .env.

x-cwc: &cwc
  image: ${CWC_IMAGE:-cwc}
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  healthcheck:
    test: [CMD, cwc, health]
    interval: 5s
    timeout: 5s
    start_period: 30s

services:
  postgres:
    image: ${POSTGRES_IMAGE:-postgres:17}
    restart: unless-stopped
    environment:
      POSTGRES_USER: cwc
      # From version 18 the image's own choice lies outside the volume.
      PGDATA: /var/lib/postgresql/data
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    networks: [store]
    healthcheck:
      # Over TCP, since the first start runs a temporary server on the socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, cwc]
      interval: 5s
      start_period: 30s

  coordinator:
    <<: *cwc
    # The workers run this image too. Two builds of one tag would race.
    build:
      context: .
      dockerfile: deploy/Dockerfile
      args:
        RUST_IMAGE: ${RUST_IMAGE:-rust:1.95-bookworm}
        BASE_IMAGE: ${BASE_IMAGE:-debian:bookworm-slim}
    command: coordinator
    environment:
      CWC_LISTEN: 0.0.0.0:50051
      CWC_DATABASE: postgres://cwc@postgres/cwc
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      CWC_ADMIN_TOKEN: ${CWC_ADMIN_TOKEN:?set it in .env}
      CWC_WORKER_TOKEN: ${CWC_WORKER_TOKEN:?set it in .env}
      # For the health check, and for commands run in this container.
      CWC_COORDINATOR: http://127.0.0.1:50051
      CWC_TOKEN: ${CWC_ADMIN_TOKEN:?set it in .env}
    ports: ["${CWC_PUBLISH:-127.0.0.1:50051}:50051"]
    networks: [fleet, store]
    depends_on:
      postgres: {condition: service_healthy}

  worker:
    <<: *cwc
    command: worker
    environment:
      CWC_COORDINATOR: http://coordinator:50051
      CWC_TOKEN: ${CWC_WORKER_TOKEN:?set it in .env}
      CWC_THREADS: ${CWC_THREADS:-1}
    # Undelivered finds outlive their container here, and any worker delivers them.
    volumes: ["spool:/data"]
    networks: [fleet]
    depends_on:
      coordinator: {condition: service_healthy}

networks:
  fleet:
  store: {internal: true}

volumes:
  postgres:
  spool:
