(* Vizing's fan for multigraphs: t colours suffice if each vertex has as many spare colours as it has
   edges to any one vertex of the same or a higher rank. *)
From C5 Require Import Sums Colourings.

Section Fan.
  (* The edge from u to z0 is to be coloured. *)
  Variables n t u z0 : nat.
  Hypotheses (different : u <> z0) (u_inside : u < n) (z0_inside : z0 < n).
  Notation proper := (proper n t).
  Notation multiplicity := (multiplicity t).

  Definition extends (f : colouring) : Prop :=
    exists g, proper g /\ forall v w, multiplicity g v w = multiplicity f v w + joins u z0 v w.

  Lemma extends_alike f g : (forall v w, multiplicity g v w = multiplicity f v w) -> extends g -> extends f.
  Proof. intros H (h & P & E). exists h. split; [easy |]. intros. now rewrite E, H. Qed.

  (* Latest first. Each vertex but z0 is joined to u in a colour that an earlier one lacks. *)
  Fixpoint fan (f : colouring) (ends : list nat) : Prop :=
    match ends with
    | [] => True
    | y :: earlier =>
        fan f earlier /\ ~ In y earlier /\ (y = z0 \/ exists z c, In z earlier /\ f z c = None /\ f u c = Some y)
    end.

  Lemma fan_member f ends y : fan f ends -> In y ends -> y = z0 \/ exists c, f u c = Some y.
  Proof. induction ends; cbn; [tauto |]. intros (? & ? & [-> | (z & c & ? & ? & ?)]) [<- | ?]; eauto. Qed.

  Lemma fan_inside f ends y : proper f -> fan f ends -> In y ends -> u <> y /\ y < n.
  Proof.
    intros P F I. destruct (fan_member _ _ _ F I) as [-> | [c H]]; [easy |].
    split; [now apply P in H | eapply proper_end; eauto].
  Qed.

  Lemma fan_distinct f ends : fan f ends -> NoDup ends.
  Proof. induction ends; cbn; constructor; tauto. Qed.

  Lemma fan_stable f g ends : fan f ends ->
    (forall z c y, In z ends -> In y ends -> f z c = None -> f u c = Some y -> g z c = None /\ g u c = Some y) ->
    fan g ends.
  Proof.
    induction ends as [| y ends IH]; cbn; [easy |]. intros (F & new & source) H. repeat split; eauto 7.
    destruct source as [| (z & c & ? & ? & ?)]; [auto | right; exists z, c; auto].
  Qed.

  (* If u and a vertex of the fan lack the same colour, each edge passes its colour down the fan. *)
  Lemma shift ends : forall f z c,
    proper f -> fan f ends -> In z ends -> c < t -> f z c = None -> f u c = None -> extends f.
  Proof.
    induction ends as [| y ends IH]; [easy |]. intros f z c P F I colour Hz Hu.
    destruct (fan_inside _ _ _ P F I). destruct F as (F & new & source). destruct I as [-> | I]; [| eauto].
    destruct source as [-> | (x & d & I & Hx & Hd)]; [exists (add f u z0 c); now apply add_spec |].
    destruct (delete_spec n t f u z d P Hd) as [P1 E1].
    destruct (add_spec n t (delete f u z d) u z c) as [P2 E2]; auto; try (unfold delete, update; now cases).
    apply (extends_alike f (add (delete f u z d) u z c)); [intros; now rewrite E2, (E1 v w) |].
    assert (others : forall v, In v ends -> v <> u /\ v <> z).
    { intros v J. destruct (fan_inside _ _ _ P F J). split; congruence. }
    apply (IH _ x d); auto; [| now apply P in Hd | destruct (others x I) |]; unfold add, delete, update;
      [| cases; congruence ..].
    apply (fan_stable f); auto. intros v e w [? ?]%others [? ?]%others ? ?. split; cases; congruence.
  Qed.

  (* If two vertices of the fan lack the same colour, one of them can be made to lack a colour that u lacks. *)
  Lemma collide f ends x y a : proper f -> 0 < lacking t f u -> fan f ends ->
    In x ends -> In y ends -> x <> y -> a < t -> f x a = None -> f y a = None -> extends f.
  Proof.
    intros P (b & Hb%in_below & free)%sum_positive F Ix Iy ? Ha Hx Hy.
    destruct (f u b) eqn:Hu; [easy |].
    destruct (exchange n t f u a b) as (kept & last & g & Pg & alike & G & start & ends_once); auto.
    enough (extends f \/ fan g ends /\ forall v, In v ends -> f v a = None -> kept v = true) as [| [_ all]]; auto.
    { enough (x = last /\ y = last) by lia. auto. }
    clear Ix Iy. induction ends as [| v ends IH]; [now right |].
    destruct F as (F & new & source). destruct (IH F) as [| [Fg all]]; auto.
    assert (grown : fan g (v :: ends)).
    { repeat split; auto. destruct source as [| (z & c & I & Hz & Hc)]; [auto | right; exists z, c].
      rewrite !G, start. repeat split; auto. specialize (all z I). unfold transpose.
      destruct (kept z); cases; subst; intuition congruence. }
    destruct (kept v) eqn:K, (f v a) eqn:Hv.
    1-3: right; split; [easy |]; intros w [<- | I]; auto; congruence.
    left. apply (extends_alike f g alike), (shift (v :: ends) g v b); cbn; auto; rewrite G, ?K, ?start; auto.
    unfold transpose. cases; congruence.
  Qed.

  Lemma two_vacant (f : colouring) c ends : NoDup ends -> 1 < sum ends (fun z => vacant (f z c)) ->
    exists x y, In x ends /\ In y ends /\ x <> y /\ f x c = None /\ f y c = None.
  Proof.
    induction 1 as [| x ends new _ IH]; cbn; [lia |]. destruct (f x c) eqn:Hx; cbn; intros H.
    - destruct (IH H) as (a & b & ?). exists a, b. tauto.
    - destruct (sum_positive ends (fun z => vacant (f z c))) as (y & I & Hy); [lia |].
      exists x, y. destruct (f y c); [easy |]. intuition congruence.
  Qed.

  (* The fan lacks more colours than it has edges to u, so it can always be grown, shifted or exchanged. *)
  Lemma grow f : proper f -> 0 < lacking t f u ->
    (forall y, 0 < multiplicity f u y + same y z0 -> multiplicity f u y + same y z0 <= lacking t f y) ->
    forall fuel ends, fan f ends -> In z0 ends -> n < length ends + fuel -> extends f.
  Proof.
    intros P free room. induction fuel as [| fuel IH]; intros ends F root long.
    { enough (length ends <= length (below n)) by (rewrite seq_length in *; lia).
      apply NoDup_incl_length; [now apply (fan_distinct f) |]. intros y I. eapply in_below, fan_inside; eauto. }
    assert (more : sum ends (multiplicity f u) < sum ends (lacking t f)).
    { apply (sum_lt _ _ _ z0 root); [generalize (room z0); cases | intros y _; generalize (room y); lia]. }
    unfold Colourings.multiplicity, lacking in more. rewrite !(sum_exchange ends) in more.
    apply sum_witness in more as (c & colour%in_below & more).
    destruct (sum_positive ends (fun z => vacant (f z c))) as (z & I & Hz); [lia |].
    destruct (f z c) eqn:lacks; [easy |]. destruct (f u c) as [y |] eqn:Hu; [| eapply shift; eauto].
    destruct (in_dec Nat.eq_dec y ends) as [J | new].
    - apply (sum_term _ (fun w => leads (Some y) w)) in J. cbn [leads] in J, more. rewrite Nat.eqb_refl in J.
      destruct (two_vacant f c ends) as (a & b & ? & ? & ? & ? & ?); [now apply (fan_distinct f) | cbn in J; lia |].
      now apply (collide f ends a b c).
    - apply (IH (y :: ends)); cbn; eauto 9; lia.
  Qed.
End Fan.

Theorem vizing n t (rank : nat -> nat) (mu : nat -> nat -> nat) :
  (forall v w, mu v w = mu w v) -> (forall v, mu v v = 0) -> (forall v w, 0 < mu v w -> v < n) ->
  (forall z u, z < n -> u < n -> rank z <= rank u -> sum (below n) (mu z) + mu z u <= t) ->
  exists f, proper n t f /\ forall v w, multiplicity t f v w = mu v w.
Proof.
  remember (sum (below n) (fun v => sum (below n) (mu v))) as size eqn:E. revert mu E.
  induction size as [size IH] using lt_wf_ind. intros mu -> symmetric loopless inside room.
  set (busy := filter (fun v => 0 <? sum (below n) (mu v)) (below n)).
  assert (is_busy : forall v w, 0 < mu v w -> In v busy).
  { intros v w H. apply filter_In. rewrite in_below, Nat.ltb_lt. split; [eauto |].
    enough (mu v w <= sum (below n) (mu v)) by lia. apply sum_term, in_below, (inside w v). now rewrite symmetric. }
  destruct (list_eq_dec Nat.eq_dec busy []) as [empty | (u & Hu & top)%(greatest _ rank)].
  { exists (fun _ _ => None). split; [easy |]. intros v w. specialize (is_busy v w). rewrite empty in is_busy.
    unfold multiplicity. rewrite sum_zero by easy. cbn in is_busy. lia. }
  (* Take away an edge at a vertex of the highest rank. *)
  apply filter_In in Hu as [Iu (z & Iz & edge)%Nat.ltb_lt%sum_positive].
  assert (u < n /\ z < n /\ u <> z) as (? & ? & ?).
  { rewrite <- !in_below. repeat split; auto. intros <-. rewrite loopless in edge. lia. }
  set (rest v w := mu v w - joins u z v w).
  assert (split : forall v w, mu v w = rest v w + joins u z v w).
  { intros v w. pose proof (symmetric u z). unfold rest, joins. cases; subst; lia. }
  assert (fewer : forall v, sum (below n) (rest v) <= sum (below n) (mu v)).
  { intros v. apply sum_le. intros w _. rewrite split. lia. }
  assert (fewer_at_u : sum (below n) (rest u) < sum (below n) (mu u)).
  { apply (sum_lt _ _ _ z Iz); [| intros]; rewrite split; unfold joins; cases. }
  destruct (IH _ (sum_lt _ _ _ u Iu fewer_at_u (fun v _ => fewer v)) rest eq_refl) as (f & P & M).
  { intros v w. unfold rest, joins. rewrite symmetric. lia. }
  { intros v. unfold rest. now rewrite loopless. }
  { intros v w ?. apply (inside v w). rewrite split. lia. }
  { intros v w Hv Hw order. generalize (room v w Hv Hw order) (fewer v) (split v w). lia. }
  assert (spare : forall v, lacking t f v + sum (below n) (rest v) = t).
  { intros v. rewrite <- (sum_ext _ (multiplicity t f v) (rest v)); auto using lacking_degree. }
  destruct (grow n t u z) with (f := f) (fuel := n) (ends := [z]) as (g & Pg & Mg); cbn; auto.
  - generalize (spare u) (room u u). lia.
  - intros y. replace (multiplicity t f u y + same y z) with (mu y u)
      by (rewrite M, symmetric, split; unfold joins; cases).
    intros edge'. generalize (room y u) (inside _ _ edge') (top y (is_busy _ _ edge')) (spare y) (fewer y). lia.
  - exists g. split; [easy |]. intros. now rewrite Mg, M, split.
Qed.
