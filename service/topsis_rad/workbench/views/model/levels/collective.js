// Model, Levels: one set of levels from several people's profiles, and who is vetoed by whom.

import { post } from "../../../api/http.js";
import { problemPath } from "../../../api/paths.js";
import { mayEdit } from "../../../api/session.js";
import { loadSuppliers, withNames } from "../../../api/suppliers.js";
import { h } from "../../../lib/dom.js";
import { count, exact, listed, percent } from "../../../lib/format.js";
import { mapOf, same } from "../../../lib/maps.js";
import { addressWith, go, problemAddress } from "../../../lib/router.js";
import { treeOf } from "../../../lib/tree.js";
import { levelText, nameOf, wordFor } from "../../../lib/words.js";
import { button } from "../../../ui/buttons.js";
import { card } from "../../../ui/card.js";
import { formDialog } from "../../../ui/form.js";
import { indented } from "../../../ui/groups.js";
import { addressChoice, checkbox, field, textInput, textOf } from "../../../ui/inputs.js";
import { empty, notice, toast, warnings } from "../../../ui/messages.js";
import { pager, pagesOf } from "../../../ui/pager.js";
import { loadOnce } from "../../../ui/region.js";
import { supplierName } from "../../../ui/suppliers.js";
import { table, twoLines } from "../../../ui/table.js";

const RULES = [
  ["median", "The median"],
  ["strictest", "The strictest"],
  ["most_lenient", "The most lenient"],
];
const LEAD =
  "Let each person save a profile of their own, and combine them here. Each level follows the " +
  "rule, and each weight is the average of the profiles' shares. Nothing is stored.";
const VETOES_LEAD = "On today's values and the latest marks, under each person's own profile.";
// The service combines neither, so they are carried over only where all the profiles agree.
const CARRIED = { standings: "standings", tie_breakers: "tie breakers" };

export function collectiveView({ problem, profiles, query }) {
  const back = h("a.back", { href: problemAddress(problem, "model/levels") }, "← The levels");
  if (profiles.length < 2)
    return [back, empty("There is nothing to combine", "It takes at least two profiles.")];
  const chosen = profiles.filter(({ id }) => !query.has("of") || query.getAll("of").includes(id));
  const rule = addressChoice("Each level is", "rule", RULES, query);
  const box = (profile) => {
    const onToggle = (isOn) => {
      const now = profiles.filter((each) => (each === profile ? isOn : chosen.includes(each)));
      go(addressWith({ of: now.length > 0 ? now.map(({ id }) => id) : "" }));
    };
    return checkbox(h("bdi", profile.name), chosen.includes(profile), onToggle, {
      name: profile.id,
    });
  };
  return [
    back,
    card(
      { title: "Collective levels", lead: LEAD },
      h("fieldset.actions.spaced", h("legend", "Profiles"), profiles.map(box)),
      h("div.actions", rule.element),
    ),
    chosen.length < 2
      ? notice("info", "Choose at least two profiles.")
      : loadOnce((signal) => outcome(problem, chosen, rule.value, signal)),
  ];
}

async function outcome(problem, profiles, rule, signal) {
  const request = { profile_ids: profiles.map(({ id }) => id), rule };
  const [found, suppliers] = await Promise.all([
    post(problemPath(problem, "collective-levels"), request, { signal }),
    loadSuppliers(problem, signal),
  ]);
  const save = () => saveProfile(problem, profiles, rule, found);
  const actions = mayEdit() && button("Save as a profile…", save, { kind: "primary" });
  return [
    card(
      { title: "The levels", actions },
      warnings(found.warnings, problem),
      levelsTable(problem, profiles, found),
    ),
    card({ title: "Who is vetoed by whom", lead: VETOES_LEAD }, vetoes(found, profiles, suppliers)),
  ];
}

function levelsTable(problem, profiles, found) {
  const rulesIn =
    (profile, tag) =>
    ({ key, item, isGroup }) => {
      const minimum = profile.group_minimums[key];
      if (isGroup)
        return minimum ? h(tag, `Minimum ${exact(minimum)}`) : h("span.muted", "No minimum");
      const level = profile.levels[key];
      const [veto, desired] = ["veto", "desired"].map((which) => levelText(item, level, which));
      return twoLines(
        h(tag, `Veto ${veto}`),
        `Desired ${desired}${level.optional ? ", optional" : ""}`,
      );
    };
  const weight = ({ key, parent }) =>
    twoLines(percent(found.weights[key]), parent && `of ${nameOf(parent.item)}`);
  const columns = [
    { label: "Criterion", kind: "name", cell: (node) => indented(node, nameOf(node.item)) },
    { label: "Collective", kind: "unbroken", cell: rulesIn(found, "strong") },
    { label: "Weight", kind: "unbroken", cell: weight },
    ...profiles.map((each) => ({
      label: h("bdi", each.name),
      kind: "unbroken",
      cell: rulesIn(each, "span"),
    })),
  ];
  return table("Collective levels", columns, treeOf(problem));
}

function vetoes(found, profiles, suppliers) {
  const rows = [...found.disputed, ...found.vetoed_by_all.map((key) => ({ key }))];
  if (rows.length === 0) return h("p.muted", "None of these profiles vetoes anyone.");
  const whose = (ids, isVeto) =>
    listed(
      profiles.filter(({ id }) => ids.includes(id) === isVeto).map(({ name }) => name),
      Infinity,
    );
  const columns = [
    { label: "Supplier", kind: "name", cell: (row) => supplierName(row) },
    { label: "Vetoed by", cell: ({ vetoed_by: ids }) => (ids ? whose(ids, true) : "All of them") },
    { label: "Not by", cell: ({ vetoed_by: ids }) => (ids ? whose(ids, false) : "–") },
  ];
  const load = async (request) => {
    const page = pagesOf(rows)(request);
    return { ...page, items: await withNames(page.items, suppliers) };
  };
  const total = found.disputed_count + found.vetoed_by_all_count;
  return [
    pager(load, ({ items }) => table("Vetoes by profile", columns, items)),
    total > rows.length && h("p.hint", `These are ${count(rows.length)} of ${count(total)}.`),
  ];
}

async function saveProfile(problem, profiles, rule, { levels, weights, group_minimums }) {
  const title = `Collective: ${wordFor(RULES, rule).toLowerCase()}`;
  const name = textInput(title, { required: true, pattern: ".*\\S.*", maxlength: 500 });
  const isShared = (part) => profiles.every((each) => same(each[part], profiles[0][part]));
  const [shared, differing] = [true, false].map((kind) =>
    Object.keys(CARRIED).filter((part) => isShared(part) === kind),
  );
  const inPercent = ([key, share]) => [key, Number((share * 100).toPrecision(14))];
  const onSubmit = () =>
    post(problemPath(problem, "profiles"), {
      ...{ name: textOf(name), levels, group_minimums },
      weights: mapOf(Object.entries(weights).map(inPercent)),
      ...mapOf(shared.map((part) => [part, profiles[0][part]])),
    });
  const lacking = listed(differing.map((part) => CARRIED[part]));
  const content = [
    field("Name of the new profile", name),
    lacking !== "" &&
      notice("warning", `The profiles differ in their ${lacking}, so it has none. Add them next.`),
  ];
  const made = await formDialog("Save as a profile", { content, submit: "Save", onSubmit });
  if (!made) return;
  toast("The profile is saved. Evaluate to rank on it.");
  go(problemAddress(problem, "model/levels", { profile: made.id }));
}
