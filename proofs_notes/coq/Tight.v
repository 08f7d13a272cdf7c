(** The dimensions of a price bound each other, so a tightened budget affords the same formulas. *)
Require Export Strong.

Lemma at_most_least x a b : at_most x a -> at_most x b -> at_most x (least a b).
Proof. destruct a, b; simpl; lia. Qed.

Lemma at_most_total x y a b : at_most x a -> at_most y b -> at_most (x + y) (total a b).
Proof. destruct a, b; simpl; lia. Qed.

Lemma at_most_given x c b : at_most x b -> (1 <= x -> c = true) -> at_most x (given c b).
Proof. destruct c; simpl; [auto | destruct x; [auto | intros _ H; discriminate H; lia]]. Qed.

Lemma reaches_ok x y b : at_most y b -> x <= y -> reaches x b = true.
Proof. destruct b; simpl; [rewrite Nat.leb_le; lia | auto]. Qed.

(** Proves [at_most x b] from the bounds that are known. *)
Ltac bounded :=
  first [ assumption
        | apply at_most_least; bounded
        | apply at_most_given; [bounded | intro; eapply reaches_ok; [eassumption | lia]]
        | eapply at_most_le; [eassumption | lia] ].

(** Taking the parts one by one spares [lia] its many cases. *)
Lemma partwise (A A' B B' C C' : Prop) : (A -> B -> C) -> (A' -> B' -> C') -> A /\ A' -> B /\ B' -> C /\ C'.
Proof. tauto. Qed.

Lemma sup_keeps {A} (P : vector -> Prop) (cost : A -> vector) l :
  P [] -> (forall v w, P v -> P w -> P (v ⊔ w)) -> (forall x, In x l -> P (cost x)) -> P (sup (map cost l)).
Proof. induction l; simpl; auto 6. Qed.

Lemma get_sup vs i : get (sup vs) i = list_max (map (fun v => get v i) vs).
Proof. induction vs; simpl; [apply get_nil | rewrite get_join; f_equal; assumption]. Qed.

Lemma le_sup {A} (cost : A -> vector) l x i : In x l -> get (cost x) i <= get (sup (map cost l)) i.
Proof. intro I. rewrite get_sup. apply le_list_max, (in_map (fun v => get v i)), in_map, I. Qed.

(** * Strong *)

(** [slack] is 1 for conjuncts, whose conjunction is not yet counted. *)
Definition strong_shape (slack : nat) (v : vector) :=
  get v 1 <= get v 0 - slack /\ get v 5 <= get v 0 /\ get v 4 <= get v 1 + slack /\ get v 4 <= get v 5 /\
  (get v 4 = 0 -> get v 5 = 0) /\ (get v 4 = 0 -> get v 3 < 2 -> get v 1 = 0) /\ (get v 1 = 0 -> get v 3 = 0) /\
  get v 2 <= get v 3 /\ (get v 0 < 2 -> get v 2 = 0).

Ltac entries := repeat (rewrite get_join || rewrite get_only); cbn [Nat.eqb];
  repeat match goal with |- context [get (?x :: ?l) ?i] =>
    let y := eval cbn [nth] in (nth i (x :: l) 0) in change (get (x :: l) i) with y end.

Lemma shaped_literal a g : strong_shape 0 (price strong g) ->
  strong_shape 0 (expr (Obs a g)) /\ strong_shape 1 (expr (Obs a g)) /\ strong_shape 1 (expr (Neg (Obs a g))).
Proof.
  cbn [expr price strong]. rewrite <- (get_hat g (expr g)). generalize (hat g (expr g)). intros v.
  unfold strong_shape. entries. intro. repeat split; lia.
Qed.

Lemma depth_conjunct n f : conjunct n f -> 1 <= get (expr f) 0.
Proof.
  intros (a & g & [-> | ->] & _); [apply depth_obs |]. pose proof (depth_obs a g). generalize dependent (Obs a g).
  intros. cbn [expr]. rewrite get_join. lia.
Qed.

Lemma depth_normal f : normal f = true -> f = T \/ 1 <= get (expr f) 0.
Proof.
  intro N. rewrite <- (get_hat f).
  destruct (normal_cases [] f N) as [-> | [(a & g & ->) | ([| g fs] & _ & E & Parts & Shape)]].
  - now left.
  - right. apply depth_obs.
  - destruct Shape as [(_ & []) | S]; inversion S.
  - right. cbn [price strong] in E. rewrite E. unfold conjunction. rewrite get_join.
    pose proof (depth_conjunct _ _ (Parts g (in_eq _ _))). pose proof (le_sup expr (g :: fs) g 0 (in_eq _ _)). lia.
Qed.

