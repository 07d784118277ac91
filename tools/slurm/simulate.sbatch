#!/bin/sh
# Runs 'radio simulate' as a Slurm job array, one shard a task:
#
#   sbatch --array=1-16 tools/slurm/simulate.sbatch FOLDER 16 --mode pas --snr 18:0.25:20 --errors 1600 --max-frames 1e9
#   radio merge FOLDER/shard-*.jsonl
#
# FOLDER must be on a file system that all nodes share. Set RADIO if the executable is not on the PATH.
# A task that is cancelled, preempted or out of time keeps its counts. Submit it again, alone or with the others, and it goes on.
#
#SBATCH --job-name=radio-simulate
#SBATCH --cpus-per-task=2
#SBATCH --output=radio-simulate-%A-%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
set -eu

if [ $# -lt 3 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
    echo "usage: sbatch --array=1-SHARDS simulate.sbatch FOLDER SHARDS --mode MODE --snr SNRS [other flags of 'radio simulate']" >&2
    exit 2
fi

folder=$1
shards=$2
shift 2
mkdir -p -- "$folder"

# With exec, Slurm's SIGTERM reaches radio itself, which then saves its counts.
exec "${RADIO:-radio}" simulate "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$folder/shard-$SLURM_ARRAY_TASK_ID.jsonl"
