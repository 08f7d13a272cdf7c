(** The strong rule is sound. *)
Require Export Claims.

(** * Prices *)

Lemma get_hat f v : get (hat f v) 0 = get v 0.
Proof. unfold hat, conjunction. destruct (negative f); [| reflexivity]. cbn [sup fold_right]. rewrite !get_join. cbn. lia. Qed.

Lemma depth_obs a g : 1 <= get (expr (Obs a g)) 0.
Proof. cbn [expr]. rewrite get_join. apply Nat.max_le_iff. left. cbn. lia. Qed.

Lemma within_obs a g B : within (expr (Obs a g)) B -> within (price strong g) (pay 0 B).
Proof.
  intros (H & W)%within_join. apply within_pay; [exact W |].
  apply (within_allows _ _ _ _ H). cbn [price strong]. rewrite get_hat. apply le_n.
Qed.

Lemma within_neg a g B : within (expr (Neg (Obs a g))) B ->
  allows B 4 1 = true /\ allows B 5 1 = true /\ within (expr (Obs a g)) (cap 5 (pay 4 B)).
Proof.
  pose proof (depth_obs a g) as D. generalize dependent (Obs a g). intros f D H.
  cbn [expr] in H. apply within_join in H as (H & W).
  split; [apply (within_allows _ _ _ _ H), le_n_S, Nat.le_0_l |]. split; [apply (within_allows _ _ _ _ H), D |].
  apply within_cap; [apply within_pay; [exact W |] | unfold allows, pay; rewrite bound_set];
    apply (within_allows _ _ _ _ H), le_n.
Qed.

Lemma le_list_max x l : In x l -> x <= list_max l.
Proof. induction l; simpl; [tauto |]. intros [-> | I]; [| apply IHl in I]; lia. Qed.

Lemma within_conjunction fs B : within (conjunction fs (map expr fs)) B ->
  allows B 2 (count deep fs) = true /\ allows B 3 (count positive fs) = true /\
  forall f, In f fs -> allows B 1 1 = true /\ within (expr f) (pay 1 B).
Proof.
  intros (H & W)%within_join. do 2 (split; [apply (within_allows _ _ _ _ H), le_n |]). intros f I.
  assert (M : 1 + get (expr f) 1 <= list_max (map (fun v => 1 + get v 1) (map expr fs))).
  { apply le_list_max, (in_map (fun v => 1 + get v 1)), in_map, I. }
  split; [| apply within_pay; [exact (within_sup _ _ _ _ W I) |]];
    apply (within_allows _ _ _ _ H); (eapply Nat.le_trans; [| exact M]); lia.
Qed.

Lemma allows_le B i x y : allows B i y = true -> x <= y -> allows B i x = true.
Proof. rewrite !allows_iff. apply at_most_le. Qed.

(** * The shape of normal formulas *)

Definition conjunct (n : nat) f := exists a g, (f = Obs a g \/ f = Neg (Obs a g)) /\ normal g = true /\ size g < n.

Lemma literal_conjunct f n : literal f = true -> normal f = true -> size f <= n -> conjunct n f.
Proof.
  destruct f as [a g | [a g | | | |] | | |]; try discriminate; simpl; exists a, g; repeat split; auto; lia.
Qed.

Lemma normal_cases sys f : normal f = true ->
  f = T \/ (exists a g, f = Obs a g) \/
  exists fs, (forall p, sat sys f p <-> sat sys (And fs) p) /\ price strong f = conjunction fs (map expr fs) /\
    (forall g, In g fs -> conjunct (size f) g) /\ ((exists g, In (Neg g) fs) \/ 2 <= length fs).
Proof.
  intro N. destruct f as [a g | g | [| g fs] | |]; try discriminate; eauto; do 2 right.
  - exists [Neg g]. split; [simpl; tauto |]. repeat split; [| left; exists g; now left].
    intros f [<- | []]. now apply literal_conjunct.
  - exists (g :: fs). split; [reflexivity |]. split; [reflexivity |].
    apply andb_prop in N as ((Two & Lit)%andb_prop & N). split.
    + intros f I. apply literal_conjunct; eauto using each, Nat.lt_le_incl, size_and.
    + right. destruct fs; [discriminate | simpl; lia].
Qed.

Lemma strong_constant_ok sys f B p q :
  normal f = true -> strong_constant B = true -> within (price strong f) B -> sat sys f p -> sat sys f q.
Proof.
  intros N C%negb_true_iff W _.
  assert (No : forall a g, ~ within (expr (Obs a g)) B).
  { intros a g H. rewrite (within_allows _ _ _ _ H (depth_obs a g)) in C. discriminate. }
  destruct (normal_cases sys f N) as [-> | [(a & g & ->) | (fs & Same & E & Parts & _)]].
  - exact I.
  - destruct (No a g W).
  - apply Same, sat_and. intros h I. exfalso. rewrite E in W.
    apply within_join in W as (_ & W). apply (within_sup _ _ _ h) in W; [| exact I].
    destruct (Parts h I) as (a & g & [-> | ->] & _); [| apply within_join in W as (_ & W)]; exact (No a g W).
