// Choosing among a problem's profiles.

/** The one in the address, or else the one that the version used, or else the newest. */
export function chosenProfile({ profiles, evaluation, query }) {
  const withId = (id) => profiles.find((profile) => profile.id === id);
  return withId(query.get("profile")) ?? withId(evaluation?.profile?.id) ?? profiles.at(-1);
}

/** The { criteria, groups } that a profile scores: those of its lock, or else the problem's. */
export function modelOf(problem, profile) {
  return profile?.locked_criteria
    ? { criteria: profile.locked_criteria, groups: profile.locked_groups }
    : { criteria: problem.criteria, groups: problem.groups };
}

export function profileOptions(profiles) {
  return profiles.map(({ id, name, locked_at: lockedAt }) => [
    id,
    lockedAt ? `${name} (locked)` : name,
  ]);
}
