(* For odd sizes, the routes through the cells at the two vertices that are left over.

   The nodes are the p rows, then O if the sizes are odd (o = 1), then the q columns. *)
From C5 Require Import Sums Points Routes.

(* [g j] is the excess that column j gets from the border. *)
Record border (p q o eta : nat) (g : nat -> nat) (routes : list route) : Prop := {
  border_fits : sum routes (links (misfit (p + o + q))) = 0;
  border_mirrored : mirrored routes;
  border_cells f : sum routes (cells f) =
    o * (sum (below p) (both (fun a => f a (p, true))) + f (p, false) (p, true) +
         sum (below q) (fun j => both (f (p, false)) (p + o + j)));
  border_excess f : sum routes (gains f) + eta * both f p =
    sum routes (losses f) + o * (q - p) * f (p, true) + sum (below q) (fun j => g j * both f (p + o + j));
  border_small j : g j <= 2;
  border_total : 2 * sum (below q) g + 3 * eta = o * (3 * p + q + 1);
  border_column z u : p + o <= z -> z <> u -> sum routes (between z u) <= 4;
  border_row z u : z < p -> u < p + o -> sum routes (between z u) = 0
}.

Lemma even_border p q : border p q 0 0 (fun _ => 0) [].
Proof. split; intros; cbn; rewrite ?sum_zero; auto; easy. Qed.

Section Odd.
  (* One piece Z or K, then e pieces E, then k pieces P. *)
  Variables p q eta e k : nat.
  Hypotheses (bit : eta <= 1) (rows : p = eta + e) (columns : q = 1 + e + 2 * k).

  Notation A := (p, false).
  Notation B := (p, true).
  Notation col j := (p + 1 + j).

  Definition piece_Z i J := [Zigzag (i, false) B A (J, false); Single (i, true) (J, true) B; Single A (J, false) (J, true)].
  Definition piece_K J := [Single A (J, false) B; Single A (J, true) (J, false); Single A B (J, true)].
  Definition piece_E i J :=
    [Single A (J, true) (J, false); Single A (J, false) (J, true);
     Single (i, false) (J, false) B; Single (i, true) (J, true) B].
  Definition piece_P J V :=
    [Single A B (J, false); Single A B (J, true); Single A (J, false) (V, false); Single A (J, true) (V, true)].

  Let first := if eta =? 1 then piece_Z 0 (col 0) else piece_K (col 0).
  Let E i := piece_E (eta + i) (col (1 + i)).
  Let P m := piece_P (col (1 + e + 2 * m)) (col (1 + e + (2 * m + 1))).
  Let routes := first ++ flat_map E (below e) ++ flat_map P (below k).
  Let g j := if j =? 0 then 1 else if j <=? e then 2 else (j - e) mod 2.

  Lemma by_piece G : sum routes G = sum first G + sum (below e) (fun i => sum (E i) G) + sum (below k) (fun m => sum (P m) G).
  Proof. unfold routes. rewrite !sum_app, !sum_flat_map. lia. Qed.

  Lemma by_column F : sum (below q) F =
    F 0 + sum (below e) (fun i => F (1 + i)) + sum (below k) (fun m => F (1 + e + 2 * m) + F (1 + e + (2 * m + 1))).
  Proof. rewrite columns, (sum_split (1 + e)), (sum_split 1), sum_in_twos. cbn [sum seq]. lia. Qed.

  Lemma weighted F : sum (below q) (fun j => g j * F j) =
    F 0 + sum (below e) (fun i => 2 * F (1 + i)) + sum (below k) (fun m => F (1 + e + 2 * m)).
  Proof.
    rewrite by_column. f_equal; [f_equal; [cbn; lia |] |]; apply sum_ext; intros i ?%in_below.
    - unfold g. cases.
    - replace (g (1 + e + 2 * i)) with 1 by (unfold g; cases).
      replace (g (1 + e + (2 * i + 1))) with 0 by (unfold g; cases). lia.
  Qed.

  Ltac pieces :=
    unfold first, E, P, piece_Z, piece_K, piece_E, piece_P, between, both; try destruct (Nat.eqb_spec eta 1);
    cbn [sum cells links gains losses fst snd].

  Lemma at_most G F : sum first G <= F 0 -> (forall i, i < e -> sum (E i) G <= F (1 + i)) ->
    (forall m, m < k -> sum (P m) G <= F (1 + e + 2 * m) + F (1 + e + (2 * m + 1))) -> sum routes G <= sum (below q) F.
  Proof.
    intros. rewrite by_piece, by_column. repeat apply Nat.add_le_mono; auto; apply sum_le; intros i ?%in_below; auto.
  Qed.

  Lemma none G : sum first G = 0 -> (forall i, i < e -> sum (E i) G = 0) -> (forall m, m < k -> sum (P m) G = 0) ->
    sum routes G = 0.
  Proof. intros H ? ?. rewrite by_piece, H, !sum_zero; auto; intros i ?%in_below; auto. Qed.

  Lemma odd_mirrored : mirrored routes.
  Proof.
    intros f turn. rewrite !by_piece.
    assert (back : forall J a b, f (J, a) (p, b) = f (p, b) (J, a)) by auto.
    assert (inner : forall J, f (J, true) (J, false) = f (J, false) (J, true)) by auto.
    f_equal; [f_equal; [| apply sum_ext; intros] | apply sum_ext; intros]; pieces; unfold mate; cbn [fst snd negb];
      rewrite ?inner, ?(back (col _)), ?(turn B A); lia.
  Qed.

  Lemma odd_cells f : sum routes (cells f) =
    sum (below p) (both (fun a => f a B)) + f A B + sum (below q) (fun j => both (f A) (col j)).
  Proof.
    rewrite by_piece, by_column. replace (below p) with (below (eta + e)) by now rewrite rows. rewrite sum_split.
    pieces; [replace (below eta) with [0] by now subst eta | replace (below eta) with (below 0) by (f_equal; lia)];
      cbn [sum seq]; rewrite !sum_add, !sum_const; lia.
  Qed.

  Lemma odd_excess f : sum routes (gains f) + eta * both f p =
    sum routes (losses f) + (q - p) * f B + sum (below q) (fun j => g j * both f (col j)).
  Proof.
    rewrite !by_piece, weighted, sum_scale. replace (q - p) with (2 * k + (1 - eta)) by lia.
    pieces; rewrite !sum_add, !sum_const, !seq_length; [replace eta with 1 | replace eta with 0]; lia.
  Qed.

  Theorem odd_border : exists g routes, border p q 1 eta g routes.
  Proof.
    exists g, routes. split.
    - apply none; intros; pieces; rewrite !fitting; auto; cbn [fst snd]; auto; lia.
    - apply odd_mirrored.
    - intros. rewrite odd_cells. lia.
    - intros. rewrite odd_excess. lia.
    - intros. unfold g. cases.
    - generalize (weighted (fun _ => 1)). rewrite sum_scale_r, !sum_const, !seq_length. lia.
    - intros z u ? ?. transitivity (sum (below q) (fun j => 4 * same (col j) z)).
      2: rewrite sum_scale, sum_count; cases.
      apply at_most; intros; pieces; unfold joins; settle; cases.
    - intros z u ? ?. apply none; intros; pieces; unfold joins; settle; lia.
  Qed.
End Odd.
