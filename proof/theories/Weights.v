(* Each row hands its weights to the columns, the greatest to the least loaded, so the loads stay level. *)
From C5 Require Import Sums.

(* Shares that are as equal as possible, the larger ones first. *)
Lemma share_out total p : 0 < p ->
  exists d, sum (below p) d = total /\ forall i, i < p -> p * d i < total + p /\ (0 < d i <-> i < total).
Proof.
  intros. assert (exists each extra, total = p * each + extra /\ extra < p) as (each & extra & -> & ?).
  { exists (total / p), (total mod p). split; [apply Nat.div_mod | apply Nat.mod_upper_bound]; lia. }
  exists (fun i => each + one (i <? extra)). split.
  - rewrite sum_add, sum_const, sum_initial, seq_length. lia.
  - intros. cases; nia.
Qed.

Lemma ranking (key : nat -> nat) n : forall l, length l = n -> NoDup l -> exists rank,
  (forall F, sum l (fun j => F (rank j)) = sum (below n) F) /\ (forall j, In j l -> rank j < n) /\
  forall j k, In j l -> In k l -> key j < key k -> rank j <= rank k.
Proof.
  induction n as [| n IH]; intros l size distinct; [destruct l; [exists id |]; easy |].
  destruct (greatest l key) as (top & (before & after & ->)%in_split & greatest); [now destruct l |].
  apply NoDup_remove in distinct as [distinct new].
  destruct (IH (before ++ after)) as (rank & sums & small & sorted); auto.
  { rewrite app_length in *. cbn in size. lia. }
  assert (others : forall j, In j (before ++ top :: after) -> j <> top -> In j (before ++ after)).
  { intros j [-> | ?]%in_elt_inv; easy. }
  exists (fun j => if j =? top then n else rank j). repeat split.
  - intros F. rewrite <- (sum_permutation _ _ _ (Permutation_middle before after top)), sum_last, <- sums.
    cbn [sum]. rewrite Nat.eqb_refl, Nat.add_comm. f_equal. apply sum_ext. intros j I. cases; congruence.
  - intros j I. cases. apply Nat.lt_lt_succ_r. auto.
  - intros j k Ij Ik less. generalize (greatest k Ik). cases; intros; subst; auto using Nat.lt_le_incl. lia.
Qed.

Definition level (q : nat) (load : nat -> nat) : Prop := forall j k, j < q -> k < q -> load j <= load k + 4.

Lemma hand_out q (hand : nat -> nat -> nat) start p :
  (forall i k, hand i k <= 4) -> (forall i k l, k <= l -> hand i l <= hand i k) -> level q start ->
  exists rank, (forall i F, i < p -> sum (below q) (fun j => F (rank i j)) = sum (below q) F) /\
               level q (fun j => start j + sum (below p) (fun i => hand i (rank i j))).
Proof.
  intros small descending at_first. induction p as [| p (rank & sums & loads)].
  { exists (fun _ j => j). split; [easy |]. intros j k Hj Hk. generalize (at_first j k Hj Hk). cbn. lia. }
  destruct (ranking (fun j => start j + sum (below p) (fun i => hand i (rank i j))) q (below q))
    as (next & next_sums & _ & sorted); auto using seq_length, seq_NoDup.
  exists (fun i => if i =? p then next else rank i). split; [intros i F ?; cases; auto; apply sums; lia |].
  assert (earlier : forall j, sum (below p) (fun i => hand i ((if i =? p then next else rank i) j)) =
                              sum (below p) (fun i => hand i (rank i j))).
  { intros. apply sum_ext. intros i ?%in_below. cases. }
  intros j k Hj Hk. rewrite !sum_last, !earlier, Nat.eqb_refl.
  generalize (loads j k Hj Hk) (sorted k j) (descending p (next k) (next j)) (small p (next j)). rewrite !in_below. lia.
Qed.

Lemma near_the_mean q f g : sum (below q) f = sum (below q) g ->
  (forall j k, j < q -> k < q -> f j + g k <= f k + g j + 4) -> forall j, j < q -> f j <= g j + 3.
Proof.
  intros total close j Hj. apply Nat.nlt_ge. intros far.
  enough (sum (below q) g < sum (below q) f) by lia.
  apply (sum_lt _ _ _ j); [now apply in_below | lia |]. intros k Hk%in_below. generalize (close j k Hj Hk). lia.
Qed.

