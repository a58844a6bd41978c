(* The routes through the blocks: rows use the halves that their weights name, and columns use the rest. *)
From C5 Require Import Sums Points Routes Weights Halves.

Definition light (weight : nat) : nat := if weight <=? 2 then weight else 0.

(* What the blocks contribute. [pi i] of row i's halves go through O. *)
Record interior (p q o alpha beta : nat) (d pi g heavy : nat -> nat) (routes : list route) : Prop := {
  interior_fits : sum routes (links (misfit (p + o + q))) = 0;
  interior_mirrored : mirrored routes;
  interior_cells f : sum routes (cells f) =
    sum (below p) (fun i => sum (below q) (fun j => sum (block i (p + o + j)) (half_cells f)));
  interior_excess f : sum routes (gains f) + sum (below q) (fun j => g j * both f (p + o + j)) =
    sum routes (losses f) + alpha * sum (below p) (both f) + sum (below p) pi * both f p +
    beta * sum (below q) (fun j => both f (p + o + j));
  row_inner i : i < p -> 4 * (alpha + d i) <= sum routes (between i i);
  row_outer i u : i < p -> u < p + o -> i <> u -> sum routes (between i u) <= 2 * pi i;
  column_inner j : j < q -> 4 * (beta + heavy j) <= sum routes (between (p + o + j) (p + o + j)) + 20;
  column_outer j u : j < q -> p + o + j <> u ->
    sum routes (between (p + o + j) u) <= if (p <=? u) && (u <? p + o) then 2 * sum (below p) pi else 12
}.

Section Interior.
  Variables (p q o alpha beta : nat) (d pi g : nat -> nat) (w : nat -> nat -> nat).
  Notation col j := (p + o + j).
  Let heavy j := sum (below p) (fun i => same (w i j) 4).
  Hypotheses
    (W : weighting p q beta d (fun i => alpha + d i + pi i) g w)
    (total : sum (below p) (fun i => 4 * d i + (alpha + d i + pi i)) + q * beta = q * (2 * p) + sum (below q) g)
    (g_small : forall j, g j <= 2)
    (wide : forall j, j < q -> 5 <= beta + heavy j)
    (some_column : 0 < q)
    (only_odd : o = 0 -> sum (below p) pi = 0).

  (* A column's free halves after its zigzags, and the excess that it still needs. *)
  Let free j := sum (below p) (fun i => 2 - w i j).
  Let have j := free j - heavy j.
  Let need j := beta + heavy j - g j.

  Lemma column_counts j : j < q ->
    free j = heavy j + have j /\ need j + g j = beta + heavy j /\ have j <= need j + 3 /\ need j <= have j + 3 /\
    have j + sum (below p) (fun i => w i j) + beta = need j + 2 * p + g j.
  Proof.
    intros Hj. generalize (weight_level _ _ _ _ _ _ _ W j Hj) (wide j Hj) (g_small j).
    enough (free j + sum (below p) (fun i => w i j) = length (below p) * 2 + 2 * heavy j)
      by (rewrite seq_length in *; unfold have, need; lia).
    unfold free, heavy. rewrite <- sum_const, <- sum_scale, <- !sum_add. apply sum_ext.
    intros i ?%in_below. generalize (weight_range _ _ _ _ _ _ _ W i j). cases.
  Qed.

  Lemma enough_halves : sum (below q) have = sum (below q) need.
  Proof.
    assert (E : sum (below q) (fun j => have j + sum (below p) (fun i => w i j) + beta) =
                sum (below q) (fun j => need j + 2 * p + g j)) by (apply sum_ext; now intros j ?%in_below%column_counts).
    rewrite !sum_add, !sum_const, seq_length, sum_exchange in E.
    rewrite (sum_ext (below p) _ (fun i => 4 * d i + (alpha + d i + pi i))) in E; [lia |].
    intros i ?%in_below. now apply W.
  Qed.

  Section Routes.
    Variable sent : nat -> list nat.
    Hypotheses
      (sent_size : forall j, j < q -> length (sent j) = have j - need j)
      (sent_sums : forall F, sum (below q) (fun j => sum (sent j) F) = sum (below q) (fun k => (need k - have k) * F k)).

    Let row_halves i := flat_map (fun j => firstn (light (w i j)) (block i (col j))) (below q).
    Let row_jobs i := repeat (Through p) (pi i) ++ repeat (Through i) (alpha + d i).
    Let column_halves j := flat_map (fun i => skipn (w i j) (block i (col j))) (below p).
    Let column_jobs j :=
      flat_map (fun i => repeat (Absorb i) (same (w i j) 4)) (below p) ++
      repeat (Through (col j)) (Nat.min (have j) (need j)) ++ map (fun k => Through (col k)) (sent j).
    Let of_row i := assign (row_halves i) (row_jobs i).
    Let of_column j := assign (column_halves j) (column_jobs j).
    Let routes := flat_map of_row (below p) ++ flat_map of_column (below q).

    Lemma by_line G :
      sum routes G = sum (below p) (fun i => sum (of_row i) G) + sum (below q) (fun j => sum (of_column j) G).
    Proof. unfold routes. now rewrite sum_app, !sum_flat_map. Qed.

    Lemma row_halves_sum i F :
      sum (row_halves i) (fun h => F (row h) (column h)) = sum (below q) (fun j => light (w i j) * F i (col j)).
    Proof. unfold row_halves. rewrite sum_flat_map. apply sum_ext. intros j _. destruct (w i j) as [| [| []]]; cbn; lia. Qed.

    Lemma column_halves_sum j F :
      sum (column_halves j) (fun h => F (row h) (column h)) = sum (below p) (fun i => (2 - w i j) * F i (col j)).
    Proof.
      unfold column_halves. rewrite sum_flat_map. apply sum_ext. intros i _. destruct (w i j) as [| [| []]]; cbn; lia.
    Qed.

    Lemma row_jobs_sum i T A : sum (row_jobs i) (by_job T A) = pi i * T p + (alpha + d i) * T i.
    Proof. unfold row_jobs. now rewrite sum_app, !sum_repeat. Qed.

    Lemma column_jobs_sum j T A : sum (column_jobs j) (by_job T A) =
      sum (below p) (fun i => same (w i j) 4 * A i) + Nat.min (have j) (need j) * T (col j) + sum (sent j) (fun k => T (col k)).
    Proof.
      unfold column_jobs. rewrite !sum_app, sum_flat_map, sum_map. setoid_rewrite sum_repeat. cbn [by_job]. lia.
    Qed.

    Lemma in_row_halves i h : In h (row_halves i) -> row h = i /\ p + o <= column h < p + o + q.
    Proof.
      intros (j & ?%in_below & I)%in_flat_map. destruct (w i j) as [| [| []]]; cbn in I; intuition (subst; cbn; lia).
    Qed.

    Lemma in_column_halves j h : In h (column_halves j) -> row h < p /\ column h = col j.
    Proof.
      intros (i & ?%in_below & I)%in_flat_map. destruct (w i j) as [| [| []]]; cbn in I; intuition (subst; cbn; lia).
    Qed.

    Lemma in_row_jobs i task : i < p -> In task (row_jobs i) -> task = Through i \/ task = Through p /\ 0 < o.
    Proof.
      intros Hi [I | I%repeat_spec]%in_app_or; [right | now left]. split; [now apply repeat_spec in I |].
      generalize (sum_term (below p) pi i) only_odd. rewrite in_below. destruct (pi i); [easy | lia].
    Qed.

    Lemma in_column_jobs j task : j < q -> In task (column_jobs j) ->
      (exists i, task = Absorb i) \/ exists k, k < q /\ task = Through (col k).
    Proof.
      intros Hj [(i & _ & I%repeat_spec)%in_flat_map | [I%repeat_spec | (k & <- & I)%in_map_iff]%in_app_or]%in_app_or; eauto.
      right. exists k. split; [| easy]. set (outside k := one (q <=? k)).
      generalize (sum_term _ outside k I) (sum_term (below q) (fun j => sum (sent j) outside) j).
      rewrite in_below, sent_sums, (sum_zero (below q)); unfold outside; [| intros ? ?%in_below]; cases.
    Qed.

    Lemma row_size i : i < p -> length (row_halves i) = length (row_jobs i).
    Proof.
      intros Hi. rewrite length_sum, (row_halves_sum i (fun _ _ => 1)). unfold row_jobs. rewrite app_length, !repeat_length.
      generalize (weight_total _ _ _ _ _ _ _ W i Hi).
      rewrite (sum_ext _ (w i) (fun j => 4 * same (w i j) 4 + light (w i j) * 1)).
      - rewrite sum_add, sum_scale, (weight_heavy _ _ _ _ _ _ _ W i Hi). lia.
      - intros j _. generalize (weight_range _ _ _ _ _ _ _ W i j Hi). unfold light. cases.
    Qed.

    Lemma column_size j : j < q -> length (column_halves j) = length (column_jobs j).
    Proof.
      intros Hj. rewrite !length_sum, (column_halves_sum j (fun _ _ => 1)).
      rewrite (sum_ext (column_jobs j) _ (by_job (fun _ => 1) (fun _ => 1))) by now intros [].
      rewrite column_jobs_sum, !sum_scale_r, <- length_sum, sent_size by easy.
      generalize (column_counts j Hj). fold (free j) (heavy j). lia.
    Qed.

    Lemma fits : sum routes (links (misfit (p + o + q))) = 0.
    Proof.
      rewrite by_line, !sum_zero; auto; intros i Hi%in_below; apply assign_none; intros h task.
      - intros ?%in_column_halves [[k ->] | (k & ? & ->)]%in_column_jobs; auto; apply job_fits; cbn; unfold id; lia.
      - intros ?%in_row_halves [-> | [-> _]]%in_row_jobs; auto; apply job_fits; cbn; unfold id; lia.
    Qed.

    Lemma all_cells f : sum routes (cells f) =
      sum (below p) (fun i => sum (below q) (fun j => sum (block i (col j)) (half_cells f))).
    Proof.
      rewrite by_line.
      rewrite (sum_ext (below q) _ (fun j => sum (below p) (fun i =>
        sum (skipn (w i j) (block i (col j))) (half_cells f) + same (w i j) 4 * sum (block i (col j)) (half_cells f)))).
      - rewrite (sum_exchange (below q)), <- sum_add. apply sum_ext. intros i Hi%in_below. unfold of_row.
        rewrite (assign_eq _ (half_cells f) (fun _ => 0)), sum_const, Nat.mul_0_r, Nat.add_0_r; auto using row_size.
        + unfold row_halves. rewrite sum_flat_map, <- sum_add. apply sum_ext. intros j _.
          generalize (weight_range _ _ _ _ _ _ _ W i j Hi). destruct (w i j) as [| [| [| [| []]]]]; cbn; lia.
        + intros h task _ [-> | [-> _]]%in_row_jobs; auto; apply job_cells.
      - intros j Hj%in_below. unfold of_column.
        rewrite (assign_eq _ (half_cells f) (by_job (fun _ => 0) (fun k => sum (block k (col j)) (half_cells f))));
          auto using column_size.
        + unfold column_halves. rewrite column_jobs_sum, sum_flat_map, sum_add, sum_const. lia.
        + intros h task [_ <-]%in_column_halves _. apply job_cells.
    Qed.

    (* Sums that depend on the jobs alone. *)
    Lemma by_jobs G T A : (forall h task, sum (carry_out h task) G = by_job T (A (column h)) task) ->
      sum routes G = sum (below p) pi * T p + sum (below p) (fun i => (alpha + d i) * T i) +
        sum (below q) (fun j => sum (below p) (fun i => same (w i j) 4 * A (col j) i) + need j * T (col j)).
    Proof.
      intros H. rewrite by_line. f_equal.
      - rewrite <- sum_scale_r, <- sum_add. apply sum_ext. intros i Hi%in_below. unfold of_row.
        rewrite (assign_eq _ (fun _ => 0) (by_job T T)), row_jobs_sum, sum_zero; auto using row_size.
        intros h task _ [-> | [-> _]]%in_row_jobs; auto; apply H.
      - rewrite (sum_ext _ _ (fun j => sum (column_jobs j) (by_job T (A (col j))))).
        + setoid_rewrite column_jobs_sum. rewrite sum_add, sent_sums, <- sum_add. apply sum_ext. intros j _. nia.
        + intros j Hj%in_below. unfold of_column.
          rewrite (assign_eq _ (fun _ => 0) (by_job T (A (col j)))), sum_zero; auto using column_size.
          intros h task [_ <-]%in_column_halves _. apply H.
    Qed.

    Lemma excess f : sum routes (gains f) + sum (below q) (fun j => g j * both f (col j)) =
      sum routes (losses f) + alpha * sum (below p) (both f) + sum (below p) pi * both f p +
      beta * sum (below q) (fun j => both f (col j)).
    Proof.
      rewrite (by_jobs _ _ (fun _ _ => 0) (job_gains f)), (by_jobs _ _ (fun J k => both f k + both f J) (job_losses f)).
      assert (rows : sum (below q) (fun j => sum (below p) (fun i => same (w i j) 4 * both f i)) =
                     sum (below p) (fun i => d i * both f i)).
      { rewrite sum_exchange. apply sum_ext. intros i ?%in_below. now rewrite sum_scale_r, (weight_heavy _ _ _ _ _ _ _ W). }
      assert (columns : sum (below q) (fun j => need j * both f (col j) + g j * both f (col j)) =
        sum (below q) (fun j => beta * both f (col j) + sum (below p) (fun i => same (w i j) 4 * both f (col j)))).
      { apply sum_ext. intros j (_ & E & _)%in_below%column_counts. rewrite sum_scale_r. fold (heavy j). nia. }
      revert rows columns. generalize (both f). intros F rows columns.
      setoid_rewrite Nat.mul_0_r. setoid_rewrite Nat.mul_add_distr_l. setoid_rewrite Nat.mul_add_distr_r.
      repeat setoid_rewrite sum_add. rewrite !sum_add, sum_scale in columns.
      rewrite rows, (sum_scale _ alpha), !sum_const. lia.
    Qed.

    Lemma row_loops i : i < p -> 4 * (alpha + d i) <= sum routes (between i i).
    Proof.
      intros Hi. enough (4 * (alpha + d i) <= sum (of_row i) (between i i)).
      { generalize (sum_term (below p) (fun k => sum (of_row k) (between i i)) i). rewrite by_line, in_below. lia. }
      unfold of_row.
      rewrite <- (assign_ge _ (fun _ => 0) (by_job (fun m => 4 * same m i) (fun _ => 0))); auto using row_size.
      - rewrite row_jobs_sum. cases.
      - intros h [m |] [E _]%in_row_halves _; rewrite job_between, E; cbn [by_job]; unfold joins; cases.
    Qed.

    Lemma row_edges z u : z < p -> u < p + o -> z <> u -> sum routes (between z u) <= 2 * pi z.
    Proof.
      intros Hz ? ?. rewrite by_line, (sum_zero (below q)), Nat.add_0_r.
      - rewrite <- (sum_pick p z (fun i => 2 * pi i) Hz). apply sum_le. intros i Hi%in_below. unfold of_row.
        rewrite (assign_le _ (fun _ => 0) (by_job (fun m => 2 * same m p * same i z) (fun _ => 0))).
        + rewrite row_jobs_sum, sum_const. cases.
        + intros h task [E ?]%in_row_halves [-> | [-> _]]%in_row_jobs; auto;
            rewrite job_between, E; cbn [by_job]; unfold joins; settle; cases.
      - intros j Hj%in_below. apply assign_none.
        intros h task [_ E]%in_column_halves [[k ->] | (k & ? & ->)]%in_column_jobs; auto;
          rewrite job_between, E; cbn [by_job]; unfold joins; settle; lia.
    Qed.

    Lemma column_loops j : j < q -> 4 * (beta + heavy j) <= sum routes (between (col j) (col j)) + 20.
    Proof.
      intros Hj. enough (4 * (beta + heavy j) - 20 <= sum (of_column j) (between (col j) (col j))).
      { generalize (sum_term (below q) (fun k => sum (of_column k) (between (col j) (col j))) j).
        rewrite by_line, in_below. lia. }
      unfold of_column.
      rewrite <- (assign_ge _ (fun _ => 0) (by_job (fun m => 4 * same m (col j)) (fun _ => 0))); auto using column_size.
      - rewrite column_jobs_sum, Nat.eqb_refl. cbn [one]. generalize (column_counts j Hj) (g_small j). lia.
      - intros h [m |] [_ E]%in_column_halves _; rewrite job_between, E; cbn [by_job]; unfold joins; cases.
    Qed.

    Section Column.
      Variables k u : nat.
      Hypotheses (inside : k < q) (different : col k <> u).
      Let own i J := same J (col k) * (same i u * 2).
      Let to_O := one ((p <=? u) && (u <? p + o)).

      Lemma own_block F : sum (below p) (fun i => sum (below q) (fun j => F i j * own i (col j))) = one (u <? p) * (2 * F u k).
      Proof.
        rewrite <- (sum_delta p u (fun i => 2 * F i k)). apply sum_ext. intros i _.
        rewrite <- (sum_pick q k (fun j => same i u * (2 * F i j))) by easy. apply sum_ext. intros j _. unfold own. cases.
      Qed.

      Lemma edges_from_rows : sum (below p) (fun i => sum (of_row i) (between (col k) u)) <=
        one (u <? p) * (2 * light (w u k)) + sum (below p) pi * (2 * to_O).
      Proof.
        rewrite <- (own_block (fun i j => light (w i j))), <- sum_scale_r, <- sum_add. apply sum_le. intros i Hi%in_below.
        unfold of_row.
        rewrite (assign_le _ (fun h => own (row h) (column h)) (by_job (fun m => same m p * (2 * to_O)) (fun _ => 0))).
        - rewrite row_halves_sum, row_jobs_sum. cases.
        - intros h task [E ?]%in_row_halves [-> | [-> ?]]%in_row_jobs; auto;
            rewrite job_between, E; cbn [by_job]; unfold joins, own, to_O; settle; cases.
      Qed.

      (* Besides its own blocks, at most three halves come to a column and at most three leave it. *)
      Lemma edges_from_columns : sum (below q) (fun j => sum (of_column j) (between (col k) u)) <=
        one (u <? p) * (2 * (2 - w u k)) + 6 * (1 - to_O) + 6 * one (p + o <=? u).
      Proof.
        set (coming := 2 * (1 - to_O)). set (going := 2 * one (p + o <=? u)).
        transitivity (sum (below q) (fun j => sum (below p) (fun i => (2 - w i j) * own i (col j)) +
          sum (sent j) (fun l => same l k * coming) + same j k * (length (sent j) * going))).
        - apply sum_le. intros j Hj%in_below. unfold of_column.
          rewrite (assign_le _ (fun h => own (row h) (column h))
                     (by_job (fun m => if m =? col j then 0 else same m (col k) * coming + same j k * going) (fun _ => 0))).
          + rewrite column_halves_sum, column_jobs_sum, Nat.eqb_refl, sum_scale_r.
            rewrite <- (Nat.add_assoc _ (sum (sent j) _)), !Nat.mul_0_r. apply Nat.add_le_mono_l.
            rewrite <- sum_const, <- sum_scale, <- sum_add. apply sum_le. intros. cases.
          + intros h task [? E]%in_column_halves [[l ->] | (l & ? & ->)]%in_column_jobs; auto;
              rewrite job_between, E; cbn [by_job]; unfold joins, own, coming, going, to_O; settle; cases.
        - rewrite !sum_add, sum_exchange, (own_block (fun i j => 2 - w i j)), sent_sums, sum_pick, sent_size by easy.
          rewrite (sum_ext _ _ (fun l => same l k * ((need l - have l) * coming))), sum_pick by (auto; intros; lia).
          generalize (column_counts k inside). unfold coming, going, to_O. cases.
      Qed.

      Lemma column_edges :
        sum routes (between (col k) u) <= if (p <=? u) && (u <? p + o) then 2 * sum (below p) pi else 12.
      Proof. rewrite by_line. generalize edges_from_rows edges_from_columns. unfold to_O, light. cases. Qed.
    End Column.

    Lemma routes_exist : exists routes, interior p q o alpha beta d pi g heavy routes.
    Proof.
      exists routes. split; auto using fits, all_cells, excess, row_loops, row_edges, column_loops, column_edges.
      apply mirrored_app; apply mirrored_flat_map; intros; apply assign_mirrored.
    Qed.
  End Routes.

  Theorem fill_interior : exists routes, interior p q o alpha beta d pi g heavy routes.
  Proof. destruct (balance q have need enough_halves) as (sent & ? & ?). now apply (routes_exist sent). Qed.
End Interior.
