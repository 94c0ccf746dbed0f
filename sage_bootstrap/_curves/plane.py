"""From a plane equation to its model."""

from itertools import chain

from .._arithmetic.inputs import brief
from ..errors import BootstrapError, NotACurveError, TooLargeError
from .fields import Field, Terms
from .models import Plane
from .points import SingularEverywhere, points_on_axes, singular_affine, singular_at_infinity

MAX_DEGREE = 200


def plane_model(field: Field, terms: Terms) -> Plane:
    """Return the model of the smooth projective closure of an affine plane equation."""
    d = max(i + j for i, j in terms)
    if d > MAX_DEGREE:
        raise TooLargeError(f"the plane model has degree {d}; the limit is {MAX_DEGREE}")
    try:
        smooth = not any(chain(singular_at_infinity(field, terms), singular_affine(field, terms)))
    except SingularEverywhere:
        smooth = False
    if not smooth:
        if sum(power for _, power in field.sage_polynomial(terms).factor()) > 1:
            raise NotACurveError(f"the curve is reducible over F_{brief(field.order)}")
        raise BootstrapError("the plane curve is singular; only smooth models are counted")
    boundary = tuple(points_on_axes(field, terms).items())
    return Plane(field, tuple(terms.items()), (d - 1) * (d - 2) // 2, boundary)
