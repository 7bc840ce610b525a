"""The simulated annealing of dwave-samplers, with the knob beta.

Pass it to coolx train or eval as --annealer-command "python3 scripts/annealers/dwave_sa.py".
With the argument --default it ignores the knob, and follows the sampler's own schedule: a baseline.
"""

import sys

import dimod
from dwave.samplers import SimulatedAnnealingSampler

from coolx_annealer import Knob, Schedule, serve

BETA = Knob("beta", start=1, end=8, scale="logarithmic", unit="1/energy")
SAMPLER = SimulatedAnnealingSampler()


def anneal(model: dimod.BQM, schedule: Schedule, reads: int) -> dimod.SampleSet:
    betas = schedule.per_sweep("beta")
    return SAMPLER.sample(
        model, num_reads=reads, seed=schedule.seed, beta_schedule_type="custom", beta_schedule=betas
    )


def anneal_by_default(model: dimod.BQM, schedule: Schedule, reads: int) -> dimod.SampleSet:
    sweeps = sum(leg.sweeps for leg in schedule.legs)
    return SAMPLER.sample(model, num_reads=reads, seed=schedule.seed, num_sweeps=sweeps)


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--default"]):
        sys.exit(__doc__)
    if sys.argv[1:]:
        serve("dwave-samplers-default", [BETA], anneal_by_default, steps=8, sweeps=10)
    else:
        serve("dwave-samplers", [BETA], anneal, steps=8, sweeps=10)
