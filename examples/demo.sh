#!/bin/sh
# Fits lenses to a Taylor map of the LHC, tracks a few particles with them, and draws them.
# Usage: examples/demo.sh POLYMAP FOLDER
set -eu
polymap=$1
folder=$2
mkdir -p "$folder"

run() {
    printf '\n$ polymap %s\n' "$*"
    "$polymap" "$@"
}

run build "$(dirname "$0")/rings/lhc.map" --method lenses --region 3.5e-3,3.5e-3,4e-4 \
    -o "$folder/lhc.pmap"
run check "$folder/lhc.pmap"
run track "$folder/lhc.pmap" "$(dirname "$0")/rings/lhc_particles.txt" --turns 100000 --every 20 \
    --plot "$folder/lhc.png" --title 'LHC at injection, 100000 turns'
printf '\nThe picture is %s\n' "$folder/lhc.png"
