(* The arithmetic: what admissibility gives, and why large triples leave room for every step. *)
From C5 Require Import Statement Sums.

(* The triples that the construction is proved for. *)
Definition large (r t : nat) : Prop := 56 <= r \/ r + 24 < t.

Lemma parameters r s t : r <= s -> s <= t -> admissible r s t -> exists p q o alpha beta x,
  r = 2 * p + o /\ s = 2 * q + o /\ t = s + 2 * alpha /\ t = r + 2 * beta /\ o <= 1 /\
  5 * x + r * alpha + s * beta = r * s.
Proof.
  intros ? ? (? & ? & five & room).
  assert (exists alpha beta, t = s + 2 * alpha /\ t = r + 2 * beta) as (alpha & beta & Ea & Eb)
    by (exists ((t - s) / 2), ((t - r) / 2); lia).
  assert (r * t = r * s + 2 * (r * alpha)) by (rewrite Ea; ring).
  assert (s * t = r * s + 2 * (s * beta)) by (rewrite Eb; ring).
  exists (r / 2), (s / 2), (r mod 2), alpha, beta, ((r * s - r * alpha - s * beta) / 5). lia.
Qed.

Section Estimates.
  Variables r s alpha beta x : nat.
  Hypotheses (positive : 1 <= r) (ordered : r <= s) (gap : r + 2 * beta = s + 2 * alpha)
             (count : 5 * x + r * alpha + s * beta = r * s).

  Lemma spare : 5 * x + r * (2 * alpha) <= r * s.
  Proof. assert (r * alpha <= s * beta) by (apply Nat.mul_le_mono; lia). lia. Qed.

  Lemma by_alpha : 10 * x + s * s + 2 * alpha * (r + s) = 3 * r * s.
  Proof. generalize (f_equal (Nat.mul s) gap). lia. Qed.

  Lemma square : 4 * (3 * r * s) <= 9 * r * r + 4 * s * s.
  Proof.
    destruct (Nat.le_ge_cases (3 * r) (2 * s)) as [(k & E & _)%Nat.le_exists_sub | (k & E & _)%Nat.le_exists_sub]; nia.
  Qed.

  Lemma alpha_small : 2 * alpha <= r.
  Proof. assert (2 * r * s <= r * r + s * s) by nia. generalize by_alpha. nia. Qed.

  Lemma beta_small : beta <= r.
  Proof. nia. Qed.

  (* A row's share d of the blocks of weight 4. *)
  Lemma share_small d : 2 <= r -> (r - 1) * d < x + (r - 1) -> 5 * d + 2 * alpha <= s + 6.
  Proof.
    intros ? share. generalize alpha_small. intros. apply Nat.nlt_ge. intros big.
    assert (exists k u, r = k + 1 /\ s = u + 2 * alpha) as (k & u & Er & Es) by (exists (r - 1), (s - 2 * alpha); lia).
    replace (r - 1) with k in share by lia.
    assert (low : k * (u + 2) < 5 * x) by (assert (k * (u + 7) <= k * (5 * d)) by (apply Nat.mul_le_mono_l; lia); lia).
    assert (wide : 2 * k < u) by (generalize spare; rewrite Er, Es; lia).
    assert (high : 40 * x <= 9 * (k + 1) * (k + 1)) by (generalize square by_alpha; rewrite <- Er; lia).
    assert (1 <= k) by lia. clear - low wide high H1. nia.
  Qed.

  Lemma not_one : alpha = 0 -> 6 <= s -> x <> 1.
  Proof. intros -> ? ->. destruct (le_lt_dec r beta); nia. Qed.
End Estimates.
