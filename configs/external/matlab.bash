#!/usr/bin/env bash
# Starts a MATLAB worker, as in `command: [bash, matlab.bash, my_worker]`, with protocol.m in reach.
# It takes the program in SKETCHLAB_MATLAB, or else MATLAB, or else Octave.
set -eu
(($# == 1)) || { echo "usage: matlab.bash NAME, to run NAME.m" >&2; exit 2; }
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
program=${SKETCHLAB_MATLAB:-$(command -v matlab || command -v octave-cli || true)}
[[ $program ]] || { echo "matlab.bash: neither matlab nor octave-cli is on PATH" >&2; exit 2; }
if [[ ${program##*/} == *octave* ]]; then
  options=(--quiet --norc --no-history --path "$here" --eval)
else
  export MATLABPATH=$here${MATLABPATH:+:$MATLABPATH}
  options=(-batch)
fi
# MATLAB keeps its standard input to itself, and prints every value that lacks a semicolon. So the
# requests come on descriptor 8 and the replies go to 9. `cat` makes a pipe of the socket, which
# could not be opened by name.
exec "$program" "${options[@]}" "${1%.m}" 8< <(exec cat) 9>&1 </dev/null >&2
