"""The committed fluid files are what the importer and the saturation tool make."""

import numpy as np
import pytest
from CoolProp import CoolProp

from tools.build import chebyshev, models
from tools.build.c_curves import Curves, scales
from tools.fit import saturation
from tools.importers import fluid, terms
from tools.importers.citations import cite


def test_every_file_is_the_importers():
    for name in CoolProp.FluidsList():
        stored = models.load(fluid.path_of(name)).data
        stored.pop("uncertainty", None)
        assert fluid.contents(name) == stored, name


def test_the_hand_written_end_is_kept():
    text = fluid.fluid_file("Nitrogen")
    assert "[[uncertainty]]" in text
    assert text == fluid.path_of("Nitrogen").read_text(encoding="utf-8")


def test_a_file_without_the_dividing_line_is_left_alone(tmp_path, monkeypatch):
    (tmp_path / "heos").mkdir()
    (tmp_path / "heos" / "Neon.toml").write_text("mine = 1\n", encoding="utf-8")
    monkeypatch.setattr(models, "FLUIDS", tmp_path)
    with pytest.raises(SystemExit, match="lacks the line"):
        fluid.write("Neon")


def test_an_unknown_kind_of_term_is_named():
    with pytest.raises(SystemExit, match="no residual term of kind Associating"):
        terms.residual([{"type": "ResidualHelmholtzAssociating"}])


def test_citations_name_the_authors():
    assert cite("Wagner-JPCRD-2002") == "Wagner and Pruss (2002)"
    assert cite("Thol-CES-2015,Thol-CES-2015-CORR") == "Thol et al. (2015)"


@pytest.mark.parametrize("name", ["Krypton", "R404A"])
def test_the_saturation_curves_can_be_made_again(name):
    model = models.load(fluid.path_of(name))
    stored, made = Curves(model), saturation.derive(model)
    assert made["critical"] == pytest.approx(stored.stored["critical"], rel=1e-15)
    edges = made["edges"]
    sizes = scales(model.gas_constant, made["critical"]["T"])[: len(made["curves"])]
    for low, high, series in zip(edges, edges[1:], made["pieces"], strict=False):
        x = np.array([(low + high) / 2])
        new = chebyshev.Piece(low, high, np.array(series).T)(x).T
        assert (abs(new - stored.at(x)) < 2e-14 * (abs(new) + sizes)).all()
