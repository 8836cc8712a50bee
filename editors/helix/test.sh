#!/usr/bin/env bash
# Tests languages.toml in real Helix, by typing into a tmux pane and reading its screen.
set -euo pipefail

repository=$(cd "$(dirname "$0")/../.." && pwd)
server=$(realpath -m "${LR_LSP:-$repository/target/release/lr-lsp}")
for program in hx tmux "$server"; do
    command -v "$program" >/dev/null || { echo "$program is missing" >&2; exit 1; }
done

folder=$(mktemp -d)
pane() { tmux -u -f /dev/null -S "$folder/tmux" "$@"; }
trap 'pane kill-session -t helix || true; rm -rf "$folder"' EXIT

# Types a line of text, and Enter.
enter() {
    pane send-keys -l "$1"
    pane send-keys Enter
}

# Waits for the screen to match a pattern.
expect() {
    local what=$1 pattern=$2
    for _ in {1..150}; do
        if [[ $(pane capture-pane -p) =~ $pattern ]]; then
            echo "ok    $what"
            return
        fi
        sleep 0.1
    done
    echo "FAIL  $what: no /$pattern/ on this screen:"
    pane capture-pane -p
    exit 1
}

mkdir -p "$folder/bin" "$folder/helix"
ln -s "$server" "$folder/bin/lr-lsp"
cp "$repository/editors/helix/languages.toml" "$folder/helix"
cp "$repository/examples/dangling-else.lr" "$folder"
cp "$repository/examples/notations/racc.y" "$folder/calls.ry"
cp "$repository/examples/notations/happy.ly" "$folder"
printf '%%token N\n%%%%\nsum : N | summ N ;\n' >"$folder/typo.y"

PATH=$folder/bin:$PATH XDG_CONFIG_HOME=$folder XDG_CACHE_HOME=$folder \
    pane new-session -d -s helix -x 160 -y 50 -c "$folder" hx dangling-else.lr

expect "a conflict is marked on its line" '● +5 +stmt :'
enter '/"do" stmt'
pane send-keys -l ';gd'
expect "go to definition lands on the rule" ' 5:[1-4]'
pane send-keys Space k
expect "hover shows the sets" 'FIRST.*FOLLOW'

enter ':open typo.y'
expect "a yacc file is served" '● +3 +sum :'
enter '/summ'
pane send-keys Space a
expect "a quick fix is offered" 'Change to .sum.'
pane send-keys Enter
expect "the quick fix corrects the typo" 'N \| sum N'

enter ':open calls.ry'
expect "a Racc file is served" '● +10 +sum:'
pane send-keys -l 'j'
pane send-keys C-c
expect "Racc has its own comments" '# class Calls'

enter ':open happy.ly'
enter ':set-language literate-happy'
expect "a literate Happy file is served once it has that language" '● +18 +> Sum :'
