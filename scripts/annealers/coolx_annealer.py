"""Lets coolx steer an annealer that Python runs. Copy this file beside your script.

Declare the knobs, write one function that anneals, and call serve:

    def anneal(model: dimod.BQM, schedule: Schedule, reads: int) -> dimod.SampleSet: ...

    serve("mine", [Knob("beta", low=0, high=10, start=0.1, end=3)], anneal)

The function minimises the model, whose variables are the spins 0, 1, 2, …. It runs the whole
schedule from the start, and returns that many samples. What it prints goes to standard error.
"""

import copy
import json
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal, TextIO

import dimod
import numpy as np

UNBOUNDED = 1e100


@dataclass(frozen=True)
class Knob:
    """A control that lies from low to high, and that the usual anneal takes from start to end.

    The scale says which changes count as equal. A unit makes the knob follow the size of the
    model's coefficients, and needs the bounds 0 and UNBOUNDED. one_way forbids moving back, and
    must_end makes an agent finish at end.
    """

    name: str
    start: float
    end: float
    low: float = 0.0
    high: float = UNBOUNDED
    scale: Literal["linear", "logarithmic", "odds"] = "linear"
    unit: Literal["", "energy", "1/energy"] = ""
    one_way: bool = False
    must_end: bool = False


@dataclass(frozen=True)
class Leg:
    """A part of an anneal, in which each knob moves along a straight line."""

    start: Mapping[str, float]
    end: Mapping[str, float]
    sweeps: int
    time: float


@dataclass(frozen=True)
class Schedule:
    """The legs of one anneal, and a seed below 2**31 for its random numbers."""

    legs: Sequence[Leg]
    seed: int

    def per_sweep(self, knob: str) -> list[float]:
        """Returns the knob's value in each sweep."""
        return [
            leg.start[knob] + (leg.end[knob] - leg.start[knob]) * (sweep + 1) / leg.sweeps
            for leg in self.legs
            for sweep in range(leg.sweeps)
        ]

    def points(self, knob: str) -> list[tuple[float, float]]:
        """Returns the knob's corners (time, value), for an annealer that runs for a time."""
        points, now = [(0.0, self.legs[0].start[knob])], 0.0
        for leg in self.legs:
            if leg.start[knob] != points[-1][1]:
                points.append((now, leg.start[knob]))
            now += leg.time
            points.append((now, leg.end[knob]))
        return points


Anneal = Callable[[dimod.BinaryQuadraticModel, Schedule, int], dimod.SampleSet]


def serve(
    name: str,
    knobs: Sequence[Knob],
    anneal: Anneal,
    *,
    steps: int = 10,
    sweeps: int = 100,
    time: float = 0.0,
    timeout: float = 60.0,
    settings: Mapping[str, object] | None = None,
) -> None:
    """Answers coolx until it is done.

    The usual anneal has so many steps of so many sweeps, or takes a time if that is given. coolx
    waits timeout seconds for an anneal. The settings tell variants apart: a checkpoint of another
    is refused.
    """
    if sys.stdin.isatty():
        sys.exit(
            f'coolx starts this program: coolx eval --annealer-command "python3 {sys.argv[0]}" …'
        )
    answers = take_stdout()
    described = {key: str(value) for key, value in (settings or {}).items()}
    greeting = {
        "protocol": 1,
        "name": name,
        "knobs": [asdict(knob) for knob in knobs],
        "settings": described,
    }
    send(answers, greeting | {"steps": steps, "sweeps": sweeps, "time": time, "timeout": timeout})
    names = [knob.name for knob in knobs]
    model = dimod.BinaryQuadraticModel("SPIN")
    for line in sys.stdin:
        request = json.loads(line)
        if "model" in request:
            model = read_model(request["model"])
        legs = [read_leg(leg, names) for leg in request["legs"]]
        samples = anneal(copy.copy(model), Schedule(legs, request["seed"]), request["reads"])
        send(answers, {"samples": write_samples(samples, model.num_variables)})


def take_stdout() -> TextIO:
    """Keeps standard output for the answers, and sends all other printing to standard error."""
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    return answers


def send(answers: TextIO, message: Mapping[str, object]) -> None:
    print(json.dumps(message), file=answers, flush=True)


def read_model(sent: Mapping[str, Any]) -> dimod.BinaryQuadraticModel:
    """coolx has H = −Σ J s s − Σ h s, and dimod the other sign."""
    pairs = (
        np.array(sent["i"], dtype=np.int32),
        np.array(sent["j"], dtype=np.int32),
        -np.array(sent["J"], dtype=float),
    )
    return dimod.BinaryQuadraticModel.from_numpy_vectors(
        -np.array(sent["h"], dtype=float), pairs, 0.0, dimod.SPIN
    )


def read_leg(sent: Mapping[str, Any], names: Sequence[str]) -> Leg:
    start, end = (dict(zip(names, map(float, sent[key]), strict=True)) for key in ("from", "to"))
    return Leg(start, end, sent["sweeps"], sent["time"])


def write_samples(samples: dimod.SampleSet, spins: int) -> list[str]:
    """Takes spins or bits in any order, and repeats a sample as often as it occurred."""
    if not isinstance(samples, dimod.SampleSet):
        raise TypeError(
            f"the function must return a dimod.SampleSet, and returned a {type(samples).__name__}"
        )
    column = {variable: place for place, variable in enumerate(samples.variables)}
    if missing := [spin for spin in range(spins) if spin not in column]:
        raise ValueError(
            f"the samples lack {len(missing)} of {spins} variables, such as {missing[0]}"
        )
    values = samples.record.sample[:, [column[spin] for spin in range(spins)]]
    values = np.repeat(values, samples.record.num_occurrences, axis=0)
    up, down = values == 1, values == (-1 if samples.vartype is dimod.SPIN else 0)
    if not (up | down).all():
        raise ValueError(
            f"the samples hold {values[~(up | down)][0]}, which is no {samples.vartype.name} value"
        )
    text = (ord("-") - 2 * up.view(np.uint8)).tobytes().decode()  # "+" lies two below "-"
    return [text[start : start + spins] for start in range(0, len(text), spins)]
