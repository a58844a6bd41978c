(* Finite sums of natural numbers, in which every count of this development is expressed. *)
From Coq Require Export Arith Bool Lia List Morphisms Permutation Setoid ZifyNat.
(* [lia] needs this for [mod] and [/], and no longer loads it from Rocq 9.1 on. *)
From Coq Require Export PreOmega.
Export ListNotations.

(* Rocq deprecates the library's lemmas of these names, and Coq 8.16 lacks their successors. *)
Lemma seq_length n : forall first, length (seq first n) = n.
Proof. induction n; cbn; auto. Qed.
Lemma app_length {A} (l m : list A) : length (l ++ m) = length l + length m.
Proof. induction l; cbn; auto. Qed.
Lemma firstn_length {A} n : forall l : list A, length (firstn n l) = Nat.min n (length l).
Proof. induction n; intros []; cbn; auto. Qed.
Lemma skipn_length {A} n : forall l : list A, length (skipn n l) = length l - n.
Proof. induction n; intros []; cbn; auto. Qed.

Fixpoint sum {A} (l : list A) (f : A -> nat) : nat :=
  match l with [] => 0 | x :: rest => f x + sum rest f end.

Definition one (b : bool) : nat := if b then 1 else 0.
Notation below n := (seq 0 n).
Notation same x y := (one (x =? y)).

(* How often the edge ab joins v to w. A loop counts twice. *)
Definition joins (a b v w : nat) : nat := same a v * same b w + same a w * same b v.

(* Decides every comparison in the goal, and then tries arithmetic. *)
Ltac cases :=
  repeat (match goal with
          | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b)
          | |- context [?a <? ?b] => destruct (Nat.ltb_spec a b)
          | |- context [?a <=? ?b] => destruct (Nat.leb_spec a b)
          end; cbn [one andb orb negb]; try lia);
  try lia.

(* Removes the equality tests in the goal that are false by arithmetic alone. *)
Ltac settle :=
  repeat match goal with |- context [?a =? ?b] => rewrite (proj2 (Nat.eqb_neq a b)) by lia end;
  cbn [one]; rewrite ?Nat.mul_0_l, ?Nat.mul_0_r.

Section Lists.
  Context {A : Type}.
  Implicit Types (l : list A) (f g : A -> nat).

  Lemma sum_le l f g : (forall x, In x l -> f x <= g x) -> sum l f <= sum l g.
  Proof. induction l; cbn; intros H; [lia | apply Nat.add_le_mono; auto]. Qed.

  Lemma sum_ext l f g : (forall x, In x l -> f x = g x) -> sum l f = sum l g.
  Proof. induction l; cbn; auto. Qed.

  Global Instance sum_proper l : Proper (pointwise_relation A eq ==> eq) (sum l).
  Proof. intros f g H. apply sum_ext. auto. Qed.

  Lemma sum_add l f g : sum l (fun x => f x + g x) = sum l f + sum l g.
  Proof. induction l; cbn; lia. Qed.

  Lemma sum_scale l k f : sum l (fun x => k * f x) = k * sum l f.
  Proof. induction l; cbn; lia. Qed.

  Lemma sum_scale_r l k f : sum l (fun x => f x * k) = sum l f * k.
  Proof. induction l; cbn; lia. Qed.

  Lemma sum_const l k : sum l (fun _ => k) = length l * k.
  Proof. induction l; cbn; lia. Qed.

  Lemma sum_zero l f : (forall x, In x l -> f x = 0) -> sum l f = 0.
  Proof. intros H. rewrite (sum_ext _ _ _ H), sum_const. lia. Qed.

  Lemma length_sum l : length l = sum l (fun _ => 1).
  Proof. rewrite sum_const. lia. Qed.

  Lemma sum_app l l' f : sum (l ++ l') f = sum l f + sum l' f.
  Proof. induction l; cbn; lia. Qed.

  Lemma sum_repeat (x : A) k f : sum (repeat x k) f = k * f x.
  Proof. induction k; cbn; lia. Qed.

  Lemma sum_permutation l l' f : Permutation l l' -> sum l f = sum l' f.
  Proof. induction 1; cbn; lia. Qed.

  Lemma sum_term l f x : In x l -> f x <= sum l f.
  Proof. induction l; cbn; [tauto | intros [-> | H]; [| apply IHl in H]; lia]. Qed.

  Lemma sum_lt l f g x : In x l -> f x < g x -> (forall y, In y l -> f y <= g y) -> sum l f < sum l g.
  Proof.
    intros (before & after & ->)%in_split less H. rewrite !sum_app. cbn.
    pose proof (sum_le before f g). pose proof (sum_le after f g).
    assert (sum before f <= sum before g /\ sum after f <= sum after g) by auto 7 with datatypes. lia.
  Qed.

  Lemma sum_witness l f g : sum l f < sum l g -> exists x, In x l /\ f x < g x.
  Proof.
    induction l as [| a l IH]; cbn; [lia |]. intros H. destruct (lt_dec (f a) (g a)); [eauto |].
    destruct IH as (x & ? & ?); [lia | eauto].
  Qed.

  Lemma sum_positive l f : 0 < sum l f -> exists x, In x l /\ 0 < f x.
  Proof. intros H. apply (sum_witness l (fun _ => 0)). rewrite sum_const. lia. Qed.

  Lemma greatest l (key : A -> nat) : l <> [] -> exists x, In x l /\ forall y, In y l -> key y <= key x.
  Proof.
    induction l as [| a [| b l] IH]; [easy | exists a; cbn; intuition (subst; lia) |]. intros _.
    destruct IH as (x & inside & top); [easy |]. destruct (le_dec (key a) (key x)).
    - exists x. split; [now right |]. intros y [<- | H]; auto.
    - exists a. split; [now left |]. intros y [<- | H%top]; lia.
  Qed.
