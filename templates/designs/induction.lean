
/-! ## Wilson's constructions, and the checker of an induction on all orders

Nothing here needs to be trusted either. -/

namespace Spectrum
open Checker

/-- A block, whose arcs stay within it, and an index. -/
structure Problem where
  shape : Shape
  index : Nat
  inside : ∀ a ∈ shape.arcs, a.1 < shape.size ∧ a.2 < shape.size

theorem two_digits {a b m n : Nat} (ha : a < m) (hb : b < n) : a * n + b < m * n :=
  Nat.lt_of_lt_of_le (by rw [Nat.succ_mul]; omega) (Nat.mul_le_mul_right n ha)

theorem digits (a : Nat) {b n : Nat} (hb : b < n) : (a * n + b) / n = a ∧ (a * n + b) % n = b :=
  ⟨by rw [Nat.mul_comm, Nat.mul_add_div (by omega), Nat.div_eq_of_lt hb]; rfl, Nat.mul_add_mod_of_lt hb⟩

section Rule
open Classical
variable {α β : Type} {G : Problem}

def arcsOf (G : Problem) (bs : List (Nat → α)) : List (α × α) :=
  bs.flatMap fun b => G.shape.arcs.map fun a => (b a.1, b a.2)

/-- Blocks on the vertices `V` cover just the arcs `R`. -/
def Dec (G : Problem) (V : α → Prop) (R : α → α → Prop) : Prop :=
  ∃ bs : List (Nat → α), (∀ b ∈ bs, ∀ i < G.shape.size, V (b i) ∧ ∀ j < G.shape.size, b i = b j → i = j) ∧
    ∀ u v, (arcsOf G bs).countP (fun a => @decide (a = (u, v)) (propDecidable _)) = if R u v then G.index else 0

def On (G : Problem) (V : α → Prop) (P : α → α → Prop) : Prop := Dec G V fun u v => V u ∧ V v ∧ P u v
def Complete (G : Problem) (n : Nat) : Prop := On G (· < n) (· ≠ ·)
/-- The complete graph on g + h vertices, less the edges among the last h unless it `isWhole`. -/
def Holed (G : Problem) (g h : Nat) (isWhole : Prop) : Prop :=
  On G (· < g + h) fun u v => u ≠ v ∧ (isWhole ∨ u < g ∨ v < g)
def Multi (G : Problem) (ws : List Nat) : Prop := On G (fun p : Nat × Nat => p.2 < ws.getD p.1 0) (·.1 ≠ ·.1)

theorem Dec.mono {V W : α → Prop} {R Q} (h : Dec G V R) (sub : ∀ u, V u → W u) (same : ∀ u v, R u v ↔ Q u v) :
    Dec G W Q := by
  obtain ⟨bs, fit, count⟩ := h
  exact ⟨bs, fun b hb i hi => ⟨sub _ (fit b hb i hi).1, (fit b hb i hi).2⟩, fun u v => by simp only [count, same]⟩

theorem Dec.empty {V : α → Prop} {R} (h : ∀ u v, ¬ R u v) : Dec G V R := ⟨[], by simp, by simp [arcsOf, h]⟩

