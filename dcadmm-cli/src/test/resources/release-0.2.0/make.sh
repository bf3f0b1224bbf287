#!/usr/bin/env bash
# How these files were made. The argument is the launcher of release 0.2.0 (commit b65cb2d).
# They stand for what users have stored, so never make them again with a later version.
set -u
dcadmm=$1
cd "$(dirname "$0")/problems"
mkdir -p ../results ../checkpoints ../statuses

# A solved result, and the last checkpoint of a run of the given number of iterations.
store() {
  "$dcadmm" solve "${@:3}" --out "../results/$1.json"
  "$dcadmm" solve "${@:3}" --max-iterations "$2" --checkpoint "../checkpoints/$1"
  find "../checkpoints/$1" -name 'checkpoint-*' | sort | sed '$d' | xargs -r rm
}
sites=(north.csv south.csv east.csv --label relapse --intercept)
store interior 4 blend.yaml
store interior-coupled 3 fleet.yaml
store interior-grid 3 valley.m --agents 3
store interior-masked 3 rents.csv --loss huber --intercept --agents 3 --consensus masked
store proximal 2 "${sites[@]}"
store proximal-masked 2 "${sites[@]}" --l1 2 --consensus masked
store quasi 2 wide.libsvm --l2 0.1 --agents 2
store full 12 blend.yaml --profile admm --metric full
store diagonal 12 blend.yaml --profile admm --metric diagonal
store diagonal-masked 12 "${sites[@]}" --profile admm --metric diagonal --consensus masked
store admm-coupled 12 dispatch.yaml --profile admm
store admm-box 12 blend.yaml --consensus box
store paper 100 blend.yaml --profile paper
gzip -n ../results/quasi.json ../checkpoints/quasi/*.bin

"$dcadmm" predict ../results/proximal.json new.csv --out ../results/predictions.csv

end() {
  "$dcadmm" solve "${@:2}" --out "../statuses/$1.json"
}
end infeasible conflict.yaml
end unbounded ray.yaml
end max_iterations blend.yaml --max-iterations 3
end time_limit blend.yaml --profile paper --tol 0 --time-limit 0.5
end no_consensus blend.yaml --network ring --faults 'cut=buying>nutrition@60'
end numerical_error blend.yaml --profile admm --metric diagonal --tol 1e-30
timeout -s TERM 8 "$dcadmm" solve blend.yaml --profile paper --tol 0 --max-iterations 2000000000 \
  --out ../statuses/interrupted.json

cd ..
"$dcadmm" split problems/fleet.yaml --hosts 2 --out split
for host in host-1 host-2; do
  "$dcadmm" node "split/$host" --max-iterations 3 --checkpoint "checkpoints/$host" &
done
wait

# A host that cannot write the agreed result keeps it among its checkpoints.
mkdir gone
"$dcadmm" node split/host-1 --checkpoint unwritten --out gone/result.json &
sleep 10
rm -r gone && touch gone
"$dcadmm" node split/host-2 --checkpoint other
wait
rm -r gone other unwritten/checkpoint-*
