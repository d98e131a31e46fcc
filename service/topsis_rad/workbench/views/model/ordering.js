// Weights from putting the criteria in order of importance.

import { post } from "../../api/http.js";
import { h } from "../../lib/dom.js";
import { percent } from "../../lib/format.js";
import { byKey } from "../../lib/maps.js";
import { nameOf } from "../../lib/words.js";
import { iconButton } from "../../ui/buttons.js";
import { formDialog } from "../../ui/form.js";
import { checkbox } from "../../ui/inputs.js";
import { region } from "../../ui/region.js";

const LEAD =
  "Put the most important criterion first. The weights are the average of all that fit this " +
  "order (rank-order centroid). Untick one that should only pass or fail.";

/** Resolves to percentages by key, unless the user cancels. */
export function askForWeights(criteria) {
  const order = criteria.toSorted((one, other) => (other.weight ?? 0) - (one.weight ?? 0));
  const unweighted = new Set(criteria.filter(({ weight }) => weight === 0));
  const { element, show } = region();

  async function weigh(signal) {
    const keys = order.filter((each) => !unweighted.has(each)).map(({ key }) => key);
    const found = keys.length > 0 && (await post("v1/weights/roc", { order: keys }, { signal }));
    return byKey(criteria, ({ key }) => found.weights?.[key] ?? 0);
  }

  function row(criterion, weights) {
    const name = nameOf(criterion);
    const move = (step) => () => {
      const from = order.indexOf(criterion);
      if (order[from + step]) order.splice(from + step, 0, ...order.splice(from, 1));
      draw();
    };
    const onToggle = (counts) => {
      unweighted[counts ? "delete" : "add"](criterion);
      draw();
    };
    return h(
      "li",
      h("span.what", checkbox(name, !unweighted.has(criterion), onToggle, { name: `has ${name}` })),
      h("span.share", percent(weights[criterion.key])),
      iconButton("↑", `Move ${name} up`, move(-1), { name: `up ${name}` }),
      iconButton("↓", `Move ${name} down`, move(1), { name: `down ${name}` }),
    );
  }

  function draw() {
    show(async (signal) => {
      const weights = await weigh(signal);
      return h(
        "ol.ordering",
        order.map((criterion) => row(criterion, weights)),
      );
    });
  }

  const onSubmit = async () => {
    const weights = await weigh();
    return byKey(criteria, ({ key }) => Number((weights[key] * 100).toPrecision(4)));
  };
  draw();
  const content = [h("p.muted", LEAD), element];
  return formDialog("Weights from an ordering", { content, submit: "Use these weights", onSubmit });
}