theorem Dec.add {V : α → Prop} {R Q} (h : Dec G V R) (h' : Dec G V Q) (apart : ∀ u v, R u v → ¬ Q u v) :
    Dec G V fun u v => R u v ∨ Q u v := by
  obtain ⟨bs, fit, count⟩ := h
  obtain ⟨cs, fit', count'⟩ := h'
  refine ⟨bs ++ cs, fun b hb => (List.mem_append.1 hb).elim (fit b) (fit' b), fun u v => ?_⟩
  rw [show arcsOf G (bs ++ cs) = arcsOf G bs ++ arcsOf G cs from List.flatMap_append, List.countP_append, count, count']
  have := apart u v
  by_cases r : R u v <;> by_cases q : Q u v <;> simp_all

theorem Dec.union {V : α → Prop} (R : Nat → α → α → Prop) (N) (each : ∀ i < N, Dec G V (R i))
    (apart : ∀ i < N, ∀ j < N, ∀ u v, R i u v → R j u v → i = j) : Dec G V fun u v => ∃ i < N, R i u v := by
  induction N with
  | zero => exact Dec.empty (by simp)
  | succ N ih =>
    refine ((ih (fun i _ => each i (by omega)) fun i _ j _ => apart i (by omega) j (by omega)).add
      (each N (by omega)) ?_).mono (fun _ h => h) fun u v => (Nat.exists_lt_succ_right (p := (R · u v))).symm
    rintro u v ⟨i, hi, r⟩ r'
    have := apart i (by omega) N (by omega) u v r r'
    omega

theorem ends {V : α → Prop} {bs : List (Nat → α)} (fit : ∀ b ∈ bs, ∀ i < G.shape.size, V (b i)) :
    ∀ a ∈ arcsOf G bs, V a.1 ∧ V a.2 := by
  simp only [arcsOf, List.mem_flatMap, List.mem_map]
  rintro _ ⟨b, hb, a, ha, rfl⟩
  exact ⟨fit b hb _ (G.inside a ha).1, fit b hb _ (G.inside a ha).2⟩

theorem On.map {V : α → Prop} {W : β → Prop} {P Q} (h : On G V P) (f : α → β) (g : β → α)
    (hf : ∀ a, V a → W (f a) ∧ g (f a) = a) (hg : ∀ b, W b → V (g b) ∧ f (g b) = b)
    (same : ∀ u v, W u → W v → (P (g u) (g v) ↔ Q u v)) : On G W Q := by
  obtain ⟨bs, fit, count⟩ := h
  have inV := ends fun b hb i hi => (fit b hb i hi).1
  refine ⟨bs.map (f ∘ ·), List.forall_mem_map.2 fun b hb i hi => ⟨(hf _ (fit b hb i hi).1).1, fun j hj e => ?_⟩, fun u v => ?_⟩
  · refine (fit b hb i hi).2 j hj ?_
    rw [← (hf _ (fit b hb i hi).1).2, ← (hf _ (fit b hb j hj).1).2]
    exact congrArg g e
  have : arcsOf G (bs.map (f ∘ ·)) = (arcsOf G bs).map fun a => (f a.1, f a.2) := by
    simp [arcsOf, List.flatMap_map, List.map_flatMap, Function.comp_def]
  rw [this, List.countP_map]
  by_cases w : W u ∧ W v
  · have c := count (g u) (g v)
    simp only [(hg u w.1).1, (hg v w.2).1, same u v w.1 w.2, true_and] at c
    simp only [w, true_and]
    rw [← c]
    refine List.countP_congr fun ⟨a, b⟩ ha => ?_
    have := hf a (inV _ ha).1; have := hf b (inV _ ha).2; have := hg u w.1; have := hg v w.2
    simp only [Function.comp, decide_eq_true_eq, Prod.mk.injEq]
    grind
  · rw [if_neg (by grind), List.countP_eq_zero]
    intro ⟨a, b⟩ ha
    have := hf a (inV _ ha).1; have := hf b (inV _ ha).2
    simp only [Function.comp, decide_eq_true_eq, Prod.mk.injEq]
    grind

/-- A list without repeats, and its positions, carry the same decompositions. -/
theorem on_list {L : List α} (d : α) (nodup : L.Nodup) (P : α → α → Prop) (Q : Nat → Nat → Prop)
    (same : ∀ i < L.length, ∀ j < L.length, P (L.getD i d) (L.getD j d) ↔ Q i j) :
    On G (· ∈ L) P ↔ On G (· < L.length) Q := by
  have hf (i) (h : i < L.length) : L.getD i d ∈ L ∧ L.idxOf (L.getD i d) = i := by
    rw [← List.getElem_eq_getD (h := h)]
    exact ⟨List.getElem_mem h, nodup.idxOf_getElem i h⟩
  have hg (a) (h : a ∈ L) : L.idxOf a < L.length ∧ L.getD (L.idxOf a) d = a := by
    have less := List.idxOf_lt_length_of_mem h
    exact ⟨less, by rw [← List.getElem_eq_getD (h := less), List.getElem_idxOf]⟩
  refine ⟨fun h => h.map (L.idxOf ·) (L.getD · d) hg hf fun u v hu hv => same u hu v hv, fun h => h.map (L.getD · d) (L.idxOf ·) hf hg fun u v hu hv => ?_⟩
  rw [← same _ (hg u hu).1 _ (hg v hv).1, (hg u hu).2, (hg v hv).2]

theorem complete_iff {L : List α} (d : α) (nodup : L.Nodup) : On G (· ∈ L) (· ≠ ·) ↔ Complete G L.length :=
  on_list d nodup _ _ fun _ hi _ hj => not_congr (List.getD_inj hi hj nodup)

def pairs (k : Nat) (f : Nat → List α) : List (Nat × α) := (List.range k).flatMap fun i => (f i).map (i, ·)

theorem mem_pairs {k} {f : Nat → List α} {p} : p ∈ pairs k f ↔ p.1 < k ∧ p.2 ∈ f p.1 := by
  cases p; simp [pairs]

theorem nodup_tagged {L : List α} (i : Nat) (h : L.Nodup) : (L.map (i, ·)).Nodup :=
  List.pairwise_map.2 (h.imp (by simp))

theorem nodup_pairs {k} {f : Nat → List α} (h : ∀ i, (f i).Nodup) : (pairs k f).Nodup :=
  List.pairwise_flatMap.2 ⟨fun i _ => nodup_tagged i (h i), List.pairwise_lt_range.imp (by grind)⟩

theorem length_pairs {k} {f : Nat → List α} : (pairs k f).length = sumTo (fun i => (f i).length) k := by
  simp [pairs, sumTo_range]

/-- A transversal design: the block (x, y) has the point `T x y i` of group i. -/
def TD (k m : Nat) : Prop := ∃ T : Nat → Nat → Nat → Nat,
  (∀ i < k, ∀ j < i, ∀ a < m, ∀ b < m, ∃ x < m, ∃ y < m, T x y i = a ∧ T x y j = b) ∧
  (∀ i < k, ∀ j < i, ∀ x < m, ∀ y < m, ∀ x' < m, ∀ y' < m, T x y i = T x' y' i → T x y j = T x' y' j → x = x' ∧ y = y') ∧
  ∀ x < m, ∀ y < m, ∀ i < k, T x y i < m

/-- The rule. Point a of group i has the weight `wt i a`, and there are h further vertices, whose
own edges the last group covers. -/
theorem weight_and_fill {k m h : Nat} (wt : Nat → Nat → Nat) (td : TD k m) (pos : 0 < k)
    (blocks : ∀ point : Nat → Nat, Multi G ((List.range k).map fun i => wt i (point i)))
    (groups : ∀ i < k, Holed G (sumTo (wt i) m) h (i + 1 = k)) :
    Complete G (sumTo (fun i => sumTo (wt i) m) k + h) := by
  obtain ⟨T, some, once, below⟩ := td
  let cells (i) := pairs m fun a => List.range (wt i a)
  let extra : List (Nat × Nat × Nat) := (List.range h).map fun s => (k, 0, s)
  let Own (u : Nat × Nat × Nat) := u.1 < k ∧ u.2.1 < m ∧ u.2.2 < wt u.1 u.2.1
  let Extra (u : Nat × Nat × Nat) := u.1 = k ∧ u.2.1 = 0 ∧ u.2.2 < h
  have mem_extra (u) : u ∈ extra ↔ Extra u := by
    obtain ⟨a, b, c⟩ := u
    simp only [extra, Extra, List.mem_map, List.mem_range, Prod.mk.injEq]; grind
  have nodup_extra : extra.Nodup := List.pairwise_map.2 (List.nodup_range.imp (by simp))
  have nodup_cells (i) : (cells i).Nodup := nodup_pairs fun _ => List.nodup_range
  have length_cells (i) : (cells i).length = sumTo (wt i) m := by simp [cells, length_pairs]
  let V (u) := Own u ∨ Extra u
  have across : Dec G V fun u v => ∃ x < m, ∃ y < m, (Own u ∧ T x y u.1 = u.2.1) ∧ (Own v ∧ T x y v.1 = v.2.1) ∧ u.1 ≠ v.1 := by
    have unique : ∀ x < m, ∀ y < m, ∀ x' < m, ∀ y' < m, ∀ u v : Nat × Nat × Nat,
        (Own u ∧ T x y u.1 = u.2.1) ∧ (Own v ∧ T x y v.1 = v.2.1) ∧ u.1 ≠ v.1 →
        (Own u ∧ T x' y' u.1 = u.2.1) ∧ (Own v ∧ T x' y' v.1 = v.2.1) ∧ u.1 ≠ v.1 → x = x' ∧ y = y' := by
      intro x hx y hy x' hx' y' hy' u v ⟨⟨ou, _⟩, ⟨ov, _⟩, ne⟩ ⟨⟨_, _⟩, ⟨_, _⟩, _⟩
      rcases Nat.lt_or_gt_of_ne ne with l | l
      · exact once _ ov.1 _ l x hx y hy x' hx' y' hy' (by omega) (by omega)
      · exact once _ ou.1 _ l x hx y hy x' hx' y' hy' (by omega) (by omega)
    refine Dec.union _ m (fun x hx => Dec.union _ m (fun y hy => ?_) fun y hy y' hy' u v r r' => (unique x hx y hy x hx y' hy' u v r r').2)
      fun x hx x' hx' u v ⟨y, hy, r⟩ ⟨y', hy', r'⟩ => (unique x hx y hy x' hx' y' hy' u v r r').1
    have size (i s) : s < ((List.range k).map fun i => wt i (T x y i)).getD i 0 ↔ i < k ∧ s < wt i (T x y i) := by
      by_cases l : i < k <;> simp [l]
    have : On G (fun u => Own u ∧ T x y u.1 = u.2.1) (·.1 ≠ ·.1) :=
      (blocks (T x y)).map (fun p => (p.1, T x y p.1, p.2)) (fun u => (u.1, u.2.2))
        (fun p hp => have hp := (size _ _).1 hp; ⟨⟨⟨hp.1, below x hx y hy _ hp.1, hp.2⟩, rfl⟩, rfl⟩)
        (fun u ⟨o, e⟩ => ⟨(size _ _).2 ⟨o.1, e ▸ o.2.2⟩, by simp [e]⟩) fun _ _ _ _ => Iff.rfl
    exact Dec.mono this (fun u h => Or.inl h.1) fun _ _ => Iff.rfl
  let In (i) (u : Nat × Nat × Nat) := Own u ∧ u.1 = i ∨ Extra u
  have within : Dec G V fun u v => ∃ i < k, In i u ∧ In i v ∧ u ≠ v ∧ (i + 1 = k ∨ u.1 < k ∨ v.1 < k) := by
    refine Dec.union _ k (fun i hi => ?_) (by simp only [In, Own, Extra]; grind)
    have mem (u) : u ∈ (cells i).map (i, ·) ++ extra ↔ In i u := by
      have : u ∈ (cells i).map (i, ·) ↔ u.1 = i ∧ u.2 ∈ cells i := by cases u; grind
      simp only [List.mem_append, this, mem_extra, cells, mem_pairs, List.mem_range, In, Own]; grind
    have nodup : ((cells i).map (i, ·) ++ extra).Nodup :=
      List.nodup_append.2 ⟨nodup_tagged i (nodup_cells i), nodup_extra, by simp only [mem_extra, Extra, List.mem_map]; grind⟩
    have length : ((cells i).map (i, ·) ++ extra).length = sumTo (wt i) m + h := by simp [length_cells, extra]
    have early (j) (hj : j < sumTo (wt i) m + h) :
        (((cells i).map (i, ·) ++ extra).getD j (0, 0, 0)).1 < k ↔ j < sumTo (wt i) m := by
      rw [← List.getElem_eq_getD (h := length ▸ hj), List.getElem_append]
      split
      next l => simpa [hi, length_cells] using l
      next l => simpa [extra, length_cells] using l
    have := (on_list (G := G) (0, 0, 0) nodup (fun u v => u ≠ v ∧ (i + 1 = k ∨ u.1 < k ∨ v.1 < k))
      (fun u v => u ≠ v ∧ (i + 1 = k ∨ u < sumTo (wt i) m ∨ v < sumTo (wt i) m)) fun a ha b hb => by
        rw [early a (length ▸ ha), early b (length ▸ hb), ne_eq, List.getD_inj ha hb nodup]).2 (length ▸ groups i hi)
    exact Dec.mono this (fun u h => ((mem u).1 h).imp_left And.left) fun u v => by simp only [mem]
  have mem (u) : u ∈ pairs k cells ++ extra ↔ V u := by simp [mem_extra, cells, mem_pairs, V, Own]
  have nodup : (pairs k cells ++ extra).Nodup :=
    List.nodup_append.2 ⟨nodup_pairs nodup_cells, nodup_extra, by simp only [mem_extra, Extra, mem_pairs]; grind⟩
  suffices On G (· ∈ pairs k cells ++ extra) (· ≠ ·) by
    simpa [length_pairs, length_cells, extra] using (complete_iff (0, 0, 0) nodup).1 this
  refine (across.add within ?_).mono (fun u => (mem u).2) fun u v => ?_
  · rintro u v ⟨_, _, _, _, ⟨⟨ou, _⟩, _⟩, ⟨⟨ov, _⟩, _⟩, ne⟩ ⟨i, _, ⟨_, _⟩ | ⟨_, _⟩, ⟨_, _⟩ | ⟨_, _⟩, _⟩ <;> omega
  simp only [mem]
  constructor
  · rintro (⟨_, _, _, _, ⟨ou, _⟩, ⟨ov, _⟩, ne⟩ | ⟨i, _, iu, iv, ne, _⟩)
    · exact ⟨.inl ou, .inl ov, fun e => ne (e ▸ rfl)⟩
    · exact ⟨iu.imp_left And.left, iv.imp_left And.left, ne⟩
  rintro ⟨ou | eu, ov | ev, ne⟩
  · rcases Nat.lt_trichotomy u.1 v.1 with l | e | l
    · obtain ⟨x, hx, y, hy, a, b⟩ := some _ ov.1 _ l _ ov.2.1 _ ou.2.1
      exact .inl ⟨x, hx, y, hy, ⟨ou, b⟩, ⟨ov, a⟩, by omega⟩
    · exact .inr ⟨_, ov.1, .inl ⟨ou, e⟩, .inl ⟨ov, rfl⟩, ne, .inr (.inl ou.1)⟩
    · obtain ⟨x, hx, y, hy, a, b⟩ := some _ ou.1 _ l _ ou.2.1 _ ov.2.1
      exact .inl ⟨x, hx, y, hy, ⟨ou, a⟩, ⟨ov, b⟩, by omega⟩
  · exact .inr ⟨_, ou.1, .inl ⟨ou, rfl⟩, .inr ev, ne, .inr (.inl ou.1)⟩
  · exact .inr ⟨_, ov.1, .inr eu, .inl ⟨ov, rfl⟩, ne, .inr (.inr ov.1)⟩
  · exact .inr ⟨k - 1, by omega, .inr eu, .inr ev, ne, .inl (by omega)⟩

/-! ### To and from the definition of a decomposition -/

theorem count_eq {G : Problem} (bs : List (Nat → Nat)) (u v) :
    ((bs.map (Block.mk G.shape)).flatMap Block.arcs).count (u, v) = (arcsOf G bs).countP fun a => @decide (a = (u, v)) (propDecidable _) := by
  rw [List.count_eq_countP, List.flatMap_map]
  exact List.countP_congr (by simp)

theorem nodup_vertices (b : Block) : b.vertices.Nodup ↔ ∀ i < b.shape.size, ∀ j < b.shape.size, b.vertexAt i = b.vertexAt j → i = j := by
  simp only [Block.vertices, List.Nodup, List.pairwise_iff_getElem, List.length_map, List.length_range, List.getElem_map, List.getElem_range]
  refine ⟨fun h i hi j hj e => ?_, fun h i j hi hj l e => by have := h i hi j hj e; omega⟩
  have := h i j hi hj; have := h j i hj hi
  omega

theorem decomposes_iff (H : Graph) (P : Nat → Nat → Prop) (same : ∀ u v, H.arcs u v = if P u v then G.index else 0) :
    (∃ blocks, Decomposes H [G.shape] blocks) ↔ On G (· < H.order) P := by
  constructor
  · rintro ⟨blocks, fit, count⟩
    simp only [List.mem_singleton, nodup_vertices] at fit
    have back : (blocks.map (·.vertexAt)).map (Block.mk G.shape) = blocks := by
      rw [List.map_map]
      exact (List.map_congr_left fun b hb => by simp [← (fit b hb).1]).trans (List.map_id _)
    have fits : ∀ b ∈ blocks.map (·.vertexAt), ∀ i < G.shape.size, b i < H.order ∧ ∀ j < G.shape.size, b i = b j → i = j := by
      refine List.forall_mem_map.2 fun b hb i hi => ?_
      obtain ⟨e, inj, low⟩ := fit b hb
      rw [← e] at hi ⊢
      exact ⟨low _ (List.mem_map_of_mem (List.mem_range.2 hi)), inj i hi⟩
    refine ⟨_, fits, fun u v => ?_⟩
    by_cases w : u < H.order ∧ v < H.order
    · have := count u w.1 v w.2
      rw [← back, count_eq, same] at this
      simpa [w] using this
    · rw [if_neg (by grind), List.countP_eq_zero]
      intro a ha
      have := ends (V := (· < H.order)) (fun b hb i hi => (fits b hb i hi).1) a ha
      simp only [decide_eq_true_eq]; grind
  · rintro ⟨bs, fit, count⟩
    refine ⟨bs.map (Block.mk G.shape), List.forall_mem_map.2 fun b hb => ⟨by simp, (nodup_vertices _).2 fun i hi => (fit b hb i hi).2, ?_⟩, fun u hu v hv => ?_⟩
    · simpa [Block.vertices] using fun i hi => (fit b hb i hi).1
    · rw [count_eq, same]
      simpa [hu, hv] using count u v

theorem complete_decomposes {n} : (∃ blocks, Decomposes (copies G.index (complete n)) [G.shape] blocks) ↔ Complete G n :=
  decomposes_iff _ _ fun u v => by by_cases e : u = v <;> simp [copies, complete, e]

def cellsOf (ws : List Nat) : List (Nat × Nat) := pairs ws.length fun i => List.range (ws.getD i 0)

theorem multi_of_decomposes {ws} (h : ∃ blocks, Decomposes (copies G.index (multipartite ws)) [G.shape] blocks)
    (parts : (cellsOf ws).map (·.1) = (List.range ws.sum).map (partOf ws)) : Multi G ws := by
  have h := (decomposes_iff _ (fun u v => partOf ws u ≠ partOf ws v) fun u v => by
    by_cases e : partOf ws u = partOf ws v <;> simp [copies, multipartite, e]).1 h
  have length : (cellsOf ws).length = ws.sum := by simpa using congrArg List.length parts
  have part (i) (hi : i < (cellsOf ws).length) : ((cellsOf ws).getD i (0, 0)).1 = partOf ws i := by
    simpa [hi, length ▸ hi] using congrArg (·[i]?) parts
  have := (on_list (G := G) (L := cellsOf ws) (0, 0) (nodup_pairs fun _ => List.nodup_range) (·.1 ≠ ·.1) (partOf ws · ≠ partOf ws ·)
    fun i hi j hj => by rw [part i hi, part j hj]).2 (length ▸ h)
  have mem (p : Nat × Nat) : p ∈ cellsOf ws ↔ p.2 < ws.getD p.1 0 := by
    by_cases l : p.1 < ws.length <;> simp [cellsOf, mem_pairs, l]
  simpa only [mem, Multi] using this

/-! ### Types: their order and their empty parts do not matter, and a hole is one of them -/

def Alike (ws vs : List Nat) : Prop := ∃ f g : Nat → Nat,
  (∀ i, 0 < ws.getD i 0 → vs.getD (f i) 0 = ws.getD i 0 ∧ g (f i) = i) ∧
  ∀ j, 0 < vs.getD j 0 → ws.getD (g j) 0 = vs.getD j 0 ∧ f (g j) = j

theorem Alike.trans {us vs ws} : Alike us vs → Alike vs ws → Alike us ws := by
  rintro ⟨f, g, hf, hg⟩ ⟨f', g', hf', hg'⟩
  refine ⟨f' ∘ f, g ∘ g', fun i pos => ?_, fun j pos => ?_⟩
  · obtain ⟨a, b⟩ := hf i pos; obtain ⟨c, d⟩ := hf' (f i) (a ▸ pos)
    exact ⟨c.trans a, (congrArg g d).trans b⟩
  · obtain ⟨a, b⟩ := hg' j pos; obtain ⟨c, d⟩ := hg (g' j) (a ▸ pos)
    exact ⟨c.trans a, (congrArg f' d).trans b⟩

theorem Alike.cons {vs ws} (w) : Alike vs ws → Alike (w :: vs) (w :: ws) := by
  rintro ⟨f, g, hf, hg⟩
  refine ⟨fun | 0 => 0 | i + 1 => f i + 1, fun | 0 => 0 | j + 1 => g j + 1, ?_, ?_⟩ <;> rintro (_ | i) pos
  · exact ⟨rfl, rfl⟩
  · exact ⟨(hf i pos).1, congrArg (· + 1) (hf i pos).2⟩
  · exact ⟨rfl, rfl⟩
  · exact ⟨(hg i pos).1, congrArg (· + 1) (hg i pos).2⟩

theorem alike_of_perm {vs ws} (h : vs.Perm ws) : Alike vs ws := by
  induction h with
  | nil => exact ⟨id, id, by simp, by simp⟩
  | cons w _ ih => exact ih.cons w
  | swap v w rest =>
    let f : Nat → Nat | 0 => 1 | 1 => 0 | i + 2 => i + 2
    refine ⟨f, f, ?_, ?_⟩ <;> rintro (_ | _ | i) _ <;> exact ⟨rfl, rfl⟩
  | trans _ _ one other => exact one.trans other

theorem alike_filter (ws : List Nat) : Alike (ws.filter (0 < ·)) ws := by
  induction ws with
  | nil => exact alike_of_perm (.refl _)
  | cons w rest ih =>
    cases w with
    | succ w => simpa using ih.cons (w + 1)
    | zero =>
      refine Alike.trans (vs := rest) (by simpa using ih) ⟨(· + 1), (· - 1), fun _ _ => ⟨rfl, rfl⟩, ?_⟩
      rintro (_ | j) pos
      · exact absurd pos (Nat.lt_irrefl 0)
      · exact ⟨rfl, rfl⟩

theorem Multi.alike {vs ws} (h : Multi G vs) : Alike vs ws → Multi G ws := by
  rintro ⟨f, g, hf, hg⟩
  refine On.map h (fun p => (f p.1, p.2)) (fun p => (g p.1, p.2)) (fun p hp => ?_) (fun p hp => ?_) fun u v hu hv => ?_
  · obtain ⟨a, b⟩ := hf p.1 (by omega)
    exact ⟨show p.2 < _ from a ▸ hp, Prod.ext b rfl⟩
  · obtain ⟨a, b⟩ := hg p.1 (by omega)
    exact ⟨show p.2 < _ from a ▸ hp, Prod.ext b rfl⟩
  · exact not_congr ⟨fun e => by rw [← (hg u.1 (by omega)).2, ← (hg v.1 (by omega)).2]; exact congrArg f e, congrArg g⟩

theorem multi_of_few {ws : List Nat} (few : ws.length ≤ 1) : Multi G ws := by
  have low (u : Nat × Nat) (h : u.2 < ws.getD u.1 0) : u.1 < ws.length := by
    by_cases l : u.1 < ws.length <;> simp_all
  unfold Multi On
  exact Dec.empty fun u v ⟨hu, hv, ne⟩ => by have := low u hu; have := low v hv; omega

theorem holed_of_multi {g h} {isWhole : Prop} (design : Multi G (h :: List.replicate g 1)) (few : isWhole → h ≤ 1) :
    Holed G g h isWhole := by
  have size (i s) : s < (h :: List.replicate g 1).getD i 0 ↔ i = 0 ∧ s < h ∨ 0 < i ∧ i ≤ g ∧ s = 0 := by
    rcases i with _ | i
    · simp
    · by_cases l : i < g <;> simp [l] <;> omega
  refine On.map design (fun p => if p.1 = 0 then g + p.2 else p.1 - 1) (fun u => if u < g then (u + 1, 0) else (0, u - g))
    (fun ⟨i, s⟩ hp => ?_) (fun u hu => ?_) fun u v hu hv => ?_
  · have := (size i s).1 hp; clear size hp; grind
  · simp only [size]; clear size; grind
  · clear size; grind

theorem holed_of_complete {g h} {isWhole : Prop} (design : Complete G (g + h)) (few : isWhole ∨ h ≤ 1) : Holed G g h isWhole := by
  unfold Holed On
  unfold Complete On at design
  exact Dec.mono design (fun _ h => h) fun u v => by grind

theorem complete_of_multi {n} (design : Multi G (0 :: List.replicate n 1)) : Complete G n := by
  simpa [Holed, Complete] using holed_of_multi (isWhole := True) design (by omega)

theorem multi_of_complete {n} (h : ∃ blocks, Decomposes (copies G.index (complete n)) [G.shape] blocks) :
    Multi G (List.replicate n 1) := by
  have size (i s) : s < (List.replicate n 1).getD i 0 ↔ i < n ∧ s = 0 := by by_cases l : i < n <;> simp [l]
  exact On.map (complete_decomposes.1 h) (·, 0) (·.1) (fun u hu => ⟨(size ..).2 ⟨hu, rfl⟩, rfl⟩)
    (fun p hp => ⟨((size ..).1 hp).1, Prod.ext rfl ((size ..).1 hp).2.symm⟩) fun _ _ _ _ => Iff.rfl

/-! ### Inflation: a block becomes one for each line of a transversal design, which has a group for each colour -/

theorem countP_one {L : List α} {p : α → Bool} {a} (nodup : L.Nodup) (mem : a ∈ L) (only : ∀ x ∈ L, p x ↔ x = a) :
    L.countP p = 1 := by
  rw [List.countP_congr (q := (· == a)) (by simpa using only), ← List.count_eq_countP, nodup.count, if_pos mem]

theorem countP_swap {γ : Type} (L : List α) (A : List β) (f : α → β → γ) (p : γ → Bool) (q : β → Bool)
    (each : ∀ a ∈ A, L.countP (fun l => p (f l a)) = if q a then 1 else 0) :
    (L.flatMap fun l => A.map (f l)).countP p = A.countP q := by
  induction A with
  | nil => simp
  | cons a A ih =>
    rw [List.countP_cons, ← ih fun b hb => each b (List.mem_cons_of_mem _ hb), ← each a List.mem_cons_self]
    clear ih each
    induction L with
    | nil => rfl
    | cons l L ih => simp only [List.flatMap_cons, List.countP_append, ih, List.countP_cons]; simp only [List.map_cons, List.countP_cons]; omega

theorem Multi.inflate {ws k c} (design : Multi G ws) (colours : List Nat) (td : TD k c)
    (proper : 0 < c ∧ (∀ i < G.shape.size, colours.getD i 0 < k) ∧ ∀ a ∈ G.shape.arcs, colours.getD a.1 0 ≠ colours.getD a.2 0) :
    Multi G (ws.map (· * c)) := by
  obtain ⟨pos, few, differ⟩ := proper
  obtain ⟨T, some, once, below⟩ := td
  obtain ⟨bs, fit, count⟩ := design
  let lines := pairs c fun _ => List.range c
  have mem (l) : l ∈ lines ↔ l.1 < c ∧ l.2 < c := by simp [lines, mem_pairs]
  have one (i j s t) (hi : i < k) (hj : j < k) (ne : i ≠ j) (hs : s < c) (ht : t < c) :
      ∃ l ∈ lines, ∀ l' ∈ lines, T l'.1 l'.2 i = s ∧ T l'.1 l'.2 j = t ↔ l' = l := by
    simp only [mem]
    rcases Nat.lt_or_gt_of_ne ne with l | l
    · obtain ⟨x, hx, y, hy, a, b⟩ := some j hj i l t ht s hs
      refine ⟨(x, y), ⟨hx, hy⟩, fun l' h => ⟨fun e => ?_, fun e => e ▸ ⟨b, a⟩⟩⟩
      exact Prod.ext_iff.2 (once j hj i l _ h.1 _ h.2 x hx y hy (by omega) (by omega))
    · obtain ⟨x, hx, y, hy, a, b⟩ := some i hi j l s hs t ht
      refine ⟨(x, y), ⟨hx, hy⟩, fun l' h => ⟨fun e => ?_, fun e => e ▸ ⟨a, b⟩⟩⟩
      exact Prod.ext_iff.2 (once i hi j l _ h.1 _ h.2 x hx y hy (by omega) (by omega))
  let lift (b : Nat → Nat × Nat) (l : Nat × Nat) (i) := (b i, T l.1 l.2 (colours.getD i 0))
  have big : On G (fun p : (Nat × Nat) × Nat => p.1.2 < ws.getD p.1.1 0 ∧ p.2 < c) (·.1.1 ≠ ·.1.1) := by
    have fits : ∀ b ∈ bs.flatMap (fun b => lines.map (lift b)), ∀ i < G.shape.size,
        ((b i).1.2 < ws.getD (b i).1.1 0 ∧ (b i).2 < c) ∧ ∀ j < G.shape.size, b i = b j → i = j := by
      simp only [List.mem_flatMap, List.mem_map, mem]
      rintro _ ⟨b, hb, l, hl, rfl⟩ i hi
      exact ⟨⟨(fit b hb i hi).1, below _ hl.1 _ hl.2 _ (few i hi)⟩, fun j hj e => (fit b hb i hi).2 j hj (congrArg (·.1) e)⟩
    refine ⟨_, fits, fun u v => ?_⟩
    by_cases w : u.2 < c ∧ v.2 < c
    · refine Eq.trans ?_ ((count u.1 v.1).trans (by simp [w]))
      simp only [arcsOf, List.flatMap_assoc, List.flatMap_map]
      rw [List.countP_flatMap, List.countP_flatMap]
      refine congrArg List.sum (List.map_congr_left fun b _ => ?_)
      simp only [Function.comp]
      rw [List.countP_map]
      refine countP_swap _ _ _ _ _ fun a ha => ?_
      obtain ⟨l, hl, only⟩ := one _ _ _ _ (few _ (G.inside a ha).1) (few _ (G.inside a ha).2) (differ a ha) w.1 w.2
      simp only [Function.comp, decide_eq_true_eq]
      split
      next e =>
        refine countP_one (nodup_pairs fun _ => List.nodup_range) hl fun l' hl' => ?_
        rw [← only l' hl', @decide_eq_true_eq _ (propDecidable _)]
        obtain ⟨first, second⟩ := Prod.mk.inj e
        exact ⟨fun h => ⟨congrArg (·.1.2) h, congrArg (·.2.2) h⟩,
          fun h => Prod.ext (Prod.ext first h.1) (Prod.ext second h.2)⟩
      next ne =>
        refine List.countP_eq_zero.2 fun l' _ e => ne ?_
        exact congrArg (fun a => (a.1.1, a.2.1)) (@of_decide_eq_true _ (propDecidable _) e)
    · rw [if_neg (by grind), List.countP_eq_zero]
      intro a ha e
      have := ends (V := fun p : (Nat × Nat) × Nat => p.2 < c) (fun b hb i hi => (fits b hb i hi).1.2) a ha
      rw [@of_decide_eq_true _ (propDecidable _) e] at this
      exact w this
  have size (i) : (ws.map (· * c)).getD i 0 = ws.getD i 0 * c := by by_cases l : i < ws.length <;> simp [l]
  refine big.map (fun p => (p.1.1, p.1.2 * c + p.2)) (fun p => ((p.1, p.2 / c), p.2 % c)) (fun ⟨⟨i, s⟩, t⟩ ⟨hs, ht⟩ => ?_)
    (fun ⟨i, s⟩ hs => ?_) fun _ _ _ _ => Iff.rfl
  · obtain ⟨a, b⟩ := digits s ht
    exact ⟨by rw [size]; exact two_digits hs ht, by simp only [a, b]⟩
  · exact ⟨⟨(Nat.div_lt_iff_lt_mul pos).2 (size i ▸ hs), Nat.mod_lt _ pos⟩, Prod.ext rfl (Nat.div_add_mod' s c)⟩

/-! ### The divisibility conditions -/

theorem sumTo_single (n a c : Nat) : sumTo (fun i => if i = a then c else 0) n = if a < n then c else 0 := by
  induction n with
  | zero => rfl
  | succ n ih => rw [sumTo_succ, ih]; grind

theorem sumTo_const (n c : Nat) : sumTo (fun _ => c) n = n * c := by
  simp [sumTo_range, List.map_const']

theorem sumTo_others {n a : Nat} (c) (h : a < n) : sumTo (fun i => if i = a then 0 else c) n = (n - 1) * c := by
  have := sumTo_add (fun i => if i = a then 0 else c) (fun i => if i = a then c else 0) n
  rw [sumTo_congr (g := fun _ => c) (by grind), sumTo_const, sumTo_single, if_pos h] at this
  rw [Nat.sub_mul]; omega

/-- Sorts things by a key below n. -/
theorem countP_by_key (A : List α) (p : α → Bool) (key : α → Nat) (n) (low : ∀ a ∈ A, key a < n) :
    A.countP p = sumTo (fun i => A.countP fun a => p a && key a == i) n := by
  induction A with
  | nil => exact (sumTo_eq_zero.2 (by simp)).symm
  | cons a A ih =>
    simp only [List.countP_cons]
    rw [sumTo_add, ← ih fun b hb => low b (List.mem_cons_of_mem _ hb),
      sumTo_congr (g := fun i => if i = key a then if p a then 1 else 0 else 0) (by grind), sumTo_single,
      if_pos (low a List.mem_cons_self)]

/-- If `d` divides `x` times the arcs out of each position and `y` times those into it, then so it does at a vertex. -/
theorem necessary {n d x y} (design : Complete G (n + 1))
    (degrees : ∀ i < G.shape.size, d ∣ x * G.shape.arcs.countP (·.1 == i) + y * G.shape.arcs.countP (·.2 == i)) :
    G.shape.arcs.length ∣ (n + 1) * (n * G.index) ∧ d ∣ (x + y) * (n * G.index) := by
  obtain ⟨bs, fit, count⟩ := design
  have low := ends (V := (· < n + 1)) fun b hb i hi => (fit b hb i hi).1
  have pair (u v) (hu : u < n + 1) (hv : v < n + 1) (p : Nat × Nat → Bool) (same : ∀ a, p a ↔ a = (u, v)) :
      (arcsOf G bs).countP p = if v = u then 0 else G.index := by
    refine Eq.trans (List.countP_congr fun a _ => by simpa using same a) ((count u v).trans ?_)
    by_cases e : u = v <;> simp [e, hu, hv, Ne.symm]
  have leaving (u) (hu : u < n + 1) : (arcsOf G bs).countP (·.1 == u) = n * G.index := by
    rw [countP_by_key _ _ (·.2) _ fun a ha => (low a ha).2,
      sumTo_congr fun v hv => pair u v hu hv _ (by simp [Prod.ext_iff]), sumTo_others _ hu]; rfl
  have entering : (arcsOf G bs).countP (·.2 == 0) = n * G.index := by
    rw [countP_by_key _ _ (·.1) _ fun a ha => (low a ha).1,
      sumTo_congr fun u hu => pair u 0 hu (by omega) _ (by simp [Prod.ext_iff, and_comm])]
    simpa [eq_comm (a := 0)] using sumTo_others G.index (Nat.succ_pos n)
  constructor
  · have all := countP_by_key (arcsOf G bs) (fun _ => true) (·.1) _ fun a ha => (low a ha).1
    simp only [Bool.true_and] at all
    rw [sumTo_congr leaving, sumTo_const] at all
    rw [← all, List.countP_true]
    exact ⟨bs.length, by simp [arcsOf, List.map_const', Nat.mul_comm]⟩
  rw [Nat.add_mul]
  suffices d ∣ x * (arcsOf G bs).countP (·.1 == 0) + y * (arcsOf G bs).countP (·.2 == 0) by
    rwa [leaving 0 (by omega), entering] at this
  clear count low pair leaving entering
  induction bs with
  | nil => simp [arcsOf]
  | cons b bs ih =>
    simp only [arcsOf, List.flatMap_cons, List.countP_append, Nat.mul_add, List.countP_map]
    rw [Nat.add_add_add_comm]
    refine Nat.dvd_add ?_ (ih fun c hc => fit c (List.mem_cons_of_mem _ hc))
    by_cases there : ∃ i < G.shape.size, b i = 0
    · obtain ⟨i, hi, zero⟩ := there
      have only (j) (hj : j < G.shape.size) : b j = 0 ↔ j = i :=
        ⟨fun e => (fit b List.mem_cons_self j hj).2 i hi (e.trans zero.symm), fun e => e ▸ zero⟩
      refine (congrArg (d ∣ ·) ?_).mp (degrees i hi)
      congr 2 <;> refine List.countP_congr fun a ha => ?_
      · simpa using (only _ (G.inside a ha).1).symm
      · simpa using (only _ (G.inside a ha).2).symm
    · rw [List.countP_eq_zero.2 fun a ha e => there ⟨_, (G.inside a ha).1, by simpa using e⟩,
        List.countP_eq_zero.2 fun a ha e => there ⟨_, (G.inside a ha).2, by simpa using e⟩]
      exact Nat.dvd_zero d

end Rule

/-! ### Transversal designs from the linear forms y, x, x + y, x + 2y, … modulo m -/

theorem bezout (d m : Nat) : ∃ e f : Int, d * e + m * f = Nat.gcd d m := by
  induction d, m using Nat.gcd.induction with
  | H0 m => exact ⟨0, 1, by simp⟩
  | H1 d m _ ih =>
    obtain ⟨e, f, h⟩ := ih
    have := congrArg (Int.ofNat) (Nat.div_add_mod m d)
    simp only [Int.ofNat_eq_natCast, Int.natCast_add, Int.natCast_mul] at this
    exact ⟨f - (m / d : Nat) * e, e, by rw [Nat.gcd_rec, ← h]; grind⟩

def form (x y : Int) : Nat → Int
  | 0 => y
  | i + 1 => x + i * y

theorem difference {a a' b b' c d f f' m p q x x' : Int} (hc : a - a' = m * c) (hd : b - b' = m * d)
    (hf : p * a + q * b - x = m * f) (hf' : p * a' + q * b' - x' = m * f') : x - x' = m * (p * c + q * d - f + f') := by
  obtain rfl : a = a' + m * c := by omega
  obtain rfl : b = b' + m * d := by omega
  obtain rfl : x = p * (a' + m * c) + q * (b' + m * d) - m * f := by omega
  obtain rfl : x' = p * a' + q * b' - m * f' := by omega
  clear hc hd hf hf'; grind

theorem td_linear {k m : Nat} (coprime : ∀ d < k - 1, 0 < d → Nat.gcd d m = 1) : TD k m := by
  -- x and y are combinations, modulo m, of any two forms, and conversely.
  have inverse : ∀ i < k, ∀ j < i, ∃ p q r s : Int, (∀ a b, (m : Int) ∣ form (p * a + q * b) (r * a + s * b) i - a ∧
      (m : Int) ∣ form (p * a + q * b) (r * a + s * b) j - b) ∧
      ∀ x y, (m : Int) ∣ p * form x y i + q * form x y j - x ∧ (m : Int) ∣ r * form x y i + s * form x y j - y := by
    intro i hi j hj
    match i, j with
    | i + 1, 0 => exact ⟨1, -i, 0, 1, fun a b => ⟨⟨0, by simp only [form]; grind⟩, 0, by simp [form]⟩, fun x y => ⟨⟨0, by simp only [form]; grind⟩, 0, by simp [form]⟩⟩
    | i + 1, j + 1 =>
      obtain ⟨e, f, h⟩ := bezout (i - j) m
      rw [coprime _ (by omega) (by omega), Int.ofNat_sub (by omega)] at h
      refine ⟨-j * e, 1 + j * e, e, -e, fun a b => ⟨⟨f * (b - a), ?_⟩, 0, ?_⟩, fun x y => ⟨⟨f * j * y, ?_⟩, -f * y, ?_⟩⟩ <;>
        simp only [form] <;> grind
  have low (z : Int) (_ : 0 < m) : (z % m).toNat < m ∧ (m : Int) ∣ (z % m).toNat - z := by
    have := Int.emod_nonneg z (b := m) (by omega); have := Int.emod_lt_of_pos z (b := m) (by omega)
    exact ⟨by omega, -(z / m), by rw [Int.toNat_of_nonneg ‹_›, Int.emod_def]; grind⟩
  have equal (a b : Nat) (ha : a < m) (hb : b < m) (h : (m : Int) ∣ a - b) : a = b := by
    have := Int.eq_zero_of_dvd_of_natAbs_lt_natAbs h (by omega); omega
  refine ⟨fun x y i => (form x y i % m).toNat, fun i hi j hj a ha b hb => ?_, fun i hi j hj x hx y hy x' hx' y' hy' e e' => ?_,
    fun x _ y _ i _ => (low _ (by omega)).1⟩
  all_goals have pos : 0 < m := by omega
  all_goals obtain ⟨p, q, r, s, right, left⟩ := inverse i hi j hj
  · obtain ⟨hx, c, hc⟩ := low (p * a + q * b) pos
    obtain ⟨hy, d, hd⟩ := low (r * a + s * b) pos
    have value (l) (z : Nat) (hz : z < m) (h : (m : Int) ∣ form (p * a + q * b) (r * a + s * b) l - z) :
        (form ((p * a + q * b) % m).toNat ((r * a + s * b) % m).toNat l % m).toNat = z := by
      generalize ((p * a + q * b) % m).toNat = x, ((r * a + s * b) % m).toNat = y at hc hd
      obtain ⟨g, hg⟩ := h
      obtain ⟨less, t, ht⟩ := low (form x y l) pos
      refine equal _ _ less hz ⟨t + g + form c d l, ?_⟩
      generalize (form x y l % m).toNat = w at ht
      cases l <;> simp only [form] at * <;> grind
    exact ⟨_, hx, _, hy, value i a ha (right a b).1, value j b hb (right a b).2⟩
  · have same (z z' : Int) (e : (z % m).toNat = (z' % m).toNat) : (m : Int) ∣ z - z' := by
      obtain ⟨c, hc⟩ := (low z pos).2; obtain ⟨d, hd⟩ := (low z' pos).2
      exact ⟨d - c, by rw [e] at hc; rw [Int.mul_sub]; omega⟩
    obtain ⟨c, hc⟩ := same _ _ e; obtain ⟨d, hd⟩ := same _ _ e'
    obtain ⟨⟨f, hf⟩, g, hg⟩ := left x y; obtain ⟨⟨f', hf'⟩, g', hg'⟩ := left x' y'
    exact ⟨equal _ _ hx hx' ⟨_, difference hc hd hf hf'⟩, equal _ _ hy hy' ⟨_, difference hc hd hg hg'⟩⟩

/-! ### Transversal designs from the tables of a field, and MacNeish's product -/

/-- The tables of +, -, × and ÷, as digits in base q. They need no proof, since the design itself is checked. -/
structure Tables where
  (q add sub mul div : Nat)

namespace Tables
def entry (F : Tables) (table a b : Nat) : Nat := Nat.mod (Nat.div table (Nat.pow F.q (Nat.add (Nat.mul a F.q) b))) F.q
def point (F : Tables) (x y : Nat) : Nat → Nat
  | 0 => y
  | i + 1 => F.entry F.add x (F.entry F.mul i y)
/-- The line (x, y) through point a of group i and point b of an earlier group j. -/
def y (F : Tables) (i j a b : Nat) : Nat :=
  bif Nat.beq j 0 then b else F.entry F.div (F.entry F.sub a b) (F.entry F.sub (i - 1) (j - 1))
def x (F : Tables) (i j a b : Nat) : Nat := F.entry F.sub a (F.entry F.mul (i - 1) (F.y i j a b))

def isDesign (F : Tables) (k : Nat) : Bool :=
  (List.range k).all fun i => (List.range i).all fun j => (List.range F.q).all fun a => (List.range F.q).all fun b =>
    Nat.beq (F.point (F.x i j a b) (F.y i j a b) i) a && Nat.beq (F.point (F.x i j a b) (F.y i j a b) j) b &&
    Nat.beq (F.x i j (F.point a b i) (F.point a b j)) a && Nat.beq (F.y i j (F.point a b i) (F.point a b j)) b

theorem td (F : Tables) {k} (ok : F.isDesign k = true) : TD k F.q := by
  simp only [isDesign, List.all_eq_true, List.mem_range, Bool.and_eq_true, Nat.beq_eq] at ok
  have low (table a b) (pos : 0 < F.q) : F.entry table a b < F.q := Nat.mod_lt _ pos
  refine ⟨F.point, fun i hi j hj a ha b hb => ⟨F.x i j a b, low _ _ _ (by omega), F.y i j a b, ?_, (ok i hi j hj a ha b hb).1.1⟩,
    fun i hi j hj x hx y hy x' hx' y' hy' e e' => ?_, fun x _ y hy i _ => ?_⟩
  · unfold y; cases Nat.beq j 0
    · exact low _ _ _ (by omega)
    · exact hb
  · obtain ⟨⟨_, a⟩, b⟩ := ok i hi j hj x hx y hy
    obtain ⟨⟨_, a'⟩, b'⟩ := ok i hi j hj x' hx' y' hy'
    rw [e, e'] at a b
    omega
  · cases i
    · exact hy
    · exact low _ _ _ (by omega)
end Tables

theorem TD.mul {k m n} : TD k m → TD k n → TD k (m * n) := by
  rintro ⟨S, some, once, below⟩ ⟨T, some', once', below'⟩
  have parts {x} (h : x < m * n) : x / n < m ∧ x % n < n :=
    have pos : 0 < n := Nat.pos_of_ne_zero fun e => by simp [e] at h
    ⟨(Nat.div_lt_iff_lt_mul pos).2 h, Nat.mod_lt _ pos⟩
  refine ⟨fun x y i => S (x / n) (y / n) i * n + T (x % n) (y % n) i, fun i hi j hj a ha b hb => ?_,
    fun i hi j hj x hx y hy x' hx' y' hy' e e' => ?_, fun x hx y hy i hi =>
      two_digits (below _ (parts hx).1 _ (parts hy).1 i hi) (below' _ (parts hx).2 _ (parts hy).2 i hi)⟩
  · obtain ⟨x, hx, y, hy, p, q⟩ := some i hi j hj _ (parts ha).1 _ (parts hb).1
    obtain ⟨x', hx', y', hy', p', q'⟩ := some' i hi j hj _ (parts ha).2 _ (parts hb).2
    refine ⟨_, two_digits hx hx', _, two_digits hy hy', ?_⟩
    simp only [digits x hx', digits y hy', p, q, p', q', Nat.div_add_mod', and_self]
  · have both (l) (hl : l < k) (e : S (x / n) (y / n) l * n + T (x % n) (y % n) l = S (x' / n) (y' / n) l * n + T (x' % n) (y' % n) l) :
        S (x / n) (y / n) l = S (x' / n) (y' / n) l ∧ T (x % n) (y % n) l = T (x' % n) (y' % n) l := by
      have one := digits (S (x / n) (y / n) l) (below' _ (parts hx).2 _ (parts hy).2 l hl)
      have other := digits (S (x' / n) (y' / n) l) (below' _ (parts hx').2 _ (parts hy').2 l hl)
      rw [e] at one
      exact ⟨one.1.symm.trans other.1, one.2.symm.trans other.2⟩
    obtain ⟨a, b⟩ := both i hi e; obtain ⟨c, d⟩ := both j (by omega) e'
    obtain ⟨p, q⟩ := once i hi j hj _ (parts hx).1 _ (parts hy).1 _ (parts hx').1 _ (parts hy').1 a c
    obtain ⟨p', q'⟩ := once' i hi j hj _ (parts hx).2 _ (parts hy).2 _ (parts hx').2 _ (parts hy').2 b d
    exact ⟨by rw [← Nat.div_add_mod x n, p, p', Nat.div_add_mod], by rw [← Nat.div_add_mod y n, q, q', Nat.div_add_mod]⟩

/-! ### An induction, and its checker -/

/-- Each number so many times. -/
def powers (terms : List (Nat × Nat)) : List Nat := terms.flatMap fun term => List.replicate term.2 term.1

/-- It gives `order + stride * t` from groups of `m + every * t` points. Each group lists the weights of its first
points, and then the weight of all the others. -/
structure Step where
  (order stride extra m every : Nat)
  groups : List (List Nat × Nat)

namespace Step
def group (s : Step) (i : Nat) := s.groups.getD i ([], 0)
def wt (s : Step) (i a : Nat) := (s.group i).1.getD a (s.group i).2
def size (s : Step) (i : Nat) := (s.group i).1.sum + (s.m - (s.group i).1.length) * (s.group i).2
def growth (s : Step) (i : Nat) := s.every * (s.group i).2
def choices (s : Step) : Nat → List (List Nat)
  | 0 => [[]]
  | i + 1 => (s.choices i).flatMap fun ws => ((s.group i).2 :: (s.group i).1).eraseDups.map fun w => ws ++ [w]
end Step

theorem sumTo_getD (l : List Nat) (d r) : sumTo (l.getD · d) (l.length + r) = l.sum + r * d := by
  rw [sumTo_split, sumTo_congr (f := fun a => l.getD (l.length + a) d) (g := fun _ => d) (by grind), sumTo_const, sumTo_range]
  congr 2
  exact List.ext_getElem (by simp) (by simp +contextual)

structure Plan where
  (least period last cycle : Nat)
  (residues missing direct : List Nat)
  designs : List (List Nat)
  /-- The transversal designs that need a field. -/
  transversals : List (Nat × Nat)
  steps : List Step

namespace Plan
abbrev Claims (p : Plan) (n : Nat) : Prop := n ≤ 1 ∨ p.least ≤ n ∧ n % p.period ∈ p.residues ∧ n ∉ p.missing

def has (p : Plan) (ws : List Nat) : Bool :=
  (ws.filter (0 < ·)).length ≤ 1 || p.designs.any fun vs => vs.length == (ws.filter (0 < ·)).length && vs.isPerm (ws.filter (0 < ·))

theorem multi {G} {p : Plan} {ws} (designs : ∀ ws ∈ p.designs, Multi G ws) (ok : p.has ws = true) : Multi G ws := by
  simp only [has, Bool.or_eq_true, decide_eq_true_eq, List.any_eq_true, Bool.and_eq_true, List.isPerm_iff] at ok
  rcases ok with few | ⟨vs, mem, _, perm⟩
  · exact (multi_of_few few).alike (alike_filter ws)
  · exact (designs vs mem).alike ((alike_of_perm perm).trans (alike_filter ws))

noncomputable def allows (p : Plan) (s : Step) : Bool :=
  (0 < s.groups.length ∧ s.order = sumTo s.size s.groups.length + s.extra ∧ s.stride = sumTo s.growth s.groups.length) ∧
  (s.every = 0 ∧ (s.groups.length, s.m) ∈ p.transversals ∨ ∀ d < s.groups.length - 1, ∀ t < d, Nat.gcd d (s.m + s.every * t) = 1) ∧
  (s.choices s.groups.length).all p.has ∧ (List.range s.groups.length).all fun i => (s.group i).1.length ≤ s.m ∧
    if 1 < s.extra ∧ i + 1 < s.groups.length then s.growth i = 0 ∧ p.has (s.extra :: List.replicate (s.size i) 1) else
      s.size i + s.extra < s.order ∧ s.growth i ≤ s.stride ∧ p.Claims (s.size i + s.extra) ∧
      (s.growth i = 0 ∨ 1 < s.size i + s.extra ∧ p.period ∣ s.growth i ∧
        p.missing.all fun x => x < s.size i + s.extra ∨ ¬ s.growth i ∣ x - (s.size i + s.extra))

theorem getD_mem (l : List Nat) (i d : Nat) : l.getD i d ∈ d :: l := by
  by_cases h : i < l.length <;> simp [h]

theorem step_sound {G} {p : Plan} {s} (ok : p.allows s = true) (designs : ∀ ws ∈ p.designs, Multi G ws)
    (transversals : ∀ td ∈ p.transversals, TD td.1 td.2) (t)
    (earlier : ∀ n < s.order + s.stride * t, p.Claims n → Complete G n) : Complete G (s.order + s.stride * t) := by
  obtain ⟨⟨pos, order, stride⟩, exists_td, known, groups⟩ := of_decide_eq_true ok
  simp only [List.all_eq_true, List.mem_range, decide_eq_true_eq] at groups known
  have size (i) (hi : i < s.groups.length) : sumTo (s.wt i) (s.m + s.every * t) = s.size i + t * s.growth i := by
    have := sumTo_getD (s.group i).1 (s.group i).2 (s.m - (s.group i).1.length + s.every * t)
    rw [← Nat.add_assoc, Nat.add_sub_cancel' (groups i hi).1] at this
    refine this.trans ?_
    rw [Step.size, Step.growth, Nat.add_mul, Nat.add_assoc, Nat.mul_left_comm t, Nat.mul_assoc]
  have td : TD s.groups.length (s.m + s.every * t) := by
    rcases exists_td with ⟨zero, listed⟩ | coprime
    · simpa [zero] using transversals _ listed
    · refine td_linear fun d hd pos => ?_
      rw [← coprime d hd (t % d) (Nat.mod_lt _ pos), Nat.gcd_rec, Nat.gcd_rec d]; simp [Nat.add_mod, Nat.mul_mod]
  have := weight_and_fill (G := G) (h := s.extra) s.wt td pos
    (fun point => multi designs (known _ (by
      generalize s.groups.length = k
      induction k with
      | zero => simp [Step.choices]
      | succ k ih =>
        rw [List.range_succ, List.map_append]
        exact List.mem_flatMap.2 ⟨_, ih, List.mem_map.2 ⟨s.wt k (point k), List.mem_eraseDups.2 (getD_mem ..), rfl⟩⟩)))
    (fun i hi => by
      have filled := (groups i hi).2
      rw [size i hi]
      split at filled
      · rw [filled.1]
        exact holed_of_multi (multi designs filled.2) (by omega)
      obtain ⟨less, slower, claims, stays⟩ := filled
      have := Nat.mul_le_mul_left t slower
      refine holed_of_complete ?_ (by omega)
      rw [Nat.add_right_comm]
      refine earlier _ (by rw [Nat.mul_comm s.stride]; omega) ?_
      rcases stays with zero | ⟨big, ⟨c, hc⟩, avoids⟩
      · simpa [zero] using claims
      obtain ⟨least, residue, _⟩ := claims.resolve_left (by omega)
      refine .inr ⟨by omega, by rwa [hc, Nat.mul_left_comm, Nat.add_mul_mod_self_left], fun bad => ?_⟩
      exact (avoids _ bad).elim (by omega) (· ⟨t, by rw [Nat.mul_comm _ t]; omega⟩))
  rw [sumTo_congr size, sumTo_add, sumTo_mul] at this
  rwa [order, stride, Nat.add_right_comm, Nat.mul_comm]

/-- The bits `first + stride * t` for t below 2 ^ `rounds`. Sets of orders are numbers, on which the kernel is quick. -/
def progression (first stride : Nat) : Nat → Nat
  | 0 => 1 <<< first
  | rounds + 1 => progression first stride rounds ||| progression first stride rounds <<< (stride * 2 ^ rounds)

theorem mem_progression {first stride rounds n} :
    (progression first stride rounds).testBit n = true ↔ ∃ t < 2 ^ rounds, n = first + stride * t := by
  induction rounds generalizing n with
  | zero => simp [progression, Nat.one_shiftLeft, Nat.testBit_two_pow, eq_comm]
  | succ r ih =>
    simp only [progression, Nat.testBit_or, Nat.testBit_shiftLeft, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, ih, Nat.pow_succ]
    constructor
    · rintro (⟨t, _, e⟩ | ⟨_, t, _, e⟩)
      · exact ⟨t, by omega, e⟩
      · exact ⟨t + 2 ^ r, by omega, by rw [Nat.mul_add]; omega⟩
    · rintro ⟨t, less, e⟩
      by_cases early : t < 2 ^ r
      · exact .inl ⟨t, early, e⟩
      obtain ⟨u, rfl⟩ : ∃ u, t = u + 2 ^ r := ⟨t - 2 ^ r, by omega⟩
      rw [Nat.mul_add] at e
      exact .inr ⟨by omega, u, by omega, by omega⟩

/-- The union of some progressions, each at least as far as `bound`. -/
def union (bound : Nat) : List (Nat × Nat) → Nat
  | [] => 0
  | (first, stride) :: rest => progression first stride (Nat.log2 (bound / stride) + 1) ||| union bound rest

theorem mem_union {bound terms n} (low : n < bound) :
    (union bound terms).testBit n = true ↔ ∃ term ∈ terms, ∃ t, n = term.1 + term.2 * t := by
  induction terms with
  | nil => simp [union]
  | cons term rest ih =>
    simp only [union, Nat.testBit_or, Bool.or_eq_true, ih, mem_progression, List.mem_cons, exists_eq_or_imp]
    refine or_congr_left ⟨fun ⟨t, _, e⟩ => ⟨t, e⟩, fun ⟨t, e⟩ => ?_⟩
    by_cases zero : term.2 = 0
    · exact ⟨0, Nat.pow_pos (by omega), by simpa [zero] using e⟩
    exact ⟨t, Nat.lt_of_le_of_lt ((Nat.le_div_iff_mul_le (by omega)).2 (by rw [Nat.mul_comm]; omega)) Nat.lt_log2_self, e⟩

def given (p : Plan) : List (Nat × Nat) := (p.direct ++ p.missing).map (·, 0) ++ p.steps.map fun s => (s.order, s.stride)
def wanted (p : Plan) : Nat := (union (p.last + p.cycle) (p.residues.map (·, p.period)) % 2 ^ (p.last + p.cycle)) >>> p.least

def covers (p : Plan) : Bool :=
  0 < p.cycle ∧ p.period ∣ p.cycle ∧ 2 ≤ p.least ∧ p.least ≤ p.last ∧
  (∀ term ∈ p.given, term.1 < p.last ∧ (term.2 = 0 ∨ term.2 ∣ p.cycle)) ∧ (∀ n ∈ p.direct, p.has (0 :: List.replicate n 1)) ∧
  p.wanted &&& (union (p.last + p.cycle) p.given >>> p.least) = p.wanted

theorem reached {p : Plan} (covers : p.covers = true) (n) (large : p.least ≤ n) (residue : n % p.period ∈ p.residues) :
    ∃ term ∈ p.given, ∃ t, n = term.1 + term.2 * t := by
  obtain ⟨pos, ⟨c, hc⟩, _, least, terms, _, window⟩ := of_decide_eq_true covers
  induction n using Nat.strongRecOn with | _ n ih
  by_cases small : n < p.last + p.cycle
  · have wanted : p.wanted.testBit (n - p.least) = true := by
      simp only [wanted, Nat.testBit_shiftRight, Nat.add_sub_cancel' large, Nat.testBit_mod_two_pow, small, decide_true, Bool.true_and]
      exact (mem_union small).2 ⟨(n % p.period, p.period), List.mem_map.2 ⟨_, residue, rfl⟩, n / p.period, (Nat.mod_add_div ..).symm⟩
    rw [← window, Nat.testBit_and, Bool.and_eq_true, Nat.testBit_shiftRight, Nat.add_sub_cancel' large] at wanted
    exact (mem_union small).1 wanted.2
  obtain ⟨r, rfl⟩ : ∃ r, n = r + p.cycle := ⟨n - p.cycle, by omega⟩
  obtain ⟨term, mem, t, e⟩ := ih r (by omega) (by omega) (by rwa [hc, Nat.add_mul_mod_self_left] at residue)
  obtain ⟨early, zero | ⟨u, hu⟩⟩ := terms term mem
  · rw [zero] at e; omega
  · exact ⟨term, mem, t + u, by rw [Nat.mul_add]; omega⟩

theorem sufficient {G} (p : Plan) (ok : p.steps.all p.allows = true) (covers : p.covers = true)
    (designs : ∀ ws ∈ p.designs, Multi G ws) (transversals : ∀ td ∈ p.transversals, TD td.1 td.2) (n) (claims : p.Claims n) :
    Complete G n := by
  induction n using Nat.strongRecOn with | _ n ih
  rcases claims with tiny | ⟨large, residue, allowed⟩
  · unfold Complete On
    exact Dec.empty (by grind)
  obtain ⟨term, mem, t, rfl⟩ := reached covers n large residue
  simp only [given, List.mem_append, List.mem_map] at mem
  rcases mem with ⟨n, direct | missing, rfl⟩ | ⟨s, hs, rfl⟩
  · simpa using complete_of_multi (multi designs ((of_decide_eq_true covers).2.2.2.2.2.1 n direct))
  · exact absurd (by simpa using missing) allowed
  · exact step_sound (List.all_eq_true.1 ok s hs) designs transversals t ih

/-- Whether the residues are all that `necessary` leaves. -/
def isTight (p : Plan) (G : Problem) (d x y modulus : Nat) : Bool :=
  0 < modulus ∧ G.shape.arcs.length ∣ modulus ∧ d ∣ modulus ∧ p.period ∣ modulus ∧
  (∀ i < G.shape.size, d ∣ x * G.shape.arcs.countP (·.1 == i) + y * G.shape.arcs.countP (·.2 == i)) ∧
  (List.range modulus).all fun n =>
    G.shape.arcs.length ∣ (n + 1) * (n * G.index) → d ∣ (x + y) * (n * G.index) → (n + 1) % p.period ∈ p.residues

theorem spectrum (G) (p : Plan) (d x y modulus) (designs : ∀ ws ∈ p.designs, Multi G ws)
    (transversals : ∀ td ∈ p.transversals, TD td.1 td.2) (ok : p.steps.all p.allows = true) (covers : p.covers = true)
    (tight : p.isTight G d x y modulus = true) (n) (large : p.least ≤ n) (allowed : n ∉ p.missing) :
    (∃ blocks, Decomposes (copies G.index (complete n)) [G.shape] blocks) ↔ n % p.period ∈ p.residues := by
  refine complete_decomposes.trans ⟨fun design => ?_, fun residue => p.sufficient ok covers designs transversals n (.inr ⟨large, residue, allowed⟩)⟩
  obtain ⟨pos, arcs, divisor, period, degrees, all⟩ := of_decide_eq_true tight
  obtain ⟨n, rfl⟩ : ∃ r, n = r + 1 := ⟨n - 1, by have := (of_decide_eq_true covers).2.2.1; omega⟩
  obtain ⟨edges, degree⟩ := necessary design degrees
  have := of_decide_eq_true (List.all_eq_true.1 all _ (List.mem_range.2 (Nat.mod_lt n pos)))
  have same {e} (h : e ∣ modulus) : n % modulus % e = n % e := Nat.mod_mod_of_dvd n h
  have next {e} (h : e ∣ modulus) : (n % modulus + 1) % e = (n + 1) % e := by rw [Nat.add_mod, same h, ← Nat.add_mod]
  have times {e} (h : e ∣ modulus) : n % modulus * G.index % e = n * G.index % e := by rw [Nat.mul_mod, same h, ← Nat.mul_mod]
  rw [next period] at this
  simp only [Nat.dvd_iff_mod_eq_zero] at this edges degree
  exact this (by rwa [Nat.mul_mod, next arcs, times arcs, ← Nat.mul_mod]) (by rwa [Nat.mul_mod, times divisor, ← Nat.mul_mod])

end Plan

theorem one_copy {H : Graph} {shapes} {P : Prop} (h : (∃ blocks, Decomposes (copies 1 H) shapes blocks) ↔ P) :
    (∃ blocks, Decomposes H shapes blocks) ↔ P := by
  simpa [copies] using h

theorem each_cons {α} {P : α → Prop} {a rest} (first : P a) (others : ∀ b ∈ rest, P b) : ∀ b ∈ a :: rest, P b :=
  List.forall_mem_cons.2 ⟨first, others⟩

end Spectrum
