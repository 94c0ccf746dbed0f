"""Reading Sage's curves. Only defining data is read, so nothing is cached on a user's curve."""

from typing import Any

from .._sage import (
    EllipticCurve_generic,
    HyperellipticCurve_generic,
    MPolynomial,
    PolynomialRing,
    ProjectivePlaneCurve,
    Scheme,
)
from ..errors import BootstrapError, NotACurveError
from .fields import field_of
from .hyperelliptic import smooth_model
from .models import Model
from .plane import plane_model


def is_curve(X: Any) -> bool:
    """Say whether ``X`` is meant as a curve, rather than as counts."""
    return isinstance(X, (Scheme, MPolynomial)) or hasattr(X, "constant_base_field")


def model_of(X: Any) -> Model:
    """Return the model of a Sage curve."""
    # Elliptic curves are plane curves too, and in some builds so are hyperelliptic ones.
    if isinstance(X, (EllipticCurve_generic, HyperellipticCurve_generic)):
        field = field_of(X.base_ring())
        if isinstance(X, EllipticCurve_generic):
            a1, a2, a3, a4, a6 = X.a_invariants()
            ring = PolynomialRing(X.base_ring(), "x")
            f, h = ring([a6, a4, a2, 1]), ring([a3, a1])
        else:
            f, h = X.hyperelliptic_polynomials()
        model = smooth_model(field, f, h)
        if model is None:
            raise BootstrapError("the model is singular; only smooth models are counted")
        return model
    if isinstance(X, ProjectivePlaneCurve):
        field, F = field_of(X.base_ring()), X.defining_polynomials()[0]
        if F.degree() == 1:
            return plane_model(field, {(0, 0): 1, (1, 0): 1, (0, 1): 1})
        if all(e[2] for e in F.exponents()):
            raise NotACurveError("the curve is reducible: it contains a line")
        return plane_model(field, {(e[0], e[1]): field.encode(c) for e, c in F.dict().items()})
    raise BootstrapError("only elliptic, hyperelliptic and smooth projective plane curves count")


def has_smooth_counts(X: Any) -> bool:
    """Say whether Sage means to count the smooth model of ``X``, as for y^2 + h y = f."""
    return isinstance(X, (EllipticCurve_generic, HyperellipticCurve_generic))
