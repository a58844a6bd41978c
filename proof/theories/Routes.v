(* Routes through the cells between A and B become 5-cycles once their links have colours in C. *)
From C5 Require Import Statement Sums Edges Points Twins.

Inductive route := Single (a middle b : point) | Zigzag (a b1 a1 b : point).

(* Sums over a route's cells, over its links, and over the vertices that gain and that lose excess. *)
Definition cells (f : point -> point -> nat) (x : route) : nat :=
  match x with Single a _ b => f a b | Zigzag a b1 a1 b => f a b1 + f a1 b1 + f a1 b end.
Definition links (f : point -> point -> nat) (x : route) : nat :=
  match x with Single a w b => f a w + f w b | Zigzag a _ _ b => f a b end.
Definition gains (f : point -> nat) (x : route) : nat := match x with Single _ w _ => f w | _ => 0 end.
Definition losses (f : point -> nat) (x : route) : nat := match x with Zigzag _ b1 a1 _ => f b1 + f a1 | _ => 0 end.

(* Positive for a loop, and for a link with an end outside the n nodes. *)
Definition misfit (n : nat) (a b : point) : nat := is a b + one (n <=? fst a) + one (n <=? fst b).

(* Twice the node graph's edges between z and u; for z = u, twice the inner links. *)
Definition between (z u : nat) : route -> nat := links (fun a b => joins (fst a) (fst b) z u).

Definition mirrored (routes : list route) : Prop := forall f, (forall a b, f a b = f b a) ->
  sum routes (links (fun a b => f (mate a) (mate b))) = sum routes (links f).

Lemma misfit_zero n a b : misfit n a b = 0 -> a <> b /\ fst a < n /\ fst b < n.
Proof. unfold misfit. destruct (is_spec a b) as [[_ ->] | [? _]]; cases. auto. Qed.

Lemma fitting n a b : fst a <> fst b \/ snd a <> snd b -> fst a < n -> fst b < n -> misfit n a b = 0.
Proof. unfold misfit. destruct (is_spec a b) as [[-> _] | [_ ->]]; [tauto | cases]. Qed.

Lemma mirrored_app routes others : mirrored routes -> mirrored others -> mirrored (routes ++ others).
Proof. intros M N f turn. now rewrite !sum_app, M, N. Qed.

Lemma mirrored_flat_map {A} (part : A -> list route) l : (forall x, mirrored (part x)) -> mirrored (flat_map part l).
Proof. intros M f turn. rewrite !sum_flat_map. apply sum_ext. intros. now apply M. Qed.

Section Closing.
  Variables n t : nat.

  Definition link_count (routes : list route) (v w : point) : nat := sum routes (links (fun a b => linked a b v w)).

  (* A sum over the edges from A and B to C that the coloured links stand for. *)
  Definition over_ends (share : point -> point -> nat -> nat) (h : point -> nat -> nat) : nat :=
    sum (below t) (fun c => over_points n (fun v => over_points n (fun w => share v w c * h v c))).

  Lemma take_colour a b rest share : misfit n a b = 0 -> shares n t (fun v w => linked a b v w + rest v w) share ->
    exists c others, shares n t rest others /\ forall h, over_ends share h = h a c + h b c + over_ends others h.
  Proof.
    intros (different & Ha & Hb)%misfit_zero [undirected counts].
    assert (ends : forall v w, linked a b v w = 0 \/ linked a b v w = 1 /\ (v = a /\ w = b \/ v = b /\ w = a)).
    { intros. unfold linked.
      destruct (is_spec v a) as [[? ->] | [? ->]], (is_spec w b) as [[? ->] | [? ->]],
        (is_spec v b) as [[? ->] | [? ->]], (is_spec w a) as [[? ->] | [? ->]]; cbn; auto; congruence. }
    destruct (sum_positive (below t) (share a b)) as (c & Hc%in_below & present).
    { rewrite counts by easy. unfold linked. destruct (is_spec a a), (is_spec b b); intuition nia. }
    set (others v w d := share v w d - same d c * linked a b v w).
    assert (split : forall v w d, share v w d = same d c * linked a b v w + others v w d).
    { intros. unfold others. generalize (undirected a b c). cases. subst d.
      destruct (ends v w) as [-> | [-> [[-> ->] | [-> ->]]]]; lia. }
    exists c, others. repeat split.
    - intros. unfold others, linked. rewrite undirected. lia.
    - intros v w Hv Hw. generalize (counts v w Hv Hw).
      rewrite (sum_ext _ _ _ (fun d _ => split v w d)), sum_add, sum_pick by easy.
      change (fun d => others v w d) with (others v w). lia.
    - intros h. unfold over_ends. rewrite <- (sum_pick t c (fun d => h a d + h b d) Hc), <- sum_add.
      apply sum_ext. intros d _.
      rewrite Nat.mul_add_distr_l, <- (over_points_pick n a (fun v => same d c * h v d) Ha).
      rewrite <- (over_points_pick n b (fun v => same d c * h v d) Hb), <- !over_points_add.
      apply over_points_ext. intros v _. rewrite <- (over_points_linked n), <- over_points_add by easy.
      apply over_points_ext. intros w _. rewrite split. lia.
  Qed.

  Lemma close routes : sum routes (links (misfit n)) = 0 -> forall share, shares n t (link_count routes) share ->
    exists cycles, Forall (fun cycle => length cycle = 5) cycles /\ forall h,
      sum cycles (fun cycle => sum (cycle_edges cycle) h) =
      sum routes (cells (fun a b => h (edge (number a) (number b)))) +
      over_ends share (fun v c => h (edge (number v) (2 * n + c))).
  Proof.
    assert (turn : forall x y, edge x y = edge y x) by (intros; unfold edge; f_equal; lia).
    induction routes as [| [a w b | a b1 a1 b] routes IH]; cbn [sum links]; intros fit share S.
    - exists []. split; [easy |]. intros h. symmetry. apply sum_zero. intros c Hc.
      assert (none : forall f, (forall v, fst v < n -> f v = 0) -> over_points n f = 0).
      { intros f H. rewrite (over_points_ext _ _ _ H). now apply sum_zero. }
      apply none. intros v Hv. apply none. intros w Hw.
      generalize (sum_term _ (share v w) c Hc). rewrite (proj2 S) by easy. cbn. nia.
    - destruct (take_colour a w (fun v x => linked w b v x + link_count routes v x) share) as (c & share1 & S1 & E1).
      { lia. }
      { split; [apply S |]. intros. rewrite (proj2 S) by easy. unfold link_count. cbn. lia. }
      destruct (take_colour w b (link_count routes) share1) as (d & share2 & S2 & E2); [lia | easy |].
      destruct (IH ltac:(lia) share2 S2) as (cycles & five & E).
      exists ([number a; 2 * n + c; number w; 2 * n + d; number b] :: cycles). split; [auto |].
      intros h. cbn [sum cycle_edges cells]. rewrite E, E1, E2, !(turn (2 * n + _)), (turn (number b) (number a)). lia.
    - destruct (take_colour a b (link_count routes) share) as (c & share1 & S1 & E1); [lia | easy |].
      destruct (IH ltac:(lia) share1 S1) as (cycles & five & E).
      exists ([number a; number b1; number a1; number b; 2 * n + c] :: cycles). split; [auto |].
      intros h. cbn [sum cycle_edges cells]. rewrite E, E1, (turn (2 * n + _)), (turn (number b1)). lia.
  Qed.
End Closing.

Lemma links_le n routes f g : sum routes (links (misfit n)) = 0 ->
  (forall a b, a <> b -> fst a < n -> fst b < n -> f a b <= g a b) -> sum routes (links f) <= sum routes (links g).
Proof.
  intros fit H. apply sum_le. intros x I%(sum_term _ (links (misfit n))).
  assert (forall a b, misfit n a b = 0 -> f a b <= g a b) as G by (intros a b (? & ? & ?)%misfit_zero; auto).
  destruct x; cbn in *; [apply Nat.add_le_mono |]; apply G; lia.
Qed.

Lemma links_ext n routes f g : sum routes (links (misfit n)) = 0 ->
  (forall a b, a <> b -> fst a < n -> fst b < n -> f a b = g a b) -> sum routes (links f) = sum routes (links g).
Proof. intros fit H. apply Nat.le_antisymm; apply (links_le n); auto; intros; now rewrite H. Qed.

Lemma links_add routes f g : sum routes (links (fun a b => f a b + g a b)) = sum routes (links f) + sum routes (links g).
Proof. rewrite <- sum_add. apply sum_ext. intros [] _; cbn; lia. Qed.

Theorem routes_decompose r s t n (rank : nat -> nat) routes :
  r + s = 2 * n ->
  sum routes (links (misfit n)) = 0 ->
  (forall h, sum routes (cells (fun a b => h (number a) (number b))) =
             sum (below r) (fun a => sum (below s) (fun b => h a (r + b)))) ->
  (forall f, sum routes (links (fun a b => f a + f b)) = t * over_points n f) ->
  mirrored routes ->
  (forall z u, z < n -> u < n -> z <> u -> rank z <= rank u -> sum routes (between z u) <= sum routes (between z z)) ->
  decomposes r s t.
Proof.
  intros size fit cover regular mirror sparse.
  assert (none : forall f, (forall a b, a <> b -> fst a < n -> fst b < n -> f a b = 0) -> sum routes (links f) = 0).
  { intros f H. rewrite (links_ext n _ _ _ fit H). apply sum_zero. now intros []. }
  assert (symmetric : forall v w, link_count routes (mate v) (mate w) = link_count routes v w).
  { intros. unfold link_count. rewrite <- mirror by (intros; unfold linked; lia).
    apply (links_ext n); auto. intros. unfold linked. now rewrite !is_mate. }
  assert (loopless : forall v, link_count routes v v = 0).
  { intros v. apply none. intros a b ? _ _. unfold linked.
    destruct (is_spec v a) as [[? ->] | [? ->]], (is_spec v b) as [[? ->] | [? ->]]; auto; congruence. }
  assert (nodes : forall z u, sum routes (between z u) = 2 * both (link_count routes (z, false)) u).
  { intros. transitivity (both (fun v => both (link_count routes v) u) z).
    - unfold both, link_count. rewrite <- !links_add. apply (links_ext n); auto. intros [x a] [y b] _ _ _.
      unfold joins, linked, is. cbn [fst snd]. rewrite !(Nat.eqb_sym z), !(Nat.eqb_sym u). destruct a, b; cbn [eqb]; lia.
    - unfold both. rewrite <- !(symmetric (z, true)). unfold mate. cbn [fst snd negb]. lia. }
  destruct (colour_links n t rank (link_count routes)) as (share & S & perfect); auto.
  { intros. apply (links_ext n); auto. intros. unfold linked. lia. }
  { intros v w H. destruct (lt_dec (fst v) n); [easy |]. unfold link_count in H. rewrite none in H; [lia |].
    intros a b _ ? ?. unfold linked.
    destruct (is_spec v a) as [[? _] | [_ ->]], (is_spec v b) as [[? _] | [_ ->]]; subst; lia. }
  { intros v Hv. unfold link_count. rewrite over_points_sum.
    transitivity (sum routes (links (fun a b => over_points n (fun w => linked a b v w * 1)))).
    { apply sum_ext. intros [] _; cbn [links]; rewrite <- ?over_points_add; apply over_points_ext; intros; lia. }
    rewrite (links_ext n _ _ (fun a b => is a v * 1 + is b v * 1) fit), regular, over_points_pick; auto; [lia |].
    intros. now rewrite over_points_linked, !(is_symmetric v). }
  { intros z u Hz Hu ? order. generalize (sparse z u Hz Hu ltac:(easy) order). rewrite !nodes. unfold both.
    rewrite loopless. lia. }
  destruct (close n t routes fit share S) as (cycles & five & E).
  apply (decomposes_of_sums r s t cycles five). intros h. rewrite E, (cover (fun a b => h (edge a b))).
  assert (ordered : forall a b, a <= b -> edge a b = (a, b)) by (intros; unfold edge; f_equal; lia).
  unfold over_graph, over_ends. f_equal.
  - apply sum_ext. intros a ?%in_below. apply sum_ext. intros. now rewrite ordered by lia.
  - rewrite size, (sum_exchange (below (2 * n))). apply sum_ext. intros c _. rewrite <- over_points_numbers.
    apply over_points_ext. intros v Hv. rewrite ordered by (unfold number; destruct (snd v); cbn [one]; lia).
    rewrite <- (Nat.mul_1_l (h _)) at 1. rewrite <- (perfect v c Hv) at 1.
    unfold over_points. rewrite <- sum_scale_r. apply sum_ext. intros. unfold both. lia.
Qed.
