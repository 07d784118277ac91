#!/bin/sh
# Runs a study as a Slurm job array, with its values shared out among the tasks:
#
#   sbatch --array=1-8 tools/slurm/study.sbatch FOLDER 8 --vary payload=100:100:1600 --target-fer 1e-3
#   radio experiment --resume --out FOLDER
#
# FOLDER must be on a file system that all nodes share. Set RADIO if the executable is not on the PATH.
# A task that is cancelled, preempted or out of time keeps its finished points. Submit it again, and it goes on.
#
#SBATCH --job-name=radio-study
#SBATCH --cpus-per-task=2
#SBATCH --output=radio-study-%A-%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
set -eu

if [ $# -lt 3 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
    echo "usage: sbatch --array=1-SHARDS study.sbatch FOLDER SHARDS --vary KEY=VALUES [other flags of 'radio experiment']" >&2
    exit 2
fi

folder=$1
shards=$2
shift 2

# With exec, Slurm's SIGTERM reaches radio itself.
exec "${RADIO:-radio}" experiment "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$folder"
