(* The triples that are not large have certificates, which Coq checks by computation.

   Each part is a file from [c5cert render coq]. It carries its own copy of the statement's definitions,
   which the kernel compares with ours by unfolding both. *)
From Coq Require Import NArith ZifyN.
From C5 Require Import Statement Sums Estimates.
From Remainder Require Part0 Part1 Part2 Part3 Part4 Part5 Part6 Part7.

Definition certified : list (nat * nat * nat) :=
  Part0.triples ++ Part1.triples ++ Part2.triples ++ Part3.triples ++
  Part4.triples ++ Part5.triples ++ Part6.triples ++ Part7.triples.

Lemma certified_decompose : Forall (fun '(r, s, t) => decomposes r s t) certified.
Proof.
  exact (let both {P l m} L M := proj2 (@Forall_app _ P l m) (conj L M) in
         both Part0.all_decompose (both Part1.all_decompose (both Part2.all_decompose (both Part3.all_decompose
           (both Part4.all_decompose (both Part5.all_decompose (both Part6.all_decompose Part7.all_decompose))))))).
Qed.

(* In binary numbers, which compute quickly. *)
Definition is_admissible (r s t : N) : bool :=
  ((r mod 2 =? s mod 2) && (s mod 2 =? t mod 2) && ((r * s + r * t + s * t) mod 5 =? 0) && (t * (r + s) <=? 4 * r * s))%N.

Lemma is_admissible_complete r s t : admissible r s t -> is_admissible (N.of_nat r) (N.of_nat s) (N.of_nat t) = true.
Proof. unfold admissible, is_admissible. rewrite !andb_true_iff, !N.eqb_eq, N.leb_le. lia. Qed.

Definition is_listed (r s t : nat) : bool :=
  if is_admissible (N.of_nat r) (N.of_nat s) (N.of_nat t)
  then existsb (fun '(a, b, c) => (a =? r) && (b =? s) && (c =? t)) certified else true.

Lemma all_listed :
  forallb (fun r => forallb (fun s => forallb (is_listed r s) (seq s (r + 25 - s))) (seq r 25)) (seq 1 55) = true.
Proof. vm_compute. reflexivity. Qed.

Theorem remainder r s t : 1 <= r -> r <= s -> s <= t -> admissible r s t -> ~ large r t -> decomposes r s t.
Proof.
  unfold large. intros ? ? ? adm%is_admissible_complete small.
  assert (within : forall f a n x, forallb f (seq a n) = true -> a <= x < a + n -> f x = true).
  { intros f a n x all ?. apply (proj1 (forallb_forall _ _) all). now apply in_seq. }
  assert (listed : is_listed r s t = true).
  { refine (within _ _ _ t (within _ _ _ s (within _ _ _ r all_listed _) _) _); lia. }
  unfold is_listed in listed. rewrite adm in listed. apply existsb_exists in listed as ([[a b] c] & inside & equal).
  rewrite !andb_true_iff, !Nat.eqb_eq in equal. destruct equal as [[-> ->] ->].
  exact (proj1 (Forall_forall _ _) certified_decompose _ inside).
Qed.
