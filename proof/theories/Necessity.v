(* The three conditions are necessary, by counting. The argument is Mahmoodian and Mirzakhani's. *)
From C5 Require Import Statement Sums Edges.

Lemma over_graph_constant r s t h in_AB at_C :
  (forall a b, a < r -> b < s -> h (a, r + b) = in_AB) ->
  (forall v c, v < r + s -> h (v, r + s + c) = at_C) ->
  over_graph r s t h = r * (s * in_AB) + (r + s) * (t * at_C).
Proof.
  intros H1 H2. unfold over_graph.
  assert (box : forall m n f k, (forall i j, i < m -> j < n -> f i j = k) ->
                  sum (below m) (fun i => sum (below n) (f i)) = m * (n * k)).
  { intros m n f k H. rewrite (sum_ext _ _ (fun _ => sum (below n) (fun _ => k))), !sum_const, !seq_length; auto.
    intros i ?%in_below. apply sum_ext. intros j ?%in_below. auto. }
  f_equal; apply box; auto.
Qed.

Definition touches (x : nat) (e : nat * nat) : nat := same (fst e) x + same (snd e) x.

Lemma degree r s t x : x < r + s -> over_graph r s t (touches x) = (if x <? r then s else r) + t.
Proof.
  intros inside. unfold over_graph, touches. cbn [fst snd]. setoid_rewrite sum_add. rewrite !sum_add.
  setoid_rewrite sum_const. rewrite !sum_scale, !seq_length, !sum_count, !(sum_count _ 0). cases.
Qed.

Theorem necessity r s t : 1 <= r -> r <= s -> decomposes r s t -> admissible r s t.
Proof.
  intros ? ? (cycles & shape & distinct & exact).
  assert (sums : forall h, sum cycles (fun cycle => sum (cycle_edges cycle) h) = over_graph r s t h).
  { intros. rewrite <- sum_flat_map. now apply sums_of_decomposition. }
  assert (five : forall cycle, In cycle cycles -> exists a b c d e, cycle = [a; b; c; d; e]).
  { rewrite Forall_forall in shape. intros [| a [| b [| c [| d [| e [| ]]]]]] [? _]%shape; try easy. now exists a, b, c, d, e. }

  assert (even_degrees : forall x, exists k, over_graph r s t (touches x) = 2 * k).
  { intros x. exists (sum cycles (fun cycle => sum cycle (fun v => same v x))). rewrite <- sums, <- sum_scale.
    assert (both : forall u v, touches x (edge u v) = same u x + same v x) by (intros; unfold touches; cbn; cases).
    apply sum_ext. intros cycle (a & b & c & d & e & ->)%five. cbn [sum cycle_edges]. rewrite !both. lia. }
  destruct (even_degrees 0) as [? of_A], (even_degrees r) as [? of_B]. rewrite degree in of_A, of_B by lia.

  assert (total : length cycles * 5 = r * (s * 1) + (r + s) * (t * 1)).
  { rewrite <- (over_graph_constant r s t (fun _ => 1) 1 1), <- sums, <- sum_const by easy.
    apply sum_ext. now intros cycle (a & b & c & d & e & ->)%five. }

  (* An odd cycle cannot go to and from C all the time. *)
  assert (avoiding_C : length cycles <= r * (s * 1) + (r + s) * (t * 0)).
  { rewrite <- (over_graph_constant r s t (fun e => one (snd e <? r + s))) by (intros; cbn [snd]; cases).
    rewrite <- sums, length_sum. apply sum_le. intros cycle I.
    assert (step : forall u v, In (edge u v) (cycle_edges cycle) ->
                     one (u <? r + s) + one (v <? r + s) = 1 + one (snd (edge u v) <? r + s)).
    { intros u v J. assert (E : is_edge r s t (Nat.min u v) (Nat.max u v)) by (apply exact, in_flat_map; eauto).
      revert E. unfold is_edge, part. cbn [snd edge]. cases. }
    destruct (five _ I) as (a & b & c & d & e & ->). cbn [sum cycle_edges In] in *.
    generalize (step a b ltac:(tauto)) (step b c ltac:(tauto)) (step c d ltac:(tauto)) (step d e ltac:(tauto))
      (step e a ltac:(tauto)). lia. }

  unfold admissible. replace (r * s + r * t + s * t) with (length cycles * 5) by lia. revert of_A of_B. cases.
Qed.
