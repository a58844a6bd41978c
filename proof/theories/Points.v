(* The vertices of A and B, in pairs. A pair is a node, and a vertex is a node with a side. *)
From C5 Require Import Sums.

Definition point : Type := nat * bool.
Definition mate (v : point) : point := (fst v, negb (snd v)).
Definition number (v : point) : nat := 2 * fst v + one (snd v).

Definition both (f : point -> nat) (node : nat) : nat := f (node, false) + f (node, true).
Definition over_points (n : nat) (f : point -> nat) : nat := sum (below n) (both f).

Definition is (v w : point) : nat := if Bool.eqb (snd v) (snd w) then same (fst v) (fst w) else 0.
Definition linked (a b v w : point) : nat := is v a * is w b + is v b * is w a.

Lemma is_spec v w : v = w /\ is v w = 1 \/ v <> w /\ is v w = 0.
Proof. destruct v as [x []], w as [y []]; unfold is; cbn; cases; intuition congruence. Qed.

Lemma is_symmetric v w : is v w = is w v.
Proof. destruct (is_spec v w), (is_spec w v); intuition congruence. Qed.

Lemma is_mate v w : is (mate v) (mate w) = is v w.
Proof. now destruct v as [x []], w as [y []]. Qed.

Lemma over_points_ext n f g : (forall v, fst v < n -> f v = g v) -> over_points n f = over_points n g.
Proof. intros H. apply sum_ext. intros x ?%in_below. unfold both. now rewrite !H. Qed.

Lemma over_points_add n f g : over_points n (fun v => f v + g v) = over_points n f + over_points n g.
Proof. unfold over_points. rewrite <- sum_add. apply sum_ext. intros. unfold both. lia. Qed.

Lemma over_points_pick n a f : fst a < n -> over_points n (fun v => is v a * f v) = f a.
Proof.
  destruct a as [x side]. intros H. rewrite <- (sum_pick n x (fun y => f (y, side))) by easy.
  apply sum_ext. intros. destruct side; unfold both, is; cbn; lia.
Qed.

Lemma over_points_sum {A} n (l : list A) f :
  over_points n (fun v => sum l (f v)) = sum l (fun x => over_points n (fun v => f v x)).
Proof. unfold over_points, both. setoid_rewrite <- sum_add. apply sum_exchange. Qed.

Lemma over_points_linked n a b v k : fst a < n -> fst b < n ->
  over_points n (fun w => linked a b v w * k) = is v a * k + is v b * k.
Proof.
  intros. rewrite (over_points_ext _ _ (fun w => is w b * (is v a * k) + is w a * (is v b * k))).
  - now rewrite over_points_add, !over_points_pick.
  - intros. unfold linked. lia.
Qed.

Lemma over_points_numbers n f : over_points n (fun v => f (number v)) = sum (below (2 * n)) f.
Proof. rewrite sum_in_twos. apply sum_ext. intros. unfold both, number. cbn [fst snd one]. now rewrite Nat.add_0_r. Qed.
