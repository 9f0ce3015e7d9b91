# `docker compose up` runs the three parties, and prints verified values of deploy/example.csv.
# Each party mounts only its own certificates and state. See docs/deployment.md.
name: infocommit

x-container: &container
  image: infocommit
  pull_policy: never
  init: true
  read_only: true
  # Netty and SQLite unpack their native libraries here.
  tmpfs: ["/tmp:exec,mode=1777"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-server: &server
  <<: *container
  depends_on:
    certs: {condition: service_completed_successfully}
  # A server exits when it runs out of memory.
  restart: unless-stopped
  # A server drains for up to 25 s.
  stop_grace_period: 30s
  healthcheck:
    test: [CMD, /opt/infocommit/libexec/ready]
    interval: 2s
    timeout: 5s
    retries: 5
    start_period: 60s

services:
  certs:
    <<: *container
    build: .
    command: [certs, --host, initializer=initializer, --host, prover=prover]
    network_mode: none
    volumes:
      - ca:/var/lib/infocommit/certs/ca
      - initializer-certs:/var/lib/infocommit/certs/initializer
      - prover-certs:/var/lib/infocommit/certs/prover
      - verifier-certs:/var/lib/infocommit/certs/verifier

  prover:
    <<: *server
    # It serves even if `add` is refused, as it is once you have changed the example.
    command: [sh, -c, "infocommit prover add example /example.csv; exec infocommit prover serve"]
    environment:
      INFOCOMMIT_LISTEN: 0.0.0.0:7702
      INFOCOMMIT_METRICS: 0.0.0.0:7712
    ports: ["127.0.0.1:7702:7702", "127.0.0.1:7712:7712"]
    volumes:
      - prover-certs:/var/lib/infocommit/certs/prover:ro
      - prover-data:/var/lib/infocommit/data/prover
      - ./deploy/example.csv:/example.csv:ro,z

  initializer:
    <<: *server
    command: [initializer, serve, --prover, "prover:7702"]
    environment:
      INFOCOMMIT_LISTEN: 0.0.0.0:7701
      INFOCOMMIT_METRICS: 0.0.0.0:7711
    ports: ["127.0.0.1:7701:7701", "127.0.0.1:7711:7711"]
    volumes:
      - initializer-certs:/var/lib/infocommit/certs/initializer:ro
      - initializer-data:/var/lib/infocommit/data/initializer

  verifier:
    <<: *container
    depends_on:
      initializer: {condition: service_healthy}
      prover: {condition: service_healthy}
    command: [sh, -c, "infocommit verifier commit example --if-missing && exec infocommit verifier query example 3 4"]
    environment:
      INFOCOMMIT_INITIALIZER: initializer:7701
      INFOCOMMIT_PROVER: prover:7702
    volumes:
      - verifier-certs:/var/lib/infocommit/certs/verifier:ro
      - verifier-data:/var/lib/infocommit/data/verifier

volumes:
  ca:
  initializer-certs:
  initializer-data:
  prover-certs:
  prover-data:
  verifier-certs:
  verifier-data:
