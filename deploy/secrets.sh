#!/bin/sh
# Writes new random secrets for Compose or Kubernetes. Usage: secrets.sh FILE
set -euC
umask 077
for name in POSTGRES_PASSWORD CWC_ADMIN_TOKEN CWC_WORKER_TOKEN; do
    echo "$name=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')"
done >"${1:?name the file to write, such as .env}"
