(** What both spectra share: justified claims are true, and true claims support an answer. *)
Require Export Budgets.

(** Where the test passes within its price, [f] does not distinguish. *)
Definition disarms (L : spectrum) sys (covers : cover) (f : syntax L) :=
  counts L f = true -> forall p Q B, covers p Q B = true -> within (price L f) B ->
  sat sys (meaning L f) p -> exists q, In q Q /\ sat sys (meaning L f) q.

Section Claims.
  Context {evidence : Type} (L : spectrum) (sys : system).
  Context (reach : list state -> list state) (tighten : budget -> budget) (constant : budget -> bool).
  Context (step : cover -> cover -> evidence -> cover).
  Notation holds f := (sat sys (meaning L f)).

  Hypothesis reach_ok : forall f Q r, In r (reach Q) -> holds f r -> exists q, In q Q /\ holds f q.
  Hypothesis tighten_ok : forall f B, counts L f = true -> within (price L f) B -> within (price L f) (tighten B).
  Hypothesis constant_ok : forall f B p q,
    counts L f = true -> constant B = true -> within (price L f) B -> holds f p -> holds f q.
  Hypothesis step_ok : forall f covers earlier e,
    (forall g, size (meaning L g) < size (meaning L f) -> disarms L sys covers g) ->
    disarms L sys earlier f -> disarms L sys (step covers earlier e) f.

  Definition true_of f (c : claim evidence) := counts L f = true -> within (price L f) (allowance c) ->
    holds f (subject c) -> exists q, In q (against c) /\ holds f q.

  Lemma covered_ok f cs : Forall (true_of f) cs -> disarms L sys (covered reach tighten constant cs) f.
  Proof.
    intros All C p Q B H W P. apply orb_prop in H as [H | [H | H]%orb_prop].
    - passed. apply inhabited_In in H as (q & ?). eauto.
    - apply mem_In in H. eauto.
    - apply existsb_exists in H as (c & I & H). passed. apply Nat.eqb_eq in H. subst p.
      destruct (proj1 (Forall_forall _ _) All c I) as (r & ? & ?); eauto using smaller_ok, subset_In.
  Qed.

  Lemma in_order f all :
    (forall g, size (meaning L g) < size (meaning L f) -> disarms L sys (covered reach tighten constant all) g) ->
    forall later earlier, justified reach tighten constant step all earlier later = true ->
    Forall (true_of f) earlier -> Forall (true_of f) later.
  Proof.
    intro IH. induction later as [| c later IHlater]; intros earlier H E; [constructor |].
    cbn [justified] in H. passed. enough (true_of f c) by eauto.
    intros C W P. apply covered_ok in E. apply orb_prop in H as [H | H].
    - exact (covered_ok f [] (Forall_nil _) C _ _ _ H W P).
    - destruct (reason c) as [e | R].
      + exact (step_ok f _ _ e IH E C _ _ _ H W P).
      + passed. destruct (E C _ _ _ H W P) as (r & I & Hr). exact (E C _ _ _ (each _ _ _ H1 I) W Hr).
  Qed.

  Theorem justified_ok all : justified reach tighten constant step all [] all = true ->
    forall f, disarms L sys (covered reach tighten constant all) f.
  Proof.
    intros H f. induction f as [f IH] using (by_size (fun f => size (meaning L f))).
    apply covered_ok. exact (in_order f all IH _ _ H (Forall_nil _)).
  Qed.
End Claims.

Lemma supports_ok L sys wins safe extra r :
  (forall f, wins f = true -> distinguishes L sys f (lhs r) (rhs r)) ->
  (forall f B, safe B = true -> distinguishes L sys f (lhs r) (rhs r) -> ~ within (price L f) B) ->
  supports L wins safe extra r = true -> correct L sys r.
Proof.
  unfold supports. intros Wins Safe H.
  repeat (apply andb_prop in H; let H' := fresh "H" in destruct H as (H & H')).
  rename H into Formulas, H3 into Priced, H2 into Holding, H1 into Failing, H0 into Front.
  split; [| split; [| split]].
  - intros B f I. apply Safe, (each _ _ _ Holding I).
  - intros B I. apply (each _ _ _ Failing), existsb_exists in I as (v & (f & <- & I)%in_map_iff & A).
    exists f. eauto using each, affords_ok.
  - intros f v I. split.
    + apply Wins, (each _ _ _ Formulas), in_or_app. right. exact (in_map fst _ _ I).
    + apply (each _ _ _ Priced) in I. simpl in I. now destruct list_eq_dec.
  - intros M f D. apply (unless _ _ Front), andb_prop in M as (Greatest & Antichain).
    destruct (greatest_ok (price L f) (map snd (distinctions r))) as [(w & Iw & Hw) | (B & I & W)].
    + split; [eauto |]. intros v Iv Hv.
      assert (E : below w v) by (intro i; exact (Nat.le_trans _ _ _ (Hw i) (Hv i))).
      apply cheaper_iff, (unless _ _ (each _ _ _ (each _ _ _ Antichain Iv) Iw)), cheaper_iff in E.
      intro i. exact (Nat.le_trans _ _ _ (E i) (Hw i)).
    + destruct (Safe f B (each _ _ _ Greatest I) D W).
Qed.

Theorem answered_ok L evidence sys quotient (c : certificate L evidence) r safe :
  in_range sys c r = true ->
  (roomy sys (states c) -> forall f s, counts L f = true -> In s (states c) ->
     sat sys (meaning L f) s <-> sat quotient (meaning L f) (block c s)) ->
  (forall f, disarms L quotient safe f) ->
  answered c r quotient safe = true -> correct L sys r.
Proof.
  intros Range Same Safe.
  assert (I : forall s, lhs r = s \/ In s (rhs r) \/ In s (map snd sys) -> In s (states c)).
  { intros s I. apply (subset_In _ _ _ Range). simpl. rewrite in_app_iff. exact I. }
  assert (R : roomy sys (states c)) by (apply roomy_targets; intro; auto). specialize (Same R).
  apply supports_ok.
  - intros f (C & P & Q)%tells_ok. repeat split; [exact C | | intros q Hq]; rewrite Same; auto using in_map.
  - intros f B H (C & P & Q) W. apply Same in P; auto.
    destruct (Safe f C _ _ _ H W P) as (b & (q & <- & Hq)%in_map_iff & S). apply (Q q Hq), Same; auto.
Qed.
