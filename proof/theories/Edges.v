(* A decomposition is the same as some cycles over whose edges every sum is the sum over the graph. *)
From C5 Require Import Statement Sums.

Definition over_graph (r s t : nat) (h : nat * nat -> nat) : nat :=
  sum (below r) (fun a => sum (below s) (fun b => h (a, r + b))) +
  sum (below (r + s)) (fun v => sum (below t) (fun c => h (v, r + s + c))).

Definition equal (e e' : nat * nat) : nat := same (fst e') (fst e) * same (snd e') (snd e).

Lemma pair_dec (e e' : nat * nat) : {e = e'} + {e <> e'}.
Proof. repeat decide equality. Qed.

Lemma count_as_sum edges e : count_occ pair_dec edges e = sum edges (equal e).
Proof.
  induction edges as [| [a b] edges IH]; [easy |]. destruct e as [u v]. cbn [count_occ sum]. rewrite IH.
  unfold equal at 3. cbn [fst snd]. destruct pair_dec; cases; congruence.
Qed.

Lemma count_in_graph r s t u v :
  is_edge r s t u v /\ over_graph r s t (equal (u, v)) = 1 \/
  ~ is_edge r s t u v /\ over_graph r s t (equal (u, v)) = 0.
Proof.
  unfold over_graph, equal, is_edge, part. cbn [fst snd].
  setoid_rewrite sum_scale. rewrite !sum_delta, !sum_count. cases.
Qed.

Lemma five_different cycle : length cycle = 5 -> NoDup (cycle_edges cycle) ->
  (forall u v, In (u, v) (cycle_edges cycle) -> u < v) -> NoDup cycle.
Proof.
  destruct cycle as [| a [| b [| c [| d [| e [| ]]]]]]; try easy. intros _ distinct ordered.
  assert (turn : forall x y, edge x y = edge y x) by (intros; unfold edge; f_equal; lia).
  assert (no_loop : forall x, ~ In (edge x x) (cycle_edges [a; b; c; d; e])) by (intros x H%ordered; lia).
  cbn in *. rewrite !NoDup_cons_iff in distinct. cbn in distinct. destruct distinct as (N1 & N2 & N3 & N4 & _).
  assert (a <> b /\ b <> c /\ c <> d /\ d <> e /\ e <> a) by (repeat split; intros ->; eapply no_loop; auto 6).
  assert (a <> c /\ b <> d /\ c <> e /\ d <> a /\ e <> b).
  { repeat split; intros ->; [apply N1 | apply N2 | apply N3 | apply N4 | apply N1]; auto. }
  repeat constructor; cbn; lia.
Qed.

Theorem decomposes_of_sums r s t cycles : Forall (fun cycle => length cycle = 5) cycles ->
  (forall h, sum cycles (fun cycle => sum (cycle_edges cycle) h) = over_graph r s t h) -> decomposes r s t.
Proof.
  intros five sums.
  assert (counts : forall e, count_occ pair_dec (flat_map cycle_edges cycles) e = over_graph r s t (equal e)).
  { intros. now rewrite count_as_sum, sum_flat_map. }
  assert (exact : forall u v, In (u, v) (flat_map cycle_edges cycles) <-> is_edge r s t u v).
  { intros. rewrite (count_occ_In pair_dec), counts. destruct (count_in_graph r s t u v); intuition lia. }
  assert (once : forall e, over_graph r s t (equal e) <= 1) by (intros [u v]; destruct (count_in_graph r s t u v); lia).
  exists cycles. split; [| split; [| easy]].
  - rewrite Forall_forall in *. intros cycle I. split; [auto |]. apply five_different; auto.
    + apply (NoDup_count_occ pair_dec). intros e. rewrite count_as_sum, <- (once e), <- sums.
      now apply (sum_term _ (fun cycle => sum (cycle_edges cycle) (equal e))).
    + intros u v J. apply exact, in_flat_map. eauto.
  - apply (NoDup_count_occ pair_dec). intros. now rewrite counts.
Qed.

Theorem sums_of_decomposition r s t edges h :
  NoDup edges -> (forall u v, In (u, v) edges <-> is_edge r s t u v) -> sum edges h = over_graph r s t h.
Proof.
  intros distinct exact.
  set (between m k n := flat_map (fun u => map (fun i => (u, k + i)) (below n)) (below m)).
  assert (listed : forall h, sum (between r r s ++ between (r + s) (r + s) t) h = over_graph r s t h).
  { intros. unfold between. rewrite sum_app, !sum_flat_map. now setoid_rewrite sum_map. }
  rewrite <- listed. apply sum_permutation, (Permutation_count_occ pair_dec). intros [u v].
  rewrite (count_as_sum (_ ++ _)), listed. specialize (exact u v). rewrite (count_occ_In pair_dec) in exact.
  pose proof (proj1 (NoDup_count_occ pair_dec _) distinct (u, v)).
  destruct (count_in_graph r s t u v) as [[E ->] | [E ->]]; rewrite <- exact in E; lia.
Qed.
