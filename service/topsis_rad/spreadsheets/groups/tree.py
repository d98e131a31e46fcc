"""The criteria as a tree of groups, while their weights are being settled."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.table import Column
from topsis_rad.text import MAX_KEY_LENGTH, quote_all


class Stated(NamedTuple):
    """A number that the file or an option gives a group. A percentage of 60 has the value 60."""

    value: float
    is_percent: bool = False


@dataclass(eq=False)
class Node:
    """A criterion, which has a `column`, or a group. The root is a group with no name."""

    name: str = ""
    key: str = ""
    column: Column | None = None
    parent: "Node | None" = None
    members: list["Node"] = field(default_factory=list)
    # The heading as it is written, with any weight in it.
    label: str = ""
    stated: Stated | None = None
    minimum: float | None = None
    # Among its siblings, once it is settled.
    weight: float = 1.0

    def group_named(self, name: str) -> "Node":
        """The group of that name among the members, whatever its case. A new one is added."""
        for member in self.members:
            if not member.column and words.fold(member.name) == words.fold(name):
                return member
        self.members.append(Node(name, parent=self))
        return self.members[-1]

    def descendants(self) -> Iterator["Node"]:
        """All that is in the group at any depth, each after its parent."""
        for member in self.members:
            yield member
            yield from member.descendants()

    @property
    def groups(self) -> list["Node"]:
        return [node for node in self.descendants() if not node.column]

    @property
    def counts(self) -> bool:
        """Whether it has weight and, if it is a group, a member that counts."""
        return self.weight > 0 and (bool(self.column) or any(each.counts for each in self.members))

    @property
    def share(self) -> float:
        """Its nominal share of the whole."""
        if self.parent is None or not self.counts:
            return float(self.parent is None)
        total = sum(each.weight for each in self.parent.members if each.counts)
        return self.parent.share * self.weight / total

    @property
    def is_mere_heading(self) -> bool:
        """Whether it is a group that only repeats the name of its one criterion."""
        if len(self.members) != 1 or not (column := self.members[0].column):
            return False
        names = {words.label_of(column.header), words.label_of(column.criterion or "")}
        return self.name == column.criterion or words.label_of(self.name) in names - {""}


# A criterion's groups from the outermost and then itself, each with the place of its row of names.
Chain = list[tuple[float, Node]]


def give_keys(root: Node) -> None:
    """Give each group its name as its key, and add to one that a criterion or group has too."""
    taken = {node.key for node in root.descendants() if node.column}
    uses = Counter(group.name for group in root.groups)
    for group in root.groups:
        is_shared = uses[group.name] > 1 and group.parent and group.parent is not root
        stem = f"{group.parent.name} / {group.name}" if is_shared and group.parent else group.name
        group.key, attempt = stem[:MAX_KEY_LENGTH].strip(), 0
        while group.key in taken:
            attempt += 1
            ending = f" (group {attempt})" if attempt > 1 else " (group)"
            group.key = stem[: MAX_KEY_LENGTH - len(ending)] + ending
        taken.add(group.key)


def names_of(nodes: Sequence[Node]) -> str:
    """List nodes for a message."""
    return quote_all(node.name for node in nodes)
