# Derigraph before a Neo4j of its own. docs/how-to/deployment.md has the commands.
name: derigraph

x-derigraph: &derigraph
  # One image, so that web and load are always one release. It is built here, and never fetched.
  image: derigraph
  pull_policy: never
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    DERIGRAPH_DB: bolt://neo4j:7687
    DERIGRAPH_ROOT_PATH: ${DERIGRAPH_ROOT_PATH:-}
    DERIGRAPH_PUBLIC_HOSTS: ${DERIGRAPH_PUBLIC_HOSTS:-localhost}
    NEO4J_USERNAME: neo4j
    NEO4J_PASSWORD: ${NEO4J_PASSWORD:?choose a password of 8 characters or more, with no slash}
  depends_on:
    neo4j:
      condition: service_healthy
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  web:
    <<: *derigraph
    ports: ["127.0.0.1:${DERIGRAPH_PORT:-8000}:8000"]
    restart: unless-stopped

  # docker compose run --rm load FILE [OPTIONS], where FILE is in $DERIGRAPH_DATA.
  load:
    <<: *derigraph
    profiles: [load]
    entrypoint: [derigraph, load]
    command: [--help]
    working_dir: /data
    volumes: ["${DERIGRAPH_DATA:-./data}:/data:ro"]
    healthcheck:
      disable: true

  neo4j:
    image: neo4j:5.26.30
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?choose a password of 8 characters or more, with no slash}
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      NEO4J_server_http_enabled: "false"
      NEO4J_server_memory_heap_max__size: ${NEO4J_HEAP:-2g}
      NEO4J_server_memory_pagecache_size: ${NEO4J_PAGECACHE:-2g}
    volumes: ["neo4j-data:/data", "neo4j-logs:/logs"]
    healthcheck:
      # Through the environment, so that the password shows in no list of processes.
      test: ["CMD-SHELL", 'NEO4J_USERNAME=neo4j NEO4J_PASSWORD="$${NEO4J_AUTH#*/}" cypher-shell "RETURN 1"']
      interval: 15s
      timeout: 15s
      start_period: 90s
      retries: 5
    restart: unless-stopped

volumes:
  neo4j-data:
  neo4j-logs:
