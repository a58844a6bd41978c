(* Every large admissible triple has a decomposition. *)
From C5 Require Import Statement Sums Border Weights Interior Assembly Estimates.

Lemma some_border p q o alpha beta X eta : o <= 1 -> eta <= 1 -> 0 < p <= q -> p + beta = q + alpha ->
  5 * (2 * X + eta) + (2 * p + o) * alpha + (2 * q + o) * beta = (2 * p + o) * (2 * q + o) ->
  eta <= o /\ exists g routes, border p q o eta g routes.
Proof.
  intros. assert (o = 0 \/ o = 1) as [-> | ->] by lia.
  - replace eta with 0 by lia. eauto using even_border.
  - split; [easy |]. apply (odd_border p q eta (p - eta) ((q - p) / 2)); lia.
Qed.

(* With no weight 2, a column reaches its load only through many blocks of weight 4. *)
Lemma many_heavy p q beta d m g w j : weighting p q beta d m g w -> j < q -> (forall i, i < p -> m i + d i <= q) ->
  p <= 3 * sum (below p) (fun i => same (w i j) 4) + beta + 3.
Proof.
  intros [range _ _ thin level] Hj few. specialize (level j Hj).
  enough (E : sum (below p) (fun i => w i j) <= sum (below p) (fun i => 1 + 3 * same (w i j) 4)).
  { rewrite sum_add, sum_scale, sum_const, seq_length in E. lia. }
  apply sum_le. intros i Hi%in_below. generalize (range i j Hi) (thin i j Hi (few i Hi)). cases.
Qed.

Theorem construction r s t : 1 <= r -> r <= s -> s <= t -> admissible r s t -> large r t -> decomposes r s t.
Proof.
  intros positive rs st adm big. unfold large in big.
  destruct (parameters r s t rs st adm) as (p & q & o & alpha & beta & x & Er & Es & Ea & Eb & bit & count). clear adm.
  assert (gap : r + 2 * beta = s + 2 * alpha) by lia.
  assert (2 * alpha <= r) by (eapply alpha_small; eauto).
  assert (beta <= r) by (apply (beta_small r s alpha beta x); auto).
  assert (exists X eta, x = 2 * X + eta /\ eta <= 1) as (X & eta & Ex & eta_bit) by (exists (x / 2), (x mod 2); lia).
  destruct (some_border p q o alpha beta X eta) as (eta_small & g & outer & B); try lia.
  destruct (share_out X p) as (d & d_total & d_share); [lia |].
  destruct (share_out (o * alpha + eta) p) as (pi & pi_total & pi_share); [lia |].
  assert (odd_alpha : o * alpha <= alpha) by (clear - bit; nia).

  assert (d_small : forall i, i < p -> 5 * d i + 2 * alpha <= s + 6).
  { intros i [share _]%d_share. apply (share_small r s alpha beta x); auto; [lia |].
    assert (r - 1 <= 2 * p) as k by lia. assert (0 < r - 1) as l by lia. clear - share k l Ex. destruct (d i); nia. }
  assert (pi_small : forall i k, i < p -> o * alpha + eta <= p * k -> pi i <= k).
  { intros i k [share _]%pi_share bound. clear - share bound. nia. }
  assert (total : sum (below p) (fun i => 4 * d i + (alpha + d i + pi i)) + q * beta = q * (2 * p) + sum (below q) g).
  { rewrite !sum_add, sum_scale, sum_const, seq_length, d_total, pi_total. generalize (border_total _ _ _ _ _ _ B).
    subst r s x. assert (o = 0 \/ o = 1) as [-> | ->] by lia; lia. }

  destruct (weights p q beta d (fun i => alpha + d i + pi i) g) as (w & W); [| apply B | easy |].
  { intros i Hi. generalize (d_small i Hi) (pi_small i 2 Hi). lia. }
  set (heavy j := sum (below p) (fun i => same (w i j) 4)).
  assert (wide : forall j, j < q -> 9 <= beta + heavy j /\ 13 <= beta + 2 * heavy j).
  { intros j Hj. destruct (le_lt_dec 13 beta); [lia |]. enough (p <= 3 * heavy j + beta + 3) by lia.
    apply (many_heavy _ _ _ _ _ _ _ _ W Hj). intros i Hi. generalize (d_small i Hi) (pi_small i 1 Hi). lia. }
  destruct (fill_interior p q o alpha beta d pi g w) as (inner & I); auto; [apply B | | lia | intros ->; lia |].
  { intros j ?%wide. fold (heavy j). lia. }

  rewrite Ea, Er, Es. apply (assemble p q o alpha beta eta d pi g heavy outer inner); auto; try lia.
  intros i Hi. generalize (pi_small i 2 Hi) (pi_share i Hi) (d_share i Hi) (not_one r s alpha beta x). lia.
Qed.
