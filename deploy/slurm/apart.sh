#!/usr/bin/env bash
# Searches on nodes that reach no coordinator. Each task of an array searches on its own disk and
# leaves its database in cwc-parts/. One last job merges those into cwc.db.
#
#   deploy/slurm/apart.sh cells.csv --partition=batch --array=1-50 --time=12:00:00
#
# Flags after the campaign's file go to sbatch. Run it again to go on from what was merged.
set -euo pipefail
export CWC=${CWC:-cwc} CWC_MERGED=${CWC_MERGED:-$PWD/cwc.db} CWC_PARTS=${CWC_PARTS:-$PWD/cwc-parts}
unset CWC_COORDINATOR CWC_DATABASE

submit() {
    local self array
    self=$(realpath "$0")
    CWC_CAMPAIGN=$(realpath --canonicalize-existing "${1:?give the file of a campaign, and any flags for sbatch}")
    export CWC_CAMPAIGN
    mkdir -p "$CWC_PARTS"
    # Each task gets a signal three minutes before its time ends, to save its database.
    array=$(sbatch --parsable --job-name=cwc --array=1-10 --cpus-per-task=4 --mem-per-cpu=1280M \
        --time=1:00:00 --signal=B:TERM@180 --output="$CWC_PARTS/%A-%a.log" "${@:2}" "$self" --task)
    # Tasks that failed do not hold up the merge.
    sbatch --job-name=cwc-merge --cpus-per-task=1 --mem-per-cpu=2G --time=1:00:00 "${@:2}" --array=0 \
        --dependency="afterany:${array%%;*}" --output="$CWC_PARTS/merge.log" "$self" --merge
}

search() {
    local own search status=0
    own=$(mktemp -d)
    cd "$own"
    [ ! -e "$CWC_MERGED" ] || "$CWC" merge "$CWC_MERGED"
    # Tasks with one seed would do the same work.
    "$CWC" campaign run "$CWC_CAMPAIGN" --seed "$((SLURM_JOB_ID * 1000 + ${SLURM_RESTART_COUNT:-0}))" &
    search=$!
    trap 'kill -TERM "$search" 2>/dev/null || true' TERM
    while kill -0 "$search" 2>/dev/null; do wait "$search" && status=0 || status=$?; done
    "$CWC" backup "$CWC_PARTS/$SLURM_JOB_ID-${SLURM_RESTART_COUNT:-0}.db"
    rm -rf "$own"
    # Status 1 only says that a target was missed.
    [ "$status" != 2 ]
}

case ${1:-} in
--task) search ;;
--merge) "$CWC" merge "$CWC_PARTS"/*.db --database "$CWC_MERGED" ;;
*) submit "$@" ;;
esac
