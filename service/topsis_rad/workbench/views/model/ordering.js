// Weights from putting criteria and groups in order of importance, each among its siblings.

import { post } from "../../api/http.js";
import { h } from "../../lib/dom.js";
import { percent } from "../../lib/format.js";
import { byKey, mapOf } from "../../lib/maps.js";
import { isWeightless, topOf, treeOf } from "../../lib/tree.js";
import { nameOf } from "../../lib/words.js";
import { iconButton } from "../../ui/buttons.js";
import { formDialog } from "../../ui/form.js";
import { checkbox } from "../../ui/inputs.js";
import { region } from "../../ui/region.js";

const LEAD =
  "Put the most important criterion first. The weights are the average of all that fit this " +
  "order (rank-order centroid). Untick one that should only pass or fail.";

/** Given { criteria, groups }, resolves to percentages by key, unless the user cancels. */
export function askForWeights(model) {
  const tree = treeOf(model);
  const heaviestFirst = (nodes) =>
    nodes.toSorted((one, other) => (other.item.weight ?? 0) - (one.item.weight ?? 0));
  const groups = tree.filter(({ members }) => members.length > 0);
  const lists = [
    { title: groups.length > 0 && "The whole", order: heaviestFirst(topOf(tree)) },
    ...groups.map(({ item, members }) => ({
      title: `Within ${nameOf(item)}`,
      order: heaviestFirst(members),
    })),
  ];
  const unticked = new Set(tree.filter(({ item }) => item.weight === 0));
  const weightOf = (node) => (unticked.has(node) ? 0 : 1);
  const counts = (node) => !unticked.has(node) && !isWeightless(node, weightOf);
  const { element, show } = region();

  async function weigh(signal) {
    const weighOne = async ({ order }) => {
      const keys = order.filter(counts).map(({ key }) => key);
      if (keys.length === 0) return [];
      return Object.entries((await post("v1/weights/roc", { order: keys }, { signal })).weights);
    };
    const found = mapOf((await Promise.all(lists.map(weighOne))).flat());
    return byKey(tree, ({ key }) => found[key] ?? 0);
  }

  function row(node, order, weights) {
    const { key } = node;
    const name = nameOf(node.item);
    const move = (step) => () => {
      const from = order.indexOf(node);
      if (order[from + step]) order.splice(from + step, 0, ...order.splice(from, 1));
      draw();
    };
    const onToggle = (isTicked) => {
      unticked[isTicked ? "delete" : "add"](node);
      draw();
    };
    return h(
      "li",
      h("span.what", checkbox(name, !unticked.has(node), onToggle, { name: `has ${key}` })),
      h("span.share", percent(weights[key])),
      iconButton("↑", `Move ${name} up`, move(-1), { name: `up ${key}` }),
      iconButton("↓", `Move ${name} down`, move(1), { name: `down ${key}` }),
    );
  }

  function draw() {
    show(async (signal) => {
      const weights = await weigh(signal);
      return lists.map(({ title, order }) =>
        h(
          "div.stack.tight",
          title && h("h3", title),
          h(
            "ol.ordering",
            order.map((node) => row(node, order, weights)),
          ),
        ),
      );
    });
  }

  const onSubmit = async () => {
    const weights = await weigh();
    return byKey(tree, ({ key }) => Number((weights[key] * 100).toPrecision(4)));
  };
  draw();
  const content = [h("p.muted", LEAD), element];
  return formDialog("Weights from an ordering", { content, submit: "Use these weights", onSubmit });
}