Lemma count_none {A} (test : A -> bool) l : count test l = 0 \/ exists x, In x l /\ test x = true.
Proof. unfold count. destruct (filter test l) as [| x ?] eqn:E; [auto | right]. exists x. rewrite <- filter_In, E. now left. Qed.

Theorem shaped_strong f : normal f = true -> strong_shape 0 (price strong f).
Proof.
  induction f as [f IH] using (by_size size). intro N.
  destruct (normal_cases [] f N) as [-> | [(a & g & ->) | (fs & _ & -> & Parts & Shape)]].
  - unfold strong_shape. cbn. lia.
  - exact (proj1 (shaped_literal a g (IH g (le_n _) N))).
  - set (w := sup (map expr fs)).
    assert (Inner : strong_shape 1 w).
    { apply sup_keeps.
      - unfold strong_shape. cbn. lia.
      - unfold strong_shape. clear. intros u v. entries. repeat (apply partwise; [lia |]). lia.
      - intros h (a & g & [-> | ->] & Ng & S)%Parts; apply shaped_literal; auto. }
    assert (Depth : 1 <= get w 0).
    { destruct fs as [| g fs]; [destruct Shape as [(_ & []) | S]; inversion S |].
      exact (Nat.le_trans _ _ _ (depth_conjunct _ _ (Parts g (in_eq _ _))) (le_sup expr _ g 0 (in_eq _ _))). }
    assert (Nesting : list_max (map (fun v => 1 + get v 1) (map expr fs)) = 1 + get w 1).
    { subst w. rewrite get_sup in *. destruct (map expr fs) as [| v vs]; [inversion Depth |]. clear.
      revert v. induction vs as [| u vs IH]; intro v; [| specialize (IH u)]; cbn [map list_max fold_right] in *; lia. }
    assert (Fewer : count deep fs <= count positive fs).
    { clear. unfold count. induction fs as [| g fs]; cbn [filter]; [auto |].
      destruct (deep g) eqn:D, (positive g) eqn:P; simpl; try lia. now destruct g. }
    assert (Two : get w 4 = 0 -> 2 <= count positive fs).
    { intro Z. assert (No : forall g, ~ In (Neg g) fs).
      { intros g I. apply (le_sup expr _ _ 4) in I. fold w in I. revert I. cbn [expr]. entries. lia. }
      destruct Shape as [(g & []%No) | L]. rewrite count_all; [exact L |]. intros [] I; try reflexivity. destruct (No _ I). }
    assert (Deep : get w 0 < 2 -> count deep fs = 0).
    { destruct (count_none deep fs) as [| (h & I & D)]; [auto |]. pose proof (le_sup expr _ _ 0 I) as L. fold w in L.
      destruct (Parts h I) as (a & g & [-> | ->] & [-> | G]%depth_normal & _); try discriminate.
      revert L. cbn [expr]. entries. lia. }
    unfold conjunction, strong_shape in *. fold w. rewrite Nesting. entries. clear IH Parts Shape. repeat split; lia.
Qed.

Theorem strong_tighten_ok v B : strong_shape 0 v -> within v B -> within v (strong_tighten B).
Proof.
  unfold strong_shape. intros S W. pose proof (W 0). pose proof (W 1). pose proof (W 2).
  pose proof (W 3). pose proof (W 4). pose proof (W 5). unfold strong_tighten.
  set (negations := least (bound B 4) _). assert (at_most (get v 4) negations) by bounded.
  set (conjunctions := given (_ || _) _). assert (at_most (get v 1) conjunctions).
  { apply at_most_given; [bounded |]. intro. apply orb_true_iff.
    destruct (Nat.eq_dec (get v 4) 0); [right | left]; (eapply reaches_ok; [eassumption | lia]). }
  set (positive := given _ (bound B 3)). assert (at_most (get v 3) positive) by bounded.
  clearbody negations conjunctions positive.
  intros [| [| [| [| [| [| []]]]]]]; try exact I; unfold bound at 1; cbn [nth]; bounded.
Qed.

(** * Weak *)

Definition weak_shape (slack : nat) (v : vector) :=
  (get v NEGATIONS = 0 -> get v STABLE = 0 /\ get v NEGATIVE = 0) /\
  get v NEGATIONS <= get v UNSTABLE + get v STABLE + slack /\
  get v POSITIVE <= get v DEPTH /\ get v NEGATIVE <= get v DEPTH /\
  (get v UNSTABLE + get v STABLE + slack = 0 -> get v POSITIVE = 0 /\ get v NEGATIVE = 0) /\
  get v SECONDARY <= get v POSITIVE /\ (get v STABLE = 0 -> get v SECONDARY = 0) /\
  get v BRANCHING <= get v UNSTABLE /\ (get v POSITIVE = 0 -> get v BRANCHING = 0) /\
  get v IMMEDIATE <= get v UNSTABLE.

