#!/usr/bin/env bash
# A job array of workers. Flags to sbatch override these lines, and arguments go to the worker:
#
#   export CWC_COORDINATOR=https://head:50051 CWC_TOKEN_FILE=~/cwc/token CWC_CA_CERT=~/cwc/ca.pem
#   sbatch --partition=preempt --array=1-50 deploy/slurm/worker.sbatch
#
# Each job may use 1 GiB, by default, and the process needs more for its seeds and reports.
#
#SBATCH --job-name=cwc
#SBATCH --array=1-10
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=1280M
#SBATCH --time=12:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=cwc-%A-%a.log
set -euo pipefail
: "${CWC_COORDINATOR:?export the address of the coordinator before sbatch}"

# On the shared file system, so that a task requeued on another node still delivers its finds.
export CWC_SPOOL=${CWC_SPOOL:-$SLURM_SUBMIT_DIR/cwc-spool}
export CWC_FINDER=${CWC_FINDER:-$SLURM_JOB_USER@$SLURMD_NODENAME}

# Slurm sets this only from 23.02.
task=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
: "${SLURM_JOB_END_TIME:=$(SLURM_TIME_FORMAT=%s squeue --noheader --jobs "$task" --format %e || true)}"
export SLURM_JOB_END_TIME

# No srun and no --signal: a worker that left during a pre-emption's grace time would count as
# completed, and not be requeued. With exec it gets the final SIGTERM, and KillWait to report.
exec "${CWC:-cwc}" worker --exit-when-idle "${CWC_IDLE:-10m}" "$@"
