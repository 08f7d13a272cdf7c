(** Arithmetic of prices and budgets, and the front of prices. *)
Require Export Sets.

Lemma get_nil i : get [] i = 0.
Proof. now destruct i. Qed.

Lemma get_join v : forall w i, get (v ⊔ w) i = max (get v i) (get w i).
Proof. induction v; intros [| y w] [| i]; simpl; unfold get in *; simpl; auto; lia. Qed.

Lemma get_only i x : forall j, get (only i x) j = if j =? i then x else 0.
Proof. induction i; intros [| j]; try reflexivity; [apply get_nil | apply IHi]. Qed.

Lemma get_bump i v j : get (bump i v) j = if j =? i then 1 + get v j else get v j.
Proof. unfold bump. rewrite get_join, get_only. destruct (Nat.eqb_spec j i); subst; lia. Qed.

Lemma bound_set i b : forall B j, bound (set i b B) j = if j =? i then b else bound B j.
Proof.
  unfold bound. induction i; intros [| c B] [| j]; simpl; rewrite ?IHi; try reflexivity; now destruct j.
Qed.

Lemma at_most_le x y b : at_most y b -> x <= y -> at_most x b.
Proof. destruct b; simpl; lia. Qed.

Lemma allows_iff B i x : allows B i x = true <-> at_most x (bound B i).
Proof. unfold allows. destruct (bound B i); simpl; [apply Nat.leb_le | tauto]. Qed.

Lemma within_allows v B i x : within v B -> x <= get v i -> allows B i x = true.
Proof. intros W H. exact (proj2 (allows_iff _ _ _) (at_most_le _ _ _ (W i) H)). Qed.

Lemma within_below v w B : within w B -> below v w -> within v B.
Proof. intros W H i. exact (at_most_le _ _ _ (W i) (H i)). Qed.

Lemma within_join v w B : within (v ⊔ w) B -> within v B /\ within w B.
Proof. intro W. split; apply (within_below _ _ _ W); intro i; rewrite get_join; lia. Qed.

Lemma within_sup {A} (cost : A -> vector) l B x : within (sup (map cost l)) B -> In x l -> within (cost x) B.
Proof. induction l; simpl; [tauto |]. intros W%within_join [<- | I]; tauto. Qed.

Lemma within_only i x B : within (only i x) B -> allows B i x = true.
Proof. intro W. apply (within_allows _ _ _ _ W). now rewrite get_only, Nat.eqb_refl. Qed.

Lemma within_set v B i b : within v B -> at_most (get v i) b -> within v (set i b B).
Proof. intros W H j. rewrite bound_set. destruct (Nat.eqb_spec j i); subst; auto. Qed.

Lemma within_pay v B i : within v B -> allows B i (1 + get v i) = true -> within v (pay i B).
Proof. intros W H%allows_iff. apply within_set; auto. destruct (bound B i); simpl in *; lia. Qed.

Lemma within_cap v B i : within v B -> allows B i (get v 0) = true -> within v (cap i B).
Proof.
  intros W H%allows_iff. unfold cap. destruct (bound B i); [destruct (allows B 0 n) |]; auto using within_set.
Qed.

Lemma within_paid v B i : within v (pay i B) -> within v B.
Proof.
  intros W j. specialize (W j). unfold pay in W. rewrite bound_set in W.
  destruct (Nat.eqb_spec j i); subst; auto. destruct (bound B i); simpl in *; lia.
Qed.

Lemma within_bump v B i : within (bump i v) B -> allows B i 1 = true /\ within v (pay i B).
Proof.
  intros (W & H%within_only)%within_join. split; [| now apply within_pay].
  rewrite allows_iff in *. apply (at_most_le _ _ _ H). lia.
Qed.

Lemma within_noted v B i : within (noted i v) B -> within v (cap i B).
Proof. intros (W & H%within_only)%within_join. now apply within_cap. Qed.

Lemma each_index test n i : forallb test (seq 0 n) = true -> n <= i \/ test i = true.
Proof. intro H. destruct (le_lt_dec n i); auto. right. apply (each _ _ _ H), in_seq. lia. Qed.

Lemma affords_ok B v : affords B v = true -> within v B.
Proof.
  intros H i. destruct (each_index _ _ i H) as [O | A]; [| now apply allows_iff].
  unfold get. rewrite nth_overflow by exact O. destruct (bound B i); simpl; lia.
Qed.

Lemma cheaper_iff v w : cheaper v w = true <-> below v w.
Proof.
  split.
  - intros H i. destruct (each_index _ _ i H) as [O | A]; [| now apply Nat.leb_le].
    unfold get at 1. rewrite nth_overflow by exact O. lia.
  - intro H. apply forallb_forall. intros i _. apply Nat.leb_le, H.
Qed.

Lemma smaller_ok B C v : smaller B C = true -> within v B -> within v C.
Proof.
  intros H W i. specialize (W i). destruct (each_index _ _ i H) as [O | A].
  - unfold bound. now rewrite nth_overflow.
  - destruct (bound B i), (bound C i); simpl in *; try easy. apply Nat.leb_le in A. lia.
Qed.

Definition afforded v (Bs : list budget) := exists B, In B Bs /\ within v B.

Lemma keep_greatest_ok v B Bs : afforded v (B :: Bs) -> afforded v (keep_greatest B Bs).
Proof.
  unfold keep_greatest. intros (C & I & W). destruct (existsb (smaller B) Bs) eqn:E.
  - apply existsb_exists in E as (D & ? & ?). destruct I as [-> | I]; [exists D | exists C]; eauto using smaller_ok.
  - destruct I as [-> | I]; [exists C; simpl; auto |]. destruct (smaller C B) eqn:S.
    + exists B. simpl. eauto using smaller_ok.
    + exists C. simpl. rewrite filter_In, S. auto.
Qed.

Lemma pruned_ok v Bs : afforded v Bs -> afforded v (fold_right keep_greatest [] Bs).
Proof.
  induction Bs; simpl; [auto |]. intros (B & I & W). apply keep_greatest_ok.
  destruct I as [-> | I]; [exists B; simpl; auto |].
  destruct IHBs as (C & ? & ?); [exists B | exists C]; simpl; auto.
Qed.

Lemma forallb_false {A} (test : A -> bool) l : forallb test l = false -> exists x, In x l /\ test x = false.
Proof.
  induction l; simpl; [discriminate |]. intros [H | H]%andb_false_iff; [| destruct (IHl H) as (x & ? & ?)]; eauto.
Qed.

Lemma greatest_ok w prices : (exists v, In v prices /\ below v w) \/ afforded w (greatest prices).
Proof.
  induction prices as [| v prices [(u & ? & ?) | (B & I & W)]]; simpl; eauto.
  - right. exists []. split; [now left | now intros []].
  - destruct (cheaper v w) eqn:E; [apply cheaper_iff in E; eauto |]. right. apply pruned_ok.
    apply forallb_false in E as (i & Hi & E%Nat.leb_gt).
    enough (afforded w (avoiding v B)) as (C & ? & ?) by (exists C; rewrite in_flat_map; eauto).
    unfold avoiding. destruct (affords B v); [| exists B; simpl; auto].
    destruct (get v i) as [| x] eqn:G; [lia |]. exists (set i (Some x) B). split.
    + apply in_flat_map. exists i. rewrite G. simpl. auto.
    + apply within_set; simpl; auto; lia.
Qed.
