"""The cache never shows a stale result, through the real kernel."""

import re
import shutil
import subprocess
from pathlib import Path

import nbformat

from kernelspec import ROOT
from run_notebooks import read
from test_reproduce import reproduce, write_notebook

IMPORTS = """import (
    "flag"
    "testing"
    "github.com/coolx-project/cool/coolx"
    "github.com/coolx-project/cool/coolx/anneal"
    "github.com/coolx-project/cool/coolx/ising"
    "github.com/coolx-project/cool/coolx/network"
    "github.com/gomlx/gomlx/pkg/core/graph"
    "gonum.org/v1/gonum/floats"
)
func show(compute func() (int, error)) { fmt.Print(notebook.Must(notebook.Cached(compute)), " ") }
func computed(value int) (int, error) { fmt.Print("computed "); return value, nil }"""

TRAINING = """var weight = float32(1)
func tiny() coolx.Config {
    problem := notebook.Must(coolx.OpenProblem("wsc"))
    return notebook.Must(coolx.NewConfig(problem, map[string]string{
        "episodes": "8", "batch": "8", "steps": "3", "sweeps": "1", "replicas": "4"}))
}
func report(config coolx.Config) {
    config.Progress = func([]coolx.Update) { fmt.Print("trained ") }
    evaluation := coolx.EvalConfig{Runs: 1, Progress: func(int, int) { fmt.Print("evaluated ") }}
    notebook.Evaluate(config.Problem, notebook.Train(config), evaluation)
}
func custom(keepsMemory bool) coolx.Config {
    config := tiny()
    config.Network.Encode = func(w network.Weights, in network.Input) *graph.Node {
        mask := make([]float32, 64)
        mask[40] = weight
        spins := graph.Reshape(in.Spins, -1, 64)
        return w.Dense("d", graph.Mul(spins, graph.Const(spins.Graph(), [][]float32{mask})), 128)
    }
    config.Network.Recur = func(_ network.Weights, x, old *graph.Node) (_, _ *graph.Node) {
        next := graph.Add(x, old)
        if keepsMemory {
            return next, old
        }
        return next, next
    }
    return config
}
func rewarded(limit float64) coolx.Config {
    config := tiny()
    config.Reward = func(e coolx.Episode) float64 {
        return floats.Min([]float64{e.Reward, limit})
    }
    config.Features = func(o coolx.Observation) []float64 { return []float64{o.Beta} }
    return config
}"""


def run(path: Path) -> list[nbformat.NotebookNode]:
    """Returns the cells after the two of imports."""
    result = reproduce(path, "--save")
    assert result.returncode == 0, result.stdout
    cells: list[nbformat.NotebookNode] = read(path).cells[2:]
    return cells


def printed(cell: nbformat.NotebookNode, stream: str = "stdout") -> str:
    return "".join(out.text for out in cell.outputs if out.get("name") == stream).strip()


def shown(cell: nbformat.NotebookNode) -> list[str]:
    return [out.data["text/plain"] for out in cell.outputs if "data" in out]


def check(tmp_path: Path, *cases: tuple[str, str]) -> list[nbformat.NotebookNode]:
    cells = run(write_notebook(tmp_path, IMPORTS, *(source for source, _ in cases)))
    assert [printed(cell) for cell in cells] == [want for _, want in cases]
    return cells


def test_results_follow_variables_and_flags(tmp_path: Path) -> None:
    cells = check(
        tmp_path,
        (
            "var n = 10\nfunc f() { show(func() (int, error) { return computed(n) }) }\n%%\nf()",
            "computed 10",
        ),
        ("%%\nn = 20\nf()\nn = 10\nf()\nf()", "computed 20 10 10"),
        (
            "%%\nm := 3\ncompute := func() (int, error) { return computed(m) }\n"
            "m = 30\nshow(compute)\nfor m = 3; m < 5; m++ { show(compute) }",
            "computed 30 computed 3 computed 4",
        ),
        (
            "%% -- 2\nshow(func() (int, error) { return computed(len(flag.Arg(0))) })",
            "computed 1",
        ),
        (
            "%% -- 55\nshow(func() (int, error) { return computed(len(flag.Arg(0))) })",
            "computed 2",
        ),
        (
            "type box struct{ n int }\nfunc (b *box) get() (int, error) { return computed(b.n) }\n"
            "%%\nb := box{1}\nget := b.get\nshow(get)\nb.n = 2\nshow(get)\nshow(get)\n"
            "notebook.Afresh(func() error { show(get); return nil })",
            "computed 1 computed 2 2 computed 2",
        ),
        (
            "%%\nc := make(chan int, 5)\n"
            "for range 2 { show(func() (int, error) { return computed(cap(c)) }) }",
            "computed 5 computed 5",
        ),
        (
            "var early = notebook.Must(notebook.Cached(func() (int, error) { return n, nil }))\n"
            "%%\nfmt.Print(early)",
            "10",
        ),
    )
    assert shown(cells[0]) == []
    assert shown(cells[1]) == ["From the cache: 1 result."]
    assert "not cached: its function reads c is a chan" in printed(cells[6], "stderr")
    assert printed(cells[7], "stderr") == ""


TYPES = """type Study[T interface{ Speed() int }] struct{}
func (Study[T]) Run() (int, error) { var t T; return computed(t.Speed()) }
type Fast struct{}
func (Fast) Speed() int { return 9 }
type Slow struct{}
func (Slow) Speed() int { return 1 }
type box struct{ n int }
func (b box) get() (int, error) { return computed(b.n) }
var study, small = Study[Fast]{}, int8(100)
func ask() {
    show(func() (int, error) { return study.Run() })
    show(func() (int, error) { return computed(int(small + small)) })
}
%%
ask()
for _, n := range []int{1, 2, 1} { show(box{n}.get) }
p := &box{3}
bound := p.get
p.n = 4
show(bound)
show(p.get)
glass := notebook.Must(coolx.OpenProblem("glass:4"))
for _, problem := range []*coolx.Problem{glass, glass.Validation(), glass} {
    config := coolx.DefaultConfig(problem)
    show(func() (int, error) { return computed(len(config.Problem.String())) })
}"""


