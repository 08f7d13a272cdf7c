// Keeps an editor from growing beyond `most` characters, and reports each refusal.

import { EditorState, StateEffect } from "nicegui-codemirror";

export default {
  template: `<span hidden></span>`,
  props: { editor: Number, most: Number },
  async mounted() {
    await this.$nextTick();
    const view = await getElement(this.editor).editorPromise;
    const filter = EditorState.transactionFilter.of((change) => {
      if (change.newDoc.length <= Math.max(this.most, change.startState.doc.length)) return change;
      this.$emit("overflow");
      return [];
    });
    view.dispatch({ effects: StateEffect.appendConfig.of(filter) });
  },
};
