#!/usr/bin/env bash
# Builds base images from Debian's packages, for a machine that reaches no image registry.
# Needs root, Docker and mmdebstrap. Usage: stand-ins.sh PATH/TO/cwc
set -euo pipefail
binary=$(realpath "${1:?give the path of a built cwc}")
cd "$(dirname "$0")"

bootstrap() {
    if ! docker image inspect "$1" >/dev/null 2>&1; then
        mmdebstrap --quiet --variant=essential --include="$2" bookworm "$scratch/root.tar"
        docker import --change 'ENV PATH=/usr/local/bin:/usr/sbin:/usr/bin' "$scratch/root.tar" "$1"
    fi
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
bootstrap cwc-trial/debian mawk
bootstrap cwc-trial/debian-postgres postgresql
rm -f "$scratch/root.tar"
cp postgres-entry.sh /etc/ssl/certs/ca-certificates.crt "$binary" "$scratch"

# What the official image does with the variables that docker-compose.yml sets. Its data folder is
# placed as in version 18.
cat >"$scratch/Dockerfile" <<'END'
FROM cwc-trial/debian-postgres
ENV PATH=/usr/lib/postgresql/15/bin:$PATH PGDATA=/var/lib/postgresql/18/docker
RUN install -d -m 700 -o postgres $PGDATA /var/lib/postgresql/data /run/postgresql
VOLUME /var/lib/postgresql
COPY postgres-entry.sh /
USER postgres
STOPSIGNAL SIGINT
CMD ["/postgres-entry.sh"]
END
docker build --quiet --tag cwc-trial/postgres "$scratch"

# This cargo compiles nothing: it puts the given binary where a release build would be.
cat >"$scratch/Dockerfile" <<'END'
FROM cwc-trial/debian
COPY ca-certificates.crt /etc/ssl/certs/
COPY cwc /built/
RUN printf '#!/bin/sh\ninstall -D /built/cwc target/release/cwc\n' >/usr/local/bin/cargo \
    && chmod +x /usr/local/bin/cargo
END
docker build --quiet --tag cwc-trial/rust "$scratch"
