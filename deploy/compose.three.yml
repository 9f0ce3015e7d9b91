# A prover, three initializers and a verifier, none of which shares a volume with another. See docs/initializers.md.
#
#   docker compose -f deploy/compose.three.yml up
#
# For this trial one container makes all the private keys. In earnest, each party makes its own, on its own machine.
name: infocommit-three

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
  restart: unless-stopped
  stop_grace_period: 30s
  healthcheck:
    test: [CMD, /opt/infocommit/libexec/ready]
    interval: 2s
    timeout: 5s
    retries: 5
    start_period: 60s

x-initializer: &initializer
  <<: *server
  command: [initializer, serve, --prover, "prover:7702"]
  environment:
    INFOCOMMIT_LISTEN: 0.0.0.0:7701
    INFOCOMMIT_METRICS: 0.0.0.0:7711

services:
  # It also gives the verifier each initializer's NAME@KEY, and its address.
  certs:
    <<: *container
    build: ..
    command:
      - sh
      - -ec
      - |
        infocommit certs --initializer north --initializer south --initializer west \
          --host north=north --host south=south --host west=west --host prover=prover
        for name in north south west; do
          echo "--initializer=$$(infocommit certs id certs/$$name)=$$name:7701"
        done >certs/verifier/initializers
    network_mode: none
    volumes:
      - ca:/var/lib/infocommit/certs/ca
      - north-certs:/var/lib/infocommit/certs/north
      - south-certs:/var/lib/infocommit/certs/south
      - west-certs:/var/lib/infocommit/certs/west
      - prover-certs:/var/lib/infocommit/certs/prover
      - verifier-certs:/var/lib/infocommit/certs/verifier

  prover:
    <<: *server
    command:
      - sh
      - -c
      - |
        infocommit prover add example /example.csv --initializer north --initializer south --initializer west
        exec infocommit prover serve
    environment:
      INFOCOMMIT_LISTEN: 0.0.0.0:7702
      INFOCOMMIT_METRICS: 0.0.0.0:7712
    volumes:
      - prover-certs:/var/lib/infocommit/certs/prover:ro
      - prover-data:/var/lib/infocommit/data/prover
      - ./example.csv:/example.csv:ro,z

  north:
    <<: *initializer
    volumes:
      - north-certs:/var/lib/infocommit/certs/initializer:ro
      - north-data:/var/lib/infocommit/data/initializer

  south:
    <<: *initializer
    volumes:
      - south-certs:/var/lib/infocommit/certs/initializer:ro
      - south-data:/var/lib/infocommit/data/initializer

  west:
    <<: *initializer
    volumes:
      - west-certs:/var/lib/infocommit/certs/initializer:ro
      - west-data:/var/lib/infocommit/data/initializer

  verifier:
    <<: *container
    depends_on:
      north: {condition: service_healthy}
      south: {condition: service_healthy}
      west: {condition: service_healthy}
      prover: {condition: service_healthy}
    command:
      - sh
      - -ec
      - |
        infocommit verifier commit example --if-missing $$(cat certs/verifier/initializers)
        exec infocommit verifier query example 3 4
    environment:
      INFOCOMMIT_PROVER: prover:7702
    volumes:
      - verifier-certs:/var/lib/infocommit/certs/verifier:ro
      - verifier-data:/var/lib/infocommit/data/verifier

volumes:
  ca:
  north-certs:
  north-data:
  south-certs:
  south-data:
  west-certs:
  west-data:
  prover-certs:
  prover-data:
  verifier-certs:
  verifier-data:
