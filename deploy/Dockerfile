# From the repository's root: docker build --file deploy/Dockerfile --tag cwc .
ARG RUST_IMAGE=rust:1.95-bookworm
ARG BASE_IMAGE=debian:bookworm-slim

FROM $RUST_IMAGE AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked

FROM $BASE_IMAGE
RUN install -d -o 10001 -g 10001 /data
# For Postgres with sslmode=verify-full, which a slim image could not check.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /source/target/release/cwc /usr/local/bin/
# A number, so that Kubernetes can see that it is not root.
USER 10001:10001
WORKDIR /data
ENTRYPOINT ["cwc"]
