#!/bin/bash
# Runs one `islands` command on a cluster made of the job's nodes:
#
#     sbatch slurm.sbatch solve problem.tim --time 7h --out results
#     sbatch slurm.sbatch resume results
#
# `islands` must be on the PATH of every node. Add your site's partition and account.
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

# The head prints "islands cluster join HOST:PORT" once it is up.
exec 3< <(exec islands cluster up --block --port 0 \
    --host "$SLURMD_NODENAME" --cores "$SLURM_CPUS_PER_TASK")
nodes=("$!")
trap 'kill "${nodes[@]}" 2>/dev/null || true; wait' EXIT
read -r _ _ _ RAY_ADDRESS <&3
export RAY_ADDRESS

others=$((SLURM_JOB_NUM_NODES - 1))
if ((others > 0)); then
    srun --nodes="$others" --ntasks="$others" --cpus-per-task="$SLURM_CPUS_PER_TASK" \
        --exclude="$SLURMD_NODENAME" --export=ALL --no-kill --kill-on-bad-exit=0 --wait=0 \
        islands cluster join "$RAY_ADDRESS" --block --cores "$SLURM_CPUS_PER_TASK" &
    nodes+=("$!")
fi

# Wait for every node, but for no more than three minutes.
joined() { islands cluster status --json | grep -o '"host"' | wc -l; }
while (($(joined) < SLURM_JOB_NUM_NODES && SECONDS < 180)); do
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
