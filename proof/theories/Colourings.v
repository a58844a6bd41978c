(* Partial edge colourings of a multigraph, and three ways to change one.

   Parallel edges need no names: a colouring says where each colour leads from each vertex. *)
From C5 Require Import Sums Kempe.

Definition colouring : Type := nat -> nat -> option nat.
Definition leads (edge : option nat) (w : nat) : nat := match edge with Some x => same x w | None => 0 end.
Definition vacant (edge : option nat) : nat := match edge with Some _ => 0 | None => 1 end.

Section Colourings.
  (* The numbers of vertices and of colours. *)
  Variables n t : nat.

  Definition proper (f : colouring) : Prop :=
    forall v c w, f v c = Some w -> f w c = Some v /\ v <> w /\ v < n /\ c < t.

  Definition multiplicity (f : colouring) (v w : nat) : nat := sum (below t) (fun c => leads (f v c) w).
  Definition lacking (f : colouring) (v : nat) : nat := sum (below t) (fun c => vacant (f v c)).

  Lemma proper_end f v c w : proper f -> f v c = Some w -> w < n.
  Proof. intros P H. now apply P in H as [H%P _]. Qed.

  Lemma leads_symmetric f v w c : proper f -> leads (f v c) w = leads (f w c) v.
  Proof.
    intros P. pose proof (P v c) as Pv. pose proof (P w c) as Pw.
    destruct (f v c) as [x |] eqn:?, (f w c) as [y |] eqn:?; cbn; cases; subst;
      try destruct (Pv _ eq_refl); try destruct (Pw _ eq_refl); congruence.
  Qed.

  Lemma leads_somewhere f v c : proper f -> vacant (f v c) + sum (below n) (leads (f v c)) = 1.
  Proof.
    intros P. destruct (f v c) as [w |] eqn:H; unfold leads; cbn [vacant]; [| now rewrite sum_zero].
    apply proper_end in H; auto. rewrite <- (sum_pick n w (fun _ => 1)) by easy. apply sum_ext. intros. cases.
  Qed.

  Lemma lacking_degree f v : proper f -> lacking f v + sum (below n) (multiplicity f v) = t.
  Proof.
    intros P. unfold lacking, multiplicity. rewrite sum_exchange, <- sum_add.
    rewrite (sum_ext _ _ (fun _ => 1)), sum_const, seq_length; [lia |]. intros. now apply leads_somewhere.
  Qed.

  Definition update (f : colouring) (u z c : nat) (at_u at_z : option nat) : colouring :=
    fun v d => if d =? c then if v =? u then at_u else if v =? z then at_z else f v d else f v d.
  Definition add f u z c := update f u z c (Some z) (Some u).
  Definition delete f u z c := update f u z c None None.

  Lemma update_multiplicity f u z c a b v w : c < t ->
    multiplicity (update f u z c a b) v w + leads (f v c) w = multiplicity f v w + leads (update f u z c a b v c) w.
  Proof.
    intros. apply (sum_change t c (fun d => leads (update f u z c a b v d) w) (fun d => leads (f v d) w)); auto.
    intros. unfold update. cases.
  Qed.

  Lemma add_spec f u z c : proper f -> f u c = None -> f z c = None -> u <> z -> u < n -> z < n -> c < t ->
    proper (add f u z c) /\ forall v w, multiplicity (add f u z c) v w = multiplicity f v w + joins u z v w.
  Proof.
    intros P Hu Hz ? ? ? ?. split.
    - intros v d w. specialize (P v d w). unfold add, update. cases; subst; intuition congruence.
    - intros v w. generalize (update_multiplicity f u z c (Some z) (Some u) v w ltac:(easy)).
      unfold add, joins. unfold update at 2. rewrite Nat.eqb_refl.
      destruct (Nat.eqb_spec v u), (Nat.eqb_spec v z); subst; rewrite ?Hu, ?Hz; cbn [leads]; cases.
  Qed.

  Lemma delete_spec f u z c : proper f -> f u c = Some z ->
    proper (delete f u z c) /\ forall v w, multiplicity f v w = multiplicity (delete f u z c) v w + joins u z v w.
  Proof.
    intros P Hu. destruct (P _ _ _ Hu) as (Hz & ? & ? & ?). split.
    - intros v d w. specialize (P v d w). unfold delete, update. cases; subst; intuition congruence.
    - intros v w. generalize (update_multiplicity f u z c None None v w ltac:(easy)).
      unfold delete, joins. unfold update at 2. rewrite Nat.eqb_refl.
      destruct (Nat.eqb_spec v u), (Nat.eqb_spec v z); subst; rewrite ?Hu, ?Hz; cbn [leads]; cases.
  Qed.

  Definition transpose (a b c : nat) : nat := if c =? a then b else if c =? b then a else c.

  (* Exchanges two colours everywhere but on the path of those colours that starts at u. *)
  Lemma exchange f u a b : proper f -> a < t -> b < t -> f u b = None ->
    exists (kept : nat -> bool) last g,
      proper g /\ (forall v w, multiplicity g v w = multiplicity f v w) /\
      (forall v c, g v c = f v (if kept v then c else transpose a b c)) /\
      kept u = true /\ forall v, kept v = true -> f v a = None -> v = last.
  Proof.
    intros P Ha Hb free.
    destruct (alternating_path n (below n) (fun v => f v a) (fun v => f v b) u)
      as (kept & last & start & closed & ends & _); auto.
    { now rewrite seq_length. }
    1, 2: intros v w H%P; tauto.
    { intros v w [H%P | H%P]; apply in_below; tauto. }
    exists kept, last, (fun v c => f v (if kept v then c else transpose a b c)). split; [| split; [| auto]].
    - intros v c w H. destruct (P _ _ _ H) as (back & ? & ? & colour).
      pose proof (closed v w). pose proof (closed w v). revert H back colour. unfold transpose.
      destruct (kept v), (kept w); cases; subst; intuition congruence.
    - intros v w. unfold multiplicity. destruct (kept v); [easy |]. set (h c := leads (f v c) w).
      enough (E : sum (below t) (fun c => h (transpose a b c) + (same c a * h a + same c b * h b)) =
                  sum (below t) (fun c => h c + (same c a * h b + same c b * h a))).
      { rewrite !sum_add, !sum_delta in E. revert E. unfold h. cases. }
      apply sum_ext. intros c _. unfold transpose. cases; subst; lia.
  Qed.
End Colourings.
