"""A material as the analysis sees it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Elastic:
    """Linear elastic constants in SI units. What a description leaves open is None."""

    modulus: float
    shear_modulus: float
    unit_weight: float | None = None
    expansion: float | None = None

    @property
    def poisson(self) -> float:
        """Poisson's ratio of the isotropic material with these two moduli."""
        return self.modulus / (2 * self.shear_modulus) - 1