Qed.

(** * Case splits *)

Lemma place_last q groups : In (groups ++ [[q]]) (placements q groups).
Proof. induction groups; simpl; auto using in_map. Qed.

Lemma place_in q g before rest : In (before ++ (q :: g) :: rest) (placements q (before ++ g :: rest)).
Proof. induction before; simpl; auto using in_map. Qed.

Section Split.
  Context (survives : state -> bool) (unbeaten : list state -> bool) (affordable : list (list state) -> bool).
  Context (branches : list formula) (excludes : formula -> state -> Prop).

  (** Each group has a branch of its own that excludes it. *)
  Definition shared (parts : list (formula * list state)) :=
    NoDup (map fst parts) /\ forall f g, In (f, g) parts -> In f branches /\ forall q, In q g -> excludes f q.

  Hypothesis some_branch : forall q, survives q = true -> ~ ~ exists f, In f branches /\ excludes f q.
  Hypothesis no_branch : forall f g, unbeaten g = true -> In f branches -> ~ forall q, In q g -> excludes f q.
  Hypothesis enough_room : forall parts, shared parts -> affordable (map snd parts) = true.

  Lemma closes_ok i parts : shared parts -> closes unbeaten i (map snd parts) <> true.
  Proof.
    intros (_ & S). unfold closes. destruct nth_error as [g |] eqn:E; [| discriminate].
    apply nth_error_In, in_map_iff in E as ([f g'] & <- & (I & X)%S). intro U. exact (no_branch f _ U I X).
  Qed.

  Lemma place q f parts : shared parts -> In f branches -> excludes f q ->
    ~ ~ exists parts', shared parts' /\ In (map snd parts') (placements q (map snd parts)).
  Proof.
    intros (D & S) I X No. assert (New : ~ In f (map fst parts)).
    { intros ([f' g] & E & J)%in_map_iff. simpl in E. subst f'. destruct (S _ _ J) as (_ & Xg).
      apply in_split in J as (l & r & ->). apply No. exists (l ++ (f, q :: g) :: r).
      unfold shared. rewrite !map_app in *. split; [split; [exact D |] | apply place_in].
      intros f' g' [J | [[= <- <-] | J]]%in_app_or; try solve [apply S, in_or_app; simpl; auto].
      split; [exact I |]. intros q' [<- | J]; auto. }
    apply No. exists (parts ++ [(f, [q])]). unfold shared. rewrite !map_app. split; [split | apply place_last].
    - apply (NoDup_Add (Add_app f (map fst parts) [])). now rewrite app_nil_r.
    - intros f' g' [J | [[= <- <-] | []]]%in_app_or; [auto |]. split; [exact I |]. now intros q' [<- | []].
  Qed.

  Lemma case_split_ok tokens : forall cases parts, shared parts -> In (map snd parts) cases ->
    case_split survives unbeaten affordable tokens cases <> true.
  Proof.
    induction tokens as [| [q | i] tokens IH]; intros [| groups cases] parts S I H; try exact I.
    - exact (closes_ok 0 parts S (each _ _ _ H I)).
    - cbn in H. passed. destruct I as [-> | I]; [| refine (IH _ parts S _ H0); apply in_or_app; auto].
      apply (some_branch q H). intros (f & I & X). apply (place q f parts S I X). intros (parts' & S' & J).
      refine (IH _ parts' S' _ H0). apply in_or_app. left. apply filter_In. auto.
    - cbn in H. passed. destruct I as [-> | I]; [exact (closes_ok i parts S H) | exact (IH _ parts S I H0)].
  Qed.
End Split.

Lemma count_shared (test : formula -> bool) (test' : list state -> bool) parts fs :
  NoDup (map fst parts) -> (forall f g, In (f, g) parts -> test' g = true -> In f fs /\ test f = true) ->
  count test' (map snd parts) <= count test fs.
Proof.
  intros D H. set (chosen := filter (fun part => test' (snd part)) parts).
  replace (count test' (map snd parts)) with (length (map fst chosen)).
  - apply NoDup_incl_length.
    + clear H. subst chosen. induction parts as [| part parts IH]; simpl in *; [constructor |].
      inversion_clear D. destruct (test' (snd part)); simpl; auto. constructor; auto.
      contradict H. revert H. apply incl_map, incl_filter.
    + intros f ([f' g] & <- & (I & E)%filter_In)%in_map_iff. apply filter_In. eauto.
  - clear. unfold count. subst chosen. induction parts as [| part parts]; simpl; [| destruct test']; simpl; auto.
Qed.

Lemma count_all {A} (test : A -> bool) l : (forall x, In x l -> test x = true) -> count test l = length l.
Proof. unfold count. induction l; simpl; intro H; [| rewrite H]; simpl; auto. Qed.

(** * The rule *)

Section Rule.
  Context (sys : system) (covers : cover) (n : nat).
  Hypothesis IH : forall g, size g < n -> disarms strong sys covers g.

  Lemma observed_ok a g p Q B : normal g = true -> size g < n -> observed sys covers p Q B = true ->
    within (expr (Obs a g)) B -> sat sys (Obs a g) p -> exists q, In q Q /\ sat sys (Obs a g) q.
  Proof.
    intros N S H W%within_obs (p' & I & P).
    destruct (IH g S N _ _ _ (all_steps_In _ _ _ _ _ H I) W P) as (q' & (q & ? & ?)%after_In & ?). simpl. eauto.
  Qed.

  Lemma conjunction_ok earlier tokens fs p Q B :
    (forall f, In f fs -> conjunct n f) -> (exists g, In (Neg g) fs) \/ 2 <= length fs ->
    strong_step sys covers earlier tokens p Q B = true -> within (conjunction fs (map expr fs)) B ->
    (forall f, In f fs -> sat sys f p) -> ~ forall q, In q Q -> ~ sat sys (And fs) q.
  Proof.
    intros Parts Shape (_ & H)%andb_prop (Deep & Pos & W)%within_conjunction P None.
    set (negating := allows B 4 1 && allows B 5 1) in H.
    assert (Negating : forall g, In (Neg g) fs -> negating = true).
    { intros g I. destruct (Parts _ I) as (a & h & [[=] | [= ->]] & _).
      destruct (within_neg a h B) as (A & A' & _); [eapply within_paid, W, I |]. now apply andb_true_intro. }
    assert (Room : allows B 1 1 && (negating || allows B 3 2) = true).
    { apply andb_true_intro. split.
      - destruct fs as [| f fs]; [destruct Shape as [(_ & []) | S]; inversion S | apply (W f); now left].
      - destruct negating; [reflexivity |]. destruct Shape as [(g & I%Negating) | Two]; [discriminate |].
        apply (allows_le _ _ _ _ Pos). rewrite count_all; [exact Two |].
        intros [] I; try reflexivity. exact (Negating _ I). }
    generalize (unless _ _ H Room). apply (case_split_ok _ _ _ (filter positive fs) (fun f q => ~ sat sys f q)) with (parts := []).
    - intros q (I%mem_In & S)%andb_prop No. apply (None q I), sat_and. intros f J.
      destruct (Parts f J) as (a & g & [-> | ->] & N & Sz).
      + destruct (sat_dec sys (Obs a g) q); [assumption |]. destruct No. exists (Obs a g). rewrite filter_In. auto.
      + intro Hq. apply (P _ J). rewrite (Negating _ J) in S.
        destruct (observed_ok a g _ _ _ N Sz S) as (? & [<- | []] & ?); auto. apply within_neg, W, J.
    - intros f g U (J & Sign)%filter_In X. destruct (Parts f J) as (a & h & [-> | ->] & N & Sz); [| discriminate].
      destruct (observed_ok a h _ _ _ N Sz U) as (q & I & Hq); [apply W, J | auto | exact (X q I Hq)].
    - intros parts (D & S). apply andb_true_intro. split; (eapply allows_le; [eassumption |]).
      + rewrite <- (count_all (fun _ => true)) by reflexivity. apply count_shared; [exact D |].
        intros f g (I & _)%S _. now apply filter_In in I.
      + apply count_shared; [exact D |]. intros f g ((J & Sign)%filter_In & X)%S G. split; [exact J |].
        destruct f as [a [| | [|] | |] | | | |]; try reflexivity; [exfalso | discriminate].
        destruct (P _ J) as (p' & I & _).
        apply (all_steps_In _ _ _ _ _ G), inhabited_In in I as (q' & (q & I & ?)%after_In). apply (X q I). simpl. eauto.
    - split; [constructor | intros ? ? []].
    - now left.
  Qed.
End Rule.

Lemma some_or_none sys f Q : (exists q, In q Q /\ sat sys f q) \/ forall q, In q Q -> ~ sat sys f q.
Proof.
  induction Q as [| q Q [(r & ? & ?) | None]]; simpl; eauto.
  destruct (sat_dec sys f q); eauto. right. intros r [<- | I]; auto.
Qed.

Theorem strong_step_ok sys f covers earlier tokens :
  (forall g, size g < size f -> disarms strong sys covers g) ->
  disarms strong sys (strong_step sys covers earlier tokens) f.
Proof.
  intros IH N p Q B H W P. cbn [meaning strong] in *.
  destruct (normal_cases sys f N) as [-> | [(a & g & ->) | (fs & Same & E & Parts & Shape)]].
  - apply andb_prop in H as (((q & ?)%inhabited_In & _)%andb_prop & _). eauto.
  - apply andb_prop in H as ((_ & H)%andb_prop & _). exact (observed_ok sys covers _ IH a g p Q B N (le_n _) H W P).
  - destruct (some_or_none sys f Q) as [? | None]; [assumption |]. rewrite E in W.
    destruct (conjunction_ok sys covers _ IH earlier tokens fs p Q B Parts Shape H W).
    + apply sat_and, Same, P.
    + intros q I. rewrite <- Same. auto.
Qed.
