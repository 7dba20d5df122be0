# Two images from one build: `--target server` and `--target worker`.

FROM node:24-bookworm-slim AS build
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates git maven openjdk-17-jdk-headless
WORKDIR /source
COPY . .
RUN mkdir /package && npm pack --pack-destination=/package \
  && npm install --global --prefix=/package --no-audit /package/*.tgz && rm /package/*.tgz
# Further versions of Flink for the worker, such as 1.20.
ARG FETCH_FLINK=
RUN mkdir /tools && for flink in $FETCH_FLINK; do \
  STREAMFIDDLE_TOOLS=/tools node cli/bin.js fetch $flink || exit 1; done

FROM node:24-bookworm-slim AS runtime
ENV NODE_ENV=production
ENTRYPOINT ["streamfiddle"]

FROM runtime AS worker
RUN apt-get update \
  && apt-get install -y --no-install-recommends bubblewrap openjdk-17-jre-headless \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /package /usr/local
COPY --from=build /tools /opt/streamfiddle
USER node
ENV STREAMFIDDLE_HOME=/tmp/streamfiddle STREAMFIDDLE_TOOLS=/opt/streamfiddle \
  STREAMFIDDLE_WORKER_PROBE_PORT=3001
HEALTHCHECK --interval=10s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:'+process.env.STREAMFIDDLE_WORKER_PROBE_PORT).then((r)=>process.exit(r.ok?0:1))"]
CMD ["worker"]

FROM build AS without-engine
RUN rm -r /package/lib/node_modules/streamfiddle/flink-pool/engine

FROM runtime AS server
COPY --from=without-engine /package /usr/local
USER node
ENV PORT=3000
EXPOSE 3000
HEALTHCHECK --interval=10s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:'+process.env.PORT+'/api/health').then((r)=>process.exit(r.ok?0:1))"]
CMD ["server", "--host"]
