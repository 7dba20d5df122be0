# Put POSTGRES_PASSWORD and REDIS_PASSWORD in .env, then: docker compose up --build
# docs/deploy.md has the details.
name: streamfiddle

x-streamfiddle: &streamfiddle # Any other setting in .env reaches the servers and the workers.
  env_file: [{ path: .env, required: false }]
  environment:
    DATABASE_URL: postgres://streamfiddle:${POSTGRES_PASSWORD:?set it in .env}@postgres/streamfiddle
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis
    PORT: '3000'
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  stop_grace_period: 45s

services:
  server:
    <<: *streamfiddle
    build: { context: ., target: server }
    networks: [public, private]
    ports: ['${PUBLISH:-127.0.0.1:3000}:3000']
    mem_limit: 1g

  # Strangers' SQL runs here. Its one network has no route to the internet.
  worker:
    <<: *streamfiddle
    build: { context: ., target: worker, args: { FETCH_FLINK: '${FETCH_FLINK:-}' } }
    networks: [private]
    scale: ${WORKERS:-1}
    tmpfs: ['/tmp:size=512m,mode=1777,exec']
    mem_limit: ${WORKER_MEMORY:-2g}
    cpus: ${WORKER_CPUS:-2}
    pids_limit: 4096

  postgres:
    image: postgres:17-alpine
    environment:
      POSTGRES_USER: streamfiddle
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    networks: [private]
    volumes: ['postgres:/var/lib/postgresql/data']
    restart: unless-stopped
    healthcheck:
      # Over TCP, because the image's first, temporary server listens on a socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=streamfiddle]
      interval: 3s
      retries: 20

  redis:
    image: redis:8-alpine
    command:
      - redis-server
      - --requirepass
      - ${REDIS_PASSWORD:?set it in .env}
      - --appendonly
      - 'yes'
      - --maxmemory-policy
      - noeviction
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    networks: [private]
    volumes: ['redis:/data']
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, 'redis-cli ping | grep -q PONG']
      interval: 3s
      retries: 20

networks:
  public:
  private:
    internal: true

volumes:
  postgres:
  redis:
