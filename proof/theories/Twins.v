(* A regular multigraph that is symmetric under exchanging mates is coloured through its node graph. *)
From C5 Require Import Sums Colourings Vizing Points.

(* [share v w c] is how many of the links between v and w have the colour c. *)
Definition shares (n t : nat) (links : point -> point -> nat) (share : point -> point -> nat -> nat) : Prop :=
  (forall v w c, share v w c = share w v c) /\
  forall v w, fst v < n -> fst w < n -> sum (below t) (share v w) = links v w.

Lemma take_first (f : nat -> nat) k t : (forall c, f c <= 1) ->
  sum (below t) (fun c => f c * one (sum (below c) f <? k)) = Nat.min k (sum (below t) f) /\
  sum (below t) (fun c => f c * one (negb (sum (below c) f <? k))) = sum (below t) f - k.
Proof. intros small. induction t; [cbn; lia |]. rewrite !sum_last. specialize (small t). cases. Qed.

Section Twins.
  Variables (n t : nat) (rank : nat -> nat) (links : point -> point -> nat).
  Hypotheses
    (undirected : forall v w, links v w = links w v)
    (symmetric : forall v w, links (mate v) (mate w) = links v w)
    (loopless : forall v, links v v = 0)
    (inside : forall v w, 0 < links v w -> fst v < n)
    (regular : forall v, fst v < n -> over_points n (links v) = t)
    (sparse : forall z u, z < n -> u < n -> z <> u -> rank z <= rank u ->
                both (links (z, false)) u <= links (z, false) (z, true)).

  Let node_graph (x y : nat) : nat := if x =? y then 0 else both (links (x, false)) y.

  Lemma flip x y side : links (x, true) (y, side) = links (x, false) (y, negb side).
  Proof. now rewrite <- symmetric. Qed.

  Lemma node_degree x : x < n -> sum (below n) (node_graph x) + links (x, false) (x, true) = t.
  Proof.
    intros H. rewrite <- (regular (x, false) H).
    generalize (sum_change n x (node_graph x) (both (links (x, false))) H ltac:(intros; unfold node_graph; cases)).
    unfold over_points. unfold node_graph at 2, both at 1. rewrite Nat.eqb_refl, loopless. lia.
  Qed.

  Theorem colour_links : exists share,
    shares n t links share /\ forall v c, fst v < n -> over_points n (fun w => share v w c) = 1.
  Proof.
    destruct (vizing n t rank node_graph) as (f & P & M).
    { intros x y. unfold node_graph, both. rewrite !(undirected (y, false)), flip. cases. }
    { intros x. unfold node_graph. cases. }
    { intros x y. generalize (inside (x, false) (y, false)) (inside (x, false) (y, true)).
      unfold node_graph, both. cbn [fst]. cases. }
    { intros z u Hz Hu order. generalize (node_degree z Hz) (sparse z u). unfold node_graph at 3. cases. }
    (* Between two nodes, the first colours join like sides and the others unlike sides. *)
    set (straight x y c := sum (below c) (fun d => leads (f x d) y) <? links (x, false) (y, false)).
    exists (fun v w c =>
      if fst v =? fst w then one (xorb (snd v) (snd w)) * vacant (f (fst v) c)
      else leads (f (fst v) c) (fst w) *
           one (if xorb (snd v) (snd w) then negb (straight (fst v) (fst w) c) else straight (fst v) (fst w) c)).
    repeat split.
    - intros [x a] [y b] c. cbn [fst snd]. rewrite (xorb_comm a), (Nat.eqb_sym x).
      destruct (Nat.eqb_spec y x) as [-> |]; [easy |]. unfold straight.
      rewrite (leads_symmetric n t f x y c P), (undirected (x, false)).
      now rewrite (sum_ext _ _ _ (fun d _ => leads_symmetric n t f x y d P)).
    - intros [x a] [y b] Hx _. cbn [fst snd] in *. destruct (Nat.eqb_spec x y) as [<- | different].
      + rewrite sum_scale. fold (lacking t f x).
        generalize (lacking_degree n t f x P) (node_degree x Hx). rewrite (sum_ext _ _ _ (fun y _ => M x y)).
        change (fun y => node_graph x y) with (node_graph x).
        destruct a, b; rewrite ?flip; cbn [xorb one negb]; rewrite ?loopless; lia.
      + destruct (take_first (fun d => leads (f x d) y) (links (x, false) (y, false)) t) as [first others].
        { intros c. destruct (f x c); cbn; cases. }
        fold (multiplicity t f x y) in first, others. rewrite M in first, others. revert first others.
        unfold node_graph, both, straight. destruct a, b; rewrite ?flip; cbn [xorb negb]; cases.
    - intros [x a] c Hx. cbn [fst snd] in *.
      rewrite <- (leads_somewhere n t f x c P). symmetry.
      rewrite <- (sum_pick n x (fun _ => vacant (f x c)) Hx) at 1. rewrite <- sum_add.
      apply sum_ext. intros y _. unfold both. cbn [fst snd].
      assert (leads (f x c) x = 0) by (destruct (f x c) eqn:E; [apply P in E |]; cbn; cases).
      destruct a, (straight x y c); cbn [xorb negb one]; cases; subst; lia.
  Qed.
End Twins.
