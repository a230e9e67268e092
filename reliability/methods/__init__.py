"""The mathematics, on NumPy and SciPy alone: it can be imported and used without Django."""

from reliability.methods.life.data import BadLives, NoEstimate
from reliability.methods.life.fit import LifeFit
from reliability.methods.life.fitting import fit_life

__all__ = ["BadLives", "LifeFit", "NoEstimate", "fit_life"]
