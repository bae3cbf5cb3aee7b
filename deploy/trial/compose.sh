#!/usr/bin/env bash
# Runs docker-compose.yml with four workers under a campaign, kills containers and cuts networks.
# With no registry, run stand-ins.sh first and set
#   RUST_IMAGE=cwc-trial/rust BASE_IMAGE=cwc-trial/debian POSTGRES_IMAGE=cwc-trial/postgres
set -euo pipefail
cd "$(dirname "$0")/../.."
. deploy/trial/common.sh

scratch=$(mktemp -d)
deploy/secrets.sh "$scratch/env"
export COMPOSE_PROJECT_NAME=cwc-trial-$$ CWC_IMAGE=cwc-trial/cwc CWC_PUBLISH=127.0.0.1:
if docker compose version >/dev/null 2>&1; then tool=(docker compose); else tool=(docker-compose); fi
compose() { "${tool[@]}" --env-file "$scratch/env" "$@"; }
cwc() { compose exec -T coordinator cwc "$@"; }
healthy() { [ "$(docker inspect --format '{{.State.Health.Status}}' "$2")" = "$1" ]; }
clean_up() {
    [ $? = 0 ] || compose logs --tail 20
    compose down --volumes
    rm -rf "$scratch"
}
trap clean_up EXIT

compose up --detach --build --scale worker=4
campaign | cwc campaign submit /dev/stdin --time 1h
await "four workers are busy" busy_workers 4
goes_on "from nothing"
mapfile -t workers < <(compose ps -q worker)
[ "$(docker exec "${workers[0]}" id -u)" = 10001 ]
before=$(sizes)

# From the host, as the kernel would: Docker does not restart what `docker kill` ended.
for service in worker coordinator postgres; do
    container=$(compose ps -q "$service" | sed -n 1p)
    kill -9 "$(docker inspect --format '{{.State.Pid}}' "$container")"
    sleep 5
    await "$service is healthy after kill -9" healthy healthy "$container"
    goes_on "after that"
done

network=${COMPOSE_PROJECT_NAME}_fleet
docker network disconnect "$network" "${workers[1]}"
await "a worker that is cut off shows as unhealthy" healthy unhealthy "${workers[1]}"
await "three workers go on without it" busy_workers 3
docker network connect "$network" "${workers[1]}"
await "it returns" busy_workers 4

network=${COMPOSE_PROJECT_NAME}_store
docker network disconnect "$network" "$(compose ps -q postgres)"
await "the coordinator is unhealthy without Postgres" healthy unhealthy "$(compose ps -q coordinator)"
docker network connect --alias postgres "$network" "$(compose ps -q postgres)"
goes_on "when Postgres is back"

compose stop worker
[ "$(docker inspect --format '{{.State.ExitCode}}' "${workers[@]}" | sort -u)" = 0 ]
echo "ok: the workers stop cleanly"
compose down
compose up --detach --scale worker=4
goes_on "in new containers"
await "no bound is lower" none_lower "$before"
cwc check
