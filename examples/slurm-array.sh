#!/usr/bin/env bash
# Runs one shard of a sweep in each task of a Slurm job array:
#
#   sbatch --array=1-8 examples/slurm-array.sh /path/to/skua shards simulate sweep.toml
#   /path/to/skua report shards/* --out merged
#
# Build first (skua --version), so that the tasks do not all wait for Maven. Give `workers` in the scenario, since its
# default differs between hosts, and add --exclusive for live runs. A task that is submitted again goes on where it
# stopped; to resubmit only some of them, set SKUA_SHARDS to the original number.
#SBATCH --job-name=skua
#SBATCH --output=skua-%A-%a.log
#SBATCH --requeue
set -euo pipefail
skua=${1:?the path of the skua launcher}
folder=${2:?a folder for the shards}
shift 2
shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}
exec "$skua" "$@" --shard "$shard/${SKUA_SHARDS:-$SLURM_ARRAY_TASK_MAX}" --out "$folder/$shard"
