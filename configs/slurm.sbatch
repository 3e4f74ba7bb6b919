#!/bin/bash
# Runs one `islands` command on a cluster made of the job's nodes:
#
#     sbatch slurm.sbatch solve problem.tim --time 7h --out results
#     sbatch slurm.sbatch resume results
#
# `islands` must be on the PATH of every node. Add your site's partition and account.
#
# Two optional variables:
#     ISLANDS_HEAD_HOST     the first node's address, if the others cannot reach it by its name
#     ISLANDS_CLUSTER_WAIT  how many seconds to wait for the other nodes (180)
#SBATCH --job-name=islands
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --mem-per-cpu=1G
#SBATCH --time=08:00:00
# Carry on if a node fails. A requeued job would start afresh, so submit `resume` instead.
#SBATCH --no-kill
#SBATCH --no-requeue
# Before the time limit, let the run save itself.
#SBATCH --signal=B:TERM@120

set -euo pipefail

# A token for this job alone. It reaches the other nodes in the environment.
RAY_AUTH_TOKEN=$(od -An -N32 -tx1 /dev/urandom | tr -d ' \n')
export RAY_AUTH_TOKEN
export RAY_AUTH_MODE=token

others=$((SLURM_JOB_NUM_NODES - 1))
host=${ISLANDS_HEAD_HOST:-$SLURMD_NODENAME}
((others > 0)) || host=127.0.0.1

refuse() {
    echo "Error: no cluster that the job's other nodes can reach was started on $host." \
        "If that is a name for loopback here, set ISLANDS_HEAD_HOST in this script to the" \
        "node's address on the network." >&2
    exit 1
}

# The head prints "islands cluster join HOST:PORT" once it is up.
exec 3< <(exec islands cluster up --block --port 0 --host "$host" --cores "$SLURM_CPUS_PER_TASK")
nodes=("$!")
trap 'kill "${nodes[@]}" 2>/dev/null || true; wait' EXIT
read -r _ _ _ RAY_ADDRESS <&3 || refuse
[[ $RAY_ADDRESS != 127.* || $host == 127.0.0.1 ]] || refuse
export RAY_ADDRESS

if ((others > 0)); then
    srun --nodes="$others" --ntasks="$others" --cpus-per-task="$SLURM_CPUS_PER_TASK" \
        --exclude="$SLURMD_NODENAME" --export=ALL --no-kill --kill-on-bad-exit=0 --wait=0 \
        islands cluster join "$RAY_ADDRESS" --block --cores "$SLURM_CPUS_PER_TASK" &
    nodes+=("$!")
fi

# Wait for every node, for as long as srun lives and the time limit allows.
joined() { islands cluster status --json | grep -o '"name": "[^"]*"' | cut -d '"' -f 4; }
deadline=$((SECONDS + ${ISLANDS_CLUSTER_WAIT:-180}))
while names=$(joined) && (($(wc -l <<<"$names") <= others)); do
    if ((SECONDS >= deadline)) || ! kill -0 "${nodes[1]}" 2>/dev/null; then
        missing=$(scontrol show hostnames "$SLURM_JOB_NODELIST" | grep -vxF "$names" | xargs) || true
        echo "Warning: these nodes never joined, and the job goes on without them: $missing" >&2
        break
    fi
    sleep 2
done

# In the background, since the shell runs no trap while it waits for a foreground command.
islands "$@" &
command=$!
trap 'kill -TERM "$command"' TERM
status=0
wait "$command" || status=$?
if ((status == 128 + 15)); then # the signal cut the wait short
    status=0
    wait "$command" || status=$?
fi
exit "$status"
