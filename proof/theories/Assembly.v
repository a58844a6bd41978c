(* The border and the interior together cover the cells, and their links can be coloured. *)
From C5 Require Import Statement Sums Points Routes Border Halves Interior.

Lemma degrees routes f :
  sum routes (links (fun a b => f a + f b)) + 2 * sum routes (losses f) =
  sum routes (cells (fun a b => f a + f b)) + 2 * sum routes (gains f).
Proof. rewrite <- !sum_scale, <- !sum_add. apply sum_ext. intros [] _; cbn; lia. Qed.

Section Assembly.
  Variables (p q o alpha beta eta : nat) (d pi g heavy : nat -> nat) (outer inner : list route).
  Notation col j := (p + o + j).
  Hypotheses
    (bit : o <= 1) (eta_small : eta <= o) (gap : p + beta = q + alpha) (ordered : p <= q)
    (B : border p q o eta g outer)
    (I : interior p q o alpha beta d pi g heavy inner)
    (through_O : sum (below p) pi = o * alpha + eta)
    (rows_loop : forall i, i < p -> pi i <= 2 * (alpha + d i))
    (columns_loop : forall j, j < q -> 9 <= beta + heavy j /\ 13 <= beta + 2 * heavy j).

  Definition over_A f := sum (below p) (both f) + o * f (p, false).
  Definition over_B f := o * f (p, true) + sum (below q) (fun j => both f (col j)).

  Lemma covered f : sum (outer ++ inner) (cells f) = over_A (fun a => over_B (f a)).
  Proof.
    rewrite sum_app, (border_cells _ _ _ _ _ _ B), (interior_cells _ _ _ _ _ _ _ _ _ _ I). unfold over_A, over_B.
    rewrite (sum_ext _ (both (fun a => _ + _)) (fun i => o * both (fun a => f a (p, true)) i +
               sum (below q) (fun j => sum (block i (col j)) (half_cells f)))).
    - rewrite sum_add, sum_scale. assert (o = 0 \/ o = 1) as [E | E] by lia; rewrite E; lia.
    - intros i _. unfold both, half_cells. cbn [block sum row column side negb]. rewrite !sum_add, sum_const. lia.
  Qed.

  Lemma numbers_of_A h : over_A (fun v => h (number v)) = sum (below (2 * p + o)) h.
  Proof.
    rewrite sum_split, <- over_points_numbers. unfold over_A, over_points. f_equal.
    assert (o = 0 \/ o = 1) as [-> | ->] by lia; cbn; auto.
  Qed.

  Lemma numbers_of_B h : over_B (fun v => h (number v)) = sum (below (2 * q + o)) (fun b => h (2 * p + o + b)).
  Proof.
    rewrite (Nat.add_comm (2 * q)), sum_split, sum_in_twos. unfold over_B, both, number. cbn [fst snd one]. f_equal.
    - assert (o = 0 \/ o = 1) as [-> | ->] by lia; [easy |]. cbn [sum seq]. rewrite !Nat.add_0_r. lia.
    - apply sum_ext. intros. f_equal; f_equal; lia.
  Qed.

  Lemma regular f :
    sum (outer ++ inner) (links (fun a b => f a + f b)) = (2 * q + o + 2 * alpha) * over_points (p + o + q) f.
  Proof.
    assert (points : over_points (p + o + q) f = over_A f + over_B f).
    { unfold over_points, over_A, over_B. rewrite !sum_split.
      assert (o = 0 \/ o = 1) as [-> | ->] by lia; cbn [sum seq]; rewrite ?Nat.add_0_r; [| unfold both at 2]; lia. }
    assert (at_cells : over_A (fun a => over_B (fun b => f a + f b)) = (2 * q + o) * over_A f + (2 * p + o) * over_B f).
    { unfold over_A, over_B, both. repeat setoid_rewrite sum_add. repeat setoid_rewrite sum_const.
      repeat setoid_rewrite sum_scale. rewrite !sum_add, !sum_const, !seq_length. lia. }
    assert (excess : sum (outer ++ inner) (gains f) = sum (outer ++ inner) (losses f) + alpha * over_A f + beta * over_B f).
    { generalize (border_excess _ _ _ _ _ _ B f) (interior_excess _ _ _ _ _ _ _ _ _ _ I f).
      rewrite !sum_app, through_O. unfold over_A, over_B. change (both f p) with (f (p, false) + f (p, true)).
      replace beta with (alpha + (q - p)) by lia. generalize (q - p). lia. }
    generalize (degrees (outer ++ inner) f) (f_equal (fun x => x * over_B f) gap).
    rewrite covered, excess, points. unfold point in *. rewrite at_cells. lia.
  Qed.

  (* Columns come first, then rows, then O. *)
  Definition rank (z : nat) : nat := if z <? p then 1 else if z <? p + o then 2 else 0.

  Lemma sparse z u : z < p + o + q -> z <> u -> rank z <= rank u ->
    sum (outer ++ inner) (between z u) <= sum (outer ++ inner) (between z z).
  Proof.
    intros inside different order. rewrite !sum_app.
    assert (z < p /\ u < p + o \/ p + o <= z) as [[Hz Hu] | Hz] by (revert order; unfold rank; cases).
    - generalize (border_row _ _ _ _ _ _ B z u Hz Hu) (row_inner _ _ _ _ _ _ _ _ _ _ I z Hz)
        (row_outer _ _ _ _ _ _ _ _ _ _ I z u Hz Hu different) (rows_loop z Hz). lia.
    - generalize (border_column _ _ _ _ _ _ B z u Hz different).
      assert (exists j, z = col j /\ j < q) as (j & -> & Hj) by (exists (z - (p + o)); lia).
      assert (sum (below p) pi <= beta + 1) by nia.
      generalize (column_inner _ _ _ _ _ _ _ _ _ _ I j Hj) (column_outer _ _ _ _ _ _ _ _ _ _ I j u Hj different)
        (columns_loop j Hj). cases.
  Qed.

  Theorem assemble : decomposes (2 * p + o) (2 * q + o) (2 * q + o + 2 * alpha).
  Proof.
    apply (routes_decompose _ _ _ (p + o + q) rank (outer ++ inner)); auto using regular, sparse.
    - lia.
    - now rewrite sum_app, (border_fits _ _ _ _ _ _ B), (interior_fits _ _ _ _ _ _ _ _ _ _ I).
    - intros h. rewrite covered, <- numbers_of_A. unfold over_A, both. now setoid_rewrite numbers_of_B.
    - apply mirrored_app; [apply B | apply I].
  Qed.
End Assembly.
