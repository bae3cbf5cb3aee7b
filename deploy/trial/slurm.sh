#!/usr/bin/env bash
# Runs deploy/slurm/worker.sbatch on a private one-node Slurm, and pre-empts it. Then it runs apart.sh.
# Needs root, and Debian's slurmctld, slurmd, slurm-client and munge. Usage: slurm.sh PATH/TO/cwc
set -euo pipefail
CWC=$(realpath "${1:?give the path of a built cwc}")
deploy=$(realpath "$(dirname "$0")/..")
. "$deploy/trial/common.sh"
free_port() { python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])'; }

scratch=$(mktemp -d)
chmod 755 "$scratch"
cd "$scratch"
daemons=()
clean_up() {
    [ $? = 0 ] || tail -n 15 ./*.log
    scancel --me && await "the queue is empty" tasks_are ""
    kill "${daemons[@]}"
    wait
    rm -rf "$scratch"
}
tasks_are() { [ "$(squeue --array --noheader --partition low --format %t | xargs)" = "$1" ]; }

CWC_COORDINATOR=http://127.0.0.1:$(free_port)
export CWC CWC_COORDINATOR SLURM_CONF=$scratch/slurm.conf
export CWC_TOKEN_FILE=$scratch/worker-token
cat >slurm.conf <<END
ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=2
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
SlurmctldParameters=preempt_send_user_signal
NodeName=trial NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=low Nodes=trial PriorityTier=1 GraceTime=10 Default=YES
PartitionName=high Nodes=trial PriorityTier=2
END
mungekey --create --keyfile munge.key
trap clean_up EXIT
munged --foreground --force --key-file "$scratch/munge.key" --socket "$scratch/munge.socket" \
    --pid-file "$scratch/munge.pid" --seed-file "$scratch/munge.seed" 2>munge.log &
daemons+=($!)
await "munge is up" test -S munge.socket
slurmctld -D 2>slurmctld.log >&2 &
daemons+=($!)
slurmd -D -N trial 2>slurmd.log >&2 &
daemons+=($!)

# The token file is for the workers. This script, as the administrator, opens the database.
(umask 077 && od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >worker-token)
cwc() { "$CWC" "$@" --database cwc.db; }
campaign | cwc campaign submit /dev/stdin --time 1h
"$CWC" coordinator --listen "${CWC_COORDINATOR#http://}" --worker-token-file worker-token 2>coordinator.log &
daemons+=($!)
await "Slurm is up" sinfo

sbatch --array 1-2 --cpus-per-task 1 --time 20 "$deploy/slurm/worker.sbatch"
await "two tasks are busy" busy_workers 2
[ "$(json '{w["threads"] for w in it}' workers --json)" = "{1}" ]
goes_on "from nothing"
before=$(sizes)

sbatch --partition high --cpus-per-task 2 --mem 100 --output /dev/null --wrap 'sleep 20'
await "both tasks are pre-empted and requeued" tasks_are "PD PD"
await "their workers have left" busy_workers 0
await "both run again" tasks_are "R R"
await "and are busy" busy_workers 2
goes_on "after pre-emption"
await "no bound is lower" none_lower "$before"
cwc check
scancel --me
await "the queue is empty" tasks_are ""
tail -n 20 cwc-*.log

mkdir apart
cd apart
campaign >cells.csv
CWC_NO_ATLAS=1 "$deploy/slurm/apart.sh" cells.csv --array 1-2 --cpus-per-task 1 --time 4
await "the tasks have searched apart, and are merged" tasks_are ""
tail -n 3 cwc-parts/*.log
[ "$(grep -c 'new codes' cwc-parts/merge.log)" = 2 ]
cwc check