Ltac weakly := unfold weak_shape, noted; repeat (rewrite get_bump || rewrite get_join || rewrite get_only);
  cbn [Nat.eqb]; intros; repeat split; lia.

Lemma weak_shape_join v w : weak_shape 1 v -> weak_shape 1 w -> weak_shape 1 (v ⊔ w).
Proof. unfold weak_shape. entries. repeat (apply partwise; [lia |]). lia. Qed.

Lemma secondary_le cs :
  second_greatest (map positive_depth (combine cs (map psi_price cs))) <= get (sup (map psi_price cs)) POSITIVE.
Proof.
  induction cs as [| c cs IH]; cbn [map combine second_greatest sup fold_right]; [lia |]. rewrite get_join.
  enough (positive_depth (c, psi_price c) <= get (psi_price c) POSITIVE) by (unfold sup in IH; lia).
  destruct c; cbn [positive_depth psi_price]; [| lia]. unfold noted. entries. lia.
Qed.

Section Smaller.
  Context (n : nat) (IH : forall c, size (of_chi c) < n -> weak_shape 0 (chi_price c)).

  Lemma shaped_psis cs : size (And (map of_psi cs)) <= n -> weak_shape 1 (sup (map psi_price cs)).
  Proof.
    intro S. apply sup_keeps; [unfold weak_shape; cbn; lia | apply weak_shape_join |].
    intros c I%(in_map of_psi)%size_and.
    destruct c as [c | c]; (assert (H : weak_shape 0 (chi_price c)) by (apply IH; simpl in *; lia));
      clear - H; revert H; cbn [psi_price]; weakly.
  Qed.

  Lemma shaped_smaller f : size (of_phi f) <= n -> weak_shape 0 (phi_price f).
  Proof.
    destruct f as [| c | cs]; intro S; [unfold weak_shape; cbn; lia | apply IH, S |].
    generalize (shaped_psis cs S). cbn [phi_price]. clear. weakly.
  Qed.
End Smaller.

Theorem shaped_chi c : weak_shape 0 (chi_price c).
Proof.
  induction c as [c IH] using (by_size (fun c => size (of_chi c))).
  pose proof (shaped_psis _ IH) as Psis. pose proof (shaped_smaller _ IH) as Phi.
  destruct c as [| a f | cs | cs | a f cs]; cbn [chi_price].
  - unfold weak_shape. cbn. lia.
  - generalize (Phi f (Nat.le_succ_diag_r _)). clear. weakly.
  - generalize (Psis cs (le_n _)). clear. weakly.
  - assert (H : weak_shape 1 (sup (map psi_price cs))) by (apply Psis; simpl; lia).
    generalize H, (secondary_le cs). clear. weakly.
  - assert (Head : weak_shape 1 (noted POSITIVE (bump DEPTH (phi_price f)))).
    { assert (H : weak_shape 0 (phi_price f)) by (apply Phi; destruct a; simpl; lia). generalize H. clear. weakly. }
    apply (weak_shape_join (sup (map psi_price cs))) in Head; [| apply Psis; simpl; lia].
    set (w := _ ⊔ _) in *. assert (Positive : 1 <= get w POSITIVE).
    { unfold w, noted. rewrite 2 get_join, get_only, (get_bump _ _ 0). cbn [Nat.eqb]. lia. }
    generalize w, Head, Positive. clear. intro w. weakly.
Qed.

Theorem shaped_phi f : weak_shape 0 (phi_price f).
Proof. exact (shaped_smaller _ (fun c _ => shaped_chi c) f (le_n _)). Qed.

Theorem weak_tighten_ok v B : weak_shape 0 v -> within v B -> within v (weak_tighten B).
Proof.
  unfold weak_shape. intros S W. pose proof (W 0). pose proof (W 1). pose proof (W 2). pose proof (W 3).
  pose proof (W 4). pose proof (W 5). pose proof (W 6). pose proof (W 7). pose proof (W 8). unfold weak_tighten.
  set (stable := given _ (bound B STABLE)). assert (St : at_most (get v STABLE) stable) by bounded.
  set (inner := given (_ || _) _). assert (at_most (max (get v POSITIVE) (get v NEGATIVE)) inner).
  { apply at_most_given; [bounded |]. intro. apply orb_true_iff.
    destruct (Nat.eq_dec (get v UNSTABLE) 0); [right | left]; (eapply reaches_ok; [eassumption | lia]). }
  clearbody stable inner. pose proof (at_most_total _ _ _ _ (W UNSTABLE) St).
  set (positive := least _ inner). assert (at_most (get v POSITIVE) positive) by bounded. clearbody positive.
  intros [| [| [| [| [| [| [| [| [| []]]]]]]]]]; try exact I; unfold bound at 1; cbn [nth]; bounded.
Qed.
