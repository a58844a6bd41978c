(* Two matchings form paths and cycles, and a path has only two ends. *)
From C5 Require Import Sums.

Definition matching (m : nat -> option nat) : Prop := forall v w, m v = Some w -> m w = Some v /\ v <> w.

(* The path of [first] and [second] from u: a set that no edge leaves, with one other end at most. *)
Lemma alternating_path fuel : forall vertices first second u,
  length vertices <= fuel -> matching first -> matching second ->
  (forall v w, first v = Some w \/ second v = Some w -> In v vertices) ->
  second u = None ->
  exists (path : nat -> bool) last,
    path u = true /\
    (forall v w, first v = Some w \/ second v = Some w -> path v = true -> path w = true) /\
    (forall v, path v = true -> first v = None -> v = last) /\
    (forall v, path v = true -> second v = None -> v = u \/ v = last).
Proof.
  induction fuel as [fuel IH] using lt_wf_ind. intros vertices first second u short M1 M2 support free.
  destruct (first u) as [next |] eqn:step.
  2: { exists (fun v => v =? u), u. rewrite Nat.eqb_refl. setoid_rewrite Nat.eqb_eq.
       intuition (subst; congruence). }
  destruct (M1 _ _ step) as [back different].
  set (rest v := if (v =? u) || (v =? next) then None else first v).
  assert (rest_spec : forall v w, rest v = Some w <-> first v = Some w /\ v <> u /\ v <> next).
  { intros v w. unfold rest. cases; intuition congruence. }
  pose proof (remove_length_lt Nat.eq_dec vertices u ltac:(eauto)) as shorter.
  destruct (IH (length (remove Nat.eq_dec u vertices)) ltac:(lia) (remove Nat.eq_dec u vertices) second rest next)
    as (path & last & start & closed & ends2 & ends1); auto.
  - intros v w (H & ? & ?)%rest_spec. destruct (M1 _ _ H). rewrite rest_spec. intuition congruence.
  - intros v w H. rewrite rest_spec in H. apply in_in_remove; [| apply (support v w)]; intuition congruence.
  - unfold rest. cases; easy.
  - exists (fun v => (v =? u) || path v), last. rewrite Nat.eqb_refl.
    setoid_rewrite orb_true_iff. setoid_rewrite Nat.eqb_eq. repeat split; [now left | | |].
    + intros v w H inside. specialize (closed v w). rewrite rest_spec in closed.
      destruct (Nat.eq_dec v u), (Nat.eq_dec v next); subst; intuition congruence.
    + intros v [-> | inside] H; [congruence |]. destruct (ends1 v inside); try congruence.
      unfold rest. cases; easy.
    + intros v [-> | inside]; auto.
Qed.
