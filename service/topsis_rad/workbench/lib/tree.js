// Criteria and their groups as a tree, and the share of the weight that each of them has.

/**
 * @typedef {object} Node
 * @property {string} key
 * @property {object} item The criterion or the group.
 * @property {boolean} isGroup
 * @property {?Node} parent
 * @property {Node[]} members Empty for a criterion.
 * @property {Node[]} siblings The members of its parent, or the top of the tree. It is among them.
 * @property {number} depth
 */

/**
 * Lists a problem's or an evaluation's criteria and groups, each group before its members.
 * A group stands where its first criterion does, and one with none comes last.
 * @returns {Node[]}
 */
export function treeOf({ criteria, groups = [] }) {
  const nodeOf = (item, isGroup) => ({ key: item.key, item, isGroup, members: [] });
  const groupNodes = new Map(groups.map((group) => [group.key, nodeOf(group, true)]));
  const top = [];
  const place = (node) => {
    if (node.siblings) return;
    node.parent = groupNodes.get(node.item.group) ?? null;
    node.siblings = node.parent?.members ?? top;
    node.siblings.push(node);
    if (node.parent) place(node.parent);
    node.depth = node.parent ? node.parent.depth + 1 : 0;
  };
  for (const criterion of criteria) place(nodeOf(criterion, false));
  groupNodes.forEach(place);
  return withDescendants(top);
}

/** The nodes, each followed by all that is in it. */
export function withDescendants(nodes) {
  return nodes.flatMap((node) => [node, ...withDescendants(node.members)]);
}

export function topOf(tree) {
  return tree[0]?.siblings ?? [];
}

/** Whether a node is a group with no weighted criterion in it. Such a group takes no share. */
export function isWeightless(node, weightOf) {
  const addsNothing = (member) => weightOf(member) === 0 || isWeightless(member, weightOf);
  return node.isGroup && node.members.every(addsNothing);
}

/**
 * Maps the nodes under `top` to their { share, nominal }: among their siblings, and of the whole.
 * Shares that rest on an unknown weight are null.
 */
export function sharesOf(top, weightOf) {
  const shares = new Map();
  const known = (number) => (Number.isNaN(number) ? null : number);
  const divide = (siblings, whole) => {
    const weights = siblings.map((node) =>
      isWeightless(node, weightOf) ? 0 : (weightOf(node) ?? NaN),
    );
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    siblings.forEach((node, index) => {
      const share = total === 0 ? 0 : weights[index] / total;
      shares.set(node, { share: known(share), nominal: known(whole * share) });
      divide(node.members, whole * share);
    });
  };
  divide(top, 1);
  return shares;
}
