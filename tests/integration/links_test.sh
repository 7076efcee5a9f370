#!/bin/bash
# links_test.sh CMAKE BUILD_FOLDER: each relative link of the manual leads to a file, and each anchor to a heading,
# in the source tree and in an installation.
# shellcheck source=tests/integration/support.sh
source "${BASH_SOURCE[0]%/*}/support.sh"

cmake=$1 build=$2

without_code_blocks() { awk '/^ *```/ { inside = !inside; next } !inside' "$1"; }

# The targets of `[text](target)` and of `[name]: target`, one on each line. Code may look like a link, and is none.
links_of() {
  # shellcheck disable=SC2016 # The backticks are Markdown's.
  without_code_blocks "$1" | sed -z 's/`[^`]*`//g' | { grep -oE '\]\([^) ]+|^\[[^]]+\]: +[^ ]+' || true; } |
    sed -E 's/^\]\(|^\[[^]]+\]: +//'
}

# As GitHub names them: in lower case, without punctuation, with `-` for a space, and numbered from the second on.
anchors_of() {
  without_code_blocks "$1" | sed -nE 's/^#+ +//p' | sed -E 's/\]\([^)]*\)//g; s/[^[:alnum:] _-]//g; s/ /-/g' |
    awk '{ name = tolower($0); print name (seen[name] ? "-" seen[name] : ""); ++seen[name] }'
}

# fault_of ROOT PAGE LINK: prints why the link is broken, if it is.
fault_of() {
  local root=$1 page=$2 path=${3%%#*} anchor='' target=$2
  [[ $3 != *'#'* ]] || anchor=${3#*#}
  [[ -z $path ]] || target=$(realpath -ms "${page%/*}/$path")
  if [[ $path == /* || $target/ != "$root"/* ]]; then
    echo "leads out of the manual"
  elif [[ ! -e $target ]]; then
    echo "leads to no file"
  elif [[ -n $anchor && $target == *.md ]] && ! grep -qxF -- "$anchor" <<<"$(anchors_of "$target")"; then
    echo "leads to no heading"
  fi
}

# broken_links_in ROOT: prints a line for each.
broken_links_in() {
  local root page link fault
  root=$(realpath -s "$1")
  while IFS= read -r page; do
    while IFS= read -r link; do
      [[ ! $link =~ ^[a-z]+: ]] || continue
      fault=$(fault_of "$root" "$page" "$link")
      [[ -z $fault ]] || echo "${page#"$root"/}: $link $fault"
    done < <(links_of "$page")
  done < <(find "$root" -mindepth 1 \( -name '.*' -o -name 'build*' -o -name node_modules \) -type d -prune \
    -o -name '*.md' -print | sort)
}

expect_whole_manual_in() {
  local broken
  [[ -n $(links_of "$1/README.md") ]] || fail "no link was found in $1/README.md"
  broken=$(broken_links_in "$1")
  [[ -z $broken ]] || fail "$1 has broken links:"$'\n'"$broken"
}

test_a_broken_link_is_found() {
  mkdir manual
  touch outside.md
  cat >manual/page.md <<'PAGE'
# The `gate` item, in brief
## Twice
## Twice
[good](#the-gate-item-in-brief), [good](page.md#twice-1), [good](https://example.org/a), `code[i](x)`, [on two
lines](absent.md), [bad](#twice-2), [bad](page.md#a-comment), [bad](../outside.md)
```sh
# a comment
code[i](x)
```
[named]: gone.md
PAGE
  diff - <(broken_links_in manual) <<'BROKEN' || fail "other links (>) were found broken than those that are (<)"
page.md: absent.md leads to no file
page.md: #twice-2 leads to no heading
page.md: page.md#a-comment leads to no heading
page.md: ../outside.md leads out of the manual
page.md: gone.md leads to no file
BROKEN
}

test_in_the_source_tree() { expect_whole_manual_in "$PQM_SOURCE_DIR"; }

# By component, so that the manifest of a real installation is left alone.
test_in_the_installed_manual() {
  expect_exit 0 "$cmake" --install "$build" --prefix "$PWD/prefix" --component tool
  expect_whole_manual_in prefix/share/doc/pqm-analyze
}

run_tests