(* Row i gives weight 4 to [d i] blocks and shares [m i] among its others. *)
Record weighting (p q beta : nat) (d m g : nat -> nat) (w : nat -> nat -> nat) : Prop := {
  weight_range i j : i < p -> w i j <= 2 \/ w i j = 4;
  weight_heavy i : i < p -> sum (below q) (fun j => same (w i j) 4) = d i;
  weight_total i : i < p -> sum (below q) (w i) = 4 * d i + m i;
  weight_thin i j : i < p -> m i + d i <= q -> w i j <> 2;
  weight_level j : j < q -> sum (below p) (fun i => w i j) + beta <= 2 * p + g j + 3 /\
                           2 * p + g j <= sum (below p) (fun i => w i j) + beta + 3
}.

Theorem weights p q beta d m g :
  (forall i, i < p -> m i + 2 * d i <= 2 * q) -> (forall j, g j <= 2) ->
  sum (below p) (fun i => 4 * d i + m i) + q * beta = q * (2 * p) + sum (below q) g ->
  exists w, weighting p q beta d m g w.
Proof.
  intros room small total.
  set (hand i k := 2 * one (k <? d i) + one (k <? Nat.min q (d i + m i)) + one (k <? d i + (m i + d i - q))).
  destruct (hand_out q hand (fun j => 2 - g j) p) as (rank & sums & loads).
  1, 2: intros; unfold hand; cases.
  { intros j k _ _. lia. }
  assert (rows : forall i, i < p -> sum (below q) (fun j => hand i (rank i j)) = 4 * d i + m i).
  { intros i Hi. rewrite sums by easy. unfold hand. rewrite !sum_add, sum_scale, !sum_initial. specialize (room i Hi). lia. }
  exists (fun i j => hand i (rank i j)). split; auto.
  - intros i j ?%room. unfold hand. cases.
  - intros i Hi. specialize (room i Hi). rewrite (sums i (fun k => same (hand i k) 4)) by easy.
    rewrite (sum_ext _ _ (fun k => one (k <? d i))), sum_initial; [lia |]. intros k _. unfold hand.
    destruct (Nat.ltb_spec k (d i)), (Nat.ltb_spec k (Nat.min q (d i + m i))), (Nat.ltb_spec k (d i + (m i + d i - q)));
      auto; lia.
  - intros i j _ ?. unfold hand. cases.
  - set (load j := sum (below p) (fun i => hand i (rank i j))).
    assert (mean : sum (below q) (fun j => load j + beta) = sum (below q) (fun j => 2 * p + g j)).
    { rewrite !sum_add, !sum_const, seq_length, <- total. f_equal. unfold load. rewrite sum_exchange.
      apply sum_ext. intros i ?%in_below. auto. }
    split; [apply (near_the_mean q _ _ mean) | apply (near_the_mean q _ _ (eq_sym mean))]; auto;
      intros a b Ha Hb; generalize (loads a b Ha Hb) (loads b a Hb Ha) (small a) (small b); unfold load; lia.
Qed.

(* Each column with halves to spare is given columns that are short of them. *)
Lemma deal (wanted : nat -> nat) q : forall l : list nat, length l = sum (below q) wanted -> exists hand,
  (forall j, j < q -> length (hand j) = wanted j) /\ forall F, sum (below q) (fun j => sum (hand j) F) = sum l F.
Proof.
  induction q as [| q IH]; intros l size; [destruct l; [exists (fun _ => []) |]; easy |].
  rewrite sum_last in size. set (k := sum (below q) wanted) in *.
  destruct (IH (firstn k l)) as (hand & sizes & sums); [rewrite firstn_length; lia |].
  exists (fun j => if j =? q then skipn k l else hand j). split.
  - intros j ?. cases; [subst j; rewrite skipn_length | apply sizes]; lia.
  - intros F. rewrite sum_last, Nat.eqb_refl. rewrite <- (firstn_skipn k l) at 2. rewrite sum_app, <- sums.
    f_equal. apply sum_ext. intros j ?%in_below. cases.
Qed.

Lemma balance q have need : sum (below q) have = sum (below q) need -> exists sent,
  (forall j, j < q -> length (sent j) = have j - need j) /\
  forall F, sum (below q) (fun j => sum (sent j) F) = sum (below q) (fun k => (need k - have k) * F k).
Proof.
  intros total. set (short := flat_map (fun k => repeat k (need k - have k)) (below q)).
  assert (listed : forall F, sum short F = sum (below q) (fun k => (need k - have k) * F k)).
  { intros. unfold short. rewrite sum_flat_map. now setoid_rewrite sum_repeat. }
  setoid_rewrite <- listed. apply deal. rewrite length_sum, listed.
  apply (Nat.add_cancel_r _ _ (sum (below q) have)). rewrite total at 2. rewrite <- !sum_add. apply sum_ext. intros. lia.
Qed.
