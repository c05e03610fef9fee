#!/usr/bin/env bash
# Prints the table of one-turn errors in docs/choosing.md.
# Usage: tools/accuracy.sh POLYMAP FOLDER [REGION]
# FOLDER has check.txt, weights.txt and train.npy; with a REGION, order9.map too.
set -euo pipefail
polymap=$1 folder=$2 region=${3-}
map=$(mktemp)
trap 'rm -f "$map"' EXIT

# The errors of one way to make a map, at these orders.
errors() {
    local orders=$1 order found=()
    shift
    for order in $orders; do
        "$polymap" "$@" --order "$order" -o "$map" 2>/dev/null
        found+=("$("$polymap" check "$map" --against "$folder/check.txt" --weights "$folder/weights.txt" |
            awk '$1 == "error:" { printf "%.1e", $2 }' | sed 's/e-0/e-/')")
    done
    printf ' %s |' "${found[*]}" | sed 's/\([0-9]\) \([0-9]\)/\1 \/ \2/g'
}

printf '| %s |' "$(basename "$folder")"
if [[ $region ]]; then
    errors 3 build "$folder/order9.map" --method paper
    errors "3 5 7 9" build "$folder/order9.map"
    errors "3 5 7" build "$folder/order9.map" --region "$region"
else
    printf ' | | |'
fi
errors "3 5 7 9" fit "$folder/train.npy"
echo
