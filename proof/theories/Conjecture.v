(* The Mahmoodian-Mirzakhani conjecture: K(r,s,t) splits into 5-cycles exactly if (r,s,t) is admissible. *)
From Coq Require Import Lia.
From C5 Require Import Statement Necessity Estimates Construction Remainder.

Theorem mahmoodian_mirzakhani : conjecture.
Proof.
  intros r s t positive rs st. split; [now apply necessity |]. intros admitted.
  assert (large r t \/ ~ large r t) as [big | small] by (unfold large; lia).
  - now apply construction.
  - now apply remainder.
Qed.
