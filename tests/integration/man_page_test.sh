#!/bin/bash
# man_page_test.sh PAGE: the man page has an item for each flag of --help, and for no other.
# shellcheck source=tests/integration/support.sh
source "${BASH_SOURCE[0]%/*}/support.sh"

flags_in() { grep -oE -- '(^|[ ,])--?[a-z][a-z-]*' | tr -d ' ,' | sort; }

"$PQM_ANALYZE" --help | awk '$1 ~ /^-/ { print $1 }' | flags_in >in-help
grep -A1 '^\.TP' "$1" | sed 's/\\-/-/g' | flags_in >in-man-page

grep -qx -- --budget in-help || fail "the flags of --help were not found"
diff in-help in-man-page || fail "--help (<) and the man page (>) have different flags"