def test_results_follow_types_receivers_and_selections(tmp_path: Path) -> None:
    first = "computed 9 computed -56 computed 1 computed 2 1 computed 3 computed 4 "
    check(
        tmp_path,
        (TYPES, first + "computed 7 computed 20 7"),
        ("var study, small = Study[Slow]{}, int16(100)\n%%\nask()", "computed 1 computed 200"),
        ("func (Slow) Speed() int { return 2 }\n%%\nask()", "computed 2 200"),
    )


def test_cache_works_in_a_test_cell(tmp_path: Path) -> None:
    source = (
        "%test\nfunc TestIt(t *testing.T) {\n"
        "for _, n := range []int{1, 2, 1} { show(func() (int, error) { return computed(n) }) }\n}"
    )
    [cell] = run(write_notebook(tmp_path, IMPORTS, source))
    assert "computed 1 computed 2 1 " in printed(cell)


def test_trainings_follow_networks_and_hooks(tmp_path: Path) -> None:
    again = "trained evaluated"
    cells = check(
        tmp_path,
        (TRAINING + "\n%%\nreport(custom(false))\nreport(rewarded(50))", f"{again} {again}"),
        (
            "// Prose.\nconst title = 1\n%%\nfloats.Scale(2, []float64{1})\n"
            "report(custom(false))\nreport(rewarded(50))",
            "",
        ),
        ("%%\nreport(custom(true))\nweight = 2\nreport(custom(false))", f"{again} {again}"),
        ("%%\nreport(rewarded(60))", again),  # no trial episode comes near this limit
    )
    assert shown(cells[1]) == ["From the cache: 2 evaluations, 2 trainings."]


ANNEALER = """type machine struct{ anneal.Metropolis }
func (m machine) Prepare(model *ising.Model, replicas int) (anneal.Run, error) {
    run, err := m.Metropolis.Prepare(model, replicas)
    return slow{run}, err
}
type slow struct{ anneal.Run }
func (s slow) Advance(ctx context.Context, leg anneal.Leg) error {
    leg.Sweeps = 1
    return s.Run.Advance(ctx, leg)
}
%%
config := coolx.AnnealerConfig(tiny().Problem, machine{})
config.Episodes, config.Env.Steps, config.Env.Replicas = 1, 2, 16
report(config)
report(config)"""


def test_results_follow_an_annealer_in_a_cell(tmp_path: Path) -> None:
    first = f"{TRAINING}\n{ANNEALER}"
    edited = ANNEALER.replace("Sweeps = 1", "Sweeps = 2")
    cells = check(tmp_path, (first, "trained evaluated"), (edited, "trained evaluated"))
    assert printed(cells[0], "stderr") == ""


def test_results_follow_a_package_of_the_user(tmp_path: Path) -> None:
    package = tmp_path / "mine"
    package.mkdir()
    (package / "go.mod").write_text("module example.com/mine\n\ngo 1.26\n")

    def edit(body: str) -> str:
        return f"!echo 'package mine; var Extra int; func Size() int {{ {body} }}' >mine/mine.go"

    ask = "%%\nshow(func() (int, error) { return computed(mine.Size()) })"
    check(
        tmp_path,
        (edit("return 1 + Extra") + f'\n!*go work use "{package}"', ""),
        ('import "example.com/mine"\n' + ask, "computed 1"),
        (edit("/* a remark */ return 1 + Extra"), ""),
        (ask, "1"),
        (edit("return 2 + Extra"), ""),
        (ask, "computed 2"),
        (ask.replace("%%", "%%\nmine.Extra = 5"), "computed 7"),
    )


def test_edit_of_the_library_names_the_old_agent(tmp_path: Path) -> None:
    library = tmp_path / "library"
    for name in "coolx", "data":
        shutil.copytree(ROOT / name, library / name, ignore=shutil.ignore_patterns("glass*"))
    for name in "go.mod", "go.sum":
        shutil.copy(ROOT / name, library / name)
    again = "trained evaluated"
    train = '%%\nreport(tiny())\nfmt.Fprintln(os.Stderr, notebook.SweepFolder("study"))'
    cells = check(
        tmp_path,
        (f'!*go work edit -dropuse "{ROOT}" -use "{library}"', ""),
        (TRAINING + "\n" + train, again),
        (
            "!echo '// A remark.' >>library/coolx/ppo.go\n"
            "!echo 'var Unused int' >>library/coolx/figure/bars.go\n"
            "!cd library && git init -q && git add . && "
            "git -c user.name=test -c user.email=test@localhost commit -qm 'A new commit'",
            "",
        ),
        (train, ""),
        ("!echo 'var Unused int' >>library/coolx/ppo.go", ""),
        (train + '\nfmt.Fprint(os.Stderr, "commit ", notebook.Train(tiny()).Commit())', again),
    )
    head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=library, text=True)
    assert printed(cells[-1], "stderr").endswith(f"commit {head[:12]} (changed)")
    old = re.search(r"the old agent is \.cache/(\S+)", printed(cells[-1], "stderr"))
    assert old
    first, same, other = (re.findall("sweeps/.*", printed(cells[i], "stderr")) for i in (1, 3, 5))
    assert first == same != other, "a sweep's folder must follow the library too"
    assert (tmp_path / "cache" / old[1]).exists()
