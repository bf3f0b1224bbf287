#!/usr/bin/env bash
# How these files were made. The argument is the launcher of release 0.1.0 (commit 8f634c8).
# They stand for what users have stored, so never make them again with a later version.
set -u
dcadmm=$1
cd "$(dirname "$0")"

# A solved result, and a checkpoint after the given number of iterations.
store() {
  "$dcadmm" solve "problems/$3" "${@:4}" --out "results/$1.json"
  "$dcadmm" solve "problems/$3" "${@:4}" --max-iterations "$2" --checkpoint "checkpoints/$1" \
    --out "checkpoints/$1.json"
}
store blend 60 blend.yaml
store fit 16 faults.libsvm --l1 0.5
store workshop 70 workshop.mps --agents 3
store portfolio 60 portfolio.qps --agents 2
store valley 80 valley.m --agents 3
store paper 500 blend.yaml --profile paper

for k in 1 5 40; do
  paper=(--profile paper --tol 0 --max-iterations "$k")
  "$dcadmm" solve problems/blend.yaml "${paper[@]}" --out "paper/blend-$k.json"
  "$dcadmm" solve problems/beacon.json "${paper[@]}" --out "paper/beacon-$k.json"
  "$dcadmm" solve problems/faults.libsvm --l1 0.5 "${paper[@]}" --out "paper/fit-$k.json"
done

"$dcadmm" split problems/valley.m --agents 3 --hosts 2 --out split
for host in host-1 host-2; do
  "$dcadmm" node "split/$host" --max-iterations 80 --checkpoint "checkpoints/$host" \
    --out "checkpoints/$host.json" &
done
wait
