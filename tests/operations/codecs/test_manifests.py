import json
from dataclasses import replace

import msgspec
import pytest

from tests.support.contract import ROOT
from topsis_rad.errors import NewerFormatError
from topsis_rad.operations.codecs import manifests
from topsis_rad.operations.codecs.bundles import BUNDLE_FORMATS
from topsis_rad.operations.codecs.manifest_v1 import CriterionV1, ManifestV1
from topsis_rad.operations.codecs.manifests import MANIFEST_FORMATS, read_manifest, write_manifest


@pytest.fixture
def document():
    return json.loads((ROOT / "tests/released/v1/bundle.json").read_bytes())["evaluation"]


def with_new_direction(manifest):
    first, *others = manifest.criteria
    return replace(manifest, criteria=[replace(first, direction="sideways"), *others])


def test_every_manifest_format_has_a_bundle_format():
    assert list(BUNDLE_FORMATS) == list(MANIFEST_FORMATS)


def test_what_no_format_holds_is_not_stored_with_a_part_left_out(document):
    with pytest.raises(RuntimeError, match="No format holds"):
        write_manifest(with_new_direction(read_manifest(document)))


def test_a_manifest_is_written_in_the_oldest_format_that_holds_it(document, monkeypatch):
    class Older(ManifestV1):
        label: None

    monkeypatch.setattr(manifests, "MANIFEST_FORMATS", {1: Older, 2: ManifestV1})
    labelled = read_manifest({**document, "format_version": 2})
    assert write_manifest(labelled) == {**document, "format_version": 2}
    assert write_manifest(replace(labelled, label=None)) == {**document, "label": None}


def test_a_format_that_would_drop_a_field_is_passed_over(document, monkeypatch):
    fields = [each for each in msgspec.structs.fields(CriterionV1) if each.name != "grades"]
    ungraded = msgspec.defstruct("Ungraded", [(each.name, each.type) for each in fields])

    class Older(ManifestV1):
        criteria: list[ungraded]

    graded = read_manifest(document)
    monkeypatch.setattr(manifests, "MANIFEST_FORMATS", {1: Older, 2: ManifestV1})
    assert write_manifest(graded)["format_version"] == 2


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda manifest: manifest.update(period="2026-03"), 'the field "period"'),
        (lambda manifest: manifest["criteria"][1].update(group="Cost"), 'the field "group"'),
        (
            lambda manifest: manifest["profile"]["levels"]["price"].update(optional=True),
            'the field "optional"',
        ),
        (lambda manifest: manifest.update(format_version=99), "format version 99"),
        (lambda manifest: manifest.update(method="vikor"), 'the method "vikor"'),
    ],
)
def test_a_newer_manifest_is_refused_with_its_cause(document, change, cause):
    change(document)
    with pytest.raises(NewerFormatError, match=f"{cause}.*upgrade topsis-rad"):
        read_manifest(document)


def test_a_damaged_manifest_is_not_taken_for_a_newer_one(document):
    del document["counts"]
    with pytest.raises(ValueError, match="counts"):
        read_manifest(document)
