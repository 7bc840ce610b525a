"""coolx on files that NumPy, SciPy, pandas, networkx and dimod write, against enumeration."""

import itertools
import json
import lzma
import pprint
import runpy
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import dimod
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sparse
from dimod.serialization import coo
from numpy.typing import NDArray
from scipy.optimize import LinearConstraint, milp

from kernelspec import ROOT

Matrix = NDArray[np.float64]
Run = Callable[..., subprocess.CompletedProcess[str]]

SIDE = 8
NAMES = ["c", "u", "v", "Zoë", "w", "p", "e", "x7"]  # some look like a comment or a header
MEANINGS = ["qubo", "cut", "ising", "ising-plus"]


@pytest.fixture(scope="module")
def coolx(tmp_path_factory: pytest.TempPathFactory) -> Run:
    program = tmp_path_factory.mktemp("bin") / "coolx"
    subprocess.run(["go", "build", "-o", program, "./coolx/cmd/coolx"], cwd=ROOT, check=True)

    def run(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run([program, *arguments], capture_output=True, text=True, timeout=60)

    return run


def solve(coolx: Run, path: Path, *flags: str | Path) -> dict[str, Any]:
    result = coolx("solve", path, "--proposals", "1e5", "--json", *flags)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def random_matrix(seed: str, meaning: str) -> Matrix:
    """Lopsided for a QUBO and symmetric otherwise, with zeros but no isolated variable."""
    random = np.random.default_rng(list(seed.encode()))
    kept = (random.random((SIDE, SIDE)) < 0.6) | np.eye(SIDE, k=1, dtype=bool)
    matrix = np.round(random.normal(size=(SIDE, SIDE)) * 8 + 0.01, 2) * kept
    if meaning == "qubo":
        return matrix
    return np.triu(matrix, 1 if meaning == "cut" else 0) + np.triu(matrix, 1).T


def objective(matrix: Matrix, meaning: str, values: Any) -> float:
    v = np.array(values)
    if meaning == "qubo":
        return v @ matrix @ v
    pairs = np.triu(matrix, 1)
    if meaning == "cut":
        return (pairs * (v[:, None] != v)).sum()
    energy = v @ pairs @ v + matrix.diagonal() @ v
    return -energy if meaning == "ising" else energy


def check(answer: dict[str, Any], matrix: Matrix, meaning: str, labels: list[str]) -> None:
    """The answer has the optimum, and its state gives it when each value goes by its label."""
    states = itertools.product((0, 1) if meaning == "qubo" else (-1, 1), repeat=SIDE)
    best = max if meaning == "cut" else min
    optimum = pytest.approx(best(objective(matrix, meaning, s) for s in states), rel=1e-6)
    assert answer["objective"] == optimum
    by_label = dict(zip(answer["labels"], answer["state"], strict=True))
    assert objective(matrix, meaning, [by_label[label] for label in labels]) == optimum


def labels_for(file: str) -> list[str]:
    if "named" in file:
        return NAMES
    if "lattice" in file:
        return [str(divmod(k, 4)) for k in range(SIDE)]
    first = 1 if file.endswith((".mtx", ".mat")) else 0
    return [str(first + k) for k in range(SIDE)]


def named(matrix: Matrix) -> pd.DataFrame:
    return pd.DataFrame(matrix, index=NAMES, columns=NAMES)


def save_sparse(layout: str, **options: bool) -> Callable[[Path, Matrix], None]:
    return lambda p, m: sparse.save_npz(p, sparse.coo_array(m).asformat(layout), **options)


def save_packed(path: Path, matrix: Matrix) -> None:
    with lzma.open(path, "wb") as file:
        np.lib.format.write_array(file, matrix, version=(3, 0))


MATRIX_WRITERS: dict[str, Callable[[Path, Matrix], Any]] = {
    "savetxt.txt": np.savetxt,
    "savetxt.txt.gz": np.savetxt,
    "commas.csv": lambda p, m: np.savetxt(p, m, delimiter=",", fmt="%g", header="a matrix"),
    "tabs.tsv": lambda p, m: np.savetxt(p, m, delimiter="\t"),
    "size.txt": lambda p, m: np.savetxt(p, m, header=str(SIDE), comments=""),
    "print.txt": lambda p, m: p.write_text(str(m)),
    "repr.txt": lambda p, m: p.write_text(repr(m.astype(np.float32))),
    "list.json": lambda p, m: p.write_text(json.dumps(m.tolist())),
    "indented.json": lambda p, m: p.write_text(json.dumps(m.tolist(), indent=2)),
    "plain.npy": np.save,
    "fortran.npy": lambda p, m: np.save(p, np.asfortranarray(m)),
    "big-endian-single.npy": lambda p, m: np.save(p, m.astype(">f4")),
    "savez.npz": lambda p, m: np.savez_compressed(p, Q=m),
    "coo.npz": save_sparse("coo"),
    "csr.npz": save_sparse("csr", compressed=False),
    "csc.npz": save_sparse("csc"),
    "dia.npz": save_sparse("dia"),
    "bsr.npz": lambda p, m: sparse.save_npz(p, sparse.bsr_matrix(m, blocksize=(2, 4))),
    "plain.mat": lambda p, m: scipy.io.savemat(p, {"Q": m, "note": "a text", "n": SIDE}),
    "single.mat": lambda p, m: scipy.io.savemat(p, {"couplings": m.astype(np.float32)}),
    "sparse.mat": lambda p, m: scipy.io.savemat(p, {"J": sparse.csc_array(m)}, do_compression=True),
    "packed.npy.xz": save_packed,
    "array.mtx": scipy.io.mmwrite,
    "coordinate.mtx": lambda p, m: scipy.io.mmwrite(p, sparse.coo_matrix(m), comment="a note"),
    "pandas.csv": lambda p, m: pd.DataFrame(m).to_csv(p),
    "no-index.csv": lambda p, m: pd.DataFrame(m).to_csv(p, index=False),
    "no-header.csv": lambda p, m: pd.DataFrame(m).to_csv(p, header=False),
    "to-string.txt": lambda p, m: p.write_text(pd.DataFrame(m).to_string()),
    "named.csv": lambda p, m: named(m).to_csv(p),
    "named.tsv": lambda p, m: named(m).to_csv(p, sep="\t"),
    "named-corner.csv": lambda p, m: named(m).to_csv(p, index_label="node"),
    "named-columns.csv": lambda p, m: pd.DataFrame(m, columns=NAMES).to_csv(p),
    "named-no-index.csv": lambda p, m: named(m).to_csv(p, index=False),
    "named-no-header.csv": lambda p, m: named(m).to_csv(p, header=False),
    "named-sorted-rows.csv": lambda p, m: named(m).sort_index().to_csv(p),
    "named-german.csv": lambda p, m: named(m).to_csv(p, sep=";", decimal=","),
    "named-to-string.txt": lambda p, m: p.write_text(named(m).to_string()),
}


@pytest.mark.parametrize("file", MATRIX_WRITERS)
def test_matrix(coolx: Run, tmp_path: Path, file: str) -> None:
    for meaning in MEANINGS:
        matrix = random_matrix(file, meaning)
        MATRIX_WRITERS[file](tmp_path / file, matrix)
        check(solve(coolx, tmp_path / file, "--as", meaning), matrix, meaning, labels_for(file))


def graph(matrix: Matrix, file: str) -> nx.Graph:
    plain = nx.from_numpy_array(matrix)
    return nx.relabel_nodes(plain, dict(enumerate(labels_for(file))))


GRAPH_WRITERS: dict[str, Callable[[Path, nx.Graph], Any]] = {
    "attributes.txt": lambda p, g: nx.write_edgelist(g, p),
    "attributes.csv": lambda p, g: nx.write_edgelist(g, p, delimiter=","),
    "weighted.txt": lambda p, g: nx.write_weighted_edgelist(g, p),
    "bare.txt": lambda p, g: nx.write_edgelist(g, p, data=False),
    "bare.csv": lambda p, g: nx.write_edgelist(g, p, data=False, delimiter=","),
    "pandas.csv": lambda p, g: nx.to_pandas_edgelist(g).to_csv(p),
    "no-index.csv": lambda p, g: nx.to_pandas_edgelist(g).to_csv(p, index=False),
    "bare-pandas.csv": lambda p, g: nx.to_pandas_edgelist(g)[["source", "target"]].to_csv(p),
    "bare-no-corner.txt": lambda p, g: nx.to_pandas_edgelist(g)[["source", "target"]].to_csv(
        p, sep="\t", index_label=False
    ),
    "printed.txt": lambda p, g: p.write_text(str(g.edges(data=True))),
    "bare-pprint.txt": lambda p, g: p.write_text(pprint.pformat(list(g.edges), width=20)),
    "edges.json": lambda p, g: p.write_text(json.dumps(list(g.edges(data="weight")))),
    "graph.gml": lambda p, g: nx.write_gml(g, p),
    "adjacency.csv": lambda p, g: nx.to_pandas_adjacency(g).to_csv(p),
}


@pytest.mark.parametrize("nodes", ["numbered", "named", "lattice"])
@pytest.mark.parametrize("writer", GRAPH_WRITERS)
def test_graph(coolx: Run, tmp_path: Path, writer: str, nodes: str) -> None:
    file = f"{nodes}-{writer}"
    matrix = random_matrix(file, "cut")
    if "bare" in file:
        matrix = (matrix != 0).astype(float)
    GRAPH_WRITERS[writer](tmp_path / file, graph(matrix, file))
    check(solve(coolx, tmp_path / file, "--as", "cut"), matrix, "cut", labels_for(file))


def test_graph_in_both_directions(coolx: Run, tmp_path: Path) -> None:
    matrix, path = random_matrix("both", "cut"), tmp_path / "both.txt"
    nx.write_weighted_edgelist(graph(matrix, "").to_directed(), path)
    assert "--mirrored" in coolx("exact", path, "--as", "cut").stderr
    check(solve(coolx, path, "--as", "cut", "--mirrored"), matrix, "cut", labels_for(""))


def test_graph_as_pattern_and_booleans(coolx: Run, tmp_path: Path) -> None:
    edges = random_matrix("pattern", "cut") != 0
    scipy.io.mmwrite(tmp_path / "pattern.mtx", sparse.coo_array(edges * 1), field="pattern")
    np.save(tmp_path / "booleans.npy", edges)
    pd.DataFrame(edges).to_csv(tmp_path / "booleans.csv")
    scipy.io.savemat(tmp_path / "booleans.mat", {"A": sparse.csc_array(edges)})
    for path in tmp_path.iterdir():
        check(solve(coolx, path, "--as", "cut"), edges * 1.0, "cut", labels_for(path.name))


def triples(matrix: Matrix) -> list[tuple[Any, Any, Any]]:
    return [(i, j, matrix[i, j]) for i, j in zip(*matrix.nonzero(), strict=True)]


def as_dict(matrix: Matrix) -> dict[tuple[Any, Any], Any]:
    return {(i, j): value for i, j, value in triples(matrix)}


def named_dict(matrix: Matrix) -> dict[tuple[str, str], float]:
    return {(NAMES[i], NAMES[j]): float(value) for i, j, value in triples(matrix)}


TERM_WRITERS: dict[str, Callable[[Path, Matrix], Any]] = {
    "savetxt.txt": lambda p, m: np.savetxt(p, triples(m)),
    "counted.txt": lambda p, m: np.savetxt(
        p, triples(m), fmt="%g", header=f"{SIDE} {len(triples(m))}", comments=""
    ),
    "columns.csv": lambda p, m: pd.DataFrame(triples(m), columns=["a", "b", "cost"]).to_csv(p),
    "printed-frame.txt": lambda p, m: p.write_text(
        pd.DataFrame(triples(m), columns=["i", "j", "value"]).to_string()
    ),
    "no-names.csv": lambda p, m: pd.DataFrame(triples(m)).to_csv(p),
    "named-stack.csv": lambda p, m: named(m).stack().to_csv(p),
    "items.txt": lambda p, m: p.write_text(str(as_dict(m).items())),
    "named-items.csv": lambda p, m: pd.DataFrame(named_dict(m).items(), columns=["ij", "v"]).to_csv(
        p, index=False
    ),
    "printed-sparse.txt": lambda p, m: p.write_text(str(sparse.coo_array(m, maxprint=SIDE**2))),
    "numpy-dict.txt": lambda p, m: p.write_text(str(as_dict(m))),
    "named-pprint.txt": lambda p, m: p.write_text("Q = " + pprint.pformat(named_dict(m))),
    "named-defaultdict.txt": lambda p, m: p.write_text(str(defaultdict(int, named_dict(m)))),
    "named-keys.json": lambda p, m: p.write_text(
        json.dumps({str(key): value for key, value in named_dict(m).items()})
    ),
}


@pytest.mark.parametrize("file", TERM_WRITERS)
def test_terms(coolx: Run, tmp_path: Path, file: str) -> None:
    matrix = random_matrix(file, "qubo")
    TERM_WRITERS[file](tmp_path / file, matrix)
    check(solve(coolx, tmp_path / file, "--as", "qubo"), matrix, "qubo", labels_for(file))


def random_model(vartype: str, labels: list[Any]) -> dimod.BQM:
    model = dimod.BQM(random_matrix(vartype, "qubo"), vartype)
    model.offset = 2.5
    return model.relabel_variables(dict(enumerate(labels)), inplace=False)


def lowest_energy(model: dimod.BQM) -> Any:
    return pytest.approx(dimod.ExactSolver().sample(model).first.energy)


def check_sample_set(coolx: Run, path: Path, model: dimod.BQM, *flags: str) -> None:
    out = path.with_name("answer.json")
    solve(coolx, path, "--out", out, *flags)
    samples = dimod.SampleSet.from_serializable(json.loads(out.read_text()))
    assert samples.vartype is model.vartype
    assert set(samples.variables) == set(model.variables)
    assert samples.first.energy == lowest_energy(model)
    assert model.energy(samples.first.sample) == pytest.approx(samples.first.energy)


LABELS: dict[str, list[Any]] = {
    "numbers": [5, 3, 90, 0, 1, 7, 8, 2],
    "names": NAMES,
    "tuples": [divmod(k, 4) for k in range(SIDE)],
    "mixed": ["a", 7, "7", (0, 1), ("x", (1, 2)), -3, "=1+1", "it's <b>"],
}


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
@pytest.mark.parametrize("labels", LABELS)
def test_dimod_loads_the_answer(coolx: Run, tmp_path: Path, labels: str, vartype: str) -> None:
    model, path = random_model(vartype, LABELS[labels]), tmp_path / "model"
    path.write_text(json.dumps(model.to_serializable()))
    check_sample_set(coolx, path, model)
    path.write_text(str(model))
    check_sample_set(coolx, path, model)
    path.write_text(str(model.to_qubo() if vartype == "BINARY" else model.to_ising()))
    check_sample_set(coolx, path, model, "--as", "qubo" if vartype == "BINARY" else "ising-plus")


def test_fields_beside_the_couplings(coolx: Run, tmp_path: Path) -> None:
    model, path = random_model("SPIN", list(range(SIDE))), tmp_path / "model.npz"
    fields, (rows, columns, biases), offset = model.to_numpy_vectors(range(SIDE))
    couplings = sparse.coo_array((biases, (rows, columns)), shape=(SIDE, SIDE)).toarray()
    np.savez(path, J=couplings + couplings.T, h=fields, offset=offset)
    check_sample_set(coolx, path, model, "--as", "ising-plus")
    with path.open("wb") as file:
        scipy.io.savemat(file, {"h": fields, "J": couplings, "offset": offset})
    assert solve(coolx, path, "--as", "ising-plus")["objective"] == lowest_energy(model)
    path.write_text("h = {}\nJ = {}\noffset = {}\n".format(*model.to_ising()))
    check_sample_set(coolx, path, model, "--as", "ising-plus")


def test_dimod_coo(coolx: Run, tmp_path: Path) -> None:
    model, path = random_model("SPIN", LABELS["numbers"]), tmp_path / "model"
    path.write_text(f"# offset={model.offset}\n{coo.dumps(model, vartype_header=True)}")
    check_sample_set(coolx, path, model)
    path.write_text(f"# offset={model.offset}\n{coo.dumps(model)}")
    check_sample_set(coolx, path, model, "--as", "ising-plus")


def test_pandas_loads_the_answer(coolx: Run, tmp_path: Path) -> None:
    model, path, out = random_model("BINARY", NAMES), tmp_path / "model", tmp_path / "answer.csv"
    path.write_text(json.dumps(model.to_serializable()))
    solve(coolx, path, "--out", out)
    assert model.energy(pd.read_csv(out, index_col="label")["value"].to_dict()) == lowest_energy(
        model
    )


@pytest.mark.parametrize("file", ["model.bqm", "model.cqm", "model.lp"])
def test_advice_converts_a_refused_file(
    coolx: Run, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, file: str
) -> None:
    model = random_model("BINARY", [f"x{k}" for k in range(SIDE)])
    constrained = dimod.CQM.from_bqm(model)
    content = {
        "model.bqm": model.to_file().read(),
        "model.cqm": constrained.to_file().read(),
        "model.lp": dimod.lp.dumps(constrained).encode(),
    }
    monkeypatch.chdir(tmp_path)
    Path(file).write_bytes(content[file])
    refusal = coolx("solve", file)
    assert refusal.returncode == 1
    code = refusal.stderr[refusal.stderr.index("import dimod") :]
    subprocess.run([sys.executable, "-c", code], check=True)
    assert solve(coolx, Path("model.json"))["objective"] == lowest_energy(model)


@pytest.mark.parametrize("kind", ["graphml", "gexf", "pajek", "adjlist"])
def test_advice_converts_a_refused_graph(
    coolx: Run, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, kind: str
) -> None:
    matrix = random_matrix(kind, "cut")
    if kind == "adjlist":
        matrix = (matrix != 0).astype(float)
    monkeypatch.chdir(tmp_path)
    getattr(nx, f"write_{kind}")(graph(matrix, "named"), "unnamed")
    refusal = coolx("solve", "unnamed", "--as", "cut").stderr
    Path("unnamed").rename("graph.net" if kind == "pajek" else f"graph.{kind}")
    exec(refusal[refusal.index("import networkx") :], {})
    check(solve(coolx, Path("graph.edgelist"), "--as", "cut"), matrix, "cut", NAMES)


CASES = ROOT / "coolx/formats/testdata/cases"
HIGHER_ORDERS = pd.read_csv(CASES / "INDEX.tsv", sep="\t", keep_default_na=False).query(
    "refusal in ['make_quadratic', 'clause']"
)


@pytest.mark.parametrize(("file", "flags", "right"), HIGHER_ORDERS.to_numpy()[:, :3].tolist())
def test_advice_reduces_higher_orders(
    coolx: Run, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, file: str, flags: str, right: str
) -> None:
    refusal = coolx("solve", CASES / file, *flags.split())
    assert refusal.returncode == 1
    advice = refusal.stderr.partition(" python ")[2].partition(" (read as")[0].split()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", [str(CASES / file) if w == "FILE" else w for w in advice])
    runpy.run_path(str(ROOT / advice[0]), run_name="__main__")
    model = dimod.BQM.from_serializable(json.loads(Path("model.json").read_text()))
    assert exact_minimum(model) == pytest.approx(float(right))
    assert solve(coolx, Path("model.json"))["objective"] >= float(right) - 1e-9


def exact_minimum(model: dimod.BQM) -> float:
    """The exact minimum, by a linear program in whole numbers with a variable for each product."""
    binary = model.change_vartype("BINARY", inplace=False)
    linear, (heads, tails, biases), offset = binary.to_numpy_vectors()
    pick, one = np.eye(len(linear)), np.eye(len(biases))
    rows = np.block([[-pick[heads], one], [-pick[tails], one], [pick[heads] + pick[tails], -one]])
    bounds = LinearConstraint(rows, ub=np.repeat([0, 0, 1], len(biases)))
    costs = np.concatenate([linear, biases])
    best = milp(costs, constraints=bounds, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0})
    return best.fun + offset


def test_python_objects_are_refused(coolx: Run, tmp_path: Path) -> None:
    np.save(tmp_path / "dict.npy", np.array({(0, 1): 2}))
    np.savez(tmp_path / "objects.npz", np.eye(2, dtype=object))
    for path in tmp_path.iterdir():
        assert "Python objects" in coolx("solve", path, "--as", "qubo").stderr
