# `make` checks the proof with Coq, and `make recheck` checks it again with Coq's stand-alone kernel.
# c5cert is run only for the files in remainder/ that are missing. The archive holds them all.

C5CERT ?= cargo run --quiet --release --locked --manifest-path ../Cargo.toml --
MAKEFLAGS += -j2
PATHS := -Q theories C5 -Q remainder Remainder
# Rocq 9 renamed the library and a keyword, and Coq 8.16 knows only the old names.
QUIET := -w -unknown-warning,-deprecated-from-Coq,-notation-for-abbreviation
PARTS := 0 1 2 3 4 5 6 7
THEORIES := $(wildcard theories/*.v)
DATA := $(PARTS:%=remainder/Part%.v)

.PHONY: check recheck clean
.DELETE_ON_ERROR:

check: theories/Conjecture.vo
	printf '%s\n' 'Require C5.Statement C5.Conjecture.' \
	  'Definition checked : C5.Statement.conjecture := C5.Conjecture.mahmoodian_mirzakhani.' \
	  'Print Assumptions checked.' > Assumptions.v
	coqc $(PATHS) Assumptions.v > Assumptions.txt
	cat Assumptions.txt
	test "$$(cat Assumptions.txt)" = 'Closed under the global context'

recheck: check
	coqchk -silent -bytecode-compiler yes $(PATHS) C5.Conjecture

%.vo: %.v
	coqc -noglob $(QUIET) $(PATHS) $<

ifneq ($(MAKECMDGOALS),clean)
include .dependencies
endif

.dependencies: $(THEORIES) $(DATA)
	coqdep $(PATHS) $^ > $@

# Every eighth admissible triple with r <= 55 and t <= r + 24. Remainder.v proves that none is left out.
$(filter-out $(wildcard $(DATA)),$(DATA)): remainder/Part%.v:
	rm -rf remainder/$* && mkdir -p remainder/$*
	awk -v part=$* 'BEGIN { for (r = 1; r <= 55; r++) for (s = r; s <= r + 24; s += 2) for (t = s; t <= r + 24; t += 2) \
	  if ((r*s + r*t + s*t) % 5 == 0 && t * (r + s) <= 4 * r * s && n++ % 8 == part) print r, s, t }' > $@.list
	$(C5CERT) solve --from $@.list --out remainder/$* > /dev/null
	$(C5CERT) render coq remainder/$* > $@.tmp
	mv $@.tmp $@ && rm -r remainder/$* $@.list

clean:
	rm -f .dependencies Assumptions.* .*.aux .*.cache */*.vo */*.vok */*.vos */.*.aux
