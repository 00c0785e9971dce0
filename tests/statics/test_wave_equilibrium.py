"""Neither a batch's size nor the attitudes that it starts from may change its equilibrium."""

import numpy as np
import pytest
from pytest import approx

from booklet.geometry.trochoid import Trochoid
from booklet.statics.solver import solver_for
from booklet.statics.wave_equilibrium import Waves
from booklet.statics.weights import solid_weights
from tests.making import make_vessel


@pytest.fixture(scope="module")
def barge(tmp_path_factory):
    return make_vessel(tmp_path_factory.mktemp("barge"))


def solver(barge, crests, displacement=41.0, lcg=5.0, kg=1.2):
    weights = solid_weights([displacement] * len(crests), lcg, 0, kg)
    return solver_for(barge, weights, None, Waves(Trochoid(10.0, 0.8), np.array(crests)))


def test_a_batch_that_is_shared_between_cores_keeps_its_order(barge):
    on_wave = solver(barge, [1.0, 3.0, 6.5])
    heel = np.array([0.0, 0.3, -0.7])
    cases = np.random.default_rng(0).integers(3, size=4001)
    few = on_wave.solve(np.arange(3), heel, None)
    many = on_wave.solve(cases, heel[cases], None)
    assert many.gz == approx(few.gz[cases], abs=1e-7)


@pytest.mark.parametrize(
    "change", [{"kg": 1.2001}, {"lcg": 4.5}, {"displacement": 30.0}, {"crests": [4.0, 8.0]}]
)
def test_the_last_cut_of_another_loading_is_only_a_start(barge, change):
    cases = np.arange(2)
    heel = np.array([0.0, 0.4])
    before = solver(barge, [2.0, 6.5]).solve(cases, heel, None)
    changed = solver(barge, **{"crests": [2.0, 6.5], **change})
    afresh = changed.solve(cases, heel, None)
    started = changed.solve(cases, heel, before)
    assert started.gz == approx(afresh.gz, abs=1e-6)
    assert started.pitch == approx(afresh.pitch, abs=1e-6)
