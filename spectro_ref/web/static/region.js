// Shows HTML from the server, and reports which control was used. It decides nothing itself.

import { makeZoomable } from "zoom";

// Tab should leave the editor rather than indent.
document.addEventListener(
  "keydown",
  (event) => {
    if (event.key === "Tab" && event.target.closest(".cm-editor")) event.stopPropagation();
    if (event.key === "Escape") closeMenus(null);
  },
  true,
);
document.addEventListener("click", (event) => closeMenus(event.target.closest("summary")?.parentElement));

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (menu === except) continue;
    if (menu.contains(document.activeElement)) menu.firstElementChild.focus();
    menu.open = false;
  }
}

const isField = (control) => control.matches("select, input, form");
const sameControl = (a, b) =>
  a.tagName === b.tagName && a.name === b.name && ["do", "arg", "view"].every((key) => a.dataset[key] === b.dataset[key]);

export default {
  template: `<div @click="click" @change="change" @submit.prevent="submit"></div>`,
  props: { html: String },
  watch: { html: "show" },
  mounted() {
    makeZoomable(this.$el);
    this.show();
  },
  methods: {
    show() {
      const all = (selector) => [...this.$el.querySelectorAll(selector)];
      const focused = this.$el.contains(document.activeElement) ? document.activeElement : null;
      const scrolled = all(".scroll").map((box) => [box.scrollLeft, box.scrollTop]);
      const opened = all("details[open]").map((details) => details.dataset.name);
      this.$el.innerHTML = this.html;
      all(".scroll").forEach((box, index) => box.scrollTo(...(scrolled[index] ?? [0, 0])));
      all("details").forEach((details) => (details.open ||= opened.includes(details.dataset.name)));
      if (!all(".viewport").length) this.$el.style.removeProperty("--scale");
      if (focused) {
        const controls = all("button:enabled, select, input, summary, a, [tabindex]");
        const again = controls.find((control) => sameControl(control, focused));
        (again ?? controls[0])?.focus({ preventScroll: true });
        if (again?.type === "text" && focused.value !== focused.defaultValue) again.value = focused.value;
      }
    },
    report(control, ...values) {
      this.$emit("act", [control.dataset.do, control.dataset.arg ?? "", ...values]);
    },
    async click(event) {
      const control = event.target.closest("[data-do]");
      if (!control || isField(control)) return;
      if (control.dataset.do === "browse") {
        document.querySelector(`.upload-${control.dataset.arg} input[type=file]`).click();
      } else if (control.dataset.copy) {
        const link = new URL(control.dataset.copy, location).href;
        this.report(control, await navigator.clipboard.writeText(link).then(() => "copied", () => ""));
      } else {
        this.report(control);
      }
    },
    change(event) {
      if (event.target.dataset.do) this.report(event.target, event.target.value);
    },
    submit(event) {
      this.report(event.target, ...new FormData(event.target).values());
    },
  },
};
