FROM maven:3.9-eclipse-temurin-25 AS build
WORKDIR /source
COPY . .
RUN mvn --batch-mode --quiet -Dquick -Dmaven.test.skip=true --projects cli --also-make package \
 && mv cli/target/infocommit-*/ /opt/infocommit \
 && rm -f /opt/infocommit/lib/infocommit.jsa \
 && install --mode 755 deploy/image/* /opt/infocommit/libexec/

# The tag without a suffix moves to each new Ubuntu release.
FROM eclipse-temurin:25-jre-noble
COPY --from=build /opt/infocommit /opt/infocommit
RUN /opt/infocommit/libexec/archive-classes
WORKDIR /var/lib/infocommit
# A new volume takes the owner and mode of the folder that it covers.
RUN groupadd --gid 10001 infocommit \
 && useradd --uid 10001 --gid 10001 --no-log-init --home-dir /var/lib/infocommit infocommit \
 && install --directory --owner 10001 --group 10001 --mode 755 . certs data \
 && install --directory --owner 10001 --group 10001 --mode 700 certs/ca \
      certs/north certs/south certs/west \
      certs/initializer certs/prover certs/verifier data/initializer data/prover data/verifier
ENV PATH=/opt/infocommit/bin:$PATH
USER 10001:10001
ENTRYPOINT ["/opt/infocommit/libexec/entrypoint"]
CMD ["--help"]
