"""Trains sb3-contrib's RecurrentPPO on 16×16 glasses, and prints the seconds that it took."""

# The peers are installed only in .tools/bench.
# mypy: disable-error-code=import-not-found, allow-subclassing-any

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeAlias

import dimod
import gymnasium
import numpy as np
import torch
from dwave.samplers import SimulatedAnnealingSampler
from numpy.typing import NDArray
from sb3_contrib import RecurrentPPO
from stable_baselines3.common.torch_layers import BaseFeaturesExtractor
from stable_baselines3.common.vec_env import DummyVecEnv

from torch_step import EPISODES, REPLICAS, SIDE, SPINS, STEPS, WIDTH, Encoder

Floats: TypeAlias = NDArray[np.float32]


class Annealing(gymnasium.Env[Floats, Floats]):
    """The paper's environment over dwave-samplers, the only peer that visits random sites."""

    observation_space = gymnasium.spaces.Box(-1, 1, (REPLICAS, SPINS))
    action_space = gymnasium.spaces.Box(-1, 1, (1,))

    def __init__(self, threads: int, sweeps: int) -> None:
        self.threads, self.sweeps = threads, sweeps
        self.pool = ThreadPoolExecutor(threads)  # the sampler releases Python's lock

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Floats, dict[str, Any]]:
        super().reset(seed=seed)
        random, sites = self.np_random, np.arange(SPINS).reshape(SIDE, SIDE)
        others = np.concatenate([np.roll(sites, 1, axis).ravel() for axis in (0, 1)])
        bonds = (np.tile(sites.ravel(), 2), others, random.standard_normal(2 * SPINS))
        self.model = dimod.BQM.from_numpy_vectors(np.zeros(SPINS), bonds, 0, dimod.SPIN)
        up = random.random((REPLICAS, SPINS)) < random.random((REPLICAS, 1))
        self.spins = np.where(up, 1, -1).astype(np.int8)
        self.beta, self.steps = random.uniform(0.333, 2.333), 0
        return self.spins.astype(np.float32), {}

    def step(self, action: Floats) -> tuple[Floats, float, bool, bool, dict[str, Any]]:
        wanted = self.beta + float(action[0])
        betas = np.linspace(self.beta, wanted if 0 < wanted <= 20 else self.beta, self.sweeps + 1)

        def anneal(spins: NDArray[np.int8], seed: int) -> dimod.SampleSet:
            samples: dimod.SampleSet = SimulatedAnnealingSampler().sample(
                self.model,
                initial_states=(spins, range(SPINS)),
                beta_schedule_type="custom",
                beta_schedule=betas[1:],
                randomize_order=True,
                seed=seed,
            )
            return samples

        seeds = self.np_random.integers(2**31, size=self.threads).tolist()
        found = list(self.pool.map(anneal, np.array_split(self.spins, self.threads), seeds))
        self.spins = np.concatenate([part.record.sample for part in found])
        self.beta, self.steps = float(betas[-1]), self.steps + 1
        done = self.steps == STEPS
        reward = -min(part.record.energy.min() for part in found) / SPINS if done else 0.0
        return self.spins.astype(np.float32), float(reward), done, False, {}


class Features(BaseFeaturesExtractor):
    def __init__(self, observations: gymnasium.spaces.Box) -> None:
        super().__init__(observations, WIDTH)
        self.encoder = Encoder()

    def forward(self, spins: torch.Tensor) -> torch.Tensor:
        features: torch.Tensor = self.encoder(spins)
        return features


def main(threads: int, episodes: int, sweeps: int) -> None:
    torch.set_num_threads(threads)
    agent = RecurrentPPO(
        "MlpLstmPolicy",
        DummyVecEnv([lambda: Annealing(threads, sweeps)] * EPISODES),
        n_steps=STEPS,
        batch_size=EPISODES * STEPS,
        n_epochs=4,
        policy_kwargs={
            "features_extractor_class": Features,
            "lstm_hidden_size": WIDTH,
            "net_arch": [],
            "shared_lstm": True,
            "enable_critic_lstm": False,
        },
        device="cpu",
        seed=1,
    )
    start = time.perf_counter()
    agent.learn(episodes * STEPS)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
