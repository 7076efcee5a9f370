#!/bin/bash
# transcripts_test.sh PAGE: follows a Markdown page as a reader would.
#
# A `pqm` block whose first line is `-- NAME.pqm` is saved under that name. In a `console` block, each command that
# starts with pqm-analyze, build/pqm-analyze or `echo $?` is run, and must print the lines under it. A line of `...`
# stands for any number of lines. Runs of spaces count as one, since the width of a column depends on omitted rows.
# shellcheck source=tests/integration/support.sh
source "${BASH_SOURCE[0]%/*}/support.sh"

page=$PQM_SOURCE_DIR/$1
mkdir build
ln -s "$PQM_ANALYZE" build/pqm-analyze
cp -R "$PQM_SOURCE_DIR/examples" .
PATH=$PWD/build:$PATH

# Whether `printed` from one position on matches `shown` from another.
matches_from() {
  local at_printed=$1 at_shown=$2
  for (( ; at_shown < ${#shown[@]}; ++at_shown, ++at_printed)); do
    if [[ ${shown[at_shown]} =~ ^\ ?\.\.\.$ ]]; then
      for (( ; at_printed <= ${#printed[@]}; ++at_printed)); do
        matches_from "$at_printed" $((at_shown + 1)) && return
      done
      return 1
    fi
    ((at_printed < ${#printed[@]})) && [[ ${printed[at_printed]} == "${shown[at_shown]}" ]] || return 1
  done
  ((at_printed == ${#printed[@]}))
}

# Without blank lines at the end.
squeeze() { printf %s "$(tr -s ' ')"; }

command='' transcript='' last_code=0 checked=0 failures=0

check_command() {
  case $command in
    pqm-analyze\ * | build/pqm-analyze\ * | 'echo $?'*) ;;
    *) return 0 ;;
  esac
  local before=$last_code
  last_code=0
  bash -c "(exit $before); $command" </dev/null >.printed 2>&1 || last_code=$?
  mapfile -t printed < <(squeeze <.printed)
  mapfile -t shown < <(printf %s "$transcript" | squeeze)
  ((++checked))
  matches_from 0 0 && return
  echo "$page: \`$command\` prints (>) other than the page shows (<):"
  diff --ignore-space-change <(printf %s "$transcript") .printed || true
  ((++failures))
}

follow_console_block() {
  local line
  for line in "$@" '$ '; do
    if [[ $command == *\\ ]]; then
      command+=$'\n'$line
    elif [[ $line == '$ '* ]]; then
      check_command
      command=${line#'$ '} transcript=''
    else
      transcript+=$line$'\n'
    fi
  done
}

follow_block() {
  local language=$1
  shift
  if [[ $language == console ]]; then
    follow_console_block "$@"
  elif [[ $language == pqm && ${1:-} =~ ^--\ ([a-z_]+\.pqm)$ ]]; then
    printf '%s\n' "$@" >"${BASH_REMATCH[1]}"
  fi
}

mapfile -t lines <"$page"
fence='' block=()
for line in "${lines[@]}"; do
  if [[ $line != '```'* ]]; then
    block+=("$line")
  elif [[ -z $fence ]]; then
    fence=$line block=()
  else
    follow_block "${fence#'```'}" "${block[@]}"
    fence=''
  fi
done

((checked > 0)) || fail "$page shows no command"
((failures == 0)) || fail "$failures of $checked commands print other than the page shows"
echo "$checked commands print what the page shows"
