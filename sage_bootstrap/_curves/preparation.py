"""From an equation to the model that is counted."""

from ..errors import NotACurveError
from .adapters import Equation
from .descent import descend
from .models import Hyperelliptic, Model
from .plane import plane_model


def model_as_given(equation: Equation) -> Model:
    """Return a model over the field on which the curve was given."""
    form = equation.form
    return form if isinstance(form, Hyperelliptic) else plane_model(equation.field, form)


def least_model(equation: Equation) -> Model:
    """Return a model over the field that the coefficients generate."""
    _, field, form = equation
    if field.degree == 1:
        return model_as_given(equation)
    if isinstance(form, Hyperelliptic):
        subfield, codes = descend(field, form.f + form.h)
        return Hyperelliptic(subfield, tuple(codes[: len(form.f)]), tuple(codes[len(form.f) :]))
    scale = field.to_pari(next(iter(form.values())))
    subfield, codes = descend(
        field, [field.from_pari(field.to_pari(c) / scale) for c in form.values()]
    )
    try:
        return plane_model(subfield, dict(zip(form, codes, strict=True)))
    except NotACurveError:
        # The reason may be another over the user's field.
        return model_as_given(equation)
