# Build from the root of the checkout: docker build -f docker/Dockerfile -t dicut .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dmaven.test.skip=true -pl app -am package \
    && mkdir /dist \
    && tar -xzf app/target/dicut-*.tar.gz -C /dist --strip-components=1

# RocksDB's native library needs glibc and libstdc++, so this cannot be Alpine.
FROM eclipse-temurin:17-jre-jammy
RUN useradd --system --uid 10001 --no-create-home dicut \
    && install -d -o dicut /var/lib/dicut /work \
    && ln -s /opt/dicut/examples /opt/dicut/config /work
COPY --from=build /dist /opt/dicut
COPY docker/healthcheck /opt/dicut/bin/healthcheck
USER 10001
# The user may write here, as --cut-out and --html do. Mount a folder here to keep such files.
WORKDIR /work
# The heap and RocksDB are both bounded; with the JVM's own memory they fit a limit of 1 GB.
ENV PATH=/opt/dicut/bin:$PATH
ENV DICUT_OPTS=-Xmx512m
ENV DICUT_ROCKSDB_MEMORY_MB=64
ENV MALLOC_ARENA_MAX=2
ENV DICUT_STATE_DIR=/var/lib/dicut
# Inside a container only this address can be reached from outside; publish the port with care.
ENV DICUT_HTTP_HOST=0.0.0.0
ENV DICUT_HTTP_PORT=8080
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s CMD ["healthcheck"]
ENTRYPOINT ["dicut"]
CMD ["serve"]
