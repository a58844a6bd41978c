#!/bin/sh
# Makes the atlas with c5cert, which must be on the PATH. A graph that has its folder is not searched for again.
# An argument leaves out the graphs with more edges than that.
set -eu
cd "$(dirname "$0")"

# Where an induction is lacking, the theorem goes as far as this order.
last=60

settle() { # NAME BLOCKS ORDER
  c5cert census --graph 'K{n}' --blocks "$2" --for "n=$3.." --out "certificates/$1" || [ $? -eq 2 ]
  if ! ls "certificates/$1"/induction-* > /dev/null 2>&1; then
    c5cert census --graph 'K{n}' --blocks "$2" --for "n=$3..$last" --budget 2000000000 --out "certificates/$1" || [ $? -eq 2 ]
  fi
  rm -rf "certificates/$1"/.c5cert-*
}

# The orders that the files of a family do not settle, as `verify` names them.
unsettled() { # NAME BLOCKS RANGE
  c5cert verify "certificates/$1" --graph 'K{n}' --blocks "$2" --for "$3" 2>&1 |
    sed -n 's/.*no certificate and no refutation for K\([0-9]*\) into.*/\1/p' | xargs
}

mkdir -p paper
cat head.toml > c5cert.toml
cat head.md > paper/paper.md
: > names.tmp
: > open.tmp
: > graphs.tmp
section=
while read -r name blocks formula; do
  order=$(echo "$name" | cut -c 2)
  edges=${name#v?e} && edges=${edges%-*}
  [ "$edges" -le "${1:-15}" ] || continue
  [ -d "certificates/$name" ] || settle "$name" "$blocks" "$order" < /dev/null
  range="n=$order.."
  ls "certificates/$name"/induction-* > /dev/null 2>&1 || range="$range$last"
  open=$(unsettled "$name" "$blocks" "$range")

  printf "\n[[family]]\nname = '%s'\ngraph = 'K{n}'\nblocks = '%s'\nfor = ['%s']\nopen = [%s]\n" \
    "$name" "$blocks" "$range" "$(echo "$open" | sed "s/[0-9][0-9]*/'n=&',/g")" >> c5cert.toml
  case $blocks in graph6:*) printf "'%s' = '%s'\n" "$blocks" "$formula" >> names.tmp ;; esac

  case $order in
    5) heading="Five vertices" ;;
    6) heading="Six vertices, $edges edges" ;;
    *) heading="Up to four vertices" ;;
  esac
  [ "$heading" = "$section" ] || printf '# %s\n\n' "$heading" >> graphs.tmp
  section=$heading
  printf '## $%s$ {#sec-%s .unnumbered}\n\n{{< drawing %s >}}\n\n::: {#thm-%s}\n{{< spectrum %s >}}\n:::\n\n' \
    "$formula" "$name" "$name" "$name" "$name" >> graphs.tmp
  open=$(echo "$open" | sed 's/ /, /g')
  case $range in *"$last") open="${open:+$open, and }all above $last" ;; esac
  if [ -n "$open" ]; then
    printf '**Open here:** %s.\n\n' "$open" >> graphs.tmp
    printf '| [$%s$](#sec-%s) | %s | %s | %s |\n' "$formula" "$name" "$order" "$edges" "$open" >> open.tmp
  fi
done < graphs.txt

{ printf '\n[names]\n'; cat names.tmp; } >> c5cert.toml
{ cat open.tmp; echo; cat graphs.tmp; } >> paper/paper.md
rm names.tmp open.tmp graphs.tmp
c5cert build --no-pdf
