# Bash completion for sketchlab. It asks the program for its commands, options and names.
# shellcheck shell=bash

_sketchlab_first_words() { "$@" 2>/dev/null | awk '{ print $1 }'; }

_sketchlab() {
  local program=${1/#\~/$HOME} word=$2 previous=$3 command=${COMP_WORDS[1]} choices=
  if ((COMP_CWORD == 1)); then
    choices=$("$program" --help 2>/dev/null | awk '/^  / { print $1 }')
  elif [[ $word == -* ]]; then
    choices="--help $("$program" "$command" --help 2>/dev/null | awk '/^  --/ { print $1 }')"
  elif [[ $previous == "$command" ]]; then
    case $command in
      init) choices=$(_sketchlab_first_words "$program" list tasks) ;;
      list) choices="examples inputs $("$program" list 2>/dev/null | grep '^[a-z]')" ;;
      describe) choices=$("$program" list 2>/dev/null | awk '/^  / { print $1 }' | sort -u) ;;
      # The user's own files come first.
      run | refute | slurm | bench | export)
        compgen -f -- "$word" >/dev/null || choices=$(_sketchlab_first_words "$program" list examples)
        ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _sketchlab sketchlab
