# shellcheck shell=bash
# What the trials share. Each defines `cwc`, which runs a command against its coordinator.

# Usage: await WHAT COMMAND...
await() {
    local end=$((SECONDS + 240))
    until "${@:2}" >/dev/null 2>&1; do
        if ((SECONDS > end)); then echo "FAILED: $1" >&2 && exit 1; fi
        sleep 2
    done
    echo "ok: $1"
}

# Usage: json EXPRESSION ARGUMENT..., with the command's output as `it`.
json() {
    cwc "${@:2}" | python3 -c 'import json, sys; it = json.load(sys.stdin); print(eval(sys.argv[1]))' "$1"
}

busy_workers() {
    [ "$(json 'sum(w["running"] > 0 for w in it)' workers --json)" = "$1" ]
}

jobs_done() { json 'it["jobs"]' campaign show 1 --json; }
jobs_above() { [ "$(jobs_done)" -gt "$1" ]; }
goes_on() {
    await "the coordinator answers" jobs_done
    await "the campaign goes on $1" jobs_above "$(($(jobs_done) + 4))"
}

sizes() { json '{(b["n"], b["d"], b["w"]): b["size"] for b in it}' bounds --format json; }
none_lower() {
    [ "$(json "all($(sizes).get(cell, 0) >= size for cell, size in $1.items())" bounds --format json)" = True ]
}

campaign() { printf 'n,d,w\n24,10,8\n28,8,6\n29,8,7\n'; }
