import re
from dataclasses import fields

import pytest

from tests.support.contract import ROOT
from topsis_rad.errors import InvalidError
from topsis_rad.settings import PREFIX, Settings


def test_settings_come_from_prefixed_variables():
    variables = {"TOPSIS_RAD_MAX_CRITERIA": " 12", "TOPSIS_RAD_MIGRATE": "OFF", "WORKERS": "9"}
    assert Settings.from_environment(variables) == Settings(max_criteria=12, migrate=False)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("WORKERS", "0"),
        ("MAX_CELLS", "5e6"),
        ("MAX_CELLS", "²"),
        ("MIGRATE", "no?"),
        *(
            ("PATH_PREFIX", text)
            for text in ("ranking", "//host", "/a b", "/a/..", "/a?b", "/ü", "/%")
        ),
        *(("CORS_ORIGINS", text) for text in ("*", "null", "a.example", "https://*.example")),
        *(("CORS_ORIGINS", f"https://a.example{end}") for end in ("/app", ":70000", "@b", ",on")),
    ],
)
def test_a_bad_setting_is_named(name, text):
    with pytest.raises(InvalidError, match=f"TOPSIS_RAD_{name} must be"):
        Settings.from_environment({f"TOPSIS_RAD_{name}": text})


def test_origins_are_spelled_as_a_browser_sends_them():
    text = "HTTPS://ERP.example:443/, http://localhost:5173,http://[::1]:80"
    settings = Settings.from_environment({"TOPSIS_RAD_CORS_ORIGINS": text})
    assert settings.cors_origins == ("https://erp.example", "http://localhost:5173", "http://[::1]")


def test_script_name_is_the_path_prefix_unless_that_is_set():
    variables = {"SCRIPT_NAME": "/old/"}
    assert Settings.from_environment(variables).path_prefix == "/old"
    assert Settings.from_environment(variables | {"TOPSIS_RAD_PATH_PREFIX": "/"}).path_prefix == ""
    with pytest.raises(InvalidError, match=r"^SCRIPT_NAME must be"):
        Settings.from_environment({"SCRIPT_NAME": "old"})


def test_the_manual_lists_every_setting_with_its_default():
    page = (ROOT / "docs" / "operations.md").read_text()
    listed = dict(re.findall(rf"^\| `({PREFIX}\w+)` \| `(.+?)` \|", page, re.MULTILINE))
    assert listed.keys() == {PREFIX + setting.name.upper() for setting in fields(Settings)}
    assert Settings.from_environment(listed) == Settings()
