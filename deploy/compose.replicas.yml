# Two provers that share PostgreSQL and a volume. See docs/replicas.md.
#
#   export INFOCOMMIT_DATABASE_PASSWORD=...
#   docker compose -f docker-compose.yml -f deploy/compose.replicas.yml up

# A project of its own, because a prover's files belong to one database.
name: infocommit-replicas

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_DB: prover
      POSTGRES_USER: prover
      POSTGRES_PASSWORD: &password ${INFOCOMMIT_DATABASE_PASSWORD:?choose a password, and export it}
    networks: [database]
    volumes: ["postgres-data:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, which stays closed while the image sets up a new database.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, prover]
      interval: 2s
      start_period: 60s

  prover:
    deploy: {replicas: 2}
    depends_on:
      postgres: {condition: service_healthy}
    environment:
      # No TLS, because only these containers are on the database's network, and it never leaves this machine.
      INFOCOMMIT_DATABASE: jdbc:postgresql://postgres/prover?user=prover&sslmode=disable
      INFOCOMMIT_DATABASE_PASSWORD: *password
    networks: [default, database]
    # Two containers cannot publish one port.
    ports: !reset []

networks:
  database: {internal: true}

volumes:
  postgres-data:
