# Needs Coq 8.16 or newer. All that is built goes to $(BUILD).
BUILD ?= _build
COQC := cd $(BUILD) && coqc -R . Spectro

.PHONY: proofs
.DELETE_ON_ERROR:

proofs: $(BUILD)/Theorems.vo $(BUILD)/driver
	@! grep -nwE 'Admitted|admit|Axioms?|Parameters?|Conjecture|Unset|bypass_check' *.v
	@for theorem in strong_sound weak_sound; do \
	    echo "Require Import Spec Checker Theorems. Check $$theorem. Print Assumptions $$theorem." > $(BUILD)/Report.v; \
	    ($(COQC) Report.v) | tee $(BUILD)/report.txt; \
	    grep -qx 'Closed under the global context' $(BUILD)/report.txt || exit 1; \
	done

$(BUILD)/%.vo: %.v
	@mkdir -p $(BUILD) && cp $< $(BUILD)
	$(COQC) $<

$(BUILD)/Checker.vo: $(BUILD)/Spec.vo
$(BUILD)/Sets.vo $(BUILD)/Extract.vo: $(BUILD)/Checker.vo
$(BUILD)/Budgets.vo $(BUILD)/Quotients.vo: $(BUILD)/Sets.vo
$(BUILD)/Claims.vo: $(BUILD)/Budgets.vo
$(BUILD)/Strong.vo: $(BUILD)/Claims.vo
$(BUILD)/Tight.vo: $(BUILD)/Strong.vo
$(BUILD)/Weak.vo: $(BUILD)/Tight.vo
$(BUILD)/Theorems.vo: $(BUILD)/Weak.vo $(BUILD)/Quotients.vo

$(BUILD)/driver: driver.ml $(BUILD)/Extract.vo
	@cp driver.ml $(BUILD)
	cd $(BUILD) && ocamlopt -w -a extracted.mli extracted.ml driver.ml -o driver
