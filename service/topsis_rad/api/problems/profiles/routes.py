"""Routes that create, read, change, delete and lock profiles."""

from topsis_rad.api.common_schemas import EXAMPLE_LEVELS
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint, Tagged, created, tagged
from topsis_rad.api.plumbing.http.preconditions import take_preconditions
from topsis_rad.api.plumbing.schemas import PageQuerySchema
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.api.problems.profiles.schemas import (
    ProfileCreateSchema,
    ProfilePageSchema,
    ProfileSchema,
    ProfileUpdateSchema,
)
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.problems import problems, profiles
from topsis_rad.operations.problems.profiles import NewProfile, ProfileChanges
from topsis_rad.operations.problems.scoring_rules import Profile

blueprint = Blueprint(
    "profiles", PROBLEM_PATH + "/profiles", "The buyer's veto and desired levels."
)


@blueprint.get("")
@blueprint.reads("listProfiles")
@blueprint.query(PageQuerySchema)
@blueprint.replies(200, ProfilePageSchema)
def list_profiles(page: PageRequest, problem_id: str) -> Page[Profile]:
    """List the profiles, oldest first."""
    return profiles.list_profiles(current_scope(), problem_id, page)


@blueprint.post("")
@blueprint.writes("createProfile", conditional=True)
@blueprint.body(ProfileCreateSchema, example={"name": "Standard", "levels": EXAMPLE_LEVELS})
@blueprint.replies(201, ProfileSchema, etag=True)
def create_profile(new: NewProfile, problem_id: str) -> Tagged[Profile]:
    """Create a profile.

    `If-Match` takes the problem's `ETag`.
    """
    problems.require_same_problem(current_scope(), problem_id, take_preconditions())
    profile = profiles.create_profile(current_scope(), problem_id, new)
    return created(profile, profile.id)


@blueprint.get("/<profile_id>")
@blueprint.reads("getProfile")
@blueprint.replies(200, ProfileSchema, etag=True)
def get_profile(problem_id: str, profile_id: str) -> Tagged[Profile]:
    """Read a profile."""
    return tagged(profiles.get_profile(current_scope(), problem_id, profile_id))


@blueprint.patch("/<profile_id>")
@blueprint.writes("updateProfile", errors=[409], conditional=True)
@blueprint.body(ProfileUpdateSchema, example={"levels": {"price": {"veto": 110, "desired": 80}}})
@blueprint.replies(200, ProfileSchema, etag=True)
def update_profile(changes: ProfileChanges, problem_id: str, profile_id: str) -> Tagged[Profile]:
    """Change a profile.

    The result must fit the problem's criteria as they are now.
    """
    scope = current_scope()
    return tagged(
        profiles.update_profile(scope, problem_id, profile_id, changes, take_preconditions())
    )


@blueprint.delete("/<profile_id>")
@blueprint.writes("deleteProfile", errors=[409], conditional=True)
@blueprint.replies(204)
def delete_profile(problem_id: str, profile_id: str) -> None:
    """Delete a profile.

    Evaluations keep their own copies.
    """
    profiles.delete_profile(current_scope(), problem_id, profile_id, take_preconditions())


@blueprint.post("/<profile_id>/lock")
@blueprint.writes("lockProfile", errors=[409], conditional=True)
@blueprint.replies(200, ProfileSchema, etag=True)
def lock_profile(problem_id: str, profile_id: str) -> Tagged[Profile]:
    """Freeze a profile's levels, weights and criteria for good.

    It ignores criteria added later. Locking it again changes nothing.
    """
    return tagged(
        profiles.lock_profile(current_scope(), problem_id, profile_id, take_preconditions())
    )
