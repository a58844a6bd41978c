(* A row and a column make a block of two halves, and each half is given a job. *)
From C5 Require Import Sums Points Routes.

Record half := Half { row : nat; column : nat; side : bool }.

(* To be routed through a node, or to make two zigzags with the whole block of another row in its column. *)
Inductive job := Through (node : nat) | Absorb (other_row : nat).

Definition half_cells (f : point -> point -> nat) (h : half) : nat :=
  f (row h, false) (column h, side h) + f (row h, true) (column h, negb (side h)).
Definition block (i J : nat) : list half := [Half i J false; Half i J true].

Definition carry_out (h : half) (task : job) : list route :=
  let (i, J, b) := h in
  match task with
  | Through m =>
      let middle := if m =? i then true else negb b in
      [Single (i, false) (m, middle) (J, b); Single (i, true) (m, negb middle) (J, negb b)]
  | Absorb k => [Zigzag (i, false) (J, b) (k, false) (J, negb b); Zigzag (i, true) (J, negb b) (k, true) (J, b)]
  end.

Definition by_job (through absorb : nat -> nat) (task : job) : nat :=
  match task with Through m => through m | Absorb k => absorb k end.

Lemma job_cells f h task : sum (carry_out h task) (cells f) =
  half_cells f h + by_job (fun _ => 0) (fun k => sum (block k (column h)) (half_cells f)) task.
Proof. destruct h as [i J []], task; unfold half_cells; cbn; lia. Qed.

Lemma job_gains f h task : sum (carry_out h task) (gains f) = by_job (both f) (fun _ => 0) task.
Proof. destruct h as [i J []], task as [m |]; unfold both; cbn; try destruct (m =? i); cbn; lia. Qed.

Lemma job_losses f h task :
  sum (carry_out h task) (losses f) = by_job (fun _ => 0) (fun k => both f k + both f (column h)) task.
Proof. destruct h as [i J []], task; unfold both; cbn; lia. Qed.

Lemma job_between z u h task : sum (carry_out h task) (between z u) =
  2 * by_job (fun m => joins (row h) m z u + joins m (column h) z u) (fun _ => joins (row h) (column h) z u) task.
Proof. destruct h, task; cbn; lia. Qed.

Lemma job_fits n h task : row h < column h < n -> by_job id (fun _ => 0) task < n ->
  sum (carry_out h task) (links (misfit n)) = 0.
Proof.
  destruct h as [i J b], task as [m |]; cbn [carry_out sum links row column by_job]; unfold id; intros.
  - destruct (Nat.eqb_spec m i), b; rewrite !fitting; cbn [fst snd negb]; auto; lia.
  - rewrite !fitting; cbn [fst snd]; lia.
Qed.

Lemma job_mirrored h task : mirrored (carry_out h task).
Proof. intros f _. destruct h as [i J []], task as [m |]; unfold mate; cbn; try destruct (m =? i); cbn; lia. Qed.

(* Which half gets which job never matters. *)
Definition assign (halves : list half) (jobs : list job) : list route :=
  flat_map (fun order => carry_out (fst order) (snd order)) (combine halves jobs).

Lemma assign_le G A B halves : forall jobs,
  (forall h task, In h halves -> In task jobs -> sum (carry_out h task) G <= A h + B task) ->
  sum (assign halves jobs) G <= sum halves A + sum jobs B.
Proof.
  unfold assign. induction halves as [| h halves IH]; intros [| task jobs] H; try (cbn; lia).
  cbn [combine flat_map sum fst snd In] in *. rewrite sum_app. generalize (IH jobs ltac:(auto)) (H h task). intuition lia.
Qed.

Lemma assign_ge G A B halves : forall jobs, length halves = length jobs ->
  (forall h task, In h halves -> In task jobs -> A h + B task <= sum (carry_out h task) G) ->
  sum halves A + sum jobs B <= sum (assign halves jobs) G.
Proof.
  unfold assign. induction halves as [| h halves IH]; intros [| task jobs] size H; try easy.
  cbn [combine flat_map sum fst snd In length] in *. rewrite sum_app.
  generalize (IH jobs ltac:(lia) ltac:(auto)) (H h task). intuition lia.
Qed.

Lemma assign_eq G A B halves jobs : length halves = length jobs ->
  (forall h task, In h halves -> In task jobs -> sum (carry_out h task) G = A h + B task) ->
  sum (assign halves jobs) G = sum halves A + sum jobs B.
Proof. intros size H. apply Nat.le_antisymm; [apply assign_le | apply assign_ge]; auto; intros; now rewrite H. Qed.

Lemma assign_none G halves jobs : (forall h task, In h halves -> In task jobs -> sum (carry_out h task) G = 0) ->
  sum (assign halves jobs) G = 0.
Proof.
  intros H. unfold assign. rewrite sum_flat_map. apply sum_zero. intros [h task] I.
  apply H; [eapply in_combine_l | eapply in_combine_r]; eauto.
Qed.

Lemma assign_mirrored halves jobs : mirrored (assign halves jobs).
Proof. apply mirrored_flat_map. intros. apply job_mirrored. Qed.
