import pytest

import corobeam
from commands import BAR, catalogue_cases, write
from corobench import catalogue
from corobench.case.features import FEATURES, features


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("example-6-1", "plane linear"),
        ("example-6-5", "plane linear member-loads"),
        ("truss-space", "space linear trusses"),
        ("euler-columns", "plane buckling"),
        ("lee-frame-plastic", "plane path yielding"),
        ("bending-springback", "plane path yielding stages"),
    ],
)
def test_a_model_has_the_features_that_it_uses_and_no_others(name, expected):
    assert features(corobeam.load(catalogue.built_in()[name])) == tuple(expected.split())


def test_what_the_analysis_does_not_use_is_no_feature(tmp_path):
    linear = BAR.partition("[analysis]")[0]
    model = corobeam.load(write(tmp_path, "a.toml", linear, "constant = true\n"))
    assert features(model) == ("plane", "linear")


def test_the_catalogue_has_a_model_for_every_feature():
    cases = catalogue_cases().values()
    found = {name for case in cases for it in case.models.values() for name in features(it)}
    assert found == set(FEATURES)
