"""Pictures show the numbers that balls give."""

import pytest
from handmade import POLE, constant, dilogarithm, ladder, scalar, tensor

from pygf.errors import InputError, PrecisionError
from pygf.functions.atoms import AtomTable
from pygf.functions.vectors import Monomial

pytest.importorskip("matplotlib").use("Agg")


@pytest.fixture(autouse=True)
def close_figures():
    from matplotlib import pyplot

    yield
    pyplot.close("all")


def check_pixels(result, component, order, count, **window):
    (image,) = result.plot(component, order, resolution=count, **window).axes[0].images
    left, right, bottom, top = image.get_extent()
    for row, values in enumerate(image.get_array()):
        for column, value in enumerate(values):
            at = left + (right - left) * (column + 0.5) / count, bottom + (top - bottom) * (row + 0.5) / count
            assert value == pytest.approx(float(result.evaluate(component, at=at, digits=8)[order]), rel=1e-3)


def test_the_whole_plane():
    check_pixels(tensor(), "g(b,c) z2(a)", 1, 7, imag=(-1.75, 1.75))
    table = AtomTable()
    check_pixels(scalar(table, {0: {POLE: ladder(table, 4)}}), None, 0, 4, real=(-0.5, 1.4), imag=(0, 1.4))


def test_where_floats_cancel():
    table = AtomTable()
    square = table.multiply(dilogarithm(table), dilogarithm(table))
    result = scalar(table, {0: {Monomial(d=-4): table.multiply(square, square)}})
    check_pixels(result, None, 0, 5, real=(1.5, 4), imag=(-0.01, 0.03))


def test_the_singular_points_are_blank_and_any_name_is_drawn(tmp_path):
    result = tensor(("$a", "b$", r"\frac"))
    figure = result.plot(result.partitions[0], real=(-0.5, 2.5), imag=(-1.5, 1.5), resolution=3)
    assert figure.axes[0].images[0].get_array().mask.tolist()[1] == [True, True, False]
    figure.savefig(tmp_path / "plane.png")
    assert not tensor().plot("z1(a,b,c)").axes[0].images[0].get_array().any()


def test_refusals():
    with pytest.raises(InputError, match="nothing to plot"):
        constant().plot()
    with pytest.raises(PrecisionError):
        tensor().plot("z1(a,b,c)", 2)
    with pytest.raises(InputError, match="real must be"):
        tensor().plot("z1(a,b,c)", real=(2, 1))
