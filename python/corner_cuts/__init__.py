"""Corner Benders' cuts for block MIPs, two-stage stochastic programs and routing with stochastic demands.

Keyword arguments have the names of the commands' flags, and a result's attributes those of their JSON keys.

>>> from corner_cuts import Model, strengthen
>>> sack = Model(cost=[1, 1], matrix=[[2, 2]], row_upper=3, upper=1, integer=True, maximise=True)
>>> result = strengthen(sack, dec=[["r0"]])
>>> result.lp_bound, result.strengthened_bound
(1.5, 1.0)
"""

from . import two_stage, vrpsd
from ._blocks import Cut, Solved, Strengthened, solve, strengthen
from ._calls import InputWarning, Progress
from ._model import Model
from ._native import VERSION
from ._oracle import Oracle, Ray

__version__ = VERSION
__all__ = [
    "Cut",
    "InputWarning",
    "Model",
    "Oracle",
    "Progress",
    "Ray",
    "Solved",
    "Strengthened",
    "solve",
    "strengthen",
    "two_stage",
    "vrpsd",
]