End Lists.

Lemma sum_map {A B} (h : A -> B) l f : sum (map h l) f = sum l (fun x => f (h x)).
Proof. induction l; cbn; lia. Qed.

Lemma sum_flat_map {A B} (h : A -> list B) l f : sum (flat_map h l) f = sum l (fun x => sum (h x) f).
Proof. induction l; cbn; rewrite ?sum_app; lia. Qed.

Lemma sum_exchange {A B} (l : list A) (l' : list B) f :
  sum l (fun x => sum l' (fun y => f x y)) = sum l' (fun y => sum l (fun x => f x y)).
Proof. induction l; cbn; [now rewrite sum_zero | now rewrite sum_add, IHl]. Qed.

Lemma in_below x n : In x (below n) <-> x < n.
Proof. rewrite in_seq. lia. Qed.

Lemma sum_last n f : sum (below (S n)) f = sum (below n) f + f n.
Proof. rewrite seq_S, sum_app. cbn. lia. Qed.

Lemma sum_split m n f : sum (below (m + n)) f = sum (below m) f + sum (below n) (fun i => f (m + i)).
Proof. induction n; [rewrite Nat.add_0_r; cbn | rewrite Nat.add_succ_r, !sum_last]; lia. Qed.

Lemma sum_in_twos n f : sum (below (2 * n)) f = sum (below n) (fun i => f (2 * i) + f (2 * i + 1)).
Proof.
  induction n; [easy |]. replace (2 * S n) with (S (S (2 * n))) by lia.
  rewrite !sum_last, Nat.add_1_r. lia.
Qed.

Lemma sum_delta n a f : sum (below n) (fun x => same x a * f x) = one (a <? n) * f a.
Proof. induction n; [easy |]. rewrite sum_last, IHn. cases. subst. lia. Qed.

Lemma sum_pick n a f : a < n -> sum (below n) (fun x => same x a * f x) = f a.
Proof. intros. rewrite sum_delta. cases. Qed.

Lemma sum_count n k a : sum (below n) (fun x => same (k + x) a) = one (k <=? a) * one (a <? k + n).
Proof. induction n; [cbn [sum seq] | rewrite sum_last, IHn]; cases. Qed.

Lemma sum_initial n k : sum (below n) (fun x => one (x <? k)) = Nat.min n k.
Proof. induction n; [easy |]. rewrite sum_last, IHn. cases. Qed.

(* Two sums that differ in one term. *)
Lemma sum_change n a f g :
  a < n -> (forall x, x <> a -> f x = g x) -> sum (below n) f + g a = sum (below n) g + f a.
Proof.
  intros inside H. rewrite <- (sum_pick n a f), <- (sum_pick n a g), <- !sum_add by easy.
  apply sum_ext. intros x _. specialize (H x). cases.
Qed.
